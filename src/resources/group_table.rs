//! Reads a table of protein groups, such as `-out_groups` writes.

use super::protein_list::names_in;
use crate::base::error::{Error, Result};
use crate::io::delimited::Header;
use crate::io::number::{parse_flag, parse_local_number};
use crate::io::source::Source;
use crate::io::spreadsheet::without_formula_guard;
use crate::model::{GroupRecord, normalized};

fn position(names: &[String], wanted: &str) -> Option<usize> {
    names.iter().position(|name| normalized(name) == wanted)
}

/// A table of PSMs or peptides can have these columns too, but has its peptides beside them.
pub fn header(head: &str) -> Option<Header> {
    let has = |names: &[String], wanted| position(names, wanted).is_some();
    Header::find(head, |names| {
        has(names, "accessions")
            && has(names, "score")
            && !has(names, "peptide")
            && !has(names, "sequence")
    })
}

/// The target groups, in the order of the rows.
pub fn read(source: Source, header: &Header) -> Result<Vec<GroupRecord>> {
    let columns = ["accessions", "score", "qvalue", "decoy", "genes", "peptides", "length"]
        .map(|name| position(&header.names, name));
    let (file, mut groups) = (source.name.clone(), Vec::new());
    let rows = header.for_each_row(source, |cells| {
        if columns.iter().flatten().any(|&column| column >= cells.len()) {
            return Err(header.short_row(cells.len()));
        }
        let [accessions, score, q_value, decoy, genes, peptides, length] =
            columns.map(|column| column.map_or("", |at| &*cells[at]));
        let is_decoy =
            parse_flag(decoy.trim_end_matches(".0")).or(decoy.is_empty().then_some(false));
        if is_decoy.ok_or_else(|| Error::corrupt(format!("decoy is '{decoy}', not 0 or 1")))? {
            return Ok(());
        }
        let names = without_formula_guard(accessions)
            .split(';')
            .map(str::trim)
            .filter(|name| !name.is_empty());
        let accessions: Vec<_> = names.map(str::to_owned).collect();
        let score = parse_local_number(score, "score")?.filter(|_| !accessions.is_empty());
        let score = score.ok_or_else(|| Error::corrupt("a group needs accessions and a score"))?;
        let whole = |cell: &str| cell.trim_end_matches(".0").parse::<u32>().ok();
        groups.push(GroupRecord {
            accessions,
            genes: names_in(genes),
            score,
            q_value: parse_local_number(q_value, "q_value")?,
            peptides: whole(peptides).unwrap_or(0) as usize,
            length: whole(length).filter(|&length| length > 0),
        });
        Ok(())
    });
    rows.map(|()| groups).map_err(|error| error.in_file(file))
}
