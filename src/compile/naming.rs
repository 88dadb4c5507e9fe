//! Gives runs the names of their spectra files, where the results have none or a host's own.

use foldhash::HashMap;

use crate::base::error::{Error, Result};
use crate::base::tally::sample;
use crate::model::{Run, Tables};

/// One name for all runs, or one for each, in the order in which they were read.
pub fn by_order(data: &mut Tables, names: &[String]) -> Result<()> {
    if names.len() != 1 && names.len() != data.runs.len() {
        return Err(Error::illegal(format!(
            "-runs has {} names, but the input has {} runs",
            names.len(),
            data.runs.len()
        ))
        .remedy(
            "Give a name for each run, in the order of -in. Repeat it for a run's file of decoys.",
        ));
    }
    if names.len() == 1
        && data
            .runs
            .iter()
            .filter_map(|run| run.location.as_ref())
            .collect::<foldhash::HashSet<_>>()
            .len()
            > 1
    {
        return Err(Error::illegal(
            "-runs has one name, but the input names several spectra files",
        )
        .remedy("Give a name for each run."));
    }
    data.runs.iter_mut().zip(names.iter().cycle()).for_each(|(run, name)| *run = Run::at(name));
    Ok(())
}

/// Finds each run among the locations by its file name without the extension. If none is found,
/// and there are as many locations as runs, they are taken in order.
pub fn by_design(data: &mut Tables, locations: &[String]) -> Result<()> {
    let mut by_stem: HashMap<String, Vec<&String>> = HashMap::default();
    locations
        .iter()
        .for_each(|location| by_stem.entry(file_name(location).0).or_default().push(location));
    let listed = |run: &Run| {
        let recorded = run.location.as_ref()?;
        match &by_stem.get(&file_name(recorded).0)?[..] {
            [only] => Some(*only),
            several => several
                .iter()
                .copied()
                .find(|location| location.ends_with(recorded) || recorded.ends_with(*location)),
        }
    };
    let matches: Vec<_> = data.runs.iter().map(listed).collect();
    if matches.iter().all(Option::is_none) && locations.len() == data.runs.len() {
        log::warn!(
            "No run has the name of a file in the design, so its files are given to the runs in order."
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
        let extension = file_name(&run.label(id)).1;
        if extension.is_empty() || extension == file_name(location).1 {
            *run = Run::at(location);
        }
    }
    Ok(())
}

/// The stem and the extension, in lower case.
pub fn file_name(location: &str) -> (String, String) {
    let name = location.rsplit(['/', '\\']).next().unwrap_or(location).to_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    (stem.to_owned(), extension.to_owned())
}
