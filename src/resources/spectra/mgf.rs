//! Mascot generic format. `mzdata` knows no comments, ranges or lists of charges, so it is handed
//! each spectrum without them.

use std::fmt::Write;

use mzdata::io::MGFReader;
use mzdata::spectrum::MultiLayerSpectrum;

use super::Scan;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, LINE_BYTES};
use crate::io::number::parse_local_number;
use crate::io::source::Source;

pub fn read(source: Source, mut visit: impl FnMut(&Scan) -> Result<()>) -> Result<()> {
    let (mut open, mut index) = (None::<(String, String)>, 0);
    let (mut ends_in_opening, mut charge) = (false, None);
    source.for_each_line(|line| {
        let line = line.trim();
        ends_in_opening = !line.is_empty() && "BEGIN IONS".starts_with(line);
        match &mut open {
            None if line.eq_ignore_ascii_case("BEGIN IONS") => open = Some(Default::default()),
            Some((headers, peaks)) if line.eq_ignore_ascii_case("END IONS") => {
                let (block, mut spectrum) = (
                    format!("BEGIN IONS\n{headers}{peaks}END IONS\n"),
                    MultiLayerSpectrum::default(),
                );
                MGFReader::new(block.as_bytes())
                    .read_into(&mut spectrum)
                    .map_err(|cause| Error::corrupt(cause.to_string()))?;
                visit(&Scan { index, spectrum, stated_charge: charge.take() })?;
                (open, index) = (None, index + 1);
            }
            Some((headers, peaks))
                if !line.is_empty() && !line.starts_with(['#', ';', '!', '/']) =>
            {
                match line.split_once('=') {
                    // Of several charges none is known to be right.
                    Some((key, value)) if key.trim().eq_ignore_ascii_case("CHARGE") => {
                        charge = value.trim().trim_matches('+').parse().ok()
                    }
                    Some((key, value)) => {
                        add_header(&key.trim().to_ascii_uppercase(), value.trim(), headers)?
                    }
                    None => add_peak(line, peaks)?,
                }
                if headers.len() + peaks.len() > LINE_BYTES {
                    let megabytes = LINE_BYTES >> 20;
                    return Err(limits::exceeded(format!(
                        "a spectrum is longer than {megabytes} MB"
                    )));
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    if open.is_some() || ends_in_opening {
        return Err(Error::corrupt("the file is truncated within a spectrum"));
    }
    Ok(())
}

fn add_header(key: &str, value: &str, headers: &mut String) -> Result<()> {
    let value = match key {
        "TITLE" => Some(value.to_owned()),
        "PEPMASS" | "RTINSECONDS" => {
            first_number(value, &[' ', '\t', '-'], key)?.map(|number| number.to_string())
        }
        "SCANS" => first_number(value, &[' ', ',', '-'], key)
            .ok()
            .flatten()
            .map(|number| number.to_string()),
        _ => None,
    };
    if let Some(value) = value {
        headers.extend([key, "=", &value, "\n"]);
    }
    Ok(())
}

fn first_number(list: &str, separators: &[char], key: &str) -> Result<Option<f64>> {
    parse_local_number(list.split(separators).next().unwrap_or(list), key)
}

fn add_peak(line: &str, peaks: &mut String) -> Result<()> {
    let mut numbers = line.split_whitespace().map(|word| parse_local_number(word, "a peak"));
    let (mz, intensity) =
        (numbers.next().transpose()?.flatten(), numbers.next().transpose()?.flatten());
    if let Some(mz) = mz.filter(|&mz| mz > 0.0) {
        let _ = writeln!(peaks, "{mz} {}", intensity.unwrap_or(1.0));
    }
    Ok(())
}
