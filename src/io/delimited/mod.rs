//! Tables as programs and spreadsheets save them: any of the usual separators, quoted cells, blank
//! rows, and titles above the header.

pub mod margins;
mod numbers;
pub mod records;
mod signs;
mod spelling;

pub use numbers::Numbers;

use std::borrow::Cow;

use super::blocks::{Block, Blocks};
use super::source::{HEAD_SIZE, Source, warn_of_open_end};
use crate::base::error::{Error, Result};
use margins::is_code_fence;
use records::{cells, check_width, for_each_record, reader, scan_quotes};

const BLOCK_SIZE: usize = 256 << 10;
/// How far down the header may be.
const MOST_TITLE_ROWS: usize = 50;

pub struct Header {
    pub names: Vec<String>,
    pub separator: u8,
    /// The number of rows up to and including the header, empty lines aside.
    rows: usize,
    /// A row below the names that counts as part of the header.
    units: Vec<String>,
    /// Set if rows may lack their last cells: the fewest cells that one of the first rows has.
    narrowest_row: Option<usize>,
}

/// A full head may end within a line.
fn whole_lines(head: &str) -> &str {
    match head.rfind(['\r', '\n']) {
        Some(end) if head.len() >= HEAD_SIZE - 3 => &head[..end],
        _ => head,
    }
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
            Some(Self { names, rows, ..Self::none(separator) })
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
            Some(Self { names, rows, ..Self::none(separator) })
        })
    }

    /// The whole rows that `head` shows below the header.
    pub fn preview(&self, head: &str) -> Vec<Vec<String>> {
        let rows = rows_of(whole_lines(head), self.separator).skip(self.rows);
        rows.filter(|row| row.first().is_some_and(|first| !is_code_fence(first))).collect()
    }

    /// For a table that has no header.
    pub fn none(separator: u8) -> Self {
        Self { names: Vec::new(), separator, rows: 0, units: Vec::new(), narrowest_row: None }
    }

    /// Many programs leave out the empty cells at the end of a row. From now on they are put back.
    pub fn allow_short_rows(&mut self, head: &str) {
        let ended = &head[..head.rfind(['\r', '\n']).unwrap_or(0)];
        let rows = reader(ended.as_bytes(), self.separator).into_byte_records().skip(self.rows);
        let widths = rows.map_while(|row| Some(row.ok()?.len())).filter(|&width| width > 1);
        self.narrowest_row = Some(widths.fold(self.names.len(), usize::min));
    }

    /// Calls `visit` with each row below the header, and names the line in any error. Blank rows
    /// and code fences are skipped, as are the repeats of the header in joined files.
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
        let (file, separator) = (source.name.clone(), self.separator);
        let size = source.block_size.unwrap_or(BLOCK_SIZE).max(self.length_in(&source.head));
        let mut blocks =
            Blocks::new(source, size, move |bytes| scan_quotes(bytes, separator).last_row_end);
        self.note_units(&file);
        read(&mut blocks)?;
        if !blocks.is_complete() {
            warn_of_open_end(&file);
        }
        Ok(())
    }

    /// The bytes up to the end of the first row below the header.
    fn length_in(&self, head: &str) -> usize {
        let mut rows = reader(head.as_bytes(), self.separator).into_byte_records();
        rows.by_ref().take(self.rows + 1).for_each(drop);
        rows.reader().position().byte() as usize
    }

    pub fn for_each_row_in(
        &self,
        block: &Block,
        mut visit: impl FnMut(&[Cow<str>]) -> Result<()>,
    ) -> Result<()> {
        let mut to_skip = if block.is_first { self.rows } else { 0 };
        for_each_record(block, self.separator, |cells| {
            check_width(cells.len())?;
            let is_above_data = to_skip > 0;
            to_skip -= usize::from(is_above_data);
            if is_above_data || self.is_filler(cells) {
                Ok(())
            } else if cells.len() < self.names.len() && self.is_whole(cells.len(), block) {
                let empty = std::iter::repeat_n(Cow::Borrowed(""), self.names.len() - cells.len());
                visit(&cells.iter().cloned().chain(empty).collect::<Vec<_>>())
            } else {
                visit(cells)
            }
        })
    }

    /// Whether a short row only lacks empty cells. A last row without a line break may have been cut off instead,
    /// and is a block of its own.
    fn is_whole(&self, width: usize, block: &Block) -> bool {
        let is_ended = matches!(block.bytes.last(), Some(b'\n' | b'\r'));
        self.narrowest_row.is_some_and(|narrowest| width > 1 && (is_ended || width >= narrowest))
    }

    #[inline]
    fn is_filler(&self, cells: &[Cow<str>]) -> bool {
        let Some((first, others)) = cells.split_first() else { return true };
        // The second of two joined files may bring its byte order mark.
        let first = first.strip_prefix('\u{feff}').unwrap_or(first);
        let repeats_header = self.names.split_first().is_some_and(|(name, names)| {
            first == name && others.iter().take(names.len()).eq(names)
        });
        let is_blank = first.is_empty() && others.iter().all(|cell| cell.is_empty());
        repeats_header || is_blank || is_code_fence(first)
    }

    pub fn short_row(&self, width: usize) -> Error {
        let problem = format!("the row has {width} cells, but the header has {}", self.names.len());
        Error::corrupt(problem)
    }
}
