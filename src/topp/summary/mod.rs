//! The counts at each level and cut: for the end of the log, and as JSON.

mod lines;

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use serde_json::{Value, json};

use super::Values;
use super::param::Kind;
use crate::base::threads;
use crate::confidence;
use crate::model::{Counts, Dataset, Inference, Learning, RateSource, ScoreType, Support, Unit};

/// The field names are part of the tools' interface.
#[derive(Serialize)]
pub struct Summary {
    #[serde(flatten)]
    as_read: Counts,
    /// What one PSM stands for.
    #[serde(serialize_with = "name_of_unit")]
    unit: Unit,
    runs: usize,
    decoy_psms: usize,
    /// The runs whose decoys a filter has taken.
    runs_with_decoys_removed: Vec<String>,
    decoy_tags: BTreeSet<String>,
    scores: Vec<ScoreUsed>,
    within_fdr: Option<WithinFdr>,
    inference: Option<Inferred>,
    sources: Sources,
    /// What ProteaScore has learned, for each engine.
    learned_scores: Vec<Learning>,
}

/// Where the error rates come from. Runs and searches can differ in that.
#[derive(Serialize)]
struct Sources {
    peps: Vec<RateSource>,
    psm_q_values: Vec<RateSource>,
    peptide_q_values: Vec<RateSource>,
    group_q_values: Vec<RateSource>,
}

impl Sources {
    fn of(data: &Dataset) -> Self {
        Self {
            peps: data.pep_sources(),
            psm_q_values: data.psm_q_value_sources(),
            peptide_q_values: data.peptide_q_value_source.into_iter().collect(),
            group_q_values: data
                .inference
                .iter()
                .filter_map(|inference| inference.q_value_source)
                .collect(),
        }
    }
}

fn name_of_unit<S: serde::Serializer>(unit: &Unit, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(unit.name())
}

#[derive(Serialize)]
struct ScoreUsed {
    name: String,
    higher_is_better: bool,
}

/// Targets only.
#[derive(Serialize)]
struct WithinFdr {
    fdr: f64,
    psms: usize,
    peptides: usize,
}

#[derive(Serialize)]
struct Inferred {
    method: String,
    evidence: Counts,
    target_groups: usize,
    decoy_groups: usize,
    group_fdr: &'static str,
    protein_fdr: Option<f64>,
    reported_groups: usize,
    #[serde(flatten)]
    flagged: Flagged,
    reported_before_rescoring: Option<usize>,
    /// The highest q-value among the reported groups.
    reached_fdr: Option<f64>,
    lowest_q_value: Option<f64>,
}

/// Among the reported groups.
#[derive(Default, Serialize)]
struct Flagged {
    contaminant_groups: usize,
    groups_without_own_peptide: usize,
    groups_via_prior: usize,
}

impl Summary {
    pub fn of(data: &Dataset, as_read: Counts) -> Self {
        let is_assessed = data.searches.iter().any(|search| search.assessment.is_some());
        let scores =
            data.ranking().distinct().into_iter().filter(|_| is_assessed).map(|score| ScoreUsed {
                name: score.name().to_owned(),
                higher_is_better: score.score_type.higher_is_better,
            });
        let decoys = data.proteins.ids().filter(|&id| data.proteins[id].is_decoy());
        let tag_of = |id| data.proteins.decoy_tag.as_ref()?.find(data.proteins.accession(id));
        let inferred = || data.inference.as_ref().map(|inference| Inferred::of(data, inference));
        let tags = decoys.filter_map(tag_of).map(|found| found.as_str().to_owned());
        let ((within_fdr, decoy_tags), inference) =
            threads::join(|| (WithinFdr::of(data), tags.collect()), inferred);
        Self {
            as_read,
            unit: data.unit(),
            runs: data.runs.len(),
            decoy_psms: data.psms.ids().filter(|&psm| data.psms.is_decoy(psm)).count(),
            runs_with_decoys_removed: (data.runs.iter_enumerated())
                .filter(|(_, run)| run.record.decoys_removed)
                .map(|(id, run)| run.label(id))
                .collect(),
            decoy_tags,
            scores: scores.collect(),
            within_fdr,
            inference,
            sources: Sources::of(data),
            learned_scores: data.learned.clone(),
        }
    }

    /// After filters have removed groups.
    pub fn count_reported(&mut self, data: &Dataset) {
        if let Some((counted, inference)) = self.inference.as_mut().zip(data.inference.as_ref()) {
            let left = inference.passing(&data.proteins).iter().filter(|&&passes| passes).count();
            if left != counted.reported_groups {
                (counted.reported_groups, counted.flagged) = (left, Flagged::of(data, inference));
            }
        }
    }

