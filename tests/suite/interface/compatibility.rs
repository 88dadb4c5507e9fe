//! What a release has made or accepted keeps working. The fixtures only ever grow.

use std::collections::BTreeSet;

use protea::topp::tools;

use crate::support::{Folder, number};

#[test]
fn every_parameter_is_on_record_and_still_there() {
    let folder = Folder::with_test_data();
    let mut current = BTreeSet::new();
    for tool in tools::ALL.map(|tool| tool.name) {
        let ini = folder.ok(&format!("{tool} -write_ini -"));
        let document = roxmltree::Document::parse(&ini).unwrap();
        for item in document
            .descendants()
            .filter(|node| ["ITEM", "ITEMLIST"].contains(&node.tag_name().name()))
        {
            let mut path: Vec<_> =
                item.ancestors().filter_map(|node| node.attribute("name")).collect();
            path.reverse();
            current.insert(path.join(":"));
        }
    }
    let recorded: BTreeSet<_> = folder.read("parameters.txt").lines().map(str::to_owned).collect();
    assert!(
        recorded.is_subset(&current),
        "users' workflows would break without {:?}",
        &recorded - &current
    );
    assert!(
        current.is_subset(&recorded),
        "add {:?} to tests/data/parameters.txt",
        &current - &recorded
    );
}

#[test]
fn a_model_of_format_version_1_gives_the_scores_it_gave() {
    let folder = Folder::with_test_data();
    folder.ok("Protea -in small.idXML -method gnn -model version_1.safetensors -keep all -out_groups groups.tsv");
    let (found, expected) = (folder.table("groups.tsv"), folder.table("version_1.scores.tsv"));
    assert_eq!(found.len(), expected.len());
    for (row, old) in found.iter().zip(&expected) {
        assert!(
            row["accessions"] == old["accessions"]
                && (number(row, "score") - number(old, "score")).abs() < 1e-4,
            "{row:?}"
        );
    }
}
