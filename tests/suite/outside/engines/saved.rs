//! The engines' tables, after R, pandas or a spreadsheet has saved them again.

use super::{folder_with_data, identified, results, run_script};
use crate::support::{Folder, Row};

const SAVE_WITH_R: &str = r##"
arguments <- commandArgs(TRUE)
for (at in seq(1, length(arguments), 2)) {
    first <- readLines(arguments[at], 2)
    skip <- as.integer(startsWith(first[1], "#version"))
    separator <- if (grepl("\t", first[skip + 1])) "\t" else ","
    write.csv(read.delim(arguments[at], sep = separator, skip = skip), file.path(arguments[at + 1], "r", "results.txt"))
}
"##;

fn is_table(file: &str) -> bool {
    ![".osw", "XML", "xml.gz", ".idparquet"].iter().any(|end| file.ends_with(end))
}

/// Each file gets a folder, with a `results.txt` in a subfolder for each way to save it.
fn save_again(folder: &Folder, files: &[&str]) {
    let mut arguments = Vec::new();
    for (number, file) in files.iter().enumerate() {
        arguments.push([format!("data/engines/{file}"), number.to_string()]);
    }
    run_script(
        folder,
        "save_again.py",
        &arguments.iter().flatten().map(String::as_str).collect::<Vec<_>>(),
    );
    // R cannot read pFind's rows, which are longer than their header.
    arguments.retain(|[file, _]| !file.ends_with(".parquet") && !file.ends_with(".spectra"));
    for [_, number] in &arguments {
        std::fs::create_dir(folder.path(number).join("r")).unwrap();
    }
    folder.write("save.R", SAVE_WITH_R);
    folder.ok(&format!("Rscript save.R {}", arguments.concat().join(" ")));
}

fn copies(folder: &Folder, number: usize) -> Vec<String> {
    let ways = folder
        .path(&number.to_string())
        .read_dir()
        .unwrap()
        .map(|way| way.unwrap().file_name().into_string().unwrap());
    ways.filter(|way| way != "original").map(|way| format!("{number}/{way}/results.txt")).collect()
}

/// R and spreadsheets keep 15 digits, and R rewrites the names of runs that are columns.
fn comparable(mut row: Row) -> Row {
    for (column, cell) in &mut row {
        match cell.parse::<f64>() {
            Ok(number) => *cell = format!("{:.5e}", number * (1.0 + 1e-9)),
            Err(_) if column == "run" || column == "score_name" => {
                cell.retain(|c| c.is_alphanumeric() && c != 'X')
            }
            Err(_) => {}
        }
    }
    row
}

fn result(folder: &Folder, file: &str) -> Vec<Row> {
    let outputs = "-keep all -out_psms psms.tsv -out_groups groups.tsv";
    let outcome = folder.run(&format!("Protea -in {file} {outputs}"));
    if outcome.code != 0 {
        outcome.expect(11, &["no usable score"]);
        folder.ok(&format!("ProteaExport -in {file} {outputs}"));
    }
    let mut rows: Vec<_> = ["psms.tsv", "groups.tsv"]
        .iter()
        .flat_map(|name| folder.table(name))
        .map(comparable)
        .collect();
    rows.sort();
    rows
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA, R and pandas"]
fn each_table_of_psms_gives_the_same_result() {
    let folder = folder_with_data();
    let rows = results(&folder);
    let files: Vec<_> =
        rows.iter().map(|row| row["file"].as_str()).filter(|file| is_table(file)).collect();
    assert_eq!(files.len(), 33);
    save_again(&folder, &files);
    let mut differences = Vec::new();
    for (number, file) in files.iter().enumerate() {
        let expected = result(&folder, &format!("{number}/original/results.txt"));
        assert!(copies(&folder, number).len() >= 5);
        for copy in copies(&folder, number) {
            let found = result(&folder, &copy);
            if found != expected {
                let first = found.iter().zip(&expected).find(|(found, expected)| found != expected);
                differences.push(format!("{file} as {copy}: {first:?}"));
            }
        }
    }
    assert!(differences.is_empty(), "{differences:#?}");
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA, R and pandas"]
fn each_table_of_proteins_gives_the_same_runs() {
    let folder = folder_with_data();
    let files = [
        "diann/report.pg_matrix.tsv",
        "maxquant/galaxy_tmt_proteinGroups.txt",
        "fragpipe/v21.1_combined_protein.tsv",
        "qpx/quantmsio_pg.parquet",
    ];
    save_again(&folder, &files);
    for (number, file) in files.iter().enumerate() {
        let expected = identified(&folder, &format!("{number}/original/results.txt"));
        for copy in copies(&folder, number) {
            assert_eq!(identified(&folder, &copy), expected, "{file} as {copy}");
        }
    }
}
