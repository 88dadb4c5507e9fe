//! Report all (Uszkoreit et al. 2019): every set of proteins that has a peptide is a group.

use super::scoring::Scorer;
use crate::base::error::Result;
use crate::infer::{Outcome, Problem};

pub fn infer(problem: &Problem) -> Result<Outcome> {
    let (scorer, graph) = (Scorer::new(problem)?, problem.graph);
    let group = |set| Some(scorer.group(graph, set)).filter(|group| problem.admits(group, &[set]));
    Ok(graph.set_nodes().filter_map(group).collect::<Vec<_>>().into())
}
