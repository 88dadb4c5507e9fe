//! The samples in `tests/data/parsers`, which the fuzzer starts from and adds its findings to.

use std::path::{Path, PathBuf};

use protea::topp::fuzzing::target;

use crate::support::{Folder, ROOT, gzip};

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().path())
}

fn name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

/// The folder of search results, and that of all other inputs.
fn kinds() -> impl Iterator<Item = PathBuf> {
    entries(&Path::new(ROOT).join("tests/data/parsers"))
}

fn sample(name: &str) -> Vec<u8> {
    let paths = kinds().map(|kind| kind.join(name));
    paths.filter_map(|path| std::fs::read(path).ok()).next().unwrap()
}

#[test]
fn samples_are_read_unless_their_names_say_otherwise() {
    for folder in kinds().flat_map(|kind| entries(&kind)) {
        for file in entries(&folder) {
            let outcome = target(name(&folder)).unwrap()(&std::fs::read(&file).unwrap());
            assert_eq!(
                outcome.is_err(),
                name(&file).starts_with("refused"),
                "{file:?}: {outcome:?}"
            );
        }
    }
}

/// The lengths at which a cut goes unnoticed.
fn unnoticed_cuts(parser: &str, whole: &[u8]) -> Vec<usize> {
    let folder = Folder::new();
    folder.write("cut", whole);
    // Shortening one file is much faster than writing it anew for each length.
    let file = std::fs::File::options().write(true).open(folder.path("cut")).unwrap();
    let is_read = |&length: &usize| match parser {
        "results" => {
            file.set_len(length as u64).unwrap();
            protea::read(folder.path("cut")).is_ok()
        }
        _ => target(parser).unwrap()(&whole[..length]).is_ok(),
    };
    assert!(is_read(&whole.len()));
    let mut lengths: Vec<_> = (0..whole.trim_ascii_end().len()).rev().filter(is_read).collect();
    lengths.reverse();
    lengths
}

#[test]
fn a_format_with_an_end_is_refused_wherever_it_is_cut() {
    for (parser, name) in [
        ("results", "idxml/foreign.idXML"),
        ("results", "maps/sample.consensusXML"),
        ("results", "maps/sample.featureXML"),
        ("results", "mzid/own.mzid"),
        ("results", "pepxml/sample.pep.xml"),
        ("results", "xtandem/sample.t.xml"),
        ("results", "pride_xml/sample.xml"),
        ("results", "mascot/sample.dat"),
        ("results", "msf/sample.msf"),
        ("ini", "ini/sample.ini"),
        ("pia_json", "pia_json/sample.json"),
        ("model", "model/own.safetensors"),
        ("mgf", "mgf/sample.mgf"),
    ] {
        assert_eq!(unnoticed_cuts(parser, &sample(name)), [0; 0], "{name}");
    }
    assert_eq!(unnoticed_cuts("results", &gzip(&sample("table/percolator.tsv"))), [0; 0]);
}

#[test]
fn our_mztab_cannot_lose_a_row_or_a_cell() {
    let whole = sample("mztab/own.mzTab");
    let last_cell = whole.iter().rposition(|&byte| byte == b'\t').unwrap();
    assert!(unnoticed_cuts("results", &whole).iter().all(|&length| length > last_cell));

    let (folder, text) = (Folder::new(), String::from_utf8(whole).unwrap());
    let filtered = text.split_inclusive('\n').filter(|line| !line.starts_with("PSM\tHGFEDCAK"));
    folder.write("filtered.mzTab", filtered.collect::<String>());
    folder.write("whole.mzTab", &text);
    let psms = |name| protea::read(folder.path(name)).unwrap().counts().psms;
    assert!(psms("filtered.mzTab") < psms("whole.mzTab"));
}

#[test]
fn a_table_can_only_be_cut_unnoticed_at_the_end_of_a_row() {
    let whole = b"peptide,proteins,score,note\nAAK,P1,30,\"two\nlines\"\nCCK,P2,20,x\n";
    let tails: Vec<_> = unnoticed_cuts("results", whole)
        .into_iter()
        .filter(|&length| length > 28)
        .map(|length| whole[length - 2..length].escape_ascii().to_string())
        .collect();
    assert_eq!(tails, ["0,", r#"s\""#, r#"\"\n"#, "0,"]);
}

#[test]
fn an_id_with_two_meanings() {
    let folder = Folder::new();
    let text = |name| String::from_utf8(sample(name)).unwrap();
    folder.write("a.idXML", text("idxml/foreign.idXML").replace(r#"id="c""#, r#"id="a""#));
    folder
        .run("ProteaCompile -in a.idXML -out b.idXML")
        .expect(3, &["line 16", "two proteins have the id 'a'"]);

    let mzid = text("mzid/own.mzid");
    let ids: Vec<_> =
        mzid.split("<DBSequence id=").skip(1).map(|rest| rest.split(' ').next().unwrap()).collect();
    folder.write("a.mzid", mzid.replace(ids[1], ids[0]));
    folder
        .run("ProteaCompile -in a.mzid -out b.idXML")
        .expect(0, &["ids are given to different proteins", ids[0].trim_matches('"')]);
}

#[test]
fn rows_of_our_mztab_that_share_only_an_id_stay_apart() {
    let (folder, text) = (Folder::new(), String::from_utf8(sample("mztab/own.mzTab")).unwrap());
    folder.write("whole.mzTab", &text);
    folder.write("joined.mzTab", text.replace("SLEEPK\t4\t", "SLEEPK\t3\t"));
    let counts = |name| protea::read(folder.path(name)).unwrap().counts();
    assert!(folder.read("joined.mzTab") != text);
    assert_eq!(counts("joined.mzTab"), counts("whole.mzTab"));
}
