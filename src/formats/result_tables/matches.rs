//! The tables of peptides and of PSMs.

use super::ResultTables;
use crate::base::error::Result;
use crate::io::grid::Grid;
use crate::io::spreadsheet::Sheet;
use crate::io::text::{Joined, Shown};
use crate::model::{
    Column, PeptideId, ProteinId, PsmId, Score, ScoreType, Site, Tables, chemistry, filled,
    tabulated,
};
use crate::notation::ProForma;

type Genes<'a> = Column<ProteinId, Option<&'a str>>;

/// The column is empty if the score has not been computed.
fn add_score<'a>(grid: &mut Grid<'a, PsmId>, data: &'a Tables, column: &str, name: &str) {
    let score = data.scores.named(name);
    grid.column(column, move |psm| score?.get(psm));
}

impl<'a> ResultTables<'a> {
    /// Each peptide is represented by its best PSM.
    pub fn write_peptides(&self, sheet: Sheet) -> Result<()> {
        let data = self.data;
        let (ranking, peps) = (data.ranking(), data.peps());
        let q_values = data.scores.named(ScoreType::OWN_PEPTIDE_Q_VALUE);
        let in_order = self.psms_of_listed_peptides();
        let psms = data.psms_by_peptide(in_order.iter().copied());
        let of_peptide = |best: PsmId| &psms[data.peptide_of(best)];
        let genes = self.genes();
        let mut grid = sheet.new_grid();
        grid.column("peptide", |best| match data.peptides.counted_form(data.peptide_of(best)) {
            Some(form) => ProForma(&data.peptides, form).to_string(),
            None => data.peptides.sequence(data.psms.peptidoform[best]).to_owned(),
        });
        grid.column("proteins", |best| self.accessions(self.proteins_of(of_peptide(best))));
        grid.column("score", |best| ranking.of(best).and_then(|score| score.get(best)));
        grid.column("pep", |best| peps.pep(best));
        grid.column("q_value", |best| q_values.and_then(|q_values| q_values.get(best)));
        grid.column("decoy", |best| {
            u8::from(of_peptide(best).iter().all(|&psm| data.psms.is_decoy(psm)))
        });
        grid.column("psms", |best| of_peptide(best).len());
        grid.column("groups", |best| self.group_leaders(data.peptide_of(best)));
        add_score(&mut grid, data, "fdr_score", ScoreType::OWN_PEPTIDE_FDR_SCORE);
        grid.column("contaminant", |best| {
            u8::from(of_peptide(best).iter().any(|&psm| self.names_contaminant(psm)))
        });
        grid.column("genes", |best| self.genes_of(of_peptide(best), &genes));
        grid.column("start", |best| self.positions(of_peptide(best), |(start, _)| start));
        grid.column("end", |best| self.positions(of_peptide(best), |(_, end)| end));
        grid.column("modifications", |best| self.modifications(of_peptide(best)));
        let rows: Vec<_> =
            in_order.iter().copied().filter(|&psm| of_peptide(psm)[0] == psm).collect();
        sheet.write(&grid, &rows)
    }

    pub fn write_psms(&self, sheet: Sheet) -> Result<()> {
        let Tables { psms, spectra, peptides, runs, scores, .. } = self.data;
        let (ranking, peps) = (self.data.ranking(), self.data.peps());
        let q_values = scores.named(ScoreType::OWN_Q_VALUE);
        let spectrum = |psm: PsmId| spectra.get(psms.spectrum[psm]);
        let genes = self.genes();
        let mut grid = sheet.new_grid();
        grid.column("run", |psm| runs[spectrum(psm).run].label(spectrum(psm).run));
        grid.column("spectrum", |psm| spectrum(psm).native_id);
        grid.column("peptide", |psm| peptides.sequence(psms.peptidoform[psm]));
        grid.column("peptidoform", |psm| Shown(ProForma(peptides, psms.peptidoform[psm])));
        grid.column("proteins", |psm| self.accessions(self.proteins_of(&[psm])));
        grid.column("charge", |psm| Some(psms.charge[psm]).filter(|&charge| charge != 0));
        grid.column("mz", |psm| spectrum(psm).mz);
        grid.column("rt_seconds", |psm| spectrum(psm).retention_time);
        grid.column("score_name", |psm| ranking.of(psm).map(|score| score.name()));
        grid.column("score", |psm| ranking.of(psm).and_then(|score| score.get(psm)));
        grid.column("pep", |psm| peps.pep(psm));
        grid.column("q_value", |psm| q_values.and_then(|q_values| q_values.get(psm)));
        grid.column("decoy", |psm| u8::from(psms.is_decoy(psm)));
        grid.column("evidence", |psm| u8::from(self.inference.evidence[psm]));
        grid.column("engine", |psm| &self.data.searches[psms.search[psm]].metadata.engine);
        let sets = scores.named(ScoreType::OWN_SET);
        grid.column("psm_set", move |psm| {
            sets.and_then(|sets| sets.get(psm)).map(|number| number as usize)
        });
        add_score(&mut grid, self.data, "fdr_score", ScoreType::OWN_FDR_SCORE);
        add_score(&mut grid, self.data, "average_fdr_score", ScoreType::OWN_AVERAGE_FDR_SCORE);
        add_score(&mut grid, self.data, "combined_fdr_score", ScoreType::OWN_COMBINED_FDR_SCORE);
        add_score(&mut grid, self.data, "set_q_value", ScoreType::OWN_SET_Q_VALUE);
        grid.column("contaminant", |psm| u8::from(self.names_contaminant(psm)));
        grid.column("genes", |psm| self.genes_of(&[psm], &genes));
        grid.column("start", |psm| self.positions(&[psm], |(start, _)| start));
        grid.column("end", |psm| self.positions(&[psm], |(_, end)| end));
        grid.column("modifications", |psm| self.modifications(&[psm]));
        let mut rows = self.data.psms_best_first();
        rows.retain(|&psm| self.is_listed(psm, q_values));
        sheet.write(&grid, &rows)
    }

