//! Search results, from bytes to the model and back. Every format has a function `detect`, which goes by
//! content and never by name, and a function `read`. The three standards also have `write`.
//!
//! Beyond what `docs/using/errors.md` says of damaged files, the readers agree on these cases:
//!
//! - pepXML or idXML refers to search settings that it lacks: The PSMs are read all the same.
//! - A PSM stands outside its spectrum's element, or one spectrum inside another: An error in idXML,
//!   mzIdentML and pepXML.
//! - Two proteins of an idXML run have one id: An error.
//! - Two proteins or peptides of an mzIdentML file have one id: The last counts, with a warning.
//! - Two mzTab rows have one `PSM_ID`, but another spectrum or peptide: They are two PSMs.

mod common;
pub mod memory;
mod mzid;
mod mztab;
mod native;
mod openms;
pub mod result_tables;
mod table;
mod unrecognised;
pub mod views;

use common::pride;
use native::{mascot, pepxml, percolator_xml, pride_xml, sqlite, text_exporter, xtandem};
pub use openms::{MainScore, idparquet};
use openms::{idxml, maps};
pub use table::{
    ColumnNames, frame, has_psm_columns, is_percolator_input, is_percolator_output,
    manual as manual_of_tables,
};

use std::path::Path;

use crate::base::error::{Error, Result};
use crate::io::source::Source;
use crate::io::text::Sink;
use crate::model::{
    ConsensusMap, Dataset, RateSource, Search, Tables, folder_and_name, run_name_of_result_file,
};

struct InputFormat {
    name: &'static str,
    /// Looks at the beginning of a file.
    detect: fn(&str, &ColumnNames) -> bool,
    read: fn(Source, &ColumnNames) -> Result<Tables>,
}

/// The first format that recognises a file reads it.
const INPUT_FORMATS: &[InputFormat] = &[
    InputFormat {
        name: "idXML",
        detect: |head, _| idxml::detect(head),
        read: |source, _| idxml::read(source),
    },
    InputFormat {
        name: "consensusXML",
        detect: |head, _| maps::is_consensus_xml(head),
        read: |source, _| maps::read(source),
    },
    InputFormat {
        name: "featureXML",
        detect: |head, _| maps::is_feature_xml(head),
        read: |source, _| maps::read(source),
    },
    InputFormat {
        name: "mzIdentML",
        detect: |head, _| mzid::detect(head),
        read: |source, _| mzid::read(source),
    },
    InputFormat {
        name: "mzTab",
        detect: |head, _| mztab::detect(head),
        read: |source, _| mztab::read(source),
    },
    InputFormat {
        name: "pepXML",
        detect: |head, _| pepxml::detect(head),
        read: |source, _| pepxml::read(source),
    },
    InputFormat {
        name: "X!Tandem XML",
        detect: |head, _| xtandem::detect(head),
        read: |source, _| xtandem::read(source),
    },
    InputFormat {
        name: "PRIDE XML",
        detect: |head, _| pride_xml::detect(head),
        read: |source, _| pride_xml::read(source),
    },
    InputFormat {
        name: "Mascot dat",
        detect: |head, _| mascot::detect(head),
        read: |source, _| mascot::read(source),
    },
    InputFormat {
        name: "SQLite (msf, osw)",
        detect: |head, _| sqlite::detect(head),
        read: |source, _| sqlite::read(source),
    },
    InputFormat {
        name: "TextExporter",
        detect: |head, _| text_exporter::detect(head),
        read: |source, _| text_exporter::read(source),
    },
    InputFormat { name: "PSM table", detect: table::text::detect, read: table::text::read },
    InputFormat {
        name: "Parquet table",
        detect: |head, _| table::parquet::detect(head),
        read: table::parquet::read,
    },
    InputFormat {
        name: "Percolator XML",
        detect: |head, _| percolator_xml::detect(head),
        read: |source, _| percolator_xml::read(source),
    },
];

pub fn is_recognised(source: &Source, columns: &ColumnNames) -> bool {
    INPUT_FORMATS.iter().any(|format| (format.detect)(&source.head, columns))
}

/// Reads search results in any supported format.
pub fn read(source: Source, columns: &ColumnNames) -> Result<Dataset> {
    let file = source.name.clone();
    let format = INPUT_FORMATS.iter().find(|format| (format.detect)(&source.head, columns));
    let format = format.ok_or_else(|| unrecognised::error(&source.head, columns).in_file(&file))?;
    let data = (format.read)(source, columns).map_err(|error| error.in_file(&file))?;
    Ok(finish_reading(data, &file, format.name))
}

