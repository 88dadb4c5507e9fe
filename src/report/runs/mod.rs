//! The figures of each run, by which a study's quality is judged.

mod outliers;

use std::collections::BTreeMap;

use serde::Serialize;

use super::Fates;
use crate::base::order::Order;
use crate::base::tally::sample;
use crate::base::threads;
use crate::compile::Digestion;
use crate::confidence::fdr_of_identifications;
use crate::model::{
    Column, ModificationId, PsmId, Ragged, RunId, ScoreType, SpectrumId, Tables, chemistry, filled,
};
use crate::score::mass_error;

const MOST_OUTLIERS_LOGGED: usize = 10;
/// An open search has thousands of mass shifts.
const MOST_MODIFICATIONS: usize = 12;
/// In dalton. It is wide enough for an ion trap's precursors.
const LARGEST_MASS_ERROR: f64 = 0.5;
/// Trypsin is assumed if this share of the peptides end as its own do.
const TRYPTIC_SHARE: f64 = 0.8;

/// The 5th, 25th, 50th, 75th and 95th percentiles.
type Percentiles = [f32; 5];

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Study {
    /// Of the accepted PSMs. `None` if no PSM is within the FDR, so that those of the inference stand in.
    fdr: Option<f64>,
    /// By whose rule missed cleavages are counted.
    enzyme: Option<&'static str>,
    is_enzyme_assumed: bool,
    /// The commonest first.
    modifications: Vec<String>,
    /// How many reported groups are in one run, in two, and so on.
    completeness: Vec<usize>,
    runs: Vec<Figures>,
    /// Of the accepted PSMs of all runs, in ppm.
    #[serde(skip)]
    pub mass_errors: Vec<f32>,
}

/// All counts from `psms` on are of the run's accepted PSMs.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Figures {
    /// Its position among all runs.
    id: usize,
    name: String,
    /// With any match.
    spectra: usize,
    /// Reported groups that have a spectrum in the run.
    groups: usize,
    psms: usize,
    accepted_spectra: usize,
    /// Those that are within the peptide FDR too.
    peptides: usize,
    /// Whatever their q-values. Shares scatter as if there were this many PSMs, since those of a peptide are alike.
    #[serde(skip)]
    sequences: usize,
    contaminants: usize,
    /// 1, 2, 3, and more.
    charges: [usize; 4],
    /// 0, 1, and more.
    missed_cleavages: [usize; 3],
    /// For each of the study's modifications.
    modified: Vec<usize>,
    lengths: Option<Percentiles>,
    mass_errors: Option<Percentiles>,
    /// How it differs from the other runs.
    findings: Vec<String>,
}

impl Study {
    pub fn of(fates: &Fates) -> Self {
        let data = fates.data;
        let (fdr, accepted) = accepted_psms(fates);
        let (enzyme, is_enzyme_assumed) = enzyme(data, &accepted);
        let (modifications, ranks) = commonest_modifications(data, &accepted);
        let errors = mass_error::up_to(LARGEST_MASS_ERROR, data, &accepted);
        let pairs = accepted.iter().zip(&errors).map(|(&psm, &ppm)| (data.run_of(psm), (psm, ppm)));
        let by_run: Ragged<RunId, (PsmId, f32)> = Ragged::from_pairs(data.runs.len(), pairs);

        let (names, spectra) = (data.run_names(), spectra_per_run(data));
        let (groups, mut completeness) = count_groups(fates);
        let is_hidden = data.unpaired_decoy_files();
        let shown: Vec<_> = data.runs.keys().filter(|&run| !is_hidden[run]).collect();
        completeness.truncate(shown.len());
        let mut runs = threads::map(&shown, |&run| Figures {
            id: run.into(),
            name: names[run].clone(),
            spectra: spectra[run],
            groups: groups[run],
            peptides: count_peptides(data, &by_run[run], fdr),
            ..Figures::of(data, &by_run[run], enzyme.map(|(_, rule)| rule), &ranks)
        });

        outliers::mark(&mut runs, &modifications, data.unit().noun());
        Self {
            fdr,
            enzyme: enzyme.map(|(name, _)| name),
            is_enzyme_assumed,
            modifications,
            completeness,
            runs,
            mass_errors: errors.into_iter().filter(|ppm| ppm.is_finite()).collect(),
        }
    }

    pub fn log_outliers(&self) {
        let marked = self.runs.iter().filter(|run| !run.findings.is_empty());
        if marked.clone().next().is_some() {
            let names = sample(marked.clone().map(|run| &run.name), MOST_OUTLIERS_LOGGED);
            log::info!("Runs that stand out: {names}.");
        }
        for run in marked.take(MOST_OUTLIERS_LOGGED) {
            log::info!("  {}: {}", run.name, run.findings.join(" "));
        }
    }
}

impl Figures {
    fn of(
        data: &Tables,
        accepted: &[(PsmId, f32)],
        enzyme: Option<Digestion>,
        ranks: &Column<ModificationId, Option<usize>>,
    ) -> Self {
        let modified = vec![0; MOST_MODIFICATIONS];
        let mut figures = Self { psms: accepted.len(), modified, ..Self::default() };
        let (mut spectra, mut peptides, mut lengths) = (Vec::new(), Vec::new(), Vec::new());
        for &(psm, _) in accepted {
            let form = data.psms.peptidoform[psm];
            let sequence = data.peptides.sequence(form).as_bytes();
            spectra.push(data.psms.spectrum[psm]);
            peptides.push(data.peptides.plain(form));
            lengths.push(sequence.len() as f32);
            if let charge @ 1.. = usize::from(data.psms.charge[psm].unsigned_abs()) {
                figures.charges[charge.min(4) - 1] += 1;
            }
            if let Some(enzyme) = enzyme {
                figures.missed_cleavages[enzyme.missed_cleavages(sequence).min(2)] += 1;
            }
            let mut is_counted = [false; MOST_MODIFICATIONS];
            for rank in data.peptides.sites(form).iter().filter_map(|site| ranks[site.modification])
            {
                figures.modified[rank] += usize::from(!is_counted[rank]);
                is_counted[rank] = true;
            }
            let mut proteins = data.psms.proteins(psm);
            figures.contaminants +=
                usize::from(proteins.any(|id| data.proteins[id].is_contaminant()));
        }
        Self {
            accepted_spectra: count_distinct(spectra),
            sequences: count_distinct(peptides),
            lengths: percentiles(lengths),
            mass_errors: percentiles(accepted.iter().map(|&(_, ppm)| ppm).collect()),
            ..figures
        }
    }
}

