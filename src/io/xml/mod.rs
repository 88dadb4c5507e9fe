//! What the XML formats share: a streaming, parallel reader and a small writer.

mod reader;
mod tokens;
mod writer;

pub use reader::{Element, Handler, Nesting, Refused, read};
pub use tokens::root_name;
pub use writer::{Prepared, Tag, Xml};
