//! A present protein can also be a *trace*: it shows about one peptide, however long it is.
//!
//! At any level, each unseen peptide costs the same factor, so enough of them would outweigh any
//! evidence. A trace pays for its length only as much as length attracts chance matches.

use super::Evidence;
use crate::infer::graph::PeptideNode;

/// How much likelier the peptides are from a trace than from an absent protein, as a logarithm.
/// `size` is the number of peptides that it could have shown.
pub fn log_ratio(
    evidence: &Evidence,
    peptides: impl Iterator<Item = PeptideNode>,
    size: f64,
) -> f64 {
    let (mut log, mut product) = (0.0, 1.0_f64);
    for peptide in peptides {
        let pep = evidence.chance_peps[peptide];
        // Only chance matches grow with the length, not the errors that `least_pep` stands for.
        let error = size.max(1.0) * pep + evidence.constants.least_pep;
        product *= 1.0 + evidence.rarity * (1.0 - pep) / error;
        if product > 1e100 {
            log += std::mem::replace(&mut product, 1.0).ln();
        }
    }
    log + product.ln()
}

/// Takes the case that all seen peptides are chance matches out of such a ratio.
pub fn if_real(log_ratio: f64) -> f64 {
    log_ratio + (-(-log_ratio).exp_m1()).ln()
}

/// The logarithm of the chance that a trace shows nothing, which [`log_ratio`] leaves out.
pub fn log_silence(size: f64) -> f64 {
    -size.min(1.0)
}
