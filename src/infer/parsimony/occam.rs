//! Occam's razor (Uszkoreit et al. 2019): greedily takes the group that explains the most peptides
//! not yet explained, until all are. A shared peptide scores in every group that has it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::scoring::Scorer;
use crate::base::error::Result;
use crate::base::order::Order;
use crate::base::threads;
use crate::infer::graph::{PeptideNode, SetNode};
use crate::infer::{Graph, Outcome, Problem};
use crate::model::{Column, Group, filled};

pub fn infer(problem: &Problem) -> Result<Outcome> {
    let (scorer, graph) = (Scorer::new(problem)?, problem.graph);
    let sets: Vec<_> = graph.set_nodes().collect();
    let admitted = |&set: &SetNode| {
        Some(scorer.group(graph, set)).filter(|group| problem.admits(group, &[set]))
    };
    let mut groups: Column<SetNode, Option<Group>> = threads::map(&sets, admitted).into();
    let is_admitted: Column<SetNode, bool> = groups.iter().map(Option::is_some).collect();
    let is_admitted = &is_admitted;
    let supersets = |set: SetNode| graph.supersets(set).filter(move |&other| is_admitted[other]);
    // A subset of another is no candidate.
    let are_subsets = threads::map(&sets, |&set| supersets(set).next().is_some());
    for (group, is_subset) in groups.iter_mut().zip(are_subsets) {
        group.take_if(|_| is_subset);
    }

    let reported = cover(graph, &groups);
    for subset in graph.set_nodes().filter(|&set| !reported[set] && is_admitted[set]) {
        for set in supersets(subset).filter(|&set| reported[set]) {
            if let Some(group) = &mut groups[set] {
                group.subgroups.push(graph.members[subset].to_vec());
            }
        }
    }
    Ok(groups
        .into_iter()
        .zip(reported)
        .filter_map(|(group, is_reported)| group.filter(|_| is_reported))
        .collect::<Vec<_>>()
        .into())
}

/// Chooses among the candidates. Ties go to the higher score, then to the first accession.
fn cover(graph: &Graph, candidates: &Column<SetNode, Option<Group>>) -> Column<SetNode, bool> {
    let scores = candidates
        .iter_enumerated()
        .filter_map(|(set, group)| Some((set, group.as_ref()?.rating.score)));
    let mut by_score: Vec<_> = scores.collect();
    by_score.order_by(|a, b| b.1.total_cmp(&a.1));
    let mut unexplained: Column<SetNode, usize> =
        graph.peptides.rows().map(|(_, peptides)| peptides.len()).collect();
    let mut queue: BinaryHeap<_> = by_score
        .iter()
        .enumerate()
        .map(|(rank, &(set, _))| (unexplained[set], Reverse(rank), set))
        .collect();
    let mut is_explained: Column<PeptideNode, bool> = filled(false, graph.psms.len());
    let mut reported = filled(false, candidates.len());

    while let Some((count, rank, set)) = queue.pop() {
        // Counts only fall, so an entry can be corrected when it comes up.
        if count != unexplained[set] {
            queue.extend((unexplained[set] > 0).then_some((unexplained[set], rank, set)));
            continue;
        }
        let fresh: Vec<_> =
            graph.peptides[set].iter().copied().filter(|&peptide| !is_explained[peptide]).collect();
        // Candidates that would explain exactly the same are as good, and are reported too.
        for equal in graph.sets_with(&fresh).filter(|&other| candidates[other].is_some()) {
            reported[equal] = true;
        }
        for peptide in fresh {
            is_explained[peptide] = true;
            for &other in &graph.sets[peptide] {
                unexplained[other] -= 1;
            }
        }
    }
    reported
}
