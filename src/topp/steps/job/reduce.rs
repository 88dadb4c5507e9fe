//! Keeps large studies small.

use super::Job;
use crate::base::error::Result;
use crate::filter::keep_best_per_peptide;
use crate::model::Dataset;
use crate::topp::Values;
use crate::topp::log::step;
use crate::topp::param::Param;

pub const REDUCE: Param = Param::flag(
    "reduce",
    "Keep only the best PSMs of each peptide, for studies too large to hold whole. Use it in ProteaFDR \
     on each run, and in ProteaCompile to merge those results.",
)
.advanced();

pub const PARAMS: &[Param] = &[REDUCE];

/// Reduces the growing study after a file has been added. Waiting until it has doubled keeps the
/// total work in proportion to the input.
pub fn while_reading(values: &Values) -> impl FnMut(&mut Dataset) -> Result<()> {
    let (is_wanted, mut reduced_size) = (values.flag(&REDUCE), 0);
    move |data| {
        if is_wanted && data.psms.len() > 2 * reduced_size {
            keep_best_per_peptide(data)?;
            reduced_size = data.psms.len();
        }
        Ok(())
    }
}

impl Job<'_> {
    pub fn reduced(mut self) -> Result<Self> {
        if self.values.flag(&REDUCE) {
            self.record(PARAMS);
            step("Reducing", || keep_best_per_peptide(&mut self.data))?;
        }
        Ok(self)
    }
}
