//! The scores that OpenMS's tools see, and what comes back from them.

use roxmltree::{Document, Node};

use crate::support::{EXAMPLE, Folder};

fn param<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.children().find(|child| child.attribute("name") == Some(name))?.attribute("value")
}

fn inferred_example() -> Folder {
    let folder = Folder::with_example();
    folder.ok(&format!(
        "Protea -in {EXAMPLE} -keep all -protein_fdr 0.05 -out a.idXML -out_groups groups.tsv"
    ));
    folder
}

#[test]
fn a_cut_of_the_main_score_leaves_the_passing_groups() {
    let folder = inferred_example();
    let text = folder.read("a.idXML");
    let document = Document::parse(&text).unwrap();
    assert!(
        text.contains(r#"<ProteinIdentification score_type="q-value" higher_score_better="false""#)
    );
    let groups = document.descendants().filter(|node| {
        node.attribute("name").is_some_and(|name| name.starts_with("indistinguishable"))
    });
    let scores = groups.map(|node| {
        node.attribute("value").unwrap().split(',').next().unwrap().parse::<f64>().unwrap()
    });
    let rows = folder.table("groups.tsv");
    assert!(
        rows.iter()
            .any(|row| row["decoy"] == "1" && row["q_value"].parse().is_ok_and(|q: f64| q <= 0.05))
    );
    assert!(
        scores.map(|score| score <= 0.05).eq(rows.iter().map(|row| row["status"] == "reported"))
    );

    for hit in document.descendants().filter(|node| node.has_tag_name("PeptideHit")) {
        assert_eq!(param(hit, "q-value"), param(hit, "Protea:q-value").or(Some("1.0")));
        assert!(
            param(hit, "MS:1001491").is_none() && param(hit, "Protea:input:MS:1001491").is_some()
        );
    }
}

#[test]
fn either_main_score_reads_back_as_the_other() {
    let folder = inferred_example();
    let export = "ProteaExport -keep all -protein_fdr 0.05";
    folder.ok(&format!("{export} -in a.idXML -main_score score -out former.idXML"));
    assert!(
        folder.contains("former.idXML", r#"score_type="Protea:score" higher_score_better="true""#)
    );
    for name in [r#"name="q-value""#, "Protea:input:", "Posterior Probability_score"] {
        assert!(
            folder.contains("a.idXML", name) && !folder.contains("former.idXML", name),
            "{name}"
        );
    }
    folder.ok(&format!("{export} -in former.idXML -out again.idXML"));
    assert!(folder.read("again.idXML") == folder.read("a.idXML"));
}

#[test]
fn q_values_that_another_tool_has_put_in_are_not_taken_for_ours() {
    let folder = inferred_example();
    let group = regex::Regex::new(r#"(indistinguishable_proteins_\d+" value=")[^,]*"#).unwrap();
    folder.write("theirs.idXML", group.replace_all(&folder.read("a.idXML"), "${1}0.5").as_bytes());
    folder.ok("ProteaExport -in theirs.idXML -keep all -out_groups theirs.tsv");
    let rows = folder.table("theirs.tsv");
    assert_eq!(
        rows.iter().filter(|row| row["q_value"] == "0.5").count(),
        folder.table("groups.tsv").len()
    );
    assert!(rows.iter().all(|row| row["q_value_source"] == "input"));
}

#[test]
fn an_extension_of_openms_never_gets_another_format() {
    let folder = Folder::with_test_data();
    for extension in ["featureXML", "consensusparquet", "featureparquet", "consensusXML"] {
        folder.run(&format!("ProteaInfer -in small.idXML -out b.{extension}")).expect(6, &[]);
        assert!(!folder.path(&format!("b.{extension}")).exists());
    }
    folder
        .run("ProteaFDR -in small.idXML -out a.idXML -out_type mzTab")
        .expect(0, &["although its name says idXML"]);
}
