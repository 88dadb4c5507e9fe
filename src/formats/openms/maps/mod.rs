//! consensusXML and featureXML, whose identifications stand inside the features that they belong to.
//! A consensusXML file is written again with new identifications, and all else as it was.
//!
//! - All identification runs become one, which has the protein groups. Each identification gets the
//!   `id_merge_index` of its spectra file.
//! - An identification stays at its feature, with its own values. A spectrum that is at several features
//!   counts once.
//! - A filter or `-keep passing` removes hits, and identifications that have none left, but never a
//!   feature.
//! - In an old file without `spectra_data`, the runs are named after the maps that their identifications
//!   point to.

mod frame;
mod reader;
mod writer;

pub use reader::read;
pub use writer::write;

use crate::io::xml;

const ASSIGNED: &str = "PeptideIdentification";
const UNASSIGNED: &str = "UnassignedPeptideIdentification";

pub fn is_consensus_xml(head: &str) -> bool {
    xml::root_name(head) == Some("consensusXML")
}

pub fn is_feature_xml(head: &str) -> bool {
    xml::root_name(head) == Some("featureMap")
}
