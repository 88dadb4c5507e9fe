//! Chooses the score that each PSM is judged by.

use super::Settings;
use super::features::{best_unknown_score, numeric_annotations, promote_annotation};
use super::from_q_values::filtered_searches;
use crate::base::error::{Error, Result};
use crate::base::order::{Order, sorted_set};
use crate::base::tally::{Tally, sample, thousands};
use crate::compile::scales;
use crate::model::{
    Column, PsmId, ScoreId, ScoreKind, ScoreType, SearchId, Tables, filled, tabulated,
};

/// `None` for a PSM that has no usable score.
pub type Choice = Column<PsmId, Option<ScoreId>>;

pub fn choose(data: &mut Tables, settings: &Settings) -> Result<Choice> {
    let (present, wanted) = settle(data, settings);
    if let Some(&search) = data.psms.search.iter().find(|&&search| wanted[search].is_empty()) {
        return Err(no_usable_score(data, search, &present[search], settings));
    }
    let first_present = |psm: PsmId| {
        wanted[data.psms.search[psm]].iter().copied().find(|&id| data.scores[id].get(psm).is_some())
    };
    let choice: Choice = tabulated(data.psms.len(), first_present);
    let used = data.scores.iter().filter(|&(id, _)| choice.contains(&Some(id)));
    if let names @ [_, _, ..] = &used.map(|(_, score)| score.name()).collect::<Vec<_>>()[..] {
        log::info!("The PSMs are judged by several scores: {}.", sample(names, 10));
    }
    check_values(data, &choice)?;
    Ok(choice)
}

/// Finds the columns that each search has and those that are to be tried, and gives the latter their
/// scales and directions.
pub fn settle(data: &mut Tables, settings: &Settings) -> (ScoresOfSearches, ScoresOfSearches) {
    if let Some(label) = settings.score.clone().or_else(|| best_unknown_score(data)) {
        promote_annotation(data, &label);
    }
    let (mut present, mut wanted) = present_and_wanted(data, settings);
    let mut has_new_scales = false;
    for id in distinct(&wanted) {
        has_new_scales |= scales::separate(data, id);
    }
    if has_new_scales {
        (present, wanted) = present_and_wanted(data, settings);
    }
    for id in distinct(&wanted) {
        settle_direction(data, id, settings.higher_is_better);
        forget_placeholders(data, id);
    }
    (present, wanted)
}

type ScoresOfSearches = Column<SearchId, Vec<ScoreId>>;

fn present_and_wanted(data: &Tables, settings: &Settings) -> (ScoresOfSearches, ScoresOfSearches) {
    let present = columns_by_search(data);
    let is_filtered = filtered_searches(data);
    let (mut wanted, has_decoys) = (ScoresOfSearches::new(), data.has_decoys());
    for (search, ids) in present.iter_enumerated() {
        let mut chosen = candidates(data, search, ids, is_filtered[search], settings);
        // Some programs give their decoys a score, but no PEP.
        if has_decoys
            && settings.score.is_none()
            && !chosen.iter().any(|&id| judges_decoys(data, search, id))
        {
            let mut common = ids.clone();
            common.retain(|&id| judges_decoys(data, search, id));
            let others = candidates(data, search, &common, is_filtered[search], settings);
            chosen = if others.is_empty() { chosen } else { others };
        }
        wanted.push(chosen);
    }
    (present, wanted)
}

/// Whether any decoy from the search's engine has this score.
fn judges_decoys(data: &Tables, search: SearchId, score: ScoreId) -> bool {
    let engine = &data.searches[search].metadata.engine;
    let mut decoys = data.psms.ids().filter(|&psm| data.psms.is_decoy(psm));
    decoys.any(|psm| {
        data.scores[score].get(psm).is_some()
            && data.searches[data.psms.search[psm]].metadata.engine == *engine
    })
}

fn distinct(scores: &ScoresOfSearches) -> Vec<ScoreId> {
    sorted_set(scores.iter().flatten().copied())
}

