//! Scores that share a name, point the other way, or are no measurements.

use super::study::{Psm, Study, assert_honest, reported, table, without_column};
use crate::support::{Folder, number};

fn write_scores(folder: &Folder, name: &str, psms: &[Psm], convert: impl Fn(f64) -> f64) {
    let converted: Vec<_> =
        psms.iter().map(|psm| Psm { score: convert(psm.score), ..psm.clone() }).collect();
    folder.write(name, without_column(&table(&converted), "pep"));
}

#[test]
fn two_engines_may_both_call_their_column_score() {
    let study = Study::new(12, 2, 1200);
    let folder = study.folder();
    write_scores(&folder, "one_scale.tsv", &study.psms, |score| score);
    let log = folder.ok("Protea -in one_scale.tsv -out_groups expected.tsv");
    assert!(!log.contains("scales"), "{log}");
    let expected = reported(&folder, "expected.tsv").0;

    write_scores(&folder, "a.tsv", &study.only(|psm| psm.run == "run0"), |score| score);
    let scales: [fn(f64) -> f64; 5] = [
        |score| 100.0 * (-score).exp(),
        |score| -score,
        |score| 30.0 + 8.0 * score,
        |score| score / 20.0,
        |score| 3.0 * score,
    ];
    for convert in scales {
        write_scores(&folder, "b.tsv", &study.only(|psm| psm.run == "run1"), convert);
        folder
            .run("Protea -in a.tsv b.tsv -out_groups groups.tsv")
            .expect(0, &["on different scales"]);
        assert_honest(&folder, "groups.tsv");
        assert!(reported(&folder, "groups.tsv").0 * 100 >= expected * 95);

        folder.ok("ProteaCompile -in b.tsv a.tsv -out both.idXML");
        folder.ok("Protea -in both.idXML -score score -out_groups chain.tsv");
        assert!(folder.groups("chain.tsv") == folder.groups("groups.tsv"));
    }
}

#[test]
fn a_file_of_targets_is_on_the_scale_of_its_file_of_decoys() {
    let study = Study::new(12, 2, 1200);
    let folder = study.folder();
    let conversions: [fn(f64) -> f64; 2] = [|score| score, |score| (-score).exp()];
    for (run, convert) in ["run0", "run1"].into_iter().zip(conversions) {
        write_scores(&folder, &format!("{run}.tsv"), &study.only(|psm| psm.run == run), convert);
        for (kind, is_decoy) in [("target", false), ("decoy", true)] {
            let psms = study.only(|psm| psm.run == run && psm.is_decoy() == is_decoy);
            let name = format!("{run}.{kind}.tsv");
            write_scores(&folder, &format!("named_{name}"), &psms, convert);
            folder.write(&name, without_column(&folder.read(&format!("named_{name}")), "run"));
        }
    }
    folder.ok("Protea -in run0.tsv run1.tsv -out_groups expected.tsv");
    for prefix in ["", "named_"] {
        let files = ["0.target", "0.decoy", "1.target", "1.decoy"]
            .map(|name| format!("{prefix}run{name}.tsv"));
        folder.ok(&format!("Protea -in {} -out_groups groups.tsv", files.join(" ")));
        assert_eq!(reported(&folder, "groups.tsv"), reported(&folder, "expected.tsv"), "{prefix}");
    }
}

#[test]
fn targets_on_another_scale_are_not_judged_by_strange_decoys() {
    let study = Study::new(15, 2, 1200);
    let folder = study.folder();
    write_scores(&folder, "a.tsv", &study.only(|psm| psm.run == "run0"), |score| score);
    let scales: [fn(f64) -> f64; 3] =
        [|score| 10.0 * score, |score| 3.0 * score, |score| (-score).exp()];
    for convert in scales {
        for run in ["run0", "run1"] {
            write_scores(
                &folder,
                "b.tsv",
                &study.only(|psm| psm.run == run && !psm.is_decoy()),
                convert,
            );
            folder
                .run("Protea -in a.tsv b.tsv -out_groups groups.tsv")
                .expect(0, &["different scales", "are not used"]);
            assert_honest(&folder, "groups.tsv");
        }
    }
    // A list that was cut at a high score is on the same scale all the same.
    write_scores(
        &folder,
        "b.tsv",
        &study.only(|psm| psm.run == "run1" && psm.score > 3.0),
        |score| score,
    );
    assert!(!folder.ok("Protea -in a.tsv b.tsv -out_groups groups.tsv").contains("scales"));
}

