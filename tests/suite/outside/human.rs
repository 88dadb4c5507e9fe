//! Real human samples: a phosphoproteome, with the output of ProInfer's authors' program on it, and single cells.

use std::collections::{BTreeMap, BTreeSet};

use super::{folder_with_data, gunzip, variable};
use crate::support::{Folder, ROOT, number, parse_table};

pub const PHOSPHO: &str = "-in data/human/phospho_rep1.mokapot.psms.txt.gz data/human/phospho_rep1.mokapot.decoy.psms.txt.gz \
                           -fasta data/human/swissprot-with-decoys.fasta.gz";
pub const CORUM: &str = "-complexes data/complexes/corum-3.0-allComplexes.txt.gz";

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn proinfer_and_its_rescoring_match_the_authors_program() {
    let folder = folder_with_data();
    let expected =
        parse_table(gunzip(&folder, "data/human/phospho_rep1.expected-proinfer.tsv.gz").as_bytes());
    for (options, suffix, targets) in [
        (String::new(), "", 3609),
        (format!("{CORUM} -species human -rescoring proinfer"), "_rescored", 4125),
    ] {
        folder.ok(&format!(
            "Protea {PHOSPHO} -method proinfer {options} -keep all -out_groups groups.tsv"
        ));
        let ours: BTreeMap<_, _> = folder
            .table("groups.tsv")
            .into_iter()
            .map(|row| (row["accessions"].clone(), row))
            .collect();
        assert_eq!((ours.len(), expected.len()), (15_859, 15_859));
        for theirs in &expected {
            let row = &ours[&theirs["accession"]];
            assert_eq!(row["decoy"], theirs["decoy"]);
            assert!(
                (number(row, "score") - number(theirs, &format!("score{suffix}"))).abs() <= 1e-6,
                "{row:?}"
            );
            assert!(
                (number(row, "q_value") - number(theirs, &format!("q_value{suffix}"))).abs()
                    <= 1e-3,
                "{row:?}"
            );
            let is_carried = number(theirs, "q_value") > 0.01
                && number(theirs, "q_value_rescored") <= 0.01
                && number(theirs, "acc_pep_rescored") < number(theirs, "acc_pep");
            assert_eq!(row["via_partner"] == "1", is_carried && !suffix.is_empty(), "{row:?}");
        }
        assert_eq!(ours.values().filter(|row| row["status"] == "reported").count(), targets);
    }
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn real_lists_of_complexes_are_read_whole() {
    let folder = folder_with_data();
    folder.write("a.csv", "peptide,proteins,pep\nAAK,sp|P41182|BCL6_HUMAN,0.001\nCCK,P32797,0.001\nDDK,Q13485-2,0.001\n");
    for (file, species, header_lines) in [
        ("complexes/corum-4-humanComplexes.txt.gz", "Human", 1),
        ("complexes/complexportal-yeast.tsv", "559292", 1),
        ("complexes/complexportal-human-sample.tsv", "9606", 1),
        ("renal/corum-2018-human.gmt", "", 0),
    ] {
        let name = format!("data/{file}");
        let text = if file.ends_with(".gz") { gunzip(&folder, &name) } else { folder.read(&name) };
        let rows = text.lines().skip(header_lines).filter(|line| {
            species.is_empty() || line.split('\t').take(4).any(|cell| cell == species)
        });
        let log = folder
            .ok(&format!("Protea -in a.csv -complexes {name} -out_groups groups.tsv"))
            .replace(',', "");
        assert!(log.contains(&format!("members of {} complexes", rows.count())), "{file}: {log}");
    }
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA and OpenMS"]
fn remapping_agrees_with_peptide_indexer() {
    let folder = folder_with_data();
    folder.write("db.fasta", gunzip(&folder, "data/human/swissprot-with-decoys.fasta.gz"));
    folder.ok(&format!("ProteaCompile {PHOSPHO} -out in.idXML"));
    folder.ok("ProteaCompile -in in.idXML -fasta db.fasta -remap -out ours.idXML");
    folder.ok(
        "PeptideIndexer -in in.idXML -fasta db.fasta -out theirs.idXML -IL_equivalent -enzyme:name Trypsin/P \
         -enzyme:specificity full -aaa_max 0 -unmatched_action warn -decoy_string decoy_ -threads 2",
    );
    let (ours, theirs) = (places(&folder.read("ours.idXML")), places(&folder.read("theirs.idXML")));
    assert!(theirs.len() > 40_000, "{}", theirs.len());
    let differences: Vec<_> =
        ours.symmetric_difference(&theirs).map(|at| (at, ours.contains(at))).collect();
    assert!(
        differences.is_empty(),
        "{}: {:?}",
        differences.len(),
        &differences[..differences.len().min(9)]
    );
}

fn files(runs: &str, endings: &str) -> String {
    let of_run =
        |run| endings.split(' ').map(move |ending| format!("data/human/{run}.{ending}.gz "));
    runs.split(' ').flat_map(of_run).collect()
}

const SINGLE_CELLS: &str = "scope2_FP97AA scope2_FP97AB scope2_FP97AC";

/// The groups with a peptide of their own at q ≤ 0.01, and their mean number over q from 0.005 to 0.05.
fn own_groups(folder: &Folder, options: &str) -> [f64; 2] {
    folder.ok(&format!(
        "Protea {options} -fasta data/human/swissprot-with-decoys.fasta.gz -threads 2 -keep all -out_groups groups.tsv"
    ));
    let mut q_values = Vec::new();
    for row in folder.table("groups.tsv").iter().filter(|row| row["decoy"] == "0") {
        if row["unique_peptides"] != "0" {
            q_values.extend(row["q_value"].parse::<f64>());
        } else if !options.contains("occam") {
            assert!(number(row, "probability") >= 0.8 && row["no_own_peptide"] == "1", "{row:?}");
        }
    }
    let within =
        |step: u32| q_values.iter().filter(|&&q| q <= f64::from(step) * 0.005).count() as f64;
    [within(2), (1..=10).map(within).sum::<f64>() / 10.0]
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn the_default_method_keeps_up_with_parsimony() {
    let folder = folder_with_data();
    for runs in [SINGLE_CELLS, "phospho_rep1"] {
        let input = format!("-in {}", files(runs, "mokapot.psms.txt mokapot.decoy.psms.txt"));
        let (ours, occam) =
            (own_groups(&folder, &input), own_groups(&folder, &format!("{input} -method occam")));
        assert!(
            ours[0] >= 0.99 * occam[0] && ours[1] >= 0.99 * occam[1],
            "{runs}: {ours:?}, {occam:?}"
        );
    }
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA and PROTEA_TEST_PYTHON"]
fn pin_files_give_more_than_percolator_makes_of_them() {
    let folder = folder_with_data();
    let prior = "-prior data/abundance/skin-cells.pg_matrix.tsv.gz";
    for (runs, gain, alone, with_prior) in
        [(SINGLE_CELLS, 1.03, 825.0, 850.0), ("phospho_rep1", 1.0, 3730.0, 3730.0)]
    {
        let pins = files(runs, "pin");
        let python = variable("PROTEA_TEST_PYTHON");
        folder.ok(&format!("{python} {ROOT}/benches/peers/percolator.py theirs.tsv {pins}"));
        folder.ok("ProteaFDR -in theirs.tsv -out_summary theirs.json");
        assert!(
            own_groups(&folder, &format!("-in {pins} -out_summary ours.json"))[0] >= alone,
            "{runs}"
        );
        assert!(own_groups(&folder, &format!("-in {pins} {prior}"))[0] >= with_prior, "{runs}");
        let [ours, theirs] =
            ["ours.json", "theirs.json"].map(|name| folder.json(name)["within_fdr"].clone());
        let ratio = |level: &str| ours[level].as_f64().unwrap() / theirs[level].as_f64().unwrap();
        assert!(ratio("psms") >= 1.0 && ratio("peptides") >= gain, "{runs}: {ours}, {theirs}");
    }
}

/// Each peptide's proteins, with positions and flanks.
fn places(idxml: &str) -> BTreeSet<String> {
    let document = roxmltree::Document::parse(idxml).unwrap();
    let named = |name| document.descendants().filter(move |node| node.has_tag_name(name));
    let accessions: BTreeMap<_, _> = named("ProteinHit")
        .map(|node| (node.attribute("id").unwrap(), node.attribute("accession").unwrap()))
        .collect();
    let modification = regex::Regex::new(r"\(.*?\)|\[.*?\]|\.").unwrap();
    let mut places = BTreeSet::new();
    for hit in named("PeptideHit") {
        let sequence = modification.replace_all(hit.attribute("sequence").unwrap(), "");
        let list = |name| hit.attribute(name).unwrap_or_default().split_whitespace();
        for (index, protein) in list("protein_refs").enumerate() {
            let place = ["start", "end", "aa_before", "aa_after"].map(|name| list(name).nth(index));
            // PeptideIndexer also writes L for an I in a flank.
            let place = format!("{place:?}").replace('I', "L");
            places.insert(format!("{sequence} {} {place}", accessions[protein]));
        }
    }
    places
}
