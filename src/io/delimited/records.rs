//! Splits delimited text into rows and cells. A block without quotes takes a short cut, and the
//! `csv` crate reads the others.
//!
//! The short cut is 2.1 times as fast as `csv` 1.4 alone: 1,110 against 523 MB per second of CPU time
//! on Percolator's output. These are medians of `cargo bench --bench fast_paths` on an AMD EPYC.

use std::borrow::Cow;
use std::io::Read;
use std::num::NonZeroU64;

use csv::{ByteRecord, ReaderBuilder};
use memchr::{memchr, memchr_iter, memrchr2};

use crate::base::error::{Error, Result};
use crate::base::limits::{self, CELLS_IN_ROW};
use crate::io::blocks::Block;
use crate::io::source::decode;

pub fn reader<R: Read>(bytes: R, separator: u8) -> csv::Reader<R> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).buffer_capacity(1 << 16);
    builder.from_reader(bytes)
}

/// The cells without the white space around them.
pub fn cells(record: &ByteRecord) -> Vec<Cow<'_, str>> {
    // Checking the row as a whole is several times faster than checking each cell.
    let whole = std::str::from_utf8(record.as_slice()).ok();
    let cell =
        |index| match whole.zip(record.range(index)).and_then(|(text, range)| text.get(range)) {
            Some(text) => Cow::Borrowed(trimmed(text)),
            None => Cow::Owned(decode(&record[index]).trim().to_owned()),
        };
    (0..record.len().min(CELLS_IN_ROW + 1)).map(cell).collect()
}

/// Skips empty lines, and names the line in any error.
pub fn for_each_record(
    block: &Block,
    separator: u8,
    visit: impl FnMut(&[Cow<str>]) -> Result<()>,
) -> Result<()> {
    let bytes = &block.bytes[..];
    let outcome = match (memchr(b'"', bytes), std::str::from_utf8(bytes)) {
        (None, Ok(text)) => split_plain(text, separator, visit),
        _ => split_any(bytes, separator, visit),
    };
    outcome.map_err(|(offset, error)| {
        let line_end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
        let blank = bytes[offset..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
        error.at_line(
            block.first_line + memchr_iter(line_end, &bytes[..offset + blank]).count() as u64,
        )
    })
}

/// A fault comes with its offset.
type Outcome = std::result::Result<(), (usize, Error)>;

fn split_plain(
    text: &str,
    separator: u8,
    mut visit: impl FnMut(&[Cow<str>]) -> Result<()>,
) -> Outcome {
    let (mut cells, mut row_start, mut start) = (Vec::new(), 0, 0);
    let mut end_cell = |end: usize| {
        cells.push(Cow::Borrowed(trimmed(&text[start..end])));
        start = end + 1;
        if text.as_bytes().get(end) != Some(&separator) || cells.len() > CELLS_IN_ROW {
            if end > row_start {
                visit(&cells).map_err(|error| (row_start, error))?;
            }
            cells.clear();
            row_start = start;
        }
        Ok(())
    };
    cell_ends(text.as_bytes(), separator).try_for_each(&mut end_cell)?;
    end_cell(text.len())
}

/// The places of separators and line breaks. They are too dense for `memchr`, which starts anew at
/// each, so 64 bytes at a time become the bits of a number.
fn cell_ends(bytes: &[u8], separator: u8) -> impl Iterator<Item = usize> {
    /// Multiplying eight bytes that are 0 or 1 by this gathers them in the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    bytes.chunks(64).enumerate().flat_map(move |(number, chunk)| {
        let mut flags = [0; 64];
        for (flag, &byte) in flags.iter_mut().zip(chunk) {
            *flag = u8::from((byte == separator) | (byte == b'\n') | (byte == b'\r'));
        }
        let gather = |bits: u64, eight: &[u8; 8]| {
            (bits << 8) | (u64::from_le_bytes(*eight).wrapping_mul(GATHER) >> 56)
        };
        let mut bits = flags.as_chunks().0.iter().rfold(0, gather);
        std::iter::from_fn(move || {
            let place = NonZeroU64::new(bits)?.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(64 * number + place)
        })
    })
}

