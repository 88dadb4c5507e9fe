//! The `ProteinDetectionList`.

use super::super::{LEADING, NON_LEADING, SAME_SET, SUB_SET};
use super::{Parameter, Protocols, SequenceIds};
use crate::base::error::Result;
use crate::formats::common::provenance::{self, PREFIX};
use crate::formats::common::vocabulary::GROUP_Q_VALUE;
use crate::io::xml::Element;
use crate::model::{
    Column, Group, GroupId, Inference, ProteinId, PsmId, ScoreType, Tables, finite,
};

/// Version 1.1's word for a leading protein.
const ANCHOR: &str = "MS:1001591";
const SUBSUMED: [&str; 5] = [NON_LEADING.0, SUB_SET.0, "MS:1001597", "MS:1001598", "MS:1001599"];
const Q_VALUES: [&str; 2] = [GROUP_Q_VALUE.0, "MS:1001869"];

#[derive(Default)]
pub struct Groups {
    groups: Column<GroupId, Group>,
    open: Group,
    has_score: bool,
    hypotheses: Vec<Hypothesis>,
}

struct Hypothesis {
    id: String,
    protein: Option<ProteinId>,
    leads: Option<bool>,
    /// The ids of its equals.
    same_set: String,
}

impl Groups {
    pub fn open(&mut self, element: &Element, data: &Tables, ids: &SequenceIds) -> Result<()> {
        if element.name == "ProteinDetectionHypothesis" {
            let protein = ids.proteins.get(element.text("dBSequence_ref")).copied();
            let id = element.text("id").to_owned();
            self.hypotheses.push(Hypothesis { id, protein, leads: None, same_set: String::new() });
        }
        let (Some(parameter), Some(last)) = (Parameter::of(element), self.hypotheses.last_mut())
        else {
            return Ok(());
        };
        match parameter.accession {
            id if id == LEADING.0 || id == ANCHOR => last.leads = Some(true),
            id if SUBSUMED.contains(&id) => last.leads = last.leads.or(Some(false)),
            id if id == SAME_SET.0 => parameter.value.clone_into(&mut last.same_set),
            _ if parameter.name.starts_with(PREFIX) => {
                provenance::restore_group_value(
                    &mut self.open,
                    parameter.name,
                    parameter.value,
                    &data.proteins,
                )?;
            }
            _ => self.rate(parameter, element.parent == "ProteinAmbiguityGroup"),
        }
        Ok(())
    }

    /// The group's own score counts, or else the best of its hypotheses'.
    fn rate(&mut self, parameter: Parameter, of_group: bool) {
        let Some(value) = parameter.value.parse().ok().and_then(finite) else { return };
        let (rating, name) = (&mut self.open.rating, parameter.name.to_lowercase());
        if Q_VALUES.contains(&parameter.accession) {
            rating.q_value =
                Some(rating.q_value.filter(|_| !of_group).map_or(value, |q| q.min(value)));
        } else if name.contains("score") || name.contains("probability") {
            let score = provenance::foreign_rating(&ScoreType::named(parameter.name), value).score;
            rating.score =
                if of_group || !self.has_score { score } else { score.max(rating.score) };
            self.has_score = true;
        }
    }

    pub fn close(&mut self, name: &str) {
        if name != "ProteinAmbiguityGroup" {
            return;
        }
        let mut group = std::mem::take(&mut self.open);
        let mut subgroup_of = foldhash::HashMap::default();
        for hypothesis in &self.hypotheses {
            let Some(protein) = hypothesis.protein else { continue };
            if hypothesis.leads != Some(false) {
                group.members.push(protein);
                continue;
            }
            let mut equals = hypothesis.same_set.split_whitespace();
            let index = equals.find_map(|id| subgroup_of.get(id).copied()).unwrap_or_else(|| {
                group.subgroups.push(Vec::new());
                group.subgroups.len() - 1
            });
            group.subgroups[index].push(protein);
            subgroup_of.insert(hypothesis.id.as_str(), index);
        }
        self.groups.extend((!group.members.is_empty()).then_some(group));
        self.hypotheses.clear();
        self.has_score = false;
    }

    pub fn finish(self, protocols: &Protocols, evidence: Column<PsmId, bool>) -> Option<Inference> {
        let foreign = || Inference {
            foreign_engine: Some(protocols.inference_engine()),
            ..Inference::default()
        };
        let inference =
            protocols.provenance.inference().or_else(|| (!self.groups.is_empty()).then(foreign))?;
        Some(Inference { groups: self.groups, evidence, ..inference })
    }
}
