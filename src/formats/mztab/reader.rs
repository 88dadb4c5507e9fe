//! Reads the protein and PSM sections, as their many producers write them.

use foldhash::HashMap;

use super::cells::{Parameter, parse_modifications};
use super::metadata::Entries;
use super::{COLUMN_KEY, DECOY_PROTEIN, DECOY_PSM, OPTIONAL};
use crate::error::{Error, Result};
use crate::formats::notation::PeptideReader;
use crate::formats::number::{parse_charge, parse_flag, parse_number, parse_position};
use crate::formats::provenance::{self, EVIDENCE, PEPTIDOFORM, PREFIX, SEARCH};
use crate::formats::source::{Source, warn_of_open_end};
use crate::formats::vocabulary::{self, CUSTOM_SOFTWARE};
use crate::model::*;
use crate::tally::excerpt;

pub fn read(source: Source) -> Result<Dataset> {
    let mut reader = Reader::default();
    let file = source.name.clone();
    let is_complete = source.for_each_line(|line| reader.line(line))?;
    let data = reader.finish()?;
    if !is_complete {
        warn_of_open_end(&file);
    }
    Ok(data)
}

#[derive(Default)]
struct Reader {
    data: Dataset,
    entries: Entries,
    has_left_metadata: bool,
    runs: HashMap<u32, RunId>,
    protein_header: Option<Header>,
    psm_header: Option<Header>,
    scores: Vec<(usize, ScoreId)>,
    annotations: Vec<(usize, KeyId)>,
    peptides: PeptideReader,
    /// A PSM has a row for each protein, and those need not be adjacent.
    psms: Interner<PsmId>,
    occurrences: Vec<(PsmId, Occurrence)>,
    evidence: Column<PsmId, bool>,
    /// With their optional cells, which may name proteins that only PSM rows introduce.
    groups: Vec<(Group, Vec<(String, String)>)>,
}

struct Header {
    names: Vec<String>,
    positions: HashMap<String, usize>,
}

impl Header {
    fn new(cells: &[&str], required: &[&str]) -> Result<Self> {
        let width = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let names: Vec<String> = cells[..width].iter().map(|&name| name.to_owned()).collect();
        let positions: HashMap<_, _> = names.iter().cloned().zip(0..).collect();
        match required.iter().find(|&&name| !positions.contains_key(name)) {
            Some(name) => {
                Err(Error::corrupt(format!("the {} line has no column '{name}'", cells[0])))
            }
            None => Ok(Self { names, positions }),
        }
    }

    fn row<'a>(header: &'a Option<Self>, cells: &'a [&'a str]) -> Result<Row<'a>> {
        let header = header
            .as_ref()
            .ok_or_else(|| Error::corrupt(format!("a {} row comes before its header", cells[0])))?;
        match cells.len() < header.names.len() {
            true => Err(Error::corrupt(format!(
                "the row has {} cells, but its header has {}",
                cells.len(),
                header.names.len()
            ))),
            false => Ok(Row { header, cells }),
        }
    }

    /// The optional columns, without their prefix.
    fn optional(&self) -> impl Iterator<Item = (usize, &str)> {
        let names = self.names.iter().enumerate().filter(|(_, name)| name.starts_with("opt_"));
        names.map(|(index, name)| (index, name.strip_prefix(OPTIONAL).unwrap_or(&name[4..])))
    }
}

#[derive(Clone, Copy)]
struct Row<'a> {
    header: &'a Header,
    cells: &'a [&'a str],
}

impl<'a> Row<'a> {
    /// Empty for `null`.
    fn at(self, index: usize) -> &'a str {
        if self.cells[index] == "null" { "" } else { self.cells[index] }
    }

    fn get(self, name: &str) -> &'a str {
        self.header.positions.get(name).map_or("", |&index| self.at(index))
    }

    fn own(self, name: &str) -> &'a str {
        self.header
            .optional()
            .find(|&(_, other)| other == name)
            .map_or("", |(index, _)| self.at(index))
    }

    /// The first of the values, where there is one for each of several spectra.
    fn number(self, name: &str) -> Result<Option<f64>> {
        parse_number(self.get(name).split('|').next().unwrap_or_default(), name)
    }
}

