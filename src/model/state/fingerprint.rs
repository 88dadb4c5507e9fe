//! Tells whether a part of the tables is what it was, without keeping a copy.

use std::hash::{BuildHasher, Hash, Hasher};

use super::Level;
use crate::model::{ScoreType, Tables};

/// The parts of the levels, which differ in what is derived from them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    DecoyMarks,
    Runs,
    Spectra,
    Peptides,
    Proteins,
    ProteinMarks,
    Ranking,
    PsmRates,
    Groups,
    GroupRates,
}

impl Part {
    pub const ALL: [Self; 10] = [
        Self::DecoyMarks,
        Self::Runs,
        Self::Spectra,
        Self::Peptides,
        Self::Proteins,
        Self::ProteinMarks,
        Self::Ranking,
        Self::PsmRates,
        Self::Groups,
        Self::GroupRates,
    ];

    pub fn level(self) -> Level {
        match self {
            Self::DecoyMarks
            | Self::Runs
            | Self::Spectra
            | Self::Peptides
            | Self::Proteins
            | Self::ProteinMarks => Level::Evidence,
            Self::Ranking => Level::Ranking,
            Self::PsmRates => Level::PsmRates,
            Self::Groups => Level::Groups,
            Self::GroupRates => Level::GroupRates,
        }
    }

    /// Only good for a comparison within one process.
    pub fn fingerprint(self, tables: &Tables) -> u64 {
        let hasher = &mut foldhash::fast::FixedState::default().build_hasher();
        match self {
            Self::DecoyMarks => {
                hash_all(tables.psms.ids().map(|psm| tables.psms.is_decoy(psm)), hasher)
            }
            Self::Runs => tables.runs.len().hash(hasher),
            Self::Spectra => tables.spectra.len().hash(hasher),
            Self::Peptides => tables.counted_modifications.hash(hasher),
            Self::Proteins => {
                hash_all(tables.psms.occurrences.items().iter().map(|at| at.protein), hasher)
            }
            Self::ProteinMarks => {
                hash_all(tables.proteins.ids().map(|id| tables.proteins[id].is_decoy()), hasher)
            }
            Self::Ranking => hash_ranking(tables, hasher),
            Self::PsmRates => hash_psm_rates(tables, hasher),
            Self::Groups => hash_groups(tables, hasher),
            Self::GroupRates => {
                for group in tables.inference.iter().flat_map(|inference| &inference.groups) {
                    (group.rating.score.to_bits(), group.rating.q_value.map(f64::to_bits))
                        .hash(hasher);
                }
            }
        }
        hasher.finish()
    }
}

fn hash_all(items: impl Iterator<Item: Hash>, hasher: &mut impl Hasher) {
    for item in items {
        item.hash(hasher);
    }
}

/// Until a search is rated, nothing depends on its ranking.
fn hash_ranking(tables: &Tables, hasher: &mut impl Hasher) {
    for assessment in tables.searches.iter().filter_map(|search| search.assessment.as_ref()) {
        let score = tables.scores.named(&assessment.ranked_by);
        (&assessment.ranked_by, score.map(|score| score.score_type.higher_is_better)).hash(hasher);
    }
}

/// Groups rest on these two, and not on the q-values of peptides.
fn hash_psm_rates(tables: &Tables, hasher: &mut impl Hasher) {
    let Some(q_values) = tables.scores.named(ScoreType::OWN_Q_VALUE) else { return };
    let peps = tables.peps();
    for psm in tables.psms.ids() {
        [q_values.get(psm), peps.pep(psm)].map(|value| value.map(f64::to_bits)).hash(hasher);
    }
}

/// A sum, since new q-values and rescoring put the same groups in another order.
fn hash_groups(tables: &Tables, hasher: &mut impl Hasher) {
    let mut sum: u64 = 0;
    for group in tables.inference.iter().flat_map(|inference| &inference.groups) {
        let own_score = group.before_rescoring.unwrap_or(group.rating).score.to_bits();
        for member in &group.members {
            let hash = foldhash::fast::FixedState::default().hash_one((
                member,
                group.members.len(),
                own_score,
            ));
            sum = sum.wrapping_add(hash);
        }
    }
    sum.hash(hasher);
}
