//! The rules of idXML, mzIdentML and mzTab that no validator checks. The files are parsed here
//! without Protea's readers.

use std::collections::{BTreeMap, BTreeSet};

use roxmltree::{Document, Node};

use crate::support::{EXAMPLE, Folder};

fn elements<'a>(root: Node<'a, 'a>, name: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    root.descendants().filter(move |node| node.tag_name().name() == name)
}

fn term<'a>(node: Node<'a, 'a>, accession: &str) -> Option<&'a str> {
    let found = node.children().find(|child| child.attribute("accession") == Some(accession));
    found.map(|param| param.attribute("value").unwrap_or(""))
}

/// Returns the accessions of each group.
pub fn check_idxml(text: &str) -> Vec<String> {
    let document = Document::parse(text).unwrap();
    let root = document.root();
    assert_eq!(elements(root, "IdentificationRun").count(), 1);
    let param = |node: Node, name: &str| {
        node.children()
            .find(|child| child.attribute("name") == Some(name))
            .map(|found| found.attribute("value").unwrap().to_owned())
    };
    let hits: BTreeMap<_, _> = elements(root, "ProteinHit")
        .map(|hit| (hit.attribute("id").unwrap(), hit.attribute("accession").unwrap()))
        .collect();
    for hit in elements(root, "ProteinHit").chain(elements(root, "PeptideHit")) {
        assert!(param(hit, "target_decoy").is_some());
        assert!(
            hit.attribute("protein_refs")
                .is_none_or(|ids| ids.split(' ').all(|id| hits.contains_key(id)))
        );
    }
    let proteins = elements(root, "ProteinIdentification").next().unwrap();
    let runs = param(proteins, "spectra_data").unwrap().split(',').count();
    assert!(
        runs == 1
            || elements(root, "PeptideIdentification")
                .all(|node| param(node, "id_merge_index").is_some())
    );
    let names = proteins
        .children()
        .filter_map(|child| child.attribute("name")?.strip_prefix("indistinguishable_proteins_"));
    let decoys: BTreeSet<_> = elements(root, "ProteinHit")
        .filter(|&hit| param(hit, "target_decoy").unwrap() == "decoy")
        .map(|hit| hit.attribute("accession").unwrap())
        .collect();
    let mut seen = BTreeSet::new();
    let group = |(index, number): (usize, &str)| {
        assert_eq!(number, index.to_string());
        let value = param(proteins, &format!("indistinguishable_proteins_{index}")).unwrap();
        let members: Vec<_> = value.split(',').skip(1).map(|id| hits[id]).collect();
        assert!(members.is_sorted_by_key(|member| (decoys.contains(member), member)));
        assert!(members.iter().all(|&member| seen.insert(member)));
        members.join(";")
    };
    names.enumerate().map(group).collect()
}

