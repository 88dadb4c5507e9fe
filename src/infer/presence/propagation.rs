//! Damped loopy belief propagation. Messages are log-odds.

use super::Part;
use crate::base::numeric::{log_add, log_probability, log_sum};

/// Most of a graph settles in the first sweeps. Damping then calms what oscillates.
const UNDAMPED_SWEEPS: usize = 4;
const DAMPING: f64 = 0.5;
pub const MOST_SWEEPS: usize = 200;

/// Returns the log-odds, and whether they have settled.
pub fn solve(part: &Part, tolerance: f64) -> (Vec<f64>, bool) {
    let mut beliefs = part.log_odds.clone();
    let mut to_regions = vec![f64::INFINITY; part.hosts.items().len()];
    let mut to_sets = vec![0.0; to_regions.len()];
    let mut counter = Counter::default();
    for sweep in 0..MOST_SWEEPS {
        let (mut start, mut is_settled) = (0, true);
        for ((_, hosts), weights) in part.hosts.rows().zip(&part.weights) {
            let edges = start..start + hosts.len();
            start = edges.end;
            let (incoming, outgoing) = (&mut to_regions[edges.clone()], &mut to_sets[edges]);
            let without_region = |at: usize| beliefs[hosts[at]] - outgoing[at];
            if (0..hosts.len()).all(|at| (without_region(at) - incoming[at]).abs() <= tolerance) {
                continue;
            }
            is_settled = false;
            for (at, message) in incoming.iter_mut().enumerate() {
                let lag = if sweep < UNDAMPED_SWEEPS { 0.0 } else { *message - without_region(at) };
                *message = without_region(at) + DAMPING * lag;
            }
            counter.reply(weights, incoming, |at, message| {
                beliefs[hosts[at]] += message - std::mem::replace(&mut outgoing[at], message);
            });
        }
        if is_settled {
            return (beliefs, true);
        }
    }
    (beliefs, false)
}

/// The logarithms of the chances that a set is absent and that it is present.
fn log_chances(log_odds: f64) -> (f64, f64) {
    (log_probability(-log_odds), log_probability(log_odds))
}

/// Gets all of a region's messages from one pass backward and one forward over its sets.
#[derive(Default)]
struct Counter {
    /// Row i: the expected weight, given each count among the sets before i.
    ahead: Vec<f64>,
    /// The chance of each count among the sets so far.
    so_far: Vec<f64>,
}

impl Counter {
    fn reply(&mut self, weights: &[f64], incoming: &[f64], mut send: impl FnMut(usize, f64)) {
        let (width, Self { ahead, so_far }) = (weights.len(), self);
        let next = |count: usize| (count + 1).min(width - 1);
        ahead.resize(incoming.len() * width, 0.0);
        ahead.extend(weights);
        for (at, &log_odds) in incoming.iter().enumerate().skip(1).rev() {
            let (absent, present) = log_chances(log_odds);
            let (row, later) = ahead[at * width..].split_at_mut(width);
            for (count, cell) in row.iter_mut().enumerate().take(at + 1) {
                *cell = log_add(absent + later[count], present + later[next(count)]);
            }
        }
        so_far.clear();
        so_far.push(0.0);
        for (at, &log_odds) in incoming.iter().enumerate() {
            let (later, counts) = (&ahead[(at + 1) * width..], so_far.iter().enumerate());
            let if_present = log_sum(counts.clone().map(|(count, log)| log + later[next(count)]));
            send(at, if_present - log_sum(counts.map(|(count, log)| log + later[count])));

            let (absent, present) = log_chances(log_odds);
            so_far.resize(next(at) + 1, f64::NEG_INFINITY);
            for count in (0..so_far.len()).rev() {
                let stays = if count == width - 1 { 0.0 } else { absent };
                let rises =
                    count.checked_sub(1).map_or(f64::NEG_INFINITY, |lower| so_far[lower] + present);
                so_far[count] = log_add(so_far[count] + stays, rises);
            }
        }
    }
}
