//! A trained ensemble, and how its weights are laid out.

use serde::{Deserialize, Serialize};

use super::features::Feature;
use super::training::Record;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shape {
    pub layers: usize,
    pub width: usize,
    /// Only a peptide's best PSMs become nodes.
    pub psms_per_peptide: usize,
}

impl Shape {
    /// The limits are far above what a processor can train.
    pub fn is_possible(self) -> bool {
        (1..=100).contains(&self.layers)
            && (1..=2000).contains(&self.width)
            && self.psms_per_peptide > 0
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Model {
    pub shape: Shape,
    pub features: Vec<Feature>,
    pub training: Record,
    /// The weights of each round's network, in the order of [`Model::matrices`].
    #[serde(skip)]
    pub rounds: Vec<Vec<f32>>,
}

/// It maps a row of `rows` inputs to `columns` outputs.
pub struct Matrix {
    pub name: String,
    pub rows: usize,
    pub columns: usize,
}

impl Matrix {
    pub fn size(&self) -> usize {
        self.rows * self.columns
    }
}

impl Model {
    /// The last layers lack the parts whose results could no longer reach a protein.
    pub fn matrices(&self) -> Vec<Matrix> {
        let Shape { layers, width, .. } = self.shape;
        let matrix = |name: String, rows, columns| Matrix { name, rows, columns };
        let mut all = vec![
            matrix("protein.embedding".into(), 1, width),
            matrix("peptide.embedding".into(), 1, width),
        ];
        let mut add = |name: String, inputs, outputs| {
            all.extend([
                matrix(format!("{name}.weight"), inputs, outputs),
                matrix(format!("{name}.bias"), 1, outputs),
            ]);
        };
        add("psm.embedding".into(), Feature::INPUTS * self.features.len(), width);
        for layer in 0..layers {
            let parts = [
                ("link", width + 1, 1),
                ("protein", 2 * width, 1),
                ("match", width, 2),
                ("peptide", 2 * width, 2),
                ("psm", 2 * width, 3),
            ];
            for (part, inputs, _) in parts.into_iter().filter(|&(.., hops)| layer + hops <= layers)
            {
                add(format!("layer{layer}.{part}"), inputs, width);
            }
        }
        add("output".into(), width, 1);
        all
    }

    /// Each matrix with its part of a round's weights.
    pub fn split<'a>(
        &self,
        mut weights: &'a [f32],
    ) -> impl Iterator<Item = (Matrix, &'a [f32])> + use<'a> {
        self.matrices().into_iter().map_while(move |matrix| {
            let own = weights.split_off(..matrix.size())?;
            Some((matrix, own))
        })
    }
}
