//! Tables in which tools hand on the results of any engine.

use super::parts::*;

pub const ALL: &[Producer] = &[PSM_UTILS, QPX, QUANTMS_IO];

const PSM_UTILS: Producer = Producer {
    name: "psm_utils",
    signature: &["peptidoform", "spectrum_id", "is_decoy", "protein_list"],
    list: Some(lists::quoted),
    scores: &[("pep", Pep), ("score", HigherIsBetter), ("qvalue", QValue)],
    files: "Give the `.psms.tsv` that MS²Rescore or psm_utils wrote.",
    decoys: "Give the table unfiltered, and let the search engine write its decoys.",
    ..PLAIN
};

const QPX: Producer = Producer {
    name: "QPX",
    signature: &["peptidoform", "run_file_name"],
    run: Runs::Named("run_file_name"),
    mz: "observed_mz",
    time: Time::Seconds("rt"),
    calculated: Mass::Mz("calculated_mz"),
    proteins: "protein_accessions|mp_accessions",
    inferred_proteins: "pg_accessions",
    scores: &[("posterior_error_probability", Pep)],
    listed_scores: [
        "additional_scores.score_name|additional_scores.name",
        "additional_scores.score_value|additional_scores.value",
        "additional_scores.higher_better",
    ],
    files: "Give the Parquet file of the psm view.",
    decoys: "Export the PSMs from a step that still has the decoys, before any filter.",
    ..PLAIN
};

const QUANTMS_IO: Producer = Producer {
    name: "quantms.io",
    signature: &["peptidoform", "reference_file_name", "pg_accessions|mp_accessions"],
    run: Runs::Named("reference_file_name"),
    // Some of these files have minutes, and others seconds.
    time: Time::Seconds(""),
    scores: &[("posterior_error_probability", Pep), ("global_qvalue", QValue)],
    files: "The psm files of QPX's earlier layouts are read too.",
    ..QPX
};
