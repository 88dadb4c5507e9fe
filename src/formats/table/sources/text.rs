//! Rows from delimited text.

use std::borrow::Cow;

use super::super::columns::{ColumnNames, Columns, MINUTES, PSM_ID, SECONDS, find_chosen};
use super::super::layout::Table;
use super::super::names::Keys;
use super::super::producer::{PLAIN, Producer, Rows, SpectrumNaming};
use super::super::reader::Reader;
use super::super::reader::spectra::MSGF_MARK;
use super::super::row::{Row, TextRow};
use super::super::{checks, recognition};
use super::values::Values;
use crate::base::error::{Error, Result};
use crate::base::tally::excerpt;
use crate::io::blocks::Block;
use crate::io::delimited::Header;
use crate::io::delimited::margins::{is_number, is_total_label, note_totals};
use crate::io::number::is_missing;
use crate::io::shared_tally::SharedTally;
use crate::io::source::Source;
use crate::model::{SearchId, Tables};

pub fn detect(head: &str, chosen: &ColumnNames) -> bool {
    find_header(head, chosen).is_some()
}

pub(in super::super) fn find_header(
    head: &str,
    chosen: &ColumnNames,
) -> Option<(Header, &'static Producer)> {
    if super::parquet::detect(head) {
        return None;
    }
    let header = Header::find(head, |names| recognition::producer_of(names, chosen).is_some())?;
    let producer = recognition::producer_of(&header.names, chosen)?;
    Some((header, producer))
}

pub fn read(source: Source, chosen: &ColumnNames) -> Result<Tables> {
    let (header, producer) = find_header(&source.head, chosen)
        .ok_or_else(|| Error::corrupt("the table has no header"))?;
    let file = source.name.clone();
    let (table, data) = read_as(source, header, producer, chosen)?;
    Ok(checks::finish(data, &table, &file))
}

pub(in super::super) fn read_as(
    mut source: Source,
    mut header: Header,
    producer: &'static Producer,
    chosen: &ColumnNames,
) -> Result<(Table, Tables)> {
    fit_header(&mut header, &source.head, producer, chosen);
    let mut table = Table::new(&header.names, producer, chosen)?;
    if producer.naming == SpectrumNaming::Title {
        read_title(&source.head, &mut table);
    }
    let values = Values::survey(&mut source, &header, &table)?;
    let text =
        Text { header: &header, table: &table, values: &values, totals: SharedTally::default() };
    let (file, budget, mut data) = (source.name.clone(), source.budget(), Tables::default());
    // msgf2pin's rows name their runs through earlier rows, so they need one reader.
    let is_serial = source.head.contains(MSGF_MARK);
    header.in_blocks(source, |blocks| {
        if !is_serial {
            data = table.read(
                || blocks.next(),
                |reader, block| text.add_block(reader, &block),
                budget,
            )?;
            return Ok(());
        }
        let mut reader = Reader::alone(&table, budget);
        while let Some(block) = blocks.next()? {
            text.add_block(&mut reader, &block)?;
        }
        data = reader.data;
        Ok(())
    })?;
    values.finish(&file)?;
    note_totals(&text.totals, &file);
    Ok((table, data))
}

/// Takes in R's row numbers and a row of units, which would shift or spoil the columns.
fn fit_header(header: &mut Header, head: &str, producer: &Producer, chosen: &ColumnNames) {
    let keys = Keys::of(&header.names);
    let [peptide, proteins] = key_columns(&keys, producer, chosen);
    // Percolator's rows are longer than their header too, by further proteins.
    let may_be_ragged = proteins == Some(header.names.len() - 1) || keys.find(PSM_ID).is_some();
    let first_row = header.preview(head).into_iter().next().unwrap_or_default();
    let has_number_for_peptide =
        peptide.and_then(|column| first_row.get(column)).is_some_and(|cell| is_number(cell));
    let starts_with_text = [producer.peptide, PLAIN.peptide, PLAIN.proteins]
        .iter()
        .any(|names| keys.find_all(names).contains(&0));
    if starts_with_text {
        header.allow_for_counted_rows(head);
    }
    if !may_be_ragged || has_number_for_peptide || header.has_row_names_of_r(head) {
        header.allow_for_row_numbers(head);
    }
    let keys = Keys::of(&header.names);
    let named: Vec<_> = key_columns(&keys, producer, chosen).into_iter().flatten().collect();
    let with_units: Vec<_> =
        [producer.mz, SECONDS, MINUTES].into_iter().filter_map(|names| keys.find(names)).collect();
    header.take_in_units(head, &named, &with_units);
    header.allow_short_rows(head);
}

