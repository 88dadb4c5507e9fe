//! Peptides and modifications as text, in the notations of all formats.

mod declared;
mod label;
mod reader;
mod writer;

pub use declared::DeclaredModification;
pub use label::{Dialect, Label, resolve_label};
pub use reader::{PeptideReader, split_flanks};
pub use writer::{OpenMsNotation, ProForma};
