//! Writes `PeptideIdentification`s.

use super::writer::{hit_id, user_param};
use super::{PEP, type_name};
use crate::formats::common::keys::stated_keys;
use crate::formats::common::provenance::{EVIDENCE, PEPTIDOFORM, SEARCH};
use crate::io::text::{Joined, Shown};
use crate::io::xml::{Prepared, Xml};
use crate::model::ValueType::{Float, Int, String as Text};
use crate::model::{
    Column, Key, KeyId, Occurrence, PsmId, Score, ScoreId, ScoreType, SearchId, SpectrumId, Tables,
    ValueType,
};
use crate::notation::{OpenMsNotation, ProForma};

pub struct Hits<'a> {
    data: &'a Tables,
    searches: Column<SearchId, ScoreLayout<'a>>,
    spectrum_params: Column<KeyId, Prepared>,
    psm_params: Column<KeyId, Prepared>,
    target_decoy: Prepared,
    protein_references: Prepared,
    evidence: Prepared,
}

/// How the scores of one search are named.
struct ScoreLayout<'a> {
    /// Candidates for the main score, best first, each with its `score_type`.
    main: Vec<(ScoreId, &'a str)>,
    params: Column<ScoreId, Prepared>,
}

impl<'a> Hits<'a> {
    pub fn new(data: &'a Tables) -> Self {
        let layout = |search: &'a crate::model::Search| {
            let assessment = search.assessment.as_ref();
            let pep = assessment.and_then(|found| found.pep.as_deref()).map(|name| (name, PEP));
            let others = [assessment.map(|found| &found.ranked_by), search.main_score.as_ref()];
            let others = others.into_iter().flatten().map(|name| (name.as_str(), name.as_str()));
            // Once a PEP has been assessed, OpenMS's name for it stands for that column alone.
            let others = others.filter(|&(name, _)| pep.is_none() || name != PEP);
            let candidates = pep.into_iter().chain(others);
            let param_name = |(_, score): (ScoreId, &Score)| match score.score_type.term() {
                Some((accession, name)) if name == score.name() => accession.to_owned(),
                _ if search.main_score.as_deref() == Some(score.name()) => {
                    replaced_name(data, score)
                }
                _ => score.name().to_owned(),
            };
            ScoreLayout {
                main: candidates
                    .filter_map(|(name, label)| Some((data.scores.id_of(name)?, label)))
                    .collect(),
                params: data
                    .scores
                    .iter()
                    .map(|score| prepared(4, Float, &param_name(score)))
                    .collect(),
            }
        };
        let params = |depth, keys: &Column<KeyId, Key>| {
            keys.iter().map(|key| prepared(depth, key.value_type, &key.name)).collect()
        };
        Self {
            data,
            searches: data.searches.iter().map(layout).collect(),
            spectrum_params: params(3, &data.spectra.annotations.keys),
            psm_params: params(4, &stated_keys(data)),
            target_decoy: prepared(4, Text, "target_decoy"),
            protein_references: prepared(4, Text, "protein_references"),
            evidence: prepared(4, Int, EVIDENCE),
        }
    }

    pub fn identification(&self, xml: &mut Xml, id: SpectrumId, psms: &[PsmId]) {
        let Tables { scores, spectra, runs, .. } = self.data;
        let layout = &self.searches[self.data.psms.search[psms[0]]];
        let is_complete =
            |main: &&(ScoreId, &str)| psms.iter().all(|&psm| scores[main.0].get(psm).is_some());
        let main = layout.main.iter().find(is_complete).or(layout.main.first());
        let spectrum = spectra.get(id);
        xml.tag("PeptideIdentification")
            .attr("score_type", main.map(|main| main.1))
            .attr(
                "higher_score_better",
                main.is_none_or(|main| scores[main.0].score_type.higher_is_better),
            )
            .attr("significance_threshold", "0")
            .optional("MZ", spectrum.mz)
            .optional("RT", spectrum.retention_time)
            .nonempty("spectrum_reference", spectrum.native_id)
            .start();
        for &psm in psms {
            self.hit(xml, psm, layout, main.map(|main| main.0));
        }
        if runs.len() > 1 {
            user_param(xml, Int, "id_merge_index", spectrum.run.0);
        }
        for (key, value) in spectra.annotations.row(id) {
            xml.fill(&self.spectrum_params[key], value);
        }
        xml.end("PeptideIdentification");
    }

    fn hit(&self, xml: &mut Xml, psm: PsmId, layout: &ScoreLayout, main: Option<ScoreId>) {
        let Tables { psms, peptides, scores, .. } = self.data;
        self.data.preload_peptides_from(psm);
        let sequence = OpenMsNotation(peptides, psms.peptidoform[psm]);
        let places = &psms.occurrences[psm];
        let any =
            |known: fn(&Occurrence) -> bool| places.iter().any(known).then_some(places.iter());
        let flanked = any(|at| (at.before, at.after) != Default::default());
        let placed = any(|at| at.start.is_some() || at.end.is_some());
        let from_zero = |position: Option<std::num::NonZeroU32>| {
            position.map_or(-1, |at| i64::from(at.get()) - 1)
        };
        xml.tag("PeptideHit")
            .attr("score", main.and_then(|main| scores[main].get(psm)).unwrap_or(f64::NAN))
            .attr("sequence", Shown(&sequence))
            .attr("charge", psms.charge[psm])
            .optional(
                "aa_before",
                flanked.clone().map(|all| Joined(all.map(|at| at.before.symbol('[', 'X')), ' ')),
            )
            .optional(
                "aa_after",
                flanked.map(|all| Joined(all.map(|at| at.after.symbol(']', 'X')), ' ')),
            )
            .optional(
                "start",
                placed.clone().map(|all| Joined(all.map(|at| from_zero(at.start)), ' ')),
            )
            .optional("end", placed.map(|all| Joined(all.map(|at| from_zero(at.end)), ' ')))
            .optional(
                "protein_refs",
                any(|_| true).map(|all| Joined(all.map(|at| hit_id(at.protein)), ' ')),
            )
            .start();
        self.protein_summary(xml, psm);
        for (id, score) in scores.iter() {
            // A PEP that the input had under another name keeps that name as well.
            let is_implied = || main == Some(id) && !is_renamed(&score.score_type, id, layout);
            if let Some(value) = score.get(psm).filter(|_| !is_implied()) {
                xml.fill(&layout.params[id], value);
            }
        }
        for (key, value) in psms.annotations.row(psm) {
            xml.fill(&self.psm_params[key], value);
        }
        if self.data.inference.as_ref().is_some_and(|inference| inference.evidence[psm]) {
            xml.fill(&self.evidence, 1_u8);
        }
        if self.searches.len() > 1 {
            user_param(xml, Int, SEARCH, psms.search[psm].0);
        }
        if !sequence.is_lossless() {
            user_param(xml, Text, PEPTIDOFORM, Shown(ProForma(peptides, psms.peptidoform[psm])));
        }
        xml.end("PeptideHit");
    }

    fn protein_summary(&self, xml: &mut Xml, psm: PsmId) {
        let Tables { psms, proteins, .. } = self.data;
        let target_decoy = match () {
            () if psms.is_decoy(psm) => "decoy",
            () if psms.proteins(psm).any(|protein| proteins[protein].is_decoy()) => "target+decoy",
            () => "target",
        };
        let references = match () {
            () if psms.occurrences[psm].is_empty() => "unmatched",
            () if psms.is_unique(psm) => "unique",
            () => "non-unique",
        };
        xml.fill(&self.target_decoy, target_decoy);
        xml.fill(&self.protein_references, references);
    }
}

/// OpenMS's name for a main score that another has replaced, unless that name is taken.
fn replaced_name(data: &Tables, score: &Score) -> String {
    let name = format!("{}_score", score.name());
    let is_annotation = data.psms.annotations.keys.iter().any(|key| key.name == name);
    if is_annotation || data.scores.id_of(&name).is_some() { score.name().to_owned() } else { name }
}

fn is_renamed(score_type: &ScoreType, id: ScoreId, layout: &ScoreLayout) -> bool {
    layout.main.first() == Some(&(id, PEP)) && score_type.name != PEP && !score_type.is_own()
}

fn prepared(depth: usize, value_type: ValueType, name: &str) -> Prepared {
    Prepared::new(depth, "UserParam", &[("type", type_name(value_type)), ("name", name)], "value")
}
