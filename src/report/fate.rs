//! Says in one sentence what became of a protein.

use std::cmp::Reverse;

use serde::Serialize;

use crate::base::tally::{percent, thousands};
use crate::model::{
    Column, Group, GroupId, Inference, PeptideId, Protein, ProteinId, Ragged, ScoreType, Support,
    Tables, filled, protein_key,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Reported,
    Subset,
    Explained,
    AboveFdr,
    #[serde(rename = "lost_to_twin")]
    LostToCounterpart,
    Decoy,
    Filtered,
}

pub struct Fates<'a> {
    pub data: &'a Tables,
    pub inference: &'a Inference,
    pub support: Support,
    pub group_of: Column<ProteinId, Option<GroupId>>,
    passing: Column<GroupId, bool>,
    /// The peptides that inference used.
    evidence: Ragged<ProteinId, PeptideId>,
    /// The best group that has the protein in a sub-group.
    host: Column<ProteinId, Option<GroupId>>,
    /// The number of a protein's PSMs, and their best q-value.
    psms: Column<ProteinId, (usize, f64)>,
}

impl<'a> Fates<'a> {
    pub fn of(data: &'a Tables, inference: &'a Inference) -> Self {
        let count = data.proteins.len();
        let (mut group_of, mut host): (Column<ProteinId, _>, Column<ProteinId, _>) =
            (filled(None, count), filled(None, count));
        for (id, group) in inference.groups.iter_enumerated().rev() {
            group.members.iter().for_each(|&member| group_of[member] = Some(id));
            group.subgroups.iter().flatten().for_each(|&member| host[member] = Some(id));
        }
        let links = data
            .psms
            .ids()
            .flat_map(|psm| data.psms.proteins(psm).map(move |protein| (protein, psm)));
        let q_values = data.scores.named(ScoreType::OWN_Q_VALUE);
        let mut psms: Column<ProteinId, _> = filled((0, f64::NAN), count);
        for (protein, psm) in links.clone() {
            let (count, best) = psms[protein];
            psms[protein] =
                (count + 1, best.min(q_values.and_then(|q| q.get(psm)).unwrap_or(f64::NAN)));
        }
        let used = links
            .filter(|&(_, psm)| inference.evidence[psm])
            .map(|(protein, psm)| (protein, data.peptide_of(psm)));
        let (evidence, support) = rayon::join(
            || Ragged::from_pairs(count, used).into_sets(),
            || Support::of(data, inference),
        );
        Self {
            data,
            inference,
            support,
            group_of,
            passing: inference.passing(&data.proteins),
            evidence,
            host,
            psms,
        }
    }

    /// A sentence for each protein that has this accession, or else this gene or entry name.
    pub fn explain(&self, name: &str) -> Vec<String> {
        let (proteins, key) = (&self.data.proteins, protein_key(name.trim()));
        let answers = |&id: &ProteinId| {
            let accession = proteins.accession(id);
            let others = [proteins[id].gene(), accession.rsplit('|').next()]
                .into_iter()
                .flatten()
                .filter(|_| !proteins[id].is_decoy());
            protein_key(accession) == key
                || others.into_iter().any(|other| other.eq_ignore_ascii_case(&key))
        };
        let mut found: Vec<_> = proteins
            .find(name)
            .map_or_else(|| proteins.ids().filter(answers).collect(), |id| vec![id]);
        proteins.sort_by_accession(&mut found);
        match found[..] {
            [] => vec![format!("{name} is not in the input: no PSM names it.")],
            _ => found.into_iter().map(|id| self.fate(id).1).collect(),
        }
    }

    pub fn fate(&self, protein: ProteinId) -> (Verdict, String) {
        let (verdict, predicate) = match self.group_of[protein] {
            Some(id) => self.of_member(protein, id),
            None => self.of_outsider(protein),
        };
        (verdict, format!("{} {predicate}.", self.data.proteins.accession(protein)))
    }

