//! Finds out whether the values of one score are on one scale. Wrong matches score alike in all runs of
//! an engine, so decoys that differ widely give away two engines that share a name for their scores.
//!
//! A file with fewer than 20 decoys joins the scale that fits it best, unless a fifth of its values lie
//! beyond that scale's or they point the other way. It is then rated apart, and if it has no decoys at all
//! its PSMs are left out, with a warning.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use crate::base::order::Order;
use crate::base::tally::sample;
use crate::base::threads;
use crate::model::{PeptideId, PsmId, RunId, Score, ScoreId, SearchId, Tables, name_on_scale};

/// Fewer decoys say too little about a scale.
const FEWEST_DECOYS: usize = 20;
/// Runs of one engine stay well within these: how often a decoy of one beats a decoy of the other, and
/// the share of the values of one that are beyond all values of the other.
const MOST_WINS: f64 = 0.9;
const MOST_OUTSIDE: f64 = 0.2;
/// A few values beyond the others' may be chance.
const FEWEST_OUTSIDE: usize = 5;

/// How far the spreads of two runs of one engine may differ. Few decoys measure a spread badly.
fn widest_ratio(decoys: usize) -> f64 {
    2.0 + 9.0 / (decoys as f64).sqrt()
}

/// The values of some PSMs in ascending order, negated if lower is better.
pub struct Distribution {
    targets: Vec<f64>,
    decoys: Vec<f64>,
}

impl Distribution {
    pub fn of(data: &Tables, score: &Score, psms: impl Iterator<Item = PsmId>) -> Self {
        Self::split(score, psms, |psm| data.psms.is_decoy(psm))
    }

    fn split(
        score: &Score,
        psms: impl Iterator<Item = PsmId>,
        is_decoy: impl Fn(PsmId) -> bool,
    ) -> Self {
        let (mut targets, mut decoys) = (Vec::new(), Vec::new());
        for psm in psms {
            let values = if is_decoy(psm) { &mut decoys } else { &mut targets };
            values.extend(score.oriented(psm));
        }
        threads::join(
            || targets.sort_unstable_by(f64::total_cmp),
            || decoys.sort_unstable_by(f64::total_cmp),
        );
        Self { targets, decoys }
    }

    /// `None` unless one kind is clearly ahead, by the rank-sum test at five standard errors.
    pub fn targets_score_better(&self) -> Option<bool> {
        self.targets_lead_by(5.0)
    }

    fn targets_lead_by(&self, standard_errors: f64) -> Option<bool> {
        let (t, d) = (self.targets.len() as f64, self.decoys.len() as f64);
        let lead = share_of_wins(&self.targets, &self.decoys) - 0.5;
        let z = lead / ((t + d + 1.0) / (12.0 * t * d)).sqrt();
        (z.abs() > standard_errors).then_some(z > 0.0)
    }

    fn decoy_quantile(&self, share: f64) -> f64 {
        self.decoys[((self.decoys.len() - 1) as f64 * share) as usize]
    }

    /// From the lowest tenth of the decoys to the highest.
    fn spread(&self) -> f64 {
        self.decoy_quantile(0.9) - self.decoy_quantile(0.1)
    }

    fn len(&self) -> usize {
        self.targets.len() + self.decoys.len()
    }

    /// The lowest and the highest value.
    fn range(&self) -> (f64, f64) {
        let lowest = self.targets.first().into_iter().chain(self.decoys.first());
        let highest = self.targets.last().into_iter().chain(self.decoys.last());
        (
            lowest.copied().fold(f64::INFINITY, f64::min),
            highest.copied().fold(f64::NEG_INFINITY, f64::max),
        )
    }

    fn count_between(&self, low: f64, high: f64) -> usize {
        let mut count = 0;
        for values in [&self.targets, &self.decoys] {
            count += values.partition_point(|&value| value <= high)
                - values.partition_point(|&value| value < low);
        }
        count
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

/// The PSMs of one search in one run, with those of its file of decoys.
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
        let decoys = self.values.decoys.len().min(other.values.decoys.len());
        directions.is_none_or(|(own, theirs)| own == theirs)
            && wins.max(1.0 - wins) <= MOST_WINS
            && own.max(theirs) <= widest_ratio(decoys) * own.min(theirs)
    }

