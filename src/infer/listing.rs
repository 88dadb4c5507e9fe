//! Turns the sets that a method has chosen into groups.

use super::Problem;
use super::graph::SetNode;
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
