//! What a later step outdates is dropped and made again, and what cannot be made again stays.

use super::study::{Study, assert_honest, sources, table};
use crate::support::{Folder, cells};

#[test]
fn decoys_that_are_declared_late_replace_the_estimates() {
    let study = Study::new(5, 2, 1500);
    let folder = study.folder();
    folder.write("odd.tsv", table(&study.psms).replace("DECOY_", "zz"));
    folder.ok("Protea -in odd.tsv -method occam -keep all -out early.idXML -out_groups early.tsv");
    assert_eq!(sources(&folder, "early.tsv"), ["probabilities"]);
    folder
        .run("ProteaCompile -in early.idXML -decoy_pattern ^zz -out late.idXML")
        .expect(0, &["groups no longer hold, because other PSMs are decoys now"]);
    folder.ok("ProteaExport -in late.idXML -out_groups late.tsv");
    folder.ok("Protea -in odd.tsv -method occam -decoy_pattern ^zz -out_groups fresh.tsv");
    assert!(folder.read("late.tsv") == folder.read("fresh.tsv"));
    assert_eq!(sources(&folder, "late.tsv"), ["decoys"]);
    assert_honest(&folder, "late.tsv");
}

#[test]
fn decoys_that_are_declared_after_the_database_lack_their_lengths() {
    let study = Study::new(17, 1, 600);
    let folder = study.folder();
    folder.write("odd.tsv", folder.read("all.tsv").replace("DECOY_", "zz9"));
    folder.ok("ProteaCompile -in odd.tsv -fasta db.fasta -out a.idXML");
    let job = "Protea -in a.idXML -decoy_pattern ^zz9 -out_groups groups.tsv";
    folder.run(job).expect(0, &["Give -fasta together with the pattern"]);
    assert!(!folder.ok(&format!("{job} -fasta db.fasta")).contains("together with the pattern"));
}

#[test]
fn a_group_does_not_outlive_its_psms() {
    let mut study = Study::new(5, 2, 1500);
    for psm in &mut study.psms {
        psm.charge = if psm.proteins == "P1" { 3 } else { 2 };
    }
    let folder = study.folder();
    folder.ok("ProteaInfer -in all.tsv -out whole.idXML");
    folder.ok("ProteaExport -in whole.idXML -out passing.idXML -out_groups before.tsv");
    let before = folder.column("before.tsv", "accessions");
    assert!(before.contains(&"P1".to_owned()));
    for (input, warning) in [
        ("whole.idXML", "no longer hold"),
        ("passing.idXML", "Groups that have none left are dropped"),
    ] {
        let words = [
            "ProteaFDR",
            "-in",
            input,
            "-psm_filter",
            "charge_filter <= 2",
            "-out",
            "filtered.idXML",
        ];
        folder.run_words(&words).expect(0, &[warning]);
        folder.ok("ProteaExport -in filtered.idXML -out_groups after.tsv");
        let after = folder.column("after.tsv", "accessions");
        assert!(!after.contains(&"P1".to_owned()) && after.len() + 10 > before.len(), "{input}");
    }
}

#[test]
fn a_list_that_was_cut_keeps_its_q_values() {
    let folder = Study::new(6, 2, 1500).folder();
    folder.ok("Protea -in all.tsv -method bayesian -protein_fdr 0.2 -out passing.idXML");
    folder.ok("ProteaExport -in passing.idXML -out_groups before.tsv");
    assert_honest(&folder, "before.tsv");
    for (line, warning) in [
        ("ProteaRescore -complexes c.gmt", "Rescoring needs all groups with their decoys"),
        (
            "ProteaRescore -complexes c.gmt -rescoring proinfer",
            "Rescoring needs all groups with their decoys",
        ),
        ("ProteaFDR", "decoys were removed"),
        ("ProteaFDR -group_fdr classic", "-group_fdr has no effect"),
        ("ProteaFDR -score score", "new q-values are"),
    ] {
        folder.run(&format!("{line} -in passing.idXML -out next.idXML")).expect(0, &[warning]);
        folder.ok("ProteaExport -in next.idXML -out_groups after.tsv");
        assert!(folder.groups("after.tsv") == folder.groups("before.tsv"), "{line}");
    }
    folder
        .run("ProteaExport -in passing.idXML -protein_fdr 0.3 -out_groups more.tsv")
        .expect(0, &["only the groups that passed at 20% FDR"]);
}

