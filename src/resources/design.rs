//! The spectra files that an SDRF-Proteomics or OpenMS experimental design table lists.

use crate::base::error::{Error, Result};
use crate::io::delimited::Header;
use crate::io::source::Source;
use crate::model::normalized;

/// Column names, best first, in lower case and without punctuation.
const FILES: [&str; 3] = ["commentfileuri", "commentdatafile", "spectrafilepath"];

fn file_columns(names: &[String]) -> Vec<usize> {
    FILES
        .iter()
        .filter_map(|wanted| names.iter().position(|name| normalized(name) == *wanted))
        .collect()
}

fn is_given(cell: &str) -> bool {
    !["", "notavailable", "notapplicable"].contains(&normalized(cell).as_str())
}

/// Each file's location, once, in the order of the table. A file has a row for each of its labels.
pub fn read(source: Source) -> Result<Vec<String>> {
    let file = source.name.clone();
    let header = Header::find(&source.head, |names| !file_columns(names).is_empty()).ok_or_else(|| {
        Error::corrupt("this is no design table")
            .remedy("Expected an SDRF with the column 'comment[data file]', or OpenMS's 'Spectra_Filepath'.")
            .in_file(&file)
    })?;
    let columns = file_columns(&header.names);
    let mut budget = source.budget();
    let (mut locations, mut seen, mut is_past_files) =
        (Vec::new(), foldhash::HashSet::default(), false);
    let outcome = header.for_each_row(source, |cells| {
        // OpenMS's design goes on with a table of samples.
        is_past_files |= cells[0] == "Sample";
        if is_past_files {
            return Ok(());
        }
        let location =
            columns.iter().filter_map(|&index| cells.get(index)).find(|cell| is_given(cell));
        let location = location.ok_or_else(|| Error::corrupt("the row names no spectra file"))?;
        if !seen.contains(&**location) {
            seen.insert(budget.keep(location)?);
            locations.push(budget.keep(location)?);
        }
        Ok(())
    });
    outcome.map(|()| locations).map_err(|error| error.in_file(file))
}
