//! Programs for data-independent acquisition, and their makers' programs for DDA.

use super::parts::*;

pub const ALL: &[Producer] = &[
    DIA_NN,
    DIA_NN_MATRIX,
    ALPHADIA,
    ALPHADIA_MATRIX,
    OPENSWATH,
    SPECTROMINE,
    SPECTRONAUT,
    CHIMERYS_PSMS,
    CHIMERYS,
];

const DIA_NN: Producer = Producer {
    name: "DIA-NN",
    engine: "DIA-NN",
    signature: &["Run|File.Name", "Precursor.Id"],
    unit: Unit::Precursor,
    run: Runs::Named("Run|File.Name"),
    channel: "Channel",
    charge: "Precursor.Charge",
    mz: "Precursor.Mz",
    time: Time::Minutes("RT"),
    peptide: "Modified.Sequence|Precursor.Id",
    spelling: peptides::with_appended_charge,
    proteins: "Protein.Ids",
    inferred_proteins: "Protein.Group",
    decoy: "Decoy",
    scores: &[("PEP", Pep), ("Q.Value", QValue)],
    files: "Give `report.parquet` or `report.tsv`.",
    decoys: "Run DIA-NN 2 with --report-decoys and a loose --qvalue, such as 0.5, and give report.parquet.",
    ..PLAIN
};

const DIA_NN_MATRIX: Producer = Producer {
    name: "DIA-NN precursor matrix",
    signature: &["Precursor.Id", "Proteotypic", "First.Protein.Description"],
    run: Runs::Columns(runs::after_precursor_id),
    files: "`report.pr_matrix.tsv` has no scores, so it can be compiled, but gives no protein groups.",
    ..DIA_NN
};

const ALPHADIA: Producer = Producer {
    name: "AlphaDIA",
    engine: "AlphaDIA",
    signature: &[
        "mod_sites|precursor.mod_sites",
        "run|raw.name",
        "proba|qval|precursor.proba|precursor.qval",
    ],
    unit: Unit::Precursor,
    rows: Rows::Repeated,
    run: Runs::Named("run|raw.name"),
    channel: "channel|precursor.channel",
    charge: "charge|precursor.charge",
    mz: "mz_observed|precursor.mz.observed",
    time: Time::Seconds("rt_observed|precursor.rt.observed"),
    peptide: "sequence|precursor.sequence",
    modifications: Some((
        ["mods|precursor.mods", "mod_sites|precursor.mod_sites"],
        modifications::parallel,
    )),
    calculated: Mass::Mz("mz_library|precursor.mz.library"),
    // `pg` is inferred, and may hold genes.
    proteins: "proteins|pg.proteins",
    decoy: "decoy|precursor.decoy",
    // `proba` is the classifier's probability of a decoy, and no PEP.
    scores: &[("proba|precursor.proba", LowerIsBetter), ("qval|precursor.qval", QValue)],
    files: "Give `precursors.tsv` or `precursors.parquet`.",
    decoys: "Set keep_decoys to true in the section fdr of AlphaDIA's configuration, and raise the fdr there.",
    ..PLAIN
};

const ALPHADIA_MATRIX: Producer = Producer {
    name: "AlphaDIA precursor matrix",
    signature: &["mod_seq_charge_hash|precursor.mod_seq_charge_hash"],
    run: Runs::Columns(runs::beside_alphadia_columns),
    files: "The precursor matrix has no scores, so it can be compiled, but gives no protein groups.",
    ..ALPHADIA
};

const OPENSWATH: Producer = Producer {
    name: "OpenSWATH",
    engine: "OpenSWATH",
    signature: &[
        "transition_group_id",
        "filename|run_id",
        "m_score|d_score|peak_group_rank|leftWidth",
    ],
    unit: Unit::Precursor,
    rows: Rows::Repeated,
    run: Runs::Named("filename|run_id"),
    time: Time::Seconds("RT"),
    peptide: "FullPeptideName|FullUniModPeptideName|Sequence",
    proteins: "ProteinName",
    list: Some(lists::counted),
    scores: &[("d_score", HigherIsBetter), ("PEP", Pep), ("m_score", QValue)],
    files: "Give the `.osw` file after `pyprophet score`, or a table that PyProphet or TRIC wrote. The best peak group of each precursor and run counts.",
    decoys: "Give the scored .osw file, which has the decoys.",
    ..PLAIN
};

