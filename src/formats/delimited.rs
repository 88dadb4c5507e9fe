//! Tables as programs and spreadsheets save them: any of the usual separators, quoted cells, blank
//! rows, and titles above the header.

use std::borrow::Cow;
use std::io::Read;

use csv::{ByteRecord, ReaderBuilder};
use memchr::{memchr_iter, memrchr2};

use super::blocks::{Block, Blocks};
use super::source::{HEAD_SIZE, Source, decode, warn_of_open_end};
use crate::error::{Error, Result};
use crate::limits::{self, CELLS_IN_ROW};

/// Large enough for a block to repeat most of its proteins, which are then looked up once.
const BLOCK_SIZE: usize = 2 << 20;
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
            Some(text) => Cow::Borrowed(trimmed(text)),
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
        self.in_blocks(source, |blocks| {
            while let Some(block) = blocks.next()? {
                self.for_each_row_in(&block, &mut visit)?;
            }
            Ok(())
        })
    }

    /// Hands `read` the table as blocks of whole rows. The first has the header.
    pub fn in_blocks(
        &self,
        source: Source,
        read: impl FnOnce(&mut Blocks) -> Result<()>,
    ) -> Result<()> {
        let (file, separator, size) =
            (source.name.clone(), self.separator, BLOCK_SIZE.max(source.head.len()));
        let mut blocks = Blocks::new(source, size, move |bytes| last_row_end(bytes, separator));
        read(&mut blocks)?;
        if !blocks.is_complete() {
            warn_of_open_end(&file);
        }
        Ok(())
    }

    pub fn for_each_row_in(
        &self,
        block: &Block,
        mut visit: impl FnMut(&[Cow<str>]) -> Result<()>,
    ) -> Result<()> {
        let (mut reader, mut record) =
            (reader(&block.bytes[..], self.separator), ByteRecord::new());
        let mut to_skip = if block.is_first { self.rows } else { 0 };
        while reader
            .read_byte_record(&mut record)
            .map_err(|cause| Error::corrupt(format!("the table is damaged: {cause}")))?
        {
            let line = block.first_line - 1 + record.position().map_or(1, csv::Position::line);
            check_width(record.len()).map_err(|error| error.at_line(line))?;
            if to_skip > 0 {
                to_skip -= 1;
                continue;
            }
            let cells = cells(&record);
            let repeats_header =
                self.rows > 0 && cells.iter().take(self.names.len()).eq(&self.names);
            if !repeats_header && cells.iter().any(|cell| !cell.is_empty()) {
                visit(&cells).map_err(|error| error.at_line(line))?;
            }
        }
        Ok(())
    }

    pub fn short_row(&self, width: usize) -> Error {
        let problem = format!("the row has {width} cells, but the header has {}", self.names.len());
        Error::corrupt(problem)
    }
}

pub fn check_width(cells: usize) -> Result<()> {
    if cells > CELLS_IN_ROW {
        Err(limits::exceeded(format!("the row has more than {CELLS_IN_ROW} cells")))
    } else {
        Ok(())
    }
}

/// Just after the last line break that is in no quoted cell. A quote opens one only at a cell's start.
fn last_row_end(bytes: &[u8], separator: u8) -> Option<usize> {
    let end_within =
        |from: usize, to: usize| Some(from + memrchr2(b'\n', b'\r', &bytes[from..to])? + 1);
    let (mut last, mut outside_since) = (None, Some(0));
    for quote in memchr_iter(b'"', bytes) {
        match outside_since {
            None => outside_since = Some(quote + 1),
            // The first case also reopens a cell after the first half of a doubled quote.
            Some(from)
                if from == quote || [separator, b'\n', b'\r'].contains(&bytes[quote - 1]) =>
            {
                (last, outside_since) = (end_within(from, quote).or(last), None);
            }
            Some(_) => {}
        }
    }
    outside_since.and_then(|from| end_within(from, bytes.len())).or(last)
}

/// `str::trim` is slow to find that there is nothing to do.
pub fn trimmed(text: &str) -> &str {
    let is_plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
    if is_plain(text.as_bytes().first()) && is_plain(text.as_bytes().last()) {
        text
    } else {
        text.trim()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(2000))]

        #[test]
        fn a_cut_never_changes_the_rows(text in "[a,\"\n\r]{0,24}", seen in 0..24_usize) {
            let rows = |text: &str| rows_of(text, b',').collect::<Vec<_>>();
            let (before, after) = text.split_at(last_row_end(&text.as_bytes()[..seen.min(text.len())], b',').unwrap_or(0));
            prop_assert_eq!([rows(before), rows(after)].concat(), rows(&text));
        }
    }
}
