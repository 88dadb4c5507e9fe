//! Rescoring with protein complexes.

use super::{Job, PROTEIN_FDR};
use crate::error::Result;
use crate::network::{self, Rescoring, Settings};
use crate::topp::FORCE;
use crate::topp::log::step;
use crate::topp::param::{Param, names};

pub const COMPLEXES: Param = Param::input(
    "complexes",
    &["tsv", "txt", "gmt", "gz"],
    "Protein complexes: a CORUM or Complex Portal table, or a GMT file.",
);
const SPECIES: Param = Param::text(
    "species",
    "Use the complexes of this species, by name or taxonomy id. By default the one that matches the most proteins.",
);
const RESCORING: Param = Param::choice(
    "rescoring",
    || names(&Rescoring::NAMES),
    "The rescoring method. proinfer: each protein takes the score of its best complex partner. Its q-values are lower than \
     the true error rates.",
);

pub const PARAMS: &[Param] = &[COMPLEXES, SPECIES, RESCORING, PROTEIN_FDR];

pub fn run(job: &mut Job) -> Result<()> {
    let values = job.values;
    let Some(path) = values.path(&COMPLEXES) else { return Ok(()) };
    let settings = Settings {
        rescoring: values.choice(&RESCORING, &Rescoring::NAMES).unwrap_or_default(),
        species: values.string(&SPECIES),
        protein_fdr: values.fraction(&PROTEIN_FDR),
        allow_no_match: values.flag(&FORCE),
    };
    job.forget(PARAMS);
    job.record(PARAMS);
    step("Rescoring", || network::rescore(&mut job.data, &crate::read_complexes(path)?, &settings))
}
