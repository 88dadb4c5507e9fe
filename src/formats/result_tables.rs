//! The three result tables. `docs/using/outputs.md` describes their columns, which only ever grow.

use crate::base::error::Result;
use crate::io::grid::Grid;
use crate::io::spreadsheet::{protect, protect_commas, write_rows};
use crate::io::text::{Joined, Shown, Sink};
use crate::model::{
    Group, GroupId, Inference, PeptideId, ProteinId, PsmId, RateSource, ScoreType, Support, Tables,
};
use crate::notation::ProForma;

/// The column is empty if the score has not been computed.
fn add_score<'a>(grid: &mut Grid<'a, PsmId>, data: &'a Tables, column: &str, name: &str) {
    let score = data.scores.named(name);
    grid.column(column, move |psm| score?.get(psm));
}

/// What the three tables share.
pub struct ResultTables<'a> {
    data: &'a Tables,
    inference: std::borrow::Cow<'a, Inference>,
    support: Support,
    has_commas: bool,
}

impl<'a> ResultTables<'a> {
    pub fn of(data: &'a Tables) -> Self {
        let none = || Inference {
            evidence: crate::model::filled(false, data.psms.len()),
            ..Inference::default()
        };
        let inference = data
            .inference
            .as_ref()
            .map_or_else(|| std::borrow::Cow::Owned(none()), std::borrow::Cow::Borrowed);
        Self { data, support: Support::of(data, &inference), inference, has_commas: false }
    }

    /// Separates cells by commas in place of tabs.
    pub fn with_commas(self) -> Self {
        Self { has_commas: true, ..self }
    }

    fn grid<'g, Row: Copy>(&self) -> Grid<'g, Row> {
        let mut grid = Grid::new(if self.has_commas { protect_commas } else { protect });
        grid.separator = if self.has_commas { ',' } else { '\t' };
        grid
    }

    pub fn write_groups(&self, out: Sink) -> Result<()> {
        let Self { data, inference, support, .. } = self;
        let proteins = &data.proteins;
        let group = |id: GroupId| -> &Group { &inference.groups[id] };
        let passing = inference.passing(proteins);
        let mut grid = self.grid();
        grid.column("accessions", |id| Joined(proteins.accessions(&group(id).members), ';'));
        grid.column("score", |id| group(id).rating.score);
        grid.column("q_value", |id| group(id).rating.q_value);
        grid.column("decoy", |id| u8::from(group(id).is_decoy(proteins)));
        grid.column("status", |id| match group(id) {
            _ if passing[id] => "reported",
            group if group.lost_to_counterpart => "lost_to_twin",
            group if group.is_decoy(proteins) => "decoy",
            _ => "above_fdr",
        });
        grid.column("log10_pep", |id| {
            group(id).rating.log_pep.map(|log| log / std::f64::consts::LN_10 + 0.0)
        });
        grid.column("peptides", |id| support.peptides_of_group[id].len());
        grid.column("unique_peptides", |id| support.unique_peptides(id));
        grid.column("psms", |id| support.psm_count(id));
        let has_one_psm_per_spectrum = data.psms.spectrum.is_sorted_by(|a, b| a < b);
        grid.column("spectra", move |id| {
            if has_one_psm_per_spectrum {
                return support.psm_count(id);
            }
            let mut spectra: Vec<_> = support.psms(id).map(|psm| data.psms.spectrum[psm]).collect();
            spectra.sort_unstable();
            spectra.chunk_by(PartialEq::eq).count()
        });
        grid.column("coverage", |id| support.coverage(data, id, group(id).leader(proteins)));
        grid.column("description", |id| &proteins[group(id).leader(proteins)].description);
        grid.column("subgroups", |id| {
            Joined(group(id).subgroups.iter().map(|set| Joined(proteins.accessions(set), ';')), ' ')
        });
        grid.column("score_before_rescoring", |id| {
            group(id).before_rescoring.map(|before| before.score)
        });
        grid.column("q_value_before_rescoring", |id| {
            group(id).before_rescoring.and_then(|before| before.q_value)
        });
        grid.column("via_partner", |id| {
            let fdr = group(id).before_rescoring.and(inference.threshold);
            fdr.map(|fdr| u8::from(group(id).passes_through_partner(fdr)))
        });
        grid.column("genes", |id| {
            Joined(
                group(id)
                    .members
                    .iter()
                    .filter_map(|&member| proteins[member].gene())
                    .collect::<std::collections::BTreeSet<_>>(),
                ';',
            )
        });
        grid.column("probability", |id| group(id).rating.probability());
        grid.column("complex", |id| group(id).raised_by.as_ref().map(|help| &help.complex));
        grid.column("partners", |id| {
            group(id).raised_by.as_ref().map(|help| Joined(&help.partners, ';'))
        });
        grid.column("length", |id| proteins[group(id).leader(proteins)].length);
        grid.column("q_value_source", |id| {
            group(id).rating.q_value.and(inference.q_value_source).map(RateSource::name)
        });
        grid.column("contaminant", |id| u8::from(group(id).is_contaminant(proteins)));
        grid.column("no_own_peptide", |id| u8::from(support.unique_peptides(id) == 0));
        grid.column("via_prior", |id| {
            let fdr = group(id).prior_log_odds.and(inference.threshold);
            fdr.map(|fdr| u8::from(group(id).passes_through_prior(fdr)))
        });
        write_rows(&grid, &inference.groups.keys().collect::<Vec<_>>(), out)
    }

