//! Tests of significance. They give the p-values of R's `t.test`, `ks.test` and `phyper`.

use std::f64::consts::PI;

use statrs::distribution::{ContinuousCDF, DiscreteCDF, Hypergeometric, StudentsT};

/// The chance of at least `hits` marked items among `draws` out of `total`, of which `marked` are.
pub fn hypergeometric_tail(total: usize, marked: usize, draws: usize, hits: usize) -> f64 {
    let distribution = Hypergeometric::new(total as u64, marked as u64, draws as u64).ok();
    let tail = distribution
        .zip(hits.checked_sub(1))
        .map(|(distribution, below)| distribution.sf(below as u64));
    tail.map_or(1.0, |tail| tail.min(1.0))
}

/// The two-sided t-test of one sample against any mean.
pub struct OneSample {
    mean: f64,
    standard_error: f64,
    distribution: StudentsT,
}

impl OneSample {
    /// `None` unless the values differ.
    pub fn of(values: &[f64]) -> Option<Self> {
        values.iter().find(|&&value| value != values[0])?;
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count;
        let variance =
            values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0);
        let standard_error = Some((variance / count).sqrt()).filter(|error| error.is_normal())?;
        Some(Self {
            mean,
            standard_error,
            distribution: StudentsT::new(0.0, 1.0, count - 1.0).ok()?,
        })
    }

    pub fn p_value(&self, mean: f64) -> f64 {
        2.0 * self.distribution.cdf(-(self.mean - mean).abs() / self.standard_error)
    }
}

/// The two-sided Kolmogorov-Smirnov test of any part of a list against the rest.
pub struct Ranking {
    /// For each place in the sorted list, the places of all items with that value.
    ties: Vec<std::ops::Range<usize>>,
}

impl Ranking {
    /// As in R, the test is exact while the product of the two sizes is below this.
    const EXACT_BELOW: usize = 10_000;

    pub fn of(sorted: &[f64]) -> Self {
        let mut ties = Vec::with_capacity(sorted.len());
        for tied in sorted.chunk_by(f64::eq) {
            let start = ties.len();
            ties.extend(tied.iter().map(|_| start..start + tied.len()));
        }
        Self { ties }
    }

    /// `places` must be ascending.
    pub fn p_value(&self, places: &[usize]) -> f64 {
        let (part, rest) = (places.len(), self.ties.len() - places.len());
        // The distance of the two distribution functions after `seen` items, times both sizes.
        let distance =
            |seen: usize, inside: usize| (inside * rest).abs_diff((seen - inside) * part);
        let edges = places.iter().flat_map(|&place| [self.ties[place].start, self.ties[place].end]);
        let largest =
            edges.map(|edge| distance(edge, places.partition_point(|&place| place < edge))).max();
        match largest.unwrap_or(0) {
            0 => 1.0,
            largest if part * rest < Self::EXACT_BELOW => {
                self.chance_to_reach(part, |seen, inside| distance(seen, inside) >= largest)
            }
            largest => kolmogorov_tail(
                largest as f64 / ((part * rest) as f64 * self.ties.len() as f64).sqrt(),
            ),
        }
    }

    /// Follows all ways to place `part` items in the list, and adds up those that get too far.
    fn chance_to_reach(&self, part: usize, is_far: impl Fn(usize, usize) -> bool) -> f64 {
        let (total, mut reached) = (self.ties.len(), 0.0);
        let mut chances = vec![0.0; part + 1];
        chances[0] = 1.0;
        for (place, tie) in self.ties.iter().enumerate() {
            let possible = (place + 1).saturating_sub(total - part)..=part.min(place + 1);
            let next_is_inside = |inside: usize| (part - inside) as f64 / (total - place) as f64;
            for inside in possible.clone().rev() {
                let arriving = inside
                    .checked_sub(1)
                    .map_or(0.0, |fewer| chances[fewer] * next_is_inside(fewer));
                chances[inside] = chances[inside] * (1.0 - next_is_inside(inside)) + arriving;
            }
            for inside in
                possible.filter(|&inside| tie.end == place + 1 && is_far(place + 1, inside))
            {
                reached += std::mem::take(&mut chances[inside]);
            }
        }
        f64::min(reached, 1.0)
    }
}

/// Each of the two series converges within a few terms on its side of 1.
fn kolmogorov_tail(x: f64) -> f64 {
    let terms = (1..=8).map(f64::from);
    if x < 1.0 {
        1.0 - (2.0 * PI).sqrt() / x
            * terms.map(|k| (-((2.0 * k - 1.0) * PI / x).powi(2) / 8.0).exp()).sum::<f64>()
    } else {
        -2.0 * terms.map(|k| (-1_f64).powf(k) * (-2.0 * (k * x).powi(2)).exp()).sum::<f64>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exact_test_counts_all_subsets() {
        let values = [1.0, 2.0, 2.0, 3.0, 4.0, 4.0, 4.0, 5.0, 6.0];
        let subsets: Vec<Vec<usize>> =
            (0..512).map(|bits| (0..9).filter(|at| bits >> at & 1 == 1).collect()).collect();
        let statistic = |places: &Vec<usize>| {
            let gap = |limit: f64| {
                let inside = places.iter().filter(|&&place| values[place] <= limit).count() as f64;
                let all = values.iter().filter(|&&value| value <= limit).count() as f64;
                (inside / places.len() as f64 - (all - inside) / (9 - places.len()) as f64).abs()
            };
            values.map(gap).into_iter().fold(0.0, f64::max)
        };
        for places in &subsets[1..511] {
            let rivals = subsets.iter().filter(|other| other.len() == places.len());
            let as_far = rivals.clone().filter(|other| statistic(other) > statistic(places) - 1e-9);
            let expected = as_far.count() as f64 / rivals.count() as f64;
            assert!((Ranking::of(&values).p_value(places) - expected).abs() < 1e-12, "{places:?}");
        }
    }

    #[test]
    fn the_t_test_of_r() {
        // Student's sleep data: `t.test(sleep$extra[1:10], mu = MU)$p.value`.
        let test = OneSample::of(&[0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0]).unwrap();
        for (mean, expected) in [(0.0, 0.2175978), (5.0, 3.645201e-05)] {
            assert!((test.p_value(mean) / expected - 1.0).abs() < 1e-6);
        }
    }

    #[test]
    fn a_lottery() {
        // Of the 13,983,816 ways to draw 6 out of 49, 259 have at least five right.
        assert!((hypergeometric_tail(49, 6, 6, 5) * 13_983_816.0 - 259.0).abs() < 1e-6);
        assert_eq!(hypergeometric_tail(49, 6, 6, 0), 1.0);
    }
}
