//! The second question: given that a family is there, which of its members are?
//!
//! One set that has the founder's strongest region is present. Every other relative is present with
//! the chance π. A set's own peptides speak for it if they were seen and against it if they were
//! not, and shared peptides ask for at least one of their sets.

use rayon::prelude::*;

use super::levels::PerLevel;
use super::sample::Sample;
use super::{Evidence, Families, digest};
use crate::base::numeric::{log_odds, probability};
use crate::infer::graph::{Region, Regions, SetNode};
use crate::infer::presence::{MOST_COUNTED, Network, Weights};
use crate::model::{Column, filled};

/// Stands for the logarithm of zero.
const RULED_OUT: f64 = -1e6;
const TOLERANCE: f64 = 1e-3;

/// Each group's sets, and the log-odds that one of them is a source of its peptides.
pub fn groups(evidence: &Evidence, families: &Families) -> Vec<(Vec<SetNode>, f64)> {
    let graph = evidence.graph;
    let regions = graph.regions();
    let (priors, Sample { presence, shares }) = priors(evidence, families);
    let weights = weights(evidence, families, &regions, &shares);
    let network = Network::new(priors.len(), &regions.sets);
    let posteriors = network.posteriors(priors.clone(), &weights, TOLERANCE);
    network.report_unsettled();

    // Where some set of a region must be present but none is sure to be, the sets form one group.
    let is_sure = |log_odds: f64| probability(-log_odds) <= evidence.constants.most_doubt;
    let mut shared: Vec<_> = regions.sets.rows().filter(|(_, sets)| sets.len() > 1).collect();
    shared.sort_by_key(|(_, sets)| sets.len());
    let (mut groups, mut is_grouped) =
        (Vec::new(), Column::<SetNode, _>::from(vec![false; priors.len()]));
    for (region, sets) in shared {
        let best_prior = sets.iter().map(|&set| priors[set]).fold(f64::NEG_INFINITY, f64::max);
        let at_least = best_prior + weights[region][1] - weights[region][0];
        if is_sure(at_least)
            && sets.iter().all(|&set| !is_grouped[set] && !is_sure(posteriors[set]))
        {
            sets.iter().for_each(|&set| is_grouped[set] = true);
            groups.push((sets.to_vec(), at_least));
        }
    }
    // Where most relatives are absent, doubtful subsets would only use up the FDR.
    let is_plausible = |log_odds: f64| log_odds > 0.0 || presence > 0.5 && !is_sure(-log_odds);
    let stands_alone = |&set: &SetNode| {
        !is_grouped[set] && (is_plausible(posteriors[set]) || graph.supersets(set).next().is_none())
    };
    groups.extend(graph.set_nodes().filter(stands_alone).map(|set| (vec![set], posteriors[set])));
    groups
}

/// Each set's prior log-odds with its own evidence, and what was learned for them.
fn priors(evidence: &Evidence, families: &Families) -> (Column<SetNode, f64>, Sample) {
    let graph = evidence.graph;
    let sets: Vec<_> = graph.set_nodes().collect();
    let unseen = |&set: &SetNode| {
        families.relatives[set].map_or(0.0, |other| digest::own_unseen(evidence, set, other))
    };
    let unseen: Column<SetNode, f64> = sets.par_iter().map(unseen).collect::<Vec<_>>().into();
    let Sample { presence, shares } = Sample::learn(evidence, families, &unseen);
    let own = |&set: &SetNode| {
        let unique =
            graph.peptides[set].iter().copied().filter(|&peptide| graph.sets[peptide].len() == 1);
        let ratio = families.relatives[set]
            .map(|_| evidence.profile(unique, unseen[set]).log_ratio(&shares));
        log_odds(presence) + ratio.unwrap_or(0.0)
    };
    (sets.par_iter().map(own).collect::<Vec<_>>().into(), Sample { presence, shares })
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
        let (owner, strength) = (families.owners[peptides[0]], evidence.strength(peptides));
        if families.is_founder(owner) && strength > strongest[owner].0 {
            strongest[owner] = (strength, Some(region));
        }
    }
    let mut weights = Weights::default();
    for (region, peptides) in regions.peptides.rows() {
        let hosts = regions.sets[region].len();
        if strongest[families.owners[peptides[0]]].1 == Some(region) {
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
