//! Finds out which runs of different inputs are the same spectra file, so that all matches to one
//! spectrum compete with each other.

use foldhash::HashMap;

use crate::base::tally::Tally;
use crate::model::{Column, Ragged, RunId, Spectrum, SpectrumId, Tables, filled};

/// Engines correct a precursor by an isotope or two, but not by more than this m/z.
const SAME_PRECURSOR: f64 = 4.0;

pub fn join(data: &mut Tables) {
    let mut same_as = by_recorded_name(data);
    if let Some((first, second)) = target_and_decoy_file(data) {
        log::info!("The file of targets and the file of decoys are taken to be one run.");
        same_as[second] = first;
    }
    if same_as.iter_enumerated().any(|(run, &first)| run != first) {
        data.merge_runs(&same_as);
    }
    data.merge_repeated_spectra();
    if data.searches.len() > 1 {
        join_by_precursor(data);
    }
}

/// A spectrum without an id is one of another search that has the same run, m/z and time, rounded.
fn join_by_precursor(data: &mut Tables) {
    let spectra = &data.spectra;
    if spectra.native_id.rows().all(|(_, id)| !id.is_empty()) {
        return;
    }
    let search_of: HashMap<_, _> = data.psms.spectrum.iter().zip(&data.psms.search).collect();
    let key = |id| {
        let Spectrum { run, mz, retention_time, .. } = spectra.get(id);
        Some((run, (mz? * 1e3).round() as i64, retention_time?.round() as i64))
    };
    let mut order: Vec<_> = spectra.run.keys().collect();
    order.sort_by_key(|&id| spectra.native_id[id].is_empty());
    let (mut first, mut new_ids): (HashMap<_, _>, Column<_, _>) =
        (HashMap::default(), spectra.run.keys().collect());
    for (id, key) in order.into_iter().filter_map(|id| Some((id, key(id)?))) {
        let known = *first.entry(key).or_insert(id);
        if spectra.native_id[id].is_empty() && search_of.get(&known) != search_of.get(&id) {
            new_ids[id] = known;
        }
    }
    data.merge_spectra(&new_ids);
}

/// Workflow hosts can give different files one name, so the precursors must not disagree. Engines
/// can record one file under different folders or extensions, and then they have to agree.
fn by_recorded_name(data: &Tables) -> Column<RunId, RunId> {
    let compared =
        if data.runs.len() > 1 && data.spectra.has_precursors() { data.spectra.len() } else { 0 };
    let pairs =
        data.spectra.run.iter_enumerated().take(compared).map(|(spectrum, &run)| (run, spectrum));
    let spectra: Ragged<RunId, SpectrumId> = Ragged::from_pairs(data.runs.len(), pairs);
    let precursors = |run: RunId| {
        let named = spectra[run].iter().filter(|&&id| !data.spectra.native_id[id].is_empty());
        named.filter_map(|&id| Some((data.spectra.key(id).1, data.spectra.get(id).mz?)))
    };
    let mut indexed: HashMap<RunId, HashMap<&str, f64>> = HashMap::default();
    let mut agree = |first: RunId, later: RunId| {
        let known = indexed.entry(first).or_insert_with(|| precursors(first).collect());
        let differences =
            precursors(later).filter_map(|(id, mz)| Some((known.get(id)? - mz).abs()));
        differences.take(1000).map(|gap| if gap <= SAME_PRECURSOR { 1 } else { -1 }).sum::<i32>()
            >= i32::from(data.runs[first] != data.runs[later])
    };
    let mut namesakes: HashMap<String, Vec<RunId>> = HashMap::default();
    let mut conflicts = Tally::default();
    let first_of = |id: RunId| {
        let Some(name) = data.runs[id].location.as_deref() else { return id };
        let earlier = namesakes.entry(super::naming::file_name(name).0).or_default();
        earlier.iter().copied().find(|&first| agree(first, id)).unwrap_or_else(|| {
            if earlier.iter().any(|&other| data.runs[other] == data.runs[id]) {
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
fn target_and_decoy_file(data: &Tables) -> Option<(RunId, RunId)> {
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
