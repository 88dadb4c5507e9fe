//! Search engines for data-dependent acquisition.

use super::parts::*;

pub const ALL: &[Producer] = &[
    SAGE,
    COMET,
    TIDE,
    MSFRAGGER,
    MSFRAGGER_3,
    MS_GF,
    MS_AMANDA,
    IONBOT,
    PFIND,
    METAMORPHEUS,
    ALPHAPEPT,
];

const SAGE: Producer = Producer {
    name: "Sage",
    engine: "Sage",
    signature: &["sage_discriminant_score"],
    mass: Mass::Neutral("expmass"),
    time: Time::Minutes("rt"),
    scores: &[
        ("posterior_error", Renamed("Posterior Error Probability")),
        ("sage_discriminant_score", Like("sage_discriminant_score")),
        ("spectrum_q", Renamed("q-value")),
    ],
    // It is a logarithm, and 1 where the model could not be fitted.
    pep: |stored| (stored <= 0.0).then(|| 10_f64.powf(stored)),
    note: Some("Sage's posterior_error is a log10, and is read as 10 to its power."),
    files: "Give `results.sage.tsv` or `results.sage.parquet`.",
    decoys: "Sage writes its decoys unless generate_decoys is off and the database has none. Give its results unfiltered.",
    ..PLAIN
};

const COMET: Producer = Producer {
    name: "Comet",
    engine: "Comet",
    signature: &["plain_peptide", "xcorr"],
    naming: SpectrumNaming::Title,
    mass: Mass::Neutral("exp_neutral_mass"),
    modifications: Some((["modifications", ""], modifications::numbered_masses)),
    scores: &[("e-value", Renamed("MS:1002257")), ("xcorr", Renamed("MS:1002252"))],
    files: "Give the `.txt` files of all runs.",
    decoys: "Set decoy_search to 1, or search a database that has decoys.",
    ..PLAIN
};

const TIDE: Producer = Producer {
    name: "Tide",
    engine: "Tide",
    signature: &["xcorr score|refactored xcorr", "protein id"],
    time: Time::Seconds("retention time"),
    modifications: Some((["modifications", ""], modifications::numbered_masses)),
    list: Some(lists::with_positions),
    scores: &[
        ("xcorr score|refactored xcorr", Renamed("MS:1001155")),
        ("delta_cn", Renamed("MS:1001156")),
        ("sp score", Renamed("MS:1001157")),
    ],
    files: "Give `tide-search.target.txt` and `tide-search.decoy.txt`, or the one file of a concatenated search.",
    decoys: "Give tide-search.decoy.txt too, or search with --concat T.",
    ..PLAIN
};

const MSFRAGGER: Producer = Producer {
    name: "MSFragger 4",
    engine: "MSFragger",
    signature: &["scannum", "hit_rank", "modification_info", "proteins"],
    mass: Mass::Neutral("precursor_neutral_mass"),
    time: Time::Minutes("retention_time"),
    peptide: "peptide",
    modifications: Some((["modification_info", ""], modifications::assigned_masses)),
    calculated: Mass::Neutral("calc_neutral_pep_mass"),
    proteins: "proteins",
    list: Some(lists::headers),
    scores: &[("expectscore", EValue), ("hyperscore", Like("hyperscore"))],
    files: "Give the `.tsv` file of each run. The run is named after the file. The mass shift of an open search stays in `massdiff`.",
    decoys: "Search a database that has decoys, such as FragPipe makes with 'Add decoys'.",
    ..PLAIN
};

const MSFRAGGER_3: Producer = Producer {
    name: "MSFragger 3",
    signature: &["scannum", "hit_rank", "modification_info"],
    proteins: "protein",
    more_proteins: "alternative_proteins",
    list: Some(lists::whole_header),
    ..MSFRAGGER
};

const MS_GF: Producer = Producer {
    name: "MS-GF+",
    engine: "MS-GF+",
    signature: &["#SpecFile", "SpecEValue"],
    rows: Rows::Repeated,
    run: Runs::Named("#SpecFile"),
    spectrum: "SpecID",
    mz: "Precursor",
    time: Time::Minutes("ScanTime(Min)"),
    peptide: "Peptide",
    proteins: "Protein",
    list: Some(lists::with_flanks),
    scores: &[
        ("SpecEValue", Like("MS:1002052")),
        ("EValue", Like("MS:1002053")),
        ("MSGFScore", Like("MS:1002049")),
        ("QValue", Like("MS:1002054")),
    ],
    files: "Give the mzIdentML files, or the tables that MzIDToTsv makes of them, unrolled or not.",
    decoys: "Search with -tda 1, and convert with -showDecoy 1.",
    ..PLAIN
};

