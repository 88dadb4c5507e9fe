//! PEPs for a filtered export that has neither PEPs nor decoys, but the q-values of its program.
//!
//! Among the N best PSMs, q times N are expected to be wrong. A PSM's PEP is what it adds to that number.
//! Those steps are noisy, so neighbours are averaged until the PEPs only rise.

use crate::model::{Column, PsmId, Score, ScoreKind, SearchId, Tables, filled};

/// Stands in for a q-value of 0 if there is no other.
const SMALLEST_Q_VALUE: f64 = 1e-6;

/// The searches whose q-values are all that is known of their errors.
pub fn filtered_searches(data: &Tables) -> Column<SearchId, bool> {
    let mut is_filtered: Column<SearchId, bool> = filled(false, data.searches.len());
    for (_, score) in data.scores.iter().filter(|(_, score)| {
        score.score_type.kind == ScoreKind::QValue && !score.score_type.is_own()
    }) {
        for (id, _) in data.searches.iter_enumerated().filter(|(_, search)| search.origin.is_some())
        {
            // Sage writes 1 throughout if it could not estimate them.
            let is_rated = |psm| {
                data.psms.search[psm] == id && score.get(psm).is_some_and(|q_value| q_value < 1.0)
            };
            is_filtered[id] |= data.psms.ids().any(is_rated);
        }
    }
    if !is_filtered.contains(&true) {
        return is_filtered;
    }
    for psm in data.psms.ids().filter(|&psm| data.psms.is_decoy(psm)) {
        is_filtered[data.psms.search[psm]] = false;
    }
    is_filtered
}

pub fn estimate(q_values: &Score, psms: &[PsmId], peps: &mut Column<PsmId, f64>) {
    let mut ranked: Vec<_> =
        psms.iter().filter_map(|&psm| Some((q_values.get(psm)?.clamp(0.0, 1.0), psm))).collect();
    ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let sorted: Vec<_> = ranked.iter().map(|&(q_value, _)| q_value).collect();
    for (&(_, psm), pep) in ranked.iter().zip(peps_of(&sorted)) {
        peps[psm] = pep;
    }
}

/// Neighbouring PSMs with one PEP.
#[derive(Clone, Copy)]
struct Stretch {
    psms: usize,
    errors: f64,
}

impl Stretch {
    fn pep(self) -> f64 {
        self.errors / self.psms as f64
    }
}

fn peps_of(sorted_q_values: &[f64]) -> Vec<f64> {
    // A q-value of 0 only says that no decoy has been seen yet.
    let floor = sorted_q_values
        .iter()
        .find(|&&q_value| q_value > 0.0)
        .map_or(SMALLEST_Q_VALUE, |least| least / 2.0);
    let mut stretches: Vec<Stretch> = Vec::new();
    let (mut accepted, mut earlier_errors) = (0, 0.0);
    for tied in sorted_q_values.chunk_by(f64::eq) {
        accepted += tied.len();
        let errors = tied[0].max(floor) * accepted as f64;
        let mut last = Stretch { psms: tied.len(), errors: errors - earlier_errors };
        earlier_errors = errors;
        while let Some(before) = stretches.pop_if(|before| before.pep() >= last.pep()) {
            last = Stretch { psms: before.psms + last.psms, errors: before.errors + last.errors };
        }
        stretches.push(last);
    }
    stretches
        .into_iter()
        .flat_map(|stretch| std::iter::repeat_n(stretch.pep().min(1.0), stretch.psms))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_peps_behind_exact_q_values_are_recovered() {
        let peps: Vec<f64> =
            (1..=1000).map(|rank| (f64::from(rank) / 1500.0).powi(3) + 1e-3).collect();
        let q_values: Vec<f64> =
            (1..=1000).map(|count| peps[..count].iter().sum::<f64>() / count as f64).collect();
        assert!(
            peps_of(&q_values)
                .iter()
                .zip(&peps)
                .all(|(found, expected)| (found - expected).abs() < 1e-9)
        );
    }

    #[test]
    fn steps_are_spread_and_no_pep_is_zero() {
        // The first three have 0.21 errors, and all four 0.8.
        let peps = peps_of(&[0.07, 0.07, 0.07, 0.2]);
        assert!(
            peps.iter()
                .zip([0.07, 0.07, 0.07, 0.59])
                .all(|(found, expected)| (found - expected).abs() < 1e-12)
        );
        assert!(peps_of(&[0.0, 0.0, 0.01]).iter().all(|&pep| pep > 0.0));
    }
}
