//! The linear program of He et al. (2016, equations 5 to 8), in a smaller form that has the same
//! optimum. Let t be the most that a group may take of any one peptide. A division exists exactly if
//! each peptide's groups have a summed t of at least its abundance, so the t are the only unknowns.

use super::program::{Program, Solution};
use crate::base::error::{Error, Result};
use crate::base::tally::thousands;
use crate::base::threads;
use crate::infer::components::{Component, connect};
use crate::infer::graph::{Graph, PeptideNode, Region, SetNode};
use crate::model::{Column, filled};

/// Among equally good solutions, this much extra cost steers to the groups with more evidence.
const TIE_BREAK: f64 = 1e-6;
/// The most groups in a component that the simplex method gets.
const MOST_EXACT: usize = 1000;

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
    let solutions = threads::map(&components, |component| solve(component, &demands, cost));
    let (mut approximated, mut total_excess) = (0, 0.0);
    for (component, solution) in components.iter().zip(solutions) {
        let Solution { amounts, excess } = solution?;
        for (&set, more) in component.sets.iter().zip(amounts) {
            limits[set] += more;
        }
        approximated += usize::from(excess.is_some());
        total_excess += excess.unwrap_or(0.0);
    }
    if approximated > 0 {
        log::debug!(
            "Components too large for the simplex method: {}. They get the proximal point method, which leaves the objective at most {total_excess:.3} too high.",
            thousands(approximated)
        );
    }
    Ok(limits)
}

fn solve(
    component: &Component,
    demands: &Column<Region, f64>,
    cost: impl Fn(SetNode) -> f64,
) -> Result<Solution> {
    crate::base::interrupt::check();
    let program = Program {
        costs: component.sets.iter().map(|&set| cost(set)).collect(),
        demands: component.regions.iter().map(|&region| demands[region]).collect(),
        rows: &component.hosts,
    };
    let size = component.sets.len();
    if size > MOST_EXACT {
        return Ok(program.approximate());
    }
    program.solve().map_err(|cause| {
        Error::incompatible(format!(
            "the linear program of {size} connected groups failed: {cause}"
        ))
        .remedy("Use another -method, or a stricter -psm_fdr.")
    })
}
