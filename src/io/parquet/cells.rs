//! The values of one column for a batch of rows.

use std::ops::Range;

use crate::io::text::{Joined, Render};

/// What a column is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    /// Integers too.
    Number,
    Flag,
}

/// A plain column has one item for each row, and a list any number. A column that the file lacks has
/// only missing items.
#[derive(Default)]
pub struct Cells {
    /// One after the other, and where each ends. A missing one is empty.
    pub(super) texts: String,
    pub(super) text_ends: Vec<usize>,
    /// NaN where the item is missing. A flag is 0 or 1.
    pub(super) numbers: Vec<f64>,
    /// For a list, where each row's items end.
    pub(super) row_ends: Vec<usize>,
}

/// Some rows of a table.
pub struct Batch {
    pub columns: Vec<Cells>,
    pub rows: usize,
    pub rows_before: usize,
}

impl Batch {
    pub fn is_blank(&self, row: usize) -> bool {
        self.columns
            .iter()
            .all(|cells| cells.text(row).trim().is_empty() && cells.number(row).is_none())
    }

    /// Makes one text of each list of texts, with tabs between its items.
    pub fn with_joined_lists(mut self) -> Self {
        for lists in self.columns.iter_mut().filter(|cells| !cells.row_ends.is_empty()) {
            let mut joined = Cells::default();
            for row in 0..self.rows {
                Joined(lists.list(row), '\t').render(&mut joined.texts);
                joined.text_ends.push(joined.texts.len());
            }
            *lists = joined;
        }
        self
    }
}

impl Cells {
    pub fn of_numbers(numbers: impl Iterator<Item = f64>) -> Self {
        Self { numbers: numbers.collect(), ..Self::default() }
    }

    pub fn of_texts(items: impl Iterator<Item = impl Render>) -> Self {
        let mut cells = Self::default();
        for item in items {
            item.render(&mut cells.texts);
            cells.text_ends.push(cells.texts.len());
        }
        cells
    }

    #[inline]
    pub fn has_numbers(&self) -> bool {
        !self.numbers.is_empty()
    }

    pub fn is_missing(&self, item: usize) -> bool {
        span(&self.text_ends, item).is_empty() && self.number(item).is_none()
    }

    /// Empty if it is missing.
    #[inline]
    pub fn text(&self, item: usize) -> &str {
        &self.texts[span(&self.text_ends, item)]
    }

    #[inline]
    pub fn number(&self, item: usize) -> Option<f64> {
        self.numbers.get(item).copied().and_then(crate::model::finite)
    }

    #[inline]
    pub fn flag(&self, item: usize) -> Option<bool> {
        self.number(item).map(|number| number != 0.0)
    }

    /// The items of a row's list. They are the same for all fields of a list of structures.
    #[inline]
    pub fn items(&self, row: usize) -> Range<usize> {
        span(&self.row_ends, row)
    }

    pub fn list(&self, row: usize) -> impl Iterator<Item = &str> {
        self.items(row).map(|item| self.text(item))
    }
}

#[inline]
fn span(ends: &[usize], index: usize) -> Range<usize> {
    let Some(&end) = ends.get(index) else { return 0..0 };
    index.checked_sub(1).map_or(0, |earlier| ends[earlier])..end
}
