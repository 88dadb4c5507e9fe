//! Works out what each column of a table holds.

use super::producer::Producer;
use crate::base::error::{Error, Result};
use crate::base::tally::sample;
use crate::io::delimited::Header;
use crate::io::delimited::margins::is_number;
use crate::model::{KeyId, ScoreId, ScoreType, Tables, ValueType, normalized};

/// The user's names for columns that the usual names do not find.
#[derive(Clone, Debug, Default)]
pub struct ColumnNames {
    pub peptide: Option<String>,
    pub proteins: Option<String>,
    pub spectrum: Option<String>,
    pub run: Option<String>,
}

// The usual names of each column, best first, in lower case and without punctuation.
const PEPTIDE: &str = "peptidoform modifiedpeptide modifiedsequence peptide sequence peptidesequence \
                       pepseq plainpeptide strippedsequence peptides";
const PROTEINS: &str = "proteins proteinids proteinlist protein proteinid accessions accession \
                        proteinaccessions proteinaccession";
const SPECTRUM: &str = "spectrum spectrumid spectrumreference spectraref nativeid";
const SCAN: &str = "scannr scan scannumber scannum";
const PSM_ID: &str = "psmid specid";
const RUN: &str = "run filename file spectrafile spectrumfile rawfile";
const CHARGE: &str = "charge precursorcharge z";
const MZ: &str =
    "mz precursormz spectrumprecursormz calibratedobservedmz observedmz expmz experimentalmz";
const SECONDS: &str = "retentiontimesec rtsec rtseconds retentiontimeseconds";
const MINUTES: &str = "retentiontimemin rtmin rtminutes retentiontimeminutes";
/// In these a true value marks a decoy, and in the next a target.
const DECOY: &str = "decoy isdecoy targetdecoy reverse";
const TARGET: &str = "label istarget";

/// The position of each column that the table has.
pub struct Columns {
    pub peptide: usize,
    pub proteins: usize,
    pub spectrum: Option<usize>,
    pub scan: Option<usize>,
    pub psm_id: Option<usize>,
    pub run: Option<usize>,
    pub charge: Option<usize>,
    pub mz: Option<usize>,
    pub mass: Option<usize>,
    /// Percolator's `ExpMass`, which is a mass or an m/z, and serves only to tell spectra apart.
    pub precursor_key: Option<usize>,
    /// One-hot columns such as `Charge2`, with their charges.
    pub charge_flags: Vec<(usize, i16)>,
    /// A time without a unit stays an annotation.
    pub retention_time: Option<usize>,
    pub seconds_per_unit: f64,
    pub modifications: Option<usize>,
    pub more_proteins: Option<usize>,
    pub before: Option<usize>,
    pub after: Option<usize>,
    /// With whether a true value marks a decoy.
    pub label: Option<(usize, bool)>,
    pub scores: Vec<(usize, ScoreId)>,
    pub annotations: Vec<(usize, KeyId)>,
}

fn find(names: &[String], wanted: &str) -> Option<usize> {
    let names: Vec<_> = names.iter().map(|name| normalized(name)).collect();
    wanted.split_whitespace().find_map(|wanted| names.iter().position(|name| name == wanted))
}

/// The user's choice goes first. Other tables of the same call may still use the usual names.
fn find_chosen(names: &[String], chosen: &Option<String>, usual: &str) -> Option<usize> {
    chosen
        .as_ref()
        .and_then(|chosen| find(names, &normalized(chosen)))
        .or_else(|| find(names, usual))
}

pub fn has_peptides_and_proteins(names: &[String], chosen: &ColumnNames) -> bool {
    key_columns(names, chosen).is_some()
}

/// Takes in R's row numbers and a row of units, which would shift or spoil the columns.
pub fn fit_header(header: &mut Header, head: &str, chosen: &ColumnNames) {
    let Some([peptide, proteins]) = key_columns(&header.names, chosen) else { return };
    // Percolator's rows are longer than their header too, by further proteins.
    let may_be_ragged = proteins + 1 == header.names.len() || find(&header.names, PSM_ID).is_some();
    let first_row = header.preview(head).into_iter().next().unwrap_or_default();
    if !may_be_ragged || first_row.get(peptide).is_some_and(|cell| is_number(cell)) {
        header.allow_for_row_numbers(head);
    }
    let keys = key_columns(&header.names, chosen).unwrap_or_default();
    let with_units = [MZ, SECONDS, MINUTES].map(|usual| find(&header.names, usual));
    header.take_in_units(head, &keys, &with_units.into_iter().flatten().collect::<Vec<_>>());
}

