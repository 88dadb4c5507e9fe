//! What a file's name says of its run.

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
