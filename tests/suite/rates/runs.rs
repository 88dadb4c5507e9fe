//! What is one run and one spectrum, and what runs are called.

use super::study::{Study, table, without_column};
use crate::support::{Folder, cells, gzip, psms};

/// Three runs as Percolator writes them: without their names, and targets apart from decoys.
fn split_study(file_name: fn(usize, &str) -> String) -> (Folder, Vec<String>) {
    let (study, mut files) = (Study::new(16, 3, 400), Vec::new());
    let folder = study.folder();
    for (run, side) in (0..3).flat_map(|run| [(run, "target"), (run, "decoy")]) {
        let own =
            study.only(|psm| psm.run == format!("run{run}") && psm.is_decoy() == (side == "decoy"));
        let name = file_name(run, side);
        std::fs::create_dir_all(folder.path(&name).parent().unwrap()).unwrap();
        folder.write(&name, without_column(&table(&own), "run"));
        files.push(name);
    }
    (folder, files)
}

fn runs(folder: &Folder, line: &str) -> Vec<String> {
    folder.ok(&format!("{line} -keep all -out_psms psms.tsv"));
    let mut runs = folder.column("psms.tsv", "run");
    runs.sort();
    runs.dedup();
    runs
}

#[test]
fn runs_are_named_after_their_files_in_every_table() {
    let (folder, files) =
        split_study(|run, side| format!("liver_{run}.5ug.percolator.{side}.psms.txt"));
    let (files, expected) = (files.join(" "), ["liver_0.5ug", "liver_1.5ug", "liver_2.5ug"]);
    assert_eq!(runs(&folder, &format!("Protea -in {files} -fdr_scope run")), expected);
    for format in ["idXML", "mzid", "mzTab"] {
        let log = folder.ok(&format!("ProteaInfer -in {files} -out study.{format}"));
        assert_eq!(log.contains("the names of the spectra files"), format != "idXML");
        assert_eq!(runs(&folder, &format!("ProteaExport -in study.{format}")), expected);
    }
    folder.ok("ProteaCount -in study.idXML -out counts.tsv");
    assert!(
        folder.read("counts.tsv").starts_with(&format!("accessions\t{}\n", expected.join("\t")))
    );
}

#[test]
fn files_of_one_name_go_by_their_folders_and_do_not_compete() {
    let (folder, files) = split_study(|run, side| format!("day{run}/out/mokapot.{side}.psms.txt"));
    let expected = ["day0_mokapot", "day1_mokapot", "day2_mokapot"];
    assert_eq!(runs(&folder, &format!("Protea -in {}", files.join(" "))), expected);
    assert!(folder.column("psms.tsv", "q_value").iter().all(|q| !q.is_empty()));
}

#[test]
fn a_file_of_targets_and_its_decoys_take_one_name() {
    let (folder, files) = split_study(|run, side| format!("dataset_{run}{}.dat", side.len()));
    let targets_first: Vec<_> = [0, 2, 4, 1, 3, 5].map(|at| files[at].clone()).into();
    folder.ok(&format!(
        "Protea -in {} -runs A A B B C C -keep all -out_psms expected.tsv",
        files.join(" ")
    ));
    for files in [&files, &targets_first] {
        assert_eq!(
            runs(&folder, &format!("Protea -in {} -runs A B C", files.join(" "))),
            ["A", "B", "C"]
        );
        assert!(folder.read("psms.tsv") == folder.read("expected.tsv"));
    }
    folder
        .run(&format!("Protea -in {} -runs A B -out x.idXML", files.join(" ")))
        .expect(6, &["has 2 names, but the input has 3 runs"]);
    folder
        .run(&format!("Protea -in {} -out x.idXML", files[..5].join(" ")))
        .expect(0, &["If a file of decoys is missing"]);
}

#[test]
fn a_run_may_be_called_like_a_statistic() {
    let folder = Folder::new();
    folder.write("a.tsv", "accessions\tTotal\nP1\t3\nP2\t5\n");
    folder.write("b.tsv", "accessions\tNuclear\nP1\t4\nP2\t0\n");
    folder.ok("ProteaCount -in a.tsv b.tsv -out counts.tsv");
    assert_eq!(folder.read("counts.tsv"), "accessions\tTotal\tNuclear\nP1\t3\t4\nP2\t5\t0\n");
}

