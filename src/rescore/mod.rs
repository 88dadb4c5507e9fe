//! Uses known protein complexes as evidence: a protein whose partners are present is likelier to be.

mod calibrated;
pub(crate) mod matching;
mod membership;
mod proinfer;
mod species;

pub(crate) use matching::Matching;
use membership::Membership;

use crate::base::error::{Error, Result};
use crate::confidence;
use crate::model::{Complexes, Dataset};

/// A way to rescore with complexes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rescoring {
    /// A protein and its decoy get the same prior from their partners, so the q-values stay true.
    #[default]
    Calibrated,
    /// Each protein takes the score of its best partner (Peng et al. 2023). The resulting q-values
    /// are lower than the true error rates.
    ProInfer,
}

impl Rescoring {
    pub(crate) const NAMES: [(&str, Self); 2] =
        [("calibrated", Self::Calibrated), ("proinfer", Self::ProInfer)];
}

/// How to rescore.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The rescoring method.
    pub rescoring: Rescoring,
    /// A name or taxonomy id. Without it, the species whose complexes match best is taken.
    pub species: Option<String>,
    /// The q-value up to which a group counts as reported. All groups are kept.
    pub protein_fdr: f64,
    /// Complexes with fewer members are not used.
    pub min_complex_size: usize,
    /// For [`Rescoring::ProInfer`], whether a complex takes the mean of its members, not the best.
    pub by_mean: bool,
    /// Whether to go on when almost no complex member is among the proteins.
    pub allow_no_match: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            rescoring: Rescoring::default(),
            species: None,
            protein_fdr: 0.01,
            min_complex_size: 1,
            by_mean: false,
            allow_no_match: false,
        }
    }
}

/// Gives the dataset's groups new scores and q-values, and keeps the earlier ones beside them. An
/// earlier rescoring is undone first.
pub fn rescore(data: &mut Dataset, complexes: &Complexes, settings: &Settings) -> Result<()> {
    let data = &mut **data;
    let Some(inference) = &mut data.inference else {
        return Err(Error::incompatible("there are no protein groups to rescore")
            .remedy("Run ProteaInfer first, on all files together.")
            .in_file(data.sources()));
    };
    inference.threshold = Some(settings.protein_fdr);
    for group in &mut inference.groups {
        (group.rating, group.raised_by) =
            (group.before_rescoring.take().unwrap_or(group.rating), None);
    }
    inference.sort(&data.proteins);
    let membership = Membership::of(inference, &data.proteins, complexes, settings)?;
    confidence::rate_groups(data);
    match settings.rescoring {
        Rescoring::Calibrated => calibrated::rescore(data, &membership),
        Rescoring::ProInfer => proinfer::rescore(data, &membership, settings)?,
    }
    Ok(())
}
