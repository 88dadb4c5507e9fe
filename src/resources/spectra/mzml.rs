//! mzML, streamed. Only the peaks that are asked for are decoded.

use std::io::{self, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use mzdata::io::mzml::MzMLParserState;
use mzdata::io::{DetailLevel, MzMLReader};
use mzdata::prelude::*;

use super::Scan;
use crate::base::error::{Error, Result};
use crate::io::source::{Source, read_error};

pub fn read(source: Source, mut visit: impl FnMut(&Scan) -> Result<()>) -> Result<()> {
    let mut stream = Tail { source, last: Vec::new() };
    let mut count = 0;
    let read_all = || {
        let mut reader = MzMLReader::with_buffer_capacity_and_detail_level(
            &mut stream,
            1 << 16,
            DetailLevel::Lazy,
        );
        while let Some(spectrum) = reader.read_next() {
            if spectrum.ms_level() != 1 {
                visit(&Scan { index: count, spectrum, stated_charge: None })?;
            }
            count += 1;
        }
        // It also ends in this state if no chromatograms follow.
        let has_failed = reader.state == MzMLParserState::ParserError;
        Ok(!has_failed || reader.spectrum_count_hint().is_none_or(|stated| count as u64 >= stated))
    };
    // `mzdata` panics at some values that are no numbers.
    let is_sound = catch_unwind(AssertUnwindSafe(read_all)).unwrap_or(Ok(false))?;
    io::copy(&mut stream, &mut io::sink()).map_err(read_error)?;
    let ending = String::from_utf8_lossy(&stream.last);
    if !ending.contains("</mzML>") && !ending.contains("</indexedmzML>") {
        return Err(Error::corrupt(format!("the file is truncated after {count} spectra")));
    }
    is_sound
        .then_some(())
        .ok_or_else(|| Error::corrupt(format!("the file is damaged after {count} spectra")))
}

/// Remembers how the stream ends, because `mzdata` takes any end for the right one.
struct Tail {
    source: Source,
    last: Vec<u8>,
}

impl Read for Tail {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const KEPT: usize = 1024;
        let count = self.source.read(buffer)?;
        self.last.extend(&buffer[count.saturating_sub(KEPT)..count]);
        self.last.drain(..self.last.len().saturating_sub(KEPT));
        Ok(count)
    }
}
