//! Rescoring on simulated proteomes that are built on CORUM's complexes.

use std::collections::HashSet;

use protea::simulate::{Proteome, Settings};

use super::folder_with_data;
use crate::support::Folder;

fn present_and_absent(folder: &Folder, options: &str) -> [f64; 2] {
    folder.ok(&format!("Protea -in run0.target.tsv run0.decoy.tsv -fasta simulated.fasta -out_groups groups.tsv {options}"));
    let (truth, groups) =
        (folder.read("simulated.present.txt"), folder.column("groups.tsv", "accessions"));
    let truth: HashSet<_> = truth.lines().collect();
    let present =
        groups.iter().filter(|group| group.split(';').any(|name| truth.contains(name))).count();
    [present as f64, (groups.len() - present) as f64]
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn calibrated_rescoring_finds_more_and_keeps_the_fdr() {
    let folder = folder_with_data();
    let complexes = protea::read_complexes(folder.path("data/renal/corum-2018-human.gmt")).ok();
    let mut totals = [[0.0; 2]; 4];
    for seed in 1..=4 {
        let settings =
            Settings { seed, psms: 50_000, complexes: complexes.clone(), ..Settings::default() };
        folder.simulate(&settings, 1);
        Proteome::new(&settings).write_shuffled_complexes(&folder.path("shuffled.gmt")).unwrap();
        let real = "-complexes simulated.complexes.gmt";
        let calls = ["", real, "-complexes shuffled.gmt", &format!("{real} -rescoring proinfer")];
        for (total, options) in totals.iter_mut().zip(calls) {
            for (sum, count) in total.iter_mut().zip(present_and_absent(&folder, options)) {
                *sum += count;
            }
        }
    }
    let [plain, calibrated, by_chance, published] = totals;
    let fdr = |[present, absent]: [f64; 2]| absent / (present + absent);
    assert!(
        fdr(calibrated) <= 0.012 && fdr(by_chance) <= 0.012 && fdr(published) > 0.012,
        "{totals:?}"
    );
    assert!(calibrated[0] > plain[0] && by_chance[0] > 0.995 * plain[0], "{totals:?}");
}
