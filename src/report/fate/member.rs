//! The fate of a protein that is in a group.

use std::borrow::Cow;

use foldhash::HashMap;

use super::words::{listed, short, short_beside};
use super::{Fates, Verdict};
use crate::base::tally::{percent, thousands};
use crate::model::{
    Group, GroupFdr, GroupId, Inference, Pairing, PeptideId, ProteinId, Proteins, Ragged,
};

/// How the peptides of a group's members compare.
#[derive(Clone, Copy, PartialEq)]
pub enum Likeness {
    Same,
    /// They differ only in peptides that inference did not use.
    SameUsed,
    Different,
}

type Peptides = Ragged<ProteinId, PeptideId>;

impl Likeness {
    pub fn of(members: &[ProteinId], used: &Peptides, matched: &Peptides) -> Self {
        if used[members[0]].is_empty() || !are_alike(members, used) {
            Self::Different
        } else if are_alike(members, matched) {
            Self::Same
        } else {
            Self::SameUsed
        }
    }
}

fn are_alike(members: &[ProteinId], peptides: &Peptides) -> bool {
    members.windows(2).all(|pair| peptides[pair[0]] == peptides[pair[1]])
}

/// The best score of the decoys that survived picked competition, by what they share with their targets.
pub struct WinningDecoys<'a> {
    pairing: Pairing<'a>,
    scores: HashMap<Cow<'a, str>, f64>,
}

impl<'a> WinningDecoys<'a> {
    pub fn of(proteins: &'a Proteins, inference: &Inference) -> Self {
        let pairing = Pairing::new(proteins, inference.by_gene);
        let mut scores = HashMap::default();
        for group in &inference.groups {
            if group.is_decoy(proteins) && !group.lost_to_counterpart {
                for &member in &group.members {
                    let name = pairing.name(member);
                    let best = scores.entry(name).or_insert(group.rating.score);
                    *best = group.rating.score.max(*best);
                }
            }
        }
        Self { pairing, scores }
    }

    fn score_against(&self, target: ProteinId) -> Option<f64> {
        self.scores.get(&self.pairing.name(target)).copied()
    }
}

