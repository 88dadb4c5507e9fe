//! The layout of the source, as `docs/developing/development.md` describes it.

use std::path::{Path, PathBuf};

use regex::Regex;

use crate::support::ROOT;

/// A folder may import only from those before it.
const FOLDERS: [&str; 17] = [
    "base",
    "model",
    "io",
    "notation",
    "formats",
    "resources",
    "compile",
    "confidence",
    "score",
    "filter",
    "infer",
    "rescore",
    "recover",
    "count",
    "evaluate",
    "report",
    "topp",
];
const STEPS: [&str; 6] = ["compile", "confidence", "score", "filter", "infer", "rescore"];
const READERS_AND_WRITERS: [&str; 3] = ["io", "formats", "resources"];
const MOST_ENTRIES: usize = 15;

fn entries(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| !path.ends_with("__pycache__")).collect()
}

/// The folder itself and all that is in it. Links are not followed.
fn tree(folder: &Path) -> Vec<PathBuf> {
    let mut paths = vec![folder.to_owned()];
    if folder.is_dir() && !folder.is_symlink() {
        paths.extend(entries(folder).iter().flat_map(|entry| tree(entry)));
    }
    paths
}

fn may_import(folder: &str, name: &str) -> bool {
    let position = |wanted| FOLDERS.iter().position(|known| *known == wanted);
    let is_step_reading = STEPS.contains(&folder) && READERS_AND_WRITERS.contains(&name);
    // Anything else in the crate's root, such as `read`, would be a way around the rule.
    name == "VERSION"
        || position(name).is_some() && position(name) <= position(folder) && !is_step_reading
}

/// What a module that is `depth` levels below the crate's root takes from that root. Tests may use anything.
fn imports(source: &str, depth: usize) -> Vec<String> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let from_root = format!(r"\b(?:crate::|(?:super::){{{depth}}})(\w+|\*|\{{[^;]*\}})");
    let first_words = Regex::new(r"(\w+|\*)(?:::(?:\w+|\{[^}]*\}))*").unwrap();
    let mut names = Vec::new();
    for path in Regex::new(&from_root).unwrap().captures_iter(code) {
        names.extend(first_words.captures_iter(&path[1]).map(|word| word[1].to_owned()));
    }
    names
}

#[test]
fn every_way_to_import_is_seen() {
    let source = "use crate::io::xml; use crate::{compile, infer::{gnn, pia}}; \
                  super::super::topp::main(); super::sibling(); crate::read(path);";
    assert_eq!(imports(source, 2), ["io", "compile", "infer", "topp", "read"]);
    assert!(may_import("infer", "compile") && may_import("report", "io"));
    assert!(
        !may_import("model", "compile")
            && !may_import("infer", "io")
            && !may_import("report", "read")
    );
}

#[test]
fn a_folder_imports_only_from_those_before_it() {
    let source = Path::new(ROOT).join("src");
    assert_eq!(
        entries(&source).len(),
        FOLDERS.len() + 1,
        "only lib.rs stands beside the listed folders"
    );
    let mut faults = Vec::new();
    for folder in FOLDERS {
        for file in tree(&source.join(folder)) {
            let is_test = ["tests.rs", "testing.rs"].iter().any(|name| file.ends_with(name));
            if is_test || file.extension().is_none_or(|extension| extension != "rs") {
                continue;
            }
            let depth = file.strip_prefix(&source).unwrap().iter().count()
                - usize::from(file.ends_with("mod.rs"));
            for name in imports(&std::fs::read_to_string(&file).unwrap(), depth) {
                if !may_import(folder, &name) {
                    faults.push(format!("{} imports {name}", file.display()));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_folder_is_crowded() {
    let root = Path::new(ROOT);
    let mut tops = entries(&root.join("src"));
    tops.extend(
        ["benches", "ctd", "docs", "knime", "tests", "tools", "workflows"]
            .map(|name| root.join(name)),
    );
    let crowded: Vec<_> = tops
        .iter()
        .flat_map(|top| tree(top))
        .filter(|path| path.is_dir() && entries(path).len() > MOST_ENTRIES)
        .collect();
    assert!(crowded.is_empty(), "{crowded:#?}");
}