    fn of_member(&self, protein: ProteinId, id: GroupId) -> (Verdict, String) {
        let (group, proteins) = (&self.inference.groups[id], &self.data.proteins);
        let fellows = group
            .members
            .iter()
            .filter(|&&member| member != protein)
            .map(|&member| proteins.accession(member));
        let bond = match self.inference.by_gene {
            _ if group.members.len() == 1 => String::new(),
            true => format!("is grouped by gene with {}, and ", listed(fellows)),
            false => format!("is indistinguishable from {}, and ", listed(fellows)),
        };
        let q_value = group.rating.q_value.map(short);
        let (verdict, rest) = if group.is_decoy(proteins) {
            (Verdict::Decoy, "is a decoy, which only serves to estimate the FDR".to_owned())
        } else if group.lost_to_counterpart {
            (
                Verdict::LostToCounterpart,
                "is not reported: it lost to its decoy, which scores at least as well".to_owned(),
            )
        } else if self.passing[id] {
            let q_value = q_value.map_or(String::new(), |q| format!(" with a q-value of {q}"));
            (Verdict::Reported, format!("is reported{q_value}{}", self.help(group)))
        } else {
            let (q_value, fdr) = (
                q_value.unwrap_or_else(|| "unknown".to_owned()),
                percent(self.inference.threshold.unwrap_or(0.0)),
            );
            let above = format!("its q-value of {q_value} is above the FDR of {fdr}");
            match self.explanation(protein, |other| self.passing[other]) {
                Some((verdict, reason)) => {
                    (verdict, format!("is not reported: {reason}, and {above}"))
                }
                None => (Verdict::AboveFdr, format!("is not reported: {above}")),
            }
        };
        (verdict, bond + &rest)
    }

    fn help(&self, group: &Group) -> String {
        let is_carried =
            self.inference.threshold.is_some_and(|fdr| group.passes_through_partner(fdr));
        let help = group.raised_by.as_ref().filter(|_| is_carried);
        help.map_or(String::new(), |help| {
            format!(", thanks to its partners in the complex '{}'", help.complex)
        })
    }

    fn of_outsider(&self, protein: ProteinId) -> (Verdict, String) {
        let record = &self.data.proteins[protein];
        if let Some(filter) =
            record.param(Protein::REMOVED_BY).or(record.param(Protein::EXCLUDED_BY))
        {
            return (
                Verdict::Filtered,
                format!("is not reported: it was removed by the filter '{filter}'"),
            );
        }
        let explained = self.explanation(protein, |other| self.passing[other]);
        let as_subgroup = || self.host[protein].map(|host| self.covered_by(&[host]));
        let (verdict, reason) = explained.or_else(as_subgroup).or_else(|| self.explanation(protein, |_| true)).unwrap_or_else(|| {
            let (count, best) = self.psms[protein];
            let best = if best.is_nan() { String::new() } else { format!(" (best q-value {})", short(best)) };
            match count {
                0 => (Verdict::Filtered, "it has no PSM".to_owned()),
                _ if !self.evidence[protein].is_empty() => {
                    (Verdict::Explained, "other proteins explain its good peptides, and the rest are too weak to speak for it".to_owned())
                }
                1 => (Verdict::Filtered, format!("its only PSM{best} was not used, since it fails the PSM cut or lost its spectrum")),
                _ => (Verdict::Filtered, format!("its {} PSMs{best} were not used, since they fail the PSM cut or lost their spectra", thousands(count))),
            }
        });
        (verdict, format!("is not reported: {reason}"))
    }

    /// A few of the eligible groups that have all of the protein's peptides between them.
    fn explanation(
        &self,
        protein: ProteinId,
        is_eligible: impl Fn(GroupId) -> bool,
    ) -> Option<(Verdict, String)> {
        let hosts = |peptide: &PeptideId| {
            self.support.groups_of_peptide[*peptide].iter().copied().filter(|&id| is_eligible(id))
        };
        let (mut open, mut chosen) = (self.evidence[protein].to_vec(), Vec::new());
        if open.is_empty() || open.iter().any(|peptide| hosts(peptide).next().is_none()) {
            return None;
        }
        while !open.is_empty() {
            let mut votes: Vec<_> = open.iter().flat_map(hosts).collect();
            votes.sort_unstable();
            let best = votes.chunk_by(GroupId::eq).min_by_key(|same| Reverse(same.len()))?[0];
            open.retain(|&peptide| {
                self.support.groups_of_peptide[peptide].binary_search(&best).is_err()
            });
            chosen.push(best);
        }
        Some(self.covered_by(&chosen))
    }

    fn covered_by(&self, groups: &[GroupId]) -> (Verdict, String) {
        let proteins = &self.data.proteins;
        let names = listed(
            groups.iter().map(|&id| proteins.accession(self.inference.groups[id].leader(proteins))),
        );
        match groups {
            [_] => (Verdict::Subset, format!("its peptides are a subset of those of {names}")),
            _ => (Verdict::Explained, format!("its peptides are explained by {names} together")),
        }
    }
}

/// `A, B and C`, or `A, B, C and 7 more`.
fn listed<'a>(names: impl Iterator<Item = &'a str>) -> String {
    match &names.collect::<Vec<_>>()[..] {
        [a, b, c, more @ ..] if more.len() > 1 => {
            format!("{a}, {b}, {c} and {} more", thousands(more.len()))
        }
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        only => only.concat(),
    }
}

/// Three significant digits.
fn short(value: f64) -> String {
    format!("{value:.2e}").parse().unwrap_or(value).to_string()
}
