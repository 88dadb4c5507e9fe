//! The features of all PSMs as one table of standardised numbers.

use rayon::prelude::*;

use super::candidates::{Candidates, Rivals};
use super::retention::Modifications;
use super::scaling::{Spread, fences};
use super::selection::Selection;
use crate::base::threads;
use crate::confidence::telltales::{is_measurement, warn_of_telltale};
use crate::confidence::{CUSTOMARY_FDR, annotated_number};
use crate::model::{Column, KeyId, PsmId, ScoreKind, ScoreType, Tables, filled, normalized};

const CHARGES: [(&str, i16); 4] =
    [("charge 1", 1), ("charge 2", 2), ("charge 3", 3), ("charge 4 or more", 4)];
const LENGTH_NAMES: [&str; 4] = ["peplen", "peptidelen", "peptidelength", "length"];

/// How a value is turned into a number that can be weighed.
#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    Plain,
    /// E-values, p-values and PEPs span orders of magnitude.
    NegativeLog,
    /// For a probability that the PSM is right.
    NegativeLogOfRest,
}

impl Scale {
    fn of(score_type: &ScoreType) -> Self {
        match score_type.kind {
            ScoreKind::Significance | ScoreKind::Pep => Self::NegativeLog,
            ScoreKind::Probability => Self::NegativeLogOfRest,
            ScoreKind::Engine | ScoreKind::QValue => Self::Plain,
        }
    }

    /// A value of 0 becomes infinite, and then counts as much as the best finite one.
    fn apply(self, value: f64) -> f32 {
        match self {
            Self::Plain => value as f32,
            Self::NegativeLog => -value.log10() as f32,
            Self::NegativeLogOfRest => -(1.0 - value).log10() as f32,
        }
    }

    pub fn is_reversed(self) -> bool {
        self == Self::NegativeLog
    }
}

pub struct Feature {
    pub name: String,
    pub scale: Scale,
    /// Whether it is one of the input's values, and so could serve as the score.
    is_of_input: bool,
    /// For a known score, whether higher is better on the scale.
    direction: Option<bool>,
}

pub struct Features {
    pub columns: Vec<Feature>,
    pub modifications: Modifications,
    /// By row. A missing value is 0, which is the mean, and so is all of a column that is left out.
    values: Vec<f32>,
}

#[derive(Clone, Copy)]
pub struct SingleFeature {
    pub column: usize,
    pub higher_is_better: bool,
    /// The targets within 1% FDR.
    pub accepted: usize,
}

impl Features {
    pub fn read(data: &Tables, candidates: &Candidates, selection: &Selection) -> Self {
        let modifications = Modifications::most_common(data, &candidates.psms);
        let mut columns = Vec::new();
        let mut column_of_key: Column<KeyId, Option<usize>> =
            filled(None, data.psms.annotations.keys.len());
        let mut scores = Vec::new();
        for (name, places) in &selection.0 {
            for &key in &places.keys {
                column_of_key[key] = Some(columns.len());
            }
            scores.extend(places.score.map(|id| (columns.len(), &data.scores[id])));
            columns.push(match places.score {
                Some(id) => Feature::of_input(&data.scores[id].score_type),
                None => Feature::of_input(&ScoreType::named(name)),
            });
        }
        let of_input = columns.len();
        let has_length = selection.0.keys().any(|name| LENGTH_NAMES.contains(&&*normalized(name)));
        columns.extend(names_of_peptide(&modifications).map(Feature::of_peptide));

        let mut values = vec![f32::NAN; columns.len() * candidates.psms.len()];
        values.par_chunks_mut(columns.len()).zip(&candidates.psms).for_each(|(row, &psm)| {
            let annotated = data.psms.annotations.row(psm);
            let annotated = annotated
                .filter_map(|(key, text)| Some((column_of_key[key]?, annotated_number(text)?)));
            let scored = scores.iter().filter_map(|(at, score)| Some((*at, score.get(psm)?)));
            for (column, value) in annotated.chain(scored) {
                row[column] = columns[column].scale.apply(value);
            }
            describe_peptide(data, psm, &modifications, &mut row[of_input..]);
            if has_length {
                row[of_input] = 0.0;
            }
        });
        let mut features = Self { columns, modifications, values };
        features.standardise(candidates);
        features
    }

    pub fn row(&self, row: usize) -> &[f32] {
        &self.values[row * self.columns.len()..][..self.columns.len()]
    }

    fn standardise(&mut self, candidates: &Candidates) {
        // The rows are shuffled, so the first ones are a fair sample.
        const SAMPLED_ROWS: usize = 20_000;
        let width = self.columns.len();
        let sample =
            |column| self.values[column..].iter().step_by(width).take(SAMPLED_ROWS).copied();
        let fences: Vec<_> = (0..width).map(|column| fences(sample(column).collect())).collect();
        let mut spreads = vec![Spread::default(); width];
        for (row, &is_decoy) in self.values.chunks(self.columns.len()).zip(&candidates.is_decoy) {
            for ((spread, &value), &(low, high)) in spreads.iter_mut().zip(row).zip(&fences) {
                spread
                    .add(if value.is_finite() { value.clamp(low, high) } else { value }, is_decoy);
            }
        }
        let mut scalings = Vec::new();
        for (column, (feature, spread)) in self.columns.iter_mut().zip(&spreads).enumerate() {
            let mut labelled = Vec::new();
            for (value, &is_decoy) in sample(column).zip(&candidates.is_decoy) {
                labelled.extend(value.is_finite().then_some((f64::from(value), is_decoy)));
            }
            let is_usable =
                feature.direction.is_some() || feature.measures_matches(&labelled, spread);
            let scaling = spread.scaling().filter(|_| is_usable);
            feature.is_of_input &= spread.count > 0 && is_usable;
            scalings.push(scaling);
        }
        self.values.par_chunks_mut(self.columns.len()).for_each(|row| {
            for (value, scaling) in row.iter_mut().zip(&scalings) {
                *value = scaling.map_or(0.0, |scaling| scaling.apply(*value));
            }
        });
    }

