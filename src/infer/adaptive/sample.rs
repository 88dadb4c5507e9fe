//! Learns how often a homolog of a present protein is present too, and how visible it then is.

use rayon::prelude::*;

use super::levels::{self, PerLevel, Profile};
use super::{Evidence, Families, digest};
use crate::base::numeric::{log_add, log_odds, probability};
use crate::infer::graph::SetNode;
use crate::model::Column;

/// What each step towards fainter homologs has to gain in log-likelihood. Faint ones are hard to
/// tell from absent ones, so the data must ask for them.
const COST_OF_A_STEP: f64 = 2.0;
const BISECTIONS: usize = 20;

pub struct Sample {
    /// π, the chance that a homolog is present.
    pub presence: f64,
    /// The shares of the levels among present homologs.
    pub shares: PerLevel,
}

/// A homolog's own evidence, and the chance that there is a present protein beside it.
type Trial = (Profile, f64);

impl Sample {
    /// `unseen` counts the peptides that each set has for itself and has not shown.
    pub fn learn(evidence: &Evidence, families: &Families, unseen: &Column<SetNode, f64>) -> Self {
        let graph = evidence.graph;
        let (mut masters, mut homologs) = (Vec::new(), Vec::new());
        for set in graph.set_nodes().filter(|&set| !evidence.problem.is_decoy(set)) {
            match families.strongest_homolog[set] {
                Some(_) if families.is_master(set) => masters.push(set),
                Some(stronger) => homologs.push((set, stronger)),
                None => {}
            }
        }

        let coverages = masters.par_iter().map(|&master| {
            let (seen, unseen) = digest::coverage(evidence, master);
            (evidence.levels.profile_of_counts(seen, unseen), chance_of_real(evidence, master))
        });
        let of_masters = levels::shares(&coverages.collect::<Vec<_>>());

        let trials = homologs.par_iter().map(|&(set, stronger)| {
            let peptides = graph.peptides[set].iter().copied();
            let unexplained = peptides.filter(|&peptide| families.razor_set[peptide] == set);
            (evidence.profile(unexplained, unseen[set]), chance_of_real(evidence, stronger))
        });
        let trials: Vec<Trial> = trials.collect();

        let fainter: Vec<_> = (1..=evidence.constants.most_steps)
            .into_par_iter()
            .map(|steps| Self::fit(&trials, of_masters, steps))
            .collect();
        let (mut best, mut best_fit) = Self::fit(&trials, of_masters, 0);
        for (sample, fit) in fainter {
            if fit > best_fit {
                (best, best_fit) = (sample, fit);
            }
        }
        if !trials.is_empty() {
            log::info!(
                "A homolog of a present protein is present with an estimated chance of {:.2}.",
                best.presence
            );
        }
        best
    }

    /// For homologs that are `steps` levels below the masters. Also returns how well that fits.
    fn fit(trials: &[Trial], of_masters: PerLevel, steps: usize) -> (Self, f64) {
        let shares = levels::fainter(of_masters, steps);
        let (presence, log_likelihood) = likeliest_presence(trials, &shares);
        (Self { presence, shares }, log_likelihood - COST_OF_A_STEP * steps as f64)
    }
}

/// The chance that at least one of the set's peptides is right.
fn chance_of_real(evidence: &Evidence, set: SetNode) -> f64 {
    1.0 - (-evidence.strength(&evidence.graph.peptides[set])).exp()
}

/// Returns the chance and its log-likelihood. One imagined present trial and one absent keep the
/// chance away from 0 and 1. It is the fixed point of EM, found by bisection.
fn likeliest_presence(trials: &[Trial], shares: &PerLevel) -> (f64, f64) {
    let trials: Vec<_> =
        trials.iter().map(|(profile, weight)| (profile.log_ratio(shares), *weight)).collect();
    let total = 2.0 + trials.iter().map(|trial| trial.1).sum::<f64>();
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..BISECTIONS {
        let chance = f64::midpoint(low, high);
        let prior = log_odds(chance);
        let present: f64 =
            trials.iter().map(|(ratio, weight)| weight * probability(prior + ratio)).sum();
        if 1.0 + present > chance * total {
            low = chance;
        } else {
            high = chance;
        }
    }
    let chance = f64::midpoint(low, high);
    let (if_absent, if_present) = ((1.0 - chance).ln(), chance.ln());
    let terms =
        trials.iter().map(|(ratio, weight)| weight * log_add(if_absent, if_present + ratio));
    (chance, terms.sum())
}
