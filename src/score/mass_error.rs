//! Right matches have mass errors close to their run's own centre, which drifts with the time and the mass.

use crate::base::numeric::least_squares::LeastSquares;
use crate::base::numeric::logistic::dot;
use crate::base::threads;
use crate::confidence::annotated_number;
use crate::model::{
    Column, ISOTOPE_STEP, KeyId, PsmId, RunId, Tables, chemistry, filled, normalized,
};

/// The signed errors that engines list, in whatever unit.
const LISTED_ERRORS: [&str; 6] =
    ["dm", "deltamass", "massdiff", "masserrorppm", "precursorerrorppm", "deltamz"];
/// A run with fewer confident PSMs takes the centre of all runs.
const FEWEST_EXAMPLES: usize = 30;
/// The drift is fitted to the errors within this many spreads.
const INLIER: f64 = 5.0;
/// A run's drift starts from none, with the weight of this many PSMs.
const PULL_TO_NO_DRIFT: f64 = 3.0;
/// In dalton, from the nearest isotope. A larger gap is a modification that the input does not name.
const LARGEST_ERROR: f64 = 0.1;

/// Each PSM's error in ppm, or NaN: from a pin file's two masses, or else from its precursor's m/z.
pub fn from_masses(data: &Tables, psms: &[PsmId]) -> Vec<f32> {
    up_to(LARGEST_ERROR, data, psms)
}

/// The same for errors of up to `dalton`.
pub fn up_to(dalton: f64, data: &Tables, psms: &[PsmId]) -> Vec<f32> {
    let [measured, calculated] = ["expmass", "calcmass"].map(|name| keys_named(data, &[name]));
    let errors = threads::map(psms, |&psm| {
        let stated = number_under(data, psm, &measured).zip(number_under(data, psm, &calculated));
        let (measured, calculated) = stated.or_else(|| masses_of_precursor(data, psm))?;
        let isotopes = ((measured - calculated) / ISOTOPE_STEP).round().clamp(-1.0, 3.0);
        let error = measured - calculated - isotopes * ISOTOPE_STEP;
        (error.abs() <= dalton).then_some(1e6 * error / calculated)
    });
    errors.into_iter().map(as_cell).collect()
}

/// Each PSM's error as its engine lists it, or NaN.
pub fn as_listed(data: &Tables, psms: &[PsmId]) -> Vec<f32> {
    let mut keys = LISTED_ERRORS.iter().map(|name| keys_named(data, &[name]));
    let keys = keys.find(|keys| !keys.is_empty()).unwrap_or_default();
    threads::map(psms, |&psm| as_cell(number_under(data, psm, &keys)))
}

fn as_cell(error: Option<f64>) -> f32 {
    error.map_or(f32::NAN, |error| error as f32)
}

fn keys_named(data: &Tables, names: &[&str]) -> Vec<KeyId> {
    let keys = data.psms.annotations.keys.iter_enumerated();
    keys.filter(|(_, key)| names.contains(&&*normalized(&key.name))).map(|(id, _)| id).collect()
}

fn number_under(data: &Tables, psm: PsmId, keys: &[KeyId]) -> Option<f64> {
    keys.iter().find_map(|&key| annotated_number(data.psms.annotations.get(psm, key)?))
}

fn masses_of_precursor(data: &Tables, psm: PsmId) -> Option<(f64, f64)> {
    let (form, charge) = (data.psms.peptidoform[psm], data.psms.charge[psm]);
    let measured = data.spectra.mz.get(data.psms.spectrum[psm])?;
    let calculated = chemistry::calculated_mz(&data.peptides, form, charge)?;
    let charge = f64::from(charge).abs();
    Some((measured * charge, calculated * charge))
}

/// A PSM's error, and what the centre depends on.
#[derive(Clone, Copy)]
pub struct Observation {
    pub run: RunId,
    pub error: f64,
    /// In the run, from 0 to 1.
    pub rank: f64,
    /// The number of residues stands in for the mass, which not every input has.
    pub length: f64,
}

impl Observation {
    fn terms(self) -> [f64; 4] {
        let time = if self.rank.is_nan() { 0.0 } else { 2.0 * self.rank - 1.0 };
        [1.0, time, time * time, self.length / 10.0 - 1.0]
    }
}

#[derive(Clone)]
struct Centre {
    median: f64,
    /// The median distance from the median.
    spread: f64,
    /// In spreads.
    drift: Vec<f64>,
}

impl Centre {
    fn fit(examples: &[Observation]) -> Option<Self> {
        if examples.len() < FEWEST_EXAMPLES {
            return None;
        }
        let median = median_of(examples.iter().map(|example| example.error).collect());
        let spread =
            median_of(examples.iter().map(|example| (example.error - median).abs()).collect());
        if spread == 0.0 {
            return None;
        }
        let mut drift = LeastSquares::new(4, PULL_TO_NO_DRIFT);
        for example in examples {
            let offset = (example.error - median) / spread;
            if offset.abs() < INLIER {
                drift.add(&example.terms(), offset);
            }
        }
        Some(Self { median, spread, drift: drift.solve() })
    }
}

fn median_of(mut values: Vec<f64>) -> f64 {
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}

pub struct Centres(Column<RunId, Option<Centre>>);

impl Centres {
    /// Takes the confident PSMs.
    pub fn fit(runs: usize, mut examples: Vec<Observation>) -> Self {
        examples.retain(|example| example.error.is_finite());
        let mut by_run: Column<RunId, Vec<Observation>> = filled(Vec::new(), runs);
        for &example in &examples {
            by_run[example.run].push(example);
        }
        let of_study = Centre::fit(&examples);
        Self(by_run.iter().map(|own| Centre::fit(own).or_else(|| of_study.clone())).collect())
    }

    /// It grows only with the logarithm of the distance, since some right matches are far off too.
    pub fn distance(&self, psm: Observation) -> f64 {
        let Some(centre) = &self.0[psm.run] else { return f64::NAN };
        let offset = (psm.error - centre.median) / centre.spread;
        (1.0 + (offset - dot(psm.terms().into_iter(), &centre.drift)).powi(2)).ln()
    }
}