fn key_columns(names: &[String], chosen: &ColumnNames) -> Option<[usize; 2]> {
    Some([
        find_chosen(names, &chosen.peptide, PEPTIDE)?,
        find_chosen(names, &chosen.proteins, PROTEINS)?,
    ])
}

/// The same as [`find_chosen`], but a choice that finds nothing is an error.
fn require(names: &[String], chosen: &Option<String>, usual: &str) -> Result<Option<usize>> {
    match (find_chosen(names, chosen, usual), chosen) {
        (None, Some(name)) => Err(Error::illegal(format!("the table has no column '{name}'"))
            .remedy(format!("Its columns are: {}.", sample(names, 30)))),
        (found, _) => Ok(found),
    }
}

/// The column and its charge, for `Charge2` or `z2`.
fn charge_flag((index, name): (usize, &String)) -> Option<(usize, i16)> {
    let name = normalized(name);
    Some((index, name.strip_prefix("charge").or(name.strip_prefix('z'))?.parse().ok()?))
}

impl Columns {
    pub fn of(
        names: &[String],
        chosen: &ColumnNames,
        producer: &Producer,
        data: &mut Tables,
    ) -> Result<Self> {
        let spectrum = require(names, &chosen.spectrum, SPECTRUM)?;
        let units = [(SECONDS, 1.0), (MINUTES, 60.0), producer.time];
        let time =
            units.into_iter().find_map(|(usual, factor)| Some((find(names, usual)?, factor)));
        let peptide = format!("{} {PEPTIDE}", producer.peptide);
        let mut columns = Self {
            peptide: require(names, &chosen.peptide, &peptide)?.unwrap_or_default(),
            proteins: require(names, &chosen.proteins, PROTEINS)?.unwrap_or_default(),
            spectrum,
            scan: find(names, SCAN).filter(|_| spectrum.is_none()),
            psm_id: find(names, PSM_ID),
            run: require(names, &chosen.run, RUN)?,
            charge: find(names, CHARGE),
            mz: find(names, MZ),
            mass: find(names, producer.mass),
            precursor_key: find(names, "expmass"),
            charge_flags: names.iter().enumerate().filter_map(charge_flag).collect(),
            retention_time: time.map(|time| time.0),
            seconds_per_unit: time.map_or(1.0, |time| time.1),
            modifications: producer.modifications.and_then(|(name, _)| find(names, name)),
            more_proteins: find(names, producer.more_proteins),
            before: find(names, "prevaa"),
            after: find(names, "nextaa"),
            label: find(names, DECOY).zip(Some(true)).or(find(names, TARGET).zip(Some(false))),
            scores: Vec::new(),
            annotations: Vec::new(),
        };
        columns.add_others(names, producer, data);
        Ok(columns)
    }

    /// The columns that must hold numbers.
    pub fn numeric(&self) -> Vec<usize> {
        let measures = [self.mz, self.mass, self.retention_time].into_iter().flatten();
        measures.chain(self.scores.iter().map(|&(index, _)| index)).collect()
    }

    fn add_others(&mut self, names: &[String], producer: &Producer, data: &mut Tables) {
        let spectrum = self.spectrum.or(self.scan).or(self.psm_id);
        let taken = [
            Some(self.peptide),
            Some(self.proteins),
            spectrum,
            self.run,
            self.charge,
            self.mz,
            self.retention_time,
            self.label.map(|label| label.0),
            self.modifications,
            self.more_proteins,
            self.before,
            self.after,
        ];
        for (index, name) in names.iter().enumerate() {
            if taken.contains(&Some(index)) || name.is_empty() {
                continue;
            }
            let renamed = producer.scores.iter().find(|(column, _)| *column == normalized(name));
            match ScoreType::known(renamed.map_or(name, |&(_, score)| score)) {
                Some(score_type) => self.scores.push((index, data.scores.column(score_type))),
                None => self
                    .annotations
                    .push((index, data.psms.annotations.key(name, ValueType::String))),
            }
        }
    }
}
