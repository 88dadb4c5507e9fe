//! ProteaTrain, its model files, and the features of pin files.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::support::{EXAMPLE, Folder, tool_folder};

const SMALL: &str = "-layers 2 -width 4 -rounds 2";

#[test]
fn a_killed_training_resumes_and_threads_do_not_matter() {
    let folder = Folder::with_example();
    let job = format!("-in {EXAMPLE} {SMALL} -epochs 30 -out");
    let mut command = Command::new(tool_folder().join("ProteaTrain"));
    let mut child = command
        .args(job.split(' '))
        .arg("a.safetensors")
        .current_dir(folder.path(""))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().starts_with("Round 1, epoch 1:")));
    child.kill().unwrap();
    child.wait().unwrap();
    folder
        .run(&format!("ProteaTrain {job} a.safetensors -seed 2"))
        .expect(11, &["a.safetensors.checkpoint", "other data or settings"]);
    folder.run(&format!("ProteaTrain {job} a.safetensors")).expect(0, &["Resuming"]);
    folder.ok(&format!("ProteaTrain {job} b.safetensors -threads 3"));
    assert!(folder.bytes("a.safetensors") == folder.bytes("b.safetensors"));
    assert!(!folder.path("a.safetensors.checkpoint").exists());
}

#[test]
fn a_model_is_used_and_a_bad_one_refused() {
    let folder = Folder::with_example();
    folder.ok(&format!("ProteaTrain -in {EXAMPLE} -layers 6 -width 100 -rounds 1 -epochs 1 -labels target_decoy -out a.safetensors"));
    let call = |options: &str| {
        folder.run(&format!("Protea -in {EXAMPLE} -method gnn -keep all {options}"))
    };
    call("-out_groups default.tsv").expect(0, &[]);
    call("-out_groups own.tsv -model a.safetensors").expect(0, &[]);
    assert_ne!(folder.column("own.tsv", "score"), folder.column("default.tsv", "score"));

    let model = folder.bytes("a.safetensors");
    let changed = |at: usize, byte: u8| [&model[..at], &[byte], &model[at + 1..]].concat();
    let version = model.windows(17).position(|text| text == br#"format_version\":"#).unwrap() + 17;
    let middle = model.len() / 2;
    for (bytes, code, phrase) in [
        (model[..middle].to_vec(), 3, "truncated"),
        (changed(middle, !model[middle]), 3, "checksum"),
        (b"no model".to_vec(), 3, "none of Protea's"),
        (changed(version, b'2'), 11, "a newer Protea"),
    ] {
        folder.write("bad.safetensors", bytes);
        call("-out_groups bad.tsv -model bad.safetensors")
            .expect(code, &["bad.safetensors", phrase]);
    }
    folder.run("ProteaTrain -in simulated.target.tsv -out b.safetensors").expect(11, &["decoys"]);
}

#[test]
fn a_pin_file_gives_its_features_to_percolators_output() {
    let folder = Folder::new();
    for id in ["run_7_2_1", "target_0_7_2_1"] {
        let pin = format!(
            "SpecId\tLabel\tScanNr\tdeltCn\tPepLen\tPeptide\tProteins\n{id}\t1\t7\t0.4\t3\tK.AAK.A\tP1\nrun_8_2_1\t1\t8\t0.1\t3\tK.CCK.A\tP2\n"
        );
        folder.write("a.pin", pin);
        folder.write("a.pout", format!("PSMId\tscore\tq-value\tposterior_error_prob\tpeptide\tproteinIds\n{id}\t2\t0.001\t0.01\tK.AAK.A\tP1\n"));
        folder
            .run("ProteaCompile -in a.pin a.pout -out a.idXML")
            .expect(0, &["features to 1 PSMs"]);
        folder
            .run("Protea -in a.idXML -method gnn -keep all -out_groups with.tsv")
            .expect(0, &["deltcn, peplen"]);
        folder.ok("Protea -in a.pout -method gnn -keep all -out_groups without.tsv");
        assert_eq!(folder.column("with.tsv", "accessions"), ["P1"]);
        assert_ne!(folder.column("with.tsv", "score"), folder.column("without.tsv", "score"));
    }
}
