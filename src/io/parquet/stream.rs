//! Reads any columns of a file that is too large to keep in memory, by their positions.

use parquet::basic::LogicalType;
use parquet::schema::types::ColumnDescriptor;

use super::reader::{Batches, Choice, Table, kind_of};
use super::{Batch, Kind};
use crate::base::error::{Error, Result};
use crate::io::budget::Budget;

impl Table {
    /// A field of a structure is `list.field`. Row numbers, and columns whose values cannot be read, have no name.
    pub fn column_names(&self) -> Vec<String> {
        self.columns().iter().map(|column| name_of(column)).collect()
    }

    /// The columns that have a list in each row.
    pub fn lists(&self) -> Vec<usize> {
        (0..self.columns().len())
            .filter(|&position| self.columns()[position].max_rep_level() > 0)
            .collect()
    }

    pub fn budget(&self) -> Budget {
        self.budget.copy()
    }

    /// A batch has a place for every column. The `wanted` ones are filled, as text unless they are `numeric`.
    pub fn batches(&self, wanted: &[usize], numeric: &[usize]) -> Result<Batches<'_>> {
        let mut choices = Vec::new();
        for (position, column) in self.columns().iter().enumerate() {
            let has_values = column.logical_type_ref() != Some(&LogicalType::Unknown);
            let as_text = !numeric.contains(&position) || column.max_rep_level() > 0;
            if !as_text && has_values && kind_of(column) == Some(Kind::Flag) {
                let name = name_of(column);
                return Err(Error::corrupt(format!(
                    "the column '{name}' has the wrong type; it must hold numbers"
                )));
            }
            choices.push(
                (wanted.contains(&position) && has_values).then_some(Choice { position, as_text }),
            );
        }
        Batches::of(self, choices)
    }
}

impl Batches<'_> {
    /// For a caller that has other work for the other threads.
    pub fn next_on_this_thread(&mut self) -> Result<Option<Batch>> {
        self.next(false)
    }
}

fn name_of(column: &ColumnDescriptor) -> String {
    const WRAPPERS: [&str; 5] = ["list", "element", "item", "array", "bag"];
    let parts = column.path().parts();
    let is_index_of_pandas =
        column.name().starts_with("__index_level_") && kind_of(column) == Some(Kind::Number);
    if is_index_of_pandas
        || kind_of(column).is_none()
        || column.max_rep_level() > 1
        || parts.is_empty()
    {
        return String::new();
    }
    let fields = parts[1..].iter().filter(|part| !WRAPPERS.contains(&part.as_str()));
    fields.fold(parts[0].clone(), |name, field| format!("{name}.{field}"))
}
