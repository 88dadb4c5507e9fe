//! What a group rests on, and in which runs. The counts are those of the table of proteins.

use super::Fates;
use super::words::short;
use crate::base::tally::{counted, percent, thousands};
use crate::confidence::fdr_of_identifications;
use crate::model::{GroupId, RunId, ScoreType};

const MOST_RUNS_NAMED: usize = 20;

impl Fates<'_> {
    /// Indented lines, to follow the fate of a member.
    pub(super) fn describe_evidence(&self, group: GroupId) -> Vec<String> {
        [self.describe_peptides(group), self.describe_runs(group)].into_iter().flatten().collect()
    }

    /// A reported group is held against the other reported ones alone, as in the table of proteins.
    pub fn unique_peptides(&self, group: GroupId) -> usize {
        let is_rival =
            |&other: &GroupId| other != group && (self.passing[other] || !self.passing[group]);
        let peptides = self.support.peptides_of_group[group].iter();
        peptides
            .filter(|&&peptide| !self.support.groups_of_peptide[peptide].iter().any(is_rival))
            .count()
    }

    fn describe_peptides(&self, group: GroupId) -> Option<String> {
        let (peptides, peps) = (self.support.peptides_of_group[group].len(), self.data.peps());
        if peptides == 0 {
            return None;
        }
        let unique = thousands(self.unique_peptides(group));
        let mut line =
            format!("  Its group has {} ({unique} unique)", counted(peptides, "peptide"));
        if let Some(best) =
            self.support.psms(group).filter_map(|psm| peps.pep(psm)).reduce(f64::min)
        {
            line +=
                &format!(", and the best {} has a PEP of {}", self.data.unit().noun(), short(best));
        }
        Some(line + ".")
    }

    fn describe_runs(&self, group: GroupId) -> Option<String> {
        let own = &self.spectra_by_run[group];
        if self.data.runs.len() < 2 || own.is_empty() {
            return None;
        }
        let (names, fdr) = (self.data.run_names(), fdr_of_identifications(self.data));
        let mut listed = Vec::new();
        for &(run, count) in own.iter().take(MOST_RUNS_NAMED) {
            let doubt = match self.has_only_failing_psms(group, run, fdr) {
                true => format!(", not within {} FDR", percent(fdr)),
                false => String::new(),
            };
            listed.push(format!("{} ({}{doubt})", names[run], thousands(count)));
        }
        listed.extend((own.len() > MOST_RUNS_NAMED).then(|| "...".to_owned()));
        let (seen, all) = (thousands(own.len()), counted(names.len(), "run"));
        Some(format!("  It has spectra in {seen} of {all}: {}.", listed.join(", ")))
    }

    /// Inference also uses weak PSMs, and those alone do not show that a run has the protein.
    fn has_only_failing_psms(&self, group: GroupId, run: RunId, fdr: f64) -> bool {
        let Some(q_values) = self.data.scores.named(ScoreType::OWN_Q_VALUE) else { return false };
        let mut psms = self.support.psms(group).filter(|&psm| self.data.run_of(psm) == run);
        psms.all(|psm| q_values.get(psm).is_some_and(|q| q > fdr))
    }
}
