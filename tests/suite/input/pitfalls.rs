//! Situations in which users of other tools got stuck. Each test links to their reports.

use std::collections::BTreeSet;

use crate::output::standards::{check_idxml, check_mzid, check_mztab};
use crate::support::{Folder, Outcome, cells, number, psms};

/// Runs Protea on `a.tsv`, with a table of each level as output.
fn run(content: &str, options: &str) -> (Folder, Outcome) {
    let folder = Folder::new();
    folder.write("a.tsv", content);
    folder.write("db.fasta", ">P1\nAAIKCCK\n>P2\nDDKAALK\n");
    let outcome = folder.run(&format!(
        "Protea -in a.tsv -out_groups groups.tsv -out_peptides peptides.tsv -out_psms psms.tsv {options}"
    ));
    (folder, outcome)
}

/// 300 good targets, the first with a twin and a sub-group, a poor target and a decoy.
fn study() -> String {
    let mut text = "PSMId\tscore\tq-value\tposterior_error_prob\tpeptide\tproteinIds\n".to_owned();
    for index in 0..300 {
        text += &format!("{index}\t9\t0\t0.001\t{}\tP{index}\n", peptide(index));
    }
    text + "a\t9\t0\t0.001\tWM[16]K\tP0\tSub\nb\t9\t0\t0.001\tWAK\tP300\tTwin\n\
            c\t1\t0.5\t0.5\tWCK\tDECOY_P1\nd\t1\t0.5\t0.6\tWDK\tDECOY_X\n\
            e\t1\t0.5\t0.7\tWEK\tDECOY_Y\nf\t1\t0.5\t0.8\tWFK\tDECOY_Z\ng\t0\t1\t1\tWGK\tPoor\n"
}

fn peptide(number: usize) -> String {
    number
        .to_string()
        .bytes()
        .map(|digit| b"ACDEFGHNPQ"[usize::from(digit - b'0')] as char)
        .chain(['K'])
        .collect()
}

/// <https://github.com/OpenMS/OpenMS/issues/7640>
#[test]
fn a_pep_is_found_among_secondary_scores_of_a_mixed_file() {
    let text = r#"<IdXML><IdentificationRun><ProteinIdentification><ProteinHit id="PH_0" accession="P1"/></ProteinIdentification>
        <PeptideIdentification score_type="Posterior Error Probability" higher_score_better="false">
        <PeptideHit sequence="AAK" score="0.001" protein_refs="PH_0"/></PeptideIdentification>
        <PeptideIdentification score_type="q-value" higher_score_better="false">
        <PeptideHit sequence="CCK" score="0" protein_refs="PH_0">
        <UserParam type="float" name="Posterior Error Probability_score" value="0.002"/></PeptideHit>
        </PeptideIdentification></IdentificationRun></IdXML>"#;
    let (folder, outcome) = run(text, "");
    outcome.expect(0, &["Posterior Error Probability"]);
    assert_eq!(folder.column("psms.tsv", "pep"), ["0.001", "0.002"]);
}

/// <https://github.com/kusterlab/picked_group_fdr/issues/32>
#[test]
fn sages_pep_is_a_logarithm() {
    let (folder, outcome) = run(
        "peptide\tproteins\tfilename\tscannr\tlabel\tsage_discriminant_score\tposterior_error\nAAK\tP1\ta.mzML\tscan=1\t1\t2\t-3\n",
        "",
    );
    outcome.expect(0, &["posterior_error", "log10", "Posterior Error Probability"]);
    assert_eq!(folder.column("psms.tsv", "pep"), ["0.001"]);
}

/// <https://github.com/OpenMS/OpenMS/issues/5596>
#[test]
fn probabilities_and_q_values_have_columns_of_their_own() {
    let (folder, _) = run(
        "peptide\tproteins\tprobability\nAAK\tP1\t0.75\n",
        "-method occam -psm_fdr 1 -keep all",
    );
    assert_eq!(
        cells(&folder.table("psms.tsv"), "score_name score pep q_value"),
        ["probability 0.75 0.25 0.25"]
    );
    let group = &folder.table("groups.tsv")[0];
    assert!((number(group, "log10_pep") - 0.25_f64.log10()).abs() < 1e-9);
    assert!((number(group, "q_value") - 0.25).abs() < 1e-9);
}

