//! What is special about each program's table. Column names are in lower case and without
//! punctuation; a list of them is in the order of preference.

use crate::formats::common::builder::shift_label;
use crate::model::normalized;

pub struct Producer {
    /// The search engine to record.
    pub engine: &'static str,
    /// Columns that, together, only this program writes.
    signature: &'static str,
    /// Columns whose own names are too general, with the scores that they hold.
    pub scores: &'static [(&'static str, &'static str)],
    /// Turns the stored value of a PEP into the PEP.
    pub pep: fn(f64) -> Option<f64>,
    /// What the user should know about how the table is read.
    pub note: Option<&'static str>,
    /// Goes before the usual names of the peptide column.
    pub peptide: &'static str,
    /// A column that lists all modifications, and how to get positions and labels from its cells.
    pub modifications: Option<(&'static str, ParseModifications)>,
    /// A second column of proteins.
    pub more_proteins: &'static str,
    /// Cuts what the program appends to an accession.
    pub accession: fn(&str) -> &str,
    /// The retention time, and its unit in seconds.
    pub time: (&'static str, f64),
    /// The precursor's neutral mass.
    pub mass: &'static str,
    pub spectra: SpectrumNaming,
}

/// Takes a cell and the peptide's length.
type ParseModifications = fn(&str, u32) -> Option<Vec<(u32, String)>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SpectrumNaming {
    /// By the columns for run and spectrum.
    Columns,
    /// The table may join several spectra files that only its PSM ids tell apart.
    PsmIds,
    /// The same, and each spectrum has one row, so an id of unknown form can stand for it.
    WinnerIds,
    /// As `run.scan.scan.charge`.
    Dotted,
    /// The run is named above the header.
    Title,
}

const PLAIN: Producer = Producer {
    engine: "",
    signature: "",
    scores: &[],
    pep: Some,
    note: None,
    peptide: "",
    modifications: None,
    more_proteins: "",
    accession: |accession| accession,
    time: ("", 1.0),
    mass: "",
    spectra: SpectrumNaming::Columns,
};

const TIDE: Producer = Producer {
    engine: "Tide",
    signature: "xcorrscore proteinid",
    scores: &[
        ("xcorrscore", "MS:1001155"),
        ("refactoredxcorr", "MS:1001155"),
        ("deltacn", "MS:1001156"),
        ("spscore", "MS:1001157"),
    ],
    modifications: Some(("modifications", numbered_masses)),
    accession: crate::model::without_position,
    time: ("retentiontime", 1.0),
    ..PLAIN
};

const PRODUCERS: &[Producer] = &[
    Producer {
        engine: "mokapot",
        signature: "mokapotscore",
        spectra: SpectrumNaming::WinnerIds,
        ..PLAIN
    },
    Producer {
        engine: "Percolator",
        signature: "psmid posteriorerrorprob",
        scores: &[
            ("score", "MS:1001492"),
            ("qvalue", "MS:1001491"),
            ("posteriorerrorprob", "MS:1001493"),
        ],
        ..PLAIN
    },
    Producer {
        engine: "Sage",
        signature: "sagediscriminantscore",
        scores: &[("posteriorerror", "Posterior Error Probability"), ("spectrumq", "q-value")],
        // It is a logarithm, and 1 where the model could not be fitted.
        pep: |stored| (stored <= 0.0).then(|| 10_f64.powf(stored)),
        note: Some("Sage's posterior_error is a log10, and is read as 10 to its power."),
        time: ("rt", 60.0),
        mass: "expmass",
        ..PLAIN
    },
    // Percolator's input. Only Sage's has a column of this name, in minutes.
    Producer {
        signature: "label scannr",
        time: ("retentiontime", 60.0),
        spectra: SpectrumNaming::PsmIds,
        ..PLAIN
    },
    Producer {
        engine: "Comet",
        signature: "plainpeptide xcorr",
        scores: &[("evalue", "MS:1002257"), ("xcorr", "MS:1002252")],
        modifications: Some(("modifications", numbered_masses)),
        mass: "expneutralmass",
        spectra: SpectrumNaming::Title,
        ..PLAIN
    },
    TIDE,
    Producer { signature: "refactoredxcorr proteinid", ..TIDE },
    Producer {
        engine: "MSFragger",
        signature: "spectrum assignedmodifications",
        peptide: "peptide",
        modifications: Some(("assignedmodifications", assigned_masses)),
        more_proteins: "mappedproteins",
        accession: |header| header.split_whitespace().next().unwrap_or(header),
        time: ("retention", 1.0),
        spectra: SpectrumNaming::Dotted,
        ..PLAIN
    },
    Producer {
        engine: "Andromeda",
        signature: "rawfile scannumber modifiedsequence",
        scores: &[("pep", "MS:1002995"), ("score", "MS:1002338")],
        // MaxQuant's estimate can exceed 1.
        pep: |stored| Some(stored.min(1.0)),
        time: ("retentiontime", 60.0),
        ..PLAIN
    },
];

pub fn of(names: &[String]) -> &'static Producer {
    let has = |wanted: &str| names.iter().any(|name| normalized(name) == wanted);
    PRODUCERS.iter().find(|producer| producer.signature.split(' ').all(has)).unwrap_or(&PLAIN)
}

/// Comet's and Tide's `3_S_57.021464,1_V_42.010565_n`, where a last letter names a terminus.
fn numbered_masses(cell: &str, length: u32) -> Option<Vec<(u32, String)>> {
    let parse = |item: &str| {
        let mut parts = item.trim().split('_');
        let (position, mass) = (parts.next()?.parse().ok()?, parts.nth(1)?);
        let position = match parts.next() {
            Some("n" | "N") => 0,
            Some("c" | "C") => length + 1,
            _ => position,
        };
        Some((position, shift_label(mass)))
    };
    cell.split(',').map(parse).collect()
}

/// FragPipe's `5M(15.9949), N-term(42.0106)`.
fn assigned_masses(cell: &str, length: u32) -> Option<Vec<(u32, String)>> {
    let parse = |item: &str| {
        let (site, mass) = item.trim().strip_suffix(')')?.split_once('(')?;
        let position = match site.to_ascii_lowercase().as_str() {
            "n-term" => 0,
            "c-term" => length + 1,
            other => other.trim_end_matches(char::is_alphabetic).parse().ok()?,
        };
        Some((position, shift_label(mass)))
    };
    cell.split(',').map(parse).collect()
}
