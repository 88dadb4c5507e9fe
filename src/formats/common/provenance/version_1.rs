//! Files of format version 1 do not say where their q-values come from, or what has been removed. It is
//! worked out from what they hold.

use super::record::runs_that_miss_decoys;
use crate::model::{GroupFdr, RateSource, Remaining, ScoreType, Tables};

/// What the tools' recorded settings and the remains of decoys tell.
#[derive(Clone, Copy)]
struct History {
    /// Version 1 counted decoys if there were any, and else went by the probabilities.
    source: RateSource,
    has_lost_decoys: bool,
    is_passing_list: bool,
}

pub fn migrate(data: &mut Tables) {
    find_pep_sources(data);
    // Decoys that have gone leave their tag behind, or the PEPs that were learned from them.
    let had_decoys = data.has_decoys()
        || data.proteins.decoy_tag.is_some()
        || data.pep_sources().contains(&RateSource::Decoys);
    let history = History {
        source: if had_decoys { RateSource::Decoys } else { RateSource::Probabilities },
        has_lost_decoys: had_decoys && !data.has_decoys(),
        is_passing_list: setting(data, "keep") == Some("passing")
            && data.inference.is_some()
            && !data.has_decoys(),
    };
    describe_runs(data, history);
    describe_groups(data, history);
    data.peptide_q_value_source =
        data.scores.named(ScoreType::OWN_PEPTIDE_Q_VALUE).map(|_| history.source);
}

fn setting<'a>(data: &'a Tables, name: &str) -> Option<&'a str> {
    data.settings.get(name).map(String::as_str)
}

fn find_pep_sources(data: &mut Tables) {
    for search in &mut data.searches {
        let Some(assessment) = &mut search.assessment else { continue };
        let ranked_by =
            Some(assessment.ranked_by.as_str()).filter(|&name| name != ScoreType::OWN_PEP);
        let basis =
            ranked_by.or(search.main_score.as_deref()).and_then(|name| data.scores.named(name));
        let is_given = basis.is_some_and(|score| score.score_type.gives_pep());
        let source = if is_given { RateSource::Input } else { RateSource::Decoys };
        assessment.pep_source = assessment.pep.as_ref().map(|_| source);
    }
}

fn describe_runs(data: &mut Tables, history: History) {
    let History { source, has_lost_decoys, is_passing_list } = history;
    let remaining = if setting(data, "reduce").is_some() {
        Remaining::Reduced
    } else if is_passing_list || has_lost_decoys || setting(data, "psm_filter").is_some() {
        Remaining::Filtered
    } else {
        Remaining::All
    };
    let counts = data.psms_per_run();
    let misses_decoys = runs_that_miss_decoys(data, &counts);
    let has_q_values = data.scores.named(ScoreType::OWN_Q_VALUE).is_some();
    for (id, run) in data.runs.iter_mut_enumerated() {
        run.record.q_value_source = has_q_values.then_some(source);
        run.record.had_decoys = has_q_values && (has_lost_decoys || counts[id].decoys > 0);
        run.record.decoys_removed = has_lost_decoys && (is_passing_list || misses_decoys[id]);
        run.record.remaining = remaining;
    }
}

fn describe_groups(data: &mut Tables, history: History) {
    let native_fdr = setting(data, "method").map(|method| match method {
        "adaptive" | "gnn" => GroupFdr::Posterior,
        "proinfer" => GroupFdr::ProInfer,
        _ => GroupFdr::Picked,
    });
    let has_lost_groups = setting(data, "protein_filter").is_some()
        || setting(data, "two_peptide_rule") == Some("true");
    let filtered_decoys =
        setting(data, "psm_filter").is_some_and(|filters| filters.to_lowercase().contains("decoy"));
    let Some(inference) = &mut data.inference else { return };
    let misses_decoy_groups = history.has_lost_decoys
        && inference.groups.iter().all(|group| !group.is_decoy(&data.proteins));

    inference.native_fdr = native_fdr.unwrap_or(inference.group_fdr);
    inference.is_partial = history.is_passing_list || has_lost_groups || misses_decoy_groups;
    inference.cut_at = inference.applied_threshold().filter(|_| history.is_passing_list);
    // A filter on PSMs came before inference, which then had no decoys to count.
    let source = if misses_decoy_groups && filtered_decoys {
        RateSource::Probabilities
    } else {
        history.source
    };
    inference.q_value_source = inference.has_q_values().then_some(source);
    if inference.group_fdr != inference.native_fdr {
        data.settings.insert("group_fdr".to_owned(), inference.group_fdr.name().to_owned());
    }
}
