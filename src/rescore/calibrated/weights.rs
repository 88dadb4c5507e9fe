//! Learns what outside knowledge says about presence. Decoys show what is known of absent proteins, and
//! confident targets of present ones; a logistic regression tells the two apart.

use crate::base::numeric::logistic::{Bin, dot, log_likelihood, regress};

/// A protein is judged by weights that were learned from the other folds.
const FOLDS: usize = 5;
const CONFIDENT: f64 = 0.9;
/// Abundant proteins are in complexes and lists more often than those near the cut, so only this weakest
/// part of the confident targets is learned from.
const FAINT_PART: usize = 3;
/// Both classes get this many cases that say nothing, which keeps small samples from claiming much.
const NEUTRAL_CASES: f64 = 10.0;
/// A useless prior gains less log-likelihood than this in 95 of 100 samples: half of χ² with three
/// degrees of freedom.
const GAIN_BY_CHANCE: f64 = 3.9;

// The positions of the features.
const CONSTANT: usize = 0;
const IN_COMPLEX: usize = 1;
const SHARE: usize = 2;
const OF_PRIOR: [usize; 3] = [3, 4, 5];
const FEATURES: usize = 6;

/// What is known of a protein beside its own evidence.
#[derive(Clone, Copy, Default)]
pub struct Knowledge {
    /// Of its partners that are present. `None` outside all complexes.
    pub share: Option<f64>,
    /// Of its abundance in the prior. `None` if it is not listed.
    pub percentile: Option<f64>,
}

impl Knowledge {
    /// The fourth power lets the most abundant proteins stand out.
    fn features(self) -> [f64; FEATURES] {
        let (share, percentile) = (self.share.unwrap_or(0.0), self.percentile.unwrap_or(0.0));
        let [in_complex, is_listed] =
            [self.share, self.percentile].map(|it| f64::from(it.is_some()));
        [1.0, in_complex, share, is_listed, percentile, percentile.powi(4)]
    }
}

pub struct Case {
    pub fold: usize,
    pub knowledge: Knowledge,
    pub decoy: bool,
    pub competes: bool,
    pub probability: f64,
}

/// The same for a protein and its decoy, on any machine.
pub fn fold(name: &str) -> usize {
    name.bytes().map(usize::from).sum::<usize>() % FOLDS
}

/// A change of the log-odds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shift {
    pub by_complexes: f64,
    /// What the prior adds to that.
    pub by_prior: f64,
}

struct Fit {
    of_complexes: Vec<f64>,
    /// What all weights change by when the prior joins.
    of_prior: Vec<f64>,
}

pub struct Weights([Fit; FOLDS]);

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

    pub fn shift(&self, fold: usize, knowledge: Knowledge) -> Shift {
        let (fit, features) = (&self.0[fold], knowledge.features());
        Shift {
            by_complexes: dot(features.into_iter(), &fit.of_complexes),
            by_prior: dot(features.into_iter(), &fit.of_prior),
        }
    }

    /// Over all folds, for the log.
    pub fn mean_shift(&self, knowledge: Knowledge) -> Shift {
        let mut mean = Shift::default();
        for shift in (0..FOLDS).map(|fold| self.shift(fold, knowledge)) {
            mean.by_complexes += shift.by_complexes / FOLDS as f64;
            mean.by_prior += shift.by_prior / FOLDS as f64;
        }
        mean
    }
}

/// The classes weigh the same, so the fitted log-odds are those of the outside knowledge alone.
fn fit(present: &[&Case], absent: &[&Case]) -> Fit {
    let weight = present.len().min(absent.len()) as f64;
    let mut bins = Vec::new();
    for (cases, positive) in [(present, 1.0), (absent, 0.0)] {
        bins.extend(cases.iter().map(|case| Bin {
            features: case.knowledge.features().into(),
            size: (weight + NEUTRAL_CASES) / cases.len() as f64,
            positives: (weight * positive + NEUTRAL_CASES / 2.0) / cases.len() as f64,
        }));
    }
    let mut free = vec![CONSTANT, IN_COMPLEX, SHARE];
    let mut of_complexes = regress(&bins, &free, FEATURES);
    // Present partners cannot speak against a protein.
    if of_complexes[SHARE] <= 0.0 {
        free.pop();
        of_complexes = regress(&bins, &free, FEATURES);
    }
    free.extend(OF_PRIOR);
    let of_both = regress(&bins, &free, FEATURES);
    // As in James and Stein's estimate, the prior keeps only the share of its gain that is beyond chance.
    let gain = log_likelihood(&bins, &of_both) - log_likelihood(&bins, &of_complexes);
    let kept = if gain > GAIN_BY_CHANCE { 1.0 - GAIN_BY_CHANCE / gain } else { 0.0 };
    let changes = of_both.iter().zip(&of_complexes).map(|(both, alone)| kept * (both - alone));
    Fit { of_prior: changes.collect(), of_complexes }
}

#[cfg(test)]
mod tests {
    use super::*;

    const IN_A_COMPLEX: Knowledge = Knowledge { share: Some(1.0), percentile: None };
    const LISTED: Knowledge = Knowledge { share: None, percentile: Some(0.5) };

    /// Four in five present proteins have the knowledge, and one in five absent ones.
    fn cases(knowledge: Knowledge) -> Vec<Case> {
        let case = |index: usize| {
            let decoy = index >= 15_000;
            let has_it = (index / FOLDS).is_multiple_of(5) == decoy;
            let knowledge = if has_it { knowledge } else { Knowledge::default() };
            Case { fold: index % FOLDS, knowledge, decoy, competes: true, probability: 0.95 }
        };
        (0..20_000).map(case).collect()
    }

    #[test]
    fn the_shift_is_the_likelihood_ratio() {
        for knowledge in [IN_A_COMPLEX, LISTED] {
            let weights = Weights::learn(&cases(knowledge));
            for (knowledge, expected) in [(knowledge, 4.0), (Knowledge::default(), 0.25)] {
                let shift = weights.shift(0, knowledge);
                assert!(
                    ((shift.by_complexes + shift.by_prior).exp() / expected - 1.0).abs() < 0.02
                );
            }
        }
    }

    #[test]
    fn a_prior_within_chance_has_no_weight() {
        let mut cases = cases(Knowledge::default());
        // Of the 4,000 faint targets and the 4,000 decoys that a fold learns from, 2,000 and 2,040 are listed.
        for (index, case) in cases.iter_mut().enumerate() {
            if (index / FOLDS) % 100 < if case.decoy { 51 } else { 50 } {
                case.knowledge = LISTED;
            }
        }
        assert_eq!(Weights::learn(&cases).mean_shift(LISTED).by_prior, 0.0);
    }

    #[test]
    fn a_proteins_own_label_has_no_say() {
        for knowledge in [IN_A_COMPLEX, LISTED] {
            let mut cases = cases(knowledge);
            let before = Weights::learn(&cases);
            for case in cases.iter_mut().filter(|case| case.fold == 0) {
                case.decoy ^= true;
            }
            let after = Weights::learn(&cases);
            assert_eq!(before.shift(0, knowledge), after.shift(0, knowledge));
            assert_ne!(before.shift(1, knowledge), after.shift(1, knowledge));
        }
    }
}
