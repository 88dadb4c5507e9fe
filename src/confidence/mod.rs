//! Error rates from target-decoy competition (Elias and Gygi 2007): q-values of PSMs, peptides and
//! protein groups, and posterior error probabilities (PEPs) where the input has none.

mod choice;
pub(crate) mod combine;
mod fdr_score;
mod groups;
pub(crate) mod pep;
mod psms;
pub(crate) mod qvalue;

pub(crate) use choice::promote_annotation;
pub(crate) use groups::rate_groups;

use crate::base::error::Result;
use crate::model::{Dataset, PsmId, Rules, ScoreType};

/// The FDR at which PSMs and peptides count as identified, unless the user has chosen one.
pub(crate) const CUSTOMARY_FDR: f64 = 0.01;

/// How to judge PSMs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The name or PSI-MS accession of the score to rank by. Without it a PEP is taken if there is
    /// one, and else the engine's main score.
    pub score: Option<String>,
    /// Overrides what is known or can be seen about the direction of `score`.
    pub higher_is_better: Option<bool>,
    /// Whether the PSMs of each run are rated apart from those of the others.
    pub per_run: bool,
    /// Whether to compute PSM sets and the FDR Scores even if `score` is none of them.
    pub fdr_scores: bool,
    /// The scores to make FDR Scores of. A search uses the first that it has, or else its main score.
    pub fdr_score_bases: Vec<String>,
}

/// Gives PSMs and peptides their q-values and PEPs, in place of any from an earlier call.
pub fn run(data: &mut Dataset, settings: &Settings) -> Result<()> {
    data.scores.remove_own();
    if settings.fdr_scores || settings.score.as_deref().is_some_and(ScoreType::names_fdr_score) {
        add_fdr_scores(data, &settings.fdr_score_bases);
    }
    let choice = choice::choose(data, settings)?;
    psms::assess(data, &choice, settings.per_run)?;
    psms::rate_peptides(data);
    Ok(())
}

pub(crate) fn add_fdr_scores(data: &mut Dataset, preferred: &[String]) {
    let how = combine::Combination { rules: Rules::Protea, preferred, top: 1, searches: &|_| true };
    combine::rate_searches(data, &how);
    combine::rate_sets(data, &how);
}

/// Like [`run`] with default settings, but keeps an earlier assessment. Its q-values stay right after
/// decoys or weak PSMs have been filtered out, which new ones would not be.
pub(crate) fn ensure(data: &mut Dataset) -> Result<()> {
    if !is_assessed(data) {
        return run(data, &Settings::default());
    }
    if data.scores.named(ScoreType::OWN_PEPTIDE_Q_VALUE).is_none() {
        psms::rate_peptides(data);
    }
    Ok(())
}

pub(crate) fn is_assessed(data: &Dataset) -> bool {
    let ranking = data.ranking();
    let is_current = |psm: PsmId| {
        data.searches[data.psms.search[psm]].assessment.is_some() && ranking.of(psm).is_some()
    };
    data.psms.ids().all(is_current) && ranking.distinct().iter().all(|score| score.has_values())
}
