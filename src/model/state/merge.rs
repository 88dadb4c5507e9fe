//! What still holds when datasets are merged.

use super::Dataset;
use crate::model::Tables;

impl Dataset {
    /// Adds another dataset's rows. If both have been rated, the PSMs keep
    /// their q-values and PEPs. Protein groups and the q-values of peptides do not survive, since each
    /// set of them rests on only a part of the evidence.
    pub fn append(&mut self, other: Self) {
        if self.searches.is_empty() {
            *self = other;
            return;
        }
        if self.inference.is_some() || other.inference.is_some() {
            log::warn!(
                "The protein groups of the single files are dropped, because each explains only a part of \
                 the merged PSMs. Infer them from all files together."
            );
        }
        self.tables.append(other.tables);
        self.is_merged = true;
    }
}

impl Tables {
    /// Gets both ready to be one.
    pub(in crate::model) fn drop_what_a_merge_outdates(&mut self, other: &mut Self) {
        let lacks_rates =
            [&*self, other].iter().any(|part| part.psms.len() > 0 && !part.has_psm_rates());
        for part in [self, other] {
            part.inference = None;
            part.consensus_map = None;
            part.clear_peptide_rates();
            if lacks_rates && part.has_psm_rates() {
                log::warn!(
                    "Only some of the files have Protea's q-values and PEPs. Those are dropped, so that all \
                     PSMs are rated in one way."
                );
                part.clear_psm_rates();
            }
        }
    }
}
