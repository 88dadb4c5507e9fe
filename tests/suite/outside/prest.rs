//! The PrEST standard (The et al. 2018), whose true contents are known.

use std::collections::{BTreeMap, BTreeSet};

use super::folder_with_data;
use crate::support::{Folder, Row, number};

pub fn replicates(mixture: &str) -> String {
    let files = (1..=3).flat_map(|run| {
        ["target", "decoy"].map(|kind| format!("data/prest/{mixture}_rep{run}.{kind}.tsv"))
    });
    files.collect::<Vec<_>>().join(" ")
}

fn present(folder: &Folder, mixture: &str) -> BTreeSet<String> {
    let pools: String = mixture
        .to_lowercase()
        .chars()
        .map(|pool| folder.read(&format!("data/prest/prest_pool_{pool}.fasta")) + "\n")
        .collect();
    pools.lines().filter_map(|line| Some(line.strip_prefix('>')?.trim().to_owned())).collect()
}

/// The most true groups in a head of the list of which at most 5% are absent.
fn true_at_five_percent(groups: &[Row], present: &BTreeSet<String>) -> usize {
    let targets: Vec<_> = groups.iter().filter(|row| row["decoy"] == "0").collect();
    let (mut listed, mut correct, mut best) = (0, 0, 0);
    for tied in targets.chunk_by(|a, b| a["score"] == b["score"]) {
        listed += tied.len();
        correct += tied
            .iter()
            .filter(|row| row["accessions"].split(';').any(|name| present.contains(name)))
            .count();
        if 20 * (listed - correct) <= listed {
            best = correct;
        }
    }
    best
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn occam_finds_as_many_proteins_as_the_established_tools() {
    let mixtures = measure("-method occam");
    assert!(sums(mixtures)[0] >= 710, "{mixtures:?}");
}

/// For each mixture: the true groups at 5% entrapment, and the true and false ones at q ≤ 0.01.
fn measure(options: &str) -> [[usize; 3]; 3] {
    let folder = folder_with_data();
    ["A", "B", "AB"].map(|mixture| {
        folder.ok(&format!(
            "Protea -in {} {options} -keep all -out_groups groups.tsv",
            replicates(mixture)
        ));
        let (groups, present) = (folder.table("groups.tsv"), present(&folder, mixture));
        let (true_groups, false_groups): (Vec<_>, Vec<_>) = groups
            .iter()
            .filter(|row| row["status"] == "reported")
            .partition(|row| row["accessions"].split(';').any(|name| present.contains(name)));
        [true_at_five_percent(&groups, &present), true_groups.len(), false_groups.len()]
    })
}

fn sums(mixtures: [[usize; 3]; 3]) -> [usize; 3] {
    [0, 1, 2].map(|at| mixtures.iter().map(|counts| counts[at]).sum())
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn the_default_method_beats_the_established_tools() {
    let databases =
        ["pool_a", "pool_b", "1000_random"].map(|name| format!("data/prest/prest_{name}.fasta"));
    for options in [format!("-fasta {}", databases.join(" ")), String::new()] {
        let mixtures = measure(&options);
        let [ranked, true_groups, false_groups] = sums(mixtures);
        assert!(
            ranked >= 740
                && true_groups >= 725
                && 100 * false_groups <= 3 * (true_groups + false_groups),
            "{mixtures:?}"
        );
        // The most that any other tool finds in each mixture.
        assert!(
            mixtures.iter().zip([183, 190, 372]).all(|(found, best)| found[0] + 5 >= best),
            "{mixtures:?}"
        );
    }
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn bayesian_finds_as_many_as_epifany_and_gnn_more() {
    for (method, least) in [("bayesian", 716), ("gnn", 726)] {
        let [ranked, true_groups, false_groups] = sums(measure(&format!("-method {method}")));
        assert!(
            ranked >= least && 10 * false_groups < true_groups,
            "{method}: {ranked}, {true_groups}, {false_groups}"
        );
    }
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn peps_estimated_from_the_score_agree_with_percolators() {
    let folder = folder_with_data();
    for run in ["A", "B", "AB"]
        .into_iter()
        .flat_map(|mixture| (1..=3).map(move |run| format!("data/prest/{mixture}_rep{run}")))
    {
        folder.ok(&format!(
            "Protea -in {run}.target.tsv {run}.decoy.tsv -score score -keep all -out_psms psms.tsv"
        ));
        let text = folder.read(&format!("{run}.target.tsv"));
        let theirs: BTreeMap<_, f64> = text
            .lines()
            .skip(1)
            .map(|line| line.split('\t').collect::<Vec<_>>())
            .map(|cells| (cells[0], cells[3].parse().unwrap()))
            .collect();
        let rows: Vec<_> =
            folder.table("psms.tsv").into_iter().filter(|row| row["decoy"] == "0").collect();
        let pairs: Vec<_> = rows
            .iter()
            .filter_map(|row| Some((number(row, "pep"), *theirs.get(row["spectrum"].as_str())?)))
            .collect();
        assert!(pairs.len() > 10_000 && pairs.is_sorted_by_key(|pair| pair.0));
        let difference = pairs.iter().map(|(ours, theirs)| (ours - theirs).abs()).sum::<f64>()
            / pairs.len() as f64;
        let confident = |of: fn(&(f64, f64)) -> f64| {
            pairs.iter().filter(|pair| of(pair) <= 0.05).count() as f64
        };
        let ratio = confident(|pair| pair.0) / confident(|pair| pair.1);
        println!(
            "{run}: mean difference {difference:.4}, ratio of PSMs with PEP <= 0.05 {ratio:.3}"
        );
        assert!(difference < 0.03 && (ratio - 1.0).abs() < 0.15, "{run}: {difference}, {ratio}");

        // Where the two differ, the decoys decide: the PEPs of a head of the list must add up to them.
        let all = folder.table("psms.tsv");
        let head = || all.iter().take_while(|row| number(row, "pep") <= 0.2);
        let expected: f64 =
            head().filter(|row| row["decoy"] == "0").map(|row| number(row, "pep")).sum();
        let decoys = head().filter(|row| row["decoy"] == "1").count() as f64;
        assert!(
            (expected - decoys).abs() < 2.0 * decoys.sqrt(),
            "{run}: {expected} for {decoys} decoys"
        );
    }
}
