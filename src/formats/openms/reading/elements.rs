//! The elements that idXML, consensusXML and featureXML have in common.

use std::num::NonZeroU32;
use std::sync::Arc;

use super::super::{GROUP_PREFIX, NO_DATE, value_type};
use super::{Identification, RunReader, not_for_forks};
use crate::base::error::{Error, Result};
use crate::base::tally::excerpt;
use crate::formats::common::ids::Ids;
use crate::formats::common::provenance::Provenance;
use crate::io::number::{parse_charge, parse_flag, parse_number};
use crate::io::xml::Element;
use crate::model::{
    Flank, Metadata, Occurrence, Param, Protein, ProteinId, Proteins, Tables, Tolerance,
};

/// The `ProteinHit` ids of all runs of a file.
#[derive(Clone, Default)]
pub struct HitIds {
    /// The number of the run that is being read.
    pub open_run: usize,
    pub defined: usize,
    hits: Arc<Ids<(u32, ProteinId)>>,
}

/// The proteins of another run, by its number.
type OtherRuns<'a> = &'a dyn Fn(usize) -> Option<&'a Proteins>;

impl HitIds {
    /// Each run may use the ids anew.
    fn define(&mut self, id: &str, protein: ProteinId) -> Result<()> {
        self.defined += 1;
        match Arc::make_mut(&mut self.hits).insert(id, (self.open_run as u32, protein)) {
            Some((run, other)) if run as usize == self.open_run && other != protein => {
                Err(Error::corrupt(format!("two proteins have the id '{}'", excerpt(id))))
            }
            _ => Ok(()),
        }
    }

    /// Old files refer to the hits of another run, which are then copied into `data`.
    #[inline]
    fn protein(&self, id: &str, data: &mut Tables, others: OtherRuns) -> Result<ProteinId> {
        let &(run, protein) = self.hits.get(id).ok_or_else(|| {
            Error::corrupt(format!(
                "'{}' refers to a ProteinHit that is not in the file",
                excerpt(id)
            ))
            .remedy("Run PeptideIndexer on the file to restore its protein references.")
        })?;
        if run as usize == self.open_run {
            return Ok(protein);
        }
        let proteins = others(run as usize).ok_or_else(not_for_forks)?;
        Ok(data.proteins.add(proteins.accession(protein), proteins[protein].clone()))
    }
}

/// An `IdentificationRun` and the identifications that belong to it.
pub struct XmlRun {
    pub reader: RunReader,
    /// `score,PH_0,PH_1` for each group.
    groups: Vec<String>,
}

impl XmlRun {
    pub fn new(reader: RunReader) -> Self {
        Self { reader, groups: Vec::new() }
    }

