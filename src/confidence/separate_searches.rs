//! Notices a decoy search that has covered only a part of the spectra.

use crate::base::tally::thousands;
use crate::model::{Column, PsmCounts, Remaining, SpectrumId, Tables, filled};

const FEWEST_SPECTRA: usize = 100;

/// Where targets and decoys were searched apart, each spectrum has as many matches of one kind as of the
/// other. Only pin files are sure to be unfiltered, so only they are judged.
pub fn warn_of_spectra_without_decoys(data: &Tables) {
    let are_pins = data.searches.iter().all(|search| !search.features.is_empty());
    if !are_pins || data.psms.len() == data.spectra.len() || data.remaining() != Remaining::All {
        return;
    }
    let mut counts: Column<SpectrumId, PsmCounts> =
        filled(PsmCounts::default(), data.spectra.len());
    for psm in data.psms.ids() {
        counts[data.psms.spectrum[psm]].add(data.psms.is_decoy(psm));
    }
    let mut of_pairs: Vec<usize> = counts
        .iter()
        .filter(|own| own.decoys > 0 && own.targets == own.decoys)
        .map(|own| own.targets)
        .collect();
    let with_decoys = counts.iter().filter(|own| own.decoys > 0).count();
    if of_pairs.len() < FEWEST_SPECTRA || 5 * of_pairs.len() < 4 * with_decoys {
        return;
    }
    let middle = of_pairs.len() / 2;
    let usual = *of_pairs.select_nth_unstable(middle).1;
    let unpaired = counts.iter().filter(|own| own.decoys == 0 && own.targets == usual).count();
    if 10 * unpaired > with_decoys {
        log::warn!(
            "In {}, {} spectra have targets and as many decoys, but {} have only targets. If the decoy search \
             is incomplete, all q-values are too low.",
            data.sources(),
            thousands(of_pairs.len()),
            thousands(unpaired)
        );
    }
}
