//! Lists of protein complexes: CORUM 3 to 5, Complex Portal, GMT, and tables with a row per member,
//! such as CYC2008.

use crate::base::error::{Error, Result};
use crate::io::delimited::Header;
use crate::io::number::is_missing;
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
// With a row per member.
const COMPLEX: &[&str] = &["complex", "complexname", "complexid"];
const MEMBER: &[&str] = &["accession", "uniprot", "protein", "orf", "member", "gene"];
const GENE: &[&str] = &["gene", "name"];
/// Participants that are not proteins.
const OTHER_MOLECULES: [&str; 4] = ["CHEBI:", "URS", "EBI-", "CPX-"];

/// The complexes of a file, with its name for messages.
pub fn read_all(source: Source) -> Result<Complexes> {
    Ok(Complexes { file: source.name.clone(), list: read(source)?, mapping: Vec::new() })
}

pub fn read(source: Source) -> Result<Vec<Complex>> {
    let file = source.name.clone();
    let has = |names: &[String], wanted| find(names, wanted).is_some();
    let is_header =
        |names: &[String]| has(names, MEMBERS) || has(names, COMPLEX) && has(names, MEMBER);
    let complexes = match Header::find(&source.head, is_header) {
        Some(header) if has(&header.names, MEMBERS) => read_table(source, &header),
        Some(header) => read_rows_of_members(source, &header),
        None => read_gmt(source),
    };
    match complexes.map_err(|error| error.in_file(&file))? {
        none if none.is_empty() => Err(not_recognised().in_file(file)),
        complexes => Ok(complexes),
    }
}

fn not_recognised() -> Error {
    Error::corrupt("no protein complexes are recognised").remedy(
        "Give -complexes a CORUM or Complex Portal table, or a GMT file with a name, a description \
         and the members on each line, separated by tabs.",
    )
}

fn find(names: &[String], wanted: &[&str]) -> Option<usize> {
    wanted.iter().find_map(|wanted| names.iter().position(|name| normalized(name) == *wanted))
}

fn read_table(source: Source, header: &Header) -> Result<Vec<Complex>> {
    let [id, name, species, members, genes] =
        [ID, NAME, SPECIES, MEMBERS, GENES].map(|wanted| find(&header.names, wanted));
    let mut complexes = Vec::new();
    header.for_each_row(source, |cells| {
        if cells.len() < header.names.len() {
            return Err(header.short_row(cells.len()));
        }
        let cell = |index: Option<usize>| index.map_or("", |index| &cells[index]);
        // Members look like `P1;P2` or `P1(2)|[P3,P4](0)|P5-PRO_123(1)`. Alternatives all count.
        let items = cell(members).split([';', '|', ',', '[', ']']);
        let items = items.map(|item| item.split('(').next().unwrap_or(item));
        let items = items.map(|item| item.split("-PRO_").next().unwrap_or(item));
        let proteins =
            items.filter(|item| !OTHER_MOLECULES.iter().any(|prefix| item.starts_with(prefix)));
        let mut genes: Vec<_> = cell(genes).split(';').collect();
        if genes.len() != proteins.clone().count() {
            genes.clear();
        }
        let members = proteins.zip(genes.into_iter().chain(std::iter::repeat("")));
        complexes.push(complex(cell(id), cell(name), cell(species), members));
        Ok(())
    })?;
    Ok(complexes)
}

fn read_rows_of_members(source: Source, header: &Header) -> Result<Vec<Complex>> {
    let [name, member, gene, species] =
        [COMPLEX, MEMBER, GENE, SPECIES].map(|wanted| find(&header.names, wanted));
    let mut rows: Vec<[String; 4]> = Vec::new();
    header.for_each_row(source, |cells| {
        if name.max(member) >= Some(cells.len()) {
            return Err(header.short_row(cells.len()));
        }
        let cell = |index: Option<usize>| {
            index.and_then(|index| cells.get(index)).map(|cell| cell.to_string())
        };
        rows.push([species, name, member, gene].map(|index| cell(index).unwrap_or_default()));
        Ok(())
    })?;
    rows.sort();
    let of_rows = |rows: &[[String; 4]]| {
        let [species, name, ..] = &rows[0];
        complex(name, name, species, rows.iter().map(|[.., member, gene]| (&**member, &**gene)))
    };
    Ok(rows.chunk_by(|a, b| a[..2] == b[..2]).map(of_rows).collect())
}

fn read_gmt(source: Source) -> Result<Vec<Complex>> {
    let mut complexes = Vec::new();
    Header::none(b'\t').for_each_row(source, |cells| match cells {
        [name, _description, members @ ..] => {
            complexes.push(complex(name, name, "", members.iter().map(|member| (&**member, ""))));
            Ok(())
        }
        _ => Err(not_recognised()),
    })?;
    complexes.retain(|complex| !complex.members.is_empty());
    Ok(complexes)
}

fn complex<'a>(
    id: &str,
    name: &str,
    species: &str,
    members: impl Iterator<Item = (&'a str, &'a str)>,
) -> Complex {
    let given = |text: &str| Some(text.trim()).filter(|text| !is_missing(text)).map(str::to_owned);
    let member =
        |(name, gene)| Some(Member { name: given(name)?, gene: given(gene).unwrap_or_default() });
    let members = members.filter_map(member).collect();
    Complex { id: id.to_owned(), name: name.to_owned(), species: species.to_owned(), members }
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

    #[test]
    fn gmt_and_other_text() {
        assert_eq!(only("X\tna\tP1\tP2\t\n"), ("X".into(), "".into(), "P1 P2".into()));
        assert!(read(Source::of("just some words\n")).is_err());
    }
}
