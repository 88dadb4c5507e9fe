//! Reads identifications: one spectrum each, with its hits.

use super::super::{PEP, Q_VALUE, RUN_INDEX, is_decoy, value_type};
use super::not_for_forks;
use crate::base::error::{Error, Result};
use crate::formats::common::provenance::{EVIDENCE, PEPTIDOFORM, SEARCH, SET_ASIDE};
use crate::io::number::parse_number;
use crate::io::text::rendered;
use crate::model::{
    Column, Dictionary, Interner, KeyId, Occurrence, Psm, PsmId, Run, RunId, ScoreId, ScoreType,
    SearchId, Spectrum, Tables, ValueType,
};
use crate::notation::{Dialect, PeptideReader};

/// Holds a main score `q-value` in a file of ours, until it is known whether that is still our q-value.
const SWITCHED_Q_VALUE: &str = "Protea:switched_q-value";

pub struct Identification<'a> {
    /// The name of the hits' main score.
    pub score_type: &'a str,
    pub higher_is_better: bool,
    pub native_id: &'a str,
    pub mz: Option<f64>,
    pub retention_time: Option<f64>,
}

pub struct PeptideSection {
    written_by_protea: bool,
    /// Whether a hit's `q-value` only repeats Protea's.
    repeats_q_values: bool,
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
    /// The PEP, if IDScoreSwitcher has put our q-value in its place.
    replaced_pep: Option<f64>,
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
    may_be_our_q_value: bool,
    /// For the search that the last hit belonged to.
    column: Option<(SearchId, ScoreId)>,
}

impl PeptideSection {
    pub fn new(written_by_protea: bool, repeats_q_values: bool) -> Self {
        Self {
            written_by_protea,
            repeats_q_values,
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
            replaced_pep: None,
            psm_is_evidence: false,
            occurrences: Vec::new(),
        }
    }

    /// Runs that are told apart by their origins are numbered as they come, which takes one reader.
    pub fn fork(&self) -> Option<Self> {
        (self.origins.len() == 0).then(|| Self {
            meanings: self.meanings.clone(),
            is_fork: true,
            ..Self::new(self.written_by_protea, self.repeats_q_values)
        })
    }

    pub fn open_spectrum(&mut self, identification: Identification) {
        let Identification { score_type: label, higher_is_better, native_id, mz, retention_time } =
            identification;
        if (label, higher_is_better) != (&self.main_score.label, self.main_score.higher_is_better) {
            let may_be_our_q_value = self.repeats_q_values && label == Q_VALUE;
            self.main_score = MainScore {
                label: label.to_owned(),
                higher_is_better,
                may_be_our_q_value,
                column: None,
            };
        }
        native_id.clone_into(&mut self.native_id);
        self.spectrum = Spectrum { mz, retention_time, ..Spectrum::default() };
    }

    pub fn is_written_by_protea(&self) -> bool {
        self.written_by_protea
    }

    /// For a spectrum that names its run in another way than by its index.
    pub fn set_run(&mut self, run: RunId) {
        self.spectrum.run = run;
    }

