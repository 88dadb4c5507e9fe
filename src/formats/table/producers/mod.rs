//! The programs whose tables are known. `docs/developing/development.md` says how to add one.

mod dda;
mod dia;
mod exchange;
mod glycopeptides;
mod rescoring;
mod suites;

use super::Producer;

/// What a declaration is made of.
mod parts {
    pub use super::super::notation::{lists, modifications, peptides, runs};
    pub use super::super::producer::Meaning::*;
    pub use super::super::producer::{Mass, PLAIN, Producer, Rows, Runs, SpectrumNaming, Time};
    pub use crate::model::Unit;
}

/// The first one whose signature a header has reads the table.
pub fn all() -> impl Iterator<Item = &'static Producer> + Clone {
    [
        rescoring::OUTPUTS,
        dda::ALL,
        rescoring::INPUTS,
        suites::ALL,
        dia::ALL,
        glycopeptides::ALL,
        exchange::ALL,
    ]
    .into_iter()
    .flatten()
}
