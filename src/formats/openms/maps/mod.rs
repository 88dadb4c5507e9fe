//! consensusXML and featureXML, whose identifications stand inside the features that they belong to.
//! A consensusXML file is written again with new identifications, and all else as it was.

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
