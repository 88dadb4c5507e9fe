//! OpenMS's tools, pyopenms and the XML schemas accept what Protea writes.

mod consensus;
mod filters;
mod idparquet;

use std::collections::{BTreeMap, BTreeSet};

use super::human::{CORUM, PHOSPHO};
use super::{corpus, folder_with_data, variable};
use crate::output::standards::{check_idxml, check_mzid, check_mztab};
use crate::support::{EXAMPLE, Folder, parse_table};

#[track_caller]
pub fn python(folder: &Folder, code: &str) -> String {
    folder
        .run_words(&[
            &variable("PROTEA_TEST_PYTHON"),
            "-c",
            &format!("import pyopenms as o\n{code}"),
        ])
        .expect(0, &[])
}

pub fn assert_valid(folder: &Folder, file: &str, schema: &str) {
    static SCHEMAS: std::sync::OnceLock<String> = std::sync::OnceLock::new();
    let schemas = SCHEMAS.get_or_init(|| {
        python(folder, "print(o.__path__[0] + '/share/OpenMS/SCHEMAS')")
            .lines()
            .next()
            .unwrap()
            .to_owned()
    });
    folder
        .run_words(&[
            "xmllint",
            "--nonet",
            "--noout",
            "--schema",
            &format!("{schemas}/{schema}.xsd"),
            file,
        ])
        .expect(0, &[]);
}

/// pyopenms finds a score, and pyteomics every PSM. The latter gets the vocabulary, which it would download.
const READ_EACH_MZID: &str = "
import glob
from psims.controlled_vocabulary import ControlledVocabulary
from pyteomics import mzid
vocabulary = open(o.__path__[0] + '/share/OpenMS/CV/psi-ms.obo', 'rb')
terms = ControlledVocabulary.from_obo(vocabulary, import_resolver=lambda url: None)
assert len(glob.glob('each_*')) > 30
for name in glob.glob('each_*'):
    text = open(name).read()
    results = mzid.MzIdentML(name, cv=terms, read_schema=False, retrieve_refs=False, use_index=False)
    assert sum(len(result['SpectrumIdentificationItem']) for result in results) == text.count('<SpectrumIdentificationItem '), name
    # Two PSMs of this file have no score at all.
    if 'test-pride' not in name:
        assert 'MS:1001143' not in text, name
        runs, matches = o.FileHandler().loadIdentifications(name)
        assert all(match.getScoreType() for match in matches), name
        assert any(hit.getScore() != 0 for match in matches for hit in match.getHits()), name
";

