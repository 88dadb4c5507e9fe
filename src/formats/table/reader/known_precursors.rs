//! A DIA report lists the same precursors in each of its runs, so each needs to be parsed only once.

use std::ops::Range;

use super::super::columns::Columns;
use super::super::row::Row;
use crate::io::parquet::Cells;
use crate::model::{Column, Interner, Occurrence, PeptidoformId, Ragged, Texts};

/// Looking up this many rows at once lets their waits for memory overlap.
pub const ROWS_AT_ONCE: usize = 256;

/// What the cells of a row's peptide, modifications and proteins stand for.
#[derive(Clone, Copy)]
pub struct Known<'a> {
    pub peptidoform: PeptidoformId,
    /// 0 unless it is written behind the peptide.
    pub charge: i16,
    pub proforma: &'a str,
    pub occurrences: &'a [Occurrence],
}

#[derive(Default)]
pub struct KnownPrecursors {
    /// Those cells, joined.
    keys: Interner<usize>,
    /// For each key that has been parsed, its position in the next three.
    positions: Vec<Option<u32>>,
    forms: Vec<(PeptidoformId, i16)>,
    proformas: Texts<usize>,
    occurrences: Ragged<usize, Occurrence>,
    /// The rows that are being read: the first one's number, and their keys.
    first_row: usize,
    keys_of_rows: Column<usize, usize>,
}

impl KnownPrecursors {
    /// To be called before these rows are read.
    pub fn look_up(&mut self, batch: &[Cells], rows: Range<usize>, columns: &Columns) {
        let [first, second] = columns.modifications;
        let others =
            [columns.proteins, columns.more_proteins, first, second, columns.before, columns.after];
        let (mut keys, mut key) = (Texts::default(), String::new());
        for row in rows.clone() {
            batch[columns.peptide].text(row).clone_into(&mut key);
            for column in others.into_iter().flatten() {
                key.push('\n');
                key.push_str(batch[column].text(row));
            }
            keys.push(&key);
        }
        (self.first_row, self.keys_of_rows) = (rows.start, self.keys.intern_all(&keys));
        self.positions.resize(self.keys.len(), None);
        let known = self.keys_of_rows.iter().filter_map(|&key| Some(self.positions[key]? as usize));
        self.proformas.preload(known.clone());
        self.occurrences.preload(known);
    }

    #[inline]
    fn key_of(&self, row: Row) -> Option<usize> {
        let Row::Stored(_, number) = row else { return None };
        self.keys_of_rows.get(number.checked_sub(self.first_row)?).copied()
    }

    #[inline]
    pub fn find(&self, row: Row) -> Option<Known<'_>> {
        let position = self.positions[self.key_of(row)?]? as usize;
        let (peptidoform, charge) = self.forms[position];
        Some(Known {
            peptidoform,
            charge,
            proforma: &self.proformas[position],
            occurrences: &self.occurrences[position],
        })
    }

    pub fn remember(&mut self, row: Row, known: Known) {
        if let Some(key) = self.key_of(row) {
            self.positions[key] = Some(self.forms.len() as u32);
            self.forms.push((known.peptidoform, known.charge));
            self.proformas.push(known.proforma);
            self.occurrences.push(known.occurrences.iter().copied());
        }
    }
}
