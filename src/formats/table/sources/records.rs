//! Rows from a format that is no table, but holds the same as one that a producer declares.

use std::borrow::Cow;

use super::super::columns::ColumnNames;
use super::super::layout::Table;
use super::super::reader::Reader;
use super::super::row::Row;
use super::super::{checks, recognition};
use crate::base::error::Result;
use crate::io::budget::Budget;
use crate::model::Tables;

pub struct Records<'a>(Reader<'a>);

impl Records<'_> {
    /// `names` must be the header of a known table, and `fill` adds its rows.
    pub fn read(
        names: &[&str],
        file: &str,
        budget: Budget,
        fill: impl FnOnce(&mut Records) -> Result<()>,
    ) -> Result<Tables> {
        let (names, chosen): (Vec<_>, _) =
            (names.iter().map(|&name| name.to_owned()).collect(), ColumnNames::default());
        let producer =
            recognition::producer_of(&names, &chosen).expect("the header is a producer's");
        let table = Table::new(&names, producer, &chosen)?;
        let mut records = Records(Reader::alone(&table, budget));
        fill(&mut records)?;
        Ok(checks::finish(records.0.data, &table, file))
    }

    /// A cell for each name. Tabs join the items of a list.
    pub fn add(&mut self, cells: &[String]) -> Result<()> {
        let cells: Vec<_> = cells.iter().map(|cell| Cow::Borrowed(cell.trim())).collect();
        self.0.add(Row::of_cells(&cells, None))
    }
}
