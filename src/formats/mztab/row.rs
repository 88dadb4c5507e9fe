//! The rows of mzTab's tables, addressed by the names of their columns.

use foldhash::HashMap;

use super::{DECOY_PSM, OPTIONAL};
use crate::base::error::{Error, Result};
use crate::io::number::parse_number;

/// The columns that every PSM row is asked for, whose positions are looked up once.
#[derive(Clone, Copy)]
pub enum Field {
    Sequence,
    Id,
    Accession,
    Modifications,
    Charge,
    Mz,
    Time,
    Spectrum,
    Pre,
    Post,
    Start,
    End,
    Decoy,
    Peptidoform,
    Search,
    Evidence,
}

const FIELDS: [&str; 16] = [
    "sequence",
    "PSM_ID",
    "accession",
    "modifications",
    "charge",
    "exp_mass_to_charge",
    "retention_time",
    "spectra_ref",
    "pre",
    "post",
    "start",
    "end",
    DECOY_PSM,
    "opt_global_Protea:peptidoform",
    "opt_global_Protea:search",
    "opt_global_Protea:evidence",
];

pub struct Header {
    pub names: Vec<String>,
    positions: HashMap<String, usize>,
    fields: [Option<usize>; FIELDS.len()],
}

impl Header {
    pub fn new(cells: &[&str], required: &[&str]) -> Result<Self> {
        let width = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let names: Vec<String> = cells[..width].iter().map(|&name| name.to_owned()).collect();
        let positions: HashMap<_, _> = names.iter().cloned().zip(0..).collect();
        match required.iter().find(|&&name| !positions.contains_key(name)) {
            Some(name) => {
                Err(Error::corrupt(format!("the {} line has no column '{name}'", cells[0])))
            }
            None => Ok(Self {
                fields: FIELDS.map(|name| positions.get(name).copied()),
                names,
                positions,
            }),
        }
    }

    pub fn row<'a>(header: Option<&'a Self>, cells: &'a [&'a str]) -> Result<Row<'a>> {
        let header = header
            .ok_or_else(|| Error::corrupt(format!("a {} row comes before its header", cells[0])))?;
        match cells.len() < header.names.len() {
            true => Err(Error::corrupt(format!(
                "the row has {} cells, but its header has {}",
                cells.len(),
                header.names.len()
            ))),
            false => Ok(Row { header, cells }),
        }
    }

    /// The optional columns, without their prefix.
    pub fn optional(&self) -> impl Iterator<Item = (usize, &str)> {
        let names = self.names.iter().enumerate().filter(|(_, name)| name.starts_with("opt_"));
        names.map(|(index, name)| (index, name.strip_prefix(OPTIONAL).unwrap_or(&name[4..])))
    }
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub header: &'a Header,
    cells: &'a [&'a str],
}

impl<'a> Row<'a> {
    /// Empty for `null`.
    #[inline]
    pub fn at(self, index: usize) -> &'a str {
        if self.cells[index] == "null" { "" } else { self.cells[index] }
    }

    #[inline]
    pub fn field(self, field: Field) -> &'a str {
        self.header.fields[field as usize].map_or("", |index| self.at(index))
    }

    pub fn get(self, name: &str) -> &'a str {
        self.header.positions.get(name).map_or("", |&index| self.at(index))
    }

    /// The first of the values, where there is one for each of several spectra.
    pub fn number(self, field: Field) -> Result<Option<f64>> {
        let (cell, name) = (self.field(field), FIELDS[field as usize]);
        cell.parse()
            .map(crate::model::finite)
            .or_else(|_| parse_number(cell.split('|').next().unwrap_or_default(), name))
    }
}
