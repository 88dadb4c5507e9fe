//! The linear program of He et al. (2016, equations 5 to 8), in a smaller form that has the same
//! optimum. Let t be the most that a group may take of any one peptide. A division exists exactly if
//! each peptide's groups have a summed t of at least its abundance, so the t are the only unknowns.

use microlp::{ComparisonOp, OptimizationDirection, Problem};
use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::infer::components::{Component, connect};
use crate::infer::graph::{Graph, PeptideNode, Region, SetNode};
use crate::model::{Column, filled};

/// Among equally good solutions, this much extra cost steers to the groups with more evidence.
const TIE_BREAK: f64 = 1e-6;

/// The t with the least sum.
pub fn least_limits(
    graph: &Graph,
    abundances: &Column<PeptideNode, f64>,
) -> Result<Column<SetNode, f64>> {
    let regions = graph.regions();
    let highest = |(_, peptides): (_, &[PeptideNode])| {
        peptides.iter().map(|&id| abundances[id]).fold(0.0, f64::max)
    };
    let mut demands: Column<Region, f64> = regions.peptides.rows().map(highest).collect();

    // A group has to cover its unique peptides. That settles most regions without a solver.
    let mut limits: Column<SetNode, f64> = filled(0.0, graph.members.len());
    for (region, sets) in regions.sets.rows().filter(|(_, sets)| sets.len() == 1) {
        limits[sets[0]] = demands[region];
    }
    for (region, sets) in regions.sets.rows() {
        demands[region] -= sets.iter().map(|&set| limits[set]).sum::<f64>();
    }
    let components =
        connect(limits.len(), regions.sets.rows().filter(|&(region, _)| demands[region] > 0.0));
    let cost = |set: SetNode| {
        1.0 + TIE_BREAK / (1.0 + graph.peptides[set].iter().map(|&id| abundances[id]).sum::<f64>())
    };
    let solutions: Vec<_> =
        components.par_iter().map(|component| solve(component, &demands, cost)).collect();
    for (component, solution) in components.iter().zip(solutions) {
        component.sets.iter().zip(solution?).for_each(|(&set, more)| limits[set] += more);
    }
    Ok(limits)
}

fn solve(
    component: &Component,
    demands: &Column<Region, f64>,
    cost: impl Fn(SetNode) -> f64,
) -> Result<Vec<f64>> {
    let mut program = Problem::new(OptimizationDirection::Minimize);
    let unknowns: Vec<_> = component
        .sets
        .iter()
        .map(|&set| program.add_var(cost(set), (0.0, f64::INFINITY)))
        .collect();
    for ((_, hosts), &region) in component.hosts.rows().zip(&component.regions) {
        program.add_constraint(
            hosts.iter().map(|&host| (unknowns[host], 1.0)),
            ComparisonOp::Ge,
            demands[region],
        );
    }
    let solution = program
        .solve()
        .map_err(|cause| cause.to_string())
        .and_then(|outcome| outcome.into_solution().map_err(|_| "it was interrupted".to_owned()))
        .map_err(|cause| {
            Error::incompatible(format!(
                "the linear program of {} connected groups failed: {cause}",
                unknowns.len()
            ))
            .remedy("Use another -method, or a stricter -psm_fdr.")
        })?;
    Ok(unknowns.iter().map(|&unknown| solution.var_value(unknown).max(0.0)).collect())
}
