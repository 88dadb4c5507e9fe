//! What is one protein and one gene, and what the database says of them.

use crate::support::{Folder, cells};

const OPTIONS: &str = "-method report_all -psm_fdr 1 -keep all -out_groups groups.tsv";

fn groups(folder: &Folder, arguments: &str, columns: &str) -> Vec<String> {
    folder.ok(&format!("Protea {arguments} {OPTIONS}"));
    cells(&folder.table("groups.tsv"), columns)
}

#[test]
fn the_spellings_of_an_accession_are_one_protein() {
    let folder = Folder::new();
    folder.write("db.fasta", ">sp|P11111|ONE_HUMAN\nAAAKCCCKDDDK\n>sp|P22222|TWO_HUMAN\nEEEK\n");
    folder.write(
        "a.csv",
        "peptide,proteins,pep\nAAAK,sp|P11111|ONE_HUMAN,0.01\nEEEK,sp|P22222|TWO_HUMAN,0.2\n",
    );
    folder.write(
        "b.csv",
        "peptide,proteins,pep\nCCCK,P11111,0.01\nDDDK,ONE_HUMAN,0.01\nFFFK,rev_P22222,0.1\n",
    );
    for arguments in ["-in a.csv b.csv -fasta db.fasta", "-in b.csv a.csv"] {
        assert_eq!(
            groups(&folder, arguments, "accessions peptides status"),
            [
                "sp|P11111|ONE_HUMAN 3 above_fdr",
                "rev_sp|P22222|TWO_HUMAN 1 decoy",
                "sp|P22222|TWO_HUMAN 1 lost_to_twin"
            ]
        );
    }
    folder.write("c.csv", "peptide,proteins,pep\nCCCK,P11111,0.01\n");
    assert_eq!(groups(&folder, "-in c.csv -fasta db.fasta", "accessions length"), ["P11111 12"]);
}

#[test]
fn two_entries_that_an_engine_has_seen_stay_two() {
    let folder = Folder::new();
    folder.write(
        "a.csv",
        "peptide,proteins,pep\nAAAK,P02769;sp|P02769|ALBU_BOVIN,0.01\nCCCK,P02769,0.01\n",
    );
    assert_eq!(groups(&folder, "-in a.csv", "accessions"), ["P02769", "sp|P02769|ALBU_BOVIN"]);
}

#[test]
fn a_gene_belongs_to_an_organism() {
    let folder = Folder::new();
    folder.write("a.csv", "peptide,proteins,pep\nAAAK,B1,0.001\nCCCK,H1,0.01\nDDDK,H2,0.02\nEEEK,H3,0.03\nFFFK,rev_B1,0.5\n");
    for [cattle, human] in [["OX=9913", "OX=9606"], ["OS=Bos taurus PE=1", "OS=Homo sapiens PE=1"]]
    {
        let entries = format!(
            ">B1 GN=ALB {cattle}\nAAAK\n>H1 GN=ALB {human}\nCCCK\n>H2 GN=ALB {human}\nDDDK\n>H3 GN=ALB\nEEEK\n"
        );
        folder.write("db.fasta", entries);
        assert_eq!(
            groups(
                &folder,
                "-in a.csv -fasta db.fasta -group_by gene -protein_fdr 0.5",
                "accessions status"
            ),
            ["H1;H2;H3 reported", "B1 reported", "rev_B1 lost_to_twin"]
        );
    }
}

#[test]
fn genes_are_read_from_gencode_accessions_and_missed_where_most_are_missing() {
    let folder = Folder::new();
    let [first, second] = [1, 2].map(|isoform| {
        format!("ENSP0{isoform}.1|ENST0{isoform}.1|ENSG07.3|-|-|ACTB-20{isoform}|ACTB|375")
    });
    folder.write("a.csv", format!("peptide,proteins,pep\nAAAK,{first},0.01\nCCCK,{second},0.01\n"));
    assert_eq!(groups(&folder, "-in a.csv -group_by gene", "genes peptides"), ["ACTB 2"]);

    folder.write("a.csv", "peptide,proteins,pep\nAAAK,P1,0.01\nCCCK,P2,0.01\nDDDK,P3,0.01\n");
    folder.write("db.fasta", ">P1 GN=KRT1\nAAAK\n>P2\nCCCK\n>P3\nDDDK\n");
    folder
        .run(&format!("Protea -in a.csv -fasta db.fasta -group_by gene {OPTIONS}"))
        .expect(0, &["2 of the 3 target proteins have no gene name"]);
}

#[test]
fn a_stop_codon_ends_a_protein() {
    let folder = Folder::new();
    folder.write("db.fasta", ">P1\nMGGKAAAG*CCCKDD*EEK\n");
    folder.write("a.csv", "peptide,proteins,pep\nAAAG,X,0.01\nCCCK,X,0.01\nDDEEK,X,0.01\n");
    // Eight of the seventeen residues; the peptide across the second stop does not exist.
    assert_eq!(
        groups(&folder, "-in a.csv -fasta db.fasta -remap", "peptides length coverage"),
        ["2 17 0.4706"]
    );
}

#[test]
fn coverage_counts_every_place_of_a_repeated_peptide() {
    let folder = Folder::new();
    folder.write("db.fasta", ">P1\nALAKGGGGAIAKGGGGALAK\n");
    folder.write("a.csv", "peptide,proteins,pep\nALAK,P1,0.01\n");
    assert_eq!(groups(&folder, "-in a.csv -fasta db.fasta", "coverage"), ["0.6"]);
}

#[test]
fn the_wrong_database_stops_the_run_unless_forced() {
    let folder = Folder::new();
    folder.write("a.csv", "peptide,proteins,pep\nAAAK,P1,0.01\nCCCK,P2,0.01\n");
    folder.write("yeast.fasta", ">YAL001C\nAAAK\n");
    let line = format!("Protea -in a.csv -fasta yeast.fasta {OPTIONS}");
    folder.run(&line).expect(11, &["only 0 of the 2 target proteins", "YAL001C", "-force"]);
    folder.run(&format!("{line} -force")).expect(0, &["Most proteins are not in yeast.fasta"]);

    folder.write("other_version.fasta", ">P1\nGGGK\n>P2\nWWWK\n");
    folder
        .run(&format!("Protea -in a.csv -fasta other_version.fasta {OPTIONS}"))
        .expect(0, &["a peptide is not in the sequence"]);
}
