//! Gives proteins their lengths, descriptions and sequences, and peptides their positions.

use foldhash::HashMap;

use crate::base::tally::{Tally, thousands};
use crate::model::{
    Database, Entry, Occurrence, Param, Protein, Proteins, Tables, ValueType, add_new_params,
    bare_accession, gene_in,
};

pub fn attach(data: &mut Tables, database: &Database) {
    let index = Index::of(database, &data.proteins);
    let (mut missing, mut found) = (Tally::default(), 0);
    for id in data.proteins.ids() {
        let (accession, is_decoy) = (data.proteins.accession(id), data.proteins[id].is_decoy());
        let own =
            if is_decoy { index.exact.get(accession).copied() } else { index.find(accession) };
        let Some(entry) = own.or_else(|| index.find(&data.proteins.target_accession(id))) else {
            missing.add(|| accession.to_owned());
            continue;
        };
        found += 1;
        let described =
            index.find(&data.proteins.target_accession(id)).filter(|_| is_decoy).unwrap_or(entry);
        if let Some(gene) = gene_in(described.description).filter(|_| is_decoy) {
            add_new_params(
                &mut data.proteins[id].params,
                [Param::new(Protein::GENE, ValueType::String, gene)],
            );
        }
        let protein = &mut data.proteins[id];
        if own.is_some() {
            protein.set_sequence(entry.sequence);
            if !entry.description.is_empty() {
                entry.description.clone_into(&mut protein.description);
            }
        } else if protein.length.is_none() {
            let length = entry.sequence.bytes().filter(u8::is_ascii_alphabetic).count();
            protein.length = u32::try_from(length).ok().filter(|&length| length > 0);
        }
    }
    let files = database.files.join(", ");
    log::info!(
        "Found {} of {} proteins in {files}.",
        thousands(found),
        thousands(data.proteins.len())
    );
    missing.warn(
        &format!("Some proteins are not in {files}"),
        "Is it the database that was searched? -remap finds the proteins from the peptides.",
    );
    // Only the names: a path would be a host's temporary one.
    let names: Vec<_> =
        database.files.iter().filter_map(|path| path.rsplit(['/', '\\']).next()).collect();
    for search in data.searches.iter_mut().filter(|search| search.metadata.database.is_empty()) {
        search.metadata.database = names.join(";");
    }
    locate_peptides(data);
}

struct Index<'a> {
    exact: HashMap<&'a str, Entry<'a>>,
    /// Targets by the parts of `sp|P12345|NAME_HUMAN`.
    by_part: HashMap<&'a str, Entry<'a>>,
    /// Targets in the order of their accessions.
    sorted: Vec<Entry<'a>>,
}

impl<'a> Index<'a> {
    fn of(database: &'a Database, proteins: &Proteins) -> Self {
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
        sorted.sort_unstable_by_key(|entry| entry.accession);
        let parts = sorted.iter().rev().flat_map(|&entry| {
            let name = entry.accession.rsplit('|').next().unwrap_or_default();
            [(name, entry), (bare_accession(entry.accession), entry)]
        });
        Self { by_part: parts.collect(), exact, sorted }
    }

    /// Results carry the whole accession, a part of it, a part of the header, or a truncation.
    fn find(&self, accession: &str) -> Option<Entry<'a>> {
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

/// Completes the occurrences in proteins whose sequence is known.
fn locate_peptides(data: &mut Tables) {
    let Tables { psms, proteins, peptides, .. } = data;
    let forms = &psms.peptidoform;
    psms.occurrences.par_update(|psm, occurrences| {
        peptides.preload_from(psm, forms);
        let peptide = peptides.sequence(forms[psm]).as_bytes();
        for occurrence in occurrences {
            let sequence = proteins[occurrence.protein].sequence.as_bytes();
            if let Some(offset) = find(peptide, sequence, occurrence) {
                *occurrence =
                    Occurrence::at(occurrence.protein, sequence, offset..offset + peptide.len());
            }
        }
    });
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
