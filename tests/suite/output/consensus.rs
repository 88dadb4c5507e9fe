//! consensusXML passes through with its features, and featureXML is read.

use regex::Regex;
use roxmltree::Document;

use crate::support::{Folder, ROOT, cells};

fn with_samples() -> Folder {
    let folder = Folder::new();
    for name in ["sample.consensusXML", "sample.featureXML"] {
        folder.write(
            name,
            std::fs::read(format!("{ROOT}/tests/data/parsers/results/maps/{name}")).unwrap(),
        );
    }
    folder
}

/// All but the declaration and the identifications.
pub fn frame(text: &str) -> String {
    let names = r"(IdentificationRun|\w*PeptideIdentification)";
    let cut = Regex::new(&format!(r"(?s)<\?xml .*?\?>|[ \t]*<{names} .*?</{names}>\n")).unwrap();
    cut.replace_all(text, "").into_owned()
}

/// For each identification: its feature, its run's index, its own remark, and its hits with their proteins.
fn identifications(text: &str) -> Vec<String> {
    let document = Document::parse(text).unwrap();
    let accession = |id| {
        document
            .descendants()
            .find(|node| node.attribute("id") == Some(id))
            .unwrap()
            .attribute("accession")
            .unwrap()
    };
    let mut found = Vec::new();
    for node in document
        .descendants()
        .filter(|node| node.tag_name().name().ends_with("PeptideIdentification"))
    {
        assert_eq!(node.attribute("identification_run_ref"), Some("PI_0"));
        let param = |name| {
            node.children()
                .find(|child| child.attribute("name") == Some(name))
                .map_or("-", |child| child.attribute("value").unwrap())
        };
        let mut words = vec![
            &node.parent().unwrap().attribute("id").unwrap()[..3],
            param("id_merge_index"),
            param("feature_id"),
        ];
        for hit in node.children().filter(|child| child.has_tag_name("PeptideHit")) {
            words.push(hit.attribute("sequence").unwrap());
            words.extend(hit.attribute("protein_refs").unwrap().split(' ').map(accession));
        }
        found.push(words.join(" "));
    }
    found
}

#[test]
fn features_stay_and_identifications_are_new() {
    let folder = with_samples();
    folder.ok("Protea -in sample.consensusXML -psm_fdr 1 -keep all -out all.consensusXML -out_psms psms.tsv");
    let text = folder.read("all.consensusXML");
    assert_eq!(frame(&text), frame(&folder.read("sample.consensusXML")));
    assert!(
        frame(&text).contains("<new:thing") && text.matches("<IdentificationRun ").count() == 1
    );
    assert!(
        text.contains(r#"value="[a.mzML,b1.mzML,b2.mzML]""#)
            && text.contains(r#"name="InferenceEngine" value="Protea""#)
    );
    let expected = [
        "cm_ 1 - PEELSK DECOY_GAMMA",
        "cm_ 0 -",
        "e_1 0 one ACDEFGHK ALPHA FRAGMENT HGFEDCAK DECOY_GAMMA",
        "e_1 2 - M(Oxidation)NPQSTR ALPHA",
        "e_2 0 two ACDEFGHK ALPHA FRAGMENT HGFEDCAK DECOY_GAMMA",
        "e_3 1 - SLEEPK BETA",
    ];
    assert_eq!(identifications(&text), expected);
    // The spectrum at two features counts once.
    let mut psms = cells(&folder.table("psms.tsv"), "run peptide");
    psms.sort();
    assert_eq!(
        psms,
        [
            "a.mzML ACDEFGHK",
            "a.mzML HGFEDCAK",
            "b1.mzML PEELSK",
            "b1.mzML SLEEPK",
            "b2.mzML MNPQSTR"
        ]
    );
}

#[test]
fn a_passing_list_loses_hits_but_no_feature_and_equals_the_chain() {
    let folder = with_samples();
    let cut = "-psm_fdr 1 -psm_pep 0.05 -group_fdr pia";
    folder.ok(&format!("Protea -in sample.consensusXML {cut} -out whole.consensusXML"));
    let text = folder.read("whole.consensusXML");
    assert_eq!(frame(&text), frame(&folder.read("sample.consensusXML")));
    let expected = [
        "cm_ 0 -",
        "e_1 0 one ACDEFGHK ALPHA",
        "e_1 2 - M(Oxidation)NPQSTR ALPHA",
        "e_2 0 two ACDEFGHK ALPHA",
    ];
    assert_eq!(identifications(&text), expected);

    folder.ok("ProteaFDR -in sample.consensusXML -out 1.consensusXML");
    folder.ok(&format!("ProteaInfer -in 1.consensusXML {cut} -out 2.consensusXML"));
    let log = folder.ok("ProteaExport -in 2.consensusXML -out chain.consensusXML");
    assert!(!log.contains("Warning"), "{log}");
    assert_eq!(folder.read("chain.consensusXML"), text);
}

#[test]
fn old_files_name_their_runs_in_their_maps() {
    let folder = with_samples();
    let lists = Regex::new(r#".*name="(spectra_data|id_merge_index)".*"#).unwrap();
    folder.write("old.xml", lists.replace_all(&folder.read("sample.consensusXML"), "").as_bytes());
    for (file, expected) in [
        ("old.xml", "a.mzML a.mzML b.mzML b.mzML b.mzML"),
        ("sample.featureXML", "a.mzML a.mzML a.mzML"),
    ] {
        folder.ok(&format!("ProteaExport -in {file} -out_psms psms.tsv"));
        let mut runs = folder.column("psms.tsv", "run");
        runs.sort();
        assert_eq!(runs.join(" "), expected);
    }
}

#[test]
fn only_one_consensus_map_can_be_written_again() {
    let folder = with_samples();
    for input in ["sample.featureXML", "sample.consensusXML sample.featureXML"] {
        folder
            .run(&format!("Protea -in {input} -out a.consensusXML"))
            .expect(6, &["one consensusXML file"]);
    }
    folder.write(
        "stale.xml",
        folder.read("sample.consensusXML").replace(r#"refs="PH_3""#, r#"refs="PH_9""#),
    );
    folder
        .run("Protea -in stale.xml -out a.consensusXML")
        .expect(3, &["stale.xml, line", "'PH_9'"]);
    assert!(!folder.path("a.consensusXML").exists());
}
