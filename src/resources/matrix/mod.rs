//! Tables of proteins by runs: plain ones, and those of MaxQuant, DIA-NN and FragPipe.

mod layout;

pub use layout::{Layout, is_from_known_program};

use super::protein_list::names_in;
use crate::base::error::{Error, Result};
use crate::base::tally::{sample, thousands};
use crate::io::number::parse_local_number;
use crate::io::source::Source;
use crate::io::spreadsheet::{new_grid, write_rows};
use crate::io::text::{Joined, Sink};
use crate::model::{Matrix, ProteinNames, RunValues};

pub fn read(source: Source, layout: &Layout) -> Result<Matrix> {
    let file = source.name.clone();
    let series = |(_, name): &(usize, String)| RunValues {
        name: name.clone(),
        values: Vec::new(),
        is_measured: true,
    };
    let mut matrix = Matrix { rows: Vec::new(), runs: layout.runs.iter().map(series).collect() };
    let rows = layout.header.for_each_row(source, |cells| {
        if layout.runs.iter().any(|&(column, _)| column >= cells.len()) {
            return Err(layout.header.short_row(cells.len()));
        }
        let cell = |column: usize| cells.get(column).map_or("", |cell| &**cell);
        if layout.exclusions.iter().any(|&column| cell(column) == "+") {
            return Ok(());
        }
        let accessions = names_in(cell(layout.accessions));
        if accessions.is_empty() {
            return Err(
                Error::corrupt("the row names no protein").remedy("Name it, or remove the row.")
            );
        }
        matrix
            .rows
            .push(ProteinNames { accessions, genes: names_in(layout.genes.map_or("", cell)) });
        for ((column, name), run) in layout.runs.iter().zip(&mut matrix.runs) {
            run.values.push(value(cell(*column), name)?.unwrap_or(0.0));
        }
        Ok(())
    });
    rows.map_err(|error| error.in_file(&file))?;
    let runs = sample(matrix.runs.iter().map(|run| &run.name), 4);
    log::info!(
        "Read {file}: {} proteins in {} runs ({runs}).",
        thousands(matrix.rows.len()),
        matrix.runs.len()
    );
    Ok(matrix)
}

/// Spectronaut writes `Filtered` for a missing value.
fn value(cell: &str, run: &str) -> Result<Option<f64>> {
    if cell == "Filtered" { Ok(None) } else { parse_local_number(cell, run) }
}

/// Whether a table begins as [`write()`] makes it.
pub fn is_own(head: &str) -> bool {
    let header = crate::io::delimited::Header::find(head, |names| {
        names[0].eq_ignore_ascii_case("accessions")
    });
    header.is_some() && super::group_table::header(head).is_none()
}

pub fn write(matrix: &Matrix, out: Sink) -> Result<()> {
    let mut grid = new_grid::<usize>();
    grid.column("accessions", |row| Joined(&matrix.rows[row].accessions, ';'));
    for run in &matrix.runs {
        grid.column(&run.name, |row| run.values[row].to_string());
    }
    write_rows(&grid, &(0..matrix.rows.len()).collect::<Vec<_>>(), out)
}

#[cfg(test)]
mod tests;
