//! PEPs and q-values of PSMs and peptides. Only a spectrum's best PSM takes part.

use rayon::slice::ParallelSliceMut;

use super::choice::Choice;
use super::pep::PepCurve;
use super::qvalue::{Estimator, Ranked, q_values};
use crate::error::{Error, Result};
use crate::model::{
    Assessment, Column, Dataset, Id, PsmId, Score, ScoreId, ScoreType, filled, finite,
};

pub fn assess(data: &mut Dataset, choice: &Choice) -> Result<()> {
    let pools: Vec<ScoreId> =
        data.scores.iter().map(|(id, _)| id).filter(|&id| choice.contains(&Some(id))).collect();
    let mut peps: Column<PsmId, f64> = filled(f64::NAN, data.psms.len());
    for &pool in &pools {
        fill_peps(data, &data.scores[pool], |psm| choice[psm] == Some(pool), &mut peps);
    }
    let has_peps = peps.iter().any(|pep| pep.is_finite());
    let only =
        if let [only] = pools[..] { Some(data.scores[only].score_type.clone()) } else { None };
    let pep_name = match &only {
        Some(score) if score.kind == crate::model::ScoreKind::Pep => Some(score.name.clone()),
        _ => has_peps.then(|| ScoreType::OWN_PEP.to_owned()),
    };
    // Different scores can be compared only through their PEPs.
    let common_score = only.map(|score| score.name).or(pep_name.clone());
    record(data, choice, &peps, common_score, &pep_name)?;
    if pep_name.as_deref() == Some(ScoreType::OWN_PEP) {
        data.scores.replace(ScoreType::named(ScoreType::OWN_PEP), peps);
    }
    if !data.has_decoys() && data.proteins.len() > 0 {
        let consequence = if has_peps {
            "estimated from the PSMs' probabilities and can be too low"
        } else {
            "left empty"
        };
        let advice = crate::compile::advice_on_decoys(data);
        log::warn!(
            "There are no decoys in {}, so q-values are {consequence}. {advice}",
            data.sources()
        );
    }
    if data.has_decoys() && !data.psms.decoy.contains(&Some(false)) {
        log::warn!(
            "There are only decoys in {}. Add the file with the targets to -in.",
            data.sources()
        );
    }
    rate_psms(data);
    Ok(())
}

fn fill_peps(
    data: &Dataset,
    score: &Score,
    in_pool: impl Fn(PsmId) -> bool,
    peps: &mut Column<PsmId, f64>,
) {
    let psms = || data.psms.ids().filter(|&psm| in_pool(psm));
    if score.score_type.gives_pep() {
        return psms().for_each(|psm| peps[psm] = score.pep(psm).unwrap_or(f64::NAN));
    }
    // E-values and their like span orders of magnitude.
    let values = || psms().filter_map(|psm| score.get(psm));
    let is_logarithmic = !score.score_type.higher_is_better && values().all(|value| value >= 0.0);
    let floor = values().filter(|&value| value > 0.0).fold(1.0, f64::min) / 2.0;
    let position = |psm| match is_logarithmic {
        _ if !in_pool(psm) => None,
        true => score.get(psm).map(|value| -value.max(floor).max(f64::MIN_POSITIVE).ln() + 0.0),
        false => score.merit(psm),
    };
    let winners = best_of_each(
        data,
        data.spectra.len(),
        |psm| data.psms.spectrum[psm],
        position,
        |_| None,
        true,
    );
    if let Some(curve) = PepCurve::fit(&best_first(&winners).1) {
        log::info!("PEPs are estimated from '{}' and the decoys.", score.name());
        psms().for_each(|psm| peps[psm] = position(psm).map_or(f64::NAN, |at| curve.at(at)));
    }
}

/// Notes in each search which scores its PSMs were judged by.
fn record(
    data: &mut Dataset,
    choice: &Choice,
    peps: &Column<PsmId, f64>,
    common: Option<String>,
    pep: &Option<String>,
) -> Result<()> {
    let mut scores: Column<_, (Option<ScoreId>, bool)> = filled((None, false), data.searches.len());
    for psm in data.psms.ids() {
        let (score, has_pep) = &mut scores[data.psms.search[psm]];
        *score = (score.iter().chain(&choice[psm]).copied())
            .min_by_key(|&id| data.scores[id].score_type.preference());
        *has_pep |= peps[psm].is_finite();
    }
    let with_peps = data.searches.iter().zip(&scores).filter(|(_, (_, has_pep))| *has_pep);
    let usable_files: Vec<_> = with_peps.flat_map(|(search, _)| search.sources.clone()).collect();
    for (search, (score, has_pep)) in data.searches.iter_mut().zip(scores) {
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
        search.assessment = common
            .clone()
            .or(own_score)
            .map(|ranked_by| Assessment { ranked_by, pep: pep.clone() });
    }
    Ok(())
}

