//! Applies a list of filters. All have to pass, and each is skipped for items of another kind.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use super::expression::{Context, Filter, Item, Subject};
use super::fairness;
use crate::base::error::Result;
use crate::model::{
    Column, GroupId, Inference, ProteinId, PsmCounts, PsmId, Rating, Rules, Sets, Support, Tables,
    filled,
};

pub struct Gate<'a> {
    context: Context<'a>,
    filters: &'a [Filter],
    /// Whether decoys pass the filters that single them out, because they have yet to be counted.
    spares_decoys: bool,
    /// For each filter, whether it has turned out to single out decoys.
    is_against_decoys: Vec<bool>,
    /// The proteins that have lost their group or their last PSM, and the filter's position.
    removals: Mutex<BTreeSet<(usize, ProteinId)>>,
}

impl<'a> Gate<'a> {
    pub fn new(data: &'a Tables, rules: Rules, filters: &'a [Filter]) -> Result<Self> {
        Ok(Self {
            context: Context::new(data, rules, filters)?,
            filters,
            spares_decoys: false,
            is_against_decoys: vec![false; filters.len()],
            removals: Mutex::default(),
        })
    }

    /// For filtering before the groups are rated.
    pub fn spare_decoys(&mut self) {
        self.spares_decoys = true;
        let proteins = &self.context.data.proteins;
        for (position, filter) in
            self.of(Item::Protein).filter(|(_, filter)| filter.can_see_decoys())
        {
            let (mut before, mut after) = (PsmCounts::default(), PsmCounts::default());
            for id in proteins.ids() {
                before.add(proteins[id].is_decoy());
                if filter.accepts(&self.context, &Subject { members: &[id], ..Subject::default() })
                {
                    after.add(proteins[id].is_decoy());
                }
            }
            self.is_against_decoys[position] = fairness::is_against_decoys(before, after);
        }
    }

    pub fn sets(&self) -> &Sets {
        self.context.sets()
    }

    /// Of the filters that have been applied so far.
    pub fn filters_against_decoys(&self) -> Vec<Filter> {
        let judged = self.filters.iter().zip(&self.is_against_decoys);
        judged.filter(|(_, is_against)| **is_against).map(|(filter, _)| filter.clone()).collect()
    }

    /// Each protein that the filters have removed, with the filter that did it.
    pub fn into_removals(self) -> Vec<(ProteinId, String)> {
        let removals = self.removals.into_inner().unwrap_or_else(PoisonError::into_inner);
        removals
            .into_iter()
            .map(|(filter, protein)| (protein, self.filters[filter].to_string()))
            .collect()
    }

    fn note(&self, position: usize, proteins: impl IntoIterator<Item = ProteinId>) {
        let mut removals = self.removals.lock().unwrap_or_else(PoisonError::into_inner);
        removals.extend(proteins.into_iter().map(|protein| (position, protein)));
    }

