//! The declaration of one program's table. `producers/` has them all.

use std::borrow::Cow;

use super::names::Names;
use super::notation::{lists, modifications};
use crate::model::chemistry::PROTON;
use crate::model::{Origin, ScoreType, Unit, finite};

pub struct Producer {
    /// For the log and the manual. Our files store it, to give the same advice in a later step.
    pub name: &'static str,
    /// The search engine to record.
    pub engine: &'static str,
    /// Columns that, together, only this table has.
    pub signature: &'static [Names],
    pub unit: Unit,
    pub rows: Rows,

    pub run: Runs,
    pub spectrum: Names,
    pub scan: Names,
    pub naming: SpectrumNaming,
    /// Tells apart the differently labelled forms of a precursor.
    pub channel: Names,
    pub charge: Names,
    pub mz: Names,
    /// Of the precursor, for a table without its m/z.
    pub mass: Mass,
    pub time: Time,

    pub peptide: Names,
    /// Turns a peptide into one of the usual notations.
    pub spelling: fn(&str) -> Cow<'_, str>,
    /// One or two columns that list all modifications, and how to read their cells.
    pub modifications: Option<([Names; 2], modifications::Parser)>,
    /// Of the modified peptide. It checks the modifications, and supplies those that the table leaves out.
    pub calculated: Mass,

    /// All proteins that a peptide maps to.
    pub proteins: Names,
    pub more_proteins: Names,
    /// The program's own choice among them, which serves only if the table has nothing else.
    pub inferred_proteins: Names,
    /// For lists that are not joined by `;` or `,`, or whose items are more than accessions.
    pub list: Option<lists::Splitter>,
    /// A true value marks a decoy in the first, and a target in the second.
    pub decoy: Names,
    pub target: Names,
    pub contaminant: Names,

    /// Best first. Columns with the name of a well-known score are read as such without being listed.
    pub scores: &'static [(Names, Meaning)],
    /// Lists of further scores in each row: their names, values and directions.
    pub listed_scores: [Names; 3],
    /// Turns the stored value of a PEP into the PEP.
    pub pep: fn(f64) -> Option<f64>,

    /// What the log says about how the table is read.
    pub note: Option<&'static str>,
    /// For the manual: which files to give.
    pub files: &'static str,
    /// For the manual, and for the warning that there are no decoys: how to get them.
    pub decoys: &'static str,
}

/// How rows relate to PSMs.
#[derive(Clone, Copy)]
pub enum Rows {
    OneEach,
    /// The same, but the last column spills over into further cells.
    Overlong,
    /// A PSM can have a row for each protein, fragment or peak group. The best one counts.
    Repeated,
    /// A row with a `;` in this column sums up the rows below it.
    Nested(Names),
    /// A row joins equally good matches by `|`.
    Ambiguous,
}

#[derive(Clone, Copy)]
pub enum Runs {
    Named(Names),
    /// Each run has a column, in which a positive number says that the precursor was found. The function
    /// takes the header, and gives those columns with their runs' names.
    Columns(fn(&[String]) -> Vec<(usize, String)>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SpectrumNaming {
    /// By the columns for run and spectrum.
    Columns,
    /// The table may join several spectra files that only its PSM ids tell apart.
    PsmIds,
    /// The same, and each spectrum has one row, so an id of unknown form can stand for it.
    WinnerIds,
    /// As `run.scan.scan.charge`.
    Dotted,
    /// The run is named above the header.
    Title,
}

#[derive(Clone, Copy)]
pub enum Mass {
    Neutral(Names),
    /// M + H.
    Protonated(Names),
    Mz(Names),
}

impl Mass {
    pub fn names(self) -> Names {
        match self {
            Self::Neutral(names) | Self::Protonated(names) | Self::Mz(names) => names,
        }
    }

    pub fn neutral(self, stated: f64, charge: i16) -> Option<f64> {
        let charge = f64::from(charge);
        let mass = match self {
            Self::Neutral(_) => stated,
            Self::Protonated(_) => stated - PROTON,
            Self::Mz(_) if charge == 0.0 => f64::NAN,
            Self::Mz(_) => stated * charge.abs() - charge * PROTON,
        };
        finite(mass).filter(|&mass| mass > 0.0)
    }
}

/// The retention time.
#[derive(Clone, Copy)]
pub enum Time {
    Seconds(Names),
    Minutes(Names),
}

/// What a column of scores holds.
#[derive(Clone, Copy)]
pub enum Meaning {
    Pep,
    QValue,
    EValue,
    HigherIsBetter,
    LowerIsBetter,
    /// The score of this name or accession, under the column's name.
    Like(&'static str),
    /// The same under the score's name, where the column's is too general.
    Renamed(&'static str),
}

impl Meaning {
    pub fn score_type(self, column: &str) -> ScoreType {
        match self {
            Self::Pep => ScoreType::like(column, "Posterior Error Probability"),
            Self::QValue => ScoreType::like(column, "q-value"),
            Self::EValue => ScoreType::like(column, "MS:1002353"),
            Self::HigherIsBetter => ScoreType::named(column).with_stated_direction(true),
            Self::LowerIsBetter => ScoreType::named(column).with_stated_direction(false),
            Self::Like(known) => ScoreType::like(column, known),
            Self::Renamed(known) => ScoreType::named(known),
        }
    }
}

/// A table of unknown origin, with the usual names of the columns. The declarations start from it.
pub const PLAIN: Producer = Producer {
    name: "",
    engine: "",
    signature: &[],
    unit: Unit::Spectrum,
    rows: Rows::OneEach,
    run: Runs::Named("run|file_name|file|spectra_file|spectrum_file|raw_file"),
    spectrum: "spectrum|spectrum_id|spectrum_reference|spectra_ref|native_id",
    scan: "scannr|scan|scan_number|scannum",
    naming: SpectrumNaming::Columns,
    channel: "",
    charge: "charge|precursor_charge|assumed_charge|z",
    mz: "mz|precursor_mz|spectrum_precursor_mz|calibrated_observed_mz|observed_mz|exp_mz|experimental_mz",
    mass: Mass::Neutral(""),
    time: Time::Seconds(""),
    peptide: "peptidoform|modified_peptide|modified_sequence|peptide|sequence|peptide_sequence|pep_seq|\
              plain_peptide|stripped_sequence|peptides",
    spelling: |peptide| Cow::Borrowed(peptide),
    modifications: None,
    calculated: Mass::Neutral(""),
    proteins: "proteins|protein_ids|protein_list|protein|protein_id|accessions|accession|\
               protein_accessions|protein_accession",
    more_proteins: "",
    inferred_proteins: "",
    list: None,
    decoy: "decoy|is_decoy|target/decoy|reverse|reversed|is_reverse|is_reversed",
    target: "label|is_target",
    contaminant: "contaminant|is_contaminant|potential_contaminant",
    scores: &[],
    listed_scores: [""; 3],
    pep: Some,
    note: None,
    files: "",
    decoys: "",
};

impl Producer {
    pub fn is_known(&self) -> bool {
        !self.name.is_empty()
    }

    /// The first name of each score.
    pub fn score_names(&self) -> Vec<&'static str> {
        self.scores.iter().map(|(names, _)| first_name(names)).collect()
    }

    pub fn origin(&self) -> Option<Origin> {
        self.is_known().then(|| Origin {
            table: self.name,
            scores: self.score_names(),
            decoys: self.decoys,
        })
    }
}

pub fn first_name(names: Names) -> &'static str {
    names.split('|').next().unwrap_or(names).trim_end_matches('*').trim_end()
}
