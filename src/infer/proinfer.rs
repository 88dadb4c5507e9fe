//! ProInfer (Peng et al. 2023, equations 3 to 7): a protein's accumulated PEP is the product of the
//! chances that each of its peptides is wrong or comes from another protein. A shared peptide is
//! divided in inverse proportion to the proteins' lengths, since long proteins attract chance matches.

use super::graph::{PeptideNode, SetNode};
use super::{Graph, Outcome, Problem};
use crate::base::error::{Error, Result};
use crate::base::tally::{Tally, thousands};
use crate::model::{Column, Group, ProteinId, Rating, Tables};

pub(super) fn infer(problem: &Problem) -> Result<Outcome> {
    let &Problem { data, graph, .. } = problem;
    let length = lengths(data, graph)?;
    let peps = problem.peps().ok_or_else(|| problem.without_peps())?;
    let total_weight = |(_, sets): (_, &[SetNode])| {
        sets.iter().flat_map(|&set| &graph.members[set]).map(|&protein| 1.0 / length(protein)).sum()
    };
    let total_weights: Column<PeptideNode, f64> = graph.sets.rows().map(total_weight).collect();
    let group = |set, protein: ProteinId| {
        let log_error = |&peptide: &PeptideNode| {
            let (pep, total_weight) = (peps[peptide], total_weights[peptide]);
            let share = 1.0 / length(protein) / total_weight;
            (pep * share + (1.0 - share)).max(f64::MIN_POSITIVE).ln()
        };
        let rating = rating(graph.peptides[set].iter().map(log_error).sum());
        Some(Group { members: vec![protein], rating, ..Group::default() })
            .filter(|group| problem.admits(group, &[set]))
    };
    let groups = graph
        .members
        .rows()
        .flat_map(|(set, members)| members.iter().filter_map(move |&protein| group(set, protein)));
    Ok(groups.collect::<Vec<_>>().into())
}

/// The paper's score S. It saturates at 140, where the logarithm still orders the proteins.
pub fn rating(log_pep: f64) -> Rating {
    Rating { score: -10.0 * (log_pep.exp() + 1e-14).log10(), log_pep: Some(log_pep), q_value: None }
}

/// A few proteins, such as contaminants, may be missing from the FASTA; they get the median length.
fn lengths<'a>(
    data: &'a Tables,
    graph: &Graph,
) -> Result<impl Fn(ProteinId) -> f64 + Copy + use<'a>> {
    let proteins = graph.members.items();
    let (mut known, mut missing) = (Vec::new(), Tally::default());
    for &protein in proteins {
        match data.proteins[protein].length {
            Some(length) => known.push(length),
            None => missing.add(|| data.proteins.accession(protein).to_owned()),
        }
    }
    if let Some(example) = missing.example().filter(|_| 2 * known.len() < proteins.len()) {
        let (count, total) = (thousands(proteins.len() - known.len()), thousands(proteins.len()));
        return Err(Error::incompatible(format!("ProInfer needs protein lengths, and {count} of {total} proteins have none, such as {example}"))
            .remedy("Give the database that was searched to -fasta of Protea or ProteaCompile.")
            .in_file(data.sources()));
    }
    missing.warn("Some proteins have no length", "ProInfer takes the median length for them.");
    known.sort_unstable();
    let median = known.get(known.len() / 2).copied().unwrap_or(1);
    Ok(move |protein: ProteinId| f64::from(data.proteins[protein].length.unwrap_or(median)))
}
