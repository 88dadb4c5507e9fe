//! Tables with a row per PSM. One reader serves them all, guided by a [`producer::Producer`] that
//! says what is special about each program's columns.

mod accessions;
mod columns;
mod producer;
mod reader;
mod row;
mod spectra;
mod values;

pub use columns::ColumnNames;
pub use reader::read;

use crate::io::delimited::Header;

fn find_header(head: &str, chosen: &ColumnNames) -> Option<Header> {
    Header::find(head, |names| columns::has_peptides_and_proteins(names, chosen))
}

pub fn detect(head: &str, chosen: &ColumnNames) -> bool {
    find_header(head, chosen).is_some()
}

fn producer_of(head: &str) -> Option<&'static producer::Producer> {
    find_header(head, &ColumnNames::default()).map(|header| producer::of(&header.names))
}

pub fn is_percolator_input(head: &str) -> bool {
    producer_of(head).is_some_and(|producer| producer.spectra == producer::SpectrumNaming::PsmIds)
}

pub fn is_percolator_output(head: &str) -> bool {
    producer_of(head).is_some_and(|producer| ["Percolator", "mokapot"].contains(&producer.engine))
}
