//! A linear support vector machine with a squared loss, fitted by Newton's method (Keerthi and
//! DeCoste 2005).

use crate::base::numeric::least_squares::LeastSquares;
use crate::base::numeric::logistic::dot;

const RIDGE: f64 = 1.0;
const MOST_STEPS: usize = 30;
const MOST_HALVINGS: usize = 20;
/// As a share of the loss.
const LEAST_GAIN: f64 = 1e-4;

pub struct Examples {
    /// By row. Each row has as many as there are weights.
    pub features: Vec<f64>,
    /// 1 for a right match, and -1 for a wrong one.
    pub labels: Vec<f64>,
}

impl Examples {
    fn rows(&self) -> impl Iterator<Item = (&[f64], f64)> {
        let width = self.features.len() / self.labels.len();
        self.features.chunks(width).zip(self.labels.iter().copied())
    }

    fn loss(&self, weights: &[f64]) -> f64 {
        let shortfalls = self.rows().map(|(row, label)| shortfall(row, label, weights).powi(2));
        shortfalls.sum::<f64>() + RIDGE * dot(weights.iter().copied(), weights)
    }

    /// The best weights if the examples that are now within the margin stayed the same.
    fn newton_step(&self, weights: &[f64]) -> Vec<f64> {
        let mut fit = LeastSquares::new(weights.len(), RIDGE);
        for (row, label) in self.rows().filter(|&(row, label)| shortfall(row, label, weights) > 0.0)
        {
            fit.add(row, label);
        }
        fit.solve()
    }
}

/// How far an example is on the wrong side of its margin.
fn shortfall(row: &[f64], label: f64, weights: &[f64]) -> f64 {
    (1.0 - label * dot(row.iter().copied(), weights)).max(0.0)
}

/// Starts from `weights`. There must be examples.
pub fn fit(examples: &Examples, mut weights: Vec<f64>) -> Vec<f64> {
    let mut loss = examples.loss(&weights);
    for _ in 0..MOST_STEPS {
        let mut next = examples.newton_step(&weights);
        let mut next_loss = examples.loss(&next);
        for _ in 0..MOST_HALVINGS {
            if next_loss <= loss {
                break;
            }
            next = next.iter().zip(&weights).map(|(new, old)| f64::midpoint(*new, *old)).collect();
            next_loss = examples.loss(&next);
        }
        let has_settled = loss - next_loss < LEAST_GAIN * loss;
        (weights, loss) = (next, next_loss);
        if has_settled {
            break;
        }
    }
    weights
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn examples_beyond_the_margin_have_no_say() {
        let examples =
            Examples { features: vec![1.0, -1.0, 50.0, -9.0], labels: vec![1.0, -1.0, 1.0, -1.0] };
        // By hand: 2 (1 - w)² + w² is least at w = 2/3, where the last two are beyond the margin.
        assert!((fit(&examples, vec![0.0])[0] - 2.0 / 3.0).abs() < 1e-9);
    }
}
