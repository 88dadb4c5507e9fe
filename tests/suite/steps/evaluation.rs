//! ProteaEvaluate, on lists that can be worked out by hand.

use crate::support::{EXAMPLE, Folder, ROOT, cells, number};

/// 39 present groups, an absent one, 40 more, a decoy, and then ten absent ones tied with one present.
fn folder() -> Folder {
    let row = |rank: usize| {
        let name = match rank {
            40 | 82..=91 => format!("TRAP{rank}"),
            81 => "DECOY_P1".to_owned(),
            _ => format!("sp|P{rank}|NAME;TRAP0"),
        };
        format!(
            "{name}\t{}\t{}\t{}\n",
            100 - rank.min(82),
            if rank <= 50 { 0.01 } else { 0.2 },
            u8::from(rank == 81)
        )
    };
    let folder = Folder::new();
    folder.write(
        "first.tsv",
        format!("accessions\tscore\tq_value\tdecoy\n{}", (1..=92).map(row).collect::<String>()),
    );
    folder.write(
        "second.csv",
        "Q-value,Accessions,Score,Decoy\n0,P1;P2,3,0.0\n0,P99,2,False\n0,TRAP7,1,\n",
    );
    folder.write("present.txt", (1..=100).map(|number| format!("P{number}\n")).collect::<String>());
    folder
}

#[test]
fn metrics_of_a_known_list() {
    let folder = folder();
    folder.ok("ProteaEvaluate -in first.tsv second.csv -present present.txt -out out.tsv -out_overlaps pairs.tsv -out_curves curves.tsv");
    let rows = folder.table("out.tsv");
    assert_eq!(
        cells(&rows[1..2], "result fdr reported true false precision recall"),
        ["first 0.01 50 49 1 0.98 0.49"]
    );
    assert!((number(&rows[1], "f1") - 98.0 / 150.0).abs() < 1e-12);
    assert_eq!(cells(&rows[..4], "true_at_observed_fdr"), ["39", "39", "79", "79"]);
    // 39 until the FDR of 1/80, then 79.
    assert!(
        (number(&rows[0], "partial_auc") - (39.0 * 0.0025 + 79.0 * 0.0375) / 0.04 / 100.0).abs()
            < 1e-12
    );
    assert_eq!(
        cells(&folder.table("pairs.tsv"), "result other shared only only_true"),
        ["first second 2 48 47", "second first 1 2 1"]
    );
    assert_eq!(
        cells(&folder.table("curves.tsv")[79..81], "groups true reported_fdr"),
        ["80 79 0.2", "91 80 0.2"]
    );
}

#[test]
fn entrapment_hits_stand_for_unseen_false_groups() {
    let folder = folder();
    folder.ok("ProteaEvaluate -in first.tsv -entrapment_pattern ^TRAP -entrapment_ratio 0.5 -out out.tsv -out_plot plot.svg");
    assert_eq!(cells(&folder.table("out.tsv")[1..2], "false observed_fdr recall"), ["3 0.06 "]);
}

#[test]
fn names_stay_text() {
    let folder = folder();
    folder.ok("ProteaEvaluate -in first.tsv second.csv -names =A1 </text><b>&x -present present.txt -out out.tsv -out_plot plot.svg");
    assert_eq!(folder.column("out.tsv", "result")[0], "'=A1");
    let svg = folder.read("plot.svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(
        document
            .descendants()
            .any(|node| node.text().is_some_and(|text| text.contains("</text><b>&x")))
    );
}

