//! Chooses the score that each PSM is judged by.

use super::Settings;
use super::qvalue::{Estimator, Ranked, q_values};
use crate::base::error::{Error, Result};
use crate::base::tally::{Tally, sample};
use crate::model::{
    Column, KeyId, PsmId, ScoreId, ScoreKind, ScoreType, SearchId, Tables, filled, finite,
    tabulated,
};

/// `None` for a PSM that has no usable score.
pub type Choice = Column<PsmId, Option<ScoreId>>;

pub fn choose(data: &mut Tables, settings: &Settings) -> Result<Choice> {
    if let Some(label) = settings.score.clone().or_else(|| best_unknown_score(data)) {
        promote_annotation(data, &label);
    }
    let present = columns_by_search(data);
    let wanted: Column<SearchId, Vec<ScoreId>> = present
        .iter_enumerated()
        .map(|(search, ids)| candidates(data, search, ids, settings))
        .collect();
    if let Some(&search) = data.psms.search.iter().find(|&&search| wanted[search].is_empty()) {
        return Err(no_usable_score(data, search, &present[search], settings));
    }
    let first_present = |psm: PsmId| {
        wanted[data.psms.search[psm]].iter().copied().find(|&id| data.scores[id].get(psm).is_some())
    };
    let choice: Choice = tabulated(data.psms.len(), first_present);
    if let Some(higher_is_better) = settings.higher_is_better {
        wanted.iter().flatten().for_each(|&id| data.scores.set_direction(id, higher_is_better));
    }
    let used = data.scores.iter().filter(|&(id, _)| choice.contains(&Some(id)));
    if let names @ [_, _, ..] = &used.map(|(_, score)| score.name()).collect::<Vec<_>>()[..] {
        log::info!("The PSMs are judged by several scores: {}.", sample(names, 10));
    }
    check_values(data, &choice)?;
    Ok(choice)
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
    settings: &Settings,
) -> Vec<ScoreId> {
    let of = |id: &ScoreId| &data.scores[*id].score_type;
    let is_main = |id: &ScoreId| data.searches[search].main_score.as_ref() == Some(&of(id).name);
    let mut ids = present.to_vec();
    ids.retain(|id| settings.score.is_some() || !of(id).is_own());
    ids.sort_by_key(|id| {
        (of(id).kind == ScoreKind::QValue, !is_main(id), of(id).preference(), &of(id).name)
    });
    match &settings.score {
        Some(label) => {
            let meant = data.scores.answering_to(label);
            let is_meant = |id: &ScoreId| meant.iter().any(|score| score.name() == of(id).name);
            let has_any = ids.iter().any(is_meant);
            ids.retain(|id| if has_any { is_meant(id) } else { of(id).answers_to(label) });
        }
        None if ids.iter().any(|id| of(id).gives_pep()) => ids.retain(|id| of(id).gives_pep()),
        None => {}
    }
    ids
}

/// Without a known score, as in Percolator's input, the value that puts the most targets ahead of
/// the decoys serves. Without decoys it takes one that alone is called a score.
fn best_unknown_score(data: &Tables) -> Option<String> {
    let is_needed = data.scores.iter().all(|(_, score)| score.score_type.is_own());
    let keys = if is_needed { numeric_annotations(data) } else { Vec::new() };
    let name = |key: KeyId| data.psms.annotations.keys[key].name.clone();
    let leads =
        keys.iter().filter(|_| data.has_decoys()).map(|&key| (targets_ahead(data, key), key));
    if let Some((_, key)) = leads.max_by_key(|lead| lead.0).filter(|lead| lead.0 > 0) {
        log::warn!(
            "The input has no main score, so '{}' is used, which tells targets from decoys best. Percolator's output would do better.",
            name(key)
        );
        return Some(name(key));
    }
    let mut names = keys.into_iter().map(name).filter(|name| name.to_lowercase().contains("score"));
    names.next().filter(|_| names.next().is_none())
}

/// The most targets at 5% FDR, in either direction.
fn targets_ahead(data: &Tables, key: KeyId) -> usize {
    let item = |psm| {
        Some(Ranked {
            score: number(data.psms.annotations.get(psm, key)?)?,
            decoy: data.psms.is_decoy(psm),
            pep: None,
        })
    };
    let mut items: Vec<_> = data.psms.ids().filter_map(item).collect();
    items.sort_unstable_by(|a, b| b.score.total_cmp(&a.score));
    let passing = |items: &[Ranked]| {
        q_values(items, Estimator::TargetDecoy).iter().filter(|&&q| q <= 0.05).count()
    };
    let forward = passing(&items);
    items.reverse();
    forward.max(passing(&items))
}

/// Makes a score of an uninterpreted value, such as a table's column or a UserParam.
pub fn promote_annotation(data: &mut Tables, label: &str) {
    let annotations = &data.psms.annotations;
    let is_meant = |&key: &KeyId| ScoreType::named(&annotations.keys[key].name).answers_to(label);
    let keys: Vec<_> = numeric_annotations(data).into_iter().filter(is_meant).collect();
    for key in keys {
        let id = data.scores.column(ScoreType::named(&data.psms.annotations.keys[key].name));
        for psm in data.psms.ids() {
            let value = data.psms.annotations.get(psm, key).and_then(number);
            value.into_iter().for_each(|value| data.scores.set(id, psm, value));
        }
        data.psms.annotations.remove(key);
        if let Some(false) =
            targets_score_better(data, id).filter(|_| !data.scores[id].score_type.is_known())
        {
            data.scores.set_direction(id, !data.scores[id].score_type.higher_is_better);
        }
    }
}

fn number(text: &str) -> Option<f64> {
    text.trim().replacen(',', ".", 1).parse().ok().and_then(finite)
}

fn numeric_annotations(data: &Tables) -> Vec<KeyId> {
    let annotations = &data.psms.annotations;
    let is_numeric = |&key: &KeyId| {
        let mut values = data.psms.ids().filter_map(|psm| annotations.get(psm, key)).take(100);
        values.any(|value| number(value).is_some())
    };
    annotations.keys_in_use().into_iter().filter(is_numeric).collect()
}

/// `None` unless one kind is clearly ahead, by the rank-sum test at five standard errors.
fn targets_score_better(data: &Tables, id: ScoreId) -> Option<bool> {
    let values = |decoy: bool| {
        let psms = data.psms.ids().filter(move |&psm| data.psms.is_decoy(psm) == decoy);
        let mut values: Vec<f64> = psms.filter_map(|psm| data.scores[id].oriented(psm)).collect();
        values.sort_unstable_by(f64::total_cmp);
        values
    };
    let (targets, decoys) = (values(false), values(true));
    let lead = |&value: &f64| {
        decoys.partition_point(|&decoy| decoy < value) as f64
            + decoys.partition_point(|&decoy| decoy <= value) as f64
            - decoys.len() as f64
    };
    let (t, d) = (targets.len() as f64, decoys.len() as f64);
    let z = targets.iter().map(lead).sum::<f64>() / (t * d * (t + d + 1.0) / 3.0).sqrt();
    (z.abs() > 5.0).then_some(z > 0.0)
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
    let remedy = match names.is_empty() {
        true => "Add a column 'pep', 'probability' or 'score' to the PSMs.".to_owned(),
        false => format!("Give one of these to -score: {}.", sample(names, 40)),
    };
    error.remedy(remedy).in_file(data.searches[search].sources.join(", "))
}
