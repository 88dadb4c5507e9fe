//! Reads the sections of an mzTab file, as their many producers write them.

use std::sync::Arc;

use foldhash::HashMap;
use memchr::{memchr_iter, memrchr_iter};

use super::cells::Parameter;
use super::metadata::Entries;
use super::psms::{Layout, Part, Section};
use super::row::{Header, Row};
use super::{CONTAMINANT, DECOY_PROTEIN, ROWS_KEY};
use crate::base::error::{Error, Result};
use crate::base::limits::CELLS_IN_ROW;
use crate::base::tally::excerpt;
use crate::formats::common::provenance::{self, PREFIX};
use crate::formats::common::vocabulary::{self, CUSTOM_SOFTWARE};
use crate::io::blocks::{Block, Blocks};
use crate::io::delimited::records::{check_width, trimmed};
use crate::io::number::{parse_flag, parse_number};
use crate::io::parallel::{self, Spares};
use crate::io::source::{Source, warn_of_open_end};
use crate::model::*;

const BLOCK_SIZE: usize = 512 << 10;

pub fn read(source: Source) -> Result<Tables> {
    let (mut reader, spares) = (Reader::default(), Spares::<Part>::default());
    let (file, line_end) = (source.name.clone(), source.line_end());
    let size = source.block_size.unwrap_or(BLOCK_SIZE);
    let mut blocks = Blocks::new(source, size, move |bytes| end_of_psm(bytes, line_end));
    let work = |block| (spares.take().and_then(|part| read_apart(&block, line_end, part)), block);
    let deliver = |(part, block): (Option<Part>, Block)| {
        let is_current = |part: &Part| {
            reader.open.as_ref().is_some_and(|open| Arc::ptr_eq(&open.layout, &part.layout))
        };
        let Some(mut part) = part.filter(is_current) else {
            for_each_row(&block, line_end, |cells| reader.line(cells))?;
            reader.absorb_open_part();
            spares.keep(reader.new_part());
            return Ok(());
        };
        reader.section.absorb(&mut part, &mut reader.data, &mut reader.runs);
        spares.keep(if part.data.is_worth_reusing() { Some(part) } else { reader.new_part() });
        Ok(())
    };
    parallel::in_order(|| blocks.next(), work, deliver)?;
    let data = reader.finish()?;
    if !blocks.is_complete() {
        warn_of_open_end(&file);
    }
    Ok(data)
}

/// The end of a line. It saves work if the next one starts with another peptide.
fn end_of_psm(bytes: &[u8], line_end: u8) -> Option<usize> {
    let starts = || memrchr_iter(line_end, bytes).map(|end| end + 1);
    let peptide = |start: usize| bytes[start..].split(|&byte| byte == b'\t').nth(1);
    let mut neighbours = starts().skip(1).zip(starts().skip(2)).take(1000);
    neighbours
        .find(|&(later, earlier)| peptide(later) != peptide(earlier))
        .map(|pair| pair.0)
        .or(starts().next())
}

fn for_each_row(
    block: &Block,
    line_end: u8,
    mut visit: impl FnMut(&[&str]) -> Result<()>,
) -> Result<()> {
    let (lines, mut cells): (Vec<_>, _) = (block.lines(line_end).collect(), Vec::new());
    lines.iter().try_for_each(|(number, line)| {
        let mut start = 0;
        cells.clear();
        for end in memchr_iter(b'\t', line.as_bytes()).take(CELLS_IN_ROW).chain([line.len()]) {
            cells.push(trimmed(&line[std::mem::replace(&mut start, end + 1)..end]));
        }
        check_width(cells.len())
            .and_then(|()| visit(&cells))
            .map_err(|error| error.at_line(*number))
    })
}

