//! PSI-MS terms and spectrum references, as mzIdentML and mzTab both need them.

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use crate::io::text::Render;
use crate::model::{Column, RunId, SpectrumId, Tables, filled, normalized};

/// An accession and its name.
pub type Term = (&'static str, &'static str);

pub const CUSTOM_SOFTWARE: Term = ("MS:1000799", "custom unreleased software tool");
pub const GROUP_Q_VALUE: Term = ("MS:1002373", "protein group-level q-value");
pub const GENERIC_PSM_SCORE: Term = ("MS:1001143", "PSM-level search engine specific statistic");

const ENGINES: [Term; 15] = [
    ("MS:1001207", "Mascot"),
    ("MS:1001208", "SEQUEST"),
    ("MS:1001476", "X!Tandem"),
    ("MS:1001475", "OMSSA"),
    ("MS:1002048", "MS-GF+"),
    ("MS:1002251", "Comet"),
    ("MS:1001490", "Percolator"),
    ("MS:1002337", "Andromeda"),
    ("MS:1001583", "MaxQuant"),
    ("MS:1002575", "Tide"),
    ("MS:1003014", "MSFragger"),
    ("MS:1002336", "Amanda"),
    ("MS:1001585", "MyriMatch"),
    ("MS:1002458", "PeptideShaker"),
    ("MS:1004007", "Sage"),
];

const ENZYMES: [Term; 11] = [
    ("MS:1001251", "Trypsin"),
    ("MS:1001313", "Trypsin/P"),
    ("MS:1001309", "Lys-C"),
    ("MS:1001310", "Lys-C/P"),
    ("MS:1001306", "Chymotrypsin"),
    ("MS:1001303", "Arg-C"),
    ("MS:1001304", "Asp-N"),
    ("MS:1001311", "PepsinA"),
    ("MS:1001917", "glutamyl endopeptidase"),
    ("MS:1001955", "no cleavage"),
    ("MS:1001956", "unspecific cleavage"),
];

pub fn engine(name: &str) -> Option<Term> {
    let name = normalized(name);
    let name = name.strip_suffix("plus").unwrap_or(&name);
    ENGINES.into_iter().find(|(_, known)| normalized(known) == name)
}

pub fn enzyme(name: &str) -> Option<Term> {
    ENZYMES.into_iter().find(|(_, known)| normalized(known) == normalized(name))
}

const MZML: Term = ("MS:1000584", "mzML format");
const VENDOR_FILES: [(&str, Term); 2] =
    [("raw", ("MS:1000563", "Thermo RAW format")), ("wiff", ("MS:1000562", "ABI WIFF format"))];
const PEAK_LISTS: [(&str, Term); 7] = [
    ("mzml", MZML),
    ("mgf", ("MS:1001062", "Mascot MGF format")),
    ("mzxml", ("MS:1000566", "ISB mzXML format")),
    ("ms2", ("MS:1001466", "MS2 format")),
    ("pkl", ("MS:1000565", "Micromass PKL format")),
    ("dta", ("MS:1000613", "DTA format")),
    ("mzdata", ("MS:1000564", "PSI mzData format")),
];
/// The PSI's rules ask for a kind of this, but none would be true.
pub const UNKNOWN_FILE: Term = ("MS:1000560", "mass spectrometer file format");

pub const BY_MZML_ID: Term = ("MS:1001530", "mzML unique identifier");
pub const BY_INDEX: Term = ("MS:1000774", "multiple peak list nativeID format");
pub const BY_SCAN: Term = ("MS:1000776", "scan number only nativeID format");
pub const BY_FILE: Term = ("MS:1000775", "single peak list nativeID format");
pub const BY_QUERY: Term = ("MS:1001528", "Mascot query number");

pub fn is_peak_list(format: Term) -> bool {
    PEAK_LISTS.iter().any(|known| known.1 == format)
}

/// Where a run's spectra are, and how they are referred to.
pub struct SpectraFile {
    pub url: String,
    pub format: Term,
    pub id_format: Term,
}

