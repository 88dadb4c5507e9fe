//! Finds out whether the values of one score are on one scale. Wrong matches score alike in all runs of
//! an engine, so decoys that differ widely give away two engines that share a name for their scores.

use std::collections::BTreeMap;

use crate::base::tally::sample;
use crate::model::{PsmId, RunId, Score, ScoreId, SearchId, Tables, name_on_scale};

/// Fewer decoys say too little about a scale.
const FEWEST_DECOYS: usize = 20;
/// Runs of one engine stay well within these: how often a decoy of one beats a decoy of the other, and
/// the ratio of their spreads.
const MOST_WINS: f64 = 0.9;
const WIDEST_RATIO: f64 = 4.0;

/// The values of some PSMs in ascending order, negated if lower is better.
pub struct Distribution {
    targets: Vec<f64>,
    decoys: Vec<f64>,
}

impl Distribution {
    pub fn of(data: &Tables, score: &Score, psms: impl Iterator<Item = PsmId>) -> Self {
        let (mut targets, mut decoys) = (Vec::new(), Vec::new());
        for psm in psms {
            let values = if data.psms.is_decoy(psm) { &mut decoys } else { &mut targets };
            values.extend(score.oriented(psm));
        }
        rayon::join(
            || targets.sort_unstable_by(f64::total_cmp),
            || decoys.sort_unstable_by(f64::total_cmp),
        );
        Self { targets, decoys }
    }

    /// `None` unless one kind is clearly ahead, by the rank-sum test at five standard errors.
    pub fn targets_score_better(&self) -> Option<bool> {
        let (t, d) = (self.targets.len() as f64, self.decoys.len() as f64);
        let lead = share_of_wins(&self.targets, &self.decoys) - 0.5;
        let z = lead / ((t + d + 1.0) / (12.0 * t * d)).sqrt();
        (z.abs() > 5.0).then_some(z > 0.0)
    }

    fn decoy_quantile(&self, share: f64) -> f64 {
        self.decoys[((self.decoys.len() - 1) as f64 * share) as usize]
    }

    /// From the lowest tenth of the decoys to the highest.
    fn bulk(&self) -> std::ops::RangeInclusive<f64> {
        self.decoy_quantile(0.1)..=self.decoy_quantile(0.9)
    }

    fn spread(&self) -> f64 {
        self.bulk().end() - self.bulk().start()
    }
}

/// How often a value of `own` beats one of `other`, with half a win for a tie. Both are ascending.
fn share_of_wins(own: &[f64], other: &[f64]) -> f64 {
    let (mut below, mut up_to, mut half_wins) = (0, 0, 0.0);
    for value in own {
        below += other[below..].iter().take_while(|&rival| rival < value).count();
        up_to += other[up_to..].iter().take_while(|&rival| rival <= value).count();
        half_wins += (below + up_to) as f64;
    }
    half_wins / (2.0 * own.len() as f64 * other.len() as f64)
}

/// The PSMs of one search in one run.
struct Part {
    psms: Vec<PsmId>,
    values: Distribution,
    targets_score_better: Option<bool>,
}

impl Part {
    fn is_on_scale_of(&self, other: &Self) -> bool {
        let directions = self.targets_score_better.zip(other.targets_score_better);
        let wins = share_of_wins(&self.values.decoys, &other.values.decoys);
        let (own, theirs) = (self.values.spread(), other.values.spread());
        directions.is_none_or(|(own, theirs)| own == theirs)
            && wins.max(1.0 - wins) <= MOST_WINS
            && own.max(theirs) <= WIDEST_RATIO * own.min(theirs)
    }

    /// How many of its values are where the decoys of `other` are.
    fn overlap_with(&self, other: &Self) -> usize {
        let bulk = other.values.bulk();
        self.values
            .targets
            .iter()
            .chain(&self.values.decoys)
            .filter(|value| bulk.contains(value))
            .count()
    }
}

/// Makes a score of its own of each further scale. Says whether there was any.
pub fn separate(data: &mut Tables, id: ScoreId) -> bool {
    let is_one_part = data.runs.len() <= 1 && data.searches.len() <= 1;
    if is_one_part || !data.scores[id].score_type.is_generic() {
        return false;
    }
    let scales = scales(parts(data, &data.scores[id]));
    if scales.len() < 2 {
        return false;
    }
    let mut names = vec![data.scores[id].name().to_owned()];
    for scale in &scales[1..] {
        let mut candidates = (2..).map(|number| name_on_scale(&names[0], number));
        let name = candidates.find(|name| data.scores.named(name).is_none()).unwrap_or_default();
        let mut psms: Vec<PsmId> = scale.iter().flat_map(|part| &part.psms).copied().collect();
        psms.sort_unstable();
        data.move_to_own_score(id, &name, &psms);
        names.push(name);
    }
    log::warn!(
        "The decoys show that the score '{}' is on different scales in different files or runs. Each scale \
         is rated as a score of its own: {}.",
        names[0],
        sample(&names, 5)
    );
    true
}

fn parts(data: &Tables, score: &Score) -> Vec<Part> {
    let mut lists: BTreeMap<(SearchId, RunId), Vec<PsmId>> = BTreeMap::new();
    for psm in data.psms.ids().filter(|&psm| score.get(psm).is_some()) {
        lists.entry((data.psms.search[psm], data.run_of(psm))).or_default().push(psm);
    }
    let mut parts = Vec::new();
    for psms in lists.into_values() {
        let values = Distribution::of(data, score, psms.iter().copied());
        parts.push(Part { psms, targets_score_better: values.targets_score_better(), values });
    }
    parts
}

/// The first part of each scale stands for it. They are ordered by their values, so that the order of the
/// files has no say.
fn scales(parts: Vec<Part>) -> Vec<Vec<Part>> {
    let (mut telling, others): (Vec<_>, Vec<_>) =
        parts.into_iter().partition(|part| part.values.decoys.len() >= FEWEST_DECOYS);
    telling.sort_by(|a, b| {
        let by_median = a.values.decoy_quantile(0.5).total_cmp(&b.values.decoy_quantile(0.5));
        by_median.then(a.values.spread().total_cmp(&b.values.spread()))
    });
    let mut scales: Vec<Vec<Part>> = Vec::new();
    for part in telling {
        match scales.iter_mut().find(|scale| part.is_on_scale_of(&scale[0])) {
            Some(scale) => scale.push(part),
            None => scales.push(vec![part]),
        }
    }
    for part in others {
        if let Some(scale) = scales.iter_mut().max_by_key(|scale| part.overlap_with(&scale[0])) {
            scale.push(part);
        }
    }
    scales
}
