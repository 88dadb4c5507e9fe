//! The one identification run that OpenMS gets: its search, its proteins and its groups.

use super::super::{
    INFERENCE_ENGINE, INFERENCE_ENGINE_VERSION, LENGTH, NO_DATE, PROBABILITY, Q_VALUE,
    REPEATS_Q_VALUES,
};
use super::MainScore;
use crate::formats::common::provenance::{
    self, GROUP_NUMBERS, GROUP_SCORE, Gaps, Provenance, SET_ASIDE,
};
use crate::io::text::rendered;
use crate::model::ValueType::{Float, Int, String as Text};
use crate::model::{Column, Group, Metadata, Param, ProteinId, Tables, filled};
use crate::notation::DeclaredModification;

pub struct RunView<'a> {
    pub data: &'a Tables,
    /// Its `params` name the inference engine.
    pub search: Metadata,
    provenance: Provenance,
    shows_q_values: bool,
    group_of: Column<ProteinId, Option<&'a Group>>,
}

impl<'a> RunView<'a> {
    pub fn of(data: &'a Tables, main_score: MainScore) -> Self {
        Self::with_room_for(data, main_score, |_| true)
    }

    /// For a format that cannot hold the settings of every search. Those that do not `fit` are stored as
    /// Protea's own values as well.
    pub fn with_room_for(
        data: &'a Tables,
        main_score: MainScore,
        fit: fn(&Metadata) -> bool,
    ) -> Self {
        let (mut search, is_complete) = combined_metadata(data);
        let is_complete = is_complete && fit(&search);
        let mut provenance = Provenance::of(data, Gaps { searches: !is_complete, runs: false });
        if main_score.repeats_psm_q_values(data) {
            provenance.add(REPEATS_Q_VALUES, "true");
        }
        let mut group_of: Column<ProteinId, Option<&Group>> = filled(None, data.proteins.len());
        let mut shows_q_values = false;
        if let Some(inference) = &data.inference {
            let engine = inference.foreign_engine.as_deref();
            let version = if engine.is_none() { crate::VERSION } else { "" };
            search.params.push(Param::new(INFERENCE_ENGINE, Text, engine.unwrap_or("Protea")));
            search.params.push(Param::new(INFERENCE_ENGINE_VERSION, Text, version));
            shows_q_values = main_score == MainScore::QValue && inference.has_q_values();
            for group in &inference.groups {
                for &member in &group.members {
                    group_of[member] = Some(group);
                }
            }
        }
        Self { data, search, provenance, shows_q_values, group_of }
    }

    /// The name of the proteins' main score, and whether higher is better.
    pub fn score_type(&self) -> (&'static str, bool) {
        match &self.data.inference {
            None => ("", true),
            Some(_) if self.shows_q_values => (Q_VALUE, false),
            Some(_) => (GROUP_SCORE, true),
        }
    }

    pub fn groups(&self) -> &'a [Group] {
        self.data.inference.as_ref().map_or(&[], |inference| &inference.groups.raw)
    }

    /// A decoy group has 1, so that a filter on this score keeps just the groups that pass.
    pub fn group_score(&self, group: &Group) -> f64 {
        match self.shows_q_values {
            true => {
                group.rating.q_value.filter(|_| !group.is_decoy(&self.data.proteins)).unwrap_or(1.0)
            }
            false => group.rating.score,
        }
    }

    pub fn protein_score(&self, id: ProteinId) -> f64 {
        let worst = if self.shows_q_values { 1.0 } else { 0.0 };
        self.group_of[id].map_or(worst, |group| self.group_score(group))
    }

    /// All but the decoy flag and the description.
    pub fn protein_params(&self, id: ProteinId) -> Vec<Param> {
        let protein = &self.data.proteins[id];
        let length = protein.length.filter(|_| protein.sequence.is_empty());
        let mut params =
            Vec::from_iter(length.map(|length| Param::new(LENGTH, Int, rendered(length))));
        for mut param in protein.params.iter().cloned() {
            if self.shows_q_values && param.name == PROBABILITY {
                param.name.insert_str(0, SET_ASIDE);
            }
            params.push(param);
        }
        let Some(group) = self.group_of[id] else { return params };
        let for_q_values =
            [(GROUP_SCORE, Some(group.rating.score)), (PROBABILITY, group.rating.probability())];
        let numbers = for_q_values.into_iter().filter(|_| self.shows_q_values);
        for (name, value) in numbers.chain(GROUP_NUMBERS.map(|(name, value)| (name, value(group))))
        {
            params.extend(value.map(|value| Param::new(name, Float, rendered(value))));
        }
        if id == group.members[0] {
            for (name, text) in provenance::GROUP_TEXTS {
                params.extend(text(group).map(|text| Param::new(name, Text, text)));
            }
            let lists = provenance::subgroups(group, &self.data.proteins);
            params.extend(lists.map(|lists| Param::new(provenance::SUBGROUPS, Text, lists)));
        }
        params
    }

    pub fn spectra_files(&self) -> impl Iterator<Item = String> {
        self.data.runs.iter_enumerated().map(|(id, run)| run.label(id))
    }

    /// All but the spectra files and the groups.
    pub fn params(&self) -> Vec<Param> {
        let own =
            self.provenance.values().iter().map(|(name, value)| Param::new(name, Text, value));
        self.data.params.iter().cloned().chain(own).collect()
    }
}

/// The first search's settings with the modifications of all, as far as OpenMS can read them, and
/// whether that says everything.
fn combined_metadata(data: &Tables) -> (Metadata, bool) {
    let first = data.searches.first().map(|search| search.metadata.clone()).unwrap_or_default();
    let combine = |list: fn(&Metadata) -> &Vec<String>| {
        let mut names: Vec<String> = Vec::new();
        for name in data.searches.iter().flat_map(|search| list(&search.metadata)) {
            if !names.contains(name) && DeclaredModification::parse(name).suits_openms() {
                names.push(name.clone());
            }
        }
        names
    };
    let is_date =
        |date: &&str| date.len() == NO_DATE.len() && date.parse::<jiff::civil::DateTime>().is_ok();
    let combined = Metadata {
        fixed_modifications: combine(|metadata| &metadata.fixed_modifications),
        variable_modifications: combine(|metadata| &metadata.variable_modifications),
        date: first.date.get(..NO_DATE.len()).filter(is_date).unwrap_or("").replace(' ', "T"),
        // MzTabExporter fails on a comma in these.
        engine: first.engine.replace(',', ""),
        engine_version: first.engine_version.replace(',', ""),
        ..first.clone()
    };
    let is_complete = data.searches.len() == 1 && combined == first;
    (combined, is_complete)
}