    pub fn open_protein_element(&mut self, element: &Element, ids: &mut HitIds) -> Result<()> {
        let RunReader { data, proteins, .. } = &mut self.reader;
        match (element.parent, element.name) {
            (_, "ProteinIdentification") => {
                proteins.set_score_type(element.text("score_type"), is_higher_better(element))
            }
            (_, "ProteinHit") => {
                let mut protein =
                    Protein { coverage: element.number("coverage")?, ..Protein::default() };
                protein.set_sequence(element.text("sequence"));
                let hit = proteins.open_hit(
                    element.require("accession")?,
                    protein,
                    element.number("score")?,
                    data,
                );
                ids.define(element.require("id")?, hit)?;
            }
            ("ProteinHit", "UserParam") => proteins.hit_param(param(element), data),
            ("ProteinIdentification", "UserParam") => {
                let param = param(element);
                match param.name.strip_prefix(GROUP_PREFIX) {
                    Some(number) if number.bytes().all(|byte| byte.is_ascii_digit()) => {
                        self.groups.push(param.value)
                    }
                    // The others refer to ids or to groups by their number, and neither survives.
                    Some(_) => {}
                    None if param.name.starts_with("protein_group_") => {}
                    None => proteins.run_param(param, data),
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// For an identification, assigned to a feature or not, and all that is in it.
    pub fn open_peptide_element(
        &mut self,
        element: &Element,
        ids: &HitIds,
        others: OtherRuns,
    ) -> Result<()> {
        let (section, data) = self.reader.peptides()?;
        match element.name {
            "UserParam" => {
                let (name, kind, value) =
                    (element.text("name"), element.text("type"), element.text("value"));
                match element.parent {
                    "PeptideHit" => section.hit_param(name, kind, value, data)?,
                    _ => section.spectrum_param(name, kind, value, data)?,
                }
            }
            "PeptideHit" => {
                let (sequence, charge) =
                    (element.require("sequence")?, parse_charge(element.text("charge"))?);
                section.open_hit(sequence, charge, element.number("score")?, data)?;
                let [mut before, mut after, mut start, mut end] =
                    ["aa_before", "aa_after", "start", "end"]
                        .map(|key| element.text(key).split_ascii_whitespace());
                for id in element.text("protein_refs").split_ascii_whitespace() {
                    section.add_occurrence(Occurrence {
                        protein: ids.protein(id, data, others)?,
                        start: start.next().and_then(position),
                        end: end.next().and_then(position),
                        before: before.next().map_or(Flank::Unknown, Flank::parse),
                        after: after.next().map_or(Flank::Unknown, Flank::parse),
                    });
                }
            }
            "PeptideIdentification" | "UnassignedPeptideIdentification" => {
                section.open_spectrum(Identification {
                    score_type: element.text("score_type"),
                    higher_is_better: is_higher_better(element),
                    native_id: element.text("spectrum_reference"),
                    mz: element.number("MZ")?,
                    retention_time: element.number("RT")?,
                })
            }
            _ => {}
        }
        Ok(())
    }

    pub fn close(&mut self, name: &str) {
        let RunReader { data, peptides: Some(section), .. } = &mut self.reader else { return };
        match name {
            "PeptideHit" => section.close_hit(data),
            "PeptideIdentification" | "UnassignedPeptideIdentification" => {
                section.close_spectrum(data)
            }
            _ => {}
        }
    }

    pub fn close_run(&mut self, ids: &HitIds, others: OtherRuns) -> Result<()> {
        for text in self.groups.drain(..) {
            let mut fields = text.split(',').map(str::trim);
            let score = parse_number(fields.next().unwrap_or(""), "a group's score")?;
            let members = fields.map(|id| ids.protein(id, &mut self.reader.data, others));
            self.reader.proteins.add_group(score.unwrap_or(0.0), members.collect::<Result<_>>()?);
        }
        Ok(())
    }

    pub fn finish(self) -> Result<(Tables, Provenance)> {
        self.reader.finish()
    }
}

/// OpenMS counts from 0, and writes -1 for an unknown position.
fn position(text: &str) -> Option<NonZeroU32> {
    NonZeroU32::new(text.parse::<u32>().ok()?.checked_add(1)?)
}

fn is_higher_better(element: &Element) -> bool {
    parse_flag(element.text("higher_score_better")).unwrap_or(true)
}

fn param(element: &Element) -> Param {
    Param::new(element.text("name"), value_type(element.text("type")), element.text("value"))
}

/// From `SearchParameters`.
pub fn search_metadata(element: &Element) -> Result<Metadata> {
    Ok(Metadata {
        database: element.text("db").to_owned(),
        database_version: element.text("db_version").to_owned(),
        taxonomy: element.text("taxonomy").to_owned(),
        average_masses: element.text("mass_type") == "average",
        charges: element.text("charges").to_owned(),
        enzyme: element.text("enzyme").replace("unknown_enzyme", ""),
        missed_cleavages: element.text("missed_cleavages").parse().ok(),
        precursor_tolerance: tolerance(element, "precursor_peak_tolerance")?,
        fragment_tolerance: tolerance(element, "peak_mass_tolerance")?,
        ..Metadata::default()
    })
}

fn tolerance(element: &Element, key: &str) -> Result<Option<Tolerance>> {
    let ppm = parse_flag(element.text(&format!("{key}_ppm"))).unwrap_or(false);
    let stated = element.number(key)?.filter(|&value| value != 0.0 || ppm);
    Ok(stated.map(|value| Tolerance { value, ppm }))
}

/// Takes a child of `SearchParameters`.
pub fn add_search_element(search: &mut Metadata, element: &Element) {
    match element.name {
        "FixedModification" => search.fixed_modifications.push(element.text("name").to_owned()),
        "VariableModification" => {
            search.variable_modifications.push(element.text("name").to_owned())
        }
        "UserParam" if element.parent == "SearchParameters" => search.params.push(param(element)),
        _ => {}
    }
}

/// Adds what the `IdentificationRun` says to the settings of its search.
pub fn run_metadata(element: &Element, search: Metadata) -> Metadata {
    Metadata {
        engine: element.text("search_engine").to_owned(),
        engine_version: element.text("search_engine_version").to_owned(),
        date: element.get("date").filter(|&date| date != NO_DATE).unwrap_or("").to_owned(),
        ..search
    }
}