const SPECTRONAUT: Producer = Producer {
    name: "Spectronaut",
    engine: "Spectronaut",
    signature: &["R.FileName|R.Label|PG.ProteinGroups|PG.ProteinAccessions|EG.Qvalue|FG.Charge"],
    unit: Unit::Precursor,
    rows: Rows::Repeated,
    run: Runs::Named("R.FileName|R.Label|R.Raw File Name"),
    charge: "FG.Charge",
    mz: "FG.PrecMzCalibrated|FG.PrecMz",
    time: Time::Minutes("EG.ApexRT"),
    peptide: "FG.LabeledSequence|EG.ModifiedSequence|EG.ModifiedPeptide|EG.PrecursorId|EG.IntPIMID|\
              PEP.StrippedSequence|EG.StrippedSequence",
    spelling: peptides::with_dotted_charge,
    calculated: Mass::Mz("FG.PrecMz"),
    proteins: "PEP.AllOccurringProteinAccessions",
    inferred_proteins: "PG.ProteinAccessions|PG.ProteinGroups",
    list: Some(lists::counted),
    decoy: "EG.IsDecoy",
    scores: &[("EG.PEP", Pep), ("EG.Cscore", HigherIsBetter), ("EG.Qvalue", QValue)],
    files: "Export a normal report with `R.FileName`, `EG.ModifiedSequence`, `FG.Charge`, `PEP.AllOccurringProteinAccessions`, `EG.PEP`, `EG.Qvalue` and `EG.IsDecoy`. Rows of fragments are merged.",
    decoys: "Export the report with the column EG.IsDecoy, and without its filter 'No Decoy'.",
    ..PLAIN
};

const SPECTROMINE: Producer = Producer {
    name: "SpectroMine",
    engine: "SpectroMine",
    signature: &["P.MoleculeID|PSM.Qvalue|PP.Charge"],
    unit: Unit::Spectrum,
    rows: Rows::OneEach,
    scan: "PSM.MS2ScanNumber",
    charge: "PP.Charge",
    peptide: "P.MoleculeID|PEP.StrippedSequence",
    decoy: "PSM.IsDecoy",
    scores: &[("PSM.PEP", Pep), ("PSM.Score", HigherIsBetter), ("PSM.Qvalue", QValue)],
    files: "Export a PSM report with `R.FileName`, `P.MoleculeID`, `PP.Charge`, `PG.ProteinAccessions` and `PSM.Qvalue`.",
    decoys: "Export the report with its decoys and the column that marks them, if your version offers that.",
    ..SPECTRONAUT
};

const CHIMERYS: Producer = Producer {
    name: "CHIMERYS precursors",
    engine: "CHIMERYS",
    signature: &["MODIFIED_SEQUENCE", "RAW_FILE_NAME", "SE_SCORE"],
    unit: Unit::Precursor,
    run: Runs::Named("RAW_FILE_NAME"),
    time: Time::Minutes("RETENTION_TIME"),
    peptide: "MODIFIED_SEQUENCE",
    calculated: Mass::Neutral("MASS"),
    // `PROTEIN_IDS` are the numbers of rows in another table.
    proteins: "FASTA_HEADERS",
    list: Some(lists::headers),
    scores: &[("PEP", Pep), ("SE_SCORE", HigherIsBetter), ("Q_VALUE", QValue)],
    files: "Give the table of precursors, with the column `FASTA_HEADERS` from the table of protein groups. Without it, use `-fasta` and `-remap`.",
    decoys: "Export the results with the decoys, and without a filter on the q-value.",
    ..PLAIN
};

const CHIMERYS_PSMS: Producer = Producer {
    name: "CHIMERYS PSMs",
    signature: &["MODIFIED_SEQUENCE", "RAW_FILE_NAME", "SE_SCORE", "SCAN_NUMBER_IN_FILE"],
    unit: Unit::Spectrum,
    scan: "SCAN_NUMBER_IN_FILE",
    files: "The table of PSMs is read in the same way.",
    ..CHIMERYS
};
