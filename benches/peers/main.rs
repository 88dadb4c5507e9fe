//! Times Protea beside the tools that it replaces: `cargo bench [-- NAME...]`.
//!
//! `docs/developing/benchmarks.md` has the method, the requirements and the current figures.

mod accuracy;
mod complexes;
mod human;
mod measure;
mod reanalysis;
mod scaling;
mod speed;

use measure::Bench;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
type Benchmark = fn(&Bench) -> Result;

const BENCHMARKS: &[(&str, Benchmark)] = &[
    ("idxml", speed::idxml),
    ("idparquet", speed::idparquet),
    ("table", speed::table),
    ("frame", speed::frame),
    ("diann", speed::diann),
    ("proinfer", speed::proinfer),
    ("formats", speed::formats),
    ("scaling", scaling::usual),
    ("isoforms", scaling::isoforms),
    ("component", scaling::component),
    ("remap", speed::remap),
    ("report", speed::report),
    ("reanalysis", reanalysis::run),
    ("epifany", accuracy::against_epifany),
    ("labels", accuracy::gnn_labels),
    ("prest", accuracy::prest),
    ("human", human::groups),
    ("percolator", human::against_percolator),
    ("pins", scaling::pins),
    ("simulations", accuracy::simulations),
    ("rescoring", complexes::rescoring),
    ("recovery", complexes::recovery),
];

fn main() -> Result {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, benchmark) in BENCHMARKS {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("\n## {name}");
            benchmark(&Bench::new()?)?;
        }
    }
    Ok(())
}

fn variable(name: &str) -> Result<String> {
    Ok(std::env::var(name)
        .map_err(|_| format!("{name} is not set; see docs/developing/development.md"))?)
}
