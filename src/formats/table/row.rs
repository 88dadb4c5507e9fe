//! One row of a table, addressed by the positions of its header.

use std::borrow::Cow;

use super::columns::Columns;
use crate::base::error::{Error, Result};
use crate::io::delimited::Header;
use crate::io::delimited::margins::{is_number, is_total_label};
use crate::io::number::is_missing;
use crate::io::spreadsheet::without_formula_guard;

#[derive(Clone, Copy)]
pub struct Row<'a> {
    cells: &'a [Cow<'a, str>],
    proteins: usize,
    /// Percolator gives each protein a cell, which pushes any later columns to the right.
    extra_proteins: usize,
}

/// The label of a row that sums up the others. `TOTAL` and `MEAN` are peptides too, so the row must
/// also lack a protein.
#[inline]
pub fn total_label<'a>(cells: &'a [Cow<str>], columns: &Columns) -> Option<&'a str> {
    let [peptide, proteins] =
        [columns.peptide, columns.proteins].map(|index| cells.get(index).map_or("", |cell| cell));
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

impl<'a> Row<'a> {
    pub fn new(cells: &'a [Cow<'a, str>], header: &Header, columns: &Columns) -> Result<Self> {
        let width = header.names.len();
        if cells.len() < width {
            return Err(header.short_row(cells.len()));
        }
        let extra_proteins =
            cells[width..].iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        // Crux puts a retention time after the proteins. Any other column there could be a protein.
        let ends_in_number = || cells[width + extra_proteins - 1].parse::<f64>().is_ok();
        let is_ragged = columns.proteins + 1 == width
            || columns.proteins + 2 == width && columns.psm_id.is_some() && ends_in_number();
        if extra_proteins > 0 && !is_ragged {
            return Err(Error::corrupt(format!(
                "the row has {} cells, but the header has {width}",
                cells.len()
            ))
            .remedy(
                "Quote cells that contain the separator, or make the proteins the last column.",
            ));
        }
        Ok(Self { cells, proteins: columns.proteins, extra_proteins })
    }

    #[inline]
    pub fn cell(self, index: usize) -> &'a str {
        without_formula_guard(
            &self.cells[if index > self.proteins { index + self.extra_proteins } else { index }],
        )
    }

    #[inline]
    pub fn get(self, index: Option<usize>) -> &'a str {
        index.map_or("", |index| self.cell(index))
    }

    pub fn protein_cells(self) -> impl Iterator<Item = &'a str> {
        self.cells[self.proteins..=self.proteins + self.extra_proteins]
            .iter()
            .map(|cell| without_formula_guard(cell))
    }
}
