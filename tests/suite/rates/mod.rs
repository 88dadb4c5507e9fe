//! Ordinary uses under which the error rates have to stay true.

mod any_chain;
mod any_order;
mod decoys;
mod proteins;
mod runs;
mod scores;
mod state;
mod study;
