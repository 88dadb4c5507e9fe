//! The manual's page of columns. A test holds it against the headers that the tools write.

/// Some columns in their order, and what they mean.
type Entry = (&'static str, &'static str);

const TABLES: [(&str, &[Entry]); 10] = [
    (
        "Protea -out_proteins",
        &[
            (
                "protein, gene, description",
                "Of the leading protein, which is the first target in the alphabet. The description lacks UniProt's fields, such as `OS=`.",
            ),
            ("q_value", "With three digits"),
            ("accession", "`P12345` for `sp\\|P12345\\|NAME`, to join other tables by"),
            ("other_members, other_genes", "The rest of the group"),
            ("probability", "That the group is present"),
            (
                "peptides, unique_peptides, spectra",
                "What inference used. A unique peptide is in no other group of the table.",
            ),
            ("runs", "The number of runs with any of those spectra"),
            ("coverage_percent", "Of the leading protein, with I and L taken as equal"),
            (
                "flags",
                "`contaminant`, `no_own_peptide`, `via_partner` and `via_prior`, as in the table of groups. With `-keep all` also `decoy`, `above_fdr` and `lost_to_twin`, for rows that are not reported.",
            ),
            ("spectra:RUN", "The spectra in each run, which add up to `spectra`"),
        ],
    ),
    (
        "Protea -out_groups",
        &[
            ("accessions", "The members, targets first"),
            (
                "score",
                "What ranks the groups; higher is better. With the default method it is the log10 of the odds that the group is present.",
            ),
            (
                "q_value",
                "Empty if the group has lost to its counterpart, or if none can be estimated",
            ),
            ("decoy", "1 if all members are decoys"),
            (
                "status",
                "`reported`, `above_fdr`, `decoy`, or `lost_to_twin` if it has lost the [picked competition](../../methods/methods.md#protein-fdr)",
            ),
            ("log10_pep", "The logarithm of 1 − `probability`"),
            (
                "peptides, unique_peptides, psms, spectra",
                "What inference used. A unique peptide is in no other group of the table.",
            ),
            (
                "coverage, description",
                "Of the leading protein. Coverage is from 0 to 1, and counts every place of a peptide.",
            ),
            ("subgroups", "Separated by spaces"),
            ("score_before_rescoring, q_value_before_rescoring", "Empty without rescoring"),
            ("via_partner", "1 if the group passes only through a complex partner"),
            ("genes", "Of the members"),
            (
                "probability",
                "That the group is present. After PIA's methods it is only the chance that not all its peptides are wrong.",
            ),
            ("complex, partners", "What has raised its score in rescoring"),
            ("length", "Of the leading protein"),
            ("q_value_source", "`decoys`, `probabilities` or `input`"),
            ("contaminant", "1 if any member is a contaminant"),
            ("no_own_peptide", "1 if each of its peptides is also in another group of the table"),
            ("via_prior", "1 if the group passes only with the prior"),
        ],
    ),
    (
        "Protea -out_peptides",
        &[
            ("peptide, proteins", "The plain sequence and its accessions"),
            ("score, pep", "Of its best PSM"),
            ("q_value, decoy", "At the level of peptides"),
            ("psms", "The number of its PSMs"),
            ("groups", "The leading protein of each of its groups"),
            ("fdr_score", "Only with `-pia_json`"),
            ("contaminant", "1 if any of its proteins is a contaminant"),
            ("genes", "Of its proteins"),
            ("start, end", "Its first place in each of `proteins`, counted from 1"),
            (
                "modifications",
                "All that its PSMs have, such as `N-term(Acetyl);S5(Phospho)`. Residues are counted in the peptide.",
            ),
        ],
    ),
    (
        "Protea -out_psms",
        &[
            ("run, spectrum", "The spectra file, and the id in it"),
            (
                "peptide, peptidoform, proteins",
                "The plain sequence, the same in ProForma, and the accessions",
            ),
            ("charge, mz, rt_seconds", "The precursor"),
            ("score_name, score, pep", "The score that ranks the PSMs, and the PEP"),
            ("q_value, decoy", "The q-value is empty unless this is the spectrum's best PSM."),
            ("evidence", "1 if inference used it"),
            ("engine", "The search engine"),
            (
                "psm_set, fdr_score, average_fdr_score, combined_fdr_score, set_q_value",
                "For [several engines](../../methods/methods.md#psms-and-peptides); empty unless they were asked for",
            ),
            ("contaminant, genes, start, end, modifications", "As for peptides"),
        ],
    ),
    (
        "ProteaRecover -out",
        &[
            ("run, method, protein", "A complex member, or another protein of the run"),
            ("status", "`identified`, `predicted` or `missing`, in this order"),
            ("score, p_value, s_value", "PROTREC's score, or else the p-value and its −log2"),
            ("complex, complex_name", "Its best complex"),
            ("input_accessions", "What the input calls it"),
            ("verified, dropped", "1 if the replicate has it, and 1 if `-drop` has hidden it"),
            ("gene", "From the complexes or the input"),
        ],
    ),
    (
        "ProteaRecover -out_complexes",
        &[
            ("run, method, complex, complex_name", "The complex"),
            ("size, reported", "Its members, and those in the run"),
            ("score, p_value, s_value", "As for proteins"),
            ("redundant", "1 if `-remove_redundant` has dropped it"),
        ],
    ),
    (
        "ProteaRecover -out_recovery",
        &[
            ("run, method, identified, predicted", "The numbers of proteins"),
            (
                "replicate, verified, recovery_rate",
                "The predictions that the replicate has, and their share",
            ),
            ("p_value", "How often as many random unreported members do as well"),
            ("dropped, dropped_and_predicted", "With `-drop`"),
            (
                "sensitivity, dropped_share",
                "The last as a share of the dropped, and of the predicted",
            ),
        ],
    ),
    (
        "ProteaEvaluate -out",
        &[
            ("result, fdr, reported", "The groups whose q-values are within each of several FDRs"),
            (
                "true, false, observed_fdr, precision, recall, f1",
                "Of those. Like the next two, they need a truth, and recall needs `-present`.",
            ),
            (
                "true_at_observed_fdr",
                "The most true groups from the top of the list down, of which at most `fdr` are false",
            ),
            (
                "partial_auc",
                "The mean of that number from 1% to 5%, as a share of the present proteins",
            ),
        ],
    ),
    (
        "ProteaEvaluate -out_curves",
        &[(
            "result, groups, true, observed_fdr, reported_fdr",
            "From the top of the list down to each distinct score",
        )],
    ),
    (
        "ProteaEvaluate -out_overlaps",
        &[
            ("result, other", "Each pair of results"),
            (
                "shared, only, only_true",
                "The reported groups of `result` that have a member in `other`, the rest, and the true ones among those",
            ),
        ],
    ),
];

