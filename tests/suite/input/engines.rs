//! Several engines on the same spectra, and groups that another program inferred.

use crate::support::{Folder, cells, number, psms};

/// The expected values were calculated by an independent implementation of PIA's rules.
#[test]
fn fdr_scores_of_two_engines_are_combined() {
    let folder = Folder::new();
    folder.write(
        "1.csv",
        "scan,mz,charge,peptide,proteins,evalue\n1,401,2,AAK,A,0.001\n2,402,2,CCK,B,0.002\n\
         3,403,2,DDK,C,0.004\n4,404,2,EEK,DECOY_X,0.01\n5,405,2,FFK,D,0.02\n",
    );
    folder.write(
        "2.csv",
        "scan,mz,charge,peptide,proteins,xcorr\n1,401,2,AAK,A,50\n2,402,2,CCK,B,30\n\
         3,403,2,DDK,C,40\n4,404,2,EEK,DECOY_X,20\n6,406,2,GGK,DECOY_Y,10\n",
    );
    folder.write("pia.json", r#"{"decoyPattern": "DECOY_.*", "infereProteins": false}"#);
    folder.ok("Protea -in 1.csv 2.csv -pia_json pia.json -out_psms psms.tsv");
    let describe = |row: &crate::support::Row| {
        let [own, average, combined] =
            ["fdr_score", "average_fdr_score", "combined_fdr_score"].map(|name| number(row, name));
        format!("{} {own:.6} {average:.6} {combined:.6}", row["peptide"])
    };
    let mut found: Vec<_> = folder.table("psms.tsv").iter().map(describe).collect();
    found.sort();
    let expected = [
        "AAK 0.025000 0.045644 0.052705",
        "AAK 0.083333 0.045644 0.052705",
        "CCK 0.050000 0.111803 0.129099",
        "CCK 0.250000 0.111803 0.129099",
        "DDK 0.100000 0.129099 0.149071",
        "DDK 0.166667 0.129099 0.149071",
        "EEK 0.250000 0.288675 0.333333",
        "EEK 0.333333 0.288675 0.333333",
        "FFK 0.500000 0.500000 0.500000",
        "GGK 0.666667 0.666667 0.666667",
    ];
    assert_eq!(found, expected);
}

#[test]
fn one_psm_in_two_notations_is_one_set() {
    let rows = psms(
        &[
            b"run,scan,mz,peptide,proteins,evalue\na.mzML,1,400,AM[147]K,P1,0.01\na.mzML,2,500,CCK,DECOY_P2,1\n",
            b"run,scan,mz,peptide,proteins,xcorr\na.raw,1,400,AM(ox)K,P1,3\na.raw,2,500,DDK,DECOY_P2,1\n",
        ],
        "-score combined_fdr_score",
    );
    let mut sets = cells(&rows, "peptidoform psm_set");
    sets.sort();
    sets.dedup();
    assert_eq!((rows.len(), sets.len()), (4, 3), "{sets:?}");
}

#[test]
fn chosen_modifications_make_peptides_differ() {
    let folder = Folder::new();
    folder.write("a.csv", "peptide,proteins,pep\nSMK,P1,0\nS[80]MK,P1,0\nSM[16]K,P1,0\n");
    for (options, count) in [("", 1), ("Phospho", 2), ("15.9949", 2), ("all", 3)] {
        let options =
            options.split_terminator(' ').map(|name| format!("-peptide_modifications {name}"));
        folder
            .ok(&format!("Protea -in a.csv {} -out_peptides out.tsv", String::from_iter(options)));
        assert_eq!(folder.table("out.tsv").len(), count);
    }
}

#[test]
fn foreign_groups_get_q_values_without_inference() {
    let hit = |id: usize, accession: &str, score: f64| {
        format!(r#"<ProteinHit id="PH_{id}" accession="{accession}" score="{score}"/>"#)
    };
    let psm = |sequence: &str, refs: &str| {
        format!(
            r#"<PeptideIdentification score_type="Posterior Error Probability" higher_score_better="false">
               <PeptideHit sequence="{sequence}" score="0.01" charge="2" protein_refs="{refs}"/></PeptideIdentification>"#
        )
    };
    let folder = Folder::new();
    folder.write(
        "fido.idXML",
        format!(
            r#"<IdXML version="1.5"><IdentificationRun search_engine="Fido">
               <ProteinIdentification score_type="Posterior Probability" higher_score_better="true">{}
               <UserParam type="string" name="indistinguishable_proteins_0" value="0.9,PH_0,PH_1"/>
               </ProteinIdentification>{}</IdentificationRun></IdXML>"#,
            [hit(0, "A", 0.9), hit(1, "B", 0.9), hit(2, "DECOY_X", 0.4), hit(3, "C", 0.6)].concat(),
            [psm("AAK", "PH_0 PH_1"), psm("CCK", "PH_2"), psm("DDK", "PH_3")].concat()
        ),
    );
    folder.ok("ProteaFDR -in fido.idXML -group_fdr pia -out rated.idXML");
    folder.ok("ProteaExport -in rated.idXML -keep all -out_groups groups.tsv");
    assert_eq!(folder.groups("groups.tsv"), ["A;B 0.9 0.0 0", "C 0.6 0.0 0", "DECOY_X 0.4 0.5 1"]);
}
