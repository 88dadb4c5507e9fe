//! The names and types under which files state the PSMs' annotations.

use crate::io::number::parse_number;
use crate::model::{Column, Key, KeyId, ScoreType, Tables, ValueType};

/// A float under a score's name is read back as that score, so one that holds other text is called
/// a string.
pub fn stated_keys(data: &Tables) -> Column<KeyId, Key> {
    let annotations = &data.psms.annotations;
    let is_score =
        |name: &str| data.scores.id_of(name).is_some() || ScoreType::known(name).is_some();
    let stated = |(id, key): (KeyId, &Key)| {
        let is_text = |(other, value)| other == id && parse_number(value, "").is_err();
        let misleads = key.value_type == ValueType::Float
            && (is_score(&key.name) || key.name.strip_suffix("_score").is_some_and(is_score))
            && data.psms.ids().flat_map(|psm| annotations.row(psm)).any(is_text);
        Key { value_type: if misleads { ValueType::String } else { key.value_type }, ..key.clone() }
    };
    annotations.keys.iter_enumerated().map(stated).collect()
}
