//! The many ways in which tables, decoys, scores and databases arrive.

use crate::support::{Folder, cells, gzip, number, psms};

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let plain = "peptide\tproteins\tpep\nAM[+15.995]K\tP1;P2\t0.01\nCCK\tDECOY_P3\t0.5\n";
    let utf16: Vec<u8> =
        format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let variants: [&[u8]; 5] = [
        &gzip(plain.as_bytes()),
        &utf16,
        b"My results\r\n\r\nPEP;Sequence;Protein IDs;\r\n0,01;AM(ox)K;\"P1;P2\";\r\n;;;\r\n0,5;CCK;DECOY_P3;\r\n",
        b"\"Accessions\",\"Peptide\",\"Posterior Error Probability\"\n\"P1, P2\", AM[16]K ,1e-2\nDECOY_P3,CCK,.5",
        b"peptide\tproteins\tpep\nAM[147]K\tP1;P2\t0.01\npeptide\tproteins\tpep\nCCK\tDECOY_P3\t0.5\n",
    ];
    for variant in variants.into_iter().chain([plain.as_bytes()]) {
        let rows = cells(&psms(&[variant], ""), "peptidoform proteins pep decoy");
        assert_eq!(rows, ["AM[Oxidation]K P1;P2 0.01 0", "CCK DECOY_P3 0.5 1"]);
    }
}

#[test]
fn parameters_name_unusual_columns() {
    let table = b"seq,hits,no,where,fit\nAAK,P1,7,a.mzML,3\n";
    let rows = psms(
        &[table],
        "-columns:peptide seq -columns:proteins hits -columns:spectrum no -columns:run where -score fit",
    );
    assert_eq!(cells(&rows, "run spectrum peptide proteins score"), ["a.mzML 7 AAK P1 3.0"]);
}

#[test]
fn percolator_rows_are_ragged() {
    let table = b"PSMId\tscore\tq-value\tposterior_error_prob\tpeptide\tproteinIds\trt\n\
                  target_0_11_3_1\t2.5\t0.01\t0.02\tK.AC[57.02]K.-\tP1\tP2\tP3\t12.5\n";
    let rows = cells(&psms(&[table], ""), "peptidoform proteins charge score_name score");
    assert_eq!(rows, ["AC[Carbamidomethyl]K P1;P2;P3 3 percolator:PEP 0.02"]);
}

#[test]
fn mokapot_scans_of_different_runs_do_not_compete() {
    let table = b"SpecId\tLabel\tScanNr\tPeptide\tmokapot score\tmokapot PEP\tProteins\n\
                  a_5_2_1\tTrue\t5\tAAK\t3\t0.1\t\"P1\tP2\"\nb_5_2_1\tFalse\t5\tCCK\t1\t0.6\tX1\n";
    assert_eq!(
        cells(&psms(&[table], ""), "run spectrum proteins q_value decoy"),
        ["a scan=5 P1;P2 1.0 0", "b scan=5 X1 1.0 1"]
    );
}

#[test]
fn a_target_file_and_a_decoy_file_compete_and_the_decoy_wins_a_tie() {
    let targets = b"scan,peptide,proteins,score\n1,AAK,P1,9\n2,CCK,P2,5\n3,DDK,P3,2\n";
    let decoys = b"scan,peptide,proteins,score\n1,EEK,rev_P1,1\n2,FFK,rev_P2,5\n3,GGK,rev_P3,3\n";
    let winners: Vec<_> =
        psms(&[targets, decoys], "").into_iter().filter(|row| !row["q_value"].is_empty()).collect();
    assert_eq!(cells(&winners, "peptide"), ["AAK", "FFK", "GGK"]);
}

#[test]
fn runs_with_one_name_are_joined_only_if_their_precursors_agree() {
    let first = b"run,scan,mz,peptide,proteins,pep\na.mzML,1,500.1,AAK,P1,0.1\n";
    let winners = |other: &[u8]| {
        psms(&[first, other], "").iter().filter(|row| !row["q_value"].is_empty()).count()
    };
    assert_eq!(winners(b"run,scan,mz,peptide,proteins,pep\na.mzML,1,500.6,CCK,P2,0.2\n"), 1);
    assert_eq!(winners(b"run,scan,mz,peptide,proteins,pep\na.mzML,1,812.4,CCK,P2,0.2\n"), 2);
}

#[test]
fn a_peptide_of_a_target_and_a_decoy_is_a_target() {
    let rows =
        psms(&[b"peptide,proteins,pep,label\nAAK,DECOY_P1;P2,0.1,-1\nCCK,DECOY_P1,0.2,-1\n"], "");
    assert_eq!(cells(&rows, "decoy"), ["0", "1"]);
}

#[test]
fn a_flagged_decoy_with_a_targets_accession_gets_its_own() {
    let rows = psms(&[b"peptide,proteins,pep,decoy\nAAK,P1,0.1,0\nCCK,P1,0.2,1\n"], "");
    assert_eq!(cells(&rows, "proteins decoy"), ["P1 0", "DECOY_P1 1"]);
}

#[test]
fn a_pattern_beats_flags_and_tags_and_still_pairs_twins() {
    let folder = Folder::new();
    folder.write(
        "a.csv",
        "peptide,proteins,pep,decoy\nAAK,P1,0.1,0\nCCK,fake:P1,0.2,0\nDDK,DECOY_P2,0.3,1\n",
    );
    folder
        .ok("Protea -in a.csv -decoy_pattern ^fake.* -psm_fdr 1 -keep all -out_groups groups.tsv");
    assert_eq!(
        cells(&folder.table("groups.tsv"), "accessions decoy status"),
        ["P1 0 above_fdr", "fake:P1 1 lost_to_twin", "DECOY_P2 0 above_fdr"]
    );
}

