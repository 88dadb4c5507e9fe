//! The containers and ids that the tables are made of.

mod annotation;
mod columns;
mod id;
mod interner;

pub use annotation::*;
pub use columns::*;
pub use id::*;
pub use interner::*;
