//! Reads mzIdentML leniently, since many real files break its schema. Each part of the document has
//! its own reader; they meet through the ids that elements refer to.

mod groups;
mod protocols;
mod results;
mod sequences;

use groups::Groups;
use protocols::Protocols;
use results::Results;
use sequences::{SequenceIds, Sequences};

use super::UNKNOWN_MODIFICATION;
use crate::base::error::Result;
use crate::formats::common::builder::shift_label;
use crate::formats::common::provenance::SET_ASIDE;
use crate::formats::common::vocabulary;
use crate::io::source::Source;
use crate::io::xml::{self, Element, Handler, Nesting, Refused};
use crate::model::{Peptides, Tables, ValueType};

pub fn read(source: Source) -> Result<Tables> {
    let mut reader = Reader::default();
    let file = source.name.clone();
    xml::read(source, &mut reader)?;
    let Reader { mut data, protocols, sequences, results, groups, .. } = reader;
    sequences.ambiguous.warn(
        &format!("{file}: some ids are given to different proteins or peptides"),
        "The last of them counts.",
    );
    let evidence = results.finish(&data, &file)?;
    data.inference = groups.finish(&protocols, evidence);
    protocols.provenance.restore_record(&mut data);
    vocabulary::finish_spectra(&mut data);
    Ok(data)
}

#[derive(Clone, Copy, Default)]
enum Part {
    #[default]
    Protocols,
    Sequences,
    Results,
    Groups,
}

#[derive(Default)]
struct Reader {
    data: Tables,
    part: Part,
    protocols: Protocols,
    sequences: Sequences,
    results: Results,
    groups: Groups,
    /// Only in a fork.
    forked_at: Option<Layout>,
}

/// While it stays, a fork's ids mean the same as ours.
type Layout = [usize; 3];

impl Reader {
    fn layout(&self) -> Option<Layout> {
        let Tables { searches, spectra, .. } = &self.data;
        (matches!(self.part, Part::Results) && !self.results.has_warnings()).then_some([
            self.results.revision,
            searches.len(),
            spectra.annotations.keys.len(),
        ])
    }
}

impl Handler for Reader {
    const RECORD: Option<&str> = Some("SpectrumIdentificationResult");
    const NESTING: Nesting = &[
        ("SequenceCollection", None),
        ("SpectrumIdentificationList", None),
        ("SpectrumIdentificationResult", Some("SpectrumIdentificationList")),
        ("SpectrumIdentificationItem", Some("SpectrumIdentificationResult")),
        ("ProteinDetectionList", None),
    ];

    fn fork(&self, parent: &str) -> Option<Self> {
        let layout = self.layout().filter(|_| parent == "SpectrumIdentificationList")?;
        Some(Self {
            data: Tables { peptides: Peptides::default(), ..self.data.without_rows() },
            part: Part::Results,
            results: self.results.fork(),
            forked_at: Some(layout),
            ..Self::default()
        })
    }

    fn absorb(&mut self, mut fork: Self) -> std::result::Result<Option<Self>, Refused> {
        if fork.forked_at != self.layout() || fork.forked_at != fork.layout() {
            return Err(Refused);
        }
        self.data.take_rows_of(&mut fork.data);
        self.results.absorb(&mut fork.results);
        Ok(Some(fork))
    }

    fn open(&mut self, element: &Element) -> Result<()> {
        let Self { data, part, protocols, sequences, results, groups, .. } = self;
        match (element.name, *part) {
            ("SequenceCollection", _) => *part = Part::Sequences,
            ("AnalysisData", _) if data.searches.is_empty() => protocols.add_searches(data)?,
            ("SpectrumIdentificationList", _) => {
                *part = Part::Results;
                let search = protocols.search_of_list(element.text("id"), data);
                results.open_list(search, protocols, &sequences.ids);
            }
            ("ProteinDetectionList", _) => *part = Part::Groups,
            (_, Part::Protocols) => protocols.open(element, data)?,
            (_, Part::Sequences) => sequences.open(element, data)?,
            (_, Part::Results) => results.open(element, data)?,
            (_, Part::Groups) => groups.open(element, data, &sequences.ids)?,
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<()> {
        match (name, self.part) {
            ("SequenceCollection" | "SpectrumIdentificationList" | "ProteinDetectionList", _) => {
                self.part = Part::Protocols;
            }
            (_, Part::Protocols) => self.protocols.close(name),
            (_, Part::Sequences) => self.sequences.close(name, &mut self.data)?,
            (_, Part::Results) => self.results.close(name, &mut self.data),
            (_, Part::Groups) => self.groups.close(name),
        }
        Ok(())
    }

    fn text(&mut self, text: &str) {
        if let Part::Sequences = self.part {
            self.sequences.text(text);
        }
    }
}

/// A `cvParam`, or a `userParam`, whose accession is empty.
#[derive(Clone, Copy)]
struct Parameter<'a> {
    accession: &'a str,
    name: &'a str,
    value: &'a str,
    value_type: ValueType,
}

impl<'a> Parameter<'a> {
    fn of(element: &Element<'a>) -> Option<Self> {
        matches!(element.name, "cvParam" | "userParam").then(|| Self {
            accession: element.text("accession"),
            name: element.text("name").trim_start_matches(SET_ASIDE),
            value: element.text("value"),
            value_type: match element.text("type") {
                "xsd:double" | "xsd:float" => ValueType::Float,
                "xsd:int" | "xsd:integer" => ValueType::Int,
                _ => ValueType::String,
            },
        })
    }
}

/// Collects what a `Modification` or `SearchModification` says into a label.
#[derive(Default)]
struct ModificationText {
    name: String,
    mass: String,
}

impl ModificationText {
    fn with_mass(mass: &str) -> Self {
        Self {
            name: String::new(),
            mass: if mass.is_empty() { String::new() } else { shift_label(mass) },
        }
    }

    fn describe(&mut self, parameter: Parameter) {
        match parameter.accession {
            id if id.starts_with("UNIMOD:") => id.clone_into(&mut self.name),
            _ if !self.name.is_empty() => {}
            id if id.starts_with("MOD:") => id.clone_into(&mut self.name),
            id if id == UNKNOWN_MODIFICATION.0 && parameter.value.parse::<f64>().is_err() => {
                parameter.value.clone_into(&mut self.name);
            }
            _ => {}
        }
    }

    fn label(&self) -> String {
        match (self.name.as_str(), self.mass.as_str()) {
            ("", "") => UNKNOWN_MODIFICATION.1.to_owned(),
            (only, "") | ("", only) => only.to_owned(),
            (name, mass) => format!("{name}|{mass}"),
        }
    }
}
