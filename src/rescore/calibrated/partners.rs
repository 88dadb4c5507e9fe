//! How much of each protein's best complex is present, the protein itself aside.

use crate::base::numeric::probability;
use crate::base::order::sorted_set;
use crate::model::{
    Column, ComplexPartners, Group, GroupId, Inference, Ragged, Support, Tables, filled,
};
use crate::rescore::Membership;
use crate::rescore::matching::{ComplexId, MemberId};

/// A complex is taken to have this many further partners of average presence, so that a large one
/// says more than a pair.
const AVERAGE_PARTNERS: f64 = 1.0;

#[derive(Clone, Copy)]
pub struct PartnerShare {
    member: MemberId,
    complex: ComplexId,
    /// From 0 to 1.
    pub share: f64,
}

pub struct Partners<'a> {
    membership: &'a Membership<'a>,
    members_of_group: Ragged<GroupId, MemberId>,
    /// The chance that a member is present, and the accession of its best target.
    presence: Column<MemberId, (f64, &'a str)>,
    /// A member itself, and those that it or its decoy shares a peptide with. Their evidence may be
    /// the member's own.
    homologs: Ragged<MemberId, MemberId>,
}

impl<'a> Partners<'a> {
    pub fn of(
        data: &'a Tables,
        inference: &Inference,
        support: &Support,
        membership: &'a Membership,
        log_odds: &Column<GroupId, f64>,
    ) -> Self {
        let proteins = &data.proteins;
        let groups = membership.groups(inference, proteins);
        let members_of_group = groups.transposed(inference.groups.len());
        let presence = |(member, own): (MemberId, &[GroupId])| {
            let as_target = |&id: &GroupId| {
                let Group { members, lost_to_counterpart, .. } = &inference.groups[id];
                let mut matched =
                    members.iter().filter(|id| membership.proteins[member].contains(id));
                let target =
                    matched.find(|&&id| !proteins[id].is_decoy() && !lost_to_counterpart)?;
                Some((probability(log_odds[id]), proteins.accession(*target)))
            };
            own.iter().find_map(as_target).unwrap_or((0.0, ""))
        };
        let mut homologs = Ragged::default();
        for (member, own) in groups.rows() {
            let peptides = own.iter().flat_map(|&id| &support.peptides_of_group[id]);
            let sharing =
                sorted_set(peptides.flat_map(|&id| &support.groups_of_peptide[id]).chain(own));
            homologs.push(
                sharing.into_iter().flat_map(|&id| &members_of_group[id]).copied().chain([member]),
            );
        }
        Self {
            membership,
            presence: groups.rows().map(presence).collect(),
            homologs: homologs.into_sets(),
            members_of_group,
        }
    }

    /// `None` for a group that is in no complex.
    pub fn best_shares(&self) -> Column<GroupId, Option<PartnerShare>> {
        let chance = |member: &MemberId| self.presence[*member].0;
        let average = self.presence.iter().map(|(chance, _)| chance).sum::<f64>()
            / self.presence.len() as f64;
        let mut best: Column<MemberId, Option<PartnerShare>> = filled(None, self.presence.len());
        for &complex in &self.membership.used {
            let members = &self.membership.matched.members[complex];
            let total: f64 = members.iter().map(chance).sum();
            for &member in members {
                let related =
                    self.homologs[member].iter().filter(|id| members.binary_search(id).is_ok());
                let present = total - related.clone().map(chance).sum::<f64>();
                let partners = (members.len() - related.count()) as f64;
                let share = (present + AVERAGE_PARTNERS * average) / (partners + AVERAGE_PARTNERS);
                if partners > 0.0 && best[member].is_none_or(|known| share > known.share) {
                    best[member] = Some(PartnerShare { member, complex, share });
                }
            }
        }
        let of_group = |(_, members): (_, &[MemberId])| {
            members
                .iter()
                .filter_map(|&member| best[member])
                .max_by(|a, b| a.share.total_cmp(&b.share))
        };
        self.members_of_group.rows().map(of_group).collect()
    }

    /// Names the partners that are more likely present than not, if there are any.
    pub fn present_partners(
        &self,
        PartnerShare { member, complex, .. }: PartnerShare,
    ) -> Option<ComplexPartners> {
        let members = self.membership.matched.members[complex].iter();
        let partners = members.filter(|id| self.homologs[member].binary_search(id).is_err());
        let present = partners.map(|&id| self.presence[id]).filter(|&(chance, _)| chance > 0.5);
        let accessions = sorted_set(present.map(|(_, accession)| accession.to_owned()));
        (!accessions.is_empty()).then(|| ComplexPartners {
            complex: self.membership.name(complex),
            partners: accessions,
        })
    }
}
