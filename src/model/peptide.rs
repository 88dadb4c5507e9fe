//! Plain peptide sequences, and their modified forms.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::{Column, Interner, ModificationId, PeptideId, PeptidoformId, Ragged};

#[derive(Clone, Debug, PartialEq)]
pub enum Modification {
    /// By its Unimod record number.
    Unimod(u32),
    /// A mass shift in dalton that no Unimod entry explains beyond doubt, with as many decimals as
    /// the input gave.
    Mass { shift: f64, decimals: usize },
    /// A name that Unimod does not have.
    Named { name: String, mass: Option<f64> },
    /// Such a name from an idXML file, which means that the user's OpenMS knows it.
    OpenMs(String),
}

/// A modification on a peptide of n residues: 0 is the N terminus, n + 1 the C terminus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub position: u32,
    pub modification: ModificationId,
}

impl Site {
    /// The position of a modification that the input does not place.
    pub const UNPLACED: u32 = u32::MAX;
}

#[derive(Clone, Default)]
pub struct Peptides {
    /// Capital letters only; I and L differ.
    pub sequences: Interner<PeptideId>,
    pub modifications: Column<ModificationId, Modification>,
    plain: Column<PeptidoformId, PeptideId>,
    sites: Ragged<PeptidoformId, Site>,
    unmodified: Column<PeptideId, Option<PeptidoformId>>,
    modified: HashTable<(PeptidoformId, u64)>,
    /// Open searches have a different mass on most PSMs.
    modification_ids: foldhash::HashMap<String, ModificationId>,
    hasher: RandomState,
    /// Where some modifications count, each peptidoform's peptide, and each peptide's form.
    distinguished: Option<(Column<PeptidoformId, PeptideId>, Column<PeptideId, PeptidoformId>)>,
}

impl Peptides {
    pub fn modification(&mut self, modification: Modification) -> ModificationId {
        let entry = self.modification_ids.entry(format!("{modification:?}"));
        *entry.or_insert_with(|| self.modifications.push_and_get_key(modification))
    }

    /// Puts `sites` in order and finds or adds the peptidoform.
    pub fn peptidoform(&mut self, sequence: &str, sites: &mut [Site]) -> PeptidoformId {
        sites.sort_by_key(|site| site.position);
        let peptide = self.sequences.intern(sequence);
        self.form_of(peptide, sites)
    }

    fn form_of(&mut self, peptide: PeptideId, sites: &[Site]) -> PeptidoformId {
        self.unmodified.resize(self.sequences.len(), None);
        let next = self.plain.next_key();
        let id = if sites.is_empty() {
            *self.unmodified[peptide].get_or_insert(next)
        } else {
            let hash = self.hasher.hash_one((peptide, sites));
            let same = |&(id, other): &(PeptidoformId, u64)| {
                other == hash && self.plain[id] == peptide && self.sites[id] == *sites
            };
            self.modified.entry(hash, same, |entry| entry.1).or_insert((next, hash)).get().0
        };
        if id == next {
            self.plain.push(peptide);
            self.sites.push(sites.iter().copied());
        }
        id
    }

    pub fn only_modifications(&self) -> Self {
        Self {
            modifications: self.modifications.clone(),
            modification_ids: self.modification_ids.clone(),
            ..Self::default()
        }
    }

    pub fn peptidoform_count(&self) -> usize {
        self.plain.len()
    }

    /// From now on a peptide is a sequence with those of its modifications that count.
    pub fn distinguish_by(&mut self, counts: &Column<ModificationId, bool>) {
        let (mut of_form, mut forms) = (Column::<PeptidoformId, PeptideId>::new(), Column::new());
        let mut numbers = foldhash::HashMap::default();
        // The reduced forms are new rows, which need their peptides too.
        while of_form.len() < self.plain.len() {
            let form = of_form.next_key();
            let mut sites: Vec<_> =
                self.sites[form].iter().copied().filter(|site| counts[site.modification]).collect();
            let sequence = self.sequence(form).to_owned();
            let reduced = self.peptidoform(&sequence, &mut sites);
            of_form
                .push(*numbers.entry(reduced).or_insert_with(|| forms.push_and_get_key(reduced)));
        }
        self.distinguished = Some((of_form, forms));
    }

    /// The unit of peptide-level FDR and of inference: the plain sequence, unless modifications count.
    pub fn peptide(&self, id: PeptidoformId) -> PeptideId {
        self.distinguished.as_ref().map_or(self.plain[id], |(of_form, _)| of_form[id])
    }

    pub fn count(&self) -> usize {
        self.distinguished.as_ref().map_or(self.sequences.len(), |(_, forms)| forms.len())
    }

    /// The peptide's form with just the modifications that count, if any do.
    pub fn counted_form(&self, id: PeptideId) -> Option<PeptidoformId> {
        self.distinguished.as_ref().map(|(_, forms)| forms[id])
    }

    /// An order that does not depend on the ids.
    pub fn compare(&self, a: PeptideId, b: PeptideId) -> std::cmp::Ordering {
        let Some((a, b)) = self.counted_form(a).zip(self.counted_form(b)) else {
            return self.sequences[a].cmp(&self.sequences[b]);
        };
        let sites = |id| {
            self.sites(id)
                .iter()
                .map(|site| (site.position, format!("{:?}", self.modifications[site.modification])))
        };
        self.sequence(a).cmp(self.sequence(b)).then_with(|| sites(a).cmp(sites(b)))
    }

    pub fn plain(&self, id: PeptidoformId) -> PeptideId {
        self.plain[id]
    }

    pub fn sequence(&self, id: PeptidoformId) -> &str {
        &self.sequences[self.plain[id]]
    }

    /// Fetches the forms into the processor's cache all at once, which is much faster than one by one.
    pub fn preload(&self, forms: &[PeptidoformId]) {
        let touch = |&id: &PeptidoformId| {
            self.sequence(id).len()
                + self.sites(id).first().map_or(0, |site| site.position as usize)
        };
        std::hint::black_box(forms.iter().map(touch).fold(0, usize::wrapping_add));
    }

    pub fn preload_sequences(&self, sequences: &[&str]) {
        let known = self.sequences.find_all(sequences).into_iter().flatten();
        std::hint::black_box(
            known.filter_map(|id| *self.unmodified.get(id)?).fold(0, |all, form| all ^ form.0),
        );
    }

    /// In the order of their positions.
    pub fn sites(&self, id: PeptidoformId) -> &[Site] {
        &self.sites[id]
    }

    /// Whether a modification has a name that Unimod lacks, which most formats cannot hold.
    pub fn has_named_modification(&self, id: PeptidoformId) -> bool {
        let mut modifications =
            self.sites[id].iter().map(|site| &self.modifications[site.modification]);
        modifications
            .any(|known| matches!(known, Modification::Named { .. } | Modification::OpenMs(_)))
    }

    /// Adds the peptidoforms of `other` and returns their new ids.
    pub fn append(&mut self, other: &Self) -> Column<PeptidoformId, PeptidoformId> {
        self.distinguished = None;
        let modifications: Column<ModificationId, ModificationId> =
            other.modifications.iter().map(|known| self.modification(known.clone())).collect();
        let renumber =
            |site: &Site| Site { modification: modifications[site.modification], ..*site };
        let (peptides, mut sites) = (self.sequences.append(&other.sequences), Vec::new());
        let add = |id| {
            sites.clear();
            sites.extend(other.sites(id).iter().map(renumber));
            self.form_of(peptides[other.plain[id]], &sites)
        };
        other.plain.keys().map(add).collect()
    }
}
