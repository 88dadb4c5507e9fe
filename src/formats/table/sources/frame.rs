//! Rows from a data frame of another language, which hands over each column as one block of bytes.

use std::ops::Range;

use super::super::columns::ColumnNames;
use super::super::layout::Table;
use super::super::{checks, recognition};
use crate::base::error::{Error, Result};
use crate::base::tally::sample;
use crate::io::budget::Budget;
use crate::io::parquet::{Batch, Cells};
use crate::io::text::Render;
use crate::model::{Dataset, Search, finite};

/// What messages call the frame, and its run unless a column names that.
pub const NAME: &str = "psms";
const ROWS_PER_BATCH: usize = 4096;
const NUMBER_BYTES: usize = 8;

/// A table of PSMs.
pub struct Frame {
    /// The length of every column.
    pub rows: usize,
    /// In their order.
    pub columns: Vec<Column>,
}

/// One column, still in the memory of its owner.
pub struct Column {
    /// It decides the role, as the header of a file does.
    pub name: String,
    /// What the bytes are.
    pub kind: Kind,
    /// All its values.
    pub bytes: Box<dyn AsRef<[u8]> + Send + Sync>,
}

/// How a column's values are stored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// In UTF-8, each followed by a NUL. A missing one is empty, and tabs join the items of a list.
    Texts,
    /// `f64`, with NaN for a missing one. Numbers are in the machine's byte order.
    Floats,
    /// `i64`, since ids have more digits than a float can hold.
    Integers,
    /// Values of the named type, which no table has.
    Unusable(String),
}

pub fn read(frame: &Frame, chosen: &ColumnNames) -> Result<Dataset> {
    let table = understand(frame, chosen).map_err(|error| error.in_file(NAME))?;
    let passed_on: Vec<_> = table.columns.annotations.iter().map(|&(column, _)| column).collect();
    let mut numeric = table.columns.numeric();
    numeric.retain(|column| !passed_on.contains(column));

    let (mut first_row, mut offsets) = (0, vec![0; frame.columns.len()]);
    let next = || {
        let rows = first_row..frame.rows.min(first_row + ROWS_PER_BATCH);
        first_row = rows.end;
        let columns = frame.columns.iter().zip(&mut offsets);
        let spans: Vec<_> =
            columns.map(|(column, offset)| column.advance(offset, rows.len())).collect();
        Ok((!rows.is_empty()).then_some((rows, spans)))
    };
    let size = frame.columns.iter().map(|column| column.bytes().len()).sum();
    let data = table.read(
        next,
        |reader, (rows, spans)| reader.add_batch(&batch(frame, rows, spans, &numeric)?),
        Budget::for_file_of(size),
    );
    let data =
        checks::finish(data.map_err(|error| error.about_memory().in_file(NAME))?, &table, NAME);
    Ok(crate::formats::finish_reading(data, NAME, Search::TABLE))
}

fn understand(frame: &Frame, chosen: &ColumnNames) -> Result<Table> {
    let names: Vec<_> = frame.columns.iter().map(|column| column.name.clone()).collect();
    let producer = recognition::producer_of(&names, chosen).ok_or_else(|| {
        recognition::explain(&names, chosen).unwrap_or_else(|| {
            Error::incompatible("there are no columns of peptides and proteins").remedy(format!(
                "Name them with -columns:peptide and -columns:proteins. The frame has {}.",
                sample(&names, 30)
            ))
        })
    })?;
    let mut table = Table::new(&names, producer, chosen)?;
    if let Some(fault) = table.header_faults.first() {
        return Err(Error::incompatible(fault));
    }
    for column in &frame.columns {
        column.check_length(frame.rows)?;
    }
    for column in table.columns.used() {
        frame.columns[column].check_usable()?;
    }
    table.columns.annotations.retain(|&(column, _)| frame.columns[column].check_usable().is_ok());

    let roles = &table.columns;
    frame.columns[roles.peptide].check_complete()?;
    if let Some(column) =
        roles.proteins.map(|at| &frame.columns[at]).filter(|column| column.kind == Kind::Floats)
        && column.has_any_value()
    {
        return Err(column.fault("has floats, and no accessions", "Convert it to text."));
    }
    // In a column of text, an empty cell is one way to say "target".
    let flags = roles.label.map(|(at, _)| at).filter(|&at| frame.columns[at].kind != Kind::Texts);
    for at in [roles.run, roles.spectrum.or(roles.scan), flags].into_iter().flatten() {
        if frame.columns[at].has_any_value() {
            frame.columns[at].check_complete()?;
        }
    }
    Ok(table)
}

