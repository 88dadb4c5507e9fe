//! Tables that pair a complex's name with one member or several, such as CYC2008.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::{SPECIES, find, member, split_members};
use crate::base::error::{Error, Result};
use crate::base::tally::excerpt;
use crate::io::delimited::Header;
use crate::io::names::tidy;
use crate::io::source::Source;
use crate::model::{Complex, Member, normalized};

// Column names, best first, in lower case and without punctuation.
const COMPLEX: &[&str] = &["complex", "complexname", "complexid", "complexes"];
/// Beside a column of lists, these name the complex too.
const SET: &[&str] = &["name", "set", "geneset", "term", "id"];
const MEMBER: &[&str] = &[
    "accession",
    "uniprot",
    "protein",
    "orf",
    "member",
    "gene",
    "uniprotid",
    "proteinid",
    "subunit",
    "genename",
    "genesymbol",
];
const LISTS: &[&str] = &[
    "accessions",
    "uniprotids",
    "uniprotaccs",
    "proteinids",
    "proteins",
    "members",
    "subunits",
    "components",
    "genes",
    "genenames",
];
const GENE: &[&str] = &["gene", "name"];

/// Its rows may be longer than the header.
pub fn is_list_column(name: &str) -> bool {
    LISTS.contains(&normalized(name).as_str())
}

pub struct Columns {
    pub name: usize,
    /// Stands in for an empty name.
    id: Option<usize>,
    pub members: usize,
    /// Whether the members may go on in further cells, as in a GMT file.
    is_ragged: bool,
    gene: Option<usize>,
    species: Option<usize>,
}

impl Columns {
    pub fn of(names: &[String]) -> Option<Self> {
        let (complex, single) = (find(names, COMPLEX), find(names, MEMBER));
        let single = single.filter(|_| complex.is_some());
        let members = single.or(find(names, LISTS))?;
        Some(Self {
            name: complex.or(find(names, SET))?,
            id: find(names, &["complexid"]),
            members,
            is_ragged: single.is_none() && members + 1 == names.len(),
            gene: find(names, GENE).filter(|_| single.is_some()),
            species: find(names, SPECIES),
        })
    }

    fn member_cells<'a>(&self, cells: &'a [Cow<str>]) -> &'a [Cow<'a, str>] {
        if self.is_ragged { &cells[self.members..] } else { &cells[self.members..=self.members] }
    }
}

/// A complex's species and name.
type Key = (String, String);

/// Merged cells are saved with their text in the first row only.
#[derive(Default)]
struct FillDown {
    last: Option<Key>,
    has_filled: bool,
    has_repeated: bool,
}

impl FillDown {
    fn key(&mut self, species: &str, name: &str, members: &str) -> Result<Key> {
        if name.is_empty() {
            self.has_filled = true;
        } else {
            let key = (species.to_owned(), name.to_owned());
            self.has_repeated |= self.last.as_ref() == Some(&key);
            self.last = Some(key);
        }
        // If other rows repeat their complex, or this one is a whole list, a gap is no merged cell.
        let is_list = name.is_empty() && split_members(members).nth(1).is_some();
        let is_clear = !(is_list || self.has_filled && self.has_repeated);
        match &self.last {
            Some(key) if is_clear => Ok(key.clone()),
            _ if name.is_empty() => Err(nameless(members)),
            _ => Err(Error::corrupt(format!(
                "'{}' is repeated here, while earlier rows name no complex",
                excerpt(name)
            ))
            .remedy(NAME_EACH_ROW)),
        }
    }
}

const NAME_EACH_ROW: &str = "Give the complex's name on each row.";

pub fn nameless(members: &str) -> Error {
    Error::corrupt(format!("the row of '{}' names no complex", excerpt(members)))
        .remedy(NAME_EACH_ROW)
}

fn cell<'a>(cells: &'a [Cow<str>], column: Option<usize>) -> Cow<'a, str> {
    tidy(column.and_then(|column| cells.get(column)).map_or("", |cell| cell))
}

/// In the order of their species and names.
pub fn read(source: Source, header: &Header, columns: &Columns) -> Result<Vec<Complex>> {
    let (file, mut budget) = (source.name.clone(), source.budget());
    let mut complexes: BTreeMap<Key, Vec<Member>> = BTreeMap::new();
    let mut fill_down = FillDown::default();
    header.for_each_row(source, |cells| {
        if columns.name.max(columns.members) >= cells.len() {
            return Err(header.short_row(cells.len()));
        }
        let name = Some(cell(cells, Some(columns.name))).filter(|name| !name.is_empty());
        let name = name.unwrap_or_else(|| cell(cells, columns.id));
        let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        let listed = cell(cells, Some(columns.members));
        if super::is_total(&name, &listed) {
            return Ok(());
        }
        let key = fill_down.key(&cell(cells, columns.species), &name, &listed)?;
        if !complexes.contains_key(&key) {
            budget.spend_on_row()?;
            budget.spend(key.0.len() + 2 * key.1.len())?;
        }
        let members = complexes.entry(key).or_default();
        // One gene cannot belong to a whole list.
        let gene = cell(cells, columns.gene.filter(|_| split_members(&listed).nth(1).is_none()));
        for listed in columns.member_cells(cells) {
            for name in split_members(&tidy(listed)) {
                members.extend(member(name, &gene, &mut budget)?);
            }
        }
        Ok(())
    })?;
    if fill_down.has_filled {
        log::info!("In {file}, a row that names no complex belongs to the complex above it.");
    }
    let mut list = Vec::with_capacity(complexes.len());
    for ((species, name), mut members) in complexes {
        members.sort();
        list.push(Complex { id: name.clone(), name, species, members, ..Complex::default() });
    }
    Ok(list)
}