/// A name such as `score` says nothing of the direction, so there the decoys decide, unless the user does.
fn settle_direction(data: &mut Tables, id: ScoreId, chosen: Option<bool>) {
    let score_type = data.scores[id].score_type.clone();
    if let Some(higher_is_better) = chosen {
        data.scores.set_direction(id, higher_is_better);
    } else if score_type.is_generic() && targets_score_better(data, id) == Some(false) {
        data.scores.set_direction(id, !score_type.higher_is_better);
        let (was, is) =
            if score_type.higher_is_better { ("higher", "lower") } else { ("lower", "higher") };
        log::warn!(
            "Decoys do better than targets by '{}' if {was} is better, so {is} is taken to be. \
             -score_direction overrides this.",
            score_type.name
        );
    }
}

/// Some engines write -999 for a score that they could not compute. Where lower is better, that would
/// be the best of all. It gives itself away as the only negative value, far from all others.
fn forget_placeholders(data: &mut Tables, id: ScoreId) {
    const SMALLEST_PLACEHOLDER: f64 = -99.0;
    let score = &data.scores[id];
    if score.score_type.higher_is_better || score.score_type.gives_pep() {
        return;
    }
    let negative: Vec<_> =
        data.psms.ids().filter(|&psm| score.get(psm).is_some_and(|value| value < 0.0)).collect();
    let Some(value) = negative.first().and_then(|&psm| score.get(psm)) else { return };
    let is_impossible =
        score.score_type.kind == ScoreKind::Significance || value <= SMALLEST_PLACEHOLDER;
    let is_the_only_one = negative.iter().all(|&psm| score.get(psm) == Some(value));
    if is_impossible && is_the_only_one && 2 * negative.len() < data.psms.len() {
        log::warn!(
            "'{}' is {value} for {} of the PSMs, and negative for no other. That is taken to mean that they have no score.",
            score.name(),
            thousands(negative.len())
        );
        for psm in negative {
            data.scores.set(id, psm, f64::NAN);
        }
    }
}

fn columns_by_search(data: &Tables) -> Column<SearchId, Vec<ScoreId>> {
    let mut present: Column<SearchId, Vec<ScoreId>> = filled(Vec::new(), data.searches.len());
    for (id, score) in data.scores.iter() {
        for psm in data.psms.ids().filter(|&psm| score.get(psm).is_some()) {
            let ids = &mut present[data.psms.search[psm]];
            ids.extend((ids.last() != Some(&id)).then_some(id));
            if data.searches.len() == 1 {
                break;
            }
        }
    }
    present
}

/// The columns to try for a search's PSMs, in order. Several names can hold one score: OpenMS
/// renames it on those PSMs where another score has become the main one.
fn candidates(
    data: &Tables,
    search: SearchId,
    present: &[ScoreId],
    is_filtered: bool,
    settings: &Settings,
) -> Vec<ScoreId> {
    let of = |id: &ScoreId| &data.scores[*id].score_type;
    let is_main = |id: &ScoreId| data.searches[search].main_score.as_ref() == Some(&of(id).name);
    let mut ids = present.to_vec();
    ids.retain(|id| settings.score.is_some() || !of(id).is_own());
    ids.order_by_key(|id| {
        (of(id).kind == ScoreKind::QValue, !is_main(id), of(id).preference(), &of(id).name)
    });
    match &settings.score {
        Some(label) => {
            let meant = data.scores.answering_to(label);
            let is_meant = |id: &ScoreId| meant.iter().any(|score| score.name() == of(id).name);
            let has_any = ids.iter().any(is_meant);
            ids.retain(|id| if has_any { is_meant(id) } else { of(id).answers_to(label) });
        }
        None if ids.iter().any(|id| of(id).name == ScoreType::LEARNED) => {
            ids.order_by_key(|id| of(id).name != ScoreType::LEARNED)
        }
        None if ids.iter().any(|id| of(id).gives_pep()) => ids.retain(|id| of(id).gives_pep()),
        None if is_filtered && ids.iter().any(|id| of(id).kind == ScoreKind::QValue) => {
            ids.retain(|id| of(id).kind == ScoreKind::QValue)
        }
        None => {}
    }
    ids
}

