//! Which inferred groups stand for which members of complexes.

use std::borrow::Cow;

use super::Settings;
use super::matching::{Candidate, ComplexId, MatchedComplexes, Matching, MemberId};
use crate::base::error::Result;
use crate::model::{Column, Complexes, GroupId, Inference, ProteinId, Proteins, Ragged};

pub struct Membership<'a> {
    pub matched: MatchedComplexes<'a>,
    /// The complexes that are large enough to count.
    pub used: Vec<ComplexId>,
    /// A member's proteins and their decoys.
    pub proteins: Ragged<MemberId, ProteinId>,
}

impl<'a> Membership<'a> {
    pub fn of(
        inference: &Inference,
        proteins: &Proteins,
        complexes: &'a Complexes,
        settings: &Settings,
    ) -> Result<Self> {
        let inferred: Vec<_> =
            inference.groups.iter().flat_map(|group| &group.members).copied().collect();
        let candidate = |&id: &ProteinId| Candidate {
            names: [proteins.target_accession(id)]
                .into_iter()
                .chain(proteins[id].gene().map(Cow::from))
                .collect(),
            decoy: proteins[id].is_decoy(),
        };
        let matching =
            Matching { species: settings.species.as_deref(), allow_few: settings.allow_no_match };
        let matched = MatchedComplexes::of(
            complexes,
            &inferred.iter().map(candidate).collect::<Vec<_>>(),
            matching,
        )?;
        let mut of_member = Ragged::default();
        for (_, positions) in matched.matches.rows() {
            of_member.push(positions.iter().map(|&position| inferred[position]));
        }
        let large = matched
            .members
            .rows()
            .filter(|(_, members)| members.len() >= settings.min_complex_size);
        Ok(Self { used: large.map(|(id, _)| id).collect(), matched, proteins: of_member })
    }

    /// Each member's groups, targets and decoys, in the groups' present order.
    pub fn groups(&self, inference: &Inference, proteins: &Proteins) -> Ragged<MemberId, GroupId> {
        let mut group_of: Column<ProteinId, GroupId> =
            crate::model::filled(GroupId(0), proteins.len());
        for (id, group) in inference.groups.iter_enumerated() {
            for &member in &group.members {
                group_of[member] = id;
            }
        }
        let mut groups = Ragged::default();
        for (_, of_member) in self.proteins.rows() {
            groups.push(of_member.iter().map(|&protein| group_of[protein]));
        }
        groups.into_sets()
    }

    pub fn name(&self, complex: ComplexId) -> String {
        let complex = self.matched.complexes[complex];
        if complex.name.is_empty() { complex.id.clone() } else { complex.name.clone() }
    }
}
