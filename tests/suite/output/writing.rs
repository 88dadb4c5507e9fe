//! Whatever goes wrong during writing, inputs and earlier outputs stay whole.

use crate::support::{EXAMPLE, Folder};

const JOB: &str = "-out_groups groups.tsv -keep all -out all.idXML";

fn with_old_outputs() -> Folder {
    let folder = Folder::with_example();
    folder.write("groups.tsv", "old");
    folder.write("all.idXML", "old");
    folder
}

fn assert_old_outputs(folder: &Folder) {
    assert_eq!([folder.read("groups.tsv"), folder.read("all.idXML")], ["old", "old"]);
}

#[test]
fn a_failure_keeps_old_files_and_leaves_no_new_ones() {
    let folder = with_old_outputs();
    folder.ok("Protea -write_ini settings.dat");
    let before = folder.names();
    let call = |options: &str| {
        folder.run(&format!("Protea -in {EXAMPLE} -out_groups groups.tsv {options}"))
    };
    call("-method proinfer -out new.idXML").expect(11, &[]);
    call("-out missing/new.idXML").expect(5, &["missing/new.idXML", "cannot be written"]);
    call("-out_psms groups.tsv").expect(6, &["would overwrite"]);
    call("-out_psms ./simulated.decoy.tsv").expect(6, &["would overwrite the file of -in"]);
    call("-log simulated.decoy.tsv").expect(6, &["would overwrite the file of -in"]);
    call("-ini settings.dat -out settings.dat").expect(6, &["would overwrite the file of -ini"]);
    #[cfg(target_os = "linux")]
    call("-out /dev/full").expect(5, &["/dev/full", "free space"]);
    assert_eq!(folder.names(), before);
    assert_old_outputs(&folder);
}

#[test]
fn a_pia_analysis_overwrites_no_input() {
    let folder = Folder::with_test_data();
    let database = folder.read("small.fasta");
    folder.write(
        "a.json",
        r#"{"infereProteins": false, "errorOnNoDecoys": false, "psmExportFile": "small.fasta"}"#,
    );
    folder
        .run("Protea -in small.idXML -fasta small.fasta -pia_json a.json")
        .expect(6, &["would overwrite"]);
    assert_eq!(folder.read("small.fasta"), database);
}

#[cfg(unix)]
#[test]
fn a_link_to_an_input_is_that_input() {
    let folder = Folder::with_example();
    std::os::unix::fs::symlink("simulated.decoy.tsv", folder.path("link.tsv")).unwrap();
    folder.run(&format!("Protea -in {EXAMPLE} -out_psms link.tsv")).expect(6, &["would overwrite"]);
}

/// The limit on a file's size is reached in the middle of the second output. By default that kills.
#[cfg(unix)]
#[test]
fn a_kill_or_a_lack_of_space_in_the_middle_of_a_file() {
    let folder = with_old_outputs();
    let limited = |signal: &str| {
        let line = format!(
            "trap {signal} XFSZ; ulimit -c 0; ulimit -f 1000; exec Protea -in {EXAMPLE} {JOB}"
        );
        folder.run_words(&["sh", "-c", &line])
    };
    let before = folder.names();
    limited("''").expect(5, &["all.idXML", "cannot be written"]);
    assert_eq!(folder.names(), before);
    assert_old_outputs(&folder);

    limited("-").expect(-1, &[]);
    assert_old_outputs(&folder);
    let new: Vec<_> = folder.names().into_iter().filter(|name| !before.contains(name)).collect();
    assert!(new.len() == 2 && new.iter().all(|name| name.starts_with(".protea-")), "{new:?}");
    folder.ok(&format!("Protea -in {EXAMPLE} {JOB}"));
    assert!(folder.read("all.idXML").ends_with("</IdXML>\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn write_protection_is_respected() {
    let folder = with_old_outputs();
    let is_root = folder.ok("id -u").trim() == "0";
    let unprivileged = if is_root { "setpriv --bounding-set -dac_override" } else { "" };
    for protected in [".", "all.idXML"] {
        folder.ok(&format!("chmod a-w {protected}"));
        let outcome = folder.run(&format!("{unprivileged} Protea -in {EXAMPLE} {JOB}"));
        folder.ok(&format!("chmod u+w {protected}"));
        outcome.expect(5, &["cannot be written", "Permission denied"]);
        assert_old_outputs(&folder);
    }
}