fn batch(
    frame: &Frame,
    rows: Range<usize>,
    spans: Vec<Range<usize>>,
    numeric: &[usize],
) -> Result<Batch> {
    let mut columns = Vec::with_capacity(spans.len());
    for (at, (column, span)) in frame.columns.iter().zip(spans).enumerate() {
        columns.push(column.cells(span, numeric.contains(&at))?);
    }
    Ok(Batch { columns, rows: rows.len(), rows_before: rows.start })
}

fn floats(bytes: &[u8]) -> impl Iterator<Item = f64> {
    bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes)
}

fn integers(bytes: &[u8]) -> impl Iterator<Item = i64> {
    bytes.as_chunks().0.iter().copied().map(i64::from_ne_bytes)
}

/// A column of scans or charges turns into floats as soon as one is missing.
struct AsTyped(f64);

impl Render for AsTyped {
    fn render(self, out: &mut String) {
        match finite(self.0) {
            Some(whole) if whole == (whole as i64) as f64 => (whole as i64).render(out),
            other => other.render(out),
        }
    }
}

impl Column {
    fn bytes(&self) -> &[u8] {
        (*self.bytes).as_ref()
    }

    fn fault(&self, problem: &str, remedy: &str) -> Error {
        Error::incompatible(format!("the column '{}' {problem}", self.name)).remedy(remedy)
    }

    fn check_usable(&self) -> Result<()> {
        match &self.kind {
            Kind::Unusable(name) => Err(self.fault(
                &format!("has values of the type {name}"),
                "Convert it to text or numbers.",
            )),
            _ => Ok(()),
        }
    }

    fn check_length(&self, rows: usize) -> Result<()> {
        let fits = match self.kind {
            Kind::Texts => memchr::memchr_iter(0, self.bytes()).count() == rows,
            Kind::Floats | Kind::Integers => self.bytes().len() == NUMBER_BYTES * rows,
            Kind::Unusable(_) => true,
        };
        if fits { Ok(()) } else { Err(self.fault("has a NUL character in a text", "Remove it.")) }
    }

    fn has_any_value(&self) -> bool {
        match self.kind {
            Kind::Texts => self.bytes().iter().any(|&byte| byte != 0),
            Kind::Floats => floats(self.bytes()).any(|number| !number.is_nan()),
            _ => true,
        }
    }

    fn check_complete(&self) -> Result<()> {
        let bytes = self.bytes();
        let first_missing = match self.kind {
            Kind::Texts if bytes.first() == Some(&0) => Some(0),
            Kind::Texts => memchr::memmem::find(bytes, &[0, 0])
                .map(|at| memchr::memchr_iter(0, &bytes[..=at]).count()),
            Kind::Floats => floats(bytes).position(f64::is_nan),
            _ => None,
        };
        first_missing.map_or(Ok(()), |row| {
            Err(self
                .fault(&format!("has no value in row {}", row + 1), "Fill in or drop such rows."))
        })
    }

    /// The bytes of the next rows.
    fn advance(&self, offset: &mut usize, rows: usize) -> Range<usize> {
        let start = *offset;
        *offset += match self.kind {
            Kind::Texts => {
                let ends = memchr::memchr_iter(0, &self.bytes()[start..]);
                ends.take(rows).last().map_or(0, |last| last + 1)
            }
            Kind::Floats | Kind::Integers => NUMBER_BYTES * rows,
            Kind::Unusable(_) => 0,
        };
        start..*offset
    }

    fn cells(&self, span: Range<usize>, as_numbers: bool) -> Result<Cells> {
        let bytes = &self.bytes()[span];
        Ok(match self.kind {
            Kind::Texts => {
                let texts = str::from_utf8(bytes).map_err(|_| {
                    self.fault("has text that is no valid Unicode", "Decode it first.")
                })?;
                let mut start = 0;
                Cells::of_texts(
                    memchr::memchr_iter(0, bytes)
                        .map(|end| texts[std::mem::replace(&mut start, end + 1)..end].trim_ascii()),
                )
            }
            Kind::Floats if as_numbers => Cells::of_numbers(floats(bytes)),
            Kind::Floats => Cells::of_texts(floats(bytes).map(AsTyped)),
            Kind::Integers if as_numbers => {
                Cells::of_numbers(integers(bytes).map(|whole| whole as f64))
            }
            Kind::Integers => Cells::of_texts(integers(bytes)),
            Kind::Unusable(_) => Cells::default(),
        })
    }
}
