//! The two-peptide rule (Kong et al. 2022, section 4.2): a protein needs two long peptides that no
//! other protein has, of which neither is part of the other.

use crate::base::order::Order;
use crate::model::{Column, Dataset, Group, GroupId, PeptideId, Protein, ScoreType, Support};

/// Keeps the groups that meet the rule with peptides of at least `length` residues and a q-value of
/// at most `fdr`. I and L count as equal.
pub fn keep_groups(data: &mut Dataset, length: usize, fdr: f64) {
    let Some(inference) = &data.inference else { return };
    let support = Support::of(data, inference);
    let q_values = data.scores.named(ScoreType::OWN_PEPTIDE_Q_VALUE);
    let meets_rule = |(id, group): (GroupId, &Group)| {
        let decoy = group.is_decoy(&data.proteins);
        let counted = |&peptide: &PeptideId| {
            let psms = &support.psms_of_peptide[peptide];
            let hosts = psms.iter().flat_map(|&psm| data.psms.proteins(psm));
            let is_unique = hosts
                .filter(|&host| data.proteins[host].is_decoy() == decoy)
                .all(|host| group.members.contains(&host));
            let is_detected = q_values
                .is_none_or(|q| psms.iter().any(|&psm| q.get(psm).is_some_and(|q| q <= fdr)));
            let sequence = data.peptides.sequence(data.psms.peptidoform[psms[0]]);
            (is_unique && is_detected && sequence.len() >= length)
                .then(|| sequence.replace('I', "L"))
        };
        let mut sequences: Vec<_> =
            support.peptides_of_group[id].iter().filter_map(counted).collect();
        sequences.order_by_key(String::len);
        // If each is part of the next longer one, all are nested.
        sequences.windows(2).any(|pair| !pair[1].contains(&pair[0]))
    };
    let keep: Column<GroupId, bool> = inference.groups.iter_enumerated().map(meets_rule).collect();
    let failed = inference
        .groups
        .iter()
        .zip(&keep)
        .filter(|(_, kept)| !**kept)
        .flat_map(|(group, _)| &group.members);
    let removals = failed.map(|&id| (id, "two_peptide_rule".to_owned())).collect();
    data.annotate(|data| data.proteins.annotate(Protein::REMOVED_BY, removals));
    data.keep_groups(&keep);
}
