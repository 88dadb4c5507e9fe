//! Protein databases in FASTA format.

use crate::base::error::{Error, Result};
use crate::base::tally::excerpt;
use crate::io::source::{Source, warn_of_open_end};
use crate::model::Database;

/// Adds the entries of one file to `database`.
pub fn read(source: Source, database: &mut Database) -> Result<()> {
    let file = source.name.clone();
    let mut open: Option<(String, String)> = None;
    let mut visit = |line: &str| {
        let line = line.trim();
        match (line.strip_prefix('>'), &mut open) {
            (Some(header), _) => {
                let previous = open.replace((header.trim().to_owned(), String::new()));
                previous
                    .into_iter()
                    .for_each(|(header, sequence)| database.add(&header, &sequence));
            }
            _ if line.is_empty() || line.starts_with([';', '#']) => {}
            (None, Some((_, sequence))) => sequence.push_str(line),
            (None, None) => {
                return Err(Error::corrupt(format!(
                    "expected a FASTA header, found '{}'",
                    excerpt(line)
                ))
                .remedy("Give -fasta the protein database, in which each entry starts with '>'."));
            }
        }
        Ok(())
    };
    if !source.for_each_line(&mut visit).map_err(|error| error.in_file(&file))? {
        warn_of_open_end(&file);
    }
    match open {
        Some((header, sequence)) if !sequence.is_empty() => database.add(&header, &sequence),
        _ => {
            return Err(Error::corrupt("the file is truncated: its last entry has no sequence")
                .in_file(file));
        }
    }
    database.files.push(file);
    Ok(())
}
