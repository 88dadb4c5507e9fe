//! Protea's own method, which `docs/methods/adaptive.md` explains. It asks two questions of each group. Are
//! its peptides more than chance matches? And if so, is it there, or only a homolog that has them
//! too? How visible a protein is, and how often a homolog is present, are learned from the data.

mod calibration;
mod chance;
mod digest;
mod evidence;
mod family;
mod homologs;
mod levels;
mod sample;
mod trace;

use evidence::Evidence;
use family::Families;

use super::parsimony::occam;
use super::{Outcome, Problem, listing};
use crate::base::error::Result;
use crate::base::numeric::{log_add, log_probability};
use crate::base::threads;
use crate::model::Rating;

/// Everything that is not learned. The docs show how little the results depend on these.
#[derive(Clone, Copy, Debug)]
pub struct Constants {
    /// Added to each peptide's PEP, for the errors that decoys do not imitate.
    least_pep: f64,
    /// The lowest and highest chance that a present protein shows any one of its peptides.
    levels: (f64, f64),
    /// The prior odds that a protein is a trace.
    trace_odds: f64,
    /// A protein with at most this many peptides gets no relief for its length.
    short_size: f64,
    /// The lengths of the peptides that are expected to be seen.
    peptide_lengths: (usize, usize),
    residues_per_peptide: f64,
    /// Stands in for an unknown length.
    usual_length: u32,
    /// Without sequences, the share of a protein that is taken to differ from its homolog.
    own_share: f64,
    /// Homologs form one group if there is more doubt than this about which of them is present.
    most_doubt: f64,
    /// In calibration, the model's word counts as much as this many decoys.
    trust: f64,
}

impl Default for Constants {
    fn default() -> Self {
        Self {
            least_pep: 1e-4,
            levels: (0.01, 0.9),
            trace_odds: 0.005,
            short_size: 5.0,
            peptide_lengths: (7, 30),
            residues_per_peptide: 20.0,
            usual_length: 500,
            own_share: 0.5,
            most_doubt: 0.05,
            trust: 5.0,
        }
    }
}

pub(super) fn infer(problem: &Problem) -> Result<Outcome> {
    let Some(peps) = problem.peps() else {
        log::warn!(
            "Without PEPs, or decoys to estimate them from, there are no probabilities. The groups are those of -method occam."
        );
        return occam::infer(problem);
    };
    let evidence = Evidence::of(problem, peps);
    let families = Families::of(&evidence);
    let (is_real, groups) = threads::join(
        || chance::log_odds(&evidence, &families),
        || homologs::groups(&evidence, &families),
    );
    let mut rated = Vec::new();
    for (sets, is_source) in groups {
        let is_real = sets.iter().map(|&set| is_real[set]).fold(f64::NEG_INFINITY, f64::max);
        rated.push((sets, Rating::of_log_odds(both(is_real, is_source))));
    }
    Ok(listing::groups(problem, listing::without_redundant(problem.graph, rated)).into())
}

/// The log-odds that one thing holds and, given that, another.
fn both(first: f64, second: f64) -> f64 {
    let either_fails =
        log_add(log_probability(-first), log_probability(first) + log_probability(-second));
    log_probability(first) + log_probability(second) - either_fails
}

#[cfg(test)]
mod tests;
