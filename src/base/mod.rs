//! What every other folder may use: errors, limits, the wording of messages, arithmetic, sorting and threads.

pub mod citations;
pub mod error;
pub mod interrupt;
pub mod limits;
pub mod numeric;
pub mod order;
pub mod tally;
#[cfg(test)]
pub mod testing;
pub mod threads;
