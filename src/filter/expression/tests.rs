use crate::base::testing::compiled;
use crate::filter::{Filter, keep_groups, keep_psms};
use crate::{Dataset, confidence, infer};

fn search() -> Dataset {
    let mut data = compiled(
        "scan,peptide,proteins,charge,mz,xcorr,fit\n\
         1,SAM[Oxidation]PLER,P1,2,410.2055,5,1\n1,AKAR,P2,2,410.2055,3,2\n2,SAMPLER,P1,3,268.5,4,3\n\
         3,[Acetyl]-AKPR,P1;P2,2,300,2,4\n4,DDK,DECOY_P3,1,400,1,5\n",
    );
    confidence::run(&mut data, &confidence::Settings::default()).unwrap();
    data
}

#[test]
fn psm_and_peptide_filters() {
    let cases = [
        ("charge_filter = 2", "532"),
        ("charge_filter !LT 3", "4"),
        ("charge_filter not equal 2", "41"),
        ("mz_filter greater 400", "53"),
        ("delta_ppm_filter < 2", "5"),
        ("psm_score_filter_xcorr >= 4", "54"),
        ("psm_score_filter_fit <= 2", "53"),
        ("psm_score_filter_psm_q_value <= 1", "5421"),
        ("psm_score_filter_psm_q_value !<= 1", "3"),
        ("psm_top_identification_filter_xcorr = 2", "3"),
        ("psm_rank_filter <= 2", "54"),
        ("psm_missed_cleavages_filter > 0", "3"),
        ("psm_decoy_filter = true", "5342"),
        ("psm_unique_filter = false", "2"),
        ("nr_accessions_per_psm_filter = 2", "2"),
        ("psm_sequence_filter contains AK", "32"),
        ("psm_sequence_filter regex AK", ""),
        ("psm_source_id_filter = scan=2", "4"),
        ("psm_accessions_filter contains P2", "32"),
        ("psm_accessions_filter contains_only P2", "3"),
        ("psm_accessions_filter !regex_only DECOY_.*", "5342"),
        ("psm_file_list_filter contains test", "53421"),
        ("psm_modifications_filter has_any_modification x", "52"),
        ("psm_modifications_filter has_description Acetyl", "2"),
        ("psm_modifications_filter has_mass 15.9949", "5"),
        ("psm_modifications_filter has_residue M", "5"),
        ("nr_psms_per_peptide_filter >= 2", "54"),
        ("peptide_score_filter_xcorr >= 5", "54"),
        ("peptide_source_id_list_filter = scan=1", "3"),
        ("peptide_modifications_filter !HAM x", "31"),
    ];
    for (text, expected) in cases {
        let mut data = search();
        keep_psms(&mut data, &[text.parse().unwrap()]).unwrap();
        let scores: String =
            data.psms.ids().map(|psm| data.ranking().oriented(psm).unwrap().to_string()).collect();
        assert_eq!(scores, expected, "{text}");
    }
}

#[test]
fn protein_filters_after_inference() {
    let cases = [
        ("protein_rank_filter = 1", "P1"),
        ("protein_score_filter < 6", "P2 DECOY_P3"),
        ("protein_q_value_filter <= 0.5", "P1 P2"),
        ("nr_psms_per_protein_filter = 3", "P1"),
        ("nr_peptides_per_protein_filter >= 2", "P1 P2"),
        ("nr_unique_peptides_per_protein_filter >= 2", ""),
        ("nr_group_unique_peptides_per_protein_filter = 1", "P1 P2 DECOY_P3"),
        ("protein_sequence_list_filter contains AKAR", "P2"),
        ("protein_modifications_filter has_description Oxidation", "P1"),
    ];
    for (text, expected) in cases {
        let mut data = search();
        infer::run(&mut data, &additive(&[])).unwrap();
        keep_groups(&mut data, &[text.parse().unwrap()]).unwrap();
        assert_eq!(names(&data), expected, "{text}");
    }
}

fn additive(filters: &[&str]) -> infer::Settings {
    let filters = filters.iter().map(|text| text.parse().unwrap()).collect();
    infer::Settings {
        method: infer::Method::Occam,
        psm_fdr: Some(1.0),
        scoring: infer::Scoring::Additive,
        filters,
        ..infer::Settings::default()
    }
}

fn names(data: &Dataset) -> String {
    data.groups().map(|group| group.accessions.join("+")).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_group_that_fails_during_inference_explains_nothing() {
    for method in [infer::Method::Occam, infer::Method::SpectrumExtractor] {
        let mut data = compiled("peptide,proteins,score\nAAK,P1;P2,5\nCCK,P1,4\n");
        infer::run(
            &mut data,
            &infer::Settings { method, ..additive(&["protein_accessions_filter !contains P1"]) },
        )
        .unwrap();
        assert_eq!(names(&data), "P2");
    }
}

#[test]
fn faults_say_what_was_meant() {
    let message = |text: &str| text.parse::<Filter>().unwrap_err().to_string();
    assert!(message("charge_fliter > 1").contains("Did you mean charge_filter?"));
    assert!(message("charge_filter contains 1").contains("<, <="));
    assert!(message("charge_filter > two").contains("needs a number"));
    assert!(message("charge_filter").contains("quotes"));
    let error =
        keep_psms(&mut search(), &["psm_score_filter_xcor > 1".parse().unwrap()]).unwrap_err();
    assert!(error.to_string().contains("The nearest is 'xcorr'"));
}
