//! Reads the frame of an idXML file. Each `IdentificationRun` becomes a dataset of its own, since
//! each has its own ids, score types and groups; at the end they are merged.

use super::peptides::PeptideSection;
use super::proteins::ProteinSection;
use super::value_type;
use crate::error::{Error, Result};
use crate::formats::number::parse_flag;
use crate::formats::source::Source;
use crate::formats::xml::{self, Element, Handler};
use crate::model::{Dataset, Dictionary, Metadata, Param, ProteinId, Search, Tolerance};

pub fn read(source: Source) -> Result<Dataset> {
    let mut reader = Reader::default();
    xml::read(source, &mut reader)?;
    Ok(reader.earlier.runs.into_iter().fold(Dataset::default(), |mut all, run| {
        all.append(run);
        all
    }))
}

#[derive(Default)]
struct Reader {
    searches: Vec<(String, Metadata)>,
    earlier: EarlierRuns,
    current: Option<Run>,
}

/// The runs that have been closed, and the `ProteinHit` ids of all runs.
#[derive(Default)]
pub(super) struct EarlierRuns {
    runs: Vec<Dataset>,
    hits: Dictionary<(usize, ProteinId)>,
}

impl EarlierRuns {
    pub fn define(&mut self, id: &str, protein: ProteinId) {
        self.hits.insert(id, (self.runs.len(), protein));
    }

    /// Old files refer to the hits of an earlier run, which are then copied into `data`.
    pub fn protein(&self, id: &str, data: &mut Dataset) -> Result<ProteinId> {
        let &(run, protein) = self.hits.get(id).ok_or_else(|| {
            Error::corrupt(format!("'{id}' refers to a ProteinHit that is not in the file"))
                .remedy("Run PeptideIndexer on the file to restore its protein references.")
        })?;
        Ok(self.runs.get(run).map_or(protein, |Dataset { proteins, .. }| {
            data.proteins.add(proteins.accession(protein), proteins[protein].clone())
        }))
    }
}

struct Run {
    data: Dataset,
    proteins: ProteinSection,
    /// Started by the first `PeptideIdentification`.
    peptides: Option<PeptideSection>,
}

impl Handler for Reader {
    fn open(&mut self, element: &Element) -> Result<()> {
        let Some(Run { data, proteins, peptides }) = &mut self.current else {
            return self.open_outside_run(element);
        };
        match (element.parent, element.name) {
            (_, "PeptideIdentification") | ("PeptideIdentification" | "PeptideHit", _) => {
                let section = match peptides {
                    Some(section) => section,
                    None => peptides.insert(PeptideSection::new(proteins.prepare(data)?)),
                };
                section.open(element, data, &self.earlier)
            }
            _ => proteins.open(element, data, &mut self.earlier),
        }
    }

    fn close(&mut self, name: &str) -> Result<()> {
        match (name, &mut self.current) {
            ("PeptideHit", Some(Run { data, peptides: Some(section), .. })) => {
                section.close_hit(data)
            }
            ("PeptideIdentification", Some(Run { data, peptides: Some(section), .. })) => {
                section.close_spectrum(data)
            }
            ("IdentificationRun", _) => self.close_run(),
            _ => Ok(()),
        }
    }
}

impl Reader {
    fn open_outside_run(&mut self, element: &Element) -> Result<()> {
        let name = || element.text("name").to_owned();
        match (element.name, self.searches.last_mut()) {
            ("SearchParameters", _) => {
                self.searches.push((element.text("id").into(), metadata(element)?))
            }
            ("FixedModification", Some((_, search))) => search.fixed_modifications.push(name()),
            ("VariableModification", Some((_, search))) => {
                search.variable_modifications.push(name())
            }
            ("UserParam", Some((_, search))) if element.parent == "SearchParameters" => {
                let value_type = value_type(element.text("type"));
                search.params.push(Param::new(&name(), value_type, element.text("value")));
            }
            ("IdentificationRun", _) => self.open_run(element),
            _ => {}
        }
        Ok(())
    }

    fn open_run(&mut self, element: &Element) {
        let reference = element.text("search_parameters_ref");
        let settings = self.searches.iter().rev().find(|(id, _)| id == reference);
        let mut metadata = Metadata {
            engine: element.text("search_engine").to_owned(),
            engine_version: element.text("search_engine_version").to_owned(),
            date: element
                .get("date")
                .filter(|&date| date != super::writer::NO_DATE)
                .unwrap_or("")
                .to_owned(),
            ..settings.map(|(_, metadata)| metadata.clone()).unwrap_or_default()
        };
        let engine = metadata.params.iter().find(|param| param.name == "InferenceEngine");
        let proteins = ProteinSection::new(engine.map(|param| param.value.clone()));
        metadata.params.retain(|param| !param.name.starts_with("InferenceEngine"));
        let mut data = Dataset::default();
        data.searches.push(Search { metadata, ..Search::default() });
        self.current = Some(Run { data, proteins, peptides: None });
    }

    fn close_run(&mut self) -> Result<()> {
        let Some(Run { mut data, mut proteins, peptides }) = self.current.take() else {
            return Ok(());
        };
        let peptides = match peptides {
            Some(section) => section,
            None => PeptideSection::new(proteins.prepare(&mut data)?),
        };
        let evidence = peptides.finish(&mut data);
        proteins.finish(&mut data, evidence, &self.earlier)?;
        // We write a spectrum once for each search.
        if data.searches.len() > 1 {
            data.merge_repeated_spectra();
        }
        self.earlier.runs.push(data);
        Ok(())
    }
}

fn metadata(element: &Element) -> Result<Metadata> {
    let text = |key| element.text(key).to_owned();
    let tolerance = |key: &str| -> Result<_> {
        let ppm = parse_flag(element.text(&format!("{key}_ppm"))).unwrap_or(false);
        let stated = |value: &f64| *value != 0.0 || ppm;
        Ok(element.number(key)?.filter(stated).map(|value| Tolerance { value, ppm }))
    };
    Ok(Metadata {
        database: text("db"),
        database_version: text("db_version"),
        taxonomy: text("taxonomy"),
        average_masses: element.text("mass_type") == "average",
        charges: text("charges"),
        enzyme: text("enzyme").replace("unknown_enzyme", ""),
        missed_cleavages: element.text("missed_cleavages").parse().ok(),
        precursor_tolerance: tolerance("precursor_peak_tolerance")?,
        fragment_tolerance: tolerance("peak_mass_tolerance")?,
        ..Metadata::default()
    })
}
