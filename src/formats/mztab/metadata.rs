//! The MTD section, in both directions.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};

use super::cells::{Parameter, modification_id};
use crate::base::error::{Error, Result};
use crate::formats::common::provenance::{GROUP_SCORE, Provenance};
use crate::formats::common::vocabulary::{self, CUSTOM_SOFTWARE, GROUP_Q_VALUE, Term};
use crate::model::chemistry::Specificity;
use crate::model::{Modification, RunId, ScoreType, Tables};
use crate::notation::{DeclaredModification, Label};

const NO_FIXED: Term = ("MS:1002453", "No fixed modifications searched");
const NO_VARIABLE: Term = ("MS:1002454", "No variable modifications searched");

/// The section's values, by key.
#[derive(Default)]
pub struct Entries {
    values: BTreeMap<String, String>,
    pub provenance: Provenance,
}

impl Entries {
    pub fn add(&mut self, key: &str, value: &str) -> Result<()> {
        if key == "mzTab-version" && !value.starts_with('1') {
            return Err(Error::incompatible(format!("this is mzTab {value}, which holds no PSMs"))
                .remedy("Protea reads mzTab 1.0, the version for proteomics."));
        }
        let setting = value.split_once(" =").filter(|_| key.contains("-setting["));
        if !setting.is_some_and(|(name, value)| self.provenance.take(name, value.trim_start())) {
            self.values.insert(key.to_owned(), value.to_owned());
        }
        Ok(())
    }

    pub fn get(&self, key: &str) -> &str {
        self.values.get(key).map_or("", String::as_str)
    }

    /// The values of `element[n]suffix`, by n.
    pub fn indexed(&self, element: &str, suffix: &str) -> BTreeMap<u32, &str> {
        let index = |key: &str| {
            key.strip_prefix(element)?
                .strip_suffix(suffix)?
                .strip_prefix('[')?
                .strip_suffix(']')?
                .parse()
                .ok()
        };
        self.values.iter().filter_map(|(key, value)| Some((index(key)?, value.as_str()))).collect()
    }

    /// By accession if that is known, since names vary and are sometimes wrong.
    pub fn score_type(&self, key: &str) -> ScoreType {
        let Parameter { accession, name, .. } = Parameter::parse(self.get(key));
        ScoreType::known(accession)
            .unwrap_or_else(|| ScoreType::named(if name.is_empty() { key } else { name }))
    }

    pub fn modifications(&self, element: &str) -> Vec<String> {
        let declare = |(index, cell): (u32, &str)| {
            let Parameter { accession, name, .. } = Parameter::parse(cell);
            let site = ["site", "position"]
                .map(|part| self.get(&format!("{element}[{index}]-{part}")))
                .join(" ");
            let label = if accession.is_empty() { name } else { accession };
            let is_real = ![NO_FIXED.0, NO_VARIABLE.0, ""].contains(&label);
            is_real.then(|| DeclaredModification::new(label, Specificity::parse(&site)).to_string())
        };
        self.indexed(element, "").into_iter().filter_map(declare).collect()
    }
}

pub fn engine<'a>(name: &'a str, version: &'a str) -> Parameter<'a> {
    let parameter = match vocabulary::engine(name) {
        Some(term) => Parameter::term(term),
        None if name.is_empty() => Parameter::term(("MS:1001456", "analysis software")),
        None => Parameter::named(name),
    };
    Parameter { value: version, ..parameter }
}

pub fn run_number(run: RunId) -> u32 {
    run.0 + 1
}

pub fn render(data: &Tables, provenance: Provenance, psm_scores: &[Parameter]) -> String {
    let mut section = Section::default();
    section.line("mzTab-version", "1.0.0");
    section.line("mzTab-mode", "Summary");
    section.line("mzTab-type", "Identification");
    section.line("mzTab-ID", "Protea");
    section.line("description", "Protein groups and peptide-spectrum matches, written by Protea");
    let version = format!("Protea {}", crate::VERSION);
    section.line("software[1]", Parameter { value: &version, ..Parameter::term(CUSTOM_SOFTWARE) });
    for (index, (name, value)) in (1..).zip(provenance.values()) {
        section
            .line(format_args!("software[1]-setting[{index}]"), format_args!("{name} = {value}"));
    }
    for (index, (name, version)) in (2..).zip(data.engines()) {
        section.line(format_args!("software[{index}]"), engine(name, version));
    }
    section.line("protein_search_engine_score[1]", Parameter::term(GROUP_Q_VALUE));
    section.line("protein_search_engine_score[2]", Parameter::named(GROUP_SCORE));
    for (index, score) in (1..).zip(psm_scores) {
        section.line(format_args!("psm_search_engine_score[{index}]"), score);
    }
    let [fixed, variable] = DeclaredModification::in_use(data);
    section.modifications("fixed_mod", &fixed, NO_FIXED);
    section.modifications("variable_mod", &variable, NO_VARIABLE);
    for (run, file) in vocabulary::spectra_files(data).iter_enumerated() {
        let run = format!("ms_run[{}]", run_number(run));
        section.line(format_args!("{run}-format"), Parameter::term(file.format));
        section.line(format_args!("{run}-location"), &file.url);
        section.line(format_args!("{run}-id_format"), Parameter::term(file.id_format));
    }
    section.0
}

#[derive(Default)]
struct Section(String);

impl Section {
    fn line(&mut self, key: impl Display, value: impl Display) {
        let [key, value] =
            [key.to_string(), value.to_string()].map(|text| text.replace(char::is_control, " "));
        let _ = writeln!(self.0, "MTD\t{key}\t{value}");
    }

    fn modifications(&mut self, element: &str, declared: &[DeclaredModification], none: Term) {
        if declared.is_empty() {
            self.line(format_args!("{element}[1]"), Parameter::term(none));
        }
        for (index, DeclaredModification { modification, specificity }) in (1..).zip(declared) {
            let (id, label) = (
                modification_id(modification).unwrap_or_default(),
                Label(modification).to_string(),
            );
            let name = if matches!(modification, Modification::Mass { .. }) {
                "unknown modification"
            } else {
                &label
            };
            self.line(
                format_args!("{element}[{index}]"),
                Parameter { accession: &id, name, value: "" },
            );
            let end = specificity.terminus.map(|end| format!("{end:?}-term"));
            let site =
                specificity.residue.map(|letter| char::from(letter).to_string()).or(end.clone());
            if let Some(site) = site {
                self.line(format_args!("{element}[{index}]-site"), site);
            }
            let owner = if specificity.of_protein { "Protein" } else { "Any" };
            let position = end.map_or("Anywhere".to_owned(), |end| format!("{owner} {end}"));
            self.line(format_args!("{element}[{index}]-position"), position);
        }
    }
}
