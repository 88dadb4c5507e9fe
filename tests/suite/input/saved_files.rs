//! Files as spreadsheets save them and as people type them.

use crate::support::{Folder, Outcome, cells, psms};

const HEADER: &str = "peptide\tproteins\tscan\tmz\tprobability\n";

fn export(folder: &Folder, table: &str) -> Outcome {
    folder.write("a.tsv", table);
    folder.run("ProteaExport -in a.tsv -threads 3 -out_psms psms.tsv")
}

#[test]
fn the_ways_to_save_one_psm() {
    let folder = Folder::new();
    for (rows, phrase) in [
        ("AAK\tP1;P2\t12345\t1234.5\t0.9747\n", "1 PSMs"),
        ("AAK\tP1;P2\t12,345\t1,234.50\t97.47%\n", "1 PSMs"),
        ("AAK\tP1;P2\t12.345\t1.234,5\t0,9747\n", "1 PSMs"),
        ("AAK\tP1;P2\t12 345\t1\u{202f}234,5\t97,47\u{a0}%\n", "1 PSMs"),
        ("AAK\tP1;P2\t12'345\t1'234.5\t0.9747\n", "1 PSMs"),
        ("**AAK**\t**P1**;P2\0\t12345\t1234.5\t0.9747\n```\n", "1 PSMs"),
        ("*K.AAK.R*\tP1 P2\t12345\t1234.5\t0.9747\n", "Spaces separate proteins"),
        ("\t\t-\tTh\t-\nAAK\tP1;P2\t12345\t1234.5\t0.9747\n", "holds no data"),
        ("AAK\tP1;P2\t12345\t1234.5\t0.9747\nTotal\t\t\t1234.5\t0.9747\n", "sum up the others"),
        ("AAK\tP1;P2\t12345\t1234.5\t0.9747\nAVERAGE\t2\n", "'AVERAGE'"),
        ("1\tAAK\tP1;P2\t12345\t1234.5\t0.9747\n", "1 PSMs"),
    ] {
        export(&folder, &format!("{HEADER}{rows}")).expect(0, &[phrase]);
        let found = cells(&folder.table("psms.tsv"), "peptidoform proteins spectrum mz score");
        assert_eq!(found, ["AAK P1;P2 scan=12345 1234.5 0.9747"], "{rows}");
    }
}

#[test]
fn what_only_looks_like_a_total_or_a_list_is_kept() {
    let folder = Folder::new();
    let rows = "AVERAGE\tP1\t1\t500\t0.5\nAAK\tP12345 TP53\t2\t500\t0.5\n";
    export(&folder, &format!("{HEADER}{rows}"))
        .expect(0, &["Warning: Some proteins", "P12345 TP53"]);
    let found = cells(&folder.table("psms.tsv"), "peptide proteins");
    assert_eq!(found, ["AAK P12345 TP53", "AVERAGE P1"]);
}

#[test]
fn a_failed_formula_is_a_missing_value_and_other_text_is_named() {
    let folder = Folder::new();
    let rows = "AAK\tP1\t1\t#DIV/0!\t0.5\nCCK\tP2\t2\t#NUM!\t0.25\n";
    export(&folder, &format!("{HEADER}{rows}")).expect(0, &["2 cases, such as '#DIV/0!'"]);
    assert_eq!(cells(&folder.table("psms.tsv"), "mz score"), [" 0.5", " 0.25"]);
    export(&folder, &format!("{HEADER}AAK\tP1\t1\t500 Th\t0.5\n"))
        .expect(3, &["line 2", "mz is '500 Th'", "NA or an empty cell"]);
}

#[test]
fn the_percent_sign_may_be_in_the_header() {
    let rows = psms(&[b"peptide,proteins,Probability (%)\nAAK,P1,75\nCCK,P1,0.5\n"], "");
    assert_eq!(cells(&rows, "score"), ["0.75", "0.005"]);
}

#[test]
fn a_score_of_an_unknown_name_may_have_separators_too() {
    let table = b"peptide\tproteins\tfit\nAAK\tP1\t2,345.5\nCCK\tP2\t1,234\n";
    let rows = psms(&[table], "-score fit -score_direction higher -method occam");
    assert_eq!(cells(&rows, "score"), ["2345.5", "1234.0"]);
}

