//! Rows from a Parquet file.

use super::super::columns::ColumnNames;
use super::super::layout::Table;
use super::super::producer::Producer;
use super::super::reader::Reader;
use super::super::{checks, recognition};
use crate::base::error::{Error, Result};
use crate::base::tally::sample;
use crate::io::parallel;
use crate::io::parquet::{self, Batch};
use crate::io::source::Source;
use crate::model::{Tables, Unit};

pub use crate::io::parquet::detect;

pub fn read(source: Source, chosen: &ColumnNames) -> Result<Tables> {
    let file = source.name.clone();
    let stored = parquet::Table::open(source)?;
    let names = stored.column_names();
    let producer = recognition::producer_of(&names, chosen).ok_or_else(|| {
        recognition::explain(&names, chosen).unwrap_or_else(|| {
            Error::corrupt("this Parquet file has no columns of peptides and proteins").remedy(
                format!(
                    "Name them with -columns:peptide and -columns:proteins. It has {}.",
                    sample(&names, 30)
                ),
            )
        })
    })?;
    let (table, data) = read_as(&stored, producer, chosen)?;
    Ok(checks::finish(data, &table, &file))
}

pub(in super::super) fn read_as(
    stored: &parquet::Table,
    producer: &'static Producer,
    chosen: &ColumnNames,
) -> Result<(Table, Tables)> {
    let mut table = Table::new(&stored.column_names(), producer, chosen)?;
    let (used, lists) = (table.columns.used(), stored.lists());
    // A DIA report has tens of millions of rows and some 60 other columns, and a list can be a whole spectrum.
    let passes_on_others = producer.unit != Unit::Precursor;
    table
        .columns
        .annotations
        .retain(|(column, _)| used.contains(column) || passes_on_others && !lists.contains(column));
    let passed_on: Vec<_> = table.columns.annotations.iter().map(|&(column, _)| column).collect();
    let mut numeric = table.columns.numeric();
    numeric.retain(|column| !passed_on.contains(column));

    let mut batches = stored.batches(&[used, passed_on].concat(), &numeric)?;
    let next = || batches.next_on_this_thread();
    let data = if producer.unit == Unit::Precursor {
        // One reader sees each precursor again and again, while another thread decodes the next rows.
        let mut reader = Reader::alone(&table, stored.budget());
        parallel::in_order(next, Batch::with_joined_lists, |batch| reader.add_batch(&batch))?;
        reader.data
    } else {
        table.read(
            next,
            |reader, batch| reader.add_batch(&batch.with_joined_lists()),
            stored.budget(),
        )?
    };
    Ok((table, data))
}
