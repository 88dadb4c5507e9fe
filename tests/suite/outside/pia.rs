//! PIA's own results.

use std::collections::{BTreeMap, BTreeSet};

use super::{folder_with_data, gunzip};
use crate::support::number;

type Groups = BTreeMap<String, (f64, BTreeSet<String>)>;

/// The score and the sub-groups' accessions of each group, read without Protea.
fn exported_groups(text: &str) -> Groups {
    let document = roxmltree::Document::parse(text).unwrap();
    let named = |name: &'static str| {
        document.descendants().filter(move |node| node.tag_name().name() == name)
    };
    let accessions: BTreeMap<_, _> = named("DBSequence")
        .map(|node| (node.attribute("id"), node.attribute("accession").unwrap()))
        .collect();
    let describe = |group: roxmltree::Node| {
        let (mut leading, mut others, mut score) = (BTreeSet::new(), BTreeSet::new(), f64::NAN);
        for hypothesis in group.children().filter(|node| node.has_attribute("dBSequence_ref")) {
            let term =
                |name| hypothesis.children().find(|child| child.attribute("name") == Some(name));
            let accession = accessions[&hypothesis.attribute("dBSequence_ref")];
            if term("leading protein").is_some() {
                leading.insert(accession);
                score =
                    term("PIA:protein score").unwrap().attribute("value").unwrap().parse().unwrap();
            } else {
                others.insert(accession.to_owned());
            }
        }
        (Vec::from_iter(leading).join(";"), (score, others))
    };
    named("ProteinAmbiguityGroup").map(describe).collect()
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn the_spectrum_extractor_reproduces_the_rosetta_exports() {
    let folder = folder_with_data();
    for (name, count) in [
        ("2a_-_neat", 4),
        ("2b_-_neat", 7),
        ("2a_+_Ecoli_spectra", 632),
        ("2b_+_Ecoli_spectra", 634),
    ] {
        let file = format!("data/pia/PIA_Rosetta_peak_list_{name}.mzid.gz");
        folder.ok(&format!("Protea -in {file} -method spectrum_extractor -scoring additive -score mascot_score -psm_fdr 1 -keep all -out_groups groups.tsv"));
        let (expected, ours) =
            (exported_groups(&gunzip(&folder, &file)), folder.table("groups.tsv"));
        assert_eq!((ours.len(), expected.len()), (count, count));
        for row in ours {
            let (score, subgroups) = &expected[&row["accessions"]];
            assert!((number(&row, "score") - score).abs() < 1e-6, "{row:?}");
            assert_eq!(
                row["subgroups"]
                    .split_terminator([' ', ';'])
                    .map(str::to_owned)
                    .collect::<BTreeSet<_>>(),
                *subgroups,
                "{row:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn occam_and_report_all_agree_with_an_independent_implementation() {
    let folder = folder_with_data();
    for (method, count) in [("occam", 136), ("report_all", 144)] {
        let file = "data/pia/PIA_Rosetta_peak_list_2a_-_neat.mzid.gz";
        folder.ok(&format!("Protea -in {file} -method {method} -scoring additive -psm_fdr 1 -keep all -out_groups groups.tsv"));
        assert_eq!(folder.table("groups.tsv").len(), count);
    }
}
