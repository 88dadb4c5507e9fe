//! An engine's number may be the one in a spectrum's id or its position in the file, from 0 or from 1, with
//! or without the survey scans. Nothing says which, so the precursors decide, once for each run.

use foldhash::HashMap;

use super::{Scan, TITLE};
use crate::base::order::Order;
use crate::model::chemistry::{PROTON, calculated_mz};
use crate::model::{KeyId, PsmId, Tables, is_same_precursor, normalized, scan_number};

/// Enough spectra to tell the numberings apart.
const SAMPLE: usize = 1000;
/// A wrong numbering or a wrong file agrees for a few precursors in a hundred.
const LEAST_AGREEING: f64 = 0.25;
/// Engines correct a precursor by an isotope or two, or find a second one in its window.
const CORRECTED_MZ: f64 = 4.0;
/// How far a peptide's m/z may be from one that was measured at low resolution.
const CALCULATED_MZ: f64 = 0.5;
const SAME_SECONDS: f64 = 0.5;

/// What the engine may have meant. Of two that agree as well, the earlier counts.
#[derive(Clone, Copy, PartialEq)]
pub enum Numbering {
    Id,
    StatedIndex,
    Number,
    NumberInTitle,
    Position { from: u64, counts_surveys: bool },
    Time,
}

const NUMBERINGS: [Numbering; 9] = [
    Numbering::Id,
    Numbering::StatedIndex,
    Numbering::Number,
    Numbering::NumberInTitle,
    Numbering::Position { from: 1, counts_surveys: true },
    Numbering::Position { from: 0, counts_surveys: true },
    Numbering::Position { from: 1, counts_surveys: false },
    Numbering::Position { from: 0, counts_surveys: false },
    Numbering::Time,
];

/// A file's scans by all that they can be looked up by.
pub struct Lookup<'a> {
    data: &'a Tables,
    scans: &'a [Scan],
    by_id: HashMap<&'a str, usize>,
    by_number: HashMap<u64, usize>,
    by_time: Vec<(f64, usize)>,
    title: Option<KeyId>,
    /// Percolator's `ExpMass`.
    mass: Option<KeyId>,
}

impl<'a> Lookup<'a> {
    pub fn new(data: &'a Tables, scans: &'a [Scan]) -> Self {
        let (mut by_id, mut by_number, mut by_time) =
            (HashMap::default(), HashMap::default(), Vec::new());
        for (at, scan) in scans.iter().enumerate().rev() {
            by_id.extend((!scan.id.is_empty()).then_some((scan.id.as_str(), at)));
            by_number
                .extend(scan.number.or_else(|| scan_number(&scan.id)).map(|number| (number, at)));
            by_time.extend(scan.seconds.map(|seconds| (seconds, at)));
        }
        by_time.order_by(|a: &(f64, usize), b| a.0.total_cmp(&b.0));
        let title = data.spectra.annotations.keys.position(|key| key.name == TITLE);
        let mass = data.psms.annotations.keys.position(|key| normalized(&key.name) == "expmass");
        Self { data, scans, by_id, by_number, by_time, title, mass }
    }

    /// The position in `scans` of the PSM's spectrum.
    fn find(&self, psm: PsmId, numbering: Numbering) -> Option<usize> {
        let spectrum = self.data.psms.spectrum[psm];
        let id = &self.data.spectra.native_id[spectrum];
        let title = self.title.and_then(|key| self.data.spectra.annotations.get(spectrum, key));
        let number = || scan_number(id).or_else(|| id.rsplit_once('=')?.1.parse().ok());
        let at_index =
            |index: u64| self.scans.binary_search_by_key(&index, |scan| scan.index as u64).ok();
        match numbering {
            Numbering::Id => self.by_id.get(id).or_else(|| self.by_id.get(title?)).copied(),
            Numbering::StatedIndex => at_index(id.strip_prefix("index=")?.parse().ok()?),
            Numbering::Number => self.by_number.get(&number()?).copied(),
            Numbering::NumberInTitle => self.by_number.get(&scan_number(title?)?).copied(),
            Numbering::Position { from, counts_surveys: true } => {
                at_index(number()?.checked_sub(from)?)
            }
            Numbering::Position { from, counts_surveys: false } => {
                usize::try_from(number()?.checked_sub(from)?)
                    .ok()
                    .filter(|&at| at < self.scans.len())
            }
            Numbering::Time => {
                self.find_by_time(psm, self.data.spectra.retention_time.get(spectrum)?)
            }
        }
    }

