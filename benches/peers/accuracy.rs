//! Every method and every peer on samples whose contents are known.

use std::collections::BTreeMap;

use protea::simulate::{Proteome, SearchFormat, Settings};

use super::{Bench, Result, variable};

pub const METHODS: [&str; 10] = [
    "adaptive",
    "bayesian",
    "gnn",
    "occam",
    "spectrum_extractor",
    "report_all",
    "proinfer",
    "linear_program",
    "equal_division",
    "multiple_counting",
];
const OPENMS: [&str; 2] = ["ProteinInference", "Epifany"];
const PSM_CUTS: [&str; 3] = ["0.05", "0.3", "1"];
const PLOTTED: [&str; 4] = ["adaptive", "bayesian", "occam", "proinfer"];

struct Sample {
    psms: String,
    fasta: String,
    present: String,
}

#[derive(Clone, Copy, Default)]
struct Score {
    /// True groups at an observed FDR of 5%.
    ranked: f64,
    /// At q ≤ 0.01.
    true_groups: f64,
    false_groups: f64,
    partial_auc: f64,
}

impl Sample {
    /// Writes `NAME.tsv`. A peer's name ends in its PSM cut, and a model goes by its file.
    fn run(&self, bench: &Bench, name: &str) -> Result<Score> {
        let Self { psms, fasta, present } = self;
        let out = format!("{name}.tsv");
        bench.run(&match name.split_once('@') {
            Some((tool, cut)) => {
                let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/peers.py");
                format!("{} {script} {tool} {cut} {out} {psms}", variable("PROTEA_TEST_PYTHON")?)
            }
            None if name == "adaptive-without-FASTA" => {
                format!("Protea -in {psms} -keep all -out_groups {out}")
            }
            None if bench.path(name).exists() => {
                format!("Protea -in {psms} -method gnn -model {name} -keep all -out_groups {out}")
            }
            None => format!(
                "Protea -in {psms} -fasta {fasta} -method {name} -keep all -out_groups {out}"
            ),
        })?;
        bench.run(&format!("ProteaEvaluate -in {out} -present {present} -out metrics.tsv"))?;
        let mut table =
            csv::ReaderBuilder::new().delimiter(b'\t').from_path(bench.path("metrics.tsv"))?;
        let rows: Vec<BTreeMap<String, String>> =
            table.deserialize().collect::<std::result::Result<_, _>>()?;
        let cell = |fdr: &str, column: &str| -> Result<f64> {
            Ok(rows.iter().find(|row| row["fdr"] == fdr).ok_or("a row is missing")?[column]
                .parse()?)
        };
        Ok(Score {
            ranked: cell("0.05", "true_at_observed_fdr")?,
            true_groups: cell("0.01", "true")?,
            false_groups: cell("0.01", "false")?,
            partial_auc: cell("0.01", "partial_auc")?,
        })
    }
}

fn sum(scores: &[Score], of: fn(&Score) -> f64) -> f64 {
    scores.iter().map(of).sum()
}

fn print_row(name: &str, scores: &[Score]) {
    let each: String = scores.iter().map(|score| format!(" {} |", score.ranked)).collect();
    let (ranked, area) =
        (sum(scores, |score| score.ranked), sum(scores, |score| score.partial_auc) / 3.0);
    let (true_groups, false_groups) =
        (sum(scores, |score| score.true_groups), sum(scores, |score| score.false_groups));
    println!("| {name} |{each} {ranked} | {area:.3} | {true_groups}, {false_groups} |");
}

fn prest_mixture(name: &str) -> Result<Sample> {
    let folder = variable("PROTEA_TEST_DATA")? + "/prest";
    let runs = (1..=3).flat_map(|run| {
        ["target", "decoy"].map(|kind| format!("{folder}/{name}_rep{run}.{kind}.tsv"))
    });
    let fasta = |part: &str| format!("{folder}/prest_{part}.fasta");
    Ok(Sample {
        psms: runs.collect::<Vec<_>>().join(" "),
        fasta: ["pool_a", "pool_b", "1000_random"].map(fasta).join(" "),
        present: name
            .to_lowercase()
            .chars()
            .map(|pool| fasta(&format!("pool_{pool}")) + " ")
            .collect(),
    })
}