fn split_any(
    bytes: &[u8],
    separator: u8,
    mut visit: impl FnMut(&[Cow<str>]) -> Result<()>,
) -> Outcome {
    if let Some(quote) = scan_quotes(bytes, separator).unclosed {
        return Err((quote, Error::corrupt("a quote is never closed, or the file is truncated")));
    }
    let (mut reader, mut record) = (reader(bytes, separator), ByteRecord::new());
    let damaged = |cause| (0, Error::corrupt(format!("the table is damaged: {cause}")));
    while reader.read_byte_record(&mut record).map_err(damaged)? {
        let offset = record.position().map_or(0, csv::Position::byte) as usize;
        visit(&cells(&record)).map_err(|error| (offset, error))?;
    }
    Ok(())
}

pub fn check_width(cells: usize) -> Result<()> {
    if cells > CELLS_IN_ROW {
        Err(limits::exceeded(format!("the row has more than {CELLS_IN_ROW} cells")))
    } else {
        Ok(())
    }
}

pub struct Quotes {
    /// Just after the last line break that is in no quoted cell.
    pub last_row_end: Option<usize>,
    unclosed: Option<usize>,
}

/// A quote opens a cell only at its start.
pub fn scan_quotes(bytes: &[u8], separator: u8) -> Quotes {
    let end_within =
        |from: usize, to: usize| Some(from + memrchr2(b'\n', b'\r', &bytes[from..to])? + 1);
    let (mut last, mut outside_since, mut unclosed) = (None, 0, None);
    for quote in memchr_iter(b'"', bytes) {
        if unclosed.take().is_some() {
            outside_since = quote + 1;
        // The first case also reopens a cell after the first half of a doubled quote.
        } else if outside_since == quote || [separator, b'\n', b'\r'].contains(&bytes[quote - 1]) {
            (last, unclosed) = (end_within(outside_since, quote).or(last), Some(quote));
        }
    }
    let in_tail = end_within(outside_since, bytes.len()).filter(|_| unclosed.is_none());
    Quotes { last_row_end: in_tail.or(last), unclosed }
}

/// `str::trim` is slow to find that there is nothing to do.
#[inline]
pub fn trimmed(text: &str) -> &str {
    let is_plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
    if is_plain(text.as_bytes().first()) && is_plain(text.as_bytes().last()) {
        text
    } else {
        text.trim()
    }
}

/// For short texts of varying length, on which a plain loop loses most of its time at the end.
#[inline]
pub fn every_byte(text: &str, test: impl Fn(u8) -> bool) -> bool {
    let passes = |bytes: &[u8]| bytes.iter().fold(true, |all, &byte| all & test(byte));
    match text.as_bytes().last_chunk::<8>() {
        Some(last) => {
            passes(last) && text.as_bytes().as_chunks::<8>().0.iter().all(|eight| passes(eight))
        }
        None => passes(text.as_bytes()),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn rows(text: &str) -> Vec<Vec<String>> {
        let records = reader(text.as_bytes(), b',').into_byte_records();
        records
            .map(|record| cells(&record.unwrap()).into_iter().map(Cow::into_owned).collect())
            .collect()
    }

    proptest! {
        #![proptest_config(crate::base::testing::seeded(2000))]

        #[test]
        fn a_cut_never_changes_the_rows(text in "[a,\"\n\r]{0,24}", seen in 0..24_usize) {
            let cut = scan_quotes(&text.as_bytes()[..seen.min(text.len())], b',').last_row_end;
            let (before, after) = text.split_at(cut.unwrap_or(0));
            prop_assert_eq!([rows(before), rows(after)].concat(), rows(&text));
        }

        #[test]
        fn no_byte_is_overlooked(text in "a{0,20}b?a{0,20}") {
            prop_assert_eq!(every_byte(&text, |byte| byte == b'a'), !text.contains('b'));
        }

        #[test]
        fn the_short_cut_agrees_with_csv(text in "[aµ ,\n\r]{0,200}") {
            let mut found: Vec<Vec<String>> = Vec::new();
            let collect = |cells: &[Cow<str>]| {
                found.push(cells.iter().map(|cell| cell.to_string()).collect());
                Ok(())
            };
            split_plain(&text, b',', collect).unwrap();
            prop_assert_eq!(found, rows(&text));
        }
    }
}
