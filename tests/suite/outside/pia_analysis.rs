//! The values that PIA's own tests assert, reached through `-pia_json`.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::folder_with_data;
use crate::support::{Folder, Row, number};

const TWO_ENGINES: &str = "55merge_mascot_full.mzid.gz 55merge_tandem.mzid";

/// The table of `level`: psms, peptides or groups.
fn analyse(files: &str, settings: &[&Value], level: &str) -> Vec<Row> {
    run(&folder_with_data(), files, settings, level)
}

fn run(folder: &Folder, files: &str, settings: &[&Value], level: &str) -> Vec<Row> {
    let mut keys = json!({"infereProteins": level == "groups", "errorOnNoDecoys": false});
    for (key, value) in settings.iter().flat_map(|part| part.as_object().unwrap()) {
        keys[key] = value.clone();
    }
    folder.write("analysis.json", keys.to_string());
    let files = files.replace(' ', " data/pia/");
    folder.ok(&format!(
        "Protea -in data/pia/{files} -pia_json analysis.json -keep all -out_{level} table.tsv -out_summary summary.json"
    ));
    folder.table("table.tsv")
}

fn within(rows: &[Row], column: &str, limit: f64) -> Vec<Row> {
    let passes = |row: &&Row| !row[column].is_empty() && number(row, column) <= limit;
    rows.iter().filter(passes).cloned().collect()
}

fn distinct(rows: &[Row], column: &str) -> usize {
    rows.iter().map(|row| &row[column]).collect::<BTreeSet<_>>().len()
}

fn decoys(rows: &[Row]) -> Vec<Row> {
    rows.iter().filter(|row| row["decoy"] == "1").cloned().collect()
}

fn top_one(pattern: &str) -> Value {
    json!({"decoyPattern": pattern, "topIdentifications": 1})
}

