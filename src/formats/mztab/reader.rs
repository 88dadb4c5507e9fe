//! Reads the protein and PSM sections, as their many producers write them.

use foldhash::HashMap;

use super::cells::{Parameter, parse_modifications};
use super::metadata::Entries;
use super::row::{Field, Header, Row};
use super::{COLUMN_KEY, DECOY_PROTEIN, DECOY_PSM};
use crate::error::{Error, Result};
use crate::formats::blocks::Blocks;
use crate::formats::delimited::{check_width, trimmed};
use crate::formats::notation::{PeptideReader, preload};
use crate::formats::number::{parse_charge, parse_flag, parse_number, parse_position};
use crate::formats::provenance::{self, PREFIX};
use crate::formats::source::{Source, warn_of_open_end};
use crate::formats::vocabulary::{self, CUSTOM_SOFTWARE};
use crate::limits::CELLS_IN_ROW;
use crate::model::*;
use crate::parallel;
use crate::tally::excerpt;

const BLOCK_SIZE: usize = 128 << 10;

pub fn read(source: Source) -> Result<Dataset> {
    let mut reader = Reader::default();
    let file = source.name.clone();
    let mut blocks = Blocks::of_lines(source, BLOCK_SIZE);
    let line_end = blocks.line_end;
    parallel::in_order(
        || blocks.next(),
        &mut reader,
        |block, turn| {
            let lines: Vec<_> = block.lines(line_end).collect();
            let mut cells = Ragged::<usize, &str>::default();
            for (_, line) in &lines {
                let mut start = 0;
                let ends = memchr::memchr_iter(b'\t', line.as_bytes())
                    .chain([line.len()])
                    .take(CELLS_IN_ROW + 1);
                cells.push(
                    ends.map(|end| trimmed(&line[std::mem::replace(&mut start, end + 1)..end])),
                );
            }
            turn.deliver(|reader| {
                let sequences = cells
                    .rows()
                    .filter_map(|(_, cells)| Header::row(reader.psm_header.as_deref(), cells).ok());
                if reader.psm_header.is_some() {
                    preload(sequences.map(|row| row.field(Field::Sequence)), &reader.data.peptides);
                }
                let mut rows = lines.iter().zip(cells.rows());
                rows.try_for_each(|((number, _), (_, cells))| {
                    reader.line(cells).map_err(|error| error.at_line(*number))
                })
            });
        },
    )?;
    let data = reader.finish()?;
    if !blocks.is_complete() {
        warn_of_open_end(&file);
    }
    Ok(data)
}

#[derive(Default)]
struct Reader {
    data: Dataset,
    entries: Entries,
    has_left_metadata: bool,
    is_ours: bool,
    runs: HashMap<u32, RunId>,
    protein_header: Option<Header>,
    psm_header: Option<Box<Header>>,
    scores: Vec<(usize, ScoreId)>,
    annotations: Vec<(usize, KeyId)>,
    peptides: PeptideReader,
    /// A PSM has a row for each protein, and those need not be adjacent.
    keys: Interner<usize>,
    psms: Vec<PsmId>,
    /// In ascending order.
    numbers: Vec<(u32, PsmId)>,
    occurrences: Vec<(PsmId, Occurrence)>,
    evidence: Column<PsmId, bool>,
    /// With their optional cells, which may name proteins that only PSM rows introduce.
    groups: Vec<(Group, Vec<(String, String)>)>,
}

impl Reader {
    fn line(&mut self, cells: &[&str]) -> Result<()> {
        check_width(cells.len())?;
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
            _ => {
                return Err(Error::corrupt(format!(
                    "'{}' starts no mzTab line",
                    excerpt(cells[0])
                )));
            }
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
        let row = Header::row(self.protein_header.as_ref(), cells)?;
        let protein = Protein {
            decoy: parse_flag(row.get(DECOY_PROTEIN)),
            description: row.get("description").to_owned(),
            ..Protein::default()
        };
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
        let is_ours = self.is_ours;
        let Dataset { scores, psms, .. } = &mut self.data;
        let mut declared = scores.iter().map(|(id, _)| id).collect::<Vec<_>>().into_iter();
        (self.scores, self.annotations) = (Vec::new(), Vec::new());
        for (index, name) in header
            .names
            .iter()
            .enumerate()
            .filter(|(_, name)| name.starts_with("search_engine_score["))
        {
            let id = match is_ours {
                true => declared.next(),
                false => Some(scores.column(self.entries.score_type(&format!("psm_{name}")))),
            };
            self.scores.extend(id.map(|id| (index, id)));
        }
        let originals: HashMap<_, _> = self.entries.provenance.with_prefix(COLUMN_KEY).collect();
        for (index, name) in header.optional() {
            let original = originals
                .get(header.names[index].as_str())
                .and_then(|json| serde_json::from_str(json).ok());
            let term = name.strip_prefix("cv_").and_then(|name| name.split('_').next());
            match (original, ScoreType::known(term.unwrap_or(name))) {
                _ if header.names[index] == DECOY_PSM || name.starts_with(PREFIX) => {}
                (None, Some(score_type)) => self.scores.push((index, scores.column(score_type))),
                (original, _) => {
                    let (name, value_type): (String, _) =
                        original.unwrap_or((name.to_owned(), ValueType::String));
                    self.annotations.push((index, psms.annotations.key(&name, value_type)));
                }
            }
        }
        self.psm_header = Some(header.into());
    }

    fn psm(&mut self, cells: &[&str]) -> Result<()> {
        let header = self.psm_header.take();
        let outcome = Header::row(header.as_deref(), cells).and_then(|row| self.add_row(row));
        self.psm_header = header;
        outcome
    }

