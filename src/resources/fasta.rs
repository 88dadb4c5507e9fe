//! Protein databases in FASTA format.

use crate::base::error::{Error, Result};
use crate::base::tally::{Tally, excerpt};
use crate::io::budget::Budget;
use crate::io::delimited::margins::is_code_fence;
use crate::io::delimited::records::every_byte;
use crate::io::names::visible;
use crate::io::shared_tally::SharedTally;
use crate::io::source::Source;
use crate::model::Database;

const COMMENT_STARTS: [char; 2] = [';', '#'];
/// About what an entry takes in memory beside its text.
const ENTRY_BYTES: usize = 32;

pub fn detect(head: &str) -> bool {
    let mut lines = head.split(['\r', '\n']).map(str::trim);
    lines.find(|line| !is_ignored(line)).is_some_and(|line| visible(line).starts_with('>'))
}

fn is_ignored(line: &str) -> bool {
    line.is_empty() || line.starts_with(COMMENT_STARTS) || is_code_fence(line)
}

/// Adds the entries of one file to `database`.
pub fn read(source: Source, database: &mut Database) -> Result<()> {
    let file = source.name.clone();
    let mut reader = Reader {
        database,
        budget: source.budget(),
        header: None,
        sequence: String::new(),
        joined_headers: SharedTally::default(),
        foreign_letters: Tally::default(),
    };
    let ends_in_line_break =
        source.for_each_line(|line| reader.add(line)).map_err(|error| error.in_file(&file))?;
    if reader.sequence.is_empty() {
        let problem = "the file is truncated: its last entry has no sequence";
        return Err(Error::corrupt(problem).in_file(file));
    }
    reader.close_entry();
    reader.joined_headers.note(&format!(
        "In {file}, a header follows a sequence on the same line, as where files were joined. It \
         starts a new entry"
    ));
    reader.foreign_letters.warn(
        &format!("Sequences of {file} have letters that are no amino acids"),
        "They are left out. If files were joined, save them in one encoding first.",
    );
    if !ends_in_line_break {
        log::info!("{file} ends without a line break, so its last sequence may be incomplete.");
    }
    database.files.push(file);
    Ok(())
}

struct Reader<'a> {
    database: &'a mut Database,
    budget: Budget,
    /// Of the entry that is being read.
    header: Option<String>,
    sequence: String,
    joined_headers: SharedTally,
    foreign_letters: Tally,
}

impl Reader<'_> {
    fn add(&mut self, line: &str) -> Result<()> {
        self.budget.spend(line.len())?;
        if self.header.is_some() && every_byte(line, |byte| byte.is_ascii_uppercase()) {
            self.sequence.push_str(line);
            return Ok(());
        }
        // Joined files need not have the same line ending.
        for line in visible(line).split(['\r', '\n']).map(str::trim) {
            if let Some(header) = line.strip_prefix('>') {
                self.open_entry(header)?;
            } else if !is_ignored(line) {
                self.add_residues(line)?;
            }
        }
        Ok(())
    }

    /// If a file without a final line break was joined to another, the other's first line follows.
    fn add_residues(&mut self, line: &str) -> Result<()> {
        let Some(header) = &self.header else {
            let problem = format!("expected a FASTA header, found '{}'", excerpt(line));
            return Err(Error::corrupt(problem)
                .remedy("Give -fasta the protein database, in which each entry starts with '>'."));
        };
        let (residues, rest) = line.split_at(line.find(['>', ';', '#']).unwrap_or(line.len()));
        let next_header = rest.strip_prefix('>');
        if next_header.is_some_and(|next| next.is_empty() || residues.contains('<')) {
            let problem =
                format!("a sequence has a '>' that starts no header: '{}'", excerpt(line));
            return Err(Error::corrupt(problem).remedy("Save the database as plain text."));
        }
        // Byte order marks look like this in Windows-1252.
        let residues =
            residues.trim_end_matches("ÿþ").trim_end_matches("þÿ").trim_end_matches("ï»¿");
        if residues.contains(|c: char| !c.is_ascii() && c.is_alphabetic()) {
            self.foreign_letters.add(|| excerpt(header));
        }
        self.sequence.extend(residues.chars().filter(char::is_ascii_graphic));
        if let Some(next) = next_header {
            self.joined_headers.add(next);
            self.open_entry(next)?;
        }
        Ok(())
    }

    fn open_entry(&mut self, header: &str) -> Result<()> {
        self.close_entry();
        self.header = Some(header.trim().to_owned());
        self.budget.spend(ENTRY_BYTES)
    }

    fn close_entry(&mut self) {
        if let Some(header) = self.header.take() {
            self.database.add(&header, &self.sequence);
        }
        self.sequence.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entries(bytes: &[u8]) -> Result<Vec<String>> {
        let mut database = Database::default();
        read(Source::of(bytes), &mut database)?;
        let entries = database.entries();
        Ok(entries.map(|at| [at.accession, at.description, at.sequence].join("|")).collect())
    }

    #[test]
    fn joined_files_keep_their_entries() {
        let second = ">P2 GN=B\nCCK\n";
        let utf16: Vec<_> =
            format!("\u{feff}{second}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let seams = ["", " ", "\u{feff}", "\n\u{feff}", "\r", "\u{1a}", "\n\0\0", "; a > b\n"];
        let mut tails = seams.map(|seam| format!("{seam}{second}").into_bytes()).to_vec();
        tails.push(utf16);
        for tail in tails {
            let joined = [b">P1 A->B GN=A\0\0\nAA*\nAK", &tail[..]].concat();
            let expected = ["P1|A->B GN=A|AA*AK", "P2|GN=B|CCK"];
            assert_eq!(entries(&joined).unwrap(), expected, "{}", tail.escape_ascii());
        }
    }

    #[test]
    fn markup_is_no_header() {
        let message = entries(b">P1\nAAK<br>CCK\nDDK\n").unwrap_err().to_string();
        assert!(message.contains("line 2: a sequence has a '>'"), "{message}");
    }
}