/// Runs `job` to each format, and puts the files through every check that there is.
fn assert_accepted(folder: &Folder, job: &str) {
    for format in ["idXML", "mzid", "mzTab"] {
        folder.ok(&format!("{job} -out out.{format}"));
    }
    check_idxml(&folder.read("out.idXML"));
    check_mzid(&folder.read("out.mzid"));
    check_mztab(&folder.read("out.mzTab"));
    assert_valid(folder, "out.idXML", "IdXML_1_5");
    assert_valid(folder, "out.mzid", "mzIdentML1.2.0");
    folder.run("FileInfo -in out.idXML -v").expect(0, &["file is valid"]);
    folder.ok("MzTabExporter -in out.idXML -out openms.mzTab");
    folder.ok("IDFilter -in out.idXML -out filtered.idXML -score:protgroup 0.5 -delete_unreferenced_peptide_hits");
    python(
        folder,
        "valid, errors = o.MzIdentMLFile().isSemanticallyValid('out.mzid')[:2]\nassert valid, errors[:3]\no.MzTabFile().load('out.mzTab')",
    );
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA and OpenMS"]
fn outputs_from_bare_percolator_tables_are_accepted() {
    let folder = folder_with_data();
    assert_accepted(
        &folder,
        "Protea -in data/prest/A_rep1.target.tsv data/prest/A_rep1.decoy.tsv -keep all",
    );
    assert_accepted(&folder, &format!("Protea -in {}", super::prest::replicates("B")));
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA and OpenMS"]
fn the_main_job_on_a_real_run_is_accepted() {
    let folder = folder_with_data();
    assert_accepted(&folder, &format!("Protea {PHOSPHO} {CORUM} -out_groups groups.tsv"));
    let groups = folder.column("groups.tsv", "accessions");
    assert!(groups.len() > 3000 && groups == check_mztab(&folder.read("out.mzTab")));
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA and OpenMS"]
fn outputs_from_every_producer_are_accepted() {
    let folder = folder_with_data();
    // pyopenms cannot load mzTab's notation for the negative mass of this file's crosslinker.
    let is_ordinary =
        |row: &&crate::support::Row| row["accessions"] != "0" && !row["file"].contains("crosslink");
    for row in corpus::manifest(&folder).iter().filter(is_ordinary) {
        println!("{}", row["file"]);
        assert_accepted(
            &folder,
            &format!("Protea -in data/formats/{} -psm_fdr 1 -keep all", row["file"]),
        );
        folder.write(
            &format!("each_{}.mzid", row["file"].replace('/', "_")),
            folder.bytes("out.mzid"),
        );
    }
    python(&folder, READ_EACH_MZID);
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA and OpenMS"]
fn protein_quantifier_counts_each_groups_own_psms() {
    let prest = "data/prest/AB_rep1.target.tsv data/prest/AB_rep1.decoy.tsv";
    for (folder, input) in [(Folder::with_example(), EXAMPLE), (folder_with_data(), prest)] {
        folder.ok(&format!(
            "Protea -in {input} -out groups.idXML -out_groups groups.tsv -out_psms psms.tsv"
        ));
        folder.ok("ProteinQuantifier -in groups.idXML -protein_groups groups.idXML -top 0 -average sum -out quantities.csv");
        let groups = folder.column("groups.tsv", "accessions");
        let group_of: BTreeMap<_, _> = groups
            .iter()
            .flat_map(|group| group.split(';').map(move |member| (member, group)))
            .collect();
        let mut expected: BTreeMap<String, usize> = BTreeMap::new();
        for proteins in folder.column("psms.tsv", "proteins") {
            let own: BTreeSet<_> =
                proteins.split(';').filter_map(|name| group_of.get(name)).collect();
            if let [only] = Vec::from_iter(own)[..] {
                *expected.entry(only.replace(';', "/")).or_default() += 1;
            }
        }
        let text: String = folder
            .read("quantities.csv")
            .split_inclusive('\n')
            .filter(|line| !line.starts_with('#'))
            .collect();
        let rows = parse_table(text.as_bytes()).into_iter().map(|row| {
            (row["protein"].clone(), crate::support::number(&row, "abundance") as usize)
        });
        assert!(expected.len() > 100 && expected.keys().any(|group| group.contains('/')));
        assert_eq!(rows.collect::<BTreeMap<_, _>>(), expected);
    }
}

#[test]
#[ignore = "needs OpenMS"]
fn an_openms_tool_fits_between_two_of_ours() {
    let folder = Folder::with_example();
    folder.ok(&format!("Protea -in {EXAMPLE} -score score -complexes simulated.complexes.gmt -keep all -out ours.idXML -out_groups expected.tsv"));
    folder.ok("IDFilter -in ours.idXML -out theirs.idXML -keep_unreferenced_protein_hits");
    folder.ok("ProteaExport -in theirs.idXML -keep all -out_groups groups.tsv");
    let (expected, found) = (folder.table("expected.tsv"), folder.table("groups.tsv"));
    assert_eq!(expected.len(), found.len());
    let by_accessions: BTreeMap<_, _> = found.iter().map(|row| (&row["accessions"], row)).collect();
    for (row, (name, cell)) in
        expected.iter().flat_map(|row| row.iter().map(move |cell| (row, cell)))
    {
        // OpenMS writes 15 digits.
        let other = &by_accessions[&row["accessions"]][name];
        let is_close = cell
            .parse::<f64>()
            .ok()
            .zip(other.parse::<f64>().ok())
            .is_some_and(|(a, b)| (a - b).abs() < 1e-9);
        assert!(is_close || cell == other, "{name}: {cell} became {other}");
    }
}

#[test]
#[ignore = "needs OpenMS"]
fn openms_keeps_every_psm_of_an_mzidentml() {
    let folder = Folder::new();
    for score in ["pep", "probability", "score", "xcorr", "evalue"] {
        folder.write(
            "a.csv",
            format!("scan,peptide,proteins,{score}\n1,AAK,P1,0.5\n1,CCK,P2,0.25\n"),
        );
        for tool in ["ProteaCompile", "ProteaFDR"] {
            folder.ok(&format!("{tool} -in a.csv -out out.mzid"));
            folder.ok("IDFileConverter -in out.mzid -out out.idXML");
            assert_eq!(
                folder.read("out.idXML").matches("<PeptideHit ").count(),
                2,
                "{tool} with {score}"
            );
        }
    }
}

#[test]
#[ignore = "needs OpenMS"]
fn openms_loads_every_modification_name_that_protea_writes() {
    let folder = Folder::new();
    let forms = |id: u32, residue: char| {
        [
            format!("G{residue}[UNIMOD:{id}]G"),
            format!("[UNIMOD:{id}]-{residue}GG"),
            format!("GG{residue}-[UNIMOD:{id}]"),
        ]
    };
    let all = (1..2200)
        .flat_map(|id| "ACDEFGHIKLMNPQRSTVWY".chars().flat_map(move |residue| forms(id, residue)));
    let table = |peptides: Vec<String>| {
        format!("peptide\tproteins\tpep\n{}\tP1\t0.1\n", peptides.join("\tP1\t0.1\n"))
    };
    folder.write("all.tsv", table(all.collect()));
    folder.ok("ProteaCompile -in all.tsv -out all.idXML");
    // Loading 100,000 bare masses would take OpenMS very long.
    let text = folder.read("all.idXML");
    let (head, rest) = text.split_at(text.find("\t\t<PeptideIdentification").unwrap());
    let named: Vec<_> = rest
        .split_inclusive("</PeptideIdentification>\n")
        .filter(|part| !part.contains("Protea:peptidoform"))
        .collect();
    assert!(named.len() > 5000);
    folder.write("named.idXML", head.to_owned() + &named.concat());
    folder.ok("FileInfo -in named.idXML");
    python(&folder, "o.IdXMLFile().load('named.idXML', [], o.PeptideIdentificationList())");
}

#[test]
#[ignore = "needs OpenMS"]
fn inis_and_ctds_follow_their_schemas() {
    let folder = Folder::new();
    for tool in protea::topp::tools::ALL.map(|tool| tool.name) {
        folder.ok(&format!("{tool} -write_ini {tool}.ini"));
        folder.ok(&format!("{tool} -write_ctd ."));
        for (extension, schema) in [("ini", "Param_1_7_0"), ("ctd", "CTD_0_3")] {
            folder.ok(&format!("xmllint --nonet --noout --schema /usr/share/openms/SCHEMAS/{schema}.xsd {tool}.{extension}"));
        }
    }
}
