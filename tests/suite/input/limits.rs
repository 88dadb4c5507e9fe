//! Small gzip files that unpack to gigabytes, given to every reader under a memory cap.
#![cfg(target_os = "linux")]

use std::io::Write;

use crate::support::{Folder, gzip};

const MEMORY: &str = "more memory than the limit of 256 MB";
const UNPACKING: &str = "unpack to more than the limit of 64 MB";

/// 2 GB of `filler`, in gzip members that are strung together.
fn endless(start: &str, filler: &str) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    packer.write_all(filler.repeat((1 << 20) / filler.len()).as_bytes()).unwrap();
    [gzip(start.as_bytes()), packer.finish().unwrap().repeat(2000)].concat()
}

fn refuses(job: &str, start: &str, filler: &str, phrase: &str) {
    let folder = Folder::new();
    folder.write("psms.tsv", "peptide\tproteins\tpep\nAAK\tP1\t0.001\n");
    folder.write("groups.tsv", "accessions\tscore\nP1\t1\n");
    folder.write("sets.gmt", "X\tna\tP1\tP2\n");
    folder.write("huge.gz", endless(start, filler));
    let log = folder
        .run_words(&["sh", "-c", &format!("ulimit -v 1000000 && exec {job}")])
        .expect(3, &["huge.gz", phrase]);
    assert!(!log.contains("damaged"), "{log}");
}

#[test]
fn complexes_and_their_mapping() {
    let job = "ProteaRecover -in groups.tsv -out a.tsv -complexes huge.gz";
    refuses(job, "", "PEPTIDEK\tP1\t0.01\n", MEMORY);
    refuses(job, "complex\tprotein\n", "A\tP1\n", MEMORY);
    refuses(job, "ComplexName\tsubunits(UniProt IDs)\n", "A\tP1;P2;P3\n", MEMORY);
    let job = "ProteaRecover -in groups.tsv -out a.tsv -complexes sets.gmt -mapping huge.gz";
    refuses(job, "", "A;B;C\tD;E;F\n", MEMORY);
}

#[test]
fn lists_matrices_and_groups() {
    let job = "ProteaEvaluate -in groups.tsv -out a.tsv -present huge.gz";
    refuses(job, "", "A;B;C;D;E;F;G;H\n", MEMORY);
    let job = "ProteaRecover -complexes sets.gmt -out a.tsv -in huge.gz";
    refuses(job, "accessions\tscore\n", "P1\t1.5\n", MEMORY);
    let runs: String = (0..300).map(|run| format!("\tr{run}")).collect();
    refuses(job, &format!("protein{runs}\n"), &format!("P1\t0.5{}\n", "\t".repeat(299)), MEMORY);
}

#[test]
fn psms_databases_and_designs() {
    refuses(
        "Protea -out a.idXML -in huge.gz",
        "peptide\tproteins\tpep\n",
        "AAK\tP1\t0.1\n",
        MEMORY,
    );
    let job = "Protea -in psms.tsv -out a.idXML";
    refuses(&format!("{job} -fasta huge.gz"), "", ">A\nK\n", MEMORY);
    refuses(&format!("{job} -design huge.gz"), "comment[data file]\na.raw\n", "\n", UNPACKING);
}

#[test]
fn spectra_and_settings() {
    let job = "Protea -in psms.tsv -out_report a.html -spectra huge.gz";
    let title = format!("TITLE={}\n", "a".repeat(200));
    refuses(job, "BEGIN IONS\n", &title, "a spectrum is longer than 32 MB");
    refuses(job, "<mzML><run>", "A", UNPACKING);
    refuses("Protea -ini huge.gz", "<PARAMETERS>", "<ITEM name=\"a\" value=\"b\"/>\n", MEMORY);
    let section = format!("<PARAMETERS><NODE name=\"{}\">", "a".repeat(1 << 20));
    refuses("Protea -ini huge.gz", &section, "<ITEM name=\"a\"/>\n", "longer than 1000 characters");
}
