//! The programs whose tables need more than the common column names.

use crate::model::squeeze;

pub struct Producer {
    /// The search engine to record.
    pub engine: &'static str,
    /// Columns that, together, only this program writes. Like all column names here they are in
    /// lower case and without punctuation.
    signature: &'static [&'static str],
    /// Columns whose own names are too general, with the scores that they hold.
    pub scores: &'static [(&'static str, &'static str)],
    /// Whether the table may join several spectra files without a column that tells them apart.
    pub mixes_runs: bool,
}

const PLAIN: Producer = Producer { engine: "", signature: &[], scores: &[], mixes_runs: false };

const PRODUCERS: &[Producer] = &[
    Producer { engine: "mokapot", signature: &["mokapotscore"], mixes_runs: true, ..PLAIN },
    Producer {
        engine: "Percolator",
        signature: &["psmid", "posteriorerrorprob"],
        scores: &[
            ("score", "MS:1001492"),
            ("qvalue", "MS:1001491"),
            ("posteriorerrorprob", "MS:1001493"),
        ],
        ..PLAIN
    },
];

pub fn of(names: &[String]) -> &'static Producer {
    let has = |wanted: &&str| names.iter().any(|name| squeeze(name) == *wanted);
    PRODUCERS.iter().find(|producer| producer.signature.iter().all(has)).unwrap_or(&PLAIN)
}
