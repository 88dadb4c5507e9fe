//! Reads PSM rows. Blocks of them are read apart, on all threads, and then joined.

use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::cells::parse_modifications;
use super::metadata::Entries;
use super::row::{Field, Header, Row};
use super::{COLUMN_KEY, DECOY_PSM};
use crate::base::error::Result;
use crate::formats::common::provenance::PREFIX;
use crate::io::delimited::records::trimmed;
use crate::io::number::{parse_charge, parse_flag, parse_number, parse_position};
use crate::model::*;
use crate::notation::PeptideReader;

/// What the columns of a PSM section mean.
pub struct Layout {
    pub header: Header,
    is_ours: bool,
    scores: Vec<(usize, ScoreId)>,
    annotations: Vec<(usize, KeyId)>,
    /// The accessions of the protein section that look like lists.
    with_commas: HashSet<String>,
}

impl Layout {
    pub fn new(header: Header, entries: &Entries, data: &mut Tables) -> Self {
        let is_ours = entries.provenance.is_present();
        let Tables { scores, psms, proteins, .. } = data;
        let (mut score_columns, mut annotations) = (Vec::new(), Vec::new());
        let mut declared = scores.iter().map(|(id, _)| id).collect::<Vec<_>>().into_iter();
        for (index, name) in header
            .names
            .iter()
            .enumerate()
            .filter(|(_, name)| name.starts_with("search_engine_score["))
        {
            let id = match is_ours {
                true => declared.next(),
                false => Some(scores.column(entries.score_type(&format!("psm_{name}")))),
            };
            score_columns.extend(id.map(|id| (index, id)));
        }
        let originals: HashMap<_, _> = entries.provenance.with_prefix(COLUMN_KEY).collect();
        for (index, name) in header.optional() {
            let original = originals
                .get(header.names[index].as_str())
                .and_then(|json| serde_json::from_str(json).ok());
            let term = name.strip_prefix("cv_").and_then(|name| name.split('_').next());
            match (original, ScoreType::known(term.unwrap_or(name))) {
                _ if header.names[index] == DECOY_PSM || name.starts_with(PREFIX) => {}
                (None, Some(score_type)) => score_columns.push((index, scores.column(score_type))),
                (original, _) => {
                    let (name, value_type): (String, _) =
                        original.unwrap_or((name.to_owned(), ValueType::String));
                    annotations.push((index, psms.annotations.key(&name, value_type)));
                }
            }
        }
        let accessions = proteins.ids().map(|id| proteins.accession(id));
        let with_commas = accessions.filter(|name| name.contains(',')).map(str::to_owned).collect();
        Self { header, is_ours, scores: score_columns, annotations, with_commas }
    }
}

/// Some rows. A PSM has one for each protein, and here only adjacent ones are taken together.
pub struct Part {
    pub layout: Arc<Layout>,
    pub data: Tables,
    peptides: PeptideReader,
    run_numbers: Column<RunId, u32>,
    run_ids: HashMap<u32, RunId>,
    /// With repeats. The occurrences refer to these.
    accessions: Texts<ProteinId>,
    section: Section,
    key: String,
}

/// What is known of PSM rows beyond what a dataset holds.
#[derive(Default)]
pub struct Section {
    pub rows: usize,
    /// What the rows of each PSM have in common.
    keys: Texts<PsmId>,
    evidence: Column<PsmId, bool>,
}

impl Part {
    pub fn new(layout: &Arc<Layout>, whole: &Tables) -> Self {
        Self {
            layout: layout.clone(),
            data: whole.without_rows(),
            peptides: PeptideReader::default(),
            run_numbers: Column::new(),
            run_ids: HashMap::default(),
            accessions: Texts::default(),
            section: Section::default(),
            key: String::new(),
        }
    }

    /// Takes the layout too, so that the row can borrow from it.
    pub fn add(&mut self, cells: &[&str], layout: &Layout) -> Result<()> {
        let row = Header::row(Some(&layout.header), cells)?;
        self.section.rows += 1;
        self.set_key(row);
        let (keys, flag) = (&self.section.keys, parse_flag(row.field(Field::Decoy)));
        match self.data.psms.ids().next_back().filter(|&last| keys[last] == self.key) {
            Some(last) => self.data.psms.decoy[last] = self.data.psms.decoy[last].min(flag),
            None => self.add_psm(row, flag)?,
        }
        // OpenMS packs all proteins of a PSM into one row.
        let is_packed =
            !layout.is_ours && !layout.with_commas.contains(row.field(Field::Accession));
        let list = |field| split_if(is_packed, row.field(field));
        let (mut pre, mut post) = (list(Field::Pre), list(Field::Post));
        let (mut start, mut end) = (list(Field::Start), list(Field::End));
        for accession in list(Field::Accession).filter(|name| !name.is_empty()) {
            let accession = if layout.is_ours { accession } else { without_position(accession) };
            self.data.psms.occurrences.add_to_last(Occurrence {
                protein: self.accessions.push(accession),
                start: start.next().and_then(parse_position),
                end: end.next().and_then(parse_position),
                before: pre.next().map_or(Flank::Unknown, Flank::parse),
                after: post.next().map_or(Flank::Unknown, Flank::parse),
            });
        }
        Ok(())
    }

