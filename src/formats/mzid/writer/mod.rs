//! Writes mzIdentML 1.2. All searches share one list, so that each spectrum has one result.

mod groups;
mod protocols;
mod results;
mod sequences;

use sequences::EvidenceIndex;

use crate::error::Result;
use crate::formats::text::{Render, Sink, write_text};
use crate::formats::vocabulary::Term;
use crate::formats::xml::{Tag, Xml};
use crate::model::{Dataset, ValueType};

const DATABASE_ID: &str = "SDB";
const LIST_ID: &str = "SIL";
const GROUP_LIST_ID: &str = "PDL";

pub fn write(data: &Dataset, out: Sink) -> Result<()> {
    if data.psms.len() == 0 {
        log::warn!("The mzIdentML file has no PSMs, which its schema does not allow.");
    }
    let evidence = EvidenceIndex::of(data);
    write_text(out, &protocols::head(data))?;
    sequences::write(data, &evidence, out)?;
    write_text(out, &protocols::analyses_and_inputs(data))?;
    results::write(data, &evidence, out)?;
    if let Some(inference) = &data.inference {
        groups::write(data, inference, &evidence, out)?;
    }
    write_text(out, "\t\t</AnalysisData>\n\t</DataCollection>\n</MzIdentML>\n")
}

fn cv<'x, 'a>(xml: &'x mut Xml<'a>, (accession, name): Term) -> Tag<'x, 'a> {
    // The vocabulary escapes X!Tandem's exclamation mark, and validators compare names literally.
    let name =
        name.split_once('!').map_or((name, None), |(before, after)| (before, Some(("\\!", after))));
    xml.tag("cvParam").attr("cvRef", "PSI-MS").attr("accession", accession).attr("name", name)
}

fn cv_with_unit(xml: &mut Xml, term: Term, value: impl Render, (accession, name): Term) {
    let tag = cv(xml, term).attr("value", value).attr("unitCvRef", "UO");
    tag.attr("unitAccession", accession).attr("unitName", name).empty();
}

fn user_param(xml: &mut Xml, name: &str, value_type: ValueType, value: impl Render) {
    let type_name = match value_type {
        ValueType::Float => "xsd:double",
        ValueType::Int => "xsd:integer",
        _ => "xsd:string",
    };
    xml.tag("userParam").attr("name", name).attr("value", value).attr("type", type_name).empty();
}
