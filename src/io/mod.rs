//! Bytes and text, whatever they mean: sources, gzip, encodings, XML, delimited text, and blocks
//! that are read or written on all threads.

pub mod blocks;
pub mod delimited;
pub mod grid;
mod gzip;
pub mod number;
pub mod parallel;
pub mod source;
pub mod spreadsheet;
pub mod text;
pub mod xml;
