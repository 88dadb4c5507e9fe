//! The first question: are a set's peptides more than chance matches? Targets and decoys are judged
//! alike, each as if it had no relatives.

use foldhash::HashMap;
use rayon::prelude::*;

use super::calibration::Calibration;
use super::levels::{PSEUDO_COUNTS, PerLevel, Profile, ROUNDS};
use super::{Evidence, Families};
use crate::base::numeric::probability;
use crate::infer::graph::SetNode;
use crate::model::Column;

pub fn log_odds(evidence: &Evidence, families: &Families) -> Column<SetNode, f64> {
    let founders: Vec<_> =
        evidence.graph.set_nodes().filter(|&set| families.is_founder(set)).collect();
    let log_odds = by_model(evidence, &founders);
    if !evidence.graph.set_nodes().any(|set| evidence.problem.is_decoy(set)) {
        return log_odds;
    }
    let judged = picked(evidence, &founders, &log_odds)
        .map(|set| (log_odds[set], evidence.problem.is_decoy(set)));
    let calibration = Calibration::fit(judged, evidence.constants.trust);
    log_odds.iter().map(|&value| calibration.correct(value)).collect()
}

/// Learns by EM how many proteins there are at each level.
fn by_model(evidence: &Evidence, founders: &[SetNode]) -> Column<SetNode, f64> {
    let profile = |index: usize| {
        let seen = &evidence.graph.peptides[index.into()];
        let unseen = (evidence.size(index.into()) - seen.len() as f64).max(0.0);
        evidence
            .levels
            .profile_if_real(seen.iter().map(|&peptide| evidence.ratios[peptide]), unseen)
    };
    let profiles: Vec<Profile> =
        (0..evidence.graph.members.len()).into_par_iter().map(profile).collect();
    let targets = founders.iter().filter(|&&set| !evidence.problem.is_decoy(set));
    let targets: Vec<_> = targets.map(|&set| &profiles[usize::from(set)]).collect();

    // Proteins that showed nothing are not in the graph, so each level's count is set against the
    // number of proteins that would have been visible at that level.
    let visible = visible_per_level(evidence);
    let priors = |counts: PerLevel| -> PerLevel {
        std::array::from_fn(|level| counts[level] / visible[level])
    };
    let start = priors(PSEUDO_COUNTS.map(|share| share * (1 + targets.len()) as f64));
    let odds = (0..ROUNDS).fold(start, |odds, _| {
        let mut counts = PSEUDO_COUNTS;
        for profile in &targets {
            profile.credit(&mut counts, &odds, probability(profile.log_ratio(&odds)));
        }
        priors(counts)
    });
    profiles.iter().map(|profile| profile.log_ratio(&odds)).collect()
}

fn visible_per_level(evidence: &Evidence) -> PerLevel {
    evidence.levels.0.map(|level| {
        let equals = evidence.population.chunk_by(f64::eq);
        let visible = equals.map(|sizes| sizes.len() as f64 * (1.0 - (1.0 - level).powf(sizes[0])));
        (visible.sum::<f64>() / evidence.redundancy).max(level)
    })
}

/// The founders that no target or decoy twin beats. A chance match to a present protein makes no
/// false group, so one to its decoy must not count as one.
fn picked<'a>(
    evidence: &'a Evidence,
    founders: &'a [SetNode],
    log_odds: &'a Column<SetNode, f64>,
) -> impl Iterator<Item = SetNode> {
    let (problem, proteins) = (evidence.problem, &evidence.problem.data.proteins);
    let names = |set: SetNode| {
        evidence.graph.members[set]
            .iter()
            .map(|&member| proteins.pairing_name(member, problem.settings.by_gene))
    };
    let mut best: HashMap<_, f64> = HashMap::default();
    for set in evidence.graph.set_nodes() {
        best.extend(names(set).map(|name| ((name, problem.is_decoy(set)), log_odds[set])));
    }
    founders.iter().copied().filter(move |&set| {
        let twin_is_decoy = !problem.is_decoy(set);
        names(set)
            .all(|name| best.get(&(name, twin_is_decoy)).is_none_or(|&twin| twin <= log_odds[set]))
    })
}
