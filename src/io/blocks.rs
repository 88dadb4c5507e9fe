//! Cuts a stream into blocks that can be parsed on their own.

use std::borrow::Cow;
use std::io::Read;

use memchr::{memchr_iter, memrchr};

use super::source::{Source, decode, read_error};
use crate::base::error::Result;
use crate::base::limits::{self, LINE_BYTES};

pub struct Block {
    pub bytes: Vec<u8>,
    pub first_line: u64,
    pub is_first: bool,
}

/// Finds the last place where a block may end.
type Cut = Box<dyn Fn(&[u8]) -> Option<usize> + Send>;

pub struct Blocks {
    source: Source,
    size: usize,
    cut: Cut,
    /// What was read beyond the last cut.
    rest: Vec<u8>,
    /// The number of the next block's first line, and the last byte so far.
    pub line: u64,
    last_byte: Option<u8>,
    pub line_end: u8,
}

impl Blocks {
    pub fn new(
        source: Source,
        size: usize,
        cut: impl Fn(&[u8]) -> Option<usize> + Send + 'static,
    ) -> Self {
        let line_end = source.line_end();
        Self {
            source,
            size,
            cut: Box::new(cut),
            rest: Vec::new(),
            line: 1,
            last_byte: None,
            line_end,
        }
    }

    pub fn of_lines(source: Source, size: usize) -> Self {
        let line_end = source.line_end();
        Self::new(source, size, move |bytes| Some(memrchr(line_end, bytes)? + 1))
    }

    pub fn next(&mut self) -> Result<Option<Block>> {
        let mut bytes = std::mem::take(&mut self.rest);
        loop {
            if bytes.len() > LINE_BYTES {
                let problem = format!(
                    "a line, quoted cell or XML element is longer than {} MB",
                    LINE_BYTES >> 20
                );
                return Err(limits::exceeded(problem).at_line(self.line));
            }
            // Doubling keeps the search linear when one line is longer than a block.
            let wanted = self.size.max(bytes.len()).min(LINE_BYTES + 1 - bytes.len());
            bytes.reserve(wanted);
            let mut source = self.source.by_ref().take(wanted as u64);
            if source.read_to_end(&mut bytes).map_err(read_error)? == 0 {
                break;
            }
            if let Some(cut) = (self.cut)(&bytes).filter(|&cut| cut > 0) {
                self.rest = bytes.split_off(cut);
                break;
            }
        }
        let (first_line, is_first) = (self.line, self.last_byte.is_none());
        self.line += memchr_iter(self.line_end, &bytes).count() as u64;
        self.last_byte = bytes.last().copied().or(self.last_byte);
        Ok((!bytes.is_empty()).then_some(Block { bytes, first_line, is_first }))
    }

    /// Whether what has been read ends with a line break.
    pub fn is_complete(&self) -> bool {
        self.last_byte.is_none_or(|byte| b"\r\n".contains(&byte))
    }
}

impl Block {
    /// Each line with its number, and without its ending.
    pub fn lines(&self, line_end: u8) -> impl Iterator<Item = (u64, Cow<'_, str>)> {
        let open_end = Some(self.bytes.len()).filter(|_| self.bytes.last() != Some(&line_end));
        let mut start = 0;
        // Checking the block as a whole is several times faster than checking each line.
        let text = std::str::from_utf8(&self.bytes).ok();
        let lines = memchr_iter(line_end, &self.bytes).chain(open_end).map(move |end| {
            let mut span = std::mem::replace(&mut start, end + 1)..end;
            while self.bytes[span.clone()].ends_with(b"\r") {
                span.end -= 1;
            }
            text.map_or_else(|| decode(&self.bytes[span.clone()]), |text| text[span.clone()].into())
        });
        (self.first_line..).zip(lines)
    }
}
