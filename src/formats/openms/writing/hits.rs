//! The scores and meta values of PSMs and their spectra.

use super::super::{PEP, Q_VALUE, RUN_INDEX};
use super::{MainScore, MetaName, MetaValues};
use crate::formats::common::keys::stated_keys;
use crate::formats::common::provenance::{EVIDENCE, PEPTIDOFORM, SEARCH, SET_ASIDE};
use crate::io::text::Shown;
use crate::model::ValueType::{Float, Int, String as Text};
use crate::model::{
    Column, KeyId, PsmId, Score, ScoreId, ScoreType, Search, SearchId, Spectra, SpectrumId, Tables,
    Uniqueness,
};
use crate::notation::{OpenMsNotation, ProForma};

/// OpenMS 3 takes the first of these that a hit has for its q-value, with or without `_score` after it.
const Q_VALUE_NAMES: [&str; 5] = ["MS:1001491", "q-Value", Q_VALUE, "qval", "qvalue"];

/// How deep the meta values of a spectrum and of a hit are in idXML.
const OF_SPECTRUM: usize = 3;
const OF_HIT: usize = 4;

pub struct Hits<'a> {
    pub data: &'a Tables,
    searches: Column<SearchId, ScoreLayout>,
    /// Protea's q-values, if they are repeated under OpenMS's name.
    q_values: Option<(&'a Score, MetaName)>,
    uniqueness: Uniqueness<'a>,
    spectrum_names: SpectrumNames,
    annotations: Column<KeyId, MetaName>,
    pub target_decoy: MetaName,
    protein_references: MetaName,
    evidence: MetaName,
    search: MetaName,
    peptidoform: MetaName,
}

/// How the scores of one search are named.
struct ScoreLayout {
    /// Candidates for the main score, best first, each with its `score_type`.
    main: Vec<(ScoreId, String)>,
    names: Column<ScoreId, MetaName>,
}

impl ScoreLayout {
    fn of(data: &Tables, search: &Search, repeats_q_values: bool) -> Self {
        let assessment = search.assessment.as_ref();
        let pep = assessment.and_then(|found| found.pep.as_deref());
        let mut main =
            Vec::from_iter(pep.and_then(|name| Some((data.scores.id_of(name)?, PEP.to_owned()))));
        for name in [assessment.map(|found| &found.ranked_by), search.main_score.as_ref()]
            .into_iter()
            .flatten()
        {
            // Once a PEP has been assessed, OpenMS's name for it stands for that column alone.
            if pep.is_none() || name != PEP {
                main.extend(
                    data.scores.id_of(name).map(|id| (id, out_of_the_way(name, repeats_q_values))),
                );
            }
        }
        let mut names = Column::new();
        for (_, score) in data.scores.iter() {
            let name = match score.score_type.term() {
                Some((accession, name)) if name == score.name() => accession.to_owned(),
                _ if search.main_score.as_deref() == Some(score.name()) => {
                    replaced_name(data, score)
                }
                _ => score.name().to_owned(),
            };
            names.push(MetaName::new(OF_HIT, Float, &out_of_the_way(&name, repeats_q_values)));
        }
        Self { main, names }
    }

    /// A PEP that the input had under another name keeps that name as well.
    fn is_renamed(&self, id: ScoreId, score_type: &ScoreType) -> bool {
        let is_pep = self.main.first().is_some_and(|(first, label)| *first == id && label == PEP);
        is_pep && score_type.name != PEP && !score_type.is_own()
    }
}

impl<'a> Hits<'a> {
    pub fn new(data: &'a Tables, main_score: MainScore) -> Self {
        let repeats_q_values = main_score.repeats_psm_q_values(data);
        let q_values = data.scores.named(ScoreType::OWN_Q_VALUE).filter(|_| repeats_q_values);
        let mut annotations = Column::new();
        for key in stated_keys(data) {
            annotations.push(MetaName::new(
                OF_HIT,
                key.value_type,
                &out_of_the_way(&key.name, repeats_q_values),
            ));
        }
        Self {
            data,
            searches: data
                .searches
                .iter()
                .map(|search| ScoreLayout::of(data, search, repeats_q_values))
                .collect(),
            q_values: q_values.map(|column| (column, MetaName::new(OF_HIT, Float, Q_VALUE))),
            uniqueness: data.uniqueness(),
            spectrum_names: SpectrumNames::of(&data.spectra, data.runs.len() > 1),
            annotations,
            target_decoy: MetaName::new(OF_HIT, Text, "target_decoy"),
            protein_references: MetaName::new(OF_HIT, Text, "protein_references"),
            evidence: MetaName::new(OF_HIT, Int, EVIDENCE),
            search: MetaName::new(OF_HIT, Int, SEARCH),
            peptidoform: MetaName::new(OF_HIT, Text, PEPTIDOFORM),
        }
    }

    /// For the PSMs of one identification, which are of one search.
    pub fn main_score(&self, psms: &[PsmId]) -> Option<ScoreId> {
        let search = psms.first().map_or(SearchId(0), |&psm| self.data.psms.search[psm]);
        let mut candidates = self.searches.get(search)?.main.iter().map(|candidate| candidate.0);
        let is_complete =
            |&id: &ScoreId| psms.iter().all(|&psm| self.data.scores[id].get(psm).is_some());
        candidates.clone().find(is_complete).or(candidates.next())
    }