/// <https://github.com/OpenMS/OpenMS/issues/3869>
#[test]
fn each_step_is_counted_and_an_empty_result_warns() {
    run(&study(), "").1.expect(0, &["307 PSMs", "Evidence used", "Reported        301"]);
    run(&study(), "-protein_fdr 0.001").1.expect(0, &["Warning: No protein group is within"]);
}

/// <https://github.com/OpenMS/OpenMS/issues/853>
#[test]
fn a_peptide_of_a_target_and_a_decoy_counts_as_a_target() {
    let rows = psms(&[b"peptide,proteins,pep\nAAK,DECOY_P2;P1,0.1\nCCK,DECOY_P2,0.2\n"], "");
    assert_eq!(cells(&rows, "peptide decoy"), ["AAK 0", "CCK 1"]);
}

/// <https://github.com/Nesvilab/philosopher/issues/262>
#[test]
fn saturated_probabilities_still_rank_proteins() {
    let mut text = "peptide\tproteins\tprobability\n".to_owned();
    for index in 0..410 {
        let protein =
            if index < 400 { format!("P{}", index / 2) } else { format!("DECOY_X{index}") };
        text += &format!("{}\t{protein}\t1\n", peptide(index));
    }
    let (folder, outcome) = run(&text, "-psm_fdr 1");
    outcome.expect(0, &["FDR reached     0.50%"]);
    assert_eq!(cells(&folder.table("groups.tsv"), "q_value"), ["0.005"; 200]);
}

/// <https://github.com/Nesvilab/FragPipe/issues/1>
#[test]
fn no_decoys_is_never_an_fdr_of_zero() {
    let text = "peptide\tproteins\tscore\nAAK\tP1\t30\n";
    run(text, "-decoy_pattern ^rev_").1.expect(11, &["no decoys", "^rev_", "P1"]);
    let (folder, outcome) = run(text, "");
    outcome.expect(0, &["no decoys", "DECOY_", "P1"]);
    assert_eq!(folder.column("groups.tsv", "q_value"), [""]);
}

/// <https://github.com/percolator/percolator/issues/336>,
/// <https://github.com/kusterlab/picked_group_fdr/issues/26>
#[test]
fn the_tag_comes_from_all_accessions_and_the_option_wins() {
    let list = b"peptide,proteins,pep\nAAK,my_P1,0.1\nCCK,rev_P2,0.2\nDDK,rev_P3,0.3\n";
    assert_eq!(cells(&psms(&[list], ""), "decoy"), ["0", "1", "1"]);
    assert_eq!(cells(&psms(&[list], "-decoy_pattern ^my_"), "decoy"), ["1", "0", "0"]);
}

/// <https://github.com/percolator/percolator/issues/213>
#[test]
fn decoys_with_untagged_proteins_are_named_once() {
    let text = "peptide\tproteins\tlabel\tpep\nAAK\tP1\t1\t0.1\nCCK\tDECOY_P2\t-1\t0.2\nDDK\tP1\t-1\t0.3\nEEK\tP1\t-1\t0.4\n";
    let log = run(text, "").1.expect(0, &["2 cases", "DDK"]);
    assert_eq!(log.matches("2 cases").count(), 1);
}

/// <https://github.com/percolator/percolator/issues/211>
#[test]
fn any_list_separator_gives_groups_that_do_not_overlap() {
    for separator in [";", ",", "\t", "; "] {
        let text = format!(
            "PSMId\tposterior_error_prob\tpeptide\tproteinIds\n1\t0.001\tAAK\tP1{separator}P2\n\
             2\t0.002\tCCK\tP2{separator}P1{separator}P3\n3\t0.003\tDDK\tP3\n"
        );
        assert_eq!(run(&text, "").0.column("groups.tsv", "accessions"), ["P1;P2", "P3"]);
    }
}

/// <https://github.com/percolator/percolator/issues/263>
#[test]
fn peptides_in_the_protein_column_are_flagged_and_can_be_remapped() {
    let text = "peptide\tproteins\tpep\nCCK\tCCK\t0.001\nDDK\tP2\t0.002\n";
    run(text, "-fasta db.fasta").1.expect(0, &["Warning", "CCK", "-remap"]);
    assert_eq!(
        run(text, "-fasta db.fasta -remap").0.column("groups.tsv", "accessions"),
        ["P1", "P2"]
    );
}

