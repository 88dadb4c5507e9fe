//! Tables that a program writes with other settings than the usual ones.

use crate::support::{Folder, cells, psms};

fn read(table: &str, columns: &str) -> Vec<String> {
    let mut rows = cells(&psms(&[table.as_bytes()], ""), columns);
    rows.sort();
    rows
}

fn log_of(table: &str, code: i32, phrase: &str) {
    let folder = Folder::new();
    folder.write("a.csv", table);
    folder.run("Protea -in a.csv -out_groups groups.tsv").expect(code, &[phrase]);
}

#[test]
fn a_dia_decoy_stays_one_if_only_its_first_protein_is_tagged() {
    let table = "transition_group_id,decoy,filename,Sequence,Charge,ProteinName,d_score\n\
                 1,0,a,AAK,2,P1;Q1,5\n2,1,a,CCK,2,DECOY_P1;Q1,1\n3,1,a,DDK,2,DECOY_P2,2\n4,0,a,EEK,2,P2,4\n";
    assert_eq!(read(table, "peptide decoy proteins")[1], "CCK 1 DECOY_P1;DECOY_Q1");
}

#[test]
fn maxquants_gl_is_told_by_its_residue() {
    let table = "Raw file,Scan number,Modified sequence,Proteins,PEP\n\
                 a,1,_(gl)QNR_,P1,0.1\na,2,_(gl)ENR_,P1,0.1\na,3,_AK(gl)R_,P1,0.1\n";
    let forms = read(table, "peptidoform");
    assert!(forms.iter().any(|form| form == "AK[GG]R"), "{forms:?}");
    for (residues, name) in [("NR", "Gln->pyro-Glu"), ("NR", "Glu->pyro-Glu")] {
        assert!(
            forms.iter().any(|form| form.ends_with(residues) && form.contains(name)),
            "{forms:?}"
        );
    }
}

#[test]
fn the_score_is_one_that_the_decoys_have_too() {
    let header = "R.FileName,PG.ProteinAccessions,EG.ModifiedSequence,FG.Charge,EG.IsDecoy,EG.PEP";
    let table = format!("{header},EG.Cscore\na,P1,_AAK_,2,False,0.01,9\na,P2,_CCK_,2,True,NaN,1\n");
    assert_eq!(read(&table, "score_name"), ["EG.Cscore"; 2]);
    let table = format!("{header}\na,P1,_AAK_,2,False,0.01\na,P2,_CCK_,2,True,NaN\n");
    log_of(&table, 11, "no decoy has the score");
}

#[test]
fn a_dia_report_says_which_column_it_lacks() {
    let table = "R.Condition,PG.ProteinAccessions,EG.ModifiedSequence,EG.Qvalue\nc,P1,_AAK_,0.01\n";
    log_of(table, 0, "no column 'R.FileName'");
    log_of(table, 0, "no column 'FG.Charge'");
}

#[test]
fn dia_nns_precursor_id_has_the_modifications_and_the_charge() {
    let table =
        "Run,Protein.Ids,Stripped.Sequence,Precursor.Id,PEP\na,P1,ACK,AC(UniMod:4)K3,0.01\n";
    assert_eq!(read(table, "peptidoform charge"), ["AC[Carbamidomethyl]K 3"]);
}

#[test]
fn row_names_of_r_before_an_empty_or_open_last_column() {
    for (header, row) in [
        ("\"peptide\"\t\"proteins\"\t\"pep\"\t\"note\"", "\"AAK\"\t\"P1\"\t0.1\t"),
        ("\"run\"\t\"peptide\"\t\"pep\"\t\"proteins\"", "\"a\"\t\"AAK\"\t0.1\t\"P1\""),
    ] {
        let table = format!("{header}\n\"1\"\t{row}\n");
        assert_eq!(read(&table, "peptide proteins pep"), ["AAK P1 0.1"]);
    }
}

#[test]
fn row_names_of_r_without_quotes_before_an_empty_last_column() {
    let table = "Sequence\tModified.sequence\tProteins\tPEP\tReverse\n1\tAAK\t_AAK_\tP1\t0.1\t\n";
    assert_eq!(read(table, "peptide proteins pep"), ["AAK P1 0.1"]);
}

#[test]
fn one_of_two_labels_on_a_first_lysine_is_on_the_terminus() {
    let table = "Peptide,-10lgP,Accession\nK(+229.16)(+229.16)ADLR,50,P1\n";
    assert_eq!(read(table, "peptidoform"), ["[TMT6plex]-K[TMT6plex]ADLR"]);
}

#[test]
fn spectronauts_long_protein_report_has_a_run_in_each_row() {
    let folder = Folder::new();
    folder.write(
        "a.csv",
        "R.Condition,R.FileName,PG.ProteinAccessions,PG.Qvalue,PG.Quantity\n\
         c,a,P1,0.001,100\nc,a,P2,0.001,NaN\nc,b,P2,0.001,50\nc,b,P3,0.001,7\n",
    );
    folder.write("c.gmt", "one\tx\tP1\tP2\tP3\n");
    folder
        .run("ProteaRecover -in a.csv -complexes c.gmt -out out.tsv")
        .expect(0, &["3 proteins in 2 runs (a, b)"]);
    let rows = cells(&folder.table("out.tsv"), "run protein status");
    let mut seen: Vec<_> = rows.iter().filter_map(|row| row.strip_suffix(" identified")).collect();
    seen.sort();
    assert_eq!(seen, ["a P1", "a P2", "b P2", "b P3"]);
}