    /// The name of the main score in the search of `psm`, and whether higher is better.
    pub fn score_type(&self, psm: Option<PsmId>, main: Option<ScoreId>) -> (&str, bool) {
        let Some(main) = main else { return ("", true) };
        let search = psm.map_or(SearchId(0), |psm| self.data.psms.search[psm]);
        let label = self.searches[search].main.iter().find(|candidate| candidate.0 == main);
        (
            label.map_or("", |candidate| &candidate.1),
            self.data.scores[main].score_type.higher_is_better,
        )
    }

    pub fn score(&self, psm: PsmId, main: Option<ScoreId>) -> f64 {
        main.and_then(|main| self.data.scores[main].get(psm)).unwrap_or(f64::NAN)
    }

    /// Calls `add` with the name, value and direction of each score but the main one.
    #[inline]
    pub fn other_scores(
        &self,
        psm: PsmId,
        main: Option<ScoreId>,
        mut add: impl FnMut(&MetaName, f64, bool),
    ) {
        let layout = &self.searches[self.data.psms.search[psm]];
        for (id, score) in self.data.scores.iter() {
            if let Some(value) = score.get(psm)
                && (main != Some(id) || layout.is_renamed(id, &score.score_type))
            {
                add(&layout.names[id], value, score.score_type.higher_is_better);
            }
        }
        // OpenMS needs a value on every hit.
        if let Some((q_values, name)) = &self.q_values {
            add(name, q_values.get(psm).unwrap_or(1.0), false);
        }
    }

    pub fn target_or_decoy(&self, psm: PsmId) -> &'static str {
        let Tables { psms, proteins, .. } = self.data;
        match () {
            () if psms.is_decoy(psm) => "decoy",
            () if psms.proteins(psm).any(|protein| proteins[protein].is_decoy()) => "target+decoy",
            () => "target",
        }
    }

    pub fn protein_references(&self, psm: PsmId, values: &mut impl MetaValues) {
        let references = match () {
            () if self.data.psms.occurrences[psm].is_empty() => "unmatched",
            () if self.uniqueness.is_unique(psm) => "unique",
            () => "non-unique",
        };
        values.add(&self.protein_references, references);
    }

    /// The annotations, and what else Protea knows.
    #[inline]
    pub fn further_values(&self, psm: PsmId, values: &mut impl MetaValues) {
        let Tables { psms, peptides, inference, .. } = self.data;
        for (key, value) in psms.annotations.row(psm) {
            values.add(&self.annotations[key], value);
        }
        if inference.as_ref().is_some_and(|inference| inference.evidence[psm]) {
            values.add(&self.evidence, 1_u8);
        }
        if self.searches.len() > 1 {
            values.add(&self.search, psms.search[psm].0);
        }
        if !OpenMsNotation(peptides, psms.peptidoform[psm]).is_lossless() {
            values.add(&self.peptidoform, Shown(ProForma(peptides, psms.peptidoform[psm])));
        }
    }

    pub fn spectrum_values(&self, spectrum: SpectrumId, values: &mut impl MetaValues) {
        self.spectrum_names.add_values(&self.data.spectra, spectrum, values);
    }
}

pub struct SpectrumNames {
    run_index: Option<MetaName>,
    annotations: Column<KeyId, MetaName>,
}

impl SpectrumNames {
    pub fn of(spectra: &Spectra, numbers_runs: bool) -> Self {
        let keys = spectra.annotations.keys.iter();
        Self {
            run_index: numbers_runs.then(|| MetaName::new(OF_SPECTRUM, Int, RUN_INDEX)),
            annotations: keys
                .map(|key| MetaName::new(OF_SPECTRUM, key.value_type, &key.name))
                .collect(),
        }
    }

    pub fn add_values(
        &self,
        spectra: &Spectra,
        spectrum: SpectrumId,
        values: &mut impl MetaValues,
    ) {
        if let Some(name) = &self.run_index {
            values.add(name, spectra.run[spectrum].0);
        }
        for (key, value) in spectra.annotations.row(spectrum) {
            values.add(&self.annotations[key], value);
        }
    }
}

/// Keeps OpenMS from taking a q-value of the input for Protea's.
fn out_of_the_way(name: &str, repeats_q_values: bool) -> String {
    let is_in_the_way =
        repeats_q_values && Q_VALUE_NAMES.contains(&name.strip_suffix("_score").unwrap_or(name));
    format!("{}{name}", if is_in_the_way { SET_ASIDE } else { "" })
}

/// OpenMS's name for a main score that another has replaced, unless that name is taken.
fn replaced_name(data: &Tables, score: &Score) -> String {
    let name = format!("{}_score", score.name());
    let is_annotation = data.psms.annotations.keys.iter().any(|key| key.name == name);
    if is_annotation || data.scores.id_of(&name).is_some() { score.name().to_owned() } else { name }
}
