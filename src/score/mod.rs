//! Learns one PSM score from the search engine's features, as Percolator does (Käll et al. 2007), and
//! from each run's retention order and mass errors. `docs/methods/psm_score.md` has the method.

mod candidates;
mod features;
pub(crate) mod mass_error;
mod model;
mod retention;
mod scaling;
mod selection;
mod svm;

use std::collections::BTreeMap;

use candidates::{Candidates, FOLDS};
use features::{Features, SingleFeature};
use model::{Evidence, Model};
use selection::Selection;

use crate::base::error::{Error, Result};
use crate::base::order::Order;
use crate::base::tally::thousands;
use crate::base::threads;
use crate::confidence::qvalue::are_too_few_targets;
use crate::confidence::{CUSTOMARY_FDR, promote_annotation};
use crate::model::{
    Column, Dataset, FeatureWeight, Learning, Level, PsmId, Remaining, ScoreType, Tables, filled,
};

/// Gives every PSM a learned score, which [`crate::confidence::run`] then ranks by. Where too few PSMs
/// are confident, the best single feature is kept in its place, with a warning. Earlier q-values, PEPs
/// and protein groups are dropped.
///
/// ```
/// # let mut data = protea::read("workflows/example/simulated.target.tsv")?;
/// # data.append(protea::read("workflows/example/simulated.decoy.tsv")?);
/// # protea::compile::run(&mut data, &Default::default())?;
/// protea::score::run(&mut data)?;
/// protea::confidence::run(&mut data, &Default::default())?;
/// assert!(data.psms().take(100).all(|psm| !psm.decoy));
/// # Ok::<(), protea::Error>(())
/// ```
pub fn run(data: &mut Dataset) -> Result<()> {
    check_decoys(data)?;
    data.change(&[Level::Ranking, Level::PsmRates], |data| {
        data.clear_psm_rates();
        data.scores.remove(ScoreType::LEARNED);
        data.learned.clear();
        let mut scores: Column<PsmId, f64> = filled(f64::NAN, data.psms.len());
        for psms in psms_by_engine(data) {
            let learning = score_engine(data, &psms, &mut scores)?;
            data.learned.push(learning);
        }
        if scores.iter().any(|score| score.is_finite()) {
            data.scores.replace(ScoreType::named(ScoreType::LEARNED), scores);
        }
        Ok(())
    })
}

/// Whether the input is meant to be rescored: it lists features and has decoys, and nothing has been
/// learned from it yet.
pub(crate) fn is_called_for(data: &Tables) -> bool {
    let is_rescored = data.scores.iter().any(|(_, score)| {
        (score.score_type.gives_pep() || score.name() == ScoreType::LEARNED) && score.has_values()
    });
    !is_rescored
        && data.searches.iter().all(|search| !search.listed_features().is_empty())
        && data.remaining() == Remaining::All
        && data.has_decoys()
        && data.psms.decoy.contains(&Some(false))
        && !selection::has_listed_features(data).contains(&false)
}

fn check_decoys(data: &Tables) -> Result<()> {
    let problem = if data.psms.len() == 0 {
        return Ok(());
    } else if data.runs.iter().any(|run| run.record.decoys_removed) {
        "they were removed"
    } else if !data.has_decoys() {
        "there are none"
    } else if !data.psms.decoy.contains(&Some(false)) {
        "there are no targets beside them"
    } else {
        return Ok(());
    };
    Err(Error::incompatible(format!("a score is learned from decoys, and {problem}"))
        .remedy("Give the unfiltered search, with its targets and decoys. If the decoys have an unusual tag, set -decoy_pattern in ProteaCompile or Protea.")
        .in_file(data.sources()))
}

/// Engines differ in their features, so each gets a model of its own.
fn psms_by_engine(data: &Tables) -> Vec<Vec<PsmId>> {
    let has_features = selection::has_listed_features(data);
    let mut engines: BTreeMap<(&str, bool), Vec<PsmId>> = BTreeMap::new();
    for psm in data.psms.ids() {
        let engine = &data.searches[data.psms.search[psm]].metadata.engine;
        engines.entry((engine, has_features[psm])).or_default().push(psm);
    }
    engines.into_values().collect()
}

