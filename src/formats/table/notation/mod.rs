//! The ways in which programs write their cells. A declaration chooses among them.

pub mod flags;
pub mod lists;
pub mod modifications;
pub mod peptides;
pub mod runs;
