//! Database entries, identified by their accessions as the input writes them.

use std::borrow::Cow;
use std::ops::{Index, IndexMut};

use regex::Regex;

use crate::model::gene_in;
use crate::model::{Column, Interner, Param, ProteinId, Texts, add_new_params};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Protein {
    /// The input's flag; set for every protein once decoys have been marked.
    pub decoy: Option<bool>,
    pub length: Option<u32>,
    /// Empty if unknown, as is the description.
    pub sequence: String,
    pub description: String,
    /// The covered share of the sequence in percent, as the input states it.
    pub coverage: Option<f64>,
    pub params: Vec<Param>,
}

impl Protein {
    pub fn is_decoy(&self) -> bool {
        self.decoy == Some(true)
    }

    /// The annotations that hold a gene and its organism where no description does, as for decoys.
    pub const GENE: &str = "gene";
    pub const ORGANISM: &str = "organism";

    /// The annotations that name the filter which removed a protein's group or its last PSM, and the
    /// one which only kept it out of the last inference.
    pub const REMOVED_BY: &str = "removed_by_filter";
    pub const EXCLUDED_BY: &str = "excluded_by_filter";

    /// The annotation that marks a contaminant.
    pub const CONTAMINANT: &str = "contaminant";

    pub fn is_contaminant(&self) -> bool {
        !self.is_decoy()
            && self.param(Self::CONTAMINANT).is_some_and(|value| ["1", "true"].contains(&value))
    }

    pub fn mark_as_contaminant(&mut self) {
        if self.param(Self::CONTAMINANT) != Some("true") {
            self.params.retain(|param| param.name != Self::CONTAMINANT);
            self.params.push(Param::new(
                Self::CONTAMINANT,
                crate::model::ValueType::String,
                "true",
            ));
        }
    }

    pub fn param(&self, name: &str) -> Option<&str> {
        self.params.iter().find(|param| param.name == name).map(|param| param.value.as_str())
    }

    pub fn gene(&self) -> Option<&str> {
        self.param(Self::GENE).or_else(|| gene_in(&self.description))
    }

    pub fn set_sequence(&mut self, sequence: &str) {
        let sequence = residues(sequence);
        if !sequence.is_empty() {
            self.length = u32::try_from(sequence.len()).ok();
            self.sequence = sequence;
        }
    }

    /// Takes another flag for this accession. One that is flagged both ways is a target whose name
    /// a decoy search has reused.
    pub fn add_flag(&mut self, decoy: Option<bool>) {
        self.decoy = self.decoy.into_iter().chain(decoy).min();
    }

    /// Fills the gaps from another record of the same accession.
    pub fn absorb(&mut self, other: Self) {
        self.add_flag(other.decoy);
        self.length = self.length.or(other.length);
        self.coverage = self.coverage.or(other.coverage);
        if self.sequence.is_empty() {
            self.sequence = other.sequence;
        }
        if self.description.is_empty() {
            self.description = other.description;
        }
        add_new_params(&mut self.params, other.params);
    }
}

#[derive(Clone, Default)]
pub struct Proteins {
    accessions: Interner<ProteinId>,
    records: Column<ProteinId, Protein>,
    /// What a decoy's accession has in addition to its target's.
    pub decoy_tag: Option<Regex>,
}

impl Proteins {
    pub fn intern(&mut self, accession: &str) -> ProteinId {
        let id = self.accessions.intern(accession);
        if id == self.records.next_key() {
            self.records.push(Protein::default());
        }
        id
    }

    pub fn intern_all(&mut self, accessions: &Texts<ProteinId>) -> Column<ProteinId, ProteinId> {
        let ids = self.accessions.intern_all(accessions);
        self.records.resize_with(self.accessions.len(), Protein::default);
        ids
    }

    /// Adds a protein, or completes the one that has this accession.
    pub fn add(&mut self, accession: &str, protein: Protein) -> ProteinId {
        let id = self.intern(accession);
        self.records[id].absorb(protein);
        id
    }

    /// A protein keeps the first value that it is given under a name.
    pub fn annotate(&mut self, name: &str, values: Vec<(ProteinId, String)>) {
        for (id, value) in values {
            add_new_params(
                &mut self[id].params,
                [Param::new(name, crate::model::ValueType::String, value)],
            );
        }
    }

    pub fn find(&self, accession: &str) -> Option<ProteinId> {
        self.accessions.find(accession)
    }

    pub fn accession(&self, id: ProteinId) -> &str {
        &self.accessions[id]
    }

    pub(in crate::model) fn preload(&self, ids: impl Iterator<Item = ProteinId>) {
        self.accessions.texts().preload(ids);
    }

    pub fn accessions<'a>(&'a self, ids: &'a [ProteinId]) -> impl Iterator<Item = &'a str> + Clone {
        ids.iter().map(|&id| self.accession(id))
    }

    /// For a decoy the accession of the target that it was made from, else the protein's own.
    pub fn target_accession(&self, id: ProteinId) -> Cow<'_, str> {
        let accession = self.accession(id);
        let tag = self.decoy_tag.as_ref().filter(|_| self[id].is_decoy());
        match tag.and_then(|tag| tag.find(accession)) {
            None => accession.into(),
            Some(found) if found.start() == 0 => accession[found.end()..].into(),
            Some(found) => [&accession[..found.start()], &accession[found.end()..]].concat().into(),
        }
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = ProteinId> + Clone + use<> {
        (0..self.len()).map(ProteinId::from)
    }

    pub fn sort_by_accession(&self, ids: &mut [ProteinId]) {
        ids.sort_unstable_by_key(|&id| self.accession(id));
    }

    /// So that the first member of a group is never a decoy that stands for a real protein.
    pub fn sort_targets_first(&self, ids: &mut [ProteinId]) {
        ids.sort_unstable_by_key(|&id| (self[id].is_decoy(), self.accession(id)));
    }

    /// Moves in those of `other` that get an accession, and returns their new ids.
    pub(in crate::model) fn take_from(
        &mut self,
        other: Self,
        accession: impl Fn(ProteinId, &str) -> Option<Cow<str>>,
    ) -> Column<ProteinId, ProteinId> {
        self.decoy_tag = self.decoy_tag.take().or(other.decoy_tag);
        let add = |(id, protein)| {
            accession(id, &other.accessions[id])
                .map_or(ProteinId(u32::MAX), |name| self.add(&name, protein))
        };
        other.records.into_iter_enumerated().map(add).collect()
    }
}

impl Index<ProteinId> for Proteins {
    type Output = Protein;

    fn index(&self, id: ProteinId) -> &Protein {
        &self.records[id]
    }
}

impl IndexMut<ProteinId> for Proteins {
    fn index_mut(&mut self, id: ProteinId) -> &mut Protein {
        &mut self.records[id]
    }
}

/// The letters of a sequence, as capitals.
pub fn residues(sequence: &str) -> String {
    if sequence.bytes().fold(true, |all, letter| all & letter.is_ascii_uppercase()) {
        return sequence.to_owned();
    }
    sequence
        .chars()
        .filter(char::is_ascii_alphabetic)
        .map(|letter| letter.to_ascii_uppercase())
        .collect()
}
