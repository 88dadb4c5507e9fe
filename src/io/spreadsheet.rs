//! Tables that people open in a spreadsheet, where text has to stay text.

use super::grid::Grid;
use super::text::{Sink, write_each, write_text};
use crate::base::error::Result;

const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

pub fn is_formula(cell: &str) -> bool {
    cell.starts_with(FORMULA_STARTS) && !cell.parse().is_ok_and(f64::is_finite)
}

/// Keeps a cell from being run as a formula by a spreadsheet, and from breaking its row.
pub fn protect(line: &mut String, start: usize) {
    if is_formula(&line[start..]) {
        line.insert(start, '\'');
    }
    if line[start..].bytes().any(|byte| matches!(byte, b'\t' | b'\n' | b'\r' | b'"')) {
        let cell = line.split_off(start).replace('"', "\"\"");
        line.extend(["\"", &cell, "\""]);
    }
}

pub fn without_formula_guard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA_STARTS)).unwrap_or(cell)
}

/// A spreadsheet may take a semicolon for a separator too, unless the cell is quoted.
fn protect_commas(line: &mut String, start: usize) {
    protect(line, start);
    if line[start..].contains([',', ';']) && !line[start..].starts_with('"') {
        line.insert(start, '"');
        line.push('"');
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Tab,
    Comma,
}

/// Where a table goes, and what stands between its cells.
pub struct Sheet<'a> {
    pub out: Sink<'a>,
    pub separator: Separator,
}

impl Sheet<'_> {
    pub fn new_grid<'g, Row: Copy>(&self) -> Grid<'g, Row> {
        match self.separator {
            Separator::Tab => Grid::new(protect),
            Separator::Comma => Grid::new(protect_commas).separated_by(','),
        }
    }

    pub fn write<Row: Copy + Sync>(self, grid: &Grid<Row>, rows: &[Row]) -> Result<()> {
        write_text(self.out, &grid.header())?;
        write_each(self.out, rows.len(), |index: usize, text| grid.row(rows[index], text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        let cases = [
            ("=1+1", "'=1+1"),
            ("-1.5e-3", "-1.5e-3"),
            ("@x", "'@x"),
            ("a\tb\"c", "\"a\tb\"\"c\""),
        ];
        for (cell, expected) in cases {
            let mut line = format!("first\t{cell}");
            protect(&mut line, 6);
            assert_eq!(&line[6..], expected);
        }
    }
}
