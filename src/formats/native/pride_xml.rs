//! The PRIDE archive's former XML format, which lists each protein with its PSMs.

use foldhash::HashMap;

use crate::base::error::Result;
use crate::formats::common::builder::{Builder, Match, parse_time, shift_label};
use crate::io::number::{parse_charge, parse_position};
use crate::io::source::Source;
use crate::io::xml::{self, Element, Handler};
use crate::model::{
    Flank, Metadata, Occurrence, Protein, Run, ScoreType, Spectrum, SpectrumId, Tables, finite,
    normalized,
};

pub fn detect(head: &str) -> bool {
    xml::root_name(head) == Some("ExperimentCollection")
}

pub fn read(source: Source) -> Result<Tables> {
    let mut reader = Reader::default();
    xml::read(source, &mut reader)?;
    Ok(reader.builder.finish())
}

#[derive(Default)]
struct Reader {
    builder: Builder,
    text: String,
    /// The open experiment's spectra by id, and those that a PSM has referred to so far.
    precursors: HashMap<String, Precursor>,
    spectra: HashMap<String, SpectrumId>,
    open_spectrum: Option<String>,

    accession: String,
    protein: Protein,
    items: Vec<Item>,
    is_in_item: bool,
    /// The position, accession and mass of the open modification.
    modification: [String; 3],
}

#[derive(Clone, Copy, Default)]
struct Precursor {
    charge: i16,
    mz: Option<f64>,
    retention_time: Option<f64>,
}

#[derive(Default)]
struct Item {
    found: Match,
    place: Occurrence,
    reference: String,
    precursor: Precursor,
}

impl Precursor {
    /// The terms appear under the prefixes PSI and MS.
    fn describe(&mut self, element: &Element) -> Result<()> {
        let (accession, value) = (element.text("accession"), element.text("value"));
        let in_minutes =
            accession == "PSI:1000038" || element.text("unitName").starts_with("minute");
        match accession.split_once(':').unwrap_or_default() {
            ("PSI" | "MS", "1000041") => self.charge = parse_charge(value).unwrap_or(0),
            ("PSI" | "MS", "1000040" | "1000744") => {
                self.mz = value.trim().parse().ok().and_then(finite)
            }
            ("PSI" | "MS", "1000894" | "1000016" | "1000038" | "1000039")
            | ("PRIDE", "0000203") => {
                self.retention_time =
                    parse_time(value).map(|time| if in_minutes { time * 60.0 } else { time });
            }
            _ => {}
        }
        Ok(())
    }
}

