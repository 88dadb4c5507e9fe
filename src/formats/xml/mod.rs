//! What the XML formats share: a streaming, parallel reader and a small writer.

mod blocks;
mod reader;
mod writer;

pub use reader::{Element, Handler, read, root_name};
pub use writer::{Prepared, Tag, Xml};
