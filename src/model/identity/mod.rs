//! What is one run, one spectrum, one peptide, one protein, one gene and one score. Each rule is one
//! function here, and readers and steps ask it.

mod file;
mod gene;
mod peptide;
mod protein;
mod score;
mod species;
mod spectrum;

pub use file::*;
pub use gene::*;
pub use protein::*;
pub use score::*;
pub use species::*;
pub use spectrum::{ISOTOPE_STEP, is_same_precursor, scan_number};
