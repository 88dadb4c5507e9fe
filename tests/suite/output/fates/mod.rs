//! Every sentence of `-explain` is true, on random studies that are rich in isoforms.
//!
//! `study` makes the inputs, `facts` works out what is the case without the report's code, and
//! `claims` holds each sentence against that.

mod claims;
mod facts;
mod study;

use claims::Claims;
use facts::Facts;
use study::Study;

use crate::support::Folder;

const METHODS: [&str; 10] = [
    "adaptive",
    "occam",
    "spectrum_extractor",
    "report_all",
    "proinfer",
    "multiple_counting",
    "equal_division",
    "linear_program",
    "bayesian",
    "gnn",
];
const FDR: f64 = 0.2;
const VARIANTS: [&[&str]; 7] = [
    &[],
    &["-group_by", "gene"],
    &[
        "-psm_filter",
        "charge_filter <= 3",
        "-protein_filter",
        "nr_peptides_per_protein_filter <= 7",
    ],
    &["-inference_filter", "charge_filter <= 3", "nr_peptides_per_protein_filter >= 2"],
    &["-two_peptide_rule", "-two_peptide_length", "5", "-psm_fdr", "1"],
    &["-complexes", "complexes.gmt", "-force"],
    &["-complexes", "complexes.gmt", "-force", "-rescoring", "proinfer"],
];
const TABLES: [&str; 6] = ["-keep", "all", "-out_groups", "groups.tsv", "-out_psms", "psms.tsv"];

fn run(folder: &Folder, parts: &[&[&str]]) -> String {
    let fdr = FDR.to_string();
    folder.run_words(&[&parts.concat(), &["-protein_fdr", &fdr][..]].concat()).expect(0, &[])
}

#[test]
fn every_sentence_is_true() {
    let mut claims = Claims::new();
    for (seed, method) in (0..).zip(METHODS.iter().chain(&["adaptive"; 4])) {
        let (study, folder) = (Study::new(seed), Folder::new());
        study.write(&folder);
        let explain: Vec<_> = ["-explain"].into_iter().chain(study.accessions()).collect();
        let job = ["Protea", "-in", "psms.csv", "-fasta", "db.fasta", "-method", method];
        for options in VARIANTS {
            let log = run(&folder, &[&job, options, &TABLES, &explain]);
            let facts = Facts::of(&study, &folder, options);
            claims.check_all(&log, &facts, &format!("seed {seed}, {method} {options:?}"));
        }

        run(&folder, &[&job, &["-out", "passing.idXML"]]);
        run(&folder, &[&job, &["-out", "passing.mzid"]]);
        for file in ["passing.idXML", "passing.mzid", "foreign.idXML"] {
            run(&folder, &[&["ProteaExport", "-in", file], &TABLES]);
            let log = run(&folder, &[&["ProteaReport", "-in", file], &explain]);
            let facts = Facts::of(&study, &folder, std::slice::from_ref(&file));
            claims.check_all(&log, &facts, &format!("seed {seed}, {method}, {file}"));
        }
    }
    assert_eq!(claims.never_made(), Vec::<&str>::new());
}
