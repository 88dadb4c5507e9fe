//! Corrects the model's chance errors by the decoys.
//!
//! The *surprise* of a set is −ln of its error by the model. If the model is right, that error is
//! the ratio of decoys to targets among equally surprising sets. Logistic regression finds how fast
//! the ratio really falls, with one slope for weak sets and one for strong ones.

use crate::base::numeric::log_probability;
use crate::base::numeric::logistic::{Bin, dot, log_likelihood, regress};

/// The surprise at which the second slope starts.
const KNEE: f64 = 1.0;
/// Stronger sets count as this strong, so that one freak decoy cannot flatten the slope.
const MOST_SURPRISE: f64 = 8.0;
const BINS: usize = 400;
const LEAST_SLOPE: f64 = 0.05;

pub struct Calibration {
    slopes: [f64; 2],
    /// Of the decoys among the sets.
    pub log_likelihood: f64,
}

impl Calibration {
    /// Takes each set's log-odds, and whether it is a decoy.
    pub fn fit(sets: impl Iterator<Item = (f64, bool)>, trust: f64) -> Self {
        let width = MOST_SURPRISE / BINS as f64;
        let mut bins: Vec<_> =
            (0..=BINS).map(|index| bin(index as f64 * width, 0.0, 0.0)).collect();
        for (log_odds, is_decoy) in sets {
            let bin = &mut bins[((surprise(log_odds) / width).round() as usize).min(BINS)];
            bin.size += 1.0;
            bin.positives += f64::from(is_decoy);
        }
        // Imagined sets that follow the model decide where decoys are few.
        for surprise in [KNEE, 4.0 * KNEE] {
            bins.push(bin(surprise, trust * (1.0 + surprise.exp()), trust));
        }
        let slopes = regress(&bins, &[0, 1], 2);
        let slopes = [0, 1].map(|piece| slopes[piece].min(-LEAST_SLOPE));
        Self { slopes, log_likelihood: log_likelihood(&bins, &slopes) }
    }

    pub fn correct(&self, log_odds: f64) -> f64 {
        let log_error = dot(features(surprise(log_odds)).into_iter(), &self.slopes);
        (-log_error.exp_m1()).max(f64::MIN_POSITIVE).ln() - log_error
    }
}

fn bin(surprise: f64, sets: f64, decoys: f64) -> Bin {
    Bin { features: features(surprise).into(), size: sets, positives: decoys }
}

fn surprise(log_odds: f64) -> f64 {
    -log_probability(-log_odds)
}

fn features(surprise: f64) -> [f64; 2] {
    [surprise.min(KNEE), (surprise - KNEE).max(0.0)]
}
