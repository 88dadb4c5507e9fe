//! What an earlier study could tell of the simulated sample.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::proteome::{self, Proteome, log_normal};

/// The chance that a study of the same tissue lists a present protein, an absent homolog of a present
/// one, and any other.
const LISTS_PRESENT: f64 = 0.85;
const LISTS_HOMOLOG: f64 = 0.4;
const LISTS_ABSENT: f64 = 0.1;
/// The spread of the natural logarithm of the ratio between the two studies' abundances.
const DISAGREEMENT: f64 = 1.0;

/// What another study is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prior {
    /// It agrees with the sample, apart from noise.
    SameTissue,
    /// The same abundances, for proteins that are chosen by chance.
    Shuffled,
    /// Other families are present, independently of those in the sample.
    OtherTissue,
}

impl Proteome {
    /// Zero for a protein that is not listed.
    pub(super) fn prior_abundances(&self, prior: Prior) -> Vec<f64> {
        let random = &mut Pcg64::seed_from_u64(!self.settings.seed ^ 1 << 48);
        if prior == Prior::OtherTissue {
            return proteome::abundances(&self.settings, &self.families, &[], random);
        }
        let mut listed = Vec::new();
        for family in &self.families {
            let of_family = self.abundances[family.clone()].iter().copied().fold(0.0, f64::max);
            for &own in &self.abundances[family.clone()] {
                let (chance, abundance) = if own > 0.0 {
                    (LISTS_PRESENT, own)
                } else if of_family > 0.0 {
                    (LISTS_HOMOLOG, of_family)
                } else {
                    (LISTS_ABSENT, 0.3)
                };
                let measured = abundance * log_normal(DISAGREEMENT, random);
                listed.push(if random.random_bool(chance) { measured } else { 0.0 });
            }
        }
        if prior == Prior::Shuffled {
            listed.shuffle(random);
        }
        listed
    }
}
