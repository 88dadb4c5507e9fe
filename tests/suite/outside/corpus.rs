//! Files from many producers, with counts from independent readers.

use super::folder_with_data;
use crate::support::{Folder, Row};

const COUNTS: [&str; 4] = ["spectra", "psms", "peptides", "accessions"];

pub fn manifest(folder: &Folder) -> Vec<Row> {
    let is_read = |row: &Row| {
        ["idXML", "mzid", "mzTab", "pout"].contains(&row["format"].as_str())
            && !row["psms"].is_empty()
    };
    folder.table("data/formats/manifest.tsv").into_iter().filter(is_read).collect()
}

/// Where Protea rightly differs from the manifest.
fn exception(file: &str, count: &str) -> Option<&'static str> {
    match (file, count) {
        // The manifest keeps the peptide position that Tide appends to each accession.
        ("mzTab/tide.mzTab", "accessions") => Some("54"),
        _ => None,
    }
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn files_are_read_with_the_counts_of_the_manifest() {
    let folder = folder_with_data();
    let files = manifest(&folder);
    assert_eq!(files.len(), 29);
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
