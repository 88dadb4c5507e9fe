//! Reads the frame of an idXML file. Each `IdentificationRun` becomes a dataset of its own, since
//! each has its own ids, score types and groups; at the end they are merged.

use std::sync::Arc;

use super::peptides::PeptideSection;
use super::proteins::ProteinSection;
use super::value_type;
use crate::base::error::{Error, Result};
use crate::base::tally::excerpt;
use crate::formats::common::ids::Ids;
use crate::io::number::parse_flag;
use crate::io::source::Source;
use crate::io::xml::{self, Element, Handler, Nesting, Refused};
use crate::model::{Metadata, Param, ProteinId, Search, Tables, Tolerance};

pub fn read(source: Source) -> Result<Tables> {
    let mut reader = Reader::default();
    xml::read(source, &mut reader)?;
    Ok(reader.earlier.runs.into_iter().fold(Tables::default(), |mut all, run| {
        all.append(run);
        all
    }))
}

#[derive(Default)]
struct Reader {
    searches: Vec<(String, Metadata)>,
    earlier: EarlierRuns,
    current: Option<Run>,
    /// Only in a fork.
    forked_at: Option<Layout>,
}

/// The sizes of all that reading PSMs can add to, besides the PSMs. While they stay, a fork's ids
/// mean the same as ours.
type Layout = [usize; 7];

/// The runs that have been closed, and the `ProteinHit` ids of all runs.
#[derive(Default)]
pub(super) struct EarlierRuns {
    runs: Vec<Tables>,
    /// The numbers of the open run and of the hits, which forks know too.
    open_run: u32,
    defined: usize,
    hits: Arc<Ids<(u32, ProteinId)>>,
}

impl EarlierRuns {
    /// Each run may use the ids anew.
    pub fn define(&mut self, id: &str, protein: ProteinId) -> Result<()> {
        self.defined += 1;
        match Arc::make_mut(&mut self.hits).insert(id, (self.open_run, protein)) {
            Some((run, other)) if run == self.open_run && other != protein => {
                Err(Error::corrupt(format!("two proteins have the id '{}'", excerpt(id))))
            }
            _ => Ok(()),
        }
    }

    /// Old files refer to the hits of an earlier run, which are then copied into `data`.
    pub fn protein(&self, id: &str, data: &mut Tables) -> Result<ProteinId> {
        let &(run, protein) = self.hits.get(id).ok_or_else(|| {
            Error::corrupt(format!("'{id}' refers to a ProteinHit that is not in the file"))
                .remedy("Run PeptideIndexer on the file to restore its protein references.")
        })?;
        if run == self.open_run {
            return Ok(protein);
        }
        let Tables { proteins, .. } = self.runs.get(run as usize).ok_or_else(not_for_forks)?;
        Ok(data.proteins.add(proteins.accession(protein), proteins[protein].clone()))
    }
}

/// It makes the block be read again, and is never shown.
pub(super) fn not_for_forks() -> Error {
    Error::corrupt("a fork reads only PSMs of the open run")
}

struct Run {
    data: Tables,
    proteins: ProteinSection,
    /// Started by the first `PeptideIdentification`.
    peptides: Option<PeptideSection>,
}

impl Handler for Reader {
    const RECORD: Option<&str> = Some("PeptideIdentification");
    const NESTING: Nesting = &[
        ("IdentificationRun", None),
        ("ProteinIdentification", Some("IdentificationRun")),
        ("ProteinHit", Some("ProteinIdentification")),
        ("PeptideIdentification", Some("IdentificationRun")),
        ("PeptideHit", Some("PeptideIdentification")),
    ];

    fn fork(&self, parent: &str) -> Option<Self> {
        let open_run = self.current.as_ref().filter(|_| parent == "IdentificationRun")?;
        let Run { data, peptides: Some(section), .. } = open_run else { return None };
        let run = Run {
            data: data.without_rows(),
            proteins: ProteinSection::new(None),
            peptides: Some(section.fork()?),
        };
        let earlier =
            EarlierRuns { runs: Vec::new(), hits: self.earlier.hits.clone(), ..self.earlier };
        Some(Self { searches: Vec::new(), earlier, current: Some(run), forked_at: self.layout() })
    }

    fn absorb(&mut self, mut fork: Self) -> std::result::Result<Option<Self>, Refused> {
        if fork.forked_at != self.layout() || fork.forked_at != fork.layout() {
            return Err(Refused);
        }
        let (
            Some(Run { data, peptides: Some(own), .. }),
            Some(Run { data: part, peptides: Some(other), .. }),
        ) = (&mut self.current, &mut fork.current)
        else {
            return Err(Refused);
        };
        data.take_rows_of(part);
        own.evidence.append(&mut other.evidence);
        Ok(part.is_worth_reusing().then_some(fork))
    }

    fn open(&mut self, element: &Element) -> Result<()> {
        let Some(Run { data, proteins, peptides }) = &mut self.current else {
            return self.open_outside_run(element);
        };
        match (element.parent, element.name) {
            (_, "PeptideIdentification" | "PeptideHit")
            | ("PeptideIdentification" | "PeptideHit", _) => {
                let section = match peptides {
                    Some(section) => section,
                    None => peptides.insert(PeptideSection::new(proteins.prepare(data)?)),
                };
                section.open(element, data, &self.earlier)
            }
            _ if self.forked_at.is_some() => Err(not_for_forks()),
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
            ("IdentificationRun", _) if self.forked_at.is_some() => Err(not_for_forks()),
            ("IdentificationRun", _) => self.close_run(),
            _ => Ok(()),
        }
    }
}

impl Reader {
    fn layout(&self) -> Option<Layout> {
        let data = &self.current.as_ref()?.data;
        Some([
            self.earlier.open_run as usize,
            self.earlier.defined,
            data.runs.len(),
            data.scores.iter().count(),
            data.psms.annotations.keys.len(),
            data.spectra.annotations.keys.len(),
            data.searches.iter().filter(|search| search.main_score.is_some()).count(),
        ])
    }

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
        let mut data = Tables::default();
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
        let is_ours = peptides.written_by_protea;
        let evidence = peptides.finish(&mut data);
        proteins.finish(&mut data, evidence, &self.earlier)?;
        // We write a scan once for each search and for each of its precursors.
        if is_ours {
            data.merge_repeated_spectra();
        }
        self.earlier.runs.push(data);
        self.earlier.open_run += 1;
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
