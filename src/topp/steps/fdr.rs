//! q-values and PEPs.

use super::Job;
use crate::base::error::Result;
use crate::confidence::{self, Settings};
use crate::model::GroupFdr;
use crate::topp::Values;
use crate::topp::log::step;
use crate::topp::param::{AUTO, Param, names_after};

const DIRECTIONS: [(&str, bool); 2] = [("higher", true), ("lower", false)];

const SCORE: Param = Param::text(
    "score",
    "The name or PSI-MS accession of the score that ranks the PSMs. By default a posterior error \
     probability (PEP) if there is one, and else the engine's main score.",
);
const SCORE_DIRECTION: Param = Param::choice(
    "score_direction",
    || names_after(AUTO, &DIRECTIONS),
    "Which values of the score are better. By default the score's name, the file or the decoys tell.",
)
.advanced();
const FDR_SCOPE: Param = Param::choice(
    "fdr_scope",
    || vec!["study", "run"],
    "Whether the q-values and PEPs of PSMs are estimated over all runs together or for each run alone. \
     Peptides and proteins are always rated over the whole study.",
)
.advanced();
const FDR_SCORES: Param = Param::flag(
    "fdr_scores",
    "Also compute PSM sets and PIA's FDR Score, Average and Combined FDR Score. To combine engines \
     by them, set the score to combined_fdr_score, which implies this.",
)
.advanced();
const FDR_SCORE_BASES: Param = Param::texts(
    "fdr_score_bases",
    "The scores that FDR Scores are made of. A search uses the first that it has, or else its engine's main score.",
)
.advanced();
pub const PSM_FILTER: Param = Param::texts(
    "psm_filter",
    "Conditions that PSMs and peptides must meet to be kept. In PIA's syntax, such as \"charge_filter >= 2\". \
     They apply after the q-values are estimated.",
)
.advanced();
pub const GROUP_FDR: Param = Param::choice(
    "group_fdr",
    || names_after(AUTO, &GroupFdr::NAMES),
    "How the q-values of protein groups are estimated. picked: only the better of a protein and its \
     decoy counts. classic: all groups count. proinfer: classic with that paper's formula. pia: with \
     PIA's. posterior: picked, or the mean posterior error if that is larger. auto: posterior for \
     adaptive and gnn, proinfer for that method, else picked.",
)
.advanced();

pub const PARAMS: &[Param] =
    &[SCORE, SCORE_DIRECTION, FDR_SCOPE, FDR_SCORES, FDR_SCORE_BASES, GROUP_FDR];

pub const PSM_PARAMS: &[Param] = &[SCORE, SCORE_DIRECTION, FDR_SCOPE];

fn settings(values: &Values) -> Settings {
    Settings {
        score: values.string(&SCORE),
        higher_is_better: values.choice(&SCORE_DIRECTION, &DIRECTIONS),
        per_run: values.text(&FDR_SCOPE) == Some("run"),
        fdr_scores: values.flag(&FDR_SCORES),
        fdr_score_bases: values.list(&FDR_SCORE_BASES).to_vec(),
    }
}

pub fn rate_psms(job: &mut Job) -> Result<()> {
    job.forget(&[SCORE, FDR_SCORE_BASES]);
    job.record(&[SCORE, SCORE_DIRECTION, FDR_SCOPE, FDR_SCORE_BASES]);
    if job.data.settings.contains_key(super::reduce::REDUCE.name) {
        log::warn!(
            "The input was reduced to the best PSMs of each peptide, so new PSM q-values are not those of its runs."
        );
    }
    step("Estimating error rates", || confidence::run(&mut job.data, &settings(job.values)))
}

pub fn rate_psms_if_needed(job: &mut Job) -> Result<()> {
    match settings(job.values) {
        Settings {
            score: None, higher_is_better: None, per_run: false, fdr_scores: false, ..
        } if confidence::is_assessed(&job.data) => Ok(()),
        _ => rate_psms(job),
    }
}

pub fn rate_groups(job: &mut Job) {
    if let Some(inference) = &mut job.data.inference {
        inference.group_fdr =
            job.values.choice(&GROUP_FDR, &GroupFdr::NAMES).unwrap_or(inference.group_fdr);
    }
    confidence::rate_groups(&mut job.data);
}

pub fn filter_psms(job: &mut Job) -> Result<()> {
    job.record(&[PSM_FILTER]);
    let filters = job.filters(&PSM_FILTER)?;
    crate::filter::keep_psms(&mut job.data, &filters)
}
