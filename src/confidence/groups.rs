//! q-values of protein groups, with or without picked competition (Savitski et al. 2015; The et
//! al. 2022).

use super::decoy_cover::{DecoyCover, warn_of_new_source};
use super::qvalue::{Estimator, Ranked, weighted_q_values};
use crate::base::order::Order;
use crate::base::threads;
use crate::model::{
    Dataset, Group, GroupFdr, GroupRecord, Inference, Level, Pairing, Proteins, RateSource, Tables,
    finite,
};

/// Gives the groups new q-values, by `method` or else by their recorded one. Their scores stay.
pub fn rate_groups(data: &mut Dataset, method: Option<GroupFdr>) {
    let Some(inference) = &data.inference else { return };
    if inference.is_partial && inference.has_q_values() {
        if method.is_some_and(|method| method != inference.group_fdr) {
            log::warn!(
                "-group_fdr has no effect, because groups were removed from the input and its decoys can no \
                 longer be counted. The q-values stay those of the whole list."
            );
        }
        return;
    }
    let earlier = inference.q_value_source;
    data.change(&[Level::GroupRates], |data| {
        let decoy_weight = decoy_weight(data);
        let Some(inference) = &mut data.inference else { return };
        inference.group_fdr = method.unwrap_or(inference.group_fdr);
        rate_before_and_after_rescoring(inference, &data.proteins, decoy_weight);
        warn_of_new_source("the protein groups", earlier, inference.q_value_source);
    });
}

/// For another program's list, whose scores are probabilities. Returns the targets, with q-values.
pub fn rate_list(mut groups: Vec<GroupRecord>) -> (Vec<GroupRecord>, RateSource) {
    /// With fewer targets, decoys cannot show an FDR of 1%.
    const FEWEST_TARGETS: usize = 100;
    let mut proteins = Proteins::default();
    for accession in groups.iter().flat_map(|group| &group.accessions) {
        proteins.intern(accession);
    }
    let tag = crate::compile::detect_decoy_tag(&proteins);
    for group in &mut groups {
        group
            .accessions
            .retain(|accession| !tag.as_ref().is_some_and(|tag| tag.is_match(accession)));
    }
    let is_target = |group: &GroupRecord| !group.accessions.is_empty();
    let targets = groups.iter().filter(|group| is_target(group)).count();
    let (estimator, source) = match targets >= FEWEST_TARGETS && targets < groups.len() {
        true => (Estimator::TargetDecoy, RateSource::Decoys),
        false => (Estimator::MeanPep, RateSource::Probabilities),
    };
    groups.order_by(|a, b| b.score.total_cmp(&a.score));
    let ranked = groups.iter().map(|group| Ranked {
        score: group.score,
        decoy: !is_target(group),
        pep: Some(1.0 - group.score),
    });
    for (q_value, group) in weighted_q_values(ranked, estimator, 1.0).into_iter().zip(&mut groups) {
        group.q_value = Some(q_value);
    }
    groups.retain(is_target);
    (groups, source)
}

/// How many wrong target groups a decoy group stands for. `None` if there are no decoys to count.
pub fn decoy_weight(data: &Tables) -> Option<f64> {
    DecoyCover::of(data).weight().or_else(|| {
        // Another program may have kept its decoy groups, but not their PSMs.
        let inference =
            data.inference.as_ref().filter(|inference| inference.foreign_engine.is_some())?;
        inference.groups.iter().any(|group| group.is_decoy(&data.proteins)).then_some(1.0)
    })
}

pub fn rate_before_and_after_rescoring(
    inference: &mut Inference,
    proteins: &Proteins,
    decoy_weight: Option<f64>,
) {
    if inference.groups.iter().any(|group| group.before_rescoring.is_some()) {
        swap_ratings(inference);
        rate(inference, proteins, inference.group_fdr, decoy_weight);
        swap_ratings(inference);
    }
    rate(inference, proteins, inference.group_fdr, decoy_weight);
}

fn swap_ratings(inference: &mut Inference) {
    for group in &mut inference.groups {
        if let Some(before) = &mut group.before_rescoring {
            std::mem::swap(before, &mut group.rating);
        }
    }
}

/// Sorts the groups and gives them q-values.
pub fn rate(
    inference: &mut Inference,
    proteins: &Proteins,
    method: GroupFdr,
    decoy_weight: Option<f64>,
) {
    inference.sort(proteins);
    inference.q_value_source = None;
    inference.has_weighted_decoys = decoy_weight.is_some_and(|weight| weight > 1.0);
    for group in &mut inference.groups {
        group.lost_to_counterpart = false;
        group.rating.q_value = None;
    }
    let has_probabilities = inference.groups.iter().all(|group| group.rating.log_pep.is_some());
    let estimator = match (decoy_weight, method) {
        (None, _) if !has_probabilities => return,
        (None, _) => Estimator::MeanPep,
        (Some(_), GroupFdr::Pia) => Estimator::Pia,
        (Some(_), GroupFdr::ProInfer) => Estimator::ProInfer,
        (Some(_), GroupFdr::Picked | GroupFdr::Classic) => Estimator::TargetDecoy,
        (Some(_), GroupFdr::Posterior) => Estimator::TargetDecoyOrPep,
    };
    if decoy_weight.is_some() && matches!(method, GroupFdr::Picked | GroupFdr::Posterior) {
        pick(inference, proteins);
    }
    let survivors: Vec<_> =
        inference.groups.iter_mut().filter(|group| !group.lost_to_counterpart).collect();
    let ranked = survivors.iter().map(|group| Ranked {
        score: group.rating.score,
        decoy: group.is_decoy(proteins),
        pep: group.rating.log_pep.map(f64::exp),
    });
    let q_values = weighted_q_values(ranked, estimator, decoy_weight.unwrap_or(1.0));
    for (group, q_value) in survivors.into_iter().zip(q_values) {
        group.rating.q_value = finite(q_value);
    }
    inference.q_value_source =
        Some(if decoy_weight.is_some() { RateSource::Decoys } else { RateSource::Probabilities });
}

/// Going down the list, a group loses if the counterpart of one of its members is in a group that has
/// survived. In a tie the decoy goes first.
fn pick(inference: &mut Inference, proteins: &Proteins) {
    let Inference { groups, by_gene, .. } = inference;
    let pairing = Pairing::new(proteins, *by_gene);
    let names_of = |group: &Group| -> Vec<_> {
        let decoy = group.is_decoy(proteins);
        let members = group.members.iter().filter(|&&member| proteins[member].is_decoy() == decoy);
        members.map(|&member| pairing.name(member)).collect()
    };
    let names = threads::map(&groups.raw, names_of);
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
