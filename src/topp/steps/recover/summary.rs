//! What the log says of the predictions, and of the nearest misses if there are none.

use crate::base::tally::{counted, excerpt, significant, thousands};
use crate::recover::candidates::{self, Candidate};
use crate::recover::{Finding, Method, Recovery, Settings, Study};

const MOST_CANDIDATES: usize = 10;
const LOWER_SCORES: [f64; 5] = [0.9, 0.8, 0.7, 0.6, 0.5];
const HIGHER_P_VALUES: [f64; 3] = [0.05, 0.1, 0.2];

pub fn log(study: &Study, results: &[Recovery], method: Method, settings: &Settings) {
    let results = results.iter().filter(|found| found.prediction.method == method);
    let counts = results.clone().map(|found| found.verification);
    let predicted = counts.clone().map(|counts| counts.predicted).sum();
    log::info!(
        "{}: {} in {}{}.",
        method.name(),
        counted(predicted, "prediction"),
        counted(counts.clone().count(), "run"),
        verified(counts.map(|counts| counts.verified).sum())
    );
    if predicted > 0 {
        return;
    }
    let candidates = candidates::all(results);
    if candidates.is_empty() {
        return log::info!(
            "No run has a part of a complex of {} or more members. -min_complex_size admits smaller ones.",
            settings.min_complex_size
        );
    }
    log_best(study, &candidates);
    log_other_cut_offs(&candidates, method, settings);
}

fn verified(count: Option<usize>) -> String {
    count.map_or(String::new(), |count| format!(", of which {} are verified", thousands(count)))
}

/// Each protein with the run in which it does best.
fn log_best(study: &Study, candidates: &[Candidate]) {
    log::info!("These missing proteins come closest:");
    let mut seen = foldhash::HashSet::default();
    for one in candidates.iter().filter(|one| seen.insert(one.protein)).take(MOST_CANDIDATES) {
        let value = match one.finding {
            Finding::Probability(score) => format!("score {score:.3}"),
            Finding::Significance { p_value, .. } => format!("p-value {}", significant(p_value, 3)),
        };
        let gene = study.gene(one.protein).map_or(String::new(), |gene| format!(" ({gene})"));
        log::info!(
            "  {}{gene}: {value} in {}, which has {} of the {} members of the complex '{}'",
            study.name(one.protein),
            one.run,
            one.partners,
            study.matched.members[one.complex].len(),
            excerpt(study.matched.complexes[one.complex].title())
        );
    }
}

fn log_other_cut_offs(candidates: &[Candidate], method: Method, settings: &Settings) {
    let (option, mut cut_offs) = match method {
        Method::Protrec => (super::MIN_SCORE.name, LOWER_SCORES.to_vec()),
        _ => (super::MAX_P_VALUE.name, HIGHER_P_VALUES.to_vec()),
    };
    cut_offs.retain(|&cut_off| match method {
        Method::Protrec => cut_off < settings.min_score,
        _ => cut_off > settings.max_p_value,
    });
    for cut_off in cut_offs {
        let passing = candidates::passing(candidates, cut_off);
        let checks = passing.iter().map(|one| one.is_verified.map(usize::from));
        log::info!(
            "-{option} {cut_off} would give {}{}.",
            counted(passing.len(), "prediction"),
            verified(checks.sum::<Option<usize>>().filter(|_| !passing.is_empty()))
        );
    }
}
