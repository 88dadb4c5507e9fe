//! Makes one study of the files that were read: joins their runs, marks decoys, and attaches what
//! the FASTA files know. Every other step expects this to have run.

mod database;
mod decoys;
mod enzyme;
pub(crate) mod features;
pub(crate) mod naming;
mod peptides;
mod remap;
mod runs;
mod tags;

pub(crate) use database::attach as attach_database;
pub(crate) use decoys::{advice as advice_on_decoys, mark as mark_decoys, sample_accessions};
pub use enzyme::Digestion;
pub(crate) use peptides::distinguish as distinguish_peptides;
pub use remap::Remapping;
pub(crate) use tags::of_marked_decoys as tag_of_marked_decoys;

use crate::base::error::{Error, ErrorKind, Result};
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
    /// Finds each peptide's proteins anew in `database`.
    pub remapping: Option<Remapping>,
    /// The modifications that make a peptide a different one: Unimod names, masses, or `all`.
    pub counted_modifications: Vec<String>,
}

/// Compiles the dataset in place.
pub fn run(data: &mut Dataset, settings: &Settings) -> Result<()> {
    if let Some(how) = &settings.remapping {
        let database = settings
            .database
            .as_ref()
            .ok_or_else(|| Error::new(ErrorKind::MissingParameter, "-remap needs -fasta"))?;
        // The input's own proteins are about to go, so a pattern need not match them.
        decoys::mark(data, settings.decoy_pattern.as_deref(), true)?;
        remap::remap(data, database, how)?;
    }
    let method =
        decoys::mark(data, settings.decoy_pattern.as_deref(), settings.allow_unmatched_pattern)?;
    if data.has_decoys() {
        log::info!("Decoys are recognised by {method}.");
    }
    decoys::name_the_unnamed(data);
    if !settings.counted_modifications.is_empty() {
        data.counted_modifications.clone_from(&settings.counted_modifications);
        data.scores.remove(crate::model::ScoreType::OWN_PEPTIDE_Q_VALUE);
    }
    distinguish_peptides(data)?;
    if !settings.runs.is_empty() {
        naming::by_order(data, &settings.runs)?;
    }
    runs::join(data);
    settings.design.iter().try_for_each(|locations| naming::by_design(data, locations))?;
    settings.database.iter().for_each(|database| database::attach(data, database));
    Ok(())
}
