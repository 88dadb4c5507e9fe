//! OpenMS's formats. They store one model, of runs with protein hits and of spectra with peptide hits, so
//! `reading` and `writing` translate that model, and each format only packs it. None loses anything that
//! Protea knows.

pub mod idparquet;
pub mod idxml;
pub mod maps;
mod reading;
mod writing;

pub use writing::MainScore;

use crate::model::ValueType;

/// OpenMS's name for the score that its own inference tools ask for.
const PEP: &str = "Posterior Error Probability";
/// The name under which its filters look for a q-value.
const Q_VALUE: &str = "q-value";
/// Where its inference tools leave a protein's probability once the q-value is the main score.
const PROBABILITY: &str = "Posterior Probability_score";
const INFERENCE_ENGINE: &str = "InferenceEngine";
const INFERENCE_ENGINE_VERSION: &str = "InferenceEngineVersion";
const RUN_INDEX: &str = "id_merge_index";
const GROUP_PREFIX: &str = "indistinguishable_proteins_";
const LENGTH: &str = "Protea:length";
/// Among the file's own values, if each hit has Protea's q-value once more under OpenMS's name.
const REPEATS_Q_VALUES: &str = "repeats_q_values";

/// The schemas demand a date. The time of writing would make equal results differ.
const NO_DATE: &str = "1970-01-01T00:00:00";

/// How OpenMS writes a comma inside an item of a list.
const ESCAPED_COMMA: &str = "\\|";

/// With their names in XML and in Parquet.
const VALUE_TYPES: [(ValueType, &str, &str); 6] = [
    (ValueType::String, "string", "string"),
    (ValueType::Float, "float", "double"),
    (ValueType::Int, "int", "int"),
    (ValueType::StringList, "stringList", "string_list"),
    (ValueType::FloatList, "floatList", "double_list"),
    (ValueType::IntList, "intList", "int_list"),
];

fn value_type(name: &str) -> ValueType {
    let known = VALUE_TYPES.iter().find(|known| known.1 == name || known.2 == name);
    known.map_or(ValueType::String, |known| known.0)
}

fn xml_type(value_type: ValueType) -> &'static str {
    VALUE_TYPES.iter().find(|known| known.0 == value_type).map_or("string", |known| known.1)
}

fn parquet_type(value_type: ValueType) -> &'static str {
    VALUE_TYPES.iter().find(|known| known.0 == value_type).map_or("string", |known| known.2)
}

/// `target+decoy` is a target.
fn is_decoy(target_decoy: &str) -> Option<bool> {
    match target_decoy {
        "decoy" => Some(true),
        "target" | "target+decoy" => Some(false),
        _ => None,
    }
}