impl Reader {
    fn line(&mut self, line: &str) -> Result<()> {
        let cells: Vec<&str> = line.split('\t').map(str::trim).collect();
        if matches!(cells[0], "PRH" | "PSH")
            && !std::mem::replace(&mut self.has_left_metadata, true)
        {
            self.apply_metadata()?;
        }
        match cells[..] {
            ["MTD", key, value, ..] => self.entries.add(key, value)?,
            ["PRH", ..] => self.protein_header = Some(Header::new(&cells, &["accession"])?),
            ["PSH", ..] => self.start_psms(Header::new(&cells, &["sequence", "accession"])?),
            ["PRT", ..] => self.protein(&cells)?,
            ["PSM", ..] => self.psm(&cells)?,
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

    fn is_ours(&self) -> bool {
        self.entries.provenance.is_present()
    }

    fn apply_metadata(&mut self) -> Result<()> {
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
        let row = Header::row(&self.protein_header, cells)?;
        let protein = Protein {
            decoy: parse_flag(row.get(DECOY_PROTEIN)),
            description: row.get("description").to_owned(),
            ..Protein::default()
        };
        let mut members = vec![self.data.proteins.add(row.get("accession"), protein)];
        if row.own("result_type") == "protein_details" {
            return Ok(());
        }
        let others =
            row.get("ambiguity_members").split(',').map(str::trim).filter(|name| !name.is_empty());
        members.extend(others.map(|name| self.data.proteins.intern(&name.replace("%2C", ","))));
        let score = |index: u8| row.number(&format!("best_search_engine_score[{index}]"));
        let rating = match self.is_ours() {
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
        let is_ours = self.is_ours();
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
        self.psm_header = Some(header);
    }

    fn psm(&mut self, cells: &[&str]) -> Result<()> {
        let header = self.psm_header.take();
        let row = Header::row(&header, cells)?;
        let psm = self.psms.intern(&self.identity(row));
        if psm == self.data.psms.next_id() {
            self.add_psm(row)?;
        }
        let flag = &mut self.data.psms.decoy[psm];
        *flag = (*flag).min(parse_flag(row.get(DECOY_PSM)));
        // OpenMS packs all proteins of a PSM into one row.
        let is_packed = !self.is_ours() && self.data.proteins.find(row.get("accession")).is_none();
        let list = |name| row.get(name).split(move |c| c == ',' && is_packed).map(str::trim);
        let [mut pre, mut post, mut start, mut end] = ["pre", "post", "start", "end"].map(list);
        for accession in list("accession").filter(|name| !name.is_empty()) {
            let accession = if self.is_ours() { accession } else { without_position(accession) };
            let occurrence = Occurrence {
                protein: self.data.proteins.intern(accession),
                start: start.next().and_then(parse_position),
                end: end.next().and_then(parse_position),
                before: pre.next().map_or(Flank::Unknown, Flank::parse),
                after: post.next().map_or(Flank::Unknown, Flank::parse),
            };
            self.occurrences.push((psm, occurrence));
        }
        self.psm_header = header;
        Ok(())
    }

    /// What the rows of one PSM have in common. Exports from PRIDE reuse `PSM_ID`s.
    fn identity(&self, row: Row) -> String {
        if self.is_ours() {
            return row.get("PSM_ID").to_owned();
        }
        let spectrum = if row.get("spectra_ref").is_empty() { "PSM_ID" } else { "spectra_ref" };
        let named = [spectrum, "sequence", "modifications", "charge"].map(|name| row.get(name));
        named
            .into_iter()
            .chain(self.scores.iter().map(|&(index, _)| row.at(index)))
            .collect::<Vec<_>>()
            .join("\t")
    }

    fn add_psm(&mut self, row: Row) -> Result<()> {
        if self.data.psms.len() == 0 && !self.is_ours() {
            self.describe_search(row);
        }
        let (run, native_id) = self.spectrum_reference(row.get("spectra_ref"));
        let (mz, retention_time) =
            (row.number("exp_mass_to_charge")?, row.number("retention_time")?);
        let Dataset { spectra, psms, peptides, scores, searches, .. } = &mut self.data;
        let peptidoform = match row.own(PEPTIDOFORM) {
            "" => self.peptides.read_with(
                row.get("sequence"),
                parse_modifications(row.get("modifications")),
                peptides,
            )?,
            exact => self.peptides.read(exact, peptides)?,
        };
        for &(index, key) in
            self.annotations.iter().filter(|&&(index, _)| !row.at(index).is_empty())
        {
            psms.annotations.add(key, row.at(index));
        }
        if row.get("modifications").contains('|') {
            let key = psms.annotations.key("ambiguous_modifications", ValueType::String);
            psms.annotations.add(key, row.get("modifications"));
        }
        let psm = Psm {
            spectrum: spectra.push(Spectrum { run, native_id, mz, retention_time }),
            search: row
                .own(SEARCH)
                .parse()
                .ok()
                .map(SearchId)
                .filter(|&id| id < searches.next_key())
                .unwrap_or_default(),
            peptidoform,
            charge: parse_charge(row.get("charge"))?,
            decoy: parse_flag(row.get(DECOY_PSM)),
        };
        let psm = psms.push(psm, []);
        for &(index, id) in &self.scores {
            parse_number(row.at(index), &row.header.names[index])?
                .into_iter()
                .for_each(|value| scores.set(id, psm, value));
        }
        self.evidence.push(row.own(EVIDENCE) != "0");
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
        let first = cell.split("|ms_run[").next().unwrap_or_default();
        let parts = first.strip_prefix("ms_run[").and_then(|rest| rest.split_once("]:"));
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