/// <https://github.com/lazear/sage/issues/229>
#[test]
fn flanks_are_optional() {
    let pin = b"SpecId\tLabel\tScanNr\thyperscore\tPeptide\tProteins\n1\t1\t1\t9\tAM[+15.9949]K\tP1\n2\t1\t2\t8\tK.CCK.-\tP1\n";
    assert_eq!(cells(&psms(&[pin], ""), "peptidoform"), ["AM[Oxidation]K", "CCK"]);
}

/// <https://github.com/Nesvilab/FragPipe/issues/450>
#[test]
fn a_tie_is_broken_once_for_all_runs() {
    let rows = ["1\tAAK\tP1;P2\t0.001\n", "2\tCCK\tP2;P3\t0.001\n", "3\tDDK\tP3;P1\t0.001\n"];
    for order in [[0, 1, 2], [2, 1, 0], [1, 2, 0]] {
        let text =
            "run\tpeptide\tproteins\tpep\n".to_owned() + &order.map(|row| rows[row]).concat();
        assert_eq!(
            run(&text, "-method occam").0.column("groups.tsv", "accessions"),
            ["P1", "P2", "P3"]
        );
    }
}

/// <https://github.com/Nesvilab/philosopher/issues/430>
#[test]
fn taking_i_for_l_is_stated_and_can_be_switched_off() {
    let text = "peptide\tproteins\tpep\nAALK\tx\t0.001\n";
    let (folder, outcome) = run(text, "-fasta db.fasta -remap");
    outcome.expect(0, &["I and L", "-distinguish_il"]);
    assert_eq!(cells(&folder.table("psms.tsv"), "peptide proteins"), ["AALK P1;P2"]);
    let (folder, _) = run(text, "-fasta db.fasta -remap -distinguish_il");
    assert_eq!(cells(&folder.table("psms.tsv"), "peptide proteins"), ["AALK P2"]);
}

/// <https://github.com/bigbio/quantms/issues/246>
#[test]
fn one_huge_connected_component() {
    let mut text = "peptide\tproteins\tpep\n".to_owned();
    for index in 0..50_000 {
        text += &format!("{}\tP{index};P{}\t0.001\n", peptide(index), index + 1);
    }
    for method in ["occam", "spectrum_extractor"] {
        let (folder, outcome) = run(&text, &format!("-method {method}"));
        outcome.expect(0, &[]);
        assert_eq!(folder.table("peptides.tsv").len(), 50_000);
    }
}

/// <https://github.com/OpenMS/OpenMS/issues/4580>, <https://github.com/OpenMS/OpenMS/issues/5500>,
/// <https://github.com/OpenMS/OpenMS/issues/6038>
#[test]
fn an_idxml_has_its_source_and_no_unneeded_protein_or_reference() {
    let (folder, _) = run(&study(), "-out out.idXML");
    let text = folder.read("out.idXML");
    assert_eq!(check_idxml(&text).len(), 301);
    assert!(text.contains(r#"name="spectra_data""#));
    for accession in ["Sub", "Poor", "DECOY_P1"] {
        assert!(!text.contains(&format!(r#"accession="{accession}""#)), "{accession}");
    }
}

/// <https://github.com/nf-core/proteomicslfq/issues/59>, <https://github.com/OpenMS/OpenMS/issues/3248>,
/// <https://github.com/HUPO-PSI/mzTab/issues/201>
#[test]
fn an_mztab_has_one_row_per_group_and_urls_for_its_runs() {
    let (folder, _) = run(&study(), r"-runs C:\raw\a.mzML -out out.mzTab");
    let text = folder.read("out.mzTab");
    assert_eq!(check_mztab(&text), folder.column("groups.tsv", "accessions"));
    let heads = text.lines().filter_map(|line| line.strip_prefix("PRT\t")?.split('\t').next());
    assert_eq!(heads.collect::<BTreeSet<_>>().len(), 301);
    assert!(text.contains("ms_run[1]-location\tfile:///C:/raw/a.mzML"));
}

/// <https://github.com/OpenMS/OpenMS/issues/1655>, <https://github.com/crux-toolkit/crux-toolkit/issues/423>
#[test]
fn mzidentml_from_a_bare_table_is_complete_and_asks_for_the_runs_name() {
    let (folder, outcome) = run(&study(), "-out out.mzid");
    outcome.expect(0, &["Warning", "-runs"]);
    assert_eq!(check_mzid(&folder.read("out.mzid")).len(), 301);
    let (folder, _) = run(&study(), "-runs liver.mzML -out out.mzid");
    assert!(folder.read("out.mzid").contains("liver.mzML"));
}
