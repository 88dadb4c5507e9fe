//! Works out which columns of a table name the proteins, and which are runs.

use super::MOST_NAMES_SHOWN;
use super::columns::{
    Content, EXCLUSIONS, GENES, QUANTITY, RUN_NAMES, Reason, runs_of_measure, spectral_counts,
};
use crate::base::error::{Error, Result};
use crate::base::tally::sample;
use crate::io::delimited::Header;
use crate::io::delimited::margins::is_number;
use crate::io::names::is_spaced_list;
use crate::io::number::is_missing;
use crate::io::source::Source;
use crate::io::spreadsheet::without_formula_guard;
use crate::model::is_among;
use crate::resources::protein_list::accession_column;

pub struct Layout {
    pub(super) header: Header,
    pub(super) accessions: usize,
    pub(super) genes: Option<usize>,
    pub(super) exclusions: Vec<usize>,
    /// In the order of their columns.
    pub(super) runs: Vec<(usize, String)>,
    /// Set if each row is of the run that this column names. `runs` then has just the column of amounts.
    pub(super) run_names: Option<usize>,
    /// For each run, if the table has both intensities and spectral counts.
    pub(super) spectral_counts: Vec<Option<usize>>,
    /// All columns but the accessions and the runs.
    pub(super) others: Vec<(usize, Reason)>,
}

impl Layout {
    /// `None` for a list: a table without a column of amounts.
    pub fn of(head: &str) -> Result<Option<Self>> {
        let Some(layout) = Self::of_any_table(head).filter(|layout| !layout.runs.is_empty()) else {
            return Ok(None);
        };
        let names = &layout.header.names;
        // What looks like a header without rows may be a list on one line.
        if is_spaced_list(&names.join(" ")) && layout.header.preview(head).is_empty() {
            return Ok(None);
        }
        if accession_column(names).is_none()
            && !names[0].is_empty()
            && layout.runs.iter().all(|(_, name)| is_number(name) || is_missing(name))
        {
            return Err(Error::corrupt("the table has numbers, but no header")
                .remedy("Add a first row with the word 'protein' and the names of the runs."));
        }
        Ok(Some(layout))
    }

    /// ProteaCount writes nothing but runs, whatever they are called.
    pub fn of_counts(head: &str) -> Option<Self> {
        let mut layout = Self::of_any_table(head)?;
        for (column, _) in
            layout.others.extract_if(.., |&mut (_, reason)| reason == Reason::Annotation)
        {
            layout
                .runs
                .push((column, without_formula_guard(&layout.header.names[column]).to_owned()));
        }
        layout.runs.sort();
        (!layout.runs.is_empty()).then_some(layout)
    }

    fn of_any_table(head: &str) -> Option<Self> {
        let mut header = find_header(head)?;
        add_name_above_row_names(&mut header, head);
        undo_shift_by_r(&mut header, head);
        let width = header.names.len();

        // The first row may hold units, so the rows below it say which columns have numbers.
        let rows = header.preview(head);
        let below_first = rows.get(1..).filter(|rest| !rest.is_empty()).unwrap_or(&rows);
        let contents = contents_of(below_first, width);
        let accessions = accession_column(&header.names)
            .or(contents.iter().position(|content| !content.is_numeric()))
            .unwrap_or(0);
        let numeric: Vec<_> =
            (0..width).filter(|&at| at != accessions && contents[at].numbers > 0).collect();
        header.take_in_units(head, &[accessions], &numeric);

        let run_names = header.names.iter().position(|name| is_among(name, RUN_NAMES));
        let (runs, others) = match run_names {
            Some(_) => divide_long_report(&header.names, accessions),
            None => divide(&header, &contents_of(&header.preview(head), width), accessions),
        };
        header.allow_short_rows(head);
        let names = &header.names;
        Some(Self {
            spectral_counts: spectral_counts(names, &runs),
            accessions,
            genes: (0..width)
                .find(|&column| column != accessions && is_among(&names[column], GENES)),
            exclusions: (0..width).filter(|&column| is_among(&names[column], EXCLUSIONS)).collect(),
            run_names,
            runs,
            others,
            header,
        })
    }

    /// Lists the columns that are not read as runs, and warns of those that a user may have meant.
    pub(super) fn log_other_columns(&self, file: &str) {
        if let Some(names) = self.names_of_others(|_| true) {
            log::info!("Columns of {file} that are not taken as runs: {names}.");
        }
        for (reason, finding, remedy) in [
            (Reason::Annotation, "are named like annotations or statistics", "rename it"),
            (Reason::MostlyText, "have more text than numbers", "write NA where it has no number"),
            (Reason::Nameless, "have numbers but no name", "name it"),
            (Reason::Percentages, "have percentages", "save it as plain numbers"),
        ] {
            if let Some(names) = self.names_of_others(|other| other == reason) {
                log::warn!(
                    "Columns of {file} that {finding} are left out ({names}). If one is a run, {remedy}."
                );
            }
        }
    }

