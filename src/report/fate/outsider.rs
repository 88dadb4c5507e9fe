//! Why a protein is in no group.

use foldhash::HashSet;

use super::words::short;
use super::{Fates, Verdict};
use crate::base::tally::thousands;
use crate::model::{
    Column, GroupId, Inference, PeptideId, Protein, ProteinId, PsmId, Ragged, ScoreType,
    SpectrumId, Tables, filled,
};

/// A protein's PSMs. Each counts for the first reason that is known to have kept it out.
#[derive(Clone, Copy, Default)]
pub struct Matches {
    count: usize,
    fail_the_cut: usize,
    lost_their_spectrum: usize,
    best_q_value: Option<f64>,
    /// A PSM names a protein once for each place of its peptide.
    last: Option<PsmId>,
}

impl Matches {
    /// For the proteins that have no used peptide.
    pub fn of_unused(
        data: &Tables,
        inference: &Inference,
        used: &Ragged<ProteinId, PeptideId>,
    ) -> Column<ProteinId, Self> {
        let mut is_taken: Column<SpectrumId, bool> = filled(false, data.spectra.len());
        for psm in data.psms.ids().filter(|&psm| inference.evidence[psm]) {
            is_taken[data.psms.spectrum[psm]] = true;
        }
        let (q_values, peps) = (data.scores.named(ScoreType::OWN_Q_VALUE), data.peps());
        let [most_q, most_pep] = ["psm_fdr", "psm_pep"].map(|name| cut(data, inference, name));
        let mut all: Column<ProteinId, Self> = filled(Self::default(), data.proteins.len());
        for psm in data.psms.ids().filter(|&psm| !inference.evidence[psm]) {
            let q_value = q_values.and_then(|q_values| q_values.get(psm));
            let fails = q_value.is_some_and(|q| q > most_q)
                || peps.pep(psm).is_some_and(|pep| pep > most_pep);
            for protein in data.psms.proteins(psm).filter(|&protein| used[protein].is_empty()) {
                let own = &mut all[protein];
                if own.last.replace(psm) != Some(psm) {
                    own.count += 1;
                    own.fail_the_cut += usize::from(fails);
                    own.lost_their_spectrum +=
                        usize::from(!fails && is_taken[data.psms.spectrum[psm]]);
                    own.best_q_value = own.best_q_value.into_iter().chain(q_value).reduce(f64::min);
                }
            }
        }
        all
    }

    fn describe(self, psm: &str) -> String {
        let best = self.best_q_value.map(|q| format!(" (best q-value {})", short(q)));
        let best = best.unwrap_or_default();
        let is_explained = self.fail_the_cut + self.lost_their_spectrum == self.count;
        let reason = match (self.count, self.fail_the_cut, self.lost_their_spectrum) {
            (0, ..) => return format!("it has no {psm}"),
            _ if !is_explained => "",
            (1, _, 0) => ", since it fails the PSM cut on q-value or PEP",
            (1, ..) => ", since another match has its spectrum",
            (_, _, 0) => ", since they fail the PSM cut on q-value or PEP",
            (_, 0, _) => ", since other matches have their spectra",
            _ => {
                ", since they fail the PSM cut on q-value or PEP, or other matches have their spectra"
            }
        };
        let reason = reason.replace("PSM", psm);
        match self.count {
            1 => format!("its only {psm}{best} was not used{reason}"),
            count => format!("its {} {psm}s{best} were not used{reason}", thousands(count)),
        }
    }
}

/// The highest value that inference admitted. That of another program is unknown.
fn cut(data: &Tables, inference: &Inference, setting: &str) -> f64 {
    let text = data.settings.get(setting).filter(|_| inference.foreign_engine.is_none());
    let limit = text.and_then(|text| text.parse::<f64>().ok());
    limit.filter(|&limit| limit < 1.0).unwrap_or(f64::INFINITY)
}

impl Fates<'_> {
    pub(super) fn of_outsider(&self, protein: ProteinId) -> (Verdict, String) {
        if let Some(filter) = self.filter_of(protein) {
            return (Verdict::Filtered, format!("it was removed by the filter '{filter}'"));
        }
        let peptides = &self.used[protein];
        if peptides.is_empty() {
            return (
                Verdict::Unused,
                self.unused_matches[protein].describe(self.data.unit().noun()),
            );
        }
        let noun = self.peptides_noun(&[protein]);
        let parent = self.parent_group[protein];
        let parts = (self.cover(peptides, |id| self.passing[id]))
            .or_else(|| self.cover(peptides, |id| Some(id) == parent))
            .or_else(|| self.cover(peptides, |_| true));
        if let Some(parts) = parts {
            let (verdict, relation) = self.covered_by(&parts);
            return (verdict, format!("its {noun} {relation}"));
        }
        if let Some(superset) = self.other_superset(peptides, parent) {
            return (Verdict::Subset, format!("its {noun} are a subset of those of {superset}"));
        }
        let left_out = peptides.iter().filter(|&&id| self.support.groups_of_peptide[id].is_empty());
        let (left_out, all) = (thousands(left_out.count()), thousands(peptides.len()));
        let maker =
            if self.inference.foreign_engine.is_some() { "the input has" } else { "inference put" };
        let rest = format!("the groups lack {left_out} of its {noun}, of which it has {all}");
        (Verdict::Ungrouped, format!("{maker} it in no group, and {rest}"))
    }

    /// A mark on a member or a sub-group is left from before the last inference.
    fn filter_of(&self, protein: ProteinId) -> Option<&str> {
        let record = &self.data.proteins[protein];
        let is_placed = self.group_of[protein].or(self.parent_group[protein]).is_some();
        record
            .param(Protein::REMOVED_BY)
            .or(record.param(Protein::EXCLUDED_BY))
            .filter(|_| !is_placed)
    }

    /// For peptides that the groups do not have as they are spelled.
    fn other_superset(&self, peptides: &[PeptideId], parent: Option<GroupId>) -> Option<String> {
        if let Some(parent) = parent.filter(|&parent| self.has_isomers(parent, peptides)) {
            let name = self.name_of_group(parent);
            let counts_modifications = !self.data.counted_modifications.is_empty();
            let more = if counts_modifications { " and modifications are ignored" } else { "" };
            return Some(format!("{name}, if I and L are taken as equal{more}"));
        }
        let candidates = self.proteins_of_peptide[peptides[0]].iter();
        let removed = candidates.filter_map(|&id| Some((id, self.filter_of(id)?)));
        let supersets = removed.filter(|&(id, _)| self.has_all(id, peptides));
        let (superset, filter) = supersets.min_by_key(|&(id, _)| self.accession(id))?;
        Some(format!("{}, which was removed by the filter '{filter}'", self.accession(superset)))
    }

    fn has_isomers(&self, group: GroupId, peptides: &[PeptideId]) -> bool {
        let theirs = self.support.peptides_of_group[group].iter();
        let theirs: HashSet<_> = theirs.map(|&id| self.with_l_for_i(id)).collect();
        peptides.iter().all(|&id| theirs.contains(&self.with_l_for_i(id)))
    }

    fn with_l_for_i(&self, peptide: PeptideId) -> String {
        self.data.peptides.sequence_of_peptide(peptide).replace('I', "L")
    }
}
