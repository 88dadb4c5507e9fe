//! Cuts an XML stream into blocks that can be tokenised on their own.

use std::io::Read;

use memchr::{memchr_iter, memmem, memrchr};

use crate::error::Result;
use crate::formats::source::read_error;

pub struct Block {
    pub bytes: Vec<u8>,
    pub first_line: u64,
}

pub struct Blocks<R> {
    source: R,
    size: usize,
    /// What was read beyond the last cut.
    rest: Vec<u8>,
    line: u64,
}

impl<R: Read> Blocks<R> {
    pub fn new(source: R, size: usize) -> Self {
        Self { source, size, rest: Vec::new(), line: 1 }
    }

    pub fn next(&mut self) -> Result<Option<Block>> {
        let mut bytes = std::mem::take(&mut self.rest);
        loop {
            // Doubling keeps the search linear when one element is longer than a block.
            let wanted = self.size.max(bytes.len());
            bytes.reserve(wanted);
            let mut source = self.source.by_ref().take(wanted as u64);
            if source.read_to_end(&mut bytes).map_err(read_error)? == 0 {
                break;
            }
            if let Some(cut) = last_markup(&bytes).filter(|&cut| cut > 0) {
                self.rest = bytes.split_off(cut);
                break;
            }
        }
        let first_line = self.line;
        self.line += memchr_iter(b'\n', &bytes).count() as u64;
        Ok((!bytes.is_empty()).then_some(Block { bytes, first_line }))
    }
}

/// The last `<` that opens markup. Only comments, CDATA and a DTD can hold one that does not.
fn last_markup(bytes: &[u8]) -> Option<usize> {
    let mut searched = 0;
    let mut last = None;
    while let Some(found) = memmem::find(&bytes[searched..], b"<!") {
        let start = searched + found;
        let section = &bytes[start..];
        let has_subset = || section.iter().find(|byte| b"[>".contains(byte)) == Some(&b'[');
        let closer: &[u8] = match section.get(2) {
            Some(b'-') => b"-->",
            Some(b'[') => b"]]>",
            _ if has_subset() => b"]",
            _ => b">",
        };
        let Some(length) = memmem::find(section, closer) else { return Some(start) };
        (last, searched) = (Some(start), start + length + closer.len());
    }
    memrchr(b'<', &bytes[searched..]).map(|found| searched + found).or(last)
}
