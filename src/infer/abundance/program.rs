//! A covering program: the cheapest amounts, none negative, whose sums meet every demand.

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use crate::base::order::Order;
use crate::model::Ragged;

/// The approximation ends this close to the optimum, or after this many rounds.
const CLOSE_ENOUGH: f64 = 1e-3;
const MOST_ROUNDS: usize = 30;
const SWEEPS_PER_ROUND: usize = 20;

pub struct Program<'a> {
    pub costs: Vec<f64>,
    /// Each is above zero.
    pub demands: Vec<f64>,
    /// The amounts that count towards each demand.
    pub rows: &'a Ragged<usize, usize>,
}

pub struct Solution {
    pub amounts: Vec<f64>,
    /// By how much the cost can be above the optimum, unless the solution is exact.
    pub excess: Option<f64>,
}

impl Program<'_> {
    /// The simplex method. Its time grows with the square of the size, or faster.
    pub fn solve(&self) -> Result<Solution, String> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let unknowns: Vec<_> =
            self.costs.iter().map(|&cost| problem.add_var(cost, (0.0, f64::INFINITY))).collect();
        for (row, demand) in self.constraints() {
            let terms = row.iter().map(|&at| (unknowns[at], 1.0));
            problem.add_constraint(terms, ComparisonOp::Ge, demand);
        }
        let outcome = problem.solve().map_err(|cause| cause.to_string())?;
        let solution = outcome.into_solution().map_err(|_| "it was interrupted")?;
        let amounts = unknowns.iter().map(|&unknown| solution.var_value(unknown).max(0.0));
        Ok(Solution { amounts: amounts.collect(), excess: None })
    }

    /// The proximal point method, in linear time. A sweep adjusts the price of each demand in turn,
    /// and an amount moves by the difference between what it earns and what it costs.
    pub fn approximate(&self) -> Solution {
        let steps = self.steps();
        let mut prices = vec![0.0; self.demands.len()];
        let mut earnings = vec![0.0; self.costs.len()];
        let mut amounts = earnings.clone();
        let mut round = 0;
        loop {
            for _ in 0..SWEEPS_PER_ROUND {
                let moved = |at: usize, earning: f64| {
                    (amounts[at] + steps[at] * (earning - self.costs[at])).max(0.0)
                };
                for ((row, demand), price) in self.constraints().zip(&mut prices) {
                    let supply: f64 = row.iter().map(|&at| moved(at, earnings[at])).sum();
                    let response: f64 = row.iter().map(|&at| steps[at]).sum();
                    let change = ((demand - supply) / response).max(-*price);
                    *price += change;
                    for &at in row {
                        earnings[at] += change;
                    }
                }
                amounts = earnings.iter().enumerate().map(|(at, &sum)| moved(at, sum)).collect();
            }
            let feasible = self.made_feasible(amounts.clone());
            let cost: f64 = feasible.iter().zip(&self.costs).map(|(x, cost)| x * cost).sum();
            let excess = (cost - self.lower_bound(&prices, &earnings)).max(0.0);
            round += 1;
            if excess <= CLOSE_ENOUGH * cost || round == MOST_ROUNDS {
                return Solution { amounts: feasible, excess: Some(excess) };
            }
        }
    }

    fn constraints(&self) -> impl Iterator<Item = (&[usize], f64)> {
        self.rows.rows().zip(&self.demands).map(|((_, row), &demand)| (row, demand))
    }

    /// Demands span orders of magnitude, so each amount moves on the scale of its highest.
    fn steps(&self) -> Vec<f64> {
        let mut steps = vec![f64::MIN_POSITIVE; self.costs.len()];
        for (row, demand) in self.constraints() {
            for &at in row {
                steps[at] = steps[at].max(demand / row.len() as f64);
            }
        }
        steps
    }

    /// Gives what a demand lacks to its largest amount, then takes away what no demand needs.
    fn made_feasible(&self, mut amounts: Vec<f64>) -> Vec<f64> {
        let supply =
            |row: &[usize], amounts: &[f64]| row.iter().map(|&at| amounts[at]).sum::<f64>();
        for (row, demand) in self.constraints() {
            let largest = row.iter().copied().max_by(|&a, &b| amounts[a].total_cmp(&amounts[b]));
            amounts[largest.unwrap_or(row[0])] += (demand - supply(row, &amounts)).max(0.0);
        }
        let mut slack: Vec<_> =
            self.constraints().map(|(row, demand)| supply(row, &amounts) - demand).collect();
        let columns: Ragged<usize, usize> = self.rows.transposed(amounts.len());
        let mut smallest_first: Vec<_> = (0..amounts.len()).collect();
        smallest_first.order_by(|&a, &b| amounts[a].total_cmp(&amounts[b]));
        for at in smallest_first {
            let spare =
                columns[at].iter().map(|&row| slack[row].max(0.0)).fold(amounts[at], f64::min);
            amounts[at] -= spare;
            for &row in &columns[at] {
                slack[row] -= spare;
            }
        }
        amounts
    }

    /// By duality, the worth of the demands at prices that let no amount earn more than it costs.
    fn lower_bound(&self, prices: &[f64], earnings: &[f64]) -> f64 {
        let markup =
            |row: &[usize]| row.iter().map(|&at| earnings[at] / self.costs[at]).fold(1.0, f64::max);
        self.constraints()
            .zip(prices)
            .map(|((row, demand), price)| demand * price / markup(row))
            .sum()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::base::testing::seeded(100))]

        #[test]
        fn the_approximation_is_feasible_and_near_the_simplex_method(
            constraints in prop::collection::vec((prop::collection::btree_set(0..40_usize, 2..6), -6.0..6.0_f64), 1..80)
        ) {
            let (mut rows, mut demands) = (Ragged::default(), Vec::new());
            for (row, log_demand) in constraints {
                rows.push(row);
                demands.push(log_demand.exp());
            }
            let program = Program { costs: vec![1.0; 40], demands, rows: &rows };
            let Solution { amounts, excess } = program.approximate();
            prop_assert!(amounts.iter().all(|&amount| amount >= 0.0));
            for (row, demand) in program.constraints() {
                prop_assert!(row.iter().map(|&at| amounts[at]).sum::<f64>() >= demand - 1e-9);
            }
            let optimum: f64 = program.solve().unwrap().amounts.iter().sum();
            let above = amounts.iter().sum::<f64>() - optimum;
            prop_assert!(above <= excess.unwrap() + 1e-6 && above <= 0.005 * optimum, "{above} over {optimum}");
        }
    }
}
