//! Seeded simulations of searches whose truth is known, for tests, benchmarks and training.
//!
//! A [`Proteome`] has families of proteins that share peptides, complexes, abundances and decoys.
//! Any number of runs can be searched against it. `docs/developing/simulator.md` describes the model.

mod complexes;
mod files;
mod pin;
mod priors;
mod proteome;
mod sample;
mod search;

pub use files::SearchFormat;
pub use priors::Prior;
pub use proteome::Proteome;

/// What to simulate.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The same seed gives the same study.
    pub seed: u64,
    /// Target proteins in the database.
    pub proteins: usize,
    /// The mean number of proteins in a family.
    pub family_size: f64,
    /// The chance that a family, or a complex, is in the sample.
    pub family_present: f64,
    /// The chance that a further member of a present family is in the sample too.
    pub homolog_present: f64,
    /// Spectra per run, each with one PSM.
    pub psms: usize,
    /// The share of spectra that are matched to their true peptide.
    pub correct: f64,
    /// The share of wrong matches that repeat an earlier one, as spectra of one unknown molecule do.
    pub repeated: f64,
    /// The share of proteins whose abundance is different in the treated runs, which are every second.
    pub changed: f64,
    /// The spread of the natural logarithm of a protein's abundance from run to run.
    pub variation: f64,
    /// A run, counted from 0, with a fifth of the correct matches and a mass offset.
    pub spoiled: Option<u64>,
    /// Known complexes, whose members are then played by random proteins.
    pub complexes: Option<crate::model::Complexes>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            seed: 1,
            proteins: 20_000,
            family_size: 1.5,
            family_present: 0.4,
            homolog_present: 0.5,
            psms: 100_000,
            correct: 0.5,
            repeated: 0.0,
            changed: 0.0,
            variation: 0.0,
            spoiled: None,
            complexes: None,
        }
    }
}

impl Settings {
    /// The settings of the example in `workflows/example`.
    pub fn example() -> Self {
        Self { proteins: 600, psms: 5000, family_present: 0.55, correct: 0.6, ..Self::default() }
    }
}
