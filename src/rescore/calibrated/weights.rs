//! Learns what a protein's partners say about presence. Decoys show the partners of absent proteins, and
//! confident targets those of present ones; a logistic regression tells the two apart.

use crate::base::numeric::logistic::{Bin, dot, regress};

/// A protein is judged by weights that were learned from the other folds.
const FOLDS: usize = 5;
const CONFIDENT: f64 = 0.9;
/// Abundant proteins are in complexes more often than those near the cut, so only this weakest part
/// of the confident targets is learned from.
const FAINT_PART: usize = 3;
/// Both classes get this many cases that say nothing, which keeps small samples from claiming much.
const NEUTRAL_CASES: f64 = 10.0;

pub struct Case {
    pub fold: usize,
    /// `None` outside all complexes.
    pub share: Option<f64>,
    pub decoy: bool,
    pub competes: bool,
    pub probability: f64,
}

/// The same for a protein and its decoy, on any machine.
pub fn fold(name: &str) -> usize {
    name.bytes().map(usize::from).sum::<usize>() % FOLDS
}

fn features(share: Option<f64>) -> [f64; 3] {
    share.map_or([1.0, 0.0, 0.0], |share| [1.0, 1.0, share])
}

pub struct Weights([Vec<f64>; FOLDS]);

impl Weights {
    /// `cases` must be sorted best first.
    pub fn learn(cases: &[Case]) -> Self {
        Self(std::array::from_fn(|fold| {
            let others = cases.iter().filter(|case| case.competes && case.fold != fold);
            let (absent, mut present): (Vec<_>, Vec<_>) = others.partition(|case| case.decoy);
            present.retain(|case| case.probability >= CONFIDENT);
            fit(&present[present.len() - present.len() / FAINT_PART..], &absent)
        }))
    }

    /// The change of the log-odds.
    pub fn shift(&self, case: &Case) -> f64 {
        dot(features(case.share).into_iter(), &self.0[case.fold])
    }

    /// The change of the odds, over all folds.
    pub fn mean_factor(&self, share: f64) -> f64 {
        let shifts = self.0.iter().map(|weights| dot(features(Some(share)).into_iter(), weights));
        (shifts.sum::<f64>() / FOLDS as f64).exp()
    }
}

/// The classes weigh the same, so the fitted log-odds are those of the partners alone.
fn fit(present: &[&Case], absent: &[&Case]) -> Vec<f64> {
    let weight = present.len().min(absent.len()) as f64;
    let class = |cases: &[&Case], positive: f64| {
        let bin = |case: &&Case| Bin {
            features: features(case.share).into(),
            size: (weight + NEUTRAL_CASES) / cases.len() as f64,
            positives: (weight * positive + NEUTRAL_CASES / 2.0) / cases.len() as f64,
        };
        cases.iter().map(bin).collect::<Vec<_>>()
    };
    let bins: Vec<_> = class(present, 1.0).into_iter().chain(class(absent, 0.0)).collect();
    // Present partners cannot speak against a protein.
    Some(regress(&bins, &[0, 1, 2], 3))
        .filter(|weights| weights[2] > 0.0)
        .unwrap_or_else(|| regress(&bins, &[0, 1], 3))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Four in five present proteins have partners, and one in five absent ones.
    fn cases() -> Vec<Case> {
        let case = |index: usize| {
            let decoy = index >= 15_000;
            let share = ((index / FOLDS).is_multiple_of(5) == decoy).then_some(1.0);
            Case { fold: index % FOLDS, share, decoy, competes: true, probability: 0.95 }
        };
        (0..20_000).map(case).collect()
    }

    #[test]
    fn the_shift_is_the_likelihood_ratio() {
        let cases = cases();
        let weights = Weights::learn(&cases);
        for case in &cases {
            let expected = if case.share.is_some() { 4.0 } else { 0.25 };
            assert!((weights.shift(case).exp() / expected - 1.0).abs() < 0.02);
        }
    }

    #[test]
    fn a_proteins_own_label_has_no_say() {
        let mut cases = cases();
        let before = Weights::learn(&cases);
        for case in cases.iter_mut().filter(|case| case.fold == 0) {
            case.decoy ^= true;
        }
        let after = Weights::learn(&cases);
        assert_eq!(before.shift(&cases[0]), after.shift(&cases[0]));
        assert_ne!(before.shift(&cases[1]), after.shift(&cases[1]));
    }
}
