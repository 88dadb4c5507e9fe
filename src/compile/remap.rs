//! Finds each peptide's proteins anew, in one Aho-Corasick pass over the database.

use aho_corasick::{AhoCorasick, AhoCorasickKind};

use super::enzyme::Digestion;
use crate::base::error::{Error, Result};
use crate::base::tally::{Tally, thousands};
use crate::base::threads;
use crate::model::{
    Column, Database, Entry, Interner, Occurrence, PeptideId, ProteinId, Ragged, Tables, residues,
};

/// How peptides are matched to a database.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Remapping {
    /// Where a peptide may start and end.
    pub digestion: Digestion,
    /// Whether I and L differ. A mass spectrometer cannot tell them apart.
    pub distinguish_il: bool,
}

impl Remapping {
    fn spelling(&self, sequence: &str) -> String {
        if self.distinguish_il { sequence.to_owned() } else { sequence.replace('I', "L") }
    }
}

/// The patterns that occur in an entry, with their places. A stop codon ends a protein, as it does for
/// the engines, so no peptide spans one and each may start or end there. It is no residue, and has no position.
fn find_peptides(
    entry: &Entry,
    searcher: &AhoCorasick,
    how: &Remapping,
) -> Vec<(usize, Occurrence)> {
    let sequence = residues(entry.sequence);
    let spelled = how.spelling(&sequence);
    let (mut places, mut start) = (Vec::new(), 0);
    for piece in entry.sequence.split('*') {
        let frame = start..start + piece.bytes().filter(u8::is_ascii_alphabetic).count();
        for found in searcher.find_overlapping_iter(&spelled[frame.clone()]) {
            if how.digestion.allows(sequence[frame.clone()].as_bytes(), found.range()) {
                let span = start + found.start()..start + found.end();
                places.push((
                    found.pattern().as_usize(),
                    Occurrence::at(ProteinId(0), sequence.as_bytes(), span),
                ));
            }
        }
        start = frame.end;
    }
    places
}

/// A decoy that is not found keeps its proteins, since many databases are stored without decoys.
pub fn remap(data: &mut Tables, database: &Database, how: &Remapping) -> Result<()> {
    let mut patterns = Interner::<usize>::default();
    let pattern_of: Column<PeptideId, usize> = (0..data.peptides.sequences.len())
        .map(|id| patterns.intern(&how.spelling(&data.peptides.sequences[id.into()])))
        .collect();
    let searcher = AhoCorasick::builder()
        .kind(Some(AhoCorasickKind::ContiguousNFA))
        .build((0..patterns.len()).map(|index| &patterns[index]));
    let searcher = searcher.map_err(|cause| {
        Error::incompatible(format!("there are too many peptides for -remap: {cause}"))
    })?;

    let entries: Vec<_> = database.entries().collect();
    let search = |entry| find_peptides(entry, &searcher, how);
    let mut hits = Vec::new();
    for (entry, found) in
        entries.iter().zip(threads::map(&entries, search)).filter(|(_, found)| !found.is_empty())
    {
        let protein = data.proteins.intern(entry.accession);
        hits.extend(found.into_iter().map(|(pattern, at)| (pattern, Occurrence { protein, ..at })));
    }
    let hits: Ragged<usize, Occurrence> = Ragged::from_pairs(patterns.len(), hits.iter().copied());

    let (mut occurrences, mut unmatched, mut matched) = (Ragged::default(), Tally::default(), 0);
    for psm in data.psms.ids() {
        let form = data.psms.peptidoform[psm];
        let found = &hits[pattern_of[data.peptides.plain(form)]];
        match (found.is_empty(), data.psms.is_decoy(psm)) {
            (true, true) => drop(occurrences.push(data.psms.occurrences[psm].iter().copied())),
            (is_missing, _) => {
                occurrences.push(found.iter().copied());
                data.psms.decoy[psm] = None;
                matched += usize::from(!is_missing);
                is_missing.then(|| unmatched.add(|| data.peptides.sequence(form).to_owned()));
            }
        }
    }
    let files = database.files.join(", ");
    if matched == 0 && data.psms.len() > 0 {
        return Err(Error::incompatible("no peptide is found in this database")
            .remedy("Check -fasta and -enzyme.")
            .in_file(files));
    }
    log::info!("Mapped {} of {} PSMs to {files}.", thousands(matched), thousands(data.psms.len()));
    if !how.distinguish_il {
        log::info!("I and L were taken as equal; -distinguish_il keeps them apart.");
    }
    unmatched.warn(
        "The peptides of some target PSMs are not found",
        "They support no protein. Check -enzyme and -specificity.",
    );
    data.psms.occurrences = occurrences;
    data.inference = None;
    data.drop_unmatched_proteins();
    Ok(())
}
