//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

use crate::Dataset;
use crate::io::source::Source;
use crate::topp::fuzzing;

/// Property tests see the same cases in every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

/// Reads and compiles one file.
pub fn compiled(content: impl AsRef<[u8]>) -> Dataset {
    fuzzing::compiled(Source::of(content)).unwrap()
}
