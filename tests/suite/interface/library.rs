//! The library gives what the tools give.

use protea::{Dataset, ErrorKind, Matrix, Psm, compile, confidence, count, infer, recover};

use crate::support::{EXAMPLE, Folder, cells, number, tool_folder};

fn example_in_memory(folder: &Folder) -> Dataset {
    let mut psms = Vec::new();
    for file in EXAMPLE.split(' ') {
        for line in folder.read(file).lines().skip(1) {
            let cells: Vec<_> = line.split('\t').collect();
            let peptide = &cells[5][2..cells[5].len() - 2];
            let mut psm = Psm::new(peptide, &cells[6..], "pep", cells[4].parse().unwrap());
            (psm.spectrum, psm.run) = (cells[0].to_owned(), cells[1].to_owned());
            psms.push(psm);
        }
    }
    let mut data = Dataset::from_psms(psms).unwrap();
    compile::run(&mut data, &compile::Settings::default()).unwrap();
    confidence::run(&mut data, &confidence::Settings::default()).unwrap();
    infer::run(&mut data, &infer::Settings::default()).unwrap();
    data
}

#[test]
fn psms_from_memory_come_back_as_in_the_tables() {
    let folder = Folder::with_example();
    let data = example_in_memory(&folder);
    let tables = "-out_groups groups.tsv -out_peptides peptides.tsv -out_psms psms.tsv";
    folder.ok(&format!("Protea -in {EXAMPLE} -keep all {tables}"));
    let expected = |table: &str, columns: &str| -> Vec<(String, Option<f64>)> {
        let rows = folder.table(table);
        let q_values = rows.iter().map(|row| row["q_value"].parse().ok());
        cells(&rows, columns).into_iter().zip(q_values).collect()
    };
    let groups: Vec<_> =
        data.groups().map(|group| (group.accessions.join(";"), group.q_value)).collect();
    assert_eq!(groups, expected("groups.tsv", "accessions"));
    let peptides =
        data.peptides().map(|row| (format!("{} {}", row.best.peptide, row.psms), row.q_value));
    assert_eq!(peptides.collect::<Vec<_>>(), expected("peptides.tsv", "peptide psms"));
    let psms = data.psms().map(|psm| {
        (
            format!("{} {} {} {}", psm.run, psm.spectrum, psm.peptidoform, psm.proteins.join(";")),
            psm.q_value,
        )
    });
    assert_eq!(psms.collect::<Vec<_>>(), expected("psms.tsv", "run spectrum peptidoform proteins"));
    assert!(
        data.proteins().all(|protein| protein.decoy == protein.accession.starts_with("DECOY_"))
    );
    assert_eq!(data.proteins().count(), data.counts().accessions);
}

#[test]
fn counts_and_predictions_are_those_of_the_tools() {
    let folder = Folder::with_example();
    let counts = count::run(&example_in_memory(&folder), &count::Settings::default()).unwrap();
    folder.ok(&format!("ProteaCount -in {EXAMPLE} -out counts.tsv"));
    let rows: Vec<_> =
        counts.rows().map(|(names, values)| format!("{} {}", names.join(";"), values[0])).collect();
    assert_eq!(rows, cells(&folder.table("counts.tsv"), "accessions simulated_1"));

    let complexes = protea::read_complexes(folder.path("simulated.complexes.gmt")).unwrap();
    let mut settings = recover::Settings::default();
    settings.min_score = 0.5;
    let missing = recover::run(&counts, &complexes, recover::Method::Protrec, &settings).unwrap();
    folder.ok("ProteaRecover -in counts.tsv -complexes simulated.complexes.gmt -min_score 0.5 -out missing.tsv");
    let mut expected = folder.table("missing.tsv");
    expected.retain(|row| row["status"] != "identified");
    assert!(missing.len() == expected.len() && missing[0].predicted);
    for (found, row) in missing.iter().zip(&expected) {
        assert_eq!(
            (&found.protein, found.value, found.predicted),
            (&row["protein"], number(row, "score"), row["status"] == "predicted")
        );
    }
    let list = Matrix::of_proteins("one", &["SIM00001"]);
    let refused = recover::run(&list, &complexes, recover::Method::Gsea, &settings);
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::Incompatible);
}

#[test]
fn psms_of_one_spectrum_compete_and_bad_ones_are_named() {
    let psm = |peptide, pep| {
        let mut psm = Psm::new(peptide, &["P1"], "pep", pep);
        psm.spectrum = "scan=1".to_owned();
        psm
    };
    let mut data = Dataset::from_psms([psm("AAAK", 0.2), psm("CCCK", 0.1)]).unwrap();
    compile::run(&mut data, &compile::Settings::default()).unwrap();
    confidence::run(&mut data, &confidence::Settings::default()).unwrap();
    let found: Vec<_> = data.psms().map(|psm| (psm.peptide, psm.q_value)).collect();
    assert_eq!(found, [("CCCK", Some(0.1)), ("AAAK", None)]);
    assert_eq!(
        count::run(&data, &count::Settings::default()).unwrap_err().kind(),
        ErrorKind::Incompatible
    );

    let error = Dataset::from_psms([psm("AAAK", 0.2), psm("42", 0.1)]).unwrap_err();
    assert!(error.to_string().starts_with("psms: row 2: '42' is no peptide"), "{error}");
}

#[test]
fn a_tool_finds_protea_through_a_link_and_says_if_it_is_gone() {
    let (folder, tool) = (Folder::new(), tool_folder().join("ProteaFDR"));
    std::os::unix::fs::symlink(&tool, folder.path("linked")).unwrap();
    folder.run_words(&["sh", "-c", "./linked --version"]).expect(0, &["ProteaFDR "]);
    let copy = format!("cp '{}' copied && ./copied --version", tool.display());
    folder.run_words(&["sh", "-c", &copy]).expect(14, &["needs the executable Protea"]);
}
