//! Which sets are homologs of each other: those that share a peptide. A *master* is a set that has
//! more evidence than any of its homologs.

use std::cmp::Ordering;

use super::Evidence;
use crate::infer::graph::{PeptideNode, SetNode};
use crate::model::Column;

type Strengths = Column<SetNode, f64>;

pub struct Families {
    strengths: Strengths,
    /// The strongest set that has each peptide, as the razor rule would assign it.
    pub razor_set: Column<PeptideNode, SetNode>,
    pub strongest_homolog: Column<SetNode, Option<SetNode>>,
}

impl Families {
    pub fn of(evidence: &Evidence) -> Self {
        let graph = evidence.graph;
        let strengths: Strengths =
            graph.peptides.rows().map(|(_, peptides)| evidence.strength(peptides)).collect();

        let mut razor_set: Column<PeptideNode, SetNode> = Column::new();
        let mut runner_up: Column<PeptideNode, Option<SetNode>> = Column::new();
        for (_, sets) in graph.sets.rows() {
            let first = strongest(&strengths, sets.iter().copied()).unwrap_or(sets[0]);
            razor_set.push(first);
            runner_up.push(strongest(&strengths, sets.iter().copied().filter(|&set| set != first)));
        }

        let mut strongest_homolog = Column::new();
        for (set, peptides) in graph.peptides.rows() {
            let homologs = peptides.iter().filter_map(|&peptide| {
                if razor_set[peptide] == set {
                    runner_up[peptide]
                } else {
                    Some(razor_set[peptide])
                }
            });
            strongest_homolog.push(strongest(&strengths, homologs));
        }
        Self { strengths, razor_set, strongest_homolog }
    }

    pub fn is_master(&self, set: SetNode) -> bool {
        self.strongest_homolog[set]
            .is_none_or(|homolog| order(&self.strengths, set, homolog).is_lt())
    }
}

fn strongest(strengths: &Strengths, sets: impl Iterator<Item = SetNode>) -> Option<SetNode> {
    sets.min_by(|&a, &b| order(strengths, a, b))
}

/// Strongest first.
fn order(strengths: &Strengths, a: SetNode, b: SetNode) -> Ordering {
    strengths[b].total_cmp(&strengths[a]).then(a.cmp(&b))
}
