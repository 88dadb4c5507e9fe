//! q-values of PSMs and peptides. Only a spectrum's best PSM takes part.

use super::competition::{Entry, Scopes, best_first, by_spectrum, winner, winners};
use super::decoy_cover::DecoyCover;
use super::qvalue::{Estimator, weighted_q_values};
use crate::base::error::{Error, Result};
use crate::base::tally::Tally;
use crate::model::{
    Column, PeptideId, PsmId, RateSource, RunId, ScoreType, Tables, filled, tabulated,
};

pub fn rate_psms(
    data: &mut Tables,
    scopes: &Scopes,
    per_run: bool,
    cover: &DecoyCover,
) -> Result<()> {
    let mut q_values: Column<PsmId, f64> = filled(f64::NAN, data.psms.len());
    let mut sources: Column<RunId, Option<RateSource>> = filled(None, data.runs.len());
    let (study_weight, mut blanks) = (cover.weight(), Tally::default());
    for (index, scope) in scopes.rows().filter(|(_, scope)| !scope.is_empty()) {
        if !per_run {
            sources.raw.fill(rate_scope(data, scope, study_weight, &mut q_values));
            continue;
        }
        let run = RunId::from(index);
        if !cover.has_decoys[run] && study_weight.is_some() {
            let label = data.runs[run].label(run);
            if cover.files_of_decoys() > 0 {
                return Err(decoys_are_elsewhere(&label));
            }
            blanks.add(|| label);
        }
        sources[run] = rate_scope(data, scope, cover.has_decoys[run].then_some(1.0), &mut q_values);
    }
    blanks.warn(
        "Some runs have no decoys to rate them by",
        "Their q-values are estimated from their PSMs' probabilities, or left empty if they have none.",
    );
    if sources.iter().any(Option::is_some) || data.psms.len() == 0 {
        data.scores.replace(ScoreType::named(ScoreType::OWN_Q_VALUE), q_values);
    }
    for (run, source) in data.runs.iter_mut().zip(sources) {
        run.record.q_value_source = source;
    }
    Ok(())
}

fn decoys_are_elsewhere(run: &str) -> Error {
    Error::incompatible(format!("the run '{run}' has no decoys, so -fdr_scope run cannot rate it"))
        .remedy("If its decoys are in another file, give both files the same name with -runs.")
}

fn rate_scope(
    data: &Tables,
    scope: &[PsmId],
    decoy_weight: Option<f64>,
    q_values: &mut Column<PsmId, f64>,
) -> Option<RateSource> {
    let ranking = data.ranking();
    let entry = |psm| Entry::of(data, psm, ranking.oriented(psm));
    let winners = winners(data, scope, entry);
    let (rates, source) = rate(data, &winners, decoy_weight)?;
    for (winner, q_value) in winners.iter().zip(rates) {
        q_values[winner.psm] = q_value;
    }
    if winners.len() == scope.len() {
        return Some(source);
    }
    // Nothing says which of several equally good PSMs is the right one, so all get the q-value.
    for rivals in by_spectrum(data, scope).filter(|psms| psms.len() > 1) {
        let Some(best) = winner(rivals, entry) else { continue };
        for rival in rivals.iter().filter_map(|&psm| entry(psm)) {
            if (rival.score, rival.decoy) == (best.score, best.decoy) {
                q_values[rival.psm] = q_values[best.psm];
            }
        }
    }
    Some(source)
}

/// A peptide counts with its best PSM in the whole study. Its q-value goes on all its PSMs.
pub fn rate_peptides(data: &mut Tables, cover: &DecoyCover) {
    let Some(psm_q_values) = data.scores.named(ScoreType::OWN_Q_VALUE) else { return };
    // PEPs, unlike other scores, can be compared between runs and engines.
    let (peps, peptides) = (data.peps(), data.peptides_of_psms());
    let mut best: Column<PeptideId, Option<Entry>> = filled(None, data.peptides.count());
    for (psm, &peptide) in peptides.iter_enumerated() {
        let Some(own) = Entry::of(data, psm, psm_q_values.get(psm).and(peps.oriented(psm))) else {
            continue;
        };
        if best[peptide].is_none_or(|known| (own.score, !own.decoy) > (known.score, !known.decoy)) {
            best[peptide] = Some(own);
        }
    }
    for psm in data.decoys_isobaric_to_targets(false) {
        best[peptides[psm]] = None;
    }
    let best = best_first(best);
    let Some((rates, source)) = rate(data, &best, cover.weight()) else { return };
    let mut of_peptide: Column<PeptideId, f64> = filled(f64::NAN, data.peptides.count());
    for (best, q_value) in best.into_iter().zip(rates) {
        of_peptide[peptides[best.psm]] = q_value;
    }
    let values = tabulated(peptides.len(), |psm| of_peptide[peptides[psm]]);
    data.scores.replace(ScoreType::named(ScoreType::OWN_PEPTIDE_Q_VALUE), values);
    data.peptide_q_value_source = Some(source);
}

/// `None` if there are neither decoys nor PEPs to go by.
fn rate(
    data: &Tables,
    entries: &[Entry],
    decoy_weight: Option<f64>,
) -> Option<(Vec<f64>, RateSource)> {
    if let Some(weight) = decoy_weight {
        let ranked = entries.iter().map(|entry| entry.ranked(None));
        return Some((
            weighted_q_values(ranked, Estimator::TargetDecoy, weight),
            RateSource::Decoys,
        ));
    }
    let peps = data.peps();
    entries.iter().find_map(|entry| peps.pep(entry.psm))?;
    let ranked = entries.iter().map(|entry| entry.ranked(peps.pep(entry.psm)));
    Some((weighted_q_values(ranked, Estimator::MeanPep, 1.0), RateSource::Probabilities))
}
