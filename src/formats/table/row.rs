//! One row of a table, addressed by the positions of its header.

use std::borrow::Cow;

use super::sources::values::Values;
use crate::base::error::Result;
use crate::io::number::parse_local_number;
use crate::io::parquet::Cells;
use crate::io::spreadsheet::without_formula_guard;

#[derive(Clone, Copy)]
pub enum Row<'a> {
    Text(TextRow<'a>),
    /// A batch of a Parquet file, and a row of it.
    Stored(&'a [Cells], usize),
}

#[derive(Clone, Copy)]
pub struct TextRow<'a> {
    pub cells: &'a [Cow<'a, str>],
    /// Only a file that people may have saved has these.
    pub values: Option<&'a Values<'a>>,
    /// Percolator gives each protein a cell, which pushes any columns after the first to the right.
    pub first_protein: usize,
    pub extra_proteins: usize,
}

impl<'a> Row<'a> {
    pub fn of_cells(cells: &'a [Cow<'a, str>], values: Option<&'a Values<'a>>) -> Self {
        Self::Text(TextRow { cells, values, first_protein: 0, extra_proteins: 0 })
    }

    #[inline(always)]
    pub fn cell(self, column: usize) -> &'a str {
        match self {
            Self::Text(row) => {
                let shift = if column > row.first_protein { row.extra_proteins } else { 0 };
                without_formula_guard(&row.cells[column + shift])
            }
            Self::Stored(columns, row) => columns[column].text(row),
        }
    }

    #[inline(always)]
    pub fn get(self, column: Option<usize>) -> &'a str {
        if let Some(column) = column { self.cell(column) } else { "" }
    }

    /// Percolator's second and later proteins.
    #[inline]
    pub fn extra_proteins(self) -> &'a [Cow<'a, str>] {
        match self {
            Self::Text(row) => &row.cells[row.first_protein + 1..][..row.extra_proteins],
            Self::Stored(..) => &[],
        }
    }

    #[inline]
    pub fn values(self) -> Option<&'a Values<'a>> {
        if let Self::Text(row) = self { row.values } else { None }
    }

    #[inline(always)]
    pub fn number(self, column: usize, name: &str) -> Result<Option<f64>> {
        match (self, self.values()) {
            (Self::Stored(columns, row), _) if columns[column].has_numbers() => {
                Ok(columns[column].number(row))
            }
            (_, Some(values)) => values.number(column, self.cell(column)),
            (_, None) => parse_local_number(self.cell(column), name),
        }
    }
}
