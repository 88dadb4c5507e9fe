//! Whether a peptide has one protein in the database that was searched. A passing list names only the
//! proteins that passed, so that can no longer be told from a PSM's proteins alone.

use crate::model::{Column, KeyId, ProteinId, PsmId, Psms, Tables, ValueType, tabulated};

/// Marks a PSM that had further proteins.
const SHARED: &str = "Protea:shared";

pub struct Uniqueness<'a> {
    psms: &'a Psms,
    mark: Option<KeyId>,
}

impl Uniqueness<'_> {
    pub fn is_unique(&self, psm: PsmId) -> bool {
        self.psms.is_unique(psm)
            && self.mark.is_none_or(|mark| self.psms.annotations.get(psm, mark).is_none())
    }
}

impl Tables {
    pub(crate) fn uniqueness(&self) -> Uniqueness<'_> {
        Uniqueness {
            psms: &self.psms,
            mark: self.psms.annotations.keys.position(|key| key.name == SHARED),
        }
    }

    /// Call this before the PSMs lose the proteins that are not kept.
    pub(in crate::model) fn note_removed_proteins(&mut self, keep: &Column<ProteinId, bool>) {
        let psms = &self.psms;
        let would_seem_unique: Column<PsmId, bool> = tabulated(psms.len(), |psm| {
            let mut kept = psms.proteins(psm).filter(|&protein| keep[protein]);
            !psms.is_unique(psm)
                && kept.next().is_some_and(|first| kept.all(|other| other == first))
        });
        if would_seem_unique.contains(&true) {
            let mark = self.psms.annotations.key(SHARED, ValueType::Int);
            self.psms.annotations.fill_in(mark, |psm| would_seem_unique[psm].then_some("1"));
        }
    }
}
