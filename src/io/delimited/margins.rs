//! What people and programs put around a table's data: units, totals, row numbers and code fences.

use std::borrow::Cow;

use super::records::reader;
use super::spelling::Spelling;
use super::{Header, rows_of, whole_lines};
use crate::base::error::Result;
use crate::base::tally::sample;
use crate::io::names::tidy;
use crate::io::number::{is_missing, stands_for_no_value};
use crate::io::shared_tally::SharedTally;
use crate::io::source::Source;
use crate::model::is_among;

// In lower case and without punctuation. MAX, MIN and SD are left out, since they are also genes.
const TOTALS: &str = "total totals subtotal grand grandtotal sum mean average avg median stdev stddev \
                      count gesamt gesamtergebnis ergebnis summe mittelwert somme moyenne totale suma";
const UNITS: &str = "da kda th mz s sec seconds min minutes ppm au counts cps intensity area lfq ibaq \
                     amol fmol pmol ng µg ug log2 log10 aa";
/// What stands before the units, or before the samples' labels in a second row of the header.
const ROW_LABELS: &str = "unit units id text string type group condition sample replicate batch";

/// Markdown's line above and below a block of code.
#[inline]
pub fn is_code_fence(line: &str) -> bool {
    matches!(line.as_bytes(), [b'`', b'`', b'`', ..] | [b'~', b'~', b'~', ..])
}

/// `Total`, `Mean:` or `Sum of all proteins`.
pub fn is_total_label(cell: &str) -> bool {
    tidy(cell).split_whitespace().next().is_some_and(|word| is_among(word, TOTALS))
}

/// The label of a row that sums up the others. It stands in the column `key`, which names the rows,
/// or else first in its row.
fn total_label<'a>(cells: &'a [Cow<str>], key: usize) -> Option<&'a str> {
    let label = cells.get(key).into_iter().chain(cells).find(|cell| !cell.is_empty())?;
    is_total_label(label).then_some(label)
}

pub fn note_totals(totals: &SharedTally, file: &str) {
    totals.note(&format!("Rows of {file} that sum up the others are skipped"));
}

pub fn is_number(cell: &str) -> bool {
    Spelling::of(cell) != Spelling::NoNumber
}

fn is_unit(cell: &str) -> bool {
    let is_bracketed = cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    is_bracketed || cell == "%" || is_among(cell, UNITS)
}

impl Header {
    /// The same as [`Self::for_each_row`], without totals. The column `key` names the rows.
    pub fn for_each_named_row(
        &self,
        source: Source,
        key: usize,
        mut visit: impl FnMut(&[Cow<str>]) -> Result<()>,
    ) -> Result<()> {
        let (file, totals) = (source.name.clone(), SharedTally::default());
        self.for_each_row(source, |cells| match total_label(cells, key) {
            Some(label) => {
                totals.add(label);
                Ok(())
            }
            None => visit(cells),
        })?;
        note_totals(&totals, &file);
        Ok(())
    }

    /// Makes a row of units part of the header. It has no number, and either no name in the columns
    /// `keys`, or units in the `numeric` ones.
    pub fn take_in_units(&mut self, head: &str, keys: &[usize], numeric: &[usize]) {
        let mut below = (1..).zip(rows_of(whole_lines(head), self.separator)).skip(self.rows);
        let Some((rows, row)) = below.find(|(_, row)| !row.is_empty()) else { return };
        let mut names = keys.iter().filter_map(|&column| row.get(column));
        let is_unnamed =
            names.all(|cell| is_missing(cell) || is_unit(cell) || is_among(cell, ROW_LABELS));
        let values: Vec<_> = (numeric.iter().filter_map(|&column| row.get(column)))
            .filter(|cell| !stands_for_no_value(cell))
            .collect();
        let has_units = !values.is_empty() && values.iter().all(|cell| is_unit(cell));
        if (is_unnamed || has_units) && !row.iter().any(|cell| is_number(cell)) {
            self.rows = rows;
            self.units = row;
        }
    }

    pub(super) fn note_units(&self, file: &str) {
        if !self.units.is_empty() {
            let units = sample(self.units.iter().filter(|cell| !cell.is_empty()), 4);
            log::info!(
                "The row below the header of {file} holds no data and is skipped ({units})."
            );
        }
    }

    /// R's `write.table` numbers the rows, and writes no name above the numbers. This adds one.
    pub fn allow_for_row_numbers(&mut self, head: &str) {
        let is_numbered = self.preview(head).iter().all(|row| row[0].parse::<u32>().is_ok());
        if is_numbered && (self.is_one_name_short(head) || self.has_row_names_of_r(head)) {
            self.names.insert(0, String::new());
        }
    }

    /// Whether each row has one cell more than the header, and the first starts with a number in quotes. That
    /// tells R's row names also where the last column is empty, or could spill over.
    pub fn has_row_names_of_r(&self, head: &str) -> bool {
        let first_cell = head.lines().nth(self.rows).and_then(|line| line.strip_prefix('"'));
        let number = first_cell.and_then(|rest| rest.split_once('"')?.0.parse::<u32>().ok());
        number.is_some() && self.are_rows_one_wider(head)
    }

    /// Whether each row has one cell more than the header, and not only by a separator at its end.
    pub fn is_one_name_short(&self, head: &str) -> bool {
        self.are_rows_one_wider(head)
            && self.preview(head).iter().any(|row| row.len() == self.names.len() + 1)
    }

    /// The same without quotes, for a table whose first column cannot hold the numbers 1, 2, 3 and so on.
    pub fn allow_for_counted_rows(&mut self, head: &str) {
        let rows = self.preview(head);
        let is_counted = (1..).zip(&rows).all(|(number, row)| row[0].parse() == Ok(number));
        if !rows.is_empty() && is_counted && self.are_rows_one_wider(head) {
            self.names.insert(0, String::new());
        }
    }

    fn are_rows_one_wider(&self, head: &str) -> bool {
        let width = self.names.len() + 1;
        let records = reader(whole_lines(head).as_bytes(), self.separator).into_byte_records();
        let mut widths = records.map_while(|record| Some(record.ok()?.len()));
        widths.nth(self.rows.saturating_sub(1)) == Some(width - 1)
            && widths.all(|cells| cells == width || cells == 1)
    }
}
