//! The spectra files, for the ids and precursors of what is exported.

use super::Job;
use crate::base::error::Result;
use crate::compile::spectra::{PeakList, Scan, link};
use crate::resources::spectra;
use crate::topp::log::step;
use crate::topp::output::is_special;
use crate::topp::param::Param;
use crate::topp::steps::{export, files, report};
use crate::topp::{Values, input};

pub const SPECTRA: Param = Param::inputs(
    "spectra",
    &["mzML", "mgf", "gz"],
    "The runs' spectra files. Exported PSMs get the ids that their spectra have there, as PRIDE needs them, and \
     any missing m/z, charge and time. The report shows the spectra.",
);

/// Whether an output has the ids of spectra in it.
pub fn exports_spectra(values: &Values) -> bool {
    let is_page = values
        .iter()
        .any(|(param, _)| param.name == "out" && param.formats() == report::OUT.formats());
    !is_page
        && values.iter().any(|(param, paths)| {
            [files::OUT.name, export::OUT_PSMS.name].contains(&param.name) && !paths.is_empty()
        })
}

impl Job<'_> {
    pub(in crate::topp) fn link_spectra(&mut self) -> Result<()> {
        let paths = self.values.list(&SPECTRA);
        if paths.is_empty() || !exports_spectra(self.values) {
            return Ok(());
        }
        if self.values.text(&report::OUT_REPORT).is_some()
            && paths.iter().any(|path| is_special(path.as_ref()))
        {
            log::warn!("A pipe can be read only once, so -spectra serves the report alone.");
            return Ok(());
        }
        let files = paths
            .iter()
            .map(|path| step("Reading spectra", || read(path)))
            .collect::<Result<Vec<_>>>()?;
        link(&mut self.data, &files);
        Ok(())
    }
}

fn read(path: &str) -> Result<PeakList> {
    let source = input::open(path)?;
    let (is_mgf, mut scans) = (spectra::is_mgf(&source.head), Vec::new());
    let mut budget = source.budget();
    spectra::read(source, |scan| {
        scans.push(Scan {
            id: budget.keep(scan.id())?,
            index: scan.index,
            number: scan.stated_number(),
            mz: scan.precursor_mz(),
            charge: scan.charge(),
            seconds: Some(scan.seconds()).filter(|&seconds| seconds > 0.0),
        });
        Ok(())
    })?;
    Ok(PeakList { path: path.to_owned(), is_mgf, scans })
}
