//! A spectrum is a scan of a run with one precursor. The matches to one spectrum compete, so this rule
//! decides which PSMs get a q-value.
//!
//! A scan number alone is not enough. A chimeric scan holds several precursors, each with its right
//! peptide, and a file that joins fractions repeats its scan numbers.
//!
//! Precursors differ if their m/z, or else Percolator's `ExpMass`, is more than 0.02 apart, or their
//! retention times more than a second. Another charge for the same m/z is the same precursor, and so is
//! another isotope where the m/z is given. In a pin file where another `SpecId` nearly always comes with
//! another precursor, the ids tell spectra apart too. A spectrum without an id is matched to another
//! search's by its m/z and retention time.

use crate::base::tally::thousands;
use crate::model::chemistry::PROTON;
use crate::model::tables::distinct;
use crate::model::{
    Column, KeyId, PsmId, Ragged, SearchId, Spectrum, SpectrumId, Tables, filled,
    ids_after_removal, normalized,
};

pub const ISOTOPE_STEP: f64 = 1.003_355;
/// Rounding and recalibration move a precursor by less than this m/z.
const SAME_MZ: f64 = 0.02;
const USUAL_CHARGES: [f64; 2] = [2.0, 3.0];
const SAME_SECONDS: f64 = 1.0;
const IDS_PER_COINCIDENCE: usize = 20;
/// Real scans have a few precursors. This keeps a file with one id for all rows from taking for ever.
const MOST_COMPARED: usize = 16;

#[derive(Clone, Copy)]
struct Precursor<'a> {
    row: SpectrumId,
    search: SearchId,
    charge: i16,
    mz: Option<f64>,
    /// Percolator's `ExpMass`, which is M, M + H or the m/z, as the converter likes.
    mass: Option<f64>,
    seconds: Option<f64>,
    /// Percolator's `SpecId`.
    id: Option<&'a str>,
}

impl Precursor<'_> {
    /// What is unknown is no difference.
    fn is_same_as(&self, other: &Self) -> bool {
        // Engines disagree on which moment of a scan they report, and in which unit.
        let times = self.seconds.zip(other.seconds).filter(|_| self.search == other.search);
        if times.is_some_and(|(a, b)| (a - b).abs() > SAME_SECONDS) {
            return false;
        }
        let [own, theirs] = [self.charge, other.charge].map(|charge| f64::from(charge).abs());
        match (self.mz.zip(other.mz), self.mass.zip(other.mass)) {
            (Some((a, b)), _) => {
                let charges = if own == 0.0 { &USUAL_CHARGES[..] } else { &[own] };
                (a - b).abs() <= SAME_MZ
                    || own == theirs && charges.iter().any(|charge| are_isotopes((a - b) * charge))
            }
            (None, Some((a, b))) if own == theirs || own * theirs == 0.0 => {
                (a - b).abs() <= SAME_MZ
            }
            // An engine tries several charges on one precursor, and those matches do compete.
            (None, Some((a, b))) => {
                let gaps =
                    [a - b, a / own - b / theirs, (a - PROTON) / own - (b - PROTON) / theirs];
                gaps.iter().any(|gap| gap.abs() <= SAME_MZ)
            }
            (None, None) => true,
        }
    }

    fn order(&self, other: &Self) -> std::cmp::Ordering {
        let [own, theirs] = [self, other].map(|precursor| {
            let Self { mz, mass, seconds, charge, id, .. } = *precursor;
            ([mz, mass, seconds].map(|value| value.unwrap_or(f64::INFINITY)), charge, id)
        });
        own.partial_cmp(&theirs).unwrap_or(std::cmp::Ordering::Equal)
    }
}

/// Whether two rows of one scan are one spectrum.
type Rule = fn(&Precursor, &Precursor) -> bool;

/// Ids are free text, and usually differ between the candidates for one precursor. But where another id nearly
/// always comes with another precursor, ids name spectra, and two equal precursors are a coincidence.
fn rule_for(scans: &Ragged<usize, Precursor>) -> Rule {
    let (mut pairs, mut equal_pairs) = (0, 0);
    for pair in scans.rows().flat_map(|(_, precursors)| precursors.windows(2)) {
        if pair[0].search == pair[1].search && pair[0].id != pair[1].id {
            pairs += 1;
            equal_pairs += usize::from(pair[0].is_same_as(&pair[1]));
        }
    }
    if pairs > IDS_PER_COINCIDENCE * (equal_pairs + 1) {
        |a, b| a.is_same_as(b) && (a.id == b.id || a.search != b.search)
    } else {
        |a, b| a.is_same_as(b)
    }
}

