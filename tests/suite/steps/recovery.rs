//! ProteaRecover on cases that are small enough to work out.

use crate::support::{EXAMPLE, Folder, Row, cells, number};

/// A to E are seen. BIG lacks F, NEAR has four of BIG's members, and FAR has none of them.
fn folder() -> Folder {
    let folder = Folder::new();
    let complexes = ["BIG  A B C D E F", "NEAR  A B C D G", "FAR  V W X Y Z", "PAIR  A H"];
    folder.write("complexes.gmt", complexes.join("\n").replace(' ', "\t") + "\n");
    folder.write("list.txt", "A\nB\nC\nD\nE\nOTHER\n");
    folder
}

fn recovered(folder: &Folder, options: &str) -> Vec<Row> {
    folder.ok(&format!("ProteaRecover -complexes complexes.gmt -out proteins.tsv -out_complexes sets.tsv -out_recovery rates.tsv {options}"));
    folder.table("proteins.tsv")
}

fn predicted(rows: &[Row]) -> String {
    let rows = rows.iter().filter(|row| row["status"] == "predicted");
    rows.map(|row| row["protein"].as_str()).collect()
}

fn choose(n: u32, k: u32) -> f64 {
    (0..k).map(|taken| (f64::from(n) - f64::from(taken)).max(0.0) / f64::from(taken + 1)).product()
}

#[test]
fn predicted_proteins_are_kept_apart_from_identified_ones() {
    let folder = folder();
    let rows = recovered(&folder, "-in list.txt -protein_fdr 0.1 -min_score 0.7");
    assert_eq!(
        cells(&rows, "protein status")[4..9],
        ["E identified", "OTHER identified", "F predicted", "G predicted", "H missing"]
    );
    assert!((number(&rows[6], "score") - 0.75).abs() < 1e-12);
    assert!((number(&rows[0], "score") - 0.975).abs() < 1e-12);
    assert_eq!(
        predicted(&recovered(&folder, "-in list.txt -min_score 0.4 -min_complex_size 2")),
        "FGH"
    );
    assert_eq!(
        predicted(&recovered(&folder, "-in list.txt -min_score 0.7 -remove_redundant")),
        "F"
    );
    assert_eq!(
        predicted(&recovered(
            &folder,
            "-in list.txt -min_score 0.7 -remove_redundant -max_overlap 0.8"
        )),
        "FG"
    );
}

#[test]
fn fcs_converges_on_the_exact_tail() {
    let folder = folder();
    // Five of the thirteen members are reported, and NEAR has four of them among its five.
    let exact =
        (4..=5).map(|hits| choose(5, hits) * choose(8, 5 - hits)).sum::<f64>() / choose(13, 5);
    for rounds in [1000, 30_000, 1_000_000] {
        recovered(&folder, &format!("-in list.txt -method fcs -permutations {rounds}"));
        let near =
            folder.table("sets.tsv").into_iter().find(|row| row["complex"] == "NEAR").unwrap();
        assert!(
            (number(&near, "p_value") - exact).abs() < 3.0 * (exact / f64::from(rounds)).sqrt(),
            "{near:?}"
        );
        assert_eq!(number(&near, "s_value"), -number(&near, "p_value").log2());
    }
}

#[test]
fn a_replicate_verifies_the_predictions() {
    let folder = folder();
    folder.write("again.txt", "A\nF\nG\nV\n");
    let rows =
        recovered(&folder, "-in list.txt -min_score 0.7 -replicate again.txt -permutations 100000");
    let rate = &folder.table("rates.tsv")[0];
    assert_eq!(cells(&rows, "protein verified")[6..9], ["F 1", "G 1", "H 0"]);
    assert_eq!((&*rate["verified"], number(rate, "recovery_rate")), ("2", 1.0));
    // The replicate has three of the eight unreported members.
    assert!((number(rate, "p_value") - choose(3, 2) / choose(8, 2)).abs() < 0.003);
}

#[test]
fn a_result_gives_the_same_as_its_table_and_its_list() {
    let folder = Folder::with_example();
    folder.ok(&format!("Protea -in {EXAMPLE} -keep all -out a.mzTab -out_groups a.tsv"));
    folder.ok(&format!("Protea -in {EXAMPLE} -out_groups passing.tsv"));
    folder.write("a.txt", folder.column("passing.tsv", "accessions").join("\n") + "\n");
    folder.write("complexes.gmt", folder.read("simulated.complexes.gmt"));
    let [result, table, list] = ["mzTab", "tsv", "txt"]
        .map(|kind| predicted(&recovered(&folder, &format!("-in a.{kind} -min_score 0.5"))));
    assert!(!result.is_empty() && result == table && table == list);
}

#[test]
fn what_cannot_be_done() {
    let folder = folder();
    let call = |options: &str| {
        folder.run(&format!(
            "ProteaRecover -in list.txt -complexes complexes.gmt -out a.tsv {options}"
        ))
    };
    call("-method gsea").expect(11, &["intensities"]);
    call("-method all").expect(0, &["left out", "fcs:"]);
    call("-drop 7").expect(6, &["only 6"]);
    call("-runs lost").expect(6, &["'list'"]);
    folder.write("list.txt", "P1\nP2\n");
    call("").expect(11, &["A, B", "P1, P2"]);
}

#[test]
fn a_cut_off_that_leaves_nothing_shows_the_nearest_misses() {
    let folder = Folder::new();
    folder.write("run.txt", "P00001\nP00002\nP00003\nP00004\nP00006\nP00007\nP00008\n");
    folder.write("replicate.txt", "P00001\nP00005\n");
    folder.write(
        "corum.tsv",
        "ComplexID\tComplexName\tOrganism\tsubunits(UniProt IDs)\tsubunits(Gene name)\n\
         1\tRing\tHuman\tP00001;P00002;P00003;P00004;P00005\tA;B;C;D;E\n\
         2\tRod\tHuman\tP00006;P00007;P00008;P00009;P00010\tF;G;H;I;J\n",
    );
    let job = "ProteaRecover -in run.txt -replicate replicate.txt -out out.tsv";
    folder.run(&format!("{job} -complexes corum.tsv")).expect(
        0,
        &[
            "closest:\n  P00005 (E): score 0.792 in run, which has 4 of the 5 members of the complex 'Ring'",
            "-min_score 0.8 would give 0 predictions.",
            "-min_score 0.7 would give 1 prediction, of which 1 are verified.",
            "-min_score 0.5 would give 3 predictions, of which 1 are verified.",
        ],
    );
    let log = folder.ok(&format!("{job} -complexes corum.tsv -min_score 0.5"));
    assert!(log.contains("3 predictions in 1 run") && !log.contains("closest"), "{log}");
    assert_eq!(folder.column("out.tsv", "gene").concat(), "ABCDFGHEIJ");

    folder.write("sets.gmt", "1\tThe ring\tP00001\tP00002\n2\tThe rod\tP00006\tP00007\n");
    folder.run(&format!("{job} -complexes sets.gmt")).expect(0, &["-min_complex_size"]);
    assert_eq!(folder.column("out.tsv", "complex_name")[0], "The ring");
}
