//! A graph neural network after GraphPI (Ma et al. 2024). Messages pass between proteins, peptides
//! and PSMs, and a protein's score is the mean of several networks' outputs. `docs/methods/gnn.md` has the
//! method and the default model's card.

mod batch;
pub mod features;
pub mod file;
pub mod model;
mod network;
mod tape;
pub mod training;
mod tripartite;

use std::sync::LazyLock;

use batch::Batch;
pub use model::Model;
use network::Network;
use tripartite::Tripartite;

use super::graph::SetNode;
use super::{Outcome, Problem, listing};
use crate::base::error::Result;
use crate::base::numeric::{log_probability, log_sum};
use crate::base::threads;
use crate::model::{Column, Rating, filled};

/// The nodes of a batch. This many fit the processor's cache.
const BATCH_NODES: usize = 2000;

static DEFAULT: LazyLock<Model> = LazyLock::new(|| {
    super::gnn::file::read(include_bytes!("default.safetensors"))
        .expect("the default model is sound")
});

pub(super) fn infer(problem: &Problem) -> Result<Outcome> {
    let model = problem.settings.model.as_deref().unwrap_or_else(|| &DEFAULT);
    let graph = Tripartite::of(problem.data, problem.graph, model.shape.psms_per_peptide)
        .ok_or_else(|| problem.without_peps())?;
    let known = model.features.iter().filter(|feature| graph.has_feature(&feature.name));
    log::info!(
        "The network sees these features: {}.",
        crate::base::tally::sample(known.map(|feature| &feature.name), usize::MAX)
    );
    let log_odds = predict(model, &model.rounds, &graph, BATCH_NODES);
    let rated = |set| (vec![set], Rating::of_log_odds(log_odds[set]));
    Ok(listing::groups(problem, problem.graph.set_nodes().map(rated).collect()).into())
}

/// The log-odds of the mean of the rounds' probabilities (equation 8).
fn predict(
    model: &Model,
    rounds: &[Vec<f32>],
    graph: &Tripartite,
    batch_nodes: usize,
) -> Column<SetNode, f64> {
    let networks: Vec<_> = rounds.iter().map(|weights| Network::fixed(model, weights)).collect();
    let of_batch = |sets: &Vec<SetNode>| {
        crate::base::interrupt::check();
        let batch = Batch::of(graph, sets, &model.features, |_| true);
        let logits: Vec<Vec<f32>> = networks.iter().map(|network| network.logits(&batch)).collect();
        let total = |at: usize, sign: f64| {
            log_sum(logits.iter().map(|round| log_probability(sign * f64::from(round[at]))))
        };
        (0..sets.len()).map(|at| total(at, 1.0) - total(at, -1.0)).collect::<Vec<_>>()
    };
    let batches = graph.batches(batch_nodes, usize::MAX);
    let scores = threads::map(&batches, of_batch);
    let mut log_odds: Column<SetNode, f64> = filled(0.0, graph.set_count());
    for (&set, &score) in batches.iter().flatten().zip(scores.iter().flatten()) {
        log_odds[set] = crate::model::finite(score).unwrap_or(0.0);
    }
    log_odds
}

#[cfg(test)]
mod tests;