/// From `… scan=12`, `spectrum=12`, a bare number, or `run.12.12.2`.
pub fn scan_number(id: &str) -> Option<u64> {
    let digits = |text: &str| text.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok();
    let after_key =
        ["scan=", "scanId=", "spectrum="].iter().find_map(|key| digits(id.split_once(key)?.1));
    after_key
        .or_else(|| id.parse().ok())
        .or_else(|| id.split(' ').next()?.rsplit('.').nth(2)?.parse().ok())
}

/// Whether two m/z at this charge are of one precursor.
pub fn is_same_precursor(a: f64, b: f64, charge: f64) -> bool {
    (a - b).abs() <= SAME_MZ || are_isotopes((a - b) * charge)
}

/// Engines correct a precursor that the instrument picked at a heavier isotope.
fn are_isotopes(mass_difference: f64) -> bool {
    let steps = (mass_difference.abs() / ISOTOPE_STEP).round();
    (1.0..=3.0).contains(&steps) && (mass_difference.abs() - steps * ISOTOPE_STEP).abs() <= 0.01
}

impl Tables {
    /// Makes one spectrum of the rows that are the same.
    pub(crate) fn merge_repeated_spectra(&mut self) {
        if !self.spectra.are_distinct && self.spectra.may_repeat() {
            let mut same_as = self.first_rows_of_scans();
            self.spectra.share_scans |= self.separate_precursors(&mut same_as);
            self.merge_spectra(&same_as);
        }
        self.spectra.are_distinct = true;
    }

    /// IDMapper copies an identification to each feature that it fits. Keeps one of each PSM and of its
    /// spectrum, and returns which that is for each former PSM.
    pub(crate) fn merge_copied_identifications(&mut self) -> Column<PsmId, PsmId> {
        let mut first_rows = foldhash::HashMap::default();
        let mut same_as = Column::with_capacity(self.spectra.len());
        for row in self.spectra.run.keys() {
            let Spectrum { run, native_id, mz, retention_time } = self.spectra.get(row);
            let is_known = !native_id.is_empty() || mz.and(retention_time).is_some();
            let key = (run, native_id, mz.map(f64::to_bits), retention_time.map(f64::to_bits));
            same_as.push(if is_known { *first_rows.entry(key).or_insert(row) } else { row });
        }
        let (psms, mut first_psms) = (&self.psms, foldhash::HashMap::default());
        let mut originals: Column<PsmId, PsmId> = Column::with_capacity(psms.len());
        for psm in psms.ids() {
            let key = (
                same_as[psms.spectrum[psm]],
                psms.search[psm],
                psms.peptidoform[psm],
                psms.charge[psm],
            );
            let first = *first_psms.entry(key).or_insert(psm);
            originals.push(if psms.spectrum[first] == psms.spectrum[psm] { psm } else { first });
        }
        let keep = originals.iter_enumerated().map(|(psm, &original)| psm == original).collect();
        self.merge_spectra(&same_as);
        self.retain_psms(&keep);
        let new_ids = ids_after_removal(&keep);
        originals.iter().map(|&original| new_ids[original]).collect()
    }

    /// The number of spectra that a user would count in the file: a chimeric scan is one.
    pub(in crate::model) fn count_scans(&self, rows: impl Iterator<Item = SpectrumId>) -> usize {
        let first_rows = self.spectra.share_scans.then(|| self.first_rows_of_scans());
        distinct(
            self.spectra.len(),
            rows.map(|row| first_rows.as_ref().map_or(row, |firsts| firsts[row])),
        )
    }

    /// Under the first row of each scan, all its rows. `None` if each scan has only one.
    pub(crate) fn precursors_by_scan(&self) -> Option<Ragged<SpectrumId, SpectrumId>> {
        let first_rows = self.spectra.share_scans.then(|| self.first_rows_of_scans())?;
        Some(Ragged::from_pairs(
            first_rows.len(),
            first_rows.iter_enumerated().map(|(row, &first)| (first, row)),
        ))
    }

