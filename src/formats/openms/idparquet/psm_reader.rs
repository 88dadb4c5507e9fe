//! Reads `psms.parquet`, which has a row for each hit and repeats its spectrum's values in each.

use std::num::NonZeroU32;

use super::super::RUN_INDEX;
use super::super::reading::{Identification, RunReader};
use super::reader::{Meta, Runs};
use crate::base::error::{Error, Result};
use crate::io::parquet::Kind::{Flag, Number, Text};
use crate::io::parquet::{Cells, Table, Wanted};
use crate::model::{Column, Flank, Occurrence, Run, RunId, SpectrumId, Tables};

const COLUMNS: [Wanted; 25] = [
    Wanted::required("run_identifier", Text),
    Wanted::required("peptide_identification_index", Number),
    // The spectrum.
    Wanted::required("score_type", Text),
    Wanted::required("higher_score_better", Flag),
    Wanted::optional("spectrum_reference", Text),
    Wanted::optional("observed_mz", Number),
    Wanted::optional("rt", Number),
    Wanted::optional("reference_file_name", Text),
    Wanted::optional("spectrum_metavalues.name", Text),
    Wanted::optional("spectrum_metavalues.value", Text),
    Wanted::optional("spectrum_metavalues.value_type", Text),
    // The hit.
    Wanted::required("peptidoform", Text),
    Wanted::optional("precursor_charge", Number),
    Wanted::required("score", Number),
    Wanted::optional("is_decoy", Flag),
    Wanted::required("protein_accessions.accession", Text),
    Wanted::optional("protein_accessions.aa_before", Text),
    Wanted::optional("protein_accessions.aa_after", Text),
    Wanted::optional("protein_accessions.start", Number),
    Wanted::optional("protein_accessions.end", Number),
    Wanted::optional("additional_scores.score_name", Text),
    Wanted::optional("additional_scores.score_value", Number),
    Wanted::optional("psm_metavalues.name", Text),
    Wanted::optional("psm_metavalues.value", Text),
    Wanted::optional("psm_metavalues.value_type", Text),
];

pub fn read(table: &Table, runs: &mut Runs) -> Result<()> {
    // For each run, the index of each identification that was opened, and the run of the open one.
    let mut indices: Vec<Vec<f64>> = vec![Vec::new(); runs.readers.len()];
    let mut open: Option<usize> = None;
    table.for_each_row(&COLUMNS, |cells, row| {
        let [
            run,
            index,
            score_type,
            higher_is_better,
            native_id,
            mz,
            seconds,
            file,
            names,
            values,
            kinds,
            hit @ ..,
        ] = cells;
        let run = runs.number(run.text(row))?;
        let index = index
            .number(row)
            .ok_or_else(|| Error::corrupt("'peptide_identification_index' has no value"))?;
        if open != Some(run) || indices[run].last() != Some(&index) {
            close_spectrum(runs, open.replace(run))?;
            indices[run].push(index);
            let spectrum = [score_type, higher_is_better, native_id, mz, seconds, file];
            open_spectrum(spectrum, Meta(names, values, kinds), row, &mut runs.readers[run])?;
        }
        add_hit(hit, row, &mut runs.readers[run])
    })?;
    close_spectrum(runs, open)?;
    for (reader, indices) in runs.readers.iter_mut().zip(indices) {
        join_scattered_hits(&mut reader.data, &indices);
        if reader.peptides.as_ref().is_some_and(|section| !section.is_written_by_protea()) {
            drop_unused_first_run(&mut reader.data);
        }
    }
    Ok(())
}

fn open_spectrum(cells: [&Cells; 6], meta: Meta, row: usize, run: &mut RunReader) -> Result<()> {
    let [score_type, higher_is_better, native_id, mz, seconds, file] = cells;
    let (section, data) = run.peptides()?;
    section.open_spectrum(Identification {
        score_type: score_type.text(row),
        higher_is_better: higher_is_better.flag(row).unwrap_or(true),
        native_id: native_id.text(row),
        mz: mz.number(row),
        retention_time: seconds.number(row),
    });
    let mut has_run_index = false;
    for (name, kind, value) in meta.of_row(row) {
        has_run_index |= name == RUN_INDEX;
        section.spectrum_param(name, kind, &value, data)?;
    }
    if !has_run_index
        && let Some(run) = run_of_file(file.text(row), data, section.is_written_by_protea())
    {
        section.set_run(run);
    }
    Ok(())
}

/// Where the search lists no spectra files, the rows may still name theirs.
fn run_of_file(file: &str, data: &mut Tables, is_ours: bool) -> Option<RunId> {
    if file.is_empty() || is_ours {
        return None;
    }
    let known = data.runs.rposition(|run| run.location.as_deref() == Some(file));
    if known.is_some() || data.runs.raw[0].location.is_some() {
        return known;
    }
    let run = Some(Run::at(file)).filter(|run| run.location.is_some())?;
    Some(data.runs.push_and_get_key(run))
}

/// The stand-in for an unknown spectra file is of no use once all rows have named theirs.
fn drop_unused_first_run(data: &mut Tables) {
    let has_named_runs =
        data.runs.len() > 1 && data.runs.iter().skip(1).all(|run| run.location.is_some());
    if has_named_runs && data.runs.raw[0] == Run::default() && !data.spectra.run.contains(&RunId(0))
    {
        data.runs.remove(RunId(0));
        for run in &mut data.spectra.run {
            run.0 -= 1;
        }
    }
}

fn close_spectrum(runs: &mut Runs, open: Option<usize>) -> Result<()> {
    if let Some(run) = open {
        let (section, data) = runs.readers[run].peptides()?;
        section.close_spectrum(data);
    }
    Ok(())
}

fn add_hit(cells: &[Cells; 14], row: usize, run: &mut RunReader) -> Result<()> {
    let [peptidoform, charge, score, is_decoy, accessions, before, after, start, end, rest @ ..] =
        cells;
    let [score_names, scores, names, values, kinds] = rest;
    let (section, data) = run.peptides()?;
    section.open_hit(
        peptidoform.text(row),
        charge.number(row).unwrap_or(0.0) as i16,
        score.number(row),
        data,
    )?;
    section.set_decoy(is_decoy.flag(row));
    for item in accessions.items(row).filter(|&item| !accessions.text(item).is_empty()) {
        section.add_occurrence(Occurrence {
            protein: data.proteins.intern(accessions.text(item)),
            start: start.number(item).and_then(position),
            end: end.number(item).and_then(position),
            before: Flank::parse(before.text(item)),
            after: Flank::parse(after.text(item)),
        });
    }
    for item in score_names.items(row) {
        if let Some(value) = scores.number(item) {
            section.hit_number(score_names.text(item), value, data);
        }
    }
    for (name, kind, value) in Meta(names, values, kinds).of_row(row) {
        section.hit_param(name, kind, &value, data)?;
    }
    section.close_hit(data);
    Ok(())
}

/// OpenMS counts from 0.
fn position(number: f64) -> Option<NonZeroU32> {
    NonZeroU32::new((number + 1.0) as u32)
}

/// A table that was sorted, by score for instance, no longer has the hits of a spectrum together.
fn join_scattered_hits(data: &mut Tables, indices: &[f64]) {
    if indices.is_sorted() {
        return;
    }
    let mut first_rows = foldhash::HashMap::default();
    let mut same_as: Column<SpectrumId, SpectrumId> = Column::new();
    for index in indices {
        same_as.push(*first_rows.entry(index.to_bits()).or_insert(same_as.next_key()));
    }
    data.merge_spectra(&same_as);
}
