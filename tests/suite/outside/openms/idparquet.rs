//! `.idparquet` from and to pyopenms.

use super::super::folder_with_data;
use super::python;
use crate::support::{EXAMPLE, Folder};

fn tables(folder: &Folder, job: &str) -> [String; 3] {
    folder.ok(&format!(
        "{job} -keep all -out_groups groups.tsv -out_peptides peptides.tsv -out_psms psms.tsv"
    ));
    ["groups.tsv", "peptides.tsv", "psms.tsv"].map(|name| folder.read(name))
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA and pyopenms"]
fn both_forms_of_a_result_give_the_same_tables() {
    let folder = folder_with_data();
    let files = Vec::from_iter(folder.path("data/formats/idXML").read_dir().unwrap());
    assert!(files.len() >= 8);
    for file in files {
        let name = file.unwrap().file_name().into_string().unwrap().replace(".idXML", "");
        let (xml, parquet) =
            (format!("data/formats/idXML/{name}.idXML"), format!("{name}.idparquet"));
        python(
            &folder,
            &format!(
                "files = o.FileHandler()\nfiles.storeIdentifications('{parquet}', *files.loadIdentifications('{xml}'))"
            ),
        );
        // A de novo search has no proteins to infer.
        for tool in ["ProteaExport", "Protea -psm_fdr 1"]
            .iter()
            .take(if name.starts_with("denovo") { 1 } else { 2 })
        {
            let [expected, found] =
                [&xml, &parquet].map(|input| tables(&folder, &format!("{tool} -in {input}")));
            for (a, b) in expected.iter().zip(&found) {
                assert_eq!(a.lines().zip(b.lines()).find(|(a, b)| a != b), None, "{tool} {name}");
                assert_eq!(a.len(), b.len());
            }
        }
    }
}

const COMPARE: &str = "
def hits(match):
    for hit in match.getHits():
        places = [(at.getProteinAccession(), at.getStart(), at.getAAAfter()) for at in hit.getPeptideEvidences()]
        yield hit.getSequence().toString(), hit.getCharge(), hit.getScore(), hit.getMetaValue('q-value'), places
def content(name):
    (run,), matches = o.FileHandler().loadIdentifications(name)
    groups = [(sorted(group.accessions), group.probability) for group in run.getIndistinguishableProteins()]
    proteins = [(hit.getAccession(), hit.getScore(), hit.getSequence()) for hit in run.getHits()]
    psms = [(match.getSpectrumReference(), match.getScoreType(), list(hits(match))) for match in matches]
    assert len(groups) > 200 and len(psms) > 2000
    return run.getScoreType(), groups, proteins, psms
for ours, theirs in zip(content('a.idXML'), content('a.idparquet')):
    assert ours == theirs, next(pair for pair in zip(ours, theirs) if pair[0] != pair[1])
";

const REWRITE: &str = "
import pyarrow.parquet as pq, shutil
files = o.FileHandler()
files.storeIdentifications('b.idparquet', *files.loadIdentifications('a.idparquet'))
shutil.copytree('a.idparquet', 'sorted.idparquet')
table = pq.read_table('a.idparquet/psms.parquet').sort_by('sequence')
pq.write_table(table, 'sorted.idparquet/psms.parquet', compression='gzip', row_group_size=700)
";

#[test]
#[ignore = "needs pyopenms and pyarrow"]
fn pyopenms_loads_ours_as_it_loads_our_idxml() {
    let folder = Folder::with_example();
    for format in ["idXML", "idparquet"] {
        folder
            .ok(&format!("Protea -in {EXAMPLE} -fasta simulated.fasta -keep all -out a.{format}"));
    }
    python(&folder, COMPARE);
    python(&folder, REWRITE);
    let expected = tables(&folder, "ProteaExport -in a.idXML");
    let names = folder.column("groups.tsv", "accessions");
    assert!(tables(&folder, "ProteaExport -in sorted.idparquet") == expected);
    tables(&folder, "ProteaExport -in b.idparquet");
    assert_eq!(folder.column("groups.tsv", "accessions"), names);
    assert_eq!(folder.column("groups.tsv", "q_value_source")[0], "decoys");
}
