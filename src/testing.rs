//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

use crate::formats::source::Source;
use crate::formats::{self, ColumnNames};
use crate::{Dataset, compile};

/// Property tests see the same cases in every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

/// Reads and compiles one file.
pub fn compiled(content: impl AsRef<[u8]>) -> Dataset {
    compiled_from(Source::of(content))
}

pub fn compiled_from(source: Source) -> Dataset {
    let mut data = formats::read(source, &ColumnNames::default()).unwrap();
    compile::run(&mut data, &compile::Settings::default()).unwrap();
    data
}
