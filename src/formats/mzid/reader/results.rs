//! A `SpectrumIdentificationList`: spectra and their PSMs.

use std::sync::Arc;

use super::super::{FOR_OPENMS, PRECURSOR, PRECURSOR_TIME, SCAN_START_TIME};
use super::sequences::Evidence;
use super::{Parameter, Protocols, SequenceIds};
use crate::base::error::{Error, Result};
use crate::base::tally::{Tally, excerpt};
use crate::formats::common::provenance::SEARCH;
use crate::formats::common::vocabulary::GENERIC_PSM_SCORE;
use crate::io::number::{parse_charge, parse_flag, parse_number};
use crate::io::xml::Element;
use crate::model::{
    Column, Dictionary, KeyId, PeptidoformId, Psm, PsmId, Run, RunId, ScoreId, ScoreType, SearchId,
    Spectrum, Tables, ValueType,
};

const RETENTION_TIMES: [&str; 3] = [SCAN_START_TIME.0, "MS:1000894", "MS:1001114"];
const CROSSLINK_ITEM: &str = "MS:1002511";

/// All that the results of a list need from before it.
#[derive(Clone, Default)]
struct List {
    search: SearchId,
    runs: Arc<Dictionary<RunId>>,
    ids: Arc<SequenceIds>,
    is_ours: bool,
}

#[derive(Default)]
pub struct Results {
    list: List,
    /// By a parameter's accession, or else its name.
    meanings: Dictionary<(ValueType, Meaning)>,
    /// Counts the changes to the list and the meanings.
    pub revision: usize,
    passes: Column<PsmId, bool>,
    dangling: Tally,
    crosslinked: Tally,

    spectrum: Spectrum<'static>,
    native_id: String,
    /// Those of the open result, and that of its open item.
    precursors: Vec<Precursor>,
    precursor: Precursor,
    psm: Psm,
    peptidoform: Option<PeptidoformId>,
    psm_passes: bool,
    names_evidence: bool,
    skips_next_term: bool,
    evidence: Vec<Evidence>,
    /// Held back until it is certain that the PSM has a peptide.
    scores: Vec<(ScoreId, f64)>,
}

/// The items of a chimeric scan differ in this. Each kind becomes a row of the spectra, and the model then
/// joins those that differ too little.
#[derive(Clone, Copy, Default, PartialEq)]
struct Precursor {
    number: u32,
    mz: Option<f64>,
    time: Option<f64>,
}

#[derive(Clone, Copy)]
enum Meaning {
    Score(ScoreId),
    Annotation(KeyId),
    Ignored,
}

impl Results {
    pub fn open_list(&mut self, search: SearchId, protocols: &Protocols, ids: &Arc<SequenceIds>) {
        let is_ours = protocols.provenance.is_present();
        self.list = List { search, runs: protocols.runs.clone(), ids: ids.clone(), is_ours };
        self.revision += 1;
    }

    /// Warnings name their first case, so one reader counts them all.
    pub fn has_warnings(&self) -> bool {
        self.dangling.example().or(self.crosslinked.example()).is_some()
    }

    pub fn fork(&self) -> Self {
        let (list, meanings) = (self.list.clone(), self.meanings.clone());
        Self { list, meanings, revision: self.revision, ..Self::default() }
    }

    pub fn absorb(&mut self, fork: &mut Self) {
        self.passes.append(&mut fork.passes);
    }