    fn is_listed(&self, psm: PsmId, q_values: Option<&Score>) -> bool {
        let Some(cut) = self.cut else { return true };
        let q_value = q_values.and_then(|q_values| q_values.get(psm));
        q_value.is_some_and(|q| q <= cut.fdr) && (cut.keeps_all || !self.data.psms.is_decoy(psm))
    }

    /// Best first. A peptide within the cut has its best PSM, and the others that are within it too.
    fn psms_of_listed_peptides(&self) -> Vec<PsmId> {
        let of_psms = self.data.scores.named(ScoreType::OWN_Q_VALUE);
        let of_peptides = self.data.scores.named(ScoreType::OWN_PEPTIDE_Q_VALUE);
        let mut is_seen: Column<PeptideId, bool> = filled(false, self.data.peptides.count());
        let mut psms = self.data.psms_best_first();
        psms.retain(|&psm| {
            self.is_listed(psm, of_peptides) && {
                let is_best = !std::mem::replace(&mut is_seen[self.data.peptide_of(psm)], true);
                is_best || self.is_listed(psm, of_psms)
            }
        });
        psms
    }

    /// A cut table is written before decoys and failing groups are removed, and has to leave them out itself.
    fn hides_failures(&self) -> bool {
        self.cut.is_some_and(|cut| !cut.keeps_all)
    }

    fn names_contaminant(&self, psm: PsmId) -> bool {
        self.data.psms.proteins(psm).any(|protein| self.data.proteins[protein].is_contaminant())
    }

    /// In the order of their accessions.
    fn proteins_of(&self, psms: &[PsmId]) -> Vec<ProteinId> {
        let mut ids: Vec<_> = psms.iter().flat_map(|&psm| self.data.psms.proteins(psm)).collect();
        if self.hides_failures() {
            ids.retain(|&id| !self.data.proteins[id].is_decoy());
        }
        self.data.proteins.sort_by_accession(&mut ids);
        ids.dedup();
        ids
    }

    fn accessions(&self, ids: Vec<ProteinId>) -> Joined<impl Iterator<Item = &'a str> + use<'a>> {
        let proteins = &self.data.proteins;
        Joined(ids.into_iter().map(|id| proteins.accession(id)), ';')
    }

    fn group_leaders(&self, peptide: PeptideId) -> Joined<impl Iterator<Item = &'a str> + use<'a>> {
        let mut leaders = Vec::new();
        for &id in &self.support.groups_of_peptide[peptide] {
            if self.passing[id] || !self.hides_failures() {
                leaders.push(self.inference.groups[id].leader(&self.data.proteins));
            }
        }
        self.data.proteins.sort_by_accession(&mut leaders);
        self.accessions(leaders)
    }

    fn genes(&self) -> Genes<'a> {
        let proteins = &self.data.proteins;
        tabulated(proteins.len(), |id: ProteinId| proteins[id].gene())
    }

    fn genes_of(&self, psms: &[PsmId], genes: &Genes<'a>) -> Joined<Vec<&'a str>> {
        let mut names: Vec<_> =
            self.proteins_of(psms).into_iter().filter_map(|id| genes[id]).collect();
        names.sort_unstable();
        names.dedup();
        Joined(names, ';')
    }

    /// One for each protein, from the peptide's first place in it. Nothing if no place is known.
    fn positions(
        &self,
        psms: &[PsmId],
        choose: fn((u32, u32)) -> u32,
    ) -> Option<Joined<Vec<Option<u32>>>> {
        let Tables { psms: all, peptides, .. } = self.data;
        let length = peptides.sequence(all.peptidoform[psms[0]]).len();
        let mut spans = Vec::new();
        for occurrence in psms.iter().flat_map(|&psm| &all.occurrences[psm]) {
            spans.extend(occurrence.span(length).map(|span| (occurrence.protein, span)));
        }
        if spans.is_empty() {
            return None;
        }
        spans.sort_unstable();
        spans.dedup_by_key(|&mut (protein, _)| protein);
        let mut positions = Vec::new();
        for id in self.proteins_of(psms) {
            let found = spans.binary_search_by_key(&id, |&(protein, _)| protein);
            positions.push(found.ok().map(|at| choose(spans[at].1)));
        }
        Some(Joined(positions, ';'))
    }

    /// Such as `N-term(Acetyl);S5(Phospho)`, with the residues counted in the peptide.
    fn modifications(&self, psms: &[PsmId]) -> Joined<Vec<String>> {
        let Tables { psms: all, peptides, .. } = self.data;
        let sequence = peptides.sequence(all.peptidoform[psms[0]]);
        let mut sites = Vec::new();
        for site in psms.iter().flat_map(|&psm| peptides.sites(all.peptidoform[psm])) {
            sites
                .push((site.position, chemistry::name(&peptides.modifications[site.modification])));
        }
        sites.sort_unstable();
        sites.dedup();
        let texts =
            sites.iter().map(|(position, name)| format!("{}({name})", place(*position, sequence)));
        Joined(texts.collect(), ';')
    }
}

fn place(position: u32, sequence: &str) -> String {
    match position {
        0 => "N-term".to_owned(),
        Site::UNPLACED => "?".to_owned(),
        _ => match sequence.as_bytes().get(position as usize - 1) {
            Some(&residue) => format!("{}{position}", char::from(residue)),
            None => "C-term".to_owned(),
        },
    }
}
