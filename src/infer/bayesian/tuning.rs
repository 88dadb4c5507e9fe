//! Chooses α, β and γ on a grid, by how well the result ranks targets above decoys and how well its
//! posteriors foretell the decoys.

use rayon::prelude::*;

use super::{Model, Parameters};
use crate::base::numeric::probability;
use crate::infer::Problem;
use crate::infer::graph::SetNode;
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
    let axis = |given: Option<f64>, grid: &[f64]| match given {
        Some(value) => vec![value],
        None if is_decoy.contains(&true) => grid.to_vec(),
        None => vec![grid[0]],
    };
    let settings = problem.settings;
    let mut grid = Vec::new();
    for alpha in axis(settings.alpha, &ALPHAS) {
        for beta in axis(settings.beta, &BETAS) {
            grid.extend(axis(settings.gamma, &GAMMAS).into_iter().map(|gamma| Parameters {
                alpha,
                beta,
                gamma,
            }));
        }
    }
    if let [only] = grid[..] {
        return only;
    }
    // The weights do not depend on γ.
    let rate_all = |points: &[Parameters]| {
        let weights = model.weights(points[0]);
        let rate = |point: &Parameters| {
            let posteriors = model.posteriors(&weights, point.gamma, TOLERANCE);
            let list = model.resolve(&posteriors, &weights);
            fit(list.iter().map(|&set| (is_decoy[set], probability(-posteriors[set]))))
        };
        points.iter().map(rate).collect::<Vec<_>>()
    };
    let rows = grid.par_chunk_by(|a, b| (a.alpha, a.beta) == (b.alpha, b.beta));
    let fits: Vec<_> = rows.flat_map_iter(rate_all).collect();
    let most_targets = fits.iter().map(|fit| fit.targets).fold(1.0, f64::max);
    let cost = |at: usize| {
        (1.0 - RANKING_WEIGHT) * fits[at].miscalibration
            - RANKING_WEIGHT * fits[at].targets / most_targets
    };
    grid[(0..grid.len()).min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(0)]
}

struct Fit {
    /// The mean number of targets above each of the first decoys.
    targets: f64,
    /// The mean gap between the FDR by posteriors and by decoys, while either is low.
    miscalibration: f64,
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
        (targets, errors) = (targets + 1.0, errors + error);
        let (foretold, counted) = (errors / targets, decoys as f64 / targets);
        if foretold.min(counted) <= CALIBRATED_FDR {
            (gaps, compared) = (gaps + (foretold - counted).abs(), compared + 1.0);
        }
    }
    area += targets * RANKED_DECOYS.saturating_sub(decoys) as f64;
    Fit {
        targets: area / RANKED_DECOYS as f64,
        miscalibration: if compared > 0.0 { gaps / compared } else { 1.0 },
    }
}
