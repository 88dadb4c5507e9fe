//! Who is related to whom. Sets are relatives if they share a peptide, and a *founder* is a set that
//! has more evidence than any of its relatives.

use std::cmp::Ordering;

use super::Evidence;
use crate::infer::graph::{PeptideNode, SetNode};
use crate::model::Column;

pub struct Families {
    strengths: Column<SetNode, f64>,
    /// The strongest set that has each peptide.
    pub owners: Column<PeptideNode, SetNode>,
    /// Each set's strongest relative.
    pub relatives: Column<SetNode, Option<SetNode>>,
}

impl Families {
    pub fn of(evidence: &Evidence) -> Self {
        let graph = evidence.graph;
        let strengths =
            graph.peptides.rows().map(|(_, peptides)| evidence.strength(peptides)).collect();
        let strongest =
            |sets: &mut dyn Iterator<Item = SetNode>| sets.min_by(|&a, &b| order(&strengths, a, b));
        let best_two = |(_, sets): (_, &[SetNode])| {
            let first = strongest(&mut sets.iter().copied()).unwrap_or(sets[0]);
            (first, strongest(&mut sets.iter().copied().filter(|&set| set != first)))
        };
        let hosts: Column<PeptideNode, _> = graph.sets.rows().map(best_two).collect();
        let relative = |(set, peptides): (SetNode, &[PeptideNode])| {
            let other = |&peptide: &PeptideNode| {
                Some(hosts[peptide].0).filter(|&first| first != set).or(hosts[peptide].1)
            };
            strongest(&mut peptides.iter().filter_map(other))
        };
        let relatives = graph.peptides.rows().map(relative).collect();
        Self { owners: hosts.iter().map(|two| two.0).collect(), relatives, strengths }
    }

    pub fn is_founder(&self, set: SetNode) -> bool {
        self.relatives[set].is_none_or(|relative| order(&self.strengths, set, relative).is_lt())
    }
}

/// Strongest first.
fn order(strengths: &Column<SetNode, f64>, a: SetNode, b: SetNode) -> Ordering {
    strengths[b].total_cmp(&strengths[a]).then(a.cmp(&b))
}
