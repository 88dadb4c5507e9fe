//! The software, settings, databases and spectra files of an mzIdentML document.

use std::sync::Arc;

use foldhash::HashMap;

use super::super::{AVERAGE_MASSES, PPM, SPECIFICITY_RULES, TOLERANCE_PLUS};
use super::{ModificationText, Parameter};
use crate::base::error::Result;
use crate::formats::common::provenance::Provenance;
use crate::formats::common::vocabulary::{self, CUSTOM_SOFTWARE};
use crate::io::number::parse_flag;
use crate::io::xml::Element;
use crate::model::chemistry::{Specificity, Terminus};
use crate::model::{Dictionary, Metadata, Param, Run, RunId, Search, SearchId, Tables, Tolerance};
use crate::notation::DeclaredModification;

#[derive(Default)]
pub struct Protocols {
    pub provenance: Provenance,
    pub runs: Arc<Dictionary<RunId>>,
    /// Names and versions, by id.
    software: HashMap<String, (String, String)>,
    databases: HashMap<String, (String, String)>,
    protocols: HashMap<String, Metadata>,
    analyses: Vec<Analysis>,
    inference_software: String,
    /// The id of the open `AnalysisSoftware` or protocol.
    open_id: String,
    modification: Option<OpenModification>,
}

/// A `SpectrumIdentification`, by the ids that it joins.
struct Analysis {
    list: String,
    protocol: String,
    database: String,
    date: String,
}

struct OpenModification {
    text: ModificationText,
    fixed: bool,
    residues: String,
    rule: Specificity,
}

impl Protocols {
    pub fn open(&mut self, element: &Element, data: &mut Tables) -> Result<()> {
        let text = |key| element.text(key).to_owned();
        match element.name {
            "AnalysisSoftware" => {
                self.open_id = text("id");
                self.software.insert(text("id"), (text("name"), text("version")));
            }
            "SpectrumIdentification" => self.analyses.push(Analysis {
                list: text("spectrumIdentificationList_ref"),
                protocol: text("spectrumIdentificationProtocol_ref"),
                database: String::new(),
                date: text("activityDate"),
            }),
            "SearchDatabaseRef" => {
                if let Some(last) = self.analyses.last_mut() {
                    last.database = text("searchDatabase_ref");
                }
            }
            "SpectrumIdentificationProtocol" => {
                let software = self.software.get(element.text("analysisSoftware_ref"));
                let (engine, engine_version) = software.cloned().unwrap_or_default();
                self.open_id = text("id");
                self.protocols
                    .insert(text("id"), Metadata { engine, engine_version, ..Metadata::default() });
            }
            "ProteinDetectionProtocol" => {
                self.open_id.clear();
                self.inference_software = text("analysisSoftware_ref");
            }
            "SearchDatabase" => {
                let location = vocabulary::location(element.text("location"));
                self.databases.insert(text("id"), (location, text("version")));
            }
            "SpectraData" => {
                let run = Run::at(&vocabulary::location(element.text("location")));
                Arc::make_mut(&mut self.runs)
                    .insert(element.require("id")?, data.runs.push_and_get_key(run));
            }
            "SearchModification" => {
                self.modification = Some(OpenModification {
                    text: ModificationText::with_mass(element.text("massDelta")),
                    fixed: parse_flag(element.text("fixedMod")).unwrap_or(false),
                    residues: text("residues"),
                    rule: Specificity::default(),
                });
            }
            _ => self.open_setting(element),
        }
        Ok(())
    }