#[test]
fn the_direction_of_an_unknown_score_is_seen_from_the_decoys() {
    let row =
        |index: u32| format!("AAK,{}P{index},{index}\n", if index > 60 { "DECOY_" } else { "" });
    let table = format!("peptide,proteins,misfit\n{}", (1..100).map(row).collect::<String>());
    assert_eq!(psms(&[table.as_bytes()], "-score misfit")[0]["score"], "1.0");
    assert_eq!(
        psms(&[table.as_bytes()], "-score misfit -score_direction higher")[0]["score"],
        "99.0"
    );
}

#[test]
fn engines_with_different_scores_meet_through_their_peps() {
    let table = |name: &str, value: fn(f64) -> f64| {
        let row = |index: u32| {
            format!(
                "AAK,{}P{index},{}\n",
                if index < 90 && index % 2 == 1 { "DECOY_" } else { "" },
                value(f64::from(index))
            )
        };
        format!("peptide,proteins,{name}\n{}", (1..200).map(row).collect::<String>())
    };
    let rows = psms(
        &[
            table("xcorr", |rank| rank / 40.0).as_bytes(),
            table("evalue", |rank| (-rank).exp()).as_bytes(),
        ],
        "",
    );
    // Both scores are linear in the rank on their own scales, so they must get the same PEPs.
    assert_eq!(
        cells(&rows[..4], "proteins score_name"),
        ["P199 Protea:PEP", "P199 Protea:PEP", "P198 Protea:PEP", "P198 Protea:PEP"]
    );
    assert!((number(&rows[0], "pep") / number(&rows[1], "pep") - 1.0).abs() < 1e-3);
}

#[test]
fn the_fasta_is_matched_by_any_usual_form_of_the_accession() {
    let folder = Folder::new();
    folder.write("db.fasta", ">sp|P00001|ONE_HUMAN The first\nmkaalk\nccdk*\n\n>sp|P00002|TWO_WITH_A_LONG_NAME Second\nAALKE\n");
    folder.write(
        "a.csv",
        "peptide,proteins,pep\nAAIK,P00001;sp|P00002|TWO_WITH_A_L,0.1\nCCK,DECOY_P00001,0.5\n",
    );
    folder.ok("ProteaCompile -in a.csv -fasta db.fasta -out out.idXML");
    let text = folder.read("out.idXML");
    for expected in [
        r#"sequence="MKAALKCCDK""#,
        r#"value="The first""#,
        r#"aa_before="K [" aa_after="C E" start="2 0" end="5 3""#,
        r#"length" value="10""#,
    ] {
        assert!(text.contains(expected), "{expected} is missing from {text}");
    }
}

#[test]
fn runs_are_named_by_the_user_or_by_a_design() {
    let folder = Folder::new();
    folder
        .write("named.csv", "run,peptide,proteins,pep\n/tmp/job/B.mzML,AAK,P1,0.1\na,CCK,P2,0.2\n");
    folder.write("1.dat", "peptide,proteins,pep\nAAK,P1,0.1\n");
    folder.write("2.dat", "peptide,proteins,pep\nCCK,P2,0.2\n");
    folder.write("sdrf.tsv", "source name\tcomment[data file]\tcomment[file uri]\nS1\tA.mzML\tnot available\nS2\tA.mzML\t\nS3\tB.mzML\tftp://archive/B.mzML\n");
    folder.write("openms.tsv", "Fraction\tSpectra_Filepath\tSample\n1\t/raw/a.raw\t1\n1\t/raw/b.raw\t2\n\nSample\tCondition\n1\tx\n");
    let call =
        |options: &str| folder.run(&format!("Protea -in {options} -keep all -out_psms psms.tsv"));
    for (options, expected) in [
        ("1.dat 2.dat -runs x.mzML y.mgf", ["x.mzML", "y.mgf"]),
        ("1.dat 2.dat -runs x.mzML", ["x.mzML", "x.mzML"]),
        ("1.dat 2.dat -design sdrf.tsv", ["A.mzML", "ftp://archive/B.mzML"]),
        ("named.csv -design sdrf.tsv", ["ftp://archive/B.mzML", "A.mzML"]),
        ("named.csv -design openms.tsv", ["/tmp/job/B.mzML", "/raw/a.raw"]),
    ] {
        call(options).expect(0, &[]);
        assert_eq!(folder.column("psms.tsv", "run"), expected, "{options}");
    }
    call("1.dat 2.dat -runs x y z").expect(6, &["3 names", "2 runs"]);
    call("named.csv 1.dat -design sdrf.tsv").expect(11, &["the run '1'", "-runs"]);
    call("1.dat -design named.csv").expect(3, &["named.csv", "comment[data file]"]);
}

#[test]
fn an_export_says_what_pride_will_miss() {
    let folder = Folder::with_test_data();
    folder.write("bare.csv", "peptide,proteins,pep\nAAK,P1,0.001\n");
    folder
        .run("Protea -in bare.csv -out a.mzid")
        .expect(0, &["PRIDE", "-runs", "spectrum ids", "charges", "peptide positions"]);
    folder
        .run("Protea -in small.idXML -keep all -out a.mzTab")
        .expect(0, &["without spaces", "checked spectrum ids"]);
    folder.write(
        "real.idXML",
        folder.read("small.idXML").replace("scan=", "spectrum=").replace("run 1", "run1"),
    );
    assert!(!folder.ok("Protea -in real.idXML -keep all -out a.mzTab").contains("PRIDE"));
}