    /// Each peptide is represented by its best PSM.
    pub fn write_peptides(&self, out: Sink) -> Result<()> {
        let data = self.data;
        let (ranking, peps) = (data.ranking(), data.peps());
        let q_values = data.scores.named(ScoreType::OWN_PEPTIDE_Q_VALUE);
        let in_order = self.data.psms_best_first();
        let psms = data.psms_by_peptide(in_order.iter().copied());
        let of_peptide = |best: PsmId| &psms[data.peptide_of(best)];
        let mut grid = self.grid();
        grid.column("peptide", |best| match data.peptides.counted_form(data.peptide_of(best)) {
            Some(form) => ProForma(&data.peptides, form).to_string(),
            None => data.peptides.sequence(data.psms.peptidoform[best]).to_owned(),
        });
        grid.column("proteins", |best| {
            self.accessions(of_peptide(best).iter().flat_map(|&psm| data.psms.proteins(psm)))
        });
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
        let rows: Vec<_> =
            in_order.iter().copied().filter(|&psm| of_peptide(psm)[0] == psm).collect();
        write_rows(&grid, &rows, out)
    }

    pub fn write_psms(&self, out: Sink) -> Result<()> {
        let Tables { psms, spectra, peptides, runs, scores, .. } = self.data;
        let (ranking, peps) = (self.data.ranking(), self.data.peps());
        let q_values = scores.named(ScoreType::OWN_Q_VALUE);
        let spectrum = |psm: PsmId| spectra.get(psms.spectrum[psm]);
        let mut grid = self.grid();
        grid.column("run", |psm| runs[spectrum(psm).run].label(spectrum(psm).run));
        grid.column("spectrum", |psm| spectrum(psm).native_id);
        grid.column("peptide", |psm| peptides.sequence(psms.peptidoform[psm]));
        grid.column("peptidoform", |psm| Shown(ProForma(peptides, psms.peptidoform[psm])));
        grid.column("proteins", |psm| self.accessions(psms.proteins(psm)));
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
        write_rows(&grid, &self.data.psms_best_first(), out)
    }

    fn names_contaminant(&self, psm: PsmId) -> bool {
        self.data.psms.proteins(psm).any(|protein| self.data.proteins[protein].is_contaminant())
    }

    fn accessions(&self, ids: impl Iterator<Item = ProteinId>) -> Joined<Vec<&str>> {
        let mut accessions: Vec<_> = ids.map(|id| self.data.proteins.accession(id)).collect();
        accessions.sort_unstable();
        accessions.dedup();
        Joined(accessions, ';')
    }

    fn group_leaders(&self, peptide: PeptideId) -> Joined<Vec<&str>> {
        let groups = self.support.groups_of_peptide[peptide].iter();
        self.accessions(groups.map(|&id| self.inference.groups[id].leader(&self.data.proteins)))
    }
}
