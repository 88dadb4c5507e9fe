//! Signs that a table has been misread. Each finding names the column, and says what to do.

mod peptides;
mod proteins;
mod spectra;

use crate::base::tally::excerpt;
use crate::formats::table::layout::Table;
use crate::formats::table::names::Keys;
use crate::io::number::is_missing;
use crate::model::{PsmId, Tables, Unit};

/// A sign shows in the first rows or not at all, and large files should not wait for the search.
const ROWS_SEEN: usize = 20_000;

/// Each is the rest of a sentence that begins with the file's name.
pub fn of(data: &Tables, table: &Table) -> Vec<String> {
    let view = View { data, table, keys: Keys::of(&table.names) };
    let mut doubts = vec![view.lack_of_proteins(), view.unnamed_modifications()];
    if table.producer.unit == Unit::Precursor {
        doubts.extend([view.lack_of_runs(), view.lack_of_charges()]);
    }
    // Percolator's rows have a cell for each protein, which people rearrange to get a regular table.
    if !table.producer.is_known() || table.columns.psm_id.is_some() {
        doubts.extend([view.lists_in_accessions(), view.unread_proteins()]);
    }
    if !table.producer.is_known() {
        doubts.extend([
            view.numbers_for_accessions(),
            view.names_for_accessions(),
            view.unread_modifications(),
            view.unused_runs(),
            view.runs_as_columns(),
            view.spectra_for_runs(),
            view.one_id_for_all().or_else(|| view.repeated_psms()),
            view.unused_decoy_flag(),
        ]);
    }
    doubts.into_iter().flatten().collect()
}

struct View<'a> {
    data: &'a Tables,
    table: &'a Table,
    keys: Keys,
}

impl View<'_> {
    fn name(&self, column: usize) -> String {
        format!("'{}'", excerpt(&self.table.names[column]))
    }

    /// The columns without a role that have one of these words in their name.
    fn unused(&self, words: &[&str]) -> Vec<usize> {
        let mut columns = self.keys.mentioning(words);
        columns.retain(|&column| {
            self.table.columns.annotations.iter().any(|&(other, _)| other == column)
        });
        columns
    }

    /// The cells of such a column that are not empty, from rows all over the table.
    fn cells(&self, column: usize) -> impl Iterator<Item = (PsmId, &str)> {
        let mut annotations = self.table.columns.annotations.iter();
        let key = annotations.find(|&&(other, _)| other == column).map(|&(_, key)| key);
        let psms = &self.data.psms;
        let rows = (0..psms.len()).step_by(psms.len() / ROWS_SEEN + 1).map(PsmId::from);
        rows.filter_map(move |psm| Some((psm, psms.annotations.get(psm, key?)?)))
            .filter(|(_, cell)| !is_missing(cell))
    }
}
