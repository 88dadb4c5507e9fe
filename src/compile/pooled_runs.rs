//! Notices a table into which several runs were pasted without their names. Their scan numbers
//! repeat, so matches to different spectra would compete, and only one of them would count.

use crate::base::tally::thousands;
use crate::model::{Column, Search, SpectrumId, Tables, filled, normalized};

const FEWEST_REPEATS: usize = 20;
/// One row in this many.
const RAREST_REPEATS: usize = 50;

pub fn warn(data: &Tables) {
    if data.spectra.len() == data.psms.len() || has_ranks(data) {
        return;
    }
    let is_unsure: Column<_, bool> = data.searches.iter().map(may_hide_runs).collect();
    // A target and a decoy of one spectrum are what separate searches give.
    let mut is_seen: Column<SpectrumId, [bool; 2]> = filled([false; 2], data.spectra.len());
    let (mut rows, mut repeats) = (0, 0);
    for psm in data.psms.ids() {
        if is_unsure[data.psms.search[psm]] && data.runs[data.run_of(psm)].location.is_none() {
            let kind = usize::from(data.psms.is_decoy(psm));
            let seen = &mut is_seen[data.psms.spectrum[psm]][kind];
            rows += 1;
            repeats += usize::from(std::mem::replace(seen, true));
        }
    }
    if repeats >= FEWEST_REPEATS.max(rows / RAREST_REPEATS) {
        log::warn!(
            "In {}, {} rows have the spectrum of another row, and only the best match to a spectrum counts. \
             If the rows are of several runs, add a column 'run'. If they are of one, name it with -runs.",
            data.sources(),
            thousands(repeats)
        );
    }
}

/// The engines' own tables and pin files have several candidates for a spectrum by design.
fn may_hide_runs(search: &Search) -> bool {
    let is_rescored = ["Percolator", "mokapot"].contains(&search.metadata.engine.as_str());
    let is_plain = search.origin.is_none() && search.features.is_empty();
    search.format == Search::TABLE && (is_plain || is_rescored)
}

fn has_ranks(data: &Tables) -> bool {
    data.psms.annotations.keys.iter().any(|key| normalized(&key.name).contains("rank"))
}
