//! Reads a `ProteinIdentification`: proteins, groups, spectra files and Protea's own values.

use super::reader::EarlierRuns;
use super::{ESCAPED_COMMA, GROUP_PREFIX, LENGTH, is_decoy, value_type};
use crate::base::error::Result;
use crate::formats::common::provenance::{self, GROUP_SCORE, Provenance};
use crate::io::number::{parse_flag, parse_number};
use crate::io::text::rendered;
use crate::io::xml::Element;
use crate::model::{
    Column, Group, Inference, Param, Protein, ProteinId, PsmId, Run, ScoreType, Tables, ValueType,
    add_new_params, filled,
};

pub struct ProteinSection {
    inference_engine: Option<String>,
    score_type: ScoreType,
    provenance: Provenance,
    open_hit: ProteinId,
    /// `score,PH_0,PH_1` for each group.
    groups: Vec<String>,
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

    pub fn open(
        &mut self,
        element: &Element,
        data: &mut Tables,
        ids: &mut EarlierRuns,
    ) -> Result<()> {
        match (element.parent, element.name) {
            (_, "ProteinIdentification") => {
                let higher = parse_flag(element.text("higher_score_better")).unwrap_or(true);
                self.score_type =
                    ScoreType::named(element.text("score_type")).with_stated_direction(higher);
            }
            (_, "ProteinHit") => {
                self.open_hit =
                    data.proteins.add(element.require("accession")?, self.protein(element)?);
                ids.define(element.require("id")?, self.open_hit)?;
                self.scored_hits.extend(
                    element
                        .number("score")?
                        .filter(|&score| score != 0.0)
                        .map(|score| (self.open_hit, score)),
                );
            }
            ("ProteinHit", "UserParam") => self.hit_param(param(element), data),
            ("ProteinIdentification", "UserParam") => self.run_param(param(element), data),
            _ => {}
        }
        Ok(())
    }

    fn protein(&self, element: &Element) -> Result<Protein> {
        let mut protein = Protein { coverage: element.number("coverage")?, ..Protein::default() };
        protein.set_sequence(element.text("sequence"));
        let name = &self.score_type.name;
        if let Some(score) =
            element.number("score")?.filter(|&score| score != 0.0 && name != GROUP_SCORE)
        {
            protein.params.push(Param::new(
                &format!("{name}_score"),
                ValueType::Float,
                rendered(score),
            ));
        }
        Ok(protein)
    }

    fn hit_param(&mut self, param: Param, data: &mut Tables) {
        let protein = &mut data.proteins[self.open_hit];
        match param.name.as_str() {
            "target_decoy" => protein.add_flag(is_decoy(&param.value)),
            "Description" => protein.description = param.value,
            LENGTH => protein.length = param.value.parse().ok().filter(|&length| length > 0),
            name if name.starts_with(provenance::PREFIX) => {
                self.group_values.entry(self.open_hit).or_default().take(name, &param.value);
            }
            _ => add_new_params(&mut protein.params, [param]),
        }
    }

    fn run_param(&mut self, param: Param, data: &mut Tables) {
        match param.name.as_str() {
            "spectra_data" => {
                let list = param.value.strip_prefix('[').and_then(|list| list.strip_suffix(']'));
                let locations = list.unwrap_or(&param.value).split(',');
                // Spectra that came before this list keep their runs.
                let in_use = if data.spectra.len() > 0 { data.runs.len() } else { 0 };
                data.runs =
                    locations.map(|path| Run::at(&path.replace(ESCAPED_COMMA, ","))).collect();
                data.runs.resize(in_use.max(data.runs.len()), Run::default());
            }
            name if name.starts_with(GROUP_PREFIX) => self.groups.push(param.value),
            // These refer to ids, which do not survive, and say nothing that OpenMS uses.
            name if name.starts_with("protein_group_") => {}
            name if self.provenance.take(name, &param.value) => {}
            _ => data.params.push(param),
        }
    }

    /// Gets the dataset ready for PSMs, and says whether Protea wrote this run.
    pub fn prepare(&mut self, data: &mut Tables) -> Result<bool> {
        if data.runs.is_empty() {
            data.runs.push(Run::default());
        }
        self.provenance.restore(data)?;
        Ok(self.provenance.is_present())
    }

    pub fn finish(
        self,
        data: &mut Tables,
        evidence: Column<PsmId, bool>,
        ids: &EarlierRuns,
    ) -> Result<()> {
        // Another score type means that another tool has made new groups since.
        let ours = self.provenance.inference().filter(|_| self.score_type.name == GROUP_SCORE);
        let mut groups = Column::new();
        for text in &self.groups {
            let mut fields = text.split(',').map(str::trim);
            let score =
                parse_number(fields.next().unwrap_or(""), "a group's score")?.unwrap_or(0.0);
            let members: Vec<_> = fields.map(|id| ids.protein(id, data)).collect::<Result<_>>()?;
            let rating = provenance::foreign_rating(&self.score_type, score);
            let values = members.iter().find_map(|member| self.group_values.get(member));
            let mut group = Group { members, rating, ..Group::default() };
            for (name, value) in
                values.iter().filter(|_| ours.is_some()).flat_map(|values| values.values())
            {
                provenance::restore_group_value(&mut group, name, value, &data.proteins)?;
            }
            groups.extend((!group.members.is_empty()).then_some(group));
        }
        if ours.is_none() && (!groups.is_empty() || self.inference_engine.is_some()) {
            let grouped: foldhash::HashSet<_> =
                groups.iter().flat_map(|group: &Group| group.members.clone()).collect();
            let alone = self.scored_hits.iter().filter(|(protein, _)| !grouped.contains(protein));
            groups.extend(alone.map(|&(protein, score)| Group {
                members: vec![protein],
                rating: provenance::foreign_rating(&self.score_type, score),
                ..Group::default()
            }));
        }
        data.inference = match ours {
            Some(inference) => Some(Inference { groups, evidence, ..inference }),
            None if groups.is_empty() => None,
            None => Some(Inference {
                foreign_engine: Some(self.inference_engine.unwrap_or_else(|| "unknown".into())),
                evidence: filled(true, data.psms.len()),
                groups,
                ..Inference::default()
            }),
        };
        self.provenance.restore_record(data);
        Ok(())
    }
}

fn param(element: &Element) -> Param {
    Param::new(element.text("name"), value_type(element.text("type")), element.text("value"))
}
