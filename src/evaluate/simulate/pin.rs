//! A simulated search as Percolator's input: no PEPs, but features that each tell a little.

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64;

use super::proteome::Proteome;
use crate::base::order::Order;
use crate::model::{ScoreId, Tables};
use crate::notation::ProForma;

const HEADER: &str = "SpecId\tLabel\tScanNr\tExpMass\tCalcMass\tXcorr\tdeltCn\tSp\tIonFrac\tlnNumSP\tPepLen\t\
                      Charge2\tCharge3\tPeptide\tProteins";
/// From the most hydrophilic to the most hydrophobic.
const RESIDUES: &str = "KRHNSGQDETCPAYVMILFW";
/// In units of hydrophobicity, of which the peptides span about ten.
const ELUTION_SPREAD: f64 = 0.7;
/// In ppm. Wrong matches fill the tolerance evenly.
const MASS_SPREAD: f64 = 1.5;
const TOLERANCE: f64 = 15.0;

impl Proteome {
    pub(super) fn pin_lines(&self, run: u64) -> Vec<String> {
        let (data, is_correct) = self.search_with_truth(run);
        let random = &mut Pcg64::seed_from_u64(self.settings.seed ^ (run + 1) << 40);
        let offset = random.random_range(-4.0..4.0);
        let (mut times, mut errors) = (Vec::new(), Vec::new());
        for (psm, &is_correct) in data.psms.ids().zip(&is_correct) {
            let sequence = data.peptides.sequence(data.psms.peptidoform[psm]);
            let (time, error) = match is_correct {
                true => (hydrophobicity(sequence), offset),
                false => self.molecule_mistaken_for(sequence),
            };
            times.push(time + ELUTION_SPREAD * normal(random));
            errors.push(error + MASS_SPREAD * normal(random));
        }
        let mut order: Vec<usize> = (0..times.len()).collect();
        order.order_by(|&a, &b| times[a].total_cmp(&times[b]));
        let mut lines = vec![HEADER.to_owned()];
        for (scan, index) in (1..).zip(order) {
            let id = format!("simulated_{}_{scan}", run + 1);
            lines.push(row(&data, index, (&id, scan), errors[index], random));
        }
        lines
    }

    /// Its hydrophobicity and mass error. All wrong matches to a peptide have the same, as the spectra
    /// of one molecule do.
    fn molecule_mistaken_for(&self, sequence: &str) -> (f64, f64) {
        let mut checksum = flate2::Crc::new();
        checksum.update(sequence.as_bytes());
        let random = &mut Pcg64::seed_from_u64(checksum.sum().into());
        let other = &self.peptides[random.random_range(0..self.peptides.len())];
        (hydrophobicity(other), random.random_range(-TOLERANCE..TOLERANCE))
    }
}

fn normal(random: &mut Pcg64) -> f64 {
    random.sample(StandardNormal)
}

fn hydrophobicity(sequence: &str) -> f64 {
    let ranks = sequence.chars().filter_map(|residue| RESIDUES.find(residue));
    ranks.map(|rank| (rank as f64 - 7.0) / 8.0).sum()
}

/// The simulated score is seen through noise, and `Xcorr` also grows with the peptide's length.
fn row(
    data: &Tables,
    index: usize,
    (id, scan): (&str, usize),
    error: f64,
    random: &mut Pcg64,
) -> String {
    let psm = index.into();
    let (form, charge) = (data.psms.peptidoform[psm], data.psms.charge[psm]);
    let score = data.scores[ScoreId(1)].get(psm).unwrap_or(0.0);
    let length = data.peptides.sequence(form).len();
    let mass = crate::model::chemistry::calculated_mz(&data.peptides, form, 1).unwrap_or(0.0);
    let [xcorr, delta, sp, ions, candidates] =
        [(1.0, 0.5), (0.6, 0.8), (0.4, 1.0), (0.2, 1.0), (0.0, 1.0)]
            .map(|(share, noise)| share * score + noise * normal(random));
    let proteins: Vec<_> = data.psms.proteins(psm).map(|id| data.proteins.accession(id)).collect();
    format!(
        "{id}_{charge}_1\t{}\t{scan}\t{:.5}\t{mass:.5}\t{:.4}\t{delta:.4}\t{sp:.4}\t{ions:.4}\t{candidates:.4}\t\
         {length}\t{}\t{}\t-.{}.-\t{}",
        if data.psms.is_decoy(psm) { -1 } else { 1 },
        mass * (1.0 + error / 1e6),
        xcorr + length as f64 / 10.0,
        u8::from(charge == 2),
        u8::from(charge == 3),
        ProForma(&data.peptides, form),
        proteins.join("\t"),
    )
}
