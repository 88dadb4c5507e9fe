//! q-values of protein groups, with or without picked competition (Savitski et al. 2015; The et
//! al. 2022).

use rayon::prelude::*;

use super::qvalue::{Estimator, Ranked, q_values};
use crate::model::{Group, GroupFdr, Inference, Proteins, Tables};

/// Sorts the dataset's groups and gives them q-values by their recorded method.
pub fn rate_groups(data: &mut Tables) {
    let has_decoys = data.has_decoys()
        || data
            .inference
            .iter()
            .flat_map(|inference| &inference.groups)
            .any(|group| group.is_decoy(&data.proteins));
    let (Some(inference), proteins) = (&mut data.inference, &data.proteins) else { return };
    inference.sort(proteins);
    for group in &mut inference.groups {
        (group.lost_to_counterpart, group.rating.q_value) = (false, None);
    }
    let estimator = match inference.group_fdr {
        GroupFdr::Pia => Estimator::Pia,
        _ if !has_decoys && inference.groups.iter().any(|group| group.rating.log_pep.is_none()) => {
            return;
        }
        _ if !has_decoys => Estimator::MeanPep,
        GroupFdr::ProInfer => Estimator::ProInfer,
        GroupFdr::Picked | GroupFdr::Classic => Estimator::TargetDecoy,
        GroupFdr::Posterior => Estimator::TargetDecoyOrPep,
    };
    if has_decoys && matches!(inference.group_fdr, GroupFdr::Picked | GroupFdr::Posterior) {
        pick(inference, proteins);
    }
    let ranked = |group: &&mut Group| Ranked {
        score: group.rating.score,
        decoy: group.is_decoy(proteins),
        pep: group.rating.log_pep.map(f64::exp),
    };
    let survivors: Vec<_> =
        inference.groups.iter_mut().filter(|group| !group.lost_to_counterpart).collect();
    let q_values = q_values(&survivors.iter().map(ranked).collect::<Vec<_>>(), estimator);
    survivors
        .into_iter()
        .zip(q_values)
        .for_each(|(group, q)| group.rating.q_value = crate::model::finite(q));
}

/// Going down the list, a group loses if the counterpart of one of its members is in a group that has
/// survived. In a tie the decoy goes first.
fn pick(inference: &mut Inference, proteins: &Proteins) {
    let Inference { groups, by_gene, .. } = inference;
    let names_of = |group: &Group| -> Vec<_> {
        let decoy = group.is_decoy(proteins);
        let members = group.members.iter().filter(|&&member| proteins[member].is_decoy() == decoy);
        members.map(|&member| proteins.pairing_name(member, *by_gene)).collect()
    };
    let names: Vec<_> = groups.raw.par_iter().map(names_of).collect();
    let mut groups: Vec<_> = groups.iter_mut().zip(&names).collect();
    let mut survived = foldhash::HashSet::default();
    let standing = |group: &Group| (group.rating.score, group.rating.log_pep);
    for tied in groups.chunk_by_mut(|a, b| standing(a.0) == standing(b.0)) {
        for decoy in [true, false] {
            for (group, names) in tied.iter_mut().filter(|tied| tied.0.is_decoy(proteins) == decoy)
            {
                group.lost_to_counterpart =
                    names.iter().any(|name| survived.contains(&(name, !decoy)));
                if !group.lost_to_counterpart {
                    survived.extend(names.iter().map(|name| (name, decoy)));
                }
            }
        }
    }
}
