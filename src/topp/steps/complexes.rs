//! The complexes that rescoring and recovery use.

use crate::base::error::Result;
use crate::model::Complexes;
use crate::resources::complexes;
use crate::resources::mapping;
use crate::topp::param::Param;
use crate::topp::{Values, input};

pub const COMPLEXES: Param = Param::input(
    "complexes",
    &["tsv", "txt", "csv", "gmt", "gz"],
    "Protein complexes: a CORUM, Complex Portal or CYC2008 table, or a GMT file.",
);
pub const SPECIES: Param = Param::text(
    "species",
    "Use the complexes of this species, by name or taxonomy id. By default the one that matches the most proteins.",
);
pub const MAPPING: Param = Param::input(
    "mapping",
    &["tsv", "txt", "csv", "gz"],
    "A table that pairs your proteins' names with those of the complex members or the prior. For ORF names or orthologs.",
)
.advanced();

pub fn read(path: &str, values: &Values) -> Result<Complexes> {
    let mut complexes = complexes::read_all(input::open(path)?)?;
    complexes.mapping = read_mapping(values)?;
    Ok(complexes)
}

pub fn read_mapping(values: &Values) -> Result<Vec<(String, String)>> {
    values.text(&MAPPING).map_or(Ok(Vec::new()), |path| mapping::read(input::open(path)?))
}
