//! The graph of proteins, peptides and PSMs, with its features. A protein node is a set of proteins
//! that have the same peptides.

use std::collections::BTreeMap;

use super::features::{self, PROBABILITY};
use crate::infer::components::connect;
use crate::infer::graph::{Graph, PeptideNode, Region, SetNode};
use crate::model::{Column, Ragged, Tables};

/// The paper's ε: a peptide above this probability is a strong one.
const STRONG: f32 = 0.9;

pub struct Tripartite {
    pub peptides: Ragged<SetNode, PeptideNode>,
    sets: Ragged<PeptideNode, SetNode>,
    /// Positions in the columns of features, best first.
    pub psms: Ragged<PeptideNode, u32>,
    pub features: BTreeMap<&'static str, Vec<f32>>,
    /// The number of a set's strong peptides (equation 2), and the highest among a peptide's sets.
    strength: Column<SetNode, usize>,
    strongest: Column<PeptideNode, usize>,
}

impl Tripartite {
    /// `None` if the PSMs have no PEPs.
    pub fn of(data: &Tables, graph: &Graph, psms_per_peptide: usize) -> Option<Self> {
        let (mut psms, mut ids) = (Ragged::default(), Vec::new());
        let peps = data.peps();
        for (_, all) in graph.psms.rows() {
            let first = ids.len() as u32;
            // PSMs of one PEP differ in their other features, so it matters which of them are taken.
            let mut all = all.to_vec();
            for tied in all.chunk_by_mut(|&a, &b| peps.pep(a) == peps.pep(b)) {
                tied.sort_by(|&a, &b| data.compare_psms(a, b));
            }
            ids.extend(all.into_iter().take(psms_per_peptide));
            psms.push(first..ids.len() as u32);
        }
        let mut features: BTreeMap<_, _> = features::names()
            .filter_map(|name| Some((name, features::column(data, name, &ids)?)))
            .collect();
        let probabilities = features.entry(PROBABILITY).or_default();
        if probabilities.iter().filter(|value| value.is_finite()).count() < ids.len() {
            return None;
        }
        let is_strong = |peptide: &&PeptideNode| {
            psms[**peptide].iter().any(|&psm| probabilities[psm as usize] > STRONG)
        };
        let strength: Column<SetNode, usize> = graph
            .peptides
            .rows()
            .map(|(_, peptides)| peptides.iter().filter(is_strong).count())
            .collect();
        let strongest = graph
            .sets
            .rows()
            .map(|(_, sets)| sets.iter().map(|&set| strength[set]).max().unwrap_or(0))
            .collect();
        Some(Self {
            peptides: graph.peptides.clone(),
            sets: graph.sets.clone(),
            psms,
            features,
            strength,
            strongest,
        })
    }

    pub fn set_count(&self) -> usize {
        self.peptides.len()
    }

    pub fn has_feature(&self, name: &str) -> bool {
        self.features.contains_key(name)
    }

    /// The paper's S (equation 1). Sets that tie all get it, so their order has no say.
    pub fn sharing(&self, peptide: PeptideNode, set: SetNode) -> f32 {
        if self.strength[set] == self.strongest[peptide] {
            1.0 / self.sets[peptide].len() as f32
        } else {
            0.0
        }
    }

    /// Packs connected components into batches of about `nodes`. One is cut only above `most_nodes`.
    pub fn batches(&self, nodes: usize, most_nodes: usize) -> Vec<Vec<SetNode>> {
        let links = self.sets.rows().map(|(peptide, sets)| (Region(peptide.0), sets));
        let (mut batches, mut size) = (Vec::<Vec<SetNode>>::new(), usize::MAX);
        for component in connect(self.set_count(), links) {
            for (position, set) in component.sets.into_iter().enumerate() {
                if size >= if position == 0 { nodes } else { most_nodes } {
                    batches.push(Vec::new());
                    size = 0;
                }
                if let Some(batch) = batches.last_mut() {
                    batch.push(set);
                }
                size += 1 + self.peptides[set]
                    .iter()
                    .map(|&peptide| 1 + self.psms[peptide].len())
                    .sum::<usize>();
            }
        }
        batches
    }
}
