//! All tables of one analysis, and the questions that span several of them.

use std::collections::BTreeMap;

use serde::Serialize;

use super::due_for_preloading;
use super::*;
use crate::base::order::Order;
use crate::base::threads;

/// What a [`Dataset`] holds. Readers fill it, and steps and writers look things up in it.
#[derive(Default)]
pub struct Tables {
    pub(crate) searches: Column<SearchId, Search>,
    pub(crate) runs: Column<RunId, Run>,
    pub(crate) spectra: Spectra,
    pub(crate) psms: Psms,
    pub(crate) scores: Scores,
    pub(crate) peptides: Peptides,
    pub(crate) proteins: Proteins,
    pub(crate) inference: Option<Inference>,
    pub(crate) peptide_q_value_source: Option<RateSource>,
    /// For each engine, or each part of a study, whose PSMs were given a learned score.
    pub(crate) learned: Vec<Learning>,
    /// If the PSMs are those of one consensusXML file.
    pub(crate) consensus_map: Option<ConsensusMap>,
    /// The modifications that make a peptide a different one, by the user's names.
    pub(crate) counted_modifications: Vec<String>,
    /// Annotations of the results as a whole.
    pub(crate) params: Vec<Param>,
    /// The settings of the steps that have run, by parameter name.
    pub(crate) settings: BTreeMap<String, String>,
}

/// Most of the time goes into getting fresh memory, which two threads do twice as fast.
impl Clone for Tables {
    fn clone(&self) -> Self {
        let ((psms, peptides), (spectra, scores, proteins)) = threads::join(
            || (self.psms.clone(), self.peptides.clone()),
            || (self.spectra.clone(), self.scores.clone(), self.proteins.clone()),
        );
        Self {
            searches: self.searches.clone(),
            runs: self.runs.clone(),
            spectra,
            psms,
            scores,
            peptides,
            proteins,
            inference: self.inference.clone(),
            peptide_q_value_source: self.peptide_q_value_source,
            learned: self.learned.clone(),
            consensus_map: self.consensus_map.clone(),
            counted_modifications: self.counted_modifications.clone(),
            params: self.params.clone(),
            settings: self.settings.clone(),
        }
    }
}

/// How much a set of PSMs covers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Counts {
    /// Spectra with at least one PSM.
    pub spectra: usize,
    /// Peptide-spectrum matches of all ranks, targets and decoys.
    pub psms: usize,
    /// Distinct plain sequences.
    pub peptides: usize,
    /// Distinct accessions that the PSMs name.
    pub accessions: usize,
}

impl Tables {
    pub(crate) fn counts_of(&self, psms: impl Iterator<Item = PsmId> + Clone + Sync) -> Counts {
        let spectra = || self.count_scans(psms.clone().map(|psm| self.psms.spectrum[psm]));
        let accessions =
            || distinct(self.proteins.len(), psms.clone().flat_map(|psm| self.psms.proteins(psm)));
        let ((spectra, peptides), accessions) =
            threads::join(|| (spectra(), self.count_peptides(psms.clone())), accessions);
        Counts { spectra, psms: psms.count(), peptides, accessions }
    }

    pub(crate) fn count_peptides(&self, psms: impl Iterator<Item = PsmId>) -> usize {
        distinct(
            self.peptides.sequences.len(),
            psms.map(|psm| self.peptides.plain(self.psms.peptidoform[psm])),
        )
    }

    /// The proteins that the PSMs name for each peptide, with few repeats.
    pub(crate) fn protein_links(
        &self,
        psms: impl Iterator<Item = PsmId>,
    ) -> Vec<(PeptideId, ProteinId)> {
        let mut links: Vec<(PeptideId, ProteinId)> = Vec::new();
        // A peptide's PSMs nearly always name the same proteins as its last one.
        let mut last: Column<PeptideId, u32> = filled(0, self.peptides.count());
        for psm in psms {
            let peptide = self.peptide_of(psm);
            let own = self.psms.proteins(psm).map(|protein| (peptide, protein));
            let known =
                links[last[peptide] as usize..].iter().take(self.psms.occurrences[psm].len());
            if !own.clone().eq(known.copied()) {
                last[peptide] = links.len() as u32;
                links.extend(own);
            }
        }
        links
    }

