//! OpenMS's filters keep what Protea lets pass.

use std::collections::BTreeSet;

use super::super::folder_with_data;
use super::super::human::PHOSPHO;
use super::python;
use crate::support::{EXAMPLE, Folder, number};

const LIST_WHAT_IS_KEPT: &str = r"
runs, matches = o.FileHandler().loadIdentifications('cut.idXML')
groups = [sorted(group.accessions) for group in runs[0].getIndistinguishableProteins()]
open('groups.txt', 'w').write(''.join(';'.join(group) + '\n' for group in groups))
runs, matches = o.FileHandler().loadIdentifications('a.idXML')
o.IDScoreSwitcherAlgorithm().switchToGeneralScoreType(matches, o.IDType.QVAL, 0)
o.IDFilter().filterHitsByScore(matches, 0.01)
hits = [(match.getSpectrumReference(), hit.getSequence().toUnmodifiedString()) for match in matches for hit in match.getHits()]
open('psms.txt', 'w').write(''.join(' '.join(hit) + '\n' for hit in hits))
";

#[test]
#[ignore = "needs PROTEA_TEST_DATA and OpenMS"]
fn a_cut_at_one_percent_keeps_the_passing_groups_and_psms() {
    for (folder, input) in [
        (Folder::with_example(), format!("-in {EXAMPLE}")),
        (folder_with_data(), PHOSPHO.to_owned()),
    ] {
        folder.ok(&format!(
            "Protea {input} -keep all -out a.idXML -out_groups groups.tsv -out_psms psms.tsv"
        ));
        folder.ok("IDFilter -in a.idXML -out cut.idXML -score:protgroup 0.01");
        python(&folder, LIST_WHAT_IS_KEPT);
        let [groups, psms] = ["groups.txt", "psms.txt"]
            .map(|name| folder.read(name).lines().map(str::to_owned).collect::<BTreeSet<_>>());
        let passing =
            folder.table("groups.tsv").into_iter().filter(|row| row["status"] == "reported");
        let members = passing.map(|row| {
            Vec::from_iter(row["accessions"].split(';').collect::<BTreeSet<_>>()).join(";")
        });
        assert!(groups.len() > 100 && groups == members.collect());
        let passing = folder
            .table("psms.tsv")
            .into_iter()
            .filter(|row| row["q_value"].parse().is_ok_and(|q: f64| q <= 0.01));
        assert!(
            psms.len() > 1000
                && psms
                    == passing
                        .map(|row| format!("{} {}", row["spectrum"], row["peptide"]))
                        .collect()
        );
    }
}

#[test]
#[ignore = "needs OpenMS"]
fn the_q_value_can_become_the_main_score_of_the_psms_and_nothing_is_lost() {
    let folder = Folder::with_example();
    folder.ok(&format!(
        "Protea -in {EXAMPLE} -score score -keep all -out a.idXML -out_psms expected.tsv"
    ));
    folder.ok("IDScoreSwitcher -in a.idXML -out switched.idXML -new_score q-value -new_score_orientation lower_better");
    assert!(folder.contains("switched.idXML", r#"<PeptideIdentification score_type="q-value""#));
    let log = folder.ok("ProteaExport -in switched.idXML -keep all -out_psms psms.tsv");
    assert!(!log.contains("Warning"), "{log}");
    let (expected, found) = (folder.table("expected.tsv"), folder.table("psms.tsv"));
    assert_eq!(expected.len(), found.len());
    for (a, b) in expected.iter().zip(&found) {
        let is_close = |name| (number(a, name) - number(b, name)).abs() < 1e-9;
        assert!(
            a["score_name"] == b["score_name"] && is_close("pep") && is_close("q_value"),
            "{a:?} became {b:?}"
        );
    }

    folder.ok("FalseDiscoveryRate -in a.idXML -out theirs.idXML -protein false");
    folder.ok("ProteaExport -in theirs.idXML -keep all -out_psms psms.tsv");
    assert_eq!(folder.column("psms.tsv", "score_name")[0], "q-value");
}
