//! Turns the sets that a method has chosen into groups.

use super::Problem;
use super::graph::{Graph, PeptideNode, SetNode};
use crate::base::order::Order;
use crate::model::{Column, Group, Rating, filled};

/// Takes each group's sets and rating. A set that is in none becomes a sub-group of those that
/// have all its peptides.
pub fn groups(problem: &Problem, chosen: Vec<(Vec<SetNode>, Rating)>) -> Vec<Group> {
    let graph = problem.graph;
    let mut group_of: Column<SetNode, Option<usize>> = filled(None, graph.members.len());
    let mut groups = Vec::new();
    for (sets, rating) in &chosen {
        for &set in sets {
            group_of[set] = Some(groups.len());
        }
        let members = sets.iter().flat_map(|&set| &graph.members[set]).copied().collect();
        groups.push(Group { members, rating: *rating, ..Group::default() });
    }
    for subset in graph.set_nodes().filter(|&set| group_of[set].is_none()) {
        for group in graph.supersets(subset).filter_map(|set| group_of[set]) {
            let (subgroups, members) = (&mut groups[group].subgroups, &graph.members[subset]);
            if subgroups.last().is_none_or(|last| last != members) {
                subgroups.push(members.to_vec());
            }
        }
    }
    let pairs = groups.into_iter().zip(chosen);
    pairs.filter(|(group, (sets, _))| problem.admits(group, sets)).map(|pair| pair.0).collect()
}

/// A group without a peptide of its own needs this probability to be listed.
const VERY_LIKELY: f64 = 0.8;

/// Drops the doubtful groups whose peptides all belong to other groups too, the least likely first.
/// Among thousands of certain groups they would pass any FDR, which is only a mean.
pub fn without_redundant(
    graph: &Graph,
    mut chosen: Vec<(Vec<SetNode>, Rating)>,
) -> Vec<(Vec<SetNode>, Rating)> {
    let mut owners: Column<PeptideNode, u32> = filled(0, graph.sets.len());
    for (sets, _) in &chosen {
        for peptide in graph.peptides_of(sets) {
            owners[peptide] += 1;
        }
    }
    chosen.order_by(|a, b| a.1.score.total_cmp(&b.1.score).then_with(|| b.0.cmp(&a.0)));
    chosen.retain(|(sets, rating)| {
        if rating.probability().is_none_or(|probability| probability >= VERY_LIKELY) {
            return true;
        }
        let peptides = graph.peptides_of(sets);
        let has_own = peptides.iter().any(|&peptide| owners[peptide] == 1);
        for peptide in peptides.into_iter().filter(|_| !has_own) {
            owners[peptide] -= 1;
        }
        has_own
    });
    chosen
}
