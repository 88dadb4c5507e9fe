//! Parquet tables, column by column, with Apache's `parquet` crate. Its Arrow layer is left out, to
//! keep the build short.

mod cells;
mod decoder;
mod reader;
mod stream;
mod writer;

pub use cells::{Batch, Cells, Kind};
pub use decoder::is_decoding;
pub use reader::{Table, Wanted, detect};
pub use writer::{Field, Leaf, write};
