//! What the tools write.

mod fates;
mod report;
mod snapshot;
pub mod standards;
mod writing;
