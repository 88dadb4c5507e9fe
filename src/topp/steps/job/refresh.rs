//! Derives again what a change has outdated, with the settings that the input records. A chain of tools
//! then gives what one run with all its settings would.

use super::Job;
use crate::base::error::Result;
use crate::topp::param::Param;
use crate::topp::steps::{fdr, infer, rescore};
use crate::topp::{Values, tools};

impl Job<'_> {
    pub fn refresh(&mut self) {
        if self.data.outdated().psm_rates {
            self.repeat("The q-values and PEPs", fdr::rate_psms);
        }
        if !self.data.outdated().groups {
            return;
        }
        let settings = &self.data.settings;
        // Another program, a PIA analysis or a model file has left no settings that would give the same.
        let is_known = settings.contains_key(infer::PSM_PEP.name)
            && !settings.contains_key(infer::USES_OWN_MODEL);
        if settings.contains_key(rescore::RESCORING.name) {
            log::warn!("The rescoring of the earlier groups is lost. Run ProteaRescore again.");
        }
        if is_known {
            self.repeat("The protein groups", infer::run);
        } else {
            log::warn!(
                "The protein groups cannot be made again here. Run ProteaInfer on the result."
            );
        }
    }

    /// A failure is not this tool's, whose own work may not need what is lost.
    fn repeat(&mut self, what: &str, step: fn(&mut Job) -> Result<()>) {
        let outcome = self.recorded_values().and_then(|values| {
            let mut job = Job {
                values: &values,
                data: std::mem::take(&mut self.data),
                as_read: self.as_read,
            };
            let outcome = step(&mut job);
            self.data = job.data;
            outcome
        });
        match outcome {
            Ok(()) => {
                log::info!("{what} were made again, with the settings that the input records.")
            }
            Err(error) => log::warn!("{what} cannot be made again: {error}"),
        }
    }

    fn recorded_values(&self) -> Result<Values> {
        let mut values = Values::defaults(&tools::INFER);
        for param in fdr::PARAMS.iter().chain(infer::PARAMS) {
            if let Some(text) = self.data.settings.get(param.name) {
                values.set(param, split(param, text))?;
            }
        }
        Ok(values)
    }
}

fn split(param: &Param, text: &str) -> Vec<String> {
    if param.is_list() {
        text.split("; ").map(str::to_owned).collect()
    } else {
        vec![text.to_owned()]
    }
}
