//! Tests of the executables, as users run them. They are one program, so that it links once.
//!
//! The tests in `outside` need public data sets or OpenMS and are ignored by default;
//! `docs/development.md` says how to run them.

mod bad_input;
mod chain;
mod command_line;
mod compatibility;
mod complexes;
mod counts;
mod engines;
mod evaluation;
mod filters;
mod gnn;
mod hosts;
mod inputs;
mod large_files;
#[cfg(unix)]
mod outside;
mod parsers;
mod pitfalls;
mod readers;
mod recovery;
mod remapping;
mod report;
mod snapshot;
mod standards;
mod support;
mod text;
mod writing;
