//! How members are matched, and what the rescorings make of them.

use crate::support::{EXAMPLE, Folder, cells, number};

const PSMS: &str =
    "peptide,proteins,pep\nAAK,sp|P00001-2|A_YEAST,0.001\nCCK,YBR002C,0.5\nDDK,P00003,0.2\n";
const FASTA: &str =
    ">sp|P00001-2|A_YEAST a GN=ABC1\nAAK\n>YBR002C b GN=Abc2\nCCK\n>P00003 c\nDDK\n";

fn rescored(complexes: &str, options: &str) -> Vec<String> {
    let folder = Folder::new();
    folder.write("psms.csv", PSMS);
    folder.write("db.fasta", FASTA);
    folder.write("complexes.txt", complexes);
    folder.write("names.csv", "ORF,UniProt\nYBR002C,P00002\n");
    folder.ok(&format!(
        "Protea -in psms.csv -fasta db.fasta -method proinfer -complexes complexes.txt -rescoring proinfer \
         -protein_fdr 0.2 -keep all -out_groups groups.tsv {options}"
    ));
    let rows = folder.table("groups.tsv");
    let row = rows.iter().find(|row| row["accessions"] == "YBR002C").unwrap();
    vec![
        format!("{:.4}", 1.0 - number(row, "probability")),
        row["complex"].clone(),
        row["partners"].clone(),
    ]
}

#[test]
fn members_match_by_isoform_gene_and_mapping() {
    let helped = ["0.0010", "X", "sp|P00001-2|A_YEAST"];
    let corum =
        "ComplexName\tsubunits(UniProt IDs)\tsubunits(Gene name)\nX\tQ00001;Q00002\tABC1;ABC2\n";
    assert_eq!(rescored("X\t\tP00001\tP00002\n", ""), ["0.5000", "", ""]);
    assert_eq!(rescored("X\t\tP00001\tP00002\n", "-mapping names.csv"), helped);
    assert_eq!(rescored("X\t\tabc1\tABC2\n", ""), helped);
    assert_eq!(rescored(corum, ""), helped);
}

#[test]
fn the_options_of_the_published_rescoring() {
    let complex = "X\t\tP00001\tYBR002C\tP00009\n";
    assert_eq!(rescored(complex, "-complex_score mean")[0], "0.2505");
    assert_eq!(rescored(complex, "-min_complex_size 3")[0], "0.0010");
    assert_eq!(rescored(complex, "-min_complex_size 4")[0], "0.5000");
}

#[test]
fn a_few_stray_matches_stop_the_run() {
    let folder = Folder::with_example();
    let members: String = (0..200).map(|number| format!("\tQ{number:05}")).collect();
    folder.write("other.gmt", format!("X\t\tSIM00001\tSIM00002{members}\n"));
    let call = format!("Protea -in {EXAMPLE} -complexes other.gmt -out a.idXML");
    folder.run(&call).expect(11, &["of the 202 members", "Q00000", "SIM0", "-mapping"]);
    folder.ok(&format!("{call} -force"));
}

#[test]
fn calibrated_rescoring_treats_a_decoy_like_its_target() {
    let folder = Folder::with_example();
    folder.ok(&format!(
        "Protea -in {EXAMPLE} -complexes simulated.complexes.gmt -keep all -out_groups groups.tsv"
    ));
    let (rows, complexes) = (folder.table("groups.tsv"), folder.read("simulated.complexes.gmt"));
    let shift = |row| number(row, "score") - number(row, "score_before_rescoring");
    let mut pairs = 0;
    for decoy in rows.iter().filter(|row| !row["accessions"].contains(';')) {
        let Some(name) = decoy["accessions"].strip_prefix("DECOY_") else { continue };
        let Some(target) = rows.iter().find(|row| row["accessions"] == name) else { continue };
        assert!((shift(decoy) - shift(target)).abs() < 1e-6, "{name}");
        pairs += usize::from(!target["complex"].is_empty());
    }
    assert!(pairs >= 3, "{pairs}");
    for row in rows.iter().filter(|row| !row["complex"].is_empty()) {
        let line = complexes
            .lines()
            .find(|line| line.starts_with(&format!("{}\t", row["complex"])))
            .unwrap();
        assert!(shift(row) > 0.0);
        assert!(
            row["partners"]
                .split(';')
                .all(|name| line.contains(name) && !row["accessions"].contains(name))
        );
    }
}

#[test]
fn without_decoys_calibrated_rescoring_changes_nothing() {
    let folder = Folder::with_example();
    folder
        .run("Protea -in simulated.target.tsv -complexes simulated.complexes.gmt -out_groups groups.tsv")
        .expect(0, &["The scores stay as they are"]);
    folder.ok("Protea -in simulated.target.tsv -out_groups plain.tsv");
    let (rows, plain) = (folder.table("groups.tsv"), folder.table("plain.tsv"));
    let expected = cells(&plain, "accessions score q_value");
    assert!(expected.len() > 100 && plain.iter().all(|row| number(row, "q_value") <= 0.01));
    assert_eq!(cells(&rows, "accessions score q_value"), expected);
    assert_eq!(
        cells(&rows, "accessions score_before_rescoring q_value_before_rescoring"),
        expected
    );
    assert!(rows.iter().all(|row| row["complex"].is_empty() && row["via_partner"] == "0"));
}
