//! Protein Metrics' programs.

use super::parts::*;

pub const ALL: &[Producer] = &[BYOLOGIC, BYONIC];

const BYONIC: Producer = Producer {
    name: "Byonic",
    engine: "Byonic",
    signature: &["Peptide*", "Protein Name", "Comment", "Delta Mod"],
    run: Runs::Named(""),
    spectrum: "Comment",
    scan: "Scan #|ScanNumberList",
    naming: SpectrumNaming::Dotted,
    charge: "z",
    mz: "Observed m/z|Obs m/z",
    time: Time::Minutes("Scan Time|ScanTimeList"),
    peptide: "Peptide|Peptide < ProteinMetrics*|Peptide*",
    calculated: Mass::Protonated("Calc. mass (M+H)|Mass (M+H)"),
    proteins: "Protein Name",
    list: Some(lists::whole_header),
    scores: &[("PEP 2D", Like("MS:1002265")), ("Score", Renamed("MS:1002262"))],
    files: "Save the workbook's sheet Spectra as text. It names one protein for each peptide; `-fasta` and `-remap` find the others.",
    decoys: "Add decoys in the search, and keep the rows whose protein starts with '>Reverse'.",
    ..PLAIN
};

const BYOLOGIC: Producer = Producer {
    name: "Byologic",
    signature: &["Row#", "PID", "Protein name"],
    rows: Rows::Nested("PID"),
    run: Runs::Named("MS Alias name"),
    spectrum: "",
    scan: "Scan Number(s) (Posit)",
    naming: SpectrumNaming::Columns,
    mz: "Obs. m/z",
    time: Time::Minutes("Scan Time(s) (Posit)"),
    peptide: "Sequence",
    modifications: Some((["Mod. Summary", "Fixed Mod. Summary"], modifications::by_site)),
    calculated: Mass::Neutral("Calc.M"),
    files: "Export the table of peptides as CSV, with its rows expanded. Only rows with a single `PID` are PSMs.",
    decoys: "Byologic's export has none. Give the sheet Spectra of Byonic's workbook instead.",
    ..BYONIC
};
