//! Chooses the spectra that the page shows, and finds them in the spectra files.

use foldhash::HashMap;
use serde::Serialize;

use super::Fates;
use crate::base::error::Result;
use crate::base::order::Order;
use crate::base::tally::{Tally, thousands};
use crate::model::chemistry::residue_masses;
use crate::model::{Column, PsmId, RunId, Tables, filled, run_key, scan_number};
use crate::resources::spectra::Scan;

const MOST_PEAKS: usize = 150;
/// What a spectrum of that many peaks takes in the page at most.
const BYTES_PER_SPECTRUM: f64 = 1500.0;
/// Engines correct a precursor by an isotope or two.
const CORRECTED_MZ: f64 = 4.0;
const SAME_MZ: f64 = 0.01;
const SAME_SECONDS: f64 = 0.5;

#[derive(Serialize)]
pub struct Embedded {
    /// The row in the page's PSMs.
    psm: usize,
    /// With their modifications; `None` if a mass is unknown.
    residues: Option<Vec<f64>>,
    /// Each peak's distance from the one before, in ten-thousandths.
    steps: Vec<u64>,
    /// In thousandths of the highest peak.
    heights: Vec<u16>,
}

/// How sure it is that a scan is a PSM's spectrum.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Match {
    Number,
    Precursor,
    NumberAndPrecursor,
    Id,
}

struct Wanted {
    row: usize,
    psm: PsmId,
    found: Option<(Match, Embedded)>,
}

pub struct SpectrumSearch<'a> {
    data: &'a Tables,
    wanted: Vec<Wanted>,
}

impl<'a> SpectrumSearch<'a> {
    /// The best PSMs of each target peptide, those of reported proteins first, while the budget lasts.
    /// The further PSMs that inference used go before the peptides that it did not use.
    pub fn new(fates: &'a Fates, psms: &[PsmId], per_peptide: usize, megabytes: f64) -> Self {
        let data = fates.data;
        let mut taken: Column<_, usize> = filled(0, data.peptides.count());
        let (mut chosen, mut further) = (Vec::new(), Vec::new());
        for (row, &psm) in psms.iter().enumerate().filter(|&(_, &psm)| !data.psms.is_decoy(psm)) {
            taken[data.peptide_of(psm)] += 1;
            if taken[data.peptide_of(psm)] <= per_peptide {
                chosen.push((row, psm));
            } else if fates.inference.evidence[psm] {
                further.push((row, psm));
            }
        }
        chosen.sort_by_cached_key(|&(_, psm)| {
            let mut groups = data.psms.proteins(psm).filter_map(|id| fates.group_of[id]);
            (!fates.inference.evidence[psm], !groups.any(|group| fates.passing[group]))
        });
        let used = chosen.partition_point(|&(_, psm)| fates.inference.evidence[psm]);
        chosen.splice(used..used, further);
        let room = (megabytes * 1e6 / BYTES_PER_SPECTRUM) as usize;
        if chosen.len() > room {
            log::info!(
                "The report has room for {} of {} spectra. -spectra_budget gives it more.",
                thousands(room),
                thousands(chosen.len())
            );
        }
        Self {
            data,
            wanted: chosen
                .into_iter()
                .take(room)
                .map(|(row, psm)| Wanted { row, psm, found: None })
                .collect(),
        }
    }

    /// Each file's run: the one of its name, or the one in its place if hosts have renamed them all.
    pub fn runs_of(&self, paths: &[String]) -> Vec<Option<RunId>> {
        let runs = &self.data.runs;
        let namesake = |path: &String| {
            runs.position(|run| run.title().is_some_and(|title| run_key(title) == run_key(path)))
        };
        let named: Vec<_> = paths.iter().map(namesake).collect();
        if named.iter().all(Option::is_none) && paths.len() == runs.len() {
            runs.keys().map(Some).collect()
        } else {
            named
        }
    }

