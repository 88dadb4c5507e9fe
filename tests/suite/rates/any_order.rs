//! No value depends on the order of rows or files, even where nearly everything ties.

use std::collections::BTreeMap;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::study::peptide;
use crate::support::Folder;

const HEADER: &str = "run\tscan\tcharge\tmz\tpeptide\tproteins\tscore\n";
const METHODS: [&str; 10] = [
    "adaptive",
    "occam",
    "spectrum_extractor",
    "report_all",
    "proinfer",
    "multiple_counting",
    "equal_division",
    "linear_program",
    "bayesian",
    "gnn",
];

/// Few distinct scores, several matches and precursors for a scan, shared peptides, and peptides that differ
/// only by I and L or by a modification.
fn rows(random: &mut Pcg64) -> Vec<String> {
    let mut peptides = Vec::new();
    for _ in 0..70 {
        let sequence = format!("ML{}", peptide(random));
        for spelling in [sequence.clone(), sequence.replacen('L', "I", 1)]
            .into_iter()
            .take(random.random_range(1..=2))
        {
            let tag = if random.random_bool(0.25) { "DECOY_" } else { "" };
            let mut proteins: Vec<_> = (0..random.random_range(1..=3))
                .map(|_| format!("{tag}P{}", random.random_range(0..40)))
                .collect();
            proteins.dedup();
            peptides.push((spelling, proteins.join(";")));
        }
    }
    let mut rows = Vec::new();
    for _ in 0..500 {
        let (sequence, proteins) = peptides.choose(random).unwrap();
        let form = if random.random_bool(0.3) {
            sequence.replacen('M', "M[Oxidation]", 1)
        } else {
            sequence.clone()
        };
        let (run, scan, charge) =
            (random.random_range(0..3), random.random_range(0..70), random.random_range(2..=3));
        let mz = [500.0, 500.004, 731.3].choose(random).unwrap();
        let score = random.random_range(0..4) + if proteins.contains("DECOY") { 0 } else { 2 };
        rows.push(format!("run{run}\t{scan}\t{charge}\t{mz}\t{form}\t{proteins}\t{score}\n"));
    }
    rows
}

/// The outputs of one job. The columns of the counts follow the input, so their cells go by name.
fn outputs(
    folder: &Folder,
    files: &str,
    options: &str,
    counting: &str,
) -> BTreeMap<&'static str, String> {
    let tables = "-out_groups groups.tsv -out_peptides peptides.tsv -out_psms psms.tsv";
    let log = folder.ok(&format!(
        "Protea -in {files} -fasta db.fasta {options} {tables} -out_summary summary.json -explain P1 P2 P3 P4 P5"
    ));
    folder.ok(&format!(
        "ProteaCount -in {files} -counts {counting} -psm_fdr 0.5 -protein_fdr 0.9 -out counts.tsv"
    ));
    let mut summary = folder.json("summary.json");
    for listing_files in ["settings", "warnings", "spectra"] {
        summary[listing_files].take();
    }
    let mut outputs = BTreeMap::from(
        ["groups.tsv", "peptides.tsv", "psms.tsv"].map(|name| (name, folder.read(name))),
    );
    outputs.insert("counts", format!("{:?}", folder.table("counts.tsv")));
    outputs.insert("summary", summary.to_string());
    outputs.insert(
        "explain",
        log.split_inclusive('\n')
            .filter(|line| line.starts_with('P') && line.contains(" is "))
            .collect(),
    );
    outputs
}

#[test]
fn no_output_depends_on_the_order_of_rows_or_files() {
    let folder = Folder::new();
    let entries =
        (0..40).map(|number| format!(">P{number}\n{}\n", "GGGGGGGK".repeat(5 + number % 3)));
    folder.write("db.fasta", entries.collect::<String>());
    for (seed, method) in (0..30).zip(METHODS.iter().cycle()) {
        let random = &mut Pcg64::seed_from_u64(seed);
        let mut rows = rows(random);
        let keep = ["all", "passing"].choose(random).unwrap();
        let more = ["", "-fdr_scope run", "-fdr_scores", "-peptide_modifications all"]
            .choose(random)
            .unwrap();
        let options = format!("-method {method} -psm_fdr 0.6 -protein_fdr 0.6 -keep {keep} {more}");
        let counting = ["razor", "unique", "distributed"].choose(random).unwrap();
        let [first, second] = ["a.tsv b.tsv", "b.tsv a.tsv"].map(|files| {
            rows.shuffle(random);
            for (name, is_in_a) in [("a.tsv", true), ("b.tsv", false)] {
                let own = rows.iter().filter(|row| row.starts_with("run0") == is_in_a);
                folder.write(name, own.fold(HEADER.to_owned(), |text, row| text + row));
            }
            outputs(&folder, files, &options, counting)
        });
        assert!(
            first["groups.tsv"].lines().count() > 3 && first["counts"].len() > 100,
            "seed {seed}: too little to compare"
        );
        for (name, text) in &first {
            let difference = text.lines().zip(second[name].lines()).find(|(a, b)| a != b);
            assert!(
                *text == second[name],
                "seed {seed}, {options}, {counting}: {name} differs: {difference:#?}"
            );
        }
    }
}

#[test]
fn a_spectrum_that_two_groups_tie_for_is_unique_to_neither() {
    let folder = Folder::new();
    let own = "1,AAAK,P1,0.001\n2,CCCK,P2,0.001\n";
    for tied in ["3,DLDK,P1,0.002\n3,DIDK,P2,0.002\n", "3,DIDK,P2,0.002\n3,DLDK,P1,0.002\n"] {
        folder.write("a.csv", format!("spectrum,peptide,proteins,pep\n{own}{tied}"));
        for (counting, each) in [("unique", "1"), ("distributed", "1.5")] {
            folder.ok(&format!(
                "ProteaCount -in a.csv -counts {counting} -protein_fdr 0.5 -out counts.tsv"
            ));
            assert_eq!(folder.column("counts.tsv", "a"), [each, each]);
        }
    }
}
