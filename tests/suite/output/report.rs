//! The fates of proteins, and the report as a file. `outside/report.rs` opens it in a browser.

use protea::simulate::Settings;

use crate::support::{EXAMPLE, Folder};

const PSMS: &str = "peptide,proteins,pep,charge
AAK,sp|P00001|ONE_HUMAN;TWIN;PART,1e-9,2
CCK,sp|P00001|ONE_HUMAN;TWIN;BRIDGE,1e-9,2
DDK,sp|P00001|ONE_HUMAN;TWIN,1e-9,2
EEK,TWO;BRIDGE,1e-8,2
FFK,TWO,1e-8,2
GGK,TWO,1e-8,2
HHK,SINGLE,1e-7,2
MMK,CHARGED,1e-7,5
NNK,DECOY_LOSER,1e-3,2
PPK,LOSER,1e-2,2
QQK,WEAK,0.1,2
SSK,HOPELESS,0.9,2
";

#[test]
fn every_fate_has_its_sentence() {
    let folder = Folder::new();
    folder.write("psms.csv", PSMS);
    let fates = [
        (
            "p00001",
            "sp|P00001|ONE_HUMAN is indistinguishable from TWIN, and is reported with a q-value of 0.333.",
        ),
        ("TWO", "TWO is reported with a q-value of 0.333."),
        ("PART", "PART is not reported: its peptides are a subset of those of TWIN."),
        ("BRIDGE", "BRIDGE is not reported: its peptides are explained by TWIN and TWO together."),
        ("LOSER", "LOSER is not reported: it lost to its decoy"),
        ("WEAK", "WEAK is not reported: its q-value of 0.5 is above the FDR of 40%."),
        ("HOPELESS", "HOPELESS is not reported: its only PSM (best q-value"),
        ("CHARGED", "CHARGED is not reported: it was removed by the filter 'charge_filter <= 4'."),
        (
            "SINGLE",
            "SINGLE is not reported: it was removed by the filter 'protein_accessions_filter !contains SINGLE'.",
        ),
        ("DECOY_LOSER", "DECOY_LOSER is a decoy"),
        ("NOBODY", "NOBODY: no accession, gene or description matches"),
    ];
    let (names, sentences) = (fates.map(|fate| fate.0), fates.map(|fate| fate.1));
    let cut = [
        &[
            "-protein_fdr",
            "0.4",
            "-protein_filter",
            "protein_accessions_filter !contains SINGLE",
            "-explain",
        ],
        &names[..],
    ]
    .concat();
    for filter in ["-psm_filter", "-inference_filter"] {
        let job = [
            "Protea",
            "-in",
            "psms.csv",
            "-method",
            "occam",
            "-psm_fdr",
            "1",
            "-psm_pep",
            "0.5",
            filter,
            "charge_filter <= 4",
        ];
        folder.run_words(&[&job[..], &cut].concat()).expect(0, &sentences);
        folder
            .run_words(&[&job[..], &["-keep", "all", "-out", "all.idXML"]].concat())
            .expect(0, &[]);
        folder
            .run_words(&[&["ProteaReport", "-in", "all.idXML"], &cut[..]].concat())
            .expect(0, &sentences);
    }
}

#[test]
fn a_search_says_what_it_has_found() {
    let folder = Folder::new();
    folder.write("psms.csv", PSMS);
    let fasta = ">TWO Tubulin beta chain\nEEKFFKGGK\n>WEAK Tubulin alpha chain\nQQK\n";
    folder.write("plain.fasta", fasta);
    folder.write("genes.fasta", fasta.replace("beta chain", "beta chain GN=TUBB"));
    let explain = |fasta: &str, query: &str, phrases: &[&str]| {
        let call = ["Protea", "-in", "psms.csv", "-fasta", fasta, "-explain", query];
        folder.run_words(&call).expect(0, phrases)
    };
    let nothing = "no accession, gene or description matches in the search results";
    explain(
        "plain.fasta",
        "TUBB",
        &[&format!("TUBB: {nothing}, and the input has no gene names.")],
    );
    explain("genes.fasta", "TP53", &[&format!("TP53: {nothing}.\n")]);
    explain("plain.fasta", "gamma chain", &[&format!("gamma chain: {nothing}")]);
    explain(
        "plain.fasta",
        "TUB",
        &["TUB: the input has no gene names, so ask", "a part of TWO and WEAK."],
    );
    explain("plain.fasta", "P00001-2", &["P00001-2: this isoform has no PSM.", "ONE_HUMAN is "]);
    assert!(!explain("plain.fasta", "P00001", &["ONE_HUMAN is "]).contains("isoform"));
    let log =
        explain("genes.fasta", "TUB", &["TUB: no protein of this name has a PSM.", "TWO (TUBB)"]);
    assert!(!log.contains("TWO is "), "{log}");
    for (query, phrases) in [
        ("one", &["ONE_HUMAN is "][..]),
        ("tubb", &["TWO is "][..]),
        ("tubulin", &["description of 2 proteins.", "TWO is ", "WEAK is "]),
        ("alpha tubulin", &["description of 1 protein.", "WEAK is "]),
        ("Alpha chain", &["description of 1 protein.", "WEAK is "]),
        ("P00001 TWO", &["ONE_HUMAN is ", "TWO is "]),
        ("TWO;WEAK, SINGLE;", &["TWO is ", "WEAK is ", "SINGLE is "]),
    ] {
        let log = explain("genes.fasta", query, phrases);
        assert!(!log.contains(nothing), "{log}");
    }
    explain("genes.fasta", "TWO NOBODY", &["TWO is ", &format!("\nNOBODY: {nothing}")]);
}

