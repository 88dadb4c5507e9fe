//! Turns a table's rows into PSMs.

mod known_precursors;
pub mod protein_cells;
pub mod spectra;

use std::borrow::Cow;

use self::known_precursors::{Known, KnownPrecursors, ROWS_AT_ONCE};
use self::protein_cells::ProteinCells;
use self::spectra::SpectrumReader;
use super::layout::Table;
use super::notation::flags::{Mark, decoy_mark};
use super::notation::peptides::residues;
use super::producer::Rows;
use super::row::Row;
use crate::base::error::{Error, Result};
use crate::base::tally::excerpt;
use crate::formats::common::builder::mz_of_neutral_mass;
use crate::io::budget::Budget;
use crate::io::delimited::records::every_byte;
use crate::io::names::tidy;
use crate::io::number::{is_missing, parse_flag, parse_number};
use crate::io::parquet::Batch;
use crate::io::text::{Render, Shown, rendered};
use crate::model::{
    Flank, PeptidoformId, Psm, PsmId, ScoreKind, ScoreType, SearchId, Spectrum, Tables, Unit,
    ValueType,
};
use crate::notation::{PeptideReader, ProForma, split_flanks};

/// About what a PSM with its spectrum takes in memory, and each of its proteins.
const PSM_BYTES: usize = 64;
const OCCURRENCE_BYTES: usize = 16;
/// Far above what real rows have.
const MOST_ALTERNATIVES: usize = 1000;
const MOST_LISTED_SCORES: usize = 500;

pub struct Reader<'a> {
    table: &'a Table,
    pub data: Tables,
    peptides: PeptideReader,
    spectra: SpectrumReader,
    proteins: ProteinCells<'a>,
    /// Set for a reader of all rows, whose peptides and proteins get their final ids at once.
    alone: Option<Budget>,
    known: KnownPrecursors,
    /// The last row's peptidoform, if it is a precursor's.
    proforma: String,
    /// The columns that have a role, and their cells in the last row. Only for tables that repeat rows.
    used: Vec<usize>,
    last_cells: Vec<String>,
}

impl<'a> Reader<'a> {
    /// A reader of all rows.
    pub fn alone(table: &'a Table, budget: Budget) -> Self {
        Self { alone: Some(budget), ..Self::new(table, table.empty.clone()) }
    }

    pub fn new(table: &'a Table, data: Tables) -> Self {
        let used = if matches!(table.producer.rows, Rows::Repeated) {
            table.columns.used()
        } else {
            Vec::new()
        };
        Self {
            table,
            data,
            peptides: PeptideReader::default(),
            spectra: SpectrumReader::titled(table.title.clone()),
            proteins: ProteinCells::new(table.producer.list, &table.spaces),
            alone: None,
            known: KnownPrecursors::default(),
            proforma: String::new(),
            last_cells: vec![String::new(); used.len()],
            used,
        }
    }

    pub fn absorb(&mut self, part: &mut Self) {
        let known = self.occurrence_count();
        let runs = self.spectra.adopt_runs(&part.spectra, &part.data.runs, &mut self.data.runs);
        self.data.append_rows(part.data.take_rows(), &runs, &vec![SearchId(0)].into());
        part.proteins.look_up(&mut self.data, known);
    }

    /// Roughly, in bytes.
    pub fn size(&self) -> usize {
        PSM_BYTES * self.data.psms.len() + OCCURRENCE_BYTES * self.occurrence_count()
    }

    fn occurrence_count(&self) -> usize {
        self.data.psms.occurrences.items().len()
    }

    pub fn add_batch(&mut self, batch: &Batch) -> Result<()> {
        let columns = &self.table.columns;
        for first in (0..batch.rows).step_by(ROWS_AT_ONCE) {
            let rows = first..batch.rows.min(first + ROWS_AT_ONCE);
            if self.alone.is_some() {
                self.known.look_up(&batch.columns, rows.clone(), columns);
            }
            // pandas keeps the blank rows of a spreadsheet.
            for row in rows.filter(|&row| {
                !batch.columns[columns.peptide].text(row).is_empty() || !batch.is_blank(row)
            }) {
                self.add(Row::Stored(&batch.columns, row))
                    .map_err(|error| error.in_row(batch.rows_before + row + 1))?;
            }
        }
        Ok(())
    }