    /// What to call with each scan of a file. Ids repeat between runs, so in a file of no known run
    /// only precursors count.
    pub fn visitor(&mut self, run: Option<RunId>) -> impl FnMut(&Scan) -> Result<()> {
        let data = self.data;
        let spectrum = move |psm: PsmId| data.spectra.get(data.psms.spectrum[psm]);
        let (mut by_id, mut by_time) = (HashMap::<_, Vec<usize>>::default(), Vec::new());
        for (at, wanted) in self.wanted.iter().enumerate() {
            let own = spectrum(wanted.psm);
            if run == Some(own.run) && !own.native_id.is_empty() {
                by_id.entry(own.native_id.to_owned()).or_default().push(at);
                if let Some(number) = scan_number(own.native_id) {
                    by_id.entry(format!("#{number}")).or_default().push(at);
                }
            }
            by_time.extend(
                own.retention_time
                    .filter(|_| run.is_none_or(|run| run == own.run))
                    .map(|seconds| (seconds, at)),
            );
        }
        by_time.order_by(|a, b| a.0.total_cmp(&b.0));
        move |scan| {
            let number = scan
                .stated_number()
                .or_else(|| scan_number(scan.id()))
                .unwrap_or(scan.index as u64 + 1);
            let keys = [
                (scan.id().to_owned(), Match::Id),
                (format!("index={}", scan.index), Match::Number),
                (format!("#{number}"), Match::Number),
            ];
            let named = keys.into_iter().flat_map(|(key, kind)| {
                by_id.get(&key).into_iter().flatten().map(move |&at| (at, kind))
            });
            let near = by_time
                [by_time.partition_point(|entry| entry.0 < scan.seconds() - SAME_SECONDS)..]
                .iter();
            let timed = near
                .take_while(|entry| entry.0 <= scan.seconds() + SAME_SECONDS)
                .map(|entry| (entry.1, Match::Precursor));
            for (at, kind) in named.chain(timed) {
                let wanted = &mut self.wanted[at];
                let gap =
                    spectrum(wanted.psm).mz.zip(scan.precursor_mz()).map(|(a, b)| (a - b).abs());
                let kind = match (kind, gap) {
                    (_, Some(gap)) if gap > CORRECTED_MZ => continue,
                    (Match::Precursor, gap) if gap.is_none_or(|gap| gap > SAME_MZ) => continue,
                    (Match::Number, Some(gap)) if gap <= SAME_MZ => Match::NumberAndPrecursor,
                    _ => kind,
                };
                if wanted.found.as_ref().is_none_or(|(known, _)| kind > *known) {
                    wanted.found = Some((kind, embed(data, wanted, scan.peaks()?)));
                }
            }
            Ok(())
        }
    }

    pub fn finish(self) -> Vec<Embedded> {
        let mut missing = Tally::default();
        for wanted in self.wanted.iter().filter(|wanted| wanted.found.is_none()) {
            let spectrum = self.data.spectra.get(self.data.psms.spectrum[wanted.psm]);
            missing.add(|| {
                format!(
                    "'{}' of {}",
                    spectrum.native_id,
                    self.data.runs[spectrum.run].label(spectrum.run)
                )
            });
        }
        missing.warn(
            "The spectra of some PSMs are not in the files of -spectra",
            "Give a file for each run, under its name or in its order.",
        );
        self.wanted.into_iter().filter_map(|wanted| Some(wanted.found?.1)).collect()
    }
}

fn embed(data: &Tables, wanted: &Wanted, mut peaks: Vec<(f64, f32)>) -> Embedded {
    peaks.retain(|&(mz, intensity)| {
        mz > 0.0 && mz < 1e6 && intensity > 0.0 && intensity.is_finite()
    });
    peaks.order_by(|a, b| b.1.total_cmp(&a.1));
    peaks.truncate(MOST_PEAKS);
    let highest = peaks.first().map_or(1.0, |peak| peak.1);
    peaks.order_by(|a, b| a.0.total_cmp(&b.0));
    let places = peaks.iter().map(|peak| (peak.0 * 1e4).round() as u64);
    let residues = residue_masses(&data.peptides, data.psms.peptidoform[wanted.psm]);
    Embedded {
        psm: wanted.row,
        residues: residues
            .map(|masses| masses.into_iter().map(|mass| (mass * 1e6).round() / 1e6).collect()),
        steps: places.scan(0, |last, place| Some(place - std::mem::replace(last, place))).collect(),
        heights: peaks.iter().map(|peak| (1000.0 * peak.1 / highest).ceil() as u16).collect(),
    }
}
