//! The Spectrum Extractor (Uszkoreit et al. 2019): groups are reported in the order of their scores,
//! and each one uses up its spectra, so that a spectrum supports one peptide only.
//!
//! A reported group *fixes* its peptides with the PSMs they have then. Fixed peptides go on scoring
//! in other groups, but a group needs a peptide that is not yet fixed to be reported.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::scoring::Scorer;
use crate::base::error::Result;
use crate::base::order::{Order, sorted_set};
use crate::filter::Gate;
use crate::infer::graph::{PeptideNode, SetNode};
use crate::infer::{Graph, Outcome, Problem};
use crate::model::{Column, Group, ProteinId, PsmId, Ragged, Rating, Rules, SpectrumId, filled};

pub fn infer(problem: &Problem) -> Result<Outcome> {
    let &Problem { data, graph, settings, gate, .. } = problem;
    let spectrum =
        if settings.rules == Rules::Protea { &data.psms.spectrum } else { &gate.sets().spectrum };
    let spectrum_count = data.spectra.len().max(data.psms.len());
    let matches = graph
        .psms
        .rows()
        .flat_map(|(peptide, psms)| psms.iter().map(move |&psm| (spectrum[psm], peptide)));
    let mut extractor = Extractor {
        spectrum,
        gate,
        graph,
        scorer: Scorer::new(problem)?,
        peptides_of_spectrum: Ragged::from_pairs(spectrum_count, matches).into_sets(),
        is_used: filled(false, spectrum_count),
        is_fixed: filled(false, graph.psms.len()),
        is_evidence: filled(false, data.psms.len()),
        waiting: filled(None, graph.members.len()),
        queue: BTreeSet::new(),
        reported: Vec::new(),
        reported_with: filled(Vec::new(), graph.psms.len()),
    };
    for set in graph.set_nodes() {
        extractor.enqueue(set);
    }
    while extractor.take_best() {}
    let groups = extractor.reported.into_iter().map(Reported::into_group).collect();
    Ok(Outcome { groups, evidence: Some(extractor.is_evidence) })
}

/// What is left for a set of proteins. Sets with equal claims are one group.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    peptides: Vec<PeptideNode>,
    spectra: Vec<SpectrumId>,
}

struct Candidate {
    claim: Claim,
    psms: Vec<PsmId>,
    members: Vec<ProteinId>,
    rating: Rating,
}

struct Reported {
    candidate: Candidate,
    subgroups: std::collections::BTreeMap<Claim, Vec<ProteinId>>,
}

impl Reported {
    fn into_group(self) -> Group {
        let Candidate { members, rating, .. } = self.candidate;
        Group {
            members,
            rating,
            subgroups: self.subgroups.into_values().collect(),
            ..Group::default()
        }
    }
}

/// Orders as the score does.
type Priority = i64;

fn priority(score: f64) -> Priority {
    let bits = score.to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

struct Extractor<'a> {
    spectrum: &'a Column<PsmId, SpectrumId>,
    gate: &'a Gate<'a>,
    graph: &'a Graph,
    scorer: Scorer<'a>,
    peptides_of_spectrum: Ragged<SpectrumId, PeptideNode>,
    is_used: Column<SpectrumId, bool>,
    is_fixed: Column<PeptideNode, bool>,
    /// The PSMs of the fixed peptides.
    is_evidence: Column<PsmId, bool>,
    /// The sets that are still undecided.
    waiting: Column<SetNode, Option<Priority>>,
    queue: BTreeSet<(Priority, SetNode)>,
    reported: Vec<Reported>,
    /// Indices into `reported`.
    reported_with: Column<PeptideNode, Vec<usize>>,
}

