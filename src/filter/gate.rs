//! Applies a list of filters. All have to pass, and each is skipped for items of another level.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use super::expression::{Context, Filter, Level, Subject};
use crate::base::error::Result;
use crate::model::{Column, GroupId, Inference, ProteinId, PsmId, Rating, Rules, Support, Tables};

pub struct Gate<'a> {
    context: Context<'a>,
    filters: &'a [Filter],
    /// The proteins that have lost their group or their last PSM, and the filter's position.
    removals: Mutex<BTreeSet<(usize, ProteinId)>>,
}

impl<'a> Gate<'a> {
    pub fn new(data: &'a Tables, rules: Rules, filters: &'a [Filter]) -> Result<Self> {
        Ok(Self {
            context: Context::new(data, rules, filters)?,
            filters,
            removals: Mutex::default(),
        })
    }

    pub fn sets(&self) -> &crate::model::Sets {
        self.context.sets()
    }

    /// Each protein that the filters have removed, with the filter that did it.
    pub fn into_removals(self) -> Vec<(ProteinId, String)> {
        let removals = self.removals.into_inner().unwrap_or_else(PoisonError::into_inner);
        removals
            .into_iter()
            .map(|(filter, protein)| (protein, self.filters[filter].to_string()))
            .collect()
    }

    fn note(&self, filter: &Filter, proteins: impl IntoIterator<Item = ProteinId>) {
        let position =
            self.filters.iter().position(|known| std::ptr::eq(known, filter)).unwrap_or(0);
        let mut removals = self.removals.lock().unwrap_or_else(PoisonError::into_inner);
        removals.extend(proteins.into_iter().map(|protein| (position, protein)));
    }

    fn note_bereft(
        &self,
        filter: &Filter,
        before: &Column<PsmId, bool>,
        after: &Column<PsmId, bool>,
    ) {
        let data = self.context.data;
        let mut is_bereft: Column<ProteinId, bool> =
            crate::model::filled(false, data.proteins.len());
        for (marks, value) in [(before, true), (after, false)] {
            let proteins =
                marks.keys().filter(|&psm| marks[psm]).flat_map(|psm| data.psms.proteins(psm));
            proteins.for_each(|protein| is_bereft[protein] = value);
        }
        self.note(filter, is_bereft.keys().filter(|&protein| is_bereft[protein]));
    }

    fn at(&self, level: Level) -> impl Iterator<Item = &Filter> {
        self.filters.iter().filter(move |filter| filter.level == level)
    }

    fn passes(&self, level: Level, subject: Subject) -> bool {
        self.at(level).all(|filter| filter.accepts(&self.context, &subject))
    }

    pub fn passes_peptide(&self, psms: &[PsmId]) -> bool {
        self.passes(Level::Peptide, Subject { psms, ..Subject::default() })
    }

    /// During inference. `psms` is only called if there is a filter to ask.
    pub fn passes_group(
        &self,
        members: &[ProteinId],
        rating: Rating,
        psms: impl FnOnce() -> Vec<PsmId>,
    ) -> bool {
        let mut filters =
            self.at(Level::Protein).filter(|filter| !filter.needs_ranked_groups()).peekable();
        filters.peek().is_none() || {
            let subject = Subject { psms: &psms(), members, rating: Some(rating), rank: None };
            let failed = filters.find(|filter| !filter.accepts(&self.context, &subject));
            failed.inspect(|filter| self.note(filter, members.iter().copied())).is_none()
        }
    }

    /// Unmarks the PSMs that fail.
    pub fn sift_psms(&self, keep: &mut Column<PsmId, bool>) {
        for filter in self.at(Level::Psm) {
            let before = keep.clone();
            for (psm, keep) in keep.iter_mut_enumerated().filter(|(_, keep)| **keep) {
                *keep =
                    filter.accepts(&self.context, &Subject { psms: &[psm], ..Subject::default() });
            }
            self.note_bereft(filter, &before, keep);
            warn_if_emptied(filter, before.contains(&true) && !keep.contains(&true), "PSM");
        }
    }

    /// Unmarks the PSMs of peptides that fail, judged by their marked PSMs.
    pub fn sift_peptides(&self, keep: &mut Column<PsmId, bool>) {
        for filter in self.at(Level::Peptide) {
            let before = keep.clone();
            let by_peptide =
                self.context.data.psms_by_peptide(keep.keys().filter(|&psm| keep[psm]));
            for (_, psms) in by_peptide.rows().filter(|(_, psms)| !psms.is_empty()) {
                let passes = filter.accepts(&self.context, &Subject { psms, ..Subject::default() });
                psms.iter().for_each(|&psm| keep[psm] = passes);
            }
            self.note_bereft(filter, &before, keep);
            warn_if_emptied(filter, before.contains(&true) && !keep.contains(&true), "peptide");
        }
    }

    /// Unmarks the finished groups that fail. Groups of equal score share a rank.
    pub fn sift_groups(&self, inference: &Inference, keep: &mut Column<GroupId, bool>) {
        let support = std::cell::LazyCell::new(|| Support::of(self.context.data, inference));
        let ties = inference.groups.raw.chunk_by(|a, b| a.rating.score == b.rating.score);
        let ranks: Column<GroupId, usize> =
            (1..).zip(ties).flat_map(|(rank, tied)| tied.iter().map(move |_| rank)).collect();
        for filter in self.at(Level::Protein) {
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
                    self.note(filter, group.members.iter().copied());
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
    filters
        .into_iter()
        .for_each(|filter| log::warn!("The filter '{filter}' has no effect: {reason}."));
}
