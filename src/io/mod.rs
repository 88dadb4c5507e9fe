//! Bytes and text, whatever they mean: sources, gzip, encodings, XML, delimited text, and blocks
//! that are read or written on all threads.

pub mod blocks;
pub mod budget;
pub mod delimited;
pub mod grid;
mod gzip;
pub mod names;
pub mod number;
pub mod parallel;
pub mod parquet;
pub mod shared_tally;
pub mod source;
pub mod spreadsheet;
pub mod text;
pub mod xml;
