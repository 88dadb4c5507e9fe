//! Names of proteins and complexes as they arrive from spreadsheets, terminals and web pages.

use std::borrow::Cow;

use super::delimited::records::every_byte;
use crate::model::is_uniprot_accession;

/// What Markdown puts around a word, longest first. Tags such as `<b>` are part of a name.
const EMPHASES: [&str; 3] = ["**", "*", "`"];

fn is_printable(byte: u8) -> bool {
    matches!(byte, b' '..=b'~')
}

/// Without NULs, byte order marks, other characters of no width, and a terminal's colour codes.
pub fn visible(text: &str) -> Cow<'_, str> {
    if every_byte(text, is_printable) {
        return Cow::Borrowed(text);
    }
    let mut kept = String::with_capacity(text.len());
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match character {
            '\u{1b}' if characters.as_str().starts_with('[') => {
                characters.find(char::is_ascii_alphabetic);
            }
            '\0' | '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' => {}
            _ if character.is_control() && !character.is_whitespace() => kept.push(' '),
            _ => kept.push(character),
        }
    }
    Cow::Owned(kept)
}

/// The name as a reader sees it: visible, with ordinary spaces, and without emphasis.
pub fn tidy(name: &str) -> Cow<'_, str> {
    let is_ordinary =
        every_byte(name, |byte| is_printable(byte) & !matches!(byte, b'*' | b'`' | b'&'));
    if is_ordinary {
        return Cow::Borrowed(name.trim_ascii());
    }
    let spaced = visible(name).replace("&nbsp;", " ").replace(char::is_whitespace, " ");
    let mut bare = spaced.trim();
    while let Some(inner) = within_emphasis(bare) {
        bare = inner.trim();
    }
    Cow::Owned(bare.to_owned())
}

fn within_emphasis(text: &str) -> Option<&str> {
    let mark = EMPHASES.into_iter().find(|mark| text.starts_with(mark))?;
    let inner = text[mark.len()..].strip_suffix(mark)?;
    // The stars of `*.PEPTIDE.*` are its flanks, and `**A**;**B**` is two names.
    (!inner.starts_with('.') && !inner.contains(mark)).then_some(inner)
}

/// Whether a word could be an accession or a gene, and is unlikely to be part of a description.
pub fn is_identifier(word: &str) -> bool {
    word.starts_with(char::is_alphabetic)
        && !word.contains(['=', ',', '(', ')'])
        && (word.contains(|c: char| c.is_ascii_digit() || c == '_' || c == '|')
            || !word.contains(char::is_lowercase))
}

/// Whether the text is several accessions with spaces between them. They must be of one style, since
/// an accession is often followed by its gene.
pub fn is_spaced_list(text: &str) -> bool {
    let mut words = text.split_whitespace();
    let (Some(first), Some(_)) = (words.next(), words.clone().next()) else { return false };
    let first_style = style(first);
    first_style.is_some() && words.all(|word| style(word) == first_style)
}

#[derive(PartialEq)]
enum Style {
    /// `sp|P12345|NAME_HUMAN`
    Fields,
    /// `P12345`
    UniProt,
    /// `ALBU_HUMAN`, `NP_000468.1`
    Underscore,
    /// `YAL001C`, `AT1G01010`, `ENSP00000295897`: the first letter and the number of digits.
    Systematic(u8, usize),
    /// `P1`, `Protein12`: the letters before the number.
    Numbered(String),
}

fn style(word: &str) -> Option<Style> {
    if !is_identifier(word) {
        return None;
    }
    // A decoy's tag does not change the style.
    let name = word.rsplit('_').next().unwrap_or(word);
    let digits = name.bytes().filter(u8::is_ascii_digit).count();
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    if word.contains('|') {
        Some(Style::Fields)
    } else if is_uniprot_accession(name) {
        Some(Style::UniProt)
    } else if digits == 0 || !name.starts_with(char::is_alphabetic) {
        word.contains('_').then_some(Style::Underscore)
    } else if stem.chars().all(char::is_alphabetic) {
        Some(Style::Numbered(stem.to_ascii_uppercase()))
    } else {
        (digits >= 3).then(|| Style::Systematic(name.as_bytes()[0].to_ascii_uppercase(), digits))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_a_reader_sees_is_left() {
        for name in [
            "A b",
            "A\u{a0}b\0\0",
            "\u{feff}A\nb ",
            "\u{1b}[1;32mA b\u{1b}[0m",
            "***A b***",
            "**`A b`**&nbsp;",
        ] {
            assert_eq!(tidy(name), "A b", "{name:?}");
        }
        for name in ["HLA-A*02", "*.AAK.*", "<b>Skp2</b>", "*"] {
            assert_eq!(tidy(name), name);
        }
    }

    #[test]
    fn accessions_are_told_from_descriptions() {
        for list in [
            "P1 P22 DECOY_P3",
            "P12345 A0A024R3R1 rev_Q9Y6K9-2",
            "sp|P1|A_HUMAN tr|P2|B_HUMAN",
            "YAL001C YBR002W-A",
            "NP_000468.1 XP_011530.2",
            "ENSP00000295897.4 ENSP00000269305.4",
        ] {
            assert!(is_spaced_list(list), "{list}");
        }
        for other in ["P1", "P12345 TP53", "YAL001C TFC3", "sp|P1|A CD44", "P1 Histone H4", "A B"] {
            assert!(!is_spaced_list(other), "{other}");
        }
    }
}
