//! The entries of the protein databases that were searched.

use super::Texts;

/// Proteins read from FASTA files.
#[derive(Clone, Default)]
pub struct Database {
    pub(crate) files: Vec<String>,
    headers: Texts<usize>,
    sequences: Texts<usize>,
}

#[derive(Clone, Copy)]
pub struct Entry<'a> {
    /// The header up to its first white space.
    pub accession: &'a str,
    pub description: &'a str,
    pub sequence: &'a str,
}

impl Database {
    pub(crate) fn add(&mut self, header: &str, sequence: &str) {
        self.headers.push(header);
        self.sequences.push(sequence);
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = Entry<'_>> + Clone {
        self.headers.rows().map(|(index, header)| {
            let (accession, description) =
                header.split_once(char::is_whitespace).unwrap_or((header, ""));
            Entry { accession, description: description.trim(), sequence: &self.sequences[index] }
        })
    }
}
