//! Learns how often a relative of a present protein is present too, and how visible it then is.

use rayon::prelude::*;

use super::levels::{self, PerLevel, Profile};
use super::{Evidence, Families, digest};
use crate::base::numeric::{log_add, log_odds, probability};
use crate::infer::graph::SetNode;
use crate::model::Column;

/// What each step towards fainter relatives has to gain in log-likelihood. Faint ones are hard to
/// tell from absent ones, so the data must ask for them.
const COST_OF_A_STEP: f64 = 2.0;

pub struct Sample {
    /// π, the chance that a relative is present.
    pub presence: f64,
    /// The shares of the levels among present relatives.
    pub shares: PerLevel,
}

impl Sample {
    /// `unseen` counts the peptides that each set has for itself and has not shown.
    pub fn learn(evidence: &Evidence, families: &Families, unseen: &Column<SetNode, f64>) -> Self {
        let graph = evidence.graph;
        let targets = graph.set_nodes().filter(|&set| !evidence.problem.is_decoy(set));
        let (founders, followers): (Vec<_>, Vec<_>) = targets
            .filter_map(|set| Some((set, families.relatives[set]?)))
            .partition(|pair| families.is_founder(pair.0));
        let is_real = |set: SetNode| 1.0 - (-evidence.strength(&graph.peptides[set])).exp();

        let coverage = |&(founder, _): &(SetNode, SetNode)| {
            let (seen, unseen) = digest::coverage(evidence, founder);
            (evidence.levels.profile_of_counts(seen, unseen), is_real(founder))
        };
        let of_founders = levels::shares(&founders.par_iter().map(coverage).collect::<Vec<_>>());

        let trial = |&(follower, relative): &(SetNode, SetNode)| {
            let unexplained =
                graph.peptides[follower].iter().filter(|&&id| families.owners[id] == follower);
            (evidence.profile(unexplained.copied(), unseen[follower]), is_real(relative))
        };
        let trials: Vec<_> = followers.par_iter().map(trial).collect();
        let fit = |steps: usize| {
            let shares = levels::fainter(of_founders, steps);
            let (presence, log_likelihood) = likeliest_presence(&trials, &shares);
            (log_likelihood - COST_OF_A_STEP * steps as f64, Self { presence, shares })
        };
        let fainter: Vec<_> =
            (1..=evidence.constants.most_steps).into_par_iter().map(fit).collect();
        let (_, best) = fainter
            .into_iter()
            .fold(fit(0), |best, next| if next.0 > best.0 { next } else { best });
        if !trials.is_empty() {
            log::info!(
                "A relative of a present protein is present with an estimated chance of {:.2}.",
                best.presence
            );
        }
        best
    }
}

/// Returns the chance and its log-likelihood. Each trial has a weight. One imagined present trial and
/// one absent keep the chance away from 0 and 1. It is the fixed point of EM, found by bisection.
fn likeliest_presence(trials: &[(Profile, f64)], shares: &PerLevel) -> (f64, f64) {
    let trials: Vec<_> =
        trials.iter().map(|(profile, weight)| (profile.log_ratio(shares), *weight)).collect();
    let total = 2.0 + trials.iter().map(|trial| trial.1).sum::<f64>();
    let halve = |(low, high): (f64, f64), _| {
        let chance = f64::midpoint(low, high);
        let prior = log_odds(chance);
        let present: f64 =
            trials.iter().map(|(ratio, weight)| weight * probability(prior + ratio)).sum();
        if 1.0 + present > chance * total { (chance, high) } else { (low, chance) }
    };
    let (low, high) = (0..20).fold((0.0, 1.0), halve);
    let chance = f64::midpoint(low, high);
    let term =
        |(ratio, weight): &(f64, f64)| weight * log_add((1.0 - chance).ln(), chance.ln() + ratio);
    (chance, trials.iter().map(term).sum())
}
