//! Which peptides and PSMs stand behind each protein group.

use std::ops::Range;

use super::{GroupId, Inference, PeptideId, ProteinId, PsmId, Ragged, RunId, Tables};
use crate::base::threads;

/// The links between groups and evidence, for exports. Only PSMs that inference used count.
pub struct Support {
    pub peptides_of_group: Ragged<GroupId, PeptideId>,
    pub groups_of_peptide: Ragged<PeptideId, GroupId>,
    pub psms_of_peptide: Ragged<PeptideId, PsmId>,
}

impl Support {
    pub fn of(data: &Tables, inference: &Inference) -> Self {
        let used = data.psms.ids().filter(|&psm| inference.evidence[psm]);
        let ((peptides_of_group, groups_of_peptide), psms_of_peptide) =
            threads::join(|| Self::links(data, inference), || data.psms_by_peptide(used));
        Self { peptides_of_group, groups_of_peptide, psms_of_peptide }
    }

    /// The same without the PSMs.
    pub fn links(
        data: &Tables,
        inference: &Inference,
    ) -> (Ragged<GroupId, PeptideId>, Ragged<PeptideId, GroupId>) {
        let memberships = (inference.groups.iter_enumerated())
            .flat_map(|(id, group)| group.members.iter().map(move |&member| (member, id)));
        let groups_of_protein: Ragged<ProteinId, GroupId> =
            Ragged::from_pairs(data.proteins.len(), memberships);
        let (used, middle) = (|&psm: &PsmId| inference.evidence[psm], data.psms.len() / 2);
        let links_among =
            |psms: Range<usize>| data.protein_links(psms.map(PsmId::from).filter(used));
        let (early, late) =
            threads::join(|| links_among(0..middle), || links_among(middle..data.psms.len()));
        let links = early.iter().chain(&late).flat_map(|&(peptide, protein)| {
            groups_of_protein[protein].iter().map(move |&group| (peptide, group))
        });
        let groups_of_peptide: Ragged<PeptideId, GroupId> =
            Ragged::from_pairs(data.peptides.count(), links).into_sets();
        (groups_of_peptide.transposed(inference.groups.len()), groups_of_peptide)
    }

    pub fn psms(&self, group: GroupId) -> impl Iterator<Item = PsmId> {
        let peptides = self.peptides_of_group[group].iter();
        peptides.flat_map(|&peptide| &self.psms_of_peptide[peptide]).copied()
    }

    pub fn psm_count(&self, group: GroupId) -> usize {
        self.peptides_of_group[group]
            .iter()
            .map(|&peptide| self.psms_of_peptide[peptide].len())
            .sum()
    }

    /// The runs in which the group has spectra, in their order, each with its number of them.
    pub fn spectra_by_run(&self, data: &Tables, group: GroupId) -> Vec<(RunId, usize)> {
        let mut spectra = Vec::new();
        for psm in self.psms(group) {
            spectra.push((data.run_of(psm), data.psms.spectrum[psm]));
        }
        spectra.sort_unstable();
        spectra.dedup();
        spectra.chunk_by(|a, b| a.0 == b.0).map(|of_run| (of_run[0].0, of_run.len())).collect()
    }

    /// The share of a member's residues that the group's peptides cover, if their places are known.
    pub fn coverage(&self, data: &Tables, group: GroupId, member: ProteinId) -> Option<f64> {
        let length = data.proteins[member].length?;
        // Engines list one place of a peptide that a protein repeats, and the sequence has them all.
        let sequence = data.proteins[member].sequence.replace('I', "L");
        let (mut spans, mut spelling) = (Vec::new(), Vec::new());
        for &peptide in &self.peptides_of_group[group] {
            let psms = self.psms_of_peptide[peptide].iter();
            let stated =
                psms.flat_map(|&psm| &data.psms.occurrences[psm]).filter(|at| at.protein == member);
            if stated.clone().next().is_none() {
                continue;
            }
            let letters = data.peptides.sequence_of_peptide(peptide).bytes();
            spelling.clear();
            spelling.extend(letters.map(|letter| if letter == b'I' { b'L' } else { letter }));
            if !add_places(&spelling, sequence.as_bytes(), &mut spans) {
                let places = stated.filter_map(|at| at.start.zip(at.end));
                spans.extend(places.map(|(start, end)| (start.get() - 1, end.get().min(length))));
            }
        }
        spans.sort_unstable();
        let (mut covered, mut reached) = (0, 0);
        for &(start, end) in &spans {
            covered += end.saturating_sub(start.max(reached));
            reached = reached.max(end);
        }
        (!spans.is_empty()).then(|| (f64::from(covered) / f64::from(length) * 1e4).round() / 1e4)
    }

    /// The number of the group's peptides that no other group has.
    pub fn unique_peptides(&self, group: GroupId) -> usize {
        let peptides = self.peptides_of_group[group].iter();
        peptides.filter(|&&peptide| self.groups_of_peptide[peptide].len() == 1).count()
    }
}

/// Adds where the peptide starts and ends, also where repeats overlap. Says whether it is there at all.
fn add_places(peptide: &[u8], sequence: &[u8], spans: &mut Vec<(u32, u32)>) -> bool {
    let (finder, earlier, mut from) = (memchr::memmem::Finder::new(peptide), spans.len(), 0);
    while let Some(offset) = sequence.get(from..).and_then(|rest| finder.find(rest)) {
        let start = from + offset;
        spans.push((start as u32, (start + peptide.len()) as u32));
        from = start + 1;
    }
    spans.len() > earlier
}
