//! Writes idXML with one `IdentificationRun`, because OpenMS looks for groups in the first only.

use super::hits::Hits;
use super::{ESCAPED_COMMA, GROUP_PREFIX, LENGTH, type_name};
use crate::base::error::Result;
use crate::formats::common::provenance::{self, GROUP_NUMBERS, GROUP_SCORE, Gaps, Provenance};
use crate::io::text::{Joined, Render, Sink, write_each, write_text};
use crate::io::xml::Xml;
use crate::model::ValueType::{Float, Int, String as Text, StringList};
use crate::model::{Column, Group, Metadata, Param, ProteinId, PsmId, Tables, ValueType, filled};
use crate::notation::DeclaredModification;

/// The schema demands a date. The time of writing would make equal results differ.
pub const NO_DATE: &str = "1970-01-01T00:00:00";

pub fn write(data: &Tables, out: Sink) -> Result<()> {
    let (metadata, is_complete) = combined_metadata(data);
    write_text(out, &head(data, &metadata))?;

    let mut group_of: Column<ProteinId, Option<&Group>> = filled(None, data.proteins.len());
    for group in data.inference.iter().flat_map(|inference| &inference.groups) {
        for &member in &group.members {
            group_of[member] = Some(group);
        }
    }
    write_each(out, data.proteins.len(), |id, text| {
        protein_hit(&mut Xml::at_depth(text, 3), data, id, group_of[id]);
    })?;
    write_text(out, &run_params(data, Gaps { searches: !is_complete, runs: false }))?;

    let (hits, psms) = (Hits::new(data), data.psms_by_spectrum());
    write_each(out, data.spectra.len(), |spectrum, text| {
        let same_search = |a: &PsmId, b: &PsmId| data.psms.search[*a] == data.psms.search[*b];
        for of_one_search in psms[spectrum].chunk_by(same_search) {
            hits.identification(&mut Xml::at_depth(text, 2), spectrum, of_one_search);
        }
    })?;
    write_text(out, "\t</IdentificationRun>\n</IdXML>\n")
}

/// The first search's settings with the modifications of all, as far as OpenMS can read them, and
/// whether that says everything.
fn combined_metadata(data: &Tables) -> (Metadata, bool) {
    let first = data.searches.first().map(|search| search.metadata.clone()).unwrap_or_default();
    let combine = |list: fn(&Metadata) -> &Vec<String>| {
        let mut names: Vec<String> = Vec::new();
        for name in data.searches.iter().flat_map(|search| list(&search.metadata)) {
            if !names.contains(name) && DeclaredModification::parse(name).suits_openms() {
                names.push(name.clone());
            }
        }
        names
    };
    let is_date =
        |date: &&str| date.len() == NO_DATE.len() && date.parse::<jiff::civil::DateTime>().is_ok();
    let combined = Metadata {
        fixed_modifications: combine(|metadata| &metadata.fixed_modifications),
        variable_modifications: combine(|metadata| &metadata.variable_modifications),
        date: first.date.get(..NO_DATE.len()).filter(is_date).unwrap_or("").replace(' ', "T"),
        // MzTabExporter fails on a comma in these.
        engine: first.engine.replace(',', ""),
        engine_version: first.engine_version.replace(',', ""),
        ..first.clone()
    };
    let is_complete = data.searches.len() == 1 && combined == first;
    (combined, is_complete)
}

