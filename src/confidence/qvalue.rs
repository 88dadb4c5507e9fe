//! q-values of a ranked list, at any level.

/// One PSM, peptide or protein group.
#[derive(Clone, Copy, Debug)]
pub struct Ranked {
    /// Higher is better.
    pub score: f64,
    pub decoy: bool,
    pub pep: Option<f64>,
}

/// How the false discovery rate of the head of a list is estimated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Estimator {
    /// (D + 1) / T. The added decoy keeps the estimate from being too low (Levitsky et al. 2017).
    TargetDecoy,
    /// (D + 1) / (T + 1).
    ProInfer,
    /// D / T, without an upper limit.
    Pia,
    /// The mean PEP, for lists without decoys.
    MeanPep,
    /// The larger of (D + 1) / T and the targets' mean PEP.
    TargetDecoyOrPep,
}

/// `items` must be sorted best first. Items of equal score are accepted or rejected together.
pub fn q_values(items: &[Ranked], estimator: Estimator) -> Vec<f64> {
    weighted_q_values(items.iter().copied(), estimator, 1.0)
}

/// Each decoy stands for `weight` wrong targets.
pub fn weighted_q_values(
    items: impl ExactSizeIterator<Item = Ranked>,
    estimator: Estimator,
    weight: f64,
) -> Vec<f64> {
    let (mut targets, mut decoys, mut errors) = (0.0, 0.0, 0.0);
    let mut target_errors = 0.0;
    let mut rates = Vec::with_capacity(items.len());
    let mut items = items.enumerate().peekable();
    while let Some((position, item)) = items.next() {
        *(if item.decoy { &mut decoys } else { &mut targets }) += 1.0;
        errors += item.pep.unwrap_or(1.0);
        target_errors += item.pep.filter(|_| !item.decoy).unwrap_or(0.0);
        if items.peek().is_some_and(|(_, next)| next.score == item.score) {
            continue;
        }
        let rate: f64 = match estimator {
            Estimator::TargetDecoy => weight * (decoys + 1.0) / targets,
            Estimator::ProInfer => weight * (decoys + 1.0) / (targets + 1.0),
            Estimator::Pia => weight * decoys / targets,
            Estimator::MeanPep => errors / (targets + decoys),
            Estimator::TargetDecoyOrPep => {
                f64::max(weight * (decoys + 1.0), target_errors) / targets
            }
        };
        rates.resize(position + 1, rate);
    }
    let mut lowest = if estimator == Estimator::Pia { f64::INFINITY } else { 1.0 };
    for rate in rates.iter_mut().rev() {
        lowest = rate.min(lowest);
        *rate = lowest;
    }
    rates
}

/// Wrong matches fall on targets and decoys alike, so no honest selection has clearly fewer targets than
/// decoys. The shortfall must be beyond chance, and more than a database that is a little smaller explains.
pub fn are_too_few_targets(targets: usize, decoys: usize) -> bool {
    const DEVIATIONS: f64 = 3.5;
    let (targets, decoys) = (targets as f64, decoys as f64);
    decoys - targets > DEVIATIONS * (targets + decoys).sqrt() && targets < 0.9 * decoys
}

#[cfg(test)]
mod tests {
    use super::*;

    fn list(scores: &[f64], decoys: &str) -> Vec<Ranked> {
        let item = |(&score, kind)| Ranked { score, decoy: kind == 'd', pep: Some(1.0 / score) };
        scores.iter().zip(decoys.chars()).map(item).collect()
    }

    #[test]
    fn a_worked_list() {
        // By hand: (D + 1) / T is 1, 1/2, 1, 2/3, 2/5, 2/5, 3/5, 4/5.
        let items = list(&[90., 80., 60., 50., 40., 40., 20., 10.], "ttdtttdd");
        assert_eq!(
            q_values(&items, Estimator::TargetDecoy),
            [0.4, 0.4, 0.4, 0.4, 0.4, 0.4, 0.6, 0.8]
        );
        assert_eq!(q_values(&items, Estimator::ProInfer)[7], 4.0 / 6.0);
    }

    #[test]
    fn a_tie_does_not_favour_the_target() {
        let items = list(&[9., 8., 7., 5., 5.], "ttttd");
        assert_eq!(q_values(&items, Estimator::TargetDecoy)[2..], [1.0 / 3.0, 0.5, 0.5]);
    }

    #[test]
    fn without_decoys_the_mean_pep_counts() {
        assert_eq!(
            q_values(&list(&[8., 4., 4.], "ttt"), Estimator::MeanPep),
            [0.125, 0.625 / 3.0, 0.625 / 3.0]
        );
    }
}
