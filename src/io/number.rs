//! Numbers in input files.

use super::delimited::records::trimmed;
use crate::base::error::{Error, Result};
use crate::base::tally::excerpt;
use crate::model::{finite, normalized};

/// `None` for the usual ways to say "no value", and for infinities.
pub fn parse_number(text: &str, what: &str) -> Result<Option<f64>> {
    let text = trimmed(text);
    match fast_float2::parse(text) {
        Ok(value) => Ok(finite(value)),
        Err(_) if is_missing(text) => Ok(None),
        Err(_) => Err(Error::corrupt(format!("{what} is '{}', not a number", excerpt(text)))),
    }
}

/// The same where a comma can only be a decimal mark. Tables have [`super::delimited::Numbers`].
pub fn parse_local_number(text: &str, what: &str) -> Result<Option<f64>> {
    fast_float2::parse(text).map(finite).or_else(|_| {
        parse_number(&text.replacen(',', ".", 1), what).or_else(|_| parse_number(text, what))
    })
}

pub fn is_missing(text: &str) -> bool {
    const SPELLINGS: [&str; 8] = ["", "null", "na", "n/a", "#n/a", "nan", "none", "-"];
    text.len() <= 4 && SPELLINGS.iter().any(|spelling| text.eq_ignore_ascii_case(spelling))
}

/// `#DIV/0!`, `#NAME?` and their translations, or LibreOffice's `Err:502`.
pub fn is_spreadsheet_error(cell: &str) -> bool {
    match cell.strip_prefix('#') {
        Some(name) => name.ends_with(['!', '?']) || ["NV", "N/D", "N/B"].contains(&name),
        None => cell.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok()),
    }
}

/// What people and their programs write where a table has no number. Some of these could be genes,
/// so names go by [`is_missing`].
pub fn stands_for_no_value(cell: &str) -> bool {
    // Spectronaut writes `Filtered`.
    const WORDS: &str = "na nan nd nq nf nil missing filtered notdetected notdetermined notfound \
                         notquantified notavailable undetected lod loq lloq bdl bld blq bql blod bloq \
                         belowlod belowloq inf infinity";
    if is_missing(cell) || is_spreadsheet_error(cell) {
        return true;
    }
    let word = normalized(cell);
    cell.chars().all(|c| "-\u{2013}\u{2014}.?".contains(c))
        || !cell.starts_with('>') && WORDS.split_whitespace().any(|known| known == word)
}

/// Takes `2`, `+2`, `2+`, `2.0` and `2-`. No value gives 0.
pub fn parse_charge(text: &str) -> Result<i16> {
    let text = trimmed(text);
    if let Ok(charge) = text.parse() {
        return Ok(charge);
    }
    let sign = if text.ends_with('-') { -1.0 } else { 1.0 };
    match parse_local_number(text.trim_end_matches(['+', '-']), "the charge") {
        Err(_) if stands_for_no_value(text) => Ok(0),
        charge => Ok((sign * charge?.unwrap_or(0.0)) as i16),
    }
}

/// A position in a protein, counted from 1. Files say "unknown" in many ways.
pub fn parse_position(text: &str) -> Option<std::num::NonZeroU32> {
    trimmed(text).parse().ok()
}

/// An XML Schema boolean, or mzTab's.
pub fn parse_flag(text: &str) -> Option<bool> {
    match trimmed(text) {
        "true" | "True" | "TRUE" | "1" => Some(true),
        "false" | "False" | "FALSE" | "0" => Some(false),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::base::testing::seeded(5000))]

        #[test]
        fn numbers_are_those_of_the_standard_library(
            text in "[+-]?([0-9]{0,22}[.]?[0-9]{0,22}([eE][+-]?[0-9]{0,3})?|inf|Infinity|NaN)[x.]?"
        ) {
            let expected = text.parse().ok().map(finite).or(is_missing(&text).then_some(None));
            prop_assert_eq!(parse_number(&text, "it").ok(), expected);
        }
    }
}
