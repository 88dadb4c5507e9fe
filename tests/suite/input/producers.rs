//! The samples in `tests/data/engines`. Each has the same PSMs in the layout of another program.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::support::{Folder, ROOT, Row, cells, number};

/// The peptidoform, charge, m/z by pyteomics, and retention time in seconds.
const PSMS: [(&str, &str, f64, f64); 3] = [
    ("[Acetyl]-AAM[Oxidation]PEK", "2", 352.6678, 600.0),
    ("LC[Carbamidomethyl]SDEFGR", "3", 328.4799, 1200.0),
    ("GFEDSLR", "2", 412.2009, 1800.0),
];
const WITHOUT_DECOYS: [&str; 3] = ["byologic.csv", "diann_matrix.tsv", "spectromine.csv"];
const WITHOUT_SCORES: [&str; 2] = ["alphadia_matrix.tsv", "diann_matrix.tsv"];

fn samples() -> Vec<PathBuf> {
    let entries = |folder: &Path| folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries(&Path::new(ROOT).join("tests/data/engines"))
        .flat_map(|family| entries(&family))
        .collect()
}

fn name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

fn with_sample(path: &Path) -> Folder {
    let folder = Folder::new();
    folder.write(name(path), std::fs::read(path).unwrap());
    folder
}

fn sample(wanted: &str) -> Folder {
    with_sample(samples().iter().find(|path| name(path) == wanted).unwrap())
}

fn check_psm(file: &str, rank: usize, row: &Row) {
    let (peptidoform, charge, mz, seconds) = PSMS[rank];
    assert_eq!(row["peptidoform"], peptidoform, "{file}");
    assert!(row["charge"] == charge || file.contains("discoverer_peptides"), "{file}: {row:?}");
    assert!(row["mz"].is_empty() || (number(row, "mz") - mz).abs() < 1e-3, "{file}: {row:?}");
    assert!(
        row["rt_seconds"].is_empty() || number(row, "rt_seconds") == seconds,
        "{file}: {row:?}"
    );
    assert!(row["run"].starts_with("liver"), "{file}: {row:?}");
    assert_eq!(row["decoy"] == "1", rank == 2, "{file}");
    match rank {
        0 if !file.starts_with("byo") => assert_eq!(row["proteins"], "P12345;Q99999", "{file}"),
        2 => assert_ne!(row["proteins"], "P12345", "{file}"),
        _ => assert_eq!(row["proteins"], "P12345", "{file}"),
    }
}

#[test]
fn every_producer_has_a_sample_that_gives_the_same_psms() {
    let mut logged = BTreeSet::new();
    for path in samples() {
        let (folder, file) = (with_sample(&path), name(&path));
        let has_scores = !WITHOUT_SCORES.contains(&file);
        let tool = if has_scores { "Protea" } else { "ProteaExport" };
        let log = folder.ok(&format!("{tool} -in {file} -keep all -out_psms psms.tsv"));
        logged.insert(
            log.split_once(&format!("Read {file} ("))
                .unwrap()
                .1
                .split_once("):")
                .unwrap()
                .0
                .to_owned(),
        );
        assert!(!log.contains(&format!("In {file}")), "{log}");
        let mut rows = folder.table("psms.tsv");
        assert_eq!(rows.len(), if WITHOUT_DECOYS.contains(&file) { 2 } else { 3 }, "{file}");
        // The table is sorted by score, so its order shows whether the right one was taken the right way up.
        if !has_scores {
            rows.sort_by_key(|row| PSMS.iter().position(|psm| psm.0 == row["peptidoform"]));
        }
        for (rank, row) in rows.iter().enumerate() {
            check_psm(file, rank, row);
        }
    }
    let manual =
        std::fs::read_to_string(Path::new(ROOT).join("docs/using/reference/engines.md")).unwrap();
    let listed = manual
        .lines()
        .filter_map(|line| Some(line.strip_prefix("**")?.split_once(".**")?.0.to_owned()));
    assert_eq!(logged, listed.collect());
}

