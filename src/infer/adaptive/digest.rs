//! Counts the peptides that a protein could have shown. After another protease than trypsin, they
//! still measure how much of the protein is covered and how much is its own.

use memchr::memmem;

use super::Evidence;
use crate::infer::graph::SetNode;

/// How many of them it has shown, and how many not. Overlapping peptides count once.
pub fn coverage(evidence: &Evidence, set: SetNode) -> (f64, f64) {
    let peptides = evidence.graph.peptides[set].iter().copied();
    let credible = peptides.filter(|&peptide| evidence.peps[peptide] < 0.5);
    let Some(own) = sequence(evidence, set) else {
        let seen = credible.count() as f64;
        return (seen, (evidence.size(set) - seen).max(0.0));
    };
    let own = own.replace('I', "L");
    let all = tryptic_peptides(evidence, &own).count() as f64;
    let unseen = count_outside(evidence, &own, credible.map(|peptide| evidence.sequence(peptide)));
    (all - unseen, unseen)
}

/// Those that `homolog` lacks, and that were not seen.
pub fn own_unseen(evidence: &Evidence, set: SetNode, homolog: SetNode) -> f64 {
    let seen = evidence.graph.peptides[set].iter().copied();
    let Some((own, shared)) = sequence(evidence, set).zip(sequence(evidence, homolog)) else {
        let own_seen = seen.filter(|&peptide| !evidence.has(homolog, peptide));
        return (evidence.constants.own_share * evidence.size(set) - own_seen.count() as f64)
            .max(0.0);
    };
    let others = seen.map(|peptide| evidence.sequence(peptide)).chain([shared]);
    count_outside(evidence, &own.replace('I', "L"), others)
}

fn sequence<'a>(evidence: &Evidence<'a>, set: SetNode) -> Option<&'a str> {
    Some(evidence.shortest(set).sequence.as_str()).filter(|text| !text.is_empty())
}

fn tryptic_peptides<'a>(evidence: &Evidence, protein: &'a str) -> impl Iterator<Item = &'a str> {
    let (shortest, longest) = evidence.constants.peptide_lengths;
    let peptides = protein.split_inclusive(['K', 'R']);
    peptides.filter(move |peptide| (shortest..=longest).contains(&peptide.len()))
}

/// The tryptic peptides that are part of none of `others`. `protein` has L for every I.
fn count_outside<'a>(
    evidence: &Evidence,
    protein: &str,
    others: impl Iterator<Item = &'a str>,
) -> f64 {
    let others = others.flat_map(|text| [text, " "]).collect::<String>().replace('I', "L");
    let outside = tryptic_peptides(evidence, protein)
        .filter(|peptide| memmem::find(others.as_bytes(), peptide.as_bytes()).is_none());
    outside.count() as f64
}
