//! Removes what is not to be reported, and every reference to it.

mod expression;
mod fairness;
mod gate;
mod reduce;
pub(crate) mod two_peptides;

pub use expression::Filter;
pub(crate) use expression::Item;
pub(crate) use expression::manual::page as manual_of_filters;
pub(crate) use gate::{Gate, warn_of_idle};
pub use reduce::keep_best_per_peptide;

use crate::base::error::Result;
use crate::base::tally::thousands;
use crate::confidence;
use crate::model::{
    Column, Dataset, GroupId, Inference, Protein, ProteinId, Rules, ScoreType, Selection, Support,
    Tables, filled,
};

/// Keeps the PSMs that pass the PSM filters, and then those whose peptides pass the peptide filters. Their
/// q-values stay those of the whole search. Protein groups that were inferred before are dropped.
///
/// ```
/// # let mut data = protea::read("workflows/example/simulated.target.tsv")?;
/// # data.append(protea::read("workflows/example/simulated.decoy.tsv")?);
/// # protea::compile::run(&mut data, &Default::default())?;
/// protea::filter::keep_psms(&mut data, &["psm_sequence_filter regex .*K".parse()?])?;
/// assert!(data.psms().all(|psm| psm.peptide.ends_with('K')));
/// # Ok::<(), protea::Error>(())
/// ```
pub fn keep_psms(data: &mut Dataset, filters: &[Filter]) -> Result<()> {
    sift(data, filters, false).map(drop)
}

/// Like [`keep_psms`], but decoys pass the filters that single them out, since the groups have yet to be
/// rated by them. Returns those filters.
pub(crate) fn keep_psms_and_decoys(data: &mut Dataset, filters: &[Filter]) -> Result<Vec<Filter>> {
    sift(data, filters, true)
}

fn sift(data: &mut Dataset, filters: &[Filter], spares_decoys: bool) -> Result<Vec<Filter>> {
    if filters.is_empty() {
        return Ok(Vec::new());
    }
    warn_of_idle(
        filters.iter().filter(|filter| filter.level == Item::Protein),
        "only PSMs and peptides are filtered at this step",
    );
    prepare(data, filters);
    let mut gate = Gate::new(data, Rules::Protea, filters)?;
    if spares_decoys {
        gate.spare_decoys();
    }
    let mut keep = filled(true, data.psms.len());
    gate.sift_psms(&mut keep);
    gate.sift_peptides(&mut keep);
    let mut against_decoys = gate.filters_against_decoys();
    against_decoys.retain(|filter| filter.level != Item::Protein);
    let removals = gate.into_removals();
    data.annotate(|data| data.proteins.annotate(Protein::REMOVED_BY, removals));
    if keep.contains(&false) {
        log::info!(
            "The filters keep {} PSMs.",
            thousands(keep.iter().filter(|&&kept| kept).count())
        );
    }
    let is_blind = spares_decoys || against_decoys.is_empty();
    data.keep_psms(&keep, if is_blind { Selection::Blind } else { Selection::AgainstDecoys });
    Ok(against_decoys)
}

/// Keeps the groups that pass the protein filters. Their q-values stay those of the whole list.
pub fn keep_groups(data: &mut Dataset, filters: &[Filter]) -> Result<()> {
    keep_groups_by(data, Rules::Protea, filters)
}

pub(crate) fn keep_groups_by(data: &mut Dataset, rules: Rules, filters: &[Filter]) -> Result<()> {
    let (filters, others): (Vec<_>, Vec<_>) =
        filters.iter().cloned().partition(|filter| filter.level == Item::Protein);
    warn_of_idle(&others, "only protein groups are filtered at this step");
    let Some(inference) = &data.inference else {
        warn_of_idle(&filters, "there are no protein groups");
        return Ok(());
    };
    let mut keep = filled(true, inference.groups.len());
    let gate = Gate::new(data, rules, &filters)?;
    gate.sift_groups(inference, &mut keep);
    let removals = gate.into_removals();
    data.annotate(|data| data.proteins.annotate(Protein::REMOVED_BY, removals));
    data.keep_groups(&keep);
    Ok(())
}

const CONTAMINANTS: &str = "contaminants";

/// Removes the groups that have a contaminant. The q-values stay those of the whole list.
pub(crate) fn remove_contaminant_groups(data: &mut Dataset) {
    let Some(inference) = &data.inference else { return };
    let keep: Column<GroupId, bool> =
        inference.groups.iter().map(|group| !group.is_contaminant(&data.proteins)).collect();
    let removed = inference.groups.iter().zip(&keep).filter(|(_, kept)| !**kept);
    let members = removed
        .flat_map(|(group, _)| &group.members)
        .map(|&id| (id, CONTAMINANTS.to_owned()))
        .collect();
    data.annotate(|data| data.proteins.annotate(Protein::REMOVED_BY, members));
    data.keep_groups(&keep);
}

