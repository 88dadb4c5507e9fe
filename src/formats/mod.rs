//! File formats: bytes to model and back. Inputs are recognised by content, never by name.

mod blocks;
mod builder;
pub mod complexes;
mod delimited;
pub mod design;
pub mod evaluation;
pub mod fasta;
pub mod gnn;
mod grid;
pub mod group_table;
mod gzip;
mod ids;
mod idxml;
mod keys;
pub mod mapping;
mod mascot;
pub mod matrix;
mod msf;
mod mzid;
mod mztab;
mod notation;
mod number;
mod pepxml;
pub mod pia_json;
mod pride;
mod pride_xml;
pub mod protein_list;
mod provenance;
mod records;
pub mod recovery;
pub mod source;
pub mod spectra;
mod table;
pub mod text;
mod text_exporter;
pub mod tsv;
mod vocabulary;
pub mod xml;
mod xtandem;

pub use notation::ProForma;
use source::Source;
pub use table::{ColumnNames, is_percolator_input, is_percolator_output};
use text::Sink;

use crate::error::{Error, Result};
use crate::model::Dataset;
use crate::tally::excerpt;

struct InputFormat {
    name: &'static str,
    /// Looks at the beginning of a file.
    recognises: fn(&str, &ColumnNames) -> bool,
    read: fn(Source, &ColumnNames) -> Result<Dataset>,
}

/// The first format that recognises a file reads it.
const INPUT_FORMATS: &[InputFormat] = &[
    InputFormat {
        name: "idXML",
        recognises: |head, _| xml::root_name(head) == Some("IdXML"),
        read: |source, _| idxml::read(source),
    },
    InputFormat {
        name: "mzIdentML",
        recognises: |head, _| xml::root_name(head) == Some("MzIdentML"),
        read: |source, _| mzid::read(source),
    },
    InputFormat {
        name: "mzTab",
        recognises: |head, _| mztab::recognises(head),
        read: |source, _| mztab::read(source),
    },
    InputFormat {
        name: "pepXML",
        recognises: |head, _| xml::root_name(head) == Some("msms_pipeline_analysis"),
        read: |source, _| pepxml::read(source),
    },
    InputFormat {
        name: "X!Tandem XML",
        recognises: |head, _| xml::root_name(head) == Some("bioml"),
        read: |source, _| xtandem::read(source),
    },
    InputFormat {
        name: "PRIDE XML",
        recognises: |head, _| xml::root_name(head) == Some("ExperimentCollection"),
        read: |source, _| pride_xml::read(source),
    },
    InputFormat {
        name: "Mascot dat",
        recognises: |head, _| mascot::recognises(head),
        read: |source, _| mascot::read(source),
    },
    InputFormat {
        name: "Thermo msf",
        recognises: |head, _| msf::recognises(head),
        read: |source, _| msf::read(source),
    },
    InputFormat {
        name: "TextExporter",
        recognises: |head, _| text_exporter::recognises(head),
        read: |source, _| text_exporter::read(source),
    },
    InputFormat { name: "PSM table", recognises: table::recognises, read: table::read },
];

pub fn is_recognised(source: &Source, columns: &ColumnNames) -> bool {
    INPUT_FORMATS.iter().any(|format| (format.recognises)(&source.head, columns))
}

/// Reads search results in any supported format.
pub fn read(source: Source, columns: &ColumnNames) -> Result<Dataset> {
    let file = source.name.clone();
    let format = INPUT_FORMATS.iter().find(|format| (format.recognises)(&source.head, columns));
    let format = format.ok_or_else(|| unrecognised(&source.head).in_file(&file))?;
    let mut data = (format.read)(source, columns).map_err(|error| error.in_file(&file))?;
    forget_idle_flags(&mut data);
    if let Some(inference) = &mut data.inference {
        inference.separate_groups(&data.proteins);
    }
    for (id, search) in data.searches.iter_mut_enumerated() {
        search.sources = vec![file.clone()];
        search.format = format.name;
        if search.main_score.is_none() {
            let psms = data.psms.ids().filter(|&psm| data.psms.search[psm] == id);
            search.main_score = data.scores.preferred(psms).map(|score| score.name().to_owned());
        }
    }
    log::info!("Read {file} ({}): {} PSMs.", format.name, crate::tally::thousands(data.psms.len()));
    Ok(data)
}

/// Some programs flag everything as a target, decoys too. Flags count only if one says "decoy".
fn forget_idle_flags(data: &mut Dataset) {
    if !data.has_decoys() && data.proteins.ids().all(|id| !data.proteins[id].is_decoy()) {
        data.psms.decoy.iter_mut().for_each(|flag| *flag = None);
        data.proteins.ids().for_each(|id| data.proteins[id].decoy = None);
    }
}

fn unrecognised(head: &str) -> Error {
    let first_line = head.trim_start().lines().next().unwrap_or_default();
    let content = match xml::root_name(head) {
        Some(root) => format!("it is XML with the root <{}>", excerpt(root)),
        None if first_line.starts_with('<') => {
            "it is XML that ends before its root element".to_owned()
        }
        None if first_line.starts_with('>') => {
            "it is a FASTA file, which belongs to -fasta".to_owned()
        }
        None if head.contains('\0') => "it is a binary file".to_owned(),
        None => format!("it begins with '{}'", excerpt(first_line)),
    };
    let names: Vec<_> = INPUT_FORMATS.iter().map(|format| format.name).collect();
    Error::corrupt(format!("the format is not recognised: {content}")).remedy(format!(
        "Protea reads these formats: {}. A table needs a header with the columns 'peptide' and \
         'proteins'; -columns:peptide and -columns:proteins name others.",
        names.join(", ")
    ))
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
    if format != OutputFormat::IdXml {
        pride::warn_of_gaps(data, format);
    }
    match format {
        OutputFormat::IdXml => idxml::write(data, out),
        OutputFormat::MzIdentMl => mzid::write(data, out),
        OutputFormat::MzTab => mztab::write(data, out),
    }
}

#[cfg(test)]
mod round_trip;