    /// The input's feature that accepts the most targets. Where none accepts any, a known score goes first.
    pub fn best_single(
        &self,
        candidates: &Candidates,
        spectra: &[Rivals],
    ) -> Option<SingleFeature> {
        const LOOSE_FDR: f64 = 0.05;
        let mut trials = Vec::new();
        for (column, feature) in self.columns.iter().enumerate() {
            let is_eligible = feature.is_of_input
                && (feature.direction.is_some() || !self.describes_spectra(column, spectra));
            let directions = [false, true].into_iter().filter(|&higher| {
                is_eligible && feature.direction.is_none_or(|known| known == higher)
            });
            trials.extend(directions.map(|higher_is_better| (column, higher_is_better)));
        }
        let rated = threads::map(&trials, |&(column, higher_is_better)| {
            let trial = SingleFeature { column, higher_is_better, accepted: 0 };
            let competition = candidates.compete(spectra, |row| self.score_by(trial, row));
            let accepted = competition.count_accepted(CUSTOMARY_FDR);
            let is_known = self.columns[column].direction.is_some();
            let loosely = competition.count_accepted(LOOSE_FDR);
            let rank = (accepted, loosely, is_known, competition.largest_lead(), column);
            (rank, SingleFeature { accepted, ..trial })
        });

        rated.into_iter().max_by_key(|&(rank, _)| rank).map(|(_, best)| best)
    }

    /// Such as the number of candidates, which is the same for most matches to one spectrum.
    fn describes_spectra(&self, column: usize, spectra: &[Rivals]) -> bool {
        const FEWEST_SPECTRA: usize = 100;
        let (mut contested, mut tied) = (0, 0);
        for rivals in spectra.iter().filter(|rivals| rivals.len() > 1).take(50 * FEWEST_SPECTRA) {
            contested += 1;
            tied +=
                usize::from(self.row(rivals.start)[column] == self.row(rivals.start + 1)[column]);
        }
        contested >= FEWEST_SPECTRA && 2 * tied > contested
    }

    /// The feature in which these targets and decoys differ most.
    pub fn most_different(&self, targets: &[usize], decoys: &[usize]) -> &str {
        let mean = |rows: &[usize], column: usize| {
            rows.iter().map(|&row| self.row(row)[column]).sum::<f32>() / rows.len().max(1) as f32
        };
        let gaps = self.columns.iter().enumerate();
        let gaps =
            gaps.map(|(at, feature)| ((mean(targets, at) - mean(decoys, at)).abs(), feature));
        gaps.max_by(|a, b| a.0.total_cmp(&b.0)).map_or("", |(_, feature)| &feature.name)
    }

    pub fn score_by(&self, feature: SingleFeature, row: usize) -> f32 {
        let value = self.values[row * self.columns.len() + feature.column];
        if feature.higher_is_better { value } else { -value }
    }
}

impl Feature {
    fn of_input(score_type: &ScoreType) -> Self {
        let scale = Scale::of(score_type);
        let is_known = score_type.is_known() && !score_type.is_generic();
        Self {
            name: score_type.name.clone(),
            scale,
            is_of_input: true,
            direction: is_known.then_some(score_type.higher_is_better != scale.is_reversed()),
        }
    }

    /// The spread is of all rows, so it also covers decoys that are too rare for the sample.
    fn measures_matches(&self, sample: &[(f64, bool)], spread: &Spread) -> bool {
        if !is_measurement(&self.name, sample) {
            return false;
        }
        if spread.gives_decoys_away() {
            warn_of_telltale(&self.name);
            return false;
        }
        true
    }

    fn of_peptide(name: String) -> Self {
        Self { name, scale: Scale::Plain, is_of_input: false, direction: None }
    }
}

/// What every input tells of a PSM, in the order of [`describe_peptide`].
fn names_of_peptide(modifications: &Modifications) -> impl Iterator<Item = String> {
    let charges = CHARGES.iter().map(|(name, _)| (*name).to_owned());
    let counts = modifications.names.iter().map(|name| format!("number of {name}"));
    ["peptide length".to_owned()].into_iter().chain(charges).chain(counts)
}

fn describe_peptide(data: &Tables, psm: PsmId, modifications: &Modifications, values: &mut [f32]) {
    let form = data.psms.peptidoform[psm];
    values.fill(0.0);
    values[0] = data.peptides.sequence(form).len() as f32;
    let (charges, counts) = values[1..].split_at_mut(CHARGES.len());
    for (value, (_, charge)) in charges.iter_mut().zip(CHARGES) {
        *value = f32::from(data.psms.charge[psm].saturating_abs().min(4) == charge);
    }
    for position in modifications.on(&data.peptides, form) {
        counts[position] += 1.0;
    }
}
