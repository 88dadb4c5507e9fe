//! Bad input gets a message with the file, the place and a remedy, and costs the user nothing.

use crate::support::{EXAMPLE, Folder, Outcome, gzip};

fn run_on(content: impl AsRef<[u8]>, options: &str) -> Outcome {
    let folder = Folder::new();
    folder.write("input.dat", content);
    folder.run(&format!("Protea -in input.dat -out_groups groups.tsv {options}"))
}

#[test]
fn missing_empty_and_unrecognised_files() {
    let folder = Folder::with_example();
    folder
        .run("Protea -in nowhere.idXML -out a.idXML")
        .expect(1, &["nowhere.idXML", "does not exist"]);
    folder
        .run(&format!("Protea -in {EXAMPLE} -fasta no.fasta -out a.idXML"))
        .expect(1, &["no.fasta"]);
    folder.run("Protea -in . -out a.idXML").expect(2, &["cannot be read"]);
    folder.run("Protea -in simulated.fasta -out a.idXML").expect(6, &["simulated.fasta", "-fasta"]);
    folder
        .run(&format!("Protea -in {EXAMPLE} -fasta simulated.decoy.tsv -out a.idXML"))
        .expect(3, &["line 1", "FASTA header"]);
    run_on("", "").expect(4, &["input.dat", "empty"]);
    run_on(gzip(b" \n"), "").expect(4, &["input.dat", "empty"]);
    run_on("name\tvalue\na\t1\n", "")
        .expect(3, &["input.dat", "not recognised", "-columns:peptide"]);
    run_on("<mzML/>", "").expect(3, &["<mzML>"]);
    run_on([0, 159, 146, 150, 0, 0], "").expect(3, &["binary"]);
}

#[test]
fn a_truncated_file_is_never_taken_for_a_shorter_one() {
    let folder = Folder::with_example();
    for format in ["idXML", "mzid"] {
        folder.ok(&format!("Protea -in {EXAMPLE} -out whole.{format}"));
        let whole = folder.read(&format!("whole.{format}"));
        for length in (1..12).map(|part| part * whole.len() / 12).chain([50, whole.len() - 3]) {
            run_on(&whole[..length], "").expect(3, &["input.dat"]);
        }
        run_on(&whole[..whole.len() / 2], "").expect(3, &[", line ", "truncated"]);
    }
    folder.ok(&format!("Protea -in {EXAMPLE} -out whole.mzTab"));
    let whole = folder.read("whole.mzTab");
    run_on(&whole[..whole.find("\nPSH").unwrap()], "").expect(3, &["truncated", "0 of its"]);
    run_on("MTD\tmzTab-version\t1.0.0\n", "").expect(3, &["no PSM section"]);
    run_on(&whole[..whole.len() - 30], "").expect(3, &[", line ", "cells"]);
    let table = folder.read("simulated.target.tsv");
    run_on(&table[..table.find("\tK.").unwrap()], "").expect(3, &["input.dat, line 2", "cells"]);
    run_on(&table[..table.len() - 2], "").expect(0, &["may be truncated"]);
    let packed = gzip(table.as_bytes());
    run_on(&packed[..packed.len() - 9], "").expect(3, &["gzip"]);
}

#[test]
fn bad_values_name_their_place() {
    let header = "peptide\tproteins\tpep\nAAK\tP1\t0.1\n";
    run_on(format!("{header}CCK\tP2\tlow\n"), "").expect(3, &["input.dat, line 3", "pep is 'low'"]);
    run_on(format!("{header}12\tP2\t0.1\n"), "").expect(3, &["line 3", "'12' is no peptide"]);
    run_on(format!("{header}CCK\tP2\t7\n"), "")
        .expect(11, &["input.dat", "CCK", "between 0 and 1"]);
    run_on(format!("{header}CCK\tP2\tNaN\n"), "").expect(0, &["lack the score", "CCK"]);
    let hit = r#"<IdXML><IdentificationRun><PeptideIdentification>
        <PeptideHit sequence="AAK" protein_refs="PH_9"/></PeptideIdentification></IdentificationRun></IdXML>"#;
    run_on(hit, "").expect(3, &["line 2", "'PH_9'"]);
}

