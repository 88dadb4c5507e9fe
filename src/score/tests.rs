use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::*;
use crate::base::testing::compiled;
use crate::evaluate::simulate::{Proteome, SearchFormat, Settings};

fn simulated(psms: usize) -> Dataset {
    let folder = tempfile::tempdir().unwrap();
    let proteome = Proteome::new(&Settings { proteins: 3000, psms, ..Settings::default() });
    proteome.write_search(0, SearchFormat::Pin, &folder.path().join("run")).unwrap();
    compiled(std::fs::read_to_string(folder.path().join("run.pin")).unwrap())
}

#[test]
fn a_folds_labels_have_no_say_in_its_scores() {
    let data = simulated(6000);
    let psms: Vec<_> = data.psms.ids().collect();
    let mut candidates = Candidates::of(&data, &psms);
    let scores = |candidates: &Candidates| {
        let features = Features::read(&data, candidates, &Selection::of(&data, &psms));
        let evidence = Evidence::of(&data, candidates, &features);
        let model = Model::train(&evidence, 0).unwrap();
        (0..psms.len()).map(|row| model.score(&evidence, row)).collect::<Vec<_>>()
    };
    let before = scores(&candidates);
    let random = &mut Pcg64::seed_from_u64(1);
    for (is_decoy, &fold) in candidates.is_decoy.iter_mut().zip(&candidates.folds) {
        *is_decoy ^= fold == 0 && random.random_bool(0.5);
    }
    assert!(scores(&candidates) == before);
    let of_other_fold = candidates.folds.iter().position(|&fold| fold == 1).unwrap();
    candidates.is_decoy[of_other_fold..][..20].fill(true);
    assert!(scores(&candidates) != before);
}

#[test]
fn the_psms_of_a_scan_share_a_fold() {
    let mut table = "scan,charge,peptide,proteins,score\n".to_owned();
    for scan in 0..300 {
        table += &format!("{scan},2,AAK,P1,1\n{scan},3,CCK,DECOY_P1,2\n");
    }
    let data = compiled(table);
    let candidates = Candidates::of(&data, &data.psms.ids().collect::<Vec<_>>());
    let mut folds = BTreeMap::new();
    for (&psm, &fold) in candidates.psms.iter().zip(&candidates.folds) {
        let id = &data.spectra.native_id[data.psms.spectrum[psm]];
        assert_eq!(*folds.entry(id).or_insert(fold), fold);
    }
    for fold in 0..FOLDS as u8 {
        assert!((70..130).contains(&folds.values().filter(|&&own| own == fold).count()));
    }
}
