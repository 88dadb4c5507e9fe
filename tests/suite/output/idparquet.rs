//! `.idparquet` between the steps, as a folder on the disk, and damaged.

use std::sync::Arc;

use parquet::basic::Compression;
use parquet::data_type::{ByteArray, ByteArrayType};
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;
use protea::simulate::Settings;

use crate::support::{EXAMPLE, Folder};

#[test]
fn it_keeps_all_that_idxml_keeps() {
    let folder = Folder::with_test_data();
    folder.write("odd.tsv", "scan\tpeptide\tproteins\tpep\tnote\n1\tSA[Phospho]M[odd name]K\tX;Y\t0.1\t=µ\n2\tAAK\tDECOY_X\t0.9\t\n");
    for input in ["small.idXML", "version_1.idXML", "odd.tsv", "small.idXML odd.tsv"] {
        for tool in ["ProteaCompile", "Protea -psm_fdr 1 -keep all"] {
            for format in ["idXML", "idparquet"] {
                folder.ok(&format!("{tool} -in {input} -out a.{format}"));
                folder.ok(&format!("ProteaCompile -in a.{format} -out from_{format}.idXML"));
            }
            assert_eq!(
                folder.read("from_idparquet.idXML"),
                folder.read("from_idXML.idXML"),
                "{tool} {input}"
            );
        }
    }
}

#[test]
fn a_chain_through_it_equals_protea_on_any_number_of_threads() {
    let folder = Folder::new();
    // Enough for several row groups.
    let runs = folder.simulate(&Settings { psms: 20_000, ..Settings::example() }, 2).join(" ");
    let tables = |name: &str| {
        format!(
            "-out_groups {name}.groups.tsv -out_psms {name}.psms.tsv -out_peptides {name}.peptides.tsv"
        )
    };
    folder.ok(&format!(
        "Protea -in {runs} -fasta simulated.fasta -complexes simulated.complexes.gmt {}",
        tables("whole")
    ));
    folder.ok(&format!("ProteaCompile -in {runs} -fasta simulated.fasta -out 1.idparquet"));
    folder.ok("ProteaFDR -in 1.idparquet/ -out 2.idparquet -threads 3");
    folder.ok("ProteaFDR -in 1.idparquet -out single -out_type idparquet");
    assert!(folder.bytes("2.idparquet/psms.parquet") == folder.bytes("single/psms.parquet"));
    folder.ok("ProteaInfer -in 2.idparquet -out 3.idparquet");
    folder.ok("ProteaRescore -in 3.idparquet -complexes simulated.complexes.gmt -out 4.idparquet");
    folder.ok(&format!("ProteaExport -in 4.idparquet {}", tables("chain")));
    for table in ["groups", "psms", "peptides"] {
        assert!(
            folder.read(&format!("chain.{table}.tsv"))
                == folder.read(&format!("whole.{table}.tsv")),
            "{table}"
        );
    }
    folder.ok("ProteaCount -in 1.idparquet -groups 4.idparquet -out counts.tsv");
    assert_eq!(
        folder.column("counts.tsv", "accessions"),
        folder.column("whole.groups.tsv", "accessions")
    );
}

#[test]
fn a_folder_is_replaced_whole_or_not_at_all() {
    let folder = Folder::with_example();
    folder.ok(&format!("ProteaCompile -in {EXAMPLE} -out a.idparquet"));
    let (names, earlier) = (folder.names(), folder.bytes("a.idparquet/psms.parquet"));
    let job = format!("ProteaFDR -in {EXAMPLE} -out a.idparquet");

    folder.run(&format!("{job} -out_summary /dev/full")).expect(5, &["/dev/full"]);
    folder.run(&format!("{job} -out_summary a.idparquet/summary.json")).expect(6, &["overwrite"]);
    folder.run("ProteaFDR -in a.idparquet -out a.idparquet").expect(6, &["overwrite"]);
    folder.write("a.idparquet/notes.txt", "mine");
    folder.run(&job).expect(5, &["notes.txt", "left as it is"]);
    assert!(folder.names() == names && folder.bytes("a.idparquet/psms.parquet") == earlier);

    std::fs::remove_file(folder.path("a.idparquet/notes.txt")).unwrap();
    folder.ok(&job);
    assert!(folder.names() == names && folder.bytes("a.idparquet/psms.parquet") != earlier);
    folder.write("file.idparquet", "mine");
    folder.run("ProteaFDR -in a.idparquet -out file.idparquet").expect(5, &["this is a file"]);
}

/// A table whose columns are all text, with the same value in each cell.
fn text_table(columns: &[&str], value: &str, rows: usize) -> Vec<u8> {
    let fields: String =
        columns.iter().map(|name| format!("required binary {name} (STRING);")).collect();
    let schema = Arc::new(parse_message_type(&format!("message m {{ {fields} }}")).unwrap());
    let properties = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_statistics_enabled(EnabledStatistics::None);
    let mut file =
        SerializedFileWriter::new(Vec::new(), schema, Arc::new(properties.build())).unwrap();
    let mut group = file.next_row_group().unwrap();
    while let Some(mut column) = group.next_column().unwrap() {
        column
            .typed::<ByteArrayType>()
            .write_batch(&vec![ByteArray::from(value); rows], None, None)
            .unwrap();
        column.close().unwrap();
    }
    group.close().unwrap();
    file.into_inner().unwrap()
}

#[test]
fn a_damaged_file_is_named_with_its_fault() {
    let folder = Folder::with_test_data();
    folder.ok("Protea -in small.idXML -keep all -out a.idparquet");
    let whole = folder.bytes("a.idparquet/proteins.parquet");
    let mut scrambled = whole.clone();
    scrambled[4..200].fill(0xff);
    let cases = [
        (Vec::new(), 4, "empty"),
        (whole[..whole.len() / 2].to_vec(), 3, "truncated"),
        (b"accession\nP1\n".to_vec(), 3, "no Parquet file"),
        (scrambled, 3, "damaged"),
        (text_table(&["run_identifier"], "Protea", 1), 3, "'accession' is missing"),
        (
            text_table(&["run_identifier", "accession", "score"], "Protea", 1),
            3,
            "'score' has the wrong type",
        ),
        (
            text_table(&["run_identifier", "accession", "metavalues"], "Protea", 1),
            3,
            "must hold lists",
        ),
        (text_table(&["run_identifier", "accession"], "other", 1), 3, "row 1: the run 'other'"),
        (
            text_table(&["run_identifier", "accession"], &"A".repeat(100_000), 5000),
            3,
            "more memory than the limit",
        ),
    ];
    for (content, code, problem) in cases {
        folder.write("a.idparquet/proteins.parquet", content);
        folder
            .run("ProteaExport -in a.idparquet -out b.idXML")
            .expect(code, &["a.idparquet/proteins.parquet", problem]);
    }
    std::fs::remove_file(folder.path("a.idparquet/proteins.parquet")).unwrap();
    folder.run("ProteaExport -in a.idparquet -out b.idXML").expect(3, &["lacks proteins.parquet"]);
    folder
        .run("ProteaExport -in a.idparquet/psms.parquet -out b.idXML")
        .expect(3, &["Give the whole folder"]);
    folder.write("a.idparquet/consensus_features.parquet", "");
    folder.run("ProteaExport -in a.idparquet -out b.idXML").expect(6, &["holds features"]);
}
