//! Gives proteins their lengths, descriptions and sequences, and peptides their positions.

use std::sync::atomic::{AtomicUsize, Ordering};

use foldhash::HashMap;

use crate::base::error::{Error, Result};
use crate::base::order::Order;
use crate::base::tally::{Tally, sample, thousands};
use crate::model::{
    Database, Entry, Occurrence, Param, Protein, ProteinId, Proteins, Tables, ValueType,
    add_new_params, bare_accession, folder_and_name, gene_in, gene_in_accession, organism_in,
};

/// The contaminants that any two databases share stay below this share of the proteins.
const LEAST_FOUND: f64 = 0.02;

/// Refuses a database that has next to none of the targets, unless `allow_few` is set.
pub fn attach(
    data: &mut Tables,
    database: &Database,
    index: &Index,
    allow_few: bool,
) -> Result<()> {
    let (mut missing, mut found, mut found_targets, mut targets) = (Tally::default(), 0, 0, 0);
    let mut has_new_lengths = false;
    for id in data.proteins.ids() {
        let (length, is_target) = (data.proteins[id].length, !data.proteins[id].is_decoy());
        targets += usize::from(is_target);
        if describe(&mut data.proteins, id, index) {
            found += 1;
            found_targets += usize::from(is_target);
            has_new_lengths |= data.proteins[id].length != length;
        } else {
            missing.add(|| data.proteins.accession(id).to_owned());
        }
    }
    let files = database.files.join(", ");
    if (found_targets as f64) < LEAST_FOUND * targets as f64 && !allow_few {
        return Err(Error::incompatible(format!(
            "only {} of the {} target proteins are in this database. They look like {}, and its entries like {}",
            thousands(found_targets),
            thousands(targets),
            super::sample_accessions(data),
            sample(database.entries().map(|entry| entry.accession), 3)
        ))
        .remedy(
            "Give -fasta the database that was searched, add -remap to find the proteins from the peptides, or add -force to go on.",
        )
        .in_file(files));
    }
    log::info!(
        "Found {} of {} proteins in {files}.",
        thousands(found),
        thousands(data.proteins.len())
    );
    missing.warn(
        &format!(
            "{} proteins are not in {files}",
            if 2 * found < data.proteins.len() { "Most" } else { "Some" }
        ),
        "Is it the database that was searched? -remap finds the proteins from the peptides.",
    );
    if has_new_lengths
        && data.inference.as_ref().is_some_and(|inference| inference.foreign_engine.is_none())
    {
        log::warn!(
            "The input's protein groups were inferred without {files}, and stay as they are. For the inference to \
             use the proteins' lengths and sequences, run ProteaInfer after this step."
        );
    }
    // Only the names: a path would be a host's temporary one.
    let names: Vec<_> = database.files.iter().map(|path| folder_and_name(path).1).collect();
    for search in data.searches.iter_mut().filter(|search| search.metadata.database.is_empty()) {
        search.metadata.database = names.join(";");
    }
    let misplaced = locate_peptides(data);
    if 10 * misplaced > data.psms.occurrences.items().len() {
        log::warn!(
            "In {} cases a peptide is not in the sequence that {files} has for its protein. Is it the version of \
             the database that was searched?",
            thousands(misplaced)
        );
    }
    Ok(())
}

/// A decoy that the database lacks takes its target's length, but only if it was known to be a decoy when
/// the database was given.
pub fn warn_of_decoys_without_lengths(proteins: &Proteins) {
    let [targets_have_lengths, decoys_have_lengths] = [false, true].map(|is_decoy| {
        let kind = proteins.ids().filter(|&id| proteins[id].is_decoy() == is_decoy);
        2 * kind.clone().filter(|&id| proteins[id].length.is_some()).count() >= kind.count()
    });
    if targets_have_lengths && !decoys_have_lengths {
        log::warn!(
            "The targets have lengths, but the decoys of -decoy_pattern have none, so they are not judged \
             quite alike. Give -fasta together with the pattern."
        );
    }
}

/// Says whether the protein, or for a decoy its target, is in the database.
fn describe(proteins: &mut Proteins, id: ProteinId, index: &Index) -> bool {
    let accession = proteins.accession(id);
    let (own, target) = match proteins[id].is_decoy() {
        true => (index.exact.get(accession).copied(), index.find(&proteins.target_accession(id))),
        false => (index.find(accession), None),
    };
    let Some(origin) = target.or(own) else { return false };
    let protein = &mut proteins[id];
    // A target's own description has its gene, unless the database keeps that in the accession.
    let gene = gene_in(origin.description).filter(|_| protein.is_decoy());
    if let Some(gene) = gene.or_else(|| gene_in_accession(origin.accession)) {
        let organism = organism_in(origin.accession, origin.description);
        let known = [(Protein::GENE, Some(gene)), (Protein::ORGANISM, organism.as_deref())];
        let params = known
            .into_iter()
            .filter_map(|(name, value)| Some(Param::new(name, ValueType::String, value?)));
        add_new_params(&mut protein.params, params);
    }
    if let Some(entry) = own {
        protein.set_sequence(entry.sequence);
        if !entry.description.is_empty() {
            entry.description.clone_into(&mut protein.description);
        }
    } else if protein.length.is_none() {
        let length = origin.sequence.bytes().filter(u8::is_ascii_alphabetic).count();
        protein.length = u32::try_from(length).ok().filter(|&length| length > 0);
    }
    true
}

