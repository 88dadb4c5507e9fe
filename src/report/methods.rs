//! A paragraph on what was done, for the methods section of a paper.

use serde::Serialize;
use serde_json::Value;

use crate::base::citations::{self, Citation};
use crate::base::tally::{counted, percent, thousands};
use crate::model::{
    Group, GroupFdr, Inference, RateSource, ScoreType, Tables, Unit, folder_and_name,
};

#[derive(Default, Serialize)]
pub struct Methods {
    text: String,
    references: Vec<Citation>,
}

impl Methods {
    fn cite(&mut self, citation: Citation) -> String {
        self.references.extend((!self.references.contains(&citation)).then_some(citation));
        format!("({})", citation.label)
    }

    fn say(&mut self, sentence: String) {
        self.text += &format!("{}{sentence}.", if self.text.is_empty() { "" } else { " " });
    }
}

/// `summary` is that of `-out_summary`.
pub fn describe(data: &Tables, inference: &Inference, summary: &Value) -> Methods {
    let mut methods = Methods::default();
    let engines = data.engines().into_iter().filter(|(name, _)| !name.is_empty());
    let engines: Vec<_> =
        engines.map(|(name, version)| format!("{name} {version}").trim().to_owned()).collect();
    let origin =
        if engines.is_empty() { String::new() } else { format!(" from {}", engines.join(" and ")) };
    let subject = if data.unit() == Unit::Precursor {
        "Precursors"
    } else {
        "Peptide-spectrum matches (PSMs)"
    };
    let database = match &databases(data, summary)[..] {
        [] => String::new(),
        names => format!(", searched against {},", names.join(" and ")),
    };
    methods
        .say(format!("{subject}{origin}{database} were analysed with Protea {}", crate::VERSION));
    describe_psms(&mut methods, data);
    describe_decoy_weight(&mut methods, inference);
    describe_identifications(&mut methods, data, &summary["within_fdr"]);
    describe_inference(&mut methods, data, inference);
    describe_rescoring(&mut methods, data, inference, &summary["settings"]);
    describe_cut(&mut methods, data, inference);
    methods
}

/// Those of `-fasta`, or else those that the searches record.
fn databases<'a>(data: &'a Tables, summary: &'a Value) -> Vec<&'a str> {
    let given = summary["settings"]["fasta"].as_array().into_iter().flatten();
    let mut paths: Vec<_> = given.filter_map(Value::as_str).collect();
    if paths.is_empty() {
        paths.extend(data.searches.iter().flat_map(|search| search.metadata.database.split(';')));
    }
    let mut names: Vec<_> = paths.into_iter().map(|path| folder_and_name(path).1).collect();
    names.retain(|name| !name.is_empty());
    names.sort_unstable();
    names.dedup();
    names
}

fn describe_identifications(methods: &mut Methods, data: &Tables, within_fdr: &Value) {
    let [psms, peptides] = ["psms", "peptides"].map(|name| within_fdr[name].as_u64().unwrap_or(0));
    if let Some(fdr) = within_fdr["fdr"].as_f64().filter(|_| psms > 0) {
        methods.say(format!(
            "In all, {1} and {2} were identified, each at a false discovery rate of {0}",
            percent(fdr),
            counted(psms as usize, data.unit().noun()),
            counted(peptides as usize, "peptide")
        ));
    }
}

fn setting<'a>(data: &'a Tables, name: &str) -> Option<&'a str> {
    data.settings.get(name).map(String::as_str)
}

fn describe_psms(methods: &mut Methods, data: &Tables) {
    let names: Vec<_> = data.ranking().distinct().into_iter().map(|score| score.name()).collect();
    if names.is_empty() {
        return;
    }
    let score = names.join("' or '");
    let subject = if data.unit() == Unit::Precursor { "Precursors" } else { "PSMs" };
    if names.contains(&ScoreType::LEARNED) {
        let source = methods.cite(citations::PERCOLATOR);
        methods.say(format!(
            "A score was learned from the search engine's features by a cross-validated linear support vector \
             machine {source}, with the retention order and the mass errors of each run where those were known"
        ));
    }
    let scope = if setting(data, "fdr_scope") == Some("run") { " for each run" } else { "" };
    let mut ways = Vec::new();
    for source in data.psm_q_value_sources() {
        ways.push(match source {
            RateSource::Decoys => {
                format!("by target-decoy competition {}", methods.cite(citations::TARGET_DECOY))
            }
            _ => "from their probabilities, without decoys".to_owned(),
        });
    }
    if ways.is_empty() {
        return methods.say(format!("{subject} were ranked by '{score}', and had no q-values"));
    }
    methods.say(format!(
        "{subject} were ranked by '{score}', and their q-values were estimated{scope} {}",
        ways.join(" or, in some runs, ")
    ));
    let mut ways = Vec::new();
    for source in data.pep_sources() {
        ways.push(match source {
            RateSource::Decoys => {
                format!("estimated from the decoys {}", methods.cite(citations::PEP))
            }
            _ => source.in_words().to_owned(),
        });
    }
    if !ways.is_empty() {
        methods.say(format!(
            "Posterior error probabilities (PEPs) were {}",
            ways.join(" or, in some searches, ")
        ));
    }
}

fn describe_decoy_weight(methods: &mut Methods, inference: &Inference) {
    if inference.has_weighted_decoys && inference.q_value_source == Some(RateSource::Decoys) {
        methods.say(
            "Some runs had no decoys, so where decoys were counted across runs, each was weighted by the number \
             of all target matches divided by that of the runs with decoys"
                .to_owned(),
        );
    }
}

