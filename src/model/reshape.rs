//! Changes that renumber rows, and so have to keep the references between tables right.

use std::borrow::Cow;

use super::*;
use crate::base::threads;

impl Tables {
    /// Adds the rows of other tables.
    pub(crate) fn append(&mut self, mut other: Self) {
        if self.searches.is_empty() {
            *self = other;
            return;
        }
        self.drop_what_a_merge_outdates(&mut other);
        self.rename_opposed_scores(&mut other);
        let searches: Column<SearchId, SearchId> =
            other.searches.drain(..).map(|search| self.add_search(search)).collect();
        let runs = other.runs.drain(..).map(|run| self.runs.push_and_get_key(run)).collect();
        if self.counted_modifications.is_empty() {
            self.counted_modifications = std::mem::take(&mut other.counted_modifications);
        }
        add_new_params(&mut self.params, other.params.drain(..));
        self.learned.append(&mut other.learned);
        self.settings.retain(|name, value| other.settings.get(name) == Some(value));
        let (mut peptides, theirs) =
            (std::mem::take(&mut self.peptides), std::mem::take(&mut other.peptides));
        let their_forms = std::mem::take(&mut other.psms.peptidoform);
        let (forms, ()) = threads::join(
            || peptides.append(&theirs),
            || self.append_all_but_peptides(other, &runs, &searches),
        );
        self.peptides = peptides;
        self.psms.peptidoform.extend(their_forms.iter().map(|&id| forms[id]));
    }

    /// The same searches, runs, scores and annotation keys, for rows that are read apart.
    pub(crate) fn without_rows(&self) -> Self {
        Self { searches: self.searches.clone(), runs: self.runs.clone(), ..self.empty_tables() }
    }

    fn empty_tables(&self) -> Self {
        let mut empty = Self {
            scores: self.scores.without_values(),
            peptides: self.peptides.for_part(),
            ..Self::default()
        };
        (empty.psms.annotations, empty.spectra.annotations) =
            (self.psms.annotations.without_rows(), self.spectra.annotations.without_rows());
        empty
    }

    /// Moves out the spectra, PSMs and peptides. Modifications keep their ids.
    pub(crate) fn take_rows(&mut self) -> Self {
        let mut rest = self.empty_tables();
        (rest.searches, rest.runs) =
            (std::mem::take(&mut self.searches), std::mem::take(&mut self.runs));
        std::mem::replace(self, rest)
    }

    /// A part keeps its modifications, of which an open search has ever more.
    pub(crate) fn is_worth_reusing(&self) -> bool {
        self.peptides.modifications.len() <= 200
    }

    /// Moves here the rows of a part that has our runs and searches.
    pub(crate) fn take_rows_of(&mut self, part: &mut Self) {
        let (runs, searches) = (self.runs.keys().collect(), self.searches.keys().collect());
        self.append_rows(part.take_rows(), &runs, &searches);
    }

    /// Adds the spectra and PSMs of `other`, whose runs and searches are here under these ids. If it has
    /// no proteins or no peptides, it refers to ours.
    pub(crate) fn append_rows(
        &mut self,
        other: Self,
        runs: &Column<RunId, RunId>,
        searches: &Column<SearchId, SearchId>,
    ) {
        let forms = self.peptides.append(&other.peptides);
        let renumber = |&id: &PeptidoformId| forms.get(id).copied().unwrap_or(id);
        self.psms.peptidoform.extend(other.psms.peptidoform.iter().map(renumber));
        self.append_all_but_peptides(other, runs, searches);
    }

    fn append_all_but_peptides(
        &mut self,
        other: Self,
        runs: &Column<RunId, RunId>,
        searches: &Column<SearchId, SearchId>,
    ) {
        let proteins = self.proteins.take_from(other.proteins, |_, name| Some(name.into()));
        let first_spectrum = self.spectra.next_id();
        self.spectra.append(&other.spectra, runs);
        self.scores.append(other.scores, self.psms.next_id());
        let (psms, more) = (&mut self.psms, other.psms);
        psms.spectrum.extend(more.spectrum.iter().map(|id| SpectrumId(first_spectrum.0 + id.0)));
        psms.search.extend(more.search.iter().map(|&id| searches[id]));
        psms.charge.extend(more.charge);
        psms.decoy.extend(more.decoy);
        psms.occurrences.append(&more.occurrences, |at| Occurrence {
            protein: proteins.get(at.protein).copied().unwrap_or(at.protein),
            ..at
        });
        psms.annotations.append(&more.annotations);
    }

