//! Measures what the short cuts for XML and delimited text gain over `quick-xml` and `csv`:
//! `cargo bench --bench fast_paths`. Both sides get the same text from memory, on one thread.

// The readers are private to the library, so their source files are compiled in.
#![allow(unused)]

#[path = "../src/base"]
mod base {
    pub mod error;
    pub mod limits;
    pub mod tally;
}

#[path = "../src/io"]
mod io {
    pub mod blocks;
    pub mod budget;
    pub mod gzip;
    #[path = "delimited/records.rs"]
    pub mod records;
    pub mod source;
    #[path = "xml/tokens.rs"]
    pub mod tokens;
}

use std::hint::black_box;
use std::path::Path;
use std::process::Command;

use io::blocks::{Block, Blocks};
use io::records;
use io::source::Source;
use io::tokens::{Tokens, last_markup};
use quick_xml::events::Event;
use quick_xml::{Reader, XmlVersion};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
/// Splits a block, and returns the total length of the values that it has found.
type Splitter = fn(&Block) -> Result<usize>;

const BLOCK_SIZE: usize = 256 << 10;
const BYTES_PER_ROUND: usize = 200_000_000;
const ROUNDS: usize = 9;

fn main() -> Result {
    let mut wanted = std::env::args().skip(1).filter(|word| !word.starts_with('-')).peekable();
    if wanted.peek().is_some() && !wanted.any(|word| word == "fast_paths") {
        return Ok(());
    }
    let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("workflows/example");
    let tables = ["simulated.target.tsv", "simulated.decoy.tsv"].map(|name| example.join(name));
    let folder = tempfile::tempdir()?;
    for name in ["example.idXML", "example.mzid"] {
        let path = folder.path().join(name);
        let mut protea = Command::new(env!("CARGO_BIN_EXE_Protea"));
        protea.arg("-in").args(&tables).args(["-keep", "all", "-out"]).arg(&path).output()?;
        let blocks =
            Blocks::new(Source::open(&path)?, BLOCK_SIZE, |bytes| last_markup(bytes, None));
        compare(name, blocks, own_xml, quick_xml_alone)?;
    }
    let blocks = Blocks::of_lines(Source::open(&tables[0])?, BLOCK_SIZE);
    compare("simulated.target.tsv", blocks, own_table, csv_alone)
}

fn own_xml(block: &Block) -> Result<usize> {
    let tokens = black_box(Tokens::of(str::from_utf8(&block.bytes)?));
    Ok(tokens.attributes.iter().map(|(_, value)| value.len()).sum())
}

/// The crate at its best: one reader for the block, no checks, and nothing is stored.
fn quick_xml_alone(block: &Block) -> Result<usize> {
    let mut reader = Reader::from_str(str::from_utf8(&block.bytes)?);
    reader.config_mut().check_end_names = false;
    reader.config_mut().allow_unmatched_ends = true;
    let mut length = 0;
    loop {
        match reader.read_event()? {
            Event::Start(tag) | Event::Empty(tag) => {
                black_box(tag.local_name());
                for attribute in tag.attributes().with_checks(false) {
                    length += attribute?.normalized_value(XmlVersion::Implicit1_0)?.len();
                }
            }
            Event::Eof => return Ok(length),
            _ => {}
        }
    }
}

fn own_table(block: &Block) -> Result<usize> {
    let mut length = 0;
    records::for_each_record(block, b'\t', |cells| {
        length += black_box(cells).iter().map(|cell| cell.len()).sum::<usize>();
        Ok(())
    })?;
    Ok(length)
}

/// The crate at its best: one record that is used again, and no list of cells.
fn csv_alone(block: &Block) -> Result<usize> {
    let (mut reader, mut record) =
        (records::reader(&block.bytes[..], b'\t'), csv::StringRecord::new());
    let mut length = 0;
    while reader.read_record(&mut record)? {
        length += black_box(&record).iter().map(|cell| records::trimmed(cell).len()).sum::<usize>();
    }
    Ok(length)
}

/// The two take turns, so that a busy machine slows both alike.
fn compare(name: &str, mut source: Blocks, own: Splitter, of_crate: Splitter) -> Result {
    let mut blocks = Vec::new();
    while let Some(block) = source.next()? {
        assert_eq!(own(&block)?, of_crate(&block)?, "the two find different values in {name}");
        blocks.push(block);
    }
    let (mut own_rates, mut crate_rates, mut gains) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        let (own_rate, crate_rate) = (rate(&blocks, own)?, rate(&blocks, of_crate)?);
        own_rates.push(own_rate);
        crate_rates.push(crate_rate);
        gains.push(own_rate / crate_rate);
    }
    for values in [&mut own_rates, &mut crate_rates, &mut gains] {
        values.sort_by(f64::total_cmp);
    }
    println!(
        "{name}: {:.0} MB/s against the crate's {:.0}; {:.2} times as fast ({:.2} to {:.2})",
        own_rates[ROUNDS / 2],
        crate_rates[ROUNDS / 2],
        gains[ROUNDS / 2],
        gains[0],
        gains[ROUNDS - 1]
    );
    Ok(())
}

/// In MB per second of CPU time.
fn rate(blocks: &[Block], split: Splitter) -> Result<f64> {
    let (start, mut bytes) = (cpu_seconds()?, 0);
    while bytes < BYTES_PER_ROUND {
        for block in blocks {
            black_box(split(black_box(block))?);
            bytes += block.bytes.len();
        }
    }
    Ok(bytes as f64 / 1e6 / (cpu_seconds()? - start))
}

/// Of this thread. It needs Linux.
fn cpu_seconds() -> Result<f64> {
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat")?;
    Ok(statistics.split(' ').next().unwrap_or_default().parse::<f64>()? / 1e9)
}
