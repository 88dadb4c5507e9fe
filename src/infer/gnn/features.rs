//! What the network knows of a PSM: its PEP, and whichever of Percolator's features the input has.

use serde::{Deserialize, Serialize};

use crate::model::{PsmId, Tables, normalized};

/// Those that every input has.
pub const PROBABILITY: &str = "probability";
const LOG_PEP: &str = "log_pep";
const CHARGE: &str = "charge";
/// Engines differ in how far down their PEPs go.
const LEAST_PEP: f64 = 1e-6;

/// The names of each feature's column in a pin file. The first is the feature's own.
const COLUMNS: [&[&str]; 13] = [
    &["xcorr", "refactoredxcorr"],
    &["deltcn"],
    &["deltlcn"],
    &["sp"],
    &["lnrsp"],
    &["ionfrac"],
    &["mass", "calcmass"],
    &["peplen"],
    &["enzn"],
    &["enzc"],
    &["enzint"],
    &["lnnumsp", "lnnumdsp"],
    &["absdm"],
];

/// An input of a model, with the mean and the spread that it had in training.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Feature {
    pub name: String,
    pub mean: f32,
    pub spread: f32,
}

impl Feature {
    /// A feature is two inputs: its value, and whether it is known.
    pub const INPUTS: usize = 2;
    /// Another engine's values may be on quite another scale.
    const MOST_SPREADS: f32 = 4.0;

    pub fn inputs(&self, value: Option<f32>) -> [f32; Self::INPUTS] {
        match value.filter(|value| value.is_finite()) {
            Some(value) => [
                ((value - self.mean) / self.spread).clamp(-Self::MOST_SPREADS, Self::MOST_SPREADS),
                1.0,
            ],
            None => [0.0, 0.0],
        }
    }

    pub fn is_optional(&self) -> bool {
        ![PROBABILITY, LOG_PEP].contains(&self.name.as_str())
    }
}

pub fn names() -> impl Iterator<Item = &'static str> {
    [PROBABILITY, LOG_PEP, CHARGE].into_iter().chain(COLUMNS.iter().map(|names| names[0]))
}

/// A feature's value for each PSM, or NaN. `None` if no PSM has one.
pub fn column(data: &Tables, name: &str, psms: &[PsmId]) -> Option<Vec<f32>> {
    let peps = data.peps();
    let aliases = COLUMNS.iter().copied().find(|names| names[0] == name).unwrap_or_default();
    let annotations = &data.psms.annotations;
    let keys = annotations
        .keys
        .iter_enumerated()
        .filter(|(_, key)| aliases.contains(&normalized(&key.name).as_str()));
    let keys: Vec<_> = keys.map(|(id, _)| id).collect();
    let scores: Vec<_> = aliases.iter().flat_map(|alias| data.scores.answering_to(alias)).collect();
    let value = |psm: PsmId| match name {
        PROBABILITY => peps.pep(psm).map(|pep| 1.0 - pep),
        LOG_PEP => peps.pep(psm).map(|pep| -pep.max(LEAST_PEP).log10()),
        CHARGE => Some(f64::from(data.psms.charge[psm])).filter(|&charge| charge != 0.0),
        _ => {
            let annotated = keys.iter().find_map(|&key| annotations.get(psm, key)?.parse().ok());
            annotated.or_else(|| scores.iter().find_map(|score| score.get(psm)))
        }
    };
    psms.iter().find_map(|&psm| value(psm))?;
    Some(psms.iter().map(|&psm| value(psm).map_or(f32::NAN, |value| value as f32)).collect())
}