const MS_AMANDA: Producer = Producer {
    name: "MS Amanda",
    engine: "MS Amanda",
    signature: &["Amanda Score", "Scan Number"],
    time: Time::Seconds("RT"),
    peptide: "Sequence",
    modifications: Some((["Modifications", ""], modifications::by_site)),
    proteins: "Protein Accessions",
    list: Some(lists::headers),
    scores: &[("Amanda Score", Like("MS:1002319"))],
    files: "Give the `.csv` files of all runs.",
    decoys: "Set PerformDecoySearch to true, or search a database that has decoys.",
    ..PLAIN
};

const IONBOT: Producer = Producer {
    name: "ionbot",
    engine: "ionbot",
    signature: &["ionbot_match_id"],
    spectrum: "spectrum_title",
    mass: Mass::Neutral("precursor_mass"),
    time: Time::Seconds("observed_retention_time"),
    peptide: "database_peptide|matched_peptide",
    modifications: Some((["modifications", "modifications_delta"], modifications::alternating)),
    calculated: Mass::Neutral("peptide_mass"),
    proteins: "proteins",
    list: Some(lists::with_ranges),
    // R reads a column that has only T as TRUE.
    target: "database",
    scores: &[("PEP", Pep), ("psm_score", HigherIsBetter), ("q-value", QValue)],
    files: "Give `ionbot.first.csv`.",
    decoys: "ionbot writes its decoys. Give ionbot.first.csv unfiltered.",
    ..PLAIN
};

const PFIND: Producer = Producer {
    name: "pFind",
    engine: "pFind",
    signature: &["File_Name", "Scan_No", "Final_Score"],
    rows: Rows::Overlong,
    run: Runs::Named(""),
    spectrum: "File_Name",
    scan: "",
    naming: SpectrumNaming::Dotted,
    mass: Mass::Protonated("Exp.MH+"),
    peptide: "Sequence",
    modifications: Some((["Modification", ""], modifications::numbered_names)),
    calculated: Mass::Protonated("Calc.MH+"),
    proteins: "Proteins",
    list: Some(lists::slashes),
    // Its column `Label` is about isotopes.
    target: "",
    scores: &[("Final_Score", LowerIsBetter), ("Raw_Score", HigherIsBetter), ("Q-value", QValue)],
    files: "Give `pFind.spectra`.",
    decoys: "Give pFind.spectra, and not pFind-Filtered.spectra.",
    ..PLAIN
};

const METAMORPHEUS: Producer = Producer {
    name: "MetaMorpheus",
    engine: "MetaMorpheus",
    signature: &["Full Sequence", "Decoy/Contaminant/Target"],
    rows: Rows::Ambiguous,
    time: Time::Minutes("Scan Retention Time"),
    peptide: "Full Sequence",
    spelling: peptides::without_categories,
    calculated: Mass::Neutral("Peptide Monoisotopic Mass|Monoisotopic Mass"),
    proteins: "Protein Accession|Accession",
    list: Some(lists::bars),
    decoy: "",
    target: "Decoy/Contaminant/Target",
    scores: &[("PEP", Pep), ("Score", Renamed("MS:1002827")), ("QValue", QValue)],
    files: "Give `AllPSMs.psmtsv`.",
    decoys: "Keep the search task's options to generate decoys and to write them.",
    ..PLAIN
};

const ALPHAPEPT: Producer = Producer {
    name: "AlphaPept",
    engine: "AlphaPept",
    signature: &["sequence_naked|naked_sequence", "sequence"],
    run: Runs::Named("shortname|filename"),
    scan: "scan_no",
    time: Time::Minutes("rt"),
    peptide: "sequence",
    spelling: peptides::prefixed,
    calculated: Mass::Neutral("mass_db"),
    proteins: "protein",
    scores: &[("score", HigherIsBetter), ("q_value", QValue)],
    files: "Give `results_peptides.csv`, with all its columns.",
    decoys: "Give the results with the rows whose column 'decoy' is True.",
    ..PLAIN
};
