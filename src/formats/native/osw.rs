//! OpenSWATH's `.osw` files. A query gives the rows of the table that PyProphet would export.

use rusqlite::Connection;
use rusqlite::types::ValueRef;

use super::sqlite::has_table;
use crate::base::error::{Error, Result};
use crate::formats::table::Records;
use crate::io::budget::Budget;
use crate::io::source::decode;
use crate::io::text::rendered;
use crate::model::Tables;

const NAMES: [&str; 11] = [
    "transition_group_id",
    "filename",
    "RT",
    "FullPeptideName",
    "Charge",
    "mz",
    "decoy",
    "ProteinName",
    "d_score",
    "m_score",
    "PEP",
];

/// With `min`, SQLite takes a group's other values from the row that has it.
const SCORED_PEAKS: &str = "SELECT RUN_ID, PRECURSOR_ID, EXP_RT, SCORE, QVALUE, PEP, min(RANK)
    FROM FEATURE JOIN SCORE_MS2 ON FEATURE_ID = FEATURE.ID GROUP BY RUN_ID, PRECURSOR_ID";
const UNSCORED_PEAKS: &str =
    "SELECT RUN_ID, PRECURSOR_ID, NULL AS EXP_RT, NULL AS SCORE, NULL AS QVALUE, NULL AS PEP
    FROM FEATURE GROUP BY RUN_ID, PRECURSOR_ID";

pub fn read(database: &Connection, file: &str, budget: Budget) -> Result<Tables> {
    if !has_table(database, "FEATURE")? {
        return Err(Error::corrupt("this is an assay library, and has no PSMs")
            .remedy("Give the result of the search with it."));
    }
    let peaks = if has_table(database, "SCORE_MS2")? { SCORED_PEAKS } else { UNSCORED_PEAKS };
    let query = format!(
        "WITH peak AS ({peaks}), accessions AS (
             SELECT PEPTIDE_ID, group_concat(PROTEIN_ACCESSION, char(9)) AS LIST
             FROM PEPTIDE_PROTEIN_MAPPING JOIN PROTEIN ON PROTEIN.ID = PROTEIN_ID GROUP BY PEPTIDE_ID)
         SELECT PRECURSOR.ID, RUN.FILENAME, EXP_RT, MODIFIED_SEQUENCE, CHARGE, PRECURSOR_MZ, PRECURSOR.DECOY, LIST,
                SCORE, QVALUE, PEP
         FROM peak JOIN RUN ON RUN.ID = RUN_ID JOIN PRECURSOR ON PRECURSOR.ID = peak.PRECURSOR_ID
         JOIN PRECURSOR_PEPTIDE_MAPPING link ON link.PRECURSOR_ID = PRECURSOR.ID
         JOIN PEPTIDE ON PEPTIDE.ID = link.PEPTIDE_ID LEFT JOIN accessions ON accessions.PEPTIDE_ID = PEPTIDE.ID
         ORDER BY RUN.FILENAME, PRECURSOR.ID"
    );
    let mut statement = database.prepare(&query).map_err(not_an_osw)?;
    let mut rows = statement.query([]).map_err(not_an_osw)?;
    Records::read(&NAMES, file, budget, |records| {
        while let Some(row) = rows.next().map_err(not_an_osw)? {
            let cells =
                (0..NAMES.len()).map(|column| row.get_ref(column).map(text).map_err(not_an_osw));
            records.add(&cells.collect::<Result<Vec<_>>>()?)?;
        }
        Ok(())
    })
}

fn text(value: ValueRef) -> String {
    match value {
        ValueRef::Null => String::new(),
        ValueRef::Integer(number) => number.to_string(),
        ValueRef::Real(number) => rendered(number),
        ValueRef::Text(bytes) | ValueRef::Blob(bytes) => decode(bytes).into_owned(),
    }
}

fn not_an_osw(cause: rusqlite::Error) -> Error {
    let cause = cause.to_string();
    Error::corrupt(format!(
        "this is no whole .osw file ({})",
        cause.split(" in WITH").next().unwrap_or_default()
    ))
    .remedy("Give the file that 'pyprophet score' has scored, and not a reduced one.")
}