#[test]
fn an_answer_has_the_evidence_and_marks_runs_that_have_only_weak_psms() {
    let folder = Folder::new();
    let psms =
        "run,peptide,proteins,pep\na,AAK,P1,1e-9\na,CCK,P1;P2,1e-8\na,DDK,P2,1e-7\nb,AAK,P1,0.4\n";
    folder.write("psms.csv", psms);
    folder.run("Protea -in psms.csv -explain P1").expect(
        0,
        &[
            "Its group has 2 peptides (1 unique), and the best PSM has a PEP of 1e-9.",
            "It has spectra in 2 of 2 runs: a (2), b (1, not within 1% FDR).",
        ],
    );
}

#[test]
fn the_page_is_the_same_on_any_number_of_threads() {
    let folder = Folder::with_example();
    for threads in [1, 4] {
        folder.ok(&format!("Protea -in {EXAMPLE} -threads {threads} -out_report {threads}.html"));
    }
    assert!(folder.read("1.html") == folder.read("4.html"));
}

#[test]
fn what_a_report_lacks_is_said() {
    let folder = Folder::with_example();
    folder.run(&format!("ProteaReport -in {EXAMPLE} -out a.html")).expect(11, &["ProteaInfer"]);
    folder.ok(&format!("Protea -in {EXAMPLE} -out passing.idXML"));
    let call = |options: &str| {
        folder.run(&format!("ProteaReport -in passing.idXML -out a.html {options}"))
    };
    call("").expect(0, &["only the proteins that passed"]);
    call("-spectra simulated.fasta").expect(3, &["simulated.fasta", "mzML or MGF"]);
    folder.write(
        "a.mzML",
        "<mzML><run id=\"a\"><spectrumList count=\"2\"><spectrum index=\"0\" id=\"scan=1\">",
    );
    call("-spectra a.mzML").expect(3, &["a.mzML", "truncated"]);
    let damaged = "<spectrum index=\"0\" id=\"scan=1\" defaultArrayLength=\"0\">\
        <cvParam cvRef=\"MS\" accession=\"MS:1000511\" name=\"ms level\" value=\"two\"/>\
        </spectrum>";
    folder.write(
        "a.mzML",
        format!(
            "<mzML><run id=\"a\"><spectrumList count=\"1\">{damaged}</spectrumList></run></mzML>"
        ),
    );
    let log = call("-spectra a.mzML").expect(3, &["a.mzML", "damaged after 0 spectra"]);
    assert!(!log.contains("panicked"), "{log}");
    call("-spectra a.mzML -debug 1").expect(3, &["panicked"]);
    folder.write("a.mgf", "BEGIN IONS\nTITLE=other\nSCANS=999999\n100 1\nEND IONS\n");
    call("-spectra a.mgf -spectra_budget 0.015")
        .expect(0, &["room for 10 of", "not in the files of -spectra"]);
}

#[test]
fn a_spoiled_run_is_named_and_no_other() {
    for spoiled in [None, Some(4)] {
        let folder = Folder::new();
        let settings = Settings { psms: 1500, variation: 0.3, spoiled, ..Settings::example() };
        let runs = folder.simulate(&settings, 12).join(" ");
        let log = folder.ok(&format!("Protea -in {runs} -out_report a.html"));
        let named = log.lines().find_map(|line| line.strip_prefix("Runs that stand out: "));
        assert_eq!(named, spoiled.map(|_| "simulated_5."));
    }
}
