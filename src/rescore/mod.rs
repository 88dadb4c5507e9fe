//! Uses outside knowledge as evidence: a protein is likelier to be present if its complex partners are, or
//! if another study has found much of it.

mod calibrated;
pub(crate) mod matching;
mod membership;
mod prior;
mod proinfer;

pub(crate) use matching::Matching;
use membership::Membership;
pub(crate) use prior::Prior;

use crate::base::error::{Error, Result};
use crate::confidence::{self, groups};
use crate::model::{Complexes, Dataset, Inference, Level, Matrix, Tables};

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
/// earlier rescoring is undone first. A list from which groups were removed stays as it is, with a
/// warning, since its q-values could not be estimated again.
///
/// ```
/// # let mut data = protea::read("workflows/example/simulated.target.tsv")?;
/// # data.append(protea::read("workflows/example/simulated.decoy.tsv")?);
/// # protea::compile::run(&mut data, &Default::default())?;
/// # protea::infer::run(&mut data, &Default::default())?;
/// let complexes = protea::read_complexes("workflows/example/simulated.complexes.gmt")?;
/// let before = data.groups().next().unwrap().score;
/// protea::network::rescore(&mut data, &complexes, &Default::default())?;
/// assert_ne!(data.groups().next().unwrap().score, before);
/// # Ok::<(), protea::Error>(())
/// ```
pub fn rescore(data: &mut Dataset, complexes: &Complexes, settings: &Settings) -> Result<()> {
    rescore_with(data, Some(complexes), None, settings)
}

/// Like [`rescore`], with the proteins or abundances of another study, and with complexes if there are any.
/// The prior must not come from the dataset's own runs.
///
/// ```
/// # let mut data = protea::read("workflows/example/simulated.target.tsv")?;
/// # data.append(protea::read("workflows/example/simulated.decoy.tsv")?);
/// # protea::compile::run(&mut data, &Default::default())?;
/// # protea::infer::run(&mut data, &Default::default())?;
/// // The simulation's truth stands in for a deep run of the same tissue.
/// let prior = protea::read_matrix("workflows/example/simulated.present.txt")?;
/// protea::network::rescore_with_prior(&mut data, &prior, None, &Default::default())?;
/// assert!(data.groups().any(|group| group.q_value.is_some_and(|q| q <= 0.01)));
/// # Ok::<(), protea::Error>(())
/// ```
pub fn rescore_with_prior(
    data: &mut Dataset,
    prior: &Matrix,
    complexes: Option<&Complexes>,
    settings: &Settings,
) -> Result<()> {
    let prior = Prior { file: "the prior".to_owned(), table: prior.clone(), mapping: Vec::new() };
    rescore_with(data, complexes, Some(&prior), settings)
}

pub(crate) fn rescore_with(
    data: &mut Dataset,
    complexes: Option<&Complexes>,
    prior: Option<&Prior>,
    settings: &Settings,
) -> Result<()> {
    if prior.is_some() && settings.rescoring == Rescoring::ProInfer {
        return Err(Error::illegal("ProInfer's rescoring takes no prior")
            .remedy("Use the calibrated rescoring, which takes complexes and a prior together."));
    }
    let Some(mut inference) = data.inference.clone() else {
        return Err(Error::incompatible("there are no protein groups to rescore")
            .remedy("Run ProteaInfer first, on all files together.")
            .in_file(data.sources()));
    };
    inference.threshold = Some(settings.protein_fdr);
    if inference.is_partial {
        log::warn!(
            "The scores and q-values stay as they are. Rescoring needs all groups with their decoys, and some \
             were removed from {}. Rescore the result of ProteaInfer, and export after that.",
            data.sources()
        );
    } else {
        warn_of_lost_knowledge(&inference, complexes.is_some(), prior.is_some());
        let earlier = inference.q_value_source;
        rescore_groups(data, &mut inference, complexes, prior, settings)?;
        confidence::warn_of_new_source("the protein groups", earlier, inference.q_value_source);
    }
    data.change(&[Level::GroupRates], |data| data.inference = Some(inference));
    Ok(())
}

fn warn_of_lost_knowledge(inference: &Inference, has_complexes: bool, has_prior: bool) {
    let had_complexes = inference.groups.iter().any(|group| group.raised_by.is_some());
    let had_prior = inference.groups.iter().any(|group| group.prior_log_odds.is_some());
    for (name, is_lost) in
        [("complexes", had_complexes && !has_complexes), ("a prior", had_prior && !has_prior)]
    {
        if is_lost {
            log::warn!(
                "The input's rescoring with {name} is undone. To use complexes and a prior, give both in one call."
            );
        }
    }
}

fn rescore_groups(
    data: &Tables,
    inference: &mut Inference,
    complexes: Option<&Complexes>,
    prior: Option<&Prior>,
    settings: &Settings,
) -> Result<()> {
    let decoy_weight = groups::decoy_weight(data);
    inference.undo_rescoring(&data.proteins);
    let membership = complexes
        .map(|complexes| Membership::of(inference, &data.proteins, complexes, settings))
        .transpose()?;
    groups::rate(inference, &data.proteins, inference.native_fdr, decoy_weight);
    for group in &mut inference.groups {
        group.before_rescoring = Some(group.rating);
    }
    let percentiles = prior
        .map(|prior| prior.percentiles(data, inference, settings.allow_no_match))
        .transpose()?;
    match (settings.rescoring, &membership) {
        (Rescoring::ProInfer, Some(membership)) => {
            proinfer::rescore(data, inference, membership, settings)?
        }
        _ => calibrated::rescore(data, inference, membership.as_ref(), percentiles.as_ref()),
    }
    groups::rate_before_and_after_rescoring(inference, &data.proteins, decoy_weight);
    if settings.rescoring == Rescoring::ProInfer {
        proinfer::warn_of_low_q_values(data, inference, settings.protein_fdr);
    }
    Ok(())
}
