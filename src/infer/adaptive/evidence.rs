//! What each peptide is worth, and how many peptides each protein could show.

use rayon::prelude::*;

use super::Constants;
use super::levels::{Levels, Profile};
use crate::base::numeric::log_odds;
use crate::base::threads;
use crate::confidence::pep::PepCurve;
use crate::confidence::qvalue::Ranked;
use crate::infer::Problem;
use crate::infer::graph::{Graph, PeptideNode, SetNode};
use crate::model::{Column, Protein, ProteinId, filled};

/// Fewer decoys say less than the PEPs do.
const FEWEST_DECOYS: usize = 10;
/// Scores round to a PEP of 0 or 1, which have no log-odds.
const EXTREME_PEP: f64 = 1e-12;

pub struct Evidence<'a> {
    pub problem: &'a Problem<'a>,
    pub graph: &'a Graph,
    pub constants: Constants,
    pub levels: Levels,
    /// The chance that a peptide is a false match of the kind that decoys imitate.
    pub chance_peps: Column<PeptideNode, f64>,
    /// The chance that it is a false match of any kind.
    pub peps: Column<PeptideNode, f64>,
    /// How much likelier its best score is if the peptide is there than if it is not.
    pub ratios: Column<PeptideNode, f64>,
    /// One in this many of the database's peptides is there.
    pub rarity: f64,
    /// The sizes of all proteins that any target PSM names. They stand for the database.
    pub population: Vec<f64>,
    /// The mean number of proteins that a peptide belongs to.
    pub redundancy: f64,
}

impl<'a> Evidence<'a> {
    pub fn of(problem: &'a Problem<'a>, best_peps: Column<PeptideNode, f64>) -> Self {
        let (graph, constants) = (problem.graph, problem.settings.constants);
        let is_decoy: Column<_, _> = graph
            .sets
            .rows()
            .map(|(_, sets)| sets.iter().all(|&set| problem.is_decoy(set)))
            .collect();
        let chance_peps = at_peptide_level(best_peps, &is_decoy);
        let peps: Column<_, _> = chance_peps
            .iter()
            .map(|pep| constants.least_pep + pep * (1.0 - 2.0 * constants.least_pep))
            .collect();

        let links: usize = graph.sets.items().iter().map(|&set| graph.members[set].len()).sum();
        let redundancy = links.max(1) as f64 / peps.len().max(1) as f64;
        let population = population(problem);
        let targets = peps.iter().zip(&is_decoy).filter(|(_, decoy)| !**decoy);
        let real: f64 = targets.map(|(pep, _)| 1.0 - pep).sum();
        // A PEP includes the prior odds that any one peptide of the database is there.
        let rarity = (population.iter().sum::<f64>() / redundancy / (real + 1.0)).max(1.0);
        let ratios = peps.iter().map(|pep| rarity * (1.0 - pep) / pep).collect();
        let levels = Levels::between(constants.levels);
        Self {
            problem,
            graph,
            constants,
            levels,
            chance_peps,
            peps,
            ratios,
            rarity,
            population,
            redundancy,
        }
    }

    /// Computes a value for each set, on all threads.
    pub fn for_all_sets<T: Send>(&self, of: impl Fn(SetNode) -> T + Sync) -> Column<SetNode, T> {
        threads::map_range(self.graph.members.len(), |index| of(index.into())).into()
    }

    pub fn has(&self, set: SetNode, peptide: PeptideNode) -> bool {
        self.graph.sets[peptide].binary_search(&set).is_ok()
    }

    /// The peptides' summed −ln PEP.
    pub fn strength(&self, peptides: &[PeptideNode]) -> f64 {
        peptides.iter().map(|&peptide| -self.peps[peptide].ln()).sum()
    }

    /// For a stretch of protein that has shown these peptides, and not `unseen` others.
    pub fn profile(&self, seen: impl Iterator<Item = PeptideNode>, unseen: f64) -> Profile {
        self.levels.profile(seen.map(|peptide| self.ratios[peptide]), unseen)
    }

    pub fn sequence(&self, peptide: PeptideNode) -> &'a str {
        let data = self.problem.data;
        data.peptides.sequence(data.psms.peptidoform[self.graph.psms[peptide][0]])
    }

    /// The member that needs the least explaining.
    pub fn shortest(&self, set: SetNode) -> &'a Protein {
        let proteins = &self.problem.data.proteins;
        let members = self.graph.members[set].iter().map(|&member| &proteins[member]);
        members.min_by_key(|protein| protein.length.unwrap_or(u32::MAX)).expect("a set has members")
    }

    /// It goes by the length alone, which decoys have too.
    pub fn size(&self, set: SetNode) -> f64 {
        size(self.shortest(set), self.constants)
    }
}

/// The number of peptides that a protein could show.
fn size(protein: &Protein, constants: Constants) -> f64 {
    (f64::from(protein.length.unwrap_or(constants.usual_length)) / constants.residues_per_peptide)
        .max(1.0)
}

/// In ascending order, so that sums do not depend on the order of the input.
fn population(problem: &Problem) -> Vec<f64> {
    let proteins = &problem.data.proteins;
    let mut is_named: Column<ProteinId, bool> = filled(false, proteins.len());
    for occurrence in problem.data.psms.occurrences.items() {
        is_named[occurrence.protein] = true;
    }
    let targets = proteins.ids().filter(|&id| is_named[id] && !proteins[id].is_decoy());
    let mut sizes: Vec<_> =
        targets.map(|id| size(&proteins[id], problem.settings.constants)).collect();
    sizes.sort_unstable_by(f64::total_cmp);
    sizes
}

/// True matches repeat and false ones scatter, so a peptide is wrong more often than its best PSM's
/// PEP says. The decoy peptides show by how much.
fn at_peptide_level(
    peps: Column<PeptideNode, f64>,
    is_decoy: &Column<PeptideNode, bool>,
) -> Column<PeptideNode, f64> {
    let mut items = Vec::with_capacity(peps.len());
    for (&pep, &decoy) in peps.iter().zip(is_decoy) {
        items.push(Ranked { score: score(pep), decoy, pep: None });
    }
    items.par_sort_unstable_by(|a, b| b.score.total_cmp(&a.score));
    let has_enough = items.iter().filter(|item| item.decoy).count() >= FEWEST_DECOYS;
    match PepCurve::fit(&items).filter(|_| has_enough) {
        Some(curve) => threads::map(&peps.raw, |&pep| curve.at(score(pep))).into(),
        None => peps,
    }
}

/// The log-odds that a match is right.
fn score(pep: f64) -> f64 {
    -log_odds(pep.clamp(EXTREME_PEP, 1.0 - EXTREME_PEP))
}