fn score_engine(
    data: &mut Tables,
    psms: &[PsmId],
    scores: &mut Column<PsmId, f64>,
) -> Result<Learning> {
    let candidates = Candidates::of(data, psms);
    let features = Features::read(data, &candidates, &Selection::of(data, psms));
    let spectra = candidates.all_spectra();
    let best = features.best_single(&candidates, &spectra).ok_or_else(|| {
        Error::incompatible("the PSMs have no score or feature to learn from")
            .remedy("Give the search engine's pin file, or a result that has its scores.")
            .in_file(data.searches[data.psms.search[psms[0]]].sources.join(", "))
    })?;
    let mut learning = Learning {
        engine: data.searches[data.psms.search[psms[0]]].metadata.engine.clone(),
        best_feature: features.columns[best.column].name.clone(),
        psms_by_best_feature: best.accepted,
        ..Learning::default()
    };

    let evidence = Evidence::of(data, &candidates, &features);
    let Some((learned, weights)) = cross_validate(&evidence) else {
        log::warn!(
            "Too few PSMs are confident to learn a score from, so the best single feature is kept: '{}'.",
            learning.best_feature
        );
        keep_feature(data, psms, &features, best);
        return Ok(learning);
    };
    let competition = candidates.compete(&spectra, |row| learned[row]);
    let accepted = competition.accepted(CUSTOMARY_FDR).len();
    learning.psms_by_learned_score = Some(accepted);
    let [after, before] = [accepted, best.accepted].map(thousands);
    let (noun, feature) = (data.unit().noun(), &learning.best_feature);
    if accepted < best.accepted {
        log::warn!(
            "The learned score accepts {after} {noun}s at 1% FDR, and the best single feature {before}. That feature is kept: '{feature}'."
        );
        keep_feature(data, psms, &features, best);
        return Ok(learning);
    }
    log::info!(
        "The learned score accepts {after} {noun}s at 1% FDR, and the best single feature, '{feature}', {before}."
    );
    let [targets, decoys] = competition.worst().map(|rows| rows.len());
    if are_too_few_targets(targets, decoys) {
        let [weak_targets, weak_decoys] =
            candidates.compete(&spectra, |row| features.score_by(best, row)).worst();
        log::warn!(
            "The worst learned scores have {} decoys but only {} targets, although wrong matches fall on both alike. \
             If the targets were filtered, give the whole search. If a feature gives the decoys away, remove its \
             column, since the q-values are then too low. Weak targets and decoys differ most in '{}'.",
            thousands(decoys),
            thousands(targets),
            features.most_different(&weak_targets, &weak_decoys)
        );
    }
    for (&psm, score) in candidates.psms.iter().zip(learned) {
        scores[psm] = rounded(score.into());
        data.searches[data.psms.search[psm]].set_main_score(ScoreType::LEARNED);
    }
    Ok(Learning { weights, ..learning })
}

/// Scores each fold with a model of the others. `None` if any has too few confident PSMs.
fn cross_validate(evidence: &Evidence) -> Option<(Vec<f32>, Vec<FeatureWeight>)> {
    let models: Option<Vec<Model>> =
        threads::map_range(FOLDS, |fold| Model::train(evidence, fold)).into_iter().collect();
    let (models, folds) = (models?, &evidence.candidates.folds);
    let scores =
        threads::map_range(folds.len(), |row| models[usize::from(folds[row])].score(evidence, row));

    let mut weights = Vec::new();
    for (column, feature) in evidence.names().into_iter().enumerate() {
        let sum: f64 = models.iter().map(|model| model.weight(column)).sum();
        if sum != 0.0 {
            weights.push(FeatureWeight { feature, weight: rounded(sum / FOLDS as f64) });
        }
    }
    weights.order_by(|a, b| b.weight.abs().total_cmp(&a.weight.abs()));
    Some((scores, weights))
}

/// Six decimals keep files short, and hide how platforms differ in their logarithms.
fn rounded(value: f64) -> f64 {
    (value * 1e6).round() / 1e6 + 0.0
}

/// Makes the feature the main score of these PSMs' searches.
fn keep_feature(data: &mut Tables, psms: &[PsmId], features: &Features, best: SingleFeature) {
    let column = &features.columns[best.column];
    promote_annotation(data, &column.name);
    let Some(id) = data.scores.id_of(&column.name) else { return };
    if !data.scores[id].score_type.is_known() {
        data.scores.set_direction(id, best.higher_is_better != column.scale.is_reversed());
    }
    for &psm in psms {
        data.searches[data.psms.search[psm]].set_main_score(&column.name);
    }
}

#[cfg(test)]
mod tests;
