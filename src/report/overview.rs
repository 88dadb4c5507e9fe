//! The figures and the text of the page's first view.

use serde_json::{Value, json};

use super::paths::Paths;
use super::{Report, methods, runs};
use crate::model::{ScoreKind, ScoreType, Search, Tables, Tolerance};

const BINS: usize = 60;
/// Wide enough for an ion trap.
const FALLBACK_TOLERANCE: Tolerance = Tolerance { value: 0.5, ppm: false };

pub fn describe(report: &Report, study: &runs::Study) -> Value {
    let (data, inference) = (report.fates.data, report.fates.inference);
    let given = report.fragment_tolerance.map(|value| Tolerance { value, ppm: false });
    let searched = data
        .searches
        .iter()
        .find_map(|search| search.metadata.fragment_tolerance.filter(|known| known.value > 0.0));
    let errors = study.mass_errors.iter().map(|&ppm| (f64::from(ppm), 0)).collect();
    let mut overview = json!({
        "summary": report.summary,
        "searches": data.searches.iter().map(describe_search).collect::<Vec<_>>(),
        "methods": methods::describe(data, inference, &report.summary),
        "scores": scores(data),
        "massErrors": histogram("Precursor error (ppm)", errors),
        "tolerance": given.or(searched).unwrap_or(FALLBACK_TOLERANCE),
        "allPsms": data.psms.len(),
    });
    Paths::of(data, &report.paths).shorten(&mut overview);
    overview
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
