//! Reads `PeptideIdentification`s: one spectrum each, with its hits.

use std::num::NonZeroU32;

use super::reader::{EarlierRuns, not_for_forks};
use super::{PEP, is_decoy, value_type};
use crate::base::error::{Error, Result};
use crate::formats::common::provenance::{EVIDENCE, PEPTIDOFORM, SEARCH};
use crate::io::number::{parse_charge, parse_flag, parse_number};
use crate::io::xml::Element;
use crate::model::{
    Column, Dictionary, Flank, Interner, KeyId, Occurrence, Psm, PsmId, Run, RunId, ScoreId,
    ScoreType, SearchId, Spectrum, Tables, ValueType,
};
use crate::notation::{Dialect, PeptideReader};

pub struct PeptideSection {
    pub written_by_protea: bool,
    is_fork: bool,
    sequences: PeptideReader,
    /// Reads the peptidoforms that OpenMS's notation could not express.
    exact_sequences: PeptideReader,
    /// By the name of a hit's `UserParam`.
    meanings: Dictionary<(ValueType, Meaning)>,
    main_score: MainScore,
    /// Whether another tool has given Protea's file a new main score.
    rescored: bool,
    pub evidence: Column<PsmId, bool>,
    origins: Interner<RunId>,

    spectrum: Spectrum<'static>,
    native_id: String,
    psm: Psm,
    psm_score: Option<f64>,
    psm_is_evidence: bool,
    occurrences: Vec<Occurrence>,
}

#[derive(Clone, Copy)]
enum Meaning {
    Score(ScoreId),
    Annotation(KeyId),
}

#[derive(Default)]
struct MainScore {
    label: String,
    higher_is_better: bool,
    /// For the search that the last hit belonged to.
    column: Option<(SearchId, ScoreId)>,
}

impl PeptideSection {
    pub fn new(written_by_protea: bool) -> Self {
        Self {
            written_by_protea,
            is_fork: false,
            sequences: PeptideReader::new(Dialect::OpenMs),
            exact_sequences: PeptideReader::default(),
            meanings: Dictionary::default(),
            main_score: MainScore::default(),
            rescored: false,
            evidence: Column::new(),
            origins: Interner::default(),
            spectrum: Spectrum::default(),
            native_id: String::new(),
            psm: Psm::default(),
            psm_score: None,
            psm_is_evidence: false,
            occurrences: Vec::new(),
        }
    }

    /// Runs that are told apart by their origins are numbered as they come, which takes one reader.
    pub fn fork(&self) -> Option<Self> {
        (self.origins.len() == 0).then(|| Self {
            meanings: self.meanings.clone(),
            is_fork: true,
            ..Self::new(self.written_by_protea)
        })
    }

    pub fn open(&mut self, element: &Element, data: &mut Tables, ids: &EarlierRuns) -> Result<()> {
        match (element.name, element.parent) {
            ("UserParam", "PeptideHit") => self.hit_param(element, data),
            ("UserParam", _) => self.spectrum_param(element, data),
            ("PeptideHit", _) => self.open_hit(element, data, ids),
            ("PeptideIdentification", _) => self.open_spectrum(element),
            _ => Ok(()),
        }
    }

    fn open_spectrum(&mut self, element: &Element) -> Result<()> {
        let label = element.text("score_type");
        let higher_is_better = parse_flag(element.text("higher_score_better")).unwrap_or(true);
        if (label, higher_is_better) != (&self.main_score.label, self.main_score.higher_is_better) {
            self.main_score = MainScore { label: label.to_owned(), higher_is_better, column: None };
        }
        element.text("spectrum_reference").clone_into(&mut self.native_id);
        let (mz, retention_time) = (element.number("MZ")?, element.number("RT")?);
        self.spectrum = Spectrum { mz, retention_time, ..Spectrum::default() };
        Ok(())
    }

    fn spectrum_param(&mut self, element: &Element, data: &mut Tables) -> Result<()> {
        let value = element.text("value");
        match element.text("name") {
            "id_merge_index" => self.spectrum.run = run_at(value, data)?,
            "spectrum_reference" => value.clone_into(&mut self.native_id),
            name => {
                let has_run = self.written_by_protea || data.runs.raw[0].location.is_some();
                if name == "file_origin" && !has_run {
                    if self.is_fork {
                        return Err(not_for_forks());
                    }
                    self.spectrum.run = self.run_of_origin(value, data);
                }
                let key = data.spectra.annotations.key(name, value_type(element.text("type")));
                data.spectra.annotations.add(key, value);
            }
        }
        Ok(())
    }

    /// In a merged file that names no spectra files, IDMerger's note of each identification's
    /// origin is all that keeps equal scan numbers apart.
    fn run_of_origin(&mut self, origin: &str, data: &mut Tables) -> RunId {
        let index = self.origins.intern(origin);
        if data.runs.next_key() == index {
            data.runs.push(Run::default());
        }
        index
    }

    pub fn close_spectrum(&mut self, data: &mut Tables) -> Result<()> {
        data.spectra.push(Spectrum { native_id: &self.native_id, ..self.spectrum });
        Ok(())
    }

