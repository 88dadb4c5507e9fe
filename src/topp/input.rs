//! Opens a tool's input files.

use std::path::Path;

use super::log::{byte_bar, step};
use crate::error::{Error, Result};
use crate::formats::source::{Source, open_file};
use crate::formats::{self, ColumnNames};
use crate::model::Dataset;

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
    let source = open(path)?;
    let has_wrong_extension = OTHER_CONTENT.contains(&super::output::extension(path).as_str());
    if has_wrong_extension && !formats::is_recognised(&source, columns) {
        return Err(Error::illegal("this kind of file holds no search results")
            .remedy("Give -in a search engine's output, and the protein database to -fasta.")
            .in_file(path));
    }
    step("Reading", || formats::read(source, columns))
}