/// Returns the leading accessions of each group that passes.
pub fn check_mzid(text: &str) -> Vec<String> {
    let document = Document::parse(text).unwrap();
    let root = document.root();
    let by_id: BTreeMap<_, _> =
        root.descendants().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    let target = |node: Node, key: &str| by_id[node.attribute(key).unwrap()];
    assert!(
        root.descendants()
            .flat_map(|node| node.attributes())
            .all(|at| !at.name().ends_with("_ref") || by_id.contains_key(at.value()))
    );
    let mut spectra = BTreeSet::new();
    assert!(elements(root, "SpectrumIdentificationResult").all(|node| {
        spectra.insert((node.attribute("spectraData_ref"), node.attribute("spectrumID")))
    }));
    assert!(elements(root, "PeptideEvidence").all(|node| node.has_attribute("isDecoy")));
    assert!(
        elements(root, "Threshold")
            .all(|node| term(node, "MS:1001494").or(term(node, "MS:1002369")).is_some())
    );
    let mut passing = Vec::new();
    for group in elements(root, "ProteinAmbiguityGroup") {
        let hypotheses: Vec<_> = elements(group, "ProteinDetectionHypothesis").collect();
        for &hypothesis in &hypotheses {
            assert_ne!(
                term(hypothesis, "MS:1002401").is_some(),
                term(hypothesis, "MS:1002402").is_some()
            );
            assert!(
                term(hypothesis, "MS:1002403").is_none()
                    || term(hypothesis, "MS:1002401").is_some()
            );
            let mut relatives = ["MS:1001594", "MS:1001596"]
                .into_iter()
                .filter_map(|accession| term(hypothesis, accession));
            assert!(relatives.all(|id| hypotheses.contains(&by_id[id])));
            assert!(elements(hypothesis, "SpectrumIdentificationItemRef").next().is_some());
            for peptide in elements(hypothesis, "PeptideHypothesis") {
                let evidence = target(peptide, "peptideEvidence_ref");
                assert_eq!(
                    evidence.attribute("dBSequence_ref"),
                    hypothesis.attribute("dBSequence_ref")
                );
                let mut items = elements(peptide, "SpectrumIdentificationItemRef")
                    .map(|link| target(link, "spectrumIdentificationItem_ref"));
                assert!(
                    items
                        .all(|item| item.attribute("peptide_ref")
                            == evidence.attribute("peptide_ref"))
                );
            }
        }
        assert!(hypotheses.iter().filter(|&&node| term(node, "MS:1002403").is_some()).count() <= 1);
        let leaders = hypotheses.iter().filter(|&&node| term(node, "MS:1002401").is_some());
        let leaders: BTreeSet<_> = leaders
            .map(|&node| target(node, "dBSequence_ref").attribute("accession").unwrap())
            .collect();
        assert!(!leaders.is_empty());
        if term(group, "MS:1002415").unwrap().parse().unwrap() {
            passing.push(Vec::from_iter(leaders).join(";"));
        }
    }
    assert!(
        elements(root, "ProteinDetectionList")
            .all(|list| term(list, "MS:1002404") == Some(&passing.len().to_string()))
    );
    passing
}