/// Reads an `.idparquet`, the one format that is a folder.
pub fn read_folder(path: &Path) -> Result<Dataset> {
    let name = path.components().as_path().display().to_string();
    let data = idparquet::read_folder(path, &name).map_err(|error| error.in_file(&name))?;
    Ok(finish_reading(data, &name, "idparquet"))
}

pub fn finish_reading(mut data: Tables, file: &str, format: &'static str) -> Dataset {
    forget_idle_flags(&mut data);
    if let Some(inference) = &mut data.inference {
        inference.separate_groups(&data.proteins);
        if inference.q_value_source.is_none() && inference.has_q_values() {
            inference.q_value_source = Some(RateSource::Input);
        }
    }
    name_runs_after(file, &mut data);
    for (id, search) in data.searches.iter_mut_enumerated() {
        search.sources = vec![file.to_owned()];
        // A reader may know better.
        if search.format.is_empty() {
            search.format = format;
        }
        if search.main_score.is_none() {
            let psms = data.psms.ids().filter(|&psm| data.psms.search[psm] == id);
            search.main_score = data.scores.preferred(psms).map(|score| score.name().to_owned());
        }
    }
    let kind = data.searches.first().map_or(format, Search::kind_of_file);
    log::info!(
        "Read {file} ({kind}): {} {}s.",
        crate::base::tally::thousands(data.psms.len()),
        data.unit().noun()
    );
    Dataset::of(data)
}

/// A file with several runs that it does not name may at least number them, as Crux does.
fn name_runs_after(file: &str, data: &mut Tables) {
    let Some(name) = run_name_of_result_file(file) else { return };
    let has_several = data.runs.len() > 1;
    for (position, run) in (1_usize..).zip(&mut data.runs).filter(|(_, run)| run.title().is_none())
    {
        let number = run.file_number.map_or(position, |number| number as usize);
        run.name = Some(if has_several { format!("{name}_{number}") } else { name.clone() });
        run.folder = Some(folder_and_name(file).0.to_owned());
    }
}

/// Some programs flag everything as a target, decoys too. Flags count only if one says "decoy".
fn forget_idle_flags(data: &mut Tables) {
    if !data.has_decoys() && data.proteins.ids().all(|id| !data.proteins[id].is_decoy()) {
        for flag in &mut data.psms.decoy {
            *flag = None;
        }
        for id in data.proteins.ids() {
            data.proteins[id].decoy = None;
        }
    }
}

/// A format that holds PSMs and protein groups together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputFormat {
    /// OpenMS's idXML 1.5, which keeps everything.
    IdXml,
    /// mzIdentML 1.2.
    MzIdentMl,
    /// mzTab 1.0.
    MzTab,
}

impl OutputFormat {
    /// The names are also the file extensions.
    pub(crate) const NAMES: [(&str, Self); 3] =
        [("idXML", Self::IdXml), ("mzid", Self::MzIdentMl), ("mzTab", Self::MzTab)];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }
}

/// Writes PSMs, proteins and groups. Equal data give equal bytes.
pub fn write(data: &Dataset, format: OutputFormat, out: Sink) -> Result<()> {
    match format {
        OutputFormat::IdXml => idxml::write(data, MainScore::default(), out),
        OutputFormat::MzIdentMl => {
            let mapped = mzid::without_unmapped_psms(data);
            let data = mapped.as_ref().unwrap_or(data);
            pride::warn_of_gaps(data, format);
            mzid::write(data, out)
        }
        OutputFormat::MzTab => {
            pride::warn_of_gaps(data, format);
            mztab::write(data, out)
        }
    }
}

pub fn write_idxml(data: &Dataset, main_score: MainScore, out: Sink) -> Result<()> {
    idxml::write(data, main_score, out)
}

/// Writes the consensusXML file that the PSMs came from, with their new values.
pub fn write_consensus_xml(data: &Dataset, main_score: MainScore, out: Sink) -> Result<()> {
    maps::write(data, consensus_map(data)?, main_score, out)
}

pub fn consensus_map(data: &Dataset) -> Result<&ConsensusMap> {
    data.consensus_map.as_ref().ok_or_else(|| {
        Error::illegal("consensusXML can only be written if the input is one consensusXML file with identifications")
            .remedy("Protea makes no features. Write idXML, and give that to OpenMS's IDMapper or ProteinQuantifier.")
    })
}

#[cfg(test)]
mod tests;
