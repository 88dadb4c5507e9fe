//! Finds the runs of a table that has a column for each.

use super::super::names::Keys;

/// PEAKS's `liver.raw m/z`.
pub fn before_mz(names: &[String]) -> Vec<(usize, String)> {
    let mut runs = Vec::new();
    for (column, name) in names.iter().enumerate() {
        if let Some(run) = name.strip_suffix(" m/z").or(name.strip_suffix(".m.z")) {
            runs.push((column, run.to_owned()));
        }
    }
    runs
}

/// DIA-NN's matrix of precursors.
pub fn after_precursor_id(names: &[String]) -> Vec<(usize, String)> {
    let first = Keys::of(names).find("Precursor.Id").map_or(names.len(), |column| column + 1);
    names.iter().cloned().enumerate().skip(first).collect()
}

/// AlphaDIA's matrix of precursors, which others have joined with columns of its main table.
pub fn beside_alphadia_columns(names: &[String]) -> Vec<(usize, String)> {
    const OTHERS: &str = "mod_seq*|precursor*|pg*|genes|proteins|decoy|mods|mod_sites|sequence|charge|channel|X|Unnamed*";
    let others = Keys::of(names).find_all(OTHERS);
    let all = names.iter().cloned().enumerate();
    all.filter(|(column, name)| !others.contains(column) && !name.is_empty()).collect()
}
