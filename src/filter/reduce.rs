//! Shrinks a study to what inference needs of each peptide, so that its size follows the number of
//! distinct peptides and not the number of runs.

use std::cmp::Ordering;

use crate::base::error::{Error, Result};
use crate::model::{Dataset, ProteinId, PsmId, ScoreType, filled};

/// Removes each PSM that another PSM of the same peptide and proteins beats in PEP, q-value and
/// score alike. Whatever the cut, each peptide's best passing PSM is then still there. Reducing
/// parts first, in any order, gives the same result as reducing the whole.
pub fn keep_best_per_peptide(data: &mut Dataset) -> Result<()> {
    if !crate::confidence::is_assessed(data) {
        return Err(Error::incompatible(
            "-reduce needs the PSMs' q-values and PEPs, and they have none",
        )
        .remedy("Run ProteaFDR on each run first.")
        .in_file(data.sources()));
    }
    data.annotate(crate::compile::distinguish_peptides)?;
    let (ranking, peps) = (data.ranking(), data.peps());
    let q_values = data.scores.named(ScoreType::OWN_Q_VALUE);
    let faults = |psm| {
        let values = [
            peps.pep(psm),
            q_values.and_then(|q| q.get(psm)),
            ranking.oriented(psm).map(|score| -score),
        ];
        values.map(|value| value.unwrap_or(f64::INFINITY))
    };
    let mut keep = filled(false, data.psms.len());
    let mut kept: Vec<PsmId> = Vec::new();
    for (_, psms) in data.psms_by_peptide(data.psms.ids()).rows() {
        let mut psms: Vec<_> = psms.iter().map(|&psm| (faults(psm), psm)).collect();
        psms.sort_by(|a, b| {
            a.0.partial_cmp(&b.0)
                .unwrap_or(Ordering::Equal)
                .then_with(|| data.compare_psms(a.1, b.1))
        });
        kept.clear();
        for (own, psm) in psms {
            let has =
                |other, protein: ProteinId| data.psms.proteins(other).any(|known| known == protein);
            let beats = |&other: &PsmId| {
                faults(other).iter().zip(own).all(|(&theirs, ours)| theirs <= ours)
                    && data.psms.proteins(psm).all(|protein| has(other, protein))
            };
            if !kept.iter().any(beats) {
                keep[psm] = true;
                kept.push(psm);
            }
        }
    }
    data.reduce_to(&keep);
    Ok(())
}