fn extractor(filter: &str) -> Value {
    json!({
        "inferenceMethod": "inference_spectrum_extractor", "scoringMethod": "scoring_multiplicative",
        "scoringBaseScore": "psm_fdr_score", "scoringPSMs": "best",
        "inferenceFilters": [format!("psm_score_filter_{filter}")],
    })
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn single_files() {
    let sets = |psms: &[Row]| distinct(&within(psms, "combined_fdr_score", 0.5), "psm_set");
    let tandem = analyse("55merge_tandem.mzid", &[&top_one("searchengine")], "psms");
    assert_eq!((tandem.len(), distinct(&tandem, "peptide"), sets(&tandem)), (170, 153, 7));
    let comet = analyse("comet_mzid12.mzid", &[], "psms");
    assert_eq!((comet.len(), distinct(&comet, "peptide")), (610, 600));
    let comet = analyse("comet-tsv-cut.txt", &[&top_one("DECOY_.*")], "psms");
    assert_eq!((comet.len(), sets(&comet)), (5079, 1042));
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn msgf_with_xtandem() {
    let settings = json!({"decoyPattern": ".*_REVERSED.*"});
    let psms = analyse("test-msgf.mzid test-xtandem.xml", &[&settings], "psms");
    let rated = within(&psms, "combined_fdr_score", f64::INFINITY);
    assert_eq!((distinct(&rated, "psm_set"), distinct(&decoys(&rated), "psm_set")), (71, 28));
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn peptides_of_pride_exports() {
    let no_sets = json!({"createPSMsets": false});
    let good = json!({"peptideFilters": ["psm_score_filter_psm_fdr_score <= 0.01"]});
    let snip = "snip-fdrtest.mztab";
    assert_eq!(decoys(&analyse(snip, &[&no_sets], "psms")).len(), 3);
    let peptides = analyse(snip, &[&no_sets, &good], "peptides");
    assert_eq!((peptides.len(), decoys(&peptides).len()), (346, 3));
    for (row, column) in peptides.iter().flat_map(|row| [(row, "q_value"), (row, "fdr_score")]) {
        assert!((number(row, column) - 3.0 / 343.0).abs() < 1e-12, "{row:?}");
    }
    for row in analyse(snip, &[&json!({"decoyPattern": "none"})], "psms") {
        assert_eq!([number(&row, "fdr_score"), number(&row, "combined_fdr_score")], [1e-23; 2]);
    }

    let mascot = "control_exo_rep1_high_mol_weight.dat-pride.mztab";
    let filtered = within(&analyse(mascot, &[&good], "peptides"), "q_value", 0.01);
    for peptides in [analyse(mascot, &[], "peptides"), filtered] {
        assert_eq!((peptides.len(), decoys(&peptides).len()), (1260, 2));
    }

    let both = "JKGF-01-DTASelect-filter.pride.mztab JKGF-02-DTASelect-filter.pride.mztab";
    let peptides = within(&analyse(both, &[&no_sets, &good], "peptides"), "q_value", 0.01);
    assert_eq!(peptides.len() - decoys(&peptides).len(), 9409);
}

/// The number of parts of the graph of sequences and accessions.
fn components(psms: &[Row]) -> usize {
    fn root<'a>(parents: &BTreeMap<&'a str, &'a str>, node: &'a str) -> &'a str {
        parents.get(node).map_or(node, |parent| root(parents, parent))
    }
    let mut parents = BTreeMap::new();
    for row in psms {
        for protein in row["proteins"].split(';') {
            let (a, b) = (root(&parents, &row["peptide"]), root(&parents, protein));
            if a != b {
                parents.insert(a, b);
            }
        }
    }
    psms.iter().map(|row| root(&parents, &row["peptide"])).collect::<BTreeSet<_>>().len()
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn psms_of_mascot_with_xtandem() {
    let (folder, settings) = (folder_with_data(), top_one("Rnd.*"));
    let psms = run(&folder, TWO_ENGINES, &[&settings], "psms");
    assert_eq!(folder.json("summary.json")["accessions"], 2131);
    assert_eq!(
        [psms.len(), distinct(&psms, "peptide"), components(&psms), distinct(&psms, "psm_set")],
        [2308 + 170, 2113, 1856, 2420]
    );
    for (file, filter, expected) in [
        (0, "psm_score_filter_psm_combined_fdr_score <= 0.5", 9),
        (0, "psm_score_filter_psm_combined_fdr_score <= 1", 15),
        (1, "charge_filter <= 2", 1388),
        (1, "psm_score_filter_mascot_score >= 10", 1031),
        (1, "psm_score_filter_psm_q_value <= 2", 30),
        (1, "psm_score_filter_psm_fdr_score <= 1", 8),
        (2, "psm_score_filter_psm_q_value <= 1", 10),
        (0, "psm_score_filter_psm_q_value <= 2", 12),
    ] {
        let level = json!({"psmLevelFileID": file, "psmFilters": [filter]});
        let psms = analyse(TWO_ENGINES, &[&settings, &level], "psms");
        let found = if file == 0 { distinct(&psms, "psm_set") } else { psms.len() };
        assert_eq!(found, expected, "{filter} on file {file}");
    }
    let peptides =
        analyse(TWO_ENGINES, &[&settings, &json!({"peptideLevelFileID": 1})], "peptides");
    assert_eq!((peptides.len(), decoys(&peptides).len()), (2004, 1480));
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn proteins_of_mascot_with_xtandem() {
    let (settings, combined) = (top_one("Rnd.*"), extractor("psm_combined_fdr_score <= 0.5"));
    let level = json!({"peptideFilters": combined["inferenceFilters"]});
    let peptides = analyse(TWO_ENGINES, &[&settings, &level], "peptides");
    assert_eq!((peptides.len(), decoys(&peptides).len()), (8, 3));
    assert_eq!(analyse(TWO_ENGINES, &[&settings, &combined], "groups").len(), 7);

    let groups = analyse(TWO_ENGINES, &[&settings, &extractor("psm_fdr_score <= 0.5")], "groups");
    let best = within(&groups, "q_value", 0.01);
    let best: Vec<_> = best
        .iter()
        .map(|row| format!("{} {:.6}", row["accessions"], number(row, "score")))
        .collect();
    assert_eq!(groups.len(), 7);
    assert_eq!(
        best,
        ["psu|NC_LIV_020800 5.357243", "psu|NC_LIV_105380 1.817475", "psu|NC_LIV_140010 1.320925"]
    );
}

/// PIA's table comes from two engines, of which only one file is public.
#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn yeast_scores_that_follow_from_one_engine() {
    let folder = folder_with_data();
    let settings = [&json!({"decoyPattern": "s.*"}), &extractor("psm_fdr_score <= 0.01")];
    let groups = run(&folder, "merge1-msgf-fdr_filtered-015.idXML", &settings, "groups");
    let ours: BTreeMap<_, _> =
        groups.iter().map(|row| (row["accessions"].replace(';', ","), row)).collect();
    let table = folder.path("data/pia/yeast-gold-015-filtered-proteins.csv");
    let theirs: Vec<Row> =
        csv::Reader::from_path(table).unwrap().deserialize().map(Result::unwrap).collect();
    let agrees = |row: &&Row| {
        let mut accessions: Vec<_> = row["accessions"].split([',', ';']).collect();
        accessions.sort();
        ours.get(&accessions.join(","))
            .is_some_and(|own| (number(own, "score") - number(row, "score")).abs() < 1e-6)
    };
    assert_eq!((groups.len(), theirs.iter().filter(agrees).count()), (890, 26));
    for (name, counts) in [("P32628", "4 7"), ("P31539", "4 6"), ("P35842,P38693", "2 3")] {
        assert_eq!(format!("{} {}", ours[name]["peptides"], ours[name]["psms"]), counts);
    }
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn pias_own_analysis_files_run() {
    let folder = folder_with_data();
    for (input, analysis) in [
        ("comet-tsv-cut.txt", "default_analysis.json"),
        ("merge1-msgf-fdr_filtered-015.idXML", "yeast-gold-015_analysis.json"),
    ] {
        folder.ok(&format!(
            "Protea -in data/pia/{input} -pia_json data/pia/{analysis} -out_groups groups.tsv"
        ));
        let groups = folder.table("groups.tsv");
        assert!(groups.len() > 100 && within(&groups, "q_value", 0.01).len() == groups.len());
    }
}
