//! Real files of current search engines, with counts from an independent reader.

mod saved;

use super::openms::{assert_valid, python};
use super::{folder_with_data, variable};
use crate::support::{Folder, ROOT, Row};

fn manifest(folder: &Folder) -> Vec<Row> {
    folder.table("data/engines/manifest.tsv")
}

/// Those with peptides, and not only proteins.
fn results(folder: &Folder) -> Vec<Row> {
    manifest(folder).into_iter().filter(|row| !row["peptides"].is_empty()).collect()
}

/// The number that stands after `label` in the manifest's note.
fn noted(row: &Row, label: &str) -> Option<usize> {
    row["note"].split_once(label)?.1.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

fn run_script(folder: &Folder, name: &str, arguments: &[&str]) {
    let (python, script) =
        (variable("PROTEA_TEST_PYTHON"), format!("{ROOT}/tests/suite/outside/engines/{name}"));
    folder.run_words(&[&[&python[..], &script], arguments].concat()).expect(0, &[]);
}

/// The manifest leaves out the fixed modifications that MaxQuant does not name, and those that Byologic has in a column of
/// their own. The masses in those files have them.
fn omits_carbamidomethyl(file: &str) -> bool {
    file.starts_with("maxquant/") || file == "byonic/byologic.csv"
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn files_are_read_with_the_counts_of_the_manifest() {
    let folder = folder_with_data();
    let (files, mut differences) = (results(&folder), Vec::new());
    assert_eq!(files.len(), 39);
    for row in files {
        let file = &row["file"];
        folder.ok(&format!("ProteaExport -in data/engines/{file} -keep all -out_psms psms.tsv -out_summary summary.json"));
        for count in ["psms", "peptides", "accessions", "decoy_psms", "runs"] {
            let found = folder.json("summary.json")[count].to_string();
            if !row[count].is_empty() && found != row[count] {
                differences.push(format!("{file}: {found} {count}, not {}", row[count]));
            }
        }
        let is_modified = |psm: &&Row| match omits_carbamidomethyl(file) {
            true => psm["peptidoform"].replace("C[Carbamidomethyl]", "C") != psm["peptide"],
            false => psm["peptidoform"] != psm["peptide"],
        };
        let (found, expected) = (
            folder.table("psms.tsv").iter().filter(is_modified).count(),
            noted(&row, "modified PSMs: "),
        );
        if !row["psms"].is_empty() && found != expected.unwrap_or(0) {
            differences.push(format!("{file}: {found} modified PSMs, not {expected:?}"));
        }
    }
    assert!(differences.is_empty(), "{differences:#?}");
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA, xmllint and pyopenms"]
fn files_go_through_the_whole_job_or_say_what_they_lack() {
    let folder = folder_with_data();
    for (number, row) in results(&folder).iter().enumerate() {
        let file = &row["file"];
        let job = format!(
            "Protea -in data/engines/{file} -psm_fdr 1 -psm_pep 1 -keep all -out_groups groups.tsv"
        );
        match file.as_str() {
            "alphadia/alphadia_1.10_precursors.tsv" => {
                folder.run(&job).expect(11, &["no column of accessions", "no usable score"]);
                continue;
            }
            "alphapept/AlphaPept_subset.csv.gz" => {
                folder.run(&job).expect(11, &["no usable score", "score, q_value"]);
                continue;
            }
            _ => folder.ok(&format!("{job} -out {number}.idXML -out_report report.html")),
        };
        let groups = folder.groups("groups.tsv");
        assert!(!groups.is_empty(), "{file}");
        for format in ["mzid", "mzTab"] {
            folder.ok(&format!("ProteaExport -in {number}.idXML -keep all -out out.{format}"));
            folder.ok(&format!("ProteaExport -in out.{format} -keep all -out_groups groups.tsv"));
            assert_eq!(folder.groups("groups.tsv"), groups, "{file} as {format}");
        }
        assert_valid(&folder, &format!("{number}.idXML"), "IdXML_1_5");
        assert_valid(&folder, "out.mzid", "mzIdentML1.2.0");
    }
    python(
        &folder,
        "import glob, pyopenms\nfor name in glob.glob('*.idXML'):\n    assert len(pyopenms.FileHandler().loadIdentifications(name)[1]) > 0\n",
    );
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA and pyopenms"]
fn our_peptidoforms_have_the_masses_that_the_files_state() {
    run_script(&folder_with_data(), "masses.py", &[]);
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn tables_of_proteins_give_their_runs_and_say_what_they_are() {
    let folder = folder_with_data();
    for (file, what, runs, pairs) in [
        ("diann/report.pg_matrix.tsv", "DIA-NN's matrix", 27, 19_089),
        ("maxquant/galaxy_tmt_proteinGroups.txt", "MaxQuant's table", 150, 620),
        ("fragpipe/v21.1_combined_protein.tsv", "FragPipe's table", 18, 62),
        ("qpx/quantmsio_pg.parquet", "QPX's table", 7, 2007),
        // The second of its two groups is a decoy.
        ("protxml/pyteomics.prot.xml", "protXML", 1, 1),
    ] {
        folder
            .run(&format!("Protea -in data/engines/{file} -out_groups groups.tsv"))
            .expect(3, &[what, "ProteaRecover"]);
        let found = identified(&folder, &format!("data/engines/{file}"));
        assert_eq!(found, (runs, pairs), "{file}");
    }
}

/// The number of runs, and that of the pairs of a protein and a run which has it.
fn identified(folder: &Folder, file: &str) -> (usize, usize) {
    folder.write("sets.gmt", "set\t\tP1\tP2\tP3\tP4\tP5\n");
    folder.ok(&format!(
        "ProteaRecover -in {file} -complexes sets.gmt -force -out_recovery rates.tsv"
    ));
    let counts = folder.column("rates.tsv", "identified");
    (counts.len(), counts.iter().map(|count| count.parse::<usize>().unwrap()).sum())
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn each_database_of_contaminants_marks_its_proteins() {
    let folder = folder_with_data();
    folder.write("a.csv", "peptide,proteins,pep\nAAK,sp|P00761|TRYP_PIG,0.001\nCCK,P02769,0.002\nDDK,sp|P04637|P53_HUMAN,0.003\n");
    for row in manifest(&folder).iter().filter(|row| row["file"].starts_with("contaminants/")) {
        folder.ok(&format!(
            "Protea -in a.csv -contaminants data/engines/{} -out_groups groups.tsv",
            row["file"]
        ));
        assert_eq!(folder.column("groups.tsv", "contaminant"), ["1", "1", "0"], "{}", row["file"]);
    }
}
