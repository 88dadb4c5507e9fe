//! What Protea knows and the standard formats have no element for, as named text values. Each
//! format stores them in its own kind of user parameter.
//!
//! Their names start with `Protea:`, and are part of the file format.
//!
//! - The file: `format_version` (2), `decoy_tag`, `counted_modifications`, `learned` (JSON), `score_N`
//!   (direction and name), `score_N:meaning` (if the name does not tell), `run_N`, `run_N:name`,
//!   `run_N:q_value_source`, `run_N:decoys` (`counted` or `removed`), `run_N:remaining` (`filtered` or
//!   `reduced`), `run_N:psms`, `peptide_q_value_source`, `search_N:table` (the program that it came from),
//!   `search_N:unit`, `search_N:features` (JSON), `search_N:main_score`, `search_N:ranked_by`,
//!   `search_N:pep`, `search_N:pep_source`, `search_N:metadata` (JSON), `inference:*`, `setting:*`,
//!   `column:*`, `psm_rows` (mzTab only), `repeats_q_values` (OpenMS's formats only).
//! - A PSM: `q-value`, `peptide_q-value`, `PEP` (if estimated), the FDR Scores and `psm_set`, `evidence`,
//!   `search`, `precursor` and `precursor_time` (in mzIdentML, for a scan's further precursors),
//!   `peptidoform` (if the format's notation falls short), `shared` (if it has lost proteins to a cut),
//!   `input:*`, `next_term_is_for_openms` (mzIdentML only).
//! - A protein or group: `score`, `q-value`, `log_pep`, those three with `_before_rescoring`,
//!   `lost_to_twin`, `prior_log_odds`, `complex`, `partners` and `subgroups` (both JSON), `length`.

mod groups;
mod record;
mod version_1;

pub use groups::*;
use regex::Regex;
use serde::de::DeserializeOwned;

use crate::base::error::{Error, Result};
use crate::io::text::rendered;
use crate::model::{
    Assessment, GroupFdr, Inference, RateSource, Run, ScoreType, Search, Tables, Unit,
};

pub const PREFIX: &str = "Protea:";
const VERSION_KEY: &str = "Protea:format_version";
const VERSION: u32 = 2;

/// The name of the group score, in every format.
pub const GROUP_SCORE: &str = "Protea:score";
/// Marks a PSM that inference used.
pub const EVIDENCE: &str = "Protea:evidence";
/// The number of a PSM's search, if there are several.
pub const SEARCH: &str = "Protea:search";
/// A peptidoform that the format's own notation cannot express.
pub const PEPTIDOFORM: &str = "Protea:peptidoform";
/// Goes before the name of a value from the input that other programs would mistake for something else.
pub const SET_ASIDE: &str = "Protea:input:";

/// Which of these the format's own elements leave incomplete.
#[derive(Clone, Copy)]
pub struct Gaps {
    pub searches: bool,
    pub runs: bool,
}

/// The values that describe a dataset as a whole.
#[derive(Default)]
pub struct Provenance {
    values: Vec<(String, String)>,
    /// A study of thousands of runs has tens of thousands of values.
    positions: foldhash::HashMap<String, usize>,
}

impl Provenance {
    pub fn of(data: &Tables, gaps: Gaps) -> Self {
        let mut values = Self::default();
        values.take(VERSION_KEY, &VERSION.to_string());
        let mut add = |key: String, value: Option<&str>| {
            if let Some(value) = value {
                values.add(&key, value);
            }
        };
        add("decoy_tag".into(), data.proteins.decoy_tag.as_ref().map(Regex::as_str));
        let counted = serde_json::to_string(&data.counted_modifications).ok();
        add(
            "counted_modifications".into(),
            counted.as_deref().filter(|_| !data.counted_modifications.is_empty()),
        );
        let learned = serde_json::to_string(&data.learned).ok();
        add("learned".into(), learned.as_deref().filter(|_| !data.learned.is_empty()));
        for (id, score) in data.scores.iter() {
            let better = if score.score_type.higher_is_better { "higher" } else { "lower" };
            add(format!("score_{}", id.0), Some(&format!("{better}:{}", score.name())));
            add(format!("score_{}:meaning", id.0), score.score_type.hidden_meaning());
        }
        for (index, search) in data.searches.iter().enumerate() {
            let key = |field: &str| format!("search_{index}:{field}");
            let assessment = search.assessment.as_ref();
            let metadata = serde_json::to_string(&search.metadata).ok().filter(|_| gaps.searches);
            add(key("metadata"), metadata.as_deref());
            add(key("table"), search.origin.as_ref().map(|origin| origin.table));
            add(key("unit"), (search.unit != Unit::Spectrum).then(|| search.unit.name()));
            let features = serde_json::to_string(&search.features).ok();
            add(key("features"), features.as_deref().filter(|_| !search.features.is_empty()));
            add(key("main_score"), search.main_score.as_deref());
            add(key("ranked_by"), assessment.map(|found| found.ranked_by.as_str()));
            add(key("pep"), assessment.and_then(|found| found.pep.as_deref()));
            add(
                key("pep_source"),
                assessment.and_then(|found| found.pep_source).map(RateSource::name),
            );
        }
        for (id, run) in data.runs.iter_enumerated().filter(|_| gaps.runs) {
            add(format!("run_{}", id.0), Some(&run.label(id)));
        }
        if let Some(inference) = &data.inference {
            add("inference:group_fdr".into(), Some(inference.group_fdr.name()));
            add("inference:native_fdr".into(), Some(inference.native_fdr.name()));
            add("inference:q_value_source".into(), inference.q_value_source.map(RateSource::name));
            add(
                "inference:weighted_decoys".into(),
                inference.has_weighted_decoys.then_some("true"),
            );
            add("inference:groups".into(), Some(&rendered(inference.groups.len())));
            add("inference:partial".into(), inference.is_partial.then_some("true"));
            add("inference:cut_at".into(), inference.cut_at.map(rendered).as_deref());
            add("inference:threshold".into(), inference.threshold.map(rendered).as_deref());
            add("inference:by_gene".into(), inference.by_gene.then_some("true"));
            add("inference:engine".into(), inference.foreign_engine.as_deref());
        }
        for (name, value) in &data.settings {
            add(format!("setting:{name}"), Some(value));
        }
        values.add_record(data);
        values
    }

