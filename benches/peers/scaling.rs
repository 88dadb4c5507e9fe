//! What each method costs beside the default, and what ten times the PSMs cost.

use std::fmt::Write;

use protea::simulate::{Proteome, SearchFormat, Settings};

use super::accuracy::METHODS;
use super::measure::time_ratios;
use super::{Bench, Result};

/// Numbers of PSMs, and how often each is timed.
const SIZES: [(usize, usize); 3] = [(100_000, 3), (1_000_000, 3), (10_000_000, 1)];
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

/// The largest size is for the default method alone.
fn compare(bench: &Bench, settings: &Settings, tables: &str) -> Result {
    let job = format!("-in {tables} -fasta simulated.fasta -out_groups out.tsv -threads 2");
    let lines = METHODS.map(|method| format!("Protea -method {method} {job}"));
    for (psms, runs) in SIZES {
        println!("{psms} PSMs");
        let proteome = Proteome::new(&Settings { psms, ..settings.clone() });
        proteome.write_database_and_truth(&bench.path(""))?;
        proteome.write_search(0, SearchFormat::Percolator, &bench.path("in"))?;
        if runs == 1 {
            bench.best_of(runs, &lines[0])?;
            continue;
        }
        let costs = bench.in_turns(runs, &lines.each_ref().map(String::as_str))?;
        for (method, own) in METHODS.iter().zip(&costs).skip(1) {
            println!("{method}: {:.2} times as long as the default", time_ratios(own, &costs[0]));
        }
    }
    Ok(())
}
