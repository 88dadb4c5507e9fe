//! The spectra that have at least one match.

use std::hash::BuildHasher;

use crate::model::{Annotations, Column, Numbers, RunId, SpectrumId, Texts, repeated, tabulated};

#[derive(Clone, Default)]
pub struct Spectra {
    pub run: Column<SpectrumId, RunId>,
    /// The spectrum's id within its run; empty if the input has none.
    pub native_id: Texts<SpectrumId>,
    pub mz: Numbers<SpectrumId>,
    pub retention_time: Numbers<SpectrumId>,
    pub annotations: Annotations<SpectrumId>,
    /// Set while it is known that no two rows are the same spectrum.
    pub(in crate::model) are_distinct: bool,
    /// Whether some rows are different precursors of one scan.
    pub(in crate::model) share_scans: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Spectrum<'a> {
    pub run: RunId,
    pub native_id: &'a str,
    pub mz: Option<f64>,
    /// In seconds.
    pub retention_time: Option<f64>,
}

impl Spectra {
    /// Adds a spectrum, with the annotations that were added since the last one.
    #[inline]
    pub fn push(&mut self, spectrum: Spectrum) -> SpectrumId {
        self.annotations.end_row();
        self.are_distinct = false;
        self.push_fields(spectrum)
    }

    #[inline]
    fn push_fields(&mut self, spectrum: Spectrum) -> SpectrumId {
        self.native_id.push(spectrum.native_id);
        self.mz.set(self.run.next_key(), spectrum.mz);
        self.retention_time.set(self.run.next_key(), spectrum.retention_time);
        self.run.push_and_get_key(spectrum.run)
    }

    #[inline]
    pub fn get(&self, id: SpectrumId) -> Spectrum<'_> {
        Spectrum {
            run: self.run[id],
            native_id: &self.native_id[id],
            mz: self.mz.get(id),
            retention_time: self.retention_time.get(id),
        }
    }

    pub fn len(&self) -> usize {
        self.run.len()
    }

    pub fn has_precursors(&self) -> bool {
        self.run.keys().any(|id| self.mz.get(id).is_some())
    }

    /// The id that the next spectrum will get.
    pub fn next_id(&self) -> SpectrumId {
        self.run.next_key()
    }

    /// Adds the spectra of `other`, whose runs have new ids.
    pub fn append(&mut self, other: &Self, runs: &Column<RunId, RunId>) {
        let first = self.next_id();
        self.mz.append(first, &other.mz);
        self.retention_time.append(first, &other.retention_time);
        self.native_id.append(&other.native_id);
        self.run.extend(other.run.iter().map(|&run| runs[run]));
        self.annotations.append(&other.annotations);
        self.are_distinct &= other.are_distinct;
        self.share_scans |= other.share_scans;
    }

    /// Rows that turn out to be of one scan stay apart, since they have been rated so.
    pub fn set_native_ids(&mut self, native_ids: Texts<SpectrumId>) {
        self.native_id = native_ids;
        self.share_scans |= self.may_repeat();
    }

    /// Engines name one Thermo scan with or without its controller.
    #[inline]
    pub fn key(&self, id: SpectrumId) -> (RunId, &str) {
        let native_id = &self.native_id[id];
        (
            self.run[id],
            native_id.strip_prefix("controllerType=0 controllerNumber=1 ").unwrap_or(native_id),
        )
    }

    /// Compares hashes, which is several times faster than finding the repeats.
    pub(in crate::model) fn may_repeat(&self) -> bool {
        let hasher = foldhash::fast::FixedState::default();
        let hash = |id: SpectrumId| match self.key(id) {
            (_, "") => hasher.hash_one(id),
            key => hasher.hash_one(key),
        };
        !repeated(&tabulated(self.len(), hash).raw).is_empty()
    }

    /// A table with one spectrum for each list of rows. No list may be empty. Where the rows differ, the
    /// lowest m/z and time count, whatever their order.
    pub fn merged<'a>(&self, lists: impl Iterator<Item = &'a [SpectrumId]>) -> Self {
        let mut merged = Self {
            annotations: self.annotations.without_rows(),
            share_scans: self.share_scans,
            ..Self::default()
        };
        for rows in lists {
            merged.push_fields(Spectrum {
                mz: rows.iter().filter_map(|&row| self.mz.get(row)).reduce(f64::min),
                retention_time: rows
                    .iter()
                    .filter_map(|&row| self.retention_time.get(row))
                    .reduce(f64::min),
                native_id: rows
                    .iter()
                    .map(|&row| &self.native_id[row])
                    .max_by_key(|id| id.len())
                    .unwrap_or_default(),
                run: self.run[rows[0]],
            });
            merged.annotations.push_union(&self.annotations, rows);
        }
        merged
    }
}
