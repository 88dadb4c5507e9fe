//! The table of proteins, commas, cut tables, and standard output.

use std::collections::{BTreeMap, BTreeSet};
use std::process::{Command, Stdio};

use protea::simulate::Settings;

use crate::support::{EXAMPLE, Folder, Row, cells, number, parse_table, tool_folder};

const PSMS: &str = "run\tspectrum\tpeptide\tproteins\tpep
/data/a.mzML\t1\t[Acetyl]-MS[Phospho]AK\tsp|P00001|ONE_HUMAN;sp|P00002|TWO_HUMAN\t1e-9
/data/a.mzML\t2\tMSAK\tsp|P00001|ONE_HUMAN;sp|P00002|TWO_HUMAN\t1e-8
/data/b.mzML\t1\tDDEK\tsp|P00001|ONE_HUMAN;sp|P00002|TWO_HUMAN\t1e-7
/data/b.mzML\t2\tWWWK\tCON__P00761\t1e-6
/data/c.mzML\t1\tYYYK\t=SUM(A1)\t0.0123456
";
const FASTA: &str =
    ">sp|P00001|ONE_HUMAN Kinase, \"first\" OS=Homo sapiens GN=ONE PE=1\nMSAKDDEKGGGR
>sp|P00002|TWO_HUMAN Second OS=Homo sapiens GN=TWO\nDDEKMSAK
>CON__P00761 Trypsin\nWWWK\n>=SUM(A1) @cmd GN=-gene\nYYYKAAAA\n";
const JOB: &str = "Protea -in psms.tsv -fasta db.fasta -method occam";

fn small_study() -> Folder {
    let folder = Folder::new();
    folder.write("psms.tsv", PSMS);
    folder.write("db.fasta", FASTA);
    folder
}

