//! What Protea knows and the standard formats have no element for, as named text values. Each
//! format stores them in its own kind of user parameter. `docs/using/outputs.md` lists them.

use regex::Regex;

use crate::base::error::{Error, Result};
use crate::io::number::{is_missing, parse_flag, parse_number};
use crate::io::text::rendered;
use crate::model::{
    Assessment, Group, GroupFdr, Inference, ProteinId, Proteins, Rating, Run, ScoreType, Search,
    Tables,
};

pub const PREFIX: &str = "Protea:";
const VERSION_KEY: &str = "Protea:format_version";
const VERSION: u32 = 1;

/// The name of the group score, in every format.
pub const GROUP_SCORE: &str = "Protea:score";
/// Marks a PSM that inference used.
pub const EVIDENCE: &str = "Protea:evidence";
/// The number of a PSM's search, if there are several.
pub const SEARCH: &str = "Protea:search";
/// A peptidoform that the format's own notation cannot express.
pub const PEPTIDOFORM: &str = "Protea:peptidoform";
pub const SUBGROUPS: &str = "Protea:subgroups";
const COMPLEX: &str = "Protea:complex";
const PARTNERS: &str = "Protea:partners";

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
            value.into_iter().for_each(|value| values.add(&key, value));
        };
        add("decoy_tag".into(), data.proteins.decoy_tag.as_ref().map(Regex::as_str));
        let counted = serde_json::to_string(&data.counted_modifications).ok();
        add(
            "counted_modifications".into(),
            counted.as_deref().filter(|_| !data.counted_modifications.is_empty()),
        );
        for (id, score) in data.scores.iter() {
            let better = if score.score_type.higher_is_better { "higher" } else { "lower" };
            add(format!("score_{}", id.0), Some(&format!("{better}:{}", score.name())));
        }
        for (index, search) in data.searches.iter().enumerate() {
            let key = |field: &str| format!("search_{index}:{field}");
            let assessment = search.assessment.as_ref();
            let metadata = serde_json::to_string(&search.metadata).ok().filter(|_| gaps.searches);
            add(key("metadata"), metadata.as_deref());
            add(key("main_score"), search.main_score.as_deref());
            add(key("ranked_by"), assessment.map(|found| found.ranked_by.as_str()));
            add(key("pep"), assessment.and_then(|found| found.pep.as_deref()));
        }
        for (id, run) in data.runs.iter_enumerated().filter(|_| gaps.runs) {
            add(format!("run_{}", id.0), Some(&run.label(id)));
        }
        if let Some(inference) = &data.inference {
            let group_fdr = GroupFdr::NAMES.iter().find(|(_, known)| *known == inference.group_fdr);
            add("inference:group_fdr".into(), group_fdr.map(|(name, _)| *name));
            add("inference:threshold".into(), inference.threshold.map(rendered).as_deref());
            add("inference:by_gene".into(), inference.by_gene.then_some("true"));
            add("inference:engine".into(), inference.foreign_engine.as_deref());
        }
        for (name, value) in &data.settings {
            add(format!("setting:{name}"), Some(value));
        }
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
        data.counted_modifications = self
            .get("counted_modifications")
            .and_then(|json| serde_json::from_str(json).ok())
            .unwrap_or_default();
        let numbered = |kind: &'static str, field: &'static str| {
            (0..).map_while(move |index| self.get(&format!("{kind}_{index}{field}")))
        };
        for (better, name) in numbered("score", "").filter_map(|score| score.split_once(':')) {
            let id = data.scores.column(ScoreType::named(name));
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
            search.main_score = get("main_score");
            search.assessment =
                get("ranked_by").map(|ranked_by| Assessment { ranked_by, pep: get("pep") });
        }
        let settings = self.with_prefix("setting:");
        data.settings = settings.map(|(name, value)| (name.to_owned(), value.to_owned())).collect();
        Ok(())
    }

    /// The record of an inference, still without groups, if the file holds one by Protea.
    pub fn inference(&self) -> Option<Inference> {
        let name = self.get("inference:group_fdr")?;
        Some(Inference {
            group_fdr: GroupFdr::NAMES.iter().find(|(known, _)| *known == name)?.1,
            threshold: self.get("inference:threshold").and_then(|text| text.parse().ok()),
            by_gene: self.get("inference:by_gene").is_some(),
            foreign_engine: self.get("inference:engine").map(str::to_owned),
            ..Inference::default()
        })
    }
}

