//! The steps that the tools are made of. Each module declares a step's parameters and turns their
//! values into a call to the library.

pub mod compile;
pub mod complexes;
pub mod count;
pub mod evaluate;
pub mod export;
pub mod fdr;
pub mod infer;
pub mod job;
pub mod pia;
pub mod recover;
pub mod report;
pub mod rescore;
pub mod score;
pub mod train;

pub use job::{Job, files, reduce};

use super::param::Param;

const PROTEIN_FDR: Param = Param::fraction(
    "protein_fdr",
    0.01,
    "The false discovery rate up to which protein groups are reported.",
);

/// Other programs take percentages, and 1 is the only one of those that is also a valid fraction.
pub fn warn_of_percentage(values: &super::Values) {
    if values.unless_auto(&PROTEIN_FDR) == Some(1.0) {
        log::warn!("-protein_fdr 1 means 100%, so every group passes. For 1% give 0.01.");
    }
}
