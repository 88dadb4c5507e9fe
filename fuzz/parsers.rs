//! Fuzzes the parser that the variable `PARSER` names. Each executable would hold the whole
//! library, so one serves them all.

#![no_main]

use std::sync::LazyLock;

use protea::topp::fuzzing::{Target, target};

static TARGET: LazyLock<Target> = LazyLock::new(|| {
    // Messages are made of the input too.
    log::set_max_level(log::LevelFilter::Info);
    // With one thread, equal inputs have equal coverage.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    pool.build_global().expect("nothing has used rayon yet");
    // The fuzzer aborts at any panic, also at those of `parquet`, which its reader turns into errors.
    let abort = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !protea::topp::is_caught(panic) {
            abort(panic);
        }
    }));
    let name = std::env::var("PARSER").unwrap_or_default();
    target(&name).expect("PARSER names a parser; fuzz/run lists them")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| drop(TARGET(bytes)));
