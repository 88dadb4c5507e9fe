//! What ten times the PSMs cost each method.

use std::fmt::Write;

use protea::simulate::{Proteome, SearchFormat, Settings};

use super::accuracy::METHODS;
use super::{Bench, Result};

/// Numbers of PSMs, and how often each is timed.
const SIZES: [(usize, usize); 3] = [(100_000, 2), (1_000_000, 2), (10_000_000, 1)];
const TABLES: &str = "in.target.tsv in.decoy.tsv";

pub fn usual(bench: &Bench) -> Result {
    compare(bench, &Settings::default(), TABLES)
}

pub fn isoforms(bench: &Bench) -> Result {
    compare(bench, &Settings { proteins: 100_000, family_size: 5.0, ..Settings::default() }, TABLES)
}

pub fn component(bench: &Bench) -> Result {
    let settings = Settings { proteins: 50_000, ..Settings::default() };
    std::fs::write(bench.path("links.tsv"), links(settings.proteins)?)?;
    compare(bench, &settings, &format!("{TABLES} links.tsv"))
}

/// The whole job from a pin file, with and without learning a score.
pub fn pins(bench: &Bench) -> Result {
    for (psms, runs) in SIZES {
        let proteome = Proteome::new(&Settings { psms, ..Settings::default() });
        proteome.write_search(0, SearchFormat::Pin, &bench.path("in"))?;
        for rescoring in ["on", "off"] {
            let job = "Protea -in in.pin -out_groups out.tsv -threads 2 -psm_rescoring";
            bench.best_of(runs, &format!("{job} {rescoring}"))?;
        }
    }
    Ok(())
}

/// Confident PSMs that join the proteins in a ring. Each tenth has a far protein too, for loops.
fn links(proteins: usize) -> Result<String> {
    let mut table =
        "PSMId\tfilename\tscore\tq-value\tposterior_error_prob\tpeptide\tproteinIds\n".to_owned();
    for number in 0..proteins {
        let residue = |digit: u8| char::from(b"ADEFGHNQST"[usize::from(digit - b'0')]);
        let peptide: String = format!("{number:07}").bytes().map(residue).collect();
        write!(table, "link{number}\tsimulated_1\t5\t0\t1e-5\t-.W{peptide}K.-")?;
        let far = (number % 10 == 0).then_some(number * 7919 + 5);
        for protein in [number, number + 1].into_iter().chain(far) {
            write!(table, "\tSIM{:05}", protein % proteins + 1)?;
        }
        table.push('\n');
    }
    Ok(table)
}

fn compare(bench: &Bench, settings: &Settings, tables: &str) -> Result {
    let mut costs = vec![Vec::new(); METHODS.len()];
    for (psms, runs) in SIZES {
        let proteome = Proteome::new(&Settings { psms, ..settings.clone() });
        proteome.write_database_and_truth(&bench.path(""))?;
        proteome.write_search(0, SearchFormat::Percolator, &bench.path("in"))?;
        for (method, costs) in METHODS.iter().zip(&mut costs) {
            let job = format!("-in {tables} -fasta simulated.fasta -out_groups out.tsv -threads 2");
            costs.push(bench.best_of(runs, &format!("Protea -method {method} {job}"))?);
        }
    }
    for (method, costs) in METHODS.iter().zip(costs) {
        print!("| `{method}` | {:.2} s, {:.0} MB |", costs[0].seconds, costs[0].megabytes);
        for (small, large) in costs.iter().zip(&costs[1..]) {
            let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
            print!(" {time:.1}, {memory:.1} |");
        }
        println!();
    }
    Ok(())
}
