//! Protein groups without their PSMs, as a table of results has them.

use super::{ProteinNames, Support, Tables};

/// A target group of a result.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct GroupRecord {
    pub accessions: Vec<String>,
    pub genes: Vec<String>,
    pub score: f64,
    pub q_value: Option<f64>,
    pub peptides: usize,
    /// Of its first target.
    pub length: Option<u32>,
}

impl GroupRecord {
    pub fn all_of(data: &Tables) -> Vec<Self> {
        let (Some(inference), proteins) = (&data.inference, &data.proteins) else {
            return Vec::new();
        };
        let support = Support::of(data, inference);
        let targets =
            inference.groups.iter_enumerated().filter(|(_, group)| !group.is_decoy(proteins));
        let listed = targets.map(|(id, group)| Self {
            accessions: group
                .targets(proteins)
                .map(|id| proteins.accession(id).to_owned())
                .collect(),
            genes: group
                .targets(proteins)
                .filter_map(|id| proteins[id].gene())
                .map(str::to_owned)
                .collect(),
            score: group.rating.score,
            q_value: group.rating.q_value,
            peptides: support.peptides_of_group[id].len(),
            length: proteins[group.leader(proteins)].length,
        });
        listed.collect()
    }

    /// Those within the FDR. Groups without any q-values are all kept.
    pub fn passing(mut groups: Vec<Self>, fdr: f64) -> Vec<Self> {
        if groups.iter().any(|group| group.q_value.is_some()) {
            groups.retain(|group| group.q_value.is_some_and(|q| q <= fdr));
        }
        groups
    }

    pub fn names(&self) -> ProteinNames {
        ProteinNames { accessions: self.accessions.clone(), genes: self.genes.clone() }
    }
}