    fn open_hit(&mut self, element: &Element, data: &mut Tables, ids: &EarlierRuns) -> Result<()> {
        self.psm = Psm {
            spectrum: data.spectra.next_id(),
            peptidoform: self.sequences.read(element.require("sequence")?, &mut data.peptides)?,
            charge: parse_charge(element.text("charge"))?,
            ..Psm::default()
        };
        self.psm_score = element.number("score")?;
        self.psm_is_evidence = false;
        let list = |key| element.text(key).split_ascii_whitespace();
        let [mut before, mut after, mut start, mut end] =
            ["aa_before", "aa_after", "start", "end"].map(list);
        let flank = |text: Option<&str>| text.map_or(Flank::Unknown, Flank::parse);
        let position =
            |text: Option<&str>| NonZeroU32::new(text?.parse::<u32>().ok()?.checked_add(1)?);
        for id in list("protein_refs") {
            self.occurrences.push(Occurrence {
                protein: ids.protein(id, data)?,
                start: position(start.next()),
                end: position(end.next()),
                before: flank(before.next()),
                after: flank(after.next()),
            });
        }
        Ok(())
    }

    fn hit_param(&mut self, element: &Element, data: &mut Tables) -> Result<()> {
        let value = element.text("value");
        match element.text("name") {
            "target_decoy" => self.psm.decoy = is_decoy(value),
            // Follows from the references, and is written anew.
            "protein_references" => {}
            EVIDENCE => self.psm_is_evidence = true,
            SEARCH => {
                let search =
                    value.parse().ok().map(SearchId).filter(|&id| id < data.searches.next_key());
                self.psm.search = search.unwrap_or_default();
            }
            PEPTIDOFORM => {
                self.psm.peptidoform = self.exact_sequences.read(value, &mut data.peptides)?
            }
            name => self.named_value(name, value_type(element.text("type")), value, data)?,
        }
        Ok(())
    }

    fn named_value(
        &mut self,
        name: &str,
        value_type: ValueType,
        value: &str,
        data: &mut Tables,
    ) -> Result<()> {
        let key = match self.meaning(name, value_type, data) {
            Meaning::Score(id) => match parse_number(value, name) {
                // We hand on the text that another format had under a PEP's name.
                Err(_) if self.written_by_protea && value_type != ValueType::Float => {
                    data.psms.annotations.key(name, value_type)
                }
                number => {
                    data.scores.set(id, data.psms.next_id(), number?.unwrap_or(f64::NAN));
                    return Ok(());
                }
            },
            Meaning::Annotation(key) => key,
        };
        data.psms.annotations.add(key, value);
        Ok(())
    }

    fn meaning(&mut self, name: &str, value_type: ValueType, data: &mut Tables) -> Meaning {
        if let Some(&(_, meaning)) = self.meanings.get(name).filter(|known| known.0 == value_type) {
            return meaning;
        }
        let declared = || {
            let is_main =
                |main: &&str| data.searches.iter().any(|s| s.main_score.as_deref() == Some(main));
            let replaced = || data.scores.id_of(name.strip_suffix("_score").filter(is_main)?);
            data.scores.id_of(name).or_else(replaced).filter(|_| self.written_by_protea)
        };
        let is_score = |score: &ScoreType| value_type == ValueType::Float || score.gives_pep();
        let column = (declared().filter(|_| value_type == ValueType::Float))
            .or_else(|| Some(data.scores.column(ScoreType::known(name).filter(is_score)?)));
        let meaning = match column {
            Some(id) => Meaning::Score(id),
            None => Meaning::Annotation(data.psms.annotations.key(name, value_type)),
        };
        self.meanings.insert(name, (value_type, meaning));
        meaning
    }

    pub fn close_hit(&mut self, data: &mut Tables) -> Result<()> {
        let psm = data.psms.push(self.psm, self.occurrences.drain(..));
        self.evidence.push(self.psm_is_evidence);
        if let Some(value) = self.psm_score {
            let column = match self.main_score.column {
                Some((search, column)) if search == self.psm.search => column,
                _ => self.main_column(data),
            };
            self.main_score.column = Some((self.psm.search, column));
            data.scores.set(column, psm, value);
        }
        Ok(())
    }

    fn main_column(&mut self, data: &mut Tables) -> ScoreId {
        let MainScore { label, higher_is_better, .. } = &self.main_score;
        let search = &mut data.searches[self.psm.search];
        let assessed_pep = search.assessment.as_ref().and_then(|found| found.pep.as_deref());
        let name = match label.as_str() {
            PEP => assessed_pep.unwrap_or(PEP),
            "" => "score",
            other => other,
        };
        let score_type = ScoreType::named(name).with_stated_direction(*higher_is_better);
        if self.written_by_protea && data.scores.id_of(&score_type.name).is_none() {
            self.rescored = true;
            search.main_score = None;
        }
        search.main_score.get_or_insert_with(|| score_type.name.clone());
        data.scores.column(score_type)
    }

    /// Returns which PSMs are marked as evidence.
    pub fn finish(self, data: &mut Tables) -> Column<PsmId, bool> {
        if self.rescored {
            for search in &mut data.searches {
                search.assessment = None;
            }
        }
        self.evidence
    }
}

/// Files that were merged without `spectra_data` still number their runs.
fn run_at(index: &str, data: &mut Tables) -> Result<RunId> {
    const MOST_RUNS: u32 = 1_000_000;
    let run = index.parse().ok().filter(|&run| run < MOST_RUNS).map(RunId);
    let run =
        run.ok_or_else(|| Error::corrupt(format!("id_merge_index '{index}' is no run number")))?;
    while data.runs.next_key() <= run {
        data.runs.push(Run::default());
    }
    Ok(run)
}
