//! One simulated run and its search.

use std::num::NonZeroU32;

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64;

use super::proteome::{Proteome, accession};
use crate::model::chemistry;
use crate::model::*;

/// Wrong matches score by a standard normal distribution, and correct ones this much higher.
const SEPARATION: f64 = 3.5;
/// The correlation of the scores of a wrong match and its repeat.
const LIKENESS: f64 = 0.8;
const OXIDISED: f64 = 0.15;
const SPOILED_YIELD: f64 = 0.2;
const SPOILED_PPM: f64 = 8.0;

impl Proteome {
    /// The PSMs of one run, with a score and its exact PEP. The same number gives the same run.
    pub fn search(&self, run: u64) -> Dataset {
        self.search_with_truth(run).0
    }

    /// Also says of each PSM whether it is right.
    pub(super) fn search_with_truth(&self, run: u64) -> (Dataset, Vec<bool>) {
        let random = &mut Pcg64::seed_from_u64(
            self.settings.seed ^ (run + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15),
        );
        let mut data = empty_search(run);
        let [pep, score] = ["Posterior Error Probability", "MS:1001492"]
            .map(|name| data.scores.column(ScoreType::named(name)));
        let mass_error = data.psms.annotations.key("precursor_error_ppm", ValueType::Float);
        let cumulative_signal = self.cumulative_signal(run);
        let total_signal = cumulative_signal.last().copied().unwrap_or(0.0);
        let mut wrong: Vec<(usize, bool, f64)> = Vec::new();
        let mut truth = Vec::new();
        let (correct, offset) = match self.settings.spoiled == Some(run) {
            true => (SPOILED_YIELD * self.settings.correct, SPOILED_PPM),
            false => (self.settings.correct, 0.0),
        };
        for scan in 1..=self.settings.psms {
            let is_correct = random.random::<f64>() < correct && total_signal > 0.0;
            truth.push(is_correct);
            let decoy = !is_correct && random.random_bool(0.5);
            let peptide = match (is_correct, total_signal * random.random::<f64>()) {
                (true, drawn) => cumulative_signal.partition_point(|&total| total <= drawn),
                (false, _) => random.random_range(0..self.peptides.len()),
            };
            let [noise, error]: [f64; 2] = [(); 2].map(|()| random.sample(StandardNormal));
            let (mut peptide, mut decoy, mut noise) = (peptide, decoy, noise);
            if !is_correct && self.settings.repeated > 0.0 {
                if !wrong.is_empty() && random.random::<f64>() < self.settings.repeated {
                    let earlier = wrong[random.random_range(0..wrong.len())];
                    (peptide, decoy) = (earlier.0, earlier.1);
                    noise = LIKENESS * earlier.2 + (1.0 - LIKENESS * LIKENESS).sqrt() * noise;
                }
                wrong.push((peptide, decoy, noise));
            }
            let value = rounded(noise + if is_correct { SEPARATION } else { 0.0 });
            let ppm = rounded(offset + error * if is_correct { 1.5 } else { 5.0 });

            let peptidoform = modify(&self.peptide(peptide, decoy), &mut data.peptides, random);
            let charge = random.random_range(2..=3);
            let spectrum = data.spectra.push(Spectrum {
                run: RunId(0),
                native_id: &format!("controllerType=0 controllerNumber=1 scan={scan}"),
                mz: chemistry::calculated_mz(&data.peptides, peptidoform, charge)
                    .map(|mz| (mz * (1e6 + ppm)).round() / 1e6),
                retention_time: Some(rounded(7200.0 * scan as f64 / self.settings.psms as f64)),
            });
            let proteins = self.proteins_of_peptide[peptide].iter();
            let occurrences: Vec<_> = proteins
                .map(|&protein| self.occurrence(peptide, protein, decoy, &mut data.proteins))
                .collect();
            data.psms.annotations.add(mass_error, &ppm.to_string());
            let psm = data.psms.push(
                Psm { spectrum, peptidoform, charge, decoy: Some(decoy), ..Psm::default() },
                occurrences,
            );
            data.scores.set(score, psm, value);
            data.scores.set(pep, psm, rounded(pep_of(value, correct)));
        }
        (Dataset::of(data), truth)
    }

    fn occurrence(
        &self,
        peptide: usize,
        protein: usize,
        decoy: bool,
        proteins: &mut Proteins,
    ) -> Occurrence {
        let id = proteins.intern(&accession(protein, decoy));
        proteins[id].decoy = Some(decoy);
        let chain = &self.proteins[protein];
        let index = chain.iter().position(|&other| other == peptide).unwrap_or(0);
        let offset: usize =
            chain[..index].iter().map(|&earlier| self.peptides[earlier].len()).sum();
        let before =
            index.checked_sub(1).and_then(|previous| self.peptides[chain[previous]].bytes().last());
        let after = chain.get(index + 1).and_then(|&next| self.peptide(next, decoy).bytes().next());
        Occurrence {
            protein: id,
            start: NonZeroU32::new(offset as u32 + 1),
            end: NonZeroU32::new((offset + self.peptides[peptide].len()) as u32),
            before: before.map_or(Flank::Terminus, Flank::of),
            after: after.map_or(Flank::Terminus, Flank::of),
        }
    }
}

/// Half of the wrong matches fall on targets.
fn pep_of(score: f64, correct: f64) -> f64 {
    let prior_odds = correct / ((1.0 - correct) / 2.0);
    1.0 / (1.0 + prior_odds * (SEPARATION * (score - SEPARATION / 2.0)).exp())
}

fn empty_search(run: u64) -> Tables {
    let metadata = Metadata {
        engine: "Protea simulator".into(),
        database: "simulated.fasta".into(),
        charges: "2:3".into(),
        enzyme: "trypsin/p".into(),
        missed_cleavages: Some(0),
        precursor_tolerance: Some(Tolerance { value: 20.0, ppm: true }),
        fragment_tolerance: Some(Tolerance { value: 0.02, ppm: false }),
        fixed_modifications: vec!["Carbamidomethyl (C)".into()],
        variable_modifications: vec!["Oxidation (M)".into()],
        ..Metadata::default()
    };
    let mut data = Tables::default();
    data.searches.push(Search {
        metadata,
        main_score: Some("Posterior Error Probability".into()),
        ..Search::default()
    });
    data.runs.push(Run::at(&format!("simulated_{}.mzML", run + 1)));
    data
}

fn modify(sequence: &str, peptides: &mut Peptides, random: &mut Pcg64) -> PeptidoformId {
    let site = |(position, residue): (u32, u8)| {
        let id = match residue {
            b'C' => 4,
            b'M' if random.random_bool(OXIDISED) => 35,
            _ => return None,
        };
        Some(Site { position, modification: peptides.modification(Modification::Unimod(id)) })
    };
    let mut sites: Vec<_> = (1..).zip(sequence.bytes()).filter_map(site).collect();
    peptides.peptidoform(sequence, &mut sites)
}

/// Six significant digits, as Percolator writes. They also hide how platforms differ in `exp`.
fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}
