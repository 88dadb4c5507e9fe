//! Decides for every protein and PSM whether it is a decoy.
//!
//! In the end a PSM is a decoy exactly if all its proteins are: a peptide that occurs in a target
//! protein is a target, whatever else it occurs in.

use regex::Regex;

use super::tags;
use crate::base::error::{Error, Result};
use crate::base::tally::{Tally, sample};
use crate::model::{
    Column, Occurrence, PeptideId, Protein, ProteinId, Ragged, Tables, Unit, filled, tabulated,
};

/// Given to decoys that have no accession of their own.
const COUNTERPART_PREFIX: &str = "DECOY_";

/// Returns how they were recognised, in words.
pub fn mark(data: &mut Tables, pattern: Option<&str>, allow_unmatched: bool) -> Result<String> {
    let mut tag = tags::detect(&data.proteins).or_else(|| data.proteins.decoy_tag.clone());
    let pattern = pattern.map(parse_pattern).transpose()?;
    let method = match &pattern {
        Some(pattern) => mark_by_pattern(data, pattern, allow_unmatched)?,
        None => mark_by_flags_and_tag(data, &mut tag),
    };
    let is_decoy: Column<ProteinId, bool> =
        data.proteins.ids().map(|id| data.proteins[id].is_decoy()).collect();
    let by_proteins = |psm| data.psms.proteins(psm).map(|protein| is_decoy[protein]).min();
    data.psms.decoy =
        tabulated(data.psms.len(), |psm| Some(by_proteins(psm).unwrap_or(data.psms.is_decoy(psm))));
    let candidates = [data.proteins.decoy_tag.take(), tag, pattern].into_iter().flatten().collect();
    data.proteins.decoy_tag = tags::best_for_pairing(&data.proteins, candidates);
    Ok(method)
}

/// MaxQuant and Proteome Discoverer store no proteins for their decoys. Without any decoy protein
/// the protein FDR would seem to be zero, so each such peptide becomes one, which errs on the safe side.
pub fn name_the_unnamed(data: &mut Tables) {
    let Tables { psms, proteins, peptides, .. } = data;
    let is_unnamed = |psm| psms.is_decoy(psm) && psms.occurrences[psm].is_empty();
    if psms.occurrences.items().is_empty() || !psms.ids().any(is_unnamed) {
        return;
    }
    let (mut occurrences, mut named) = (Ragged::default(), Tally::default());
    for (psm, own) in psms.occurrences.rows() {
        let invented = is_unnamed(psm).then(|| {
            let peptide = peptides.sequence(psms.peptidoform[psm]);
            named.add(|| peptide.to_owned());
            proteins.add(
                &format!("{COUNTERPART_PREFIX}{peptide}"),
                Protein { decoy: Some(true), ..Protein::default() },
            )
        });
        occurrences.push(own.iter().copied().chain(invented.map(Occurrence::somewhere_in)));
    }
    psms.occurrences = occurrences;
    named.warn(
        "Some decoy PSMs name no protein",
        "Each of their peptides counts as a decoy protein.",
    );
}

/// Some DIA libraries make a decoy of other fragments, and leave it the sequence of its target. As one peptide
/// the two would join their proteins, and no decoy group would be left to count.
pub fn reverse_copies_of_targets(data: &mut Tables) {
    if data.searches.iter().all(|search| search.unit != Unit::Precursor) || !data.has_decoys() {
        return;
    }
    let Tables { psms, peptides, searches, .. } = data;
    let mut is_target: Column<PeptideId, bool> = filled(false, peptides.sequences.len());
    for psm in psms.ids().filter(|&psm| !psms.is_decoy(psm)) {
        is_target[peptides.plain(psms.peptidoform[psm])] = true;
    }
    let mut copies = Tally::default();
    for psm in psms.ids() {
        let form = psms.peptidoform[psm];
        if psms.is_decoy(psm)
            && is_target[peptides.plain(form)]
            && searches[psms.search[psm]].unit == Unit::Precursor
        {
            copies.add(|| peptides.sequence(form).to_owned());
            psms.peptidoform[psm] = peptides.reversed(form);
        }
    }
    copies.warn(
        "Some decoys have the sequence of a target",
        "To keep them apart, it is reversed up to its last residue.",
    );
}

fn parse_pattern(pattern: &str) -> Result<Regex> {
    crate::base::limits::pattern(pattern).map_err(|reason| {
        let pattern = crate::base::tally::excerpt(pattern);
        Error::illegal(format!("-decoy_pattern '{pattern}' is no regular expression: {reason}"))
            .remedy("Write, for instance, ^DECOY_ for a prefix or _rev$ for a suffix.")
    })
}

