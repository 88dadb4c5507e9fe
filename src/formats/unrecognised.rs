//! Says what a file is that no format has recognised.

use super::{ColumnNames, INPUT_FORMATS, table};
use crate::base::error::Error;
use crate::base::tally::excerpt;
use crate::io::source::is_binary;
use crate::io::xml;

pub const FOR_PROTEIN_LISTS: &str =
    "Lists of proteins go to ProteaRecover; the other tools need PSMs or precursors.";

pub fn error(head: &str, chosen: &ColumnNames) -> Error {
    if xml::root_name(head) == Some("protein_summary") {
        return Error::corrupt(
            "this is ProteinProphet's protXML, a list of proteins without spectra",
        )
        .remedy(format!("{FOR_PROTEIN_LISTS} Give them the pepXML that it was made from."));
    }
    let is_text = !is_binary(head) && !head.trim_start().starts_with(['<', '>']);
    if is_text && let Some(error) = table::explain_refusal(head, chosen) {
        return error;
    }
    let first_line = head.trim_start().lines().next().unwrap_or_default();
    let content = match xml::root_name(head) {
        Some(root) => format!("it is XML with the root <{}>", excerpt(root)),
        None if first_line.starts_with('<') => {
            "it is XML that ends before its root element".to_owned()
        }
        None if first_line.starts_with('>') => {
            "it is a FASTA file, which belongs to -fasta".to_owned()
        }
        None if is_binary(head) => "it is a binary file".to_owned(),
        None => format!("it begins with '{}'", excerpt(first_line)),
    };
    let formats = INPUT_FORMATS.iter().map(|format| format.name);
    let formats: Vec<_> = formats.filter(|name| !name.ends_with("table")).collect();
    Error::corrupt(format!("the format is not recognised: {content}")).remedy(format!(
        "Protea reads idparquet, {}, and the tables of {}, as text or Parquet. Any other table needs a header with \
         the columns 'peptide' and 'proteins'; -columns:peptide and -columns:proteins name others.",
        formats.join(", "),
        table::programs().join(", ")
    ))
}
