//! The manual's page of limits.

use crate::base::limits::*;
use crate::base::tally::thousands;

fn megabytes(bytes: u64) -> String {
    format!("{} MB", bytes >> 20)
}

pub fn page() -> String {
    let [line, whole, compiled] =
        [LINE_BYTES, WHOLE_FILE_BYTES, COMPILED_PATTERN_BYTES].map(|bytes| megabytes(bytes as u64));
    let [unpacked, kept] = [FREELY_UNPACKED_BYTES, FREELY_KEPT_BYTES].map(megabytes);
    let [cells, peptide, sections, pattern] =
        [CELLS_IN_ROW, PEPTIDE_BYTES, INI_PATH_BYTES, PATTERN_BYTES].map(thousands);
    format!(
        "# Limits

Each limit is far above any real file. Beyond one, a tool stops with a message and exit code 3, or 6 for a pattern.

| What | Limit |
|---|---|
| A line, a quoted cell, an XML tag, the text of an element, or a spectrum in an MGF file | {line} |
| Cells in a row | {cells} |
| A peptide with its modifications | {peptide} characters |
| The depth of XML | {XML_DEPTH} |
| The sections above an item of an INI file | {sections} characters |
| An unpacked gzip file | {unpacked}, plus {UNPACKING_FACTOR} times its packed size |
| The memory for a table, list, FASTA, INI, Parquet, consensusXML, featureXML, pepXML, X!Tandem or PRIDE XML file | About {kept}, plus {KEEPING_FACTOR} times its size on the disk |
| A JSON or model file | {whole} |
| A regular expression | {pattern} characters, and {compiled} when compiled |

Only the limit on gzip holds for mzML. A Parquet page that hides its size can take 2 GB for each thread before it is refused.
XML entities are never expanded or fetched, and an `.msf` or `.osw` file is opened read-only.
"
    )
}
