//! Complexes that are nearly the same count once (Kong et al. 2022, section 3.3).

use super::{ComplexId, Settings};
use crate::model::{Column, filled};
use crate::rescore::matching::MatchedComplexes;

/// A complex is redundant if one that is more likely present shares too much of the smaller of the two.
pub fn find(
    matched: &MatchedComplexes,
    presence: &Column<ComplexId, f64>,
    settings: &Settings,
) -> Column<ComplexId, bool> {
    let Some(max_overlap) = settings.max_overlap else { return filled(false, presence.len()) };
    let of_member = matched.complexes_of_members();
    let is_redundant = |(id, members): (ComplexId, &[_])| {
        let others = members.iter().flat_map(|&member| &of_member[member]);
        let mut stronger: Vec<_> =
            others.filter(|&&other| presence[other] > presence[id] + 1e-12).collect();
        stronger.sort_unstable();
        let overlaps = |shared: &[&ComplexId]| {
            shared.len() as f64
                > max_overlap * members.len().min(matched.members[*shared[0]].len()) as f64
        };
        members.len() >= settings.min_complex_size && stronger.chunk_by(|a, b| a == b).any(overlaps)
    };
    matched.members.rows().map(is_redundant).collect()
}
