//! q-values and PEPs.

use super::Job;
use crate::base::error::Result;
use crate::confidence::{self, Settings};
use crate::filter::{self, Filter};
use crate::model::{Dataset, GroupFdr, Remaining};
use crate::topp::Values;
use crate::topp::log::step;
use crate::topp::param::{AUTO, Param, names_after};

const DIRECTIONS: [(&str, bool); 2] = [("higher", true), ("lower", false)];

const SCORE: Param = Param::text(
    "score",
    "The name or PSI-MS accession of the score that ranks the PSMs. By default that of ProteaScore, \
     else a posterior error probability (PEP), and else the engine's main score.",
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

pub fn has_chosen_score(values: &Values) -> bool {
    let Settings { score, higher_is_better, .. } = settings(values);
    score.is_some() || higher_is_better.is_some()
}

const RECORDED: &[Param] = &[SCORE, SCORE_DIRECTION, FDR_SCOPE, FDR_SCORE_BASES];

pub fn rate_psms(job: &mut Job) -> Result<()> {
    job.forget(RECORDED);
    job.forget(&[FDR_SCORES]);
    job.record(RECORDED);
    if job.values.flag(&FDR_SCORES) {
        job.record(&[FDR_SCORES]);
    }
    step("Estimating error rates", || confidence::run(&mut job.data, &settings(job.values)))
}

/// Whether the input has q-values and PEPs, and the user has not asked for others.
fn can_keep_psm_rates(job: &Job) -> bool {
    let Settings { score, higher_is_better, per_run, fdr_scores, .. } = settings(job.values);
    let has_chosen = score.is_some() || higher_is_better.is_some() || per_run || fdr_scores;
    !has_chosen && confidence::is_assessed(&job.data)
}

pub fn rate_psms_if_needed(job: &mut Job) -> Result<()> {
    if can_keep_psm_rates(job) { Ok(()) } else { rate_psms(job) }
}

/// New rates would pull the ground from under Protea's own groups, and cannot be counted from decoys
/// that have gone. In those cases it takes the user's choice of a score or scope to replace the old ones.
pub fn rate_psms_unless_relied_on(job: &mut Job) -> Result<()> {
    let has_own_groups =
        job.data.inference.as_ref().is_some_and(|inference| inference.foreign_engine.is_none());
    let has_lost_decoys = job.data.runs.iter().any(|run| run.record.decoys_removed);
    if !can_keep_psm_rates(job) || !(has_own_groups || has_lost_decoys) {
        return rate_psms(job);
    }
    if has_lost_decoys {
        log::warn!(
            "The decoys were removed from the input, so its PSMs keep the q-values and PEPs that they have."
        );
    } else {
        log::info!("The PSMs keep the q-values and PEPs that the input's groups rest on.");
    }
    Ok(())
}

/// A run that was rated alone and then merged has the q-values of `-fdr_scope run`.
pub fn note_separate_rates(part: &mut Dataset) {
    if !part.has_psm_rates() || part.remaining() == Remaining::Reduced && part.runs.len() > 1 {
        return;
    }
    if part.runs.len() == 1 {
        part.settings_mut().insert(FDR_SCOPE.name.to_owned(), "run".to_owned());
    } else if part.settings.get(FDR_SCOPE.name).is_none_or(|scope| scope != "run") {
        log::warn!(
            "Each file's PSMs keep the q-values that they got within that file. For q-values over the whole \
             study, run ProteaFDR on the merged files."
        );
    }
}

pub fn rate_groups(job: &mut Job) {
    let method = job.values.choice(&GROUP_FDR, &GroupFdr::NAMES);
    if method.is_some()
        && job.data.inference.as_ref().is_some_and(|inference| !inference.is_partial)
    {
        job.record(&[GROUP_FDR]);
    }
    confidence::rate_groups(&mut job.data, method);
}

pub fn filter_psms(job: &mut Job) -> Result<()> {
    record_filters(job);
    let filters = job.filters(&PSM_FILTER)?;
    filter::keep_psms(&mut job.data, &filters)
}

/// Returns the filters that have yet to be applied to the decoys, once the groups have been rated by them.
pub fn filter_psms_before_inference(job: &mut Job) -> Result<Vec<Filter>> {
    record_filters(job);
    let filters = job.filters(&PSM_FILTER)?;
    let postponed = filter::keep_psms_and_decoys(&mut job.data, &filters)?;
    for filter in &postponed {
        log::info!(
            "The filter '{filter}' singles out decoys. They are removed after the protein FDR has been counted from them."
        );
    }
    Ok(postponed)
}

/// Those of earlier steps stay in force.
fn record_filters(job: &mut Job) {
    for text in job.values.list(&PSM_FILTER) {
        let recorded = job.data.settings_mut().entry(PSM_FILTER.name.to_owned());
        recorded
            .and_modify(|earlier| *earlier += &format!("; {text}"))
            .or_insert_with(|| text.clone());
    }
}