/// Takes the file format from the extension, and the id format from the ids themselves.
pub fn spectra_files(data: &Tables) -> Column<RunId, SpectraFile> {
    let mut first_ids: Column<RunId, &str> = filled("", data.runs.len());
    for (spectrum, &run) in data.spectra.run.iter_enumerated() {
        if first_ids[run].is_empty() {
            first_ids[run] = &data.spectra.native_id[spectrum];
        }
    }
    let describe = |(id, run): (RunId, &crate::model::Run)| {
        let location = run.label(id);
        let lower = location.to_ascii_lowercase();
        let extension = lower.trim_end_matches(".gz").rsplit('.').next().unwrap_or_default();
        let known = PEAK_LISTS.iter().chain(&VENDOR_FILES).find(|known| known.0 == extension);
        let format = known.map_or(UNKNOWN_FILE, |known| known.1);
        let id_format = match (run.check, format) {
            (Some(_), MZML) => BY_MZML_ID,
            (Some(_), _) => BY_INDEX,
            (None, _) => id_format(first_ids[id], format),
        };
        SpectraFile { url: url(&location), format, id_format }
    };
    data.runs.iter_enumerated().map(describe).collect()
}

/// Most engines report a number in place of the id that an mzML file has, so `scan=5` need not be in it.
fn id_format(native_id: &str, format: Term) -> Term {
    match native_id.split_once('=').map(|(key, _)| key) {
        Some("index") => BY_INDEX,
        Some("scan") => BY_SCAN,
        Some("query") => BY_QUERY,
        _ if native_id.starts_with(crate::model::PRECURSOR_ID) => NO_ID_FORMAT,
        Some(key) if format == MZML && key.bytes().all(|byte| byte.is_ascii_alphabetic()) => {
            BY_MZML_ID
        }
        Some("spectrum") => ("MS:1000777", "spectrum identifier nativeID format"),
        Some("controllerType") => ("MS:1000768", "Thermo nativeID format"),
        Some("sample") => ("MS:1000770", "WIFF nativeID format"),
        Some("file") => BY_FILE,
        _ => NO_ID_FORMAT,
    }
}

const NO_ID_FORMAT: Term = ("MS:1000824", "no nativeID format");

const UNSAFE_IN_URL: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'%')
    .add(b'<')
    .add(b'>')
    .add(b'?')
    .add(b'[')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// PRIDE refuses bare and Windows paths.
pub fn url(location: &str) -> String {
    let path = location.replace('\\', "/");
    match path.contains("://") {
        true => utf8_percent_encode(&path, UNSAFE_IN_URL).to_string(),
        false => {
            format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), UNSAFE_IN_URL))
        }
    }
}

/// The path that a file URL stands for. Other locations are only unescaped.
pub fn location(url: &str) -> String {
    let text = percent_decode_str(url).decode_utf8().unwrap_or(url.into());
    let path = text.strip_prefix("file://").or_else(|| text.strip_prefix("file:")).unwrap_or(&text);
    match path.as_bytes() {
        [b'/', _, b':', b'/' | b'\\', ..] => path[1..].to_owned(),
        _ => path.to_owned(),
    }
}

/// Both formats demand an id. This stand-in cannot be mistaken for a real one.
const UNKNOWN_ID: &str = "unknown=";

pub fn spectrum_reference(data: &Tables, id: SpectrumId) -> impl Render {
    let native_id = &data.spectra.native_id[id];
    (native_id, native_id.is_empty().then_some((UNKNOWN_ID, id.0)))
}

/// Merges the rows of each spectrum, then removes the stand-ins, which have done their job.
pub fn finish_spectra(data: &mut Tables) {
    data.merge_repeated_spectra();
    if data.spectra.native_id.rows().any(|(_, id)| id.starts_with(UNKNOWN_ID)) {
        for (_, id) in std::mem::take(&mut data.spectra.native_id).rows() {
            data.spectra.native_id.push(if id.starts_with(UNKNOWN_ID) { "" } else { id });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_become_file_urls_and_back() {
        assert_eq!(url(r"C:\my data\a#1.mzML"), "file:///C:/my%20data/a%231.mzML");
        assert_eq!(location("file:///C:/my%20data/a%231.mzML"), "C:/my data/a#1.mzML");
        assert_eq!(location(&url("/data/a.mzML")), "/data/a.mzML");
        assert_eq!(url("ftp://host/a.raw"), "ftp://host/a.raw");
    }
}