    pub(crate) fn matched_spectra(&self) -> usize {
        self.count_scans(self.psms.spectrum.iter().copied())
    }

    /// For writers that go through the PSMs in about their order.
    pub(crate) fn preload_peptides_from(&self, psm: PsmId) {
        self.peptides.preload_from(psm, &self.psms.peptidoform);
    }

    pub(crate) fn preload_accessions_from(&self, psm: PsmId) {
        if let Some(next) = due_for_preloading(psm, self.psms.len()) {
            self.proteins.preload(next.flat_map(|psm| self.psms.proteins(psm.into())));
        }
    }

    pub(crate) fn run_of(&self, psm: PsmId) -> RunId {
        self.spectra.run[self.psms.spectrum[psm]]
    }

    /// What the runs are called where people read them.
    pub(crate) fn run_names(&self) -> Column<RunId, String> {
        let labels: Vec<_> = self.runs.iter_enumerated().map(|(id, run)| run.label(id)).collect();
        distinct_run_names(&labels).into()
    }

    pub(crate) fn peptide_of(&self, psm: PsmId) -> PeptideId {
        self.peptides.peptide(self.psms.peptidoform[psm])
    }

    pub(crate) fn peptides_of_psms(&self) -> Column<PsmId, PeptideId> {
        tabulated(self.psms.len(), |psm| self.peptide_of(psm))
    }

    pub(crate) fn psms_by_peptide(
        &self,
        psms: impl Iterator<Item = PsmId> + Clone,
    ) -> Ragged<PeptideId, PsmId> {
        let peptides = self.peptides_of_psms();
        Ragged::from_pairs(self.peptides.count(), psms.map(|psm| (peptides[psm], psm)))
    }

    /// Each spectrum's PSMs, by search and then best first.
    pub(crate) fn psms_by_spectrum(&self) -> Ragged<SpectrumId, PsmId> {
        let pairs = self.psms.spectrum.iter_enumerated().map(|(psm, &spectrum)| (spectrum, psm));
        let mut lists = Ragged::from_pairs(self.spectra.len(), pairs);
        let ranking = self.ranking();
        let score = |psm| ranking.oriented(psm).unwrap_or(f64::NEG_INFINITY);
        for spectrum in self.spectra.run.keys() {
            lists.row_mut(spectrum).sort_by(|&a, &b| {
                self.psms.search[a].cmp(&self.psms.search[b]).then(score(b).total_cmp(&score(a)))
            });
        }
        lists
    }

    /// In an order that does not depend on the order of the input.
    pub(crate) fn psms_best_first(&self) -> Vec<PsmId> {
        use rayon::slice::ParallelSliceMut;
        let Self { psms, scores, .. } = self;
        let (ranking, q_values) = (self.ranking(), scores.named(ScoreType::OWN_Q_VALUE));
        let rank = |psm| {
            let is_runner_up = q_values.is_some_and(|q_values| q_values.get(psm).is_none());
            (is_runner_up, -ranking.oriented(psm).unwrap_or(f64::NEG_INFINITY), psm)
        };
        let mut ranked: Vec<_> = psms.ids().map(rank).collect();
        ranked.par_sort_by(|a, b| {
            a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then_with(|| self.compare_psms(a.2, b.2))
        });
        ranked.into_iter().map(|(.., psm)| psm).collect()
    }

    /// Breaks ties between equal scores by all else that tables show of a PSM.
    pub(crate) fn compare_psms(&self, a: PsmId, b: PsmId) -> std::cmp::Ordering {
        let place = |psm: PsmId| {
            let spectrum = self.spectra.get(self.psms.spectrum[psm]);
            let sequence = self.peptides.sequence(self.psms.peptidoform[psm]);
            (sequence, self.runs[spectrum.run].title(), spectrum.native_id)
        };
        place(a).cmp(&place(b)).then_with(|| self.details(a).cmp(&self.details(b)))
    }

