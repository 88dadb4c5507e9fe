//! How the sample differs from run to run.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::proteome::{Proteome, log_normal};

impl Proteome {
    pub(super) fn is_treated(run: u64) -> bool {
        run % 2 == 1
    }

    /// Each protein's log2 fold change in the treated runs: 0, or from 1 to 3 in either direction.
    pub(super) fn changes(&self) -> Vec<f64> {
        let random = &mut Pcg64::seed_from_u64(!self.settings.seed);
        let change = |_| {
            let size =
                random.random_range(1.0..3.0) * if random.random_bool(0.5) { 1.0 } else { -1.0 };
            if random.random::<f64>() < self.settings.changed { size } else { 0.0 }
        };
        (0..self.abundances.len()).map(change).collect()
    }

    /// The running total of the peptides' chances to be measured in one run.
    pub(super) fn cumulative_signal(&self, run: u64) -> Vec<f64> {
        let random = &mut Pcg64::seed_from_u64(!self.settings.seed ^ (run + 1) << 32);
        let in_run = |(abundance, change): (&f64, f64)| {
            let factor = if Self::is_treated(run) { change.exp2() } else { 1.0 };
            abundance * factor * log_normal(self.settings.variation, random)
        };
        let abundances: Vec<f64> = self.abundances.iter().zip(self.changes()).map(in_run).collect();
        let add_signal = |total: &mut f64, (peptide, proteins): (usize, &[usize])| {
            *total +=
                self.responses[peptide] * proteins.iter().map(|&id| abundances[id]).sum::<f64>();
            Some(*total)
        };
        self.proteins_of_peptide.rows().scan(0.0, add_signal).collect()
    }
}
