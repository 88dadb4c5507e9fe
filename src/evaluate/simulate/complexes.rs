//! The complexes of a simulated proteome.

use std::collections::BTreeMap;

use rand::RngExt;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;

use super::proteome::Family;
use crate::model::Complexes;

/// Complexes of 2 to 11 founders cover about a quarter of the families. They do not overlap.
pub fn made_up(families: &[Family], random: &mut Pcg64) -> Vec<Vec<usize>> {
    let mut founders = families.iter().step_by(4).map(|family| family.start);
    let mut next = || {
        let size = 2 + random.random_range(0..4) * random.random_range(1..4);
        Some(founders.by_ref().take(size).collect::<Vec<_>>()).filter(|members| members.len() > 1)
    };
    std::iter::from_fn(&mut next).collect()
}

/// Gives each member's part to a random protein. Members are left out once the proteins are used up.
pub fn cast(known: &Complexes, proteins: usize, random: &mut Pcg64) -> Vec<Vec<usize>> {
    let mut free: Vec<usize> = (0..proteins).collect();
    free.shuffle(random);
    let mut parts = BTreeMap::new();
    let complexes = known.list.iter().map(|complex| {
        let members = complex.members.iter();
        members
            .filter_map(|member| *parts.entry(&member.name).or_insert_with(|| free.pop()))
            .collect::<Vec<_>>()
    });
    complexes.filter(|members| !members.is_empty()).collect()
}
