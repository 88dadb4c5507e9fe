//! A small file of each search engine's own format.

use crate::support::{cells, psms};

#[track_caller]
fn assert_read(content: impl AsRef<[u8]>, expected: &[&str]) {
    let columns = "spectrum peptidoform proteins charge rt_seconds score decoy";
    assert_eq!(cells(&psms(&[content.as_ref()], ""), columns), expected);
}

#[test]
fn fragpipe() {
    assert_read(
        "Spectrum\tSpectrum File\tPeptide\tModified Peptide\tCharge\tRetention\tHyperscore\tPeptideProphet Probability\t\
         Assigned Modifications\tProtein\tProtein ID\tMapped Proteins\n\
         run.1.00012.00012.2\tinteract.pep.xml\tAMCK\tAM[147]CK\t2\t61.5\t30\t0.75\t\
         2M(15.9949), 3C(57.0215), N-term(42.0106)\tsp|P1|A\tP1\tsp|P2|B, sp|P3|C\n",
        &[
            "scan=12 [Acetyl]-AM[Oxidation]C[Carbamidomethyl]K sp|P1|A;sp|P2|B;sp|P3|C 2 61.5 0.75 0",
        ],
    );
}

#[test]
fn maxquant() {
    assert_read(
        "Raw file\tScan number\tSequence\tModified sequence\tProteins\tCharge\tRetention time\tPEP\tScore\tReverse\n\
         a\t7\tAMK\t_(Acetyl (Protein N-term))AM(Oxidation (M))K_\tP1;P2\t2\t1.5\t0.01\t90\t\n\
         a\t8\tSCK\t_pSCK_\t\t3\t2\t1.7\t5\t+\n",
        &[
            "scan=7 [Acetyl]-AM[Oxidation]K P1;P2 2 90.0 0.01 0",
            "scan=8 S[Phospho]CK DECOY_SCK 3 120.0 1.0 1",
        ],
    );
}

#[test]
fn comet_and_tide() {
    assert_read(
        "CometVersion 2021.01\trun\t01/01/2024\tdb.fasta\n\
         scan\tnum\tcharge\texp_neutral_mass\te-value\txcorr\tplain_peptide\tprotein\tmodifications\n\
         5\t1\t2\t800\t0.001\t3\tACK\tP1,P2\t2_S_57.021464\t\n",
        &["scan=5 AC[Carbamidomethyl]K P1;P2 2  0.001 0"],
    );
    assert_read(
        "scan\tcharge\txcorr score\tsequence\tprotein id\n5\t2\t3.5\tAM[16]K\tP1(12),P2\n",
        &["scan=5 AM[Oxidation]K P1;P2 2  3.5 0"],
    );
}

#[test]
fn targets_and_decoys_of_msgf2pin_compete_by_scan_and_mass() {
    let pin = "SpecId\tLabel\tScanNr\tExpMass\tRawScore\tPeptide\tProteins\n\
               target_SII_1_1_9_2_1\t1\t9\t400.2\t50\tK.AAK.A\tP1\n\
               reversed_SII_4_1_9_2_1\t-1\t9\t400.2\t10\tK.CCK.A\tXXX_P2\n\
               other_SII_1_1_9_2_1\t1\t9\t512.3\t40\tK.DDK.A\tP3\n";
    let rows = psms(&[pin.as_bytes()], "-score RawScore");
    assert_eq!(cells(&rows, "peptide run"), ["AAK target", "DDK other", "CCK target"]);
}

#[test]
fn pepxml_prefers_iprophet_and_follows_its_encoding() {
    let text = r#"<?xml version="1.0" encoding="ISO-8859-1"?>
        <msms_pipeline_analysis><msms_run_summary base_name="a" raw_data=".mzML">
        <search_summary search_engine="Comet"/>
        <spectrum_query spectrum="a.3.3.2" start_scan="3" assumed_charge="2" precursor_neutral_mass="800" retention_time_sec="9.5">
        <search_result><search_hit hit_rank="1" peptide="AMK" protein="Pé1"><alternative_protein protein="P2"/>
        <modification_info mod_nterm_mass="43.0184"><mod_aminoacid_mass position="2" mass="147.0354"/></modification_info>
        <search_score name="expect" value="0.1"/>
        <analysis_result analysis="peptideprophet"><peptideprophet_result probability="0.5"/></analysis_result>
        <analysis_result analysis="interprophet"><interprophet_result probability="0.75"/></analysis_result>
        </search_hit></search_result></spectrum_query></msms_run_summary></msms_pipeline_analysis>"#;
    let latin1: Vec<u8> = text.chars().map(|letter| letter as u8).collect();
    assert_read(latin1, &["scan=3 [Acetyl]-AM[Oxidation]K P2;Pé1 2 9.5 0.75 0"]);
}

#[test]
fn xtandem_repeats_a_psm_for_each_protein() {
    let protein = |name: &str, start: u32| {
        format!(
            r#"<protein label="{name}..."><note label="description">{name} some text</note><peptide>
               <domain start="{start}" end="{}" expect="0.01" hyperscore="30" seq="AMK">
               <aa type="M" at="{}" modified="15.99491"/></domain></peptide></protein>"#,
            start + 2,
            start + 1
        )
    };
    assert_read(
        format!(
            r#"<bioml label="models from 'a.mgf'"><group id="4" type="model" mh="801" z="2" rt="PT90S">{}{}</group></bioml>"#,
            protein("P1", 1),
            protein("P2", 20)
        ),
        &["index=3 AM[Oxidation]K P1;P2 2 90.0 0.01 0"],
    );
}

#[test]
fn mascot_adds_fixed_modifications_and_flags_decoys() {
    let hit = |peptide: &str, variable: &str, score: u32| {
        format!(
            "q1_p1=0,800,0.01,5,{peptide},9,{variable},{score},000,0,0;\"P1\":0:2:4:1\nq1_p2=-1"
        )
    };
    let sections = [
        ("parameters", "FILE=a.mgf".to_owned()),
        (
            "masses",
            "delta1=15.994915,Oxidation (M)\nFixedMod1=57.021464,Carbamidomethyl (C)\nFixedModResidues1=C".to_owned(),
        ),
        ("summary", "qexp1=401.0,2+\nqmatch1=100".to_owned()),
        ("peptides", hit("CMK", "00100", 40)),
        ("decoy_peptides", hit("DDK", "00000", 10)),
        ("query1", "title=scan%3d7\nrtinseconds=30".to_owned()),
    ];
    let parts = sections.map(|(name, body)| {
        format!("--gc0p\nContent-Type: application/x-Mascot; name=\"{name}\"\n\n{body}\n")
    });
    assert_read(
        format!(
            "MIME-Version: 1.0 (Generated by Mascot version 1.0)\nContent-Type: multipart/mixed; boundary=gc0p\n\n{}--gc0p--\n",
            parts.concat()
        ),
        &[
            "scan=7 C[Carbamidomethyl]M[Oxidation]K P1 2 30.0 40.0 0",
            "scan=7 DDK DECOY_P1 2 30.0 10.0 1",
        ],
    );
}

#[test]
fn comets_title_names_the_run_with_any_line_ending() {
    for end in ["\n", "\r\n", "\r"] {
        let lines = [
            "CometVersion 2021.01\trun\t01/01/2024\tdb.fasta",
            "scan\txcorr\tplain_peptide\tprotein",
            "5\t3\tACK\tP1",
            "",
        ];
        assert_eq!(psms(&[lines.join(end).as_bytes()], "")[0]["run"], "run");
    }
}
