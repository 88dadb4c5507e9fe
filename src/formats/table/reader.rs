//! Turns a table's rows into PSMs.

use super::columns::{ColumnNames, Columns, fit_header};
use super::producer::{self, Producer, SpectrumNaming};
use super::row::{Row, total_label};
use super::spectra::{MSGF_MARK, SpectrumReader};
use super::values::Values;
use super::{accessions, find_header};
use crate::base::error::{Error, Result};
use crate::base::tally::excerpt;
use crate::formats::common::builder::mz_of_neutral_mass;
use crate::io::blocks::Block;
use crate::io::delimited::Header;
use crate::io::names::tidy;
use crate::io::number::{is_missing, is_spreadsheet_error};
use crate::io::parallel::{self, Spares};
use crate::io::source::Source;
use crate::io::text::rendered;
use crate::model::{
    Flank, Metadata, Occurrence, PeptidoformId, ProteinId, Psm, Run, ScoreKind, Search, SearchId,
    Spectrum, Tables, Texts,
};
use crate::notation::{PeptideReader, split_flanks};

/// About what a PSM with its spectrum takes in memory, and each of its proteins.
const PSM_BYTES: usize = 64;
const OCCURRENCE_BYTES: usize = 16;

pub fn read(mut source: Source, chosen: &ColumnNames) -> Result<Tables> {
    let mut header = find_header(&source.head, chosen)
        .ok_or_else(|| Error::corrupt("the table has no header"))?;
    fit_header(&mut header, &source.head, chosen);
    let producer = producer::of(&header.names);
    producer.note.inspect(|note| log::info!("{note}"));
    let mut data = Tables::default();
    let columns = Columns::of(&header.names, chosen, producer, &mut data)?;
    let values = Values::survey(&mut source, &header, &columns, &data)?;
    let (metadata, title) = metadata_and_run(&source.head, producer);
    let (file, mut budget) = (source.name.clone(), source.budget());
    data.searches.push(Search { metadata, ..Search::default() });
    // msgf2pin's rows name their runs through earlier rows, so they need one reader.
    let is_serial = source.head.contains(MSGF_MARK);
    let new_reader = |data| Reader {
        header: &header,
        producer,
        columns: &columns,
        values: &values,
        data,
        peptides: PeptideReader::default(),
        spectra: SpectrumReader::titled(title.clone()),
        accessions: Texts::default(),
        occurrences: Vec::new(),
    };
    let (mut whole, spares) = (new_reader(data.clone()), Spares::default());
    let read_apart = |block: Block| {
        let mut part = spares.take().unwrap_or_else(|| new_reader(data.without_rows()));
        part.add_block(&block).map(|()| part)
    };
    header.in_blocks(source, |blocks| {
        if is_serial {
            while let Some(block) = blocks.next()? {
                let (known, size) = (whole.occurrence_count(), whole.size());
                whole.add_block(&block)?;
                whole.look_up_proteins(known);
                budget.spend(whole.size() - size)?;
            }
            return Ok(());
        }
        parallel::in_order(
            || blocks.next(),
            read_apart,
            |part| {
                let mut part = part?;
                budget.spend(part.size())?;
                whole.absorb(&mut part);
                spares.keep(Some(part).filter(|part| part.data.is_worth_reusing()));
                Ok(())
            },
        )
    })?;
    values.finish(&file)?;
    let mut data = whole.data;
    if data.runs.is_empty() {
        data.runs.push(Run::default());
    }
    data.merge_repeated_spectra();
    Ok(data)
}

/// Comet's first line has its version, the run, the date and the database.
fn metadata_and_run(head: &str, producer: &Producer) -> (Metadata, String) {
    let mut metadata = Metadata { engine: producer.engine.to_owned(), ..Metadata::default() };
    let first_line = head.split(['\r', '\n']).next().unwrap_or_default();
    let title = first_line.strip_prefix("CometVersion ").unwrap_or_default();
    let cells: Vec<_> = title.split('\t').collect();
    let (SpectrumNaming::Title, &[version, run, _date, database]) = (producer.spectra, &cells[..])
    else {
        return (metadata, String::new());
    };
    (metadata.engine_version, metadata.database) = (version.to_owned(), database.to_owned());
    (metadata, run.to_owned())
}

struct Reader<'a> {
    header: &'a Header,
    producer: &'a Producer,
    columns: &'a Columns,
    values: &'a Values<'a>,
    data: Tables,
    peptides: PeptideReader,
    spectra: SpectrumReader,
    /// Those of one block, repeats and all. Until they are looked up, occurrences refer to them.
    accessions: Texts<ProteinId>,
    occurrences: Vec<Occurrence>,
}

