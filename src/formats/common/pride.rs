//! What a complete submission to the PRIDE archive needs beyond a valid file.

use rayon::prelude::*;

use super::vocabulary;
use crate::formats::OutputFormat;
use crate::model::{Metadata, Spectra, SpectrumId, Tables};

pub fn warn_of_gaps(data: &Tables, format: OutputFormat) {
    let any_search =
        |lacks: fn(&Metadata) -> bool| data.searches.iter().any(|search| lacks(&search.metadata));
    let lacks_in_spectra = |lacks: fn(&Spectra, SpectrumId) -> bool| {
        data.psms.spectrum.raw.par_iter().any(|&id| lacks(&data.spectra, id))
    };
    let files = vocabulary::spectra_files(data);
    let are_named = data.runs.iter().all(|run| run.location.is_some());
    let gaps = [
        (!are_named, "the names of the spectra files (give them to -runs or -design)"),
        (
            are_named && files.iter().any(|file| !vocabulary::is_peak_list(file.format)),
            "peak lists such as mzML or MGF as spectra files (give them to -runs)",
        ),
        (
            lacks_in_spectra(|all, id| {
                memchr::memchr(b'=', all.native_id[id].as_bytes()).is_none()
            }),
            "spectrum ids such as scan=5",
        ),
        (lacks_in_spectra(|all, id| all.mz.get(id).is_none()), "precursor m/z"),
        (data.psms.charge.contains(&0), "charges"),
        (any_search(|search| search.engine.is_empty()), "the search engine"),
        (any_search(|search| search.database.is_empty()), "the database (give it to -fasta)"),
        (
            format == OutputFormat::MzIdentMl
                && data.psms.occurrences.items().iter().any(|at| at.start.is_none()),
            "peptide positions (give the database to -fasta)",
        ),
        (data.inference.is_none(), "protein groups (run ProteaInfer)"),
    ];
    let gaps: Vec<_> = gaps.into_iter().filter_map(|(lacks, what)| lacks.then_some(what)).collect();
    if !gaps.is_empty() {
        log::warn!(
            "For a submission to PRIDE, the {} file lacks: {}.",
            format.name(),
            gaps.join("; ")
        );
    }
}
