//! Speed and memory on large searches.

use std::fs::File;

use flate2::read::MultiGzDecoder;
use protea::OutputFormat;
use protea::simulate::{Proteome, SearchFormat, Settings};

use super::measure::{Spread, time_ratios};
use super::{Bench, Result, variable};

/// How often Protea is timed.
const RUNS: usize = 3;
/// How often two jobs take turns where their ratio is close to the machine's own swings.
const ROUNDS: usize = 5;
const TABLES: &str = "in.target.tsv in.decoy.tsv";

fn simulate(bench: &Bench, psms: usize, format: SearchFormat) -> Result {
    let proteome = Proteome::new(&Settings { psms, ..Settings::default() });
    proteome.write_database_and_truth(&bench.path(""))?;
    Ok(proteome.write_search(0, format, &bench.path("in"))?)
}

fn megabytes(bench: &Bench, name: &str) -> Result<f64> {
    Ok(bench.path(name).metadata()?.len() as f64 / 1e6)
}

fn python(script: &str) -> Result<String> {
    Ok(format!(
        "{} {}/benches/peers/{script}",
        variable("PROTEA_TEST_PYTHON")?,
        env!("CARGO_MANIFEST_DIR")
    ))
}

/// A million PSMs in, and the same with their protein groups out.
pub fn idxml(bench: &Bench) -> Result {
    simulate(bench, 1_000_000, SearchFormat::Standard(OutputFormat::IdXml))?;
    println!("{:8.0} MB of idXML", megabytes(bench, "in.idXML")?);
    let job = "-in in.idXML -out out.idXML -threads";
    let (ours, peer) = (format!("Protea -keep all {job} 2"), format!("ProteinInference {job} 2"));
    let alone = format!("Protea -keep all {job} 1");
    // The difference to this one is what the operating system takes to store the bytes.
    let discarded = "Protea -keep all -in in.idXML -out /dev/null -out_type idXML -threads 2";
    let costs = bench.in_turns(ROUNDS, &[&ours, &peer, &alone, discarded])?;
    println!("{:.1} times as fast as ProteinInference", time_ratios(&costs[1], &costs[0]));
    bench.best_of(1, &format!("{} in.idXML out.idXML", python("idxml.py")?))?;
    Ok(())
}

/// The same from and to `.idparquet`. pyopenms makes the input, and that is not timed.
pub fn idparquet(bench: &Bench) -> Result {
    simulate(bench, 1_000_000, SearchFormat::Standard(OutputFormat::IdXml))?;
    let peer = python("idparquet.py")?;
    bench.run(&format!("{peer} convert in.idXML in.idparquet"))?;
    let job = "Protea -keep all -in in.idparquet -out out.idparquet -threads";
    let ours = bench.best_of(RUNS, &format!("{job} 2"))?;
    ours.compare_with(bench.best_of(RUNS, &format!("{job} 1"))?);
    ours.compare_with(bench.best_of(1, &format!("{peer} infer in.idparquet out.idparquet"))?);
    Ok(())
}

/// The peer gets the table in the form that it needs, and that conversion is not timed.
pub fn table(bench: &Bench) -> Result {
    simulate(bench, 1_000_000, SearchFormat::Percolator)?;
    bench.run(&format!("{} table 1 peer.tsv {TABLES}", python("peers.py")?))?;
    let ours = format!("Protea -in {TABLES} -out_groups out.tsv -threads 2");
    let options = "--perc_evidence peer.tsv --protein_groups_out out.tsv --methods picked_protein_group_no_remap";
    let peer = format!("{} -m picked_group_fdr {options}", variable("PROTEA_TEST_PYTHON")?);
    let costs = bench.in_turns(ROUNDS, &[&ours, &peer])?;
    println!("{:.1} times as fast", time_ratios(&costs[1], &costs[0]));
    Ok(())
}

/// It needs the Python package and polars in the `python` of the `PATH`.
pub fn frame(bench: &Bench) -> Result {
    simulate(bench, 1_000_000, SearchFormat::Percolator)?;
    let (script, tool) =
        (concat!(env!("CARGO_MANIFEST_DIR"), "/benches/frame.py"), Bench::tools().join("Protea"));
    print!("{}", bench.run(&format!("python {script} {} {TABLES}", tool.display()))?);
    Ok(())
}

/// The peer only reads the columns that Protea uses, and its time includes the start of Python.
pub fn diann(bench: &Bench) -> Result {
    let script = python("diann.py")?;
    bench.run(&format!("{script} write report.parquet"))?;
    let (ours, peer) = (
        "Protea -in report.parquet -out_groups out.tsv -threads 2",
        format!("{script} read report.parquet"),
    );
    let costs = bench.in_turns(ROUNDS, &[ours, &peer])?;
    println!("{:.1} times as long as pyarrow", time_ratios(&costs[0], &costs[1]));
    Ok(())
}

