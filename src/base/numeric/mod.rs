//! Small numerical tools that several steps share.

pub mod least_squares;
pub mod logistic;
pub mod significance;

/// ln(eᵃ + eᵇ), also where the powers would overflow.
pub fn log_add(a: f64, b: f64) -> f64 {
    let (high, low) = if a > b { (a, b) } else { (b, a) };
    if low == f64::NEG_INFINITY { high } else { high + (low - high).exp().ln_1p() }
}

/// The logarithm of the sum of the powers.
pub fn log_sum(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let high = terms.clone().fold(f64::NEG_INFINITY, f64::max);
    if high.is_finite() {
        high + terms.map(|term| (term - high).exp()).sum::<f64>().ln()
    } else {
        high
    }
}

/// The logarithm of the probability that has these log-odds.
pub fn log_probability(log_odds: f64) -> f64 {
    -log_add(0.0, -log_odds)
}

pub fn probability(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

pub fn log_odds(probability: f64) -> f64 {
    probability.ln() - (-probability).ln_1p()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logarithms_survive_extreme_values() {
        assert_eq!(log_add(5000.0, 5000.0), 5000.0 + 2_f64.ln());
        assert_eq!(log_add(f64::NEG_INFINITY, f64::NEG_INFINITY), f64::NEG_INFINITY);
        assert_eq!(log_sum([-5000.0; 4].into_iter()), 4_f64.ln() - 5000.0);
        assert_eq!((log_probability(-5000.0), log_probability(0.0)), (-5000.0, 0.5_f64.ln()));
    }
}
