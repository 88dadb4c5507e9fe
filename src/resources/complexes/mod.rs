//! Lists of protein complexes: CORUM 3 to 5, Complex Portal, GMT, and tables with a row per member,
//! such as CYC2008.

mod members;

use std::borrow::Cow;

use crate::base::error::{Error, Result};
use crate::io::budget::Budget;
use crate::io::delimited::Header;
use crate::io::delimited::margins::{is_number, is_total_label};
use crate::io::names::{is_identifier, tidy};
use crate::io::number::{is_missing, is_spreadsheet_error};
use crate::io::source::Source;
use crate::model::{Complex, Complexes, Member, normalized};

// Column names, best first, in lower case and without punctuation.
const ID: &[&str] = &["complexid", "complexac"];
const NAME: &[&str] = &["complexname", "recommendedname"];
const SPECIES: &[&str] = &["organism", "taxonomyidentifier"];
const MEMBERS: &[&str] = &[
    "subunitsuniprotids",
    "subunitsuniprotid",
    // Complex Portal's second list names nested complexes in place of their proteins.
    "expandedparticipantlist",
    "identifiersandstoichiometryofmoleculesincomplex",
];
const GENES: &[&str] = &["subunitsgenename"];
/// Participants that are not proteins.
const OTHER_MOLECULES: [&str; 4] = ["CHEBI:", "URS", "EBI-", "CPX-"];

/// The complexes of a file, with its name for messages.
pub fn read_all(source: Source) -> Result<Complexes> {
    Ok(Complexes { file: source.name.clone(), list: read(source)?, mapping: Vec::new() })
}

pub fn read(source: Source) -> Result<Vec<Complex>> {
    let file = source.name.clone();
    let complexes = read_any(source).map_err(|error| error.in_file(&file))?;
    if complexes.iter().all(|complex| complex.members.is_empty()) {
        return Err(not_recognised().in_file(file));
    }
    Ok(complexes)
}

fn read_any(source: Source) -> Result<Vec<Complex>> {
    let Some(mut header) = Header::find(&source.head, is_header) else { return read_gmt(source) };
    if header.names.last().is_some_and(|last| !members::is_list_column(last)) {
        header.allow_for_row_numbers(&source.head);
    }
    if let Some(listed) = find(&header.names, MEMBERS) {
        header.take_in_units(&source.head, &[listed], &[]);
        return read_table(source, &header);
    }
    let columns = members::Columns::of(&header.names).ok_or_else(not_recognised)?;
    header.take_in_units(&source.head, &[columns.name, columns.members], &[]);
    members::read(source, &header, &columns)
}

fn is_header(names: &[String]) -> bool {
    find(names, MEMBERS).is_some() || members::Columns::of(names).is_some()
}

fn not_recognised() -> Error {
    Error::corrupt("no protein complexes are recognised").remedy(
        "Give -complexes a CORUM or Complex Portal table; a table with the columns 'complex' and \
         'protein', and one member or a list of them on each row; or a GMT file with a name, a \
         description and the members on each line, separated by tabs.",
    )
}

fn find(names: &[String], wanted: &[&str]) -> Option<usize> {
    wanted.iter().find_map(|wanted| names.iter().position(|name| normalized(name) == *wanted))
}

/// CORUM and Complex Portal, which have a row per complex.
fn read_table(source: Source, header: &Header) -> Result<Vec<Complex>> {
    let columns = [ID, NAME, SPECIES, MEMBERS, GENES].map(|wanted| find(&header.names, wanted));
    let has_names = columns[0].or(columns[1]).is_some();
    let (mut complexes, mut budget) = (Vec::new(), source.budget());
    header.for_each_row(source, |cells| {
        if cells.len() < header.names.len() {
            return Err(header.short_row(cells.len()));
        }
        let [id, name, species, listed, genes] =
            columns.map(|column| tidy(column.map_or("", |column| &cells[column])));
        if is_total(&cells[0], &listed) {
            return Ok(());
        }
        if has_names && id.is_empty() && name.is_empty() {
            return Err(members::nameless(&listed));
        }
        let mut complex = empty_complex(&id, &name, &species, &mut budget)?;
        let has_genes = genes.split(';').count() == participants(&listed).count();
        let mut genes = genes.split(';').filter(|_| has_genes);
        for participant in participants(&listed) {
            let gene = genes.next().unwrap_or_default();
            complex.members.extend(member(participant, gene, &mut budget)?);
        }
        complexes.push(complex);
        Ok(())
    })?;
    Ok(complexes)
}