#[test]
fn our_formats_keep_what_a_producer_has_declared() {
    for file in [
        "spectronaut.tsv",
        "spectromine.csv",
        "alphadia_2.tsv",
        "byologic.csv",
        "pfind.spectra",
        "qpx.parquet",
    ] {
        let folder = sample(file);
        let outputs =
            "-keep all -out_psms psms.tsv -out_groups groups.tsv -out_summary summary.json";
        let result = |input: &str| {
            folder.ok(&format!("Protea -in {input} {outputs}"));
            (
                folder.read("psms.tsv"),
                folder.read("groups.tsv"),
                folder.json("summary.json")["unit"].clone(),
            )
        };
        let expected = result(file);
        for format in ["idXML", "idparquet", "mzid", "mzTab"] {
            folder.ok(&format!("ProteaCompile -in {file} -out compiled.{format}"));
            assert_eq!(result(&format!("compiled.{format}")), expected, "{file} as {format}");
        }
    }
}

#[test]
fn a_table_without_scores_says_which_it_needs() {
    let folder = sample("alphadia_matrix.tsv");
    folder
        .run("Protea -in alphadia_matrix.tsv -out_groups groups.tsv")
        .expect(11, &["there is no usable score", "one of these columns: proba, qval"]);
}

#[test]
fn a_dia_report_speaks_of_precursors() {
    let folder = sample("diann.parquet");
    folder.run("Protea -in diann.parquet -keep all -out all.idXML -out_psms psms.tsv -out_summary summary.json").expect(
        0,
        &["(DIA-NN): 3 precursors", "3 precursors in 1 run", "1 precursor, tag DECOY_"],
    );
    assert_eq!(folder.json("summary.json")["unit"], "precursor");
    assert_eq!(
        cells(&folder.table("psms.tsv"), "spectrum proteins")[1..],
        ["precursor=LC[Carbamidomethyl]SDEFGR/3 P12345", "precursor=GFEDSLR/2 decoy DECOY_P12345"]
    );
    folder
        .run("ProteaCount -in all.idXML -protein_fdr 1 -psm_fdr 1 -out counts.tsv")
        .expect(0, &["2 precursors count"]);
}

#[test]
fn channels_and_decoys_with_their_targets_sequence_stay_apart() {
    let folder = Folder::new();
    folder.write(
        "report.tsv",
        "Run\tChannel\tPrecursor.Id\tModified.Sequence\tPrecursor.Charge\tProtein.Ids\tDecoy\tPEP\n\
         a\t0\tx\tAC(UniMod:4)DEK\t2\tP1\t0\t0.001\na\t4\tx\tAC(UniMod:4)DEK\t2\tP1\t0\t0.002\n\
         a\t0\tx\tAC(UniMod:4)DEK\t2\tP1\t1\t0.1\n",
    );
    folder
        .ok("Protea -in report.tsv -psm_fdr 1 -keep all -out_psms psms.tsv -out_groups groups.tsv");
    assert_eq!(
        cells(&folder.table("psms.tsv"), "peptidoform evidence"),
        ["AC[Carbamidomethyl]DEK 1", "AC[Carbamidomethyl]DEK 1", "EDC[Carbamidomethyl]AK 1"]
    );
    assert_eq!(folder.column("groups.tsv", "accessions"), ["P1", "DECOY_P1"]);
}

#[test]
fn a_filtered_export_gets_estimates_and_advice() {
    let folder = sample("spectromine.csv");
    let job = "Protea -in spectromine.csv -keep all -out_psms psms.tsv -out_groups groups.tsv";
    folder.run(job).expect(
        0,
        &[
            "from the q-values in 'PSM.Qvalue'",
            "To get decoys: Export the report",
            "'PG.ProteinAccessions'",
            "-remap restores",
        ],
    );
    // Of two PSMs at q = 0.01, 0.02 are wrong, and 0.001 of that is the first one's.
    let peps: Vec<_> = folder.table("psms.tsv").iter().map(|row| number(row, "pep")).collect();
    assert!((peps[0] - 0.001).abs() < 1e-12 && (peps[1] - 0.019).abs() < 1e-12, "{peps:?}");
    assert_eq!(folder.column("groups.tsv", "q_value_source")[0], "probabilities");

    folder.write("db.fasta", ">P12345\nKAAMPEKLCSDEFGR\n>P7\nRAAMPEK\n");
    assert!(!folder.ok(&format!("{job} -fasta db.fasta -remap")).contains("restores"));
    assert_eq!(folder.column("psms.tsv", "proteins")[0], "P12345;P7");
}

