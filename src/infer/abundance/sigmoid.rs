//! Turns abundances into probabilities (He et al. 2016, section 2.4). EM takes turns between calling
//! each group present or absent and fitting a sigmoid to those calls.

use crate::base::numeric::logistic::{Bin, regress_from};

const MOST_ROUNDS: usize = 100;
/// Groups of nearly the same abundance are fitted as one bin, so that a round takes no longer for
/// 100,000 groups than for 1,000.
const MOST_BINS_PER_CLASS: usize = 500;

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
        let bin_size = class.len().div_ceil(MOST_BINS_PER_CLASS).max(1);
        class.chunks(bin_size).map(move |neighbours| {
            let size = neighbours.len() as f64;
            let mean = neighbours.iter().sum::<f64>() / size;
            Bin { features: vec![1.0, mean], size, positives: size * target }
        })
    });
    let coefficients = regress_from(guess.into(), &bins.collect::<Vec<_>>(), &[0, 1]);
    [coefficients[0], coefficients[1].max(0.0)]
}

#[cfg(test)]
mod tests {
    use crate::base::numeric::logistic::{Bin, regress};
    use crate::base::numeric::probability;

    #[test]
    fn two_clusters_get_platts_targets() {
        // With two distinct values the sigmoid meets both targets: 1 / (298 + 2) and 1 - 1 / (98 + 2).
        let log_odds = super::fit(&[vec![0.5; 298], vec![20.0; 98]].concat());
        assert!((probability(log_odds(0.5)) - 1.0 / 300.0).abs() < 3e-4);
        assert!((probability(log_odds(20.0)) - 0.99).abs() < 3e-4);
    }

    #[test]
    fn bins_give_the_sigmoid_of_the_single_groups() {
        let sorted: Vec<f64> =
            (0..20_000).map(|rank| (f64::from(rank) / 2500.0 - 3.0).exp()).collect();
        let line = super::fit_to_calls(&sorted, 8000, [0.0; 2]);
        let single = |(rank, &abundance)| {
            let positives = if rank < 8000 { 1.0 / 8002.0 } else { 1.0 - 1.0 / 12_002.0 };
            Bin { features: vec![1.0, abundance], size: 1.0, positives }
        };
        let singles: Vec<_> = sorted.iter().enumerate().map(single).collect();
        let exact = regress(&singles, &[0, 1], 2);
        for abundance in sorted {
            let [ours, theirs] =
                [&line[..], &exact].map(|line| probability(line[0] + line[1] * abundance));
            assert!((ours - theirs).abs() < 2e-3, "{abundance}: {ours} {theirs}");
        }
    }
}
