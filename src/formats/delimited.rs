//! Tables as programs and spreadsheets save them: any of the usual separators, quoted cells, blank
//! rows, and titles above the header.

use std::borrow::Cow;
use std::io::{self, Read};

use csv::{ByteRecord, ReaderBuilder};

use super::source::{HEAD_SIZE, Source, decode, read_error, warn_of_open_end};
use crate::error::{Error, Result};

/// How far down the header may be.
const MOST_TITLE_ROWS: usize = 50;

pub struct Header {
    pub names: Vec<String>,
    pub separator: u8,
    /// The number of rows up to and including the header, empty lines aside.
    rows: usize,
}

fn reader<R: Read>(bytes: R, separator: u8) -> csv::Reader<R> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).buffer_capacity(1 << 16);
    builder.from_reader(bytes)
}

/// The cells without the white space around them.
fn cells(record: &ByteRecord) -> Vec<Cow<'_, str>> {
    // Checking the row as a whole is several times faster than checking each cell.
    let whole = std::str::from_utf8(record.as_slice()).ok();
    let cell =
        |index| match whole.zip(record.range(index)).and_then(|(text, range)| text.get(range)) {
            Some(text) => Cow::Borrowed(text.trim()),
            None => Cow::Owned(decode(&record[index]).trim().to_owned()),
        };
    (0..record.len()).map(cell).collect()
}

/// Without the empty cells at their ends.
fn rows_of(head: &str, separator: u8) -> impl Iterator<Item = Vec<String>> {
    let records = reader(head.as_bytes(), separator).into_byte_records();
    records.map_while(|record| record.ok()).map(|record| {
        let mut row: Vec<String> = cells(&record).into_iter().map(Cow::into_owned).collect();
        row.truncate(row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        row
    })
}

impl Header {
    /// Finds the first row of `head` that `fits` takes for a header, under any separator.
    pub fn find(head: &str, fits: impl Fn(&[String]) -> bool) -> Option<Self> {
        let under = |separator| {
            let mut rows = (1..=MOST_TITLE_ROWS).zip(rows_of(head, separator));
            let (rows, names) = rows.find(|(_, names)| !names.is_empty() && fits(names))?;
            Some(Self { names, separator, rows })
        };
        b"\t,;".iter().copied().filter_map(under).min_by_key(|header| header.rows)
    }

    /// The first row of a table whose columns have no known names, if it has several columns. A
    /// title is a row that is narrower than most, by more than the cell that R leaves out.
    pub fn guess(head: &str, separators: &[u8]) -> Option<Self> {
        separators.iter().find_map(|&separator| {
            let widths = rows_of(head, separator).map(|row| row.len());
            let mut widths: Vec<_> = widths.filter(|&width| width > 0).collect();
            widths.sort_unstable();
            let usual = *widths.get(widths.len() / 2).filter(|&&width| width > 1)?;
            let mut rows = (1..).zip(rows_of(head, separator));
            let (rows, names) = rows.find(|(_, row)| row.len() >= (usual - 1).max(2))?;
            Some(Self { names, separator, rows })
        })
    }

    /// The whole rows that `head` shows below the header.
    pub fn preview(&self, head: &str) -> Vec<Vec<String>> {
        let whole = head
            .rfind(['\r', '\n'])
            .filter(|_| head.len() >= HEAD_SIZE)
            .map_or(head, |end| &head[..end]);
        rows_of(whole, self.separator).skip(self.rows).filter(|row| !row.is_empty()).collect()
    }

    /// For a table that has no header.
    pub fn none(separator: u8) -> Self {
        Self { names: Vec::new(), separator, rows: 0 }
    }

    /// Calls `visit` with each row below the header, and names the line in any error. Blank rows
    /// are skipped, as are the repeats of the header in joined files.
    pub fn for_each_row(
        &self,
        source: Source,
        mut visit: impl FnMut(&[Cow<str>]) -> Result<()>,
    ) -> Result<()> {
        let file = source.name.clone();
        let mut reader = reader(Ending { source, last_byte: b'\n' }, self.separator);
        let mut record = ByteRecord::new();
        let mut skipped = 0;
        while reader.read_byte_record(&mut record).map_err(io_error)? {
            if skipped < self.rows {
                skipped += 1;
                continue;
            }
            let cells = cells(&record);
            let repeats_header =
                self.rows > 0 && cells.iter().take(self.names.len()).eq(&self.names);
            if !repeats_header && cells.iter().any(|cell| !cell.is_empty()) {
                visit(&cells).map_err(|error| {
                    error.at_line(record.position().map_or(0, csv::Position::line))
                })?;
            }
        }
        if !b"\r\n".contains(&reader.get_ref().last_byte) {
            warn_of_open_end(&file);
        }
        Ok(())
    }

    pub fn short_row(&self, width: usize) -> Error {
        let problem = format!("the row has {width} cells, but the header has {}", self.names.len());
        Error::corrupt(problem)
    }
}

fn io_error(error: csv::Error) -> Error {
    match error.into_kind() {
        csv::ErrorKind::Io(cause) => read_error(cause),
        other => Error::corrupt(format!("the table is damaged: {other:?}")),
    }
}

/// Remembers how a stream ends.
struct Ending {
    source: Source,
    last_byte: u8,
}

impl Read for Ending {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.last_byte = buffer[..count].last().copied().unwrap_or(self.last_byte);
        Ok(count)
    }
}
