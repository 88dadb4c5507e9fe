//! What a consensusXML file holds besides its PSMs, so that it can be written again around new results.

use std::sync::Arc;

use super::{Column, PsmId, Ragged, Spectra, SpectrumId, Texts};

#[derive(Clone, Default)]
pub struct ConsensusMap {
    pub frame: Arc<Frame>,
    /// A row for each identification of the file. One spectrum can be at several features, and then has
    /// several rows here, while its PSMs count once.
    pub identifications: Spectra,
    /// The PSMs that are left of each identification.
    pub psms: Ragged<SpectrumId, PsmId>,
}

/// The file's text without its identifications: features, intensities, and all that Protea does not know.
#[derive(Default)]
pub struct Frame {
    /// Up to the first identification run.
    pub head: String,
    /// The text before each identification.
    pub texts: Texts<SpectrumId>,
    pub slots: Column<SpectrumId, Slot>,
    pub tail: String,
}

#[derive(Clone, Copy)]
pub struct Slot {
    pub is_assigned: bool,
    /// Some files list the spectra that have no match too.
    pub had_psms: bool,
}

impl ConsensusMap {
    pub(super) fn retain_psms(&mut self, keep: &Column<PsmId, bool>) {
        self.psms.retain(|_| true, |&psm| keep[psm]);
        let new_ids = ids_after_removal(keep);
        for psm in self.psms.items_mut() {
            *psm = new_ids[*psm];
        }
    }
}

/// The id that each PSM has once the others are gone.
pub fn ids_after_removal(keep: &Column<PsmId, bool>) -> Column<PsmId, PsmId> {
    let (mut ids, mut kept) = (Column::with_capacity(keep.len()), 0);
    for &is_kept in keep {
        ids.push(PsmId(kept));
        kept += u32::from(is_kept);
    }
    ids
}
