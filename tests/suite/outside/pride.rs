//! A real search and its spectra become files whose PSMs can be looked up, as PRIDE does.

use super::openms::{assert_valid, python};
use super::{EXAMPLES, folder_with_data};
use crate::support::Folder;

const DATABASE: &str = "TOPPAS/data/BSA_Identification/18Protein_SoCe_Tr_detergents_trace.fasta";

/// Writes `BSA1.txt`, `BSA1.pin` and `BSA1.pep.xml`, with Comet's own decoys.
pub fn search_with_comet(folder: &Folder) {
    std::fs::copy(format!("{EXAMPLES}/BSA/BSA1.mzML"), folder.path("BSA1.mzML")).unwrap();
    folder.run("comet-ms -p");
    let mut settings = folder
        .read("comet.params.new")
        .replace("/some/path/db.fasta", &format!("{EXAMPLES}/{DATABASE}"));
    for name in ["decoy_search", "output_txtfile", "output_percolatorfile"] {
        settings = settings.replace(&format!("\n{name} = 0"), &format!("\n{name} = 1"));
    }
    folder.write("comet.params", settings);
    folder.ok("comet-ms BSA1.mzML");
}

const LOOK_UP: &str = r#"
import re
experiment = o.MSExperiment()
o.MzMLFile().load('BSA1.mzML', experiment)
precursors = {spectrum.getNativeID(): spectrum.getPrecursors()[0].getMZ() for spectrum in experiment if spectrum.getMSLevel() == 2}
in_mzid = re.findall('spectrumID="(.*?)".*?experimentalMassToCharge="(.*?)"', open('a.mzid').read(), re.S)
rows = [line.split('\t') for line in open('a.mzTab') if line.startswith('PS')]
in_mztab = [(row[rows[0].index('spectra_ref')].split(':')[1], row[rows[0].index('exp_mass_to_charge')]) for row in rows[1:]]
assert len(in_mzid) > 800 and {name for name, _ in in_mzid} == {name for name, _ in in_mztab}
for name, mz in in_mzid + in_mztab:
    assert round(precursors[name], 2) == round(float(mz), 2), (name, mz)
"#;

#[test]
#[ignore = "needs Comet, OpenMS's examples and pyopenms"]
fn every_id_of_a_comet_search_is_in_the_mzml_with_its_precursor() {
    let folder = Folder::new();
    search_with_comet(&folder);
    for results in ["BSA1.txt", "BSA1.pin", "BSA1.pep.xml"] {
        for format in ["mzid", "mzTab"] {
            let log = folder
                .ok(&format!("Protea -in {results} -spectra BSA1.mzML -keep all -out a.{format}"));
            assert!(!log.contains("-spectra"), "{log}");
        }
        assert_valid(&folder, "a.mzid", "mzIdentML1.2.0");
        python(&folder, LOOK_UP);
    }
    let log = folder.ok(&format!("Protea -in BSA1.pep.xml -spectra BSA1.mzML -fasta {EXAMPLES}/{DATABASE} -protein_fdr 0.5 -out a.mzid"));
    assert!(!log.contains("PRIDE"), "{log}");
}

const HAS_SCORES: &str = "
runs, matches = o.FileHandler().loadIdentifications('a.mzid')
assert any(hit.getScore() > 0 for match in matches for hit in match.getHits())
assert not any(match.isHigherScoreBetter() for match in matches)
";

#[test]
#[ignore = "needs PROTEA_TEST_DATA, OpenMS's examples and pyopenms"]
fn small_samples_and_searches_without_decoys_give_valid_files_with_scores() {
    let folder = folder_with_data();
    for input in [
        "data/formats/mzid/omssa_1.1.mzid".to_owned(),
        format!("{EXAMPLES}/BSA/BSA1_OMSSA.idXML -protein_fdr 1"),
    ] {
        folder.ok(&format!("Protea -in {input} -out a.mzid"));
        assert_valid(&folder, "a.mzid", "mzIdentML1.2.0");
        python(&folder, HAS_SCORES);
    }
}
