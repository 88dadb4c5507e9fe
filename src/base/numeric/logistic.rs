//! Logistic regression on a few features.

use super::{log_add, probability};

/// Keeps the slopes finite when the classes are separated.
const RIDGE: f64 = 0.01;
const LEAST_GAIN: f64 = 1e-9;

/// Observations that have the same features.
pub struct Bin {
    pub features: Vec<f64>,
    pub size: f64,
    pub positives: f64,
}

/// Newton's method on the `free` coefficients; the others stay at zero.
pub fn regress(bins: &[Bin], free: &[usize], count: usize) -> Vec<f64> {
    regress_from(vec![0.0; count], bins, free)
}

/// The same, from a guess.
pub fn regress_from(mut coefficients: Vec<f64>, bins: &[Bin], free: &[usize]) -> Vec<f64> {
    let loss = |coefficients: &[f64]| {
        RIDGE / 2.0 * dot(coefficients.iter().copied(), coefficients)
            - log_likelihood(bins, coefficients)
    };
    let mut current = loss(&coefficients);
    for _ in 0..100 {
        let (step, most_gain) = newton_step(bins, free, &coefficients);
        if most_gain < LEAST_GAIN {
            break;
        }
        let stepped = |halvings: i32| {
            let mut next = coefficients.clone();
            for (&at, change) in free.iter().zip(&step) {
                next[at] -= change / 2_f64.powi(halvings);
            }
            next
        };
        let mut trials = (0..20).map(stepped).map(|next| (loss(&next), next));
        match trials.find(|(loss, _)| *loss < current - LEAST_GAIN) {
            Some(better) => (current, coefficients) = better,
            None => break,
        }
    }
    coefficients
}

pub fn log_likelihood(bins: &[Bin], coefficients: &[f64]) -> f64 {
    let mut sum = 0.0;
    for bin in bins {
        let log_odds = dot(bin.features.iter().copied(), coefficients);
        sum += bin.positives * log_odds - bin.size * log_add(0.0, log_odds);
    }
    sum
}

/// The loss is convex, so no part of the step gains more than the second value.
fn newton_step(bins: &[Bin], free: &[usize], coefficients: &[f64]) -> (Vec<f64>, f64) {
    // Each row is a row of the Hessian followed by the gradient.
    let size = free.len();
    let mut rows = vec![vec![0.0; size + 1]; size];
    for (index, row) in rows.iter_mut().enumerate() {
        (row[index], row[size]) = (RIDGE, RIDGE * coefficients[free[index]]);
    }
    for bin in bins {
        let share = probability(dot(bin.features.iter().copied(), coefficients));
        for (row, &i) in rows.iter_mut().zip(free) {
            for (cell, &j) in row.iter_mut().zip(free) {
                *cell += bin.size * share * (1.0 - share) * bin.features[i] * bin.features[j];
            }
            row[size] += (bin.size * share - bin.positives) * bin.features[i];
        }
    }
    let gradient: Vec<_> = rows.iter().map(|row| row[size]).collect();
    // The Hessian is positive definite, so elimination needs no pivoting.
    for index in 0..size {
        let pivot: Vec<f64> = rows[index].iter().map(|cell| cell / rows[index][index]).collect();
        for row in &mut rows {
            let factor = row[index];
            for (cell, along) in row.iter_mut().zip(&pivot) {
                *cell -= factor * along;
            }
        }
        rows[index] = pivot;
    }
    let step: Vec<_> = rows.iter().map(|row| row[size]).collect();
    let most_gain = dot(gradient.into_iter(), &step);
    (step, most_gain)
}

pub fn dot(features: impl Iterator<Item = f64>, coefficients: &[f64]) -> f64 {
    features.zip(coefficients).map(|(feature, coefficient)| feature * coefficient).sum()
}
