//! The predictions as values for a program.

use super::{Finding, Method, Screen, Settings, Status, Study};
use crate::base::error::{Error, Result};
use crate::base::order::Order;
use crate::model::{Complexes, Matrix};
use crate::rescore::Matching;

/// A member of a complex that a run lacks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MissingProtein {
    /// The name of the run.
    pub run: String,
    /// As the complexes name it.
    pub protein: String,
    /// From the complexes or the matrix.
    pub gene: Option<String>,
    /// The name of its best complex.
    pub complex: String,
    /// PROTREC's probability, or the p-value of another method.
    pub value: f64,
    /// Whether the value passes the cut-off of the settings.
    pub predicted: bool,
}

/// The complex members that each run lacks, with the likeliest of each run first.
///
/// ```
/// use protea::recover::{self, Method, Settings};
///
/// let seen = protea::read_matrix("workflows/example/simulated.present.txt")?;
/// let complexes = protea::read_complexes("workflows/example/simulated.complexes.gmt")?;
/// let mut settings = Settings::default();
/// settings.min_score = 0.6;
/// let missing = recover::run(&seen, &complexes, Method::Protrec, &settings)?;
/// assert!(missing[0].predicted && missing[0].value >= 0.6);
/// # Ok::<(), protea::Error>(())
/// ```
pub fn run(
    matrix: &Matrix,
    complexes: &Complexes,
    method: Method,
    settings: &Settings,
) -> Result<Vec<MissingProtein>> {
    if !method.suits(matrix) {
        return Err(Error::incompatible(Method::GSEA_NEEDS));
    }
    let matching = Matching { species: settings.species.as_deref(), allow_few: false };
    let study = Study::of(matrix, complexes, matching)?;
    let mut missing = Vec::new();
    for run in &matrix.runs {
        let prediction = Screen::of(&study, run, settings)?.predict(&study, method, settings);
        let mut members = Vec::new();
        for (protein, member) in prediction.members.iter().enumerate() {
            let is_missing = prediction.status[protein] != Status::Identified;
            members.extend(
                member.filter(|_| is_missing).map(|(finding, complex)| (protein, finding, complex)),
            );
        }
        members.order_by(|a, b| b.1.strength().total_cmp(&a.1.strength()));
        for (protein, finding, complex) in members {
            let (Finding::Probability(value) | Finding::Significance { p_value: value, .. }) =
                finding;
            missing.push(MissingProtein {
                run: run.name.clone(),
                protein: study.name(protein).to_owned(),
                gene: study.gene(protein).map(str::to_owned),
                complex: study.matched.complexes[complex].title().to_owned(),
                value,
                predicted: prediction.status[protein] == Status::Predicted,
            });
        }
    }
    Ok(missing)
}