impl Reader<'_> {
    fn add_block(&mut self, block: &Block) -> Result<()> {
        let (header, columns) = (self.header, self.columns);
        header.for_each_row_in(block, |cells| {
            if let Some(label) = total_label(cells, columns) {
                self.values.totals.add(label);
            } else if !cells[0].eq_ignore_ascii_case("DefaultDirection") {
                self.add(Row::new(cells, header, columns)?)?;
            }
            Ok(())
        })
    }

    fn absorb(&mut self, part: &mut Self) {
        let known = self.occurrence_count();
        let runs = self.spectra.adopt_runs(&part.spectra, &part.data.runs, &mut self.data.runs);
        self.data.append_rows(part.data.take_rows(), &runs, &vec![SearchId(0)].into());
        std::mem::swap(&mut self.accessions, &mut part.accessions);
        self.look_up_proteins(known);
    }

    /// Roughly, in bytes.
    fn size(&self) -> usize {
        PSM_BYTES * self.data.psms.len() + OCCURRENCE_BYTES * self.occurrence_count()
    }

    fn occurrence_count(&self) -> usize {
        self.data.psms.occurrences.items().len()
    }

    /// For all occurrences but the `known` first ones.
    fn look_up_proteins(&mut self, known: usize) {
        let ids = self.data.proteins.intern_all(&self.accessions);
        let added = &mut self.data.psms.occurrences.items_mut()[known..];
        for occurrence in added {
            occurrence.protein = ids[occurrence.protein];
        }
        self.accessions.clear();
    }

    fn add(&mut self, row: Row) -> Result<()> {
        let (columns, values) = (self.columns, self.values);
        let (run, charge) =
            self.spectra.read(row, columns, self.producer.spectra, &mut self.data.runs)?;
        values.respell_scan(columns.scan, &mut self.spectra.native_id);
        let retention_time =
            values.number(row, columns.retention_time)?.map(|time| time * columns.seconds_per_unit);
        let (mz, mass) = (values.number(row, columns.mz)?, values.number(row, columns.mass)?);
        let mz = mz.or(mass.and_then(|mass| mz_of_neutral_mass(mass, charge)));
        let spectrum = self.data.spectra.push(Spectrum {
            run,
            native_id: &self.spectra.native_id,
            mz,
            retention_time,
        });

        let peptide = Values::peptide(row.cell(columns.peptide));
        let (before, peptide, after) = split_flanks(&peptide);
        let psm = Psm {
            spectrum,
            peptidoform: self.peptidoform(peptide, row)?,
            charge,
            decoy: self.label(row)?,
            ..Psm::default()
        };
        self.collect_proteins(row)?;
        // The flanks are those in the first protein; the others may have different ones.
        if let Some(first) = self.occurrences.first_mut() {
            let stated = |index: Option<usize>| index.map(|index| Flank::parse(row.cell(index)));
            (first.before, first.after) =
                (stated(columns.before).unwrap_or(before), stated(columns.after).unwrap_or(after));
        }
        for &(index, key) in
            columns.annotations.iter().filter(|&&(index, _)| !row.cell(index).is_empty())
        {
            match values.respelled(row, index) {
                Some(number) => self.data.psms.annotations.add(key, &rendered(number)),
                None => self.data.psms.annotations.add(key, row.cell(index)),
            }
        }
        let psm = self.data.psms.push(psm, self.occurrences.drain(..));
        for &(index, score) in &columns.scores {
            let is_pep = self.data.scores[score].score_type.kind == ScoreKind::Pep;
            let stored = values.number(row, Some(index))?;
            if let Some(value) = stored.and_then(if is_pep { self.producer.pep } else { Some }) {
                self.data.scores.set(score, psm, value);
            }
        }
        Ok(())
    }

    /// A column of modifications is complete, while the sequence may show only the variable ones.
    fn peptidoform(&mut self, peptide: &str, row: Row) -> Result<PeptidoformId> {
        let listed = row.get(self.columns.modifications);
        let Some((_, parse)) = self.producer.modifications.filter(|_| !is_missing(listed)) else {
            return self.peptides.read(peptide, &mut self.data.peptides);
        };
        let plain: String = peptide.chars().filter(char::is_ascii_uppercase).collect();
        let labels = parse(listed, plain.len() as u32).ok_or_else(|| {
            Error::corrupt(format!("'{}' is no list of modifications", excerpt(listed)))
        })?;
        self.peptides.read_with(
            &plain,
            labels.iter().map(|(position, label)| (*position, label.as_str())),
            &mut self.data.peptides,
        )
    }

    fn collect_proteins(&mut self, row: Row) -> Result<()> {
        for cell in
            row.protein_cells().chain(self.columns.more_proteins.map(|index| row.cell(index)))
        {
            if accessions::is_single(cell) {
                self.add_protein(cell);
            } else if accessions::is_tidy(cell) {
                accessions::for_each(cell, |accession| self.add_protein(accession));
            } else {
                self.add_untidy_proteins(cell)?;
            }
        }
        Ok(())
    }

    fn add_untidy_proteins(&mut self, cell: &str) -> Result<()> {
        if cell.contains('\n') {
            return Err(Error::corrupt("a quote in the proteins is not closed on its line"));
        }
        // Tabs separate accessions, and tidying would make spaces of them.
        for part in cell.split('\t') {
            accessions::for_each(&tidy(part), |item| {
                let item = tidy((self.producer.accession)(item));
                if self.values.is_spaced_list(&item) {
                    for accession in item.split_whitespace() {
                        self.add_protein(accession);
                    }
                } else if !is_spreadsheet_error(&item) {
                    self.add_protein(&item);
                }
            });
        }
        Ok(())
    }

    #[inline]
    fn add_protein(&mut self, accession: &str) {
        let accession = (self.producer.accession)(accession);
        let mut recent = self.occurrences.iter().rev().take(64);
        if recent.all(|known| &self.accessions[known.protein] != accession) {
            self.occurrences.push(Occurrence::somewhere_in(self.accessions.push(accession)));
        }
    }

    fn label(&self, row: Row) -> Result<Option<bool>> {
        let Some((index, true_marks_decoy)) = self.columns.label else { return Ok(None) };
        let cell = row.cell(index);
        let is = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
        Ok(Some(match () {
            () if is(&["1", "true", "yes", "+", "1.0", "1,0"]) => true_marks_decoy,
            () if is(&["-1", "0", "false", "no", "-1.0", "0.0", "-1,0", "0,0"]) => {
                !true_marks_decoy
            }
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
