//! Logistic regression on a few features.

use super::{log_add, probability};

/// Keeps the slopes finite when the classes are separated.
const RIDGE: f64 = 0.01;

/// Observations that have the same features.
pub struct Bin {
    pub features: Vec<f64>,
    pub size: f64,
    pub positives: f64,
}

/// Newton's method on the `free` coefficients; the others stay at zero.
pub fn regress(bins: &[Bin], free: &[usize], count: usize) -> Vec<f64> {
    let loss = |coefficients: &[f64]| {
        let of_bin = |bin: &Bin| {
            let log_odds = dot(bin.features.iter().copied(), coefficients);
            bin.size * log_add(0.0, log_odds) - bin.positives * log_odds
        };
        bins.iter().map(of_bin).sum::<f64>()
            + RIDGE / 2.0 * dot(coefficients.iter().copied(), coefficients)
    };
    let mut coefficients = vec![0.0; count];
    for _ in 0..100 {
        let step = newton_step(bins, free, &coefficients);
        let stepped = |halvings: i32| {
            let mut next = coefficients.clone();
            free.iter()
                .zip(&step)
                .for_each(|(&at, change)| next[at] -= change / 2_f64.powi(halvings));
            next
        };
        let current = loss(&coefficients);
        match (0..20).map(stepped).find(|next| loss(next) < current - 1e-9) {
            Some(better) => coefficients = better,
            None => break,
        }
    }
    coefficients
}

fn newton_step(bins: &[Bin], free: &[usize], coefficients: &[f64]) -> Vec<f64> {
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
    // The Hessian is positive definite, so elimination needs no pivoting.
    for index in 0..size {
        let pivot: Vec<f64> = rows[index].iter().map(|cell| cell / rows[index][index]).collect();
        for row in &mut rows {
            let factor = row[index];
            row.iter_mut().zip(&pivot).for_each(|(cell, along)| *cell -= factor * along);
        }
        rows[index] = pivot;
    }
    rows.iter().map(|row| row[size]).collect()
}

pub fn dot(features: impl Iterator<Item = f64>, coefficients: &[f64]) -> f64 {
    features.zip(coefficients).map(|(feature, coefficient)| feature * coefficient).sum()
}