    /// Exports from PRIDE reuse `PSM_ID`s, and ours count up, unless a user has joined files.
    fn set_key(&mut self, row: Row) {
        let (id, spectrum) = (row.field(Field::Id), row.field(Field::Spectrum));
        self.key.clear();
        if self.layout.is_ours && !id.is_empty() {
            return self.key.extend([id, "\t", spectrum, "\t", row.field(Field::Sequence)]);
        }
        self.key.push_str(if spectrum.is_empty() { id } else { spectrum });
        let named =
            [Field::Sequence, Field::Modifications, Field::Charge].map(|field| row.field(field));
        for cell in
            named.into_iter().chain(self.layout.scores.iter().map(|&(index, _)| row.at(index)))
        {
            self.key.extend(["\t", cell]);
        }
    }

    fn add_psm(&mut self, row: Row, decoy: Option<bool>) -> Result<()> {
        let (run, native_id) = self.spectrum_reference(row.field(Field::Spectrum));
        let (mz, retention_time) = (row.number(Field::Mz)?, row.number(Field::Time)?);
        let Tables { spectra, psms, peptides, scores, searches, .. } = &mut self.data;
        let peptidoform = match row.field(Field::Peptidoform) {
            "" => self.peptides.read_with(
                row.field(Field::Sequence),
                parse_modifications(row.field(Field::Modifications)),
                peptides,
            )?,
            exact => self.peptides.read(exact, peptides)?,
        };
        for &(index, key) in
            self.layout.annotations.iter().filter(|&&(index, _)| !row.at(index).is_empty())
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
            decoy,
        };
        let psm = psms.push(psm, []);
        for &(index, id) in &self.layout.scores {
            if let Some(value) = parse_number(row.at(index), &row.header.names[index])? {
                scores.set(id, psm, value);
            }
        }
        self.section.evidence.push(row.field(Field::Evidence) != "0");
        self.section.keys.push(&self.key);
        Ok(())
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
        let run =
            self.run_ids.entry(number).or_insert_with(|| self.run_numbers.push_and_get_key(number));
        (*run, native_id)
    }
}

impl Section {
    /// Empties the part into `data`, whose runs go by their numbers in `runs`.
    pub fn absorb(&mut self, part: &mut Part, data: &mut Tables, runs: &mut HashMap<u32, RunId>) {
        let run = |&number: &u32| {
            *runs.entry(number).or_insert_with(|| data.runs.push_and_get_key(Run::default()))
        };
        let (runs, searches) =
            (part.run_numbers.iter().map(run).collect(), data.searches.keys().collect());
        let proteins = data.proteins.intern_all(&std::mem::take(&mut part.accessions));
        for at in part.data.psms.occurrences.items_mut().iter_mut() {
            at.protein = proteins[at.protein];
        }
        data.append_rows(part.data.take_rows(), &runs, &searches);
        let added = std::mem::take(&mut part.section);
        self.rows += added.rows;
        self.keys.append(&added.keys);
        self.evidence.extend(added.evidence);
    }

    /// Whether the last of our own ids is higher than their number.
    pub fn has_gaps(&self) -> bool {
        let last = self.keys.len().checked_sub(1).map(|last| &self.keys[last.into()]);
        last.and_then(|key| key.split('\t').next()?.parse::<usize>().ok())
            .is_some_and(|id| id > self.keys.len())
    }

    /// Joins the rows of one PSM that were not adjacent. Returns which PSMs are marked as evidence.
    pub fn finish(mut self, data: &mut Tables) -> Column<PsmId, bool> {
        let hasher = foldhash::quality::FixedState::default();
        let hashes = tabulated(self.keys.len(), |psm: PsmId| hasher.hash_one(&self.keys[psm]));
        if repeated(&hashes.raw).is_empty() {
            return self.evidence;
        }
        let ids = Interner::default().intern_all(&self.keys);
        let mut firsts: Column<PsmId, PsmId> = Column::new();
        for (psm, &id) in ids.iter_enumerated() {
            firsts.extend((id == firsts.next_key()).then_some(psm));
            data.psms.decoy[firsts[id]] = data.psms.decoy[firsts[id]].min(data.psms.decoy[psm]);
        }
        let rows = data.psms.occurrences.rows();
        let places = rows.flat_map(|(psm, places)| {
            std::iter::repeat(firsts[ids[psm]]).zip(places.iter().copied())
        });
        data.psms.occurrences = Ragged::from_pairs(ids.len(), places);
        let is_first = ids.iter_enumerated().map(|(psm, &id)| firsts[id] == psm).collect();
        data.retain_psms(&is_first);
        data.drop_unmatched_spectra();
        retain_rows(&mut self.evidence, &is_first);
        self.evidence
    }
}

fn split_if(is_list: bool, cell: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(cell);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let Some((first, others)) = is_list.then(|| text.split_once(',')).flatten() else {
            return Some(trimmed(text));
        };
        rest = Some(others);
        Some(trimmed(first))
    })
}