    /// Slow, but only PSMs of one sequence in one scan, or without a scan, get this far.
    fn details(&self, psm: PsmId) -> impl Ord {
        let spectrum = self.spectra.get(self.psms.spectrum[psm]);
        let sites = self.peptides.sites(self.psms.peptidoform[psm]).iter();
        let sites: Vec<_> = sites
            .map(|site| {
                (site.position, format!("{:?}", self.peptides.modifications[site.modification]))
            })
            .collect();
        let mut accessions: Vec<_> =
            self.psms.proteins(psm).map(|id| self.proteins.accession(id)).collect();
        accessions.sort_unstable();
        let numbers = [spectrum.mz, spectrum.retention_time].map(|value| value.map(f64::to_bits));
        let engine = &self.searches[self.psms.search[psm]].metadata.engine;
        (sites, self.psms.charge[psm], numbers, accessions, engine)
    }

    /// The score that orders each search's PSMs: the assessed one, or else its main score.
    pub(crate) fn ranking(&self) -> ScorePerSearch<'_> {
        self.score_per_search(|search| match &search.assessment {
            Some(assessment) => Some(&assessment.ranked_by),
            None => search.main_score.as_ref(),
        })
    }

    /// The PEPs that the assessment found or estimated.
    pub(crate) fn peps(&self) -> ScorePerSearch<'_> {
        self.score_per_search(|search| search.assessment.as_ref()?.pep.as_ref())
    }

    fn score_per_search(&self, name: impl Fn(&Search) -> Option<&String>) -> ScorePerSearch<'_> {
        let scores = self.searches.iter().map(|search| self.scores.named(name(search)?));
        ScorePerSearch { searches: &self.psms.search, scores: scores.collect() }
    }

    /// The distinct pairs of search engine and version.
    pub(crate) fn engines(&self) -> Vec<(&str, &str)> {
        let mut engines = Vec::new();
        for Search { metadata, .. } in &self.searches {
            let engine = (metadata.engine.as_str(), metadata.engine_version.as_str());
            engines.extend((!engines.contains(&engine)).then_some(engine));
        }
        engines
    }

    /// That of all searches. A mixture counts as matches to spectra.
    pub(crate) fn unit(&self) -> Unit {
        let first = self.searches.first().map(|search| search.unit).unwrap_or_default();
        if self.searches.iter().all(|search| search.unit == first) { first } else { Unit::Spectrum }
    }

    pub(crate) fn has_decoys(&self) -> bool {
        self.psms.decoy.contains(&Some(true))
    }

    /// The result files, for messages.
    pub(crate) fn sources(&self) -> String {
        let mut sources: Vec<_> = self.searches.iter().flat_map(|search| &search.sources).collect();
        sources.dedup();
        let more = if sources.len() > 3 { ", ..." } else { "" };
        sources.iter().take(3).map(|name| name.as_str()).collect::<Vec<_>>().join(", ") + more
    }
}

/// One score column for each search, looked up by PSM.
pub struct ScorePerSearch<'a> {
    searches: &'a Column<PsmId, SearchId>,
    pub scores: Column<SearchId, Option<&'a Score>>,
}

impl<'a> ScorePerSearch<'a> {
    #[inline]
    pub fn of(&self, psm: PsmId) -> Option<&'a Score> {
        if let [only] = self.scores.raw[..] { only } else { self.scores[self.searches[psm]] }
    }

    pub fn oriented(&self, psm: PsmId) -> Option<f64> {
        self.of(psm)?.oriented(psm)
    }

    pub fn pep(&self, psm: PsmId) -> Option<f64> {
        self.of(psm)?.pep(psm)
    }

    /// The columns in use, each once.
    pub fn distinct(&self) -> Vec<&'a Score> {
        let mut scores: Vec<_> = self.scores.iter().flatten().copied().collect();
        scores.order_by_key(|score| score.name());
        scores.dedup_by_key(|score| score.name());
        scores
    }
}

pub(super) fn distinct<I: Id>(table_len: usize, ids: impl Iterator<Item = I>) -> usize {
    let mut seen: Column<I, bool> = filled(false, table_len);
    for id in ids {
        seen[id] = true;
    }
    seen.iter().filter(|&&is_seen| is_seen).count()
}
