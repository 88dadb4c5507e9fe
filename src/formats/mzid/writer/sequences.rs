//! The `SequenceCollection`.

use super::super::{DESCRIPTION, UNKNOWN_MODIFICATION};
use super::{DATABASE_ID, cv, user_param};
use crate::base::error::Result;
use crate::formats::common::provenance::PEPTIDOFORM;
use crate::io::text::{Shown, Sink, rendered, write_each, write_text};
use crate::io::xml::Xml;
use crate::model::chemistry::{self, Place, unimod};
use crate::model::{
    Column, Modification, Occurrence, PeptidoformId, ProteinId, PsmId, Ragged, Site, Tables,
    ValueType, filled,
};
use crate::notation::{Label, ProForma};

/// Numbers the distinct pairs of peptidoform and place, which are the `PeptideEvidence` elements.
pub struct EvidenceIndex {
    pub pairs: Vec<(PeptidoformId, Occurrence)>,
    pub of_psm: Ragged<PsmId, u32>,
}

impl EvidenceIndex {
    pub fn of(data: &Tables) -> Self {
        let mut numbers = foldhash::HashMap::default();
        numbers.reserve(data.peptides.peptidoform_count());
        let (mut pairs, mut of_psm) = (Vec::new(), Ragged::default());
        for (psm, occurrences) in data.psms.occurrences.rows() {
            of_psm.push(occurrences.iter().map(|&occurrence| {
                *numbers.entry((data.psms.peptidoform[psm], occurrence)).or_insert_with_key(
                    |&pair| {
                        pairs.push(pair);
                        pairs.len() as u32 - 1
                    },
                )
            }));
        }
        Self { pairs, of_psm }
    }
}

/// The proteins and peptides.
pub fn write_start(data: &Tables, out: Sink) -> Result<()> {
    let mut in_use: Column<PeptidoformId, bool> = filled(false, data.peptides.peptidoform_count());
    for &form in &data.psms.peptidoform {
        in_use[form] = true;
    }
    write_text(out, "\t<SequenceCollection>\n")?;
    write_each(out, data.proteins.len(), |id, text| {
        protein(&mut Xml::at_depth(text, 2), data, id)
    })?;
    write_each(out, in_use.len(), |form, text| {
        if in_use[form] {
            peptide(&mut Xml::at_depth(text, 2), data, form);
        }
    })
}

pub fn write_evidence(data: &Tables, evidence: &EvidenceIndex, out: Sink) -> Result<()> {
    write_each(out, evidence.pairs.len(), |index: usize, text| {
        let (form, at) = evidence.pairs[index];
        let span = at.span(data.peptides.sequence(form).len());
        (Xml::at_depth(text, 2).tag("PeptideEvidence").attr("id", ("PE_", index)))
            .attr("peptide_ref", ("PEP_", form.0))
            .attr("dBSequence_ref", ("DB_", at.protein.0))
            .optional("start", span.map(|span| span.0))
            .optional("end", span.map(|span| span.1))
            .attr("pre", at.before.symbol('-', '?'))
            .attr("post", at.after.symbol('-', '?'))
            .attr("isDecoy", data.proteins[at.protein].is_decoy())
            .empty();
    })?;
    write_text(out, "\t</SequenceCollection>\n")
}

fn protein(xml: &mut Xml, data: &Tables, id: ProteinId) {
    let protein = &data.proteins[id];
    xml.tag("DBSequence")
        .attr("id", ("DB_", id.0))
        .attr("accession", data.proteins.accession(id))
        .attr("searchDatabase_ref", DATABASE_ID)
        .optional("length", protein.length)
        .around(|xml| {
            if !protein.sequence.is_empty() {
                xml.tag("Seq").text(&protein.sequence);
            }
            if !protein.description.is_empty() {
                cv(xml, DESCRIPTION).attr("value", &protein.description).empty();
            }
            for param in &protein.params {
                user_param(xml, &param.name, param.value_type, &param.value);
            }
        });
}

fn peptide(xml: &mut Xml, data: &Tables, form: PeptidoformId) {
    let sequence = data.peptides.sequence(form);
    xml.tag("Peptide").attr("id", ("PEP_", form.0)).around(|xml| {
        xml.tag("PeptideSequence").text(sequence);
        for site in data.peptides.sites(form) {
            let modification = &data.peptides.modifications[site.modification];
            let place = Place::at(sequence, site.position).filter(|place| place.terminus.is_none());
            let mass = match modification {
                Modification::Mass { .. } => Some(Label(modification).to_string().replace('+', "")),
                other => chemistry::mass_shift(other).map(rendered),
            };
            xml.tag("Modification")
                .optional("location", (site.position != Site::UNPLACED).then_some(site.position))
                .optional("residues", place.map(|place| char::from(place.residue)))
                .optional("monoisotopicMassDelta", mass)
                .around(|xml| modification_term(xml, modification));
        }
        if data.peptides.has_named_modification(form) {
            user_param(xml, PEPTIDOFORM, ValueType::String, Shown(ProForma(&data.peptides, form)));
        }
    });
}

pub fn modification_term(xml: &mut Xml, modification: &Modification) {
    match modification {
        Modification::Unimod(id) => (xml.tag("cvParam").attr("cvRef", "UNIMOD"))
            .attr("accession", ("UNIMOD:", *id))
            .attr("name", unimod::by_id(*id).map(|entry| &entry.name))
            .empty(),
        _ => cv(xml, UNKNOWN_MODIFICATION).empty(),
    }
}
