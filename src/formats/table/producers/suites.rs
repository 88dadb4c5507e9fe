//! The exports of programs that search, validate and quantify in one.

use super::parts::*;

pub const ALL: &[Producer] = &[
    FRAGPIPE,
    MAXQUANT,
    MAXQUANT_EVIDENCE,
    DISCOVERER,
    DISCOVERER_PEPTIDES,
    PEAKS_FEATURES,
    PEAKS_BY_PROTEIN,
    PEAKS,
];

const FRAGPIPE: Producer = Producer {
    name: "FragPipe",
    engine: "MSFragger",
    signature: &["Spectrum", "Assigned Modifications"],
    naming: SpectrumNaming::Dotted,
    time: Time::Seconds("Retention"),
    peptide: "Peptide",
    modifications: Some((["Assigned Modifications", ""], modifications::assigned_masses)),
    more_proteins: "Mapped Proteins",
    list: Some(lists::first_words),
    scores: &[("Probability|PeptideProphet Probability", Like("Posterior Probability"))],
    files: "Give the `psm.tsv` of each experiment.",
    decoys: "Tick 'Print decoys' under Validation, and loosen the FDR filter there.",
    ..PLAIN
};

const MAXQUANT: Producer = Producer {
    name: "MaxQuant msms.txt",
    engine: "Andromeda",
    signature: &["Raw file", "Scan number", "Modified sequence"],
    time: Time::Minutes("Retention time"),
    calculated: Mass::Neutral("Mass"),
    scores: &[("PEP", Renamed("MS:1002995")), ("Score", Renamed("MS:1002338"))],
    // MaxQuant's estimate can exceed 1.
    pep: |stored| Some(stored.min(1.0)),
    files: "Give `msms.txt`. It does not name fixed modifications, so they are found from the masses.",
    decoys: "Keep the rows that are marked under 'Reverse', and set the PSM and protein FDR to 1 to get all of them.",
    ..PLAIN
};

const MAXQUANT_EVIDENCE: Producer = Producer {
    name: "MaxQuant evidence.txt",
    signature: &["Raw file", "MS/MS scan number", "Modified sequence"],
    scan: "MS/MS scan number",
    scores: &[("PEP", Like("MS:1002995")), ("Score", Like("MS:1002338"))],
    files: "Give `evidence.txt`. Rows from matching between runs have no score, and are not used.",
    ..MAXQUANT
};

const DISCOVERER: Producer = Producer {
    name: "Proteome Discoverer PSMs",
    engine: "Proteome Discoverer",
    signature: &[
        "First Scan|Identifying Node",
        "Annotated Sequence|Protein Accessions|Master Protein Accessions|Protein Group Accessions",
    ],
    run: Runs::Named("Spectrum File|File ID"),
    scan: "First Scan",
    mz: "m/z [Da]|mz in Da",
    time: Time::Minutes("RT [min]|RT in min"),
    peptide: "Annotated Sequence|Sequence",
    spelling: peptides::with_bracketed_flanks,
    modifications: Some((["Modifications", ""], modifications::by_site)),
    calculated: Mass::Protonated("Theo. MH+ [Da]|Theo MHplus in Da"),
    proteins: "Protein Accessions",
    inferred_proteins: "Master Protein Accessions|Protein Group Accessions",
    contaminant: "Contaminant|Marked as",
    scores: &[
        ("Percolator PEP", Like("MS:1001493")),
        ("PEP", Pep),
        ("Ions Score|IonScore", Like("MS:1001171")),
        ("XCorr", Like("MS:1001155")),
        ("Expectation Value|Exp Value", EValue),
        ("Percolator q-Value", Like("MS:1001491")),
    ],
    files: "Export the table PSMs as text, with the column `Protein Accessions`.",
    decoys: "Export the table Decoy PSMs too, add a column 'decoy' with a 1 in each row to it, and give both files.",
    ..PLAIN
};

const DISCOVERER_PEPTIDES: Producer = Producer {
    name: "Proteome Discoverer peptide groups",
    signature: &["# PSMs", "Protein Accessions|Master Protein Accessions|Protein Group Accessions"],
    unit: Unit::Peptide,
    scores: &[
        ("Qvality PEP|PEP", Pep),
        ("Percolator PEP (by Search Engine)*|Percolator PEP", Like("MS:1001493")),
        ("Ions Score*|IonScore*", Like("MS:1001171")),
        ("XCorr*", Like("MS:1001155")),
        ("Qvality q-value|q-Value", QValue),
    ],
    note: Some(
        "This table lists peptides, and each counts as one PSM. For runs and spectral counts, export the table PSMs.",
    ),
    files: "The table Peptide Groups can be read, but has no runs and no spectra. Of several search nodes, the best score counts.",
    decoys: "Export the tables PSMs and Decoy PSMs instead, and add a column 'decoy' with a 1 in each row to the second.",
    ..DISCOVERER
};

const PEAKS: Producer = Producer {
    name: "PEAKS",
    engine: "PEAKS",
    signature: &["Peptide", "-10lgP"],
    run: Runs::Named("Source File"),
    scan: "Scan",
    time: Time::Minutes("RT"),
    peptide: "Peptide",
    spelling: peptides::without_substitutions,
    calculated: Mass::Neutral("Mass"),
    proteins: "Accession",
    list: Some(lists::colons),
    scores: &[("-10lgP", Like("MS:1001950"))],
    files: "Give `DB search psm.csv`, or the precursors of a DIA search.",
    decoys: "Search with decoy fusion, and export with a -10lgP threshold of 0 and the decoy hits shown.",
    ..PLAIN
};

const PEAKS_BY_PROTEIN: Producer = Producer {
    name: "PEAKS protein-peptides",
    signature: &["Peptide", "-10lgP", "Protein Accession"],
    rows: Rows::Repeated,
    proteins: "Protein Accession",
    list: None,
    files: "`protein-peptides.csv` can be read, but has only the best PSM of each peptide.",
    ..PEAKS
};

const PEAKS_FEATURES: Producer = Producer {
    name: "PEAKS label-free features",
    signature: &["Peptide", "Quality", "Avg. Area"],
    unit: Unit::Precursor,
    run: Runs::Columns(runs::before_mz),
    time: Time::Minutes(""),
    calculated: Mass::Neutral(""),
    note: Some("A feature has one score for all runs, and counts in each run where it has an m/z."),
    files: "The feature table can be read, but has only one score for all runs.",
    ..PEAKS
};
