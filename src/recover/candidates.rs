//! The missing proteins that have come closest to being predicted.

use super::{ComplexId, Finding, Recovery, Status};
use crate::base::order::Order;

/// A complex member that one run lacks.
pub struct Candidate<'a> {
    pub run: &'a str,
    pub protein: usize,
    pub finding: Finding,
    pub complex: ComplexId,
    /// The run's reported members of that complex.
    pub partners: usize,
    /// `None` without a replicate.
    pub is_verified: Option<bool>,
}

/// Best first.
pub fn all<'a>(results: impl Iterator<Item = &'a Recovery<'a>>) -> Vec<Candidate<'a>> {
    let mut candidates = Vec::new();
    for Recovery { screen, prediction, verification } in results {
        for (protein, member) in prediction.members.iter().enumerate() {
            let Some((finding, complex)) = *member else { continue };
            if prediction.status[protein] == Status::Missing && finding.strength() > 0.0 {
                candidates.push(Candidate {
                    run: &screen.run.name,
                    protein,
                    finding,
                    complex,
                    partners: screen.hits[complex],
                    is_verified: verification.replicate.map(|(_, seen)| seen[protein]),
                });
            }
        }
    }
    candidates.order_by(|a, b| b.finding.strength().total_cmp(&a.finding.strength()));
    candidates
}

/// Those that a cut-off would predict. It is a score or a p-value, as their findings are.
pub fn passing<'c, 'a>(candidates: &'c [Candidate<'a>], cut_off: f64) -> &'c [Candidate<'a>] {
    &candidates[..candidates.partition_point(|one| one.finding.passes(cut_off, cut_off))]
}
