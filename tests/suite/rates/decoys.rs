//! Decoys that are filtered away, missing from some runs, or no errors at all.

use super::study::{Psm, Study, assert_honest, reported, sources, table};
use crate::support::{Folder, cells, psms};

const NO_DECOYS: [&str; 3] = [
    "psm_decoy_filter = true",
    "psm_accessions_filter !regex_only DECOY_.*",
    "peptide_accessions_filter regex P.*",
];

#[test]
fn a_filter_against_decoys_waits_until_they_have_been_counted() {
    let folder = Study::new(2, 3, 1500).folder();
    folder.ok("Protea -in all.tsv -out_groups plain.tsv");
    assert_honest(&folder, "plain.tsv");
    let mut uses: Vec<_> = NO_DECOYS
        .iter()
        .flat_map(|&filter| [("-psm_filter", filter), ("-inference_filter", filter)])
        .collect();
    uses.push(("-inference_filter", "protein_accessions_filter regex P.*"));
    for (option, filter) in uses {
        let words = ["Protea", "-in", "all.tsv", option, filter, "-out_groups", "groups.tsv"];
        folder.run_words(&words).expect(0, &["singles out decoys"]);
        assert!(folder.read("groups.tsv") == folder.read("plain.tsv"), "{option} {filter}");
    }
    folder
        .run_words(&[
            "Protea",
            "-in",
            "all.tsv",
            "-psm_filter",
            NO_DECOYS[0],
            "-keep",
            "all",
            "-out_psms",
            "psms.tsv",
        ])
        .expect(0, &[]);
    assert!(folder.column("psms.tsv", "decoy").iter().all(|decoy| decoy == "0"));
}

#[test]
fn groups_that_are_inferred_after_the_decoys_have_gone_say_so() {
    let folder = Study::new(2, 1, 1500).folder();
    for filter in NO_DECOYS {
        folder
            .run_words(&["ProteaFDR", "-in", "all.tsv", "-psm_filter", filter, "-out", "a.idXML"])
            .expect(0, &[]);
        for group_fdr in ["auto", "pia"] {
            folder
                .run(&format!("ProteaInfer -in a.idXML -group_fdr {group_fdr} -out b.idXML -out_summary summary.json"))
                .expect(0, &["Warning: The decoys were removed", "estimated from probabilities"]);
            folder.ok("ProteaExport -in b.idXML -out_groups groups.tsv");
            assert_eq!(sources(&folder, "groups.tsv"), ["probabilities"]);
        }
        let summary = folder.json("summary.json");
        assert_eq!(summary["sources"]["psm_q_values"][0], "decoys");
        assert_eq!(summary["runs_with_decoys_removed"][0], "run0");
    }
}

#[test]
fn a_cut_by_score_that_leaves_no_decoy_is_fair() {
    let folder = Study::new(2, 1, 1500).folder();
    let filter = "psm_score_filter_score >= 3.8";
    folder
        .run_words(&["ProteaFDR", "-in", "all.tsv", "-psm_filter", filter, "-out", "a.idXML"])
        .expect(0, &[]);
    let log = folder.ok("ProteaInfer -in a.idXML -method occam -out b.idXML");
    assert!(log.contains("none") && !log.contains("Warning"), "{log}");
    folder.ok("ProteaExport -in b.idXML -out_groups groups.tsv");
    let q_values = folder.column("groups.tsv", "q_value");
    assert_eq!(q_values[0].parse::<f64>().unwrap(), 1.0 / q_values.len() as f64);
    assert_eq!(sources(&folder, "groups.tsv"), ["decoys"]);
}

