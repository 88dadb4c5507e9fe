//! Reads a run's proteins, groups, spectra files and Protea's own values.

use super::super::{ESCAPED_COMMA, LENGTH, PROBABILITY, Q_VALUE, is_decoy};
use super::peptides::is_same_q_value;
use crate::base::error::Result;
use crate::formats::common::provenance::{self, GROUP_SCORE, Provenance, SET_ASIDE};
use crate::io::text::rendered;
use crate::model::{
    Column, Group, GroupId, Inference, Param, Protein, ProteinId, Proteins, PsmId, Run, ScoreKind,
    ScoreType, Tables, ValueType, add_new_params, filled,
};

pub struct ProteinSection {
    inference_engine: Option<String>,
    score_type: ScoreType,
    provenance: Provenance,
    open_hit: ProteinId,
    /// Each with its main score.
    groups: Vec<(f64, Vec<ProteinId>)>,
    /// Other programs may leave a protein that stands alone out of the groups.
    scored_hits: Vec<(ProteinId, f64)>,
    /// Protea's values for a group, which stand on its members.
    group_values: foldhash::HashMap<ProteinId, Provenance>,
}

impl ProteinSection {
    pub fn new(inference_engine: Option<String>) -> Self {
        Self {
            inference_engine,
            score_type: ScoreType::named(""),
            provenance: Provenance::default(),
            open_hit: ProteinId(0),
            groups: Vec::new(),
            scored_hits: Vec::new(),
            group_values: Default::default(),
        }
    }

    pub fn set_score_type(&mut self, name: &str, higher_is_better: bool) {
        self.score_type = ScoreType::named(name).with_stated_direction(higher_is_better);
    }

    pub fn open_hit(
        &mut self,
        accession: &str,
        protein: Protein,
        score: Option<f64>,
        data: &mut Tables,
    ) -> ProteinId {
        self.open_hit = data.proteins.add(accession, protein);
        // OpenMS writes 0 for no score, but for these two it is the best.
        let can_be_zero = matches!(self.score_type.kind, ScoreKind::QValue | ScoreKind::Pep);
        self.scored_hits.extend(
            score.filter(|&score| score != 0.0 || can_be_zero).map(|score| (self.open_hit, score)),
        );
        self.open_hit
    }

    pub fn hit_param(&mut self, param: Param, data: &mut Tables) {
        let protein = &mut data.proteins[self.open_hit];
        match param.name.as_str() {
            "target_decoy" => protein.add_flag(is_decoy(&param.value)),
            "Description" => protein.description = param.value,
            LENGTH => protein.length = param.value.parse().ok().filter(|&length| length > 0),
            name if name.starts_with(provenance::PREFIX) && !name.starts_with(SET_ASIDE) => {
                self.group_values.entry(self.open_hit).or_default().take(name, &param.value);
            }
            _ => add_new_params(&mut protein.params, [param]),
        }
    }

    pub fn run_param(&mut self, param: Param, data: &mut Tables) {
        if param.name == "spectra_data" {
            // Spectra that came before this list keep their runs.
            let in_use = if data.spectra.len() > 0 { data.runs.len() } else { 0 };
            data.runs = locations(&param.value).map(|location| Run::at(&location)).collect();
            data.runs.resize(in_use.max(data.runs.len()), Run::default());
        } else if !self.provenance.take(&param.name, &param.value) {
            data.params.push(param);
        }
    }

    pub fn add_group(&mut self, score: f64, members: Vec<ProteinId>) {
        self.groups.extend((!members.is_empty()).then_some((score, members)));
    }

    /// Gets the tables ready for PSMs.
    pub fn prepare(&self, data: &mut Tables) -> Result<&Provenance> {
        if data.runs.is_empty() {
            data.runs.push(Run::default());
        }
        self.provenance.restore(data)?;
        Ok(&self.provenance)
    }

