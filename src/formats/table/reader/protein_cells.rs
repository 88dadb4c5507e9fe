//! Collects the accessions of a row.

use super::super::columns::Columns;
use super::super::notation::lists::{self, Splitter};
use super::super::row::Row;
use crate::base::error::{Error, Result};
use crate::io::delimited::records::trimmed;
use crate::io::names::{is_identifier, is_spaced_list, tidy};
use crate::io::number::{is_missing, is_spreadsheet_error};
use crate::io::shared_tally::SharedTally;
use crate::io::spreadsheet::without_formula_guard;
use crate::model::{Occurrence, ProteinId, Proteins, Tables, Texts};

/// What was made of the items that have spaces.
#[derive(Default)]
pub struct Spaces {
    split: SharedTally,
    kept: SharedTally,
}

impl Spaces {
    /// Whether one item of a list of proteins is really several.
    fn separate(&self, item: &str) -> bool {
        let is_list = is_spaced_list(item);
        if is_list {
            self.split.add(item);
        } else if item.contains(' ') && item.split_whitespace().all(is_identifier) {
            self.kept.add(item);
        }
        is_list
    }

    pub fn log(&self, file: &str) {
        self.split.note(&format!("Spaces separate proteins in {file}"));
        self.kept.warn(
            &format!("Some proteins of {file} have a space in their name"),
            "Each is read as one protein. If they are several, join them with ';'.",
        );
    }
}

pub struct ProteinCells<'a> {
    list: Option<Splitter>,
    spaces: &'a Spaces,
    /// Those of one block, repeats and all. Until they are looked up, occurrences refer to them.
    accessions: Texts<ProteinId>,
    /// Of the last row.
    pub occurrences: Vec<Occurrence>,
}

impl<'a> ProteinCells<'a> {
    pub fn new(list: Option<Splitter>, spaces: &'a Spaces) -> Self {
        Self { list, spaces, accessions: Texts::default(), occurrences: Vec::new() }
    }

    /// Gives all occurrences of `data` but the `known` first ones their proteins.
    pub fn look_up(&mut self, data: &mut Tables, known: usize) {
        let ids = data.proteins.intern_all(&self.accessions);
        for occurrence in &mut data.psms.occurrences.items_mut()[known..] {
            occurrence.protein = ids[occurrence.protein];
        }
        self.accessions.clear();
    }

    pub fn look_up_last_row(&mut self, proteins: &mut Proteins) {
        for occurrence in &mut self.occurrences {
            occurrence.protein = proteins.intern(&self.accessions[occurrence.protein]);
        }
        self.accessions.clear();
    }

    #[inline]
    pub fn collect(&mut self, row: Row, columns: &Columns) -> Result<()> {
        self.add_cell(row.get(columns.proteins))?;
        for cell in row.extra_proteins() {
            self.add_cell(without_formula_guard(cell))?;
        }
        columns.more_proteins.map_or(Ok(()), |column| self.add_cell(row.cell(column)))
    }

    #[inline]
    fn add_cell(&mut self, cell: &str) -> Result<()> {
        match self.list {
            None if lists::is_single(cell) => self.add(cell),
            None if lists::is_tidy(cell) && !cell.starts_with('>') => {
                lists::for_each(cell, |item| self.add(item))
            }
            _ => return self.add_unusual_cell(cell),
        }
        Ok(())
    }

    fn add_unusual_cell(&mut self, cell: &str) -> Result<()> {
        if cell.contains('\n') && !cell.starts_with('[') {
            return Err(Error::corrupt("a quote in the proteins is not closed on its line"));
        }
        // Tabs separate accessions, and tidying would make spaces of them.
        for part in cell.split('\t').map(tidy).filter(|part| !is_missing(part)) {
            match self.list {
                Some(split) => split(&part, &mut |item| self.add_if_named(trimmed(item))),
                None if lists::is_fasta_header(&part) => {
                    for item in
                        lists::split_headers(&part).into_iter().flat_map(lists::split_commas)
                    {
                        self.add_item(item);
                    }
                }
                None => lists::for_each(&part, |item| self.add_item(item)),
            }
        }
        Ok(())
    }

    fn add_item(&mut self, item: &str) {
        let item = tidy(item);
        if lists::is_fasta_header(&item) {
            self.add_if_named(lists::first_word(&item));
        } else if self.spaces.separate(&item) {
            for accession in item.split_whitespace() {
                self.add(accession);
            }
        } else {
            self.add_if_named(&item);
        }
    }

    fn add_if_named(&mut self, item: &str) {
        if !is_missing(item) && !is_spreadsheet_error(item) {
            self.add(item);
        }
    }

    #[inline]
    fn add(&mut self, accession: &str) {
        let mut recent = self.occurrences.iter().rev().take(64);
        if recent.all(|known| &self.accessions[known.protein] != accession) {
            self.occurrences.push(Occurrence::somewhere_in(self.accessions.push(accession)));
        }
    }
}
