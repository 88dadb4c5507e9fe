//! The formats of single programs, which Protea reads but does not write.

pub mod mascot;
mod msf;
mod osw;
pub mod pepxml;
pub mod percolator_xml;
pub mod pride_xml;
pub mod sqlite;
pub mod text_exporter;
pub mod xtandem;
