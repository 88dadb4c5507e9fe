//! Rescoring with protein complexes.

use super::complexes::{self, COMPLEXES, MAPPING, SPECIES};
use super::{Job, PROTEIN_FDR};
use crate::base::error::Result;
use crate::rescore::{self, Rescoring, Settings};
use crate::topp::FORCE;
use crate::topp::log::step;
use crate::topp::param::{Param, names};

pub const RESCORING: Param = Param::choice(
    "rescoring",
    || names(&Rescoring::NAMES),
    "The rescoring method. calibrated: present partners raise a protein's odds, and its decoy's alike, so \
     the q-values stay true. proinfer: each protein takes the score of its best partner; the q-values are \
     lower than the true error rates.",
);
const MIN_SIZE: Param =
    Param::integer("min_complex_size", 1, 1, "Use only complexes with at least this many members.")
        .advanced();
const COMPLEX_SCORE: Param = Param::choice(
    "complex_score",
    || vec!["max", "mean"],
    "Which probability a complex takes from its members. For the proinfer rescoring.",
)
.advanced();

pub const PARAMS: &[Param] =
    &[COMPLEXES, SPECIES, MAPPING, RESCORING, MIN_SIZE, COMPLEX_SCORE, PROTEIN_FDR];

pub fn run(job: &mut Job) -> Result<()> {
    let values = job.values;
    let Some(path) = values.text(&COMPLEXES) else { return Ok(()) };
    let settings = Settings {
        rescoring: values.choice(&RESCORING, &Rescoring::NAMES).unwrap_or_default(),
        species: values.string(&SPECIES),
        protein_fdr: values.fraction(&PROTEIN_FDR),
        min_complex_size: values.integer(&MIN_SIZE),
        by_mean: values.text(&COMPLEX_SCORE) == Some("mean"),
        allow_no_match: values.flag(&FORCE),
    };
    job.forget(PARAMS);
    job.record(PARAMS);
    step("Rescoring", || {
        rescore::rescore(&mut job.data, &complexes::read(path, values)?, &settings)
    })
}
