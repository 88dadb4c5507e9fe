//! The noisy-OR network of Fido (Serang et al. 2010) and Epifany (Pfeuffer et al. 2020). A protein
//! is present with the chance γ and then emits each of its peptides with the chance α. A peptide
//! also appears from nowhere with the chance β. Its best PSM is the evidence that it has appeared.

mod tuning;

use super::graph::{Graph, PeptideNode, Regions, SetNode};
use super::presence::{MOST_COUNTED, Network, Weights};
use super::{Outcome, Problem, listing};
use crate::base::error::Result;
use crate::base::numeric::log_odds;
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
    network: Network<'a>,
    peps: Column<PeptideNode, f64>,
}

pub(super) fn infer(problem: &Problem) -> Result<Outcome> {
    let (graph, regions) = (problem.graph, &problem.graph.regions());
    let peps = problem.peps().ok_or_else(|| problem.without_peps())?;
    let model =
        Model { graph, regions, network: Network::new(graph.members.len(), &regions.sets), peps };
    let parameters @ Parameters { alpha, beta, gamma } = tuning::choose(&model, problem);
    log::info!("The Bayesian model has alpha {alpha}, beta {beta} and gamma {gamma}.");
    let weights = model.weights(parameters);
    let posteriors = model.posteriors(&weights, gamma, TOLERANCE);
    model.network.report_unsettled();
    let rated = |set| (vec![set], Rating::of_log_odds(posteriors[set]));
    Ok(listing::groups(
        problem,
        model.resolve(&posteriors, &weights).into_iter().map(rated).collect(),
    )
    .into())
}

impl Model<'_> {
    fn weights(&self, Parameters { alpha, beta, .. }: Parameters) -> Weights {
        let silence: Vec<f64> = (0..=MOST_COUNTED as i32)
            .map(|count| (1.0 - beta) * (1.0 - alpha).powi(count))
            .collect();
        let mut weights = Weights::default();
        for (region, peptides) in self.regions.peptides.rows() {
            let weight = |&silent: &f64| {
                let likelihood = |&peptide: &PeptideNode| {
                    let pep = self.peps[peptide];
                    (silent * pep + (1.0 - silent) * (1.0 - pep)).max(LEAST_CHANCE)
                };
                // A product of this many cannot underflow, and saves as many logarithms.
                peptides
                    .chunks(16)
                    .map(|some| some.iter().map(likelihood).product::<f64>().ln())
                    .sum::<f64>()
            };
            weights.push(silence.iter().take(self.regions.sets[region].len() + 1).map(weight));
        }
        weights
    }

    fn posteriors(&self, weights: &Weights, gamma: f64, tolerance: f64) -> Column<SetNode, f64> {
        let prior = log_odds(gamma.clamp(LEAST_CHANCE, 1.0 - LEAST_CHANCE));
        self.network.posteriors(filled(prior, self.graph.members.len()), weights, tolerance)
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
            sets.iter().for_each(|&set| has_lost[set] |= set != best);
        }
        let mut sets: Vec<_> =
            self.graph.set_nodes().filter(|&set| !has_lost[set] || own[set] > 0.0).collect();
        sets.sort_unstable_by(by_posterior);
        sets
    }
}

#[cfg(test)]
mod tests;
