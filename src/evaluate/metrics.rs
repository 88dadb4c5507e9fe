//! How good one result is.

use super::{GroupList, GroupRecord, Truth};
use crate::base::order::Order;

/// The observed FDRs between which the partial AUC is taken (Ma et al. 2024).
const AUC_RANGE: (f64, f64) = (0.01, 0.05);

/// The groups from the top of the list down to some score.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Head {
    pub groups: usize,
    pub false_groups: f64,
    /// The highest q-value in it.
    pub reported_fdr: Option<f64>,
}

impl Head {
    pub fn true_groups(self) -> f64 {
        self.groups as f64 - self.false_groups
    }

    pub fn observed_fdr(self) -> f64 {
        self.false_groups / self.groups.max(1) as f64
    }
}

/// A result at one FDR.
#[derive(Clone, Copy, Debug)]
pub struct Metrics {
    pub fdr: f64,
    /// The groups whose q-values are within the FDR.
    pub reported: Head,
    pub precision: Option<f64>,
    pub recall: Option<f64>,
    pub f1: Option<f64>,
    /// The most true groups in a head whose observed FDR is within the FDR.
    pub most_true: f64,
}

pub struct Evaluation<'a> {
    pub list: &'a GroupList,
    pub truth: &'a Truth,
    /// One for each distinct score, so that tied groups are taken or left together.
    pub heads: Vec<Head>,
    /// The observed FDRs at which the most true groups rise, with their new number.
    pub staircase: Vec<(f64, f64)>,
}

impl<'a> Evaluation<'a> {
    pub fn of(list: &'a GroupList, truth: &'a Truth) -> Self {
        let (mut groups, mut absent, mut reported_fdr) = (0, 0, None);
        let extend = |tied: &[GroupRecord]| {
            groups += tied.len();
            absent += tied.iter().filter(|group| truth.is_absent(group)).count();
            reported_fdr =
                tied.iter().filter_map(|group| group.q_value).chain(reported_fdr).reduce(f64::max);
            Head { groups, false_groups: truth.false_groups(absent, groups), reported_fdr }
        };
        let heads: Vec<_> = list.groups.chunk_by(|a, b| a.score == b.score).map(extend).collect();
        let mut staircase: Vec<_> =
            heads.iter().map(|head| (head.observed_fdr(), head.true_groups())).collect();
        staircase.order_by(|a, b| a.0.total_cmp(&b.0).then(b.1.total_cmp(&a.1)));
        staircase.dedup_by(|later, kept| later.1 <= kept.1);
        Self { list, truth, heads, staircase }
    }

    pub fn at(&self, fdr: f64) -> Metrics {
        let passing = self.list.reported(fdr);
        let (groups, absent) =
            (passing.clone().count(), passing.filter(|group| self.truth.is_absent(group)).count());
        let reported = Head {
            groups,
            false_groups: self.truth.false_groups(absent, groups),
            reported_fdr: Some(fdr),
        };
        let total = self.truth.total();
        Metrics {
            fdr,
            reported,
            precision: self.truth.if_known(1.0 - reported.observed_fdr()).filter(|_| groups > 0),
            recall: total.map(|total| reported.true_groups() / total),
            f1: total.map(|total| 2.0 * reported.true_groups() / (total + groups as f64)),
            most_true: self
                .staircase
                .iter()
                .take_while(|step| step.0 <= fdr)
                .last()
                .map_or(0.0, |step| step.1),
        }
    }

    /// The area under the staircase from 1% to 5% FDR, as a share of what finding every protein gives.
    pub fn partial_auc(&self) -> Option<f64> {
        let ((from, to), mut before) = (AUC_RANGE, 0.0);
        let slab = |(fdr, count): (f64, f64)| {
            (count - std::mem::replace(&mut before, count)) * (to - fdr.clamp(from, to))
        };
        let area: f64 = self.staircase.iter().copied().map(slab).sum();
        Some(area / (to - from) / self.truth.total()? + 0.0)
    }
}
