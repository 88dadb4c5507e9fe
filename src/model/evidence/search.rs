//! What a search engine was asked to do, and the spectra files it was given.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::model::Param;
use crate::model::{RateSource, RunRecord};

/// One engine with one set of settings. Files with equal settings share a search.
#[derive(Clone, Debug, Default)]
pub struct Search {
    pub metadata: Metadata,
    /// The name of the score that the input put first.
    pub main_score: Option<String>,
    /// Set once q-values and PEPs have been worked out for this search's PSMs.
    pub assessment: Option<Assessment>,
    /// The result files that it came from, for messages.
    pub sources: Vec<String>,
    /// The name of the format that it was read from.
    pub format: &'static str,
    /// Keeps apart searches with equal settings, where each input file is to be judged alone.
    pub serial: usize,
    pub unit: Unit,
    /// If it was read from the table of a known program.
    pub origin: Option<Origin>,
    /// The column of proteins, if it has just been read and holds only those that the program has inferred.
    pub inferred_proteins: Option<String>,
    /// The columns of its pin files.
    pub features: BTreeSet<String>,
}

/// What one PSM stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    #[default]
    Spectrum,
    /// In a run, as DIA reports have it.
    Precursor,
    Peptide,
}

impl Unit {
    pub const ALL: [Self; 3] = [Self::Spectrum, Self::Precursor, Self::Peptide];

    /// As files and the summary have it.
    pub fn name(self) -> &'static str {
        ["spectrum", "precursor", "peptide"][self as usize]
    }

    /// What messages call a PSM.
    pub fn noun(self) -> &'static str {
        if self == Self::Precursor { "precursor" } else { "PSM" }
    }
}

/// The start of the id that stands in for a precursor's spectrum.
pub const PRECURSOR_ID: &str = "precursor=";

/// What is known of a program's table, for advice.
#[derive(Clone, Debug, PartialEq)]
pub struct Origin {
    pub table: &'static str,
    /// The columns that hold its scores, if they have fixed names.
    pub scores: Vec<&'static str>,
    /// How to make the program write its decoys.
    pub decoys: &'static str,
}

impl Search {
    /// The format of all that the reader of tables has read.
    pub const TABLE: &str = "PSM table";

    pub fn is_same_as(&self, other: &Self) -> bool {
        (&self.metadata, &self.main_score, &self.assessment, self.serial, self.unit)
            == (&other.metadata, &other.main_score, &other.assessment, other.serial, other.unit)
    }

    /// The kind of file that it was read from.
    pub fn kind_of_file(&self) -> &'static str {
        self.origin
            .as_ref()
            .filter(|_| self.format == Self::TABLE)
            .map_or(self.format, |origin| origin.table)
    }

    /// The values that the input means a score to be learned from. OpenMS lists them among a search's parameters.
    pub fn listed_features(&self) -> Vec<&str> {
        let of_openms = self.metadata.params.iter().filter(|param| param.name == "extra_features");
        let of_openms = of_openms.flat_map(|param| param.value.split(',')).map(str::trim);
        let all = self.features.iter().map(String::as_str).chain(of_openms);
        all.filter(|name| !name.is_empty()).collect()
    }

    pub fn set_main_score(&mut self, name: &str) {
        if self.main_score.as_deref() != Some(name) {
            self.main_score = Some(name.to_owned());
        }
    }

    pub fn rename_score(&mut self, old: &str, new: &str) {
        let ranked_by = self.assessment.as_mut().map(|assessment| &mut assessment.ranked_by);
        for name in self.main_score.iter_mut().chain(ranked_by).filter(|name| *name == old) {
            new.clone_into(name);
        }
    }
}

/// The scores that a search's PSMs were judged by, by name.
#[derive(Clone, Debug, PartialEq)]
pub struct Assessment {
    pub ranked_by: String,
    pub pep: Option<String>,
    pub pep_source: Option<RateSource>,
}

impl Assessment {
    pub fn without_peps(ranked_by: String) -> Self {
        Self { ranked_by, pep: None, pep_source: None }
    }
}

/// Text that the input does not give is empty. Output files store this as JSON where they have no
/// element for it, so the field names are part of the file format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Metadata {
    pub engine: String,
    pub engine_version: String,
    pub date: String,
    pub database: String,
    pub database_version: String,
    pub taxonomy: String,
    pub average_masses: bool,
    pub charges: String,
    pub enzyme: String,
    pub missed_cleavages: Option<u32>,
    pub precursor_tolerance: Option<Tolerance>,
    pub fragment_tolerance: Option<Tolerance>,
    /// Named as in Unimod, with the site: `Carbamidomethyl (C)`, `Acetyl (Protein N-term)`.
    pub fixed_modifications: Vec<String>,
    pub variable_modifications: Vec<String>,
    pub params: Vec<Param>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tolerance {
    pub value: f64,
    /// Parts per million if set, else dalton.
    pub ppm: bool,
}

/// One spectra file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Run {
    /// The path or name that the results record, or that the user gave. Only this says that runs of
    /// different files are the same, because workflow hosts rename files.
    pub location: Option<String>,
    /// What people call a run without a location: a name made from that of its result file.
    pub name: Option<String>,
    /// The folder of that file, if it has just been read. It tells namesakes apart.
    pub folder: Option<String>,
    /// Its number in that file, if the file has numbers in place of names.
    pub file_number: Option<u32>,
    pub record: RunRecord,
    /// Set once its spectra have been looked up in their file.
    pub check: Option<SpectraCheck>,
}

/// How many spectra of a run do not agree with their file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SpectraCheck {
    pub missing: usize,
    /// The engine has corrected the m/z, or has found a second precursor in the scan.
    pub with_other_mz: usize,
}

impl Run {
    const PLACEHOLDER: &str = "UNKNOWN";

    /// Takes an empty location, or the placeholder that we and OpenMS write, as unknown.
    pub fn at(location: &str) -> Self {
        let name = location.trim().trim_start_matches('/');
        let unnumbered = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
        let unknown = matches!(name, "" | "null") || unnumbered == Self::PLACEHOLDER;
        Self { location: (!unknown).then(|| location.trim().to_owned()), ..Self::default() }
    }

    /// The location, or else the name.
    pub fn title(&self) -> Option<&str> {
        self.location.as_deref().or(self.name.as_deref())
    }

    /// The title, or a placeholder that tells this run from the others.
    pub fn label(&self, id: crate::model::RunId) -> String {
        self.title().map_or_else(|| format!("{}_{}", Self::PLACEHOLDER, id.0 + 1), str::to_owned)
    }
}
