//! Tests of the executables, as users run them. They are one program, so that it links once.
//!
//! The tests in `outside` need public data sets or OpenMS and are ignored by default;
//! `docs/developing/development.md` says how to run them.

mod input;
mod interface;
mod layout;
mod output;
#[cfg(unix)]
mod outside;
mod rates;
mod steps;
mod support;
