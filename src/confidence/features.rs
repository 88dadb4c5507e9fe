//! Makes scores of values that were read without a meaning, such as the features of a pin file.

use super::choice::targets_score_better;
use super::qvalue::{Estimator, Ranked, q_values};
use super::telltales::is_measurement;
use crate::base::tally::Tally;
use crate::model::{KeyId, ScoreType, Search, Tables, finite, normalized};

/// A pin file has these beside its features, or to describe the spectrum and not the match.
const ABOUT_SPECTRA: [&str; 5] = ["expmass", "calcmass", "mass", "lnnumsp", "lnnumdsp"];

/// Without a known score, as in Percolator's input, the value that puts the most targets ahead of
/// the decoys serves. Without decoys it takes one that alone is called a score.
pub fn best_unknown_score(data: &Tables) -> Option<String> {
    // Where it is known which columns would be scores, the others are intensities and the like.
    let may_have_any =
        |search: &Search| search.origin.as_ref().is_none_or(|origin| origin.scores.is_empty());
    let is_needed = data.scores.iter().all(|(_, score)| score.score_type.is_own())
        && data.searches.iter().any(may_have_any);
    let mut keys = if is_needed { numeric_annotations(data) } else { Vec::new() };
    keys.retain(|&key| {
        !ABOUT_SPECTRA.contains(&&*normalized(&data.psms.annotations.keys[key].name))
    });
    let name = |key: KeyId| data.psms.annotations.keys[key].name.clone();
    let mut leads = Vec::new();
    for &key in keys.iter().filter(|_| data.has_decoys()) {
        let values = labelled_values(data, key);
        if is_called_a_score(&name(key)) || is_measurement(&name(key), &values) {
            leads.push((targets_ahead(&values), key));
        }
    }
    if let Some((_, key)) = leads.into_iter().max_by_key(|lead| lead.0).filter(|lead| lead.0 > 0) {
        log::warn!(
            "The input has no main score, so '{}' is used, which tells targets from decoys best. ProteaScore would do better.",
            name(key)
        );
        return Some(name(key));
    }
    let mut names = keys.into_iter().map(name).filter(|name| is_called_a_score(name));
    names.next().filter(|_| names.next().is_none())
}

fn is_called_a_score(name: &str) -> bool {
    name.to_lowercase().contains("score")
}

/// Each with whether its PSM is a decoy.
fn labelled_values(data: &Tables, key: KeyId) -> Vec<(f64, bool)> {
    let mut values = Vec::new();
    for psm in data.psms.ids() {
        if let Some(value) = data.psms.annotations.get(psm, key).and_then(annotated_number) {
            values.push((value, data.psms.is_decoy(psm)));
        }
    }
    values
}

/// The most targets at 5% FDR, in either direction.
fn targets_ahead(values: &[(f64, bool)]) -> usize {
    let mut items: Vec<_> =
        values.iter().map(|&(score, decoy)| Ranked { score, decoy, pep: None }).collect();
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
        warn_of_doubtful_commas(data, key);
        let id = data.scores.column(ScoreType::named(&data.psms.annotations.keys[key].name));
        for psm in data.psms.ids() {
            let value = data.psms.annotations.get(psm, key).and_then(annotated_number);
            if let Some(value) = value {
                data.scores.set(id, psm, value);
            }
        }
        data.psms.annotations.remove(key);
        if let Some(false) =
            targets_score_better(data, id).filter(|_| !data.scores[id].score_type.is_known())
        {
            data.scores.set_direction(id, !data.scores[id].score_type.higher_is_better);
        }
    }
}

/// The reader has respelled the numbers where their file settles what a comma is. Any that is left is
/// taken for a decimal mark.
fn warn_of_doubtful_commas(data: &Tables, key: KeyId) {
    let annotations = &data.psms.annotations;
    let values = data.psms.ids().filter_map(|psm| annotations.get(psm, key));
    let mut doubtful = Tally::default();
    for (value, (whole, decimals)) in
        values.filter_map(|value| Some((value, value.split_once(',')?)))
    {
        let whole = whole.trim_start_matches('-');
        if decimals.len() != 3 || whole.len() > 3 || whole.starts_with('0') {
            return;
        }
        doubtful.add(|| value.to_owned());
    }
    doubtful.warn(
        &format!(
            "A comma in '{}' could be a decimal mark or separate thousands",
            annotations.keys[key].name
        ),
        "It is read as a decimal mark. If it is none, save the numbers without separators.",
    );
}

/// The number in a value that was read as text.
pub fn annotated_number(text: &str) -> Option<f64> {
    let plain = fast_float2::parse(text).ok();
    plain.or_else(|| text.trim().replacen(',', ".", 1).parse().ok()).and_then(finite)
}

pub fn numeric_annotations(data: &Tables) -> Vec<KeyId> {
    let annotations = &data.psms.annotations;
    let is_numeric = |&key: &KeyId| {
        let mut values = data.psms.ids().filter_map(|psm| annotations.get(psm, key)).take(100);
        values.any(|value| annotated_number(value).is_some())
    };
    annotations.keys_in_use().into_iter().filter(is_numeric).collect()
}
