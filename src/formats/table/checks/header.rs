//! What is amiss with a table's header, even though the table can be read.

use super::super::columns::{ColumnNames, Columns};
use super::super::names::Keys;
use crate::base::tally::{excerpt, sample};

/// Each fault is a clause for a message.
pub fn faults(names: &[String], columns: &Columns, chosen: &ColumnNames) -> Vec<String> {
    let (keys, mut faults) = (Keys::of(names), Vec::new());
    for name in [&chosen.peptide, &chosen.proteins, &chosen.spectrum, &chosen.run] {
        if let Some(name) = name.as_ref().filter(|name| keys.find_exactly(name).is_none()) {
            faults.push(format!("there is no column '{name}' among {}", sample(names, 30)));
        }
    }
    let used = columns.used();
    for (column, name) in names.iter().enumerate().filter(|(column, _)| used.contains(column)) {
        if names[column + 1..].contains(name) {
            faults.push(format!("several columns are named '{}'", excerpt(name)));
        }
    }
    faults
}
