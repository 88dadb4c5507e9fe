//! Learning a PSM score.

use super::{Job, fdr, infer, rescore};
use crate::base::error::Result;
use crate::score;
use crate::topp::log::step;
use crate::topp::param::Param;

pub const PSM_RESCORING: Param = Param::choice(
    "psm_rescoring",
    || vec!["auto", "on", "off"],
    "Whether to learn a PSM score from the engine's features, as ProteaScore does. auto does so if the input \
     lists features, as a pin file does, has decoys and no PEPs, and no score is chosen.",
);

pub fn run(job: &mut Job) -> Result<()> {
    for params in [fdr::PARAMS, infer::PARAMS, rescore::PARAMS] {
        job.forget(params);
    }
    step("Learning a score", || score::run(&mut job.data))
}

pub fn run_if_wanted(job: &mut Job) -> Result<()> {
    let has_chosen_score = fdr::has_chosen_score(job.values);
    match job.values.text(&PSM_RESCORING) {
        Some("on") => {
            if has_chosen_score {
                log::warn!(
                    "The options that choose a score also apply after -psm_rescoring on. Leave them out to rank by the learned score."
                );
            }
            run(job)
        }
        Some("auto") if !has_chosen_score && score::is_called_for(&job.data) => run(job),
        _ => Ok(()),
    }
}
