//! Fragment spectra from mzML and MGF files, read with the `mzdata` crate.

mod mgf;
mod mzml;

use mzdata::prelude::*;
use mzdata::spectrum::MultiLayerSpectrum;

use crate::base::error::{Error, Result};
use crate::io::source::Source;
use crate::io::xml::root_name;

pub struct Scan {
    /// Its position in the file, from 0.
    pub index: usize,
    spectrum: MultiLayerSpectrum,
    /// MGF's `CHARGE`.
    stated_charge: Option<i16>,
}

impl Scan {
    /// The native id, or an MGF title.
    pub fn id(&self) -> &str {
        self.spectrum.id()
    }

    /// MGF's `SCANS`.
    pub fn stated_number(&self) -> Option<u64> {
        self.spectrum
            .params()
            .iter()
            .find(|param| param.name == "scans")?
            .value
            .to_string()
            .parse()
            .ok()
    }

    pub fn precursor_mz(&self) -> Option<f64> {
        Some(self.spectrum.precursor()?.ions.first()?.mz).filter(|&mz| mz > 0.0)
    }

    pub fn charge(&self) -> Option<i16> {
        let of_ion = || i16::try_from(self.spectrum.precursor()?.ions.first()?.charge?).ok();
        self.stated_charge.or_else(of_ion).filter(|&charge| charge != 0)
    }

    pub fn seconds(&self) -> f64 {
        60.0 * self.spectrum.start_time()
    }

    /// Pairs of m/z and intensity. Of a profile spectrum only the local maxima are peaks.
    pub fn peaks(&self) -> Result<Vec<(f64, f32)>> {
        let damaged = |cause| {
            Error::corrupt(format!("the peaks of '{}' cannot be decoded: {cause}", self.id()))
        };
        let points: Vec<_> = match self.spectrum.arrays.as_ref().filter(|arrays| !arrays.is_empty())
        {
            Some(arrays) => {
                let (mzs, intensities) =
                    (arrays.mzs().map_err(damaged)?, arrays.intensities().map_err(damaged)?);
                mzs.iter().copied().zip(intensities.iter().copied()).collect()
            }
            None => self.spectrum.peaks().iter().map(|peak| (peak.mz, peak.intensity)).collect(),
        };
        if self.spectrum.signal_continuity() != mzdata::spectrum::SignalContinuity::Profile {
            return Ok(points);
        }
        Ok(points
            .windows(3)
            .filter(|three| three[0].1 < three[1].1 && three[1].1 >= three[2].1)
            .map(|three| three[1])
            .collect())
    }
}

pub fn is_mgf(head: &str) -> bool {
    root_name(head).is_none() && head.to_ascii_uppercase().contains("BEGIN IONS")
}

/// Calls `visit` with each fragment spectrum.
pub fn read(source: Source, visit: impl FnMut(&Scan) -> Result<()>) -> Result<()> {
    let file = source.name.clone();
    match root_name(&source.head) {
        Some("mzML" | "indexedmzML") => mzml::read(source, visit),
        _ if is_mgf(&source.head) => mgf::read(source, visit),
        _ => Err(Error::corrupt("no spectra are recognised")
            .remedy("Give -spectra mzML or MGF files; msconvert makes them of other formats.")),
    }
    .map_err(|error| error.in_file(file))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn summary(text: &str) -> Result<Vec<String>> {
        let mut seen = Vec::new();
        let visit = |scan: &Scan| {
            let peaks = scan.peaks()?;
            seen.push(format!(
                "{} {:?} {:?} {} {peaks:?}",
                scan.id(),
                scan.stated_number(),
                scan.precursor_mz(),
                scan.seconds()
            ));
            Ok(())
        };
        read(Source::of(text), visit).map(|()| seen)
    }

    #[test]
    fn mascots_whole_syntax() {
        let text = "# made by a program\nCHARGE=2+ and 3+\nBEGIN IONS\nTitle=a=b\nPEPMASS=500,5 900 2+\nCHARGE=2+ and 3+\n\
                    SCANS=7-9\nRTINSECONDS=30-45\n; note\n100.5\t20 1+\n200\nEND IONS\n\nBEGIN IONS\nTITLE=empty\nEND IONS\n";
        assert_eq!(
            summary(text).unwrap(),
            ["a=b Some(7) Some(500.5) 30 [(100.5, 20.0), (200.0, 1.0)]", "empty None None 0 []"]
        );
        let message = |text: &str| summary(text).unwrap_err().to_string();
        assert!(message(&text[..text.len() - 9]).contains("truncated"));
        assert!(message(&text.replace("100.5", "100.x")).contains("line 10"));
    }
}
