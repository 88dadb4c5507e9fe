//! Looks for signs that a table was misread, and does what has to wait for its last row.

mod doubts;
pub mod header;
mod masses;
mod repeats;
#[cfg(test)]
mod tests;

pub use masses::STATED_MASS;

use super::layout::Table;
use super::names::Keys;
use super::notation::flags::marks_contaminant;
use super::producer::Rows;
use crate::model::{Column, ProteinId, Run, ScoreKind, SearchId, Tables, filled};

pub fn finish(mut data: Tables, table: &Table, file: &str) -> Tables {
    let Table { producer, columns, names, .. } = table;
    if let Some(note) = producer.note {
        log::info!("{note}");
    }
    if !producer.is_known() {
        log::info!("The columns of {file} are taken as follows: {}.", columns.describe(names));
    }
    for fault in &table.header_faults {
        log::warn!("In {file}, {fault}. The first column that has a usual name is read.");
    }
    table.spaces.log(file);
    complete(&mut data, table, file);
    for doubt in doubts::of(&data, table) {
        log::warn!("In {file}, {doubt}");
    }
    data
}

fn complete(data: &mut Tables, table: &Table, file: &str) {
    if data.runs.is_empty() {
        data.runs.push(Run::default());
    }
    if table.producer.is_known() {
        forget_idle_peps(data, file);
    }
    let declared = table.columns.declared_scores(&Keys::of(&table.names), table.producer);
    let main_score = declared.into_iter().find(|&id| data.scores[id].has_values());
    data.searches[SearchId(0)].main_score = main_score.map(|id| data.scores[id].name().to_owned());
    if matches!(table.producer.rows, Rows::Repeated | Rows::Nested(_) | Rows::Ambiguous) {
        repeats::merge(data);
    }
    masses::reconcile(data, table, file);
    mark_contaminants(data, table);
    data.merge_repeated_spectra();
}

/// MetaMorpheus writes 0 throughout if it had too few PSMs to estimate PEPs.
fn forget_idle_peps(data: &mut Tables, file: &str) {
    const FEWEST_PSMS: usize = 20;
    let mut idle = Vec::new();
    for (id, score) in
        data.scores.iter().filter(|(_, score)| score.score_type.kind == ScoreKind::Pep)
    {
        if data.psms.len() >= FEWEST_PSMS && data.psms.ids().all(|psm| score.get(psm) == Some(0.0))
        {
            idle.push(id);
        }
    }
    let has_other = data.scores.iter().any(|(_, score)| {
        score.score_type.kind != ScoreKind::Pep && score.name() != STATED_MASS && score.has_values()
    });
    for id in idle.into_iter().filter(|_| has_other) {
        let score_type = data.scores[id].score_type.clone();
        log::warn!(
            "In {file}, '{}' is 0 for every PSM. It cannot have been computed, and is not used.",
            score_type.name
        );
        data.scores.replace(score_type, Column::new());
    }
}

/// A flag is about a peptide, which a protein of the sample may share. So a protein is marked if all its PSMs are.
fn mark_contaminants(data: &mut Tables, table: &Table) {
    let mut annotations = table.columns.annotations.iter();
    let Some(&(_, key)) =
        annotations.find(|(column, _)| Some(*column) == table.columns.contaminant)
    else {
        return;
    };
    let mut is_flagged: Column<ProteinId, bool> = filled(true, data.proteins.len());
    for psm in data
        .psms
        .ids()
        .filter(|&psm| !data.psms.annotations.get(psm, key).is_some_and(marks_contaminant))
    {
        for protein in data.psms.proteins(psm) {
            is_flagged[protein] = false;
        }
    }
    for id in data.proteins.ids().filter(|&id| is_flagged[id]) {
        data.proteins[id].mark_as_contaminant();
    }
}
