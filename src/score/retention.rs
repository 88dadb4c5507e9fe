//! Predicts from its sequence where in a run a peptide elutes. A wrong match is far from that place.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::base::numeric::least_squares::LeastSquares;
use crate::base::numeric::logistic::dot;
use crate::base::order::Order;
use crate::model::{
    Column, ModificationId, Peptides, PeptidoformId, PsmId, RunId, SpectrumId, Tables, chemistry,
    filled, scan_number,
};

const LETTERS: usize = 26;
const MOST_MODIFICATIONS: usize = 8;
/// The residues and the modifications.
const PARTS: usize = LETTERS + MOST_MODIFICATIONS;
/// The count of each part, its share of the peptide, the first residue, the length and a constant.
const TERMS: usize = 2 * PARTS + LETTERS + 2;
const USUAL_LENGTH: f64 = 10.0;
/// More peptides than this no longer improve the prediction.
const MOST_EXAMPLES: usize = 15_000;
/// A run's own line starts from the study's, with the weight of this many PSMs.
const PULL_TO_STUDY: f64 = 3.0;

/// The modifications that are common enough to learn about.
pub struct Modifications {
    pub names: Vec<String>,
    positions: Column<ModificationId, Option<usize>>,
}

impl Modifications {
    pub fn most_common(data: &Tables, psms: &[PsmId]) -> Self {
        let peptides = &data.peptides;
        let mut counts: Column<ModificationId, usize> = filled(0, peptides.modifications.len());
        for &psm in psms {
            for site in peptides.sites(data.psms.peptidoform[psm]) {
                counts[site.modification] += 1;
            }
        }
        let all_names: Column<ModificationId, String> =
            peptides.modifications.iter().map(chemistry::name).collect();
        let mut by_name: BTreeMap<&String, usize> = BTreeMap::new();
        for (name, count) in all_names.iter().zip(counts).filter(|(_, count)| *count > 0) {
            *by_name.entry(name).or_default() += count;
        }
        let mut common: Vec<_> = by_name.into_iter().collect();
        common.order_by_key(|&(_, count)| std::cmp::Reverse(count));
        let names: Vec<String> =
            common.into_iter().take(MOST_MODIFICATIONS).map(|(name, _)| name.clone()).collect();
        let positions = all_names.iter().map(|own| names.iter().position(|name| name == own));
        Self { positions: positions.collect(), names }
    }

    /// The position in `names` of each that the peptidoform has.
    pub fn on(&self, peptides: &Peptides, form: PeptidoformId) -> impl Iterator<Item = usize> {
        peptides.sites(form).iter().filter_map(|site| self.positions[site.modification])
    }
}

/// Each spectrum's rank in its run, from 0 to 1, or NaN. Unlike times, ranks compare between gradients,
/// and scan numbers give them too.
pub fn elution_ranks(data: &Tables) -> Column<SpectrumId, f32> {
    let spectra = &data.spectra;
    let mut has_times: Column<RunId, bool> = filled(true, data.runs.len());
    for (id, &run) in spectra.run.iter_enumerated() {
        has_times[run] &= spectra.retention_time.get(id).is_some();
    }
    let mut times: Column<RunId, Vec<(f64, SpectrumId)>> = filled(Vec::new(), data.runs.len());
    for (id, &run) in spectra.run.iter_enumerated() {
        let time = match has_times[run] {
            true => spectra.retention_time.get(id),
            false => scan_number(&spectra.native_id[id]).map(|scan| scan as f64),
        };
        times[run].extend(time.map(|time| (time, id)));
    }
    let mut ranks: Column<SpectrumId, f32> = filled(f32::NAN, spectra.len());
    for mut times in times {
        times.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut earlier = 0;
        for tied in times.chunk_by(|a, b| a.0 == b.0) {
            for &(_, id) in tied {
                ranks[id] = earlier as f32 / times.len() as f32;
            }
            earlier += tied.len();
        }
    }
    ranks
}

/// A confident PSM.
pub struct Example {
    pub run: RunId,
    pub form: PeptidoformId,
    pub rank: f64,
}

pub struct Retention {
    coefficients: Vec<f64>,
    /// What each run adds to the prediction, at its middle and along it. Fractions differ in that.
    corrections: Column<RunId, Vec<f64>>,
}

impl Retention {
    /// `None` if the examples are too few.
    pub fn fit(data: &Tables, modifications: &Modifications, examples: &[Example]) -> Option<Self> {
        if examples.len() < TERMS / 2 {
            return None;
        }
        let mut fit = LeastSquares::new(TERMS, 1.0);
        for example in examples.iter().take(MOST_EXAMPLES) {
            let mut terms = [0.0; TERMS];
            for_each_term(&data.peptides, modifications, example.form, |term, value| {
                terms[term] += value
            });
            fit.add(&terms, example.rank);
        }
        let mut retention = Self { coefficients: fit.solve(), corrections: Column::new() };
        let mut lines: Column<RunId, LeastSquares> =
            data.runs.iter().map(|_| LeastSquares::new(2, PULL_TO_STUDY)).collect();
        for example in examples {
            let rank = retention.rank_in_study(&data.peptides, modifications, example.form);
            lines[example.run].add(&line(rank), example.rank - rank);
        }
        retention.corrections = lines.into_iter().map(LeastSquares::solve).collect();
        Some(retention)
    }

    pub fn predict(
        &self,
        peptides: &Peptides,
        modifications: &Modifications,
        form: PeptidoformId,
        run: RunId,
    ) -> f64 {
        let rank = self.rank_in_study(peptides, modifications, form);
        rank + dot(line(rank).into_iter(), &self.corrections[run])
    }

    fn rank_in_study(
        &self,
        peptides: &Peptides,
        modifications: &Modifications,
        form: PeptidoformId,
    ) -> f64 {
        let mut rank = 0.0;
        for_each_term(peptides, modifications, form, |term, value| {
            rank += self.coefficients[term] * value
        });
        rank
    }
}

fn line(rank: f64) -> [f64; 2] {
    [1.0, rank - 0.5]
}

/// A residue holds a long peptide back less than a short one, and less at the N terminus than within.
fn for_each_term(
    peptides: &Peptides,
    modifications: &Modifications,
    form: PeptidoformId,
    mut add: impl FnMut(usize, f64),
) {
    let sequence = peptides.sequence(form);
    let length = sequence.len().max(1) as f64;
    let residues = sequence.bytes().map(|letter| usize::from(letter.wrapping_sub(b'A')) % LETTERS);
    let modified = modifications.on(peptides, form).map(|position| LETTERS + position);
    let share = USUAL_LENGTH / length;
    for part in residues.clone().chain(modified) {
        add(part, 1.0);
        add(PARTS + part, share);
    }
    if let Some(first) = residues.clone().next() {
        add(2 * PARTS + first, 1.0);
    }
    add(TERMS - 2, length.ln());
    add(TERMS - 1, 1.0);
}
