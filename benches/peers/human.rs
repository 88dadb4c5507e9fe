//! Protea beside its peers on real human samples, whose contents are not known.

use std::collections::BTreeMap;

use super::measure::Spread;
use super::{Bench, Result, variable};

const SAMPLES: [&[&str]; 2] =
    [&["scope2_FP97AA", "scope2_FP97AB", "scope2_FP97AC"], &["phospho_rep1"]];
const ROUNDS: usize = 5;

type Row = BTreeMap<String, String>;

fn files(runs: &[&str], endings: &[&str]) -> Result<String> {
    let folder = variable("PROTEA_TEST_DATA")? + "/human";
    let mut files = String::new();
    for run in runs {
        for ending in endings {
            files += &format!("{folder}/{run}.{ending}.gz ");
        }
    }
    Ok(files)
}

fn script(name: &str) -> Result<String> {
    Ok(format!(
        "{} {}/benches/peers/{name}",
        variable("PROTEA_TEST_PYTHON")?,
        env!("CARGO_MANIFEST_DIR")
    ))
}

/// The targets of `out.tsv` at q ≤ 0.01, and their mean number over q from 0.005 to 0.05. A group counts only
/// if it has a peptide of its own, which those of the peers all have.
fn count(bench: &Bench) -> Result<String> {
    let mut table = csv::ReaderBuilder::new().delimiter(b'\t').from_path(bench.path("out.tsv"))?;
    let mut q_values = Vec::new();
    for row in table.deserialize() {
        let row: Row = row?;
        if row["decoy"] == "0" && row.get("unique_peptides").is_none_or(|count| count != "0") {
            q_values.extend(row["q_value"].parse::<f64>());
        }
    }
    let within = |step: u32| q_values.iter().filter(|&&q| q <= f64::from(step) * 0.005).count();
    Ok(format!("{} ({:.0})", within(2), (1..=10).map(within).sum::<usize>() as f64 / 10.0))
}

pub fn groups(bench: &Bench) -> Result {
    let data = variable("PROTEA_TEST_DATA")?;
    let job = format!(
        "Protea -fasta {data}/human/swissprot-with-decoys.fasta.gz -keep all -threads 2 -out_groups out.tsv"
    );
    let prior = format!("-prior {data}/abundance/skin-cells.pg_matrix.tsv.gz");
    let (peers, percolator) = (script("peers.py")?, script("percolator.py")?);
    let mut cells: BTreeMap<(usize, &str), String> = BTreeMap::new();
    for runs in SAMPLES {
        let (pins, mokapot) =
            (files(runs, &["pin"])?, files(runs, &["mokapot.psms.txt", "mokapot.decoy.psms.txt"])?);
        bench.run(&format!("{percolator} percolator.tsv {pins}"))?;
        let jobs = [
            ("pin, default", format!("{job} -in {pins}")),
            ("pin, default with the prior", format!("{job} {prior} -in {pins}")),
            ("pin, occam", format!("{job} -method occam -in {pins}")),
            ("pin, no learned score", format!("{job} -psm_rescoring off -in {pins}")),
            ("Percolator, occam", format!("{job} -method occam -in percolator.tsv")),
            ("mokapot, default", format!("{job} -in {mokapot}")),
            ("mokapot, occam", format!("{job} -method occam -in {mokapot}")),
            ("mokapot, picked-group-fdr", format!("{peers} picked-group-fdr 1 out.tsv {mokapot}")),
            ("mokapot, OpenMS 0.05", format!("{peers} ProteinInference 0.05 out.tsv {mokapot}")),
            ("mokapot, OpenMS 0.3", format!("{peers} ProteinInference 0.3 out.tsv {mokapot}")),
            ("mokapot, OpenMS 1", format!("{peers} ProteinInference 1 out.tsv {mokapot}")),
        ];
        for (position, (name, line)) in jobs.into_iter().enumerate() {
            bench.run(&line)?;
            *cells.entry((position, name)).or_default() += &format!(" {} |", count(bench)?);
        }
    }
    for ((_, name), row) in cells {
        println!("| {name} |{row}");
    }
    Ok(())
}

/// Protea's time is that of the whole tool, and Percolator's that of its learning alone.
pub fn against_percolator(bench: &Bench) -> Result {
    let percolator = script("percolator.py")?;
    for runs in SAMPLES {
        let (pins, mut shares) = (files(runs, &["pin"])?, Vec::new());
        for _ in 0..ROUNDS {
            let ours =
                bench.best_of(1, &format!("ProteaScore -threads 2 -out out.idXML -in {pins}"))?;
            let printed = bench.run(&format!("{percolator} percolator.tsv {pins}"))?;
            let seconds =
                printed.lines().find_map(|line| line.strip_prefix("Seconds of learning: "));
            let seconds: f64 = seconds.ok_or("Percolator's time is missing")?.parse()?;
            println!("{seconds:8.2} s for Percolator");
            shares.push(ours.seconds / seconds);
        }
        println!("{:.2} of Percolator's time", shares.into_iter().collect::<Spread>());
        for (name, input) in [("Protea", &*pins), ("Percolator", "percolator.tsv")] {
            bench.run(&format!("Protea -in {input} -out_summary summary.json"))?;
            let summary: serde_json::Value =
                serde_json::from_slice(&std::fs::read(bench.path("summary.json"))?)?;
            println!("{name}: {}", summary["within_fdr"]);
        }
    }
    Ok(())
}
