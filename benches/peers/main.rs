//! Times Protea beside the tools that it replaces: `cargo bench [-- NAME...]`.
//!
//! `docs/benchmarks.md` has the method, the requirements and the current figures.

mod accuracy;
mod complexes;
mod measure;
mod reanalysis;

use std::fs::File;

use flate2::read::MultiGzDecoder;
use measure::Bench;
use protea::OutputFormat;
use protea::simulate::{Proteome, SearchFormat, Settings};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
type Benchmark = fn(&Bench) -> Result;

const BENCHMARKS: &[(&str, Benchmark)] = &[
    ("idxml", idxml_to_idxml),
    ("remap", remap),
    ("report", report),
    ("reanalysis", reanalysis::run),
    ("epifany", accuracy::against_epifany),
    ("labels", accuracy::gnn_labels),
    ("prest", accuracy::prest),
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
    Ok(std::env::var(name).map_err(|_| format!("{name} is not set; see docs/development.md"))?)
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

/// The page of a million PSMs, from the result of ProteaInfer.
fn report(bench: &Bench) -> Result {
    let proteome = Proteome::new(&Settings { psms: 1_000_000, ..Settings::default() });
    proteome.write_database_and_truth(&bench.path(""))?;
    proteome.write_search(0, SearchFormat::Standard(OutputFormat::IdXml), &bench.path("in"))?;
    bench.run("Protea -in in.idXML -fasta simulated.fasta -keep all -out all.idXML -threads 2")?;
    bench.best_of(3, "ProteaReport -in all.idXML -out report.html -threads 2")?;
    println!("{:8.1} MB of HTML", bench.path("report.html").metadata()?.len() as f64 / 1e6);
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/page.py");
    print!(
        "{}",
        bench.run(&format!("{} {script} report.html SIM00007", variable("PROTEA_TEST_PYTHON")?))?
    );
    Ok(())
}

/// A human run mapped to Swiss-Prot with decoys, from idXML to idXML.
fn remap(bench: &Bench) -> Result {
    let data = variable("PROTEA_TEST_DATA")?;
    let open = |name: &str| File::open(format!("{data}/human/{name}.gz")).map(MultiGzDecoder::new);
    for (source, name) in [
        ("phospho_rep1.mokapot.psms.txt", "targets.tsv"),
        ("phospho_rep1.mokapot.decoy.psms.txt", "decoys.tsv"),
        ("swissprot-with-decoys.fasta", "db.fasta"),
    ] {
        std::io::copy(&mut open(source)?, &mut File::create(bench.path(name))?)?;
    }
    bench.best_of(1, "ProteaCompile -in targets.tsv decoys.tsv -out in.idXML")?;
    let job = "-in in.idXML -fasta db.fasta -out out.idXML -threads 2";
    let ours = bench.best_of(3, &format!("ProteaCompile {job} -remap"))?;
    let settings = "-IL_equivalent -enzyme:name Trypsin/P -enzyme:specificity full -aaa_max 0 \
                    -unmatched_action warn -decoy_string decoy_";
    ours.compare_with(bench.best_of(1, &format!("PeptideIndexer {job} {settings}"))?);
    Ok(())
}
