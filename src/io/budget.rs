//! Bounds what a reader keeps of a file. A few bytes of text can become hundreds in memory, so the
//! limit on unpacked text is not enough.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::base::error::Result;
use crate::base::limits::{self, FREELY_KEPT_BYTES, KEEPING_FACTOR};

/// About what a `String` takes beside its text.
const NAME_OVERHEAD: usize = 64;
/// About what a record with a few lists takes beside their items.
const ROW_OVERHEAD: usize = 256;

/// It grows with the bytes that have come from the file, before any unpacking.
#[derive(Clone, Default)]
pub struct Budget {
    file_bytes: Arc<AtomicU64>,
    spent: u64,
}

impl Budget {
    /// For a file that has been read whole.
    pub fn for_file_of(bytes: usize) -> Self {
        Self { file_bytes: Arc::new(AtomicU64::new(bytes as u64)), spent: 0 }
    }

    /// Lets the budget grow as `file` is read.
    pub fn count<R: Read>(&self, file: R) -> impl Read + use<R> {
        Counter { file, count: Arc::clone(&self.file_bytes) }
    }

    #[inline]
    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(bytes as u64);
        if self.spent <= FREELY_KEPT_BYTES { Ok(()) } else { self.check() }
    }

    pub fn spend_on_row(&mut self) -> Result<()> {
        self.spend(ROW_OVERHEAD)
    }

    /// A copy of `name`, which is paid for.
    pub fn keep(&mut self, name: &str) -> Result<String> {
        self.spend(NAME_OVERHEAD + name.len())?;
        Ok(name.to_owned())
    }

    fn check(&self) -> Result<()> {
        if self.spent <= FREELY_KEPT_BYTES + KEEPING_FACTOR * self.file_bytes.load(Relaxed) {
            return Ok(());
        }
        Err(limits::exceeded(format!(
            "the content needs more memory than the limit of {} MB plus {KEEPING_FACTOR} times the \
             file's size",
            FREELY_KEPT_BYTES >> 20
        )))
    }
}

struct Counter<R> {
    file: R,
    count: Arc<AtomicU64>,
}

impl<R: Read> Read for Counter<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.count.fetch_add(count as u64, Relaxed);
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_larger_file_may_take_more_memory() {
        let mut budget = Budget::default();
        io::copy(&mut budget.count(&[0_u8; 1000][..]), &mut io::sink()).unwrap();
        assert!(budget.spend((256 << 20) + 100_000).is_ok());
        assert!(budget.spend(1).is_err());
    }
}