pub fn proinfer(bench: &Bench) -> Result {
    unpack_phospho_run(bench)?;
    unpack(bench, "complexes/corum-3.0-allComplexes.txt", "corum.txt")?;
    let job = "-in targets.tsv decoys.tsv -fasta db.fasta -complexes corum.txt -out_groups out.tsv -threads 2";
    bench.best_of(RUNS, &format!("Protea -method proinfer -rescoring proinfer {job}")).map(drop)
}

/// The times are those that the tool logs for its steps. All cases take turns, so that a slow
/// minute of the machine does not fall on one of them alone.
pub fn formats(bench: &Bench) -> Result {
    const FORMATS: [&str; 3] = ["idXML", "mzid", "mzTab"];
    simulate(bench, 1_000_000, SearchFormat::Standard(OutputFormat::IdXml))?;
    for format in FORMATS {
        bench.run(&format!("Protea -in in.idXML -keep all -out all.{format} -threads 2"))?;
    }
    let mut logs: [[String; 2]; 3] = Default::default();
    for _ in 0..ROUNDS {
        for (format, logs) in FORMATS.iter().zip(&mut logs) {
            let job = format!("ProteaCompile -in all.{format} -out out.{format} -debug 1 -threads");
            for (threads, log) in (1..).zip(logs) {
                log.push_str(&bench.run(&format!("{job} {threads}"))?);
            }
        }
    }
    for (format, logs) in FORMATS.iter().zip(&logs) {
        let size = megabytes(bench, &format!("all.{format}"))?;
        for step in ["Reading", "Writing"] {
            let [one, two] = logs.each_ref().map(|log| seconds(log, step));
            let rate: Spread = two.iter().map(|two| size / two).collect();
            let gain: Spread = one.iter().zip(&two).map(|(one, two)| one / two).collect();
            println!(
                "{step} {size:.0} MB of {format}: {rate} MB/s, {gain:.2} times as fast as on 1 thread"
            );
        }
    }
    Ok(())
}

fn seconds(log: &str, step: &str) -> Vec<f64> {
    let lines = log.lines().filter(|line| line.starts_with(step));
    lines.filter_map(|line| line.rsplit(' ').nth(1)?.parse().ok()).collect()
}

fn unpack(bench: &Bench, source: &str, name: &str) -> Result {
    let packed = File::open(format!("{}/{source}.gz", variable("PROTEA_TEST_DATA")?))?;
    std::io::copy(&mut MultiGzDecoder::new(packed), &mut File::create(bench.path(name))?)?;
    Ok(())
}

fn unpack_phospho_run(bench: &Bench) -> Result {
    unpack(bench, "human/phospho_rep1.mokapot.psms.txt", "targets.tsv")?;
    unpack(bench, "human/phospho_rep1.mokapot.decoy.psms.txt", "decoys.tsv")?;
    unpack(bench, "human/swissprot-with-decoys.fasta", "db.fasta")
}

/// The page of a million PSMs, from the result of ProteaInfer.
pub fn report(bench: &Bench) -> Result {
    simulate(bench, 1_000_000, SearchFormat::Standard(OutputFormat::IdXml))?;
    bench.run("Protea -in in.idXML -fasta simulated.fasta -keep all -out all.idXML -threads 2")?;
    bench.best_of(RUNS, "ProteaReport -in all.idXML -out report.html -threads 2")?;
    println!("{:8.1} MB of HTML", megabytes(bench, "report.html")?);
    print!("{}", bench.run(&format!("{} report.html SIM00007", python("page.py")?))?);
    Ok(())
}

/// A human run mapped to Swiss-Prot with decoys, from idXML to idXML.
pub fn remap(bench: &Bench) -> Result {
    unpack_phospho_run(bench)?;
    bench.best_of(1, "ProteaCompile -in targets.tsv decoys.tsv -out in.idXML")?;
    let job = "-in in.idXML -fasta db.fasta -out out.idXML -threads 2";
    let ours = bench.best_of(RUNS, &format!("ProteaCompile {job} -remap"))?;
    let settings = "-IL_equivalent -enzyme:name Trypsin/P -enzyme:specificity full -aaa_max 0 \
                    -unmatched_action warn -decoy_string decoy_";
    ours.compare_with(bench.best_of(1, &format!("PeptideIndexer {job} {settings}"))?);
    Ok(())
}
