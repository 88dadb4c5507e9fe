//! How large things may be. Each limit is far above any real file, and keeps a damaged or hostile one
//! from using up the memory. The manual's page of limits is made from these.

use regex::{Regex, RegexBuilder};

use super::error::Error;

/// Of a line, a quoted cell, an XML tag, the text of an element, or a spectrum of an MGF file.
pub const LINE_BYTES: usize = 32 << 20;
pub const CELLS_IN_ROW: usize = 1_000_000;
pub const XML_DEPTH: usize = 256;
pub const PEPTIDE_BYTES: usize = 100_000;
/// Of a JSON or model file, which is read whole.
pub const WHOLE_FILE_BYTES: usize = 256 << 20;
/// Beyond its first 64 MB, a gzip file may grow by this factor.
pub const UNPACKING_FACTOR: u64 = 250;
pub const FREELY_UNPACKED_BYTES: u64 = 64 << 20;
/// Beyond 256 MB, what a reader keeps may take this many times the file's size on the disk.
pub const KEEPING_FACTOR: u64 = 100;
pub const FREELY_KEPT_BYTES: u64 = 256 << 20;
pub const INI_PATH_BYTES: usize = 1000;
pub const PATTERN_BYTES: usize = 10_000;
pub const COMPILED_PATTERN_BYTES: usize = 10 << 20;

pub fn exceeded(problem: impl Into<String>) -> Error {
    Error::corrupt(problem)
        .remedy("No real file is known to reach this limit. Check that it is the right file.")
}

/// Compiles a user's regular expression, or says in a few words why not.
pub fn pattern(text: &str) -> Result<Regex, String> {
    if text.len() > PATTERN_BYTES {
        return Err(format!("it is longer than {PATTERN_BYTES} characters"));
    }
    RegexBuilder::new(text).size_limit(COMPILED_PATTERN_BYTES).build().map_err(|cause| {
        let cause = cause.to_string();
        cause
            .lines()
            .last()
            .unwrap_or_default()
            .trim_start_matches("error: ")
            .trim_end_matches('.')
            .to_owned()
    })
}
