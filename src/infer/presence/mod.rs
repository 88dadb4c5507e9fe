//! The posterior odds that each set is present, in a factor graph where every region weighs the
//! number of its sets that are. Small components are summed exactly, large ones by belief propagation.

mod exact;
mod propagation;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::components::{Component, connect};
use super::graph::{Region, SetNode};
use crate::base::tally::thousands;
use crate::base::threads;
use crate::model::{Column, Ragged};

/// The most sets whose states are all enumerated.
const MOST_EXACT: usize = 12;
/// A region's weights need not tell more present sets apart than this.
pub const MOST_COUNTED: usize = 16;

/// For each region, the log-weights of 0, 1, 2… present sets. The last stands for all higher counts.
pub type Weights = Ragged<Region, f64>;

/// Sets are its variables, and regions its factors.
pub struct FactorGraph<'a> {
    hosts: &'a Ragged<Region, SetNode>,
    components: Vec<Component>,
    /// How many components the last call of `posteriors` left unsettled.
    unsettled: AtomicUsize,
}

/// One component's share of the problem.
struct Part<'a> {
    log_odds: Vec<f64>,
    hosts: &'a Ragged<usize, usize>,
    weights: Vec<&'a [f64]>,
}

impl<'a> FactorGraph<'a> {
    pub fn new(set_count: usize, hosts: &'a Ragged<Region, SetNode>) -> Self {
        let components = connect(set_count, hosts.rows().filter(|(_, sets)| sets.len() > 1));
        let large = components.iter().map(|part| part.sets.len()).filter(|&size| size > MOST_EXACT);
        if let Some(largest) = large.clone().max() {
            log::debug!(
                "Components too large to sum exactly: {}, of up to {} groups. They get belief propagation.",
                thousands(large.count()),
                thousands(largest)
            );
        }
        Self { hosts, components, unsettled: AtomicUsize::new(0) }
    }

    pub fn report_unsettled(&self) {
        if let count @ 1.. = self.unsettled.load(Relaxed) {
            let (count, sweeps) = (thousands(count), propagation::MOST_SWEEPS);
            log::debug!(
                "Components in which belief propagation has not settled: {count}. They keep their values after {sweeps} sweeps."
            );
        }
    }

    /// Turns prior log-odds into posterior ones. Propagation ends when no message would change by
    /// more than `tolerance`.
    pub fn posteriors(
        &self,
        mut log_odds: Column<SetNode, f64>,
        weights: &Weights,
        tolerance: f64,
    ) -> Column<SetNode, f64> {
        for (region, sets) in self.hosts.rows().filter(|(_, sets)| sets.len() == 1) {
            log_odds[sets[0]] += weights[region][1] - weights[region][0];
        }
        let solutions = threads::map(&self.components, |component| {
            crate::base::interrupt::check();
            solve(component, &log_odds, weights, tolerance)
        });
        let mut unsettled = 0;
        for (component, (posteriors, is_settled)) in self.components.iter().zip(solutions) {
            unsettled += usize::from(!is_settled);
            for (&set, posterior) in component.sets.iter().zip(posteriors) {
                log_odds[set] = posterior;
            }
        }
        self.unsettled.store(unsettled, Relaxed);
        log_odds
    }
}

/// Returns the posterior log-odds of the component's sets, and whether they have settled.
fn solve(
    component: &Component,
    priors: &Column<SetNode, f64>,
    weights: &Weights,
    tolerance: f64,
) -> (Vec<f64>, bool) {
    let part = Part {
        log_odds: component.sets.iter().map(|&set| priors[set]).collect(),
        hosts: &component.hosts,
        weights: component.regions.iter().map(|&region| &weights[region]).collect(),
    };
    if component.sets.len() <= MOST_EXACT {
        (exact::solve(&part), true)
    } else {
        propagation::solve(&part, tolerance)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Each region joins one earlier set with up to three new ones, so there is no loop.
    fn trees() -> impl Strategy<Value = (Vec<Vec<usize>>, Vec<f64>, Vec<Vec<f64>>)> {
        let region =
            (any::<prop::sample::Index>(), 1..4_usize, prop::collection::vec(-8.0..8.0, 2..6));
        (prop::collection::vec(region, 1..5), prop::collection::vec(-6.0..6.0, 13)).prop_map(
            |(regions, mut log_odds)| {
                let (mut hosts, mut count) = (Vec::new(), 1);
                for (joint, new, _) in &regions {
                    hosts
                        .push([joint.index(count)].into_iter().chain(count..count + new).collect());
                    count += new;
                }
                log_odds.truncate(count);
                (hosts, log_odds, regions.into_iter().map(|region| region.2).collect())
            },
        )
    }

    fn largest_difference(part: &Part, scale: fn(f64) -> f64) -> f64 {
        let pairs = exact::solve(part).into_iter().zip(propagation::solve(part, 1e-12).0);
        pairs.map(|(exact, found)| (scale(exact) - scale(found)).abs()).fold(0.0, f64::max)
    }

    proptest! {
        #![proptest_config(crate::base::testing::seeded(200))]

        #[test]
        fn propagation_is_exact_on_trees((lists, log_odds, weights) in trees()) {
            let mut hosts = Ragged::default();
            for list in lists {
                hosts.push(list);
            }
            let part = Part { log_odds, hosts: &hosts, weights: weights.iter().map(Vec::as_slice).collect() };
            prop_assert!(largest_difference(&part, |log_odds| log_odds) < 1e-9);
        }
    }

    #[test]
    fn propagation_is_close_on_a_loop() {
        let mut hosts = Ragged::default();
        for set in 0..8 {
            hosts.push([set, (set + 1) % 8]);
        }
        let log_odds = (0..8).map(|set| f64::from(set % 3) - 1.5).collect();
        let part = Part { log_odds, hosts: &hosts, weights: vec![&[-3.0, 0.0, 0.2]; 8] };
        assert!(largest_difference(&part, crate::base::numeric::probability) < 0.01);
    }
}
