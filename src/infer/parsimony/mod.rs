//! PIA's three methods, and the ways in which they score a group.

pub(super) mod occam;
pub(super) mod report_all;
pub(super) mod scoring;
pub(super) mod spectrum_extractor;
