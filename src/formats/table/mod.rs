//! Tables with a row per PSM. One reader serves them all, as text or Parquet. A [`Producer`] tells it
//! which column has which role, and how the program writes its cells.
//!
//! - `producers/` has the declarations, and `notation/` the spellings that they choose from.
//! - `sources/` turns a file into rows, and `reader/` the rows into PSMs.
//! - `checks/` completes the PSMs, and looks for signs of a misread.

mod checks;
mod columns;
mod layout;
mod manual;
mod names;
mod notation;
mod producer;
mod producers;
mod reader;
mod recognition;
mod row;
mod sources;

pub use columns::ColumnNames;
pub use manual::page as manual;
use producer::{Producer, SpectrumNaming};
pub use recognition::explain_refusal;
pub use sources::records::Records;
pub use sources::{frame, parquet, text};

use crate::model::Origin;

fn producer_of(head: &str) -> Option<&'static Producer> {
    text::find_header(head, &ColumnNames::default()).map(|(_, producer)| producer)
}

pub fn has_psm_columns(names: &[String]) -> bool {
    recognition::producer_of(names, &ColumnNames::default()).is_some()
}

pub fn is_percolator_input(head: &str) -> bool {
    producer_of(head).is_some_and(|producer| producer.naming == SpectrumNaming::PsmIds)
}

pub fn is_percolator_output(head: &str) -> bool {
    producer_of(head).is_some_and(|producer| ["Percolator", "mokapot"].contains(&producer.engine))
}

/// For a file of ours that names the table which its PSMs came from.
pub fn origin_named(name: &str) -> Option<Origin> {
    producers::all().find(|producer| producer.name == name)?.origin()
}

/// The programs whose tables are recognised.
pub fn programs() -> Vec<&'static str> {
    let mut programs = Vec::new();
    for producer in producers::all() {
        let first_word = producer.name.split(' ').next().unwrap_or_default();
        let is_engine = producer.engine.starts_with(first_word);
        let program = if is_engine { producer.engine } else { first_word };
        if !programs.contains(&program) {
            programs.push(program);
        }
    }
    programs
}
