//! Stores where the q-values come from and what has been removed. On reading, it finds out what another
//! program has removed since.

use super::Provenance;
use crate::io::text::rendered;
use crate::model::{Column, PsmCounts, RateSource, Remaining, RunId, ScoreType, Tables, filled};

const REMAINING: [(&str, Remaining); 2] =
    [("filtered", Remaining::Filtered), ("reduced", Remaining::Reduced)];
/// If the q-values promise at least this many decoys and there is none, they have been taken out.
const FEWEST_MISSED_DECOYS: f64 = 3.0;

impl Provenance {
    pub(super) fn add_record(&mut self, data: &Tables) {
        if let Some(source) = data.peptide_q_value_source {
            self.add("peptide_q_value_source", source.name());
        }
        let counts = data.has_psm_rates().then(|| data.psms_per_run());
        for (id, run) in data.runs.iter_enumerated() {
            let record = run.record;
            let remaining = REMAINING.iter().find(|known| known.1 == record.remaining);
            let decoys = match record.decoys_removed {
                true => Some("removed"),
                false => record.had_decoys.then_some("counted"),
            };
            let psms = counts.as_ref().map(|counts| rendered(counts[id].all()));
            let fields = [
                ("name", run.name.as_deref().filter(|_| run.location.is_none())),
                ("q_value_source", record.q_value_source.map(RateSource::name)),
                ("decoys", decoys),
                ("remaining", remaining.map(|found| found.0)),
                ("psms", psms.as_deref()),
            ];
            for (field, value) in fields {
                if let Some(value) = value {
                    self.add(&format!("run_{}:{field}", id.0), value);
                }
            }
        }
    }

    fn of_run(&self, run: RunId, field: &str) -> Option<&str> {
        self.get(&format!("run_{}:{field}", run.0))
    }

    /// Call this when the file's PSMs and groups have been read.
    pub fn restore_record(&self, data: &mut Tables) {
        match self.get("format_version") {
            None => {}
            Some("1") => super::version_1::migrate(data),
            Some(_) => {
                self.restore_runs(data);
                self.notice_removals(data);
            }
        }
    }

    fn restore_runs(&self, data: &mut Tables) {
        data.peptide_q_value_source = self.source("peptide_q_value_source");
        for (id, run) in data.runs.iter_mut_enumerated() {
            // Formats demand a spectra file, so the name has stood in for one, unless a tool has set another.
            if let Some(name) = self.of_run(id, "name")
                && run.location.take_if(|stated| is_stand_in(stated, name)).is_some()
            {
                run.name = Some(name.to_owned());
            }
            let remaining =
                REMAINING.iter().find(|known| Some(known.0) == self.of_run(id, "remaining"));
            run.record.remaining = remaining.map_or(Remaining::All, |found| found.1);
            run.record.q_value_source = self.source(&format!("run_{}:q_value_source", id.0));
            run.record.had_decoys = self.of_run(id, "decoys").is_some();
            run.record.decoys_removed = self.of_run(id, "decoys") == Some("removed");
        }
    }

    /// OpenMS's IDFilter and its like remove rows and hand on our values as they were.
    fn notice_removals(&self, data: &mut Tables) {
        // If another program has made new groups, they are of the PSMs as they are now.
        let engine = self.get("inference:engine");
        let ours = data
            .inference
            .as_mut()
            .filter(|inference| inference.foreign_engine.as_deref() == engine);
        let stated_groups =
            self.get("inference:groups").and_then(|text| text.parse::<usize>().ok());
        let mut has_all_groups = false;
        if let Some((inference, stated)) = ours.zip(stated_groups) {
            has_all_groups = inference.groups.len() >= stated;
            inference.is_partial |= !has_all_groups;
        }
        if !data.has_psm_rates() {
            return;
        }
        let counts = data.psms_per_run();
        let mut shrunk = Vec::new();
        for id in data.runs.keys() {
            let stated = self.of_run(id, "psms").and_then(|text| text.parse::<usize>().ok());
            shrunk.extend((stated > Some(counts[id].all())).then_some(id));
        }
        if shrunk.is_empty() {
            return;
        }
        let misses_decoys = runs_that_miss_decoys(data, &counts);
        for id in shrunk {
            let record = &mut data.runs[id].record;
            record.remaining = record.remaining.max(Remaining::Filtered);
            record.decoys_removed |= record.had_decoys && misses_decoys[id];
        }
        // A filter on groups takes their PSMs with it, and leaves the evidence of the others whole.
        if has_all_groups {
            data.note_psms_removed_elsewhere();
        }
    }
}

/// A URL has made an absolute path of the name.
fn is_stand_in(location: &str, name: &str) -> bool {
    location.trim_start_matches('/') == name.trim()
}

/// A strict cut by score leaves no decoy either, but then the q-values do not promise any.
pub(super) fn runs_that_miss_decoys(
    data: &Tables,
    counts: &Column<RunId, PsmCounts>,
) -> Column<RunId, bool> {
    let Some(q_values) = data.scores.named(ScoreType::OWN_Q_VALUE) else {
        return filled(false, counts.len());
    };
    let (mut worst, mut rated): (Column<RunId, f64>, Column<RunId, f64>) =
        (filled(0.0, counts.len()), filled(0.0, counts.len()));
    for psm in data.psms.ids() {
        if let Some(q_value) = q_values.get(psm) {
            let run = data.run_of(psm);
            worst[run] = worst[run].max(q_value);
            rated[run] += 1.0;
        }
    }
    // The estimate has one decoy more than were counted.
    let expected: Column<RunId, f64> =
        counts.keys().map(|run| worst[run] * rated[run] - 1.0).collect();
    let are_all_gone = !data.has_decoys() && expected.iter().sum::<f64>() >= FEWEST_MISSED_DECOYS;
    // Of many runs, one may lack a few by chance.
    counts
        .keys()
        .map(|run| {
            counts[run].decoys == 0 && (are_all_gone || expected[run] >= 3.0 * FEWEST_MISSED_DECOYS)
        })
        .collect()
}
