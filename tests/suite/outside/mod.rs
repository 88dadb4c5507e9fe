//! Tests against public data sets and other programs.

mod corpus;
mod counts;
mod engines;
mod hosts;
mod human;
mod openms;
mod pia;
mod pia_analysis;
mod prest;
mod pride;
mod quant;
mod renal;
mod report;
mod rescoring;

use std::io::Read;
use std::path::PathBuf;

use crate::support::Folder;

/// From Debian's `openms-doc`.
const EXAMPLES: &str = "/usr/share/doc/openms/examples";

fn variable(name: &str) -> String {
    std::env::var(name)
        .unwrap_or_else(|_| panic!("{name} is not set; see docs/developing/development.md"))
}

/// A temporary folder in which `data` leads to the public data sets.
fn folder_with_data() -> Folder {
    let data = PathBuf::from(variable("PROTEA_TEST_DATA"))
        .canonicalize()
        .expect("PROTEA_TEST_DATA names a folder");
    let folder = Folder::new();
    std::os::unix::fs::symlink(data, folder.path("data")).unwrap();
    folder
}

fn gunzip(folder: &Folder, name: &str) -> String {
    let mut text = String::new();
    flate2::read::MultiGzDecoder::new(std::fs::File::open(folder.path(name)).unwrap())
        .read_to_string(&mut text)
        .unwrap();
    text
}
