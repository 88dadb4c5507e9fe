//! Compares results with what is known to be in the sample.

mod metrics;
mod overlap;
mod truth;

pub use metrics::{Evaluation, Head, Metrics};
pub use overlap::{Overlap, overlaps};
pub use truth::Truth;

use crate::model::Dataset;

/// A target group of a result.
#[derive(Clone, Debug, PartialEq)]
pub struct Listed {
    pub accessions: Vec<String>,
    pub score: f64,
    pub q_value: Option<f64>,
}

/// One program's result.
pub struct GroupList {
    pub name: String,
    /// Best first.
    pub groups: Vec<Listed>,
}

impl GroupList {
    pub fn new(name: String, mut groups: Vec<Listed>) -> Self {
        groups.sort_by(|a, b| b.score.total_cmp(&a.score));
        Self { name, groups }
    }

    fn reported(&self, fdr: f64) -> impl Iterator<Item = &Listed> + Clone {
        self.groups.iter().filter(move |group| group.q_value.is_some_and(|q| q <= fdr))
    }
}

impl Listed {
    pub fn all_of(data: &Dataset) -> Vec<Self> {
        let targets = data.groups().filter(|group| !group.decoy);
        let listed = targets.map(|group| Self {
            accessions: group.accessions.into_iter().map(str::to_owned).collect(),
            score: group.score,
            q_value: group.q_value,
        });
        listed.collect()
    }
}
