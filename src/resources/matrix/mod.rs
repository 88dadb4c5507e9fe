//! Tables of proteins by runs: plain ones, and those of MaxQuant, DIA-NN and FragPipe.

mod columns;
mod layout;
pub mod parquet;

pub use layout::{Layout, log_lack_of_runs};

use super::protein_list::names_in;
use crate::base::error::{Error, Result};
use crate::base::tally::{counted, sample, thousands};
use crate::io::budget::Budget;
use crate::io::delimited::{Header, Numbers};
use crate::io::source::Source;
use crate::io::spreadsheet::Sheet;
use crate::io::text::Joined;
use crate::model::{Interner, Matrix, ProteinNames, RunValues};

/// Of the runs or other columns that the log names.
const MOST_NAMES_SHOWN: usize = 500;
/// The amount of a protein that was identified but not quantified, since zero stands for missing.
const SEEN: f64 = f64::MIN_POSITIVE;

pub fn read(source: Source, layout: &Layout) -> Result<Matrix> {
    let file = source.name.clone();
    let matrix = read_rows(source, layout).map_err(|error| error.in_file(&file))?;
    let runs = counted(matrix.runs.len(), "run");
    let names = sample(matrix.runs.iter().map(|run| &run.name), MOST_NAMES_SHOWN);
    log::info!("Read {file}: {} proteins in {runs} ({names}).", thousands(matrix.rows.len()));
    layout.log_other_columns(&file);
    Ok(matrix)
}

fn read_rows(mut source: Source, layout: &Layout) -> Result<Matrix> {
    let mut matrix = Matrix::default();
    for (_, name) in &layout.runs {
        matrix.runs.push(RunValues { name: name.clone(), values: Vec::new(), is_measured: true });
    }
    let columns: Vec<_> = layout.runs.iter().map(|&(column, _)| column).collect();
    let others: Vec<_> = layout.others.iter().map(|&(column, _)| column).collect();
    let numbers = Numbers::survey(&mut source, &layout.header, &columns, &others)?;
    let (file, mut budget) = (source.name.clone(), source.budget());
    let mut spectral_counts = vec![Vec::new(); layout.spectral_counts.len()];
    let (mut run_names, mut run_of_row) = (Interner::<usize>::default(), Vec::new());
    layout.header.for_each_named_row(source, layout.accessions, |cells| {
        if columns.last().is_some_and(|&last| last >= cells.len()) {
            return Err(layout.header.short_row(cells.len()));
        }
        let mut marks = layout.exclusions.iter().filter_map(|&column| cells.get(column));
        if marks.any(|cell| cell.split(';').any(|mark| columns::EXCLUDING_MARKS.contains(&mark))) {
            return Ok(());
        }
        let [accessions, genes] = [Some(layout.accessions), layout.genes]
            .map(|column| column.and_then(|column| cells.get(column)).map_or("", |cell| cell));
        let accessions = names_in(accessions, &mut budget)?;
        if accessions.is_empty() {
            return Err(
                Error::corrupt("the row names no protein").remedy("Name it, or remove the row.")
            );
        }
        matrix.rows.push(ProteinNames { accessions, genes: names_in(genes, &mut budget)? });
        budget.spend_on_row()?;
        run_of_row.extend(
            layout.run_names.map(|at| run_names.intern(cells.get(at).map_or("", |cell| cell))),
        );
        budget.spend(size_of::<f64>() * columns.len())?;
        for (&column, run) in columns.iter().zip(&mut matrix.runs) {
            run.values.push(numbers.read(column, &cells[column])?.unwrap_or(0.0));
        }
        for (column, counts) in layout.spectral_counts.iter().zip(&mut spectral_counts) {
            let count = column.and_then(|column| numbers.read_count(column, cells.get(column)?));
            counts.push(count.unwrap_or(0).into());
        }
        Ok(())
    })?;
    numbers.finish(&file)?;
    add_unquantified(&mut matrix, spectral_counts);
    match layout.run_names {
        Some(_) => widen(matrix, &run_names, &run_of_row, budget),
        None => Ok(matrix),
    }
}

/// Makes a column of each run of a long report. A protein that has a row in a run was seen there.
fn widen(
    long: Matrix,
    run_names: &Interner<usize>,
    run_of_row: &[usize],
    mut budget: Budget,
) -> Result<Matrix> {
    let mut wide = Matrix::default();
    for run in 0..run_names.len() {
        wide.runs.push(RunValues {
            name: run_names[run].to_owned(),
            values: Vec::new(),
            is_measured: true,
        });
    }
    let mut positions = Interner::<usize>::default();
    for ((row, &run), amount) in long.rows.into_iter().zip(run_of_row).zip(&long.runs[0].values) {
        let position = positions.intern(&row.accessions.join(";"));
        if position == wide.rows.len() {
            budget.spend(size_of::<f64>() * wide.runs.len())?;
            wide.rows.push(row);
            for run in &mut wide.runs {
                run.values.push(0.0);
            }
        }
        wide.runs[run].values[position] = amount.max(SEEN);
    }
    Ok(wide)
}

/// FragPipe writes an intensity of 0 for what it has identified but not quantified, which may be everything.
fn add_unquantified(matrix: &mut Matrix, spectral_counts: Vec<Vec<f64>>) {
    let is_quantified = matrix.runs.iter().flat_map(|run| &run.values).any(|&value| value != 0.0);
    for (run, counts) in matrix.runs.iter_mut().zip(spectral_counts) {
        for (value, count) in run
            .values
            .iter_mut()
            .zip(counts)
            .filter(|(value, count)| **value == 0.0 && *count > 0.0)
        {
            *value = if is_quantified { SEEN } else { count };
        }
    }
}

/// Whether a table has the column of accessions that [`write()`] makes, and is no table of groups.
pub fn is_own(head: &str) -> bool {
    let header = Header::find(head, |names| {
        names.iter().any(|name| name.eq_ignore_ascii_case("accessions"))
    });
    header.is_some() && super::group_table::header(head).is_none()
}

pub fn write(matrix: &Matrix, sheet: Sheet) -> Result<()> {
    let mut grid = sheet.new_grid::<usize>();
    grid.column("accessions", |row| Joined(&matrix.rows[row].accessions, ';'));
    for run in &matrix.runs {
        grid.column(&run.name, |row| {
            crate::model::finite(run.values[row]).map(|value| value.to_string())
        });
    }
    sheet.write(&grid, &(0..matrix.rows.len()).collect::<Vec<_>>())
}

#[cfg(test)]
mod tests;
