//! Makes one study of the files that were read: joins their runs, marks decoys, and attaches what
//! the FASTA files know. Every other step expects this to have run.

mod database;
mod decoys;
mod naming;
mod runs;
mod tags;

pub(crate) use decoys::advice as advice_on_decoys;

use crate::error::Result;
use crate::model::{Database, Dataset};

/// How to compile.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Settings {
    /// A regular expression that is found in the accessions of decoys. Without it, the input's
    /// flags decide, or else a common tag among the accessions.
    pub decoy_pattern: Option<String>,
    /// Whether to go on when `decoy_pattern` matches nothing.
    pub allow_unmatched_pattern: bool,
    /// The source of lengths, descriptions, sequences and peptide positions.
    pub database: Option<Database>,
    /// The spectra file of each run, in the order in which the runs were read, or one for all.
    pub runs: Vec<String>,
    /// The study's spectra files, which are matched to the runs by name.
    pub design: Option<Vec<String>>,
}

/// Compiles the dataset in place.
pub fn run(data: &mut Dataset, settings: &Settings) -> Result<()> {
    decoys::mark(data, settings)?;
    if !settings.runs.is_empty() {
        naming::by_order(data, &settings.runs)?;
    }
    runs::join(data);
    settings.design.iter().try_for_each(|locations| naming::by_design(data, locations))?;
    settings.database.iter().for_each(|database| database::attach(data, database));
    Ok(())
}
