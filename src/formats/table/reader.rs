//! Turns a table's rows into PSMs.

use std::borrow::Cow;
use std::fmt::Write;

use super::columns::{ColumnNames, Columns};
use super::producer::{self, Producer};
use super::{accessions, find_header};
use crate::error::{Error, Result};
use crate::formats::delimited::Header;
use crate::formats::notation::{PeptideReader, split_flanks};
use crate::formats::number::{parse_charge, parse_number};
use crate::formats::source::Source;
use crate::formats::tsv::without_formula_guard;
use crate::model::{Dataset, Interner, Metadata, Occurrence, Psm, Run, RunId, Search, Spectrum};
use crate::tally::excerpt;

pub fn read(source: Source, chosen: &ColumnNames) -> Result<Dataset> {
    let header = find_header(&source.head, chosen)
        .ok_or_else(|| Error::corrupt("the table has no header"))?;
    let producer = producer::of(&header.names);
    let mut data = Dataset::default();
    let metadata = Metadata { engine: producer.engine.to_owned(), ..Metadata::default() };
    data.searches.push(Search { metadata, ..Search::default() });
    let columns = Columns::of(&header.names, chosen, producer, &mut data)?;
    let mut reader = Reader {
        header: &header,
        producer,
        columns: &columns,
        data,
        peptides: PeptideReader::default(),
        runs: Interner::default(),
        native_id: String::new(),
        occurrences: Vec::new(),
    };
    header.for_each_row(source, |cells| reader.add(Row::new(cells, &header, &columns)?))?;
    if reader.data.runs.is_empty() {
        reader.data.runs.push(Run::default());
    }
    reader.data.merge_repeated_spectra();
    Ok(reader.data)
}

#[derive(Clone, Copy)]
struct Row<'a> {
    cells: &'a [Cow<'a, str>],
    proteins: usize,
    /// Percolator gives each protein a cell, which pushes any later columns to the right.
    extra_proteins: usize,
}

impl<'a> Row<'a> {
    fn new(cells: &'a [Cow<'a, str>], header: &Header, columns: &Columns) -> Result<Self> {
        let width = header.names.len();
        if cells.len() < width {
            return Err(header.short_row(cells.len()));
        }
        let extra_proteins =
            cells[width..].iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        // Crux puts a retention time after the proteins. Any other column there could be a protein.
        let ends_in_number = || cells[width + extra_proteins - 1].parse::<f64>().is_ok();
        let is_ragged = columns.proteins + 1 == width
            || columns.proteins + 2 == width && columns.psm_id.is_some() && ends_in_number();
        if extra_proteins > 0 && !is_ragged {
            return Err(Error::corrupt(format!(
                "the row has {} cells, but the header has {width}",
                cells.len()
            ))
            .remedy(
                "Quote cells that contain the separator, or make the proteins the last column.",
            ));
        }
        Ok(Self { cells, proteins: columns.proteins, extra_proteins })
    }

    fn cell(self, index: usize) -> &'a str {
        without_formula_guard(
            &self.cells[if index > self.proteins { index + self.extra_proteins } else { index }],
        )
    }

    fn get(self, index: Option<usize>) -> &'a str {
        index.map_or("", |index| self.cell(index))
    }

    fn protein_cells(self) -> impl Iterator<Item = &'a str> {
        self.cells[self.proteins..=self.proteins + self.extra_proteins]
            .iter()
            .map(|cell| without_formula_guard(cell))
    }
}

struct Reader<'a> {
    header: &'a Header,
    producer: &'a Producer,
    columns: &'a Columns,
    data: Dataset,
    peptides: PeptideReader,
    runs: Interner<RunId>,
    native_id: String,
    occurrences: Vec<Occurrence>,
}

