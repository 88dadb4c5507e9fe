//! PIA's filter expressions and analysis files.

use crate::support::{Folder, Outcome};

fn study() -> Folder {
    let folder = Folder::new();
    folder.write(
        "a.csv",
        "scan,mz,peptide,proteins,charge,pep\n1,401,AAK,P1,2,0.001\n2,402,AAK,P1,3,0.002\n\
         3,403,CM[16]K,P1,2,0.003\n4,404,DKDK,P2,3,0.004\n5,405,EEK,P3;P4,2,0.005\n",
    );
    folder
}

fn filtered(folder: &Folder, option: &str, filter: &str) -> Outcome {
    folder.run_words(&["Protea", "-in", "a.csv", "-out_groups", "groups.tsv", option, filter])
}

#[test]
fn filters_work_at_all_three_levels() {
    let folder = study();
    for (option, filter, expected) in [
        ("-psm_filter", "charge_filter = 3", "P1 P2"),
        ("-psm_filter", "charge_filter !GEQ 3", "P1 P3;P4"),
        ("-psm_filter", "psm_modifications_filter has_mass 15.995", "P1"),
        ("-psm_filter", "psm_missed_cleavages_filter > 0", "P2"),
        ("-psm_filter", "psm_unique_filter = false", "P3;P4"),
        ("-inference_filter", "nr_psms_per_peptide_filter greater 1", "P1"),
        ("-inference_filter", "peptide_sequence_filter regex [DE].*", "P2 P3;P4"),
        ("-protein_filter", "nr_peptides_per_protein_filter >= 2", "P1"),
        ("-protein_filter", "protein_accessions_filter !contains P4", "P1 P2"),
    ] {
        filtered(&folder, option, filter).expect(0, &[]);
        assert_eq!(folder.column("groups.tsv", "accessions").join(" "), expected, "{filter}");
    }
}

#[test]
fn mistakes_in_filters_are_named() {
    let folder = study();
    filtered(&folder, "-psm_filter", "charg_filter = 3").expect(6, &["mean charge_filter?"]);
    filtered(&folder, "-psm_filter", "charge_filter = two").expect(6, &["two"]);
    filtered(&folder, "-psm_filter", "charge_filter > 9")
        .expect(0, &["Warning", "charge_filter > 9"]);
    filtered(&folder, "-psm_filter", "protein_score_filter > 1")
        .expect(0, &["Warning", "protein_score_filter > 1"]);
}

#[test]
fn an_analysis_file_is_checked_and_names_its_exports() {
    let folder = study();
    let run = |keys: &str, options: &str| {
        let common = r#""errorOnNoDecoys": false, "infereProteins": false"#;
        folder.write("pia.json", format!("\u{feff}{{{common}, {keys}}}"));
        folder.run(&format!("Protea -in a.csv -pia_json pia.json {options}"))
    };
    run(r#""decoyPatern": "x""#, "").expect(6, &["pia.json", "'decoyPattern'"]);
    run(r#""psmFilters": ["charge_filter = 3"]"#, "-out_peptides peptides.tsv")
        .expect(0, &["psmFilters affect only"]);
    run(r#""psmExportFile": "a.csv""#, "").expect(6, &["overwrite"]);
    run(r#""psmExportFile": "psms.csv", "psmFilters": ["charge_filter = 3"]"#, "").expect(0, &[]);
    assert!(folder.read("psms.csv").starts_with("run,spectrum,"));
    assert_eq!(folder.read("psms.csv").lines().count(), 3);
}

#[test]
fn the_two_peptide_rule() {
    let folder = Folder::new();
    let rows = [
        ("AAAAAAAAAK CCCCCCCCCK", "TWO;SAME_SET"),
        ("DDDDDDDDDK DDDDDDDDDKE", "NESTED"),
        ("EEEEEEEEEK FFFFFFFFK", "SHORT"),
        ("GGGGGGGGIK GGGGGGGGLK", "ISOMERS"),
        ("HHHHHHHHHK", "SHARING"),
        ("MMMMMMMMMK", "SHARING;TWO;SAME_SET"),
        ("NNNNNNNNNK", "WEAK"),
    ];
    let psms = rows.iter().flat_map(|(peptides, proteins)| {
        peptides.split(' ').map(move |peptide| format!("{peptide},{proteins},1e-4\n"))
    });
    folder.write(
        "psms.csv",
        format!("peptide,proteins,pep\n{}PPPPPPPPPK,WEAK,0.4\n", psms.collect::<String>()),
    );
    for (options, expected) in
        [("", "SAME_SET;TWO"), ("-two_peptide_length 9", "SAME_SET;TWO SHORT")]
    {
        folder
            .ok(&format!("Protea -in psms.csv -two_peptide_rule {options} -out_groups groups.tsv"));
        assert_eq!(folder.column("groups.tsv", "accessions").join(" "), expected);
    }
}
