//! Puts several engines on one scale (Jones et al. 2009). Each search's PSMs get FDR Scores, each
//! PSM set their geometric mean, and sets that the same searches found are rated among themselves,
//! since agreement makes a match likelier. The result is the Combined FDR Score.

use std::collections::BTreeMap;

use rayon::slice::ParallelSliceMut;

use super::fdr_score::q_values_and_fdr_scores;
use super::qvalue::{Estimator, Ranked};
use crate::base::order::sorted_set;
use crate::model::{
    Column, PsmId, Ragged, Rules, Score, ScoreId, ScoreKind, ScoreType, SearchId, SetId, Sets,
    Tables, filled, finite,
};

pub struct Combination<'a> {
    pub rules: Rules,
    /// Names of scores, of which a search uses the first that it has.
    pub preferred: &'a [String],
    /// How many of a spectrum's best distinct scores take part; 0 for all.
    pub top: usize,
    pub searches: &'a dyn Fn(SearchId) -> bool,
}

impl Combination<'_> {
    fn estimator(&self) -> Estimator {
        if self.rules == Rules::Protea { Estimator::TargetDecoy } else { Estimator::Pia }
    }
}

/// Stores the q-value within the search and the FDR Score. Returns each search's base score.
pub fn rate_searches(data: &mut Tables, how: &Combination) -> Column<SearchId, Option<String>> {
    for label in how.preferred {
        super::promote_annotation(data, label);
    }
    let by_search: Ragged<SearchId, PsmId> = Ragged::from_pairs(
        data.searches.len(),
        data.psms.ids().map(|psm| (data.psms.search[psm], psm)),
    );
    let mut columns: [Column<PsmId, f64>; 2] = [(); 2].map(|()| filled(f64::NAN, data.psms.len()));
    let mut names = Column::new();
    for (search, psms) in by_search.rows() {
        let score = base_score(data, search, psms, how.preferred).map(|id| &data.scores[id]);
        names.push(score.map(|score| score.name().to_owned()));
        let Some(score) = score.filter(|_| (how.searches)(search)) else { continue };
        log::info!(
            "FDR Scores of {} come from '{}'.",
            data.searches[search].sources.join(", "),
            score.name()
        );
        let items = top_ranks(data, psms, score, how).into_iter().map(|(psm, value)| {
            (psm, Ranked { score: value, decoy: data.psms.is_decoy(psm), pep: None })
        });
        for (psm, q, fdr_score) in
            rate(items.collect(), score.score_type.higher_is_better, how.estimator())
        {
            (columns[0][psm], columns[1][psm]) = (q, fdr_score);
        }
    }
    store(data, [ScoreType::OWN_FILE_Q_VALUE, ScoreType::OWN_FDR_SCORE], columns);
    names
}

/// Unless the user prefers another, the engine's own score: PEPs and q-values are derived from it.
fn base_score(
    data: &Tables,
    search: SearchId,
    psms: &[PsmId],
    preferred: &[String],
) -> Option<ScoreId> {
    let present = data.scores.iter().filter(|(_, score)| {
        !score.score_type.is_own() && psms.iter().any(|&psm| score.get(psm).is_some())
    });
    let rank = |(_, score): &(ScoreId, &Score)| {
        let wish = preferred
            .iter()
            .position(|label| score.score_type.answers_to(label))
            .unwrap_or(usize::MAX);
        let is_derived =
            !matches!(score.score_type.kind, ScoreKind::Engine | ScoreKind::Significance);
        (
            wish,
            is_derived,
            data.searches[search].main_score.as_deref() != Some(score.name()),
            score.score_type.preference(),
        )
    };
    present.min_by_key(rank).map(|(id, _)| id)
}

