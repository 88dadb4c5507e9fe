//! Gives the PSMs of Percolator's output the features that its input has for them.

use crate::model::{Annotations, Column, Dictionary, KeyId, PsmId, Tables, normalized};

/// Ids repeat between runs, so the peptide is part of a key. A reader that took an id apart has kept
/// its scan and charge.
fn keys(data: &Tables) -> impl Fn(PsmId) -> [String; 2] {
    let annotations = &data.psms.annotations;
    let ids = annotations
        .keys
        .iter_enumerated()
        .filter(|(_, key)| ["specid", "psmid"].contains(&normalized(&key.name).as_str()));
    let ids: Vec<_> = ids.map(|(id, _)| id).collect();
    move |psm| {
        let (spectrum, peptide) = (
            &data.spectra.native_id[data.psms.spectrum[psm]],
            data.peptides.sequence(data.psms.peptidoform[psm]),
        );
        let id = ids.iter().find_map(|&key| annotations.get(psm, key)).unwrap_or(spectrum);
        [format!("{id} {peptide}"), format!("{spectrum} {} {peptide}", data.psms.charge[psm])]
    }
}

/// Returns how many PSMs got features. Nothing changes if only a few stray ones would.
pub fn join(data: &mut Tables, pin: &Tables) -> usize {
    let (mut rows, of_pin) = (Dictionary::default(), keys(pin));
    for psm in pin.psms.ids().rev() {
        for key in &of_pin(psm) {
            rows.insert(key, psm);
        }
    }
    let row = |keys: [String; 2]| keys.iter().find_map(|key| rows.get(key).copied());
    let matches: Column<PsmId, Option<PsmId>> = data.psms.ids().map(keys(data)).map(row).collect();
    let count = matches.iter().flatten().count();
    if 10 * count < pin.matched_spectra().min(data.psms.len()) {
        return 0;
    }
    let (own, mut joined): (_, Annotations<PsmId>) =
        (&data.psms.annotations, data.psms.annotations.without_rows());
    let new_keys: Column<KeyId, KeyId> =
        pin.psms.annotations.keys.iter().map(|key| joined.key(&key.name, key.value_type)).collect();
    for (psm, row) in matches.iter_enumerated() {
        let features = row
            .iter()
            .flat_map(|&row| pin.psms.annotations.row(row))
            .map(|(key, value)| (new_keys[key], value));
        for (key, value) in
            own.row(psm).chain(features.filter(|&(key, _)| own.get(psm, key).is_none()))
        {
            joined.add(key, value);
        }
        joined.end_row();
    }
    data.psms.annotations = joined;
    for search in &mut data.searches {
        search.features.extend(pin.searches.iter().flat_map(|of_pin| of_pin.features.clone()));
    }
    for (_, score) in pin.scores.iter() {
        let column = data.scores.column(score.score_type.clone());
        for (psm, value) in
            matches.iter_enumerated().filter_map(|(psm, row)| Some((psm, score.get((*row)?)?)))
        {
            data.scores.set(column, psm, data.scores[column].get(psm).unwrap_or(value));
        }
    }
    count
}
