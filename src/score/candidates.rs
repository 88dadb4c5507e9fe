//! The PSMs that compete for each spectrum, and the folds of the cross-validation.

use std::ops::Range;

use rayon::prelude::*;

use crate::confidence::qvalue::{Estimator, Ranked, q_values};
use crate::model::{Column, PsmId, Ragged, SpectrumId, Tables, filled};

pub const FOLDS: usize = 3;
/// More spectra than this no longer improve the weights.
const MOST_TRAINING_SPECTRA: usize = 100_000;
/// In a large study, each run still needs enough of them to show its own mass errors.
const TRAINING_SPECTRA_PER_RUN: usize = 500;

/// A spectrum's rows.
pub type Rivals = Range<usize>;

/// One row for each PSM. The spectra are shuffled, in a way that does not depend on the input's order.
pub struct Candidates {
    pub psms: Vec<PsmId>,
    pub is_decoy: Vec<bool>,
    pub folds: Vec<u8>,
    /// The first row of each spectrum, and then the number of rows.
    starts: Vec<usize>,
    runs: usize,
}

impl Candidates {
    pub fn of(data: &Tables, psms: &[PsmId]) -> Self {
        let pairs = psms.iter().map(|&psm| (data.psms.spectrum[psm], psm));
        let mut by_spectrum: Ragged<SpectrumId, PsmId> =
            Ragged::from_pairs(data.spectra.len(), pairs);
        by_spectrum.par_update(|_, rivals| rivals.sort_by(|&a, &b| data.compare_psms(a, b)));
        let mut spectra = Vec::new();
        for (_, rivals) in by_spectrum.rows().filter(|(_, rivals)| !rivals.is_empty()) {
            spectra.push((checksum(data, rivals[0]), rivals));
        }
        spectra.par_sort_by(|a, b| a.0.cmp(&b.0).then_with(|| data.compare_psms(a.1[0], b.1[0])));

        // A decoy that differs from a target only by I and L is the same molecule, and no wrong match.
        let mut is_isobaric: Column<PsmId, bool> = filled(false, data.psms.len());
        for psm in data.decoys_isobaric_to_targets(false) {
            is_isobaric[psm] = true;
        }
        let (mut psms, mut folds, mut starts) = (Vec::new(), Vec::new(), vec![0]);
        for (checksum, rivals) in spectra {
            psms.extend_from_slice(rivals);
            folds.resize(psms.len(), (checksum as usize % FOLDS) as u8);
            starts.push(psms.len());
        }
        let is_decoy = psms.iter().map(|&psm| data.psms.is_decoy(psm) && !is_isobaric[psm]);
        Self { is_decoy: is_decoy.collect(), psms, folds, starts, runs: data.runs.len() }
    }

    fn spectra(&self) -> impl Iterator<Item = Rivals> {
        self.starts.windows(2).map(|pair| pair[0]..pair[1])
    }

    pub fn all_spectra(&self) -> Vec<Rivals> {
        self.spectra().collect()
    }

    /// The spectra that the model for `fold` may learn from.
    pub fn training_spectra(&self, fold: usize) -> Vec<Rivals> {
        let others = self.spectra().filter(|rivals| usize::from(self.folds[rivals.start]) != fold);
        others.take(MOST_TRAINING_SPECTRA.max(TRAINING_SPECTRA_PER_RUN * self.runs)).collect()
    }

    /// Finds the best row of each spectrum. A tie goes to the decoy.
    pub fn compete(&self, spectra: &[Rivals], score: impl Fn(usize) -> f32 + Sync) -> Competition {
        let mut winners: Vec<Winner> = Vec::with_capacity(spectra.len());
        let best_of_each = spectra.par_iter().with_min_len(1024).filter_map(|rivals| {
            let entries = rivals.clone().map(|row| Winner {
                row: row as u32,
                score: score(row) + 0.0,
                is_decoy: self.is_decoy[row],
            });
            entries.max_by(|a, b| a.score.total_cmp(&b.score).then(a.is_decoy.cmp(&b.is_decoy)))
        });
        winners.par_extend(best_of_each);
        winners.sort_unstable_by(|a, b| b.score.total_cmp(&a.score));
        let mut ranked = Vec::with_capacity(winners.len());
        for winner in &winners {
            ranked.push(Ranked { score: winner.score.into(), decoy: winner.is_decoy, pep: None });
        }
        Competition { q_values: q_values(&ranked, Estimator::TargetDecoy), winners }
    }
}

/// Of the scan, so that all its precursors and all engines' matches to it fall into one fold.
fn checksum(data: &Tables, psm: PsmId) -> u32 {
    let text = match data.spectra.key(data.psms.spectrum[psm]) {
        (_, "") => data.peptides.sequence(data.psms.peptidoform[psm]),
        (_, id) => id,
    };
    let mut checksum = flate2::Crc::new();
    checksum.update(text.as_bytes());
    checksum.sum()
}

#[derive(Clone, Copy)]
struct Winner {
    row: u32,
    score: f32,
    is_decoy: bool,
}

/// The spectra's best PSMs, best first.
pub struct Competition {
    winners: Vec<Winner>,
    q_values: Vec<f64>,
}

impl Competition {
    fn within(&self, fdr: f64) -> &[Winner] {
        &self.winners[..self.q_values.partition_point(|&q_value| q_value <= fdr)]
    }

    /// The rows of the targets within the FDR, in ascending order.
    pub fn accepted(&self, fdr: f64) -> Vec<usize> {
        rows_of(self.within(fdr), false)
    }

    pub fn count_accepted(&self, fdr: f64) -> usize {
        self.within(fdr).iter().filter(|winner| !winner.is_decoy).count()
    }

    /// The rows of the decoys that won, in ascending order.
    pub fn decoys(&self) -> Vec<usize> {
        rows_of(&self.winners, true)
    }

    /// The largest surplus of targets over decoys above any score. It still tells scores apart where
    /// the PSMs are too few for any to be accepted.
    pub fn largest_lead(&self) -> isize {
        let (mut lead, mut largest) = (0, 0);
        for tied in self.winners.chunk_by(|a, b| a.score == b.score) {
            lead += tied.iter().map(|winner| if winner.is_decoy { -1 } else { 1 }).sum::<isize>();
            largest = largest.max(lead);
        }
        largest
    }

    /// The worst score within the FDR.
    pub fn threshold(&self, fdr: f64) -> Option<f32> {
        self.within(fdr).last().map(|winner| winner.score)
    }

    pub fn median_decoy(&self) -> Option<f32> {
        let decoys: Vec<_> = self.winners.iter().filter(|winner| winner.is_decoy).collect();
        decoys.get(decoys.len() / 2).map(|winner| winner.score)
    }

    /// The rows of the targets and of the decoys that score no better than the median decoy. Nearly all
    /// are wrong matches, so the two kinds should be alike in number and in every feature.
    pub fn worst(&self) -> [Vec<usize>; 2] {
        let median = self.median_decoy().unwrap_or(f32::NEG_INFINITY);
        let worst = &self.winners[self.winners.partition_point(|winner| winner.score > median)..];
        [false, true].map(|is_decoy| rows_of(worst, is_decoy))
    }
}

fn rows_of(winners: &[Winner], is_decoy: bool) -> Vec<usize> {
    let of_kind = winners.iter().filter(|winner| winner.is_decoy == is_decoy);
    let mut rows: Vec<usize> = of_kind.map(|winner| winner.row as usize).collect();
    rows.sort_unstable();
    rows
}
