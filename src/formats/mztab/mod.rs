//! HUPO-PSI's mzTab 1.0, of mode Summary and type Identification.

mod cells;
mod metadata;
mod psms;
mod reader;
mod row;
mod writer;

pub use reader::read;
pub use writer::write;

const DECOY_PSM: &str = "opt_global_cv_MS:1002217_decoy_peptide";
const CONTAMINANT: &str = "opt_global_contaminant";
const DECOY_PROTEIN: &str = "opt_global_cv_PRIDE:0000303_decoy_hit";
const OPTIONAL: &str = "opt_global_";
/// In the provenance, maps an optional column to the annotation whose name it had to simplify.
const COLUMN_KEY: &str = "column:";
/// In the provenance, the number of PSM rows. Nothing else shows a cut at the end of a line.
const ROWS_KEY: &str = "psm_rows";

pub fn detect(head: &str) -> bool {
    let mut lines = head.split(['\n', '\r']).map(str::trim);
    lines
        .find(|line| !line.is_empty() && !line.starts_with("COM"))
        .is_some_and(|line| line.starts_with("MTD\t"))
}
