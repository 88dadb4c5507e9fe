//! Removes what is not to be reported, and every reference to it.

mod reduce;

pub use reduce::keep_best_per_peptide;

use crate::model::{Column, Dataset, ProteinId, filled, retain_rows};

/// Keeps the target groups with a q-value of at most `protein_fdr`, their sub-groups, and the PSMs
/// that they rest on. Groups without any q-values are all kept, as is a dataset without groups.
pub fn keep_passing(data: &mut Dataset, protein_fdr: f64) {
    let Some(inference) = &mut data.inference else { return };
    inference.threshold = Some(protein_fdr);
    let passing = inference.passing(&data.proteins);
    retain_rows(&mut inference.groups, &passing);
    remove_ungrouped(data);
}

/// OpenMS quantifies by the proteins that a peptide refers to, so those have to be reported ones.
pub(crate) fn remove_subgroups(data: &mut Dataset) {
    data.inference
        .iter_mut()
        .flat_map(|inference| &mut inference.groups)
        .for_each(|group| group.subgroups.clear());
    remove_ungrouped(data);
}

fn remove_ungrouped(data: &mut Dataset) {
    let Some(inference) = &data.inference else { return };
    let mut grouped: Column<ProteinId, bool> = filled(false, data.proteins.len());
    inference
        .groups
        .iter()
        .flat_map(|group| &group.members)
        .for_each(|&member| grouped[member] = true);
    let supports = |psm| {
        inference.evidence[psm]
            && !data.psms.is_decoy(psm)
            && data.psms.proteins(psm).any(|protein| grouped[protein])
    };
    let psms = data.psms.ids().map(supports).collect();
    inference
        .groups
        .iter()
        .flat_map(|group| group.subgroups.iter().flatten())
        .for_each(|&member| grouped[member] = true);
    data.retain_psms(&psms);
    data.retain_proteins(&grouped);
}
