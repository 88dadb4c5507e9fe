//! The result of protein inference.

use super::{Column, GroupId, ProteinId, Proteins, PsmId, RateSource};
use crate::base::order::Order;

/// Proteins of which at least one is present, and between which the evidence does not decide.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Group {
    /// Targets first, in the order of their accessions; never empty.
    pub members: Vec<ProteinId>,
    /// Groups whose evidence is part of this one's, and which are not reported themselves.
    pub subgroups: Vec<Vec<ProteinId>>,
    pub rating: Rating,
    pub before_rescoring: Option<Rating>,
    pub raised_by: Option<ComplexPartners>,
    /// What a prior has added to the natural logarithm of the odds.
    pub prior_log_odds: Option<f64>,
    /// Whether picked competition removed the group in favour of its target or decoy counterpart.
    pub lost_to_counterpart: bool,
}

/// What raised a group's score in rescoring.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ComplexPartners {
    pub complex: String,
    /// Accessions, which outlast the removal of their proteins.
    pub partners: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rating {
    /// Higher is better.
    pub score: f64,
    /// The natural logarithm of the chance that the group is absent. A method without posteriors
    /// gives the chance that all its evidence is wrong.
    pub log_pep: Option<f64>,
    pub q_value: Option<f64>,
}

impl Rating {
    /// The score is the log10 of the odds, which still orders groups whose posteriors round to 1.
    pub fn of_log_odds(log_odds: f64) -> Self {
        Self {
            score: log_odds / std::f64::consts::LN_10,
            log_pep: Some(crate::base::numeric::log_probability(-log_odds)),
            q_value: None,
        }
    }

    pub fn is_within(self, fdr: f64) -> bool {
        self.q_value.is_some_and(|q_value| q_value <= fdr)
    }

    pub fn log_odds(self) -> Option<f64> {
        self.log_pep.map(|log| (-log.exp_m1()).max(f64::MIN_POSITIVE).ln() - log)
    }

    pub fn probability(self) -> Option<f64> {
        self.log_pep.map(|log| 0.0 - log.exp_m1())
    }
}

impl Group {
    pub fn is_decoy(&self, proteins: &Proteins) -> bool {
        self.members.iter().all(|&member| proteins[member].is_decoy())
    }

    /// One member is enough, since the peptides cannot tell it from the others.
    pub fn is_contaminant(&self, proteins: &Proteins) -> bool {
        self.members.iter().any(|&member| proteins[member].is_contaminant())
    }

    pub fn targets(&self, proteins: &Proteins) -> impl Iterator<Item = ProteinId> {
        self.members.iter().copied().filter(|&member| !proteins[member].is_decoy())
    }

    /// The member that stands for the group: its first target.
    pub fn leader(&self, proteins: &Proteins) -> ProteinId {
        self.targets(proteins).next().unwrap_or(self.members[0])
    }

    /// Whether the group is within the FDR only with the help of its complex partners.
    pub fn passes_through_partner(&self, fdr: f64) -> bool {
        self.raised_by.is_some() && self.passes_through_rescoring(fdr)
    }

    /// Whether it is within the FDR only with the help of a prior, which has raised it or lowered decoys.
    pub fn passes_through_prior(&self, fdr: f64) -> bool {
        let has_helped =
            self.prior_log_odds.is_some_and(|shift| shift > 0.0 || self.raised_by.is_none());
        has_helped && self.passes_through_rescoring(fdr)
    }

    fn passes_through_rescoring(&self, fdr: f64) -> bool {
        self.rating.is_within(fdr)
            && self.before_rescoring.is_some_and(|before| !before.is_within(fdr))
    }
}

/// How the q-values of protein groups are estimated from decoys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum GroupFdr {
    /// Of a protein and its decoy only the better one counts; then (D + 1) / T.
    #[default]
    Picked,
    /// (D + 1) / T over all groups.
    Classic,
    /// (D + 1) / (T + 1) over all groups, as in the ProInfer paper.
    ProInfer,
    /// D / T over all groups, as in PIA.
    Pia,
    /// The larger of the picked estimate and the mean posterior error. Decoys stand for chance
    /// matches only, while a posterior can also account for absent homologs.
    Posterior,
}

