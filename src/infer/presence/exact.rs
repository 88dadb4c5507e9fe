//! Sums over all states. Bit i of a state says whether set i is present.

use super::Part;
use crate::base::numeric::{log_add, log_sum};

pub fn solve(part: &Part) -> Vec<f64> {
    let mut states = vec![0.0];
    for log_odds in &part.log_odds {
        let half = states.len();
        states.extend_from_within(..);
        for weight in &mut states[half..] {
            *weight += log_odds;
        }
    }
    for ((_, hosts), weights) in part.hosts.rows().zip(&part.weights) {
        let mask: usize = hosts.iter().map(|host| 1 << host).sum();
        for (state, weight) in states.iter_mut().enumerate() {
            *weight += weights[((state & mask).count_ones() as usize).min(weights.len() - 1)];
        }
    }
    // The last set splits the states in halves. Summing it out leaves the same for the one before.
    let mut posteriors = part.log_odds.clone();
    for (set, posterior) in posteriors.iter_mut().enumerate().rev() {
        let (absent, present) = states[..2 << set].split_at_mut(1 << set);
        *posterior = log_sum(present.iter().copied()) - log_sum(absent.iter().copied());
        for (sum, other) in absent.iter_mut().zip(present) {
            *sum = log_add(*sum, *other);
        }
    }
    posteriors
}