#[test]
fn a_second_search_of_a_run_is_not_covered_by_the_decoys_of_the_first() {
    let study = Study::new(16, 1, 1200);
    let folder = study.folder();
    write_scores(&folder, "a.tsv", &study.psms, |score| score);
    write_scores(&folder, "b.tsv", &study.only(|psm| !psm.is_decoy()), |score| score + 0.01);
    folder
        .run("Protea -in a.tsv b.tsv -out_groups groups.tsv")
        .expect(0, &["results without any", "run0"]);
    let log = folder.ok("Protea -in b.tsv -out_groups groups.tsv");
    assert!(log.contains("by occam") && !log.contains("results without any"), "{log}");
}

#[test]
fn opposite_directions_survive_a_merge_of_rated_files() {
    let study = Study::new(13, 2, 1200);
    let folder = study.folder();
    write_scores(&folder, "a.tsv", &study.only(|psm| psm.run == "run0"), |score| score);
    write_scores(&folder, "b.tsv", &study.only(|psm| psm.run == "run1"), |score| -score);
    folder.ok("ProteaFDR -in a.tsv -out a.idXML");
    folder.run("ProteaFDR -in b.tsv -out b.idXML").expect(0, &["so lower is taken to be"]);
    for files in ["a.idXML b.idXML", "b.idXML a.idXML"] {
        folder.ok(&format!("ProteaCompile -in {files} -out both.idXML"));
        let log = folder.ok("Protea -in both.idXML -out_groups groups.tsv");
        assert!(log.contains("score (lower is better)") && !log.contains("Warning"), "{log}");
        assert_honest(&folder, "groups.tsv");
    }
}

#[test]
fn one_placeholder_among_the_scores_changes_next_to_nothing() {
    let study = Study::new(14, 1, 900);
    let folder = study.folder();
    let strong = study.only(|psm| psm.score > 1.3);
    let conversions: [fn(f64) -> f64; 2] = [|score| score / 10.0, |score| (-3.0 * score).exp()];
    for (convert, direction) in conversions.into_iter().zip(["higher", "lower"]) {
        write_scores(&folder, "clean.tsv", &strong, convert);
        folder.ok(&format!(
            "Protea -in clean.tsv -score_direction {direction} -out_groups groups.tsv"
        ));
        let expected = reported(&folder, "groups.tsv").0;
        for (proteins, value) in [("P1999", -999), ("DECOY_P1999", -999), ("P1999", 9999)] {
            folder.write(
                "odd.tsv",
                folder.read("clean.tsv")
                    + &format!("run0\t99999\t2\tWWWWWK\t{proteins}\t{value}\n"),
            );
            folder.ok(&format!(
                "Protea -in odd.tsv -score_direction {direction} -out_groups groups.tsv"
            ));
            let found = reported(&folder, "groups.tsv").0;
            assert!(
                expected > 150 && found * 100 >= expected * 95,
                "{direction} {proteins} {value}: {found} of {expected}"
            );
        }
    }
}

#[test]
fn the_fdr_score_of_negative_values_is_that_of_their_mirror_image() {
    let study = Study::new(15, 1, 600);
    let folder = study.folder();
    let [expected, found] = [(1.0, "higher"), (-1.0, "lower")].map(|(sign, direction)| {
        write_scores(&folder, "a.tsv", &study.psms, |score| sign * score);
        folder.ok(&format!(
            "Protea -in a.tsv -score_direction {direction} -fdr_scores -keep all -out_psms psms.tsv"
        ));
        folder.table("psms.tsv").iter().map(|row| number(row, "fdr_score")).collect::<Vec<_>>()
    });
    assert!(expected.is_sorted() && expected[0] > 0.0 && expected[0] < 1e-3);
    assert_eq!(found, expected);
}

#[test]
fn a_comma_that_nothing_settles_gets_a_warning() {
    let folder = Folder::new();
    folder.write("a.tsv", "peptide\tproteins\tfit\nAAAK\tP1\t1,234\nCCCK\tP2\t987\n");
    folder
        .run("ProteaFDR -in a.tsv -score fit -out a.idXML")
        .expect(0, &["could be a decimal mark", "1,234"]);
}
