//! Compares results with what is known to be in the sample.

pub mod figure;
mod metrics;
mod overlap;
pub mod simulate;
pub mod tables;
mod truth;

pub use metrics::{Evaluation, Head, Metrics};
pub use overlap::{Overlap, overlaps};
pub use truth::Truth;

use crate::base::order::Order;
use crate::model::GroupRecord;

/// One program's result.
pub struct GroupList {
    pub name: String,
    /// Best first.
    pub groups: Vec<GroupRecord>,
}

impl GroupList {
    pub fn new(name: String, mut groups: Vec<GroupRecord>) -> Self {
        groups.order_by(|a, b| b.score.total_cmp(&a.score));
        Self { name, groups }
    }

    fn reported(&self, fdr: f64) -> impl Iterator<Item = &GroupRecord> + Clone {
        self.groups.iter().filter(move |group| group.q_value.is_some_and(|q| q <= fdr))
    }
}
