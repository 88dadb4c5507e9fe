//! Makes one PSM of the rows that a table has for its proteins, fragments or peak groups.

use foldhash::{HashMap, HashSet};

use crate::model::{Column, PsmId, Ragged, Tables};

/// The best row stays, with the proteins of all. One target among the rows makes it a target.
pub fn merge(data: &mut Tables) {
    let best_rows = best_rows(data);
    let keep: Column<PsmId, bool> =
        best_rows.iter_enumerated().map(|(row, &best)| row == best).collect();
    if !keep.contains(&false) {
        return;
    }
    let (mut seen, mut occurrences) = (HashSet::default(), Vec::new());
    for (row, &best) in best_rows.iter_enumerated() {
        data.psms.decoy[best] = data.psms.decoy[best].min(data.psms.decoy[row]);
        for &occurrence in &data.psms.occurrences[row] {
            if seen.insert((best, occurrence.protein)) {
                occurrences.push((best, occurrence));
            }
        }
    }
    data.psms.occurrences = Ragged::from_pairs(data.psms.len(), occurrences.into_iter());
    data.retain_psms(&keep);
    data.drop_unmatched_spectra();
}

/// For each row, the best one with its run, spectrum, peptidoform and charge.
fn best_rows(data: &Tables) -> Column<PsmId, PsmId> {
    let (psms, ranking) = (&data.psms, data.ranking());
    let key = |row: PsmId| {
        (data.spectra.key(psms.spectrum[row]), psms.peptidoform[row], psms.charge[row])
    };
    let mut best = HashMap::default();
    for row in psms.ids().filter(|&row| !data.spectra.native_id[psms.spectrum[row]].is_empty()) {
        let known = best.entry(key(row)).or_insert(row);
        if ranking.oriented(row) > ranking.oriented(*known) {
            *known = row;
        }
    }
    psms.ids().map(|row| best.get(&key(row)).copied().unwrap_or(row)).collect()
}