#[test]
fn ambiguous_matches_keep_their_own_proteins() {
    let table = "File Name\tScan Number\tFull Sequence\tAccession\tDecoy/Contaminant/Target\tContaminant\tScore\n\
                 a\t1\tPEPLK|PEPIK|PEPIK\tP1|P2|P3\tT|C|T\tN|Y|N\t9\na\t2\tAAK\tP1|DECOY_P1\tT|D\tN\t8\n";
    let rows = crate::support::psms(&[table.as_bytes()], "");
    assert_eq!(
        cells(&rows, "peptide proteins decoy contaminant"),
        ["PEPIK P2;P3 0 1", "PEPLK P1 0 0", "AAK DECOY_P1;P1 0 0"]
    );
}

#[test]
fn peps_that_were_never_computed_are_not_used() {
    let rows: String = (1..=30).map(|scan| format!("a\t{scan}\tAAK\tP1\tT\t{scan}\t0\n")).collect();
    let table = format!(
        "File Name\tScan Number\tFull Sequence\tAccession\tDecoy/Contaminant/Target\tScore\tPEP\n{rows}"
    );
    assert_eq!(
        cells(&crate::support::psms(&[table.as_bytes()], ""), "score_name score")[0],
        "MetaMorpheus:score 30.0"
    );
}

#[test]
fn a_mass_that_nothing_explains_is_a_warning() {
    let folder = sample("liver.msfragger_4.tsv");
    folder.write("a.tsv", folder.read("liver.msfragger_4.tsv").replace(", 3M(15.9949)", ""));
    folder
        .run("ProteaCompile -in a.tsv -out a.idXML")
        .expect(0, &["'calc_neutral_pep_mass' differs", "+15.995 Da for [Acetyl]-AAMPEK"]);
}

#[test]
fn tables_of_proteins_go_to_the_tool_that_takes_them() {
    let folder = Folder::new();
    folder.write("sets.gmt", "set\t\tP1\tP3\tP4\tP5\tP6\n");
    folder.write("pg.matrix.tsv", "pg\ta\tb\nP1;P2\t5\t7\nP3\t1\n");
    for file in
        ["protein_parquet/qpx.parquet", "protein_parquet/matrix.parquet", "protxml/sample.prot.xml"]
    {
        let bytes =
            std::fs::read(Path::new(ROOT).join("tests/data/parsers/resources").join(file)).unwrap();
        folder.write(file.split_once('/').unwrap().1, bytes);
    }
    for (file, what, expected) in [
        ("qpx.parquet", "QPX's table of protein groups", &["a P1", "a P3", "b P1"][..]),
        ("matrix.parquet", "AlphaDIA's matrix", &["a P1", "a P3", "b P1"]),
        ("pg.matrix.tsv", "AlphaDIA's matrix", &["a P1", "a P3", "b P1"]),
        ("sample.prot.xml", "protXML", &["sample.prot P1", "sample.prot P3"]),
    ] {
        folder
            .run(&format!("Protea -in {file} -out_groups groups.tsv"))
            .expect(3, &[what, "ProteaRecover"]);
        folder.ok(&format!("ProteaRecover -in {file} -complexes sets.gmt -out out.tsv"));
        let mut rows = folder.table("out.tsv");
        rows.retain(|row| row["status"] == "identified" && row["protein"] != "P2");
        let mut found = cells(&rows, "run protein");
        found.sort();
        assert_eq!(found, expected, "{file}");
    }
}