fn mark_by_pattern(data: &mut Tables, pattern: &Regex, allow_unmatched: bool) -> Result<String> {
    let proteins = &mut data.proteins;
    for id in proteins.ids() {
        proteins[id].decoy = Some(pattern.is_match(proteins.accession(id)));
    }
    let extent = match proteins.ids().filter(|&id| proteins[id].is_decoy()).count() {
        _ if allow_unmatched || proteins.len() == 0 => None,
        0 => Some("no decoys were found: -decoy_pattern '{}' matches no accession"),
        count => (count == proteins.len())
            .then_some("no targets are left: -decoy_pattern '{}' matches every accession"),
    };
    if let Some(problem) = extent {
        let remedy = format!(
            "The accessions look like this: {}. Correct the pattern, or leave it out to have the \
             tag detected, or add -force to go on.",
            sample_accessions(data)
        );
        return Err(Error::incompatible(problem.replace("{}", pattern.as_str()))
            .remedy(remedy)
            .in_file(data.sources()));
    }
    Ok(format!("the pattern '{pattern}'"))
}

fn mark_by_flags_and_tag(data: &mut Tables, tag: &mut Option<Regex>) -> String {
    let has_flags = data.has_decoys() || data.proteins.ids().any(|id| data.proteins[id].is_decoy());
    let mut in_targets: Column<ProteinId, bool> = filled(false, data.proteins.len());
    let mut in_decoys = in_targets.clone();
    for psm in data.psms.ids().take_while(|_| has_flags) {
        let seen = if data.psms.is_decoy(psm) { &mut in_decoys } else { &mut in_targets };
        for protein in data.psms.proteins(psm) {
            seen[protein] = true;
        }
    }
    // Mascot's decoy search reuses the targets' accessions. Then no accession says anything.
    let names_are_reused = data.proteins.ids().any(|id| in_targets[id] && in_decoys[id]);
    let mut tagged = in_targets.clone();
    for id in data.proteins.ids() {
        tagged[id] = tag.as_ref().is_some_and(|tag| tag.is_match(data.proteins.accession(id)));
        let only_in_decoys = in_decoys[id] && !in_targets[id];
        let decoy = match data.proteins[id].decoy {
            Some(flag) => flag || tagged[id] && only_in_decoys,
            None => tagged[id] || tag.is_none() && only_in_decoys && !names_are_reused,
        };
        data.proteins[id].decoy = Some(decoy);
    }
    if give_decoys_own_accessions(data, &tagged) {
        let prefix = format!("^{COUNTERPART_PREFIX}");
        *tag = tags::union(tag.iter().map(Regex::as_str).chain([prefix.as_str()]));
    }
    if has_flags { "the input's flags" } else { "a tag in their accessions" }.to_owned()
}

/// Moves each PSM that is flagged as a decoy, but names targets and no tagged protein, to counterparts of
/// those targets. In DIA the flag always decides, since a library may tag only the first of a list of
/// proteins. Says whether there was any.
fn give_decoys_own_accessions(data: &mut Tables, tagged: &Column<ProteinId, bool>) -> bool {
    let Tables { psms, proteins, peptides, searches, .. } = data;
    let mut moved = Tally::default();
    for psm in psms.ids() {
        if !psms.is_decoy(psm)
            || searches[psms.search[psm]].unit != Unit::Precursor
                && psms.proteins(psm).any(|protein| tagged[protein])
        {
            continue;
        }
        let peptide = peptides.sequence(psms.peptidoform[psm]);
        for occurrence in psms.occurrences.row_mut(psm) {
            if !proteins[occurrence.protein].is_decoy() {
                let accession = proteins.accession(occurrence.protein);
                moved.add(|| format!("{peptide} in {accession}"));
                occurrence.protein = proteins.intern(&format!("{COUNTERPART_PREFIX}{accession}"));
                proteins[occurrence.protein].decoy = Some(true);
            }
        }
    }
    moved.warn(
        "Some PSMs are flagged as decoys but name a target's accession",
        &format!("They count for a decoy protein called {COUNTERPART_PREFIX} and that accession."),
    );
    moved.example().is_some()
}

pub fn sample_accessions(data: &Tables) -> String {
    let targets: Vec<_> = data.proteins.ids().filter(|&id| !data.proteins[id].is_decoy()).collect();
    let step = (targets.len() / 4).max(1);
    sample(targets.into_iter().step_by(step).map(|id| data.proteins.accession(id)), 4)
}

/// What to tell a user whose input has no decoys.
pub fn advice(data: &Tables) -> String {
    let mut known: Vec<_> =
        data.searches.iter().filter_map(|search| Some(search.origin.as_ref()?.decoys)).collect();
    known.sort_unstable();
    known.dedup();
    if !known.is_empty() {
        return format!(
            "To get decoys: {} If they are there, but have an unusual tag, give it to -decoy_pattern.",
            known.join(" ")
        );
    }
    format!(
        "Nothing is flagged as a decoy, and no accession ({}) has a common tag ({}). If the decoys \
         are in another file, add it to -in; if they have another tag, give it to -decoy_pattern.",
        sample_accessions(data),
        tags::EXAMPLES
    )
}
