//! The message passing of equations 3 to 6, and the loss of equation 7.

use candle_core::{DType, Result, Tensor, Var};

use super::batch::{Batch, tensor};
use super::model::Model;

/// The only errors are those of shapes, and a model is checked when it is read.
const SHAPES_FIT: &str = "the weights fit the model's shape";

pub struct Network {
    layers: usize,
    width: usize,
    /// In the order of the model's matrices.
    weights: Vec<(String, Tensor)>,
}

struct States {
    proteins: Tensor,
    peptides: Tensor,
    psms: Tensor,
}

impl Network {
    pub fn fixed(model: &Model, weights: &[f32]) -> Self {
        let weights = model
            .split(weights)
            .map(|(matrix, values)| (matrix.name, tensor(values.to_vec(), matrix.columns)));
        Self { layers: model.shape.layers, width: model.shape.width, weights: weights.collect() }
    }

    /// The same, but it records what is needed for gradients.
    pub fn learning(model: &Model, weights: &[f32]) -> Self {
        let mut network = Self::fixed(model, weights);
        for (_, weight) in &mut network.weights {
            *weight = Var::from_tensor(weight).expect(SHAPES_FIT).into_inner();
        }
        network
    }

    pub fn logits(&self, batch: &Batch) -> Vec<f32> {
        self.forward(batch).and_then(|logits| logits.flatten_all()?.to_vec1()).expect(SHAPES_FIT)
    }

    /// The cross-entropy, summed over the proteins, and its gradient if the network is a learning one.
    pub fn loss(&self, batch: &Batch, labels: Vec<f32>) -> (f64, Vec<f32>) {
        let attempt = || {
            let logits = self.forward(batch)?;
            let softplus = (logits.relu()? + (logits.abs()?.neg()?.exp()? + 1.0)?.log()?)?;
            let loss = (softplus - (logits * tensor(labels, 1))?)?.sum_all()?;
            let gradients = loss.backward()?;
            let mut gradient = Vec::new();
            for (_, weight) in self.weights.iter().filter(|(_, weight)| weight.is_variable()) {
                let own = gradients
                    .get(weight)
                    .map_or_else(|| weight.zeros_like(), |own| Ok(own.clone()))?;
                gradient.extend(own.flatten_all()?.to_vec1::<f32>()?);
            }
            Result::Ok((f64::from(loss.to_scalar::<f32>()?), gradient))
        };
        attempt().expect(SHAPES_FIT)
    }

    fn forward(&self, batch: &Batch) -> Result<Tensor> {
        let embedded = |name, nodes| {
            self.weight(name, "embedding").broadcast_as((nodes, self.width))?.contiguous()
        };
        let mut states = States {
            proteins: embedded("protein", batch.proteins)?,
            peptides: embedded("peptide", batch.peptides)?,
            psms: self.affine("psm.embedding", &[&batch.inputs])?,
        };
        for layer in 0..self.layers {
            states = self.layer(layer, &states, batch)?;
        }
        self.affine("output", &[&states.proteins])
    }

    fn layer(&self, layer: usize, old: &States, batch: &Batch) -> Result<States> {
        let dense = |part: &str, inputs: &[&Tensor]| {
            self.affine(&format!("layer{layer}.{part}"), inputs)?.relu()
        };
        let nothing = |nodes| Tensor::zeros((nodes, self.width), DType::F32, batch.inputs.device());
        let over_links = |senders: &Tensor, from: &Tensor| {
            dense("link", &[&senders.index_select(from, 0)?, &batch.sharing])
        };
        let to_proteins = over_links(&old.peptides, &batch.peptide_of_link)?;
        let sum = nothing(batch.proteins)?.index_add(&batch.protein_of_link, &to_proteins, 0)?;
        let mut new = States {
            proteins: dense("protein", &[&old.proteins, &sum])?,
            peptides: old.peptides.clone(),
            psms: old.psms.clone(),
        };
        if layer + 2 <= self.layers {
            let from_psms = dense("match", &[&old.psms])?.broadcast_mul(&batch.probability)?;
            let sum = nothing(batch.peptides)?
                .index_add(
                    &batch.peptide_of_link,
                    &over_links(&old.proteins, &batch.protein_of_link)?,
                    0,
                )?
                .index_add(&batch.peptide_of_psm, &from_psms, 0)?;
            new.peptides = dense("peptide", &[&old.peptides, &sum])?;
        }
        if layer + 3 <= self.layers {
            let from_peptide =
                dense("match", &[&old.peptides])?.index_select(&batch.peptide_of_psm, 0)?;
            new.psms =
                dense("psm", &[&old.psms, &from_peptide.broadcast_mul(&batch.probability)?])?;
        }
        Ok(new)
    }

    /// W · (x₁ ‖ x₂ ‖ …) + b. The bias is taken as the weight of a column of ones, since one product
    /// is much faster than a product and a broadcast sum.
    fn affine(&self, name: &str, inputs: &[&Tensor]) -> Result<Tensor> {
        let ones = Tensor::ones((inputs[0].dim(0)?, 1), DType::F32, inputs[0].device())?;
        let weight = Tensor::cat(&[self.weight(name, "weight"), self.weight(name, "bias")], 0)?;
        Tensor::cat(&[inputs, &[&ones]].concat(), 1)?.matmul(&weight)
    }

    fn weight(&self, name: &str, part: &str) -> &Tensor {
        let is_wanted = |known: &str| known.rsplit_once('.') == Some((name, part));
        &self.weights.iter().find(|(known, _)| is_wanted(known)).expect(SHAPES_FIT).1
    }
}
