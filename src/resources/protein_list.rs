//! A list of proteins: a FASTA file, or a text with an accession at the start of each line.

use std::borrow::Cow;

use super::fasta;
use crate::base::error::{Error, Result};
use crate::base::tally::{Tally, excerpt};
use crate::io::budget::Budget;
use crate::io::delimited::Header;
use crate::io::names::{is_identifier, is_spaced_list, tidy};
use crate::io::number::is_spreadsheet_error;
use crate::io::source::Source;
use crate::io::spreadsheet::without_formula_guard;
use crate::model::{Database, bare_accession, is_among, is_uniprot_accession, normalized};

/// The names of a column of accessions, best first.
const COLUMNS: [&str; 15] = [
    "accessions",
    "accession",
    "majorityproteinids",
    "proteingroup",
    "proteinids",
    "proteinid",
    "proteins",
    "protein",
    "uniprot",
    "entry",
    "pg",
    "pgname",
    "pgproteingroups",
    "pgproteinaccessions",
    "stringexternalid",
];
/// These are a header only above a list's first column.
const OTHER_HEADERS: &str = "gene genes genename genenames genesymbol symbol id ids identifier name \
                             uniprotid uniprotids uniprotaccession proteinaccession proteinname";

pub fn accession_column(names: &[String]) -> Option<usize> {
    COLUMNS.iter().find_map(|known| names.iter().position(|name| normalized(name) == *known))
}

/// The accessions or genes in a cell, without any description after them.
pub fn names_in(cell: &str, budget: &mut Budget) -> Result<Vec<String>> {
    let (mut names, mut is_in_description) = (Vec::new(), false);
    for item in tidy(without_formula_guard(cell)).split([';', ',']) {
        let item = tidy(item);
        let words = if is_spaced_list(&item) { usize::MAX } else { 1 };
        for word in item.split_whitespace().take(words) {
            // The comma of `P1 Keratin, type II` starts no new name.
            if !is_spreadsheet_error(word) && (!is_in_description || is_identifier(word)) {
                names.push(budget.keep(word)?);
            }
        }
        is_in_description |= words == 1 && item.contains(' ');
    }
    Ok(names)
}

/// A table with a header is read by its column of accessions. A cell may hold several, joined by `;`.
pub fn read(source: Source) -> Result<Vec<String>> {
    let file = source.name.clone();
    let accessions =
        if fasta::detect(&source.head) { read_fasta(source) } else { read_text(source) };
    let accessions = accessions.map_err(|error| error.in_file(&file))?;
    if accessions.is_empty() {
        return Err(Error::corrupt("it lists no protein")
            .remedy("Give a FASTA file, or one accession on each line.")
            .in_file(file));
    }
    Ok(accessions)
}

fn read_fasta(source: Source) -> Result<Vec<String>> {
    let (mut database, mut budget) = (Database::default(), source.budget());
    fasta::read(source, &mut database)?;
    database.entries().map(|entry| budget.keep(entry.accession)).collect()
}

fn read_text(source: Source) -> Result<Vec<String>> {
    let head = &source.head;
    let header = Header::find(head, |names| accession_column(names).is_some())
        .or_else(|| Header::find(head, |names| is_among(&names[0], OTHER_HEADERS)));
    let mut header = header.unwrap_or(Header::none(b'\t'));
    let has_header = !header.names.is_empty();
    let mut column = 0;
    if has_header {
        let width = header.names.len();
        header.allow_for_row_numbers(head);
        column = accession_column(&header.names).unwrap_or(header.names.len() - width);
        header.take_in_units(head, &[column], &[]);
    }
    let is_one_line = !has_header && has_one_line_of_names(&header.preview(head));
    let (mut accessions, mut budget) = (Vec::new(), source.budget());
    let (file, mut crowded) = (source.name.clone(), Tally::default());
    header.for_each_named_row(source, column, |cells| {
        let cell = cells.get(column).map_or("", |cell| cell);
        if is_remark(cell) {
            return Ok(());
        }
        if is_one_line {
            for word in cells.iter().flat_map(|cell| cell.split_whitespace()) {
                accessions.extend(names_in(&without_code_syntax(word), &mut budget)?);
            }
        } else {
            if may_be_several_genes(cell) {
                crowded.add(|| format!("'{}'", excerpt(cell)));
            }
            accessions.extend(names_in(&without_code_syntax(without_bullet(cell)), &mut budget)?);
        }
        Ok(())
    })?;
    crowded.warn(
        &format!("Some lines of {file} may have several names"),
        "Only the first word is read. If the others are proteins too, join them with ';'.",
    );
    Ok(accessions)
}

