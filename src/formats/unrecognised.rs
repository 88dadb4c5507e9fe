//! Says what a file is that no format has recognised.

use super::INPUT_FORMATS;
use crate::base::error::Error;
use crate::base::tally::excerpt;
use crate::io::source::is_binary;
use crate::io::xml;

pub fn error(head: &str) -> Error {
    let first_line = head.trim_start().lines().next().unwrap_or_default();
    let content = match xml::root_name(head) {
        Some(root) => format!("it is XML with the root <{}>", excerpt(root)),
        None if first_line.starts_with('<') => {
            "it is XML that ends before its root element".to_owned()
        }
        None if first_line.starts_with('>') => {
            "it is a FASTA file, which belongs to -fasta".to_owned()
        }
        None if first_line.starts_with("PAR1") => {
            "it is a Parquet file. If it is a part of an .idparquet, give the whole folder"
                .to_owned()
        }
        None if is_binary(head) => "it is a binary file".to_owned(),
        None => format!("it begins with '{}'", excerpt(first_line)),
    };
    let names: Vec<_> = INPUT_FORMATS.iter().map(|format| format.name).collect();
    Error::corrupt(format!("the format is not recognised: {content}")).remedy(format!(
        "Protea reads these formats: idparquet, {}. A table needs a header with the columns 'peptide' and \
         'proteins'; -columns:peptide and -columns:proteins name others.",
        names.join(", ")
    ))
}
