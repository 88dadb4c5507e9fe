//! Works out which columns of a table name the proteins, and which are runs.

use regex::Regex;

use crate::base::error::{Error, Result};
use crate::io::delimited::Header;
use crate::io::spreadsheet::without_formula_guard;
use crate::model::normalized;
use crate::resources::protein_list::accession_column;

/// Programs write several measures for each run. The first of these that a table has is read.
const MEASURES: [&str; 7] = [
    r"^LFQ.intensity.(.+)",
    r"^Reporter.intensity.corrected.(.+)",
    r"^Intensity[ .](.+)",
    r"^iBAQ[ .](.+)",
    r"^(.+)[ .]MaxLFQ.Intensity$",
    r"^(.+)[ .]Intensity$",
    r"^(Intensity)$",
];
// Column names in lower case and without punctuation.
const GENES: [&str; 5] = ["genes", "genenames", "gene", "genename", "genesymbol"];
/// MaxQuant marks rows that are no identifications with a plus sign.
const EXCLUSIONS: [&str; 3] = ["reverse", "decoy", "onlyidentifiedbysite"];
/// Columns that describe a protein, and may be empty or hold numbers.
const DESCRIPTIONS: &str = "id index length mass score qvalue probability coverage peptides uniquepeptides psms \
    description proteinids proteinnames firstproteindescription nsequences nproteotypicsequences \
    nallsequences potentialcontaminant";

pub struct Layout {
    pub(super) header: Header,
    pub(super) accessions: usize,
    pub(super) genes: Option<usize>,
    pub(super) exclusions: Vec<usize>,
    pub(super) runs: Vec<(usize, String)>,
}

/// These tables have columns that a table of PSMs has too.
pub fn is_from_known_program(head: &str) -> bool {
    let is_telling = |name: &String| {
        ["majorityproteinids", "combinedtotalpeptides"].contains(&normalized(name).as_str())
    };
    Header::find(head, |names| names.iter().any(is_telling)).is_some()
}

impl Layout {
    /// `None` for a list: a table without a column of numbers.
    pub fn of(head: &str) -> Result<Option<Self>> {
        let named =
            Header::find(head, |names| names.len() > 1 && accession_column(names).is_some());
        let is_named = named.is_some();
        let Some(mut header) = named.or_else(|| Header::guess(head, b"\t;,")) else {
            return Ok(None);
        };
        let rows = header.preview(head);
        // R writes no name above the row names.
        if !is_named
            && !rows.is_empty()
            && rows.iter().all(|row| row.len() == header.names.len() + 1)
        {
            header.names.insert(0, String::new());
        }
        let names = &header.names;
        let is_among =
            |column: &usize, known: &[&str]| known.contains(&normalized(&names[*column]).as_str());
        let holds_numbers = |&column: &usize| {
            let values =
                rows.iter().filter_map(|row| row.get(column)).map(|cell| super::value(cell, ""));
            values.map(|value| value.map_or(-1, |number| i32::from(number.is_some()))).sum::<i32>()
                >= 0
        };
        let columns = 0..names.len();
        let accessions = accession_column(names)
            .or_else(|| columns.clone().find(|column| !holds_numbers(column)))
            .unwrap_or(0);
        let described: Vec<_> =
            DESCRIPTIONS.split_whitespace().chain(GENES).chain(EXCLUSIONS).collect();
        let is_run = |column: &usize| {
            *column != accessions
                && !names[*column].is_empty()
                && !is_among(column, &described)
                && holds_numbers(column)
        };
        let plain = || {
            columns
                .clone()
                .filter(is_run)
                .map(|column| (column, without_formula_guard(&names[column]).to_owned()))
                .collect()
        };
        let runs: Vec<_> = runs_of_measure(names).unwrap_or_else(plain);
        if runs.is_empty() {
            return Ok(None);
        }
        if !is_named
            && !names[0].is_empty()
            && runs.iter().all(|(_, name)| super::value(name, "").is_ok())
        {
            return Err(Error::corrupt("the table has numbers, but no header")
                .remedy("Add a first row with the word 'protein' and the names of the runs."));
        }
        Ok(Some(Self {
            accessions,
            genes: columns.clone().find(|column| is_among(column, &GENES)),
            exclusions: columns.filter(|column| is_among(column, &EXCLUSIONS)).collect(),
            runs,
            header,
        }))
    }
}

fn runs_of_measure(names: &[String]) -> Option<Vec<(usize, String)>> {
    MEASURES.iter().find_map(|pattern| {
        let pattern = Regex::new(&format!("(?i){pattern}")).ok()?;
        let run = |(column, name): (usize, &String)| {
            Some((column, pattern.captures(name)?[1].to_owned()))
        };
        let runs = names.iter().enumerate().filter_map(run).filter(|(_, run)| run != "peptides");
        Some(runs.collect::<Vec<_>>()).filter(|runs| !runs.is_empty())
    })
}
