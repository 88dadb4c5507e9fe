//! The figures and the text of the page's first view.

use serde_json::{Value, json};

use super::{Report, methods};
use crate::confidence::CUSTOMARY_FDR;
use crate::model::chemistry::calculated_mz;
use crate::model::{PsmId, ScoreKind, ScoreType, Search, Tables, Tolerance};

const BINS: usize = 60;
/// Precursors are often picked at a heavier isotope.
const ISOTOPE_STEP: f64 = 1.003_354_8;
/// Wide enough for an ion trap.
const FALLBACK_TOLERANCE: Tolerance = Tolerance { value: 0.5, ppm: false };

pub fn describe(report: &Report) -> Value {
    let (data, inference) = (report.fates.data, report.fates.inference);
    let given = report.fragment_tolerance.map(|value| Tolerance { value, ppm: false });
    let searched = data
        .searches
        .iter()
        .find_map(|search| search.metadata.fragment_tolerance.filter(|known| known.value > 0.0));
    json!({
        "summary": report.summary,
        "searches": data.searches.iter().map(describe_search).collect::<Vec<_>>(),
        "methods": methods::describe(data, inference),
        "scores": scores(data),
        "massErrors": mass_errors(data),
        "tolerance": given.or(searched).unwrap_or(FALLBACK_TOLERANCE),
        "allPsms": data.psms.len(),
    })
}

fn describe_search(search: &Search) -> Value {
    let metadata = &search.metadata;
    let engine = format!("{} {}", metadata.engine, metadata.engine_version);
    json!({
        "files": search.sources,
        "format": search.kind_of_file(),
        "engine": engine.trim(),
        "database": metadata.database,
    })
}

/// Of each spectrum's best PSM. Probabilities and E-values span orders of magnitude.
fn scores(data: &Tables) -> Option<Value> {
    let (ranking, q_values) = (data.ranking(), data.scores.named(ScoreType::OWN_Q_VALUE));
    let score = *ranking.distinct().first()?;
    let best = data.psms.ids().filter(|&psm| q_values.is_none_or(|q| q.get(psm).is_some()));
    let mut values: Vec<(f64, usize)> =
        best.filter_map(|psm| Some((score.get(psm)?, data.psms.is_decoy(psm).into()))).collect();
    let ScoreType { higher_is_better, kind, .. } = score.score_type;
    let floor = values.iter().map(|pair| pair.0).filter(|&value| value > 0.0).fold(0.5, f64::min);
    let (prefix, scale): (_, fn(f64) -> f64) = match kind {
        ScoreKind::Pep => ("log10 odds by ", |pep| (1.0 / pep.min(0.9999) - 1.0).log10()),
        _ if !higher_is_better && values.iter().all(|&(value, _)| value >= 0.0) => {
            ("−log10 ", |value| 0.0 - value.log10())
        }
        _ => return histogram(score.name(), values),
    };
    for (value, _) in &mut values {
        *value = scale(value.max(floor).max(1e-300));
    }
    histogram(&format!("{prefix}{}", score.name()), values)
}

fn mass_errors(data: &Tables) -> Option<Value> {
    let q_values = data.scores.named(ScoreType::OWN_Q_VALUE);
    let mut errors = Vec::new();
    for psm in data.psms.ids().filter(|&psm| !data.psms.is_decoy(psm)) {
        if q_values.is_none_or(|q| q.get(psm).is_some_and(|q| q <= CUSTOMARY_FDR)) {
            errors.extend(mass_error(data, psm).map(|ppm| (ppm, 0)));
        }
    }
    histogram("Precursor error (ppm)", errors)
}

/// In ppm, from the nearest isotope.
fn mass_error(data: &Tables, psm: PsmId) -> Option<f64> {
    let (measured, charge) = (data.spectra.get(data.psms.spectrum[psm]).mz?, data.psms.charge[psm]);
    let calculated = calculated_mz(&data.peptides, data.psms.peptidoform[psm], charge)?;
    let step = ISOTOPE_STEP / f64::from(charge).abs();
    let isotopes = ((measured - calculated) / step).round().clamp(-1.0, 3.0);
    Some(1e6 * (measured - isotopes * step - calculated) / calculated)
}

/// Takes pairs of value and series. The outermost bins also hold the outliers.
fn histogram(label: &str, mut values: Vec<(f64, usize)>) -> Option<Value> {
    let (last, outliers) = (values.len().checked_sub(1)?, values.len() / 200);
    let [low, high] = [outliers, last - outliers]
        .map(|rank| values.select_nth_unstable_by(rank, |a, b| a.0.total_cmp(&b.0)).1.0);
    let width = Some((high - low) / BINS as f64).filter(|width| width.is_normal()).unwrap_or(1.0);
    let mut counts = [vec![0_usize; BINS], vec![0; BINS]];
    for (value, series) in values {
        counts[series][(((value - low) / width) as usize).min(BINS - 1)] += 1;
    }
    Some(
        json!({"label": label, "low": low, "width": width, "targets": counts[0], "decoys": counts[1]}),
    )
}
