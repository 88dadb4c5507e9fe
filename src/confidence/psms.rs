//! PEPs and q-values of PSMs and peptides. Only a spectrum's best PSM takes part.

use rayon::slice::ParallelSliceMut;

use super::choice::Choice;
use super::pep::PepCurve;
use super::qvalue::{Estimator, Ranked, q_values};
use crate::error::{Error, Result};
use crate::model::{
    Assessment, Column, Dataset, PsmId, Ragged, RunId, Score, ScoreId, ScoreType, SpectrumId,
    filled,
};

pub fn assess(data: &mut Dataset, choice: &Choice, per_run: bool) -> Result<()> {
    let scopes = scopes(data, per_run);
    let pools: Vec<ScoreId> =
        data.scores.iter().map(|(id, _)| id).filter(|&id| choice.contains(&Some(id))).collect();
    let mut peps: Column<PsmId, f64> = filled(f64::NAN, data.psms.len());
    for (&pool, (_, scope)) in
        pools.iter().flat_map(|pool| scopes.rows().map(move |scope| (pool, scope)))
    {
        let psms: Vec<_> = scope.iter().copied().filter(|&psm| choice[psm] == Some(pool)).collect();
        fill_peps(data, &data.scores[pool], &psms, &mut peps);
    }
    let has_peps = peps.iter().any(|pep| pep.is_finite());
    for score in pools
        .iter()
        .map(|&id| &data.scores[id])
        .filter(|score| has_peps && !score.score_type.gives_pep())
    {
        log::info!("PEPs are estimated from '{}' and the decoys.", score.name());
    }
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
    rate_psms(data, &scopes)
}

/// The sets of PSMs that are rated together. In each, the PSMs of one spectrum are adjacent.
type Scopes = Ragged<usize, PsmId>;

fn scopes(data: &Dataset, per_run: bool) -> Scopes {
    let by_spectrum: Ragged<SpectrumId, PsmId> = Ragged::from_pairs(
        data.spectra.len(),
        data.psms.ids().map(|psm| (data.psms.spectrum[psm], psm)),
    );
    let scope = |psm: PsmId| {
        if per_run { usize::from(data.spectra.run[data.psms.spectrum[psm]]) } else { 0 }
    };
    Ragged::from_pairs(data.runs.len(), by_spectrum.items().iter().map(|&psm| (scope(psm), psm)))
}

fn by_spectrum<'a>(data: &'a Dataset, psms: &'a [PsmId]) -> impl Iterator<Item = &'a [PsmId]> {
    psms.chunk_by(|&a, &b| data.psms.spectrum[a] == data.psms.spectrum[b])
}

