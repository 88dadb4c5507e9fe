//! `-spectra` finds the spectra's own ids, however the engine has numbered them.

use crate::support::{Folder, cells};

const FRAGMENT_SCANS: usize = 30;

fn mz(spectrum: usize) -> f64 {
    400.0 + 7.25 * spectrum as f64
}

/// Every third spectrum is a survey scan.
fn position(spectrum: usize) -> usize {
    spectrum + spectrum / 2 + 1
}

fn real_id(spectrum: usize) -> String {
    format!("controllerType=0 controllerNumber=1 scan={}", 101 + position(spectrum))
}

fn term(accession: &str, name: &str, value: impl std::fmt::Display) -> String {
    format!(r#"<cvParam cvRef="MS" accession="MS:{accession}" name="{name}" value="{value}"/>"#)
}

fn mzml(shift: f64) -> String {
    let mut spectra = String::new();
    for spectrum in 0..FRAGMENT_SCANS {
        let index = position(spectrum);
        if spectrum % 2 == 0 {
            let level = term("1000511", "ms level", 1);
            spectra += &format!(
                r#"<spectrum index="{}" id="survey={index}" defaultArrayLength="0">{level}</spectrum>"#,
                index - 1
            );
        }
        let time = term("1000016", "scan start time", 60 * (spectrum + 1))
            .replace("/>", r#" unitCvRef="UO" unitAccession="UO:0000010" unitName="second"/>"#);
        spectra += &format!(
            r#"<spectrum index="{index}" id="{}" defaultArrayLength="0">{}<scanList count="1"><scan>{time}</scan></scanList>
               <precursorList count="1"><precursor><selectedIonList count="1"><selectedIon>{}{}</selectedIon></selectedIonList></precursor></precursorList></spectrum>"#,
            real_id(spectrum),
            term("1000511", "ms level", 2),
            term("1000744", "selected ion m/z", mz(spectrum) + shift),
            term("1000041", "charge state", 2),
        );
    }
    format!(r#"<mzML><run id="r"><spectrumList count="45">{spectra}</spectrumList></run></mzML>"#)
}

/// The PEPs keep the rows in their order.
fn table(header: &str, cells: impl Fn(usize) -> String) -> String {
    let rows = (0..FRAGMENT_SCANS)
        .map(|spectrum| format!("AAK\tP1\t{}e-6\t{}\n", spectrum + 1, cells(spectrum)));
    format!("peptide\tproteins\tpep\t{header}\n{}", rows.collect::<String>())
}

fn expected(row: impl Fn(usize) -> String) -> Vec<String> {
    (0..FRAGMENT_SCANS).map(row).collect()
}

#[test]
fn the_precursors_tell_which_numbering_the_engine_has_used() {
    let folder = Folder::new();
    folder.write("liver.mzML", mzml(0.0));
    let numberings: [fn(usize) -> usize; 5] =
        [|at| 101 + position(at), |at| position(at) + 1, position, |at| at + 1, |at| at];
    let mut tables = Vec::from(
        numberings.map(|number| table("scan\tmz", |at| format!("{}\t{}", number(at), mz(at)))),
    );
    tables.push(table("scan\tExpMass", |at| {
        format!("{}\t{}", position(at), 2.0 * mz(at) - 1.007276)
    }));
    tables.push(table("rt_seconds\tmz", |at| format!("{}\t{}", 60 * (at + 1), mz(at))));
    for table in tables {
        folder.write("results.tsv", &table);
        let log =
            folder.ok("Protea -in results.tsv -spectra liver.mzML -out a.mzid -out_psms psms.tsv");
        let found = cells(&folder.table("psms.tsv"), "run spectrum charge mz rt_seconds");
        assert_eq!(
            found,
            expected(|at| format!("liver.mzML {} 2 {:?} {}.0", real_id(at), mz(at), 60 * (at + 1))),
            "{table}"
        );
        assert!(folder.contains("a.mzid", "MS:1001530") && !log.contains("spectrum ids"), "{log}");
    }
}

#[test]
fn a_title_becomes_a_position_in_the_mgf_file() {
    let folder = Folder::new();
    let block = |at| {
        format!("BEGIN IONS\nTITLE=number {at}\nCHARGE=3+\nPEPMASS={}\n100 1\nEND IONS\n", mz(at))
    };
    folder.write("dataset_7.dat", (0..FRAGMENT_SCANS).rev().map(block).collect::<String>());
    folder.write("liver.tsv", table("spectrum\tmz", |at| format!("number {at}\t{}", mz(at))));
    folder.ok("ProteaExport -in liver.tsv -spectra dataset_7.dat -out a.mzid -out_psms psms.tsv");
    let found = cells(&folder.table("psms.tsv"), "run spectrum charge");
    assert_eq!(found, expected(|at| format!("liver.mgf index={} 3", FRAGMENT_SCANS - 1 - at)));
    assert!(
        folder.contains("a.mzid", "MS:1000774")
            && folder.contains("a.mzid", r#"title" value="number 4""#)
    );
}

#[test]
fn what_does_not_agree_is_left_and_named() {
    let folder = Folder::new();
    folder.write("liver.mzML", mzml(0.0));
    folder.write("kidney.mzML", mzml(2.3));
    let off = |at: usize| [0.0, 0.5017, 50.0].get(at).copied().unwrap_or(0.0);
    folder.write(
        "results.tsv",
        table("scan\tmz\tcharge", |at| format!("{}\t{}\t2", 101 + position(at), mz(at) - off(at))),
    );

    folder
        .run("Protea -in results.tsv -spectra kidney.mzML -out_psms psms.tsv")
        .expect(0, &["fit no run that still needs one (kidney.mzML)"]);
    assert_eq!(
        folder.column("psms.tsv", "spectrum"),
        expected(|at| format!("scan={}", 101 + position(at)))
    );
    folder
        .run("Protea -in results.tsv -spectra kidney.mzML liver.mzML -out a.mzTab -out_psms psms.tsv")
        .expect(0, &["not in the files of -spectra (1)", "spectra for which the engine reports another (1)"]);
    assert_eq!(
        folder.column("psms.tsv", "spectrum")[..4],
        [real_id(0), real_id(1), "scan=105".to_owned(), real_id(3)]
    );

    folder
        .run("Protea -in results.tsv -runs liver.mzML -out a.mzid")
        .expect(0, &["checked spectrum ids", "-spectra"]);
    assert!(folder.contains("a.mzid", "MS:1000776") && !folder.contains("a.mzid", "MS:1001530"));
}

#[test]
fn files_that_were_mixed_up_or_share_a_name_go_by_their_precursors() {
    let folder = Folder::new();
    for (run, file, shift) in [("a", "1/b.mzML", 0.0), ("b", "2/a.mzML", 2.3)] {
        folder.write(
            &format!("{run}.tsv"),
            table("scan\tmz", |at| format!("{}\t{}", position(at), mz(at) + shift)),
        );
        std::fs::create_dir(folder.path(&file[..1])).unwrap();
        folder.write(file, mzml(shift));
        folder.write(&format!("{}/same.mzML", &file[..1]), mzml(shift));
    }
    for (files, expected) in [
        ("2/a.mzML 1/b.mzML", ["b.mzML", "a.mzML"]),
        ("2/same.mzML 1/same.mzML", ["1/same.mzML", "2/same.mzML"]),
    ] {
        let log = folder
            .ok(&format!("Protea -in a.tsv b.tsv -spectra {files} -out a.mzid -out_psms psms.tsv"));
        let rows = cells(&folder.table("psms.tsv"), "run mz");
        assert!(
            rows.contains(&format!("{} 400.0", expected[0]))
                && rows.contains(&format!("{} 402.3", expected[1])),
            "{rows:?}"
        );
        assert_eq!(log.contains("a name of its own"), files.contains("same"), "{log}");
    }
}
