//! The steps that the tools are made of. Each module declares a step's parameters and turns their
//! values into a call to the library.

pub mod compile;
pub mod complexes;
pub mod count;
pub mod evaluate;
pub mod export;
pub mod fdr;
pub mod files;
pub mod infer;
pub mod pia;
pub mod recover;
pub mod reduce;
pub mod report;
pub mod rescore;
pub mod train;

use super::Values;
use super::param::Param;
use crate::base::error::Result;
use crate::model::{Counts, Dataset};

/// A tool's work in progress.
pub struct Job<'a> {
    values: &'a Values,
    data: Dataset,
    as_read: Counts,
}

impl Job<'_> {
    /// Notes a step's settings in the dataset, so that later outputs say how they were made. Paths
    /// are left out: they would make equal results differ.
    fn record(&mut self, params: &[Param]) {
        for param in params.iter().filter(|param| param.formats().is_none()) {
            if let texts @ [_, ..] = self.values.list(param) {
                self.data.settings.insert(param.name.to_owned(), texts.join("; "));
            }
        }
    }

    fn filters(&self, param: &Param) -> Result<Vec<crate::filter::Filter>> {
        self.values.list(param).iter().map(|text| text.parse()).collect()
    }

    fn forget(&mut self, params: &[Param]) {
        self.data.settings.retain(|name, _| params.iter().all(|param| param.name != name));
    }
}

const PROTEIN_FDR: Param = Param::fraction(
    "protein_fdr",
    0.01,
    "The false discovery rate up to which protein groups are reported.",
);