/// The proteins of `P1;P2` or `P1(2)|[P3,P4](0)|P5-PRO_123(1)`. Alternatives all count.
fn participants(cell: &str) -> impl Iterator<Item = &str> {
    let items = cell.split([';', '|', ',', '[', ']']);
    let items = items.map(|item| item.split('(').next().unwrap_or(item));
    let items = items.map(|item| item.split("-PRO_").next().unwrap_or(item));
    items.filter(|item| !OTHER_MOLECULES.iter().any(|prefix| item.starts_with(prefix)))
}

/// Lines without a description, `name<tab>P1;P2`, are read too if no line is a true one of GMT.
fn read_gmt(source: Source) -> Result<Vec<Complex>> {
    let (mut complexes, mut undescribed, mut budget) = (Vec::new(), Vec::new(), source.budget());
    Header::none(b'\t').for_each_row(source, |cells| {
        let [name, description, listed @ ..] = cells else { return Err(not_recognised()) };
        if listed.iter().any(|cell| !cell.is_empty()) {
            let description = budget.keep(&tidy(description))?;
            complexes.push(Complex { description, ..gene_set(name, listed, &mut budget)? });
        } else if complexes.is_empty() && split_members(description).nth(1).is_some() {
            undescribed.push(gene_set(name, &cells[1..], &mut budget)?);
        }
        Ok(())
    })?;
    complexes.retain(|complex| !complex.members.is_empty());
    drop_idle_descriptions(&mut complexes);
    Ok(if complexes.is_empty() { undescribed } else { complexes })
}

/// Many GMT files have `na`, a link, or the name of the database there.
fn drop_idle_descriptions(complexes: &mut [Complex]) {
    let distinct: foldhash::HashSet<_> = complexes.iter().map(|set| &set.description).collect();
    let tell_apart = 2 * distinct.len() > complexes.len();
    for Complex { description, .. } in complexes {
        if !tell_apart || is_missing(description) || description.starts_with("http") {
            description.clear();
        }
    }
}

fn gene_set(name: &str, cells: &[Cow<str>], budget: &mut Budget) -> Result<Complex> {
    let name = tidy(name);
    if name.is_empty() {
        return Err(members::nameless(&cells[0]));
    }
    let mut complex = empty_complex(&name, &name, "", budget)?;
    for cell in cells {
        for name in split_members(&tidy(cell)) {
            complex.members.extend(member(name, "", budget)?);
        }
    }
    Ok(complex)
}

/// The names in `P1;P2`, `P1, P2`, `P1 P2` or `P1|P2`. The bars of `sp|P1|NAME` separate nothing.
fn split_members(cell: &str) -> impl Iterator<Item = &str> {
    // `PIP1;2` is one gene.
    let is_one =
        cell.split_once([';', ',']).is_some_and(|(name, end)| !is_number(name) && is_number(end));
    let items = cell.split(move |c| !is_one && matches!(c, ';' | ','));
    let items = items.map(str::trim).filter(|item| !item.is_empty());
    items.flat_map(|item| {
        let has_spaces = item.split_whitespace().all(is_identifier);
        let has_bars = !item.contains('_') && item.split('|').all(is_identifier);
        item.split(move |c| has_spaces && c == ' ' || has_bars && c == '|')
    })
}

/// A complex may well be called "Total ...", so the row must also lack members.
fn is_total(label: &str, members: &str) -> bool {
    (members.is_empty() || is_number(members)) && is_total_label(label)
}

fn empty_complex(id: &str, name: &str, species: &str, budget: &mut Budget) -> Result<Complex> {
    budget.spend_on_row()?;
    let [id, name, species] = [budget.keep(id)?, budget.keep(name)?, budget.keep(species)?];
    Ok(Complex { id, name, species, ..Complex::default() })
}

