//! One row of a table, addressed by the positions of its header.

use std::borrow::Cow;

use super::columns::Columns;
use crate::base::error::{Error, Result};
use crate::io::delimited::Header;
use crate::io::spreadsheet::without_formula_guard;

#[derive(Clone, Copy)]
pub struct Row<'a> {
    cells: &'a [Cow<'a, str>],
    proteins: usize,
    /// Percolator gives each protein a cell, which pushes any later columns to the right.
    extra_proteins: usize,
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
