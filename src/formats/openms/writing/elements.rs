//! The elements that idXML and consensusXML have in common.

use std::num::NonZeroU32;

use super::super::{ESCAPED_COMMA, GROUP_PREFIX, NO_DATE, xml_type};
use super::{Hits, MetaValues, RunView};
use crate::base::error::Result;
use crate::io::text::{Joined, Render, Shown, Sink, write_each, write_text};
use crate::io::xml::{Tag, Xml};
use crate::model::ValueType::{String as Text, StringList};
use crate::model::{Occurrence, Param, ProteinId, PsmId, ScoreId, Spectrum, ValueType};
use crate::notation::OpenMsNotation;

/// Only idXML gives the element an id.
pub fn search_parameters(xml: &mut Xml, run: &RunView, id: Option<&str>) {
    let search = &run.search;
    let [precursor, fragment] = [search.precursor_tolerance, search.fragment_tolerance]
        .map(|tolerance| tolerance.map_or((0.0, false), |known| (known.value, known.ppm)));
    xml.tag("SearchParameters")
        .optional("id", id)
        .attr("db", &search.database)
        .attr("db_version", &search.database_version)
        .attr("taxonomy", &search.taxonomy)
        .attr("mass_type", if search.average_masses { "average" } else { "monoisotopic" })
        .attr("charges", &search.charges)
        .attr("enzyme", if search.enzyme.is_empty() { "unknown_enzyme" } else { &search.enzyme })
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
    params(xml, &search.params);
    xml.end("SearchParameters");
}

pub fn identification_run<'x, 'a>(xml: &'x mut Xml<'a>, run: &RunView) -> Tag<'x, 'a> {
    let search = &run.search;
    xml.tag("IdentificationRun")
        .attr("date", if search.date.is_empty() { NO_DATE } else { &search.date })
        .attr("search_engine", &search.engine)
        .attr("search_engine_version", &search.engine_version)
}

/// The whole `ProteinIdentification`.
pub fn write_proteins(run: &RunView, out: Sink) -> Result<()> {
    let (mut text, (score_type, higher_is_better)) = (String::new(), run.score_type());
    (Xml::at_depth(&mut text, 2).tag("ProteinIdentification"))
        .attr("score_type", score_type)
        .attr("higher_score_better", higher_is_better)
        .attr("significance_threshold", 0.0)
        .start();
    write_text(out, &text)?;
    write_each(out, run.data.proteins.len(), |id, text| {
        protein_hit(&mut Xml::at_depth(text, 3), run, id)
    })?;

    text.clear();
    let xml = &mut Xml::at_depth(&mut text, 3);
    let files = run.spectra_files().map(|file| file.replace(',', ESCAPED_COMMA));
    user_param(xml, StringList, "spectra_data", (('[', Joined(files, ',')), ']'));
    params(xml, &run.params());
    for (index, group) in run.groups().iter().enumerate() {
        let members = Joined(group.members.iter().copied().map(hit_id), ',');
        user_param(
            xml,
            Text,
            &format!("{GROUP_PREFIX}{index}"),
            ((run.group_score(group), ','), members),
        );
    }
    xml.end("ProteinIdentification");
    write_text(out, &text)
}

fn protein_hit(xml: &mut Xml, run: &RunView, id: ProteinId) {
    let protein = &run.data.proteins[id];
    xml.tag("ProteinHit")
        .attr("id", hit_id(id))
        .attr("accession", run.data.proteins.accession(id))
        .attr("score", run.protein_score(id))
        .optional("coverage", protein.coverage)
        .attr("sequence", &protein.sequence)
        .start();
    user_param(xml, Text, "target_decoy", if protein.is_decoy() { "decoy" } else { "target" });
    if !protein.description.is_empty() {
        user_param(xml, Text, "Description", &protein.description);
    }
    params(xml, &run.protein_params(id));
    xml.end("ProteinHit");
}

pub fn open_identification(tag: Tag, hits: &Hits, spectrum: Spectrum, psms: &[PsmId]) {
    let (score_type, higher_is_better) =
        hits.score_type(psms.first().copied(), hits.main_score(psms));
    tag.attr("score_type", score_type)
        .attr("higher_score_better", higher_is_better)
        .attr("significance_threshold", "0")
        .optional("MZ", spectrum.mz)
        .optional("RT", spectrum.retention_time)
        .nonempty("spectrum_reference", spectrum.native_id)
        .start();
}

pub fn peptide_hits(xml: &mut Xml, hits: &Hits, psms: &[PsmId]) {
    let main = hits.main_score(psms);
    for &psm in psms {
        peptide_hit(xml, hits, psm, main);
    }
}

fn peptide_hit(xml: &mut Xml, hits: &Hits, psm: PsmId, main: Option<ScoreId>) {
    let data = hits.data;
    data.preload_peptides_from(psm);
    let places = &data.psms.occurrences[psm];
    let any = |known: fn(&Occurrence) -> bool| places.iter().any(known).then_some(places.iter());
    let flanked = any(|at| (at.before, at.after) != Default::default());
    let placed = any(|at| at.start.is_some() || at.end.is_some());
    xml.tag("PeptideHit")
        .attr("score", hits.score(psm, main))
        .attr("sequence", Shown(OpenMsNotation(&data.peptides, data.psms.peptidoform[psm])))
        .attr("charge", data.psms.charge[psm])
        .optional(
            "aa_before",
            flanked.clone().map(|all| Joined(all.map(|at| at.before.symbol('[', 'X')), ' ')),
        )
        .optional(
            "aa_after",
            flanked.map(|all| Joined(all.map(|at| at.after.symbol(']', 'X')), ' ')),
        )
        .optional("start", placed.clone().map(|all| Joined(all.map(|at| from_zero(at.start)), ' ')))
        .optional("end", placed.map(|all| Joined(all.map(|at| from_zero(at.end)), ' ')))
        .optional(
            "protein_refs",
            any(|_| true).map(|all| Joined(all.map(|at| hit_id(at.protein)), ' ')),
        )
        .start();
    xml.add(&hits.target_decoy, hits.target_or_decoy(psm));
    hits.protein_references(psm, xml);
    hits.other_scores(psm, main, |name, value, _| xml.add(name, value));
    hits.further_values(psm, xml);
    xml.end("PeptideHit");
}

fn from_zero(position: Option<NonZeroU32>) -> i64 {
    position.map_or(-1, |at| i64::from(at.get()) - 1)
}

fn hit_id(protein: ProteinId) -> impl Render {
    ("PH_", protein.0)
}

fn user_param(xml: &mut Xml, value_type: ValueType, name: &str, value: impl Render) {
    xml.tag("UserParam")
        .attr("type", xml_type(value_type))
        .attr("name", name)
        .attr("value", value)
        .empty();
}

fn params(xml: &mut Xml, params: &[Param]) {
    for param in params {
        user_param(xml, param.value_type, &param.name, &param.value);
    }
}
