//! What an outside list or table of abundances says of each group. A decoy gets what its target gets.

use foldhash::{HashMap, HashSet};

use crate::base::error::{Error, Result};
use crate::base::order::Order;
use crate::base::tally::{sample, thousands};
use crate::confidence::CUSTOMARY_FDR;
use crate::model::{
    Column, Group, GroupId, Inference, Matrix, ProteinId, Proteins, Tables, protein_key, run_key,
};

/// Contaminants alone stay below this share of matches.
const LEAST_MATCHED: f64 = 0.02;

pub struct Prior {
    pub file: String,
    pub table: Matrix,
    /// Pairs of names for one protein.
    pub mapping: Vec<(String, String)>,
}

/// Each group's percentile of abundance in the prior, from 0 to 1. `None` if it is not listed.
pub type Percentiles = Column<GroupId, Option<f64>>;

/// A target group with its percentile.
type Target<'a> = (&'a Group, &'a Option<f64>);

impl Prior {
    /// With `force`, a prior that is unfit is only warned of.
    pub fn percentiles(
        &self,
        data: &Tables,
        inference: &Inference,
        force: bool,
    ) -> Result<Percentiles> {
        let proteins = &data.proteins;
        let by_name = self.percentiles_by_name();
        let uses_genes = decoys_have_genes_too(inference, proteins);
        let percentile_of = |id: ProteinId| {
            names(proteins, id, uses_genes).iter().find_map(|name| by_name.get(name).copied())
        };
        let percentiles: Percentiles = (inference.groups.iter())
            .map(|group| group.members.iter().filter_map(|&id| percentile_of(id)).reduce(f64::max))
            .collect();

        let targets: Vec<_> = (inference.groups.iter().zip(&percentiles))
            .filter(|(group, _)| !group.is_decoy(proteins))
            .collect();
        match self.check_matches(proteins, &targets).and(self.check_origin(data, &targets)) {
            Err(error) if force => log::warn!("{}", error.in_file(&self.file)),
            outcome => outcome.map_err(|error| error.in_file(&self.file))?,
        }
        Ok(percentiles)
    }

    fn check_matches(&self, proteins: &Proteins, targets: &[Target]) -> Result<()> {
        let rows = &self.table.rows;
        let listed = targets.iter().filter(|(_, percentile)| percentile.is_some()).count();
        let finding = format!(
            "{} of the {} target groups are among the {} entries of the prior",
            thousands(listed),
            thousands(targets.len()),
            thousands(rows.len())
        );
        if listed as f64 >= LEAST_MATCHED * targets.len().min(rows.len()) as f64 {
            log::info!("{finding}.");
            return Ok(());
        }
        let entries = sample(rows.iter().filter_map(|row| row.accessions.first()), 3);
        let leaders =
            sample(targets.iter().map(|(group, _)| proteins.accession(group.members[0])), 3);
        Err(Error::incompatible(format!(
            "only {finding}. The entries look like {entries}, and the proteins like {leaders}"
        ))
        .remedy(
            "Use a prior of the sample's species, translate its names with -mapping, or give the database to \
             -fasta so that genes can be matched. -force goes on without that.",
        ))
    }

    fn check_origin(&self, data: &Tables, targets: &[Target]) -> Result<()> {
        let Some(sign) = self.sign_of_own_runs(data, targets) else { return Ok(()) };
        Err(Error::incompatible(format!(
            "the prior seems to come from the runs under study: {sign}. It would list their wrong targets and \
             none of their decoys, and the q-values would be too low"
        ))
        .remedy("Use a prior from other runs. If this is one, -force goes on."))
    }

    /// Ranks do not depend on a run's unit, nor on whether its values are logarithms.
    fn percentiles_by_name(&self) -> HashMap<String, f64> {
        let mut sums = vec![0.0; self.table.rows.len()];
        for run in &self.table.runs {
            for (sum, percentile) in sums.iter_mut().zip(percentiles_of(&run.values)) {
                *sum += percentile;
            }
        }
        let mut synonyms: HashMap<String, Vec<String>> = HashMap::default();
        for (from, to) in self.mapping.iter().flat_map(|(a, b)| [(a, b), (b, a)]) {
            synonyms.entry(key(from)).or_default().push(key(to));
        }
        let mut by_name: HashMap<String, f64> = HashMap::default();
        let rows = self.table.rows.iter().zip(percentiles_of(&sums));
        for (row, percentile) in rows.filter(|(_, percentile)| *percentile > 0.0) {
            for name in row.accessions.iter().chain(&row.genes).map(|name| key(name)) {
                let others = synonyms.get(&name).cloned().unwrap_or_default();
                for name in others.into_iter().chain([name]) {
                    let known = by_name.entry(name).or_insert(percentile);
                    *known = known.max(percentile);
                }
            }
        }
        by_name
    }

