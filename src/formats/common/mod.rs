//! What several formats share.

pub mod builder;
pub mod ids;
pub mod keys;
pub mod pride;
pub mod provenance;
pub mod vocabulary;
