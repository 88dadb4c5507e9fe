//! Opens a tool's input files.

use std::path::Path;

use super::log::{byte_bar, step};
use crate::error::{Error, Result};
use crate::evaluate::Listed;
use crate::formats::source::{Source, open_file};
use crate::formats::{self, ColumnNames, group_table};
use crate::model::Dataset;
use crate::{compile, confidence};

/// Extensions that say that a file holds something other than search results.
const OTHER_CONTENT: [&str; 8] =
    ["mzml", "mzxml", "mgf", "raw", "fasta", "fa", "featurexml", "consensusxml"];

pub fn open(path: &str) -> Result<Source> {
    let file = open_file(Path::new(path))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    let name = Path::new(path).file_name().unwrap_or_default().to_string_lossy();
    Source::new(path, byte_bar(&name, size).wrap_read(file))
}

pub fn read_results(path: &str, columns: &ColumnNames) -> Result<Dataset> {
    results_from(open(path)?, columns)
}

/// The target groups of a table of groups, or of any result that has some.
pub fn read_groups(path: &str) -> Result<Vec<Listed>> {
    let source = open(path)?;
    if let Some(header) = group_table::header(&source.head) {
        return group_table::read(source, &header);
    }
    let mut data = results_from(source, &ColumnNames::default())?;
    compile::run(&mut data, &compile::Settings::default())?;
    match &data.inference {
        None if data.psms.len() > 0 => {
            return Err(Error::incompatible("there are no protein groups")
                .remedy("Run ProteaInfer first.")
                .in_file(path));
        }
        Some(inference) if inference.groups.iter().all(|group| group.rating.q_value.is_none()) => {
            confidence::rate_groups(&mut data)
        }
        _ => {}
    }
    Ok(Listed::all_of(&data))
}

fn results_from(source: Source, columns: &ColumnNames) -> Result<Dataset> {
    let path = &source.name;
    let has_wrong_extension = OTHER_CONTENT.contains(&super::output::extension(path).as_str());
    if has_wrong_extension && !formats::is_recognised(&source, columns) {
        return Err(Error::illegal("this kind of file holds no search results")
            .remedy("Give -in a search engine's output, and the protein database to -fasta.")
            .in_file(path));
    }
    step("Reading", || formats::read(source, columns))
}
