//! The first question: are a set's peptides more than chance matches? Targets and decoys are judged
//! alike, each as if it had no homologs.

use std::borrow::Cow;

use foldhash::HashMap;

use super::calibration::Calibration;
use super::levels::{PSEUDO_COUNTS, PerLevel, Profile, ROUNDS};
use super::{Evidence, Families, trace};
use crate::base::numeric::log_add;
use crate::infer::graph::SetNode;
use crate::model::Column;

/// The model gives long and short proteins the same levels, but in a proteome the long ones are fainter, and
/// so owe fewer peptides. The decoys choose by which power of the length the odds are raised to make up for it.
const LENGTH_RELIEFS: [f64; 4] = [0.25, 0.5, 0.75, 1.0];

pub fn log_odds(evidence: &Evidence, families: &Families) -> Column<SetNode, f64> {
    let masters: Vec<_> =
        evidence.graph.set_nodes().filter(|&set| families.is_master(set)).collect();
    let log_odds = by_model(evidence, &masters);
    if !evidence.graph.set_nodes().any(|set| evidence.problem.is_decoy(set)) {
        return log_odds;
    }
    let judged: Vec<_> = picked(evidence, &masters, &log_odds).collect();
    let lengths = evidence
        .for_all_sets(|set| (evidence.size(set) / evidence.constants.short_size).max(1.0).ln());
    let relieved = |set: SetNode, relief: f64| log_odds[set] + relief * lengths[set];
    let calibrate = |relief: f64| {
        let sets =
            judged.iter().map(|&set| (relieved(set, relief), evidence.problem.is_decoy(set)));
        Calibration::fit(sets, evidence.constants.trust)
    };
    let (mut relief, mut calibration) = (0.0, calibrate(0.0));
    let are_lengths_known = evidence.population.first() != evidence.population.last();
    for other in LENGTH_RELIEFS.into_iter().filter(|_| are_lengths_known) {
        let trial = calibrate(other);
        // A standard normal prior on the relief decides where decoys are few.
        if trial.log_likelihood - other.powi(2) / 2.0
            > calibration.log_likelihood - relief * relief / 2.0
        {
            (relief, calibration) = (other, trial);
        }
    }
    evidence.for_all_sets(|set| calibration.correct(relieved(set, relief)))
}

fn by_model(evidence: &Evidence, masters: &[SetNode]) -> Column<SetNode, f64> {
    let profiles = evidence.for_all_sets(|set| profile(evidence, set));
    let targets = masters.iter().filter(|&&set| !evidence.problem.is_decoy(set));
    let targets: Vec<_> = targets.map(|&set| &profiles[set]).collect();
    let odds = prior_odds(evidence, &targets);
    evidence.for_all_sets(|set| log_add(profiles[set].log_ratio(&odds), as_trace(evidence, set)))
}

/// The log-odds that the set is a trace.
fn as_trace(evidence: &Evidence, set: SetNode) -> f64 {
    let seen = evidence.graph.peptides[set].iter().copied();
    let log_ratio = trace::log_ratio(evidence, seen, evidence.size(set));
    evidence.constants.trace_odds.ln() + trace::if_real(log_ratio)
}

fn profile(evidence: &Evidence, set: SetNode) -> Profile {
    let seen = &evidence.graph.peptides[set];
    let unseen = (evidence.size(set) - seen.len() as f64).max(0.0);
    evidence.levels.profile_if_real(seen.iter().map(|&peptide| evidence.ratios[peptide]), unseen)
}

/// Learns by EM the odds that a protein is present at each level.
///
/// Proteins that showed nothing are not in the graph, so each level's count is set against the
/// number of proteins that would have been visible at that level.
fn prior_odds(evidence: &Evidence, targets: &[&Profile]) -> PerLevel {
    let visible = visible_per_level(evidence);
    let mut odds = divided(PSEUDO_COUNTS.map(|share| share * (1 + targets.len()) as f64), visible);
    for _ in 0..ROUNDS {
        let mut counts = PSEUDO_COUNTS;
        for profile in targets {
            profile.credit(&mut counts, &odds, profile.posterior(&odds));
        }
        odds = divided(counts, visible);
    }
    odds
}

fn divided(counts: PerLevel, totals: PerLevel) -> PerLevel {
    std::array::from_fn(|level| counts[level] / totals[level])
}

fn visible_per_level(evidence: &Evidence) -> PerLevel {
    evidence.levels.0.map(|level| {
        let equals = evidence.population.chunk_by(f64::eq);
        let visible = equals.map(|sizes| sizes.len() as f64 * (1.0 - (1.0 - level).powf(sizes[0])));
        (visible.sum::<f64>() / evidence.redundancy).max(level)
    })
}

/// The masters that their target or decoy counterpart does not beat. A chance match to a present
/// protein makes no false group, so one to its decoy must not count as one.
fn picked<'a>(
    evidence: &'a Evidence,
    masters: &'a [SetNode],
    log_odds: &'a Column<SetNode, f64>,
) -> impl Iterator<Item = SetNode> {
    let problem = evidence.problem;
    let mut by_name: HashMap<_, f64> = HashMap::default();
    for set in evidence.graph.set_nodes() {
        for name in pairing_names(evidence, set) {
            by_name.insert((name, problem.is_decoy(set)), log_odds[set]);
        }
    }
    masters.iter().copied().filter(move |&set| {
        let counterpart_is_decoy = !problem.is_decoy(set);
        pairing_names(evidence, set).all(|name| {
            let counterpart = by_name.get(&(name, counterpart_is_decoy));
            counterpart.is_none_or(|&theirs| theirs <= log_odds[set])
        })
    })
}

fn pairing_names<'a>(evidence: &Evidence<'a>, set: SetNode) -> impl Iterator<Item = Cow<'a, str>> {
    let pairing = evidence.problem.pairing;
    evidence.graph.members[set].iter().map(move |&member| pairing.name(member))
}