/// Also draws the plots of the docs.
pub fn prest(_: &Bench) -> Result {
    let mut mixtures = Vec::new();
    for name in ["A", "B", "AB"] {
        mixtures.push((name, prest_mixture(name)?, Bench::new()?));
    }
    let measure = |name: &str| -> Result<(String, Vec<Score>)> {
        let scores = mixtures.iter().map(|(_, sample, bench)| sample.run(bench, name));
        Ok((name.to_owned(), scores.collect::<Result<_>>()?))
    };
    let names = METHODS.into_iter().chain(["adaptive-without-FASTA", "picked-group-fdr@1"]);
    let mut rows = names.map(measure).collect::<Result<Vec<_>>>()?;
    for tool in OPENMS {
        let cuts = PSM_CUTS
            .iter()
            .map(|cut| measure(&format!("{tool}@{cut}")))
            .collect::<Result<Vec<_>>>()?;
        rows.extend(cuts.into_iter().max_by_key(|row| sum(&row.1, |score| score.ranked) as usize));
    }
    println!("| | A | B | AB | Sum | Partial AUC | True, false at q ≤ 0.01 |");
    for (name, scores) in &rows {
        print_row(name, scores);
    }
    let plotted = rows
        .iter()
        .map(|row| &row.0)
        .filter(|name| name.contains('@') || PLOTTED.contains(&name.as_str()));
    let tables: String = plotted.map(|name| format!("{name}.tsv ")).collect();
    for (name, Sample { present, .. }, bench) in &mixtures {
        let plot = format!("{}/docs/figures/prest_{name}.svg", env!("CARGO_MANIFEST_DIR"));
        bench.run(&format!("ProteaEvaluate -in {tables} -present {present} -out_plot {plot}"))?;
    }
    Ok(())
}

/// Self-training and the other kinds of labels, beside the default model.
pub fn gnn_labels(bench: &Bench) -> Result {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/workflows/training/default-model");
    for (name, options) in [
        ("gnn", None),
        ("self_training", Some("-rounds 3")),
        ("blind", Some("-labels blind")),
        ("no_decoys", Some("-labels no_decoys")),
        ("target_decoy", Some("-labels target_decoy")),
    ] {
        if let Some(options) = options {
            let tools = Bench::tools();
            bench
                .run(&format!("env PROTEA_TOOLS={} {script} {name} {options}", tools.display()))?;
        }
        let scores =
            ["A", "B", "AB"].iter().map(|mixture| prest_mixture(mixture)?.run(bench, name));
        print_row(name, &scores.collect::<Result<Vec<_>>>()?);
    }
    Ok(())
}

/// On all PSMs. Epifany and the Bayesian method search their parameters.
pub fn against_epifany(bench: &Bench) -> Result {
    let sample = prest_mixture("A")?;
    let time = |method| {
        bench
            .best_of(3, &format!("Protea -method {method} -out_groups out.tsv -in {}", sample.psms))
    };
    let (bayesian, gnn) = (time("bayesian")?, time("gnn")?);
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/peers.py");
    let python = variable("PROTEA_TEST_PYTHON")?;
    let printed = bench.run(&format!("{python} {script} Epifany 1 out.tsv {}", sample.psms))?;
    let seconds = printed.lines().find_map(|line| line.strip_prefix("CPU seconds of inference: "));
    let seconds: f64 = seconds.ok_or("Epifany's time is missing")?.parse()?;
    println!(
        "{seconds:8.2} s of CPU time for Epifany's inference alone: {:.0} and {:.0} times as long",
        seconds / bayesian.seconds,
        seconds / gnn.seconds
    );
    Ok(())
}

/// Only the best methods get the large samples. Epifany takes minutes, and gets one seed.
pub fn simulations(bench: &Bench) -> Result {
    let sample = Sample {
        psms: "run.target.tsv run.decoy.tsv".into(),
        fasta: "simulated.fasta".into(),
        present: "simulated.present.txt".into(),
    };
    let mut cells: BTreeMap<&str, String> = BTreeMap::new();
    for (psms, homolog_present) in [100_000, 1_000_000]
        .into_iter()
        .flat_map(|psms| [0.1, 0.5, 0.9].map(|chance| (psms, chance)))
    {
        let mut scores: BTreeMap<&str, Vec<Score>> = BTreeMap::new();
        // Seeds 1 to 6 were looked at while the default method was designed.
        for seed in 11..=13 {
            let proteome =
                Proteome::new(&Settings { seed, psms, homolog_present, ..Settings::default() });
            proteome.write_database_and_truth(&bench.path(""))?;
            proteome.write_search(0, SearchFormat::Percolator, &bench.path("run"))?;
            let others = METHODS[1..]
                .iter()
                .chain(&["ProteinInference@0.05"])
                .filter(|_| psms == 100_000)
                .chain((seed == 11 && psms == 100_000).then_some(&"Epifany@0.05"));
            for name in
                ["adaptive", "adaptive-without-FASTA", "picked-group-fdr@1"].iter().chain(others)
            {
                scores.entry(name).or_default().push(sample.run(bench, name)?);
            }
        }
        for (name, scores) in scores {
            let (found, absent) =
                (sum(&scores, |score| score.true_groups), sum(&scores, |score| score.false_groups));
            let cell = format!(
                " {:.0}, {:.2}% |",
                found / scores.len() as f64,
                100.0 * absent / (found + absent).max(1.0)
            );
            cells.entry(name).or_default().push_str(&cell);
        }
    }
    for (name, row) in &cells {
        println!("| {name} |{row}");
    }
    Ok(())
}
