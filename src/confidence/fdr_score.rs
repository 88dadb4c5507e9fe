//! The FDR Score (Jones et al. 2009), as PIA computes it: the q-value, interpolated between its
//! steps so that it still orders the matches within one.

use super::qvalue::{Estimator, Ranked, q_values};

/// Stands for zero, which has no logarithm.
const SMALLEST: f64 = 1e-23;

/// The q-value and the FDR Score of each item. `items` must be sorted best first, and the score of
/// a score for which lower is better must be its negative. A single item has no FDR Score.
pub fn q_values_and_fdr_scores(
    items: &[Ranked],
    higher_is_better: bool,
    estimator: Estimator,
) -> Vec<(f64, f64)> {
    let q = q_values(items, estimator);
    let Some(second_best) = items.iter().find(|item| item.score != items[0].score) else {
        return q
            .iter()
            .map(|&q| (q, if items.len() == 1 { f64::NAN } else { positive(q) }))
            .collect();
    };
    // E-values start at zero. Their logarithms, like scores for which higher is better, have no such end.
    let starts_at_zero = !higher_is_better && items[0].score <= 0.0;
    let origin = if starts_at_zero { 0.0 } else { 2.0 * items[0].score - second_best.score };
    let x = |index: usize| origin - items[index].score;

    let steps = (1..items.len()).filter(|&index| q[index] > q[index - 1]);
    let mut anchors: Vec<(f64, f64)> =
        [(0.0, 0.0)].into_iter().chain(steps.map(|index| (x(index), q[index]))).collect();
    if anchors.len() == 1 {
        let decoys = items.iter().filter(|item| item.decoy).count();
        anchors.push((x(items.len() - 1), (decoys + 1) as f64 / (items.len() - decoys) as f64));
    }
    let interpolate = |x: f64| {
        let end = anchors.partition_point(|anchor| anchor.0 < x).clamp(1, anchors.len() - 1);
        let ((x0, y0), (x1, y1)) = (anchors[end - 1], anchors[end]);
        y0 + (y1 - y0) * ((x - x0) / (x1 - x0))
    };
    (0..items.len()).map(|index| (q[index], positive(interpolate(x(index))))).collect()
}

fn positive(score: f64) -> f64 {
    if score == 0.0 { SMALLEST } else { score }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_scores(scores: [f64; 8], higher_is_better: bool, expected: [f64; 8]) {
        let items: Vec<_> = scores
            .iter()
            .zip("ttdtttdd".chars())
            .map(|(&score, kind)| Ranked { score, decoy: kind == 'd', pep: None })
            .collect();
        let (q, scores): (Vec<_>, Vec<_>) =
            q_values_and_fdr_scores(&items, higher_is_better, Estimator::Pia).into_iter().unzip();
        assert_eq!(q, [0.0, 0.0, 0.2, 0.2, 0.2, 0.2, 0.4, 0.6]);
        assert!(
            scores.iter().zip(expected).all(|(score, expected)| (score - expected).abs() < 1e-6),
            "{scores:?}"
        );
    }

    #[test]
    fn worked_examples_in_both_directions() {
        let e_values = [0.001, 0.002, 0.004, 0.01, 0.02, 0.02, 0.05, 0.1].map(|value: f64| -value);
        assert_scores(e_values, false, [0.05, 0.1, 0.2, 0.226087, 0.269565, 0.269565, 0.4, 0.6]);
        assert_scores(
            [90., 80., 60., 50., 40., 40., 20., 10.],
            true,
            [0.05, 0.1, 0.2, 0.25, 0.3, 0.3, 0.4, 0.6],
        );
    }
}