fn key_columns(keys: &Keys, producer: &Producer, chosen: &ColumnNames) -> [Option<usize>; 2] {
    [
        find_chosen(keys, &chosen.peptide, producer.peptide),
        find_chosen(keys, &chosen.proteins, producer.proteins),
    ]
}

/// Comet's first line has its version, the run, the date and the database.
fn read_title(head: &str, table: &mut Table) {
    let first_line = head.split(['\r', '\n']).next().unwrap_or_default();
    let cells: Vec<_> =
        first_line.strip_prefix("CometVersion ").unwrap_or_default().split('\t').collect();
    if let &[version, run, _date, database] = &cells[..] {
        let metadata = &mut table.empty.searches[SearchId(0)].metadata;
        (metadata.engine_version, metadata.database) = (version.to_owned(), database.to_owned());
        run.clone_into(&mut table.title);
    }
}

struct Text<'a> {
    header: &'a Header,
    table: &'a Table,
    values: &'a Values<'a>,
    totals: SharedTally,
}

impl Text<'_> {
    fn add_block(&self, reader: &mut Reader, block: &Block) -> Result<()> {
        let columns = &self.table.columns;
        self.header.for_each_row_in(block, |cells| {
            if let Some(label) = total_label(cells, columns) {
                self.totals.add(label);
            } else if !self.is_filler(cells) {
                reader.add(self.row(cells)?)?;
            }
            Ok(())
        })
    }

    /// Percolator's weights, or a blank row that R or pandas has numbered.
    #[inline]
    fn is_filler(&self, cells: &[Cow<str>]) -> bool {
        let lacks_peptide =
            cells.get(self.table.columns.peptide).is_none_or(|cell| is_missing(cell));
        let is_blank = lacks_peptide
            && cells.len() > 1
            && is_number(&cells[0])
            && cells[1..].iter().all(|cell| is_missing(cell));
        is_blank || cells.iter().take(2).any(|cell| cell.eq_ignore_ascii_case("DefaultDirection"))
    }

    #[inline]
    fn row<'a>(&'a self, cells: &'a [Cow<'a, str>]) -> Result<Row<'a>> {
        let (columns, width) = (&self.table.columns, self.header.names.len());
        if cells.len() < width {
            return Err(self.header.short_row(cells.len()));
        }
        let extra =
            cells[width..].iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        if extra == 0 || matches!(self.table.producer.rows, Rows::Overlong) {
            return Ok(Row::of_cells(cells, Some(self.values)));
        }
        // Crux puts a retention time after the proteins. Any other column there could be a protein.
        let ends_in_time =
            columns.psm_id.is_some() && cells[width + extra - 1].parse::<f64>().is_ok();
        match columns
            .proteins
            .filter(|&column| column + 1 == width || column + 2 == width && ends_in_time)
        {
            Some(first_protein) => Ok(Row::Text(TextRow {
                cells,
                values: Some(self.values),
                first_protein,
                extra_proteins: extra,
            })),
            None => Err(Error::corrupt(format!("the row has {} cells, but the header has {width}", cells.len())).remedy(
                format!(
                    "Quote cells that contain the separator, make the proteins the last column, or remove what follows '{}'.",
                    excerpt(&self.table.names[width - 1])
                ),
            )),
        }
    }
}

/// The label of a row that sums up the others. `TOTAL` and `MEAN` are peptides too, so the row must
/// also lack a protein.
#[inline]
fn total_label<'a>(cells: &'a [Cow<str>], columns: &Columns) -> Option<&'a str> {
    let [peptide, proteins] = [Some(columns.peptide), columns.proteins]
        .map(|column| column.and_then(|column| cells.get(column)).map_or("", |cell| cell));
    if begins_like_name(peptide) && begins_like_name(proteins) {
        return None;
    }
    let label = cells.iter().find(|cell| !cell.is_empty())?;
    (is_no_name(peptide) && is_no_name(proteins) && is_total_label(label)).then_some(label)
}

fn is_no_name(cell: &str) -> bool {
    is_missing(cell) || is_number(cell) || is_total_label(cell)
}

#[inline]
fn begins_like_name(cell: &str) -> bool {
    cell.len() > 1 && !cell.as_bytes()[0].is_ascii_digit()
}
