//! The model of one fold, and how it is trained on the others.

use super::candidates::{Candidates, Competition};
use super::features::Features;
use super::mass_error::{self, Centres, Observation};
use super::retention::{self, Example, Retention};
use super::svm::{self, Examples};
use crate::confidence::CUSTOMARY_FDR;
use crate::model::{PeptidoformId, RunId, Tables};

const ROUNDS: usize = 6;
/// The targets within the first of these that has enough are taken to be right.
const TRAINING_FDRS: [f64; 2] = [CUSTOMARY_FDR, 0.05];
const FEWEST_CONFIDENT: usize = 100;
const FEWEST_DECOYS: usize = 20;
/// The features that the runs themselves teach.
const OF_RUNS: [&str; 4] = [
    "retention error",
    "square root of retention error",
    "mass error from the run's centre",
    "listed mass error from the run's centre",
];

/// What a model needs to know of each row besides its features.
struct Match {
    run: RunId,
    form: PeptidoformId,
    rank: f32,
    mass_errors: [f32; 2],
}

pub struct Evidence<'a> {
    data: &'a Tables,
    pub candidates: &'a Candidates,
    features: &'a Features,
    matches: Vec<Match>,
}

impl<'a> Evidence<'a> {
    pub fn of(data: &'a Tables, candidates: &'a Candidates, features: &'a Features) -> Self {
        let psms = &candidates.psms;
        let ranks = retention::elution_ranks(data);
        let errors = [mass_error::from_masses(data, psms), mass_error::as_listed(data, psms)];
        let matches = psms.iter().enumerate().map(|(row, &psm)| Match {
            run: data.run_of(psm),
            form: data.psms.peptidoform[psm],
            rank: ranks[data.psms.spectrum[psm]],
            mass_errors: [errors[0][row], errors[1][row]],
        });
        Self { data, candidates, features, matches: matches.collect() }
    }

    /// In the order of a model's weights.
    pub fn names(&self) -> Vec<String> {
        let of_input = self.features.columns.iter().map(|feature| feature.name.clone());
        of_input.chain(OF_RUNS.map(str::to_owned)).collect()
    }

    fn observation(&self, row: usize, source: usize) -> Observation {
        let Match { run, form, rank, mass_errors } = self.matches[row];
        let length = self.data.peptides.sequence(form).len() as f64;
        Observation { run, error: mass_errors[source].into(), rank: rank.into(), length }
    }
}

/// What the confident PSMs tell of their runs.
struct Runs {
    retention: Option<Retention>,
    centres: [Centres; 2],
}

impl Runs {
    fn fit(evidence: &Evidence, confident: &[usize]) -> Self {
        let mut examples = Vec::new();
        for &row in confident {
            let Match { run, form, rank, .. } = evidence.matches[row];
            examples.extend(rank.is_finite().then_some(Example { run, form, rank: rank.into() }));
        }
        let centres = [0, 1].map(|source| {
            let examples = confident.iter().map(|&row| evidence.observation(row, source));
            Centres::fit(evidence.data.runs.len(), examples.collect())
        });
        let retention = Retention::fit(evidence.data, &evidence.features.modifications, &examples);
        Self { retention, centres }
    }

    /// NaN where the input lacks what a feature needs.
    fn features(&self, evidence: &Evidence, row: usize) -> [f64; OF_RUNS.len()] {
        let Match { run, form, rank, .. } = evidence.matches[row];
        let (peptides, modifications) = (&evidence.data.peptides, &evidence.features.modifications);
        let error = self.retention.as_ref().map_or(f64::NAN, |retention| {
            (retention.predict(peptides, modifications, form, run) - f64::from(rank)).abs()
        });
        let [own, listed] =
            [0, 1].map(|source| self.centres[source].distance(evidence.observation(row, source)));
        [error, error.sqrt(), own, listed]
    }
}

/// Standardises one of the runs' features.
#[derive(Clone, Copy)]
struct Scaling {
    mean: f64,
    deviation: f64,
}

impl Scaling {
    fn of(values: impl Iterator<Item = f64> + Clone) -> Self {
        let values = values.filter(|value| value.is_finite());
        let count = values.clone().count() as f64;
        let mean = values.clone().sum::<f64>() / count;
        let squares: f64 = values.map(|value| (value - mean).powi(2)).sum();
        Self { mean, deviation: (squares / count).sqrt() }
    }

