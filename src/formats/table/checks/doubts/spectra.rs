//! Signs that the rows are not told apart into the right runs and spectra.

use foldhash::HashSet;

use super::{ROWS_SEEN, View};
use crate::base::tally::{excerpt, sample, thousands};
use crate::formats::table::producer::{Runs, first_name};
use crate::io::delimited::margins::is_number;
use crate::model::stem_and_extension;

impl View<'_> {
    pub(super) fn lack_of_runs(&self) -> Option<String> {
        let Runs::Named(names) = self.table.producer.run else { return None };
        self.table.columns.run.is_none().then(|| {
            format!(
                "there is no column '{}', so all rows are taken as one run. If another column names the runs, give it to -columns:run.",
                first_name(names)
            )
        })
    }

    pub(super) fn unused_runs(&self) -> Option<String> {
        let mut columns =
            self.unused(&["run", "file", "rawname", "sample", "shortname", "alias", "experiment"]);
        columns.retain(|&column| {
            let values: HashSet<_> = self.cells(column).map(|(_, cell)| cell).collect();
            let are_amounts =
                values.iter().any(|cell| cell.contains(['.', ',']) && is_number(cell));
            values.len() > 1 && !are_amounts && !self.keys.get(column).contains("profile")
        });
        (self.table.columns.run.is_none() && !columns.is_empty()).then(|| {
            let names = sample(columns.iter().map(|&column| self.name(column)), 5);
            format!("all rows are taken as one run, although {names} may name several. If so, give the column to -columns:run.")
        })
    }

    pub(super) fn runs_as_columns(&self) -> Option<String> {
        let names_file = |&(column, _): &(usize, _)| {
            self.table.names[column].split(' ').any(|word| !stem_and_extension(word).1.is_empty())
        };
        let columns: Vec<_> =
            self.table.columns.annotations.iter().filter(|column| names_file(column)).collect();
        (self.table.columns.run.is_none() && columns.len() > 1).then(|| {
            let names = sample(columns.iter().map(|column| self.name(column.0)), 2);
            format!("all rows are taken as one run, although columns are named after files ({names}). Make a table with a row for each run.")
        })
    }

    pub(super) fn spectra_for_runs(&self) -> Option<String> {
        const FEWEST_ROWS: usize = 5;
        let (runs, psms) = (self.data.runs.len(), self.data.psms.len());
        let column = self.table.columns.run.filter(|_| psms >= FEWEST_ROWS && runs == psms)?;
        Some(format!(
            "{} differs in every row, so each PSM is a run of its own. If it names spectra, give it to -columns:spectrum, and \
             the column of runs to -columns:run.",
            self.name(column)
        ))
    }

    pub(super) fn one_id_for_all(&self) -> Option<String> {
        const FEWEST_ROWS: usize = 20;
        let (columns, psms) = (&self.table.columns, self.data.psms.len());
        let mut ids = self.data.spectra.native_id.rows().map(|(_, id)| id);
        let first = ids.next().filter(|id| !id.is_empty() && psms >= FEWEST_ROWS)?;
        let column = columns.spectrum.or(columns.scan).or(columns.psm_id)?;
        ids.all(|id| id == first).then(|| {
            format!(
                "{} is the same in all {} rows, so they compete for one spectrum. Name the column of ids with -columns:spectrum.",
                self.name(column),
                thousands(psms)
            )
        })
    }

    pub(super) fn repeated_psms(&self) -> Option<String> {
        let (psms, columns, mut seen) = (&self.data.psms, &self.table.columns, HashSet::default());
        let mut keys = psms
            .ids()
            .take(ROWS_SEEN)
            .map(|psm| (psms.spectrum[psm], psms.peptidoform[psm], psms.charge[psm]));
        let (_, form, _) = keys.find(|&key| !seen.insert(key))?;
        Some(format!(
            "some rows have the same {} and the same peptide (such as {}). Each counts as a PSM. If they are one PSM's proteins \
             or fragments, make one row of them. If they are of several runs, add a column 'run'.",
            self.name(columns.spectrum.or(columns.scan).or(columns.psm_id)?),
            excerpt(self.data.peptides.sequence(form))
        ))
    }
}
