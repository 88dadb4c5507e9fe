//! Reads a table of protein groups, such as `-out_groups` writes.

use std::borrow::Cow;

use crate::base::error::{Error, Result};
use crate::base::tally::excerpt;
use crate::io::budget::Budget;
use crate::io::delimited::{Header, Numbers};
use crate::io::names::{is_spaced_list, tidy};
use crate::io::number::parse_flag;
use crate::io::source::Source;
use crate::io::spreadsheet::without_formula_guard;
use crate::model::{GroupRecord, normalized};
use crate::resources::protein_list::names_in;

fn position(names: &[String], wanted: &str) -> Option<usize> {
    names.iter().position(|name| normalized(name) == wanted)
}

struct Columns {
    accessions: usize,
    score: usize,
    q_value: Option<usize>,
    decoy: Option<usize>,
    genes: Option<usize>,
    peptides: Option<usize>,
    length: Option<usize>,
}

impl Columns {
    /// A table of PSMs or peptides can have these columns too, but has its peptides beside them.
    fn of(names: &[String]) -> Option<Self> {
        if position(names, "peptide").or(position(names, "sequence")).is_some() {
            return None;
        }
        Some(Self {
            accessions: position(names, "accessions")?,
            score: position(names, "score")?,
            q_value: position(names, "qvalue"),
            decoy: position(names, "decoy"),
            genes: position(names, "genes"),
            peptides: position(names, "peptides"),
            length: position(names, "length"),
        })
    }

    fn last(&self) -> usize {
        let optional = [self.q_value, self.decoy, self.genes, self.peptides, self.length];
        optional.into_iter().flatten().fold(self.accessions.max(self.score), usize::max)
    }
}

pub fn header(head: &str) -> Option<Header> {
    let mut header = Header::find(head, |names| Columns::of(names).is_some())?;
    header.allow_for_row_numbers(head);
    header.take_in_units(head, &[Columns::of(&header.names)?.accessions], &[]);
    Some(header)
}

/// The target groups, in the order of the rows.
pub fn read(source: Source, header: &Header) -> Result<Vec<GroupRecord>> {
    let file = source.name.clone();
    read_rows(source, header).map_err(|error| error.in_file(file))
}

fn read_rows(mut source: Source, header: &Header) -> Result<Vec<GroupRecord>> {
    let columns = Columns::of(&header.names)
        .ok_or_else(|| Error::corrupt("the table lacks the columns accessions and score"))?;
    let numeric: Vec<_> = [columns.score].into_iter().chain(columns.q_value).collect();
    let counts: Vec<_> = columns.peptides.into_iter().chain(columns.length).collect();
    let mut numbers = Numbers::survey(&mut source, header, &numeric, &counts)?;
    if let Some(column) = columns.q_value {
        numbers.expect_fractions(column);
    }
    let (file, mut budget, mut groups) = (source.name.clone(), source.budget(), Vec::new());
    header.for_each_named_row(source, columns.accessions, |cells| {
        if columns.last() >= cells.len() {
            return Err(header.short_row(cells.len()));
        }
        if !is_decoy(columns.decoy.map_or("", |column| &cells[column]))? {
            groups.push(group(cells, &columns, &numbers, &mut budget)?);
        }
        Ok(())
    })?;
    numbers.finish(&file)?;
    Ok(groups)
}

fn is_decoy(cell: &str) -> Result<bool> {
    let flag = parse_flag(cell.trim_end_matches(".0").trim_end_matches(",0"));
    flag.or(cell.is_empty().then_some(false)).ok_or_else(|| {
        Error::corrupt(format!("decoy is '{}', not 0 or 1", excerpt(cell)))
            .remedy("Use 1 and 0, or true and false.")
    })
}

fn group(
    cells: &[Cow<str>],
    columns: &Columns,
    numbers: &Numbers,
    budget: &mut Budget,
) -> Result<GroupRecord> {
    budget.spend_on_row()?;
    let accessions = accessions_in(&cells[columns.accessions], budget)?;
    let score_cell = &cells[columns.score];
    let score = numbers.read(columns.score, score_cell)?.filter(|_| !accessions.is_empty());
    let score = score.ok_or_else(|| {
        let found =
            [&cells[columns.accessions], score_cell].map(|cell| excerpt(cell)).join("' and '");
        Error::corrupt(format!("a group needs accessions and a score, and this one has '{found}'"))
            .remedy("Fill them in, or remove the row.")
    })?;
    let q_value = columns.q_value.map(|column| numbers.read(column, &cells[column])).transpose()?;
    let [peptides, length] = [columns.peptides, columns.length]
        .map(|column| column.and_then(|column| numbers.read_count(column, &cells[column])));
    Ok(GroupRecord {
        accessions,
        genes: names_in(columns.genes.map_or("", |column| &cells[column]), budget)?,
        score,
        q_value: q_value.flatten(),
        peptides: peptides.unwrap_or(0) as usize,
        length: length.filter(|&length| length > 0),
    })
}

/// An accession is kept whole, with any commas and description, to match the PSMs that it came from.
fn accessions_in(cell: &str, budget: &mut Budget) -> Result<Vec<String>> {
    let mut accessions = Vec::new();
    for item in tidy(without_formula_guard(cell)).split(';').map(tidy) {
        if is_spaced_list(&item) {
            accessions.extend(names_in(&item, budget)?);
        } else if !item.is_empty() {
            accessions.push(budget.keep(&item)?);
        }
    }
    Ok(accessions)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ways_to_write_one_group() {
        for rows in [
            "P1;P2\t1234.5\t0.001\t1200\n",
            "P1;P2\t1,234.50\t0.1%\t1,200\n",
            "\t-\t-\taa\n**P1**; P2\t1.234,5\t0,001\t1.200\nTotal\t1.234,5\t0,001\t1.200\n",
            "7\tP1 P2\t1 234,5\t0,001\t1 200\n",
        ] {
            let text = format!("accessions\tscore\tq_value\tlength\n{rows}");
            let expected = GroupRecord {
                accessions: vec!["P1".into(), "P2".into()],
                score: 1234.5,
                q_value: Some(0.001),
                length: Some(1200),
                ..GroupRecord::default()
            };
            assert_eq!(read(Source::of(&text), &header(&text).unwrap()).unwrap(), [expected]);
        }
    }
}
