//! What a complete submission to the PRIDE archive needs beyond a valid file. Its validator finds each
//! spectra file by its name, looks up some PSMs there, and compares their m/z to two decimals.

use foldhash::HashSet;

use super::vocabulary::{self, BY_FILE, BY_INDEX, BY_MZML_ID, BY_QUERY, BY_SCAN, UNKNOWN_FILE};
use crate::base::tally::thousands;
use crate::formats::OutputFormat;
use crate::model::{Metadata, SpectraCheck, SpectrumId, Tables, folder_and_name};

pub fn warn_of_gaps(data: &Tables, format: OutputFormat) {
    let mut gaps = gaps_of_spectra(data, format);
    let any_search =
        |lacks: fn(&Metadata) -> bool| data.searches.iter().any(|search| lacks(&search.metadata));
    let of_searches = [
        (any_search(|search| search.engine.is_empty()), "the search engine"),
        (any_search(|search| search.database.is_empty()), "the database (give it to -fasta)"),
        (
            any_search(has_no_settings),
            "the search's settings (it declares no fixed modification, and all that were found as variable)",
        ),
        (data.inference.is_none(), "protein groups (run ProteaInfer)"),
    ];
    gaps.extend(of_searches.into_iter().filter(|gap| gap.0).map(|gap| gap.1.to_owned()));
    if format == OutputFormat::MzIdentMl {
        gaps.extend(gaps_of_positions(data));
    }
    if !gaps.is_empty() {
        log::warn!(
            "For a submission to PRIDE, the {} file lacks: {}.",
            format.name(),
            gaps.join("; ")
        );
    }
}

/// As with all tables. A search that names its enzyme would also name its modifications, if it had any.
fn has_no_settings(search: &Metadata) -> bool {
    search.enzyme.is_empty()
        && search.fixed_modifications.is_empty()
        && search.variable_modifications.is_empty()
}

fn gaps_of_spectra(data: &Tables, format: OutputFormat) -> Vec<String> {
    let (files, spectra) = (vocabulary::spectra_files(data), &data.spectra);
    let unchecked = || data.runs.iter().zip(&files).filter(|(run, _)| run.check.is_none());
    let has_no_id = |&id: &SpectrumId| {
        data.runs[spectra.run[id]].check.is_none() && !spectra.native_id[id].contains('=')
    };
    let lacks_ids = data.psms.spectrum.iter().any(has_no_id)
        || unchecked().any(|(_, file)| {
            ![BY_MZML_ID, BY_INDEX, BY_SCAN, BY_FILE, BY_QUERY].contains(&file.id_format)
        });
    let has_numbers =
        unchecked().any(|(_, file)| [BY_INDEX, BY_SCAN, BY_QUERY].contains(&file.id_format));
    let is_escaped = |(run, file): (&crate::model::Run, &vocabulary::SpectraFile)| {
        run.location
            .as_deref()
            .is_some_and(|location| !file.url.ends_with(folder_and_name(location).1))
    };
    let checks = || data.runs.iter().filter_map(|run| run.check);
    let total = |count: fn(SpectraCheck) -> usize| checks().map(count).sum::<usize>();
    let (missing, with_other_mz) =
        (total(|check| check.missing), total(|check| check.with_other_mz));

    let mut gaps = Vec::new();
    if format == OutputFormat::MzIdentMl && files.iter().any(|file| file.format == UNKNOWN_FILE) {
        gaps.push(
            "the names of the spectra files, without which the PSI's validator rejects it too (give the files to -spectra, or their names to -runs)".to_owned(),
        );
    } else if data.runs.iter().any(|run| run.location.is_none()) {
        gaps.push(
            "the names of the spectra files (give the files to -spectra, or their names to -runs)"
                .to_owned(),
        );
    } else if files.iter().any(|file| !vocabulary::is_peak_list(file.format)) {
        gaps.push(
            "peak lists such as mzML or MGF as spectra files (give them to -spectra)".to_owned(),
        );
    }
    if data.runs.iter().zip(&files).any(is_escaped) {
        gaps.push("names of spectra files without spaces or other signs that a URL escapes (rename the files)".to_owned());
    }
    let locations: HashSet<&str> =
        data.runs.iter().filter_map(|run| run.location.as_deref()).collect();
    let names: HashSet<String> =
        locations.iter().map(|location| folder_and_name(location).1.to_lowercase()).collect();
    if names.len() < locations.len() {
        gaps.push(
            "a name of its own for each spectra file, since folders do not count there".to_owned(),
        );
    }
    if lacks_ids {
        gaps.push(
            "spectrum ids that can be looked up (give the spectra files to -spectra)".to_owned(),
        );
    } else if has_numbers {
        gaps.push(
            "checked spectrum ids, since an engine's numbers need not be those of the spectra files (give these to -spectra)".to_owned(),
        );
    }
    if missing > 0 {
        gaps.push(format!(
            "the ids of spectra that are not in the files of -spectra ({})",
            thousands(missing)
        ));
    }
    if with_other_mz > 0 {
        gaps.push(format!(
            "the files' own precursor m/z on spectra for which the engine reports another ({})",
            thousands(with_other_mz)
        ));
    }
    if data.psms.spectrum.iter().any(|&id| spectra.mz.get(id).is_none()) {
        gaps.push("precursor m/z".to_owned());
    }
    if data.psms.charge.contains(&0) {
        gaps.push("charges".to_owned());
    }
    gaps
}

/// The PSI's validator wants a start and an end for every peptide, decoys included.
fn gaps_of_positions(data: &Tables) -> Vec<String> {
    let has_database = data.proteins.ids().any(|id| !data.proteins[id].sequence.is_empty());
    let (mut of_decoys, mut of_others) = (0, 0);
    for at in data.psms.occurrences.items().iter().filter(|at| at.start.or(at.end).is_none()) {
        let protein = &data.proteins[at.protein];
        if has_database && protein.is_decoy() && protein.sequence.is_empty() {
            of_decoys += 1;
        } else {
            of_others += 1;
        }
    }
    let mut gaps = Vec::new();
    if data.psms.len() > 0 && data.psms.occurrences.items().is_empty() {
        gaps.push(
            "the peptides' proteins (give the database to -fasta, and add -remap)".to_owned(),
        );
    }
    if of_others > 0 {
        let cause = if has_database {
            "the database lacks those proteins or peptides"
        } else {
            "give the database to -fasta"
        };
        gaps.push(format!("{} peptide positions ({cause})", thousands(of_others)));
    }
    if of_decoys > 0 {
        gaps.push(format!(
            "{} peptide positions in decoys that are not in the database (-keep passing leaves them out)",
            thousands(of_decoys)
        ));
    }
    gaps
}