fn count_peptides(data: &Tables, accepted: &[(PsmId, f32)], fdr: Option<f64>) -> usize {
    let q_values = data.scores.named(ScoreType::OWN_PEPTIDE_Q_VALUE);
    let mut peptides = Vec::new();
    for &(psm, _) in accepted {
        let q_value = q_values.and_then(|q_values| q_values.get(psm));
        if fdr.is_none_or(|fdr| q_value.is_some_and(|q| q <= fdr)) {
            peptides.push(data.peptides.plain(data.psms.peptidoform[psm]));
        }
    }
    count_distinct(peptides)
}

fn count_distinct<T: Ord>(mut items: Vec<T>) -> usize {
    items.sort_unstable();
    items.dedup();
    items.len()
}

fn percentiles(mut values: Vec<f32>) -> Option<Percentiles> {
    values.retain(|value| value.is_finite());
    values.sort_unstable_by(f32::total_cmp);
    let last = values.len().checked_sub(1)?;
    Some([5, 25, 50, 75, 95].map(|percent| values[(last * percent + 50) / 100]))
}

fn accepted_psms(fates: &Fates) -> (Option<f64>, Vec<PsmId>) {
    let (data, fdr) = (fates.data, fdr_of_identifications(fates.data));
    let q_values = data.scores.named(ScoreType::OWN_Q_VALUE);
    let targets = data.psms.ids().filter(|&psm| !data.psms.is_decoy(psm));
    let is_within = |&psm: &PsmId| q_values.and_then(|q| q.get(psm)).is_some_and(|q| q <= fdr);
    match targets.clone().filter(is_within).collect::<Vec<_>>() {
        none if none.is_empty() => {
            (None, targets.filter(|&psm| fates.inference.evidence[psm]).collect())
        }
        within => (Some(fdr), within),
    }
}

/// That of the search, or else trypsin if the peptides look like it. The flag marks the second case.
fn enzyme(data: &Tables, accepted: &[PsmId]) -> (Option<(&'static str, Digestion)>, bool) {
    if let Some(stated) =
        data.searches.iter().find_map(|search| Digestion::named(&search.metadata.enzyme))
    {
        return (Some(stated), false);
    }
    let sequences = accepted.iter().map(|&psm| data.peptides.sequence(data.psms.peptidoform[psm]));
    let tryptic = sequences.filter(|sequence| sequence.ends_with(['K', 'R'])).count();
    let is_tryptic = tryptic as f64 >= TRYPTIC_SHARE * accepted.len() as f64;
    (Digestion::named("trypsin").filter(|_| is_tryptic), true)
}

/// Their names, and each modification's place among those.
fn commonest_modifications(
    data: &Tables,
    accepted: &[PsmId],
) -> (Vec<String>, Column<ModificationId, Option<usize>>) {
    let mut sites: Column<ModificationId, usize> = filled(0, data.peptides.modifications.len());
    for site in accepted.iter().flat_map(|&psm| data.peptides.sites(data.psms.peptidoform[psm])) {
        sites[site.modification] += 1;
    }
    let names: Column<ModificationId, String> =
        data.peptides.modifications.iter().map(chemistry::name).collect();
    let mut totals: BTreeMap<&String, usize> = BTreeMap::new();
    for (name, &count) in names.iter().zip(&sites).filter(|&(_, &count)| count > 0) {
        *totals.entry(name).or_default() += count;
    }
    let mut commonest: Vec<String> = totals.keys().map(|&name| name.clone()).collect();
    commonest.order_by_key(|name| std::cmp::Reverse(totals[name]));
    commonest.truncate(MOST_MODIFICATIONS);
    let ranks = names.iter().map(|name| commonest.iter().position(|other| other == name)).collect();
    (commonest, ranks)
}

fn spectra_per_run(data: &Tables) -> Column<RunId, usize> {
    let mut counts: Column<RunId, usize> = filled(0, data.runs.len());
    let mut is_seen: Column<SpectrumId, bool> = filled(false, data.spectra.len());
    for &spectrum in &data.psms.spectrum {
        let is_new = !std::mem::replace(&mut is_seen[spectrum], true);
        counts[data.spectra.run[spectrum]] += usize::from(is_new);
    }
    counts
}

/// The reported groups of each run, and those that are in one run, in two, and so on.
fn count_groups(fates: &Fates) -> (Column<RunId, usize>, Vec<usize>) {
    let runs = fates.data.runs.len();
    let (mut of_run, mut completeness): (Column<RunId, usize>, _) =
        (filled(0, runs), vec![0; runs]);
    for (_, own) in fates.spectra_by_run.iter_enumerated().filter(|&(id, _)| fates.passing[id]) {
        for &(run, _) in own {
            of_run[run] += 1;
        }
        if let Some(count) = own.len().checked_sub(1) {
            completeness[count] += 1;
        }
    }
    (of_run, completeness)
}