impl Reader<'_> {
    fn add(&mut self, row: Row) -> Result<()> {
        let columns = self.columns;
        let id = PsmLabel::parse(row.get(columns.psm_id), row.get(columns.scan));
        let run = self.run(row, id);
        self.name_spectrum(row, id);
        let time = |(index, factor)| Ok(self.number(row, index)?.map(|time| time * factor));
        let retention_time = columns.retention_time.map_or(Ok(None), time)?;
        let mz = columns.mz.map_or(Ok(None), |index| self.number(row, index))?;
        let spectrum = self.data.spectra.push(Spectrum {
            run,
            native_id: &self.native_id,
            mz,
            retention_time,
        });

        let (before, peptide, after) = split_flanks(row.cell(columns.peptide));
        let psm = Psm {
            spectrum,
            peptidoform: self.peptides.read(peptide, &mut self.data.peptides)?,
            charge: parse_charge(row.get(columns.charge))?.max(id.map_or(i16::MIN, |id| id.charge)),
            decoy: self.label(row)?,
            ..Psm::default()
        };
        for cell in row.protein_cells() {
            if cell.contains('\n') {
                return Err(Error::corrupt("a quote in the proteins is not closed on its line"));
            }
            accessions::for_each(cell, |accession| {
                let protein = self.data.proteins.intern(accession);
                if self.occurrences.iter().rev().take(64).all(|known| known.protein != protein) {
                    self.occurrences.push(Occurrence::somewhere_in(protein));
                }
            });
        }
        // The flanks are those in the first protein; the others may have different ones.
        if let Some(first) = self.occurrences.first_mut() {
            (first.before, first.after) = (before, after);
        }
        for &(index, key) in
            columns.annotations.iter().filter(|&&(index, _)| !row.cell(index).is_empty())
        {
            self.data.psms.annotations.add(key, row.cell(index));
        }
        let psm = self.data.psms.push(psm, self.occurrences.drain(..));
        for &(index, score) in &columns.scores {
            self.number(row, index)?
                .into_iter()
                .for_each(|value| self.data.scores.set(score, psm, value));
        }
        Ok(())
    }

    fn run(&mut self, row: Row, id: Option<PsmLabel>) -> RunId {
        let from_id = id.filter(|_| self.producer.mixes_runs && self.columns.run.is_none());
        let name = from_id.map_or(row.get(self.columns.run), |id| id.run);
        let run = self.runs.intern(name);
        if run == self.data.runs.next_key() {
            let is_file_number = from_id.is_some() && name.parse::<u32>().is_ok();
            self.data.runs.push(if is_file_number { Run::default() } else { Run::at(name) });
        }
        run
    }

    fn name_spectrum(&mut self, row: Row, id: Option<PsmLabel>) {
        let Columns { spectrum, scan, psm_id, run, .. } = *self.columns;
        // A scan number identifies a spectrum only if its run is known.
        let is_ambiguous =
            self.producer.mixes_runs && run.is_none() && id.is_none() && psm_id.is_some();
        let scan = scan.filter(|_| !is_ambiguous);
        self.native_id.clear();
        let _ = match row.get(scan).parse::<u64>() {
            Ok(number) => write!(self.native_id, "scan={number}"),
            Err(_) => self.native_id.write_str(row.get(spectrum.or(scan).or(psm_id))),
        };
    }

    fn number(&self, row: Row, index: usize) -> Result<Option<f64>> {
        let (cell, name) = (row.cell(index), &self.header.names[index]);
        parse_number(cell, name)
            .or_else(|error| parse_number(&cell.replacen(',', ".", 1), name).or(Err(error)))
    }

    fn label(&self, row: Row) -> Result<Option<bool>> {
        let Some((index, true_marks_decoy)) = self.columns.label else { return Ok(None) };
        let cell = row.cell(index);
        let is = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
        Ok(Some(match () {
            () if is(&["1", "true", "yes", "+", "1.0"]) => true_marks_decoy,
            () if is(&["-1", "0", "false", "no", "-1.0", "0.0"]) => !true_marks_decoy,
            () if is(&["decoy"]) => true,
            () if is(&["target", "target+decoy"]) => false,
            // A column called "label" can also be about isotopes.
            () if cell.is_empty() || !true_marks_decoy => return Ok(None),
            () => {
                let problem = format!(
                    "'{}' in the column '{}' is no decoy flag",
                    excerpt(cell),
                    self.header.names[index]
                );
                return Err(Error::corrupt(problem).remedy("Use 1 and 0, or true and false."));
            }
        }))
    }
}

/// The parts of a Percolator id of the form `run_scan_charge_rank`.
#[derive(Clone, Copy)]
struct PsmLabel<'a> {
    run: &'a str,
    charge: i16,
}

impl<'a> PsmLabel<'a> {
    /// Ids are free text, so the form counts only if the scan number or Crux's prefix confirms it.
    fn parse(id: &'a str, known_scan: &str) -> Option<Self> {
        let mut parts = id.rsplitn(4, '_');
        let (rank, charge, scan, run) =
            (parts.next()?, parts.next()?, parts.next()?, parts.next()?);
        let crux_file = run.strip_prefix("target_").or_else(|| run.strip_prefix("decoy_"));
        let is_confirmed =
            rank.parse::<i32>().is_ok() && (scan == known_scan || crux_file.is_some());
        let run = crux_file.unwrap_or(run).split("_SII_").next()?;
        is_confirmed.then_some(Self { run, charge: charge.parse().ok()? })
    }
}
