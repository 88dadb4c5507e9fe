//! Report all (Uszkoreit et al. 2019): every set of proteins that has a peptide is a group.

use super::scoring::Scorer;
use super::{Graph, Outcome, Settings};
use crate::error::Result;
use crate::model::Dataset;

pub fn infer(data: &Dataset, graph: &Graph, settings: &Settings) -> Result<Outcome> {
    let scorer = Scorer::new(data, graph, settings)?;
    Ok(graph.set_nodes().map(|set| scorer.group(graph, set)).collect::<Vec<_>>().into())
}
