//! Rescoring with protein complexes and a prior.

use super::complexes::{self, COMPLEXES, MAPPING, SPECIES};
use super::{Job, PROTEIN_FDR};
use crate::base::error::{Error, ErrorKind, Result};
use crate::confidence::CUSTOMARY_FDR;
use crate::rescore::{self, Prior, Rescoring, Settings};
use crate::topp::log::step;
use crate::topp::param::{Param, names};
use crate::topp::{FORCE, Values, input};

pub const RESCORING: Param = Param::choice(
    "rescoring",
    || names(&Rescoring::NAMES),
    "The rescoring method. calibrated: present partners and the prior change a protein's odds, and its decoy's alike, so \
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

pub const PRIOR: Param = Param::input(
    "prior",
    &["tsv", "txt", "csv", "gz", "fasta", "parquet"],
    "Proteins or genes that are expected in the sample, as a list or a table of abundances, such as a deep run \
     of the same tissue or a PaxDb file. It must not come from the runs under study.",
);

pub const PARAMS: &[Param] =
    &[COMPLEXES, SPECIES, MAPPING, RESCORING, MIN_SIZE, COMPLEX_SCORE, PROTEIN_FDR];

pub fn run(job: &mut Job) -> Result<()> {
    let values = job.values;
    if !has_knowledge(values) {
        return Ok(());
    }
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
        let complexes =
            values.text(&COMPLEXES).map(|path| complexes::read(path, values)).transpose()?;
        let prior = values.text(&PRIOR).map(|path| read_prior(path, values)).transpose()?;
        rescore::rescore_with(&mut job.data, complexes.as_ref(), prior.as_ref(), &settings)
    })
}

fn has_knowledge(values: &Values) -> bool {
    values.text(&COMPLEXES).or(values.text(&PRIOR)).is_some()
}

pub fn require_knowledge(values: &Values) -> Result<()> {
    if has_knowledge(values) {
        return Ok(());
    }
    Err(Error::new(ErrorKind::MissingParameter, "-complexes or -prior is required")
        .remedy("Give protein complexes, a list of expected proteins, or both."))
}

fn read_prior(path: &str, values: &Values) -> Result<Prior> {
    let table = input::read_matrix(path, CUSTOMARY_FDR)?;
    Ok(Prior { file: path.to_owned(), table, mapping: complexes::read_mapping(values)? })
}
