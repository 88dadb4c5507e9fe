//! What the tools write.

mod report;
mod snapshot;
pub mod standards;
mod writing;