    fn has_unused_numbers(&self) -> bool {
        self.others.iter().any(|&(_, reason)| reason != Reason::Evident)
    }

    fn names_of_others(&self, is_wanted: impl Fn(Reason) -> bool) -> Option<String> {
        let mut names = Vec::new();
        for &(column, _) in self.others.iter().filter(|&&(_, reason)| is_wanted(reason)) {
            let name = &self.header.names[column];
            names.push(if name.is_empty() {
                format!("column {}", column + 1)
            } else {
                name.clone()
            });
        }
        (!names.is_empty()).then(|| sample(names, MOST_NAMES_SHOWN))
    }
}

/// Says which columns go unused in a table that is read as a list.
pub fn log_lack_of_runs(source: &Source) {
    if let Some(layout) = Layout::of_any_table(&source.head)
        && (accession_column(&layout.header.names).is_some() || layout.has_unused_numbers())
    {
        layout.log_other_columns(&source.name);
    }
}

fn find_header(head: &str) -> Option<Header> {
    let named = Header::find(head, |names| names.len() > 1 && accession_column(names).is_some());
    named.or_else(|| find_spaced_header(head)).or_else(|| Header::guess(head, b"\t;,"))
}

/// R's `write.table` separates by spaces unless it is told otherwise. A list with descriptions has
/// spaces too, but neither quotes nor a header above rows of numbers.
fn find_spaced_header(head: &str) -> Option<Header> {
    let first_line = head.lines().next()?;
    if head.contains('\t') || first_line.contains([',', ';']) {
        return None;
    }
    let header = Header::guess(head, b" ")?;
    let is_header = first_line.contains("\" \"") || accession_column(&header.names).is_some();
    let rows = header.preview(head);
    let mut last_cells = rows.iter().filter_map(|row| row.last());
    (is_header && last_cells.all(|cell| is_number(cell) || is_missing(cell))).then_some(header)
}

/// R writes no name above the row names, which are the proteins or else numbers.
fn add_name_above_row_names(header: &mut Header, head: &str) {
    // Otherwise the cell without a name would be the last, and numbers would follow the accessions.
    let is_shifted = accession_column(&header.names).is_none_or(|column| {
        let rows = header.preview(head);
        !Content::of(&rows, column + 1).is_numeric() || Content::of(&rows, 0).numbers_rows
    });
    if is_shifted && header.is_one_name_short(head) {
        header.names.insert(0, String::new());
    }
}

/// FragPipe ends each row in a separator. R then takes the first column for row names, and gives each of the
/// others the name of the one before it.
fn undo_shift_by_r(header: &mut Header, head: &str) {
    let Some(length) = header.names.iter().position(|name| is_among(name, "proteinlength")) else {
        return;
    };
    let rows = header.preview(head);
    if header.names[0].is_empty()
        && !Content::of(&rows, length).is_numeric()
        && Content::of(&rows, length - 1).numbers > 0
    {
        header.names.remove(0);
    }
}

fn contents_of(rows: &[Vec<String>], width: usize) -> Vec<Content> {
    (0..width).map(|column| Content::of(rows, column)).collect()
}

type RunsAndOthers = (Vec<(usize, String)>, Vec<(usize, Reason)>);

fn divide_long_report(names: &[String], accessions: usize) -> RunsAndOthers {
    let amounts = names.iter().position(|name| is_among(name, QUANTITY));
    let others = (0..names.len()).filter(|&column| column != accessions && Some(column) != amounts);
    (
        amounts.map(|column| (column, names[column].clone())).into_iter().collect(),
        others.map(|column| (column, Reason::Evident)).collect(),
    )
}

fn divide(header: &Header, contents: &[Content], accessions: usize) -> RunsAndOthers {
    let names = &header.names;
    let columns = (0..names.len()).filter(|&column| column != accessions);
    if let Some(runs) = runs_of_measure(names) {
        let others =
            columns.filter(|column| runs.binary_search_by_key(column, |run| run.0).is_err());
        let others = others.map(|column| (column, Reason::Evident)).collect();
        return (runs, others);
    }
    let mut reasons = Vec::new();
    for column in columns {
        let (name, content) = (&names[column], &contents[column]);
        let numbers_rows = column == 0 && (name.is_empty() || content.numbers_rows);
        let reason =
            if numbers_rows { Some(Reason::Evident) } else { content.reason_against_run(name) };
        reasons.push((column, reason));
    }
    // Beside plain amounts, percentages are something else, such as a coverage.
    let has_plain_amounts = (reasons.iter()).any(|&(column, reason)| {
        reason.is_none() && contents[column].numbers > 0 && contents[column].percentages == 0
    });
    let (mut runs, mut others) = (Vec::new(), Vec::new());
    for (column, reason) in reasons {
        let is_share =
            has_plain_amounts && 2 * contents[column].percentages > contents[column].numbers;
        match reason.or(is_share.then_some(Reason::Percentages)) {
            Some(reason) => others.push((column, reason)),
            None => runs.push((column, without_formula_guard(&names[column]).to_owned())),
        }
    }
    (runs, others)
}