    pub fn spectrum_param(
        &mut self,
        name: &str,
        kind: &str,
        value: &str,
        data: &mut Tables,
    ) -> Result<()> {
        match name {
            RUN_INDEX => self.spectrum.run = run_at(value, data)?,
            "spectrum_reference" => value.clone_into(&mut self.native_id),
            name => {
                let has_run = self.written_by_protea || data.runs.raw[0].location.is_some();
                if name == "file_origin" && !has_run {
                    if self.is_fork {
                        return Err(not_for_forks());
                    }
                    self.spectrum.run = self.run_of_origin(value, data);
                }
                let key = data.spectra.annotations.key(name, value_type(kind));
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

    pub fn close_spectrum(&mut self, data: &mut Tables) {
        data.spectra.push(Spectrum { native_id: &self.native_id, ..self.spectrum });
    }

    pub fn open_hit(
        &mut self,
        sequence: &str,
        charge: i16,
        score: Option<f64>,
        data: &mut Tables,
    ) -> Result<()> {
        self.psm = Psm {
            spectrum: data.spectra.next_id(),
            peptidoform: self.sequences.read(sequence, &mut data.peptides)?,
            charge,
            ..Psm::default()
        };
        self.psm_score = score;
        self.psm_is_evidence = false;
        Ok(())
    }

    pub fn add_occurrence(&mut self, occurrence: Occurrence) {
        self.occurrences.push(occurrence);
    }

    pub fn set_decoy(&mut self, is_decoy: Option<bool>) {
        self.psm.decoy = is_decoy;
    }

    /// `kind` is the name of the value's type.
    #[inline]
    pub fn hit_param(
        &mut self,
        name: &str,
        kind: &str,
        value: &str,
        data: &mut Tables,
    ) -> Result<()> {
        match name {
            Q_VALUE if self.repeats_q_values => {}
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
            name if self.is_replaced_pep(name, data) => {
                self.replaced_pep = parse_number(value, name)?
            }
            name => self.named_value(name, value_type(kind), value, data)?,
        }
        Ok(())
    }

    /// The same for a value that is stored as a number.
    pub fn hit_number(&mut self, name: &str, value: f64, data: &mut Tables) {
        if self.is_replaced_pep(name, data) {
            self.replaced_pep = Some(value);
        } else if name != Q_VALUE || !self.repeats_q_values {
            match self.meaning(name, ValueType::Float, data) {
                Meaning::Score(id) => data.scores.set(id, data.psms.next_id(), value),
                Meaning::Annotation(key) => data.psms.annotations.add(key, &rendered(value)),
            }
        }
    }

    #[inline]
    fn is_replaced_pep(&self, name: &str, data: &Tables) -> bool {
        self.main_score.may_be_our_q_value
            && name.strip_suffix("_score").unwrap_or(name) == PEP
            && data.scores.id_of(name).is_none()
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

    fn meaning(&mut self, label: &str, value_type: ValueType, data: &mut Tables) -> Meaning {
        if let Some(&(_, meaning)) = self.meanings.get(label).filter(|known| known.0 == value_type)
        {
            return meaning;
        }
        let name = label.strip_prefix(SET_ASIDE).unwrap_or(label);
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
        self.meanings.insert(label, (value_type, meaning));
        meaning
    }

    pub fn close_hit(&mut self, data: &mut Tables) {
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
        if let Some(pep) = self.replaced_pep.take() {
            let assessment = data.searches[self.psm.search].assessment.as_ref();
            let name = assessment.and_then(|found| found.pep.as_deref()).unwrap_or(PEP);
            let column = data
                .scores
                .id_of(name)
                .unwrap_or_else(|| data.scores.column(ScoreType::named(name)));
            data.scores.set(column, psm, pep);
        }
    }

    fn main_column(&mut self, data: &mut Tables) -> ScoreId {
        let MainScore { label, higher_is_better, may_be_our_q_value, .. } = &self.main_score;
        if *may_be_our_q_value {
            return data.scores.column(ScoreType::named(SWITCHED_Q_VALUE));
        }
        let search = &mut data.searches[self.psm.search];
        let assessed_pep = search.assessment.as_ref().and_then(|found| found.pep.as_deref());
        let name = match label.as_str() {
            PEP => assessed_pep.unwrap_or(PEP),
            "" => "score",
            other => other.strip_prefix(SET_ASIDE).unwrap_or(other),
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
        if keep_other_q_values(data) || self.rescored {
            for search in &mut data.searches {
                search.assessment = None;
            }
        }
        self.evidence
    }
}

/// OpenMS rounds some numbers to single precision. Protea writes 1 where it has no q-value.
pub fn is_same_q_value(stated: f64, own: Option<f64>) -> bool {
    (stated - own.unwrap_or(1.0)).abs() <= 1e-5 * stated
}

/// Makes q-values that another tool has computed the main score, and says whether there are any.
fn keep_other_q_values(data: &mut Tables) -> bool {
    let Some(stated) = data.scores.named(SWITCHED_Q_VALUE) else { return false };
    let own = data.scores.named(ScoreType::OWN_Q_VALUE);
    let is_ours =
        |psm| stated.get(psm).is_none_or(|q| is_same_q_value(q, own.and_then(|own| own.get(psm))));
    let are_others = !data.psms.ids().all(is_ours);
    if are_others {
        let values = data.psms.ids().map(|psm| stated.get(psm).unwrap_or(f64::NAN)).collect();
        data.scores.replace(ScoreType::named(Q_VALUE), values);
        for search in &mut data.searches {
            search.main_score = Some(Q_VALUE.to_owned());
        }
    }
    data.scores.remove(SWITCHED_Q_VALUE);
    are_others
}

/// Files that were merged without `spectra_data` still number their runs.
fn run_at(index: &str, data: &mut Tables) -> Result<RunId> {
    const MOST_RUNS: u32 = 1_000_000;
    let run = index.parse().ok().filter(|&run| run < MOST_RUNS).map(RunId);
    let run =
        run.ok_or_else(|| Error::corrupt(format!("{RUN_INDEX} '{index}' is no run number")))?;
    while data.runs.next_key() <= run {
        data.runs.push(Run::default());
    }
    Ok(run)
}