    pub fn open(&mut self, element: &Element, data: &mut Tables) -> Result<()> {
        let List { runs, ids, .. } = &self.list;
        let dangling = &mut self.dangling;
        match (element.name, Parameter::of(element)) {
            ("SpectrumIdentificationResult", _) => {
                let reference = element.text("spectraData_ref");
                let run = resolve(runs.get(reference), reference, dangling);
                let run = run.unwrap_or_else(|| data.runs.push_and_get_key(Run::default()));
                self.spectrum = Spectrum { run, ..Spectrum::default() };
                element.text("spectrumID").clone_into(&mut self.native_id);
            }
            ("SpectrumIdentificationItem", _) => {
                let charge = parse_charge(element.text("chargeState"))?;
                self.psm = Psm { search: self.list.search, charge, ..Psm::default() };
                let mz = element.number("experimentalMassToCharge")?.filter(|&mz| mz != 0.0);
                self.spectrum.mz = self.spectrum.mz.or(mz);
                self.precursor = Precursor { mz, ..Precursor::default() };
                let reference = element.get("peptide_ref");
                self.peptidoform =
                    reference.and_then(|id| resolve(ids.peptidoforms.get(id), id, dangling));
                self.psm_passes = parse_flag(element.text("passThreshold")).unwrap_or(true);
                self.names_evidence = false;
                self.skips_next_term = false;
                self.evidence.clear();
                self.scores.clear();
            }
            ("PeptideEvidenceRef", _) => {
                let id = element.text("peptideEvidence_ref");
                self.evidence.extend(resolve(ids.evidence.get(id), id, dangling));
                self.names_evidence = true;
            }
            (_, Some(parameter)) if RETENTION_TIMES.contains(&parameter.accession) => {
                let in_minutes = element.text("unitAccession") == "UO:0000031"
                    || element.text("unitName").starts_with("minute");
                // Some converters write a range or a duration here, which is no reason to fail.
                let time = parse_number(parameter.value, parameter.name).ok().flatten();
                self.spectrum.retention_time =
                    time.map(|time| if in_minutes { time * 60.0 } else { time });
            }
            (_, Some(parameter)) if element.parent == "SpectrumIdentificationItem" => {
                self.psm_parameter(parameter, data)?;
            }
            (_, Some(parameter)) if element.parent == "SpectrumIdentificationResult" => {
                let key = data.spectra.annotations.key(parameter.name, parameter.value_type);
                data.spectra.annotations.add(key, parameter.value);
            }
            _ => {}
        }
        Ok(())
    }

    fn psm_parameter(&mut self, parameter: Parameter, data: &mut Tables) -> Result<()> {
        let Parameter { accession, name, value, value_type } = parameter;
        let is_skipped = self.skips_next_term && !accession.is_empty();
        self.skips_next_term = name == FOR_OPENMS;
        if is_skipped || self.skips_next_term {
            return Ok(());
        }
        if name == SEARCH {
            let search =
                value.parse().ok().map(SearchId).filter(|&id| id < data.searches.next_key());
            self.psm.search = search.unwrap_or(self.list.search);
            return Ok(());
        }
        if name == PRECURSOR {
            self.precursor.number = value.parse().unwrap_or_default();
            return Ok(());
        }
        if name == PRECURSOR_TIME {
            self.precursor.time = parse_number(value, name)?;
            return Ok(());
        }
        if name == "target_decoy" {
            self.psm.decoy = Some(value == "decoy");
            return Ok(());
        }
        if accession == CROSSLINK_ITEM {
            self.crosslinked.add(|| format!("spectrum '{}'", excerpt(&self.native_id)));
        }
        let label = if accession.is_empty() { name } else { accession };
        let is_ours = self.list.is_ours;
        // In our files a score and a text can have one name.
        let known = self.meanings.get(label).filter(|known| !is_ours || known.0 == value_type);
        let meaning = known.map(|known| known.1).unwrap_or_else(|| {
            let meaning = meaning(parameter, data, is_ours);
            self.meanings.insert(label, (value_type, meaning));
            self.revision += 1;
            meaning
        });
        match meaning {
            Meaning::Score(id) => {
                self.scores.extend(parse_number(value, name)?.map(|value| (id, value)))
            }
            Meaning::Annotation(key) => data.psms.annotations.add(key, value),
            Meaning::Ignored => {}
        }
        Ok(())
    }