/// `None` unless one kind is clearly ahead.
pub fn targets_score_better(data: &Tables, id: ScoreId) -> Option<bool> {
    scales::Distribution::of(data, &data.scores[id], data.psms.ids()).targets_score_better()
}

fn check_values(data: &Tables, choice: &Choice) -> Result<()> {
    const ROUNDING: f64 = 1e-4;
    let describe = |psm: PsmId| {
        let file = data.searches[data.psms.search[psm]].sources.join(", ");
        (file, format!("peptide {}", data.peptides.sequence(data.psms.peptidoform[psm])))
    };
    let ranks_by_fdr_score =
        choice.iter().flatten().next().is_some_and(|&id| data.scores[id].score_type.is_own());
    let mut unscored = Tally::default();
    for (psm, &id) in choice.iter_enumerated() {
        let Some((score, value)) =
            id.and_then(|id| Some((&data.scores[id], data.scores[id].get(psm)?)))
        else {
            // Only a spectrum's best PSM in each search has an FDR Score.
            if !ranks_by_fdr_score {
                unscored.add(|| describe(psm).1);
            }
            continue;
        };
        if score.score_type.gives_pep() && !(-ROUNDING..=1.0 + ROUNDING).contains(&value) {
            let (file, place) = describe(psm);
            return Err(Error::incompatible(format!(
                "'{}' is {value} for {place}, but a probability is between 0 and 1",
                score.name()
            ))
            .remedy("Convert the values, or rename the column and select it with -score.")
            .in_file(file));
        }
    }
    let mut decoys = data.psms.ids().filter(|&psm| data.psms.is_decoy(psm));
    if !ranks_by_fdr_score && data.has_decoys() && decoys.all(|psm| choice[psm].is_none()) {
        return Err(Error::incompatible(
            "no decoy has the score that ranks the targets, so none can be counted",
        )
        .remedy(
            "Give -score one that both have, or remove the decoys to get q-values from the PEPs.",
        )
        .in_file(data.sources()));
    }
    unscored.warn(
        "Some PSMs lack the score that is used",
        "They are not used; -score selects another score.",
    );
    for (id, score) in data
        .scores
        .iter()
        .filter(|&(id, score)| !score.score_type.gives_pep() && choice.contains(&Some(id)))
    {
        if targets_score_better(data, id) == Some(false) {
            log::warn!(
                "Decoys do better than targets by '{}'. If its direction is wrong, set -score_direction.",
                score.name()
            );
        }
    }
    Ok(())
}

fn no_usable_score(
    data: &Tables,
    search: SearchId,
    present: &[ScoreId],
    settings: &Settings,
) -> Error {
    let others = numeric_annotations(data)
        .into_iter()
        .map(|key| data.psms.annotations.keys[key].name.as_str());
    let names: Vec<_> = present.iter().map(|&id| data.scores[id].name()).chain(others).collect();
    let error = match &settings.score {
        Some(label) => Error::illegal(format!("there is no score '{label}'")),
        None => Error::incompatible("there is no usable score"),
    };
    let origin = data.searches[search].origin.as_ref().filter(|origin| !origin.scores.is_empty());
    let remedy = match origin.filter(|_| settings.score.is_none()) {
        Some(origin) => {
            format!("Give a table that has one of these columns: {}.", origin.scores.join(", "))
        }
        None if names.is_empty() => {
            "Add a column 'pep', 'probability' or 'score' to the PSMs.".to_owned()
        }
        None => format!("Give one of these to -score: {}.", sample(names, 40)),
    };
    error.remedy(remedy).in_file(data.searches[search].sources.join(", "))
}
