//! Splits a cell into accessions, whichever way its producer joined them.

use memchr::memchr2_iter;

use crate::io::delimited::records::{every_byte, trimmed};
use crate::io::names::is_identifier;
use crate::io::number::is_missing;
use crate::model::{is_uniprot_accession, without_position};

/// Calls the function with each accession of a cell.
pub type Splitter = fn(&str, Visit);
type Visit<'a> = &'a mut dyn FnMut(&str);

/// Calls `visit` with each accession of `A;B`, `A<tab>B`, `A,B` or `['A', 'B']`.
pub fn for_each(cell: &str, mut visit: impl FnMut(&str)) {
    let mut visit = |accession: &str| {
        let accession = trimmed(accession);
        if !is_missing(accession) {
            visit(accession);
        }
    };
    if let Some(list) = cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        return python_items(list).into_iter().for_each(visit);
    }
    let has_comma = cell.contains(',');
    let mut start = 0;
    for end in memchr2_iter(b';', b'\t', cell.as_bytes()).chain([cell.len()]) {
        let part = &cell[start..end];
        start = end + 1;
        if has_comma {
            split_commas(part).for_each(&mut visit);
        } else {
            visit(part)
        }
    }
}

/// Items are in single quotes, or in double ones if they hold an apostrophe. NumPy writes no commas.
fn python_items(list: &str) -> Vec<&str> {
    let (mut items, mut rest) = (Vec::new(), list.trim());
    while let Some(quote) = rest.chars().next().filter(|letter| ['\'', '"'].contains(letter)) {
        let (item, after) = rest[1..].split_once(quote).unwrap_or((&rest[1..], ""));
        items.push(item);
        rest = after.trim_start_matches([',', ' ', '\n']);
    }
    items.extend(rest.split(", "));
    items
}

