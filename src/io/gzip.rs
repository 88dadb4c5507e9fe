//! Unpacks gzip, but not without end.

use std::io::{self, Read};

use flate2::read::MultiGzDecoder;

use crate::base::limits::{self, FREELY_UNPACKED_BYTES, UNPACKING_FACTOR};

pub struct Unpacker<R> {
    decoder: MultiGzDecoder<io::Take<R>>,
    unpacked: u64,
}

impl<R: Read> Unpacker<R> {
    pub fn new(packed: R) -> Self {
        Self { decoder: MultiGzDecoder::new(packed.take(u64::MAX)), unpacked: 0 }
    }
}

impl<R: Read> Read for Unpacker<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Checking first keeps the error coming for a caller that ignores it once.
        let packed = u64::MAX - self.decoder.get_ref().limit();
        if self.unpacked > FREELY_UNPACKED_BYTES + UNPACKING_FACTOR * packed {
            return Err(io::Error::other(limits::exceeded(format!(
                "the gzip data unpack to more than the limit of {} MB plus {UNPACKING_FACTOR} times \
                 their size",
                FREELY_UNPACKED_BYTES >> 20
            ))));
        }
        let count = self.decoder.read(buffer)?;
        self.unpacked += count as u64;
        Ok(count)
    }
}
