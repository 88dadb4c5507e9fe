//! Peptides mapped to a FASTA anew, and proteins taken together by gene.

use crate::support::{Folder, cells};

fn study() -> Folder {
    let folder = Folder::new();
    folder.write(
        "db.fasta",
        ">P1 one GN=G1\nMAAIKCCDRP\n>P2 two GN=G1\nGGRAALKEEK\n>P3 three GN=G2\nGGAAIKFFFF\n",
    );
    folder.write("a.csv", "peptide,proteins,pep\nAAIK,old,0.001\nCCDR,old,0.002\nEEK,old,0.003\n");
    folder
}

#[test]
fn the_enzyme_and_isoleucine_decide_what_matches() {
    let folder = study();
    for (options, expected) in [
        ("", "AAIK P1;P2, CCDR P1, EEK P2"),
        ("-distinguish_il", "AAIK P1, CCDR P1, EEK P2"),
        ("-enzyme trypsin", "AAIK P1;P2, CCDR , EEK P2"),
        ("-specificity semi", "AAIK P1;P2;P3, CCDR P1, EEK P2"),
    ] {
        folder.ok(&format!(
            "Protea -in a.csv -fasta db.fasta -remap {options} -keep all -out_psms psms.tsv"
        ));
        assert_eq!(cells(&folder.table("psms.tsv"), "peptide proteins").join(", "), expected);
    }
}

#[test]
fn remapping_gives_positions_flanks_and_coverage() {
    let folder = study();
    folder.ok("Protea -in a.csv -fasta db.fasta -remap -out out.idXML -out_groups groups.tsv");
    assert_eq!(cells(&folder.table("groups.tsv"), "accessions coverage"), ["P1 0.8", "P2 0.7"]);
    let text = folder.read("out.idXML");
    let hit = text.lines().find(|line| line.contains(r#"sequence="AAIK""#)).unwrap();
    for part in [r#"aa_before="M R""#, r#"aa_after="C E""#, r#"start="1 3""#, r#"end="4 6""#] {
        assert!(hit.contains(part), "{hit}");
    }
}

#[test]
fn isoforms_are_one_group_by_gene() {
    let folder = study();
    folder.ok("Protea -in a.csv -fasta db.fasta -remap -group_by gene -out_groups groups.tsv");
    assert_eq!(cells(&folder.table("groups.tsv"), "genes accessions peptides"), ["G1 P1;P2 3"]);
}

#[test]
fn remapping_needs_a_database_that_fits() {
    let folder = study();
    folder.run("Protea -in a.csv -remap -out a.idXML").expect(7, &["-fasta"]);
    folder.write("other.fasta", ">X\nWWWW\n");
    folder
        .run("Protea -in a.csv -remap -fasta other.fasta -out a.idXML")
        .expect(11, &["other.fasta"]);
}