    pub fn add(&mut self, row: Row) -> Result<()> {
        let Table { columns, producer, .. } = self.table;
        match producer.rows {
            Rows::Nested(_) if row.get(columns.nesting).contains(';') => return Ok(()),
            Rows::Repeated if self.repeats_last_row(row) => return Ok(()),
            Rows::Ambiguous if row.cell(columns.peptide).contains('|') => {
                return self.add_alternatives(row);
            }
            _ => {}
        }
        if columns.runs.is_empty() {
            return self.add_psm(row, None);
        }
        for (column, run) in &columns.runs {
            if self.number(row, Some(*column))?.is_some_and(|amount| amount > 0.0) {
                self.add_psm(row, Some(run))?;
            }
        }
        Ok(())
    }

    /// Later all repeats are merged. Skipping those of adjacent fragments now saves most of the memory.
    fn repeats_last_row(&mut self, row: Row) -> bool {
        let columns = &self.table.columns;
        let has_id = self.table.producer.unit == Unit::Precursor
            || columns.spectrum.or(columns.scan).is_some();
        let mut is_repeat = has_id && matches!(row, Row::Text(_)) && self.data.psms.len() > 0;
        for (last, &column) in self.last_cells.iter_mut().zip(&self.used) {
            if last != row.cell(column) {
                row.cell(column).clone_into(last);
                is_repeat = false;
            }
        }
        is_repeat
    }

