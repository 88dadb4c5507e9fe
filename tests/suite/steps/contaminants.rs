//! Contaminants take part in the inference, are marked in every output, and can be left out.

use crate::support::{Folder, cells};

/// Bovine albumin explains the only peptide of human albumin.
fn study() -> Folder {
    let folder = Folder::new();
    folder.write(
        "a.csv",
        "peptide,proteins,pep\nAAK,CON__P02769,0.001\nCCK,CON__P02769;sp|P02768|ALBU_HUMAN,0.002\n\
         DDK,sp|P04264|K2C1_HUMAN,0.003\nEEK,bench_1,0.004\nFFK,P1;Cont_P1,0.005\nGGK,P2,0.006\nHHK,rev_CON__P02769,0.9\n",
    );
    folder.write("keratins.fasta", ">P04264 SWISS-PROT:P04264 Keratin\nDDK\n");
    folder
}

const JOB: &str = "Protea -in a.csv -method occam -psm_fdr 1 -protein_fdr 1 -contaminants keratins.fasta -contaminant_pattern ^bench_";

#[test]
fn every_output_has_the_marks() {
    let folder = study();
    let tables = "-keep all -out_groups groups.tsv -out_peptides peptides.tsv -out_psms psms.tsv";
    let expected = [
        "CON__P02769 1",
        "sp|P04264|K2C1_HUMAN 1",
        "bench_1 1",
        "Cont_P1;P1 1",
        "P2 0",
        "rev_CON__P02769 0",
    ];
    for format in ["idXML", "mzid", "mzTab", "idparquet"] {
        folder
            .run(&format!("{JOB} {tables} -out all.{format}"))
            .expect(0, &["Contaminants    4 of the reported groups"]);
        assert_eq!(cells(&folder.table("groups.tsv"), "accessions contaminant"), expected);
        folder.ok(&format!("ProteaExport -in all.{format} {tables}"));
        assert_eq!(
            cells(&folder.table("groups.tsv"), "accessions contaminant"),
            expected,
            "{format}"
        );
        for table in ["peptides.tsv", "psms.tsv"] {
            assert_eq!(folder.column(table, "contaminant").concat(), "1111100", "{format}");
        }
    }
}

#[test]
fn leaving_them_out_changes_no_other_group() {
    let folder = study();
    folder.ok(&format!("{JOB} -out_groups with.tsv"));
    let outputs = "-exclude_contaminants -out_groups groups.tsv -out_psms psms.tsv -out out.idXML";
    folder.ok(&format!("{JOB} {outputs}"));
    assert_eq!(folder.groups("groups.tsv"), folder.groups("with.tsv")[4..]);
    assert_eq!(folder.column("psms.tsv", "peptide"), ["GGK"]);
    folder.ok(&format!("{JOB} {outputs} -keep all"));
    assert_eq!(folder.column("groups.tsv", "accessions"), ["P2", "rev_CON__P02769"]);
    assert!(
        !folder.read("out.idXML").contains("K2C1")
            && !folder.column("psms.tsv", "contaminant").concat().contains('1')
    );
}

#[test]
fn a_choice_that_matches_nothing_is_a_warning() {
    let folder = study();
    folder.write("other.txt", "P99999\n");
    folder
        .run("ProteaCompile -in a.csv -contaminants other.txt -contaminant_pattern ^dirt -out a.idXML")
        .expect(0, &["No protein is in the list of contaminants", "'^dirt', matches no accession"]);
    folder
        .run("ProteaCompile -in a.csv -contaminant_pattern ( -out a.idXML")
        .expect(6, &["no regular expression"]);
}