#[test]
fn a_dot_in_a_runs_name_starts_no_extension() {
    let folder = Folder::new();
    folder.write(
        "a.csv",
        "run,peptide,proteins,pep\nHeLa_0.5ug,AAAK,P1,0.1\nHeLa_0.25ug,CCCK,P2,0.2\n",
    );
    folder.write(
        "design.tsv",
        "source name\tcomment[data file]\ns1\tHeLa_0.25ug.raw\ns2\tHeLa_0.5ug.raw\n",
    );
    folder.ok("Protea -in a.csv -design design.tsv -keep all -out_psms psms.tsv");
    assert_eq!(
        cells(&folder.table("psms.tsv"), "peptide run"),
        ["AAAK HeLa_0.5ug.raw", "CCCK HeLa_0.25ug.raw"]
    );
}

#[test]
fn a_file_that_is_given_twice_does_not_count_twice_in_silence() {
    let folder = Study::new(17, 1, 300).folder();
    for again in ["all.tsv", "./all.tsv"] {
        folder
            .run(&format!("Protea -in all.tsv {again} -out_groups groups.tsv"))
            .expect(6, &["given to -in twice"]);
    }
    folder.write("copy.tsv.gz", gzip(&folder.bytes("all.tsv")));
    folder
        .run("Protea -in all.tsv copy.tsv.gz -out_groups groups.tsv")
        .expect(0, &["seems to be a copy of all.tsv"]);
}

#[test]
fn an_fdr_that_is_not_what_it_seems_gets_a_warning() {
    let folder = Study::new(17, 1, 300).folder();
    folder
        .run("Protea -in all.tsv -protein_fdr 1 -out_groups groups.tsv")
        .expect(0, &["For 1% give 0.01"]);
    folder
        .run("Protea -in all.tsv -protein_fdr -out_groups groups.tsv")
        .expect(0, &["-protein_fdr is given without a value"]);
}

fn rated(text: &str) -> Vec<String> {
    let rows = psms(&[text.as_bytes()], "-score score");
    rows.iter().filter(|row| !row["q_value"].is_empty()).map(|row| row["peptide"].clone()).collect()
}

#[test]
fn precursors_of_one_scan_do_not_compete_but_candidates_for_one_precursor_do() {
    let table = "scan,charge,mz,peptide,proteins,score\n\
                 1,2,500.25,AAAK,P1,9\n1,2,501.07,CCCK,P2,8\n\
                 2,2,600.3,DDDK,P3,7\n2,3,600.3,EEEK,P4,6\n2,2,600.8017,FFFK,P5,5\n3,2,700.1,GGGK,DECOY_P6,1\n";
    assert_eq!(rated(table), ["AAAK", "CCCK", "DDDK", "GGGK"]);

    let folder = assert_all_formats_keep_the_spectra(table);
    assert_eq!(folder.read("a.mzid").matches("<SpectrumIdentificationResult ").count(), 3);
    folder.write(
        "foreign.mzid",
        folder
            .read("a.mzid")
            .replace("Protea:precursor", "other")
            .replace("Protea:format", "other"),
    );
    folder.ok("Protea -in foreign.mzid -score score -keep all -out_psms psms.tsv -out_summary summary.json");
    assert_eq!(folder.column("psms.tsv", "q_value"), folder.column("expected.tsv", "q_value"));
    assert_eq!(folder.json("summary.json")["spectra"], 3);
}

fn assert_all_formats_keep_the_spectra(table: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a.csv", table);
    folder.ok("Protea -in a.csv -keep all -out_psms expected.tsv");
    for format in ["idXML", "mzid", "mzTab"] {
        folder.ok(&format!("ProteaCompile -in a.csv -out a.{format}"));
        folder.ok(&format!("Protea -in a.{format} -keep all -out_psms psms.tsv"));
        assert_eq!(folder.read("psms.tsv"), folder.read("expected.tsv"), "{format}");
    }
    folder
}