/// `None` for the ways to say that there is none.
fn member(name: &str, gene: &str, budget: &mut Budget) -> Result<Option<Member>> {
    let (name, gene) = (tidy(name), tidy(gene));
    if is_missing(&name) || is_spreadsheet_error(&name) {
        return Ok(None);
    }
    let gene = if is_missing(&gene) { "" } else { &gene };
    Ok(Some(Member { name: budget.keep(&name)?, gene: budget.keep(gene)? }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn only(text: &str) -> (String, String, String) {
        let [complex] = &read(Source::of(text)).unwrap()[..] else {
            panic!("expected one complex")
        };
        let mut members: Vec<_> =
            complex.members.iter().map(|member| member.name.clone() + &member.gene).collect();
        members.sort();
        (complex.name.clone(), complex.species.clone(), members.join(" "))
    }

    #[test]
    fn corum_3_and_5() {
        let expected = ("A-B".into(), "Human".into(), "P1 P2".into());
        assert_eq!(
            only(
                "ComplexID\tComplexName\tOrganism\tsubunits(UniProt IDs)\n1\tA-B\tHuman\tP2;P1;None\n"
            ),
            expected
        );
        let five = "complex_id\tcomment\tcomplex_name\torganism\tsubunits_uniprot_id\n1\t\"two\nlines\"\tA-B\tHuman\tP1;P2\n";
        assert_eq!(only(five), expected);
    }

    #[test]
    fn complex_portal_keeps_only_proteins() {
        let text = "#Complex ac\tRecommended name\tTaxonomy identifier\tExpanded participant list\n\
                    CPX-1\tX\t9606\tP1(2)|[P2,P3](0)|P4-PRO_123(1)|CHEBI:29105(1)|URS0001_9606(1)\n";
        assert_eq!(only(text), ("X".into(), "9606".into(), "P1 P2 P3 P4".into()));
    }

    #[test]
    fn genes_stay_with_their_members() {
        let corum = "ComplexName\tsubunits(UniProt IDs)\tsubunits(Gene name)\nX\tP2;None;P1\t";
        assert_eq!(only(&format!("{corum}b;c;a\n")).2, "P1a P2b");
        assert_eq!(only(&format!("{corum}b;a\n")).2, "P1 P2");
        assert_eq!(only("ORF\tName\tComplex\tMethod\nY2\tb\tX\tMS\nY1\ta\tX\n").2, "Y1a Y2b");
    }

    fn shown(text: &str) -> Result<String> {
        let mut lines = Vec::new();
        for complex in read(Source::of(text))? {
            let names: Vec<_> = complex.members.iter().map(|member| &*member.name).collect();
            lines.push(format!("{}: {}", complex.name, names.join("+")));
        }
        Ok(lines.join(", "))
    }

    #[test]
    fn the_ways_to_write_two_complexes() {
        for text in [
            "complex\tprotein\nA b\tP1\nA\u{a0}b\tP2\n**A  b**\0\tP3\nC\tP4\nC\tP5\nTotal\t5\n",
            "complex,protein\nA b,P1\n,P2\n,P3\nC,P4\n,P5\n",
            "complex name\tcomplex id\tprotein\n\tA b\tP1;P2\n\tA b\tP3\n\tC\tP4\n\tC\tP5\n",
            "name\tmembers\nA b\tP1;P2;P3\nC\tP4; P5\n",
            "Complex,Subunits\nA b,P1,P2,P3\nC,P4 P5\n",
            "id\tname\tgenes\n1\tA b\tP1|P2|P3\n2\tC\tP4, P5\n",
            "What\tParts\nA b\tP1;P2;P3\nC\tP4;P5\n",
            "complex\tprotein\n1\tA b\tP1;P2;P3\n2\tC\tP4;P5\n",
            "```\nA\u{a0}b\tna\tP1\u{a0}\tP2;P3\nC\t\tP4\tP5\t#REF!\n```\n",
        ] {
            assert_eq!(shown(text).unwrap(), "A b: P1+P2+P3, C: P4+P5", "{text}");
        }
        assert_eq!(shown("X\tna\tsp|P1|A_HUMAN\tsp|P2\n").unwrap(), "X: sp|P1|A_HUMAN+sp|P2");
        assert_eq!(shown("X\tna\tPIP1;2\t7157;213\n").unwrap(), "X: PIP1;2+7157+213");
    }

    #[test]
    fn a_gap_that_is_no_merged_cell_is_refused() {
        for (text, phrase) in [
            ("complex\tprotein\n\tP1\n\tP2\n", "line 2: the row of 'P1' names no complex"),
            ("complex\tprotein\nA\tP1\nA\tP2\n\tP3\n", "line 4: the row of 'P3'"),
            ("complex\tprotein\nA\tP1\n\tP2\nB\tP3\nB\tP4\n", "line 5: 'B' is repeated"),
            ("name\tmembers\nA\tP1;P2\n\tP3;P4\n", "line 3: the row of 'P3;P4'"),
            ("\tna\tP1\tP2\n", "line 1: the row of 'P1'"),
        ] {
            let message = shown(text).unwrap_err().to_string();
            assert!(message.contains(phrase), "{message}");
        }
    }

    #[test]
    fn gmt_and_other_text() {
        assert_eq!(only("X\tna\tP1\tP2\t\n"), ("X".into(), "".into(), "P1 P2".into()));
        assert!(read(Source::of("just some words\n")).is_err());
    }
}