/// Returns the accessions of each group.
pub fn check_mztab(text: &str) -> Vec<String> {
    let lines: Vec<Vec<&str>> = text
        .lines()
        .filter(|line| !line.is_empty())
        .map(|line| line.split('\t').collect())
        .collect();
    assert!(lines.iter().flatten().all(|cell| !cell.trim().is_empty() && !["inf", "-inf", "true", "false"].contains(cell)));
    assert!(lines.is_sorted_by_key(|cells| {
        ["MTD", "PRH", "PRT", "PSH", "PSM"].iter().position(|kind| *kind == cells[0]).unwrap()
    }));
    let metadata: BTreeMap<_, _> =
        lines.iter().filter(|cells| cells[0] == "MTD").map(|cells| (cells[1], cells[2])).collect();
    let mandatory = "mzTab-version mzTab-mode mzTab-type mzTab-ID description software[1] protein_search_engine_score[1] \
                     psm_search_engine_score[1] fixed_mod[1] variable_mod[1] ms_run[1]-location ms_run[1]-format ms_run[1]-id_format";
    assert!(mandatory.split_whitespace().all(|key| metadata.contains_key(key)));
    let section = |header: &str, row: &str, required: &str| -> Vec<BTreeMap<&str, &str>> {
        let Some(names) = lines.iter().find(|cells| cells[0] == header) else { return Vec::new() };
        let is_standard = |name: &&str| {
            required.split_whitespace().any(|known| known == *name)
                || name.contains("search_engine_score[")
        };
        assert!(required.split_whitespace().all(|name| names.contains(&name)));
        assert!(names[1..].iter().all(
            |name| is_standard(name) || name.starts_with("opt_global_") && !name.contains(' ')
        ));
        let rows = lines
            .iter()
            .filter(|cells| cells[0] == row)
            .inspect(|cells| assert_eq!(cells.len(), names.len()));
        rows.map(|cells| names.iter().copied().zip(cells.iter().copied()).collect()).collect()
    };
    let psm_columns = "sequence PSM_ID accession unique database database_version search_engine search_engine_score[1] modifications \
                       retention_time charge exp_mass_to_charge calc_mass_to_charge spectra_ref pre post start end";
    let mut psms = BTreeMap::new();
    for row in section("PSH", "PSM", psm_columns) {
        assert!(row["sequence"].bytes().all(|letter| letter.is_ascii_uppercase()));
        assert!(row["charge"] == "null" || row["charge"].parse::<i32>().is_ok());
        assert!(
            metadata
                [format!("{}-location", row["spectra_ref"].split(':').next().unwrap()).as_str()]
            .contains("://")
        );
        for id in row["modifications"]
            .split(',')
            .filter(|&item| item != "null")
            .map(|item| item.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-'))
        {
            assert!(metadata.iter().any(|(key, value)| key.contains("_mod[") && value.contains(&format!(" {id},"))), "{id} is not declared");
        }
        let identity = ["sequence", "modifications", "spectra_ref"].map(|name| row[name]);
        assert_eq!(
            *psms.entry(row["PSM_ID"].parse::<u32>().unwrap()).or_insert(identity),
            identity
        );
    }
    let protein_columns = "accession description taxid species database database_version search_engine best_search_engine_score[1] \
                           ambiguity_members modifications protein_coverage";
    let mut leaders = BTreeSet::new();
    let group = |row: BTreeMap<&str, &str>| {
        assert!(leaders.insert(row["accession"].to_owned()));
        assert!(
            row["protein_coverage"] == "null"
                || (0.0..=1.0).contains(&row["protein_coverage"].parse::<f64>().unwrap())
        );
        let members = row["ambiguity_members"]
            .split(',')
            .filter(|&name| name != "null")
            .chain([row["accession"]]);
        Vec::from_iter(members.collect::<BTreeSet<_>>()).join(";")
    };
    section("PRH", "PRT", protein_columns).into_iter().map(group).collect()
}

#[test]
fn each_format_follows_its_rules_and_has_the_tables_groups() {
    let folder = Folder::with_example();
    for options in ["-keep passing -fasta simulated.fasta", "-keep all -method spectrum_extractor"]
    {
        let output = |name: &str| {
            folder
                .ok(&format!("Protea -in {EXAMPLE} {options} -out {name} -out_groups groups.tsv"));
            folder.read(name)
        };
        let (idxml, mzid, mztab) = (output("out.idXML"), output("out.mzid"), output("out.mzTab"));
        let all = folder.column("groups.tsv", "accessions");
        let reported: Vec<_> = folder
            .table("groups.tsv")
            .into_iter()
            .filter(|row| row["status"] == "reported")
            .map(|row| row["accessions"].clone())
            .collect();
        assert!(
            reported.len() > 100
                && reported.iter().any(|group| group.contains(';'))
                && mzid.contains("MS:1001596")
        );
        assert_eq!(
            (check_idxml(&idxml), check_mztab(&mztab), check_mzid(&mzid)),
            (all.clone(), all, reported)
        );
    }
}

#[test]
fn a_passing_idxml_has_only_reported_proteins() {
    let folder = Folder::with_example();
    folder.ok(&format!("Protea -in {EXAMPLE} -out out.idXML"));
    let text = folder.read("out.idXML");
    let members = check_idxml(&text).join(";").split(';').count();
    assert!(members == text.matches("<ProteinHit ").count() && !text.contains("accession=\"DECOY"));
}

#[test]
fn with_a_fasta_mzidentml_has_the_positions_that_the_psi_validator_wants() {
    let folder = Folder::with_example();
    folder.ok(&format!("Protea -in {EXAMPLE} -fasta simulated.fasta -out out.mzid"));
    let text = folder.read("out.mzid");
    let document = Document::parse(&text).unwrap();
    let content = |name, child| -> BTreeMap<_, _> {
        let nodes = elements(document.root(), name);
        nodes
            .map(|node| {
                (
                    node.attribute("id").unwrap(),
                    elements(node, child).next().unwrap().text().unwrap(),
                )
            })
            .collect()
    };
    let (proteins, peptides) =
        (content("DBSequence", "Seq"), content("Peptide", "PeptideSequence"));
    assert!(peptides.len() > 500);
    for evidence in elements(document.root(), "PeptideEvidence") {
        let [start, end] =
            ["start", "end"].map(|key| evidence.attribute(key).unwrap().parse::<usize>().unwrap());
        assert_eq!(
            &proteins[evidence.attribute("dBSequence_ref").unwrap()][start - 1..end],
            peptides[evidence.attribute("peptide_ref").unwrap()]
        );
    }
}
