//! Reads the numbers of a table that may have been through a spreadsheet.

use super::super::layout::Table;
use crate::base::error::Result;
use crate::io::delimited::{Header, Numbers};
use crate::io::source::Source;
use crate::model::{ScoreKind, normalized};

pub struct Values<'a> {
    numbers: Numbers<'a>,
    /// Columns that are only passed on, but whose numbers a later step could not read as they stand.
    respelled: Vec<usize>,
}

impl<'a> Values<'a> {
    pub fn survey(source: &mut Source, header: &'a Header, table: &Table) -> Result<Self> {
        let columns = &table.columns;
        let others: Vec<_> = columns.annotations.iter().map(|&(index, _)| index).collect();
        let mut numbers = Numbers::survey(source, header, &columns.numeric(), &others)?;
        for &(index, score) in &columns.scores {
            if table.empty.scores[score].score_type.kind != ScoreKind::Engine {
                numbers.expect_fractions(index);
            }
        }
        let mut respelled = Vec::new();
        for index in others {
            let is_probability = normalized(&header.names[index]).contains("prob");
            if numbers.separates_thousands(index)
                || is_probability && numbers.has_percentages(index)
            {
                respelled.push(index);
            }
        }
        Ok(Self { numbers, respelled })
    }

    #[inline]
    pub fn number(&self, column: usize, cell: &str) -> Result<Option<f64>> {
        self.numbers.read(column, cell)
    }

    /// The number to pass on in place of an uninterpreted cell, which `-score` may yet ask for.
    #[inline]
    pub fn respelled(&self, column: usize, cell: &str) -> Option<f64> {
        if self.respelled.is_empty() || !self.respelled.contains(&column) {
            return None;
        }
        self.numbers.respelled(column, cell)
    }

    /// A scan number with a thousands separator has been taken for a free-form id.
    pub fn respell_scan(&self, column: usize, native_id: &mut String) {
        if native_id.as_bytes().first().is_some_and(u8::is_ascii_digit)
            && let Some(scan) = self.numbers.read_count(column, native_id)
        {
            *native_id = format!("scan={scan}");
        }
    }

    pub fn finish(&self, file: &str) -> Result<()> {
        self.numbers.finish(file)
    }
}