    pub fn finish(self, data: &mut Tables, evidence: Column<PsmId, bool>) -> Result<Provenance> {
        let ours = self.own_inference(&data.proteins)?;
        self.settle_params(&mut data.proteins, ours.is_some());
        data.inference = match ours {
            Some(inference) => Some(Inference { evidence, ..inference }),
            None => self.foreign_inference(data.psms.len()),
        };
        Ok(self.provenance)
    }

    /// `None` if another tool has made new groups or scores since Protea wrote the file.
    fn own_inference(&self, proteins: &Proteins) -> Result<Option<Inference>> {
        let Some(mut inference) = self.provenance.inference() else { return Ok(None) };
        let engine = inference.foreign_engine.as_deref().unwrap_or("Protea");
        let shows_q_values =
            self.score_type.name == Q_VALUE && self.inference_engine.as_deref() == Some(engine);
        if !shows_q_values && self.score_type.name != GROUP_SCORE {
            return Ok(None);
        }
        for (stated, members) in &self.groups {
            let mut group = self.group(*stated, members.clone());
            let values = members.iter().find_map(|member| self.group_values.get(member));
            if shows_q_values {
                group.rating.q_value = None;
            }
            for (name, value) in values.iter().flat_map(|values| values.values()) {
                provenance::restore_group_value(&mut group, name, value, proteins)?;
            }
            let is_as_written = values.is_some_and(|values| values.get("score").is_some())
                && (*stated == 1.0 || is_same_q_value(*stated, group.rating.q_value));
            if shows_q_values && !is_as_written {
                return Ok(None);
            }
            inference.groups.push(group);
        }
        Ok(Some(inference))
    }

    fn foreign_inference(&self, psms: usize) -> Option<Inference> {
        let mut groups: Column<GroupId, Group> = self
            .groups
            .iter()
            .map(|(score, members)| self.group(*score, members.clone()))
            .collect();
        if groups.is_empty() && self.inference_engine.is_none() {
            return None;
        }
        let grouped: foldhash::HashSet<_> =
            self.groups.iter().flat_map(|(_, members)| members).collect();
        for &(protein, score) in
            self.scored_hits.iter().filter(|(protein, _)| !grouped.contains(protein))
        {
            groups.push(self.group(score, vec![protein]));
        }
        (!groups.is_empty()).then(|| Inference {
            foreign_engine: Some(self.inference_engine.clone().unwrap_or_else(|| "unknown".into())),
            evidence: filled(true, psms),
            groups,
            ..Inference::default()
        })
    }

    fn group(&self, score: f64, members: Vec<ProteinId>) -> Group {
        Group {
            members,
            rating: provenance::foreign_rating(&self.score_type, score),
            ..Group::default()
        }
    }

    /// Takes away what Protea has added for OpenMS, and keeps another program's main score by its name.
    fn settle_params(&self, proteins: &mut Proteins, is_ours: bool) {
        for id in proteins.ids() {
            let params = &mut proteins[id].params;
            if is_ours && self.score_type.name == Q_VALUE {
                params.retain(|param| param.name != PROBABILITY);
            }
            let set_aside: Vec<_> =
                params.extract_if(.., |param| param.name.starts_with(SET_ASIDE)).collect();
            for param in set_aside {
                add_new_params(
                    params,
                    [Param { name: param.name[SET_ASIDE.len()..].to_owned(), ..param }],
                );
            }
        }
        if is_ours || self.score_type.name == GROUP_SCORE {
            return;
        }
        let name = format!("{}_score", self.score_type.name);
        for &(id, score) in self.scored_hits.iter().filter(|hit| hit.1 != 0.0) {
            proteins[id].params.retain(|param| param.name != name);
            proteins[id].params.insert(0, Param::new(&name, ValueType::Float, rendered(score)));
        }
    }
}

/// The items of a list such as `[a.mzML,b.mzML]`.
pub fn locations(list: &str) -> impl Iterator<Item = String> {
    let items = list.strip_prefix('[').and_then(|list| list.strip_suffix(']')).unwrap_or(list);
    items.split(',').map(|path| path.replace(ESCAPED_COMMA, ","))
}