impl Handler for Reader {
    fn open(&mut self, element: &Element) -> Result<()> {
        self.text.clear();
        match element.name {
            "Experiment" => {
                self.builder.search(Metadata::default());
                self.builder.data.runs.push(Run::default());
                (self.precursors, self.spectra) = Default::default();
            }
            "spectrum" => self.open_spectrum = Some(element.text("id").to_owned()),
            "GelFreeIdentification" | "TwoDimensionalIdentification" => {
                self.protein = Protein::default()
            }
            "PeptideItem" => {
                self.items.push(Item::default());
                self.is_in_item = true;
            }
            "cvParam" | "userParam" => self.parameter(element)?,
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<()> {
        let text = self.text.trim();
        let metadata = self.builder.data.searches.last_mut().map(|search| &mut search.metadata);
        match (name, self.items.last_mut().filter(|_| self.is_in_item), metadata) {
            ("spectrum", ..) => self.open_spectrum = None,
            ("Accession", ..) => text.clone_into(&mut self.accession),
            ("nameOfFile", ..) => {
                if let Some(run) = self.builder.data.runs.last_mut() {
                    *run = Run::at(text);
                }
            }
            ("Database", _, Some(search)) => text.clone_into(&mut search.database),
            ("DatabaseVersion", _, Some(search)) => text.clone_into(&mut search.database_version),
            ("SearchEngine", _, Some(search)) => text.clone_into(&mut search.engine),
            ("Sequence", Some(item), _) => text.clone_into(&mut item.found.peptide),
            ("Start", Some(item), _) => item.place.start = parse_position(text),
            ("End", Some(item), _) => item.place.end = parse_position(text),
            ("SpectrumReference", Some(item), _) => text.clone_into(&mut item.reference),
            ("ModLocation", ..) => self.modification[0] = text.to_owned(),
            ("ModAccession", ..) => self.modification[1] = text.to_owned(),
            ("ModMonoDelta", ..) => self.modification[2] = shift_label(text),
            ("ModificationItem", Some(item), _) => {
                let [position, accession, mass] = std::mem::take(&mut self.modification);
                let label = if mass.len() > 1 { format!("{accession}|{mass}") } else { accession };
                item.found.modifications.push((position.parse().unwrap_or(u32::MAX), label));
            }
            ("PeptideItem", ..) => self.is_in_item = false,
            ("GelFreeIdentification" | "TwoDimensionalIdentification", ..) => {
                self.close_protein()?
            }
            _ => {}
        }
        Ok(())
    }

    fn text(&mut self, text: &str) {
        self.text.push_str(text);
    }
}

impl Reader {
    fn parameter(&mut self, element: &Element) -> Result<()> {
        let (accession, name, value) =
            (element.text("accession"), element.text("name"), element.text("value"));
        if let Some(id) = &self.open_spectrum {
            return self.precursors.entry(id.clone()).or_default().describe(element);
        }
        let is_decoy_mark = accession == "PRIDE:0000303"
            || ["decoy", "decoyhit"].contains(&normalized(name).as_str());
        match (accession, self.items.last_mut().filter(|_| self.is_in_item)) {
            _ if element.parent != "additional" => {}
            _ if is_decoy_mark => self.protein.decoy = Some(!["false", "0"].contains(&value)),
            ("PRIDE:0000063", None) => value.clone_into(&mut self.protein.description),
            ("PRIDE:0000065", Some(item)) => {
                item.place.before = value.bytes().last().map_or(Flank::Unknown, flank)
            }
            ("PRIDE:0000066", Some(item)) => {
                item.place.after = value.bytes().next().map_or(Flank::Unknown, flank)
            }
            (_, Some(item))
                if !accession.starts_with("MOD:") && !accession.starts_with("UNIMOD:") =>
            {
                item.precursor.describe(element)?;
                let is_known = ScoreType::known(accession).is_some();
                item.found
                    .values
                    .push((if is_known { accession } else { name }.to_owned(), value.to_owned()));
            }
            _ => {}
        }
        Ok(())
    }

    fn close_protein(&mut self) -> Result<()> {
        let decoy = self.protein.decoy;
        let data = &mut self.builder.data;
        let protein = data.proteins.add(&self.accession, std::mem::take(&mut self.protein));
        let (run, search) = (
            data.runs.last_key().unwrap_or_default(),
            data.searches.last_key().unwrap_or_default(),
        );
        for Item { found, place, reference, precursor: stated } in std::mem::take(&mut self.items) {
            let precursor = self.precursors.get(&reference).copied().unwrap_or_default();
            let spectrum = self
                .spectra
                .get(&reference)
                .copied()
                .filter(|_| !reference.is_empty())
                .unwrap_or_else(|| {
                    self.builder.data.spectra.push(Spectrum {
                        run,
                        native_id: &if reference.is_empty() {
                            String::new()
                        } else {
                            format!("spectrum={reference}")
                        },
                        mz: precursor.mz.or(stated.mz),
                        retention_time: precursor.retention_time.or(stated.retention_time),
                    })
                });
            self.spectra.insert(reference, spectrum);
            let charge = if stated.charge == 0 { precursor.charge } else { stated.charge };
            let occurrences = vec![Occurrence { protein, ..place }];
            self.builder.add_or_extend(Match {
                spectrum,
                search,
                charge,
                decoy,
                occurrences,
                ..found
            })?;
        }
        Ok(())
    }
}

fn flank(letter: u8) -> Flank {
    if letter == b'-' { Flank::Terminus } else { Flank::of(letter) }
}