fn rate_psms(data: &mut Dataset) {
    let (ranking, peps) = (data.ranking(), data.peps());
    let spectrum = |psm| data.psms.spectrum[psm];
    let winners = best_of_each(
        data,
        data.spectra.len(),
        spectrum,
        |psm| ranking.merit(psm),
        |psm| peps.pep(psm),
        true,
    );
    let Some(by_spectrum) = rate(data, &winners) else { return };
    let has_won = |psm| {
        winners[spectrum(psm)].is_some_and(|best| {
            Some(best.merit) == ranking.merit(psm) && best.decoy == data.psms.is_decoy(psm)
        })
    };
    let values = data
        .psms
        .ids()
        .map(|psm| if has_won(psm) { by_spectrum[spectrum(psm)] } else { f64::NAN })
        .collect();
    data.scores.replace(ScoreType::named(ScoreType::OWN_Q_VALUE), values);
}

/// A peptide counts with its best PSM. Its q-value goes on all its PSMs.
pub fn rate_peptides(data: &mut Dataset) {
    let Some(psm_q_values) = data.scores.named(ScoreType::OWN_Q_VALUE) else { return };
    let (ranking, peps) = (data.ranking(), data.peps());
    let common = if ranking.distinct().len() > 1 { &peps } else { &ranking };
    let merit = |psm| psm_q_values.get(psm).and(common.merit(psm));
    let peptide = |psm| data.peptide_of(psm);
    let best = best_of_each(
        data,
        data.peptides.sequences.len(),
        peptide,
        merit,
        |psm| peps.pep(psm),
        false,
    );
    let Some(by_peptide) = rate(data, &best) else { return };
    let values = data.psms.ids().map(|psm| by_peptide[peptide(psm)]).collect();
    data.scores.replace(ScoreType::named(ScoreType::OWN_PEPTIDE_Q_VALUE), values);
}

/// The best PSM of each spectrum or peptide.
fn best_of_each<I: Id>(
    data: &Dataset,
    count: usize,
    owner: impl Fn(PsmId) -> I,
    merit: impl Fn(PsmId) -> Option<f64>,
    pep: impl Fn(PsmId) -> Option<f64>,
    decoy_wins_ties: bool,
) -> Column<I, Option<Ranked>> {
    let mut best: Column<I, Option<Ranked>> = filled(None, count);
    let standing = |item: &Ranked| (item.merit, item.decoy == decoy_wins_ties);
    for psm in data.psms.ids() {
        let Some(merit) = merit(psm).and_then(finite) else { continue };
        let challenger = Ranked { merit, decoy: data.psms.is_decoy(psm), pep: pep(psm) };
        if best[owner(psm)].is_none_or(|holder| standing(&challenger) > standing(&holder)) {
            best[owner(psm)] = Some(challenger);
        }
    }
    best
}

fn best_first<I: Id + Send>(items: &Column<I, Option<Ranked>>) -> (Vec<I>, Vec<Ranked>) {
    let mut order: Vec<_> =
        items.iter_enumerated().filter_map(|(id, item)| Some((id, item.as_ref()?.merit))).collect();
    order.par_sort_unstable_by(|a, b| b.1.total_cmp(&a.1));
    order.into_iter().filter_map(|(id, _)| Some((id, items[id]?))).unzip()
}

/// `None` if there are neither decoys nor PEPs to go by.
fn rate<I: Id + Send>(data: &Dataset, items: &Column<I, Option<Ranked>>) -> Option<Column<I, f64>> {
    let (ids, ranked) = best_first(items);
    let by_peps = || ranked.iter().any(|item| item.pep.is_some()).then_some(Estimator::MeanPep);
    let estimator = data.has_decoys().then_some(Estimator::TargetDecoy).or_else(by_peps)?;
    let mut values: Column<I, f64> = filled(f64::NAN, items.len());
    ids.into_iter().zip(q_values(&ranked, estimator)).for_each(|(id, q)| values[id] = q);
    Some(values)
}