    /// For each row, the first one with the same run and id.
    fn first_rows_of_scans(&self) -> Column<SpectrumId, SpectrumId> {
        let mut first_rows = foldhash::HashMap::default();
        first_rows.reserve(self.spectra.len());
        let mut same_as = Column::with_capacity(self.spectra.len());
        for (row, native_id) in self.spectra.native_id.rows() {
            let is_known = !native_id.is_empty();
            same_as.push(if is_known {
                *first_rows.entry(self.spectra.key(row)).or_insert(row)
            } else {
                row
            });
        }
        same_as
    }

    /// Says whether any scan has several.
    fn separate_precursors(&self, same_as: &mut Column<SpectrumId, SpectrumId>) -> bool {
        let mut scans = self.precursors_of_repeated_scans(same_as);
        let (are_same, mut divided) = (rule_for(&scans), 0);
        for scan in 0..scans.len() {
            let precursors = scans.row_mut(scan);
            // Two engines may well differ on the one precursor that both have seen.
            let mut pairs = precursors.windows(2).filter(|pair| pair[0].search == pair[1].search);
            if pairs.any(|pair| !are_same(&pair[0], &pair[1])) {
                divide_scan(precursors, are_same, same_as);
                divided += 1;
            }
        }
        if divided > 0 {
            log::info!(
                "Scans with several precursors, as in a chimeric search or in joined fractions: {}. The \
                 precursors are kept apart, and each has its own best PSM.",
                thousands(divided)
            );
        }
        divided > 0
    }

    /// Those of a scan are sorted by search, and then by their values.
    fn precursors_of_repeated_scans(
        &self,
        scan_of: &Column<SpectrumId, SpectrumId>,
    ) -> Ragged<usize, Precursor<'_>> {
        let keys = &self.psms.annotations.keys;
        let [mass_key, id_key] =
            ["expmass", "specid"].map(|name| keys.position(|key| normalized(&key.name) == name));
        let mut repeated = Ragged::default();
        if mass_key.is_none()
            && self.spectra.mz.is_empty()
            && self.spectra.retention_time.is_empty()
        {
            return repeated;
        }
        let mut first_psms: Column<SpectrumId, Option<PsmId>> = filled(None, scan_of.len());
        for psm in self.psms.ids().rev() {
            first_psms[self.psms.spectrum[psm]] = Some(psm);
        }
        let pairs = scan_of.iter_enumerated().map(|(row, &scan)| (scan, row));
        let scans: Ragged<SpectrumId, SpectrumId> = Ragged::from_pairs(scan_of.len(), pairs);
        for (_, rows) in scans.rows().filter(|(_, rows)| rows.len() > 1) {
            let scan = repeated.push(rows.iter().map(|&row| {
                let psm = first_psms[row];
                Precursor {
                    row,
                    search: psm.map_or(SearchId(0), |psm| self.psms.search[psm]),
                    charge: psm.map_or(0, |psm| self.psms.charge[psm]),
                    mz: self.spectra.mz.get(row),
                    mass: self.annotation(psm, mass_key).and_then(parse_mass),
                    seconds: self.spectra.retention_time.get(row),
                    id: self.annotation(psm, id_key),
                }
            }));
            repeated.row_mut(scan).sort_by(|a, b| a.search.cmp(&b.search).then(a.order(b)));
        }
        repeated
    }

    fn annotation(&self, psm: Option<PsmId>, key: Option<KeyId>) -> Option<&str> {
        self.psms.annotations.get(psm?, key?)
    }
}

fn parse_mass(text: &str) -> Option<f64> {
    let mass = text.parse().or_else(|_| text.replace(',', ".").parse());
    mass.ok().and_then(crate::model::finite)
}

/// Goes by the order of the precursors, so that the order of the rows has no say.
fn divide_scan(
    precursors: &mut [Precursor],
    are_same: Rule,
    same_as: &mut Column<SpectrumId, SpectrumId>,
) {
    precursors.sort_by(Precursor::order);
    let mut distinct: Vec<Precursor> = Vec::new();
    for precursor in precursors {
        let mut recent = distinct.iter().rev().take(MOST_COMPARED);
        match recent.find(|known| are_same(known, precursor)) {
            Some(known) => same_as[precursor.row] = known.row,
            None => {
                same_as[precursor.row] = precursor.row;
                distinct.push(*precursor);
            }
        }
    }
}
