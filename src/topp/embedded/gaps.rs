//! In a data frame, a missing value is mostly left by a join that went wrong. So what is a warning
//! for a search engine's file is an error here.

use crate::base::error::{Error, Result};
use crate::base::tally::counted;
use crate::formats::frame::NAME;
use crate::model::{Dataset, PsmId};
use crate::topp::Values;
use crate::topp::steps::compile::REMAP;

pub fn check_proteins(data: &Dataset, values: &Values) -> Result<()> {
    // MaxQuant names no proteins for its decoys.
    let lacks_proteins = |psm| data.psms.occurrences[psm].is_empty() && !data.psms.is_decoy(psm);
    if values.flag(&REMAP) {
        return Ok(());
    }
    refuse(
        data,
        lacks_proteins,
        "a protein",
        "Drop such rows, or find the proteins with -fasta and -remap.",
    )
}

pub fn check_scores(data: &Dataset) -> Result<()> {
    let ranking = data.ranking();
    let Some(score) = ranking.distinct().first().map(|score| score.name()) else { return Ok(()) };
    let lacks_score = |psm| ranking.oriented(psm).is_none();
    refuse(data, lacks_score, &format!("a finite '{score}'"), "Fill in or drop such rows.")
}

fn refuse(data: &Dataset, lacks: impl Fn(PsmId) -> bool, what: &str, remedy: &str) -> Result<()> {
    let mut psms = data.psms.ids().filter(|&psm| lacks(psm));
    let Some(first) = psms.next() else { return Ok(()) };
    let peptide = data.peptides.sequence(data.psms.peptidoform[first]);
    let problem = format!(
        "{what} is missing in {}, such as that of {peptide}",
        counted(1 + psms.count(), "row")
    );
    Err(Error::incompatible(problem).remedy(remedy).in_file(NAME))
}
