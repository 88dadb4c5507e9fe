//! Peptide-spectrum matches.

use std::num::NonZeroU32;

use crate::base::threads;
use crate::model::{
    Annotations, Column, PeptidoformId, ProteinId, PsmId, Ragged, SearchId, SpectrumId, retain_rows,
};

#[derive(Clone, Default)]
pub struct Psms {
    pub spectrum: Column<PsmId, SpectrumId>,
    pub search: Column<PsmId, SearchId>,
    pub peptidoform: Column<PsmId, PeptidoformId>,
    /// 0 if unknown.
    pub charge: Column<PsmId, i16>,
    /// The input's flag; set for every PSM once decoys have been marked.
    pub decoy: Column<PsmId, Option<bool>>,
    pub occurrences: Ragged<PsmId, Occurrence>,
    pub annotations: Annotations<PsmId>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Psm {
    pub spectrum: SpectrumId,
    pub search: SearchId,
    pub peptidoform: PeptidoformId,
    pub charge: i16,
    pub decoy: Option<bool>,
}

/// A place in a protein where a PSM's peptide occurs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Occurrence {
    pub protein: ProteinId,
    /// The first and the last residue, counted from 1.
    pub start: Option<NonZeroU32>,
    pub end: Option<NonZeroU32>,
    pub before: Flank,
    pub after: Flank,
}

impl Occurrence {
    /// The residues `span` of the protein's `sequence`.
    pub fn at(protein: ProteinId, sequence: &[u8], span: std::ops::Range<usize>) -> Self {
        let flank =
            |residue: Option<&u8>| residue.map_or(Flank::Terminus, |&letter| Flank::of(letter));
        Self {
            protein,
            start: NonZeroU32::new(span.start as u32 + 1),
            end: NonZeroU32::new(span.end as u32),
            before: flank(sequence[..span.start].last()),
            after: flank(sequence.get(span.end)),
        }
    }

    /// The first and the last residue of a peptide of this length, if either is known. A file that counts
    /// from 0 has given the protein's first peptide no start.
    pub fn span(self, length: usize) -> Option<(u32, u32)> {
        let rest = (length as u32).saturating_sub(1);
        match (self.start.map(NonZeroU32::get), self.end.map(NonZeroU32::get)) {
            (Some(start), end) => Some((start, end.unwrap_or(start.saturating_add(rest)))),
            (None, Some(end)) => Some((end.saturating_sub(rest).max(1), end.max(rest + 1))),
            (None, None) => None,
        }
    }

    pub fn somewhere_in(protein: ProteinId) -> Self {
        Self { protein, ..Self::default() }
    }
}

/// What stands next to a peptide in its protein.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Flank {
    #[default]
    Unknown,
    Terminus,
    Residue(u8),
}

impl Flank {
    /// Understands the spellings of all formats.
    pub fn parse(text: &str) -> Self {
        match text.as_bytes() {
            [b'-' | b'_' | b'[' | b']' | b'*'] => Self::Terminus,
            &[letter] => Self::of(letter),
            _ => Self::Unknown,
        }
    }

    pub fn of(letter: u8) -> Self {
        if letter.is_ascii_uppercase() && letter != b'X' {
            Self::Residue(letter)
        } else {
            Self::Unknown
        }
    }

    /// The residue, or a format's own signs for the other two cases.
    pub fn symbol(self, terminus: char, unknown: char) -> char {
        match self {
            Self::Residue(letter) => char::from(letter),
            Self::Terminus => terminus,
            Self::Unknown => unknown,
        }
    }
}

impl Psms {
    /// Adds a PSM, with the annotations that were added since the last one.
    #[inline]
    pub fn push(&mut self, psm: Psm, occurrences: impl IntoIterator<Item = Occurrence>) -> PsmId {
        self.annotations.end_row();
        self.spectrum.push(psm.spectrum);
        self.search.push(psm.search);
        self.peptidoform.push(psm.peptidoform);
        self.charge.push(psm.charge);
        self.decoy.push(psm.decoy);
        self.occurrences.push(occurrences)
    }

    pub fn len(&self) -> usize {
        self.spectrum.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = PsmId> + Clone + use<> {
        (0..self.len()).map(PsmId::from)
    }

    /// The id that the next PSM will get.
    pub fn next_id(&self) -> PsmId {
        self.spectrum.next_key()
    }

    pub fn is_decoy(&self, id: PsmId) -> bool {
        self.decoy[id] == Some(true)
    }

    /// A protein comes once for each place where the peptide occurs in it.
    pub fn proteins(&self, id: PsmId) -> impl Iterator<Item = ProteinId> + Clone {
        self.occurrences[id].iter().map(|occurrence| occurrence.protein)
    }

    /// Whether the PSM names exactly one protein.
    pub fn is_unique(&self, id: PsmId) -> bool {
        let mut proteins = self.proteins(id);
        proteins.next().is_some_and(|first| proteins.all(|other| other == first))
    }

    pub(in crate::model) fn retain(&mut self, keep: &Column<PsmId, bool>) {
        let others = || {
            retain_rows(&mut self.spectrum, keep);
            retain_rows(&mut self.search, keep);
            retain_rows(&mut self.peptidoform, keep);
            retain_rows(&mut self.charge, keep);
            retain_rows(&mut self.decoy, keep);
            self.annotations.retain(keep);
        };
        threads::join(|| self.occurrences.retain(|id| keep[id], |_| true), others);
    }
}
