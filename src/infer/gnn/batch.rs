//! Some protein nodes with their peptides and PSMs, as tensors.

use candle_core::{Device, Tensor, WithDType};

use super::features::{Feature, PROBABILITY};
use super::tripartite::Tripartite;
use crate::infer::graph::SetNode;

/// Nodes go by their positions within the batch.
pub struct Batch {
    pub proteins: usize,
    pub peptides: usize,
    /// A row for each PSM, as have the next two.
    pub inputs: Tensor,
    pub probability: Tensor,
    pub peptide_of_psm: Tensor,
    /// A row for each link of a protein and a peptide, as have the next two.
    pub sharing: Tensor,
    pub protein_of_link: Tensor,
    pub peptide_of_link: Tensor,
}

pub fn tensor<T: WithDType>(values: Vec<T>, columns: usize) -> Tensor {
    let rows = values.len() / columns;
    Tensor::from_vec(values, (rows, columns), &Device::Cpu).expect("the values fill their rows")
}

fn positions(values: Vec<u32>) -> Tensor {
    tensor(values, 1).flatten_all().expect("any tensor can be flattened")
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
            inputs: tensor(inputs.collect(), Feature::INPUTS * features.len()),
            probability: tensor(psms.iter().map(|&psm| probabilities[psm]).collect(), 1),
            peptide_of_psm: positions(peptide_of_psm),
            sharing: tensor(sharing, 1),
            protein_of_link: positions(protein_of_link),
            peptide_of_link: positions(peptide_of_link),
        }
    }
}