    /// On the right scale its wrong matches fill every fifth of the decoys' range, so the emptiest counts
    /// first. A filtered list has none, and then the overlap of all values decides.
    fn likeness_to(&self, other: &Self) -> (usize, usize) {
        let mut emptiest = usize::MAX;
        if other.values.decoys.len() >= FEWEST_DECOYS {
            for fifth in 0..5 {
                let [low, high] =
                    [fifth, fifth + 1].map(|end| other.values.decoy_quantile(f64::from(end) / 5.0));
                emptiest = emptiest.min(self.values.count_between(low, high));
            }
        } else {
            emptiest = 0;
        }
        let (low, high) = other.values.range();
        (emptiest, self.values.count_between(low, high))
    }

    /// For a part with too few decoys to compare: whether nothing speaks against the scale.
    fn may_be_on(&self, scale: &[Self], data: &Tables, score: &Score) -> bool {
        let first = &scale[0];
        let mut clear = scale.iter().filter_map(|part| Some((part, part.targets_score_better?)));
        let reference = clear.next();
        // A blank run or a file of decoys does not show how well right matches score.
        if reference.is_none() && first.values.decoys.len() >= FEWEST_DECOYS {
            return true;
        }
        let (mut low, mut high) = first.values.range();
        for part in scale {
            (low, high) = (low.min(part.values.range().0), high.max(part.values.range().1));
        }
        let outside = self.values.len() - self.values.count_between(low, high);
        if outside >= FEWEST_OUTSIDE && outside as f64 > MOST_OUTSIDE * self.values.len() as f64 {
            return false;
        }
        let Some((reference, higher_is_better)) = reference else { return true };
        // Right matches go against the scale only by chance, so three standard errors are enough here.
        let own_direction = self.values.targets_lead_by(3.0).or_else(|| {
            // Its matches to peptides that are confident elsewhere are right far more often than the rest.
            let confident = reference.confident_peptides(data, score, higher_is_better);
            let is_doubtful = |psm| !confident.contains(&data.peptide_of(psm));
            Distribution::split(score, self.psms.iter().copied(), is_doubtful).targets_lead_by(3.0)
        });
        own_direction.is_none_or(|own| own == higher_is_better)
    }

    /// Those with a match that beats nearly all decoys.
    fn confident_peptides(
        &self,
        data: &Tables,
        score: &Score,
        higher_is_better: bool,
    ) -> HashSet<PeptideId> {
        let limit = self.values.decoy_quantile(if higher_is_better { 0.99 } else { 0.01 });
        let mut peptides = HashSet::default();
        for &psm in &self.psms {
            if score.oriented(psm).is_some_and(|value| (value > limit) == higher_is_better) {
                peptides.insert(data.peptide_of(psm));
            }
        }
        peptides
    }
}

/// Makes a score of its own of each further scale. Says whether there was any.
pub fn separate(data: &mut Tables, id: ScoreId) -> bool {
    let is_one_part = data.runs.len() <= 1 && data.searches.len() <= 1;
    if is_one_part || !data.scores[id].score_type.is_generic() {
        return false;
    }
    let scales = scales(data, &data.scores[id]);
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
        "The values of the score '{}' are on different scales in different files or runs. Each scale \
         is rated as a score of its own: {}.",
        names[0],
        sample(&names, 5)
    );
    true
}

fn parts(data: &Tables, score: &Score) -> Vec<Part> {
    let mut lists: BTreeMap<(SearchId, RunId), Vec<PsmId>> = BTreeMap::new();
    let pairs = super::runs::target_and_decoy_files(data, false);
    let targets_of: HashMap<RunId, RunId> =
        pairs.into_iter().map(|(targets, decoys)| (decoys, targets)).collect();
    for psm in data.psms.ids().filter(|&psm| score.get(psm).is_some()) {
        let run = data.run_of(psm);
        lists
            .entry((data.psms.search[psm], *targets_of.get(&run).unwrap_or(&run)))
            .or_default()
            .push(psm);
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
fn scales(data: &Tables, score: &Score) -> Vec<Vec<Part>> {
    let (mut telling, mut others): (Vec<_>, Vec<_>) =
        parts(data, score).into_iter().partition(|part| part.values.decoys.len() >= FEWEST_DECOYS);
    telling.order_by(|a, b| {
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
    if scales.is_empty() {
        return scales;
    }
    others.order_by(|a, b| {
        b.values.len().cmp(&a.values.len()).then(a.values.range().0.total_cmp(&b.values.range().0))
    });
    for part in others {
        let possible = scales.iter_mut().filter(|scale| part.may_be_on(scale, data, score));
        match possible.max_by_key(|scale| part.likeness_to(&scale[0])) {
            Some(scale) => scale.push(part),
            None => scales.push(vec![part]),
        }
    }
    scales
}