/// As OpenMS's `IDFilter -remove_decoys` does.
#[test]
fn decoys_that_another_program_has_removed_are_missed() {
    let folder = Study::new(2, 2, 1000).folder();
    folder.ok("ProteaFDR -in all.tsv -out a.idXML");
    let text = folder.read("a.idXML");
    let (head, rest) = text.split_once("</ProteinIdentification>").unwrap();
    let kept: String = rest
        .split_inclusive("</PeptideIdentification>")
        .filter(|spectrum| !spectrum.contains(r#"value="decoy""#))
        .collect();
    folder.write("b.idXML", format!("{head}</ProteinIdentification>{kept}"));
    folder
        .run("ProteaInfer -in b.idXML -out c.idXML")
        .expect(0, &["Warning: The decoys were removed"]);
}

#[test]
fn decoys_of_one_run_stand_for_those_that_the_others_lack() {
    let study = Study::new(3, 4, 1500);
    let folder = study.folder();
    folder.write("lopsided.tsv", table(&study.only(|psm| psm.run == "run0" || !psm.is_decoy())));
    for options in ["-method occam", "-score score"] {
        folder
            .run(&format!(
                "Protea -in lopsided.tsv {options} -protein_fdr 0.05 -out_groups groups.tsv"
            ))
            .expect(0, &["Warning: Some runs have no decoys", "3 cases, such as run1"]);
        // Counting each decoy once would let in about four times the 5%.
        let (groups, absent) = reported(&folder, "groups.tsv");
        assert!(groups > 350 && absent <= 0.075, "{options}: {absent} of {groups}");
    }
}

#[test]
fn the_methods_paragraph_says_when_decoys_were_weighted() {
    let study = Study::new(3, 4, 1500);
    let folder = study.folder();
    folder.write("even.tsv", table(&study.only(|_| true)));
    folder.write("lopsided.tsv", table(&study.only(|psm| psm.run == "run0" || !psm.is_decoy())));
    for (input, is_weighted) in [("even.tsv", false), ("lopsided.tsv", true)] {
        for keep in ["all", "passing"] {
            for stored in ["result.idXML", "result.mzid", "result.mzTab"] {
                let job = format!("Protea -in {input} -keep {keep} -out {stored}");
                folder.ok(&format!("{job} -out_report direct.html"));
                folder.ok(&format!("ProteaReport -in {stored} -out chained.html"));
                for page in ["direct.html", "chained.html"] {
                    let text = folder.methods_paragraph(page);
                    assert_eq!(text.contains("each was weighted by"), is_weighted, "{job}: {text}");
                }
            }
        }
    }
}

#[test]
fn a_blank_run_is_rated_alone_as_in_a_chain() {
    let study = Study::new(4, 1, 1500);
    let folder = study.folder();
    let mut blank = study.only(|psm| !psm.is_decoy() && psm.scan < 8);
    for psm in &mut blank {
        *psm = Psm { run: "blank".to_owned(), score: psm.score + 1.0, ..psm.clone() };
    }
    folder.write("blank.tsv", table(&blank));
    folder
        .run("Protea -in all.tsv blank.tsv -fdr_scope run -keep all -out_groups whole.tsv -out_psms whole_psms.tsv")
        .expect(0, &["no decoys to rate them by (blank)", "counted from decoys, or estimated from probabilities"]);
    for name in ["all", "blank"] {
        folder.ok(&format!("ProteaFDR -in {name}.tsv -out {name}.idXML"));
    }
    folder.ok("ProteaInfer -in all.idXML blank.idXML -out both.idXML");
    folder
        .ok("ProteaExport -in both.idXML -keep all -out_groups chain.tsv -out_psms chain_psms.tsv");
    assert!(
        folder.read("whole.tsv") == folder.read("chain.tsv")
            && reported(&folder, "whole.tsv").0 > 100
    );
    assert!(folder.read("whole_psms.tsv") == folder.read("chain_psms.tsv"));
}

#[test]
fn a_decoy_that_is_a_target_but_for_i_and_l_is_no_error() {
    let text = b"spectrum,peptide,proteins,pep\n1,PEPTIDEK,P1,0.01\n1,PEPTLDEK,DECOY_P9,0.01\n\
                 2,PEPTLDEK,DECOY_P9,0.02\n3,AAAK,P2,0.03\n4,CCCK,DECOY_P3,0.04\n";
    // Two targets stand above the one decoy that counts: (0 + 1) / 2, and then (1 + 1) / 2.
    assert_eq!(
        cells(&psms(&[text], "-method report_all"), "peptide q_value evidence"),
        ["PEPTIDEK 0.5 1", "AAAK 0.5 1", "CCCK 1.0 1", "PEPTLDEK  0", "PEPTLDEK  0"]
    );
}

#[test]
fn a_group_starts_with_a_target_and_a_passing_one_has_no_decoy() {
    let folder = Folder::new();
    let rows = "AAAK,DECOY_Z;Q1,0.001\nCCCK,DECOY_Y;Q2,0.001\nDDDK,Q2,0.001\nEEEK,DECOY_X,0.9\n";
    folder.write("a.csv", format!("peptide,proteins,pep\n{rows}"));
    for (keep, expected) in [("all", ["Q2 DECOY_Y", "Q1;DECOY_Z "]), ("passing", ["Q2 ", "Q1 "])] {
        folder.ok(&format!("Protea -in a.csv -method occam -psm_fdr 1 -protein_fdr 0.5 -keep {keep} -out_groups groups.tsv -out out.mzTab"));
        assert_eq!(cells(&folder.table("groups.tsv"), "accessions subgroups")[..2], expected);
        assert_eq!(folder.read("out.mzTab").contains("DECOY_Z"), keep == "all");
    }
}