    pub fn close(&mut self, name: &str, data: &mut Tables) {
        match name {
            "SpectrumIdentificationResult" => self.add_spectra(data),
            "SpectrumIdentificationItem" => {
                match self.peptidoform.or_else(|| self.evidence.first()?.peptidoform) {
                    Some(peptidoform) => {
                        if !self.names_evidence && !self.list.is_ours {
                            self.evidence.extend(self.list.ids.evidence_of(peptidoform));
                        }
                        self.add_psm(peptidoform, data);
                    }
                    None => data.psms.annotations.discard_row(),
                }
            }
            _ => {}
        }
    }

    fn add_spectra(&mut self, data: &mut Tables) {
        if self.precursors.is_empty() {
            self.precursors.push(Precursor::default());
        }
        for Precursor { mz, time, .. } in self.precursors.drain(..) {
            data.spectra.push(Spectrum {
                run: self.spectrum.run,
                native_id: &self.native_id,
                mz: mz.or(self.spectrum.mz),
                retention_time: time.or(self.spectrum.retention_time),
            });
        }
    }

    fn add_psm(&mut self, peptidoform: PeptidoformId, data: &mut Tables) {
        // Rows without an id could not be joined again.
        let known = self
            .precursors
            .iter()
            .position(|known| *known == self.precursor || self.native_id.is_empty());
        let position = known.unwrap_or_else(|| {
            self.precursors.push(self.precursor);
            self.precursors.len() - 1
        });
        self.psm.spectrum = (data.spectra.len() + position).into();
        let decoy =
            self.evidence.iter().map(|evidence| evidence.decoy).min().unwrap_or(self.psm.decoy);
        let occurrences = self.evidence.iter().map(|evidence| evidence.occurrence);
        let psm = data.psms.push(Psm { peptidoform, decoy, ..self.psm }, occurrences);
        for &(id, value) in &self.scores {
            data.scores.set(id, psm, value);
        }
        self.passes.push(self.psm_passes);
    }

    /// Reports what was amiss, and returns which PSMs pass the file's threshold.
    pub fn finish(self, data: &Tables, file: &str) -> Result<Column<PsmId, bool>> {
        let problem = "some references point at elements that are not in the file";
        if let Some(example) =
            self.dangling.example().filter(|_| data.psms.occurrences.items().is_empty())
        {
            return Err(Error::corrupt(format!(
                "no PSM has a protein, because {problem}, such as {example}"
            )));
        }
        self.dangling
            .warn(&format!("{file}: {problem}"), "Those peptides or proteins are left out.");
        self.crosslinked.warn(
            &format!("{file} has crosslinked peptides"),
            "Each half is read as a PSM of its own, so the error rates are not those of crosslinks.",
        );
        Ok(self.passes)
    }
}

fn resolve<T: Copy>(found: Option<&T>, id: &str, dangling: &mut Tally) -> Option<T> {
    if found.is_none() {
        dangling.add(|| format!("'{}'", excerpt(id)));
    }
    found.copied()
}

fn meaning(parameter: Parameter, data: &mut Tables, is_ours: bool) -> Meaning {
    let Parameter { accession, name, value, value_type } = parameter;
    let is_number = value_type == ValueType::Float || value.trim().parse::<f64>().is_ok();
    let column = match accession {
        _ if is_ours && accession == GENERIC_PSM_SCORE.0 => return Meaning::Ignored,
        "" if is_ours => data.scores.id_of(name).filter(|_| value_type == ValueType::Float),
        _ if is_ours => data.scores.holder_of(accession),
        _ if !is_number => None,
        _ => (ScoreType::known(accession).or_else(|| ScoreType::known(name)))
            .or_else(|| (accession == GENERIC_PSM_SCORE.0).then(|| ScoreType::named("score")))
            .map(|score_type| data.scores.column(score_type)),
    };
    column.map_or_else(
        || Meaning::Annotation(data.psms.annotations.key(name, value_type)),
        Meaning::Score,
    )
}