fn top_ranks(data: &Tables, psms: &[PsmId], score: &Score, how: &Combination) -> Vec<(PsmId, f64)> {
    let spectrum = |item: &(PsmId, f64)| data.psms.spectrum[item.0];
    let mut scored: Vec<_> =
        psms.iter().filter_map(|&psm| Some((psm, score.oriented(psm)?))).collect();
    scored.sort_by(|a, b| spectrum(a).cmp(&spectrum(b)).then(b.1.total_cmp(&a.1)));
    let ranks = scored.chunk_by(|a, b| spectrum(a) == spectrum(b)).flat_map(|of_spectrum| {
        of_spectrum.chunk_by(|a, b| a.1 == b.1).take(if how.top == 0 {
            usize::MAX
        } else {
            how.top
        })
    });
    let takes_part = |tied: &[(PsmId, f64)], psm| {
        how.rules != Rules::Protea
            || data.psms.is_decoy(psm)
            || tied.iter().all(|other| !data.psms.is_decoy(other.0))
    };
    ranks
        .flat_map(|tied| tied.iter().copied().filter(move |item| takes_part(tied, item.0)))
        .collect()
}

/// Stores each PSM's set, and the set's Average and Combined FDR Score and q-value.
pub fn rate_sets(data: &mut Tables, how: &Combination) {
    let (sets, Some(fdr_scores)) =
        (Sets::of(data, how.rules), data.scores.named(ScoreType::OWN_FDR_SCORE))
    else {
        return;
    };
    let mut values: Column<SetId, [f64; 3]> = filled([f64::NAN; 3], sets.members.len());
    let mut classes: BTreeMap<Vec<SearchId>, Vec<(SetId, Ranked)>> = BTreeMap::new();
    for (set, members) in sets.members.rows() {
        let mut scored: Vec<_> = members
            .iter()
            .filter_map(|&psm| Some((data.psms.search[psm], fdr_scores.get(psm)?)))
            .collect();
        scored.sort_by(|a, b| a.1.total_cmp(&b.1));
        let product: f64 = scored.iter().map(|member| member.1).product();
        let Some(average) =
            finite(product.powf(1.0 / scored.len() as f64)).filter(|_| !scored.is_empty())
        else {
            continue;
        };
        values[set][0] = average;
        let searches = sorted_set(scored.iter().map(|member| member.0));
        let decoy = members.iter().all(|&psm| data.psms.is_decoy(psm));
        classes
            .entry(searches)
            .or_default()
            .push((set, Ranked { score: -average, decoy, pep: None }));
    }
    for class in classes.into_values() {
        let is_too_small = class.len() <= 2;
        for (set, q, combined) in rate(class, false, how.estimator()) {
            values[set] = [values[set][0], if is_too_small { values[set][0] } else { combined }, q];
        }
    }
    let column = |index: usize| sets.set.iter().map(|&set| values[set][index]).collect();
    let numbers = numbers_of_sets(data, &sets);
    let names = [
        ScoreType::OWN_AVERAGE_FDR_SCORE,
        ScoreType::OWN_COMBINED_FDR_SCORE,
        ScoreType::OWN_SET_Q_VALUE,
        ScoreType::OWN_SET,
    ];
    store(data, names, [column(0), column(1), column(2), numbers]);
}

/// Each PSM's set, counted from 1 in an order that is not that of the input.
fn numbers_of_sets(data: &Tables, sets: &Sets) -> Column<PsmId, f64> {
    let mut in_order: Vec<PsmId> = data.psms.ids().collect();
    in_order.par_sort_by(|&a, &b| data.compare_psms(a, b));
    let mut numbers: Column<SetId, f64> = filled(0.0, sets.members.len());
    let mut count = 0.0;
    for psm in in_order {
        if numbers[sets.set[psm]] == 0.0 {
            count += 1.0;
            numbers[sets.set[psm]] = count;
        }
    }
    sets.set.iter().map(|&set| numbers[set]).collect()
}

/// Each item with its q-value and FDR Score.
pub fn rate<T>(
    mut items: Vec<(T, Ranked)>,
    higher_is_better: bool,
    estimator: Estimator,
) -> impl Iterator<Item = (T, f64, f64)> {
    items.sort_by(|a, b| b.1.score.total_cmp(&a.1.score));
    let (ids, ranked): (Vec<_>, Vec<_>) = items.into_iter().unzip();
    ids.into_iter()
        .zip(q_values_and_fdr_scores(&ranked, higher_is_better, estimator))
        .map(|(id, (q, score))| (id, q, score))
}

fn store<const N: usize>(data: &mut Tables, names: [&str; N], columns: [Column<PsmId, f64>; N]) {
    for (name, values) in names.into_iter().zip(columns) {
        data.scores.replace(ScoreType::named(name), values);
    }
}
