//! ProInfer's rescoring (Peng et al. 2023, equations 12 to 15). In each round a complex takes the
//! lowest accumulated PEP among its members, and each member the lowest among its complexes. Rounds
//! go on while they bring more targets below the FDR.

use super::matching::ComplexId;
use super::{Membership, Settings};
use crate::base::error::{Error, Result};
use crate::base::numeric::log_sum;
use crate::confidence::groups;
use crate::infer::proinfer::rating;
use crate::model::{Column, ComplexPartners, Inference, ProteinId, Tables, filled};

/// A complex with its target proteins, or its counterpart with their decoys.
struct ComplexProteins {
    complex: ComplexId,
    proteins: Vec<ProteinId>,
}

/// A protein's accumulated PEP, as a logarithm.
#[derive(Clone, Copy)]
struct Standing {
    log_pep: f64,
    /// The complex that it comes from, and the round.
    source: Option<(usize, usize)>,
}

type Standings = Column<ProteinId, Standing>;

pub fn rescore(
    data: &Tables,
    inference: &mut Inference,
    membership: &Membership,
    settings: &Settings,
) -> Result<()> {
    let (fdr, decoy_weight) = (settings.protein_fdr, groups::decoy_weight(data));
    let mut first: Standings = filled(Standing { log_pep: 0.0, source: None }, data.proteins.len());
    for group in &inference.groups {
        let log_pep = group.rating.log_pep.ok_or_else(|| {
            Error::incompatible(
                "-rescoring proinfer needs the groups' error probabilities, and they have none",
            )
            .remedy("Run ProteaInfer on PSMs that have PEPs or decoys.")
            .in_file(data.sources())
        })?;
        for &member in &group.members {
            first[member].log_pep = log_pep;
        }
    }

    let complexes = complexes(data, membership);
    let mut reported = apply(data, inference, &mut first, fdr, decoy_weight);
    let (mut earlier, mut current) = (Vec::new(), first);
    loop {
        let mut next = spread(&current, &complexes, earlier.len(), settings.by_mean);
        let now_reported = apply(data, inference, &mut next, fdr, decoy_weight);
        if now_reported <= reported {
            break;
        }
        earlier.push(std::mem::replace(&mut current, next));
        reported = now_reported;
    }
    apply(data, inference, &mut current, fdr, decoy_weight);
    let proteins = &data.proteins;
    for group in &mut inference.groups {
        let own = current[group.members[0]];
        group.raised_by = own.source.map(|(source, round)| {
            let gave = |id: &&ProteinId| earlier[round][**id].log_pep <= own.log_pep;
            let partners = complexes[source].proteins.iter().filter(gave);
            ComplexPartners {
                complex: membership.name(complexes[source].complex),
                partners: partners.map(|&id| proteins.accession(id).to_owned()).collect(),
            }
        });
    }

    log::debug!("Rounds of rescoring that added proteins: {}.", earlier.len());
    Ok(())
}

pub fn warn_of_low_q_values(data: &Tables, inference: &Inference, fdr: f64) {
    let targets = inference.groups.iter().filter(|group| !group.is_decoy(&data.proteins));
    let carried = targets.filter(|group| group.passes_through_partner(fdr)).count();
    log::warn!(
        "After -rescoring proinfer the q-values are lower than the true error rates: a chance match \
         to a target can inherit a strong partner's score, while one to a decoy cannot. Groups that \
         pass only through a partner: {}, marked in the column via_partner.",
        crate::base::tally::thousands(carried)
    );
}

fn complexes(data: &Tables, membership: &Membership) -> Vec<ComplexProteins> {
    let both = |&complex: &ComplexId| {
        let members = membership.matched.members[complex].iter();
        let mut proteins: Vec<_> =
            members.flat_map(|&member| &membership.proteins[member]).copied().collect();
        data.proteins.sort_by_accession(&mut proteins);
        proteins.dedup();
        let (decoys, targets) = proteins.iter().partition(|&&id| data.proteins[id].is_decoy());
        [targets, decoys].map(|proteins| ComplexProteins { complex, proteins })
    };
    membership.used.iter().flat_map(both).collect()
}

fn spread(
    standings: &Standings,
    complexes: &[ComplexProteins],
    round: usize,
    by_mean: bool,
) -> Standings {
    let mut next = standings.clone();
    for (index, ComplexProteins { proteins, .. }) in complexes.iter().enumerate() {
        let log_peps = proteins.iter().map(|&id| standings[id].log_pep);
        let best = log_peps.clone().fold(0.0, f64::min);
        let log_pep =
            if by_mean { best.max(log_sum(log_peps) - (proteins.len() as f64).ln()) } else { best };
        for &id in proteins {
            if log_pep < next[id].log_pep {
                next[id] = Standing { log_pep, source: Some((index, round)) };
            }
        }
    }
    next
}

/// Gives each group the standing of its best member, and counts the targets below the FDR.
fn apply(
    data: &Tables,
    inference: &mut Inference,
    standings: &mut Standings,
    fdr: f64,
    decoy_weight: Option<f64>,
) -> usize {
    for group in &mut inference.groups {
        let own = group.members.iter().map(|&member| standings[member]);
        let Some(best) = own.min_by(|a, b| a.log_pep.total_cmp(&b.log_pep)) else { continue };
        for &member in &group.members {
            standings[member] = best;
        }
        group.rating = rating(best.log_pep);
    }
    groups::rate(inference, &data.proteins, inference.native_fdr, decoy_weight);
    let targets = inference.groups.iter().filter(|group| !group.is_decoy(&data.proteins));
    targets.filter(|group| group.rating.q_value.is_some_and(|q| q < fdr)).count()
}
