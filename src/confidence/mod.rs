//! Error rates from target-decoy competition (Elias and Gygi 2007): q-values of PSMs, peptides and
//! protein groups, and posterior error probabilities (PEPs) where the input has none.

mod choice;
pub(crate) mod combine;
mod competition;
mod decoy_cover;
mod fdr_score;
mod features;
mod from_q_values;
pub(crate) mod groups;
pub(crate) mod pep;
mod psm_peps;
mod psms;
pub(crate) mod qvalue;
mod separate_searches;
pub(crate) mod telltales;

use decoy_cover::DecoyCover;
pub(crate) use decoy_cover::{warn_of_missing_decoys, warn_of_new_source};
pub(crate) use features::{annotated_number, promote_annotation};
pub(crate) use groups::rate_groups;

use crate::base::error::Result;
use crate::model::{Dataset, Level, Remaining, Rules, ScoreType, Tables};

/// The FDR at which PSMs and peptides count as identified, unless the user has chosen one.
pub(crate) const CUSTOMARY_FDR: f64 = 0.01;

/// How to judge PSMs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The name or PSI-MS accession of the score to rank by. Without it the learned score of
    /// the step `score` is taken if there is one, else a PEP, and else the engine's main score.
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

/// Gives PSMs and peptides their q-values and PEPs, in place of any from an earlier call. If they differ
/// from those, the protein groups are dropped.
///
/// ```
/// # let mut data = protea::read("workflows/example/simulated.target.tsv")?;
/// # data.append(protea::read("workflows/example/simulated.decoy.tsv")?);
/// # protea::compile::run(&mut data, &Default::default())?;
/// protea::confidence::run(&mut data, &protea::confidence::Settings::default())?;
/// assert!(data.psms().all(|psm| psm.q_value.is_some() && psm.pep.is_some()));
/// # Ok::<(), protea::Error>(())
/// ```
pub fn run(data: &mut Dataset, settings: &Settings) -> Result<()> {
    warn_of_removed_psms(data);
    let earlier = data.psm_q_value_sources().last().copied();
    data.change(&[Level::Ranking, Level::PsmRates], |data| {
        rate(data, settings).inspect_err(|_| data.clear_psm_rates())
    })?;
    warn_of_missing_decoys(data);
    separate_searches::warn_of_spectra_without_decoys(data);
    warn_of_new_source("the PSMs", earlier, data.psm_q_value_sources().last().copied());
    Ok(())
}

fn rate(data: &mut Tables, settings: &Settings) -> Result<()> {
    data.clear_psm_rates();
    let cover = DecoyCover::of(data);
    cover.note_in_record(data);
    let ranks_by_fdr_score = settings.score.as_deref().is_some_and(ScoreType::names_fdr_score);
    if settings.fdr_scores || ranks_by_fdr_score {
        // FDR Scores are made of the engines' scores, so those need their directions first.
        choice::settle(
            data,
            &if ranks_by_fdr_score { Settings::default() } else { settings.clone() },
        );
        add_fdr_scores(data, &settings.fdr_score_bases);
    }
    let choice = choice::choose(data, settings)?;
    let scopes = competition::scopes(data, settings.per_run);
    psm_peps::assess(data, &choice, &scopes, &cover)?;
    psms::rate_psms(data, &scopes, settings.per_run, &cover)?;
    psms::rate_peptides(data, &cover);
    Ok(())
}

fn warn_of_removed_psms(data: &Tables) {
    match data.remaining() {
        Remaining::All => {}
        Remaining::Filtered => log::warn!(
            "PSMs were removed from the input after it was rated, so the new q-values are those of the rest, \
             and not of the whole search."
        ),
        Remaining::Reduced => log::warn!(
            "The input was reduced to the best PSMs of each peptide, so new PSM q-values are not those of its runs."
        ),
    }
}

pub(crate) fn add_fdr_scores(data: &mut Tables, preferred: &[String]) {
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
        data.change(&[Level::PsmRates], |data| psms::rate_peptides(data, &DecoyCover::of(data)));
    }
    warn_of_missing_decoys(data);
    Ok(())
}

pub(crate) fn is_assessed(data: &Tables) -> bool {
    let ranking = data.ranking();
    let all_are_rated = data.psms.ids().all(|psm| {
        data.searches[data.psms.search[psm]].assessment.is_some() && ranking.of(psm).is_some()
    });
    all_are_rated && ranking.distinct().iter().all(|score| score.has_values())
}

/// The FDR within which PSMs and peptides count as identified: the user's PSM cut, or else the customary one.
pub(crate) fn fdr_of_identifications(data: &crate::model::Tables) -> f64 {
    let cut = data.settings.get("psm_fdr").and_then(|text| text.parse().ok());
    // A loose cut, such as the default method's, says nothing about what was identified.
    cut.filter(|&fdr: &f64| fdr < 0.5).unwrap_or(CUSTOMARY_FDR)
}