/// For a part of a list that is not to be split at `;`.
pub fn split_commas(part: &str) -> impl Iterator<Item = &str> {
    let is_list = part.contains(',') && is_comma_list(part);
    part.split(move |sign| is_list && sign == ',').map(trimmed)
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

/// Whether the text begins with an accession that a description follows.
pub fn is_fasta_header(text: &str) -> bool {
    let (word, rest) = text.split_once(' ').unwrap_or((text, ""));
    // `P12345 TP53` could as well be two names.
    let has_words = !rest.split([' ', ';', ',']).all(|word| word.is_empty() || is_identifier(word));
    text.starts_with('>')
        || !word.contains([';', ',']) && (names_entry(word) && has_words || rest.contains("OS="))
}

fn names_entry(word: &str) -> bool {
    word.starts_with('>') || word.contains('|') || is_uniprot_accession(word)
}

pub fn first_word(header: &str) -> &str {
    header.trim_start_matches(['>', ' ']).split_whitespace().next().unwrap_or_default()
}

/// Splits FASTA headers that are joined by `;`. Descriptions have that sign too, as `PIP1;2` does.
pub fn split_headers(cell: &str) -> Vec<&str> {
    let (mut headers, mut start) = (Vec::new(), 0);
    for (end, _) in cell.match_indices(';') {
        let (earlier, next) = (cell[start..end].trim(), &cell[end + 1..]);
        let word = next.trim_start().split([' ', ';']).next().unwrap_or_default();
        let looks_like_id = !next.starts_with(' ')
            && word.contains(char::is_alphabetic)
            && word.contains(|c: char| c.is_ascii_digit() || c == '_');
        let starts_header = match cell.starts_with('>') {
            true => word.starts_with('>'),
            false => !earlier.contains(' ') || names_entry(word) || looks_like_id,
        };
        if starts_header || next.is_empty() {
            headers.push(earlier);
            start = end + 1;
        }
    }
    headers.push(cell[start..].trim());
    headers
}

/// FASTA headers, joined by `;`.
pub fn headers(cell: &str, visit: Visit) {
    split_headers(cell).into_iter().map(first_word).for_each(visit);
}

/// One FASTA header, or MSFragger 3's further ones, joined by `@@`. Byonic's decoys are `>Reverse >sp|…`.
pub fn whole_header(cell: &str, visit: Visit) {
    match cell.trim_start_matches('>').strip_prefix("Reverse ") {
        Some(target) => visit(&format!("Reverse_{}", first_word(target))),
        None => cell.split("@@").map(first_word).for_each(visit),
    }
}

/// The usual lists, whose items may have descriptions.
pub fn first_words(cell: &str, visit: Visit) {
    for_each(cell, |item| visit(first_word(item)));
}

/// A Python list of accessions or headers.
pub fn quoted(cell: &str, visit: Visit) {
    for_each(cell, |item| headers(item, visit));
}

/// Tide's `YMR242C(126),YOR312C(126)`.
pub fn with_positions(cell: &str, visit: Visit) {
    for_each(cell, |item| visit(without_position(item)));
}

/// MS-GF+'s `P1(pre=R,post=I);P2(pre=K,post=-)`.
pub fn with_flanks(cell: &str, visit: Visit) {
    for header in split_headers(cell) {
        let word = first_word(header);
        visit(word.split_once("(pre=").map_or(word, |(accession, _)| accession));
    }
}

/// ionbot's `H4_ARATH((26-37))((P59259))||…`. Only the name has the decoy tag.
pub fn with_ranges(cell: &str, visit: Visit) {
    cell.split("||")
        .map(|item| item.split_once("((").map_or(item, |(name, _)| name))
        .for_each(visit);
}

/// PEAKS joins by `:`, and in later versions by `;`.
pub fn colons(cell: &str, visit: Visit) {
    cell.split(if cell.contains(';') { ';' } else { ':' }).for_each(visit);
}

/// MetaMorpheus's `P1|P2`.
pub fn bars(cell: &str, visit: Visit) {
    cell.split('|').for_each(visit);
}

/// pFind's `P1/P2/`.
pub fn slashes(cell: &str, visit: Visit) {
    cell.split('/').for_each(visit);
}

/// The usual lists, or those of OpenSWATH's libraries: `2/P1/P2`, and `DECOY_2/P1/P2`, whose tag belongs to both.
pub fn counted(cell: &str, visit: Visit) {
    for_each(cell, |item| {
        let (first, members) = item.split_once('/').unwrap_or((item, ""));
        let tag = first.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_counted = !members.is_empty()
            && tag.len() < first.len()
            && (tag.is_empty() || tag.ends_with('_'));
        match (is_counted, tag) {
            (false, _) => visit(item),
            (true, "") => members.split('/').for_each(&mut *visit),
            (true, _) => members.split('/').for_each(|member| visit(&[tag, member].concat())),
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(cell: &str) -> Vec<String> {
        split_with(|cell, visit| for_each(cell, visit), cell)
    }

    fn split_with(splitter: Splitter, cell: &str) -> Vec<String> {
        let mut accessions = Vec::new();
        splitter(cell, &mut |accession| accessions.push(accession.to_owned()));
        accessions.retain(|accession| !accession.is_empty());
        accessions
    }

    #[test]
    fn a_semicolon_in_a_description_starts_no_header() {
        for cell in [
            "sp|P1|A Aquaporin PIP1;2 OS=Arabidopsis;AT1G01010 Kinase; partial;",
            ">sp|P1|A Aquaporin;PIP1; >AT1G01010",
            "sp|P1|A; AT1G01010",
        ] {
            assert_eq!(split_with(headers, cell), ["sp|P1|A", "AT1G01010"], "{cell}");
        }
        let list = "[\"sp|P1|A 5'-nucleotidase, type 2\", 'AT1G01010']";
        assert_eq!(split_with(quoted, list), ["sp|P1|A", "AT1G01010"]);
    }

    #[test]
    fn a_tag_before_the_count_belongs_to_every_member() {
        assert_eq!(
            split_with(counted, "DECOY_2/A/B;1/C;HLA2/D"),
            ["DECOY_A", "DECOY_B", "C", "HLA2/D"]
        );
    }

    #[test]
    fn every_kind_of_list_is_split() {
        for cell in [
            "P1;P2",
            "P1; P2;",
            "P1\tP2",
            "P1,P2",
            "P1, P2",
            "['P1', 'P2']",
            "['P1' 'P2']",
            "[P1, P2]",
        ] {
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