    fn add_row(&mut self, row: Row) -> Result<()> {
        let psm = self.identify(row);
        if psm == self.data.psms.next_id() {
            self.add_psm(row)?;
        }
        let flag = &mut self.data.psms.decoy[psm];
        *flag = (*flag).min(parse_flag(row.field(Field::Decoy)));
        // OpenMS packs all proteins of a PSM into one row.
        let is_packed =
            !self.is_ours && self.data.proteins.find(row.field(Field::Accession)).is_none();
        let list = |field| split_if(is_packed, row.field(field));
        let [mut pre, mut post, mut start, mut end] =
            [Field::Pre, Field::Post, Field::Start, Field::End].map(list);
        for accession in list(Field::Accession).filter(|name| !name.is_empty()) {
            let accession = if self.is_ours { accession } else { without_position(accession) };
            let occurrence = Occurrence {
                protein: self.data.proteins.intern(accession),
                start: start.next().and_then(parse_position),
                end: end.next().and_then(parse_position),
                before: pre.next().map_or(Flank::Unknown, Flank::parse),
                after: post.next().map_or(Flank::Unknown, Flank::parse),
            };
            self.occurrences.push((psm, occurrence));
        }
        Ok(())
    }

    /// By what the rows of one PSM have in common. Exports from PRIDE reuse `PSM_ID`s, and ours count up.
    fn identify(&mut self, row: Row) -> PsmId {
        let next = self.data.psms.next_id();
        if self.is_ours
            && let Ok(number) = row.field(Field::Id).parse()
        {
            match self.numbers.last() {
                Some(&(highest, psm)) if number == highest => return psm,
                Some(&(highest, _)) if number < highest => {
                    if let Ok(place) = self.numbers.binary_search_by_key(&number, |known| known.0) {
                        return self.numbers[place].1;
                    }
                }
                _ => {
                    self.numbers.push((number, next));
                    return next;
                }
            }
        }
        let spectrum = if self.is_ours || row.field(Field::Spectrum).is_empty() {
            Field::Id
        } else {
            Field::Spectrum
        };
        let named = [spectrum, Field::Sequence, Field::Modifications, Field::Charge]
            .map(|field| row.field(field));
        let scores = self.scores.iter().map(|&(index, _)| row.at(index));
        let key = self.keys.intern(&named.into_iter().chain(scores).collect::<Vec<_>>().join("\t"));
        self.psms.extend((key == self.psms.len()).then_some(next));
        self.psms[key]
    }

    fn add_psm(&mut self, row: Row) -> Result<()> {
        if self.data.psms.len() == 0 && !self.is_ours {
            self.describe_search(row);
        }
        let (run, native_id) = self.spectrum_reference(row.field(Field::Spectrum));
        let (mz, retention_time) = (row.number(Field::Mz)?, row.number(Field::Time)?);
        let Dataset { spectra, psms, peptides, scores, searches, .. } = &mut self.data;
        let peptidoform = match row.field(Field::Peptidoform) {
            "" => self.peptides.read_with(
                row.field(Field::Sequence),
                parse_modifications(row.field(Field::Modifications)),
                peptides,
            )?,
            exact => self.peptides.read(exact, peptides)?,
        };
        for &(index, key) in
            self.annotations.iter().filter(|&&(index, _)| !row.at(index).is_empty())
        {
            psms.annotations.add(key, row.at(index));
        }
        if row.field(Field::Modifications).contains('|') {
            let key = psms.annotations.key("ambiguous_modifications", ValueType::String);
            psms.annotations.add(key, row.field(Field::Modifications));
        }
        let psm = Psm {
            spectrum: spectra.push(Spectrum { run, native_id, mz, retention_time }),
            search: row
                .field(Field::Search)
                .parse()
                .ok()
                .map(SearchId)
                .filter(|&id| id < searches.next_key())
                .unwrap_or_default(),
            peptidoform,
            charge: parse_charge(row.field(Field::Charge))?,
            decoy: parse_flag(row.field(Field::Decoy)),
        };
        let psm = psms.push(psm, []);
        for &(index, id) in &self.scores {
            parse_number(row.at(index), &row.header.names[index])?
                .into_iter()
                .for_each(|value| scores.set(id, psm, value));
        }
        self.evidence.push(row.field(Field::Evidence) != "0");
        Ok(())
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

    fn spectrum_reference<'a>(&mut self, cell: &'a str) -> (RunId, &'a str) {
        let first = if cell.contains('|') {
            cell.split("|ms_run[").next().unwrap_or_default()
        } else {
            cell
        };
        let parts = first
            .strip_prefix("ms_run[")
            .and_then(|rest| rest.split_once(']'))
            .and_then(|(number, id)| Some((number, id.strip_prefix(':')?)));
        let (number, native_id) =
            parts.map_or((0, first), |(number, id)| (number.parse().unwrap_or(0), id));
        let run = self
            .runs
            .entry(number)
            .or_insert_with(|| self.data.runs.push_and_get_key(Run::default()));
        (*run, native_id)
    }

    fn finish(self) -> Result<Dataset> {
        let Self { mut data, entries, occurrences, evidence, groups, psm_header, .. } = self;
        if psm_header.is_none() {
            return Err(Error::corrupt("the file has no PSM section, or is truncated before it")
                .remedy("Export it again with its PSMs."));
        }
        data.psms.occurrences = Ragged::from_pairs(data.psms.len(), occurrences.iter().copied());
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
        vocabulary::finish_spectra(&mut data);
        Ok(data)
    }
}

fn split_if(is_list: bool, cell: &str) -> impl Iterator<Item = &str> {
    cell.splitn(if is_list { usize::MAX } else { 1 }, ',').map(trimmed)
}