/// Gives up at anything but sound PSM rows. The block is then read again in its turn.
fn read_apart(block: &Block, line_end: u8, mut part: Part) -> Option<Part> {
    let layout = part.layout.clone();
    let add = |cells: &[&str]| match cells[0] {
        "PSM" => part.add(cells, &layout),
        other => Err(unknown_line(other)),
    };
    for_each_row(block, line_end, add).ok().map(|()| part)
}

fn unknown_line(start: &str) -> Error {
    Error::corrupt(format!("'{}' starts no mzTab line", excerpt(start)))
}

#[derive(Default)]
struct Reader {
    data: Tables,
    entries: Entries,
    has_left_metadata: bool,
    is_ours: bool,
    runs: HashMap<u32, RunId>,
    protein_header: Option<Header>,
    /// With their optional cells, which may name proteins that only PSM rows introduce.
    groups: Vec<(Group, Vec<(String, String)>)>,
    /// Takes the PSM rows of blocks that cannot be read apart.
    open: Option<Part>,
    has_psms: bool,
    section: Section,
}

impl Reader {
    fn line(&mut self, cells: &[&str]) -> Result<()> {
        if matches!(cells[0], "PRH" | "PSH")
            && !std::mem::replace(&mut self.has_left_metadata, true)
        {
            self.apply_metadata()?;
        }
        match cells[..] {
            ["MTD", key, value, ..] => self.entries.add(key, value)?,
            ["PRH", ..] => self.protein_header = Some(Header::new(cells, &["accession"])?),
            ["PSH", ..] => self.start_psms(Header::new(cells, &["sequence", "accession"])?),
            ["PRT", ..] => self.protein(cells)?,
            ["PSM", ..] => self.psm(cells)?,
            // Descriptions sometimes run over several lines.
            _ if !self.has_left_metadata => {}
            ["" | "COM" | "MTD" | "PEH" | "PEP" | "SMH" | "SML", ..] => {}
            _ => return Err(unknown_line(cells[0])),
        }
        Ok(())
    }

    fn apply_metadata(&mut self) -> Result<()> {
        self.is_ours = self.entries.provenance.is_present();
        for (number, url) in self.entries.indexed("ms_run", "-location") {
            self.runs.insert(
                number,
                self.data.runs.push_and_get_key(Run::at(&vocabulary::location(url))),
            );
        }
        let metadata = Metadata {
            fixed_modifications: self.entries.modifications("fixed_mod"),
            variable_modifications: self.entries.modifications("variable_mod"),
            ..Metadata::default()
        };
        self.data.searches.push(Search { metadata, ..Search::default() });
        self.entries.provenance.restore(&mut self.data)
    }

    fn protein(&mut self, cells: &[&str]) -> Result<()> {
        // Proteins are numbered in the order of the file, also if PSMs come first.
        self.absorb_open_part();
        let row = Header::row(self.protein_header.as_ref(), cells)?;
        let mut protein = Protein {
            decoy: parse_flag(row.get(DECOY_PROTEIN)),
            description: row.get("description").to_owned(),
            ..Protein::default()
        };
        if parse_flag(row.get(CONTAMINANT)) == Some(true) {
            protein.mark_as_contaminant();
        }
        let mut members = vec![self.data.proteins.add(row.get("accession"), protein)];
        if row.get("opt_global_result_type") == "protein_details" {
            return Ok(());
        }
        let others =
            row.get("ambiguity_members").split(',').map(str::trim).filter(|name| !name.is_empty());
        members.extend(others.map(|name| self.data.proteins.intern(&name.replace("%2C", ","))));
        let score = |index: u8| {
            parse_number(
                row.get(&format!("best_search_engine_score[{index}]")),
                "a protein's score",
            )
        };
        let rating = match self.is_ours {
            true => Rating { q_value: score(1)?, score: score(2)?.unwrap_or(0.0), log_pep: None },
            false => score(1)?.map_or(Rating::default(), |value| {
                provenance::foreign_rating(
                    &self.entries.score_type("protein_search_engine_score[1]"),
                    value,
                )
            }),
        };
        let own = row.header.optional().filter(|(_, name)| name.starts_with(PREFIX));
        let own = own.map(|(index, name)| (name.to_owned(), row.at(index).to_owned())).collect();
        self.groups.push((Group { members, rating, ..Group::default() }, own));
        Ok(())
    }