#[test]
fn no_usable_score() {
    run_on("peptide,proteins\nAAK,P1\n", "").expect(11, &["input.dat", "no usable score", "'pep'"]);
    run_on("peptide,proteins,fit,mass\nAAK,P1,3,4\n", "").expect(11, &["-score: fit, mass"]);
    run_on("peptide,proteins,pep\nAAK,P1,0.1\n", "-score xcorr")
        .expect(6, &["no score 'xcorr'", "pep"]);
}

#[test]
fn no_decoys() {
    let table = "peptide,proteins,score\nAAK,P1,30\n";
    run_on(table, "-decoy_pattern ^REV")
        .expect(11, &["input.dat", "no decoys", "'^REV'", "P1", "-force"]);
    run_on(table, "-decoy_pattern ^REV -force").expect(0, &["no decoys"]);
    run_on(table, "-method proinfer").expect(11, &["input.dat", "ProInfer needs"]);
    run_on(table, "-method bayesian").expect(11, &["input.dat", "bayesian needs PEPs"]);
    run_on(table, "").expect(0, &["those of -method occam"]);
    let folder = Folder::new();
    for (score, q_value, phrase) in
        [("score", "", "left empty"), ("pep", "0.005", "from the PSMs' probabilities")]
    {
        folder.write("a.csv", format!("peptide,proteins,{score}\nAAK,P1,0.005\n"));
        folder
            .run("Protea -in a.csv -method occam -out_groups groups.tsv")
            .expect(0, &["no decoys in a.csv", phrase, "DECOY_", "-decoy_pattern"]);
        assert_eq!(folder.column("groups.tsv", "q_value")[0].get(..5).unwrap_or(""), q_value);
    }
}

#[test]
fn steps_that_lack_their_input() {
    let folder = Folder::with_example();
    let call = |options: &str| folder.run(&format!("Protea -in {EXAMPLE} -out a.idXML {options}"));
    call("-method proinfer").expect(11, &["simulated.target.tsv", "lengths", "-fasta"]);
    folder.write("other.gmt", "X\tna\tTP53\tMDM2\n");
    call("-complexes other.gmt").expect(11, &["other.gmt", "MDM2", "SIM0"]);
    folder.write("corum.txt", "ComplexName\tOrganism\tsubunits(UniProt IDs)\nX\tMouse\tSIM00001\n");
    call("-complexes corum.txt -species 9606").expect(6, &["corum.txt", "Mouse"]);
    folder
        .run(&format!("ProteaRescore -in {EXAMPLE} -complexes other.gmt -out a.idXML"))
        .expect(11, &["ProteaInfer"]);
}

#[test]
fn an_empty_result_is_written_and_explained() {
    let folder = Folder::new();
    folder.write("a.csv", "peptide,proteins,score\nAAK,P1,30\nCCK,DECOY_P2,10\n");
    folder
        .run("Protea -in a.csv -out_groups groups.tsv")
        .expect(0, &["None of the 2 PSMs", "-psm_fdr"]);
    assert!(
        folder.read("groups.tsv").starts_with("accessions\tscore\tq_value\tdecoy")
            && folder.table("groups.tsv").is_empty()
    );
    folder
        .run("Protea -in a.csv -psm_fdr 1 -out_groups groups.tsv")
        .expect(0, &["No protein group is within 1%"]);
}

#[test]
fn a_newer_format_version_is_refused() {
    let folder = Folder::with_example();
    folder.ok(&format!("ProteaCompile -in {EXAMPLE} -out a.idXML"));
    let newer = folder
        .read("a.idXML")
        .replace(r#"format_version" value="2""#, r#"format_version" value="99""#);
    run_on(newer, "").expect(11, &["newer Protea", "Update"]);
}
