//! Finds the groups that have some peptides between them, and says so.

use std::cmp::Reverse;

use super::words::listed;
use super::{Fates, Verdict};
use crate::model::{GroupId, PeptideId, ProteinId};

/// A group, and the peptides that it stands for in a cover.
pub struct Part {
    group: GroupId,
    peptides: Vec<PeptideId>,
}

impl Fates<'_> {
    /// A few of the eligible groups that have all of the peptides between them, chosen greedily.
    pub(super) fn cover(
        &self,
        peptides: &[PeptideId],
        is_eligible: impl Fn(GroupId) -> bool,
    ) -> Option<Vec<Part>> {
        let groups_of = &self.support.groups_of_peptide;
        let is_covered =
            peptides.iter().all(|&peptide| groups_of[peptide].iter().any(|&id| is_eligible(id)));
        if peptides.is_empty() || !is_covered {
            return None;
        }
        let (mut open, mut parts) = (peptides.to_vec(), Vec::new());
        while !open.is_empty() {
            let groups = open.iter().flat_map(|&peptide| &groups_of[peptide]).copied();
            let mut votes: Vec<_> = groups.filter(|&id| is_eligible(id)).collect();
            votes.sort_unstable();
            let group = votes.chunk_by(GroupId::eq).min_by_key(|same| Reverse(same.len()))?[0];
            let peptides;
            (peptides, open) =
                open.iter().partition(|&&id| groups_of[id].binary_search(&group).is_ok());
            parts.push(Part { group, peptides });
        }
        Some(parts)
    }

    /// What follows "its peptides" in a sentence.
    pub(super) fn covered_by(&self, parts: &[Part]) -> (Verdict, String) {
        let names = self.names_of(parts);
        let [part] = parts else {
            return (Verdict::Explained, format!("are explained by {names} together"));
        };
        let is_same = self.member_with(part).is_some_and(|id| self.used[id] == part.peptides);
        let relation = if is_same { "the same as" } else { "a subset of" };
        (Verdict::Subset, format!("are {relation} those of {names}"))
    }

    /// A protein is named only if it has the peptides itself. Otherwise its group is.
    pub(super) fn names_of(&self, parts: &[Part]) -> String {
        let names = parts.iter().map(|part| match self.member_with(part) {
            Some(member) => self.accession(member).to_owned(),
            None => self.name_of_group(part.group),
        });
        listed(names, parts.len())
    }

    pub(super) fn name_of_group(&self, id: GroupId) -> String {
        let group = &self.inference.groups[id];
        let leader = self.accession(group.leader(&self.data.proteins));
        if group.members.len() == 1 { leader.to_owned() } else { format!("the group of {leader}") }
    }

    /// A decoy does not stand for a group of targets.
    fn member_with(&self, part: &Part) -> Option<ProteinId> {
        let (group, proteins) = (&self.inference.groups[part.group], &self.data.proteins);
        let is_decoy = group.is_decoy(proteins);
        let mut members = group.members.iter().copied();
        members.find(|&id| proteins[id].is_decoy() == is_decoy && self.has_all(id, &part.peptides))
    }

    pub(super) fn has_all(&self, protein: ProteinId, peptides: &[PeptideId]) -> bool {
        peptides.iter().all(|peptide| self.used[protein].binary_search(peptide).is_ok())
    }
}