fn comma_table(folder: &Folder, name: &str) -> Vec<Row> {
    csv::Reader::from_path(folder.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
}

#[test]
fn the_table_of_proteins_is_laid_out_for_a_reader() {
    let folder = small_study();
    folder.ok(&format!("{JOB} -psm_fdr 1 -out_proteins proteins.tsv"));
    assert!(
        folder.read("proteins.tsv").starts_with("protein\tgene\tdescription\tq_value\taccession\t")
    );
    let rows = folder.table("proteins.tsv");
    assert_eq!(
        cells(&rows, "protein gene description accession other_members other_genes flags"),
        [
            "sp|P00001|ONE_HUMAN ONE Kinase, \"first\" P00001 sp|P00002|TWO_HUMAN TWO ",
            "CON__P00761  Trypsin CON__P00761   contaminant",
            "'=SUM(A1) '-gene '@cmd '=SUM(A1)   ",
        ]
    );
    assert_eq!(
        cells(
            &rows,
            "peptides spectra runs spectra:a spectra:b spectra:c coverage_percent probability"
        ),
        ["2 3 2 2 1 0 66.7 1.0", "1 1 1 0 1 0 100.0 1.0", "1 1 1 0 0 1 50.0 0.9877"]
    );
    // The mean of the three groups' errors.
    assert_eq!(rows[2]["q_value"], "0.00412");
    folder
        .run(&format!("{JOB} -explain ONE"))
        .expect(0, &["\n  It has spectra in 2 of 3 runs: a (2), b (1).\n"]);
    folder.run("Protea -in proteins.tsv -out a.idXML").expect(3, &["Protea's table of proteins"]);
}

#[test]
fn peptides_and_psms_have_genes_places_and_modifications() {
    let folder = small_study();
    folder.ok(&format!("{JOB} -out_peptides peptides.tsv -out_psms out.tsv"));
    let columns = "peptide genes start end modifications";
    let modified = "MSAK ONE;TWO 1;5 4;8 N-term(Acetyl);S2(Phospho)";
    assert_eq!(
        cells(&folder.table("peptides.tsv"), columns)[..2],
        [modified, "DDEK ONE;TWO 5;1 8;4 "]
    );
    assert_eq!(cells(&folder.table("out.tsv"), columns)[..2], [modified, "MSAK ONE;TWO 1;5 4;8 "]);
}

#[test]
fn the_spectra_of_the_runs_are_those_of_the_psm_table() {
    let folder = Folder::new();
    let runs = folder.simulate(&Settings::example(), 3).join(" ");
    folder.ok(&format!(
        "Protea -in {runs} -keep all -out_proteins proteins.tsv -out_groups groups.tsv -out_psms psms.tsv"
    ));
    let mut psms = folder.table("psms.tsv");
    psms.retain(|psm| psm["evidence"] == "1");
    let (proteins, groups) = (folder.table("proteins.tsv"), folder.table("groups.tsv"));
    assert!(proteins.len() == groups.len() && groups.len() > 150);
    for (protein, group) in proteins.iter().zip(&groups) {
        let members: BTreeSet<_> = group["accessions"].split(';').collect();
        let mut expected = BTreeMap::<String, f64>::new();
        for psm in
            psms.iter().filter(|psm| psm["proteins"].split(';').any(|name| members.contains(name)))
        {
            *expected.entry(format!("spectra:{}", psm["run"].replace(".mzML", ""))).or_default() +=
                1.0;
        }
        let columns =
            protein.keys().filter(|name| name.starts_with("spectra:") && protein[*name] != "0");
        let found: BTreeMap<_, _> =
            columns.map(|name| (name.clone(), number(protein, name))).collect();
        assert_eq!(found, expected, "{protein:?}");
        assert_eq!(found.values().sum::<f64>(), number(group, "spectra"));
        let is_flagged = ["decoy", "above_fdr", "lost_to_twin"]
            .iter()
            .any(|flag| protein["flags"].contains(flag));
        assert_eq!(is_flagged, group["status"] != "reported");
    }

    // As an input, the table has the same runs, and only the reported groups.
    let reported = groups.iter().filter(|group| group["status"] == "reported").count();
    let log = folder
        .run("ProteaRecover -in proteins.tsv -complexes simulated.complexes.gmt -out missing.tsv")
        .expect(
            0,
            &[&format!("{reported} proteins in 3 runs (simulated_1, simulated_2, simulated_3)")],
        );
    assert!(!log.contains("Warning"), "{log}");
}

#[test]
fn every_table_has_commas_if_its_name_says_so() {
    let (small, example) = (small_study(), Folder::with_example());
    example.ok(&format!("Protea -in {EXAMPLE} -out_groups given.csv"));
    let evaluate =
        "ProteaEvaluate -in given.csv given.csv -names a,b =c -present simulated.present.txt";
    let recover = "ProteaRecover -in given.csv -complexes simulated.complexes.gmt";
    let count = format!("ProteaCount -in {EXAMPLE} -fasta simulated.fasta -groups given.csv");
    for (folder, job, outputs) in [
        (&small, &*format!("{JOB} -psm_fdr 1"), "out_proteins out_groups out_peptides out_psms"),
        (&example, evaluate, "out out_curves out_overlaps"),
        (&example, recover, "out out_complexes out_recovery"),
        (&example, &count, "out out_nsaf"),
    ] {
        for output in outputs.split(' ') {
            folder.ok(&format!("{job} -{output} a.tsv"));
            folder.ok(&format!("{job} -{output} a.CSV"));
            assert!(!folder.table("a.tsv").is_empty());
            assert_eq!(comma_table(folder, "a.CSV"), folder.table("a.tsv"), "{job} -{output}");
        }
    }
}

#[test]
fn cut_tables_have_what_the_summary_counts() {
    let folder = Folder::with_example();
    let tables = "-out_peptides peptides.tsv -out_psms psms.tsv";
    folder.ok(&format!("Protea -in {EXAMPLE} -keep all {tables} -out all.idXML"));
    let all = ["peptides.tsv", "psms.tsv"].map(|name| folder.table(name));
    for job in [format!("Protea -in {EXAMPLE}"), "ProteaExport -in all.idXML".to_owned()] {
        folder.ok(&format!("{job} -table_fdr 0.01 {tables} -out_summary summary.json"));
        for (level, whole) in ["peptides", "psms"].into_iter().zip(&all) {
            let mut expected = whole.clone();
            expected.retain(|row| row["decoy"] == "0" && number(row, "q_value") <= 0.01);
            let found = folder.table(&format!("{level}.tsv"));
            assert_eq!(cells(&found, "peptide q_value"), cells(&expected, "peptide q_value"));
            assert_eq!(folder.json("summary.json")["within_fdr"][level], found.len());
        }
    }
    folder.ok(&format!("Protea -in {EXAMPLE} -table_fdr 0.01 -keep all {tables}"));
    assert!(folder.column("psms.tsv", "decoy").contains(&"1".to_owned()));

    folder.write("plain.csv", "peptide,proteins,score\nAAAK,P1,3\n");
    folder.run("Protea -in plain.csv -table_fdr 0.01 -out_psms a.tsv").expect(11, &["no q-values"]);
    folder.run("Protea -in plain.csv -table_fdr 0.01 -out_groups a.tsv").expect(0, &["no effect"]);
}

fn protea(folder: &Folder, arguments: &str) -> Command {
    let mut command = Command::new(tool_folder().join("Protea"));
    command.args(arguments.split(' ')).current_dir(folder.path(""));
    command
}

#[test]
fn a_dash_is_standard_output_and_gets_nothing_else() {
    let folder = Folder::with_example();
    folder.ok(&format!("Protea -in {EXAMPLE} -out_proteins proteins.tsv"));
    let job = format!("-in {EXAMPLE} -explain SIM00007 -out_proteins -");
    let output = protea(&folder, &job).output().unwrap();
    assert_eq!(parse_table(&output.stdout[..]), folder.table("proteins.tsv"));
    assert!(String::from_utf8(output.stderr).unwrap().contains("Summary"));
    assert!(!folder.path("-").exists());

    folder.run(&format!("Protea {job} -out -")).expect(6, &["both go to standard output"]);
    folder
        .run(&format!("Protea -in {EXAMPLE} -out - -out_type idparquet"))
        .expect(6, &["cannot go"]);

    // A reader that leaves at once does not cost the other outputs.
    let mut job = protea(&folder, &format!("-in {EXAMPLE} -out_psms - -out_groups groups.tsv"));
    let mut child = job.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    drop(child.stdout.take());
    assert!(child.wait().unwrap().success() && folder.path("groups.tsv").exists());

    let help = protea(&folder, "--help").output().unwrap();
    assert!(help.stderr.is_empty() && help.stdout.starts_with(b"Protea -- "));
}
