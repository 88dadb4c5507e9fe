//! The marks of decoys and contaminants.

use crate::io::number::is_missing;

/// Spreadsheets translate TRUE and FALSE.
const YES: [&str; 13] =
    ["1", "true", "t", "yes", "y", "+", "1.0", "1,0", "wahr", "vrai", "verdadero", "vero", "waar"];
const NO: [&str; 14] = [
    "0", "-1", "false", "f", "no", "n", "-1.0", "0.0", "-1,0", "0,0", "falsch", "faux", "falso",
    "onwaar",
];

fn is_among(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

pub enum Mark {
    Decoy,
    Target,
    Missing,
    Unknown,
}

#[inline]
pub fn decoy_mark(cell: &str, true_marks_decoy: bool) -> Mark {
    let is_true = match cell {
        "1" => true,
        "0" | "-1" => false,
        _ => return unusual_mark(cell, true_marks_decoy),
    };
    if is_true == true_marks_decoy { Mark::Decoy } else { Mark::Target }
}

fn unusual_mark(cell: &str, true_marks_decoy: bool) -> Mark {
    // MetaMorpheus's `T|D` is a peptide that a target has too.
    let is_target = cell
        .split('|')
        .any(|letter| letter == "C" || letter == "T" && (!true_marks_decoy || cell != "T"));
    if is_target || is_among(cell, &["target", "target+decoy"]) {
        Mark::Target
    } else if is_among(cell, &["decoy"]) || cell.split('|').all(|letter| letter == "D") {
        Mark::Decoy
    } else if cell == "T" {
        // It could be R's TRUE, or stand for a target.
        Mark::Unknown
    } else if is_among(cell, &YES) {
        if true_marks_decoy { Mark::Decoy } else { Mark::Target }
    } else if is_among(cell, &NO) {
        if true_marks_decoy { Mark::Target } else { Mark::Decoy }
    } else if is_missing(cell) {
        Mark::Missing
    } else {
        Mark::Unknown
    }
}

/// Proteome Discoverer's `Marked as` has the names of databases.
pub fn marks_contaminant(cell: &str) -> bool {
    let lower = cell.to_lowercase();
    cell.split('|').any(|part| is_among(part, &YES))
        || lower.contains("contam")
        || lower.contains("crap")
}
