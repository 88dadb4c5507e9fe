//! The real ExecutePipeline and cwltool.

use protea::simulate::Settings;
use protea::topp::tools;
use serde_json::json;

use crate::support::{Folder, Outcome, ROOT, number, tool_folder};

const RUNS: u64 = 6;
/// A tool that is really missing is still missing after these.
const RESTARTS: usize = 3;

fn study() -> (Folder, Vec<String>) {
    let folder = Folder::new();
    let files =
        folder.simulate(&Settings { proteins: 800, psms: 2000, ..Settings::default() }, RUNS);
    (folder, files)
}

/// Runs the example pipeline with other files in its three input nodes.
fn toppas(folder: &Folder, results: &[String]) -> Outcome {
    let inputs =
        [results, &["simulated.fasta".to_owned()], &["simulated.complexes.gmt".to_owned()]];
    let node = |(number, files): (u32, &[String])| {
        let urls: String = files
            .iter()
            .map(|name| format!(r#"<LISTITEM value="file://{}"/>"#, folder.path(name).display()))
            .collect();
        format!(
            r#"<NODE name="{number}"><ITEMLIST name="url_list" type="string">{urls}</ITEMLIST></NODE>"#
        )
    };
    folder.write(
        "files.trf",
        format!(
            "<PARAMETERS version=\"1.7.0\">{}</PARAMETERS>",
            (1..).zip(inputs).map(node).collect::<String>()
        ),
    );
    folder.run_words(&[&format!("{ROOT}/workflows/toppas/install"), "toppas"]).expect(0, &[]);
    std::fs::create_dir(folder.path("out")).unwrap();
    let [program, out] =
        ["toppas/ExecutePipeline", "out"].map(|name| folder.path(name).display().to_string());
    let pipeline = format!("{ROOT}/workflows/toppas/protein_groups.toppas");
    let call = [&program, "-in", &pipeline, "-resource_file", "files.trf", "-out_dir", &out];
    let mut outcome = folder.run_words(&call);
    for _ in 0..RESTARTS {
        if has_lost_its_folder(&outcome) {
            outcome = folder.run_words(&call);
        }
    }
    outcome
}

/// OpenMS 2.6 reads its own path into a buffer that it does not terminate. When one of the random
/// bytes behind the path is a slash, it finds no tool at all, and stops at the first before running any.
fn has_lost_its_folder(outcome: &Outcome) -> bool {
    outcome.log.contains("the file 'ProteaCompile' could not be found")
}

fn files_in(folder: &Folder, name: &str) -> Vec<String> {
    let entries = folder.path(name).read_dir().into_iter().flatten();
    entries.map(|entry| entry.unwrap().path().display().to_string()).collect()
}

#[test]
#[ignore = "needs OpenMS"]
fn toppas_gives_proteas_groups_for_more_than_ten_files() {
    let (folder, files) = study();
    assert!(files.len() > 10);
    toppas(&folder, &files).expect(0, &[]);
    let job = format!(
        "Protea -in {} -fasta simulated.fasta -complexes simulated.complexes.gmt -out_groups expected.tsv",
        files.join(" ")
    );
    let as_id_filter = ["-psm_filter", "psm_score_filter_pep <= 0.999"];
    folder.run_words(&job.split(' ').chain(as_id_filter).collect::<Vec<_>>()).expect(0, &[]);
    let [groups] = &files_in(&folder, "out/TOPPAS_out/groups")[..] else {
        panic!("expected one table")
    };
    let (found, expected) = (folder.table(groups), folder.table("expected.tsv"));
    assert!(expected.len() > 100 && found.len() == expected.len());
    for (found, expected) in found.iter().zip(&expected) {
        assert_eq!(
            (&found["accessions"], &found["q_value"]),
            (&expected["accessions"], &expected["q_value"])
        );
        // IDFilter writes the PEPs with 15 digits.
        assert!((number(found, "score") - number(expected, "score")).abs() < 1e-9);
    }
    assert!(folder.read(&files_in(&folder, "out/TOPPAS_out/mzTab")[0]).contains("\nPRT\t"));
}

#[test]
#[ignore = "needs OpenMS"]
fn toppas_shows_a_failure() {
    let (folder, files) = study();
    folder.write(&files[3], "no results\n");
    let outcome = toppas(&folder, &files);
    assert!(
        outcome.code != 0
            && outcome.log.contains("not recognised")
            && outcome.log.contains("ProteaCompile failed"),
        "{}",
        outcome.log
    );
    assert!(files_in(&folder, "out/TOPPAS_out/groups").is_empty());
}

fn cwltool(folder: &Folder, files: &[String]) -> Outcome {
    let file = |name: &str| json!({"class": "File", "path": name});
    let runs: Vec<_> =
        files.chunks(2).map(|pair| json!({"results": [file(&pair[0]), file(&pair[1])]})).collect();
    folder.write(
        "job.json",
        json!({"batches": [runs[..2], runs[2..]], "fasta": [file("simulated.fasta")]}).to_string(),
    );
    folder.run_words(&[
        "cwltool",
        "--no-container",
        "--disable-color",
        "--outdir",
        "out",
        &format!("{ROOT}/workflows/cwl/reanalysis.cwl"),
        "job.json",
    ])
}

#[test]
#[ignore = "needs cwltool"]
fn cwltool_gives_proteas_groups() {
    let (folder, files) = study();
    cwltool(&folder, &files).expect(0, &[]);
    folder.ok(&format!(
        "Protea -in {} -fasta simulated.fasta -fdr_scope run -out_groups expected.tsv",
        files.join(" ")
    ));
    assert_eq!(folder.groups("out/groups.tsv"), folder.groups("expected.tsv"));
    folder.ok(&format!(
        "ProteaCount -in {} -fasta simulated.fasta -fdr_scope run -out counts.tsv",
        files.join(" ")
    ));
    assert_eq!(folder.read("out/counts.tsv"), folder.read("counts.tsv"));
    let expected = folder.column("expected.tsv", "accessions");
    assert!(expected.len() > 100);
    assert_eq!(crate::output::standards::check_mztab(&folder.read("out/study.mzTab")), expected);
    assert_eq!(crate::output::standards::check_mzid(&folder.read("out/study.mzid")), expected);
}

#[test]
#[ignore = "needs cwltool"]
fn cwltool_shows_a_failure() {
    let (folder, files) = study();
    folder.write(&files[0], "no results\n");
    cwltool(&folder, &files).expect(1, &["not recognised", "exited with status: 3"]);
    assert!(files_in(&folder, "out").is_empty());
}

#[test]
#[ignore = "needs cwltool"]
fn each_cwl_description_runs_its_tool() {
    for tool in tools::ALL {
        let folder = Folder::with_test_data();
        let value = |text: &str| match text.parse::<f64>() {
            _ if folder.path(text).exists() => json!({"class": "File", "path": text}),
            Ok(number) => text.parse::<u32>().map_or(json!(number), |whole| json!(whole)),
            Err(_) => json!(text),
        };
        let (output, expected) = tool.example.expected;
        let arguments = tool
            .example
            .arguments
            .iter()
            .map(|&(name, text)| (name.replace(':', "_"), value(text)));
        let job: serde_json::Map<_, _> =
            arguments.chain([(output.to_owned(), json!("wanted.dat"))]).collect();
        folder.write("job.json", json!(job).to_string());
        folder
            .run_words(&[
                "cwltool",
                "--no-container",
                &format!("{ROOT}/workflows/cwl/tools/{}.cwl", tool.name),
                "job.json",
            ])
            .expect(0, &[]);
        assert!(folder.contains("wanted.dat", expected), "{}", tool.name);
    }
}

#[test]
#[ignore = "needs zip"]
fn the_knime_payload_holds_working_tools() {
    let folder = Folder::new();
    folder
        .run_words(&[&format!("{ROOT}/knime/build-payload"), tool_folder().to_str().unwrap(), "."])
        .expect(0, &[]);
    folder.ok("unzip -q binaries_lnx_64.zip");
    assert!(folder.path("binaries.ini").exists());
    for tool in tools::ALL {
        folder
            .run_words(&[folder.path("bin").join(tool.name).to_str().unwrap(), "--version"])
            .expect(0, &[tool.name]);
    }
}