    /// With their positions.
    fn of(&self, item: Item) -> impl Iterator<Item = (usize, &'a Filter)> + use<'a> {
        self.filters.iter().enumerate().filter(move |(_, filter)| filter.level == item)
    }

    fn is_spared(&self, position: usize, is_decoy: bool) -> bool {
        self.spares_decoys && is_decoy && self.is_against_decoys[position]
    }

    pub fn passes_peptide(&self, psms: &[PsmId]) -> bool {
        let subject = Subject { psms, ..Subject::default() };
        self.of(Item::Peptide).all(|(position, filter)| {
            let is_decoy = psms.iter().all(|&psm| self.context.data.psms.is_decoy(psm));
            self.is_spared(position, is_decoy) || filter.accepts(&self.context, &subject)
        })
    }

    /// During inference. `psms` is only called if there is a filter to ask.
    pub fn passes_group(
        &self,
        members: &[ProteinId],
        rating: Rating,
        psms: impl FnOnce() -> Vec<PsmId>,
    ) -> bool {
        let mut filters =
            self.of(Item::Protein).filter(|(_, filter)| !filter.needs_ranked_groups()).peekable();
        if filters.peek().is_none() {
            return true;
        }
        let subject = Subject { psms: &psms(), members, rating: Some(rating), rank: None };
        let is_decoy = members.iter().all(|&member| self.context.data.proteins[member].is_decoy());
        for (position, filter) in filters {
            if !self.is_spared(position, is_decoy) && !filter.accepts(&self.context, &subject) {
                self.note(position, members.iter().copied());
                return false;
            }
        }
        true
    }

    /// Unmarks the PSMs that fail.
    pub fn sift_psms(&mut self, keep: &mut Column<PsmId, bool>) {
        for (position, filter) in self.of(Item::Psm) {
            let before = keep.clone();
            for (psm, keep) in keep.iter_mut_enumerated().filter(|(_, keep)| **keep) {
                *keep =
                    filter.accepts(&self.context, &Subject { psms: &[psm], ..Subject::default() });
            }
            self.review(position, &before, keep, "PSM");
        }
    }

    /// Unmarks the PSMs of peptides that fail, judged by their marked PSMs.
    pub fn sift_peptides(&mut self, keep: &mut Column<PsmId, bool>) {
        for (position, filter) in self.of(Item::Peptide) {
            let before = keep.clone();
            let by_peptide =
                self.context.data.psms_by_peptide(keep.keys().filter(|&psm| keep[psm]));
            for (_, psms) in by_peptide.rows().filter(|(_, psms)| !psms.is_empty()) {
                let passes = filter.accepts(&self.context, &Subject { psms, ..Subject::default() });
                for &psm in psms {
                    keep[psm] = passes;
                }
            }
            self.review(position, &before, keep, "peptide");
        }
    }

    /// Looks at what one filter has done to the PSMs.
    fn review(
        &mut self,
        position: usize,
        before: &Column<PsmId, bool>,
        after: &mut Column<PsmId, bool>,
        item: &str,
    ) {
        let (data, filter) = (self.context.data, &self.filters[position]);
        self.is_against_decoys[position] =
            filter.can_see_decoys() && fairness::is_against_decoy_psms(data, before, after);
        for psm in data.psms.ids().filter(|&psm| self.is_spared(position, data.psms.is_decoy(psm)))
        {
            after[psm] = before[psm];
        }
        let mut has_lost_all: Column<ProteinId, bool> = filled(false, data.proteins.len());
        for (marks, value) in [(before, true), (after, false)] {
            for protein in
                marks.keys().filter(|&psm| marks[psm]).flat_map(|psm| data.psms.proteins(psm))
            {
                has_lost_all[protein] = value;
            }
        }
        self.note(position, has_lost_all.keys().filter(|&protein| has_lost_all[protein]));
        warn_if_emptied(filter, before.contains(&true) && !after.contains(&true), item);
    }

    /// Unmarks the finished groups that fail. Groups of equal score share a rank.
    pub fn sift_groups(&self, inference: &Inference, keep: &mut Column<GroupId, bool>) {
        let support = std::cell::LazyCell::new(|| Support::of(self.context.data, inference));
        let ties = inference.groups.raw.chunk_by(|a, b| a.rating.score == b.rating.score);
        let ranks: Column<GroupId, usize> =
            (1..).zip(ties).flat_map(|(rank, tied)| tied.iter().map(move |_| rank)).collect();
        for (position, filter) in self.of(Item::Protein) {
            let had_any = keep.contains(&true);
            for (id, keep) in keep.iter_mut_enumerated().filter(|(_, keep)| **keep) {
                let (group, psms) = (&inference.groups[id], &support.psms(id).collect::<Vec<_>>());
                *keep = filter.accepts(
                    &self.context,
                    &Subject {
                        psms,
                        members: &group.members,
                        rating: Some(group.rating),
                        rank: Some(ranks[id]),
                    },
                );
                if !*keep {
                    self.note(position, group.members.iter().copied());
                }
            }
            warn_if_emptied(filter, had_any && !keep.contains(&true), "protein group");
        }
    }
}

fn warn_if_emptied(filter: &Filter, is_emptied: bool, item: &str) {
    if is_emptied {
        log::warn!("No {item} is left after the filter '{filter}'.");
    }
}

/// Warns of the filters that are given where they do nothing.
pub fn warn_of_idle<'f>(filters: impl IntoIterator<Item = &'f Filter>, reason: &str) {
    for filter in filters {
        log::warn!("The filter '{filter}' has no effect: {reason}.");
    }
}
