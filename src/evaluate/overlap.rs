//! Which proteins two results have in common. Programs group differently, so a group counts as
//! found by another result if any of its members is.

use foldhash::HashSet;

use super::{GroupList, GroupRecord, Truth};
use crate::model::bare_accession;

/// The reported groups of `result`, divided by whether `other` reports them too.
pub struct Overlap<'a> {
    pub result: &'a str,
    pub other: &'a str,
    pub shared: usize,
    pub only: usize,
    /// Those of `only` that are not known to be absent.
    pub only_true: Option<usize>,
}

/// For each ordered pair of results.
pub fn overlaps<'a>(lists: &'a [GroupList], truth: &Truth, fdr: f64) -> Vec<Overlap<'a>> {
    fn names(group: &GroupRecord) -> impl Iterator<Item = &str> {
        group.accessions.iter().map(|name| bare_accession(name))
    }
    let reported: Vec<HashSet<&str>> =
        lists.iter().map(|list| list.reported(fdr).flat_map(names).collect()).collect();
    let compare = |(first, second): (usize, usize)| {
        let is_shared =
            |group: &&GroupRecord| names(group).any(|name| reported[second].contains(name));
        let (shared, only): (Vec<_>, Vec<_>) = lists[first].reported(fdr).partition(is_shared);
        Overlap {
            result: &lists[first].name,
            other: &lists[second].name,
            shared: shared.len(),
            only: only.len(),
            only_true: truth.if_known(only.iter().filter(|group| !truth.is_absent(group)).count()),
        }
    };
    let pairs =
        (0..lists.len()).flat_map(|first| (0..lists.len()).map(move |second| (first, second)));
    pairs.filter(|(first, second)| first != second).map(compare).collect()
}
