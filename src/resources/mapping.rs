//! A table whose first two columns hold different names of one protein, or of two orthologs.

use crate::base::error::{Error, Result};
use crate::io::delimited::Header;
use crate::io::names::tidy;
use crate::io::number::{is_missing, is_spreadsheet_error};
use crate::io::source::Source;

/// A cell may hold several names. A header needs no care, since its words match no protein.
pub fn read(source: Source) -> Result<Vec<(String, String)>> {
    let file = source.name.clone();
    let first_row = Header::guess(&source.head, b"\t,; ").ok_or_else(|| {
        Error::corrupt("no mapping table is recognised")
            .remedy("Give -mapping a table with two columns, which hold two names of each protein.")
            .in_file(&file)
    })?;
    if first_row.names.iter().filter(|name| !name.is_empty()).count() > 2 {
        log::warn!("Only the first two columns of {file} are used.");
    }
    let (mut pairs, mut budget) = (Vec::new(), source.budget());
    let rows = Header::none(first_row.separator).for_each_row(source, |cells| {
        // Columns may be aligned by several spaces.
        let cells = cells.iter().filter(|cell| first_row.separator != b' ' || !cell.is_empty());
        let mut cells = cells.map(|cell| tidy(cell));
        if let Some((left, right)) = cells.next().zip(cells.next()) {
            for one in names(&left) {
                for other in names(&right) {
                    pairs.push((budget.keep(one)?, budget.keep(other)?));
                }
            }
        }
        Ok(())
    });
    rows.map(|()| pairs).map_err(|error| error.in_file(file))
}

fn names(cell: &str) -> impl Iterator<Item = &str> {
    cell.split([';', ',', ' ']).filter(|name| !is_missing(name) && !is_spreadsheet_error(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_separator_and_several_names() {
        let expected =
            [("Y1", "P1"), ("Y2", "P2"), ("Y2", "P3")].map(|(a, b)| (a.into(), b.into()));
        for text in ["Y1\tP1\nY2\tP2; P3\nY3\tNA\n", "Y1,P1\nY2,P2;P3\n", "Y1  P1\nY2 P2\nY2 P3\n"]
        {
            assert_eq!(read(Source::of(text)).unwrap(), expected, "{text}");
        }
        assert!(read(Source::of("Y1\nY2\n")).is_err());
    }
}