    fn add_search(&mut self, search: Search) -> SearchId {
        let Some(id) = self.searches.position(|known| known.is_same_as(&search)) else {
            return self.searches.push_and_get_key(search);
        };
        self.searches[id].sources.extend(search.sources);
        self.searches[id].features.extend(search.features);
        id
    }

    /// Replaces each run by the one that `same_as` names, which names itself and comes no later.
    pub(crate) fn merge_runs(&mut self, same_as: &Column<RunId, RunId>) {
        let mut new_ids: Column<RunId, RunId> = Column::new();
        for (id, run) in std::mem::take(&mut self.runs).into_iter_enumerated() {
            let first = same_as[id];
            new_ids.push(if first == id {
                self.runs.push_and_get_key(run)
            } else {
                self.runs[new_ids[first]].record.join(run.record);
                new_ids[first]
            });
        }
        let of_features =
            self.consensus_map.iter_mut().flat_map(|map| &mut map.identifications.run);
        for run in self.spectra.run.iter_mut().chain(of_features) {
            *run = new_ids[*run];
        }
        self.spectra.are_distinct = false;
    }

    /// Makes one spectrum of the rows that have the same new id.
    pub(crate) fn merge_spectra(&mut self, new_ids: &Column<SpectrumId, SpectrumId>) {
        let pairs = new_ids.iter_enumerated().map(|(row, &id)| (id, row));
        let lists: Ragged<SpectrumId, SpectrumId> = Ragged::from_pairs(new_ids.len(), pairs);
        let lists = || lists.rows().map(|(_, rows)| rows).filter(|rows| !rows.is_empty());
        let mut compact = new_ids.clone();
        for (index, rows) in lists().enumerate() {
            rows.iter().for_each(|&row| compact[row] = index.into());
        }
        self.spectra = self.spectra.merged(lists());
        for spectrum in &mut self.psms.spectrum {
            *spectrum = compact[*spectrum];
        }
    }

    pub(crate) fn retain_psms(&mut self, keep: &Column<PsmId, bool>) {
        threads::join(|| self.psms.retain(keep), || self.scores.retain(keep));
        if let Some(inference) = &mut self.inference {
            retain_rows(&mut inference.evidence, keep);
        }
        if let Some(map) = &mut self.consensus_map {
            map.retain_psms(keep);
        }
    }

    pub(crate) fn drop_unmatched_spectra(&mut self) {
        let mut matched = self.psms.spectrum.raw.clone();
        matched.sort_unstable();
        matched.dedup();
        let are_distinct = self.spectra.are_distinct;
        self.spectra = self.spectra.merged(matched.chunks(1));
        self.spectra.are_distinct = are_distinct;
        for spectrum in &mut self.psms.spectrum {
            *spectrum = matched.partition_point(|&earlier| earlier < *spectrum).into();
        }
    }

    /// Proteins that get the same accession become one, which stays in the best of their groups.
    pub(crate) fn rename_proteins(&mut self, rename: impl Fn(ProteinId, &str) -> Cow<str>) {
        let all = std::mem::take(&mut self.proteins);
        let new_ids = self.proteins.take_from(all, |id, name| Some(rename(id, name)));
        for occurrence in self.psms.occurrences.items_mut() {
            occurrence.protein = new_ids[occurrence.protein];
        }
        let Some(inference) = &mut self.inference else { return };
        for group in &mut inference.groups {
            for member in group.subgroups.iter_mut().flatten().chain(&mut group.members) {
                *member = new_ids[*member];
            }
        }
        inference.separate_groups(&self.proteins);
    }

    pub(crate) fn drop_unmatched_proteins(&mut self) {
        let mut matched: Column<ProteinId, bool> = filled(false, self.proteins.len());
        for at in self.psms.occurrences.items() {
            matched[at.protein] = true;
        }
        self.retain_proteins(&matched);
    }

    /// Removes proteins and every reference to them. Each group must keep a member.
    pub(super) fn retain_proteins(&mut self, keep: &Column<ProteinId, bool>) {
        let all = std::mem::take(&mut self.proteins);
        let new_ids = self.proteins.take_from(all, |id, name| keep[id].then_some(name.into()));
        self.note_removed_proteins(keep);
        self.psms.occurrences.retain(|_| true, |occurrence| keep[occurrence.protein]);
        for occurrence in self.psms.occurrences.items_mut() {
            occurrence.protein = new_ids[occurrence.protein];
        }
        for group in self.inference.iter_mut().flat_map(|inference| &mut inference.groups) {
            for list in group.subgroups.iter_mut().chain([&mut group.members]) {
                list.retain(|&id| keep[id]);
                for id in list.iter_mut() {
                    *id = new_ids[*id];
                }
            }
            group.subgroups.retain(|subgroup| !subgroup.is_empty());
        }
    }
}
