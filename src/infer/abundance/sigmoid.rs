//! Turns abundances into probabilities (He et al. 2016, section 2.4). EM takes turns between calling
//! each group present or absent and fitting a sigmoid to those calls.

use crate::base::numeric::logistic::{Bin, regress_from};

const MOST_ROUNDS: usize = 100;

/// Returns the log-odds of presence as a function of abundance. It starts by calling the groups
/// from the median up present.
pub fn fit(abundances: &[f64]) -> impl Fn(f64) -> f64 + use<> {
    let mut sorted = abundances.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let median = sorted.get(sorted.len() / 2).copied().unwrap_or(0.0);
    let is_absent = |abundance: f64| abundance < median || abundance == sorted[0];
    let mut absent = sorted.partition_point(|&abundance| is_absent(abundance));
    let mut line = fit_to_calls(&sorted, absent, [0.0; 2]);
    for _ in 0..MOST_ROUNDS {
        let called = sorted.partition_point(|abundance| line[0] + line[1] * abundance < 0.0);
        // With one class left there would be nothing to fit.
        if [absent, 0, sorted.len()].contains(&called) {
            break;
        }
        absent = called;
        line = fit_to_calls(&sorted, absent, line);
    }
    move |abundance| line[0] + line[1] * abundance
}

/// The calls separate the classes perfectly. Platt's targets, just short of 0 and 1, keep the slope finite.
fn fit_to_calls(sorted: &[f64], absent: usize, guess: [f64; 2]) -> [f64; 2] {
    let (low, high) = sorted.split_at(absent);
    let targets = [1.0 / (low.len() + 2) as f64, 1.0 - 1.0 / (high.len() + 2) as f64];
    let bins = [low, high].into_iter().zip(targets).flat_map(|(class, target)| {
        class.chunk_by(f64::eq).map(move |equal| {
            let size = equal.len() as f64;
            Bin { features: vec![1.0, equal[0]], size, positives: size * target }
        })
    });
    let coefficients = regress_from(guess.into(), &bins.collect::<Vec<_>>(), &[0, 1]);
    [coefficients[0], coefficients[1].max(0.0)]
}

#[cfg(test)]
mod tests {
    use crate::base::numeric::probability;

    #[test]
    fn two_clusters_get_platts_targets() {
        // With two distinct values the sigmoid meets both targets: 1 / (298 + 2) and 1 - 1 / (98 + 2).
        let log_odds = super::fit(&[vec![0.5; 298], vec![20.0; 98]].concat());
        assert!((probability(log_odds(0.5)) - 1.0 / 300.0).abs() < 3e-4);
        assert!((probability(log_odds(20.0)) - 0.99).abs() < 3e-4);
    }
}
