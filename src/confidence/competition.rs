//! Target-decoy competition: of a spectrum's PSMs only the best counts.

use rayon::prelude::*;

use super::qvalue::Ranked;
use crate::base::tally::thousands;
use crate::base::threads;
use crate::model::{Column, PsmId, Ragged, SpectrumId, Tables, filled, tabulated};

/// The sets of PSMs that are rated together: one for each run, or all in the first. In each, the PSMs of
/// one spectrum are adjacent.
pub type Scopes = Ragged<usize, PsmId>;

pub fn scopes(data: &Tables, per_run: bool) -> Scopes {
    let mut scopes = Scopes::default();
    if !per_run && data.psms.spectrum.is_sorted() {
        scopes.push(data.psms.ids());
    } else {
        let pairs = data.psms.ids().map(|psm| (data.psms.spectrum[psm], psm));
        let by_spectrum: Ragged<SpectrumId, PsmId> = Ragged::from_pairs(data.spectra.len(), pairs);
        let pairs = by_spectrum
            .items()
            .iter()
            .map(|&psm| (if per_run { usize::from(data.run_of(psm)) } else { 0 }, psm));
        scopes = Ragged::from_pairs(data.runs.len(), pairs);
    }
    let isobaric = data.decoys_isobaric_to_targets(per_run);
    if !isobaric.is_empty() {
        log::info!(
            "Decoy PSMs that differ from a target only by I and L: {}. They do not count as errors.",
            thousands(isobaric.len())
        );
        let mut takes_part: Column<PsmId, bool> = filled(true, data.psms.len());
        for psm in isobaric {
            takes_part[psm] = false;
        }
        scopes.retain(|_| true, |&psm| takes_part[psm]);
    }
    scopes
}

pub fn by_spectrum<'a>(data: &'a Tables, psms: &'a [PsmId]) -> impl Iterator<Item = &'a [PsmId]> {
    psms.chunk_by(|&a, &b| data.psms.spectrum[a] == data.psms.spectrum[b])
}

/// A PSM in a competition. It is small, since millions are sorted.
#[derive(Clone, Copy)]
pub struct Entry {
    /// Higher is better.
    pub score: f64,
    pub psm: PsmId,
    pub decoy: bool,
}

impl Entry {
    pub fn of(data: &Tables, psm: PsmId, score: Option<f64>) -> Option<Self> {
        Some(Self { score: score?, psm, decoy: data.psms.is_decoy(psm) })
    }

    pub fn ranked(self, pep: Option<f64>) -> Ranked {
        Ranked { score: self.score, decoy: self.decoy, pep }
    }
}

/// The best of a spectrum's PSMs. A tie goes to the decoy.
#[inline]
pub fn winner(psms: &[PsmId], entry: impl Fn(PsmId) -> Option<Entry>) -> Option<Entry> {
    if let &[only] = psms {
        return entry(only);
    }
    psms.iter()
        .filter_map(|&psm| entry(psm))
        .max_by(|a, b| a.score.total_cmp(&b.score).then(a.decoy.cmp(&b.decoy)))
}

/// Each spectrum's best PSM, best first.
pub fn winners(
    data: &Tables,
    psms: &[PsmId],
    entry: impl Fn(PsmId) -> Option<Entry> + Sync,
) -> Vec<Entry> {
    best_first(tabulated(psms.len(), |at: usize| {
        let is_first = at == 0 || data.psms.spectrum[psms[at - 1]] != data.psms.spectrum[psms[at]];
        if is_first { winner(by_spectrum(data, &psms[at..]).next()?, &entry) } else { None }
    }))
}

pub fn best_first<I>(entries: Column<I, Option<Entry>>) -> Vec<Entry> {
    const MOST_SORTED_PARTS: usize = 32;
    // Unlike `flatten`, this collects in place.
    #[expect(clippy::filter_map_identity)]
    let mut entries: Vec<_> = entries.raw.into_iter().filter_map(|entry| entry).collect();
    // The stable sort profits from files that are sorted already, as Percolator's are.
    if entries
        .windows(2)
        .filter(|pair| pair[0].score < pair[1].score)
        .nth(MOST_SORTED_PARTS)
        .is_none()
    {
        entries.par_sort_by(better_first);
    } else {
        sort_in_halves(&mut entries);
    }
    entries
}

fn better_first(a: &Entry, b: &Entry) -> std::cmp::Ordering {
    b.score.total_cmp(&a.score)
}

/// On unsorted millions this takes half the time of rayon's sorts, and no further memory.
fn sort_in_halves(entries: &mut [Entry]) {
    const SORTED_ALONE: usize = 1 << 18;
    if entries.len() <= SORTED_ALONE {
        return entries.sort_unstable_by(better_first);
    }
    let (better, _, worse) = entries.select_nth_unstable_by(entries.len() / 2, better_first);
    threads::join(|| sort_in_halves(better), || sort_in_halves(worse));
}
