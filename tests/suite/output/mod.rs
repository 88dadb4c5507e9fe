//! What the tools write.

pub mod consensus;
mod fates;
mod idparquet;
mod main_score;
mod psi_rules;
mod report;
mod snapshot;
mod spectrum_ids;
pub mod standards;
mod tables;
mod writing;