    fn open_setting(&mut self, element: &Element) {
        let parameter = Parameter::of(element);
        if let (Some(parameter), "SoftwareName") = (parameter, element.parent) {
            let is_custom = parameter.accession == CUSTOM_SOFTWARE.0;
            let name = if is_custom { parameter.value } else { parameter.name };
            let software = self.software.get_mut(&self.open_id).filter(|_| !name.is_empty());
            return software.into_iter().for_each(|software| software.0 = name.replace('\\', ""));
        }
        if let (Some(parameter), Some(open)) = (parameter, &mut self.modification) {
            match SPECIFICITY_RULES.iter().find(|(term, ..)| term.0 == parameter.accession) {
                Some(&(_, end, of_protein)) => {
                    open.rule = Specificity { residue: None, terminus: Some(end), of_protein }
                }
                None => open.text.describe(parameter),
            }
            return;
        }
        let Some(metadata) = self.protocols.get_mut(&self.open_id) else { return };
        let tolerance = || {
            let ppm = element.text("unitAccession") == PPM.0 || element.text("unitName") == PPM.1;
            let value = element.text("value").split_whitespace().next()?.parse().ok();
            Some(Tolerance { value: value.and_then(crate::model::finite)?, ppm })
        };
        match (element.parent, parameter) {
            (_, None) if element.name == "Enzyme" => {
                metadata.missed_cleavages = element.text("missedCleavages").parse().ok();
            }
            ("EnzymeName", Some(enzyme)) => metadata.enzyme = enzyme.name.to_lowercase(),
            ("ParentTolerance", Some(p)) if p.accession == TOLERANCE_PLUS.0 => {
                metadata.precursor_tolerance = tolerance()
            }
            ("FragmentTolerance", Some(p)) if p.accession == TOLERANCE_PLUS.0 => {
                metadata.fragment_tolerance = tolerance()
            }
            ("AdditionalSearchParams", Some(p)) if p.accession == AVERAGE_MASSES.0 => {
                metadata.average_masses = true
            }
            ("AdditionalSearchParams", Some(p))
                if !self.provenance.take(p.name, p.value) && !p.value.is_empty() =>
            {
                metadata.params.push(Param::new(p.name, p.value_type, p.value));
            }
            _ => {}
        }
    }

    pub fn close(&mut self, name: &str) {
        let Some(open) = self.modification.take_if(|_| name == "SearchModification") else {
            return;
        };
        let Some(metadata) = self.protocols.get_mut(&self.open_id) else { return };
        let list = if open.fixed {
            &mut metadata.fixed_modifications
        } else {
            &mut metadata.variable_modifications
        };
        let mut sites: Vec<_> = match open.residues.as_str() {
            "N-term" => vec![Specificity { terminus: Some(Terminus::N), ..open.rule }],
            "C-term" => vec![Specificity { terminus: Some(Terminus::C), ..open.rule }],
            letters => (letters.bytes().filter(u8::is_ascii_uppercase))
                .map(|letter| Specificity { residue: Some(letter), ..open.rule })
                .collect(),
        };
        sites.extend(sites.is_empty().then_some(open.rule));
        list.extend(
            sites
                .into_iter()
                .map(|site| DeclaredModification::new(&open.text.label(), site).to_string()),
        );
    }

    /// Makes a search of each analysis, now that everything it refers to has been read.
    pub fn add_searches(&mut self, data: &mut Tables) -> Result<()> {
        for analysis in &self.analyses {
            let (database, database_version) =
                self.databases.get(&analysis.database).cloned().unwrap_or_default();
            let settings = self.protocols.get(&analysis.protocol).cloned().unwrap_or_default();
            let metadata =
                Metadata { database, database_version, date: analysis.date.clone(), ..settings };
            data.searches.push(Search { metadata, ..Search::default() });
        }
        self.provenance.restore(data)
    }

    pub fn search_of_list(&self, list: &str, data: &mut Tables) -> SearchId {
        let index = self.analyses.iter().position(|analysis| analysis.list == list);
        let known = index.filter(|&index| index < data.searches.len()).map(SearchId::from);
        known.unwrap_or_else(|| data.searches.push_and_get_key(Search::default()))
    }

    pub fn inference_engine(&self) -> String {
        self.software.get(&self.inference_software).map_or("unknown", |(name, _)| name).to_owned()
    }
}
