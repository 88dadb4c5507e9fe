//! Works out what each column of a table holds.

use std::collections::BTreeSet;

use super::names::{Keys, Names};
use super::producer::{Producer, Rows, Runs, SpectrumNaming, Time};
use crate::base::error::{Error, Result};
use crate::base::tally::sample;
use crate::model::{KeyId, ScoreId, ScoreType, Tables, Unit, ValueType};

/// The user's names for columns that the usual names do not find.
#[derive(Clone, Debug, Default)]
pub struct ColumnNames {
    pub peptide: Option<String>,
    pub proteins: Option<String>,
    pub spectrum: Option<String>,
    pub run: Option<String>,
}

pub const PSM_ID: Names = "psm_id|spec_id";
/// These names state their unit, and so hold in any table.
pub const SECONDS: Names = "retention_time_sec|rt_sec|rt_seconds|retention_time_seconds";
pub const MINUTES: Names = "retention_time_min|rt_min|rt_minutes|retention_time_minutes";

/// The position of each column that the table has.
pub struct Columns {
    pub run: Option<usize>,
    /// In a table that has a column for each run.
    pub runs: Vec<(usize, String)>,
    pub spectrum: Option<usize>,
    pub scan: Option<usize>,
    pub psm_id: Option<usize>,
    pub channel: Option<usize>,
    pub nesting: Option<usize>,
    pub charge: Option<usize>,
    /// One-hot columns such as `Charge2`, with their charges.
    pub charge_flags: Vec<(usize, i16)>,
    pub mz: Option<usize>,
    pub mass: Option<usize>,
    /// Percolator's `ExpMass`, which is a mass or an m/z, and serves only to tell spectra apart.
    pub precursor_key: Option<usize>,
    /// A time without a unit stays an annotation.
    pub retention_time: Option<usize>,
    pub seconds_per_unit: f64,

    pub peptide: usize,
    pub modifications: [Option<usize>; 2],
    pub calculated: Option<usize>,
    pub before: Option<usize>,
    pub after: Option<usize>,

    pub proteins: Option<usize>,
    pub has_inferred_proteins: bool,
    pub more_proteins: Option<usize>,
    /// With whether a true value marks a decoy.
    pub label: Option<(usize, bool)>,
    pub contaminant: Option<usize>,

    /// Where several columns hold one score, the best value counts.
    pub scores: Vec<(usize, ScoreId)>,
    pub listed_scores: [Option<usize>; 3],
    pub annotations: Vec<(usize, KeyId)>,
}

/// The user's choice goes first. Other tables of the same call may still use the usual names.
pub fn find_chosen(keys: &Keys, chosen: &Option<String>, usual: Names) -> Option<usize> {
    chosen.as_ref().and_then(|chosen| keys.find_exactly(chosen)).or_else(|| keys.find(usual))
}

/// The same, but a choice that finds nothing is an error.
fn require(
    names: &[String],
    keys: &Keys,
    chosen: &Option<String>,
    usual: Names,
) -> Result<Option<usize>> {
    match (find_chosen(keys, chosen, usual), chosen) {
        (None, Some(name)) => Err(Error::illegal(format!("the table has no column '{name}'"))
            .remedy(format!("Its columns are: {}.", sample(names, 30)))),
        (found, _) => Ok(found),
    }
}

/// The columns called like `Charge2` or `z2`, with their charges.
fn charge_flags(keys: &Keys, width: usize) -> Vec<(usize, i16)> {
    let mut flags = Vec::new();
    for column in 0..width {
        let digits = keys.get(column).strip_prefix("charge").or(keys.get(column).strip_prefix('z'));
        flags.extend(digits.and_then(|digits| Some((column, digits.parse().ok()?))));
    }
    flags
}

/// The column, and the seconds in its unit.
fn retention_time(keys: &Keys, declared: Time) -> Option<(usize, f64)> {
    let declared = match declared {
        Time::Seconds(names) => (names, 1.0),
        Time::Minutes(names) => (names, 60.0),
    };
    let units = [(SECONDS, 1.0), (MINUTES, 60.0), declared];
    units.into_iter().find_map(|(names, seconds)| Some((keys.find(names)?, seconds)))
}