const INTRODUCTION: &str = "\
# Columns

Rows are in order, best first. An empty cell means no value, and lists are joined by `;`. `ProteaExport` writes the same tables as `Protea`.
";

const SUMMARY: &str = "
## The summary

| Key | Meaning |
|---|---|
| `spectra`, `psms`, `peptides`, `accessions`, `runs`, `decoy_psms` | The counts as read |
| `unit` | Whether a PSM stands for a `spectrum`, a `precursor` in a run, or a `peptide` |
| `within_fdr` | The target PSMs and peptides within 1% FDR, or within a `-psm_fdr` below 0.5 |
| `inference` | The groups before and after the protein cut, and the flagged ones among those reported |
| `sources`, `runs_with_decoys_removed` | Where the PEPs and q-values come from |
| `learned_scores` | The gain and the weights of a learned score |
| `scores`, `decoy_tags`, `settings`, `warnings` | How the job went |
";

pub fn page() -> String {
    let mut page = INTRODUCTION.to_owned();
    for (option, entries) in TABLES {
        page += &format!("\n## `{option}`\n\n| Columns | Meaning |\n|---|---|\n");
        for (columns, meaning) in entries {
            page += &format!("| `{}` | {meaning} |\n", columns.replace(", ", "`, `"));
        }
    }
    page + SUMMARY
}