    fn start_psms(&mut self, header: Header) {
        self.absorb_open_part();
        let layout = Layout::new(header, &self.entries, &mut self.data);
        self.open = Some(Part::new(&Arc::new(layout), &self.data));
    }

    fn psm(&mut self, cells: &[&str]) -> Result<()> {
        let Some(layout) = self.open.as_ref().map(|open| open.layout.clone()) else {
            return Header::row(None, cells).map(drop);
        };
        if !std::mem::replace(&mut self.has_psms, true) && !self.is_ours {
            self.describe_search(Header::row(Some(&layout.header), cells)?);
        }
        self.open.iter_mut().try_for_each(|open| open.add(cells, &layout))
    }

    fn new_part(&self) -> Option<Part> {
        self.open.as_ref().filter(|_| self.has_psms).map(|open| Part::new(&open.layout, &self.data))
    }

    fn absorb_open_part(&mut self) {
        if let Some(open) = &mut self.open {
            self.section.absorb(open, &mut self.data, &mut self.runs);
        }
    }

    fn describe_search(&mut self, row: Row) {
        let is_specific = |engine: &Parameter| {
            !["MS:1001456", CUSTOM_SOFTWARE.0].contains(&engine.accession)
                && !engine.name.is_empty()
        };
        let engines =
            [row.get("search_engine"), self.entries.get("software[1]")].map(Parameter::parse);
        let engine = engines.into_iter().find(is_specific).unwrap_or_default();
        let metadata = &mut self.data.searches.raw[0].metadata;
        metadata.engine = engine.name.replace('\\', "");
        metadata.engine_version = engine.value.to_owned();
        metadata.database = row.get("database").to_owned();
        metadata.database_version = row.get("database_version").to_owned();
    }

    /// Rows that a user has filtered leave gaps in the ids, and a cut leaves none.
    fn check_length(&self) -> Result<()> {
        match self.entries.provenance.get(ROWS_KEY).and_then(|text| text.parse::<usize>().ok()) {
            Some(stated) if self.section.rows < stated && !self.section.has_gaps() => {
                Err(Error::corrupt(format!(
                    "the file is truncated: it has {} of its {stated} PSM rows",
                    self.section.rows
                ))
                .remedy(format!(
                    "If they were removed on purpose, remove the line with {PREFIX}{ROWS_KEY} too."
                )))
            }
            _ => Ok(()),
        }
    }

    fn finish(self) -> Result<Tables> {
        self.check_length()?;
        let Self { mut data, entries, groups, open, section, .. } = self;
        if open.is_none() {
            return Err(Error::corrupt("the file has no PSM section, or is truncated before it")
                .remedy("Export it again with its PSMs."));
        }
        let evidence = section.finish(&mut data);
        let complete = |(mut group, own): (Group, Vec<(String, String)>)| {
            let mut restore = |(name, value): &(String, String)| {
                provenance::restore_group_value(&mut group, name, value, &data.proteins)
            };
            own.iter().try_for_each(&mut restore).map(|()| group)
        };
        let groups: Column<GroupId, Group> =
            groups.into_iter().map(complete).collect::<Result<_>>()?;
        let engine = Parameter::parse(entries.get("software[1]")).name.to_owned();
        let foreign = (!groups.is_empty())
            .then(|| Inference { foreign_engine: Some(engine), ..Inference::default() });
        data.inference = entries.provenance.inference().or(foreign).map(|inference| Inference {
            groups,
            evidence,
            ..inference
        });
        entries.provenance.restore_record(&mut data);
        vocabulary::finish_spectra(&mut data);
        Ok(data)
    }
}