    /// `earlier` has the settings of the steps before, and what this tool made of `auto`.
    pub fn document(&self, values: &Values, earlier: &BTreeMap<String, String>) -> Value {
        let typed =
            |text: &str| text.parse::<serde_json::Number>().map_or(json!(text), Value::Number);
        let mut settings: BTreeMap<&str, Value> =
            earlier.iter().map(|(name, text)| (name.as_str(), typed(text))).collect();
        for (param, texts) in values.iter() {
            let value = match (param.kind, texts.first()) {
                _ if param.is_list() => json!(texts),
                (Kind::Flag, _) => json!(values.flag(param)),
                (
                    Kind::Integer { .. }
                    | Kind::Fraction { .. }
                    | Kind::Positive { .. }
                    | Kind::FractionOrAuto,
                    Some(text),
                ) => typed(text),
                (_, text) => json!(text),
            };
            if param.is_list() && !texts.is_empty() || !settings.contains_key(param.name) {
                settings.insert(param.name, value);
            }
        }
        let mut document = json!(self);
        document["tool"] = json!(values.tool.name);
        document["version"] = json!(crate::VERSION);
        document["settings"] = json!(settings);
        document["warnings"] = json!(super::log::warnings());
        document
    }
}

impl WithinFdr {
    fn of(data: &Dataset) -> Option<Self> {
        let fdr = confidence::fdr_of_identifications(data);
        let passing = |name| {
            let q_values = data.scores.named(name)?;
            let passes = move |&psm: &_| {
                !data.psms.is_decoy(psm) && q_values.get(psm).is_some_and(|q| q <= fdr)
            };
            Some(data.psms.ids().filter(passes))
        };
        Some(Self {
            fdr,
            psms: passing(ScoreType::OWN_Q_VALUE)?.count(),
            peptides: data.count_peptides(passing(ScoreType::OWN_PEPTIDE_Q_VALUE)?),
        })
    }
}

impl Flagged {
    fn of(data: &Dataset, inference: &Inference) -> Self {
        let (peptides_of_group, groups_of_peptide) = Support::links(data, inference);
        let (passing, fdr) =
            (inference.passing(&data.proteins), inference.threshold.unwrap_or(1.0));
        let mut flagged = Self::default();
        for (id, group) in inference.groups.iter_enumerated().filter(|(id, _)| passing[*id]) {
            let mut peptides = peptides_of_group[id].iter();
            let has_own = peptides.any(|&peptide| {
                groups_of_peptide[peptide].iter().all(|&other| other == id || !passing[other])
            });
            flagged.contaminant_groups += usize::from(group.is_contaminant(&data.proteins));
            flagged.groups_without_own_peptide += usize::from(!has_own);
            flagged.groups_via_prior += usize::from(group.passes_through_prior(fdr));
        }
        flagged
    }
}

fn method_in_effect<'a>(data: &'a Dataset, inference: &'a Inference) -> &'a str {
    let chosen = data.settings.get("method").map_or("", String::as_str);
    match &inference.foreign_engine {
        Some(engine) => engine,
        // Without PEPs, the default method hands over to this one.
        None if chosen == "adaptive"
            && data.psms.len() > 0
            && data.peps().distinct().is_empty() =>
        {
            "occam"
        }
        None => chosen,
    }
}

impl Inferred {
    fn of(data: &Dataset, inference: &Inference) -> Self {
        let targets = || inference.groups.iter().filter(|group| !group.is_decoy(&data.proteins));
        let protein_fdr = inference.applied_threshold();
        let is_within = |q: &f64| protein_fdr.is_some_and(|fdr| *q <= fdr);
        let q_values = || targets().filter_map(|group| group.rating.q_value);
        let before = || targets().filter_map(|group| group.before_rescoring);
        Self {
            method: method_in_effect(data, inference).to_owned(),
            evidence: data.counts_of(data.psms.ids().filter(|&psm| inference.evidence[psm])),
            target_groups: targets().count(),
            decoy_groups: inference.groups.len() - targets().count(),
            group_fdr: match inference.q_value_source {
                Some(RateSource::Decoys) => inference.group_fdr.name(),
                Some(RateSource::Input) => "from the input",
                None if data.has_decoys() => inference.group_fdr.name(),
                _ => "from probabilities",
            },
            protein_fdr,
            reported_groups: inference
                .passing(&data.proteins)
                .iter()
                .filter(|&&passes| passes)
                .count(),
            flagged: Flagged::of(data, inference),
            reported_before_rescoring: before()
                .next()
                .map(|_| before().filter_map(|rating| rating.q_value).filter(is_within).count()),
            reached_fdr: q_values().filter(is_within).reduce(f64::max),
            lowest_q_value: q_values().reduce(f64::min),
        }
    }
}
