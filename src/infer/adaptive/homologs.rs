//! The second question: given that a family is there, which of its members are?
//!
//! One set that has the master's strongest region is present. Every other homolog is present with
//! the chance π. A set's own peptides speak for it if they were seen and against it if they were
//! not, and shared peptides ask for at least one of their sets.

use super::levels::PerLevel;
use super::sample::Sample;
use super::{Evidence, Families, digest, trace};
use crate::base::numeric::{log_add, probability};
use crate::infer::graph::{Region, Regions, SetNode};
use crate::infer::presence::{FactorGraph, MOST_COUNTED, Weights};
use crate::model::{Column, filled};

/// Stands for the logarithm of zero.
const RULED_OUT: f64 = -1e6;
const TOLERANCE: f64 = 1e-3;

/// Each group's sets, and the log-odds that one of them is a source of its peptides.
pub fn groups(evidence: &Evidence, families: &Families) -> Vec<(Vec<SetNode>, f64)> {
    let graph = evidence.graph;
    let regions = graph.regions();
    let unseen = evidence.for_all_sets(|set| {
        let homolog = families.strongest_homolog[set];
        homolog.map_or(0.0, |homolog| digest::own_unseen(evidence, set, homolog))
    });
    let sample = Sample::learn(evidence, families, &unseen);
    let priors =
        evidence.for_all_sets(|set| log_odds_alone(evidence, families, &sample, set, unseen[set]));
    let weights = weights(evidence, families, &regions, &sample.shares);
    let factors = FactorGraph::new(priors.len(), &regions.sets);
    let posteriors = factors.posteriors(priors.clone(), &weights, TOLERANCE);
    factors.report_unsettled();

    // Where some set of a region must be present but none is sure to be, the sets form one group.
    let mut shared: Vec<_> = regions.sets.rows().filter(|(_, sets)| sets.len() > 1).collect();
    shared.sort_by_key(|(_, sets)| sets.len());
    let mut groups = Vec::new();
    let mut is_grouped: Column<SetNode, bool> = filled(false, priors.len());
    for (region, sets) in shared {
        let best_prior = sets.iter().map(|&set| priors[set]).fold(f64::NEG_INFINITY, f64::max);
        let at_least = best_prior + weights[region][1] - weights[region][0];
        if is_sure(evidence, at_least)
            && sets.iter().all(|&set| !is_grouped[set] && !is_sure(evidence, posteriors[set]))
        {
            for &set in sets {
                is_grouped[set] = true;
            }
            groups.push((sets.to_vec(), at_least));
        }
    }
    for set in graph.set_nodes().filter(|&set| !is_grouped[set]) {
        groups.push((vec![set], posteriors[set]));
    }
    groups
}

fn is_sure(evidence: &Evidence, log_odds: f64) -> bool {
    probability(-log_odds) <= evidence.constants.most_doubt
}

/// The log-odds that a set is present, by the peptides that tell it from its homologs, seen or not.
fn log_odds_alone(
    evidence: &Evidence,
    families: &Families,
    sample: &Sample,
    set: SetNode,
    unseen: f64,
) -> f64 {
    let Some(homolog) = families.strongest_homolog[set] else {
        return (1.0 - sample.absent).ln() - sample.absent.ln();
    };
    let graph = evidence.graph;
    let peptides = graph.peptides[set].iter().copied();
    let (unique, shared): (Vec<_>, Vec<_>) = peptides
        .filter(|&peptide| !evidence.has(homolog, peptide))
        .partition(|&peptide| graph.sets[peptide].len() == 1);
    let at_a_level = evidence.profile(unique.iter().copied(), unseen).log_ratio(&sample.shares);

    // Peptides that it shares with lesser homologs, such as its isoforms, can show a trace too. Their
    // regions already weigh them, so they only make the trace possible and add nothing to it.
    let size = unseen + (unique.len() + shared.len()) as f64;
    let of_unique = trace::log_ratio(evidence, unique.iter().copied(), size);
    let of_shared = trace::log_ratio(evidence, shared.iter().copied(), size);
    let in_regions = evidence.profile(shared.iter().copied(), 0.0).log_ratio(&sample.shares);
    let if_seen = trace::if_real(of_unique + of_shared) - in_regions;
    let as_trace = trace::log_silence(size) + of_unique.min(log_add(0.0, if_seen));
    log_add(sample.at_a_level.ln() + at_a_level, sample.trace.ln() + as_trace) - sample.absent.ln()
}

fn weights(
    evidence: &Evidence,
    families: &Families,
    regions: &Regions,
    shares: &PerLevel,
) -> Weights {
    let mut strongest: Column<SetNode, (f64, Option<Region>)> =
        filled((f64::NEG_INFINITY, None), evidence.graph.members.len());
    for (region, peptides) in regions.peptides.rows() {
        let (set, strength) = (families.razor_set[peptides[0]], evidence.strength(peptides));
        if families.is_master(set) && strength > strongest[set].0 {
            strongest[set] = (strength, Some(region));
        }
    }
    let mut weights = Weights::default();
    for (region, peptides) in regions.peptides.rows() {
        let hosts = regions.sets[region].len();
        if strongest[families.razor_set[peptides[0]]].1 == Some(region) {
            // Any of the present sets can be the one that has to be.
            let ways = (1..=hosts.min(MOST_COUNTED)).map(|count| (count as f64).ln());
            weights.push([RULED_OUT].into_iter().chain(ways));
        } else if hosts > 1 {
            weights.push([-evidence.profile(peptides.iter().copied(), 0.0).log_ratio(shares), 0.0]);
        } else {
            weights.push([0.0; 2]);
        }
    }
    weights
}