    /// A missing value counts as the mean.
    fn apply(self, value: f64) -> f64 {
        crate::model::finite((value - self.mean) / self.deviation).unwrap_or(0.0)
    }
}

pub struct Model {
    runs: Runs,
    scalings: [Scaling; OF_RUNS.len()],
    /// Of the input's features, then of the runs', and last the intercept.
    weights: Vec<f64>,
}

impl Model {
    /// Learns from all folds but `fold`. `None` if they have too few confident targets or decoys.
    pub fn train(evidence: &Evidence, fold: usize) -> Option<Self> {
        let Evidence { candidates, features, .. } = evidence;
        let spectra = candidates.training_spectra(fold);
        let start = features.best_single(candidates, &spectra)?;
        let mut competition = candidates.compete(&spectra, |row| features.score_by(start, row));
        let mut model: Option<Self> = None;
        for _ in 0..ROUNDS {
            crate::base::interrupt::check();
            let next = Self::fit(evidence, &competition, model.map(|model| model.weights))?;
            competition = candidates.compete(&spectra, |row| next.score(evidence, row));
            model = Some(next);
        }
        model?.on_common_scale(&competition)
    }

    /// Only the decoys that won their spectra are negatives. The lower ranks are easy to tell from
    /// right matches, and would draw the weights away from the cases that matter.
    fn fit(
        evidence: &Evidence,
        competition: &Competition,
        start: Option<Vec<f64>>,
    ) -> Option<Self> {
        let (confident, decoys) =
            (competition.accepted(training_fdr(competition)?), competition.decoys());
        if decoys.len() < FEWEST_DECOYS {
            return None;
        }
        let runs = Runs::fit(evidence, &confident);
        let rows = [&confident[..], &decoys].concat();
        let of_runs: Vec<_> = rows.iter().map(|&row| runs.features(evidence, row)).collect();
        let scalings = std::array::from_fn(|at| Scaling::of(of_runs.iter().map(|row| row[at])));

        let mut labels = vec![1.0; confident.len()];
        labels.resize(rows.len(), -1.0);
        let mut features = Vec::new();
        for (&row, of_run) in rows.iter().zip(of_runs) {
            features.extend(terms(evidence, row, of_run, scalings));
        }
        let start = start.unwrap_or_else(|| vec![0.0; features.len() / rows.len()]);
        Some(Self { runs, scalings, weights: svm::fit(&Examples { features, labels }, start) })
    }

    /// Folds and engines can be compared once each has 0 at its threshold and -1 at its median decoy.
    fn on_common_scale(mut self, competition: &Competition) -> Option<Self> {
        let threshold = f64::from(competition.threshold(training_fdr(competition)?)?);
        let unit = threshold - f64::from(competition.median_decoy()?);
        *self.weights.last_mut()? -= threshold;
        // With very few decoys, more than half of them can be within the FDR.
        if unit > 0.0 {
            for weight in &mut self.weights {
                *weight /= unit;
            }
        }
        Some(self)
    }

    pub fn score(&self, evidence: &Evidence, row: usize) -> f32 {
        let terms = terms(evidence, row, self.runs.features(evidence, row), self.scalings);
        terms.enumerate().map(|(at, term)| term * self.weights[at]).sum::<f64>() as f32
    }

    pub fn weight(&self, column: usize) -> f64 {
        self.weights[column]
    }
}

fn training_fdr(competition: &Competition) -> Option<f64> {
    TRAINING_FDRS.into_iter().find(|&fdr| competition.count_accepted(fdr) >= FEWEST_CONFIDENT)
}

/// What the weights apply to.
fn terms(
    evidence: &Evidence,
    row: usize,
    of_run: [f64; OF_RUNS.len()],
    scalings: [Scaling; OF_RUNS.len()],
) -> impl Iterator<Item = f64> {
    let of_input = evidence.features.row(row).iter().map(|&value| f64::from(value));
    let of_run = scalings.into_iter().zip(of_run).map(|(scaling, value)| scaling.apply(value));
    of_input.chain(of_run).chain([1.0])
}
