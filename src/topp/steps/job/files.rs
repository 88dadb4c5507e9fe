//! How every tool begins and ends: it reads and compiles its input, and writes its outputs.

use super::Job;
use super::repeats::{Copies, refuse_repeated_paths};
pub use super::result::OUT;
use super::result::{MAIN_SCORE, OUT_TYPE, Target};
use crate::base::error::Result;
use crate::base::tally::thousands;
use crate::filter::Filter;
use crate::formats;
use crate::io::text::write_text;
use crate::model::{Counts, Dataset, Level};
use crate::topp::output::Outputs;
use crate::topp::param::Param;
use crate::topp::steps::{compile, fdr};
use crate::topp::summary::Summary;
use crate::topp::{Values, input};

pub const IN: Param = Param::inputs(
    "in",
    &["idXML", "mzid", "mzTab", "tsv", "csv", "txt", "pepXML", "xml", "dat", "msf", "pin", "pout", "psms", "gz", "idparquet", "consensusXML", "featureXML", "parquet", "osw", "psmtsv", "spectra"],
    "The search results. idXML, idparquet, consensusXML, featureXML, mzIdentML, mzTab, pepXML, the own files and tables of common search engines, \
     Percolator's input or output, or a table with the columns peptide and proteins. Formats can be \
     mixed and gzipped, and are recognised by content.",
)
.required();
pub const OUT_SUMMARY: Param = Param::output(
    "out_summary",
    &["json"],
    "The counts at each level, the settings and the warnings.",
);

pub const INPUT: &[Param] = &[IN];
pub const OUTPUT: &[Param] = &[OUT, OUT_TYPE, OUT_SUMMARY, MAIN_SCORE];

impl<'a> Job<'a> {
    pub fn read(values: &'a Values) -> Result<Self> {
        Self::read_files(values, values.list(&IN), None, |_| Ok(()))
    }

    /// For a tool that derives `level` anew, and so has no use for the input's.
    pub fn read_to_derive(values: &'a Values, level: Level) -> Result<Self> {
        Self::read_files(values, values.list(&IN), Some(level), |_| Ok(()))
    }

    /// `after_each` may shrink what has been read so far.
    pub fn read_with(
        values: &'a Values,
        after_each: impl FnMut(&mut Dataset) -> Result<()>,
    ) -> Result<Self> {
        Self::read_files(values, values.list(&IN), None, after_each)
    }

    pub fn read_files(
        values: &'a Values,
        paths: &[String],
        derived_anew: Option<Level>,
        mut after_each: impl FnMut(&mut Dataset) -> Result<()>,
    ) -> Result<Self> {
        check_filters(values)?;
        refuse_repeated_paths(paths)?;
        crate::model::chemistry::unimod::load_on_idle_thread();
        let (mut data, columns) = (Dataset::default(), compile::column_names(values));
        let (mut spectra, mut psms, mut copies) = (0, 0, Copies::default());
        let has_output =
            paths.iter().any(|path| input::begins_like(path, formats::is_percolator_output));
        let (pins, results): (Vec<_>, Vec<_>) = paths
            .iter()
            .partition(|path| has_output && input::begins_like(path, formats::is_percolator_input));
        for (index, path) in results.iter().chain(&pins).enumerate() {
            let mut part = input::read_results(path, &columns)?;
            if index >= results.len() && give_features(&mut data, &part, path) {
                continue;
            }
            if let Some(level) = derived_anew {
                part.start_over_from(level);
            }
            if paths.len() > 1 {
                copies.check(path, &part);
                fdr::note_separate_rates(&mut part);
            }
            (spectra, psms) = (spectra + part.matched_spectra(), psms + part.psms.len());
            data.append(part);
            after_each(&mut data)?;
        }
        Self::compile(values, Counts { spectra, psms, ..data.counts() }, data)
    }

    /// For PSMs that were not read from files.
    pub fn of(values: &'a Values, data: Dataset) -> Result<Self> {
        check_filters(values)?;
        Self::compile(values, data.counts(), data)
    }

    fn compile(values: &'a Values, as_read: Counts, data: Dataset) -> Result<Self> {
        if Target::of(values) == Some(Target::ConsensusXml) {
            formats::consensus_map(&data)?;
        }
        let mut job = Self { values, as_read, data };
        compile::run(&mut job)?;
        job.refresh();
        Ok(job)
    }

    pub fn finish(self) -> Result<()> {
        let summary = Summary::of(&self.data, self.as_read);
        self.finish_with(Outputs::default(), &summary)
    }

    /// Adds `-out` and `-out_summary` to the outputs, and gives all of them their names.
    pub(in crate::topp) fn finish_with(
        self,
        mut outputs: Outputs,
        summary: &Summary,
    ) -> Result<()> {
        self.write_result(&mut outputs)?;
        outputs.write_if_wanted(self.values, &OUT_SUMMARY, |out| {
            write_text(out, &format!("{:#}\n", summary.document(self.values, &self.data.settings)))
        })?;
        outputs.commit()?;
        summary.log();
        Ok(())
    }
}

/// A mistyped filter should not wait for gigabytes to be read.
fn check_filters(values: &Values) -> Result<()> {
    for (_, texts) in values.iter().filter(|(param, _)| param.name.ends_with("_filter")) {
        for text in texts {
            text.parse::<Filter>()?;
        }
    }
    Ok(())
}

/// Says whether the pin file is the input of the Percolator results that have been read.
fn give_features(data: &mut Dataset, pin: &Dataset, path: &str) -> bool {
    let joined = data.change(&[Level::Evidence], |data| crate::compile::features::join(data, pin));
    if joined > 0 {
        log::info!(
            "{path} gives its features to {} PSMs of Percolator's output.",
            thousands(joined)
        );
    }
    joined > 0
}
