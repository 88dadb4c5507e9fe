//! Signs that the proteins come from the wrong column, or that some of them were not read.

use super::{ROWS_SEEN, View};
use crate::base::tally::{excerpt, sample};
use crate::io::delimited::margins::is_number;
use crate::io::names::is_spaced_list;
use crate::model::{bare_accession, is_uniprot_accession};

impl View<'_> {
    fn accessions(&self) -> impl Iterator<Item = &str> + Clone {
        self.data.proteins.ids().take(ROWS_SEEN).map(|id| self.data.proteins.accession(id))
    }

    pub(super) fn lack_of_proteins(&self) -> Option<String> {
        self.table.columns.proteins.is_none().then(|| {
            "there is no column of accessions. Name it with -columns:proteins, or let -fasta with -remap find the proteins.".to_owned()
        })
    }

    pub(super) fn numbers_for_accessions(&self) -> Option<String> {
        const LARGEST_ROW_NUMBER: u32 = 999_999;
        let is_small = |accession: &str| {
            accession.trim_end_matches(".0").parse().is_ok_and(|n: u32| n <= LARGEST_ROW_NUMBER)
        };
        if self.data.proteins.len() == 0 || !self.accessions().all(is_small) {
            return None;
        }
        let others = self.unused(&["prot", "access", "fasta"]).into_iter();
        let others: Vec<_> = others
            .filter(|&at| self.cells(at).any(|(_, cell)| !is_number(cell)))
            .map(|at| self.name(at))
            .collect();
        let hint = if others.is_empty() {
            String::new()
        } else {
            format!(", such as {}", sample(others, 5))
        };
        Some(format!(
            "the accessions in {} are small numbers ({}), as counts and row numbers are. If another column has the real ones{hint}, name it with -columns:proteins.",
            self.name(self.table.columns.proteins?),
            sample(self.accessions(), 3)
        ))
    }

    pub(super) fn names_for_accessions(&self) -> Option<String> {
        let column = self.unused(&["access", "uniprot"]).into_iter().find(|&column| {
            self.cells(column).next().is_some_and(|(_, cell)| starts_with_uniprot_accession(cell))
        });
        let column = column.filter(|_| !self.accessions().any(starts_with_uniprot_accession))?;
        Some(format!(
            "the proteins are taken from {}, although {} has UniProt accessions. To use those, name it with -columns:proteins.",
            self.name(self.table.columns.proteins?),
            self.name(column)
        ))
    }

    pub(super) fn lists_in_accessions(&self) -> Option<String> {
        Some(format!(
            "some accessions in {} look like lists, or have more than a name (such as '{}'). Each is read as one protein. Join \
             accessions with ';', or let -fasta with -remap find the proteins.",
            self.name(self.table.columns.proteins?),
            excerpt(self.accessions().find(|accession| is_more_than_a_name(accession))?)
        ))
    }

    pub(super) fn unread_proteins(&self) -> Option<String> {
        let proteins = self.table.columns.proteins?;
        let mut columns = self.table.columns.annotations.iter().map(|&(column, _)| column);
        let column =
            columns.find(|&column| column > proteins && self.has_further_proteins(column))?;
        Some(format!(
            "{} seems to hold further proteins of the PSMs, but is not read. Join all accessions with ';' in {}.",
            self.name(column),
            self.name(proteins)
        ))
    }

    /// Whether a good part of the cells name a protein that other rows have, and their own row lacks.
    fn has_further_proteins(&self, column: usize) -> bool {
        let (mut cells, mut further) = (0, 0);
        for (psm, cell) in self.cells(column) {
            let protein = self.data.proteins.find(cell).filter(|_| !is_number(cell));
            cells += 1;
            further += usize::from(
                protein
                    .is_some_and(|protein| self.data.psms.proteins(psm).all(|own| own != protein)),
            );
        }
        4 * further > cells
    }
}

/// `P12345:Q99999`, `P1(pre=K,post=R)`, `2/P1/P2` or `P1/`.
fn is_more_than_a_name(accession: &str) -> bool {
    let is_counted = accession.split_once('/').is_some_and(|(count, _)| {
        count.ends_with(|c: char| c.is_ascii_digit()) && accession.contains('|')
    });
    let is_list = !accession.contains(' ')
        && [":", "|", "/"].iter().any(|sign| is_spaced_list(&accession.replace(sign, " ")));
    is_counted
        || is_list
        || accession.ends_with('/')
        || ["(pre=", "((", "||", "@@"].iter().any(|mark| accession.contains(mark))
}

fn starts_with_uniprot_accession(cell: &str) -> bool {
    cell.split([';', ',', ' '])
        .next()
        .is_some_and(|first| is_uniprot_accession(bare_accession(first)))
}
