//! Reads the tables of known producers as if they were unknown. Each must come out right, or else
//! with a doubt or a refusal that names one of its columns.

use std::path::{Path, PathBuf};

use super::super::columns::ColumnNames;
use super::super::layout::Table;
use super::super::names::Keys;
use super::super::producer::PLAIN;
use super::super::{parquet, recognition, text};
use super::{complete, doubts};
use crate::base::error::Result;
use crate::io::source::Source;
use crate::model::Tables;
use crate::notation::ProForma;

/// What inference and counting rest on. Modifications that only a stated mass reveals are in no column.
fn facts(table: Table, mut data: Tables) -> (Vec<String>, Vec<String>) {
    let table = Table { stated_masses: None, ..table };
    complete(&mut data, &table, "test");
    let doubts = doubts::of(&data, &table);
    let mut data = crate::formats::finish_reading(data, "test", "PSM table");
    crate::compile::run(&mut data, &crate::compile::Settings::default()).unwrap();
    let mut rows = Vec::new();
    for psm in data.psms.ids() {
        let mut accessions: Vec<_> =
            data.psms.proteins(psm).map(|id| data.proteins.accession(id)).collect();
        accessions.sort_unstable();
        let peptidoform = ProForma(&data.peptides, data.psms.peptidoform[psm]);
        rows.push(format!(
            "{:?} {peptidoform} {accessions:?} {}",
            data.run_of(psm),
            data.psms.is_decoy(psm)
        ));
    }
    rows.sort();
    (rows, doubts)
}

type Reading = Result<(Table, Tables)>;

/// The header, and the table as its producer's and as an unknown one. `None` if it is no producer's.
fn read_both_ways(path: &Path) -> Option<(Vec<String>, Reading, Reading)> {
    let (open, chosen) = (|| Source::open(path).unwrap(), &ColumnNames::default());
    let head = open().head;
    if parquet::detect(&head) {
        let stored = crate::io::parquet::Table::open(open()).unwrap();
        let names = stored.column_names();
        let producer = recognition::producer_of(&names, chosen)?;
        return Some((
            names,
            parquet::read_as(&stored, producer, chosen),
            parquet::read_as(&stored, &PLAIN, chosen),
        ));
    }
    let header = || text::find_header(&head, chosen);
    let [known, unknown] = [header()?.1, &PLAIN]
        .map(|producer| text::read_as(open(), header().unwrap().0, producer, chosen));
    Some((header()?.0.names, known, unknown))
}

/// Says whether the file is a producer's table.
fn check(path: &Path) -> bool {
    let Some((names, known, unknown)) = read_both_ways(path) else { return false };
    let (table, data) = known.unwrap();
    let (expected, _) = facts(table, data);
    let chosen = ColumnNames::default();
    let messages = match (recognition::plain(&Keys::of(&names), &chosen), unknown) {
        (None, _) => vec![recognition::ask_for_columns(&names, &chosen).unwrap().to_string()],
        (_, Err(error)) => vec![error.to_string()],
        (_, Ok((table, data))) => match facts(table, data) {
            (found, _) if found == expected => return true,
            (_, doubts) => doubts,
        },
    };
    let names_column = |name: &String| {
        messages.iter().any(|text| text.contains(&format!("'{}'", name.replace('\n', " "))))
    };
    assert!(
        names.iter().any(names_column),
        "{} is misread, with only {messages:?}",
        path.display()
    );
    println!("{}: {messages:#?}", path.display());
    true
}

fn tables_below(folder: PathBuf) -> usize {
    let mut count = 0;
    for family in
        folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir())
    {
        let files = family.read_dir().unwrap().map(|entry| entry.unwrap().path());
        count += files.filter(|path| path.is_file() && check(path)).count();
    }
    count
}

#[test]
fn no_sample_is_misread_in_silence_without_its_declaration() {
    let count = tables_below(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/engines"));
    assert!(count >= super::super::producers::all().count());
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn no_real_file_is_misread_in_silence_without_its_declaration() {
    assert_eq!(
        tables_below(Path::new(&std::env::var("PROTEA_TEST_DATA").unwrap()).join("engines")),
        33
    );
}
