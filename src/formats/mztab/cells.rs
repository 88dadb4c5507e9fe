//! The syntax inside mzTab's cells: parameters and modification lists.

use std::fmt;

use crate::formats::common::vocabulary::Term;
use crate::io::text::{Joined, Plain, Render};
use crate::model::{Column, Modification, ModificationId, Site};
use crate::notation::Label;

/// `[label, accession, name, value]`.
#[derive(Clone, Copy, Default)]
pub struct Parameter<'a> {
    pub accession: &'a str,
    pub name: &'a str,
    pub value: &'a str,
}

impl<'a> Parameter<'a> {
    pub fn term((accession, name): Term) -> Self {
        Self { accession, name, value: "" }
    }

    pub fn named(name: &'a str) -> Self {
        Self { name, ..Self::default() }
    }

    /// The first parameter of a cell. Missing parts are empty.
    pub fn parse(cell: &'a str) -> Self {
        let first = split_outside(cell.trim().trim_matches('"'), b'|').next().unwrap_or_default();
        let inner = first.trim().strip_prefix('[').and_then(|text| text.strip_suffix(']'));
        let mut parts = split_outside(inner.unwrap_or_default(), b',').skip(1);
        let mut next = || parts.next().unwrap_or_default().trim().trim_matches('"');
        Self { accession: next(), name: next(), value: next() }
    }
}

impl fmt::Display for Parameter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Brackets, bars and quotes have no escape.
        let quoted = |text: &str| match text.replace(['[', ']', '|', '"', '\t', '\n', '\r'], " ") {
            text if text.contains(',') => format!("\"{text}\""),
            text => text,
        };
        let label = self.accession.split(':').next().unwrap_or_default();
        write!(f, "[{label}, {}, {}, {}]", self.accession, quoted(self.name), quoted(self.value))
    }
}

/// Splits at the separators that stand outside brackets and quotes.
fn split_outside(text: &str, separator: u8) -> impl Iterator<Item = &str> {
    let (mut depth, mut quoted) = (0, false);
    text.split(move |character| {
        quoted ^= character == '"';
        depth += i32::from(!quoted && character == '[') - i32::from(!quoted && character == ']');
        character == char::from(separator) && depth == 0 && !quoted
    })
}

/// The positions and labels in `0-UNIMOD:1,3|4-UNIMOD:21`. Of alternative positions the first
/// counts. A bare parameter is a neutral loss, not a modification.
pub fn parse_modifications(cell: &str) -> impl Iterator<Item = (u32, &str)> {
    let is_modification =
        |item: &&str| !matches!(*item, "" | "null" | "0") && !item.starts_with('[');
    split_outside(cell.trim_matches('"'), b',').map(str::trim).filter(is_modification).filter_map(
        |item| {
            let positions = split_outside(item, b'-').next().unwrap_or_default();
            let digits = positions.bytes().take_while(u8::is_ascii_digit).count();
            let label = item
                .get(positions.len() + 1..)
                .filter(|_| digits > 0 || positions == "null")
                .unwrap_or(item);
            (!label.starts_with('['))
                .then(|| (positions[..digits].parse().unwrap_or(Site::UNPLACED), label))
        },
    )
}

/// `UNIMOD:35` or `CHEMMOD:+15.9949`. A modification with neither has no id.
pub fn modification_id(modification: &Modification) -> Option<String> {
    match modification {
        Modification::Unimod(id) => Some(format!("UNIMOD:{id}")),
        Modification::Mass { .. } => Some(format!("CHEMMOD:{}", Label(modification))),
        Modification::Named { name, .. }
            if name.starts_with("UNIMOD:") && name[7..].parse::<u32>().is_ok() =>
        {
            Some(name.clone())
        }
        Modification::Named { mass, .. } => mass.map(|mass| format!("CHEMMOD:{mass:+}")),
        Modification::OpenMs(_) => None,
    }
}

/// Such as `3-UNIMOD:35,7-UNIMOD:4`, given each modification's id.
pub fn modifications<'a>(
    sites: &'a [Site],
    ids: &'a Column<ModificationId, Option<String>>,
) -> impl Render {
    let item = |site: &'a Site| {
        let position = (site.position != Site::UNPLACED).then_some((site.position, '-'));
        Some((position, ids[site.modification].as_ref()?))
    };
    Plain(Joined(sites.iter().filter_map(item), ','))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn modification_lists() {
        let cell = "0-UNIMOD:1,3[MS,MS:1001876, modification probability, 0.8]|4-UNIMOD:21,\
                    5-CHEMMOD:-18.01,[MS, MS:1001524, fragment neutral loss, 63.99],null-MOD:00412,UNIMOD:7";
        let unplaced = Site::UNPLACED;
        let expected = [
            (0, "UNIMOD:1"),
            (3, "UNIMOD:21"),
            (5, "CHEMMOD:-18.01"),
            (unplaced, "MOD:00412"),
            (unplaced, "UNIMOD:7"),
        ];
        assert_eq!(parse_modifications(cell).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn a_name_with_a_comma_is_quoted() {
        let text = Parameter::named("a, b").to_string();
        assert_eq!(text, r#"[, , "a, b", ]"#);
        assert_eq!(Parameter::parse(&text).name, "a, b");
    }
}
