//! Turns a table's rows into PSMs.

use super::columns::{ColumnNames, Columns};
use super::producer::{self, Producer, SpectrumNaming};
use super::row::Row;
use super::spectra::{MSGF_MARK, SpectrumReader};
use super::{accessions, find_header};
use crate::base::error::{Error, Result};
use crate::base::tally::excerpt;
use crate::formats::common::builder::mz_of_neutral_mass;
use crate::io::blocks::Block;
use crate::io::delimited::Header;
use crate::io::delimited::records::every_byte;
use crate::io::number::{is_missing, parse_local_number};
use crate::io::parallel::{self, Spares};
use crate::io::source::Source;
use crate::model::{
    Flank, Metadata, Occurrence, PeptidoformId, ProteinId, Psm, Run, ScoreKind, Search, SearchId,
    Spectrum, Tables, Texts,
};
use crate::notation::{PeptideReader, split_flanks};

pub fn read(source: Source, chosen: &ColumnNames) -> Result<Tables> {
    let header = find_header(&source.head, chosen)
        .ok_or_else(|| Error::corrupt("the table has no header"))?;
    let producer = producer::of(&header.names);
    producer.note.inspect(|note| log::info!("{note}"));
    let mut data = Tables::default();
    let columns = Columns::of(&header.names, chosen, producer, &mut data)?;
    let (mut metadata, mut title) =
        (Metadata { engine: producer.engine.to_owned(), ..Metadata::default() }, String::new());
    let first_line =
        source.head.split(['\r', '\n']).next().and_then(|line| line.strip_prefix("CometVersion "));
    if let (SpectrumNaming::Title, [version, run, _date, database]) =
        (producer.spectra, &first_line.unwrap_or_default().split('\t').collect::<Vec<_>>()[..])
    {
        (metadata.engine_version, title, metadata.database) =
            (version.to_string(), run.to_string(), database.to_string());
    }
    data.searches.push(Search { metadata, ..Search::default() });
    // msgf2pin's rows name their runs through earlier rows, so they need one reader.
    let is_serial = source.head.contains(MSGF_MARK);
    let new_reader = |data| Reader {
        header: &header,
        producer,
        columns: &columns,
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
                let known = whole.occurrence_count();
                whole.add_block(&block)?;
                whole.look_up_proteins(known);
            }
            return Ok(());
        }
        parallel::in_order(
            || blocks.next(),
            read_apart,
            |part| {
                let mut part = part?;
                whole.absorb(&mut part);
                spares.keep(Some(part).filter(|part| part.data.is_worth_reusing()));
                Ok(())
            },
        )
    })?;
    let mut data = whole.data;
    if data.runs.is_empty() {
        data.runs.push(Run::default());
    }
    data.merge_repeated_spectra();
    Ok(data)
}

struct Reader<'a> {
    header: &'a Header,
    producer: &'a Producer,
    columns: &'a Columns,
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
            match cells[0].eq_ignore_ascii_case("DefaultDirection") {
                true => Ok(()),
                false => self.add(Row::new(cells, header, columns)?),
            }
        })
    }

    fn absorb(&mut self, part: &mut Self) {
        let known = self.occurrence_count();
        let runs = self.spectra.adopt_runs(&part.spectra, &part.data.runs, &mut self.data.runs);
        self.data.append_rows(part.data.take_rows(), &runs, &vec![SearchId(0)].into());
        std::mem::swap(&mut self.accessions, &mut part.accessions);
        self.look_up_proteins(known);
    }

    fn occurrence_count(&self) -> usize {
        self.data.psms.occurrences.items().len()
    }

    /// For all occurrences but the `known` first ones.
    fn look_up_proteins(&mut self, known: usize) {
        let ids = self.data.proteins.intern_all(&self.accessions);
        let added = &mut self.data.psms.occurrences.items_mut()[known..];
        added.iter_mut().for_each(|at| at.protein = ids[at.protein]);
        self.accessions.clear();
    }

    fn add(&mut self, row: Row) -> Result<()> {
        let columns = self.columns;
        let (run, charge) =
            self.spectra.read(row, columns, self.producer.spectra, &mut self.data.runs)?;
        let number = |index: Option<usize>| index.map_or(Ok(None), |index| self.number(row, index));
        let retention_time =
            number(columns.retention_time)?.map(|time| time * columns.seconds_per_unit);
        let mz = number(columns.mz)?
            .or(number(columns.mass)?.and_then(|mass| mz_of_neutral_mass(mass, charge)));
        let spectrum = self.data.spectra.push(Spectrum {
            run,
            native_id: &self.spectra.native_id,
            mz,
            retention_time,
        });

        let (before, peptide, after) = split_flanks(row.cell(columns.peptide));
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
            self.data.psms.annotations.add(key, row.cell(index));
        }
        let psm = self.data.psms.push(psm, self.occurrences.drain(..));
        for &(index, score) in &columns.scores {
            let is_pep = self.data.scores[score].score_type.kind == ScoreKind::Pep;
            let value =
                self.number(row, index)?.and_then(if is_pep { self.producer.pep } else { Some });
            value.into_iter().for_each(|value| self.data.scores.set(score, psm, value));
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
            if !every_byte(cell, |byte| byte != b'\n') {
                return Err(Error::corrupt("a quote in the proteins is not closed on its line"));
            }
            accessions::for_each(cell, |accession| {
                let accession = (self.producer.accession)(accession);
                let mut recent = self.occurrences.iter().rev().take(64);
                if recent.all(|known| &self.accessions[known.protein] != accession) {
                    self.occurrences
                        .push(Occurrence::somewhere_in(self.accessions.push(accession)));
                }
            });
        }
        Ok(())
    }

    fn number(&self, row: Row, index: usize) -> Result<Option<f64>> {
        parse_local_number(row.cell(index), &self.header.names[index])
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
