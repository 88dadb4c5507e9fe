//! Tables with a row per PSM. One reader serves them all, guided by a [`producer::Producer`] that
//! says what is special about each program's columns.

mod accessions;
mod columns;
mod producer;
mod reader;
mod row;
mod spectra;

pub use columns::ColumnNames;
pub use reader::read;

use super::delimited::Header;

fn find_header(head: &str, chosen: &ColumnNames) -> Option<Header> {
    Header::find(head, |names| columns::has_peptides_and_proteins(names, chosen))
}

pub fn recognises(head: &str, chosen: &ColumnNames) -> bool {
    find_header(head, chosen).is_some()
}
