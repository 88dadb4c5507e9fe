//! Tables of proteins in Parquet files: QPX's groups, with a row for each run, and plain matrices.

use foldhash::HashMap;

use crate::base::error::{Error, Result};
use crate::base::tally::{counted, thousands};
use crate::io::number::{parse_flag, parse_number};
use crate::io::parquet::{Batch, Cells, Table};
use crate::io::source::Source;
use crate::io::spreadsheet::protect;
use crate::model::{Matrix, ProteinNames, RunValues};

pub fn is_qpx_groups(table: &Table) -> bool {
    let names = table.column_names();
    position(&names, &["pg_accessions"]).is_some() && position(&names, &["peptidoform"]).is_none()
}

fn position(names: &[String], wanted: &[&str]) -> Option<usize> {
    wanted.iter().find_map(|wanted| names.iter().position(|name| name == wanted))
}

/// The columns of all of QPX's layouts.
struct Columns {
    accessions: Option<usize>,
    genes: Option<usize>,
    run: Option<usize>,
    /// A row has one intensity, or a list with one for each label.
    labels: Option<usize>,
    intensities: Option<usize>,
    decoy: Option<usize>,
    q_value: Option<usize>,
}

impl Columns {
    fn of(names: &[String]) -> Self {
        Self {
            accessions: position(names, &["pg_accessions"]),
            genes: position(names, &["gg_names"]),
            run: position(names, &["run_file_name", "reference_file_name", "grouped_runs"]),
            labels: position(names, &["label", "intensities.label", "intensities.channel"]),
            intensities: position(
                names,
                &["intensity", "intensities.intensity", "intensities.value"],
            ),
            decoy: position(names, &["is_decoy"]),
            q_value: position(names, &["global_qvalue", "pg_qvalue"]),
        }
    }

    fn all(&self) -> Vec<usize> {
        let Self { accessions, genes, run, labels, intensities, decoy, q_value } = *self;
        [accessions, genes, run, labels, intensities, decoy, q_value]
            .into_iter()
            .flatten()
            .collect()
    }
}

/// The targets within `fdr`. A group that a run lists without an intensity still counts as seen there.
pub fn read_qpx_groups(table: &Table, file: &str, fdr: f64) -> Result<Matrix> {
    let columns = Columns::of(&table.column_names());
    let (mut matrix, mut budget) = (Matrix::default(), table.budget());
    let (mut rows, mut runs): (HashMap<String, usize>, HashMap<String, usize>) = Default::default();
    for_each_row(table, &columns.all(), |cells, row| {
        let cell = |column: Option<usize>| column.map_or("", |column| cells[column].text(row));
        let is_decoy = parse_flag(cell(columns.decoy)) == Some(true);
        if is_decoy
            || parse_number(cell(columns.q_value), "the q-value")?
                .is_some_and(|q_value| q_value > fdr)
        {
            return Ok(());
        }
        let [accessions, genes] =
            [columns.accessions, columns.genes].map(|column| items(cell(column)));
        if accessions.is_empty() {
            return Err(
                Error::corrupt("the row names no protein").remedy("Name it, or remove the row.")
            );
        }
        let position = *rows.entry(accessions.join(";")).or_insert(matrix.rows.len());
        if position == matrix.rows.len() {
            budget.spend_on_row()?;
            matrix.rows.push(ProteinNames { accessions, genes });
        }
        for (label, intensity) in
            cell(columns.labels).split('\t').zip(cell(columns.intensities).split('\t'))
        {
            let name = run_name(cell(columns.run), label, file);
            let run = *runs.entry(name.clone()).or_insert(matrix.runs.len());
            if run == matrix.runs.len() {
                matrix.runs.push(RunValues {
                    name,
                    values: Vec::new(),
                    is_measured: columns.intensities.is_some(),
                });
            }
            budget.spend(
                size_of::<f64>() * matrix.rows.len().saturating_sub(matrix.runs[run].values.len()),
            )?;
            matrix.runs[run].values.resize(matrix.rows.len(), 0.0);
            matrix.runs[run].values[position] =
                parse_number(intensity, "the intensity")?.unwrap_or(0.0).max(super::SEEN);
        }
        Ok(())
    })?;
    budget.spend(size_of::<f64>() * matrix.rows.len() * matrix.runs.len())?;
    for run in &mut matrix.runs {
        run.values.resize(matrix.rows.len(), 0.0);
    }
    log::info!(
        "Read {file} (QPX): {} proteins in {}.",
        thousands(matrix.rows.len()),
        counted(matrix.runs.len(), "run")
    );
    Ok(matrix)
}

fn items(cell: &str) -> Vec<String> {
    cell.split(['\t', ';']).filter(|item| !item.is_empty()).map(str::to_owned).collect()
}

fn run_name(runs: &str, label: &str, file: &str) -> String {
    let runs = if runs.is_empty() {
        crate::model::stem_and_extension(file).0.to_owned()
    } else {
        runs.replace('\t', "+")
    };
    let is_label_free = ["", "lfq", "label free sample"].contains(&label.to_lowercase().as_str());
    if is_label_free { runs } else { format!("{runs} {label}") }
}

/// Any other table, as the text that the reader of matrices takes.
pub fn as_text(table: &Table, file: &str) -> Result<Source> {
    let names = table.column_names();
    let named: Vec<_> = (0..names.len()).filter(|&column| !names[column].is_empty()).collect();
    let mut text = String::new();
    add_line(&mut text, named.iter().map(|&column| names[column].as_str()));
    for_each_row(table, &named, |cells, row| {
        add_line(&mut text, named.iter().map(|&column| cells[column].text(row)));
        Ok(())
    })?;
    Source::new(file, std::io::Cursor::new(text))
}

fn add_line<'a>(text: &mut String, cells: impl Iterator<Item = &'a str>) {
    for cell in cells {
        let start = text.len();
        text.push_str(&cell.replace('\t', ";"));
        protect(text, start);
        text.push('\t');
    }
    text.pop();
    text.push('\n');
}

fn for_each_row(
    table: &Table,
    wanted: &[usize],
    mut visit: impl FnMut(&[Cells], usize) -> Result<()>,
) -> Result<()> {
    let mut batches = table.batches(wanted, &[])?;
    while let Some(batch) = batches.next_on_this_thread()?.map(Batch::with_joined_lists) {
        for row in 0..batch.rows {
            visit(&batch.columns, row)
                .map_err(|error| error.in_row(batch.rows_before + row + 1))?;
        }
    }
    Ok(())
}