fn fill_peps(data: &Dataset, score: &Score, psms: &[PsmId], peps: &mut Column<PsmId, f64>) {
    if score.score_type.gives_pep() {
        return psms.iter().for_each(|&psm| peps[psm] = score.pep(psm).unwrap_or(f64::NAN));
    }
    // E-values and their like span orders of magnitude.
    let values = || psms.iter().filter_map(|&psm| score.get(psm));
    let is_logarithmic = !score.score_type.higher_is_better && values().all(|value| value >= 0.0);
    let floor = values().filter(|&value| value > 0.0).fold(1.0, f64::min) / 2.0;
    let position = |psm| match is_logarithmic {
        true => score.get(psm).map(|value| -value.max(floor).max(f64::MIN_POSITIVE).ln() + 0.0),
        false => score.merit(psm),
    };
    let ranked =
        |psm| Some(Ranked { merit: position(psm)?, decoy: data.psms.is_decoy(psm), pep: None });
    let (_, winners) = best_first(by_spectrum(data, psms), ranked, true);
    if let Some(curve) = PepCurve::fit(&winners) {
        psms.iter().for_each(|&psm| peps[psm] = position(psm).map_or(f64::NAN, |at| curve.at(at)));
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

fn rate_psms(data: &mut Dataset, scopes: &Scopes) -> Result<()> {
    let (ranking, peps, has_decoys) = (data.ranking(), data.peps(), data.has_decoys());
    let ranked = |psm| {
        Some(Ranked {
            merit: ranking.merit(psm)?,
            decoy: data.psms.is_decoy(psm),
            pep: peps.pep(psm),
        })
    };
    let mut values: Column<PsmId, f64> = filled(f64::NAN, data.psms.len());
    for (run, scope) in scopes.rows().filter(|(_, scope)| !scope.is_empty()) {
        if has_decoys && !scope.iter().any(|&psm| data.psms.is_decoy(psm)) {
            let run = data.runs[RunId::from(run)].label(run.into());
            return Err(Error::incompatible(format!(
                "the run '{run}' has no decoys, so -fdr_scope run cannot rate it"
            ))
            .remedy(
                "If its decoys are in another file, give both files the same name with -runs.",
            ));
        }
        let (spectra, winners) = best_first(by_spectrum(data, scope), ranked, true);
        let Some(q_values) = rate(&winners, has_decoys) else { return Ok(()) };
        for ((psms, winner), q) in spectra.into_iter().zip(winners).zip(q_values) {
            let has_won = |&&psm: &&PsmId| {
                ranked(psm)
                    .is_some_and(|own| (own.merit, own.decoy) == (winner.merit, winner.decoy))
            };
            psms.iter().filter(has_won).for_each(|&psm| values[psm] = q);
        }
    }
    data.scores.replace(ScoreType::named(ScoreType::OWN_Q_VALUE), values);
    Ok(())
}

/// A peptide counts with its best PSM in the whole study. Its q-value goes on all its PSMs.
pub fn rate_peptides(data: &mut Dataset) {
    let Some(psm_q_values) = data.scores.named(ScoreType::OWN_Q_VALUE) else { return };
    // PEPs, unlike other scores, can be compared between runs and engines.
    let peps = data.peps();
    let ranked = |psm| {
        Some(Ranked {
            merit: psm_q_values.get(psm).and(peps.merit(psm))?,
            decoy: data.psms.is_decoy(psm),
            pep: peps.pep(psm),
        })
    };
    let by_peptide = data.psms_by_peptide(data.psms.ids());
    let (peptides, best) = best_first(by_peptide.rows().map(|(_, psms)| psms), ranked, false);
    let Some(q_values) = rate(&best, data.has_decoys()) else { return };
    let mut values: Column<PsmId, f64> = filled(f64::NAN, data.psms.len());
    peptides
        .into_iter()
        .zip(q_values)
        .for_each(|(psms, q)| psms.iter().for_each(|&psm| values[psm] = q));
    data.scores.replace(ScoreType::named(ScoreType::OWN_PEPTIDE_Q_VALUE), values);
}

/// Sorts the PSM lists of spectra or peptides by their best PSMs, and returns those beside them.
fn best_first<'a>(
    lists: impl Iterator<Item = &'a [PsmId]>,
    ranked: impl Fn(PsmId) -> Option<Ranked>,
    decoy_wins_ties: bool,
) -> (Vec<&'a [PsmId]>, Vec<Ranked>) {
    let favoured = |item: &Ranked| item.decoy == decoy_wins_ties;
    let best = |psms: &'a [PsmId]| {
        let candidates = psms.iter().filter_map(|&psm| ranked(psm));
        Some((
            psms,
            candidates
                .max_by(|a, b| a.merit.total_cmp(&b.merit).then(favoured(a).cmp(&favoured(b))))?,
        ))
    };
    let mut order: Vec<_> = lists.filter_map(best).collect();
    order.par_sort_unstable_by(|a, b| b.1.merit.total_cmp(&a.1.merit));
    order.into_iter().unzip()
}

/// `None` if there are neither decoys nor PEPs to go by.
fn rate(ranked: &[Ranked], has_decoys: bool) -> Option<Vec<f64>> {
    let by_peps = || ranked.iter().any(|item| item.pep.is_some()).then_some(Estimator::MeanPep);
    Some(q_values(ranked, has_decoys.then_some(Estimator::TargetDecoy).or_else(by_peps)?))
}
