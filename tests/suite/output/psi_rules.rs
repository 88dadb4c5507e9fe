//! What the PSI's validator and the readers of mzIdentML and mzTab ask for beyond the schema.

use crate::support::{EXAMPLE, Folder, parse_table};

/// The terms and values of each item.
fn item_terms(folder: &Folder) -> Vec<String> {
    let text = folder.read("a.mzid");
    let document = roxmltree::Document::parse(&text).unwrap();
    let mut items = Vec::new();
    for item in
        document.descendants().filter(|node| node.has_tag_name("SpectrumIdentificationItem"))
    {
        let terms = item.children().filter_map(|child| {
            Some(format!(
                "{}={}",
                child.attribute("accession")?,
                child.attribute("value").unwrap_or("")
            ))
        });
        items.push(terms.collect::<Vec<_>>().join(" "));
    }
    items
}

#[test]
fn every_item_has_a_score_with_a_term_or_a_warning_says_why_not() {
    let folder = Folder::new();
    let cases = [
        ("ProteaCompile", "q-value", ["MS:1002354=0.25", "MS:1002354=0.5"]),
        ("ProteaCompile", "evalue", ["MS:1002353=0.25 MS:1001143=", "MS:1002353=0.5 MS:1001143="]),
        ("ProteaFDR", "pep", ["MS:1002354=0.25", "MS:1002354=1.0"]),
        ("ProteaCompile", "pep", ["MS:1001143=", "MS:1001143="]),
    ];
    for (tool, score, expected) in cases {
        folder.write(
            "a.csv",
            format!("scan,peptide,proteins,{score}\n1,AAK,P1,0.25\n1,CCK,P2,0.5\n"),
        );
        let log = folder.ok(&format!("{tool} -in a.csv -out a.mzid"));
        assert_eq!(item_terms(&folder), expected, "{tool} {score}");
        assert_eq!(log.contains("OpenMS will read their score as 0"), expected[0] == "MS:1001143=");
        // What is there for OpenMS alone does not come back.
        folder.ok(&format!("{tool} -in a.csv -out a.idXML"));
        for format in ["mzid", "idXML"] {
            folder.ok(&format!("ProteaExport -in a.{format} -out_psms {format}.tsv"));
        }
        assert_eq!(folder.read("mzid.tsv"), folder.read("idXML.tsv"));
    }
}

#[test]
fn a_column_does_not_hide_an_attribute() {
    let folder = Folder::new();
    folder.write("a.csv", "scan,peptide,proteins,pep,passThreshold\n1,AAK,P1,0.25,maybe\n");
    folder.ok("ProteaFDR -in a.csv -out a.mzid");
    assert!(folder.contains("a.mzid", r#"name="Protea:input:passThreshold" value="maybe""#));
    folder.ok("ProteaCompile -in a.mzid -out a.idXML");
    assert!(folder.contains("a.idXML", r#"name="passThreshold" value="maybe""#));
}

#[test]
fn every_item_has_evidence_with_both_ends_or_a_warning_says_why_not() {
    let folder = Folder::with_test_data();
    let text = folder
        .read("small.idXML")
        .replace(r#"start="2 2 -1""#, r#"start="-1 2 -1""#)
        .replace(r#" protein_refs="d""#, "");
    folder.write("a.idXML", text);
    let log = folder.ok("ProteaFDR -in a.idXML -out a.mzid");
    assert!(log.contains("name no protein (SLEEPK)") && item_terms(&folder).len() == 4, "{log}");
    assert!(folder.contains("a.mzid", r#"dBSequence_ref="DB_0" start="3" end="10""#));
    assert!(log.contains("2 peptide positions in decoys that are not in the database"), "{log}");

    folder.write("a.csv", "scan,peptide,proteins,pep\n1,AAK,P1;P2,0.25\n");
    folder
        .run("ProteaFDR -in a.csv -out a.mzid")
        .expect(0, &["2 peptide positions (give the database to -fasta)", "validator rejects"]);
}

#[test]
fn mzidentml_is_never_empty() {
    let folder = Folder::with_test_data();
    folder
        .run("Protea -in small.idXML -out a.mzid -out_psms psms.tsv")
        .expect(0, &["marked as not passing"]);
    let text = folder.read("a.mzid");
    assert!(
        text.matches(r#"passThreshold="false""#).count() == 5
            && !text.contains(r#"passThreshold="true""#)
    );
    assert!(folder.table("psms.tsv").is_empty());
    folder.ok("ProteaExport -in a.mzid -out_groups groups.tsv");
    assert!(folder.table("groups.tsv").is_empty());

    folder.ok("Protea -in small.idXML -out none.idXML");
    folder.run("ProteaExport -in none.idXML -out b.mzid").expect(11, &["no PSM to write"]);
}

#[test]
fn several_engines_share_the_widest_settings() {
    let folder = Folder::with_test_data();
    let other = folder
        .read("small.idXML")
        .replace("Comet", "Sage")
        .replace(r#"tolerance="10""#, r#"tolerance="25""#);
    folder.write(
        "other.idXML",
        other.replace(r#"cleavages="1""#, r#"cleavages="2""#).replace("trypsin", "Lys-C"),
    );
    folder.ok("ProteaFDR -in small.idXML other.idXML -out a.mzid");
    for text in [
        "MS:1002492",
        "MS:1004007",
        "MS:1001251",
        "MS:1001309",
        r#"plus value" value="25.0""#,
        r#"missedCleavages="2""#,
    ] {
        assert!(folder.contains("a.mzid", text), "{text}");
    }
    assert!(!folder.contains("a.mzid", "no special processing"));
}

#[test]
fn unique_in_mztab_is_of_the_database_and_not_of_the_passing_list() {
    let folder = Folder::with_example();
    folder.ok(&format!("Protea -in {EXAMPLE} -keep all -out_psms all.tsv"));
    let shared: Vec<_> = folder
        .table("all.tsv")
        .into_iter()
        .filter(|row| row["proteins"].contains(';'))
        .map(|row| row["peptide"].clone())
        .collect();
    folder.ok(&format!("Protea -in {EXAMPLE} -out direct.mzTab"));
    folder.ok(&format!("Protea -in {EXAMPLE} -out passing.idXML"));
    folder.ok("ProteaExport -in passing.idXML -out later.mzTab");
    for name in ["direct.mzTab", "later.mzTab"] {
        let text = folder.read(name);
        for row in parse_table(&text.as_bytes()[text.find("PSH\t").unwrap()..]) {
            assert_eq!(row["unique"] == "0", shared.contains(&row["sequence"]), "{name}: {row:?}");
        }
    }
}
