//! Plain peptide sequences, and their modified forms.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::model::widen;
use crate::model::{Column, Interner, ModificationId, PeptideId, PeptidoformId, PsmId, Ragged};
use crate::model::{PRELOADED, due_for_preloading};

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

impl Modification {
    /// Whether it has a name that Unimod lacks, which most formats cannot hold.
    pub fn is_named(&self) -> bool {
        matches!(self, Self::Named { .. } | Self::OpenMs(_))
    }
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
    /// Most peptides have only one form. The flag says that it has no sites, which saves a look.
    first_forms: Column<PeptideId, (PeptidoformId, bool)>,
    later_forms: HashTable<(PeptidoformId, u32)>,
    /// Set in a table that will only be appended to another, which then finds the repeats.
    keeps_repeats: bool,
    /// Open searches have a different mass on most PSMs.
    modification_ids: foldhash::HashMap<String, ModificationId>,
    hasher: RandomState,
    /// Found on first use.
    pub(in crate::model) isobaric_sets: std::sync::OnceLock<Vec<Vec<PeptideId>>>,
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
        let peptide = if self.keeps_repeats {
            self.sequences.push(sequence)
        } else {
            self.sequences.intern(sequence)
        };
        self.form_of(peptide, sites)
    }

    fn form_of(&mut self, peptide: PeptideId, sites: &[Site]) -> PeptidoformId {
        let next = self.plain.next_key();
        let id = match self.first_forms.get(peptide) {
            None => {
                debug_assert_eq!(peptide, self.first_forms.next_key());
                self.first_forms.push((next, sites.is_empty()));
                next
            }
            Some(&(first, true)) if sites.is_empty() => first,
            Some(&(first, false)) if self.sites[first] == *sites => first,
            Some(_) => {
                let hash = self.hasher.hash_one((peptide, sites)) as u32;
                let same = |&(id, other): &(PeptidoformId, u32)| {
                    other == hash && self.plain[id] == peptide && self.sites[id] == *sites
                };
                let entry = self.later_forms.entry(widen(hash), same, |entry| widen(entry.1));
                entry.or_insert((next, hash)).get().0
            }
        };
        if id == next {
            self.plain.push(peptide);
            self.sites.push(sites.iter().copied());
        }
        id
    }

    /// The last residue stays in its place, and modifications stay on their residues.
    pub fn reversed(&mut self, form: PeptidoformId) -> PeptidoformId {
        let (rest, last) =
            self.sequence(form).split_at(self.sequence(form).len().saturating_sub(1));
        let (sequence, length) =
            (String::from_iter(rest.chars().rev().chain(last.chars())), rest.len() as u32);
        let mut sites = self.sites(form).to_vec();
        for site in sites.iter_mut().filter(|site| (1..=length).contains(&site.position)) {
            site.position = length + 1 - site.position;
        }
        self.isobaric_sets.take();
        self.peptidoform(&sequence, &mut sites)
    }

    /// An empty table with the same modifications, which is only good for [`Self::append`].
    pub(in crate::model) fn for_part(&self) -> Self {
        Self {
            keeps_repeats: true,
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

    pub fn sequence_of_peptide(&self, id: PeptideId) -> &str {
        &self.sequences[self.counted_form(id).map_or(id, |form| self.plain[form])]
    }

    /// For a loop that has reached `psm` in `forms`.
    pub fn preload_from(&self, psm: PsmId, forms: &Column<PsmId, PeptidoformId>) {
        let Some(next) = due_for_preloading(psm, forms.len()) else { return };
        let forms = &forms.raw[next];
        let plain: Vec<_> = forms.iter().map(|&form| self.plain[form]).collect();
        self.sequences.texts().preload(plain.into_iter());
        self.sites.preload(forms.iter().copied());
    }

    /// In the order of their positions.
    pub fn sites(&self, id: PeptidoformId) -> &[Site] {
        &self.sites[id]
    }

    pub fn has_named_modification(&self, id: PeptidoformId) -> bool {
        self.sites[id].iter().any(|site| self.modifications[site.modification].is_named())
    }

    /// Adds the peptidoforms of `other` and returns their new ids.
    pub fn append(&mut self, other: &Self) -> Column<PeptidoformId, PeptidoformId> {
        self.distinguished = None;
        self.isobaric_sets.take();
        let modifications: Column<ModificationId, ModificationId> =
            other.modifications.iter().map(|known| self.modification(known.clone())).collect();
        let renumber =
            |site: &Site| Site { modification: modifications[site.modification], ..*site };
        let (peptides, mut sites) =
            (self.sequences.intern_all(other.sequences.texts()), Vec::new());
        let add = |id: PeptidoformId| {
            if usize::from(id).is_multiple_of(PRELOADED) {
                let coming = other.plain[id..].iter().take(PRELOADED);
                let firsts = coming.filter_map(|&own| self.first_forms.get(peptides[own]));
                self.sites.preload(firsts.filter(|first| !first.1).map(|first| first.0));
            }
            sites.clear();
            sites.extend(other.sites(id).iter().map(renumber));
            self.form_of(peptides[other.plain[id]], &sites)
        };
        other.plain.keys().map(add).collect()
    }
}