    /// Even a replicate lacks many of a run's proteins, and has many others.
    fn sign_of_own_runs(&self, data: &Tables, targets: &[Target]) -> Option<String> {
        const FEWEST_ENTRIES: usize = 100;
        const NEARLY_ALL: f64 = 0.985;
        let proteins = &data.proteins;
        let mut in_result = HashSet::default();
        let (mut confident, mut confident_listed) = (0.0, 0.0);
        for (group, percentile) in targets {
            for &member in group.members.iter().chain(group.subgroups.iter().flatten()) {
                in_result.extend(names(proteins, member, true));
            }
            if group.rating.q_value.is_some_and(|q_value| q_value <= CUSTOMARY_FDR) {
                confident += 1.0;
                confident_listed += f64::from(percentile.is_some());
            }
        }
        let rows = &self.table.rows;
        let found = rows
            .iter()
            .filter(|row| row.accessions.iter().any(|name| in_result.contains(&key(name))));
        let is_the_result = rows.len() >= FEWEST_ENTRIES
            && found.count() as f64 >= NEARLY_ALL * rows.len() as f64
            && confident_listed >= 0.9 * confident;
        if is_the_result {
            return Some(
                "it lists nearly all that they identify, and hardly anything else".to_owned(),
            );
        }
        // Two studies can both have a run called `A1`.
        const SHORTEST_TELLING_NAME: usize = 8;
        let own: HashSet<_> = data.runs.iter().filter_map(|run| run.title()).map(run_key).collect();
        // A list is named after its file, and has no runs.
        let measured = self.table.runs.iter().filter(|run| run.is_measured);
        let stems = measured.map(|run| run_key(&run.name));
        let shared = stems.filter(|stem| own.contains(stem)).max_by_key(|stem| stem.len())?;
        if shared.len() < SHORTEST_TELLING_NAME {
            log::warn!(
                "Both the prior and the study have a run '{shared}'. If it is the same run, the q-values are too low."
            );
            return None;
        }
        Some(format!("both have the run '{shared}'"))
    }
}

/// Zero stands for missing, and stays. The others get their mean rank, above 0 and below 1.
fn percentiles_of(values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> =
        (0..values.len()).filter(|&row| values[row] != 0.0 && values[row].is_finite()).collect();
    order.order_by(|&a, &b| values[a].total_cmp(&values[b]));
    let (mut percentiles, mut below) = (vec![0.0; values.len()], 0);
    for tied in order.chunk_by(|&a, &b| values[a] == values[b]) {
        for &row in tied {
            percentiles[row] = (below as f64 + tied.len() as f64 / 2.0) / order.len() as f64;
        }
        below += tied.len();
    }
    percentiles
}

/// PaxDb and STRING put the taxonomy id before a name, and Ensembl a version after it.
fn key(name: &str) -> String {
    let after_taxon = name.split_once('.').filter(|(taxon, rest)| {
        taxon.parse::<u32>().is_ok() && rest.starts_with(char::is_alphabetic)
    });
    let name = after_taxon.map_or(name, |(_, rest)| rest);
    protein_key(name.split_once('.').filter(|_| name.starts_with("ENS")).map_or(name, |(id, _)| id))
}

/// The keys of a protein's accession, entry name and gene. A decoy has those of its target.
fn names(proteins: &Proteins, id: ProteinId, with_gene: bool) -> Vec<String> {
    let accession = proteins.target_accession(id);
    let entry_name =
        accession.rsplit_once('|').map(|(_, name)| name).filter(|name| name.contains('_'));
    let gene = proteins[id].gene().filter(|_| with_gene);
    [Some(&*accession), entry_name, gene].into_iter().flatten().map(key).collect()
}

/// Search results may describe their targets only. Matching by gene would then favour every target.
fn decoys_have_genes_too(inference: &Inference, proteins: &Proteins) -> bool {
    let [of_targets, of_decoys] = [false, true].map(|is_decoy| {
        let leaders = inference.groups.iter().map(|group| &proteins[group.members[0]]);
        let leaders = leaders.filter(|leader| leader.is_decoy() == is_decoy);
        leaders.clone().filter(|leader| leader.gene().is_some()).count() as f64
            / leaders.count().max(1) as f64
    });
    of_decoys >= 0.8 * of_targets
}
