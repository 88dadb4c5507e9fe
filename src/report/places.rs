//! Where the peptides are in their proteins.

use memchr::memmem;

use super::Fates;
use crate::model::{Column, ProteinId, PsmId, tabulated};

/// One place of a peptide in a protein.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link {
    pub protein: ProteinId,
    /// Counted from 1.
    pub start: Option<usize>,
    /// Whether a PSM that inference used puts the peptide there.
    pub is_used: bool,
}

pub struct Places<'a> {
    fates: &'a Fates<'a>,
    /// With L for every I. Empty for a protein that has no coverage to show.
    sequences: Column<ProteinId, String>,
}

impl<'a> Places<'a> {
    pub fn of(fates: &'a Fates<'a>) -> Self {
        let proteins = &fates.data.proteins;
        let sequences = tabulated(proteins.len(), |id: ProteinId| {
            if fates.used[id].is_empty() {
                String::new()
            } else {
                proteins[id].sequence.replace('I', "L")
            }
        });
        Self { fates, sequences }
    }

    /// The input states one place at most. Where the sequence is known, a used peptide gets them all.
    pub fn of_peptide(&self, peptide: &str, psms: &[PsmId]) -> Vec<Link> {
        let mut stated = Vec::new();
        for &psm in psms {
            for occurrence in &self.fates.data.psms.occurrences[psm] {
                let start = occurrence.start.map(|start| start.get() as usize);
                let is_used = self.fates.inference.evidence[psm];
                stated.push(Link { protein: occurrence.protein, start, is_used });
            }
        }
        stated.sort_unstable();
        stated.dedup();

        let peptide = peptide.replace('I', "L");
        let mut links = Vec::with_capacity(stated.len());
        for in_protein in stated.chunk_by(|a, b| a.protein == b.protein) {
            let (protein, earlier) = (in_protein[0].protein, links.len());
            let is_used = in_protein.iter().any(|link| link.is_used);
            if is_used {
                let starts = starts(self.sequences[protein].as_bytes(), peptide.as_bytes());
                links.extend(starts.map(|start| Link { protein, start: Some(start), is_used }));
            }
            if links.len() == earlier {
                links.extend(in_protein.iter().filter(|link| link.is_used == is_used));
            }
        }
        links
    }
}

/// Counted from 1. Places may overlap, as they do in a short repeat.
fn starts(protein: &[u8], peptide: &[u8]) -> impl Iterator<Item = usize> {
    let mut from = 0;
    std::iter::from_fn(move || {
        from += memmem::find(protein.get(from..)?, peptide)? + 1;
        Some(from)
    })
}
