//! Spectral counts of protein groups, run by run. A run's counts depend on that run and the groups
//! alone, so runs can be counted apart and joined.

use std::cmp::Reverse;

use foldhash::HashMap;

use crate::base::error::{Error, Result};
use crate::model::{
    Column, Dataset, GroupRecord, Matrix, ProteinId, PsmId, Ragged, Remaining, RunId, RunValues,
    ScoreType, SpectrumId, Tables, filled, stem_and_extension,
};

/// What becomes of a spectrum that several groups could claim.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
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
    pub(crate) const NAMES: [(&str, Self); 3] =
        [("razor", Self::Razor), ("unique", Self::Unique), ("distributed", Self::Distributed)];
}

/// How to count.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// What becomes of shared spectra.
    pub counting: Counting,
    /// Only PSMs with at most this q-value count.
    pub psm_fdr: f64,
    /// Only groups with at most this q-value get a row.
    pub protein_fdr: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self { counting: Counting::default(), psm_fdr: 0.01, protein_fdr: 0.01 }
    }
}

/// Counts the spectra of the dataset's target groups in each run, with the best group first.
///
/// ```
/// # let mut data = protea::read("workflows/example/simulated.target.tsv")?;
/// # data.append(protea::read("workflows/example/simulated.decoy.tsv")?);
/// # protea::compile::run(&mut data, &Default::default())?;
/// # protea::infer::run(&mut data, &Default::default())?;
/// let counts = protea::count::run(&data, &protea::count::Settings::default())?;
/// assert_eq!(counts.runs().collect::<Vec<_>>(), ["simulated_1"]);
/// assert!(counts.rows().next().unwrap().1[0] > 10.0);
/// # Ok::<(), protea::Error>(())
/// ```
pub fn run(data: &Dataset, settings: &Settings) -> Result<Matrix> {
    check_whole(data)?;
    if data.inference.is_none() {
        return Err(
            Error::incompatible("there are no protein groups to count").remedy("Infer them first.")
        );
    }
    let groups = GroupRecord::passing(GroupRecord::all_of(data), settings.protein_fdr);
    Ok(count(data, &groups, settings.counting, settings.psm_fdr))
}

pub(crate) fn check_whole(data: &Tables) -> Result<()> {
    if data.remaining() != Remaining::Reduced {
        return Ok(());
    }
    Err(Error::incompatible(
        "the input was reduced to the best PSMs of each peptide, so its spectra cannot be counted",
    )
    .in_file(data.sources()))
}

/// The spectra of a run, counted by the groups that could claim them.
type Claims = std::collections::BTreeMap<Vec<usize>, f64>;

/// A spectrum counts once, if its best PSM is a target within `psm_fdr`. Where several PSMs tie, the
/// groups of all of them could claim it. `groups` are best first.
/// A run without any target, such as a file of decoys, gets no column.
pub(crate) fn count(
    data: &Tables,
    groups: &[GroupRecord],
    counting: Counting,
    psm_fdr: f64,
) -> Matrix {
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
    let mut runs: Vec<_> = series.collect();
    shorten_names(&mut runs);
    Matrix { rows: groups.iter().map(GroupRecord::names).collect(), runs }
}

/// Runs go by their files' names, unless only their folders tell them apart.
fn shorten_names(runs: &mut [RunValues]) {
    let stems: Vec<_> = runs.iter().map(|run| stem_and_extension(&run.name).0.to_owned()).collect();
    if stems.iter().collect::<foldhash::HashSet<_>>().len() == stems.len() {
        for (run, stem) in runs.iter_mut().zip(stems) {
            run.name = stem;
        }
    }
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
pub(crate) fn nsaf(counts: &Matrix, groups: &[GroupRecord]) -> Matrix {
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
