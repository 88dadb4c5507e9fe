//! Finds out which runs of different inputs are the same spectra file, so that all matches to one
//! spectrum compete with each other.

use foldhash::HashMap;

use crate::model::{Column, Dataset, Ragged, RunId, SpectrumId, filled};
use crate::tally::Tally;

/// Engines correct a precursor by an isotope or two, but not by more than this m/z.
const SAME_PRECURSOR: f64 = 4.0;

pub fn join(data: &mut Dataset) {
    let mut same_as = by_recorded_name(data);
    if let Some((first, second)) = target_and_decoy_file(data) {
        log::info!("The file of targets and the file of decoys are taken to be one run.");
        same_as[second] = first;
    }
    if same_as.iter_enumerated().any(|(run, &first)| run != first) {
        data.merge_runs(&same_as);
    }
    data.merge_repeated_spectra();
}

/// Workflow hosts can give different files one name, so the precursors have to agree as well.
fn by_recorded_name(data: &Dataset) -> Column<RunId, RunId> {
    let pairs = data.spectra.run.iter_enumerated().map(|(spectrum, &run)| (run, spectrum));
    let spectra: Ragged<RunId, SpectrumId> = Ragged::from_pairs(data.runs.len(), pairs);
    let precursors = |run: RunId| {
        let all = spectra[run].iter().map(|&id| data.spectra.get(id));
        all.filter(|known| !known.native_id.is_empty())
            .filter_map(|known| Some((known.native_id, known.mz?)))
    };
    let mut indexed: HashMap<RunId, HashMap<&str, f64>> = HashMap::default();
    let mut agree = |first: RunId, later: RunId| {
        let known = indexed.entry(first).or_insert_with(|| precursors(first).collect());
        let differences =
            precursors(later).filter_map(|(id, mz)| Some((known.get(id)? - mz).abs()));
        differences.take(1000).map(|gap| if gap <= SAME_PRECURSOR { 1 } else { -1 }).sum::<i32>()
            >= 0
    };
    let mut namesakes: HashMap<&str, Vec<RunId>> = HashMap::default();
    let mut conflicts = Tally::default();
    let first_of = |id: RunId| {
        let Some(name) = data.runs[id].location.as_deref() else { return id };
        let earlier = namesakes.entry(name).or_default();
        earlier.iter().copied().find(|&first| agree(first, id)).unwrap_or_else(|| {
            if !earlier.is_empty() {
                conflicts.add(|| name.to_owned());
            }
            earlier.push(id);
            id
        })
    };
    let same_as = data.runs.keys().map(first_of).collect();
    conflicts.warn("Some runs have the same name but different spectra", "They are kept apart.");
    same_as
}

/// Percolator and mokapot split a search into two files, which need not name their run. With more
/// than two such files there is no telling which belong together.
fn target_and_decoy_file(data: &Dataset) -> Option<(RunId, RunId)> {
    let unnamed: Vec<_> =
        data.runs.keys().filter(|&run| data.runs[run].location.is_none()).collect();
    let &[first, second] = &unnamed[..] else { return None };
    let mut counts: Column<RunId, [usize; 2]> = filled([0, 0], data.runs.len());
    for psm in data.psms.ids() {
        counts[data.spectra.run[data.psms.spectrum[psm]]][usize::from(data.psms.is_decoy(psm))] +=
            1;
    }
    // A few of the engine's decoys turn out to occur in a target protein too.
    let is_pair = |[targets, stray]: [usize; 2], [few, decoys]: [usize; 2]| {
        targets > 0 && stray == 0 && decoys > 9 * few
    };
    (is_pair(counts[first], counts[second]) || is_pair(counts[second], counts[first]))
        .then_some((first, second))
}