    /// A cell has either a value for each of the peptides, or one for all. Of a sequence's forms, the first counts.
    fn add_alternatives(&mut self, row: Row) -> Result<()> {
        let peptide_column = self.table.columns.peptide;
        let peptides: Vec<_> = row.cell(peptide_column).split('|').collect();
        let mut first_forms = foldhash::HashMap::default();
        for (number, &peptide) in peptides.iter().enumerate().take(MOST_ALTERNATIVES) {
            let mut cells = Vec::new();
            for column in 0..self.table.names.len() {
                let parts = row.cell(column).split('|');
                let own = parts.clone().nth(number).filter(|_| parts.count() == peptides.len());
                cells.push(Cow::Borrowed(own.unwrap_or(row.cell(column))));
            }
            cells[peptide_column] =
                Cow::Borrowed(*first_forms.entry(residues(peptide)).or_insert(peptide));
            self.add_psm(Row::of_cells(&cells, row.values()), None)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn number(&self, row: Row, column: Option<usize>) -> Result<Option<f64>> {
        let Some(column) = column else { return Ok(None) };
        row.number(column, &self.table.names[column])
    }

    fn add_psm(&mut self, row: Row, run_name: Option<&str>) -> Result<()> {
        let Table { columns, producer, .. } = self.table;
        let (run, charge) =
            self.spectra.read(row, columns, producer.naming, run_name, &mut self.data.runs)?;
        let (peptidoform, charge_of_peptide) = self.peptide_and_proteins(row)?;
        let charge = if charge == 0 { charge_of_peptide } else { charge };
        let mut psm = Psm { peptidoform, charge, decoy: self.label(row)?, ..Psm::default() };
        if producer.unit == Unit::Precursor {
            self.spectra.name_precursor(psm, &self.proforma, row.get(columns.channel));
        }
        let mass =
            self.number(row, columns.mass)?.and_then(|mass| producer.mass.neutral(mass, charge));
        psm.spectrum = self.data.spectra.push(Spectrum {
            run,
            native_id: &self.spectra.native_id,
            mz: self
                .number(row, columns.mz)?
                .or(mass.and_then(|mass| mz_of_neutral_mass(mass, charge))),
            retention_time: self
                .number(row, columns.retention_time)?
                .map(|time| time * columns.seconds_per_unit),
        });

        if let Some(budget) = &mut self.alone {
            budget.spend(PSM_BYTES + OCCURRENCE_BYTES * self.proteins.occurrences.len())?;
        }
        self.add_annotations(row);
        self.add_listed_scores(row)?;
        let id = self.data.psms.push(psm, self.proteins.occurrences.drain(..));
        self.add_scores(row, id)
    }

    /// Returns the peptidoform and any charge that is written behind it. Sets the occurrences and `proforma`.
    #[inline]
    fn peptide_and_proteins(&mut self, row: Row) -> Result<(PeptidoformId, i16)> {
        if let Some(known) = self.known.find(row) {
            known.proforma.clone_into(&mut self.proforma);
            self.proteins.occurrences.extend_from_slice(known.occurrences);
            return Ok((known.peptidoform, known.charge));
        }
        let (peptidoform, charge) = self.parse_peptide_and_proteins(row)?;
        if self.table.producer.unit == Unit::Precursor {
            self.proforma.clear();
            Shown(ProForma(&self.data.peptides, peptidoform)).render(&mut self.proforma);
        }
        if self.alone.is_some() {
            self.proteins.look_up_last_row(&mut self.data.proteins);
            let (proforma, occurrences) = (&self.proforma, &self.proteins.occurrences);
            self.known.remember(row, Known { peptidoform, charge, proforma, occurrences });
        }
        Ok((peptidoform, charge))
    }

    #[inline]
    fn parse_peptide_and_proteins(&mut self, row: Row) -> Result<(PeptidoformId, i16)> {
        let Table { columns, producer, .. } = self.table;
        let tidied = tidy_peptide(row.cell(columns.peptide));
        // R and Python write these for a missing value, and they would pass for residues.
        if ["NA", "nan", "NaN", "None", "null", "NULL"].contains(&&*tidied) {
            return Err(Error::corrupt(format!("'{tidied}' stands in place of a peptide"))
                .remedy("Remove the rows that have no peptide."));
        }
        let spelled = (producer.spelling)(&tidied);
        let (before, peptide, after) = split_flanks(&spelled);
        let peptidoform = self.peptidoform(peptide, row)?;
        self.proteins.collect(row, columns)?;
        // The flanks are those in the first protein; the others may have different ones.
        if let Some(first) = self.proteins.occurrences.first_mut() {
            first.before = columns.before.map_or(before, |column| Flank::parse(row.cell(column)));
            first.after = columns.after.map_or(after, |column| Flank::parse(row.cell(column)));
        }
        let numbered = Some(peptide)
            .filter(|peptide| peptide.ends_with(|letter: char| letter.is_ascii_digit()));
        let charge = numbered.and_then(|peptide| peptide.rsplit_once('/')?.1.parse().ok());
        Ok((peptidoform, charge.unwrap_or(0)))
    }

    /// A column of modifications is complete, while the sequence may show only the variable ones.
    fn peptidoform(&mut self, peptide: &str, row: Row) -> Result<PeptidoformId> {
        let listed = self
            .table
            .columns
            .modifications
            .map(|column| Some(row.get(column)).filter(|cell| !is_missing(cell)));
        let Some((_, parse)) = self.table.producer.modifications.filter(|_| listed != [None; 2])
        else {
            let form = self
                .peptides
                .read(peptide, &mut self.data.peptides)
                .map_err(|error| self.table.about_peptides(error))?;
            if has_mixed_case(peptide) && self.data.peptides.sites(form).is_empty() {
                self.table.unnamed_modifications.add(peptide);
            }
            return Ok(form);
        };
        let (plain, listed) = (residues(peptide), listed.map(Option::unwrap_or_default));
        let labels = parse(listed, plain.len() as u32).ok_or_else(|| {
            Error::corrupt(format!(
                "'{}' is no list of modifications",
                excerpt(listed.join(" ").trim())
            ))
        })?;
        let labels = labels.iter().map(|(position, label)| (*position, label.as_str()));
        self.peptides.read_with(&plain, labels, &mut self.data.peptides)
    }

    fn label(&self, row: Row) -> Result<Option<bool>> {
        let Some((column, true_marks_decoy)) = self.table.columns.label else { return Ok(None) };
        match decoy_mark(row.cell(column), true_marks_decoy) {
            Mark::Decoy => Ok(Some(true)),
            Mark::Target => Ok(Some(false)),
            // A column called "label" can also be about isotopes.
            Mark::Unknown if !true_marks_decoy => Ok(None),
            Mark::Missing => Ok(None),
            Mark::Unknown => Err(Error::corrupt(format!(
                "'{}' in the column '{}' is no decoy flag",
                excerpt(row.cell(column)),
                self.table.names[column]
            ))
            .remedy("Use 1 and 0, or true and false.")),
        }
    }

    fn add_annotations(&mut self, row: Row) {
        for &(column, key) in &self.table.columns.annotations {
            let cell = row.cell(column);
            if cell.is_empty() {
                continue;
            }
            match row.values().and_then(|values| values.respelled(column, cell)) {
                Some(number) => self.data.psms.annotations.add(key, &rendered(number)),
                None => self.data.psms.annotations.add(key, cell),
            }
        }
    }

    fn add_scores(&mut self, row: Row, psm: PsmId) -> Result<()> {
        let Table { columns, producer, stated_masses, .. } = self.table;
        for &(column, id) in &columns.scores {
            let (stored, score) = (self.number(row, Some(column))?, &self.data.scores[id]);
            let value = if score.score_type.kind == ScoreKind::Pep {
                stored.and_then(producer.pep)
            } else {
                stored
            };
            if let Some(value) = value
                && score
                    .get(psm)
                    .is_none_or(|known| (value > known) == score.score_type.higher_is_better)
            {
                self.data.scores.set(id, psm, value);
            }
        }
        // This column only serves a check, so a cell that is no number is no fault.
        let stated = self.number(row, columns.calculated).ok().flatten();
        let mass = stated
            .and_then(|stated| producer.calculated.neutral(stated, self.data.psms.charge[psm]));
        if let Some((id, mass)) = stated_masses.zip(mass) {
            self.data.scores.set(id, psm, mass);
        }
        Ok(())
    }

    /// For the PSM that is about to be added. A value of unknown name and direction is only passed on.
    fn add_listed_scores(&mut self, row: Row) -> Result<()> {
        if self.table.columns.listed_scores[0].is_none() {
            return Ok(());
        }
        let [names, values, mut directions] =
            self.table.columns.listed_scores.map(|column| row.get(column).split('\t'));
        let Tables { psms, scores, .. } = &mut self.data;
        for (name, value) in names.zip(values).take(MOST_LISTED_SCORES) {
            let direction = directions.next().and_then(parse_flag);
            let Some(number) = parse_number(value, name)?.filter(|_| !name.is_empty()) else {
                continue;
            };
            let stated =
                direction.map(|higher| ScoreType::named(name).with_stated_direction(higher));
            if scores.iter().count() + psms.annotations.keys.len()
                > self.table.names.len() + MOST_LISTED_SCORES
            {
                return Err(crate::base::limits::exceeded(format!(
                    "there are more than {MOST_LISTED_SCORES} kinds of score"
                )));
            }
            match stated.or_else(|| ScoreType::known(name)) {
                Some(score_type) => {
                    let id = scores.column(score_type);
                    scores.set(id, psms.next_id(), number);
                }
                None => {
                    let key = psms.annotations.key(name, ValueType::Float);
                    psms.annotations.add(key, value);
                }
            }
        }
        Ok(())
    }
}

/// Without emphasis or padding. The stars of `**PEPTIDE**` would pass for modifications.
#[inline]
fn tidy_peptide(cell: &str) -> Cow<'_, str> {
    match cell.as_bytes() {
        [b'A'..=b'Z' | b'-' | b'_' | b'[', .., b'!'..=b'~'] => Cow::Borrowed(cell),
        _ => tidy(cell),
    }
}

#[inline]
fn has_mixed_case(peptide: &str) -> bool {
    !every_byte(peptide, |byte| !byte.is_ascii_lowercase()) && peptide.contains(char::is_uppercase)
}
