//! The whole job on simulated searches: in one process and as a chain, in any order, on any threads.

use std::collections::BTreeSet;

use protea::simulate::{Proteome, SearchFormat, Settings};
use rand::SeedableRng;
use rand::seq::SliceRandom;

use crate::support::{EXAMPLE, Folder};

const TABLES: [&str; 3] = ["groups.tsv", "peptides.tsv", "psms.tsv"];
const OUT_TABLES: &str = "-out_groups groups.tsv -out_peptides peptides.tsv -out_psms psms.tsv";

#[test]
fn the_example_is_what_the_simulator_makes() {
    let (committed, fresh, proteome) =
        (Folder::with_example(), Folder::new(), Proteome::new(&Settings::example()));
    proteome.write_database_and_truth(&fresh.path("")).unwrap();
    proteome.write_search(0, SearchFormat::Percolator, &fresh.path("simulated")).unwrap();
    assert_eq!(fresh.names().len(), 5);
    for name in fresh.names() {
        assert!(fresh.read(&name) == committed.read(&name), "{name} is stale");
    }
}

#[test]
fn reported_groups_keep_to_their_fdr() {
    let (mut reported, mut absent) = (0, 0);
    for seed in 0..4 {
        let (folder, proteome) = (
            Folder::new(),
            Proteome::new(&Settings { seed, proteins: 5000, psms: 30_000, ..Settings::default() }),
        );
        proteome.write_search(0, SearchFormat::Percolator, &folder.path("simulated")).unwrap();
        folder.ok(&format!(
            "Protea -in {EXAMPLE} -score score -protein_fdr 0.05 -out_groups groups.tsv"
        ));
        let present: BTreeSet<_> = proteome.present().collect();
        let groups = folder.column("groups.tsv", "accessions");
        reported += groups.len();
        absent += groups
            .iter()
            .filter(|group| !group.split(';').any(|name| present.contains(name)))
            .count();
    }
    assert!(reported > 4000 && absent as f64 <= 0.06 * reported as f64, "{absent} of {reported}");
}

#[test]
fn the_five_tools_give_what_protea_gives() {
    let folder = Folder::with_example();
    let cases = [
        ("idXML", "", "", "passing"),
        ("idXML", "", "-method proinfer", "all"),
        ("idXML", "-score score", "-method spectrum_extractor", "all"),
        (
            "idXML",
            "-score score",
            "-method report_all -scoring additive -group_fdr classic",
            "passing",
        ),
        ("mzid", "-score score", "-method proinfer", "all"),
    ];
    for (format, score, method, keep) in cases {
        let (fasta, complexes) = ("-fasta simulated.fasta", "-complexes simulated.complexes.gmt");
        folder.ok(&format!(
            "Protea -in {EXAMPLE} {fasta} {score} {method} {complexes} -keep {keep} {OUT_TABLES}"
        ));
        let expected = TABLES.map(|name| folder.read(name));
        assert!(expected[0].lines().count() > 100);
        folder.ok(&format!("ProteaCompile -in {EXAMPLE} {fasta} -out 1.dat -out_type {format}"));
        folder.ok(&format!("ProteaFDR -in 1.dat {score} -out 2.{format}"));
        folder.ok(&format!("ProteaInfer -in 2.{format} {method} -out 3.{format}.gz"));
        folder.ok(&format!("ProteaRescore -in 3.{format}.gz {complexes} -out 4.{format}"));
        folder.ok(&format!("ProteaExport -in 4.{format} -keep {keep} {OUT_TABLES}"));
        for (name, expected) in TABLES.iter().zip(expected) {
            assert!(folder.read(name) == expected, "{name} differs for {format} {score} {method}");
        }
    }
}

#[test]
fn rescoring_twice_is_rescoring_once() {
    let folder = Folder::with_example();
    folder.ok(&format!(
        "Protea -in {EXAMPLE} -fasta simulated.fasta -method proinfer -keep all -out 0.idXML"
    ));
    for (from, to, rescoring) in [(0, 1, "proinfer"), (1, 3, "calibrated"), (3, 2, "proinfer")] {
        let outcome = folder.run(&format!(
            "ProteaRescore -in {from}.idXML -complexes simulated.complexes.gmt -rescoring {rescoring} -out {to}.idXML"
        ));
        let log = outcome.expect(0, &["match a protein"]);
        assert_eq!(log.contains("lower than the true error rates"), rescoring == "proinfer");
    }
    assert!(
        folder.read("1.idXML").contains("before_rescoring")
            && folder.read("1.idXML") == folder.read("2.idXML")
    );
}

