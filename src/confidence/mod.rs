//! Error rates from target-decoy competition (Elias and Gygi 2007): q-values of PSMs, peptides and
//! protein groups, and posterior error probabilities (PEPs) where the input has none.

mod choice;
mod groups;
mod pep;
mod psms;
mod qvalue;

pub(crate) use groups::rate_groups;

use crate::error::Result;
use crate::model::{Dataset, PsmId, ScoreType};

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
}

/// Gives PSMs and peptides their q-values and PEPs, in place of any from an earlier call.
pub fn run(data: &mut Dataset, settings: &Settings) -> Result<()> {
    for name in [ScoreType::OWN_PEP, ScoreType::OWN_Q_VALUE, ScoreType::OWN_PEPTIDE_Q_VALUE] {
        data.scores.remove(name);
    }
    let choice = choice::choose(data, settings)?;
    psms::assess(data, &choice, settings.per_run)?;
    psms::rate_peptides(data);
    Ok(())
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
