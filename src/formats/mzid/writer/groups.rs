//! The `ProteinDetectionList`, by the grouping rules of mzIdentML 1.2.

use super::super::{LEADING, NON_LEADING, SAME_SET, SUB_SET};
use super::{EvidenceIndex, GROUP_LIST_ID, cv, cv_with_unit, user_param};
use crate::base::error::Result;
use crate::base::order::Order;
use crate::formats::common::provenance::{GROUP_NUMBERS, GROUP_SCORE, GROUP_TEXTS};
use crate::formats::common::vocabulary::GROUP_Q_VALUE;
use crate::io::text::{Render, Sink, write_each, write_text};
use crate::io::xml::Xml;
use crate::model::{
    Column, Group, GroupId, Inference, ProteinId, PsmId, Ragged, Tables, ValueType, filled,
};

pub fn write(data: &Tables, inference: &Inference, matches: Matches, out: Sink) -> Result<()> {
    let groups = Groups { data, matches };
    let is_written = |group: &Group| group.members.iter().any(|&id| groups.has_matches(id));
    let passes = match inference.applied_threshold() {
        Some(_) => inference.passing(&data.proteins),
        None => filled(true, inference.groups.len()),
    };
    write_text(out, &format!("\t\t\t<ProteinDetectionList id=\"{GROUP_LIST_ID}\">\n"))?;
    write_each(out, inference.groups.len(), |id: GroupId, text| {
        if is_written(&inference.groups[id]) {
            groups.group(&mut Xml::at_depth(text, 4), id, &inference.groups[id], passes[id]);
        }
    })?;
    let count = inference
        .groups
        .iter_enumerated()
        .filter(|&(id, group)| passes[id] && is_written(group))
        .count();
    let mut text = String::new();
    let xml = &mut Xml::at_depth(&mut text, 4);
    cv_with_unit(
        xml,
        ("MS:1002404", "count of identified proteins"),
        count,
        ("UO:0000189", "count unit"),
    );
    xml.end("ProteinDetectionList");
    write_text(out, &text)
}

/// Per protein, pairs of evidence number and PSM.
type Matches = Ragged<ProteinId, (u32, PsmId)>;

/// Those that inference used. A hypothesis must name one, so a protein that has none gets its
/// unused PSMs.
pub fn matches(data: &Tables, inference: &Inference, evidence: &EvidenceIndex) -> Matches {
    let all = evidence.of_psm.rows().flat_map(|(psm, numbers)| {
        numbers
            .iter()
            .map(move |&number| (evidence.pairs[number as usize].1.protein, (number, psm)))
    });
    let mut has_used: Column<ProteinId, bool> = filled(false, data.proteins.len());
    for (protein, (_, psm)) in all.clone() {
        has_used[protein] |= inference.evidence[psm];
    }
    let wanted = all.filter(|&(protein, (_, psm))| inference.evidence[psm] || !has_used[protein]);
    Ragged::from_pairs(data.proteins.len(), wanted).into_sets()
}

struct Groups<'a> {
    data: &'a Tables,
    matches: Matches,
}

impl Groups<'_> {
    fn has_matches(&self, protein: ProteinId) -> bool {
        !self.matches[protein].is_empty()
    }

    fn group(&self, xml: &mut Xml, id: GroupId, group: &Group, passes: bool) {
        let written = |set: &[ProteinId]| {
            set.iter().copied().filter(|&p| self.has_matches(p)).collect::<Vec<_>>()
        };
        let mut members = written(&group.members);
        members.order_by_key(|&member| member != group.leader(&self.data.proteins));
        xml.tag("ProteinAmbiguityGroup").attr("id", ("PAG_", id.0)).start();
        let sets =
            [members.clone()].into_iter().chain(group.subgroups.iter().map(|set| written(set)));
        for (index, set) in sets.enumerate() {
            for &protein in &set {
                self.hypothesis(xml, id, protein, passes && index == 0);
                cv(xml, if index == 0 { LEADING } else { NON_LEADING }).empty();
                if protein == members[0] {
                    cv(xml, ("MS:1002403", "group representative")).empty();
                }
                if index > 0 {
                    cv(xml, SUB_SET).attr("value", hypothesis_id(id, members[0])).empty();
                }
                if protein != set[0] {
                    cv(xml, SAME_SET).attr("value", hypothesis_id(id, set[0])).empty();
                }
                xml.end("ProteinDetectionHypothesis");
            }
        }
        cv(xml, ("MS:1002415", "protein group passes threshold")).attr("value", passes).empty();
        if let Some(q) = group.rating.q_value {
            cv(xml, GROUP_Q_VALUE).attr("value", q).empty();
        }
        user_param(xml, GROUP_SCORE, ValueType::Float, group.rating.score);
        for (name, value) in &GROUP_NUMBERS[1..] {
            if let Some(value) = value(group) {
                user_param(xml, name, ValueType::Float, value);
            }
        }
        for (name, text) in GROUP_TEXTS {
            if let Some(text) = text(group) {
                user_param(xml, name, ValueType::String, text);
            }
        }
        xml.end("ProteinAmbiguityGroup");
    }

    /// Leaves the element open for its terms.
    fn hypothesis(&self, xml: &mut Xml, group: GroupId, protein: ProteinId, passes: bool) {
        xml.tag("ProteinDetectionHypothesis")
            .attr("id", hypothesis_id(group, protein))
            .attr("dBSequence_ref", ("DB_", protein.0))
            .attr("passThreshold", passes)
            .start();
        for matches in self.matches[protein].chunk_by(|a, b| a.0 == b.0) {
            xml.tag("PeptideHypothesis").attr("peptideEvidence_ref", ("PE_", matches[0].0)).around(
                |xml| {
                    for (_, psm) in matches {
                        xml.tag("SpectrumIdentificationItemRef")
                            .attr("spectrumIdentificationItem_ref", ("SII_", psm.0))
                            .empty();
                    }
                },
            );
        }
    }
}

fn hypothesis_id(group: GroupId, protein: ProteinId) -> impl Render {
    (("PDH_", group.0), ('_', protein.0))
}
