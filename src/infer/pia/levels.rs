//! PIA's three results. Each starts from all PSMs, so a level's filters affect that level alone.

use super::{Analysis, Level, Proteins};
use crate::base::error::{Error, Result};
use crate::confidence::combine;
use crate::confidence::qvalue::{Estimator, Ranked};
use crate::filter::{self, Gate, warn_of_idle};
use crate::infer::{self, Method};
use crate::model::{
    self, Assessment, Column, Dataset, GroupFdr, PsmId, RateSource, ScoreType, Selection, Tables,
    filled,
};

pub fn psm_level(all: &Dataset, analysis: &Analysis) -> Result<Dataset> {
    let others = analysis.psms.filters.iter().filter(|filter| filter.level != filter::Item::Psm);
    warn_of_idle(others, "psmFilters are applied to PSMs only");
    passing_psms(all, analysis, &analysis.psms)
}

fn passing_psms(all: &Dataset, analysis: &Analysis, level: &Level) -> Result<Dataset> {
    if level.file > all.searches.len() {
        return Err(Error::illegal(format!(
            "there is no input file {}; the last is {}",
            level.file,
            all.searches.len()
        )));
    }
    let mut data = all.clone();
    if level.file != 0 {
        // A single file's view has no sets, so a q-value there is the PSM's own.
        data.annotate(|data| data.scores.remove(ScoreType::OWN_SET_Q_VALUE));
    }
    filter::prepare(&mut data, &level.filters);
    let mut keep = data
        .psms
        .search
        .iter()
        .map(|&search| level.file == 0 || usize::from(search) + 1 == level.file)
        .collect();
    Gate::new(&data, analysis.rules(), &level.filters)?.sift_psms(&mut keep);
    data.keep_psms(&keep, Selection::Blind);
    Ok(data)
}

pub fn peptide_level(all: &Dataset, analysis: &Analysis, level: &Level) -> Result<Dataset> {
    warn_of_idle(
        level.filters.iter().filter(|filter| filter.level == filter::Item::Protein),
        "peptideFilters are applied to PSMs and peptides only",
    );
    let mut all = all.clone();
    // A filter on a peptide's q-value has to find its column before the peptides are made.
    for name in [ScoreType::OWN_PEPTIDE_Q_VALUE, ScoreType::OWN_PEPTIDE_FDR_SCORE] {
        all.annotate(|all| all.scores.column(ScoreType::named(name)));
    }
    let mut data = passing_psms(&all, analysis, level)?;
    let candidates = [ScoreType::OWN_COMBINED_FDR_SCORE, ScoreType::OWN_FDR_SCORE]
        .into_iter()
        .skip(usize::from(level.file != 0));
    if let Some(name) = candidates
        .into_iter()
        .find(|name| data.scores.named(name).is_some_and(|score| score.has_values()))
    {
        rank_by(&mut data, name);
    }
    data.change(&[model::Level::PsmRates], rate_peptides);
    let mut keep = filled(true, data.psms.len());
    Gate::new(&data, analysis.rules(), &level.filters)?.sift_peptides(&mut keep);
    data.keep_psms(&keep, Selection::Blind);
    Ok(data)
}

/// Each of PIA's levels orders the PSMs by a score of its own, and keeps their q-values.
fn rank_by(data: &mut Dataset, name: &str) {
    data.change(&[model::Level::Ranking, model::Level::PsmRates], |data| {
        for search in &mut data.searches {
            search.assessment = Some(Assessment::without_peps(name.to_owned()));
        }
    });
}

fn rate_peptides(data: &mut Tables) {
    let (ranking, by_peptide) = (data.ranking(), data.psms_by_peptide(data.psms.ids()));
    let best = |(_, psms): (_, &'_ [PsmId])| {
        let score = psms.iter().filter_map(|&psm| ranking.oriented(psm)).reduce(f64::max)?;
        Some((
            psms.to_vec(),
            Ranked { score, decoy: psms.iter().all(|&psm| data.psms.is_decoy(psm)), pep: None },
        ))
    };
    let higher_is_better = ranking.distinct().iter().all(|score| score.score_type.higher_is_better);
    let mut columns: [Column<PsmId, f64>; 2] = [(); 2].map(|()| filled(f64::NAN, data.psms.len()));
    for (psms, q, fdr_score) in combine::rate(
        by_peptide.rows().filter_map(best).collect(),
        higher_is_better,
        Estimator::Pia,
    ) {
        for psm in psms {
            (columns[0][psm], columns[1][psm]) = (q, fdr_score);
        }
    }
    for (name, values) in
        [ScoreType::OWN_PEPTIDE_Q_VALUE, ScoreType::OWN_PEPTIDE_FDR_SCORE].into_iter().zip(columns)
    {
        data.scores.replace(ScoreType::named(name), values);
    }
    data.peptide_q_value_source = Some(RateSource::Decoys);
}

/// All groups, before the protein filters.
pub fn protein_level(
    mut data: Dataset,
    analysis: &Analysis,
    proteins: &Proteins,
) -> Result<Dataset> {
    data.annotate(|data| crate::confidence::promote_annotation(data, &proteins.base_score));
    let base = data
        .scores
        .answering_to(&proteins.base_score)
        .first()
        .map(|score| score.name().to_owned())
        .ok_or_else(|| {
            let nearest = crate::base::tally::nearest(
                &proteins.base_score,
                data.scores
                    .iter()
                    .map(|(_, score)| score.score_type.pia_name().unwrap_or(score.name())),
            );
            Error::illegal(format!(
                "there is no score '{}' for scoringBaseScore",
                proteins.base_score
            ))
            .remedy(format!("The nearest is '{nearest}'."))
        })?;
    rank_by(&mut data, &base);
    let mut filters = proteins.inference_filters.clone();
    if proteins.method == Method::SpectrumExtractor && base == ScoreType::OWN_COMBINED_FDR_SCORE {
        let tests_members = |filter: &filter::Filter| {
            filter.level == filter::Item::Psm
                && filter.score().is_some_and(|name| {
                    !["combined", "average", "psm_q"].iter().any(|word| name.contains(word))
                })
        };
        warn_of_idle(
            filters.iter().filter(|filter| tests_members(filter)),
            "on the Combined FDR Score, the Spectrum Extractor tests whole sets only",
        );
        filters.retain(|filter| !tests_members(filter));
    }
    let settings = infer::Settings {
        method: proteins.method,
        psm_fdr: Some(1.0),
        psm_pep: Some(1.0),
        scoring: proteins.scoring,
        score_all_psms: proteins.all_psms,
        group_fdr: Some(GroupFdr::Pia),
        filters,
        rules: analysis.rules(),
        ..infer::Settings::default()
    };
    infer::run_on_assessed(&mut data, &settings)?;
    data.change(&[model::Level::GroupRates], |data| {
        let Some(inference) = &mut data.inference else { return };
        inference.threshold = None;
        if !proteins.has_fdr {
            inference.q_value_source = None;
            for group in &mut inference.groups {
                group.rating.q_value = None;
            }
        }
    });
    Ok(data)
}
