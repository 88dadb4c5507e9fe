//! OpenMS's idXML 1.5, the format between the tools. It loses nothing that Protea knows.

mod hits;
mod peptides;
mod proteins;
mod reader;
mod writer;

pub use reader::read;
pub use writer::write;

use crate::io::xml;
use crate::model::ValueType;

pub fn detect(head: &str) -> bool {
    xml::root_name(head) == Some("IdXML")
}

/// OpenMS's name for the score that its own inference tools ask for.
const PEP: &str = "Posterior Error Probability";
const GROUP_PREFIX: &str = "indistinguishable_proteins_";
const LENGTH: &str = "Protea:length";

const VALUE_TYPES: [(&str, ValueType); 6] = [
    ("string", ValueType::String),
    ("float", ValueType::Float),
    ("int", ValueType::Int),
    ("stringList", ValueType::StringList),
    ("floatList", ValueType::FloatList),
    ("intList", ValueType::IntList),
];

fn value_type(name: &str) -> ValueType {
    let name = if name == "double" { "float" } else { name };
    VALUE_TYPES.iter().find(|(known, _)| *known == name).map_or(ValueType::String, |found| found.1)
}

fn type_name(value_type: ValueType) -> &'static str {
    VALUE_TYPES.iter().find(|(_, known)| *known == value_type).map_or("string", |found| found.0)
}

/// `target+decoy` is a target.
fn is_decoy(target_decoy: &str) -> Option<bool> {
    match target_decoy {
        "decoy" => Some(true),
        "target" | "target+decoy" => Some(false),
        _ => None,
    }
}

/// How OpenMS writes a comma inside an item of a list.
const ESCAPED_COMMA: &str = "\\|";