#[test]
fn a_cell_far_down_settles_the_first_one() {
    let folder = Folder::new();
    let table = |first: &str, filler: &str, last: &str| {
        let rows = format!("CCK\tP2\t{filler}\n").repeat(30_000);
        format!("peptide\tproteins\tscore\nAAK\tP1\t{first}\n{rows}DDK\tP3\t{last}\n")
    };
    for (first, filler, last, expected) in [
        ("1,234", "0", "1,234,567", ["1234.0", "1234567.0"]),
        ("1,234", "0", "0,5", ["1.234", "0.5"]),
        ("1.234", "0", "1.234,5", ["1234.0", "1234.5"]),
        ("1.234", "0.5", "1,234", ["1.234", "1234.0"]),
    ] {
        export(&folder, &table(first, filler, last)).expect(0, &[]);
        let rows = folder.table("psms.tsv");
        let scores = ["AAK", "DDK"].map(|peptide| {
            rows.iter().find(|row| row["peptide"] == peptide).unwrap()["score"].as_str()
        });
        assert_eq!(scores, expected);
    }
    export(&folder, &table("0", "0", "1,234")).expect(3, &["line 30003", "1234 or 1.234"]);
    export(&folder, &table("1.234", "0.5", "1.234,5")).expect(3, &["changes its way"]);
}

#[test]
fn a_matrix_names_all_its_runs_and_other_columns() {
    let folder = Folder::new();
    folder.write("sets.gmt", "X\tna\tP1\tP2\n");
    let recover = |matrix: &str| {
        folder.write("matrix.tsv", matrix.replace(' ', "\t"));
        folder.run("ProteaRecover -in matrix.tsv -complexes sets.gmt -out_recovery rates.tsv")
    };
    recover("protein note a b c d e logFC f\nP1 x 1,234.00 1 1 1 1 2 low\nP2 y 0 1 1 1 0 2 low\nP3 z 0 0 1 1 0 2 7\n")
        .expect(0, &["5 runs (a, b, c, d, e)", "runs: note, logFC, f.", "left out (logFC)", "left out (f)"]);
    assert_eq!(folder.column("rates.tsv", "identified"), ["1", "2", "3", "3", "1"]);
    recover("protein logFC\nP1 2\nP2 -1\n").expect(0, &["a list of 2 proteins", "runs: logFC."]);
    recover("P1 P2 P3\n").expect(0, &["a list of 3 proteins"]);
    recover("protein a b\n").expect(3, &["matrix.tsv", "a header, but no rows"]);
}

#[test]
fn a_truth_list_matches_in_any_letter_case() {
    let folder = Folder::new();
    let groups =
        "accessions\tscore\tq_value\nsp|P12345|A_HUMAN\t3\t0\nq99999\t2\t0\nP12345-2\t1\t0\n";
    folder.write("groups.tsv", groups);
    for truth in ["```\np12345\nQ99999\n```\n", "p12345 q99999\n", "SP|P12345|A_HUMAN\nQ99999\n"] {
        folder.write("truth.txt", truth);
        folder.ok("ProteaEvaluate -in groups.tsv -present truth.txt -out metrics.tsv");
        assert_eq!(
            cells(&folder.table("metrics.tsv"), "true false recall")[0],
            "2 1 1.0",
            "{truth}"
        );
    }
}

#[test]
fn words_that_may_be_further_genes_are_not_dropped_silently() {
    let folder = Folder::new();
    folder.write("groups.tsv", "accessions\tscore\tq_value\nALB\t3\t0\n");
    folder.write("truth.txt", "ALB TP53\nINS TTR\nP12345 AATM\n");
    folder
        .run("ProteaEvaluate -in groups.tsv -present truth.txt -out metrics.tsv")
        .expect(0, &["may have several names (2 cases, such as 'ALB TP53')"]);
}

#[test]
fn joined_fasta_files_keep_their_entries_without_a_warning() {
    let folder = Folder::new();
    folder.write("a.tsv", "peptide\tproteins\tpep\nAAK\tx\t0.001\nCCK\tx\t0.001\n");
    folder.write("db.fasta", ">P1 GN=A\0\nAAKR\u{feff}>P2 GN=B\nCCK");
    let log = folder.ok("Protea -in a.tsv -fasta db.fasta -remap -out_groups groups.tsv");
    let mut groups = cells(&folder.table("groups.tsv"), "accessions genes length");
    groups.sort();
    assert_eq!(groups, ["P1 A 4", "P2 B 3"]);
    assert!(
        log.lines().any(|line| line.starts_with("db.fasta ends without a line break")),
        "{log}"
    );
}

#[test]
fn a_spreadsheet_is_named_wherever_it_is_given() {
    let folder = Folder::new();
    folder.write("book.xlsx", b"PK\x03\x04\x14\0\x06\0[Content_Types].xml");
    folder.write("groups.tsv", "accessions\tscore\nP1\t1\n");
    for job in [
        "Protea -in book.xlsx -out_groups out.tsv",
        "ProteaRecover -in book.xlsx -complexes groups.tsv -out out.tsv",
        "ProteaRecover -in groups.tsv -complexes book.xlsx -out out.tsv",
        "ProteaEvaluate -in groups.tsv -present book.xlsx -out out.tsv",
    ] {
        folder.run(job).expect(3, &["book.xlsx", "spreadsheet", "as text"]);
    }
}