#[test]
fn the_choice_of_group_fdr_moves_no_score() {
    let folder = Study::new(7, 2, 1000).folder();
    for options in ["", "-method occam", "-method proinfer -rescoring proinfer"] {
        let [first, rest @ ..] = ["posterior", "picked", "classic", "pia"].map(|group_fdr| {
            folder.ok(&format!(
                "Protea -in all.tsv -fasta db.fasta {options} -complexes c.gmt -group_fdr {group_fdr} -keep all -out_groups groups.tsv"
            ));
            let groups = folder.table("groups.tsv");
            (cells(&groups, "accessions score score_before_rescoring probability"), cells(&groups, "q_value"))
        });
        assert!(rest.iter().all(|other| other.0 == first.0), "{options}");
        assert!(rest[1].1 != first.1, "{options}");
    }
}

#[test]
fn a_study_with_one_reduced_run_is_not_counted() {
    let study = Study::new(8, 2, 500);
    let folder = study.folder();
    for (run, reduce) in [("run0", "-reduce"), ("run1", "")] {
        folder.write("run.tsv", table(&study.only(|psm| psm.run == run)));
        folder.ok(&format!("ProteaFDR -in run.tsv {reduce} -out {run}.idXML"));
    }
    folder.ok("ProteaInfer -in run1.idXML run0.idXML -out both.idXML");
    for input in ["run0.idXML run1.idXML", "both.idXML"] {
        folder.run(&format!("ProteaCount -in {input} -out counts.tsv")).expect(11, &["reduced"]);
    }
}

#[test]
fn two_engines_that_were_rated_apart_compete_once_they_are_merged() {
    let (first, second) = (Study::new(9, 1, 600), Study::new(10, 1, 600));
    let folder = first.folder();
    folder.write("other.tsv", table(&second.psms));
    for name in ["all", "other"] {
        folder.ok(&format!("ProteaFDR -in {name}.tsv -out {name}.idXML"));
    }
    folder
        .run("ProteaExport -in all.idXML other.idXML -out_psms chain.tsv")
        .expect(0, &["share a run or a spectrum"]);
    folder.ok("Protea -in all.tsv other.tsv -keep all -out_psms fresh.tsv");
    let [chain, fresh] = ["chain.tsv", "fresh.tsv"]
        .map(|name| cells(&folder.table(name), "spectrum peptide q_value"));
    assert!(chain == fresh && chain.iter().filter(|row| row.ends_with(' ')).count() > 590);
}

#[test]
fn every_format_keeps_the_sources() {
    let folder = Study::new(11, 1, 800).folder();
    for format in ["idXML", "mzid", "mzTab"] {
        folder.ok(&format!("Protea -in all.tsv -score score -out passing.{format}"));
        folder
            .run(&format!(
                "ProteaExport -in passing.{format} -out_groups groups.tsv -out_summary summary.json"
            ))
            .expect(0, &["Group q-values  counted from decoys", "Decoys          removed"]);
        assert_eq!(sources(&folder, "groups.tsv"), ["decoys"]);
        let all_from_decoys = r#"{"group_q_values":["decoys"],"peps":["decoys"],"peptide_q_values":["decoys"],"psm_q_values":["decoys"]}"#;
        assert_eq!(folder.json("summary.json")["sources"].to_string(), all_from_decoys);
    }
    assert!(folder.read("groups.tsv").lines().next().unwrap().contains("\tlength\tq_value_source"));
}

#[test]
fn another_programs_q_values_are_called_the_inputs_until_they_are_counted_anew() {
    let folder = Folder::with_test_data();
    folder.ok("Protea -in small.idXML -method occam -psm_fdr 1 -keep all -out own.mzTab");
    let own = folder.read("own.mzTab");
    let foreign: String =
        own.split_inclusive('\n').filter(|line| !line.contains("-setting[")).collect();
    folder.write("foreign.mzTab", foreign.replace("Protea:", "other:"));
    folder.ok("ProteaExport -in foreign.mzTab -keep all -out_groups groups.tsv");
    assert_eq!(sources(&folder, "groups.tsv"), ["input"]);
    folder
        .run("ProteaFDR -in foreign.mzTab -out rated.idXML")
        .expect(0, &["were taken from the input, and are now counted from decoys"]);
}

/// Release 0.1.0 made these of `small.idXML`, the last after the tags of its decoys were removed.
#[test]
fn files_of_format_version_1_get_their_sources() {
    let folder = Folder::with_test_data();
    for (name, source) in [
        ("version_1", "decoys"),
        ("version_1.passing", "decoys"),
        ("version_1.no_decoys", "probabilities"),
    ] {
        folder
            .ok(&format!("ProteaExport -in {name}.idXML -protein_fdr 0.5 -out_groups groups.tsv"));
        assert_eq!(sources(&folder, "groups.tsv"), [source], "{name}");
    }
    folder
        .run("ProteaRescore -in version_1.passing.idXML -complexes small.gmt -out next.idXML")
        .expect(0, &["Rescoring needs all groups"]);
}
