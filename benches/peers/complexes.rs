//! Rescoring on proteomes that are built on CORUM, and the speed of ProteaRecover.

use std::collections::{BTreeMap, HashSet};

use protea::simulate::{Proteome, SearchFormat, Settings};

use super::{Bench, Result, variable};

const SEEDS: std::ops::Range<u64> = 11..21;

pub fn rescoring(bench: &Bench) -> Result {
    let complexes = Some(protea::read_complexes(
        variable("PROTEA_TEST_DATA")? + "/renal/corum-2018-human.gmt",
    )?);
    let real = "-complexes simulated.complexes.gmt";
    let rescorings = ["", real, "-complexes shuffled.gmt", &format!("{real} -rescoring proinfer")];
    let mut totals: BTreeMap<_, [[usize; 2]; 4]> = BTreeMap::new();
    for seed in SEEDS {
        let proteome =
            Proteome::new(&Settings { seed, complexes: complexes.clone(), ..Settings::default() });
        proteome.write_database_and_truth(&bench.path(""))?;
        proteome.write_search(0, SearchFormat::Percolator, &bench.path("run"))?;
        proteome.write_shuffled_complexes(&bench.path("shuffled.gmt"))?;
        let truth: HashSet<_> = proteome.present().collect();
        for method in ["adaptive", "bayesian", "occam", "proinfer"] {
            for (total, options) in totals.entry(method).or_default().iter_mut().zip(rescorings) {
                let job = "-in run.target.tsv run.decoy.tsv -fasta simulated.fasta -threads 2 -out_groups out.tsv";
                bench.run(&format!("Protea {job} -method {method} {options}"))?;
                for line in std::fs::read_to_string(bench.path("out.tsv"))?.lines().skip(1) {
                    let mut members = line.split('\t').take(1).flat_map(|cell| cell.split(';'));
                    total[usize::from(!members.any(|name| truth.contains(name)))] += 1;
                }
            }
        }
    }
    println!("| Method | No rescoring | calibrated | calibrated, shuffled | proinfer |");
    for (method, totals) in totals {
        let cell = |[present, absent]: [usize; 2]| {
            format!(
                " {}, {:.2}% |",
                present / SEEDS.count(),
                100.0 * absent as f64 / (present + absent) as f64
            )
        };
        println!("| {method} |{}", totals.map(cell).concat());
    }
    Ok(())
}

pub fn recovery(bench: &Bench) -> Result {
    std::os::unix::fs::symlink(
        std::fs::canonicalize(variable("PROTEA_TEST_DATA")? + "/renal")?,
        bench.path("renal"),
    )?;
    let job = "-method all -in renal/intensities.tsv -complexes renal/corum-2018-human.gmt";
    bench
        .best_of(3, &format!("ProteaRecover {job} -out out.tsv -out_complexes out.complexes.tsv"))
        .map(drop)
}
