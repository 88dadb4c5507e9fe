//! What the tools read, and what they say about bad input.

mod bad_input;
mod engines;
mod inputs;
mod large_files;
mod limits;
mod other_exports;
mod parsers;
mod pitfalls;
mod producers;
mod readers;
mod saved_files;
mod text;
mod unknown_tables;
