//! A list of proteins: a FASTA file, or a text with an accession at the start of each line.

use super::fasta;
use crate::base::error::{Error, Result};
use crate::io::delimited::Header;
use crate::io::source::Source;
use crate::io::spreadsheet::without_formula_guard;
use crate::model::{Database, normalized};

/// The names of a column of accessions, best first.
const COLUMNS: [&str; 10] = [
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
];

pub fn accession_column(names: &[String]) -> Option<usize> {
    COLUMNS.iter().find_map(|known| names.iter().position(|name| normalized(name) == *known))
}

/// The accessions or genes in a cell, without any words after them.
pub fn names_in(cell: &str) -> Vec<String> {
    let items = without_formula_guard(cell).split([';', ',']);
    items.filter_map(|item| item.split_whitespace().next()).map(str::to_owned).collect()
}

pub fn is_fasta(head: &str) -> bool {
    let mut lines = head.split(['\r', '\n']).map(str::trim);
    lines
        .find(|line| !line.is_empty() && !line.starts_with([';', '#']))
        .is_some_and(|line| line.starts_with('>'))
}

/// A table with a header is read by its column of accessions. A cell may hold several, joined by `;`.
pub fn read(source: Source) -> Result<Vec<String>> {
    if is_fasta(&source.head) {
        let mut database = Database::default();
        fasta::read(source, &mut database)?;
        return Ok(database.entries().map(|entry| entry.accession.to_owned()).collect());
    }
    let column = accession_column;
    let header =
        Header::find(&source.head, |names| column(names).is_some()).unwrap_or(Header::none(b'\t'));
    let (file, column, mut accessions) =
        (source.name.clone(), column(&header.names).unwrap_or(0), Vec::new());
    let rows = header.for_each_row(source, |cells| {
        let cell = cells.get(column).filter(|cell| !cell.starts_with('#'));
        accessions.extend(cell.into_iter().flat_map(|cell| names_in(cell)));
        Ok(())
    });
    rows.map_err(|error| error.in_file(&file))?;
    if accessions.is_empty() {
        return Err(Error::corrupt("it lists no protein")
            .remedy("Give a FASTA file, or one accession on each line.")
            .in_file(file));
    }
    Ok(accessions)
}