    pub fn add(&mut self, key: &str, value: &str) {
        self.positions.insert(key.to_owned(), self.values.len());
        self.values.push((format!("{PREFIX}{key}"), value.to_owned()));
    }

    /// With their full names.
    pub fn values(&self) -> &[(String, String)] {
        &self.values
    }

    /// Keeps a value if it is one of ours, and says whether it was.
    pub fn take(&mut self, name: &str, value: &str) -> bool {
        name.strip_prefix(PREFIX).map(|key| self.add(key, value)).is_some()
    }

    /// Whether Protea wrote the file.
    pub fn is_present(&self) -> bool {
        self.get("format_version").is_some()
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.positions.get(key).map(|&index| self.values[index].1.as_str())
    }

    /// A list that is stored as JSON. It is empty if the file has none.
    fn list<T: DeserializeOwned + Default>(&self, key: &str) -> T {
        self.get(key).and_then(|json| serde_json::from_str(json).ok()).unwrap_or_default()
    }

    fn source(&self, key: &str) -> Option<RateSource> {
        RateSource::ALL.into_iter().find(|source| Some(source.name()) == self.get(key))
    }

    fn group_fdr(&self, key: &str) -> Option<GroupFdr> {
        GroupFdr::NAMES.iter().find(|(name, _)| Some(*name) == self.get(key)).map(|found| found.1)
    }

    pub fn with_prefix<'a>(&'a self, prefix: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.values.iter().filter_map(move |(name, value)| {
            Some((name.strip_prefix(PREFIX)?.strip_prefix(prefix)?, value.as_str()))
        })
    }

    /// Call this after the file's own searches and runs have been read, and before its PSMs.
    pub fn restore(&self, data: &mut Tables) -> Result<()> {
        let Some(version) = self.get("format_version") else { return Ok(()) };
        if version.parse::<u32>().ok().is_none_or(|version| version > VERSION) {
            return Err(Error::incompatible(format!(
                "a newer Protea wrote this file (format version {version}; this one reads {VERSION})"
            ))
            .remedy("Update Protea."));
        }
        data.proteins.decoy_tag =
            self.get("decoy_tag").and_then(|tag| crate::base::limits::pattern(tag).ok());
        data.counted_modifications = self.list("counted_modifications");
        data.learned = self.list("learned");
        let numbered = |kind: &'static str, field: &'static str| {
            (0..).map_while(move |index| self.get(&format!("{kind}_{index}{field}")))
        };
        for (index, score) in numbered("score", "").enumerate() {
            let Some((better, name)) = score.split_once(':') else { continue };
            let meaning = self.get(&format!("score_{index}:meaning"));
            let id = data.scores.column(
                meaning
                    .map_or_else(|| ScoreType::named(name), |known| ScoreType::like(name, known)),
            );
            data.scores.set_direction(id, better == "higher");
        }
        for (run, location) in data.runs.iter_mut().zip(numbered("run", "")) {
            *run = Run::at(location);
        }
        let searches = numbered("search", ":metadata").map(|json| {
            let damaged =
                |cause| Error::corrupt(format!("a search's metadata are damaged: {cause}"));
            Ok(Search {
                metadata: serde_json::from_str(json).map_err(damaged)?,
                ..Search::default()
            })
        });
        let searches: Vec<_> = searches.collect::<Result<_>>()?;
        if !searches.is_empty() {
            data.searches = searches.into();
        }
        for (index, search) in data.searches.iter_mut().enumerate() {
            let get = |field: &str| self.get(&format!("search_{index}:{field}")).map(str::to_owned);
            let pep_source = self.source(&format!("search_{index}:pep_source"));
            search.origin =
                get("table").and_then(|name| crate::formats::table::origin_named(&name));
            search.unit = Unit::ALL
                .into_iter()
                .find(|unit| Some(unit.name()) == get("unit").as_deref())
                .unwrap_or_default();
            search.features = self.list(&format!("search_{index}:features"));
            search.main_score = get("main_score");
            search.assessment = get("ranked_by").map(|ranked_by| Assessment {
                ranked_by,
                pep: get("pep"),
                pep_source,
            });
        }
        let settings = self.with_prefix("setting:");
        data.settings = settings.map(|(name, value)| (name.to_owned(), value.to_owned())).collect();
        Ok(())
    }

    /// The record of an inference, still without groups, if the file holds one by Protea.
    pub fn inference(&self) -> Option<Inference> {
        let group_fdr = self.group_fdr("inference:group_fdr")?;
        Some(Inference {
            group_fdr,
            native_fdr: self.group_fdr("inference:native_fdr").unwrap_or(group_fdr),
            q_value_source: self.source("inference:q_value_source"),
            has_weighted_decoys: self.get("inference:weighted_decoys").is_some(),
            is_partial: self.get("inference:partial").is_some(),
            cut_at: self.get("inference:cut_at").and_then(|text| text.parse().ok()),
            threshold: self.get("inference:threshold").and_then(|text| text.parse().ok()),
            by_gene: self.get("inference:by_gene").is_some(),
            foreign_engine: self.get("inference:engine").map(str::to_owned),
            ..Inference::default()
        })
    }
}