impl GroupFdr {
    pub(crate) const NAMES: [(&str, Self); 5] = [
        ("picked", Self::Picked),
        ("classic", Self::Classic),
        ("proinfer", Self::ProInfer),
        ("pia", Self::Pia),
        ("posterior", Self::Posterior),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }
}

#[derive(Clone, Default)]
pub struct Inference {
    /// The program that made the groups; `None` if it was Protea.
    pub foreign_engine: Option<String>,
    pub group_fdr: GroupFdr,
    /// The method's own way to estimate q-values. Whatever moves a score goes by this one, so that the
    /// user's choice of `group_fdr` changes q-values only.
    pub native_fdr: GroupFdr,
    pub q_value_source: Option<RateSource>,
    /// Whether the decoys also stood for runs that had none. The PSMs that a cut leaves no longer show it.
    pub has_weighted_decoys: bool,
    /// Whether groups were removed. The rest have the q-values of the whole list, and can get no others.
    pub is_partial: bool,
    /// The protein FDR above which groups were removed.
    pub cut_at: Option<f64>,
    /// Whether the proteins of one gene were taken together.
    pub by_gene: bool,
    /// The protein FDR that the user asked for.
    pub threshold: Option<f64>,
    /// Best first, once `sort` has run.
    pub groups: Column<GroupId, Group>,
    /// Which PSMs the groups rest on.
    pub evidence: Column<PsmId, bool>,
}

impl Inference {
    /// Brings groups, members and sub-groups into the one order that all outputs use.
    pub fn sort(&mut self, proteins: &Proteins) {
        for group in &mut self.groups {
            proteins.sort_targets_first(&mut group.members);
            for subgroup in &mut group.subgroups {
                proteins.sort_targets_first(subgroup);
            }
            group.subgroups.order_by_key(|subgroup| proteins.accession(subgroup[0]));
        }
        let log_pep = |group: &Group| group.rating.log_pep.unwrap_or(0.0);
        self.groups.sort_by(|a, b| {
            (b.rating.score.total_cmp(&a.rating.score))
                .then(log_pep(a).total_cmp(&log_pep(b)))
                .then_with(|| proteins.accessions(&a.members).cmp(proteins.accessions(&b.members)))
        });
    }

    /// Whether a group's `log_pep` is a posterior that also accounts for absent homologs.
    pub fn has_posteriors(&self) -> bool {
        self.native_fdr == GroupFdr::Posterior
    }

    pub fn has_q_values(&self) -> bool {
        self.groups.iter().any(|group| group.rating.q_value.is_some())
    }

    pub fn undo_rescoring(&mut self, proteins: &Proteins) {
        for group in &mut self.groups {
            group.rating = group.before_rescoring.take().unwrap_or(group.rating);
            group.raised_by = None;
            group.prior_log_odds = None;
        }
        self.sort(proteins);
    }

    /// Leaves each protein in its best group only. Other programs let groups overlap.
    pub fn separate_groups(&mut self, proteins: &Proteins) {
        self.sort(proteins);
        let mut taken: Column<ProteinId, bool> = super::filled(false, proteins.len());
        self.groups.retain_mut(|group| {
            group.members.retain(|&member| !std::mem::replace(&mut taken[member], true));
            !group.members.is_empty()
        });
    }

    /// The threshold, if there are q-values to apply it to.
    pub fn applied_threshold(&self) -> Option<f64> {
        self.threshold.filter(|_| self.has_q_values())
    }

    /// Which groups are targets within the threshold. Without q-values all targets are.
    pub fn passing(&self, proteins: &Proteins) -> Column<GroupId, bool> {
        let threshold = self.applied_threshold();
        let passes = |group: &Group| {
            let within = |limit: f64| group.rating.q_value.is_some_and(|q| q <= limit);
            !group.is_decoy(proteins) && threshold.is_none_or(within)
        };
        self.groups.iter().map(passes).collect()
    }
}
