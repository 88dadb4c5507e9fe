//! ProInfer's rescoring (Peng et al. 2023, equations 12 to 15). In each round a complex takes the
//! lowest accumulated PEP among its members, and each member the lowest among its complexes. Rounds
//! go on while they bring more targets below the FDR.

use super::Membership;
use crate::confidence::rate_groups;
use crate::error::{Error, Result};
use crate::infer::proinfer::rating;
use crate::model::{Column, Dataset, Group, ProteinId, filled};

pub fn rescore(data: &mut Dataset, membership: &Membership, fdr: f64) -> Result<()> {
    let mut log_peps: Column<ProteinId, f64> = filled(0.0, data.proteins.len());
    for group in groups(data) {
        let log_pep = group.rating.log_pep.ok_or_else(|| {
            Error::incompatible(
                "-rescoring proinfer needs the groups' error probabilities, and they have none",
            )
            .remedy("Run ProteaInfer on PSMs that have PEPs or decoys.")
            .in_file(data.sources())
        })?;
        group.members.iter().for_each(|&member| log_peps[member] = log_pep);
    }
    groups_mut(data).for_each(|group| group.before_rescoring = Some(group.rating));

    let mut reported = apply(data, &mut log_peps, fdr);
    let mut rounds = 0;
    loop {
        let mut next = spread(&log_peps, membership);
        let now_reported = apply(data, &mut next, fdr);
        if now_reported <= reported {
            break;
        }
        (log_peps, reported, rounds) = (next, now_reported, rounds + 1);
    }
    apply(data, &mut log_peps, fdr);

    let carried = groups(data)
        .filter(|group| !group.is_decoy(&data.proteins) && group.passes_through_partner(fdr))
        .count();
    log::info!("Rounds of rescoring that added proteins: {rounds}.");
    log::warn!(
        "After -rescoring proinfer the q-values are lower than the true error rates: a chance match \
         to a target can inherit a strong partner's score, while one to a decoy cannot. Groups that \
         pass only through a partner: {}, marked in the column via_partner.",
        crate::tally::thousands(carried)
    );
    Ok(())
}

fn spread(log_peps: &Column<ProteinId, f64>, membership: &Membership) -> Column<ProteinId, f64> {
    let mut next = log_peps.clone();
    for members in &membership.complexes {
        let best = members.iter().map(|&member| log_peps[member]).fold(0.0, f64::min);
        members.iter().for_each(|&member| next[member] = next[member].min(best));
    }
    next
}

/// Gives each group the value of its best member, and counts the targets below the FDR.
fn apply(data: &mut Dataset, log_peps: &mut Column<ProteinId, f64>, fdr: f64) -> usize {
    for group in groups_mut(data) {
        let best = group.members.iter().map(|&member| log_peps[member]).fold(0.0, f64::min);
        group.members.iter().for_each(|&member| log_peps[member] = best);
        group.rating = rating(best);
    }
    rate_groups(data);
    groups(data)
        .filter(|group| {
            !group.is_decoy(&data.proteins) && group.rating.q_value.is_some_and(|q| q < fdr)
        })
        .count()
}

fn groups(data: &Dataset) -> impl Iterator<Item = &Group> {
    data.inference.iter().flat_map(|inference| &inference.groups)
}

fn groups_mut(data: &mut Dataset) -> impl Iterator<Item = &mut Group> {
    data.inference.iter_mut().flat_map(|inference| &mut inference.groups)
}