    fn find_by_time(&self, psm: PsmId, seconds: f64) -> Option<usize> {
        let first = self.by_time.partition_point(|entry| entry.0 < seconds - SAME_SECONDS);
        let near =
            self.by_time[first..].iter().take_while(|entry| entry.0 <= seconds + SAME_SECONDS);
        let agreeing = near.filter(|entry| self.agrees(psm, &self.scans[entry.1]));
        Some(agreeing.min_by(|a, b| (a.0 - seconds).abs().total_cmp(&(b.0 - seconds).abs()))?.1)
    }

    /// By the measured m/z or mass if the results have one, and else by the peptide's.
    fn agrees(&self, psm: PsmId, scan: &Scan) -> bool {
        let Tables { psms, spectra, peptides, .. } = self.data;
        let Some(precursor) = scan.mz else { return false };
        let known = Some(psms.charge[psm]).filter(|&charge| charge != 0).or(scan.charge);
        let mass = self.mass.and_then(|key| psms.annotations.get(psm, key)?.parse::<f64>().ok());
        known.map_or(1..=4, |charge| charge..=charge).any(|charge| {
            let z = f64::from(charge).abs();
            match (spectra.mz.get(psms.spectrum[psm]), mass) {
                (Some(mz), _) => is_same_precursor(mz, precursor, z),
                // It is M, M + H or the m/z, as the converter likes.
                (None, Some(mass)) => [mass / z + PROTON, (mass - PROTON) / z + PROTON, mass]
                    .into_iter()
                    .any(|mz| is_same_precursor(mz, precursor, z)),
                (None, None) => {
                    calculated_mz(peptides, psms.peptidoform[psm], charge).is_some_and(|mz| {
                        (mz - precursor).abs() <= CALCULATED_MZ
                            || is_same_precursor(mz, precursor, z)
                    })
                }
            }
        })
    }

    /// `None` if this is not the file of these PSMs.
    pub fn numbering(&self, psms: &[PsmId]) -> Option<Numbering> {
        let sample: Vec<_> = psms.iter().copied().step_by(1 + psms.len() / SAMPLE).collect();
        let has_precursors = self.scans.iter().any(|scan| scan.mz.is_some());
        let mut best: Option<(Numbering, usize)> = None;
        for numbering in NUMBERINGS {
            let is_confirmed = |&&psm: &&PsmId| match self.find(psm, numbering) {
                Some(at) if has_precursors => self.agrees(psm, &self.scans[at]),
                found => found.is_some() && numbering == Numbering::Id,
            };
            let count = sample.iter().filter(is_confirmed).count();
            // A time finds the spectrum only if the precursors agree, so it would be no use for the rest.
            let is_last_resort = numbering == Numbering::Time && best.is_some();
            if count as f64 >= LEAST_AGREEING * sample.len() as f64
                && !is_last_resort
                && count > best.map_or(0, |best| best.1)
            {
                best = Some((numbering, count));
            }
        }
        best.map(|best| best.0)
    }

    pub fn scan_of(&self, psm: PsmId, numbering: Numbering) -> Option<usize> {
        let own = self.data.spectra.mz.get(self.data.psms.spectrum[psm]);
        let is_possible = |&at: &usize| {
            own.zip(self.scans[at].mz).is_none_or(|(a, b)| (a - b).abs() <= CORRECTED_MZ)
        };
        self.find(psm, numbering).filter(is_possible).or_else(|| self.find(psm, Numbering::Time))
    }
}
