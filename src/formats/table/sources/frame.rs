//! Rows from a data frame of another language, which hands over each column as blocks of bytes.

use std::ops::Range;

use super::super::columns::ColumnNames;
use super::super::layout::Table;
use super::super::reader::Reader;
use super::super::{checks, recognition};
use crate::base::error::{Error, Result};
use crate::base::tally::sample;
use crate::io::budget::Budget;
use crate::io::number::is_missing;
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
    pub bytes: Block,
    /// For texts, where each ends, as `i64`. Otherwise empty.
    pub ends: Block,
}

type Block = Box<dyn AsRef<[u8]> + Send + Sync>;

/// How a column's values are stored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// In UTF-8, one after the other. A missing one is blank, and tabs join the items of a list.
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
    let required = required_columns(frame, &table);

    let mut first_rows = (0..frame.rows).step_by(ROWS_PER_BATCH);
    let add_rows = |reader: &mut Reader, first: usize| {
        let rows = first..frame.rows.min(first + ROWS_PER_BATCH);
        let mut batch = Batch { columns: Vec::new(), rows: rows.len(), rows_before: first };
        for (at, column) in frame.columns.iter().enumerate() {
            batch.columns.push(column.cells(rows.clone(), numeric.contains(&at))?);
        }
        for &at in &required {
            let is_peptide = at == table.columns.peptide;
            if let Some(row) =
                (0..batch.rows).find(|&row| lacks(&batch.columns[at], row, is_peptide))
            {
                let problem = format!("has no value in row {}", first + row + 1);
                return Err(frame.columns[at].fault(&problem, "Fill in or drop such rows."));
            }
        }
        reader.add_batch(&batch)
    };
    let size = frame.columns.iter().map(|column| column.bytes().len() + column.ends().len()).sum();
    let data = table.read(|| Ok(first_rows.next()), add_rows, Budget::for_file_of(size));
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

    if let Some(column) = table
        .columns
        .proteins
        .map(|at| &frame.columns[at])
        .filter(|column| column.kind == Kind::Floats)
        && column.has_any_value()
    {
        return Err(column.fault("has floats, and no accessions", "Convert it to text."));
    }
    Ok(table)
}

/// Those that must have a value in every row.
fn required_columns(frame: &Frame, table: &Table) -> Vec<usize> {
    let roles = &table.columns;
    // In a column of text, an empty cell is one way to say "target".
    let flags = roles.label.map(|(at, _)| at).filter(|&at| frame.columns[at].kind != Kind::Texts);
    let others =
        [roles.run, roles.spectrum.or(roles.scan).or(roles.psm_id), flags].into_iter().flatten();
    others.filter(|&at| frame.columns[at].has_any_value()).chain([roles.peptide]).collect()
}

/// `astype(str)` spells out a missing value. The reader knows which such words cannot be peptides.
fn lacks(cells: &Cells, row: usize, is_peptide: bool) -> bool {
    let text = cells.text(row);
    cells.is_missing(row) || !is_peptide && !text.is_empty() && is_missing(text)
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

    fn ends(&self) -> &[u8] {
        (*self.ends).as_ref()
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
        let numbers = match self.kind {
            Kind::Texts => self.ends(),
            Kind::Floats | Kind::Integers => self.bytes(),
            Kind::Unusable(_) => return Ok(()),
        };
        if numbers.len() != NUMBER_BYTES * rows {
            return Err(self.fault("has another length than the frame", "Copy the frame first."));
        }
        Ok(())
    }

    fn has_any_value(&self) -> bool {
        match self.kind {
            Kind::Texts => !self.bytes().trim_ascii_start().is_empty(),
            Kind::Floats => floats(self.bytes()).any(|number| !number.is_nan()),
            _ => true,
        }
    }

    fn cells(&self, rows: Range<usize>, as_numbers: bool) -> Result<Cells> {
        let numbers = || &self.bytes()[NUMBER_BYTES * rows.start..NUMBER_BYTES * rows.end];
        Ok(match self.kind {
            Kind::Texts => self.texts(rows)?,
            Kind::Floats if as_numbers => Cells::of_numbers(floats(numbers())),
            Kind::Floats => Cells::of_texts(floats(numbers()).map(AsTyped)),
            Kind::Integers if as_numbers => {
                Cells::of_numbers(integers(numbers()).map(|whole| whole as f64))
            }
            Kind::Integers => Cells::of_texts(integers(numbers())),
            Kind::Unusable(_) => Cells::default(),
        })
    }

    fn texts(&self, rows: Range<usize>) -> Result<Cells> {
        let ends: &[[u8; NUMBER_BYTES]] = self.ends().as_chunks().0;
        let start_of = |row: usize| {
            row.checked_sub(1).map_or(0, |earlier| i64::from_ne_bytes(ends[earlier]) as usize)
        };
        let first = start_of(rows.start);
        let all = str::from_utf8(&self.bytes()[first..start_of(rows.end)])
            .map_err(|_| self.fault("has text that is no valid Unicode", "Decode it first."))?;
        if all.contains('\0') {
            return Err(self.fault("has a NUL character in a text", "Remove it."));
        }
        let text = |row| all[start_of(row) - first..start_of(row + 1) - first].trim_ascii();
        Ok(Cells::of_texts(rows.map(text)))
    }
}
