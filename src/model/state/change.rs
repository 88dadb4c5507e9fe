//! The one way to change a dataset, and the one place that drops what no longer holds.

use std::collections::BTreeMap;

use super::fingerprint::Part;
use super::{Dataset, RateSource, Remaining};
use crate::model::Tables;

/// In the order in which they are derived from each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Evidence,
    Ranking,
    PsmRates,
    Groups,
    GroupRates,
}

/// What a change has dropped, and no step has derived again yet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Outdated {
    pub psm_rates: bool,
    pub groups: bool,
}

impl Dataset {
    /// Lets `step` rewrite `levels`, which are listed from the top. If that makes any difference, what
    /// was derived from them is dropped, with a warning.
    pub(crate) fn change<T>(&mut self, levels: &[Level], step: impl FnOnce(&mut Tables) -> T) -> T {
        let had_groups = self.inference.is_some();
        let watched = self.fingerprints(|part| self.must_watch(part, levels));
        let guarded = self.fingerprints(|part| {
            cfg!(debug_assertions) && levels.first().is_none_or(|&top| part.level() < top)
        });
        let result = step(&mut self.tables);
        let trespassed = self.changed_since(&guarded);
        debug_assert!(trespassed.is_empty(), "a change of {levels:?} has changed {trespassed:?}");

        self.outdated.psm_rates &= !levels.contains(&Level::PsmRates);
        self.outdated.groups &= !levels.contains(&Level::Groups);
        if had_groups && self.inference.is_none() && !levels.contains(&Level::Groups) {
            self.note_lost_groups("the peptides have other proteins now");
        }
        for part in self.changed_since(&watched) {
            self.drop_what_rests_on(part, levels);
        }
        result
    }

    /// For what nothing is derived from, such as thresholds, remarks and further score columns.
    pub(crate) fn annotate<T>(&mut self, step: impl FnOnce(&mut Tables) -> T) -> T {
        self.change(&[], step)
    }

    pub(crate) fn settings_mut(&mut self) -> &mut BTreeMap<String, String> {
        &mut self.tables.settings
    }

    pub(crate) fn outdated(&self) -> Outdated {
        self.outdated
    }

    /// Drops a level and all below it without a word, for a job that is about to derive them anew.
    pub(crate) fn start_over_from(&mut self, level: Level) {
        if level <= Level::PsmRates {
            self.tables.clear_psm_rates();
        }
        self.tables.inference = None;
    }

    /// Fresh input has nothing derived yet, and then no time goes into fingerprints.
    fn must_watch(&self, part: Part, levels: &[Level]) -> bool {
        let Some(&lowest) = levels.last() else { return false };
        let is_anything_below = lowest < Level::PsmRates && self.has_psm_rates()
            || lowest < Level::GroupRates && self.inference.is_some();
        if !is_anything_below || !levels.contains(&part.level()) {
            return false;
        }
        // To restore what a format has left out is no change.
        match part {
            // A file lists a spectrum once for each search.
            Part::Spectra => self.is_merged,
            // mzTab and mzIdentML have no flag for some proteins.
            Part::ProteinMarks => self.proteins.ids().all(|id| self.proteins[id].decoy.is_some()),
            _ => true,
        }
    }

    fn fingerprints(&self, is_wanted: impl Fn(Part) -> bool) -> Vec<(Part, u64)> {
        let parts = Part::ALL.into_iter().filter(|&part| is_wanted(part));
        parts.map(|part| (part, part.fingerprint(self))).collect()
    }

    fn changed_since(&self, fingerprints: &[(Part, u64)]) -> Vec<Part> {
        let changed =
            fingerprints.iter().filter(|(part, earlier)| part.fingerprint(self) != *earlier);
        changed.map(|&(part, _)| part).collect()
    }

    fn drop_what_rests_on(&mut self, part: Part, rewritten: &[Level]) {
        match part {
            Part::DecoyMarks => {
                let cause = "other PSMs are decoys now";
                for run in &mut self.tables.runs {
                    run.record.had_decoys = false;
                }
                self.drop_psm_rates(cause);
                self.drop_groups(cause);
                self.drop_group_rates();
            }
            // Rates from before a filter cannot be had again, and are better than new ones.
            Part::Runs | Part::Spectra if self.remaining() != Remaining::All => log::warn!(
                "Some PSMs turn out to share a run or a spectrum, but they were rated and filtered apart. \
                 They keep their q-values and do not compete. To change that, merge them before ProteaFDR."
            ),
            Part::Runs | Part::Spectra => {
                let cause = "PSMs that were rated apart turn out to share a run or a spectrum";
                self.drop_psm_rates(cause);
                self.drop_groups(cause);
            }
            Part::Peptides => {
                self.tables.clear_peptide_rates();
                self.drop_groups("other modifications tell peptides apart now");
            }
            Part::Proteins | Part::ProteinMarks => {
                self.drop_groups("the proteins or their decoy marks have changed");
                self.drop_group_rates();
            }
            Part::Ranking => {
                let cause = "another score ranks the PSMs now";
                if !rewritten.contains(&Level::PsmRates) {
                    self.drop_psm_rates(cause);
                }
                self.drop_or_keep_groups(cause);
            }
            Part::PsmRates => self.drop_or_keep_groups("the PSMs have new q-values or PEPs"),
            Part::Groups => self.drop_group_rates(),
            Part::GroupRates => {}
        }
    }

    fn drop_psm_rates(&mut self, cause: &str) {
        if self.has_psm_rates() {
            log::warn!("The input's q-values and PEPs no longer hold, because {cause}.");
            self.tables.clear_psm_rates();
            self.outdated.psm_rates = true;
        }
    }

    /// A list that was cut could not be inferred again, and is still right for the PSMs as they were rated.
    fn drop_or_keep_groups(&mut self, cause: &str) {
        if self.inference.as_ref().is_some_and(|inference| inference.is_partial) {
            log::warn!(
                "Although {cause}, the input's protein groups keep their scores and q-values, since they are \
                 only a part of the list."
            );
        } else {
            self.drop_groups(cause);
        }
    }

    /// Another program's groups came with the input, and rest on nothing that Protea has derived.
    pub(super) fn drop_groups(&mut self, cause: &str) {
        if self.tables.inference.take_if(|inference| inference.foreign_engine.is_none()).is_some() {
            self.note_lost_groups(cause);
        }
    }

    fn note_lost_groups(&mut self, cause: &str) {
        log::warn!("The input's protein groups no longer hold, because {cause}.");
        self.outdated.groups = true;
    }

    fn drop_group_rates(&mut self) {
        let Some(inference) = &mut self.tables.inference else { return };
        if inference.q_value_source.take_if(|source| *source != RateSource::Input).is_some() {
            log::warn!(
                "The q-values of the input's protein groups no longer hold, and are dropped."
            );
            inference.undo_rescoring(&self.tables.proteins);
            for group in &mut inference.groups {
                group.rating.q_value = None;
                group.lost_to_counterpart = false;
            }
        }
    }
}