#[test]
fn fractions_with_the_same_scan_numbers_do_not_compete() {
    // The third row is the first one's precursor with another charge: (1201.6 - 1.007) / 2 * 3 + 1.007.
    let pin = "SpecId\tLabel\tScanNr\tExpMass\tscore\tCharge2\tCharge3\tPeptide\tProteins\n\
               a\t1\t7\t1201.6\t9\t1\t0\tK.AAAK.A\tP1\nb\t1\t7\t1540.2\t8\t1\t0\tK.CCCK.A\tP2\n\
               c\t1\t7\t1801.896\t7\t0\t1\tK.DDDK.A\tP3\nd\t-1\t7\t977.4\t1\t1\t0\tK.EEEK.A\tDECOY_P4\n";
    assert_eq!(rated(pin), ["AAAK", "CCCK", "EEEK"]);
    // Where ids go with precursors, they also keep apart two fractions that happen to agree in one.
    let mut joined = "SpecId\tLabel\tScanNr\tExpMass\tscore\tPeptide\tProteins\n".to_owned();
    for (fraction, scan) in (0..2).flat_map(|fraction| (0..60).map(move |scan| (fraction, scan))) {
        let (mass, label, protein) =
            (1000 + fraction * scan * 7, 1 - 2 * fraction, ["P1", "DECOY_P1"][fraction as usize]);
        joined += &format!(
            "F{fraction}-{scan}\t{label}\t{scan}\t{mass}\t{}\tK.AAAK.A\t{protein}\n",
            9 - fraction
        );
    }
    assert_eq!(rated(&joined).len(), 120);
    let by_time = "scan,rt_seconds,peptide,proteins,score\n7,310,AAAK,P1,9\n7,310,CCCK,P2,8\n7,352,EEEK,DECOY_P4,1\n";
    assert_eq!(rated(by_time), ["AAAK", "EEEK"]);
    assert_all_formats_keep_the_spectra(pin);
    assert_all_formats_keep_the_spectra(by_time);
}

#[test]
fn a_run_whose_files_are_empty_stays_one_run_and_is_named() {
    let failed = "Some runs have no matches, or only decoys";
    for (emptied, warning) in [
        (&["target", "decoy"][..], failed),
        (&["target"], failed),
        (&["decoy"], "Some runs have no decoys"),
    ] {
        let (folder, files) = split_study(|run, side| format!("S{run}.{side}.tsv"));
        for name in emptied.iter().map(|side| format!("S1.{side}.tsv")) {
            folder.write(&name, folder.read(&name).split_inclusive('\n').next().unwrap());
        }
        let job = format!("Protea -in {} -out_proteins p.tsv -out_report r.html", files.join(" "));
        for options in ["", "-runs S0 S1 S2"] {
            let log = folder.run(&format!("{job} {options}")).expect(0, &[warning]);
            assert_eq!(log.contains("Runs that stand out: S1."), warning == failed, "{log}");
            let table = folder.read("p.tsv");
            assert!(table.contains("\tflags\tspectra:S0\tspectra:S1\tspectra:S2\n"), "{emptied:?}");
        }
    }
}

#[test]
fn an_empty_file_joins_the_run_that_another_records() {
    let folder = Folder::new();
    folder.write("S1.decoy.csv", "run,peptide,proteins,pep\n");
    folder.write("S1.target.csv", "run,peptide,proteins,pep\n/data/S1.mzML,AAK,P1,0.001\n");
    for files in ["S1.decoy.csv S1.target.csv", "S1.target.csv S1.decoy.csv"] {
        folder.ok(&format!("Protea -in {files} -out_proteins p.tsv -out_psms psms.tsv"));
        assert!(folder.read("p.tsv").contains("\tflags\tspectra:S1\n"));
        assert_eq!(folder.column("psms.tsv", "run"), ["/data/S1.mzML"]);
    }
}

#[test]
fn runs_that_were_pasted_together_without_their_names_are_noticed() {
    let folder = Folder::new();
    for (second, rank, options, is_doubtful) in [
        ("P2", "note", "", true),
        ("DECOY_P2", "note", "", false),
        ("P2", "rank", "", false),
        ("P2", "note", "-runs A", false),
    ] {
        let mut text = format!("scan,peptide,proteins,score,{rank}\n");
        for scan in 1..=30 {
            text += &format!("{scan},AAK,P1,{scan},1\n{scan},CCK,{second},0.5,2\n");
        }
        folder.write("a.csv", text);
        let log = folder.ok(&format!("ProteaCompile -in a.csv -out a.idXML {options}"));
        assert_eq!(log.contains("30 rows have the spectrum of another row"), is_doubtful, "{log}");
    }
}
