//! Finds the PSMs' spectra in their files, for the ids and precursors that an archive asks for.
//!
//! 1. A file belongs to the run of its name if it has that run's precursors. Otherwise it belongs to any
//!    run whose precursors it has, so hosts may rename files.
//! 2. Protea tries the id or title as it is, the scan number in it, the position in the file from 0 or 1
//!    with or without survey scans, and the retention time. It takes the reading with which most precursors
//!    agree. If fewer than a quarter do, the file is not used, with a warning.
//! 3. Each spectrum gets its id in the mzML file, or `index=N` and its title for MGF. A missing m/z, time
//!    or charge is filled in.
//! 4. The run is named after the file, without its folder. A location that already ends in that name stays
//!    as the results have it.
//!
//! A spectrum that is not found keeps its id, and an m/z that the engine has corrected stays.

mod lookup;

use lookup::{Lookup, Numbering};

use crate::base::order::Order;
use crate::base::tally::{Tally, thousands};
use crate::model::{
    Column, Dataset, PsmId, Ragged, RunId, SpectraCheck, SpectrumId, Tables, Texts, ValueType,
    filled, folder_and_name, run_key,
};

const TITLE: &str = "spectrum title";
/// What an engine's rounding does to an m/z.
const ROUNDING: f64 = 0.001;

/// The fragment spectra of a file, in its order.
pub struct PeakList {
    pub path: String,
    /// MGF has titles in place of ids, and its spectra are referred to by their positions.
    pub is_mgf: bool,
    pub scans: Vec<Scan>,
}

pub struct Scan {
    /// Or its title.
    pub id: String,
    /// Among all spectra of the file, from 0.
    pub index: usize,
    pub number: Option<u64>,
    pub mz: Option<f64>,
    pub charge: Option<i16>,
    pub seconds: Option<f64>,
}

/// Gives the spectra the ids that they have in their files, and the m/z, time and charge where those are
/// missing. Each run is named after its file.
pub fn link(data: &mut Dataset, files: &[PeakList]) {
    let best_psms = best_psms_by_run(data);
    let mut links =
        Links { file_of: filled(None, data.runs.len()), scan_of: filled(None, data.spectra.len()) };
    let mut unused: Vec<usize> = (0..files.len()).collect();
    // Names go first. Hosts rename files and users mix them up, so the precursors have the last word.
    for by_name in [true, false] {
        unused
            .retain(|&position| !links.add(data, &best_psms, &files[position], position, by_name));
    }
    warn_of_unused(files, &unused);
    let Links { file_of, scan_of } = links;
    data.annotate(|data| {
        let checks = take_precursors(data, &best_psms, &scan_of);
        take_ids(data, &file_of, &scan_of);
        name_runs(data, &file_of, &checks);
    });
}

struct Links<'a> {
    file_of: Column<RunId, Option<&'a PeakList>>,
    scan_of: Column<SpectrumId, Option<&'a Scan>>,
}

impl<'a> Links<'a> {
    /// Gives the file to all runs of its name that fit, or else to the first of any name, beginning with the
    /// one in its `position`. Says whether there was any.
    fn add(
        &mut self,
        data: &Tables,
        best_psms: &Ragged<RunId, PsmId>,
        file: &'a PeakList,
        position: usize,
        by_name: bool,
    ) -> bool {
        let mut runs: Vec<RunId> =
            data.runs.keys().filter(|&run| self.file_of[run].is_none()).collect();
        if by_name {
            runs.retain(|&run| {
                data.runs[run].title().is_some_and(|title| run_key(title) == run_key(&file.path))
            });
        }
        runs.order_by_key(|&run| usize::from(run) != position);
        let (lookup, mut is_used) = (Lookup::new(data, &file.scans), false);
        for run in runs {
            let psms = &best_psms[run];
            let without_psms = (psms.is_empty() && by_name).then_some(Numbering::Id);
            let Some(numbering) = lookup.numbering(psms).or(without_psms) else { continue };
            for &psm in psms {
                self.scan_of[data.psms.spectrum[psm]] =
                    lookup.scan_of(psm, numbering).map(|at| &file.scans[at]);
            }
            (self.file_of[run], is_used) = (Some(file), true);
            if !by_name {
                break;
            }
        }
        is_used
    }
}

/// Each spectrum's first PSM stands for it.
fn best_psms_by_run(data: &Tables) -> Ragged<RunId, PsmId> {
    let psms = data.psms_by_spectrum();
    let firsts = psms
        .rows()
        .filter_map(|(spectrum, psms)| Some((data.spectra.run[spectrum], *psms.first()?)));
    Ragged::from_pairs(data.runs.len(), firsts)
}

