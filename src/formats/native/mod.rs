//! The formats of single programs, which Protea reads but does not write.

pub mod mascot;
pub mod msf;
pub mod pepxml;
pub mod pride_xml;
pub mod text_exporter;
pub mod xtandem;
