//! What a file's name says of its run.

use std::collections::{BTreeMap, BTreeSet};

/// Only these are cut from a name, since the dot in `HeLa_0.5ug` starts no extension.
const SPECTRA_EXTENSIONS: [&str; 25] = [
    "apl", "baf", "bms2", "cms2", "d", "dia", "dta", "fid", "lcd", "mgf", "ms1", "ms2", "mz5",
    "mzdata", "mzdb", "mzml", "mzmlb", "mzxml", "pkl", "raw", "t2d", "tdf", "wiff", "wiff2", "yep",
];
const OTHER_EXTENSIONS: [&str; 22] = [
    "consensusxml",
    "csv",
    "dat",
    "fa",
    "fasta",
    "featurexml",
    "idparquet",
    "idxml",
    "json",
    "msf",
    "mzid",
    "mzidentml",
    "mztab",
    "out",
    "pepxml",
    "pin",
    "pout",
    "psms",
    "tab",
    "tsv",
    "txt",
    "xml",
];
const PACKINGS: [&str; 3] = ["gz", "tar", "zip"];
/// What programs put between a run's name and the extension.
const PROGRAM_WORDS: [&str; 7] =
    ["mokapot", "pep", "percolator", "psm", "sage", "t", "tide-search"];
const SIDES: [&str; 4] = ["target", "targets", "decoy", "decoys"];

fn is_among(word: &str, known: &[&str]) -> bool {
    known.iter().any(|known| word.eq_ignore_ascii_case(known))
}

/// The last part of a path or URL, and what stands before it.
pub fn folder_and_name(location: &str) -> (&str, &str) {
    let location = location.trim_end_matches(['/', '\\']);
    location.rsplit_once(['/', '\\']).unwrap_or(("", location))
}

/// `("a.1", "mzML")` for `/data/a.1.mzML.gz`.
pub fn stem_and_extension(location: &str) -> (&str, &str) {
    let (_, mut name) = folder_and_name(location);
    while let Some((stem, last)) = name.rsplit_once('.').filter(|(stem, _)| !stem.is_empty()) {
        if is_among(last, &SPECTRA_EXTENSIONS) || is_among(last, &OTHER_EXTENSIONS) {
            return (stem, last);
        }
        if !is_among(last, &PACKINGS) {
            break;
        }
        name = stem;
    }
    (name, "")
}

/// Equal for a raw file and its conversions, in any folder.
pub fn run_key(location: &str) -> String {
    stem_and_extension(location).0.to_lowercase()
}

/// Short names that all differ: the stems, with an extension, a folder or a number where they need one.
pub fn distinct_run_names(locations: &[String]) -> Vec<String> {
    let mut namesakes: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (position, location) in locations.iter().enumerate() {
        namesakes.entry(stem_and_extension(location).0).or_default().push(position);
    }
    let mut names = vec![String::new(); locations.len()];
    for (stem, positions) in namesakes {
        let paths: Vec<&str> = positions.iter().map(|&at| locations[at].as_str()).collect();
        let depth = depth_of_difference(&paths);
        for (position, path) in positions.into_iter().zip(paths) {
            names[position] = match (depth, depth.and_then(|depth| part_from_end(path, depth))) {
                (Some(0), Some(file)) => file.to_owned(),
                (_, Some(folder)) => format!("{folder}/{stem}"),
                (_, None) => stem.to_owned(),
            };
        }
    }
    let mut taken = BTreeSet::new();
    for name in &mut names {
        let (stem, mut number) = (name.clone(), 1);
        while !taken.insert(name.clone()) {
            number += 1;
            *name = format!("{stem}_{number}");
        }
    }
    names
}

fn part_from_end(path: &str, depth: usize) -> Option<&str> {
    path.rsplit(['/', '\\']).filter(|part| !part.is_empty()).nth(depth)
}

/// 0 if the files' names differ, 1 if their folders do, and so on.
fn depth_of_difference(paths: &[&str]) -> Option<usize> {
    let longest = paths.iter().map(|path| path.split(['/', '\\']).count()).max()?;
    (0..longest).find(|&depth| {
        paths.iter().any(|path| part_from_end(path, depth) != part_from_end(paths[0], depth))
    })
}

/// `liver_1` for both `liver_1.mokapot.psms.txt.gz` and `liver_1_decoy.tsv`. A pipe has no name to give.
pub fn run_name_of_result_file(path: &str) -> Option<String> {
    if path.starts_with("/dev/fd/") || path.starts_with("/proc/") || path == "/dev/stdin" {
        return None;
    }
    let mut name = stem_and_extension(path).0;
    while let Some((stem, last)) = name.rsplit_once('.') {
        let lists = [&SPECTRA_EXTENSIONS[..], &OTHER_EXTENSIONS, &PROGRAM_WORDS, &SIDES];
        // A letter such as the A of `sample.A` is part of the name, and `.D` is no folder of spectra.
        let is_label = last.len() == 1 && last != "t";
        if stem.is_empty() || is_label || !lists.iter().any(|known| is_among(last, known)) {
            break;
        }
        name = stem;
    }
    const SEPARATORS: [char; 4] = ['.', '_', '-', ' '];
    let words = name.split_inclusive(SEPARATORS);
    let kept: String =
        words.filter(|word| !is_among(word.trim_end_matches(SEPARATORS), &SIDES)).collect();
    let kept = kept.trim_matches(SEPARATORS);
    Some(if kept.is_empty() { "run" } else { kept }.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_known_extensions_are_cut() {
        assert_eq!(stem_and_extension(r"C:\data\HeLa_0.5ug.RAW"), ("HeLa_0.5ug", "RAW"));
        assert_eq!(stem_and_extension("HeLa_0.5ug"), ("HeLa_0.5ug", ""));
        assert_eq!(stem_and_extension("ftp://host/day.rep1.d.zip"), ("day.rep1", "d"));
        assert_eq!(stem_and_extension("day.rep1.d/"), ("day.rep1", "d"));
    }

    #[test]
    fn run_names_keep_only_what_tells_them_apart() {
        let locations =
            ["/u/a.mzML", "/u/day1/x/b.raw", r"C:\day2\x\b.raw", "c.raw", "c.mgf", "d", "d"];
        assert_eq!(
            distinct_run_names(&locations.map(String::from)),
            ["a", "day1/b", "day2/b", "c.raw", "c.mgf", "d", "d_2"]
        );
    }

    #[test]
    fn targets_and_decoys_give_one_name() {
        for path in [
            "out/liver_0.5ug.mokapot.psms.txt.gz",
            "liver_0.5ug.mokapot.decoy.psms.txt",
            "liver_0.5ug.percolator.target.psms.txt",
            "liver_0.5ug_Decoy.tsv",
            "decoys-liver_0.5ug.pout",
            "liver_0.5ug.pep.xml",
        ] {
            assert_eq!(run_name_of_result_file(path).as_deref(), Some("liver_0.5ug"), "{path}");
        }
        assert_eq!(run_name_of_result_file("sample.D.tsv").as_deref(), Some("sample.D"));
        assert_eq!(run_name_of_result_file("/dev/fd/63"), None);
    }
}
