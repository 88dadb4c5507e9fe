//! Merging, decoys and FASTA data.

use super::Job;
use crate::base::error::Result;
use crate::compile::{self, Digestion, Remapping, Settings};
use crate::formats::ColumnNames;
use crate::model::Database;
use crate::resources::{design, fasta};
use crate::topp::log::step;
use crate::topp::param::{Param, names};
use crate::topp::{FORCE, Values, input};

const FASTA: Param = Param::inputs(
    "fasta",
    &["fasta", "fa", "gz"],
    "The protein databases that were searched. A decoy that is missing from them takes its target's length.",
);
pub const DECOY_PATTERN: Param = Param::text(
    "decoy_pattern",
    "A regular expression that is found in the accessions of decoys, such as ^DECOY_. By default the \
     input's flags decide, or else a common tag among the accessions.",
);
const RUNS: Param = Param::texts(
    "runs",
    "The runs' spectra files. A name, path or URL for each run, in the order of the input, or one for all of it. \
     Inputs with the same name are one run. By default the names that the results record.",
)
.advanced_in_hosts();
const DESIGN: Param = Param::input(
    "design",
    &["tsv"],
    "An SDRF or OpenMS design table that lists the spectra files. Runs are found in it by name, or else taken in order.",
)
.advanced();
pub const REMAP: Param = Param::flag(
    "remap",
    "Find each peptide's proteins anew in the FASTA files. The input's own are dropped.",
)
.advanced();
const ENZYME: Param = Param::choice(
    "enzyme",
    Digestion::enzymes,
    "The protease for remapping. With /p it also cuts before proline.",
)
.advanced();
const SPECIFICITY: Param = Param::choice(
    "specificity",
    || names(&SPECIFIC_ENDS),
    "How many ends of a remapped peptide the protease must have made. Both, one or none.",
)
.advanced();
const SPECIFIC_ENDS: [(&str, usize); 3] = [("full", 2), ("semi", 1), ("none", 0)];
const DISTINGUISH_IL: Param =
    Param::flag("distinguish_il", "Take I and L as different when remapping.").advanced();
const COUNTED: Param = Param::texts(
    "peptide_modifications",
    "The modifications that make a peptide a different one. Unimod names such as Phospho, masses, or \
     all. By default a peptide is its plain sequence.",
)
.advanced();
const PEPTIDE: Param = Param::text(
    "columns:peptide",
    "The name of a table's column of peptides, if it is an unusual one.",
)
.advanced();
const PROTEINS: Param =
    Param::text("columns:proteins", "The name of a table's column of accessions.").advanced();
const SPECTRUM: Param =
    Param::text("columns:spectrum", "The name of a table's column of spectrum ids.").advanced();
const RUN: Param =
    Param::text("columns:run", "The name of a table's column of spectra files.").advanced();

const CONTAMINANTS: Param = Param::inputs(
    "contaminants",
    &["fasta", "fa", "gz", "txt", "tsv", "csv"],
    "Databases or lists of contaminants. Their proteins are marked, as are those with a usual tag such as CON__ or contam_.",
);
const CONTAMINANT_PATTERN: Param = Param::text(
    "contaminant_pattern",
    "A regular expression that is found in the accessions of further contaminants.",
)
.advanced();

/// These come last in a tool, since hosts number its ports.
pub const CONTAMINANT_PARAMS: &[Param] = &[CONTAMINANTS, CONTAMINANT_PATTERN];

pub const PARAMS: &[Param] = &[
    FASTA,
    DECOY_PATTERN,
    RUNS,
    DESIGN,
    REMAP,
    ENZYME,
    SPECIFICITY,
    DISTINGUISH_IL,
    COUNTED,
    PEPTIDE,
    PROTEINS,
    SPECTRUM,
    RUN,
];

pub fn column_names(values: &Values) -> ColumnNames {
    let [peptide, proteins, spectrum, run] =
        [PEPTIDE, PROTEINS, SPECTRUM, RUN].map(|param| values.string(&param));
    ColumnNames { peptide, proteins, spectrum, run }
}

pub fn database(values: &Values) -> Result<Option<Database>> {
    let mut database = None;
    for path in values.list(&FASTA) {
        step("Reading the database", || {
            fasta::read(input::open(path)?, database.get_or_insert_with(Database::default))
        })?;
    }
    Ok(database)
}

fn remapping(values: &Values) -> Option<Remapping> {
    let digestion =
        Digestion::new(values.text(&ENZYME)?, values.choice(&SPECIFICITY, &SPECIFIC_ENDS)?)?;
    values
        .flag(&REMAP)
        .then(|| Remapping { digestion, distinguish_il: values.flag(&DISTINGUISH_IL) })
}

pub fn run(job: &mut Job) -> Result<()> {
    let mut contaminants = Vec::new();
    for path in job.values.list(&CONTAMINANTS) {
        contaminants.extend(input::read_accessions(path)?);
    }
    let settings = Settings {
        contaminants,
        contaminant_pattern: job.values.string(&CONTAMINANT_PATTERN),
        decoy_pattern: job.values.string(&DECOY_PATTERN),
        allow_unmatched_pattern: job.values.flag(&FORCE),
        database: database(job.values)?,
        remapping: remapping(job.values),
        counted_modifications: job.values.list(&COUNTED).to_vec(),
        runs: job.values.list(&RUNS).to_vec(),
        design: job
            .values
            .text(&DESIGN)
            .map(|path| design::read(input::open(path)?))
            .transpose()?,
    };
    job.record(&[DECOY_PATTERN, COUNTED, CONTAMINANT_PATTERN]);
    if settings.remapping.is_some() {
        job.record(&[REMAP, ENZYME, SPECIFICITY, DISTINGUISH_IL]);
    }
    step("Compiling", || compile::run(&mut job.data, &settings))
}
