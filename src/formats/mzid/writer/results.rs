//! The `SpectrumIdentificationList`.

use super::super::{PRECURSOR, PRECURSOR_TIME, SCAN_START_TIME};
use super::scores::ItemScores;
use super::{
    EvidenceIndex, LIST_ID, cv, prepared_cv, prepared_user_param, unit_attributes, user_param,
};
use crate::base::error::Result;
use crate::formats::common::keys::stated_keys;
use crate::formats::common::provenance::SEARCH;
use crate::formats::common::vocabulary::{self, Term};
use crate::io::text::{Sink, write_each, write_text};
use crate::io::xml::{Prepared, Xml};
use crate::model::chemistry;
use crate::model::{Column, KeyId, PsmId, Ragged, ScorePerSearch, SpectrumId, Tables, ValueType};

const SPECTRUM_TITLE: Term = ("MS:1000796", "spectrum title");

/// How deep a result is in the document.
const DEPTH: usize = 4;

pub fn write(
    data: &Tables,
    evidence: &EvidenceIndex,
    psms: &Ragged<SpectrumId, PsmId>,
    out: Sink,
) -> Result<()> {
    let results = Results::new(data, evidence);
    results.scores.warn_of_unreadable();
    write_text(out, &format!("\t\t\t<SpectrumIdentificationList id=\"{LIST_ID}\">\n"))?;
    let scans = data.precursors_by_scan();
    write_each(out, data.spectra.len(), |spectrum, text| {
        let precursors =
            scans.as_ref().map_or(std::slice::from_ref(&spectrum), |scans| &scans[spectrum]);
        if precursors.iter().any(|&id| !psms[id].is_empty()) {
            results.result(&mut Xml::at_depth(text, DEPTH), precursors, psms);
        }
    })?;
    write_text(out, "\t\t\t</SpectrumIdentificationList>\n")
}

struct Results<'a> {
    data: &'a Tables,
    evidence: &'a EvidenceIndex,
    ranking: ScorePerSearch<'a>,
    scores: ItemScores<'a>,
    annotations: Column<KeyId, Prepared>,
    time: Prepared,
}

impl<'a> Results<'a> {
    fn new(data: &'a Tables, evidence: &'a EvidenceIndex) -> Self {
        let keys = stated_keys(data).into_iter();
        let seconds = unit_attributes(("UO:0000010", "second"));
        Self {
            data,
            evidence,
            ranking: data.ranking(),
            scores: ItemScores::new(data, DEPTH + 2),
            annotations: keys
                .map(|key| prepared_user_param(DEPTH + 2, &key.name, key.value_type))
                .collect(),
            time: prepared_cv(DEPTH + 1, SCAN_START_TIME).followed_by(&seconds),
        }
    }

    fn result(&self, xml: &mut Xml, precursors: &[SpectrumId], psms: &Ragged<SpectrumId, PsmId>) {
        let Tables { spectra, .. } = self.data;
        let id = precursors[0];
        let spectrum = spectra.get(id);
        xml.tag("SpectrumIdentificationResult")
            .attr("id", ("SIR_", id.0))
            .attr("spectrumID", vocabulary::spectrum_reference(self.data, id))
            .attr("spectraData_ref", ("SD_", spectrum.run.0))
            .start();
        for (number, &precursor) in precursors.iter().enumerate() {
            self.items(xml, &psms[precursor], number);
        }
        if let Some(time) = spectrum.retention_time {
            xml.fill(&self.time, time);
        }
        for (key, value) in spectra.annotations.row(id) {
            match &spectra.annotations.keys[key] {
                key if key.name == SPECTRUM_TITLE.1 => {
                    cv(xml, SPECTRUM_TITLE).attr("value", value).empty()
                }
                key => user_param(xml, &key.name, key.value_type, value),
            }
        }
        xml.end("SpectrumIdentificationResult");
    }

    fn items(&self, xml: &mut Xml, psms: &[PsmId], precursor: usize) {
        let searches = &self.data.psms.search;
        for of_one_search in psms.chunk_by(|&a, &b| searches[a] == searches[b]) {
            let ties = of_one_search
                .chunk_by(|&a, &b| self.ranking.oriented(a) == self.ranking.oriented(b));
            for (rank, tied) in (1..).zip(ties) {
                for &psm in tied {
                    self.item(xml, psm, rank, precursor);
                }
            }
        }
    }

    fn item(&self, xml: &mut Xml, psm: PsmId, rank: u32, precursor: usize) {
        let Tables { psms, peptides, inference, searches, spectra, .. } = self.data;
        let mz = spectra.mz.get(psms.spectrum[psm]);
        self.data.preload_peptides_from(psm);
        // The schema demands the charge and the measured m/z, and OpenMS 2.6 the calculated one.
        let calculated_mz =
            chemistry::calculated_mz(peptides, psms.peptidoform[psm], psms.charge[psm]);
        xml.tag("SpectrumIdentificationItem")
            .attr("id", ("SII_", psm.0))
            .attr("rank", rank)
            .attr("chargeState", psms.charge[psm])
            .attr("peptide_ref", ("PEP_", psms.peptidoform[psm].0))
            .attr("experimentalMassToCharge", mz.unwrap_or(0.0))
            .attr("calculatedMassToCharge", calculated_mz.unwrap_or(0.0))
            .attr(
                "passThreshold",
                inference.as_ref().is_none_or(|inference| inference.evidence[psm]),
            )
            .start();
        for &number in &self.evidence.of_psm[psm] {
            xml.tag("PeptideEvidenceRef").attr("peptideEvidence_ref", ("PE_", number)).empty();
        }
        self.scores.write(xml, psm);
        for (key, value) in psms.annotations.row(psm) {
            xml.fill(&self.annotations[key], value);
        }
        if psms.occurrences[psm].is_empty() && psms.is_decoy(psm) {
            user_param(xml, "target_decoy", ValueType::String, "decoy");
        }
        if searches.len() > 1 {
            user_param(xml, SEARCH, ValueType::Int, psms.search[psm].0);
        }
        if precursor > 0 {
            user_param(xml, PRECURSOR, ValueType::Int, precursor);
            if let Some(time) = spectra.retention_time.get(psms.spectrum[psm]) {
                user_param(xml, PRECURSOR_TIME, ValueType::Float, time);
            }
        }
        xml.end("SpectrumIdentificationItem");
    }
}
