//! Says in plain words what became of a protein.
//!
//! Methods, filters and other programs all make groups by rules of their own. So no sentence is
//! derived from how a group came about: each claim about peptides is checked against the peptides.

mod cover;
mod evidence;
mod lookup;
mod member;
mod outsider;
mod words;

use member::{Likeness, WinningDecoys};
use outsider::Matches;
use serde::Serialize;

use crate::base::threads;
use crate::model::{
    Column, GroupId, Inference, PeptideId, ProteinId, PsmId, Ragged, RunId, Support, Tables,
    filled, tabulated,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Reported,
    /// One other group has all its peptides.
    Subset,
    /// Several have them together.
    Explained,
    AboveFdr,
    /// Other groups have q-values, and its own has none.
    Unrated,
    #[serde(rename = "lost_to_twin")]
    LostToCounterpart,
    Decoy,
    Filtered,
    /// Inference used none of its PSMs.
    Unused,
    /// It is in no group, and neither are some of its peptides.
    Ungrouped,
}

pub struct Fates<'a> {
    pub data: &'a Tables,
    pub inference: &'a Inference,
    pub support: Support,
    pub group_of: Column<ProteinId, Option<GroupId>>,
    /// Each protein's peptides that inference used, in ascending order.
    pub used: Ragged<ProteinId, PeptideId>,
    /// The same links, by peptide.
    proteins_of_peptide: Ragged<PeptideId, ProteinId>,
    /// Each protein's peptides, used or not.
    matched: Ragged<ProteinId, PeptideId>,
    pub passing: Column<GroupId, bool>,
    pub spectra_by_run: Column<GroupId, Vec<(RunId, usize)>>,
    likeness: Column<GroupId, Likeness>,
    /// The best group that has the protein in a sub-group.
    parent_group: Column<ProteinId, Option<GroupId>>,
    /// Of the proteins of which no PSM was used.
    unused_matches: Column<ProteinId, Matches>,
    winning_decoys: WinningDecoys<'a>,
}

impl<'a> Fates<'a> {
    pub fn of(data: &'a Tables, inference: &'a Inference) -> Self {
        let mut group_of: Column<ProteinId, _> = filled(None, data.proteins.len());
        let mut parent_group = group_of.clone();
        for (id, group) in inference.groups.iter_enumerated().rev() {
            for &member in &group.members {
                group_of[member] = Some(id);
            }
            for &member in group.subgroups.iter().flatten() {
                parent_group[member] = Some(id);
            }
        }
        let evidence = data.psms.ids().filter(|&psm| inference.evidence[psm]);
        let ((used, matched), support) = threads::join(
            || (peptides_by_protein(data, evidence), peptides_by_protein(data, data.psms.ids())),
            || Support::of(data, inference),
        );
        Self {
            data,
            inference,
            spectra_by_run: tabulated(inference.groups.len(), |id| {
                support.spectra_by_run(data, id)
            }),
            support,
            group_of,
            proteins_of_peptide: used.transposed(data.peptides.count()),
            passing: inference.passing(&data.proteins),
            likeness: (inference.groups.iter())
                .map(|group| Likeness::of(&group.members, &used, &matched))
                .collect(),
            parent_group,
            unused_matches: Matches::of_unused(data, inference, &used),
            winning_decoys: WinningDecoys::of(&data.proteins, inference),
            used,
            matched,
        }
    }

    /// The verdict, and a few sentences of which the first starts with the accession.
    pub fn fate(&self, protein: ProteinId) -> (Verdict, String) {
        let (verdict, text) = match self.group_of[protein] {
            Some(group) => self.of_member(protein, group),
            None => {
                let (verdict, reason) = self.of_outsider(protein);
                (verdict, format!("is not reported: {reason}."))
            }
        };
        (verdict, format!("{} {text}", self.accession(protein)))
    }

    fn accession(&self, protein: ProteinId) -> &'a str {
        self.data.proteins.accession(protein)
    }

    /// What to call the peptides that a claim is about. Unused ones could make it false.
    fn peptides_noun(&self, proteins: &[ProteinId]) -> &'static str {
        let all_are_used = proteins.iter().all(|&id| self.used[id].len() == self.matched[id].len());
        if all_are_used { "peptides" } else { "used peptides" }
    }
}

fn peptides_by_protein(
    data: &Tables,
    psms: impl Iterator<Item = PsmId>,
) -> Ragged<ProteinId, PeptideId> {
    let links = data.protein_links(psms);
    let pairs = links.iter().map(|&(peptide, protein)| (protein, peptide));
    Ragged::from_pairs(data.proteins.len(), pairs).into_sets()
}