impl Fates<'_> {
    /// All that follows the accession.
    pub(super) fn of_member(&self, protein: ProteinId, id: GroupId) -> (Verdict, String) {
        let (verdict, outcome) = self.outcome(protein, id);
        let mut text = format!("{}{outcome}.", self.bond(protein, id, verdict));
        if !matches!(verdict, Verdict::Decoy | Verdict::Subset | Verdict::Explained) {
            text.extend(self.lack_of_own_peptides(id));
        }
        (verdict, text)
    }

    /// What ties the protein to the other members, up to where the outcome starts.
    fn bond(&self, protein: ProteinId, id: GroupId, verdict: Verdict) -> String {
        let members = &self.inference.groups[id].members;
        if members.len() == 1 {
            return String::new();
        }
        let others = members.iter().filter(|&&member| member != protein);
        let others = listed(others.map(|&member| self.accession(member)), members.len() - 1);
        match self.likeness[id] {
            Likeness::Same => format!("is indistinguishable from {others}, and "),
            Likeness::SameUsed => {
                format!("is indistinguishable from {others} by the used peptides, and ")
            }
            _ if self.inference.foreign_engine.is_some() => {
                format!("is grouped with {others} in the input, and ")
            }
            _ if self.inference.by_gene && self.is_one_gene(members) => {
                format!("is grouped by gene with {others}, and ")
            }
            _ if verdict == Verdict::Reported => format!(
                "is grouped with {others}: at least one is present, and the evidence does not say \
                 which. The group "
            ),
            _ => format!("is grouped with {others}, and "),
        }
    }

    fn is_one_gene(&self, members: &[ProteinId]) -> bool {
        let proteins = &self.data.proteins;
        let gene = proteins[members[0]].gene();
        gene.is_some() && members.iter().all(|&member| proteins[member].gene() == gene)
    }

    fn outcome(&self, protein: ProteinId, id: GroupId) -> (Verdict, String) {
        let (group, proteins) = (&self.inference.groups[id], &self.data.proteins);
        if proteins[protein].is_decoy() {
            let role = if proteins[group.leader(proteins)].is_decoy() {
                ", which only serves to estimate the FDR"
            } else {
                " in a group that counts as a target"
            };
            return (Verdict::Decoy, format!("is a decoy{role}"));
        }
        if self.passing[id] {
            return (Verdict::Reported, self.reported(group));
        }
        let (verdict, reason) = if group.lost_to_counterpart {
            (Verdict::LostToCounterpart, self.defeat(protein, group))
        } else {
            self.failure(id)
        };
        (verdict, format!("is not reported: {reason}"))
    }

    fn reported(&self, group: &Group) -> String {
        let (mut text, fdr) = ("is reported".to_owned(), self.inference.threshold.unwrap_or(1.0));
        if let Some(q_value) = group.rating.q_value {
            text += &format!(" with a q-value of {}", short_beside(q_value, fdr));
        }
        if let Some(partners) = self.decisive_complex(group) {
            text += &format!(", thanks to its partners in the complex '{partners}'");
        }
        if group.passes_through_prior(fdr) {
            let is_second = self.decisive_complex(group).is_some();
            text += if is_second { " and to the prior" } else { ", thanks to the prior" };
        }
        text
    }

    /// The complex without which the group would not be within the FDR.
    pub fn decisive_complex<'g>(&self, group: &'g Group) -> Option<&'g str> {
        let partners = group.raised_by.as_ref()?;
        group.passes_through_partner(self.inference.threshold?).then_some(&partners.complex)
    }

    /// A group loses as a whole, to the decoy of any one member.
    fn defeat(&self, protein: ProteinId, group: &Group) -> String {
        let (proteins, by_gene) = (&self.data.proteins, self.inference.by_gene);
        let mut members = [protein].into_iter().chain(group.members.iter().copied());
        let beaten = members.find(|&member| {
            let decoy = self.winning_decoys.score_against(member);
            !proteins[member].is_decoy() && decoy.is_some_and(|score| score >= group.rating.score)
        });
        // A filter may have removed the winner since.
        let beaten = beaten.or((group.members.len() == 1).then_some(protein));
        let loss = match beaten.map(|id| (id, proteins[id].gene().filter(|_| by_gene))) {
            Some((_, Some(gene))) => format!("it lost to a decoy of the gene {gene}"),
            Some((id, None)) if id == protein => "it lost to its decoy".to_owned(),
            Some((id, None)) => format!("its group lost to the decoy of {}", self.accession(id)),
            None => "its group lost to a decoy counterpart".to_owned(),
        };
        format!("{loss}, which scores at least as well")
    }

    /// Why a group that competes is not within the FDR. The verdict holds for all its members.
    fn failure(&self, id: GroupId) -> (Verdict, String) {
        let (group, fdr) = (&self.inference.groups[id], self.inference.threshold.unwrap_or(0.0));
        let (verdict, reason) = match group.rating.q_value {
            Some(q_value) => {
                let (q_value, fdr) = (short_beside(q_value, fdr), percent(fdr));
                (Verdict::AboveFdr, format!("its q-value of {q_value} is above the FDR of {fdr}"))
            }
            None => (Verdict::Unrated, "it has no q-value".to_owned()),
        };
        let peptides = &self.support.peptides_of_group[id];
        let Some(parts) = self.cover(peptides, |other| self.passing[other]) else {
            return (verdict, reason);
        };
        let owner = if self.likeness[id] == Likeness::Different { "its group's" } else { "its" };
        let (noun, (verdict, relation)) =
            (self.peptides_noun(&group.members), self.covered_by(&parts));
        (verdict, format!("{owner} {noun} {relation}, and {reason}"))
    }

    /// Further sentences for a group whose every peptide could come from another protein.
    fn lack_of_own_peptides(&self, id: GroupId) -> Option<String> {
        let (group, peptides) = (&self.inference.groups[id], &self.support.peptides_of_group[id]);
        let subject = if group.members.len() == 1 { "It" } else { "The group" };
        if peptides.is_empty() {
            return Some(format!(" {subject} has no used peptide."));
        }
        let all_are_shared = peptides.iter().all(|&peptide| {
            self.proteins_of_peptide[peptide].iter().any(|&other| self.group_of[other] != Some(id))
        });
        if !all_are_shared {
            return None;
        }
        let noun = self.peptides_noun(&group.members);
        let Some(parts) = (self.cover(peptides, |other| other != id && self.passing[other]))
            .or_else(|| self.cover(peptides, |other| other != id))
        else {
            let unique = thousands(self.support.unique_peptides(id));
            return Some(format!(
                " {subject} shares all its {noun} with other proteins, but {unique} of them with no other group."
            ));
        };
        let names = self.names_of(&parts);
        let together = if parts.len() > 1 { " together" } else { "" };
        let among = if noun == "peptides" { "" } else { " among the used ones" };
        let mut text = format!(
            " {subject} has no peptide of its own{among}: all also belong to {names}{together}."
        );
        // Only a posterior takes the other proteins into account.
        if self.inference.group_fdr == GroupFdr::Posterior
            && let Some(probability) = group.rating.probability()
        {
            text += &format!(" Its probability is {}.", short(probability));
        }
        Some(text)
    }
}