#[test]
fn threads_change_no_byte() {
    let folder = Folder::with_example();
    folder.ok(&format!("ProteaCompile -in {EXAMPLE} -fasta simulated.fasta -out in.idXML"));
    for format in ["idXML", "mzid", "mzTab"] {
        let outputs = [1, 2, 5].map(|threads| {
            folder.ok(&format!(
                "Protea -in in.idXML -threads {threads} -keep all -out out.{format} {OUT_TABLES}"
            ));
            (folder.read(&format!("out.{format}")), TABLES.map(|name| folder.read(name)))
        });
        assert!(outputs.iter().all(|output| *output == outputs[0]), "{format}");
    }
}

#[test]
fn the_order_of_rows_and_files_changes_no_table() {
    let folder = Folder::new();
    let mut files =
        folder.simulate(&Settings { proteins: 500, psms: 2000, ..Settings::default() }, 3);
    let random = &mut rand_pcg::Pcg64::seed_from_u64(7);
    for options in [
        "",
        "-score score -method spectrum_extractor",
        "-method proinfer -complexes simulated.complexes.gmt",
    ] {
        let outputs = [(); 3].map(|()| {
            files.shuffle(random);
            for name in &files {
                let text = folder.read(name);
                let mut lines: Vec<_> = text.split_inclusive('\n').collect();
                lines[1..].shuffle(random);
                folder.write(name, lines.concat());
            }
            folder.ok(&format!(
                "Protea -in {} -fasta simulated.fasta {options} -keep all {OUT_TABLES}",
                files.join(" ")
            ));
            TABLES.map(|name| folder.read(name))
        });
        assert!(outputs.iter().all(|output| *output == outputs[0]), "{options}");
    }
}

#[test]
fn reduced_runs_give_the_groups_of_the_whole_study_in_any_tree() {
    let folder = Folder::new();
    let files = folder
        .simulate(&Settings { proteins: 600, psms: 4000, ..Settings::default() }, 5)
        .join(" ");
    for score in ["", "-score score"] {
        for run in 0..5 {
            folder.ok(&format!("ProteaFDR -in run{run}.target.tsv run{run}.decoy.tsv {score} -reduce -out {run}.idXML"));
        }
        folder.ok("ProteaCompile -in 3.idXML 0.idXML -reduce -out a.idXML");
        folder.ok("ProteaCompile -in 4.idXML 1.idXML 2.idXML -reduce -out b.idXML");
        folder
            .ok("ProteaCompile -in b.idXML a.idXML -reduce -fasta simulated.fasta -out tree.idXML");
        let (hits, peptides) = (folder.read("tree.idXML").matches("<PeptideHit").count(), {
            folder.ok("ProteaCompile -in tree.idXML -out_summary summary.json");
            folder.json("summary.json")["peptides"].as_u64().unwrap() as usize
        });
        assert!(peptides <= hits && hits < peptides * 5 / 4, "{hits} PSMs for {peptides} peptides");
        for method in
            ["", "-method proinfer", "-method occam -scoring geometric_mean -psm_fdr 0.05"]
        {
            folder.ok(&format!("Protea -in {files} {score} {method} -fasta simulated.fasta -fdr_scope run -keep all -out_groups whole.tsv"));
            folder.ok(&format!("ProteaInfer -in tree.idXML {method} -out inferred.idXML"));
            folder.ok("ProteaExport -in inferred.idXML -keep all -out_groups groups.tsv");
            let whole = folder.groups("whole.tsv");
            assert!(whole.len() > 100 && whole == folder.groups("groups.tsv"), "{score} {method}");
        }
    }
    folder
        .run(&format!("ProteaCompile -in {files} -reduce -out a.idXML"))
        .expect(11, &["ProteaFDR"]);
}

#[test]
fn a_file_of_format_version_1_opens_whole() {
    let folder = Folder::with_test_data();
    folder.ok("ProteaExport -in version_1.idXML -keep all -protein_fdr 0.5 -out_groups groups.tsv -out_psms psms.tsv");
    assert_eq!(
        folder.groups("groups.tsv"),
        ["ALPHA;ALPHA2 5.0 0.5 0", "BETA 1.0 0.5 0", "DECOY_GAMMA 0.3467874862246563 1.0 1"]
    );
    assert_eq!(folder.column("groups.tsv", "subgroups"), ["FRAGMENT", "", ""]);
    assert_eq!(folder.column("psms.tsv", "pep"), ["0.001", "0.01", "0.1", "0.5", "0.9"]);
}
