//! Which runs the decoys stand for. Decoys of one run say nothing about the chance matches of another,
//! so counting them as if they did would make every q-value too low.

use crate::base::tally::{Tally, thousands};
use crate::model::{Column, PsmCounts, RateSource, Remaining, Run, RunId, Tables};

/// A run may well have no decoy if fewer than this many are to be expected.
const FEWEST_MISSED_DECOYS: usize = 10;

pub struct DecoyCover {
    counts: Column<RunId, PsmCounts>,
    /// Whether a run has decoys of its own to count.
    pub has_decoys: Column<RunId, bool>,
    /// Whether its targets face no decoys, and are too many to overlook.
    pub is_uncovered: Column<RunId, bool>,
}

impl DecoyCover {
    pub fn of(data: &Tables) -> Self {
        let counts = data.psms_per_run();
        let mut has_decoys = Column::new();
        let mut covered = PsmCounts::default();
        for (Run { record, .. }, own) in data.runs.iter().zip(&counts) {
            let has_own = !record.decoys_removed && (own.decoys > 0 || record.had_decoys);
            has_decoys.push(has_own);
            if has_own {
                covered.targets += own.targets;
                covered.decoys += own.decoys;
            }
        }
        let has_separate_decoys = counts.iter().any(|&own| is_file_of_decoys(own));
        let mut is_uncovered = Column::new();
        for (id, run) in data.runs.iter_enumerated() {
            let expected = counts[id].targets * covered.decoys / covered.all().max(1);
            let misses_decoys =
                !has_decoys[id] && !has_separate_decoys && expected >= FEWEST_MISSED_DECOYS;
            is_uncovered.push(run.record.decoys_removed || misses_decoys);
        }
        Self { counts, has_decoys, is_uncovered }
    }

    /// How many wrong targets each decoy stands for. `None` if there are no decoys to count.
    pub fn weight(&self) -> Option<f64> {
        let (mut all, mut uncovered) = (0, 0);
        for (own, &is_uncovered) in self.counts.iter().zip(&self.is_uncovered) {
            all += own.targets;
            uncovered += if is_uncovered { own.targets } else { 0 };
        }
        match uncovered {
            _ if !self.has_decoys.contains(&true) => None,
            0 => Some(1.0),
            _ => (uncovered < all).then(|| all as f64 / (all - uncovered) as f64),
        }
    }

    /// The runs that have nothing but decoys, since it is not known whose they are.
    pub fn files_of_decoys(&self) -> usize {
        self.counts.iter().filter(|&&own| is_file_of_decoys(own)).count()
    }

    pub fn note_in_record(&self, data: &mut Tables) {
        for (run, &has_decoys) in data.runs.iter_mut().zip(&self.has_decoys) {
            run.record.had_decoys |= has_decoys;
        }
    }
}

fn is_file_of_decoys(counts: PsmCounts) -> bool {
    counts.are_decoys_only() && counts.decoys >= FEWEST_MISSED_DECOYS
}

/// Says why q-values that are estimated now cannot simply be counted from decoys, if that is so.
pub fn warn_of_missing_decoys(data: &Tables) {
    let cover = DecoyCover::of(data);
    warn_of_runs_without_targets(data, &cover.counts);
    let Some(weight) = cover.weight() else { return warn_of_no_decoys(data) };
    if !data.psms.decoy.contains(&Some(false)) {
        log::warn!(
            "There are only decoys in {}. Add the file with the targets to -in.",
            data.sources()
        );
    }
    let mut uncovered = Tally::default();
    for (id, run) in data.runs.iter_enumerated().filter(|&(id, _)| cover.is_uncovered[id]) {
        uncovered.add(|| run.label(id));
    }
    uncovered.warn(
        "Some runs have no decoys, or have lost them to a filter",
        &format!(
            "Each decoy of the other runs counts {weight:.2} times to make up for them, which is right only if \
             the runs are alike. Add the missing decoys to -in."
        ),
    );
    let files_of_targets = cover.counts.iter().filter(|own| own.are_targets_only()).count();
    if (1..files_of_targets).contains(&cover.files_of_decoys()) {
        log::warn!(
            "There are {} runs with targets only, but {} with decoys only. If a file of decoys is missing from \
             -in, the q-values are too low.",
            thousands(files_of_targets),
            thousands(cover.files_of_decoys())
        );
    }
}

fn warn_of_runs_without_targets(data: &Tables, counts: &Column<RunId, PsmCounts>) {
    let lacks_targets = |own: PsmCounts| own.targets == 0 || is_file_of_decoys(own);
    if counts.iter().all(|&own| lacks_targets(own)) || !counts.iter().any(|&own| lacks_targets(own))
    {
        return;
    }
    let (is_decoy_file, mut failed) = (data.unpaired_decoy_files(), Tally::default());
    for (id, run) in data.runs.iter_enumerated() {
        if lacks_targets(counts[id]) && !is_decoy_file[id] && run.record.remaining == Remaining::All
        {
            failed.add(|| run.label(id));
        }
    }
    failed.warn(
        "Some runs have no matches, or only decoys",
        "Check that their searches have finished, and that their targets are in -in.",
    );
}

fn warn_of_no_decoys(data: &Tables) {
    let consequence = match data.peps().distinct().is_empty() {
        true => "left empty",
        false => "estimated from the PSMs' probabilities and can be too low",
    };
    if data.runs.iter().any(|run| run.record.decoys_removed) {
        log::warn!(
            "The decoys were removed from {}, so new q-values are {consequence}. Keep the decoys until the \
             last step: ProteaExport leaves them out.",
            data.sources()
        );
    } else if data.proteins.len() > 0 {
        let advice = crate::compile::advice_on_decoys(data);
        log::warn!(
            "There are no decoys in {}, so q-values are {consequence}. {advice}",
            data.sources()
        );
    }
}

pub fn warn_of_new_source(what: &str, earlier: Option<RateSource>, now: Option<RateSource>) {
    if let Some((earlier, now)) = earlier.zip(now).filter(|(earlier, now)| earlier != now) {
        log::warn!(
            "The q-values of {what} were {}, and are now {}.",
            earlier.in_words(),
            now.in_words()
        );
    }
}
