//! What is known about the sample.

use foldhash::HashSet;
use regex::Regex;

use super::GroupRecord;
use crate::model::bare_accession;

pub enum Truth {
    /// All proteins that are there, by their keys.
    Present(HashSet<String>),
    /// Proteins that were added to the database and cannot be there. `ratio` is their size, divided
    /// by that of the rest.
    Entrapment { pattern: Regex, ratio: f64 },
    /// An ordinary sample.
    Unknown,
}

/// The bare accession in any letter case. Isoforms stay apart, since a sample may have only one.
fn key(accession: &str) -> String {
    bare_accession(&accession.to_ascii_lowercase()).to_ascii_uppercase()
}

impl Truth {
    pub fn of_present<'a>(accessions: impl IntoIterator<Item = &'a str>) -> Self {
        Self::Present(accessions.into_iter().map(key).collect())
    }

    /// Leaves out a figure that only a known truth gives a meaning.
    pub fn if_known<T>(&self, figure: T) -> Option<T> {
        (!matches!(self, Self::Unknown)).then_some(figure)
    }

    /// Whether none of its members can be there.
    pub fn is_absent(&self, group: &GroupRecord) -> bool {
        group.accessions.iter().all(|name| match self {
            Self::Present(present) => !present.contains(&key(name)),
            Self::Entrapment { pattern, .. } => pattern.is_match(name),
            Self::Unknown => false,
        })
    }

    /// How many of `listed` groups are false. For each one that falls on an entrapment protein, another
    /// 1 / ratio fall unseen on the others.
    pub fn false_groups(&self, absent: usize, listed: usize) -> f64 {
        match self {
            Self::Present(_) | Self::Unknown => absent as f64,
            Self::Entrapment { ratio, .. } => {
                (absent as f64 * (1.0 + 1.0 / ratio)).min(listed as f64)
            }
        }
    }

    /// The number of present proteins, if it is known.
    pub fn total(&self) -> Option<f64> {
        let Self::Present(present) = self else { return None };
        Some(present.len() as f64)
    }
}
