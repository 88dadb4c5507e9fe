//! Percolator and mokapot, and the pin files that they take.

use super::parts::*;

pub const OUTPUTS: &[Producer] = &[MOKAPOT, PERCOLATOR];
pub const INPUTS: &[Producer] = &[MSFRAGGER_PIN, PIN];

const MOKAPOT: Producer = Producer {
    name: "mokapot",
    engine: "mokapot",
    signature: &["mokapot score"],
    naming: SpectrumNaming::WinnerIds,
    spelling: peptides::without_charge,
    scores: &[
        ("mokapot PEP|mokapot_posterior_error_prob", Pep),
        ("mokapot score", Like("mokapot score")),
        ("mokapot q-value", QValue),
    ],
    files: "Give `mokapot.psms.txt` and `mokapot.decoy.psms.txt`.",
    decoys: "Run mokapot with --keep_decoys, and give its file of decoys too.",
    ..PLAIN
};

const PERCOLATOR: Producer = Producer {
    name: "Percolator",
    engine: "Percolator",
    signature: &["PSMId", "posterior_error_prob"],
    spelling: peptides::without_charge,
    scores: &[
        ("posterior_error_prob", Renamed("MS:1001493")),
        ("score", Renamed("MS:1001492")),
        ("q-value", Renamed("MS:1001491")),
    ],
    files: "Give the tables of target and decoy PSMs, or the XML output.",
    decoys: "Run Percolator with --decoy-results-psms and give that file too, or add --decoy-xml-output for XML.",
    ..PLAIN
};

const PIN: Producer = Producer {
    name: "Percolator pin",
    signature: &["Label", "ScanNr"],
    naming: SpectrumNaming::PsmIds,
    spelling: peptides::without_charge,
    // Only Sage and MSFragger write this column.
    time: Time::Minutes("retentiontime"),
    files: "Give the pin files of all runs. Beside Percolator's output, they only add their features to its PSMs.",
    decoys: "Search a database that has decoys, and tell the program that writes the pin file their tag.",
    ..PLAIN
};

const MSFRAGGER_PIN: Producer = Producer {
    name: "MSFragger pin",
    engine: "MSFragger",
    signature: &["Label", "ScanNr", "log10_evalue"],
    scores: &[("log10_evalue", LowerIsBetter)],
    files: "Give the pin files of all runs.",
    decoys: "Search a database that has decoys, and set decoy_prefix to their tag.",
    ..PIN
};