impl Extractor<'_> {
    fn enqueue(&mut self, set: SetNode) {
        self.waiting[set] = self.candidate(set).map(|candidate| priority(candidate.rating.score));
        self.queue.extend(self.waiting[set].map(|priority| (priority, set)));
    }

    /// Decides on all sets of the best score. They do not affect each other's claims, so two that
    /// explain one spectrum equally well, such as I/L variants, are both reported.
    fn take_best(&mut self) -> bool {
        let Some(&(best, _)) = self.queue.last() else { return false };
        let mut batch: Vec<Candidate> = Vec::new();
        let mut positions = std::collections::BTreeMap::new();
        for (_, set) in self.queue.split_off(&(best, SetNode(0))) {
            self.waiting[set] = None;
            let Some(candidate) = self.candidate(set) else { continue };
            match *positions.entry(candidate.claim.clone()).or_insert(batch.len()) {
                position if position < batch.len() => {
                    batch[position].members.extend(candidate.members)
                }
                _ => batch.push(candidate),
            }
        }
        batch.retain(|candidate| {
            self.gate.passes_group(&candidate.members, candidate.rating, || candidate.psms.clone())
        });
        batch.order_by_key(|candidate| std::cmp::Reverse(candidate.claim.peptides.len()));
        let mut newly_used = Vec::new();
        for candidate in batch {
            match candidate.claim.peptides.iter().all(|&peptide| self.is_fixed[peptide]) {
                true => self.subsume(candidate),
                false => self.report(candidate, &mut newly_used),
            }
        }
        self.rescore_losers(&newly_used);
        true
    }

    /// Only a peptide that is not fixed can lose a spectrum.
    fn rescore_losers(&mut self, spectra: &[SpectrumId]) {
        let peptides = spectra.iter().flat_map(|&spectrum| &self.peptides_of_spectrum[spectrum]);
        let sets = peptides
            .filter(|&&peptide| !self.is_fixed[peptide])
            .flat_map(|&peptide| &self.graph.sets[peptide]);
        for set in sorted_set(sets.copied()) {
            if let Some(priority) = self.waiting[set] {
                self.queue.remove(&(priority, set));
                self.enqueue(set);
            }
        }
    }

    fn report(&mut self, candidate: Candidate, newly_used: &mut Vec<SpectrumId>) {
        for &peptide in &candidate.claim.peptides {
            self.is_fixed[peptide] = true;
            self.reported_with[peptide].push(self.reported.len());
        }
        for &psm in &candidate.psms {
            self.is_evidence[psm] = true;
        }
        for &spectrum in &candidate.claim.spectra {
            newly_used.extend(
                (!std::mem::replace(&mut self.is_used[spectrum], true)).then_some(spectrum),
            );
        }
        self.reported.push(Reported { candidate, subgroups: Default::default() });
    }

    /// Joins a group with nothing new to its equal, or lists it under all that have its spectra.
    fn subsume(&mut self, Candidate { claim, members, .. }: Candidate) {
        let peptides = self.peptides_of_spectrum[claim.spectra[0]].iter();
        let hosts = sorted_set(peptides.flat_map(|&peptide| &self.reported_with[peptide]).copied());
        if let Some(&equal) =
            hosts.iter().find(|&&host| self.reported[host].candidate.claim == claim)
        {
            return self.reported[equal].candidate.members.extend(members);
        }
        for host in hosts {
            let Reported { candidate, subgroups } = &mut self.reported[host];
            let spectra = &candidate.claim.spectra;
            if spectra.len() > claim.spectra.len()
                && claim.spectra.iter().all(|own| spectra.binary_search(own).is_ok())
            {
                subgroups.entry(claim.clone()).or_default().extend(&members);
            }
        }
    }

    /// `None` if the set has lost all its spectra.
    fn candidate(&self, set: SetNode) -> Option<Candidate> {
        let spectrum = |psm: PsmId| self.spectrum[psm];
        let available = |&peptide: &PeptideNode| {
            let is_available = |&psm: &PsmId| {
                if self.is_fixed[peptide] {
                    self.is_evidence[psm]
                } else {
                    !self.is_used[spectrum(psm)]
                }
            };
            let psms: Vec<_> =
                self.graph.psms[peptide].iter().copied().filter(is_available).collect();
            (!psms.is_empty() && self.gate.passes_peptide(&psms)).then_some((peptide, psms))
        };
        let (peptides, mut lists): (Vec<_>, Vec<_>) =
            self.graph.peptides[set].iter().filter_map(available).unzip();
        let psms = lists.concat();
        let mut spectra: Vec<_> = psms.iter().map(|&psm| spectrum(psm)).collect();
        spectra.sort_unstable();
        spectra.dedup();
        if spectra.len() < psms.len() {
            self.settle_contests(&mut lists);
        }
        let rating = self.scorer.rate(lists.iter().map(|psms| psms.iter().copied()));
        let members = self.graph.members[set].to_vec();
        (!psms.is_empty()).then_some(Candidate {
            claim: Claim { peptides, spectra },
            psms,
            members,
            rating,
        })
    }

    /// A spectrum that matches several peptides of one group scores for the strongest of them.
    fn settle_contests(&self, lists: &mut [Vec<PsmId>]) {
        let alone = |psms: &Vec<PsmId>| {
            priority(self.scorer.rate([psms.iter().copied()].into_iter()).score)
        };
        let mut order: Vec<_> = (0..lists.len()).collect();
        order.sort_by_cached_key(|&index| std::cmp::Reverse(alone(&lists[index])));
        let mut owners = HashMap::default();
        for index in order {
            lists[index].retain(|&psm| *owners.entry(self.spectrum[psm]).or_insert(index) == index);
        }
    }
}
