//! Removes PSMs and groups. The q-values of the rest stay those of the whole list, which could not be
//! had again from what is left. The record says what has gone, so that no step tries to.

use super::{Dataset, Remaining};
use crate::model::{Column, GroupId, ProteinId, PsmId, Tables, filled, retain_rows, tabulated};

/// By what the PSMs that stay were chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    /// By something that treats a decoy as it treats a wrong target, such as the score or the charge.
    Blind,
    /// By something that gives decoys away, such as their flag or their accessions.
    AgainstDecoys,
}

impl Dataset {
    pub(crate) fn keep_psms(&mut self, keep: &Column<PsmId, bool>, selection: Selection) {
        if !keep.contains(&false) {
            return;
        }
        let loses_targets = self.psms.ids().any(|psm| !keep[psm] && !self.psms.is_decoy(psm));
        // Decoys that go after the groups were rated have done their work.
        let changes_evidence = loses_targets || selection == Selection::Blind;
        let can_be_inferred_again = self
            .inference
            .as_ref()
            .is_some_and(|inference| inference.foreign_engine.is_none() && !inference.is_partial);
        if changes_evidence && can_be_inferred_again {
            self.drop_groups("a filter has removed PSMs");
        } else if loses_targets && self.inference.is_some() {
            warn_of_groups_with_fewer_psms();
        }
        let was_supported = self.tables.supported_groups();
        self.tables.remove_psms(keep, selection);
        let is_supported = self.tables.supported_groups();
        self.keep_groups(
            &was_supported.iter().zip(is_supported).map(|(was, is)| is || !was).collect(),
        );
    }

    /// Keeps the best PSMs of each peptide. The groups go, since they name their PSMs.
    pub(crate) fn reduce_to(&mut self, keep: &Column<PsmId, bool>) {
        self.tables.inference = None;
        self.tables.retain_psms(keep);
        self.tables.drop_unmatched_spectra();
        for run in &mut self.tables.runs {
            run.record.remaining = Remaining::Reduced;
        }
    }

    /// No group rests on a PSM without a protein, so all of them stay.
    pub(crate) fn remove_unmapped_psms(&mut self) {
        let keep = self.psms.occurrences.rows().map(|(_, places)| !places.is_empty()).collect();
        self.tables.remove_psms(&keep, Selection::Blind);
    }

    /// For proteins that are no members of groups. The PSMs that have no other protein go with them.
    pub(crate) fn remove_proteins(&mut self, is_removed: &Column<ProteinId, bool>) {
        let psms = &self.psms;
        let keep = tabulated(psms.len(), |psm| {
            psms.occurrences[psm].is_empty()
                || psms.proteins(psm).any(|protein| !is_removed[protein])
        });
        self.tables.remove_psms(&keep, Selection::Blind);
        self.tables.retain_proteins(&is_removed.iter().map(|&removed| !removed).collect());
    }

    pub(crate) fn keep_groups(&mut self, keep: &Column<GroupId, bool>) {
        self.tables.remove_groups(keep);
    }

    /// Keeps the target groups within the FDR, without their decoy members and decoy sub-groups.
    pub(crate) fn keep_groups_within(&mut self, protein_fdr: f64) {
        let Tables { inference: Some(inference), proteins, .. } = &mut self.tables else { return };
        inference.threshold = Some(protein_fdr);
        if inference.applied_threshold().is_some() {
            inference.cut_at =
                Some(inference.cut_at.map_or(protein_fdr, |cut| cut.min(protein_fdr)));
        }
        let passing = inference.passing(proteins);
        inference.is_partial |= passing.contains(&false);
        retain_rows(&mut inference.groups, &passing);
        for group in &mut inference.groups {
            for list in group.subgroups.iter_mut().chain([&mut group.members]) {
                list.retain(|&member| !proteins[member].is_decoy());
            }
            group.subgroups.retain(|members| !members.is_empty());
        }
        inference.sort(proteins);
    }

    /// Keeps only the proteins that are in a group or sub-group, and the PSMs that the groups rest on.
    pub(crate) fn remove_ungrouped(&mut self) {
        let Tables { inference: Some(inference), proteins, psms, .. } = &self.tables else {
            return;
        };
        let mut is_grouped: Column<ProteinId, bool> = filled(false, proteins.len());
        let mut is_in_decoy_group = is_grouped.clone();
        for group in &inference.groups {
            for &member in &group.members {
                is_grouped[member] = true;
                is_in_decoy_group[member] = group.is_decoy(proteins);
            }
        }
        let supports_a_group = tabulated(psms.len(), |psm| {
            let counts = if psms.is_decoy(psm) { &is_in_decoy_group } else { &is_grouped };
            inference.evidence[psm] && psms.proteins(psm).any(|protein| counts[protein])
        });
        for &member in inference.groups.iter().flat_map(|group| group.subgroups.iter().flatten()) {
            is_grouped[member] = true;
        }
        self.tables.remove_psms(&supports_a_group, Selection::AgainstDecoys);
        self.tables.retain_proteins(&is_grouped);
    }
}

impl Tables {
    /// Another program has removed PSMs from a file of ours, and has left the groups as they were.
    pub(crate) fn note_psms_removed_elsewhere(&mut self) {
        if self.inference.is_some() {
            warn_of_groups_with_fewer_psms();
            self.remove_groups(&self.supported_groups());
        }
    }

    fn remove_groups(&mut self, keep: &Column<GroupId, bool>) {
        if let Some(inference) = &mut self.inference {
            inference.is_partial |= keep.contains(&false);
            retain_rows(&mut inference.groups, keep);
        }
    }

    fn remove_psms(&mut self, keep: &Column<PsmId, bool>, selection: Selection) {
        for psm in keep.keys().filter(|&psm| !keep[psm]) {
            let run = self.run_of(psm);
            let record = &mut self.runs[run].record;
            record.remaining = record.remaining.max(Remaining::Filtered);
            record.decoys_removed |=
                selection == Selection::AgainstDecoys && self.psms.is_decoy(psm);
        }
        self.retain_psms(keep);
    }

    /// Which groups have a PSM that inference used.
    fn supported_groups(&self) -> Column<GroupId, bool> {
        let Some(inference) = &self.inference else { return Column::new() };
        let mut has_psm: Column<ProteinId, bool> = filled(false, self.proteins.len());
        for psm in self.psms.ids().filter(|&psm| inference.evidence[psm]) {
            for protein in self.psms.proteins(psm) {
                has_psm[protein] = true;
            }
        }
        inference
            .groups
            .iter()
            .map(|group| group.members.iter().any(|&member| has_psm[member]))
            .collect()
    }
}

fn warn_of_groups_with_fewer_psms() {
    log::warn!(
        "PSMs were removed after the protein groups were made. Groups that have none left are dropped, and \
         the others keep their earlier scores and q-values. For new ones, filter first and then run ProteaInfer."
    );
}