/// An accession may well be followed by its gene, but a gene is rarely followed by another name.
fn may_be_several_genes(cell: &str) -> bool {
    let Some((first, _)) = cell.split_once(' ') else { return false };
    !is_uniprot_accession(bare_accession(first))
        && !cell.contains(';')
        && cell.split_whitespace().all(is_identifier)
        && !is_spaced_list(cell)
}

/// A comment, or a title such as `Spiked proteins:`.
fn is_remark(cell: &str) -> bool {
    cell.starts_with('#') || cell.ends_with(':')
}

/// On a single line, the words after the first are further names unless they read as a description.
fn has_one_line_of_names(rows: &[Vec<String>]) -> bool {
    let mut rows = rows.iter().filter(|row| !is_remark(&row[0]));
    let (Some(row), None) = (rows.next(), rows.next()) else { return false };
    let words: Vec<_> = row.iter().flat_map(|cell| cell.split_whitespace()).collect();
    let is_all_lower_case = words.iter().all(|word| !word.contains(char::is_uppercase));
    let identifiers = words.iter().filter(|word| is_identifier(word.trim_end_matches(','))).count();
    let is_all_numbers = words.iter().all(|word| word.parse::<u32>().is_ok());
    let is_mostly_names = 3 * identifiers >= 2 * words.len();
    is_all_lower_case && !words.contains(&"-") || is_all_numbers || is_mostly_names
}

/// `P1` for `- P1` and `1. P1`.
fn without_bullet(line: &str) -> &str {
    let Some((first, rest)) = line.split_once(' ') else { return line };
    let is_number =
        first.strip_suffix(['.', ')']).is_some_and(|digits| digits.parse::<u32>().is_ok());
    if is_number || ["-", "*", "+", "\u{2022}"].contains(&first) { rest } else { line }
}

/// `P1, P2` for `['P1', 'P2']`.
fn without_code_syntax(text: &str) -> Cow<'_, str> {
    if text.starts_with(['[', '"']) || text.starts_with('\'') && text[1..].contains('\'') {
        Cow::Owned(text.replace(['[', ']', '\'', '"'], ""))
    } else {
        Cow::Borrowed(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ways_to_write_one_list() {
        for text in [
            "P1\nP2\nP3\n",
            "```text\nP1\nP2\nP3\n```\n",
            "P1 P2 P3",
            "# spiked\nP1\tP2\tP3\n",
            "P1, P2, P3\n",
            "P1 P2\nP3\n",
            "['P1', 'P2', 'P3']\n",
            "Spiked proteins:\n- P1\n- **P2**\n3. P3\0\n",
            "P1 Keratin, type II\nP2 TP53\nP3\n",
            "Gene name\nP1\nP2\nP3\n",
            "accession,amount\n,fmol\nP1,1\nP2,2\nP3,3\nTotal,6\n",
            "\"accession\"\t\"amount\"\n\"1\"\t\"P1\"\t5\n\"2\"\t\"P2\"\t5\n\"3\"\t\"P3\"\t5\n",
            "```\n>P1\nAAK\n>P2\nCCK>P3\nDDK\n```\n",
        ] {
            assert_eq!(read(Source::of(text)).unwrap(), ["P1", "P2", "P3"], "{text}");
        }
    }

    #[test]
    fn one_line_has_genes_or_a_description() {
        assert_eq!(read(Source::of("ALB TP53 INS\n")).unwrap(), ["ALB", "TP53", "INS"]);
        assert_eq!(read(Source::of("alb tp53 ins\n")).unwrap(), ["alb", "tp53", "ins"]);
        assert_eq!(read(Source::of("P02768 Serum albumin\n")).unwrap(), ["P02768"]);
    }
}
