//! Spectral counts of protein groups, run by run. A run's counts depend on that run and the groups
//! alone, so runs can be counted apart and joined.

use std::cmp::Reverse;

use foldhash::HashMap;

use crate::model::{
    Column, GroupRecord, Matrix, ProteinId, PsmId, Ragged, RunId, RunValues, ScoreType, SpectrumId,
    Tables, filled,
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

/// A spectrum counts once, if its best PSM is a target within `psm_fdr`. Where several PSMs tie, the
/// groups of all of them could claim it. `groups` are best first.
/// A run without any target, such as a file of decoys, gets no column.
pub fn count(data: &Tables, groups: &[GroupRecord], counting: Counting, psm_fdr: f64) -> Matrix {
    let mut group_of: Column<ProteinId, Option<usize>> = filled(None, data.proteins.len());
    for (position, group) in groups.iter().enumerate().rev() {
        let members = group.accessions.iter().filter_map(|name| data.proteins.find(name));
        for member in members {
            group_of[member] = Some(position);
        }
    }
    let mut claims: Column<RunId, Claims> = filled(Claims::new(), data.runs.len());
    let mut claimants = Vec::new();
    let accepted = accepted(data, psm_fdr);
    for (spectrum, psms) in accepted.rows().filter(|(_, psms)| !psms.is_empty()) {
        claimants.clear();
        let proteins = psms.iter().flat_map(|&psm| data.psms.proteins(psm));
        claimants.extend(proteins.filter_map(|protein| group_of[protein]));
        claimants.sort_unstable();
        claimants.dedup();
        let claims = &mut claims[data.spectra.run[spectrum]];
        match claims.get_mut(&claimants) {
            Some(spectra) => *spectra += 1.0,
            None => drop(claims.insert(claimants.clone(), 1.0)),
        }
    }
    let counts = data.psms_per_run();
    let runs = data.runs.keys().filter(|&run| counts[run].targets > 0 || counts[run].decoys == 0);
    let series = (0..).zip(runs).map(|(column, run)| RunValues {
        name: data.runs[run].label(RunId(column)),
        values: divide(&claims[run], groups, counting),
        is_measured: true,
    });
    Matrix { rows: groups.iter().map(GroupRecord::names).collect(), runs: series.collect() }
}

/// Each spectrum's best PSMs, if they are targets within the FDR.
fn accepted(data: &Tables, fdr: f64) -> Ragged<SpectrumId, PsmId> {
    let mut accepted = data.psms_by_spectrum();
    let passes: Column<PsmId, bool> = match data.scores.named(ScoreType::OWN_Q_VALUE) {
        Some(q_values) => {
            data.psms.ids().map(|psm| q_values.get(psm).is_some_and(|q| q <= fdr)).collect()
        }
        None => best_of_each_search(data, &accepted),
    };
    accepted.retain(|_| true, |&psm| passes[psm] && !data.psms.is_decoy(psm));
    accepted
}

fn best_of_each_search(
    data: &Tables,
    by_spectrum: &Ragged<SpectrumId, PsmId>,
) -> Column<PsmId, bool> {
    if data.psms.len() > 0 {
        log::warn!(
            "Without q-values the PSMs cannot be cut, so the best of every spectrum counts."
        );
    }
    let ranking = data.ranking();
    let mut is_best: Column<PsmId, bool> = filled(false, data.psms.len());
    for (_, psms) in by_spectrum.rows() {
        for rivals in psms.chunk_by(|&a, &b| data.psms.search[a] == data.psms.search[b]) {
            for &psm in rivals {
                is_best[psm] = ranking.oriented(psm) == ranking.oriented(rivals[0]);
            }
        }
    }
    is_best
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
                if let Some(&group) = winner {
                    counts[group] += spectra;
                }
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
pub fn nsaf(counts: &Matrix, groups: &[GroupRecord]) -> Matrix {
    let known: HashMap<_, _> =
        groups.iter().filter_map(|group| Some((&group.accessions, group.length?))).collect();
    let mut lengths: Vec<_> = known.values().copied().collect();
    if 2 * lengths.len() < counts.rows.len() {
        log::warn!(
            "NSAF needs protein lengths, and most groups have none, so its cells are empty. Give the database to \
             -fasta. To join counts, give -groups that were inferred with it."
        );
        let mut unknown = counts.clone();
        for run in &mut unknown.runs {
            run.values.fill(f64::NAN);
        }
        return unknown;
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
        for (value, length) in values.iter_mut().zip(&lengths) {
            *value /= length;
        }
        let total = values.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        for value in values.iter_mut() {
            *value /= total;
        }
    }
    factors
}
