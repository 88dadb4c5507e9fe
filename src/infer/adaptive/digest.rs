//! Counts the peptides that a protein could have shown. After another protease than trypsin, they
//! still measure how much of the protein is covered and how much is its own.

use memchr::memmem;

use super::Evidence;
use crate::infer::graph::SetNode;

/// How many of them it has shown, and how many not. Overlapping peptides count once.
pub fn coverage(evidence: &Evidence, set: SetNode) -> (f64, f64) {
    let credible = || {
        evidence.graph.peptides[set].iter().copied().filter(|&peptide| evidence.peps[peptide] < 0.5)
    };
    let Some(own) = sequence(evidence, set) else {
        let seen = credible().count() as f64;
        return (seen, (evidence.size(set) - seen).max(0.0));
    };
    let unseen =
        pieces_outside(evidence, own, credible().map(|peptide| evidence.sequence(peptide)));
    (pieces_outside(evidence, own, std::iter::empty()) - unseen, unseen)
}

/// Those that `relative` lacks, and that were not seen.
pub fn own_unseen(evidence: &Evidence, set: SetNode, relative: SetNode) -> f64 {
    let seen = evidence.graph.peptides[set].iter().copied();
    let Some((own, shared)) = sequence(evidence, set).zip(sequence(evidence, relative)) else {
        let own_seen =
            seen.filter(|&peptide| evidence.graph.sets[peptide].binary_search(&relative).is_err());
        return (evidence.constants.own_share * evidence.size(set) - own_seen.count() as f64)
            .max(0.0);
    };
    pieces_outside(evidence, own, seen.map(|peptide| evidence.sequence(peptide)).chain([shared]))
}

fn sequence<'a>(evidence: &Evidence<'a>, set: SetNode) -> Option<&'a str> {
    Some(evidence.shortest(set).sequence.as_str()).filter(|text| !text.is_empty())
}

fn pieces_outside<'a>(
    evidence: &Evidence,
    protein: &str,
    others: impl Iterator<Item = &'a str>,
) -> f64 {
    let others = others.flat_map(|text| [text, " "]).collect::<String>().replace('I', "L");
    let (shortest, longest) = evidence.constants.peptide_lengths;
    let counts = |piece: &&str| {
        (shortest..=longest).contains(&piece.len())
            && memmem::find(others.as_bytes(), piece.as_bytes()).is_none()
    };
    protein.replace('I', "L").split_inclusive(['K', 'R']).filter(counts).count() as f64
}