fn describe_inference(methods: &mut Methods, data: &Tables, inference: &Inference) {
    if let Some(engine) = &inference.foreign_engine {
        return methods.say(format!(
            "The protein groups were those of {}",
            if engine.is_empty() { "the input" } else { engine }
        ));
    }
    let has_peps = !data.peps().distinct().is_empty();
    let method = match setting(data, "method").unwrap_or("adaptive") {
        "adaptive" if !has_peps => "occam",
        method => method,
    };
    let (how, citation) = match method {
        "occam" => ("by parsimony (Occam's razor)", Some(citations::PIA)),
        "spectrum_extractor" => ("with the Spectrum Extractor", Some(citations::PIA)),
        "report_all" => ("by reporting every group with a peptide", Some(citations::PIA)),
        "proinfer" => ("with ProInfer", Some(citations::PROINFER)),
        "multiple_counting" => {
            ("from abundances by multiple counting", Some(citations::QUANTIFICATION))
        }
        "equal_division" => ("from abundances by equal division", Some(citations::QUANTIFICATION)),
        "linear_program" => {
            ("from abundances by linear programming", Some(citations::QUANTIFICATION))
        }
        "bayesian" => ("with the Bayesian network of Fido", Some(citations::FIDO)),
        "gnn" => ("with a graph neural network after GraphPI", Some(citations::GRAPHPI)),
        _ => (
            "with Protea's adaptive model, which learns from the data how often homologs are present",
            None,
        ),
    };
    let limit = |(name, label)| {
        setting(data, name)
            .filter(|&value| has_peps && value != "1")
            .map(|value| format!("{label} of at most {value}"))
    };
    let limits: Vec<_> =
        [("psm_fdr", "a q-value"), ("psm_pep", "a PEP")].into_iter().filter_map(limit).collect();
    let psms = if limits.is_empty() {
        String::new()
    } else {
        format!(" from the {}s with {}", data.unit().noun(), limits.join(" and "))
    };
    let source = citation.map_or(String::new(), |citation| format!(" {}", methods.cite(citation)));
    methods.say(format!(
        "{} were inferred{psms} {how}{source}",
        if inference.by_gene { "Genes" } else { "Protein groups" }
    ));
}

fn describe_rescoring(
    methods: &mut Methods,
    data: &Tables,
    inference: &Inference,
    settings: &Value,
) {
    // A later tool of a chain no longer knows the files.
    let [complexes, prior] = ["complexes", "prior"].map(|name| match settings[name].as_str() {
        Some(path) => format!(" ({})", folder_and_name(path).1),
        None => String::new(),
    });
    match setting(data, "rescoring").filter(|_| inference.groups.iter().any(is_rescored)) {
        Some("proinfer") => {
            let source = methods.cite(citations::PROINFER);
            methods.say(format!("Each protein took the score of its partners in known complexes{complexes}, as in ProInfer {source}, after which q-values understate the error rate"));
        }
        Some(_) => {
            let has_prior = inference.groups.iter().any(|group| group.prior_log_odds.is_some());
            let has_complexes = inference.groups.iter().any(|group| group.raised_by.is_some());
            let list = format!("An outside list of expected proteins{prior}");
            let source = match (has_prior, has_complexes) {
                (true, true) => {
                    format!("{list} and partners in known protein complexes{complexes}")
                }
                (true, false) => list,
                (false, _) => format!("Partners in known protein complexes{complexes}"),
            };
            methods.say(format!("{source} gave each protein and its decoy the same prior"));
        }
        None => {}
    }
}

/// Rescoring can leave all groups as they were, as it does without decoys.
fn is_rescored(group: &Group) -> bool {
    group.before_rescoring.is_some_and(|before| before.score != group.rating.score)
}

fn describe_cut(methods: &mut Methods, data: &Tables, inference: &Inference) {
    let filters: Vec<_> = ["psm_filter", "inference_filter", "protein_filter"]
        .iter()
        .filter_map(|name| setting(data, name))
        .collect();
    if !filters.is_empty() {
        methods.say(format!("These filters were applied: {}", filters.join("; ")));
    }
    if let Some(length) = setting(data, "two_peptide_length")
        .filter(|_| setting(data, "two_peptide_rule") == Some("true"))
    {
        methods.say(format!(
            "A group needed two unique, non-nested peptides of at least {length} residues"
        ));
    }
    if setting(data, "exclude_contaminants") == Some("true") {
        methods.say("Contaminants took part in the inference, and were then removed".to_owned());
    }
    let reported =
        thousands(inference.passing(&data.proteins).iter().filter(|&&passes| passes).count());
    let Some(fdr) = inference.applied_threshold() else {
        return methods.say(format!(
            "{reported} groups were reported, without control of the false discovery rate"
        ));
    };
    let how = match inference.group_fdr {
        _ if inference.q_value_source == Some(RateSource::Input) => {
            "by the program that made them".to_owned()
        }
        _ if inference.q_value_source == Some(RateSource::Probabilities) => {
            "from the groups' probabilities".to_owned()
        }
        GroupFdr::Picked => {
            format!("by picked target-decoy competition {}", methods.cite(citations::PICKED))
        }
        GroupFdr::Posterior => {
            format!(
                "as the larger of the picked target-decoy estimate {} and the mean PEP of the groups in the list",
                methods.cite(citations::PICKED)
            )
        }
        _ => format!("by counting decoy groups {}", methods.cite(citations::TARGET_DECOY)),
    };
    methods.say(format!("The false discovery rate of groups was estimated {how}, and {reported} groups were reported at {}", percent(fdr)));
}
