//! Reads the cells of a table that may have been through a spreadsheet, and notes what was unusual.

use std::borrow::Cow;

use super::columns::Columns;
use super::row::Row;
use crate::base::error::Result;
use crate::io::delimited::margins::note_totals;
use crate::io::delimited::{Header, Numbers};
use crate::io::names::{self, is_identifier, tidy};
use crate::io::shared_tally::SharedTally;
use crate::io::source::Source;
use crate::model::{ScoreKind, Tables, normalized};

pub struct Values<'a> {
    numbers: Numbers<'a>,
    /// Columns that are only passed on, but whose numbers a later step could not read as they stand.
    respelled: Vec<usize>,
    pub totals: SharedTally,
    split_at_spaces: SharedTally,
    kept_with_spaces: SharedTally,
}

impl<'a> Values<'a> {
    pub fn survey(
        source: &mut Source,
        header: &'a Header,
        columns: &Columns,
        data: &Tables,
    ) -> Result<Self> {
        let others: Vec<_> = columns.annotations.iter().map(|&(index, _)| index).collect();
        let mut numbers = Numbers::survey(source, header, &columns.numeric(), &others)?;
        for &(index, score) in &columns.scores {
            if data.scores[score].score_type.kind != ScoreKind::Engine {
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
        Ok(Self {
            numbers,
            respelled,
            totals: SharedTally::default(),
            split_at_spaces: SharedTally::default(),
            kept_with_spaces: SharedTally::default(),
        })
    }

    #[inline]
    pub fn number(&self, row: Row, index: Option<usize>) -> Result<Option<f64>> {
        index.map_or(Ok(None), |index| self.numbers.read(index, row.cell(index)))
    }

    /// The number to pass on in place of an uninterpreted cell, which `-score` may yet ask for.
    #[inline]
    pub fn respelled(&self, row: Row, index: usize) -> Option<f64> {
        if self.respelled.is_empty() || !self.respelled.contains(&index) {
            return None;
        }
        self.numbers.respelled(index, row.cell(index))
    }

    /// A scan number with a thousands separator has been taken for a free-form id.
    #[inline]
    pub fn respell_scan(&self, column: Option<usize>, native_id: &mut String) {
        if let Some(column) = column
            && native_id.as_bytes().first().is_some_and(u8::is_ascii_digit)
            && let Some(scan) = self.numbers.read_count(column, native_id)
        {
            *native_id = format!("scan={scan}");
        }
    }

    /// Without emphasis or padding. The stars of `**PEPTIDE**` would pass for modifications.
    #[inline]
    pub fn peptide(cell: &str) -> Cow<'_, str> {
        match cell.as_bytes() {
            [b'A'..=b'Z' | b'-' | b'_' | b'[', .., b'!'..=b'~'] => Cow::Borrowed(cell),
            _ => tidy(cell),
        }
    }

    /// Whether one item of a list of proteins is really several.
    pub fn is_spaced_list(&self, item: &str) -> bool {
        let is_list = names::is_spaced_list(item);
        if is_list {
            self.split_at_spaces.add(item);
        } else if item.contains(' ') && item.split_whitespace().all(is_identifier) {
            self.kept_with_spaces.add(item);
        }
        is_list
    }

    pub fn finish(&self, file: &str) -> Result<()> {
        self.numbers.finish(file)?;
        note_totals(&self.totals, file);
        self.split_at_spaces.note(&format!("Spaces separate proteins in {file}"));
        self.kept_with_spaces.warn(
            &format!("Some proteins of {file} have a space in their name"),
            "Each is read as one protein. If they are several, join them with ';'.",
        );
        Ok(())
    }
}