pub struct Index<'a> {
    exact: HashMap<&'a str, Entry<'a>>,
    /// Targets by the parts of `sp|P12345|NAME_HUMAN`.
    by_part: HashMap<&'a str, Entry<'a>>,
    /// Targets in the order of their accessions.
    sorted: Vec<Entry<'a>>,
}

impl<'a> Index<'a> {
    pub fn of(database: &'a Database, proteins: &Proteins) -> Self {
        let mut exact: HashMap<&str, Entry> = HashMap::default();
        exact.reserve(database.entries().size_hint().0);
        let mut repeated = Tally::default();
        for entry in database.entries() {
            let Some(other) = exact.insert(entry.accession, entry) else { continue };
            if other.sequence != entry.sequence {
                repeated.add(|| entry.accession.to_owned());
            }
            // Choosing by content keeps the result independent of the order of the files.
            let content =
                |entry: &Entry<'a>| (entry.sequence.len(), entry.sequence, entry.description);
            exact.insert(entry.accession, std::cmp::max_by_key(other, entry, content));
        }
        repeated.warn(
            "Some accessions have several sequences in the FASTA files",
            "The longest is used.",
        );
        let is_target = |entry: &Entry| {
            !proteins.decoy_tag.as_ref().is_some_and(|tag| tag.is_match(entry.accession))
        };
        let mut sorted: Vec<_> = exact.values().copied().filter(is_target).collect();
        sorted.order_by_key(|entry| entry.accession);
        let parts = sorted.iter().rev().flat_map(|&entry| {
            let name = entry.accession.rsplit('|').next().unwrap_or_default();
            [(name, entry), (bare_accession(entry.accession), entry)]
        });
        Self { by_part: parts.collect(), exact, sorted }
    }

    /// Results carry the whole accession, a part of it, a part of the header, or a truncation.
    pub fn find(&self, accession: &str) -> Option<Entry<'a>> {
        let word = accession.split_whitespace().next()?;
        let known = self.exact.get(word).or_else(|| self.by_part.get(bare_accession(word)));
        known.copied().or_else(|| self.completing(word))
    }

    fn completing(&self, start: &str) -> Option<Entry<'a>> {
        /// Engines cut at 20 characters or later. A shorter accession is whole, and another's.
        const SHORTEST_CUT: usize = 20;
        let from = self.sorted.partition_point(|entry| entry.accession < start);
        let mut matches =
            self.sorted[from..].iter().take_while(|entry| entry.accession.starts_with(start));
        matches.next().copied().filter(|_| start.len() >= SHORTEST_CUT && matches.next().is_none())
    }
}

/// Completes the occurrences in proteins whose sequence is known. Counts those that are not in it.
fn locate_peptides(data: &mut Tables) -> usize {
    let Tables { psms, proteins, peptides, .. } = data;
    let (forms, misplaced) = (&psms.peptidoform, AtomicUsize::new(0));
    psms.occurrences.par_update(|psm, occurrences| {
        peptides.preload_from(psm, forms);
        let peptide = peptides.sequence(forms[psm]).as_bytes();
        for stated in occurrences {
            let sequence = proteins[stated.protein].sequence.as_bytes();
            if let Some(offset) = find(peptide, sequence, stated) {
                *stated = Occurrence::at(stated.protein, sequence, offset..offset + peptide.len());
            } else if !sequence.is_empty() && !proteins[stated.protein].is_decoy() {
                misplaced.fetch_add(1, Ordering::Relaxed);
            }
        }
    });
    misplaced.into_inner()
}

/// Prefers the stated position, then an exact match, then one that takes I for L.
fn find(peptide: &[u8], sequence: &[u8], stated: &Occurrence) -> Option<usize> {
    let isobaric = |letter: &u8| if *letter == b'I' { b'L' } else { *letter };
    let fits = |window: &[u8]| window.iter().map(isobaric).eq(peptide.iter().map(isobaric));
    let stated = stated.start.map(|start| start.get() as usize - 1);
    (stated.filter(|&offset| sequence.get(offset..offset + peptide.len()).is_some_and(fits)))
        .or_else(|| memchr::memmem::find(sequence, peptide))
        .or_else(|| sequence.windows(peptide.len()).position(fits))
}
