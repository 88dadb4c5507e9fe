//! Protein inference.

use std::sync::Arc;

use super::fdr::GROUP_FDR;
use super::{Job, PROTEIN_FDR, rescore};
use crate::base::error::Result;
use crate::infer::gnn;
use crate::infer::{self, Method, Scoring, Settings};
use crate::model::GroupFdr;
use crate::topp::input;
use crate::topp::log::step;
use crate::topp::param::{Param, names};

const METHOD: Param = Param::choice(
    "method",
    || names(&Method::names()),
    "The inference method. \
     adaptive: probabilities learned from the data; best with the FASTA. \
     occam: the fewest groups that explain all peptides. \
     spectrum_extractor: groups by score; each spectrum counts once. \
     report_all: every group with a peptide. \
     proinfer: single proteins; needs their lengths. \
     multiple_counting: by abundance; shared peptides count in full. \
     equal_division: by abundance; shared peptides are divided equally. \
     linear_program: by abundance; needless groups get nothing. \
     bayesian: the model of Fido and Epifany. \
     gnn: a graph neural network after GraphPI.",
);
const PSM_FDR: Param = Param::fraction_or_auto(
    "psm_fdr",
    "Use only PSMs within this false discovery rate. 1 uses all PSMs, lower ranks too. auto is 0.5 for \
     adaptive, 0.01 for occam, spectrum_extractor and report_all, and else 1.",
);
pub const PSM_PEP: Param = Param::fraction_or_auto(
    "psm_pep",
    "Use only PSMs with at most this PEP. auto is 0.5 for adaptive, 0.999 for proinfer, bayesian and gnn, and else 1.",
)
.advanced();
const ABUNDANCE: Param = Param::choice(
    "abundance",
    || vec!["probability", "count"],
    "What a PSM adds to an abundance. Its probability, or 1. For multiple_counting, equal_division and linear_program.",
)
.advanced();
const ALPHA: Param = Param::fraction_or_auto(
    "bayesian:alpha",
    "The chance that a present protein emits one of its peptides. auto lets the decoys choose.",
)
.advanced();
const BETA: Param = Param::fraction_or_auto(
    "bayesian:beta",
    "The chance that a peptide appears without a protein. auto lets the decoys choose.",
)
.advanced();
const GAMMA: Param = Param::fraction_or_auto(
    "bayesian:gamma",
    "The prior chance that a protein is present. auto lets the decoys choose.",
)
.advanced();
const MODEL: Param = Param::input(
    "model",
    &["safetensors"],
    "A model from ProteaTrain for the method gnn. By default the built-in one.",
)
.advanced();

const SCORING: Param = Param::choice(
    "scoring",
    || names(&Scoring::NAMES),
    "How occam, spectrum_extractor and report_all score a group. auto: the sum of -log10 PEP. The \
     others combine the values of -score.",
)
.advanced();
const SCORING_PSMS: Param = Param::choice(
    "scoring_psms",
    || vec!["best", "all"],
    "Which of a peptide's PSMs enter that score.",
)
.advanced();

const GROUP_BY: Param = Param::choice(
    "group_by",
    || vec!["protein", "gene"],
    "What is inferred. gene takes all proteins of a gene together, by the GN= in their descriptions.",
)
.advanced();
const INFERENCE_FILTER: Param = Param::texts(
    "inference_filter",
    "Conditions that PSMs, peptides and groups must meet to take part in inference. In PIA's syntax.",
)
.advanced();

pub const PARAMS: &[Param] = &[
    METHOD,
    PSM_FDR,
    PSM_PEP,
    SCORING,
    SCORING_PSMS,
    ABUNDANCE,
    GROUP_BY,
    INFERENCE_FILTER,
    PROTEIN_FDR,
    ALPHA,
    BETA,
    GAMMA,
    MODEL,
];

/// Among the recorded settings, which have no paths, it says that `-model` was given.
pub const USES_OWN_MODEL: &str = "own_model";

pub fn run(job: &mut Job) -> Result<()> {
    let values = job.values;
    let read_model = |path| {
        gnn::file::read(&input::read_bytes(path)?)
            .map(Arc::new)
            .map_err(|error| error.in_file(path))
    };
    let settings = Settings {
        model: values.text(&MODEL).map(read_model).transpose()?,
        method: values.choice(&METHOD, &Method::names()).unwrap_or_default(),
        psm_fdr: values.unless_auto(&PSM_FDR),
        psm_pep: values.unless_auto(&PSM_PEP),
        scoring: values.choice(&SCORING, &Scoring::NAMES).unwrap_or_default(),
        score_all_psms: values.text(&SCORING_PSMS) == Some("all"),
        group_fdr: values.choice(&GROUP_FDR, &GroupFdr::NAMES),
        protein_fdr: values.fraction(&PROTEIN_FDR),
        filters: job.filters(&INFERENCE_FILTER)?,
        by_gene: values.text(&GROUP_BY) == Some("gene"),
        count_psms: values.text(&ABUNDANCE) == Some("count"),
        alpha: values.unless_auto(&ALPHA),
        beta: values.unless_auto(&BETA),
        gamma: values.unless_auto(&GAMMA),
        ..Settings::default()
    }
    .resolved();
    if settings.model.is_some() && settings.method != Method::Gnn {
        log::warn!("-model has no effect without -method gnn.");
    }
    job.forget(rescore::PARAMS);
    job.forget(PARAMS);
    job.forget(&[GROUP_FDR]);
    job.record(PARAMS);
    if values.choice(&GROUP_FDR, &GroupFdr::NAMES).is_some() {
        job.record(&[GROUP_FDR]);
    }
    for (param, value) in [(PSM_FDR, settings.psm_fdr), (PSM_PEP, settings.psm_pep)] {
        job.data
            .settings_mut()
            .extend(value.map(|value| (param.name.to_owned(), value.to_string())));
    }
    if settings.model.is_some() && settings.method == Method::Gnn {
        job.data.settings_mut().insert(USES_OWN_MODEL.to_owned(), "true".to_owned());
    } else {
        job.data.settings_mut().remove(USES_OWN_MODEL);
    }
    step("Inferring proteins", || infer::run(&mut job.data, &settings))
}