/// After [`remove_contaminant_groups`]: removes the contaminants themselves, the members of their groups, and the PSMs
/// that have no other protein.
pub(crate) fn remove_contaminants(data: &mut Dataset) {
    let is_removed = |id| {
        data.proteins[id].is_contaminant()
            || data.proteins[id].param(Protein::REMOVED_BY) == Some(CONTAMINANTS)
    };
    let mut removed: Column<ProteinId, bool> = data.proteins.ids().map(is_removed).collect();
    for group in data.inference.iter().flat_map(|inference| &inference.groups) {
        for &member in &group.members {
            removed[member] = false;
        }
    }
    data.remove_proteins(&removed);
}

/// Makes the scores available that the filters name.
pub(crate) fn prepare(data: &mut Dataset, filters: &[Filter]) {
    data.annotate(|data| {
        if filters.iter().any(Filter::needs_fdr_scores)
            && data.scores.named(ScoreType::OWN_FDR_SCORE).is_none()
        {
            confidence::add_fdr_scores(data, &[]);
        }
        for name in filters.iter().filter_map(Filter::score) {
            confidence::promote_annotation(data, name);
        }
    });
}

/// Keeps the target groups with a q-value of at most `protein_fdr`, their sub-groups, and the PSMs
/// that they rest on. Groups without any q-values are all kept, as is a dataset without groups. No decoy
/// stays, not even as a member of a target's group.
///
/// ```
/// # let mut data = protea::read("workflows/example/simulated.target.tsv")?;
/// # data.append(protea::read("workflows/example/simulated.decoy.tsv")?);
/// # protea::compile::run(&mut data, &Default::default())?;
/// # protea::infer::run(&mut data, &Default::default())?;
/// protea::filter::keep_passing(&mut data, 0.01);
/// assert!(data.groups().all(|group| !group.decoy && group.q_value <= Some(0.01)));
/// # Ok::<(), protea::Error>(())
/// ```
pub fn keep_passing(data: &mut Dataset, protein_fdr: f64) {
    data.annotate(|data| {
        let Some(mut inference) = data.inference.take() else { return };
        inference.threshold = Some(protein_fdr);
        if inference.has_posteriors() {
            for (group, members) in failing_subsets(data, &inference) {
                inference.groups[group].subgroups.push(members);
            }
        }
        data.inference = Some(inference);
    });
    data.keep_groups_within(protein_fdr);
    data.remove_ungrouped();
}

/// If no group is within the FDR: a copy without groups that still has all PSMs, none of them as evidence.
pub(crate) fn all_failing(data: &Dataset, protein_fdr: f64) -> Option<Dataset> {
    if data.inference.as_ref()?.passing(&data.proteins).contains(&true) || data.psms.len() == 0 {
        return None;
    }
    let mut failing = data.clone();
    failing.keep_groups_within(protein_fdr);
    failing.annotate(|data| {
        if let Some(inference) = &mut data.inference {
            inference.evidence.raw.fill(false);
        }
    });
    Some(failing)
}

/// A subset that may well be present is a group of its own. If it fails, it is still a sub-group of the
/// passing groups that have all its peptides.
fn failing_subsets(data: &Tables, inference: &Inference) -> Vec<(GroupId, Vec<ProteinId>)> {
    let passing: Column<GroupId, bool> = inference.passing(&data.proteins);
    let (peptides_of_group, groups_of_peptide) = Support::links(data, inference);
    let mut subsets = Vec::new();
    for (subset, peptides) in peptides_of_group.rows().filter(|(id, _)| !passing[*id]) {
        let groups_of_each = peptides.iter().map(|&peptide| &groups_of_peptide[peptide]);
        let Some(fewest) = groups_of_each.clone().min_by_key(|groups| groups.len()) else {
            continue;
        };
        for &id in fewest.iter().filter(|&&id| passing[id]) {
            if groups_of_each.clone().all(|groups| groups.binary_search(&id).is_ok()) {
                subsets.push((id, inference.groups[subset].members.clone()));
            }
        }
    }
    subsets
}

/// OpenMS quantifies by the proteins that a peptide refers to, so those have to be reported ones.
pub(crate) fn remove_subgroups(data: &mut Dataset) {
    data.annotate(|data| {
        for group in data.inference.iter_mut().flat_map(|inference| &mut inference.groups) {
            group.subgroups.clear();
        }
    });
    data.remove_ungrouped();
}
