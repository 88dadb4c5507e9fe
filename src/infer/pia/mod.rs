//! Runs an analysis by PIA's settings and conventions (Uszkoreit et al. 2019), so that its users get
//! the results that they know. `docs/using/pia.md` says where these differ from Protea's own.

mod import;
mod levels;

pub use import::adopt;
pub use levels::{peptide_level, protein_level, psm_level};

use crate::base::error::{Error, Result};
use crate::confidence::combine::{self, Combination};
use crate::filter::Filter;
use crate::infer::{Method, Scoring};
use crate::model::{
    self, Assessment, Column, Dataset, RateSource, Rules, RunRecord, ScoreType, SearchId, Tables,
};

/// PIA's name for taking the files' own decoy flags.
pub const BY_FLAGS: &str = "searchengine";

#[derive(Debug)]
pub struct Analysis {
    pub sets: bool,
    pub modifications_count: bool,
    /// Has to match a whole accession.
    pub decoy_pattern: String,
    pub needs_decoys: bool,
    pub top_identifications: usize,
    pub preferred_scores: Vec<String>,
    /// The files to rate, counted from 1, unless all are.
    pub rated_files: Option<Vec<usize>>,
    pub combines: bool,
    pub psms: Level,
    pub peptides: Option<Level>,
    pub proteins: Option<Proteins>,
}

#[derive(Debug)]
pub struct Level {
    /// Counted from 1; 0 is the merged view.
    pub file: usize,
    pub filters: Vec<Filter>,
    pub export_file: Option<String>,
}

#[derive(Debug)]
pub struct Proteins {
    pub method: Method,
    pub inference_filters: Vec<Filter>,
    pub scoring: Scoring,
    pub base_score: String,
    pub all_psms: bool,
    pub has_fdr: bool,
    pub level: Level,
}

impl Analysis {
    fn rules(&self) -> Rules {
        Rules::Pia { sets: self.sets }
    }
}

/// Marks decoys, and computes the PSM-level scores that all three levels start from.
pub fn prepare(data: &mut Dataset, analysis: &Analysis) -> Result<()> {
    data.start_over_from(model::Level::Ranking);
    let levels = [model::Level::Evidence, model::Level::Ranking, model::Level::PsmRates];
    data.change(&levels, |data| mark_and_rate(data, analysis))
}

fn mark_and_rate(data: &mut Tables, analysis: &Analysis) -> Result<()> {
    import::pool_accessions(data, true);
    import::mark_decoys(data, &analysis.decoy_pattern)?;
    import::pool_accessions(data, false);
    data.counted_modifications =
        if analysis.modifications_count { vec!["all".to_owned()] } else { Vec::new() };
    crate::compile::distinguish_peptides(data)?;
    if analysis.needs_decoys && !data.has_decoys() {
        return Err(Error::incompatible(format!(
            "no decoys were found by decoyPattern '{}'",
            analysis.decoy_pattern
        ))
        .remedy(format!(
            "It has to match whole accessions, such as {}. Or set errorOnNoDecoys to false.",
            crate::compile::sample_accessions(data)
        ))
        .in_file(data.sources()));
    }
    let is_rated = |search: SearchId| {
        analysis.rated_files.as_ref().is_none_or(|files| files.contains(&(usize::from(search) + 1)))
    };
    let how = Combination {
        rules: analysis.rules(),
        preferred: &analysis.preferred_scores,
        top: analysis.top_identifications,
        searches: &is_rated,
    };
    let base_scores = combine::rate_searches(data, &how);
    if analysis.combines && analysis.sets {
        combine::rate_sets(data, &how);
    }
    for (search, base) in data.searches.iter_mut().zip(base_scores) {
        search.assessment = base.map(Assessment::without_peps);
    }
    // PIA always counts decoys, even if there are none.
    for run in &mut data.runs {
        run.record =
            RunRecord { q_value_source: Some(RateSource::Decoys), had_decoys: true, ..run.record };
    }
    let in_file = data.scores.named(ScoreType::OWN_FILE_Q_VALUE);
    let q_values: Column<_, _> =
        data.psms.ids().map(|psm| in_file.and_then(|q| q.get(psm)).unwrap_or(f64::NAN)).collect();
    data.scores.replace(ScoreType::named(ScoreType::OWN_Q_VALUE), q_values);
    data.scores.remove(ScoreType::OWN_FILE_Q_VALUE);
    Ok(())
}
