//! Splits a cell into accessions, whichever way its producer joined them.

use memchr::memchr2_iter;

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
        for item in list.split(", ") {
            visit(item.trim_matches(['\'', '"']));
        }
        return;
    }
    let has_comma = cell.contains(',');
    let mut start = 0;
    for end in memchr2_iter(b';', b'\t', cell.as_bytes()).chain([cell.len()]) {
        let part = &cell[start..end];
        start = end + 1;
        if has_comma && part.contains(',') && is_comma_list(part) {
            for piece in part.split(',') {
                visit(piece);
            }
        } else {
            visit(part)
        }
    }
}

/// Some accessions carry a description with commas in it, whose pieces look like no accession.
fn is_comma_list(text: &str) -> bool {
    text.split(',').map(str::trim).filter(|piece| !piece.is_empty()).all(is_accession)
}

fn is_accession(piece: &str) -> bool {
    let is_word = piece.bytes().all(|byte| !byte.is_ascii_digit() && byte != b'_')
        && piece.contains(char::is_lowercase);
    piece.contains('|')
        || piece.starts_with(char::is_alphabetic) && !is_word && !piece.contains([' ', '='])
}

/// Whether a cell is one accession as it stands, which most are.
#[inline]
pub fn is_single(cell: &str) -> bool {
    // Spaces, commas, `*` and `#` all sort before the hyphen.
    let is_ordinary = every_byte(cell, |byte| {
        matches!(byte, b'-'..=b'~') & (byte != b';') & (byte != b'<') & (byte != b'`')
    });
    is_ordinary && !cell.starts_with('[') && !is_missing(cell)
}

/// Whether a cell has no space, line break, emphasis, failed formula or invisible character.
#[inline]
pub fn is_tidy(cell: &str) -> bool {
    every_byte(cell, |byte| {
        let is_markup = (byte == b'*') | (byte == b'<') | (byte == b'`') | (byte == b'#');
        (byte.is_ascii_graphic() & !is_markup) | (byte == b'\t')
    })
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
