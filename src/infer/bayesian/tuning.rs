//! Chooses α, β and γ on a grid, by how well the result ranks targets above decoys and how well its
//! posteriors foretell the decoys.

use super::{Model, Parameters};
use crate::base::numeric::probability;
use crate::base::threads;
use crate::infer::graph::SetNode;
use crate::infer::{Problem, Settings};
use crate::model::Column;

/// The first of each is used where there are no decoys to choose by, and wins a tie.
const ALPHAS: [f64; 5] = [0.25, 0.1, 0.5, 0.65, 0.8];
const BETAS: [f64; 3] = [0.01, 0.001, 0.05];
const GAMMAS: [f64; 3] = [0.5, 0.2, 0.7];

const RANKED_DECOYS: usize = 50;
const CALIBRATED_FDR: f64 = 0.1;
const RANKING_WEIGHT: f64 = 0.3;
/// Enough to tell grid points apart.
const TOLERANCE: f64 = 0.01;

pub fn choose(model: &Model, problem: &Problem) -> Parameters {
    let is_decoy: Column<SetNode, bool> =
        model.graph.set_nodes().map(|set| problem.is_decoy(set)).collect();
    let grid = grid(problem.settings, is_decoy.contains(&true));
    if let [only] = grid[..] {
        return only;
    }
    let rows: Vec<_> = grid.chunk_by(|a, b| (a.alpha, a.beta) == (b.alpha, b.beta)).collect();
    let fits = threads::map(&rows, |row| fit_each_gamma(model, &is_decoy, row));
    let fits: Vec<_> = fits.into_iter().flatten().collect();
    let most_targets = fits.iter().map(|fit| fit.targets).fold(1.0, f64::max);
    let costs: Vec<_> = fits.iter().map(|fit| fit.cost(most_targets)).collect();
    grid[(0..grid.len()).min_by(|&a, &b| costs[a].total_cmp(&costs[b])).unwrap_or(0)]
}

fn grid(settings: &Settings, has_decoys: bool) -> Vec<Parameters> {
    let mut grid = Vec::new();
    for alpha in axis(settings.alpha, &ALPHAS, has_decoys) {
        for beta in axis(settings.beta, &BETAS, has_decoys) {
            for gamma in axis(settings.gamma, &GAMMAS, has_decoys) {
                grid.push(Parameters { alpha, beta, gamma });
            }
        }
    }
    grid
}

fn axis(given: Option<f64>, choices: &[f64], has_decoys: bool) -> Vec<f64> {
    match given {
        Some(value) => vec![value],
        None if has_decoys => choices.to_vec(),
        None => vec![choices[0]],
    }
}

/// The points differ only in γ, on which the weights do not depend.
fn fit_each_gamma(
    model: &Model,
    is_decoy: &Column<SetNode, bool>,
    points: &[Parameters],
) -> Vec<Fit> {
    let weights = model.weights(points[0]);
    let mut fits = Vec::new();
    for point in points {
        let posteriors = model.posteriors(&weights, point.gamma, TOLERANCE);
        let list = model.resolve(&posteriors, &weights);
        fits.push(fit(list.iter().map(|&set| (is_decoy[set], probability(-posteriors[set])))));
    }
    fits
}

struct Fit {
    /// The mean number of targets above each of the first decoys.
    targets: f64,
    /// The mean gap between the FDR by posteriors and by decoys, while either is low.
    miscalibration: f64,
}

impl Fit {
    fn cost(&self, most_targets: f64) -> f64 {
        (1.0 - RANKING_WEIGHT) * self.miscalibration - RANKING_WEIGHT * self.targets / most_targets
    }
}

/// Takes whether each group is a decoy, and its posterior error, best first.
fn fit(list: impl Iterator<Item = (bool, f64)>) -> Fit {
    let (mut targets, mut decoys, mut area) = (0.0, 0, 0.0);
    let (mut errors, mut gaps, mut compared) = (0.0, 0.0, 0.0);
    for (is_decoy, error) in list {
        if is_decoy {
            decoys += 1;
            area += if decoys <= RANKED_DECOYS { targets } else { 0.0 };
            continue;
        }
        targets += 1.0;
        errors += error;
        let (foretold, counted) = (errors / targets, decoys as f64 / targets);
        if foretold.min(counted) <= CALIBRATED_FDR {
            gaps += (foretold - counted).abs();
            compared += 1.0;
        }
    }
    area += targets * RANKED_DECOYS.saturating_sub(decoys) as f64;
    Fit {
        targets: area / RANKED_DECOYS as f64,
        miscalibration: if compared > 0.0 { gaps / compared } else { 1.0 },
    }
}
