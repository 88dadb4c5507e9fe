//! Spectral counts of protein groups, run by run. A run's counts depend on that run and the groups
//! alone, so runs can be counted apart and joined.

use std::cmp::Reverse;

use foldhash::HashMap;

use crate::base::error::{Error, Result};
use crate::model::{
    Column, GroupRecord, Matrix, ProteinId, PsmId, RunId, RunValues, ScoreType, Tables, filled,
};

/// What becomes of a spectrum that several groups could claim.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Counting {
    /// It goes to the group with the most peptides in the study, or else to the better one.
    #[default]
    Razor,
    /// It is left out.
    Unique,
    /// It is divided by the groups' unique spectra in the run (Zhang et al. 2010), or else equally.
    Distributed,
}

impl Counting {
    pub const NAMES: [(&str, Self); 3] =
        [("razor", Self::Razor), ("unique", Self::Unique), ("distributed", Self::Distributed)];
}

/// The spectra of a run, counted by the groups that could claim them.
type Claims = std::collections::BTreeMap<Vec<usize>, f64>;

/// A spectrum counts once, if its best PSM is a target within `psm_fdr`. `groups` are best first.
/// A run without any target, such as a file of decoys, gets no column.
pub fn count(data: &Tables, groups: &[GroupRecord], counting: Counting, psm_fdr: f64) -> Matrix {
    let mut group_of: Column<ProteinId, Option<usize>> = filled(None, data.proteins.len());
    for (position, group) in groups.iter().enumerate().rev() {
        let members = group.accessions.iter().filter_map(|name| data.proteins.find(name));
        members.for_each(|member| group_of[member] = Some(position));
    }
    let mut claims: Column<RunId, Claims> = filled(Claims::new(), data.runs.len());
    let mut claimants = Vec::new();
    for psm in accepted(data, psm_fdr) {
        claimants.clear();
        claimants.extend(data.psms.proteins(psm).filter_map(|protein| group_of[protein]));
        claimants.sort_unstable();
        claimants.dedup();
        let claims = &mut claims[data.spectra.run[data.psms.spectrum[psm]]];
        match claims.get_mut(&claimants) {
            Some(spectra) => *spectra += 1.0,
            None => drop(claims.insert(claimants.clone(), 1.0)),
        }
    }
    let mut only_decoys: Column<RunId, Option<bool>> = filled(None, data.runs.len());
    for psm in data.psms.ids() {
        *only_decoys[data.spectra.run[data.psms.spectrum[psm]]].get_or_insert(true) &=
            data.psms.is_decoy(psm);
    }
    let runs = data.runs.keys().filter(|&run| only_decoys[run] != Some(true));
    let series = (0..).zip(runs).map(|(column, run)| RunValues {
        name: data.runs[run].label(RunId(column)),
        values: divide(&claims[run], groups, counting),
        is_measured: true,
    });
    Matrix { rows: groups.iter().map(GroupRecord::names).collect(), runs: series.collect() }
}

fn accepted(data: &Tables, fdr: f64) -> Vec<PsmId> {
    let q_values = data.scores.named(ScoreType::OWN_Q_VALUE);
    if q_values.is_none() && data.psms.len() > 0 {
        log::warn!(
            "Without q-values the PSMs cannot be cut, so the best of every spectrum counts."
        );
    }
    let passes =
        |&psm: &PsmId| q_values.is_none_or(|q_values| q_values.get(psm).is_some_and(|q| q <= fdr));
    let by_spectrum = data.psms_by_spectrum();
    let best = by_spectrum.rows().filter_map(|(_, psms)| psms.iter().copied().find(passes));
    best.filter(|&psm| !data.psms.is_decoy(psm)).collect()
}

fn divide(claims: &Claims, groups: &[GroupRecord], counting: Counting) -> Vec<f64> {
    let unique: Vec<f64> =
        (0..groups.len()).map(|group| claims.get(&[group][..]).copied().unwrap_or(0.0)).collect();
    let mut counts = unique.clone();
    for (claimants, spectra) in claims.iter().filter(|(claimants, _)| claimants.len() > 1) {
        match counting {
            Counting::Unique => {}
            Counting::Razor => {
                let winner = claimants.iter().min_by_key(|&&group| Reverse(groups[group].peptides));
                winner.into_iter().for_each(|&group| counts[group] += spectra);
            }
            Counting::Distributed => {
                let total: f64 = claimants.iter().map(|&group| unique[group]).sum();
                for &group in claimants {
                    counts[group] += spectra
                        * if total > 0.0 {
                            unique[group] / total
                        } else {
                            1.0 / claimants.len() as f64
                        };
                }
            }
        }
    }
    counts
}

/// Normalised spectral abundance factors: counts per residue, scaled to a sum of 1 in each run.
pub fn nsaf(counts: &Matrix, groups: &[GroupRecord]) -> Result<Matrix> {
    let known: HashMap<_, _> =
        groups.iter().filter_map(|group| Some((&group.accessions, group.length?))).collect();
    let mut lengths: Vec<_> = known.values().copied().collect();
    if 2 * lengths.len() < counts.rows.len() {
        return Err(Error::incompatible("NSAF needs protein lengths, and most groups have none")
            .remedy("Give the database to -fasta. To join counts, give -groups that were inferred with it."));
    }
    lengths.sort_unstable();
    let mut missing = crate::base::tally::Tally::default();
    let length = |row: &crate::model::ProteinNames| {
        f64::from(known.get(&row.accessions).copied().unwrap_or_else(|| {
            missing.add(|| row.accessions.join(";"));
            lengths[lengths.len() / 2]
        }))
    };
    let lengths: Vec<f64> = counts.rows.iter().map(length).collect();
    missing.warn("Some groups have no length", "NSAF takes the median length for them.");
    let mut factors = counts.clone();
    for RunValues { values, .. } in &mut factors.runs {
        values.iter_mut().zip(&lengths).for_each(|(value, length)| *value /= length);
        let total = values.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        values.iter_mut().for_each(|value| *value /= total);
    }
    Ok(factors)
}
