//! Protein inference: from peptide-spectrum matches (PSMs) to protein groups with q-values.
//!
//! Data flow one way. A file is [`read`] into a [`Dataset`], steps change the dataset, and
//! [`write()`] turns it into a file again. The steps open no file and parse no option; they report
//! through the [`log`] crate, and use the threads of the current `rayon` pool. [`Dataset::from_psms`]
//! takes PSMs from memory, and [`Dataset::psms`] and its siblings hand them back.
//!
//! ```
//! use protea::{compile, confidence, infer};
//!
//! let mut data = protea::read("workflows/example/simulated.target.tsv")?;
//! data.append(protea::read("workflows/example/simulated.decoy.tsv")?);
//! compile::run(&mut data, &compile::Settings::default())?;
//! confidence::run(&mut data, &confidence::Settings::default())?;
//! infer::run(&mut data, &infer::Settings::default())?;
//!
//! let best = data.groups().next().expect("the example has proteins");
//! assert!(!best.decoy && best.q_value.is_some_and(|q| q <= 0.01));
//! protea::write(&data, protea::OutputFormat::MzTab, &mut Vec::new())?;
//! # Ok::<(), protea::Error>(())
//! ```

#![warn(missing_docs)]

mod base;
pub mod compile;
pub mod confidence;
pub mod count;
mod evaluate;
pub mod filter;
mod formats;
pub mod infer;
mod io;
mod model;
mod notation;
pub mod recover;
mod report;
mod rescore;
mod resources;
pub mod score;

/// Rescoring with known protein complexes: a protein whose partners are present is likelier to be.
pub mod network {
    pub use crate::rescore::{Rescoring, Settings, rescore, rescore_with_prior};
}

// These two serve this package's own executables and benchmarks, and may change in any release.
#[doc(hidden)]
pub mod topp;
#[doc(hidden)]
pub use evaluate::simulate;

use std::path::Path;

pub use base::error::{Error, ErrorKind, Result};
pub use formats::memory::Psm;
pub use formats::views::{PeptideRow, ProteinRow, PsmRow};
pub use formats::{OutputFormat, write};
use io::source::Source;
pub use model::{Complexes, Counts, Database, Dataset, GroupFdr, Matrix, ProteinGroup};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Reads search results in any supported format, plain or gzipped. An `.idparquet` is given as its folder.
pub fn read(path: impl AsRef<Path>) -> Result<Dataset> {
    if path.as_ref().is_dir() {
        return formats::read_folder(path.as_ref());
    }
    formats::read(Source::open(path.as_ref())?, &formats::ColumnNames::default())
}

/// Reads FASTA files, for [`compile::Settings::database`].
pub fn read_fasta(paths: &[impl AsRef<Path>]) -> Result<Database> {
    let mut database = Database::default();
    for path in paths {
        resources::fasta::read(Source::open(path.as_ref())?, &mut database)?;
    }
    Ok(database)
}

/// Reads a CORUM, Complex Portal, CYC2008 or GMT file, for [`network::rescore`].
pub fn read_complexes(path: impl AsRef<Path>) -> Result<Complexes> {
    resources::complexes::read_all(Source::open(path.as_ref())?)
}

/// Reads a list of proteins, a table of proteins by runs, or the groups within 1% FDR of a result, for
/// [`recover::run`] and [`network::rescore_with_prior`].
pub fn read_matrix(path: impl AsRef<Path>) -> Result<Matrix> {
    topp::input::read_matrix(&path.as_ref().to_string_lossy(), confidence::CUSTOMARY_FDR)
}
