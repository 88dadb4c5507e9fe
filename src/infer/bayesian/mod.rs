//! The noisy-OR network of Fido (Serang et al. 2010) and Epifany (Pfeuffer et al. 2020). A protein
//! is present with the chance γ and then emits each of its peptides with the chance α. A peptide
//! also appears from nowhere with the chance β. Its best PSM is the evidence that it has appeared.

mod tuning;

use super::graph::{Graph, PeptideNode, Regions, SetNode};
use super::presence::{FactorGraph, MOST_COUNTED, Weights};
use super::{Outcome, Problem, listing};
use crate::base::error::Result;
use crate::base::numeric::log_odds;
use crate::base::order::Order;
use crate::model::{Column, Rating, filled};

const TOLERANCE: f64 = 1e-7;
/// Keeps every weight above zero.
const LEAST_CHANCE: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
struct Parameters {
    alpha: f64,
    beta: f64,
    gamma: f64,
}

struct Model<'a> {
    graph: &'a Graph,
    regions: &'a Regions,
    factors: FactorGraph<'a>,
    peps: Column<PeptideNode, f64>,
}

pub(super) fn infer(problem: &Problem) -> Result<Outcome> {
    let (graph, regions) = (problem.graph, &problem.graph.regions());
    let peps = problem.peps().ok_or_else(|| problem.without_peps())?;
    let factors = FactorGraph::new(graph.members.len(), &regions.sets);
    let model = Model { graph, regions, factors, peps };
    let parameters @ Parameters { alpha, beta, gamma } = tuning::choose(&model, problem);
    log::info!("The Bayesian model has alpha {alpha}, beta {beta} and gamma {gamma}.");
    let weights = model.weights(parameters);
    let posteriors = model.posteriors(&weights, gamma, TOLERANCE);
    model.factors.report_unsettled();
    let listed = model.resolve(&posteriors, &weights);
    let rated = listed.iter().map(|&set| (vec![set], Rating::of_log_odds(posteriors[set])));
    Ok(listing::groups(problem, rated.collect()).into())
}

impl Model<'_> {
    fn weights(&self, Parameters { alpha, beta, .. }: Parameters) -> Weights {
        let silence: Vec<f64> = (0..=MOST_COUNTED as i32)
            .map(|count| (1.0 - beta) * (1.0 - alpha).powi(count))
            .collect();
        let mut weights = Weights::default();
        for (region, peptides) in self.regions.peptides.rows() {
            let counts = silence.iter().take(self.regions.sets[region].len() + 1);
            weights.push(counts.map(|&silent| self.log_likelihood(peptides, silent)));
        }
        weights
    }

    /// Of the peptides' best PSMs, if each peptide stays away with the chance `silent`.
    fn log_likelihood(&self, peptides: &[PeptideNode], silent: f64) -> f64 {
        let mut sum = 0.0;
        // A product of this many cannot underflow, and saves as many logarithms.
        for some in peptides.chunks(16) {
            let mut product = 1.0_f64;
            for &peptide in some {
                let pep = self.peps[peptide];
                product *= (silent * pep + (1.0 - silent) * (1.0 - pep)).max(LEAST_CHANCE);
            }
            sum += product.ln();
        }
        sum
    }

    fn posteriors(&self, weights: &Weights, gamma: f64, tolerance: f64) -> Column<SetNode, f64> {
        let prior = log_odds(gamma.clamp(LEAST_CHANCE, 1.0 - LEAST_CHANCE));
        self.factors.posteriors(filled(prior, self.graph.members.len()), weights, tolerance)
    }

    /// Gives each peptide to its best set, and lists the sets best first. One that has lost peptides
    /// is explained away unless its remaining ones speak for it. It would keep about its prior, and so
    /// outrank every decoy.
    fn resolve(&self, posteriors: &Column<SetNode, f64>, weights: &Weights) -> Vec<SetNode> {
        let by_posterior =
            |a: &SetNode, b: &SetNode| posteriors[*b].total_cmp(&posteriors[*a]).then(a.cmp(b));
        let mut own: Column<SetNode, f64> = filled(0.0, posteriors.len());
        let mut has_lost: Column<SetNode, bool> = filled(false, posteriors.len());
        for (region, sets) in self.regions.sets.rows() {
            let best = sets.iter().copied().min_by(by_posterior).unwrap_or(sets[0]);
            own[best] += weights[region][1] - weights[region][0];
            for &set in sets {
                has_lost[set] |= set != best;
            }
        }
        let mut sets: Vec<_> =
            self.graph.set_nodes().filter(|&set| !has_lost[set] || own[set] > 0.0).collect();
        sets.order_by(by_posterior);
        sets
    }
}

#[cfg(test)]
mod tests;