fn warn_of_unused(files: &[PeakList], unused: &[usize]) {
    let mut tally = Tally::default();
    for &position in unused {
        tally.add(|| files[position].path.clone());
    }
    tally.warn(
        "Some files of -spectra fit no run that still needs one",
        "No spectrum id, number or time leads to their precursors, so they are not used for the ids.",
    );
}

fn take_precursors(
    data: &mut Tables,
    best_psms: &Ragged<RunId, PsmId>,
    scan_of: &Column<SpectrumId, Option<&Scan>>,
) -> Column<RunId, SpectraCheck> {
    let mut checks: Column<RunId, SpectraCheck> = filled(SpectraCheck::default(), data.runs.len());
    for &psm in best_psms.items() {
        let id = data.psms.spectrum[psm];
        let check = &mut checks[data.spectra.run[id]];
        let Some(scan) = scan_of[id] else {
            check.missing += 1;
            continue;
        };
        match (data.spectra.mz.get(id), scan.mz) {
            (Some(own), Some(theirs)) if (100.0 * own).round() == (100.0 * theirs).round() => {}
            (Some(own), Some(theirs)) if (own - theirs).abs() > ROUNDING => {
                check.with_other_mz += 1
            }
            (own, theirs) => data.spectra.mz.set(id, theirs.or(own)),
        }
        let seconds = data.spectra.retention_time.get(id).or(scan.seconds);
        data.spectra.retention_time.set(id, seconds);
    }
    for (charge, &spectrum) in data.psms.charge.iter_mut().zip(&data.psms.spectrum) {
        if *charge == 0 {
            *charge = scan_of[spectrum].and_then(|scan| scan.charge).unwrap_or(0);
        }
    }
    checks
}

fn take_ids(
    data: &mut Tables,
    file_of: &Column<RunId, Option<&PeakList>>,
    scan_of: &Column<SpectrumId, Option<&Scan>>,
) {
    let spectra = &mut data.spectra;
    let mut titles: Column<SpectrumId, Option<&str>> = filled(None, spectra.len());
    let mut native_ids = Texts::default();
    for (id, known) in spectra.native_id.rows() {
        match scan_of[id].zip(file_of[spectra.run[id]]) {
            Some((scan, file)) if file.is_mgf => {
                titles[id] = Some(scan.id.as_str()).filter(|title| !title.is_empty());
                native_ids.push(&format!("index={}", scan.index))
            }
            Some((scan, _)) => native_ids.push(&scan.id),
            None => native_ids.push(known),
        };
    }
    spectra.set_native_ids(native_ids);
    if titles.iter().any(Option::is_some) {
        let key = spectra.annotations.key(TITLE, ValueType::String);
        spectra.annotations.fill_in(key, |id| titles[id]);
    }
}

fn name_runs(
    data: &mut Tables,
    file_of: &Column<RunId, Option<&PeakList>>,
    checks: &Column<RunId, SpectraCheck>,
) {
    let (mut unlinked, mut incomplete) = (Tally::default(), Tally::default());
    for (id, run) in data.runs.iter_mut_enumerated() {
        let Some(file) = file_of[id] else {
            if checks[id].missing > 0 {
                unlinked.add(|| run.label(id));
            }
            continue;
        };
        let mut name = file_name(file, run.title());
        let has_namesake =
            |other: &&PeakList| other.path != file.path && run_key(&other.path) == run_key(&name);
        if file_of.iter().flatten().any(has_namesake) {
            name.clone_from(&file.path);
        }
        if let Some(known) =
            run.location.as_deref().filter(|known| run_key(known) != run_key(&name))
        {
            log::info!(
                "The spectra of {known} are in {}, after which the run is now named.",
                file.path
            );
        }
        if run.location.as_deref().is_none_or(|location| folder_and_name(location).1 != name) {
            (run.location, run.name) = (Some(name), None);
        }
        run.check = Some(checks[id]);
        if checks[id].missing > 0 {
            incomplete.add(|| format!("{} of {}", thousands(checks[id].missing), run.label(id)));
        }
    }
    let consequence = "They keep the ids that the search results give them.";
    unlinked.warn("The spectra of some runs are in no file of -spectra", consequence);
    incomplete.warn("Some spectra are not in their run's file of -spectra", consequence);
}

/// Without its folder, which may be a host's temporary one, and without `.gz`, which PRIDE ignores. A name
/// such as `dataset_12.dat` is a host's too, and the run's own says more.
fn file_name(file: &PeakList, run: Option<&str>) -> String {
    let extension = if file.is_mgf { ".mgf" } else { ".mzML" };
    let name = folder_and_name(&file.path).1.trim_end_matches(".gz");
    if name.to_ascii_lowercase().ends_with(&extension.to_ascii_lowercase()) {
        return name.to_owned();
    }
    format!("{}{extension}", crate::model::stem_and_extension(run.unwrap_or(name)).0)
}
