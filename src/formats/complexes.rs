//! Lists of protein complexes: CORUM 3 to 5, Complex Portal and GMT.

use std::borrow::Cow;

use super::delimited::Header;
use super::number::is_missing;
use super::source::Source;
use crate::error::{Error, Result};
use crate::model::{Complex, squeeze};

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

/// Participants that are not proteins.
const OTHER_MOLECULES: [&str; 4] = ["CHEBI:", "URS", "EBI-", "CPX-"];

pub fn read(source: Source) -> Result<Vec<Complex>> {
    let file = source.name.clone();
    let complexes = match Header::find(&source.head, |names| find(names, MEMBERS).is_some()) {
        Some(header) => read_table(source, &header),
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
    wanted.iter().find_map(|wanted| names.iter().position(|name| squeeze(name) == *wanted))
}

fn read_table(source: Source, header: &Header) -> Result<Vec<Complex>> {
    let [id, name, species, members] =
        [ID, NAME, SPECIES, MEMBERS].map(|wanted| find(&header.names, wanted));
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
        complexes.push(complex(cell(id), cell(name), cell(species), proteins));
        Ok(())
    })?;
    Ok(complexes)
}

fn read_gmt(source: Source) -> Result<Vec<Complex>> {
    let mut complexes = Vec::new();
    Header::none(b'\t').for_each_row(source, |cells| match cells {
        [name, _description, members @ ..] => {
            complexes.push(complex(name, name, "", members.iter().map(Cow::as_ref)));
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
    members: impl Iterator<Item = &'a str>,
) -> Complex {
    let members = members.map(str::trim).filter(|member| !is_missing(member));
    let mut members: Vec<String> = members.map(str::to_owned).collect();
    members.sort();
    members.dedup();
    Complex { id: id.to_owned(), name: name.to_owned(), species: species.to_owned(), members }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn only(text: &str) -> (String, String, String) {
        let [complex] = &read(Source::of(text)).unwrap()[..] else {
            panic!("expected one complex")
        };
        (complex.name.clone(), complex.species.clone(), complex.members.join(" "))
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
    fn gmt_and_other_text() {
        assert_eq!(only("X\tna\tP1\tP2\t\n"), ("X".into(), "".into(), "P1 P2".into()));
        assert!(read(Source::of("just some words\n")).is_err());
    }
}