#[test]
fn every_form_of_a_result_and_of_a_list_gives_the_same() {
    let folder = Folder::with_example();
    for output in ["-out_groups r.tsv", "-out r.idXML", "-out r.mzid", "-out r.mzTab"] {
        folder.ok(&format!("Protea -in {EXAMPLE} -keep all {output}"));
    }
    let present = folder.read("simulated.present.txt");
    folder.write(
        "present.csv",
        format!(
            "\u{feff}My sample\r\nNote;Accession\r\n{}",
            present.lines().map(|name| format!("x;{name}\r\n")).collect::<String>()
        ),
    );
    folder.write(
        "present.fasta",
        present.lines().map(|name| format!(">{name} x\nAK\n")).collect::<String>(),
    );
    let outcomes = [
        "r.tsv -present simulated.present.txt",
        "r.idXML -present present.csv",
        "r.mzid -present present.fasta",
        "r.mzTab -present present.csv",
    ]
    .map(|input| {
        folder.ok(&format!("ProteaEvaluate -in {input} -out out.tsv"));
        folder.read("out.tsv")
    });
    assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]), "{outcomes:#?}");
    assert!(number(&folder.table("out.tsv")[1], "true") > 100.0);
}

#[test]
fn mistakes_are_named() {
    let folder = folder();
    folder.write("genes.txt", "ALB\nTP53\n");
    let run = |options: &str| folder.run(&format!("ProteaEvaluate -out out.tsv -in {options}"));
    run("first.tsv -present genes.txt").expect(11, &["sp|P1|NAME", "ALB"]);
    run("first.tsv -present present.txt -names a b").expect(6, &["2 -names for 1"]);
    run("first.tsv -entrapment_pattern x -entrapment_ratio 0").expect(6, &["above 0"]);
    folder.write("none.csv", "accessions,score\n");
    run("none.csv -present present.txt").expect(0, &["none: 0 groups"]);
    folder.write("psms.csv", "peptide,accessions,score\nAK,P1,3\n");
    run("psms.csv -present present.txt").expect(11, &["no protein groups"]);
}

#[cfg(unix)]
#[test]
fn the_sweep_compares_psm_thresholds() {
    let folder = Folder::with_example();
    let script = format!("{ROOT}/workflows/evaluation/sweep");
    let words = ["env", "PEPS=0.001 0.5", &script, "out", "simulated.present.txt", "-in"]
        .into_iter()
        .chain(EXAMPLE.split(' '));
    folder.run_words(&words.collect::<Vec<_>>()).expect(0, &["PEP 0.001: "]);
    let rows = folder.table("out/metrics.tsv");
    assert!(number(&rows[3], "recall") < number(&rows[8], "recall"));
}

#[test]
fn results_are_compared_without_a_truth() {
    let folder = Folder::new();
    folder.write("a.tsv", "accessions\tscore\tq_value\nP1;P2\t9\t0\nP3\t8\t0.01\nP4\t7\t0.04\n");
    folder.write("b.tsv", "accessions\tscore\tq_value\nP2\t9\t0\nP4\t8\t0\nP5\t7\t0\n");
    let outputs = "-out out.tsv -out_overlaps pairs.tsv -out_curves curves.tsv -out_plot plot.svg";
    folder
        .run(&format!("ProteaEvaluate -in a.tsv b.tsv {outputs}"))
        .expect(0, &["a: 2 groups at 1% FDR; 1 not in b.", "b: 3 groups at 1% FDR; 2 not in a."]);
    let cells = |name, columns| crate::support::cells(&folder.table(name), columns);
    assert_eq!(cells("pairs.tsv", "result shared only only_true"), ["a 1 1 ", "b 1 2 "]);
    assert_eq!(folder.column("out.tsv", "reported")[..5], ["1", "2", "2", "3", "3"]);
    // Nothing may look as if every group were known to be true.
    let judged = cells("out.tsv", "true false observed_fdr precision f1 true_at_observed_fdr");
    assert_eq!((judged.concat() + &cells("curves.tsv", "true observed_fdr").concat()).trim(), "");
    assert!(folder.contains("plot.svg", "Reported FDR") && !folder.contains("plot.svg", "True"));
}

#[test]
fn a_list_that_was_cut_is_pointed_out() {
    let folder = Folder::with_example();
    for (keep, is_cut) in [("passing", true), ("all", false)] {
        folder
            .ok(&format!("Protea -in {} -keep {keep} -out_groups a.tsv", crate::support::EXAMPLE));
        assert_eq!(folder.ok("ProteaEvaluate -in a.tsv -out b.tsv").contains("-keep all"), is_cut);
    }
}
