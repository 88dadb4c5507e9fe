//! Removes what is not to be reported, and every reference to it.

mod expression;
mod gate;
mod reduce;
pub(crate) mod two_peptides;

pub use expression::Filter;
pub(crate) use expression::Level;
pub(crate) use gate::{Gate, warn_of_idle};
pub use reduce::keep_best_per_peptide;

use crate::base::error::Result;
use crate::confidence;
use crate::model::{
    Column, Dataset, GroupFdr, GroupId, Inference, Protein, ProteinId, Rules, ScoreType, Support,
    filled, retain_rows,
};

/// Keeps the PSMs that pass the PSM filters, and then those whose peptides pass the peptide filters.
pub fn keep_psms(data: &mut Dataset, filters: &[Filter]) -> Result<()> {
    warn_of_idle(
        filters.iter().filter(|filter| filter.level == Level::Protein),
        "only PSMs and peptides are filtered at this step",
    );
    prepare(data, filters);
    let (gate, mut keep) =
        (Gate::new(data, Rules::Protea, filters)?, filled(true, data.psms.len()));
    gate.sift_psms(&mut keep);
    gate.sift_peptides(&mut keep);
    let removals = gate.into_removals();
    data.proteins.annotate(Protein::REMOVED_BY, removals);
    if keep.contains(&false) {
        log::info!(
            "The filters keep {} PSMs.",
            crate::base::tally::thousands(keep.iter().filter(|&&kept| kept).count())
        );
        data.retain_psms(&keep);
    }
    Ok(())
}

/// Keeps the groups that pass the protein filters. Their q-values stay those of the whole list.
pub fn keep_groups(data: &mut Dataset, filters: &[Filter]) -> Result<()> {
    keep_groups_by(data, Rules::Protea, filters)
}

pub(crate) fn keep_groups_by(data: &mut Dataset, rules: Rules, filters: &[Filter]) -> Result<()> {
    let (filters, others): (Vec<_>, Vec<_>) =
        filters.iter().cloned().partition(|filter| filter.level == Level::Protein);
    warn_of_idle(&others, "only protein groups are filtered at this step");
    let Some(inference) = &data.inference else {
        warn_of_idle(&filters, "there are no protein groups");
        return Ok(());
    };
    let mut keep = filled(true, inference.groups.len());
    let gate = Gate::new(data, rules, &filters)?;
    gate.sift_groups(inference, &mut keep);
    let removals = gate.into_removals();
    data.proteins.annotate(Protein::REMOVED_BY, removals);
    data.inference.iter_mut().for_each(|inference| retain_rows(&mut inference.groups, &keep));
    Ok(())
}

/// Makes the scores available that the filters name.
pub(crate) fn prepare(data: &mut Dataset, filters: &[Filter]) {
    if filters.iter().any(Filter::needs_fdr_scores)
        && data.scores.named(ScoreType::OWN_FDR_SCORE).is_none()
    {
        confidence::add_fdr_scores(data, &[]);
    }
    filters
        .iter()
        .filter_map(Filter::score)
        .for_each(|name| confidence::promote_annotation(data, name));
}

/// Keeps the target groups with a q-value of at most `protein_fdr`, their sub-groups, and the PSMs
/// that they rest on. Groups without any q-values are all kept, as is a dataset without groups.
pub fn keep_passing(data: &mut Dataset, protein_fdr: f64) {
    let Some(mut inference) = data.inference.take() else { return };
    inference.threshold = Some(protein_fdr);
    let passing = inference.passing(&data.proteins);
    if inference.group_fdr == GroupFdr::Posterior {
        demote_subsets(data, &mut inference, &passing);
    }
    retain_rows(&mut inference.groups, &passing);
    inference.sort(&data.proteins);
    data.inference = Some(inference);
    remove_ungrouped(data);
}

/// A subset that may well be present is a group of its own. If it fails, it is still a sub-group.
fn demote_subsets(data: &Dataset, inference: &mut Inference, passing: &Column<GroupId, bool>) {
    let support = Support::of(data, inference);
    for (subset, peptides) in support.peptides_of_group.rows().filter(|(id, _)| !passing[*id]) {
        let hosts = peptides.iter().map(|&peptide| &support.groups_of_peptide[peptide]);
        let is_superset = |id: &&GroupId| {
            passing[**id] && hosts.clone().all(|groups| groups.binary_search(id).is_ok())
        };
        for &id in hosts
            .clone()
            .min_by_key(|groups| groups.len())
            .into_iter()
            .flatten()
            .filter(is_superset)
        {
            let members = inference.groups[subset].members.clone();
            inference.groups[id].subgroups.push(members);
        }
    }
}

/// OpenMS quantifies by the proteins that a peptide refers to, so those have to be reported ones.
pub(crate) fn remove_subgroups(data: &mut Dataset) {
    data.inference
        .iter_mut()
        .flat_map(|inference| &mut inference.groups)
        .for_each(|group| group.subgroups.clear());
    remove_ungrouped(data);
}

pub(crate) fn remove_ungrouped(data: &mut Dataset) {
    let Some(inference) = &data.inference else { return };
    let mut grouped: Column<ProteinId, bool> = filled(false, data.proteins.len());
    let mut in_decoy_group = grouped.clone();
    for group in &inference.groups {
        let is_decoy = group.is_decoy(&data.proteins);
        group
            .members
            .iter()
            .for_each(|&member| (grouped[member], in_decoy_group[member]) = (true, is_decoy));
    }
    let supports = |psm| {
        let hosts = if data.psms.is_decoy(psm) { &in_decoy_group } else { &grouped };
        inference.evidence[psm] && data.psms.proteins(psm).any(|protein| hosts[protein])
    };
    let psms = crate::model::tabulated(data.psms.len(), supports);
    inference
        .groups
        .iter()
        .flat_map(|group| group.subgroups.iter().flatten())
        .for_each(|&member| grouped[member] = true);
    data.retain_psms(&psms);
    data.retain_proteins(&grouped);
}