fn head(data: &Tables, search: &Metadata) -> String {
    let or = |text: &'_ str, default: &str| if text.is_empty() { default } else { text }.to_owned();
    let [precursor, fragment] = [search.precursor_tolerance, search.fragment_tolerance]
        .map(|tolerance| tolerance.map_or((0.0, false), |known| (known.value, known.ppm)));
    let mut text = String::new();
    let mut xml = Xml::document(&mut text);
    xml.tag("IdXML")
        .attr("version", "1.5")
        .attr("xsi:noNamespaceSchemaLocation", "https://www.openms.de/xml-schema/IdXML_1_5.xsd")
        .attr("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance")
        .start();
    xml.tag("SearchParameters")
        .attr("id", "SP_0")
        .attr("db", &search.database)
        .attr("db_version", &search.database_version)
        .attr("taxonomy", &search.taxonomy)
        .attr("mass_type", if search.average_masses { "average" } else { "monoisotopic" })
        .attr("charges", &search.charges)
        .attr("enzyme", or(&search.enzyme, "unknown_enzyme"))
        .optional("missed_cleavages", search.missed_cleavages)
        .attr("precursor_peak_tolerance", precursor.0)
        .attr("precursor_peak_tolerance_ppm", precursor.1)
        .attr("peak_mass_tolerance", fragment.0)
        .attr("peak_mass_tolerance_ppm", fragment.1)
        .start();
    for name in &search.fixed_modifications {
        xml.tag("FixedModification").attr("name", name).empty();
    }
    for name in &search.variable_modifications {
        xml.tag("VariableModification").attr("name", name).empty();
    }
    params(&mut xml, &search.params);
    if let Some(inference) = &data.inference {
        let engine = inference.foreign_engine.as_deref();
        user_param(&mut xml, Text, "InferenceEngine", engine.unwrap_or("Protea"));
        user_param(
            &mut xml,
            Text,
            "InferenceEngineVersion",
            engine.is_none().then_some(crate::VERSION),
        );
    }
    xml.end("SearchParameters");
    xml.tag("IdentificationRun")
        .attr("date", or(&search.date, NO_DATE))
        .attr("search_engine", &search.engine)
        .attr("search_engine_version", &search.engine_version)
        .attr("search_parameters_ref", "SP_0")
        .start();
    xml.tag("ProteinIdentification")
        .attr("score_type", data.inference.as_ref().map(|_| GROUP_SCORE))
        .attr("higher_score_better", true)
        .attr("significance_threshold", 0.0)
        .start();
    text
}

fn protein_hit(xml: &mut Xml, data: &Tables, id: ProteinId, group: Option<&Group>) {
    let protein = &data.proteins[id];
    xml.tag("ProteinHit")
        .attr("id", hit_id(id))
        .attr("accession", data.proteins.accession(id))
        .attr("score", group.map_or(0.0, |group| group.rating.score))
        .optional("coverage", protein.coverage)
        .attr("sequence", &protein.sequence)
        .start();
    user_param(xml, Text, "target_decoy", if protein.is_decoy() { "decoy" } else { "target" });
    if !protein.description.is_empty() {
        user_param(xml, Text, "Description", &protein.description);
    }
    if let Some(length) = protein.length.filter(|_| protein.sequence.is_empty()) {
        user_param(xml, Int, LENGTH, length);
    }
    params(xml, &protein.params);
    if let Some(group) = group {
        for (name, value) in GROUP_NUMBERS {
            if let Some(value) = value(group) {
                user_param(xml, Float, name, value);
            }
        }
        if id == group.members[0] {
            for (name, text) in provenance::GROUP_TEXTS {
                if let Some(text) = text(group) {
                    user_param(xml, Text, name, text);
                }
            }
            let lists = provenance::subgroups(group, &data.proteins);
            if let Some(lists) = lists {
                user_param(xml, Text, provenance::SUBGROUPS, lists);
            }
        }
    }
    xml.end("ProteinHit");
}

fn run_params(data: &Tables, gaps: Gaps) -> String {
    let mut text = String::new();
    let xml = &mut Xml::at_depth(&mut text, 3);
    let runs =
        data.runs.iter_enumerated().map(|(id, run)| run.label(id).replace(',', ESCAPED_COMMA));
    user_param(xml, StringList, "spectra_data", (('[', Joined(runs, ',')), ']'));
    params(xml, &data.params);
    for (name, value) in Provenance::of(data, gaps).values() {
        user_param(xml, Text, name, value);
    }
    for (index, group) in data.inference.iter().flat_map(|inference| &inference.groups).enumerate()
    {
        let members = Joined(group.members.iter().copied().map(hit_id), ',');
        user_param(
            xml,
            Text,
            &format!("{GROUP_PREFIX}{index}"),
            ((group.rating.score, ','), members),
        );
    }
    xml.end("ProteinIdentification");
    text
}

pub(super) fn hit_id(protein: ProteinId) -> impl Render {
    ("PH_", protein.0)
}

pub(super) fn user_param(xml: &mut Xml, value_type: ValueType, name: &str, value: impl Render) {
    xml.tag("UserParam")
        .attr("type", type_name(value_type))
        .attr("name", name)
        .attr("value", value)
        .empty();
}

fn params(xml: &mut Xml, params: &[Param]) {
    for param in params {
        user_param(xml, param.value_type, &param.name, &param.value);
    }
}
