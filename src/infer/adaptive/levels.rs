//! A present protein has a *level*: the chance that it shows any one of its peptides. How the levels
//! are distributed is learned on a grid.

use crate::base::numeric::{log_odds, probability};

pub const COUNT: usize = 10;
pub const ROUNDS: usize = 30;

/// A number for each level.
pub type PerLevel = [f64; COUNT];

pub struct Levels(pub PerLevel);

/// At each level, how much likelier some evidence is from a present protein than from an absent one.
pub struct Profile {
    /// The logarithm of the highest of these ratios.
    log_scale: f64,
    /// That ratio itself, which may be infinite. It saves EM a logarithm for each protein and round.
    scale: f64,
    /// The ratios, divided by the highest.
    shape: PerLevel,
}

impl Levels {
    /// Evenly spaced in their log-odds.
    pub fn between((lowest, highest): (f64, f64)) -> Self {
        let step = (log_odds(highest) - log_odds(lowest)) / (COUNT - 1) as f64;
        Self(std::array::from_fn(|index| probability(log_odds(lowest) + step * index as f64)))
    }

    /// Takes the likelihood ratio of each peptide that was seen.
    pub fn profile(&self, ratios: impl Iterator<Item = f64>, unseen: f64) -> Profile {
        let seen = self.log_products(ratios);
        Profile::of(std::array::from_fn(|at| seen[at] + unseen * (-self.0[at]).ln_1p()))
    }

    /// The same, without the case that all seen peptides are chance matches.
    pub fn profile_if_real(
        &self,
        ratios: impl ExactSizeIterator<Item = f64>,
        unseen: f64,
    ) -> Profile {
        let (count, seen) = (ratios.len() as f64, self.log_products(ratios));
        Profile::of(std::array::from_fn(|at| {
            let silence = (-self.0[at]).ln_1p();
            seen[at] + (-(count * silence - seen[at]).exp_m1()).ln() + unseen * silence
        }))
    }

    /// For peptides that are known to be there or not.
    pub fn profile_of_counts(&self, seen: f64, unseen: f64) -> Profile {
        Profile::of(self.0.map(|level| seen * level.ln() + unseen * (-level).ln_1p()))
    }

    fn log_products(&self, ratios: impl Iterator<Item = f64>) -> PerLevel {
        let (mut logs, mut products) = ([0.0; COUNT], [1.0_f64; COUNT]);
        for ratio in ratios {
            for ((product, log), level) in products.iter_mut().zip(&mut logs).zip(self.0) {
                *product *= 1.0 - level + level * ratio;
                if !(1e-100..1e100).contains(product) {
                    *log += std::mem::replace(product, 1.0).ln();
                }
            }
        }
        std::array::from_fn(|at| logs[at] + products[at].ln())
    }
}

impl Profile {
    fn of(logs: PerLevel) -> Self {
        let log_scale = logs.into_iter().fold(f64::NEG_INFINITY, f64::max);
        Self { log_scale, scale: log_scale.exp(), shape: logs.map(|log| (log - log_scale).exp()) }
    }

    /// The logarithm of the mean ratio, with these weights on the levels.
    pub fn log_ratio(&self, weights: &PerLevel) -> f64 {
        self.log_scale + self.weighted(weights).iter().sum::<f64>().ln()
    }

    /// The chance that the protein is present, with these prior odds for the levels.
    pub fn posterior(&self, odds: &PerLevel) -> f64 {
        let odds = self.scale * self.weighted(odds).iter().sum::<f64>();
        1.0 / (1.0 + 1.0 / odds)
    }

    /// Adds `amount`, divided by the posterior chance of each level.
    pub fn credit(&self, totals: &mut PerLevel, weights: &PerLevel, amount: f64) {
        let weighted = self.weighted(weights);
        let share = amount / weighted.iter().sum::<f64>();
        for (total, part) in totals.iter_mut().zip(weighted) {
            *total += share * part;
        }
    }

    fn weighted(&self, weights: &PerLevel) -> PerLevel {
        std::array::from_fn(|level| weights[level] * self.shape[level])
    }
}

/// One imagined protein, spread over all levels, keeps every level possible.
pub const PSEUDO_COUNTS: PerLevel = [1.0 / COUNT as f64; COUNT];

/// The shares of the levels among proteins that are each present with the given chance, by EM.
pub fn shares(proteins: &[(Profile, f64)]) -> PerLevel {
    let total = 1.0 + proteins.iter().map(|protein| protein.1).sum::<f64>();
    let mut shares = PSEUDO_COUNTS;
    for _ in 0..ROUNDS {
        let mut counts = PSEUDO_COUNTS;
        for (profile, chance) in proteins {
            profile.credit(&mut counts, &shares, *chance);
        }
        shares = counts.map(|count| count / total);
    }
    shares
}
