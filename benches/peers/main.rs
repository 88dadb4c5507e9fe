//! Times Protea beside the tools that it replaces: `cargo bench [-- NAME...]`.
//!
//! `docs/benchmarks.md` has the method, the requirements and the current figures.

mod measure;
mod reanalysis;

use measure::Bench;
use protea::OutputFormat;
use protea::simulate::{Proteome, SearchFormat, Settings};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
type Benchmark = fn(&Bench) -> Result;

const BENCHMARKS: &[(&str, Benchmark)] =
    &[("idxml", idxml_to_idxml), ("reanalysis", reanalysis::run)];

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

/// A million PSMs in, and the same with their protein groups out.
fn idxml_to_idxml(bench: &Bench) -> Result {
    let proteome = Proteome::new(&Settings { psms: 1_000_000, ..Settings::default() });
    proteome.write_search(0, SearchFormat::Standard(OutputFormat::IdXml), &bench.path("in"))?;
    println!("input: {} MB", bench.path("in.idXML").metadata()?.len() / 1_000_000);
    let ours = bench.best_of(3, "Protea -in in.idXML -out out.idXML -keep all -threads 2")?;
    let theirs = bench.best_of(1, "ProteinInference -in in.idXML -out out.idXML -threads 2")?;
    ours.compare_with(theirs);
    Ok(())
}
