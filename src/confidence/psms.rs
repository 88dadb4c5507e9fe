//! PEPs and q-values of PSMs and peptides. Only a spectrum's best PSM takes part.

use rayon::prelude::*;

use super::choice::Choice;
use super::pep::PepCurve;
use super::qvalue::{Estimator, Ranked, q_values_of};
use crate::base::error::{Error, Result};
use crate::model::{
    Assessment, Column, PeptideId, PsmId, Ragged, RunId, Score, ScoreId, ScoreKind, ScoreType,
    SpectrumId, Tables, filled, tabulated,
};

pub fn assess(data: &mut Tables, choice: &Choice, per_run: bool) -> Result<()> {
    let scopes = scopes(data, per_run);
    let pools: Vec<ScoreId> =
        data.scores.iter().map(|(id, _)| id).filter(|&id| choice.contains(&Some(id))).collect();
    let only =
        if let [only] = pools[..] { Some(data.scores[only].score_type.clone()) } else { None };
    let has_peps = match only {
        Some(ScoreType { kind: ScoreKind::Pep, name, .. }) => {
            record(data, choice, |psm| choice[psm].is_some(), Some(name.clone()), &Some(name))?;
            true
        }
        _ => {
            let peps = own_peps(data, choice, &pools, &scopes);
            let name =
                peps.iter().any(|pep| pep.is_finite()).then(|| ScoreType::OWN_PEP.to_owned());
            // Different scores can be compared only through their PEPs.
            let common_score = only.map(|score| score.name).or(name.clone());
            record(data, choice, |psm| peps[psm].is_finite(), common_score, &name)?;
            name.map(|name| data.scores.replace(ScoreType::named(&name), peps)).is_some()
        }
    };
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

fn scopes(data: &Tables, per_run: bool) -> Scopes {
    if !per_run && data.psms.spectrum.is_sorted() {
        let mut only = Scopes::default();
        only.push(data.psms.ids());
        return only;
    }
    let by_spectrum: Ragged<SpectrumId, PsmId> = Ragged::from_pairs(
        data.spectra.len(),
        data.psms.ids().map(|psm| (data.psms.spectrum[psm], psm)),
    );
    let scope = |psm: PsmId| {
        if per_run { usize::from(data.spectra.run[data.psms.spectrum[psm]]) } else { 0 }
    };
    Ragged::from_pairs(data.runs.len(), by_spectrum.items().iter().map(|&psm| (scope(psm), psm)))
}

fn by_spectrum<'a>(data: &'a Tables, psms: &'a [PsmId]) -> impl Iterator<Item = &'a [PsmId]> {
    psms.chunk_by(|&a, &b| data.psms.spectrum[a] == data.psms.spectrum[b])
}

fn own_peps(
    data: &Tables,
    choice: &Choice,
    pools: &[ScoreId],
    scopes: &Scopes,
) -> Column<PsmId, f64> {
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
    peps
}

fn fill_peps(data: &Tables, score: &Score, psms: &[PsmId], peps: &mut Column<PsmId, f64>) {
    if score.score_type.gives_pep() {
        return psms.iter().for_each(|&psm| peps[psm] = score.pep(psm).unwrap_or(f64::NAN));
    }
    // E-values and their like span orders of magnitude.
    let values = || psms.iter().filter_map(|&psm| score.get(psm));
    let is_logarithmic = !score.score_type.higher_is_better && values().all(|value| value >= 0.0);
    let floor = values().filter(|&value| value > 0.0).fold(1.0, f64::min) / 2.0;
    let position = |psm| match is_logarithmic {
        true => score.get(psm).map(|value| -value.max(floor).max(f64::MIN_POSITIVE).ln() + 0.0),
        false => score.oriented(psm),
    };
    let entry = |psm| Some(Entry { score: position(psm)?, decoy: data.psms.is_decoy(psm), psm });
    let winners: Vec<_> =
        winners(data, psms, entry).into_iter().map(|winner| winner.ranked(None)).collect();
    if let Some(curve) = PepCurve::fit(&winners) {
        psms.iter().for_each(|&psm| peps[psm] = position(psm).map_or(f64::NAN, |at| curve.at(at)));
    }
}

/// Notes in each search which scores its PSMs were judged by.
fn record(
    data: &mut Tables,
    choice: &Choice,
    is_given_pep: impl Fn(PsmId) -> bool,
    common: Option<String>,
    pep: &Option<String>,
) -> Result<()> {
    let mut scores: Column<_, (Option<ScoreId>, bool)> = filled((None, false), data.searches.len());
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

fn rate_psms(data: &mut Tables, scopes: &Scopes) -> Result<()> {
    let (ranking, has_decoys) = (data.ranking(), data.has_decoys());
    let entry =
        |psm| Some(Entry { score: ranking.oriented(psm)?, decoy: data.psms.is_decoy(psm), psm });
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
        let winners = winners(data, scope, entry);
        let Some(q_values) = rate(data, &winners, has_decoys) else { return Ok(()) };
        winners.iter().zip(q_values).for_each(|(winner, q)| values[winner.psm] = q);
        let has_losers = winners.len() < scope.len();
        for rivals in
            by_spectrum(data, scope).take_while(|_| has_losers).filter(|psms| psms.len() > 1)
        {
            let Some(best) = winner(rivals, entry) else { continue };
            let tied = rivals
                .iter()
                .filter_map(|&psm| entry(psm))
                .filter(|own| (own.score, own.decoy) == (best.score, best.decoy));
            tied.for_each(|own| values[own.psm] = values[best.psm]);
        }
    }
    data.scores.replace(ScoreType::named(ScoreType::OWN_Q_VALUE), values);
    Ok(())
}

/// A peptide counts with its best PSM in the whole study. Its q-value goes on all its PSMs.
pub fn rate_peptides(data: &mut Tables) {
    let Some(psm_q_values) = data.scores.named(ScoreType::OWN_Q_VALUE) else { return };
    // PEPs, unlike other scores, can be compared between runs and engines.
    let (peps, peptides) = (data.peps(), data.peptides_of_psms());
    let mut best: Column<PeptideId, Option<Entry>> = filled(None, data.peptides.count());
    for (psm, &peptide) in peptides.iter_enumerated() {
        let Some(value) = psm_q_values.get(psm).and(peps.oriented(psm)) else { continue };
        let own = Entry { score: value, decoy: data.psms.is_decoy(psm), psm };
        if best[peptide].is_none_or(|known| (own.score, !own.decoy) > (known.score, !known.decoy)) {
            best[peptide] = Some(own);
        }
    }
    let best = best_first(best);
    let Some(q_values) = rate(data, &best, data.has_decoys()) else { return };
    let mut of_peptide: Column<PeptideId, f64> = filled(f64::NAN, data.peptides.count());
    best.into_iter().zip(q_values).for_each(|(best, q)| of_peptide[peptides[best.psm]] = q);
    let values = tabulated(peptides.len(), |psm| of_peptide[peptides[psm]]);
    data.scores.replace(ScoreType::named(ScoreType::OWN_PEPTIDE_Q_VALUE), values);
}

/// A PSM in a competition. It is small, since millions are sorted.
#[derive(Clone, Copy)]
struct Entry {
    score: f64,
    psm: PsmId,
    decoy: bool,
}

impl Entry {
    fn ranked(self, pep: Option<f64>) -> Ranked {
        Ranked { score: self.score, decoy: self.decoy, pep }
    }
}

/// The best of a spectrum's PSMs. A tie goes to the decoy.
#[inline]
fn winner(psms: &[PsmId], entry: impl Fn(PsmId) -> Option<Entry>) -> Option<Entry> {
    if let &[only] = psms {
        return entry(only);
    }
    psms.iter()
        .filter_map(|&psm| entry(psm))
        .max_by(|a, b| a.score.total_cmp(&b.score).then(a.decoy.cmp(&b.decoy)))
}

/// Each spectrum's best PSM, best first.
fn winners(
    data: &Tables,
    psms: &[PsmId],
    entry: impl Fn(PsmId) -> Option<Entry> + Sync,
) -> Vec<Entry> {
    let spectrum = |at: usize| psms.get(at).map(|&psm| data.psms.spectrum[psm]);
    let winner_from = |first: usize| {
        let is_first = spectrum(first.wrapping_sub(1)) != spectrum(first);
        winner(by_spectrum(data, &psms[first..]).take(usize::from(is_first)).next()?, &entry)
    };
    best_first(tabulated(psms.len(), winner_from))
}

fn best_first<I>(entries: Column<I, Option<Entry>>) -> Vec<Entry> {
    // Unlike `flatten`, this collects in place.
    #[expect(clippy::filter_map_identity)]
    let mut entries: Vec<_> = entries.raw.into_iter().filter_map(|entry| entry).collect();
    // The stable sort profits from files that are sorted already, as Percolator's are.
    entries.par_sort_by(|a, b| b.score.total_cmp(&a.score));
    entries
}

/// `None` if there are neither decoys nor PEPs to go by.
fn rate(data: &Tables, entries: &[Entry], has_decoys: bool) -> Option<Vec<f64>> {
    if has_decoys {
        return Some(q_values_of(
            entries.iter().map(|entry| entry.ranked(None)),
            Estimator::TargetDecoy,
        ));
    }
    let peps = data.peps();
    entries.iter().find_map(|entry| peps.pep(entry.psm))?;
    Some(q_values_of(
        entries.iter().map(|entry| entry.ranked(peps.pep(entry.psm))),
        Estimator::MeanPep,
    ))
}
