//! A tool's work in progress, from its input files to its outputs.

pub mod files;
pub mod reduce;
mod refresh;
mod repeats;
pub mod result;
pub mod spectra;

pub use repeats::refuse_repeated_paths;

use crate::base::error::Result;
use crate::model::{Counts, Dataset};
use crate::topp::Values;
use crate::topp::param::Param;

pub struct Job<'a> {
    pub(in crate::topp) values: &'a Values,
    pub(in crate::topp) data: Dataset,
    pub(in crate::topp) as_read: Counts,
}

impl Job<'_> {
    /// Notes a step's settings in the dataset, so that later outputs say how they were made. Paths
    /// are left out: they would make equal results differ.
    pub(super) fn record(&mut self, params: &[Param]) {
        for param in params.iter().filter(|param| param.formats().is_none()) {
            if let texts @ [_, ..] = self.values.list(param) {
                self.data.settings_mut().insert(param.name.to_owned(), texts.join("; "));
            }
        }
    }

    pub(super) fn filters(&self, param: &Param) -> Result<Vec<crate::filter::Filter>> {
        self.values.list(param).iter().map(|text| text.parse()).collect()
    }

    pub(super) fn forget(&mut self, params: &[Param]) {
        self.data.settings_mut().retain(|name, _| params.iter().all(|param| param.name != name));
    }
}
