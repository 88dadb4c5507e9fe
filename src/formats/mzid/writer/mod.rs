//! Writes mzIdentML 1.2. All searches share one list, so that each spectrum has one result.
//!
//! - Every peptide needs its position, which `-fasta` gives. Decoys that the engine has made itself are in
//!   no database, so they have none.
//! - Several engines share one protocol, with the term for consensus scoring and the widest of their
//!   settings.
//! - OpenMS reads only a q-value or a score that has an engine's term. A PSM without either gets one more
//!   term, which repeats a known score, or is a q-value of 1 if the PSM is not its spectrum's best.
//! - A column that has the name of an attribute, such as `rank`, gets `Protea:input:` before it, since
//!   pyteomics would confuse the two.

mod groups;
mod protocols;
mod results;
mod scores;
mod sequences;

use sequences::EvidenceIndex;

use crate::base::error::Result;
use crate::base::threads;
use crate::formats::common::provenance::SET_ASIDE;
use crate::formats::common::vocabulary::Term;
use crate::io::text::{Render, Sink, rendered, write_text};
use crate::io::xml::{Prepared, Tag, Xml};
use crate::model::{Tables, ValueType};

const DATABASE_ID: &str = "SDB";
const LIST_ID: &str = "SIL";
const GROUP_LIST_ID: &str = "PDL";

pub fn write(data: &Tables, out: Sink) -> Result<()> {
    if data.psms.len() == 0 {
        log::warn!("The mzIdentML file has no PSMs, which its schema does not allow.");
    }
    write_text(out, &protocols::head(data))?;
    let ((evidence, psms), written) = threads::join(
        || (EvidenceIndex::of(data), data.psms_by_spectrum()),
        || sequences::write_start(data, out),
    );
    written?;
    sequences::write_evidence(data, &evidence, out)?;
    write_text(out, &protocols::analyses_and_inputs(data))?;
    let (groups, written) = threads::join(
        || data.inference.as_ref().map(|found| (found, groups::matches(data, found, &evidence))),
        || results::write(data, &evidence, &psms, out),
    );
    written?;
    if let Some((inference, matches)) = groups {
        groups::write(data, inference, matches, out)?;
    }
    write_text(out, "\t\t</AnalysisData>\n\t</DataCollection>\n</MzIdentML>\n")
}

/// The vocabulary escapes X!Tandem's exclamation mark, and validators compare names literally.
fn term_name(name: &str) -> String {
    name.replacen('!', "\\!", 1)
}

fn cv<'x, 'a>(xml: &'x mut Xml<'a>, (accession, name): Term) -> Tag<'x, 'a> {
    let tag = xml.tag("cvParam").attr("cvRef", "PSI-MS");
    tag.attr("accession", accession).attr("name", term_name(name))
}

fn prepared_cv(depth: usize, (accession, name): Term) -> Prepared {
    let attributes = [("cvRef", "PSI-MS"), ("accession", accession), ("name", &term_name(name))];
    Prepared::new(depth, "cvParam", &attributes, "value")
}

fn unit_attributes((accession, name): Term) -> [(&'static str, &'static str); 3] {
    [("unitCvRef", "UO"), ("unitAccession", accession), ("unitName", name)]
}

fn cv_with_unit(xml: &mut Xml, term: Term, value: impl Render, unit: Term) {
    cv(xml, term).attr("value", value).attrs(&unit_attributes(unit)).empty();
}

fn type_name(value_type: ValueType) -> &'static str {
    match value_type {
        ValueType::Float => "xsd:double",
        ValueType::Int => "xsd:integer",
        _ => "xsd:string",
    }
}

/// pyteomics puts an element's attributes, children and parameters into one dictionary.
fn param_name(name: &str) -> impl Render {
    const TAKEN: [&str; 21] = [
        "id",
        "name",
        "rank",
        "chargeState",
        "peptide_ref",
        "experimentalMassToCharge",
        "calculatedMassToCharge",
        "calculatedPI",
        "passThreshold",
        "massTable_ref",
        "sample_ref",
        "PeptideEvidenceRef",
        "PeptideSequence",
        "Modification",
        "spectrumID",
        "spectraData_ref",
        "SpectrumIdentificationItem",
        "accession",
        "length",
        "searchDatabase_ref",
        "Seq",
    ];
    (TAKEN.contains(&name).then_some(SET_ASIDE), name)
}

fn user_param(xml: &mut Xml, name: &str, value_type: ValueType, value: impl Render) {
    let tag = xml.tag("userParam").attr("name", param_name(name)).attr("value", value);
    tag.attr("type", type_name(value_type)).empty();
}

fn prepared_user_param(depth: usize, name: &str, value_type: ValueType) -> Prepared {
    let prepared =
        Prepared::new(depth, "userParam", &[("name", &rendered(param_name(name)))], "value");
    prepared.followed_by(&[("type", type_name(value_type))])
}
