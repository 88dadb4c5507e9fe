//! Protea in the place of OpenMS's inference, between a consensusXML file and its readers.

use std::collections::BTreeSet;

use super::super::pride::search_with_comet;
use super::super::{EXAMPLES, folder_with_data};
use super::{assert_valid, python};
use crate::output::consensus::frame;
use crate::support::Folder;

const COMPARE: &str = "
def load(name):
    features = o.ConsensusMap()
    o.ConsensusXMLFile().load(name, features)
    return features
def intensities(features):
    return [(feature.getUniqueId(), [handle.getIntensity() for handle in feature.getFeatureList()]) for feature in features]
before, after = load('in.consensusXML'), load('out.consensusXML')
assert intensities(before) == intensities(after)
(run,) = after.getProteinIdentifications()
assert run.getScoreType() == 'q-value' and len(run.getIndistinguishableProteins()) == len(open('groups.tsv').readlines()) - 1
";

/// Passes `in.consensusXML` through Protea, and the result to OpenMS's readers.
fn assert_quantified(folder: &Folder, options: &str, msstats: &str) {
    folder.ok(&format!(
        "Protea -in in.consensusXML {options} -out out.consensusXML -out_groups groups.tsv"
    ));
    assert!(frame(&folder.read("in.consensusXML")) == frame(&folder.read("out.consensusXML")));
    assert_valid(folder, "out.consensusXML", "ConsensusXML_1_7");
    let groups: BTreeSet<_> = folder.column("groups.tsv", "accessions").into_iter().collect();

    folder.ok("ProteinQuantifier -in out.consensusXML -include_all -out abundances.csv");
    let text = folder.read("abundances.csv");
    let rows = text.lines().filter(|line| line.starts_with('"')).skip(1);
    let quantified: BTreeSet<_> =
        rows.map(|line| line.split('"').nth(1).unwrap().replace('/', ";")).collect();
    assert!(
        quantified.contains("P02769|ALBU_BOVIN") && quantified.is_subset(&groups),
        "{quantified:?}"
    );
    folder.ok("MzTabExporter -in out.consensusXML -out out.mzTab");
    assert!(folder.contains("out.mzTab", "PRT\tP02769|ALBU_BOVIN"));
    folder.ok(&format!("MSstatsConverter -in out.consensusXML {msstats} -out msstats.csv"));
    assert!(folder.contains("msstats.csv", "P02769|ALBU_BOVIN"));
    python(folder, COMPARE);
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA, OpenMS and its examples"]
fn a_label_free_map_is_quantified_by_our_groups() {
    let folder = folder_with_data();
    folder
        .write("in.consensusXML", folder.bytes("data/engines/openms/ProteomicsLFQ_1.consensusXML"));
    assert_quantified(
        &folder,
        "-protein_fdr 0.1",
        &format!("-in_design {EXAMPLES}/FRACTIONS/BSA_design.tsv"),
    );
}

/// The sample has no labels, so its reporter ions are other fragments, which do as well.
#[test]
#[ignore = "needs Comet, OpenMS and its examples"]
fn a_map_with_tmt_channels_is_quantified_by_our_groups() {
    let folder = Folder::new();
    search_with_comet(&folder);
    folder.ok("FileFilter -in BSA1.mzML -sort -out BSA1.mzML");
    let analyzer = "IsobaricAnalyzer -type tmt6plex -in BSA1.mzML -out channels.consensusXML -extraction:reporter_mass_shift 0.45";
    let any_activation = ["-extraction:select_activation", ""];
    folder.run_words(&analyzer.split(' ').chain(any_activation).collect::<Vec<_>>()).expect(0, &[]);
    folder.ok("ProteaCompile -in BSA1.pep.xml -runs BSA1.mzML -out psms.idXML");
    folder.ok("IDMapper -id psms.idXML -in channels.consensusXML -out in.consensusXML -rt_tolerance 0.1 -mz_reference precursor");
    assert_eq!(folder.read("in.consensusXML").matches(r#"label="tmt6plex"#).count(), 6);

    let runs: String =
        (1..=6).map(|label| format!("1\t1\tBSA1.mzML\t{label}\t{label}\n")).collect();
    let samples: String =
        (1..=6).map(|sample| format!("{sample}\t{}\t{sample}\t1\n", sample % 2)).collect();
    folder.write(
        "design.tsv",
        format!("Fraction_Group\tFraction\tSpectra_Filepath\tLabel\tSample\n{runs}\nSample\tMSstats_Condition\tMSstats_BioReplicate\tMSstats_Mixture\n{samples}"),
    );
    assert_quantified(
        &folder,
        "-psm_fdr 0.3 -protein_fdr 0.5",
        "-method ISO -in_design design.tsv",
    );
}
