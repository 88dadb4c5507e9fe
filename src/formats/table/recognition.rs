//! Finds the producer of a header, or says what else the table is.

use super::columns::{ColumnNames, find_chosen};
use super::names::{Keys, Names};
use super::producer::{PLAIN, Producer};
use super::producers;
use crate::base::error::Error;
use crate::base::tally::sample;
use crate::formats::unrecognised::FOR_PROTEIN_LISTS;
use crate::io::delimited::Header;

/// Tables that have no PSMs, although some have columns called like those of peptides: a signature, what
/// the table is, and what to do.
const OTHER_TABLES: [(&[Names], &str, &str); 12] = [
    (&["Majority protein IDs"], "MaxQuant's table of protein groups", FOR_PROTEIN_LISTS),
    (&["Combined Total Peptides"], "FragPipe's table of proteins", FOR_PROTEIN_LISTS),
    (
        &["Protein Probability", "Top Peptide Probability"],
        "FragPipe's table of proteins",
        FOR_PROTEIN_LISTS,
    ),
    (&["ProductMz|FragmentMz"], "a spectral library", "Give the result of the search with it."),
    (
        &["Protein.Group", "First.Protein.Description"],
        "DIA-NN's matrix of protein groups",
        FOR_PROTEIN_LISTS,
    ),
    (&["pg"], "AlphaDIA's matrix of protein groups", FOR_PROTEIN_LISTS),
    (
        &["Accession", "# AAs|Sum PEP Score|# Unique Peptides"],
        "Proteome Discoverer's table of proteins",
        FOR_PROTEIN_LISTS,
    ),
    (
        &["PG.ProteinGroups|PG.ProteinAccessions"],
        "a report of Spectronaut without peptides",
        FOR_PROTEIN_LISTS,
    ),
    (&["pg_accessions"], "QPX's table of protein groups", FOR_PROTEIN_LISTS),
    (
        &["accessions", "q_value", "status", "log10_pep"],
        "Protea's table of protein groups",
        FOR_PROTEIN_LISTS,
    ),
    (
        &["protein", "other_members", "unique_peptides"],
        "Protea's table of proteins",
        "It goes to ProteaRecover. ProteaEvaluate and -groups take the table of -out_groups.",
    ),
    (
        &[
            "run_identifier",
            "peptide_identification_index|group_type|search_engine|metavalues.name",
        ],
        "only a part of an .idparquet",
        "Give the whole folder.",
    ),
];

fn has_peptides(keys: &Keys, chosen: &ColumnNames, producer: &Producer) -> bool {
    find_chosen(keys, &chosen.peptide, producer.peptide).is_some()
}

fn other_table(keys: &Keys) -> Option<(&'static str, &'static str)> {
    OTHER_TABLES
        .iter()
        .find(|(signature, ..)| keys.has_all(signature))
        .map(|&(_, what, remedy)| (what, remedy))
}

/// [`PLAIN`] for an unknown table with peptides and proteins, and `None` for any other.
pub fn producer_of(names: &[String], chosen: &ColumnNames) -> Option<&'static Producer> {
    let keys = Keys::of(names);
    let known = producers::all()
        .find(|producer| keys.has_all(producer.signature) && has_peptides(&keys, chosen, producer));
    let is_chosen = chosen.peptide.as_ref().is_some_and(|name| keys.find_exactly(name).is_some());
    known.or_else(|| plain(&keys, chosen).filter(|_| is_chosen || other_table(&keys).is_none()))
}

pub fn plain(keys: &Keys, chosen: &ColumnNames) -> Option<&'static Producer> {
    let has_proteins = find_chosen(keys, &chosen.proteins, PLAIN.proteins).is_some();
    (has_proteins && has_peptides(keys, chosen, &PLAIN)).then_some(&PLAIN)
}

/// For a text that no format has recognised. `None` if it does not look like a table of identifications.
pub fn explain_refusal(head: &str, chosen: &ColumnNames) -> Option<Error> {
    let known = Header::find(head, |names| other_table(&Keys::of(names)).is_some());
    explain(&known.or_else(|| Header::guess(head, b"\t,;"))?.names, chosen)
}

pub fn explain(names: &[String], chosen: &ColumnNames) -> Option<Error> {
    let keys = Keys::of(names);
    match other_table(&keys) {
        Some((what, remedy)) => {
            Some(Error::corrupt(format!("this is {what}, and no table of PSMs")).remedy(remedy))
        }
        None => ask_for_columns(names, chosen),
    }
}

/// Names the roles that no column is known to have, and the columns that might have them.
pub fn ask_for_columns(names: &[String], chosen: &ColumnNames) -> Option<Error> {
    let keys = Keys::of(names);
    let roles = [
        ("peptides", "peptide", &chosen.peptide, PLAIN.peptide, &["peptid", "seq", "molecule"][..]),
        (
            "proteins",
            "proteins",
            &chosen.proteins,
            PLAIN.proteins,
            &["prot", "access", "fasta", "gene"],
        ),
    ];
    let (mut lacking, mut remedies, mut has_any) = (Vec::new(), Vec::new(), false);
    for (role, parameter, chosen, usual, words) in roles {
        let candidates: Vec<_> =
            keys.mentioning(words).into_iter().map(|at| format!("'{}'", names[at])).collect();
        has_any |= !candidates.is_empty();
        if find_chosen(&keys, chosen, usual).is_some() {
            continue;
        }
        lacking.push(role);
        remedies.push(match candidates.is_empty() {
            true if role == "peptides" => {
                format!("Name it with -columns:peptide. {FOR_PROTEIN_LISTS}")
            }
            true => format!("Name it with -columns:{parameter}."),
            false => format!(
                "If one of {} has the {role}, name it with -columns:{parameter}.",
                sample(candidates, 8)
            ),
        });
    }
    let problem = format!(
        "the format is not recognised: it is a table without a known column of {}",
        lacking.join(" or ")
    );
    (has_any && !lacking.is_empty()).then(|| Error::corrupt(problem).remedy(remedies.join(" ")))
}
