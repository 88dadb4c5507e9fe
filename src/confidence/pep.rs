//! Estimates posterior error probabilities from any score.
//!
//! After competition, wrong matches fall on targets and decoys alike. So the PEP at a score is the
//! odds that a match with this score is a decoy (Käll et al. 2008). The log-odds are fitted by
//! logistic regression on a line of a few pieces, none of which may rise. Pieces end at fixed
//! ranks among the decoys, so each has data whatever the score's scale, and the last one runs on
//! beyond the best decoy, where counting alone would say zero.

use super::qvalue::Ranked;
use crate::base::numeric::logistic::{Bin, dot, regress};

/// The best piece holds this many decoys, and each further one ends at three times the rank.
const DECOYS_IN_BEST_PIECE: usize = 24;
const MOST_BINS: usize = 4000;
/// An outlier is this many times as far from the bulk of the scores as that is wide.
const FAR_OUT: f64 = 3.0;

pub struct PepCurve {
    /// Where each piece starts, and its width. The last has no end; its width only sets a scale.
    pieces: Vec<(f64, f64)>,
    /// The log-odds at the worst score, then their change along each piece.
    coefficients: Vec<f64>,
}

impl PepCurve {
    /// `items` must be sorted best first. `None` unless there are both targets and decoys.
    pub fn fit(items: &[Ranked]) -> Option<Self> {
        let decoys: Vec<f64> =
            items.iter().filter(|item| item.decoy).map(|item| item.score).collect();
        if decoys.is_empty() || decoys.len() == items.len() {
            return None;
        }
        let mut curve = Self { pieces: pieces(items, &decoys), coefficients: Vec::new() };
        let bins = curve.bins(items);
        let mut free: Vec<usize> = (0..=curve.pieces.len()).collect();
        loop {
            curve.coefficients = regress(&bins, &free, curve.pieces.len() + 1);
            let rising = (1..free.len()).filter(|&at| curve.coefficients[free[at]] > 0.0);
            match rising.max_by(|&a, &b| {
                curve.coefficients[free[a]].total_cmp(&curve.coefficients[free[b]])
            }) {
                Some(steepest) => free.remove(steepest),
                None => return Some(curve),
            };
        }
    }

    /// For an engine's raw scores, among which a few may be no measurements, such as -999 for a score that
    /// could not be computed. One of those would flatten the whole curve, so they are not learned from.
    pub fn fit_to_scores(items: &[Ranked]) -> Option<Self> {
        let last = items.len().checked_sub(1)?;
        let [top, upper, lower] =
            [last.div_ceil(50), last / 4, 3 * last / 4].map(|rank| items[rank].score);
        let (highest, lowest) = (top + FAR_OUT * (top - lower), lower - FAR_OUT * (top - lower));
        if upper == lower {
            return Self::fit(items);
        }
        let first = items.partition_point(|item| item.score > highest);
        let end = items.partition_point(|item| item.score >= lowest);
        Self::fit(&items[first..end]).or_else(|| Self::fit(items))
    }

    pub fn at(&self, score: f64) -> f64 {
        dot(self.features(score), &self.coefficients).exp().clamp(1e-300, 1.0)
    }

    /// A one, then how far along each piece the score is.
    fn features(&self, score: f64) -> impl Iterator<Item = f64> {
        let along = self.pieces.iter().enumerate().map(move |(index, (start, width))| {
            let end = if index + 1 == self.pieces.len() { 1e6 } else { 1.0 };
            ((score - start) / width).clamp(0.0, end)
        });
        std::iter::once(1.0).chain(along)
    }

    /// Equal scores stay in one bin, so the order of the input has no say.
    fn bins(&self, items: &[Ranked]) -> Vec<Bin> {
        let mut bins = Vec::new();
        let mut rest = items;
        while !rest.is_empty() {
            let least = items.len().div_ceil(MOST_BINS).min(rest.len());
            let bin;
            (bin, rest) =
                rest.split_at(rest.partition_point(|item| item.score >= rest[least - 1].score));
            bins.push(Bin {
                features: self.features(bin[bin.len() / 2].score).collect(),
                size: bin.len() as f64,
                positives: bin.iter().filter(|item| item.decoy).count() as f64,
            });
        }
        bins
    }
}

fn pieces(items: &[Ranked], decoys: &[f64]) -> Vec<(f64, f64)> {
    let ranks = std::iter::successors(Some(DECOYS_IN_BEST_PIECE), |rank| Some(rank * 3));
    let mut starts: Vec<f64> =
        ranks.take_while(|rank| 2 * rank <= decoys.len()).map(|rank| decoys[rank]).collect();
    starts.push(items[items.len() - 1].score);
    starts.dedup();
    starts.reverse();
    let quartile = |which: usize| items[which * (items.len() - 1) / 4].score;
    let spreads = [quartile(1) - quartile(3), quartile(0) - quartile(4)];
    let scale = spreads.into_iter().find(|&spread| spread > 0.0).unwrap_or(1.0);
    let widths = starts.windows(2).map(|pair| pair[1] - pair[0]).chain([scale]);
    starts.iter().copied().zip(widths).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rand::{RngExt, SeedableRng};

    use super::*;

    fn fitted(mut items: Vec<Ranked>) -> Option<PepCurve> {
        items.sort_by(|a, b| b.score.total_cmp(&a.score));
        PepCurve::fit(&items)
    }

    #[test]
    fn recovers_the_peps_of_two_normal_distributions() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(1);
        let draw = |index: usize| {
            let noise: f64 = random.sample(rand_distr::StandardNormal);
            Ranked {
                score: noise + [0.0, 0.0, 3.0][index % 3],
                decoy: index.is_multiple_of(3),
                pep: None,
            }
        };
        let curve = fitted((0..90_000).map(draw).collect()).unwrap();
        // About one decoy scores above 4, so the curve is an extrapolation there.
        for (score, factor) in
            [(0.0, 1.1), (1.0, 1.1), (1.5, 1.1), (2.0, 1.1), (3.0, 1.4), (4.0_f64, 2.0_f64)]
        {
            let exact = 1.0 / (1.0 + (3.0 * score - 4.5).exp());
            assert!(
                (curve.at(score) / exact).ln().abs() < factor.ln(),
                "{score}: {} for {exact}",
                curve.at(score)
            );
        }
    }

    proptest! {
        #![proptest_config(crate::base::testing::seeded(200))]

        #[test]
        fn a_better_score_never_has_a_higher_pep(items in prop::collection::vec((-40..40, any::<bool>()), 2..400)) {
            let items = items.iter().map(|&(score, decoy)| Ranked { score: f64::from(score), decoy, pep: None });
            let Some(curve) = fitted(items.collect()) else { return Ok(()) };
            let peps: Vec<f64> = (-50..50).map(|score| curve.at(f64::from(score))).collect();
            prop_assert!(peps.is_sorted_by(|a, b| a >= b));
            prop_assert!(peps.iter().all(|&pep| 0.0 < pep && pep <= 1.0));
        }
    }
}