impl Columns {
    /// Also gives `data` its scores and annotation keys.
    pub fn of(
        names: &[String],
        chosen: &ColumnNames,
        producer: &Producer,
        data: &mut Tables,
    ) -> Result<Self> {
        let keys = &Keys::of(names);
        let (run, runs) = match producer.run {
            Runs::Named(usual) => (require(names, keys, &chosen.run, usual)?, Vec::new()),
            Runs::Columns(find) => (None, find(names)),
        };
        let has_spectra = producer.unit == Unit::Spectrum;
        let spectrum = if has_spectra {
            require(names, keys, &chosen.spectrum, producer.spectrum)?
        } else {
            None
        };
        let has_scans =
            has_spectra && (spectrum.is_none() || producer.naming == SpectrumNaming::Dotted);
        let time = retention_time(keys, producer.time);
        let all_proteins = find_chosen(keys, &chosen.proteins, producer.proteins);
        let proteins = match all_proteins {
            Some(column) => Some(column),
            None => require(names, keys, &chosen.proteins, producer.inferred_proteins)?,
        };
        let mut columns = Self {
            run,
            runs,
            spectrum,
            scan: keys.find(producer.scan).filter(|_| has_scans),
            psm_id: keys.find(PSM_ID).filter(|_| has_spectra),
            channel: keys.find(producer.channel),
            nesting: if let Rows::Nested(names) = producer.rows { keys.find(names) } else { None },
            charge: keys.find(producer.charge),
            charge_flags: charge_flags(keys, names.len()),
            mz: keys.find(producer.mz),
            mass: keys.find(producer.mass.names()),
            precursor_key: keys.find("ExpMass"),
            retention_time: time.map(|(column, _)| column),
            seconds_per_unit: time.map_or(1.0, |(_, seconds)| seconds),
            peptide: require(names, keys, &chosen.peptide, producer.peptide)?.unwrap_or_default(),
            modifications: producer
                .modifications
                .map_or([None; 2], |(both, _)| both.map(|names| keys.find(names))),
            calculated: keys.find(producer.calculated.names()),
            before: keys.find("prev_aa|peptide_prev_aa"),
            after: keys.find("next_aa|peptide_next_aa"),
            proteins,
            has_inferred_proteins: proteins.is_some() && all_proteins.is_none(),
            more_proteins: keys.find(producer.more_proteins),
            label: keys
                .find(producer.decoy)
                .zip(Some(true))
                .or(keys.find(producer.target).zip(Some(false))),
            contaminant: keys.find(producer.contaminant),
            scores: Vec::new(),
            listed_scores: producer.listed_scores.map(|names| keys.find(names)),
            annotations: Vec::new(),
        };
        columns.add_others(names, keys, producer, data);
        Ok(columns)
    }

    /// The columns that must hold numbers.
    pub fn numeric(&self) -> Vec<usize> {
        let measures = [self.mz, self.mass, self.retention_time].into_iter().flatten();
        let of_runs = self.runs.iter().map(|&(column, _)| column);
        measures.chain(of_runs).chain(self.scores.iter().map(|&(column, _)| column)).collect()
    }

    /// The columns whose cells become a part of the PSM, and so are not passed on as they are.
    pub fn taken(&self) -> Vec<usize> {
        let single = [
            Some(self.peptide),
            self.proteins,
            self.spectrum.or(self.scan).or(self.psm_id),
            self.run,
            self.charge,
            self.mz,
            self.retention_time,
            self.label.map(|(column, _)| column),
            self.more_proteins,
            self.before,
            self.after,
        ];
        let all = single.into_iter().chain(self.modifications).chain(self.listed_scores).flatten();
        all.chain(self.runs.iter().map(|&(column, _)| column)).collect()
    }

    /// The names of the scores, and of the columns that are passed on and tell no spectra apart.
    pub fn others(&self, names: &[String]) -> BTreeSet<String> {
        let passed_on = self.annotations.iter().map(|&(column, _)| column);
        let all = passed_on.chain(self.scores.iter().map(|&(column, _)| column));
        let others =
            all.filter(|&column| ![self.psm_id, self.precursor_key].contains(&Some(column)));
        others.map(|column| names[column].clone()).collect()
    }

    /// All columns that have a role.
    pub fn used(&self) -> Vec<usize> {
        let others =
            [self.scan, self.psm_id, self.channel, self.nesting, self.calculated, self.contaminant];
        [self.taken(), self.numeric(), others.into_iter().flatten().collect()].concat()
    }

    fn add_others(
        &mut self,
        names: &[String],
        keys: &Keys,
        producer: &Producer,
        data: &mut Tables,
    ) {
        let taken = self.taken();
        let declared: Vec<_> = producer
            .scores
            .iter()
            .map(|(names, meaning)| (keys.find_all(names), meaning))
            .collect();
        for (column, name) in names.iter().enumerate() {
            if taken.contains(&column) || name.is_empty() {
                continue;
            }
            let score_type = match declared.iter().find(|(columns, _)| columns.contains(&column)) {
                Some((columns, meaning)) => Some(meaning.score_type(&names[columns[0]])),
                None => ScoreType::known(name),
            };
            match score_type {
                Some(_) if names[..column].contains(name) => {}
                Some(score_type) => self.scores.push((column, data.scores.column(score_type))),
                None => self
                    .annotations
                    .push((column, data.psms.annotations.key(name, ValueType::String))),
            }
        }
    }

    /// The scores that the producer declares, best first.
    pub fn declared_scores(&self, keys: &Keys, producer: &Producer) -> Vec<ScoreId> {
        let columns = producer.scores.iter().filter_map(|(names, _)| keys.find(names));
        columns
            .filter_map(|column| Some(self.scores.iter().find(|score| score.0 == column)?.1))
            .collect()
    }

    /// For the log.
    pub fn describe(&self, names: &[String]) -> String {
        let roles = [
            ("peptide", Some(self.peptide)),
            ("proteins", self.proteins),
            ("run", self.run),
            ("spectrum", self.spectrum.or(self.scan).or(self.psm_id)),
            ("charge", self.charge),
            ("m/z", self.mz),
            ("retention time", self.retention_time),
            ("decoy flag", self.label.map(|(column, _)| column)),
        ];
        let found = roles.into_iter().filter_map(|(role, column)| Some((role, column?)));
        let scores = self.scores.iter().map(|&(column, _)| ("score", column));
        sample(found.chain(scores).map(|(role, column)| format!("{role} '{}'", names[column])), 20)
    }
}
