//! Splits a cell into accessions, whichever way its producer joined them.

use crate::io::delimited::records::{every_byte, trimmed};
use crate::io::number::is_missing;

/// Calls `visit` with each accession of `A;B`, `A<tab>B`, `A,B` or `['A', 'B']`.
pub fn for_each(cell: &str, mut visit: impl FnMut(&str)) {
    let mut visit = |accession: &str| {
        let accession = trimmed(accession);
        if !is_missing(accession) {
            visit(accession);
        }
    };
    if let Some(list) = cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        return list.split(", ").for_each(|item| visit(item.trim_matches(['\'', '"'])));
    }
    if every_byte(cell, |byte| (byte != b';') & (byte != b'\t') & (byte != b',')) {
        return visit(cell);
    }
    for part in cell.split([';', '\t']) {
        if part.contains(',') && is_comma_list(part) {
            part.split(',').for_each(&mut visit)
        } else {
            visit(part)
        }
    }
}

/// Some accessions carry a description with commas in it, whose pieces look like no accession.
fn is_comma_list(text: &str) -> bool {
    let is_accession = |piece: &str| {
        let is_word = piece.bytes().all(|byte| !byte.is_ascii_digit() && byte != b'_')
            && piece.contains(char::is_lowercase);
        piece.contains('|')
            || piece.starts_with(char::is_alphabetic) && !is_word && !piece.contains([' ', '='])
    };
    text.split(',').map(str::trim).filter(|piece| !piece.is_empty()).all(is_accession)
}

#[cfg(test)]
mod tests {
    fn split(cell: &str) -> Vec<String> {
        let mut accessions = Vec::new();
        super::for_each(cell, |accession| accessions.push(accession.to_owned()));
        accessions
    }

    #[test]
    fn every_kind_of_list_is_split() {
        for cell in ["P1;P2", "P1; P2;", "P1\tP2", "P1,P2", "P1, P2", "['P1', 'P2']"] {
            assert_eq!(split(cell), ["P1", "P2"], "{cell}");
        }
    }

    #[test]
    fn a_comma_in_a_description_splits_nothing() {
        for cell in [
            "sp|P1|F16P-Fructose-1,6-bisphosphatase",
            "P1 Keratin, type II",
            "P1-Actin,cytoplasmic",
        ] {
            assert_eq!(split(cell), [cell]);
        }
    }
}
