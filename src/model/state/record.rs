//! Where error rates come from, and what has become of each run's PSMs.

use serde::Serialize;

use crate::model::{Column, RunId, ScoreType, Tables, filled};

/// Where a q-value or a PEP comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum RateSource {
    Decoys,
    /// It is only as good as the probabilities, which are often too hopeful.
    Probabilities,
    Input,
}

impl RateSource {
    pub const ALL: [Self; 3] = [Self::Decoys, Self::Probabilities, Self::Input];

    /// As files and tables have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Decoys => "decoys",
            Self::Probabilities => "probabilities",
            Self::Input => "input",
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Decoys => "counted from decoys",
            Self::Probabilities => "estimated from probabilities",
            Self::Input => "taken from the input",
        }
    }
}

/// Which of a run's PSMs are still there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remaining {
    #[default]
    All,
    Filtered,
    /// Only the best of each peptide.
    Reduced,
}

/// What the PSMs that are left cannot tell of a run.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RunRecord {
    /// Of its PSMs' q-values.
    pub q_value_source: Option<RateSource>,
    /// Whether it had decoys when it was rated. A strict cut by score may have left none, and then
    /// their count of zero is still fair.
    pub had_decoys: bool,
    /// Whether decoys were removed for being decoys. The rest then understate the errors.
    pub decoys_removed: bool,
    pub remaining: Remaining,
}

impl RunRecord {
    /// For two parts of one run.
    pub fn join(&mut self, other: Self) {
        self.q_value_source = self.q_value_source.or(other.q_value_source);
        self.had_decoys |= other.had_decoys;
        self.decoys_removed |= other.decoys_removed;
        self.remaining = self.remaining.max(other.remaining);
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PsmCounts {
    pub targets: usize,
    pub decoys: usize,
}

impl PsmCounts {
    pub fn add(&mut self, is_decoy: bool) {
        self.decoys += usize::from(is_decoy);
        self.targets += usize::from(!is_decoy);
    }

    pub fn all(self) -> usize {
        self.targets + self.decoys
    }

    /// As in Percolator's file of decoys, a few of which turn out to occur in a target protein too.
    pub fn are_decoys_only(self) -> bool {
        self.decoys > 9 * self.targets
    }

    pub fn are_targets_only(self) -> bool {
        self.targets > 0 && self.decoys == 0
    }
}

impl Tables {
    pub(crate) fn psms_per_run(&self) -> Column<RunId, PsmCounts> {
        let mut counts: Column<RunId, PsmCounts> = filled(PsmCounts::default(), self.runs.len());
        // Several steps ask this, and counting a whole column is many times faster.
        if let [only] = &mut counts.raw[..] {
            only.decoys = self.psms.decoy.iter().filter(|&&flag| flag == Some(true)).count();
            only.targets = self.psms.len() - only.decoys;
            return counts;
        }
        for psm in self.psms.ids() {
            counts[self.run_of(psm)].add(self.psms.is_decoy(psm));
        }
        counts
    }

    /// The runs that are really files of decoys, which were not paired with their files of targets. Where
    /// there is no such file of targets, a run of decoys is one that has failed.
    pub(crate) fn unpaired_decoy_files(&self) -> Column<RunId, bool> {
        let counts = self.psms_per_run();
        let has_target_files = counts.iter().any(|own| own.are_targets_only());
        counts.iter().map(|own| has_target_files && own.are_decoys_only()).collect()
    }

    /// The most that was taken from any run.
    pub(crate) fn remaining(&self) -> Remaining {
        self.runs.iter().map(|run| run.record.remaining).max().unwrap_or_default()
    }

    pub(crate) fn has_psm_rates(&self) -> bool {
        self.searches.iter().any(|search| search.assessment.is_some())
    }

    /// Runs can differ in this, and so can searches in the source of their PEPs.
    pub(crate) fn psm_q_value_sources(&self) -> Vec<RateSource> {
        let mut sources = RateSource::ALL.to_vec();
        sources.retain(|&source| {
            self.runs.iter().any(|run| run.record.q_value_source == Some(source))
        });
        sources
    }

    pub(crate) fn pep_sources(&self) -> Vec<RateSource> {
        let assessments = self.searches.iter().filter_map(|search| search.assessment.as_ref());
        let mut sources = RateSource::ALL.to_vec();
        sources.retain(|&source| assessments.clone().any(|found| found.pep_source == Some(source)));
        sources
    }

    pub(crate) fn clear_peptide_rates(&mut self) {
        self.scores.remove(ScoreType::OWN_PEPTIDE_Q_VALUE);
        self.peptide_q_value_source = None;
    }

    pub(crate) fn clear_psm_rates(&mut self) {
        self.clear_peptide_rates();
        self.scores.remove_own();
        for search in &mut self.searches {
            search.assessment = None;
        }
        for run in &mut self.runs {
            run.record.q_value_source = None;
        }
    }
}
