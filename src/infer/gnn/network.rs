//! The message passing of equations 3 to 6, and the loss of equation 7.

use ndarray::Array2;

use super::batch::{Batch, matrix};
use super::model::Model;
use super::tape::{Tape, Value};
use crate::base::numeric::{log_probability, probability};

pub struct Network {
    layers: usize,
    is_learning: bool,
    /// In the order of the model's matrices, as are the weights.
    names: Vec<String>,
    weights: Vec<Array2<f32>>,
}

impl Network {
    pub fn fixed(model: &Model, weights: &[f32]) -> Self {
        let (names, weights) = model
            .split(weights)
            .map(|(part, values)| (part.name, matrix(values.to_vec(), part.columns)))
            .unzip();
        Self { layers: model.shape.layers, is_learning: false, names, weights }
    }

    /// The same, but it records what is needed for gradients.
    pub fn learning(model: &Model, weights: &[f32]) -> Self {
        Self { is_learning: true, ..Self::fixed(model, weights) }
    }

    pub fn logits(&self, batch: &Batch) -> Vec<f32> {
        Pass::new(self, batch).logits()
    }

    /// The cross-entropy, summed over the proteins, and its gradient if the network is a learning one.
    pub fn loss(&self, batch: &Batch, labels: Vec<f32>) -> (f64, Vec<f32>) {
        let mut pass = Pass::new(self, batch);
        let (mut loss, mut slopes) = (0.0, Vec::new());
        for (logit, label) in pass.logits().into_iter().zip(labels) {
            let (logit, label) = (f64::from(logit), f64::from(label));
            loss -= label * log_probability(logit) + (1.0 - label) * log_probability(-logit);
            slopes.push((probability(logit) - label) as f32);
        }
        if !self.is_learning {
            return (loss, Vec::new());
        }
        (loss, pass.tape.gradient(matrix(slopes, 1), &pass.weights))
    }
}

/// One batch on its way through the network.
struct Pass<'a> {
    network: &'a Network,
    batch: &'a Batch,
    tape: Tape<'a>,
    weights: Vec<Value>,
    sharing: Value,
}

#[derive(Clone)]
struct States {
    proteins: Value,
    peptides: Value,
    psms: Value,
}

impl<'a> Pass<'a> {
    fn new(network: &'a Network, batch: &'a Batch) -> Self {
        let mut tape = Tape::new(network.is_learning);
        let weights = network.weights.iter().map(|weight| tape.given(weight.clone())).collect();
        let sharing = tape.given(batch.sharing.clone());
        Self { network, batch, tape, weights, sharing }
    }

    fn logits(&mut self) -> Vec<f32> {
        let inputs = self.tape.given(self.batch.inputs.clone());
        let mut states = States {
            proteins: self.embedded("protein", self.batch.proteins),
            peptides: self.embedded("peptide", self.batch.peptides),
            psms: self.affine("psm.embedding", &[&inputs]),
        };
        for layer in 0..self.network.layers {
            states = self.layer(layer, &states);
        }
        self.affine("output", &[&states.proteins]).cells.iter().copied().collect()
    }

    /// All nodes of a kind start from the same learned state.
    fn embedded(&mut self, kind: &str, nodes: usize) -> Value {
        let embedding = self.weight(kind, "embedding");
        self.tape.repeated(embedding, nodes)
    }

    /// The last layers leave out the nodes whose new states could no longer reach a protein.
    fn layer(&mut self, layer: usize, old: &States) -> States {
        let (batch, layers_left) = (self.batch, self.network.layers - layer);
        let mut new = old.clone();

        let messages = self.over_links(layer, &old.peptides, &batch.peptide_of_link);
        let sums = self.tape.gathered(messages, &batch.protein_of_link, batch.proteins);
        new.proteins = self.dense(layer, "protein", &[&old.proteins, &sums]);

        if layers_left >= 2 {
            let messages = self.over_links(layer, &old.proteins, &batch.protein_of_link);
            let of_proteins = self.tape.gathered(messages, &batch.peptide_of_link, batch.peptides);
            let messages = self.dense(layer, "match", &[&old.psms]);
            let messages = self.tape.scaled(messages, &batch.probability);
            let of_psms = self.tape.gathered(messages, &batch.peptide_of_psm, batch.peptides);
            let sums = self.tape.sum(of_proteins, of_psms);
            new.peptides = self.dense(layer, "peptide", &[&old.peptides, &sums]);
        }
        if layers_left >= 3 {
            let messages = self.dense(layer, "match", &[&old.peptides]);
            let messages = self.tape.picked(&messages, &batch.peptide_of_psm);
            let messages = self.tape.scaled(messages, &batch.probability);
            new.psms = self.dense(layer, "psm", &[&old.psms, &messages]);
        }
        new
    }

    /// The message that each link carries from its sender.
    fn over_links(&mut self, layer: usize, senders: &Value, sender_of_link: &'a [u32]) -> Value {
        let (sent, sharing) = (self.tape.picked(senders, sender_of_link), self.sharing.clone());
        self.dense(layer, "link", &[&sent, &sharing])
    }

    fn dense(&mut self, layer: usize, part: &str, inputs: &[&Value]) -> Value {
        let sums = self.affine(&format!("layer{layer}.{part}"), inputs);
        self.tape.rectified(sums)
    }

    fn affine(&mut self, name: &str, inputs: &[&Value]) -> Value {
        let (weight, bias) = (self.weight(name, "weight"), self.weight(name, "bias"));
        self.tape.affine(inputs, &weight, &bias)
    }

    fn weight(&self, name: &str, part: &str) -> Value {
        let is_wanted = |known: &String| known.rsplit_once('.') == Some((name, part));
        let position = self.network.names.iter().position(is_wanted);
        self.weights[position.expect("a model is checked when it is read")].clone()
    }
}
