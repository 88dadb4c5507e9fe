//! Some protein nodes with their peptides and PSMs, as matrices.

use ndarray::Array2;

use super::features::{Feature, PROBABILITY};
use super::tripartite::Tripartite;
use crate::infer::graph::SetNode;

/// Nodes go by their positions within the batch.
pub struct Batch {
    pub proteins: usize,
    pub peptides: usize,
    /// A row for each PSM, as have the next two.
    pub inputs: Array2<f32>,
    pub probability: Array2<f32>,
    pub peptide_of_psm: Vec<u32>,
    /// A row for each link of a protein and a peptide, as have the next two.
    pub sharing: Array2<f32>,
    pub protein_of_link: Vec<u32>,
    pub peptide_of_link: Vec<u32>,
}

pub fn matrix(values: Vec<f32>, columns: usize) -> Array2<f32> {
    let rows = values.len() / columns;
    Array2::from_shape_vec((rows, columns), values).expect("the values fill their rows")
}

impl Batch {
    /// A feature that is not `shown` counts as missing.
    pub fn of(
        graph: &Tripartite,
        sets: &[SetNode],
        features: &[Feature],
        shown: impl FnMut(&Feature) -> bool,
    ) -> Self {
        let (mut peptides, mut numbers) = (Vec::new(), foldhash::HashMap::default());
        let (mut sharing, mut protein_of_link, mut peptide_of_link) =
            (Vec::new(), Vec::new(), Vec::new());
        for (protein, &set) in (0..).zip(sets) {
            for &peptide in &graph.peptides[set] {
                sharing.push(graph.sharing(peptide, set));
                protein_of_link.push(protein);
                peptide_of_link.push(*numbers.entry(peptide).or_insert_with(|| {
                    peptides.push(peptide);
                    peptides.len() as u32 - 1
                }));
            }
        }
        let psms = (0..).zip(&peptides).flat_map(|(number, &peptide)| {
            graph.psms[peptide].iter().map(move |&psm| (number, psm as usize))
        });
        let (peptide_of_psm, psms): (Vec<u32>, Vec<usize>) = psms.unzip();
        let column = |(feature, is_shown): (&Feature, bool)| {
            graph.features.get(feature.name.as_str()).filter(|_| is_shown)
        };
        let columns: Vec<_> = features.iter().zip(features.iter().map(shown)).map(column).collect();
        let inputs = psms.iter().flat_map(|&psm| {
            features
                .iter()
                .zip(&columns)
                .flat_map(move |(feature, column)| feature.inputs(column.map(|values| values[psm])))
        });
        let probabilities = &graph.features[PROBABILITY];
        Self {
            proteins: sets.len(),
            peptides: peptides.len(),
            inputs: matrix(inputs.collect(), Feature::INPUTS * features.len()),
            probability: matrix(psms.iter().map(|&psm| probabilities[psm]).collect(), 1),
            peptide_of_psm,
            sharing: matrix(sharing, 1),
            protein_of_link,
            peptide_of_link,
        }
    }
}
