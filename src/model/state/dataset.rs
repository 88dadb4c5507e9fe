//! What users of the library hold.

use super::Outdated;
use crate::model::{Counts, Tables};

/// Search results, and whatever the steps have added to them.
#[derive(Clone, Default)]
pub struct Dataset {
    pub(super) tables: Tables,
    pub(super) outdated: Outdated,
    /// Whether it was put together from several, whose spectra may turn out to be the same.
    pub(super) is_merged: bool,
}

/// There is no `DerefMut`: all changes have to pass [`Dataset::change`].
#[doc(hidden)]
impl std::ops::Deref for Dataset {
    type Target = Tables;

    fn deref(&self) -> &Tables {
        &self.tables
    }
}

/// The tables are far too long to print.
impl std::fmt::Debug for Dataset {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Dataset({:?}, {} groups)", self.counts(), self.groups().count())
    }
}

/// A protein group, as [`Dataset::groups`] reports it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProteinGroup<'a> {
    /// The proteins between which the evidence does not decide: targets, then decoys, each in byte order.
    pub accessions: Vec<&'a str>,
    /// Higher is better.
    pub score: f64,
    /// `None` if it cannot be estimated, or if the group lost to its target or decoy counterpart.
    pub q_value: Option<f64>,
    /// Whether all members are decoys.
    pub decoy: bool,
    /// The chance that it is present, if the method gives one.
    pub probability: Option<f64>,
}

impl Dataset {
    pub(crate) fn of(tables: Tables) -> Self {
        Self { tables, ..Self::default() }
    }

    /// Counts spectra, PSMs, peptides and accessions.
    pub fn counts(&self) -> Counts {
        self.counts_of(self.psms.ids())
    }

    /// The protein groups, best first. There are none before inference.
    pub fn groups(&self) -> impl Iterator<Item = ProteinGroup<'_>> {
        let groups = self.inference.iter().flat_map(|inference| &inference.groups);
        groups.map(|group| ProteinGroup {
            accessions: self.proteins.accessions(&group.members).collect(),
            score: group.rating.score,
            q_value: group.rating.q_value,
            decoy: group.is_decoy(&self.proteins),
            probability: group.rating.probability(),
        })
    }
}
