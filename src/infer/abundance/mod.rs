//! Inference as quantification (He et al. 2016): a protein is present if its abundance is above
//! zero. A peptide's abundance is the sum of its PSMs' probabilities, and the three methods differ
//! in how they divide it among the groups that share it.

mod covering;
mod program;
mod sigmoid;

use super::graph::{PeptideNode, SetNode};
use super::{Outcome, Problem, listing};
use crate::base::error::Result;
use crate::base::numeric::log_probability;
use crate::model::{Column, PsmId, Rating};

/// Every group gets all of each of its peptides.
pub(super) fn multiple_counting(problem: &Problem) -> Result<Outcome> {
    Ok(divided(problem, &peptide_abundances(problem), |_, _| 1.0))
}

pub(super) fn equal_division(problem: &Problem) -> Result<Outcome> {
    let share = |peptide, _| 1.0 / problem.graph.sets[peptide].len() as f64;
    Ok(divided(problem, &peptide_abundances(problem), share))
}

/// Divides so that the sum of the groups' largest portions is least, which leaves some with nothing.
pub(super) fn linear_program(problem: &Problem) -> Result<Outcome> {
    let (graph, abundances) = (problem.graph, peptide_abundances(problem));
    let limits = covering::least_limits(graph, &abundances)?;
    log::debug!("The linear program's objective is {:.6}.", limits.iter().sum::<f64>());
    let totals: Column<PeptideNode, f64> =
        graph.sets.rows().map(|(_, sets)| sets.iter().map(|&set| limits[set]).sum()).collect();
    let share = |peptide, set| match totals[peptide] {
        0.0 => 1.0 / graph.sets[peptide].len() as f64,
        total => limits[set] / total,
    };
    Ok(divided(problem, &abundances, share))
}

fn peptide_abundances(problem: &Problem) -> Column<PeptideNode, f64> {
    let (peps, psms) = (problem.data.peps(), &problem.graph.psms);
    let has_peps = psms.items().iter().all(|&psm| peps.pep(psm).is_some());
    if !has_peps && !problem.settings.count_psms {
        log::warn!("Without PEPs, or decoys to estimate them from, each PSM counts as 1.");
    }
    let weighs = has_peps && !problem.settings.count_psms;
    let worth = |&psm: &PsmId| 1.0 - peps.pep(psm).filter(|_| weighs).unwrap_or(0.0);
    psms.rows().map(|(_, psms)| psms.iter().map(worth).sum()).collect()
}

fn divided(
    problem: &Problem,
    peptides: &Column<PeptideNode, f64>,
    share: impl Fn(PeptideNode, SetNode) -> f64,
) -> Outcome {
    let abundance = |(set, own): (SetNode, &[PeptideNode])| {
        own.iter().map(|&peptide| peptides[peptide] * share(peptide, set)).sum()
    };
    let abundances: Vec<f64> = problem.graph.peptides.rows().map(abundance).collect();
    let log_odds = sigmoid::fit(&abundances);
    let rated = |(set, score)| {
        (
            vec![set],
            Rating { score, log_pep: Some(log_probability(-log_odds(score))), q_value: None },
        )
    };
    listing::groups(problem, problem.graph.set_nodes().zip(abundances).map(rated).collect()).into()
}
