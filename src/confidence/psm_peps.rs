//! Gives the PSMs their PEPs, and notes in each search which scores they are judged by.

use super::choice::Choice;
use super::competition::{Entry, Scopes, winners};
use super::decoy_cover::DecoyCover;
use super::from_q_values;
use super::pep::PepCurve;
use crate::base::error::{Error, Result};
use crate::model::{
    Assessment, Column, PsmId, RateSource, Score, ScoreId, ScoreKind, ScoreType, SearchId, Tables,
    filled,
};

pub fn assess(
    data: &mut Tables,
    choice: &Choice,
    scopes: &Scopes,
    cover: &DecoyCover,
) -> Result<()> {
    let used: Vec<ScoreId> =
        data.scores.iter().map(|(id, _)| id).filter(|&id| choice.contains(&Some(id))).collect();
    let only =
        if let [only] = used[..] { Some(data.scores[only].score_type.clone()) } else { None };
    if let Some(ScoreType { kind: ScoreKind::Pep, name, .. }) = only {
        return record(data, choice, |psm| choice[psm].is_some(), Some(name.clone()), &Some(name));
    }
    let mut peps: Column<PsmId, f64> = filled(f64::NAN, data.psms.len());
    let is_filtered = from_q_values::filtered_searches(data);
    for &id in &used {
        let score = &data.scores[id];
        let (mut is_estimated, mut is_from_q_values) = (false, false);
        for (_, scope) in scopes.rows() {
            let psms: Vec<_> =
                scope.iter().copied().filter(|&psm| choice[psm] == Some(id)).collect();
            if score.score_type.gives_pep() {
                for psm in psms {
                    peps[psm] = score.pep(psm).unwrap_or(f64::NAN);
                }
            } else if score.score_type.kind == ScoreKind::QValue
                && psms.iter().all(|&psm| is_filtered[data.psms.search[psm]])
            {
                from_q_values::estimate(score, &psms, &mut peps);
                is_from_q_values = true;
            } else {
                is_estimated |= estimate(data, score, &psms, cover, &mut peps);
            }
        }
        if is_estimated {
            log::info!("PEPs are estimated from '{}' and the decoys.", score.name());
        } else if is_from_q_values {
            log::info!("PEPs are estimated from the q-values in '{}'.", score.name());
        }
    }
    let name = peps.iter().any(|pep| pep.is_finite()).then(|| ScoreType::OWN_PEP.to_owned());
    // Different scores can be compared only through their PEPs.
    let common_score = only.map(|score| score.name).or(name.clone());
    record(data, choice, |psm| peps[psm].is_finite(), common_score, &name)?;
    if let Some(name) = name {
        data.scores.replace(ScoreType::named(&name), peps);
    }
    Ok(())
}

/// The axis along which the curve of PEPs is fitted.
struct Axis<'a> {
    score: &'a Score,
    /// E-values and their like span orders of magnitude, and enter as logarithms. This stands in for zero.
    floor: Option<f64>,
}

impl<'a> Axis<'a> {
    fn of(score: &'a Score, psms: &[PsmId]) -> Self {
        let values = psms.iter().filter_map(|&psm| score.get(psm));
        let is_logarithmic =
            !score.score_type.higher_is_better && values.clone().all(|value| value >= 0.0);
        let floor =
            is_logarithmic.then(|| values.filter(|&value| value > 0.0).fold(1.0, f64::min) / 2.0);
        Self { score, floor }
    }

    fn position(&self, psm: PsmId) -> Option<f64> {
        match self.floor {
            Some(floor) => Some(-self.score.get(psm)?.max(floor).max(f64::MIN_POSITIVE).ln() + 0.0),
            None => self.score.oriented(psm),
        }
    }
}

/// Says whether there were targets and decoys to learn from. Runs without decoys learn from the others.
fn estimate(
    data: &Tables,
    score: &Score,
    psms: &[PsmId],
    cover: &DecoyCover,
    peps: &mut Column<PsmId, f64>,
) -> bool {
    let axis = Axis::of(score, psms);
    let mut winners = winners(data, psms, |psm| Entry::of(data, psm, axis.position(psm)));
    if cover.is_uncovered.contains(&true) {
        winners.retain(|winner| !cover.is_uncovered[data.run_of(winner.psm)]);
    }
    let ranked: Vec<_> = winners.into_iter().map(|winner| winner.ranked(None)).collect();
    let Some(curve) = PepCurve::fit_to_scores(&ranked) else { return false };
    for &psm in psms {
        peps[psm] = axis.position(psm).map_or(f64::NAN, |at| curve.at(at));
    }
    true
}

/// Notes in each search which scores its PSMs were judged by.
fn record(
    data: &mut Tables,
    choice: &Choice,
    is_given_pep: impl Fn(PsmId) -> bool,
    common: Option<String>,
    pep: &Option<String>,
) -> Result<()> {
    let mut scores: Column<SearchId, (Option<ScoreId>, bool)> =
        filled((None, false), data.searches.len());
    for psm in data.psms.ids() {
        let (score, has_pep) = &mut scores[data.psms.search[psm]];
        if *score != choice[psm] {
            *score = (score.iter().chain(&choice[psm]).copied())
                .min_by_key(|&id| data.scores[id].score_type.preference());
        }
        *has_pep |= is_given_pep(psm);
    }
    let with_peps = data.searches.iter().zip(&scores).filter(|(_, (_, has_pep))| *has_pep);
    let usable_files: Vec<_> = with_peps.flat_map(|(search, _)| search.sources.clone()).collect();
    let is_filtered = from_q_values::filtered_searches(data);
    for ((search, (score, has_pep)), is_filtered) in
        data.searches.iter_mut().zip(scores).zip(is_filtered)
    {
        let own_score = score.map(|id| data.scores[id].name().to_owned());
        if let Some(name) = own_score.as_ref().filter(|_| pep.is_some() && !has_pep) {
            let problem = format!(
                "'{name}' cannot be compared with the other scores, because it is no PEP and there are no decoys with it"
            );
            if !search.sources.iter().all(|file| usable_files.contains(file)) {
                return Err(Error::incompatible(problem)
                    .remedy("Add the decoys of this search to -in, or leave the file out.")
                    .in_file(search.sources.join(", ")));
            }
            log::warn!("{problem}. The PSMs that have only this score are not used.");
        }
        let source = match score.map(|id| data.scores[id].score_type.kind) {
            Some(ScoreKind::Pep | ScoreKind::Probability) => RateSource::Input,
            Some(ScoreKind::QValue) if is_filtered => RateSource::Probabilities,
            _ => RateSource::Decoys,
        };
        let pep_source = (pep.is_some() && has_pep).then_some(source);
        search.assessment = common.clone().or(own_score).map(|ranked_by| Assessment {
            ranked_by,
            pep: pep.clone(),
            pep_source,
        });
    }
    Ok(())
}
