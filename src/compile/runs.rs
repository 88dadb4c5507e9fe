//! Finds out which runs of different inputs are the same spectra file, so that all matches to one
//! spectrum compete with each other.

use foldhash::HashMap;

use crate::base::order::Order;
use crate::base::tally::Tally;
use crate::model::{Column, PsmCounts, Ragged, Run, RunId, Spectrum, SpectrumId, Tables, run_key};

/// Engines correct a precursor by an isotope or two, but not by more than this m/z.
const SAME_PRECURSOR: f64 = 4.0;

pub fn join(data: &mut Tables) {
    let same_as = same_runs(data, false);
    let is_paired =
        |(run, &first): (RunId, &RunId)| run != first && data.runs[run].location.is_none();
    if same_as.iter_enumerated().any(is_paired) {
        log::info!("Each file of targets and its file of decoys are taken to be one run.");
    }
    if same_as.iter_enumerated().any(|(run, &first)| run != first) {
        warn_of_targets_without_decoys(data, &same_as);
        name_pairs_after_their_targets(data, &same_as);
        data.merge_runs(&same_as);
    }
    data.merge_repeated_spectra();
    if data.searches.len() > 1 {
        join_by_precursor(data);
    }
}

/// Once the files of a run are joined, it can no longer be seen that one of them brought no decoys.
fn warn_of_targets_without_decoys(data: &Tables, same_as: &Column<RunId, RunId>) {
    const FEWEST_TARGETS: usize = 20;
    let counts = data.psms_per_run();
    let pairs = same_as.iter_enumerated().map(|(run, &first)| (first, counts[run]));
    let files: Ragged<RunId, PsmCounts> = Ragged::from_pairs(same_as.len(), pairs);
    let mut lacking = Tally::default();
    for (run, files) in files.rows() {
        let of_targets =
            files.iter().filter(|file| file.are_targets_only() && file.targets >= FEWEST_TARGETS);
        let of_decoys = files.iter().filter(|file| file.are_decoys_only());
        if files.iter().any(|file| file.decoys > 0) && of_targets.count() > of_decoys.count() {
            lacking.add(|| data.runs[run].label(run));
        }
    }
    lacking.warn(
        "Some runs have results with decoys and results without any",
        "The decoys of one search do not stand for the wrong matches of another, so the q-values can be too \
         low. Add the missing decoys to -in.",
    );
}

fn name_pairs_after_their_targets(data: &mut Tables, same_as: &Column<RunId, RunId>) {
    let counts = data.psms_per_run();
    for (run, &first) in same_as.iter_enumerated() {
        let Run { name, folder, location, .. } = data.runs[run].clone();
        let own = &mut data.runs[first];
        if counts[first].all() == 0 && own.location.is_none() {
            (own.name, own.folder, own.location) = (name, folder, location);
        } else if counts[first].are_decoys_only() && counts[run].all() > 0 {
            (own.name, own.folder) = (name, folder);
        }
    }
}

/// For each run, the first one that is the same. With `pair_in_order`, files of targets and of decoys
/// whose names say nothing are paired in their order.
pub fn same_runs(data: &Tables, pair_in_order: bool) -> Column<RunId, RunId> {
    let mut same_as = by_recorded_name(data);
    for (target, decoy) in target_and_decoy_files(data, pair_in_order) {
        same_as[target.max(decoy)] = target.min(decoy);
    }
    join_empty_files(data, &mut same_as);
    same_as
}

/// A file without PSMs shows neither its run nor whether it is the one of targets, so it goes by its name.
fn join_empty_files(data: &Tables, same_as: &mut Column<RunId, RunId>) {
    let counts = data.psms_per_run();
    for (empty, file) in data.runs.iter_enumerated().filter(|&(id, _)| counts[id].all() == 0) {
        let namesake =
            data.runs.keys().find(|&other| other != empty && is_file_of(file, &data.runs[other]));
        let Some(other) = namesake else { continue };
        let (first, later) =
            (same_as[empty].min(same_as[other]), same_as[empty].max(same_as[other]));
        for run in same_as.iter_mut().filter(|run| **run == later) {
            *run = first;
        }
    }
}

fn is_file_of(file: &Run, run: &Run) -> bool {
    let (None, Some(name)) = (&file.location, &file.name) else { return false };
    match &run.location {
        Some(location) => run_key(location) == run_key(name),
        None => (&run.name, &run.folder) == (&file.name, &file.folder),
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
    order.order_by_key(|&id| spectra.native_id[id].is_empty());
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
            >= i32::from(data.runs[first].location != data.runs[later].location)
    };
    let mut namesakes: HashMap<String, Vec<RunId>> = HashMap::default();
    let mut conflicts = Tally::default();
    let first_of = |id: RunId| {
        let Some(name) = data.runs[id].location.as_deref() else { return id };
        let earlier = namesakes.entry(run_key(name)).or_default();
        earlier.iter().copied().find(|&first| agree(first, id)).unwrap_or_else(|| {
            if earlier.iter().any(|&other| data.runs[other].location == data.runs[id].location) {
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

/// Percolator and mokapot split a search into two files, which need not name their run. Two belong
/// together if only the words `target` and `decoy` tell their names apart, or if there are no others.
pub fn target_and_decoy_files(data: &Tables, pair_in_order: bool) -> Vec<(RunId, RunId)> {
    let mut unpaired: Vec<_> =
        data.runs.keys().filter(|&run| data.runs[run].location.is_none()).collect();
    if unpaired.len() < 2 {
        return Vec::new();
    }
    let (counts, are_just_two) = (data.psms_per_run(), unpaired.len() == 2);
    let mut pairs = Vec::new();
    for must_share_folder in [true, false] {
        let mut namesakes: HashMap<_, Vec<RunId>> = HashMap::default();
        for run in unpaired.drain(..) {
            let Run { name, folder, .. } = &data.runs[run];
            namesakes
                .entry((name, folder.as_ref().filter(|_| must_share_folder)))
                .or_default()
                .push(run);
        }
        for runs in namesakes.into_values() {
            match pairs_in_order(&runs, &counts)[..] {
                [pair] if runs.len() == 2 => pairs.push(pair),
                _ => unpaired.extend(runs),
            }
        }
    }
    if are_just_two || pair_in_order {
        unpaired.sort_unstable();
        pairs.extend(pairs_in_order(&unpaired, &counts));
    }
    pairs
}

/// The first file of targets with the first of decoys, and so on, if there are as many of each.
fn pairs_in_order(runs: &[RunId], counts: &Column<RunId, PsmCounts>) -> Vec<(RunId, RunId)> {
    let targets: Vec<_> =
        runs.iter().copied().filter(|&run| counts[run].are_targets_only()).collect();
    let decoys: Vec<_> =
        runs.iter().copied().filter(|&run| counts[run].are_decoys_only()).collect();
    if targets.len() == decoys.len() {
        targets.into_iter().zip(decoys).collect()
    } else {
        Vec::new()
    }
}
