//! The four result tables. `topp/descriptors/reference/columns.rs` describes their columns, which only ever grow.

mod groups;
mod matches;
mod proteins;

use std::borrow::Cow;

use crate::model::{Column, GroupId, Inference, Support, Tables, filled};

/// What the tables share.
pub struct ResultTables<'a> {
    data: &'a Tables,
    inference: Cow<'a, Inference>,
    support: Support,
    passing: Column<GroupId, bool>,
    cut: Option<Cut>,
}

/// Cuts the tables of peptides and PSMs by their own q-values.
#[derive(Clone, Copy)]
pub struct Cut {
    pub fdr: f64,
    /// Whether decoys and the groups that are not reported stay.
    pub keeps_all: bool,
}

impl<'a> ResultTables<'a> {
    pub fn of(data: &'a Tables) -> Self {
        let inference = match &data.inference {
            Some(inference) => Cow::Borrowed(inference),
            None => Cow::Owned(Inference {
                evidence: filled(false, data.psms.len()),
                ..Inference::default()
            }),
        };
        let (support, passing) = (Support::of(data, &inference), inference.passing(&data.proteins));
        Self { data, inference, support, passing, cut: None }
    }

    pub fn cut_by(self, cut: Cut) -> Self {
        Self { cut: Some(cut), ..self }
    }

    fn status(&self, id: GroupId) -> &'static str {
        match &self.inference.groups[id] {
            _ if self.passing[id] => "reported",
            group if group.lost_to_counterpart => "lost_to_twin",
            group if group.is_decoy(&self.data.proteins) => "decoy",
            _ => "above_fdr",
        }
    }
}