type GroupNumber = fn(&Group) -> Option<f64>;

/// A group's numbers besides its score, which every format has a place for. The PSI formats have a
/// term for the first as well.
pub const GROUP_NUMBERS: [(&str, GroupNumber); 6] = [
    ("Protea:q-value", |group| group.rating.q_value),
    ("Protea:log_pep", |group| group.rating.log_pep),
    ("Protea:lost_to_twin", |group| group.lost_to_counterpart.then_some(1.0)),
    ("Protea:score_before_rescoring", |group| Some(group.before_rescoring?.score)),
    ("Protea:q-value_before_rescoring", |group| group.before_rescoring?.q_value),
    ("Protea:log_pep_before_rescoring", |group| group.before_rescoring?.log_pep),
];

type GroupText = fn(&Group) -> Option<String>;

pub const GROUP_TEXTS: [(&str, GroupText); 2] = [
    (COMPLEX, |group| Some(group.raised_by.as_ref()?.complex.clone())),
    (PARTNERS, |group| serde_json::to_string(&group.raised_by.as_ref()?.partners).ok()),
];

/// A group's sub-groups as lists of accessions, in JSON.
/// Accessions, unlike ids, are still right after another tool has rewritten the file.
pub fn subgroups(group: &Group, proteins: &Proteins) -> Option<String> {
    let lists = group.subgroups.iter().map(|members| proteins.accessions(members).collect());
    let lists: Vec<Vec<&str>> = lists.collect();
    serde_json::to_string(&lists).ok().filter(|_| !lists.is_empty())
}

/// Reads back one of the values above. Others are ignored.
pub fn restore_group_value(
    group: &mut Group,
    name: &str,
    value: &str,
    proteins: &Proteins,
) -> Result<()> {
    let number = || parse_number(value, name);
    if name == SUBGROUPS {
        let lists: Vec<Vec<String>> = serde_json::from_str(value).unwrap_or_default();
        let known =
            |list: Vec<String>| list.iter().filter_map(|name| proteins.find(name)).collect();
        group.subgroups =
            lists.into_iter().map(known).filter(|ids: &Vec<ProteinId>| !ids.is_empty()).collect();
        return Ok(());
    }
    let Some(field) = name.strip_prefix(PREFIX) else { return Ok(()) };
    let (rating, field) = match field.strip_suffix("_before_rescoring") {
        Some(field) if number()?.is_some() => {
            (group.before_rescoring.get_or_insert(Rating::default()), field)
        }
        Some(_) => return Ok(()),
        None => (&mut group.rating, field),
    };
    match field {
        "score" => rating.score = number()?.unwrap_or(0.0),
        "q-value" => rating.q_value = number()?,
        "log_pep" => rating.log_pep = number()?,
        "complex" if !is_missing(value) => {
            group.raised_by.get_or_insert_default().complex = value.to_owned()
        }
        "partners" if !is_missing(value) => {
            group.raised_by.get_or_insert_default().partners =
                serde_json::from_str(value).unwrap_or_default();
        }
        "lost_to_twin" => {
            group.lost_to_counterpart = parse_flag(value).unwrap_or(number()?.is_some())
        }
        _ => {}
    }
    Ok(())
}

/// The rating of a group that another program made, from its one score.
pub fn foreign_rating(score_type: &ScoreType, value: f64) -> Rating {
    use crate::model::ScoreKind::{Pep, Probability, QValue};
    let log = |pep: f64| pep.clamp(f64::MIN_POSITIVE, 1.0).ln();
    let (score, log_pep, q_value) = match score_type.kind {
        Probability => (value, Some(log(1.0 - value)), None),
        Pep => (1.0 - value, Some(log(value)), None),
        QValue => (1.0 - value, None, Some(value)),
        _ if score_type.higher_is_better => (value, None, None),
        _ => (-value, None, None),
    };
    Rating { score, log_pep, q_value }
}
