//! Learns how often a homolog of a present protein is present too, and how visible it then is.

use super::levels::{self, PerLevel};
use super::{Evidence, Families, digest, trace};
use crate::base::numeric::logistic::dot;
use crate::base::threads;
use crate::infer::graph::SetNode;
use crate::model::Column;

const ROUNDS: usize = 60;
/// Imagined absent homologs, present ones and traces keep each kind possible.
const IMAGINED: [f64; 3] = [1.0, 1.0, 0.1];

pub struct Sample {
    /// The chances that a homolog is absent, present at some level, and present as a trace.
    pub absent: f64,
    pub at_a_level: f64,
    pub trace: f64,
    /// The shares of the levels, which are those of the masters.
    pub shares: PerLevel,
}

/// A homolog's own evidence.
struct Trial {
    /// The likelihoods if it is absent, at a level and a trace, relative to the highest.
    likelihoods: [f64; 3],
    /// The chance that there is a present protein beside it.
    weight: f64,
}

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

        let coverages = threads::map(&masters, |&master| {
            let (seen, unseen) = digest::coverage(evidence, master);
            (evidence.levels.profile_of_counts(seen, unseen), chance_of_real(evidence, master))
        });
        let shares = levels::shares(&coverages);

        let trials: Vec<Trial> = threads::map(&homologs, |&(set, stronger)| {
            let peptides = graph.peptides[set].iter().copied();
            let unexplained = peptides.filter(|&peptide| families.razor_set[peptide] == set);
            let size = unseen[set] + unexplained.clone().count() as f64;
            let logs = [
                0.0,
                evidence.profile(unexplained.clone(), unseen[set]).log_ratio(&shares),
                trace::log_ratio(evidence, unexplained, size) + trace::log_silence(size),
            ];
            let highest = logs.into_iter().fold(0.0, f64::max);
            Trial {
                likelihoods: logs.map(|log| (log - highest).exp()),
                weight: chance_of_real(evidence, stronger),
            }
        });

        let [absent, at_a_level, trace] = likeliest_mixture(&trials);
        if !trials.is_empty() {
            log::debug!(
                "A homolog of a present protein is present with an estimated chance of {:.2}.",
                1.0 - absent
            );
        }
        Self { absent, at_a_level, trace, shares }
    }
}

/// The chance that at least one of the set's peptides is right.
fn chance_of_real(evidence: &Evidence, set: SetNode) -> f64 {
    1.0 - (-evidence.strength(&evidence.graph.peptides[set])).exp()
}

/// The shares of absent homologs, present ones and traces, by EM.
fn likeliest_mixture(trials: &[Trial]) -> [f64; 3] {
    let total = IMAGINED.iter().sum::<f64>() + trials.iter().map(|trial| trial.weight).sum::<f64>();
    let mut mixture = IMAGINED;
    for _ in 0..ROUNDS {
        let mut counts = IMAGINED;
        for Trial { likelihoods, weight } in trials {
            let share = weight / dot(likelihoods.iter().copied(), &mixture);
            for kind in 0..counts.len() {
                counts[kind] += share * likelihoods[kind] * mixture[kind];
            }
        }
        mixture = counts.map(|count| count / total);
    }
    mixture
}
