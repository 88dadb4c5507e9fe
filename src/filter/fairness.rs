//! Whether a filter treats a decoy as it treats a wrong target. If it removes more of the decoys, those that
//! are left understate the errors. Only a filter that can see names or flags is able to.

use crate::model::{Column, PsmCounts, PsmId, ScoreType, Tables};

/// Targets beyond this q-value are mostly wrong, so they show what a fair filter would leave of the decoys.
const DOUBTFUL_Q_VALUE: f64 = 0.05;
const FEWEST_DOUBTFUL: usize = 20;

/// Takes the counts before and after the filter.
pub fn is_against_decoys(before: PsmCounts, after: PsmCounts) -> bool {
    if before.decoys == after.decoys || before.targets == 0 {
        return false;
    }
    let expected = before.decoys as f64 * after.targets as f64 / before.targets as f64;
    let missing = expected - after.decoys as f64;
    let leaves_just_the_targets = after.decoys == 0 && after.targets == before.targets;
    leaves_just_the_targets || missing > f64::max(0.2 * expected, 3.0 * expected.sqrt())
}

pub fn is_against_decoy_psms(
    data: &Tables,
    before: &Column<PsmId, bool>,
    after: &Column<PsmId, bool>,
) -> bool {
    let [doubtful_before, doubtful_after] = [before, after].map(|marks| count(data, marks, true));
    if doubtful_before.targets >= FEWEST_DOUBTFUL {
        is_against_decoys(doubtful_before, doubtful_after)
    } else {
        is_against_decoys(count(data, before, false), count(data, after, false))
    }
}

fn count(data: &Tables, marks: &Column<PsmId, bool>, only_doubtful_targets: bool) -> PsmCounts {
    let q_values = data.scores.named(ScoreType::OWN_Q_VALUE);
    let mut counts = PsmCounts::default();
    for psm in marks.keys().filter(|&psm| marks[psm]) {
        let is_doubtful = q_values.and_then(|q| q.get(psm)).is_some_and(|q| q > DOUBTFUL_Q_VALUE);
        if data.psms.is_decoy(psm) || is_doubtful || !only_doubtful_targets {
            counts.add(data.psms.is_decoy(psm));
        }
    }
    counts
}
