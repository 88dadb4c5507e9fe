//! Gives runs their names: the user's, a design's, or else those of their result files.

use foldhash::{HashMap, HashSet};

use super::runs;
use crate::base::error::{Error, Result};
use crate::base::tally::{Tally, sample};
use crate::model::{Column, Run, RunId, Tables, folder_and_name, run_key, stem_and_extension};

/// One name for all runs, or one for each in the order in which they were read. A file of targets and its
/// file of decoys may share one.
pub fn by_order(data: &mut Tables, names: &[String]) -> Result<()> {
    let locations: HashSet<_> = data.runs.iter().filter_map(|run| run.location.as_ref()).collect();
    if names.len() == 1 && locations.len() > 1 {
        return Err(Error::illegal(
            "-runs has one name, but the input names several spectra files",
        )
        .remedy("Give a name for each run."));
    }
    let positions = match names.len() {
        1 => vec![0; data.runs.len()],
        count if count == data.runs.len() => (0..count).collect(),
        count => positions_of_pairs(data, count)?,
    };
    for (run, position) in data.runs.iter_mut().zip(positions) {
        locate(run, &names[position]);
    }
    Ok(())
}

/// Each run's place in a list of `count` names that has one for a file of targets and its file of decoys.
fn positions_of_pairs(data: &Tables, count: usize) -> Result<Vec<usize>> {
    let (mut positions, distinct) = number_distinct(&runs::same_runs(data, true));
    if distinct != count {
        let without_guessing;
        (positions, without_guessing) = number_distinct(&runs::same_runs(data, false));
        if without_guessing != count {
            return Err(Error::illegal(format!("-runs has {count} names, but the input has {distinct} runs"))
                .remedy("Give a name for each run, in the order of -in. A file of targets and its file of decoys need only one."));
        }
    }
    Ok(positions)
}

fn number_distinct(same_as: &Column<RunId, RunId>) -> (Vec<usize>, usize) {
    let (mut numbers, mut count) = (Vec::new(), 0);
    for (run, &first) in same_as.iter_enumerated() {
        numbers.push(if run == first { count } else { numbers[usize::from(first)] });
        count += usize::from(run == first);
    }
    (numbers, count)
}

fn locate(run: &mut Run, location: &str) {
    run.location = Run::at(location).location;
    if run.location.is_some() {
        run.name = None;
    }
}

/// Finds each run among the locations by its file name without the extension. If none is found,
/// and there are as many locations as runs, they are taken in order.
pub fn by_design(data: &mut Tables, locations: &[String]) -> Result<()> {
    let mut by_key: HashMap<String, Vec<&str>> = HashMap::default();
    for location in locations {
        by_key.entry(run_key(location)).or_default().push(location);
    }
    let matches: Vec<_> = data.runs.iter().map(|run| find_in_design(run, &by_key)).collect();
    let are_all_unnamed = data.runs.iter().all(|run| run.location.is_none());
    let is_hopeless =
        matches.iter().all(Option::is_none) || are_all_unnamed && matches.contains(&None);
    if is_hopeless && locations.len() == data.runs.len() {
        let finding = if matches.iter().all(Option::is_none) { "No run" } else { "Not every run" };
        log::warn!(
            "{finding} has the name of a file in the design, so its files are given to the runs in order."
        );
        return by_order(data, locations);
    }
    for ((id, run), location) in data.runs.iter_mut_enumerated().zip(matches) {
        let location = location.ok_or_else(|| {
            Error::incompatible(format!(
                "the run '{}' is not among the design's files ({})",
                run.label(id),
                sample(locations, 3)
            ))
            .remedy("Add it to the design, or name the runs with -runs.")
        })?;
        // A design often lists raw files, while the spectrum ids refer to their conversions.
        let extension = run.location.as_deref().map_or("", |known| stem_and_extension(known).1);
        if extension.is_empty() || extension.eq_ignore_ascii_case(stem_and_extension(location).1) {
            locate(run, location);
        }
    }
    Ok(())
}

fn find_in_design<'a>(run: &Run, by_key: &HashMap<String, Vec<&'a str>>) -> Option<&'a str> {
    let title = run.title()?;
    match by_key.get(&run_key(title))?[..] {
        [only] => Some(only),
        ref several => several
            .iter()
            .copied()
            .find(|location| location.ends_with(title) || title.ends_with(location)),
    }
}

/// Result files of one name, such as `a/psm.tsv` and `b/psm.tsv`, go by their folders, or else by numbers.
pub fn tell_namesakes_apart(data: &mut Tables) {
    let mut namesakes: HashMap<String, Vec<RunId>> = HashMap::default();
    for (id, run) in data.runs.iter_enumerated().filter(|(_, run)| run.location.is_none()) {
        if let Some(name) = &run.name {
            namesakes.entry(name.clone()).or_default().push(id);
        }
    }
    let mut namesakes: Vec<_> = namesakes.into_iter().filter(|(_, ids)| ids.len() > 1).collect();
    namesakes.sort();
    let mut numbered = Tally::default();
    for (name, ids) in namesakes {
        let folders = telling_folders(data, &ids);
        if folders.is_none() {
            numbered.add(|| name.clone());
        }
        for (position, id) in ids.into_iter().enumerate() {
            data.runs[id].name = Some(match &folders {
                Some(folders) => format!("{}_{name}", folders[position]),
                None => format!("{name}_{}", position + 1),
            });
        }
    }
    numbered.warn(
        "Several runs have one name",
        "They are numbered in the order of -in; -runs gives them others.",
    );
    for run in &mut data.runs {
        run.folder = None;
    }
}

/// The innermost folders that differ for all of these runs.
fn telling_folders(data: &Tables, ids: &[RunId]) -> Option<Vec<String>> {
    let mut paths: Vec<&str> =
        ids.iter().map(|&id| data.runs[id].folder.as_deref()).collect::<Option<_>>()?;
    while paths.iter().any(|path| !path.is_empty()) {
        let (outer, names): (Vec<_>, Vec<_>) =
            paths.iter().map(|path| folder_and_name(path)).unzip();
        if names.iter().collect::<HashSet<_>>().len() == names.len() {
            return Some(names.into_iter().map(str::to_owned).collect());
        }
        paths = outer;
    }
    None
}
