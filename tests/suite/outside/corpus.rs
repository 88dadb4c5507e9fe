//! Files from many producers, with counts from independent readers.

use super::folder_with_data;
use crate::support::{Folder, Row};

const COUNTS: [&str; 4] = ["spectra", "psms", "peptides", "accessions"];

pub fn manifest(folder: &Folder) -> Vec<Row> {
    let rows = folder.table("data/formats/manifest.tsv");
    rows.into_iter().filter(|row| !row["psms"].is_empty()).collect()
}

/// Where Protea rightly differs from the manifest.
fn exception(file: &str, count: &str) -> Option<&'static str> {
    match (file, count) {
        // The manifest keeps the peptide position that Tide appends to each accession.
        ("mzTab/tide.mzTab", "accessions") => Some("54"),
        // The manifest leaves out the two decoys, which have tables of their own.
        ("msf/QExHF04458.msf", "psms") => Some("55"),
        ("msf/QExHF04458.msf", "peptides") => Some("42"),
        _ => None,
    }
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn files_are_read_with_the_counts_of_the_manifest() {
    let folder = folder_with_data();
    let files = manifest(&folder);
    assert_eq!(files.len(), 50);
    for row in files {
        let file = &row["file"];
        folder.ok(&format!("ProteaCompile -in data/formats/{file} -out_summary summary.json"));
        for count in COUNTS.into_iter().filter(|&count| !row[count].is_empty()) {
            assert_eq!(
                folder.json("summary.json")[count].to_string(),
                exception(file, count).unwrap_or(&row[count]),
                "{count} of {file}"
            );
        }
    }
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn special_cases_get_a_clear_message() {
    let folder = folder_with_data();
    let run =
        |file: &str| folder.run(&format!("Protea -in data/formats/{file} -out_groups groups.tsv"));
    run("idXML/empty_run.idXML").expect(0, &["no PSMs"]);
    run("idXML/denovo_novor.idXML").expect(11, &["no PSM names a protein"]);
    run("mzid/crosslink_1.3.mzid").expect(0, &["crosslinked"]);
    run("mzid/peptideshaker_dangling_refs.mzid").expect(3, &["not in the file"]);
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn converted_files_read_back_with_the_same_counts() {
    let folder = folder_with_data();
    let counts = |arguments: &str| {
        folder.ok(&format!("ProteaCompile -in {arguments} -out_summary summary.json"));
        COUNTS.map(|count| folder.json("summary.json")[count].as_u64().unwrap())
    };
    let mut differences = Vec::new();
    for row in manifest(&folder).iter().filter(|row| row["accessions"] != "0") {
        for format in ["idXML", "mzid", "mzTab"] {
            let file = &row["file"];
            let mut expected =
                compiled(file, counts(&format!("data/formats/{file} -out out.{format}")));
            let found = counts(&format!("out.{format}"));
            // mzIdentML cannot hold a PSM without a protein. The idXML has been written already.
            if format == "mzid" && folder.contains("out.idXML", r#"value="unmatched""#) {
                let text = folder.read("out.idXML");
                let mapped = text.split_inclusive("</PeptideHit>").map(|hit| {
                    match hit.split_once("<PeptideHit ") {
                        Some((before, rest)) if !rest.contains(" protein_refs=") => before,
                        _ => hit,
                    }
                });
                folder.write("mapped.idXML", mapped.collect::<String>());
                expected = counts("mapped.idXML");
            }
            if found != expected {
                differences.push(format!("{file} as {format}: {expected:?} became {found:?}"));
            }
        }
    }
    assert!(differences.is_empty(), "{differences:#?}");
}

/// Counts are of the input as it is read, and what is written has been compiled.
fn compiled(file: &str, [spectra, psms, peptides, accessions]: [u64; 4]) -> [u64; 4] {
    match file {
        // Each spectrum is listed twice, and is written once with all its PSMs.
        "idXML/percolator_adapter.idXML" | "pepXML/two_runs.pep.xml" => {
            [spectra / 2, psms, peptides, accessions]
        }
        // One decoy names a target's protein, and two name none. Each gets a decoy protein.
        "mzid/openms_3runs.mzid" => [spectra, psms, peptides, accessions + 1],
        "msf/QExHF04458.msf" => [spectra, psms, peptides, accessions + 2],
        _ => [spectra, psms, peptides, accessions],
    }
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn groups_of_epifany_fido_and_pia_are_exported_without_inference() {
    let folder = folder_with_data();
    for (file, marks) in [
        ("idXML/epifany_groups_fdr.idXML", "indistinguishable_proteins_"),
        ("idXML/fido_groups.idXML", "indistinguishable_proteins_"),
        ("mzid/pia_groups_1.2.mzid", "<ProteinAmbiguityGroup "),
    ] {
        let file = format!("data/formats/{file}");
        folder.ok(&format!("ProteaFDR -in {file} -out rated.idXML"));
        folder.ok("ProteaExport -in rated.idXML -keep all -out_groups groups.tsv");
        let groups = folder.table("groups.tsv");
        assert_eq!(groups.len(), folder.read(&file).matches(marks).count(), "{file}");
        let has_decoys = groups.iter().any(|row| row["decoy"] == "1");
        assert!(!has_decoys || groups.iter().any(|row| !row["q_value"].is_empty()), "{file}");
    }
}
