//! The `SequenceCollection`: proteins, peptidoforms, and the evidence that joins them.

use std::sync::{Arc, OnceLock};

use super::super::DESCRIPTION;
use super::{ModificationText, Parameter};
use crate::base::error::{Error, Result};
use crate::base::tally::{Tally, excerpt};
use crate::formats::common::ids::Ids;
use crate::formats::common::provenance::PEPTIDOFORM;
use crate::io::number::{parse_flag, parse_position};
use crate::io::xml::Element;
use crate::model::{
    Flank, Occurrence, Param, PeptidoformId, ProteinId, Ragged, Site, Tables, add_new_params,
};
use crate::notation::PeptideReader;

#[derive(Clone, Copy)]
pub struct Evidence {
    pub peptidoform: Option<PeptidoformId>,
    pub occurrence: Occurrence,
    pub decoy: Option<bool>,
}

/// What the rest of the document refers to.
#[derive(Clone, Default)]
pub struct SequenceIds {
    pub proteins: Ids<ProteinId>,
    pub peptidoforms: Ids<PeptidoformId>,
    pub evidence: Ids<Evidence>,
    /// Made only for files whose PSMs name no evidence.
    by_peptidoform: OnceLock<Ragged<PeptidoformId, Evidence>>,
}

impl SequenceIds {
    /// Since version 1.2 a PSM may leave its evidence to be found through its peptide.
    pub fn evidence_of(&self, peptidoform: PeptidoformId) -> &[Evidence] {
        let index = self.by_peptidoform.get_or_init(|| {
            let pairs = self
                .evidence
                .values()
                .filter_map(|&evidence| Some((evidence.peptidoform?, evidence)));
            let rows = pairs.clone().map(|(form, _)| usize::from(form) + 1).max();
            Ragged::from_pairs(rows.unwrap_or(0), pairs)
        });
        if usize::from(peptidoform) < index.len() { &index[peptidoform] } else { &[] }
    }
}

#[derive(Default)]
pub struct Sequences {
    pub ids: Arc<SequenceIds>,
    /// Ids that stand for different things in different places.
    pub ambiguous: Tally,
    reader: PeptideReader,
    open_protein: Option<ProteinId>,
    open_peptide: String,
    text: String,
    modifications: Vec<(u32, ModificationText)>,
}

impl Sequences {
    pub fn open(&mut self, element: &Element, data: &mut Tables) -> Result<()> {
        let location = || element.text("location").parse().unwrap_or(Site::UNPLACED);
        let mass = || {
            let mass = element.get("monoisotopicMassDelta").or(element.get("avgMassDelta"));
            ModificationText::with_mass(mass.unwrap_or(""))
        };
        match (element.name, Parameter::of(element)) {
            ("DBSequence", _) => {
                let (id, accession) = (element.require("id")?, element.require("accession")?);
                let protein = *self.open_protein.insert(data.proteins.intern(accession));
                if Arc::make_mut(&mut self.ids)
                    .proteins
                    .insert(id, protein)
                    .is_some_and(|other| other != protein)
                {
                    self.ambiguous.add(|| format!("'{}'", excerpt(id)));
                }
                let protein = &mut data.proteins[protein];
                protein.length =
                    parse_position(element.text("length")).map(u32::from).or(protein.length);
            }
            ("Peptide", _) => element.require("id")?.clone_into(&mut self.open_peptide),
            ("Seq" | "PeptideSequence", _) => self.text.clear(),
            ("Modification", _) => self.modifications.push((location(), mass())),
            ("SubstitutionModification", _) => {
                let name = [element.text("originalResidue"), element.text("replacementResidue")]
                    .join("->");
                self.modifications.push((location(), ModificationText { name, ..mass() }));
            }
            ("PeptideEvidence", _) => self.add_evidence(element, data)?,
            (_, Some(parameter)) if parameter.name == PEPTIDOFORM => {
                self.modifications.clear();
                parameter.value.clone_into(&mut self.text);
            }
            (_, Some(parameter)) if element.parent == "Modification" => {
                if let Some(last) = self.modifications.last_mut() {
                    last.1.describe(parameter);
                }
            }
            (_, Some(Parameter { accession, name, value, value_type }))
                if element.parent == "DBSequence" =>
            {
                let protein = &mut data.proteins[self.open_protein()?];
                match accession == DESCRIPTION.0 {
                    true => value.clone_into(&mut protein.description),
                    false => {
                        add_new_params(&mut protein.params, [Param::new(name, value_type, value)])
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn open_protein(&self) -> Result<ProteinId> {
        self.open_protein
            .ok_or_else(|| Error::corrupt("a protein's details are outside a <DBSequence>"))
    }

    /// Evidence for a protein that the file lacks is left out, and reported where a PSM names it.
    fn add_evidence(&mut self, element: &Element, data: &mut Tables) -> Result<()> {
        let ids = Arc::make_mut(&mut self.ids);
        let Some(&protein) = ids.proteins.get(element.text("dBSequence_ref")) else {
            return Ok(());
        };
        let decoy = parse_flag(element.text("isDecoy"));
        data.proteins[protein].add_flag(decoy);
        let occurrence = Occurrence {
            protein,
            start: parse_position(element.text("start")),
            end: parse_position(element.text("end")),
            before: Flank::parse(element.text("pre")),
            after: Flank::parse(element.text("post")),
        };
        let peptidoform = ids.peptidoforms.get(element.text("peptide_ref")).copied();
        let id = element.require("id")?;
        let earlier = ids.evidence.insert(id, Evidence { peptidoform, occurrence, decoy });
        if earlier.is_some_and(|other| other.occurrence.protein != protein) {
            self.ambiguous.add(|| format!("'{}'", excerpt(id)));
        }
        Ok(())
    }

    pub fn text(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub fn close(&mut self, name: &str, data: &mut Tables) -> Result<()> {
        match name {
            "Seq" => data.proteins[self.open_protein()?].set_sequence(&self.text),
            "DBSequence" => self.open_protein = None,
            "Peptide" => {
                let labels: Vec<_> =
                    self.modifications.drain(..).map(|(at, text)| (at, text.label())).collect();
                let labels = labels.iter().map(|(position, label)| (*position, label.as_str()));
                let peptidoform =
                    self.reader.read_with(self.text.trim(), labels, &mut data.peptides)?;
                if Arc::make_mut(&mut self.ids)
                    .peptidoforms
                    .insert(&self.open_peptide, peptidoform)
                    .is_some_and(|other| other != peptidoform)
                {
                    self.ambiguous.add(|| format!("'{}'", excerpt(&self.open_peptide)));
                }
                self.text.clear();
            }
            _ => {}
        }
        Ok(())
    }
}
