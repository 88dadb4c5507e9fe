//! What the reader says of a table that no producer declares.

use crate::support::{Folder, Outcome, cells, psms};

fn compile(table: &str) -> Outcome {
    let folder = Folder::new();
    folder.write("a.csv", table);
    folder.run("ProteaCompile -in a.csv -out a.idXML")
}

#[test]
fn the_log_names_the_column_of_each_role() {
    let log = compile("Sequence,X..Proteins,Protein.Accessions,File,z,PEP,note\nAAK,1,P1,a,2,0.1,x\n").expect(
        0,
        &["peptide 'Sequence', proteins 'Protein.Accessions', run 'File', charge 'z', score 'PEP'."],
    );
    assert!(!log.contains("In a.csv"), "{log}");
}

#[test]
fn of_two_columns_with_one_name_the_first_is_read() {
    let table = "peptide,proteins,pep,pep,assumed_charge\nAAK,P1,0.1,0.9,2\nCCK,P2,0.8,0.2,3\n";
    compile(table).expect(0, &["several columns are named 'pep'"]);
    let rows = psms(&[table.as_bytes()], "");
    assert_eq!(cells(&rows, "peptide pep charge"), ["AAK 0.1 2", "CCK 0.8 3"]);
}

#[test]
fn a_chosen_column_that_the_table_lacks_is_named() {
    let folder = Folder::new();
    folder.write("a.csv", "peptide,proteins,genes\nAAK,P1,G1\n");
    folder
        .run("ProteaCompile -in a.csv -out a.idXML -columns:proteins gene")
        .expect(0, &["there is no column 'gene' among peptide, proteins, genes"]);
}

#[test]
fn a_word_for_a_missing_value_is_no_peptide() {
    for word in ["NA", "nan", "None"] {
        compile(&format!("peptide,proteins\nAAK,P1\n{word},P2\n"))
            .expect(3, &[&format!("'{word}' stands in place of a peptide")]);
    }
}

#[test]
fn each_sign_of_a_misread_names_its_column() {
    for (table, phrases) in [
        (
            "peptide,protein_ids,fasta_headers\nAAK,17,>sp|P1|A\n",
            ["'protein_ids' are small numbers", "'fasta_headers'"],
        ),
        (
            "peptide,proteins,mods\nAAK,P1,\nAMK,P1,Oxidation@M\n",
            ["'mods' seems to list modifications", "Oxidation@M"],
        ),
        (
            "peptide,proteins,scan\nAAK,P1,7\nAAK,P2,7\n",
            ["the same 'scan' and the same peptide", "AAK"],
        ),
        (
            "Sequence,Protein,Accession\nAAK,Albumin,P02768\n",
            ["taken from 'Protein'", "'Accession' has UniProt accessions"],
        ),
        ("peptide,proteins\nAmK,P1\n", ["lower-case letters in 'peptide'", "AmK"]),
        (
            "peptide,accession\nAAK,P12345:Q99999\n",
            ["in 'accession' look like lists", "P12345:Q99999"],
        ),
        ("peptide,protein\nAAK,P12345|Q99999\n", ["in 'protein' look like lists", "P12345|Q99999"]),
        (
            "PSMId,posterior_error_prob,peptide,proteinIds\na,0.1,K.AAK.A,P12345:Q99999\n",
            ["in 'proteinIds' look like lists", "P12345:Q99999"],
        ),
        (
            "PSMId,posterior_error_prob,peptide,proteinIds,p0\na,0.1,K.AAK.A,P1,P2\nb,0.1,K.CCK.A,P2,\n",
            ["'p0' seems to hold further proteins", "';' in 'proteinIds'"],
        ),
        (
            "peptide,proteins,Source File\nAAK,P1,a.raw\nAAK,P1,b.raw\n",
            ["'Source File' may name several", "-columns:run"],
        ),
        (
            "peptide,proteins,a.raw,b.raw\nAAK,P1,1,2\n",
            ["columns are named after files", "'a.raw'"],
        ),
        (
            "peptide,proteins,my_decoy\nAAK,P1,no\nCCK,P2,yes\n",
            ["'my_decoy' may mark decoys", "call it 'decoy'"],
        ),
    ] {
        compile(table).expect(0, &phrases);
    }
    compile(&format!("peptide,proteins,scan\n{}", "AAK,P1,0\n".repeat(20)))
        .expect(0, &["'scan' is the same in all 20 rows"]);
    compile("Base Seq,# Proteins,Protein Names\nAAK,1,A\n").expect(
        3,
        &[
            "'Base Seq' has the peptides",
            "'Protein Names' has the proteins, name it with -columns:proteins",
        ],
    );
}

#[test]
fn what_programs_do_to_a_table_makes_no_difference() {
    for table in [
        "peptide,pep,proteins,decoy,run\nAAK,0.1,sp|P1|A\nCCK,0.2,rev_P2,TRUE\n",
        "\"\",\"peptide\",\"pep\",\"proteins\",\"decoy\",\"run\"\n\"1\",\"AAK\",0.1,\"sp|P1|A\",NA,NA\n\"2\",\"\",NA,\"\",NA,NA\n\"3\",\"CCK\",0.2,\"rev_P2\",TRUE,NA\n",
        "peptide;pep;proteins;decoy;scan\nAAK;0,1;\">sp|P1|A Aquaporin PIP1;2, partial\";FALSCH;-1\nCCK;0,2;rev_P2;WAHR;-1\n",
    ] {
        let rows = psms(&[table.as_bytes()], "");
        assert_eq!(
            cells(&rows, "run spectrum peptide proteins pep decoy"),
            ["0  AAK sp|P1|A 0.1 0", "0  CCK rev_P2 0.2 1"],
            "{table}"
        );
    }
}
