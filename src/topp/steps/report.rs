//! The HTML page, and the fates of single proteins.

use std::borrow::Cow;

use super::job::spectra::{SPECTRA, exports_spectra};
use super::{Job, export, fdr};
use crate::base::error::{Error, Result};
use crate::base::threads;
use crate::model::{Dataset, Inference, filled};
use crate::report::{Fates, Report, SpectrumSearch, choose_psms};
use crate::resources::spectra;
use crate::topp::log::{step, to_stdout};
use crate::topp::output::Outputs;
use crate::topp::param::{Kind, Param};
use crate::topp::summary::Summary;
use crate::topp::{COMMON, Values, input};

const PAGE: &str =
    "A page that shows why each protein was or was not reported. It needs no network.";
pub const OUT: Param = Param::output("out", &["html"], PAGE);
pub const OUT_REPORT: Param = Param::output("out_report", &["html"], PAGE);
pub const EXPLAIN: Param = Param::texts(
    "explain",
    "Proteins whose fate is to be printed, by accession, gene or a part of their description.",
)
.advanced_in_hosts();
const TOLERANCE: Param = Param::fraction_or_auto(
    "fragment_tolerance",
    "The m/z distance up to which a peak is annotated. auto is the search's, or else 0.5. The page lets you change it.",
)
.advanced();
const PER_PEPTIDE: Param = Param::integer(
    "spectra_per_peptide",
    1,
    1,
    "How many of each peptide's best spectra the report holds. Further ones fill what is left of the budget.",
)
.advanced();
const BUDGET: Param =
    Param::positive("spectra_budget", 10.0, "The megabytes of the report that spectra may take.")
        .advanced();
const MOST_PSMS: Param = Param::integer(
    "report_psms",
    1_000_000,
    1,
    "The most PSMs that the report lists. Each peptide's best goes first.",
)
.advanced();

pub const PARAMS: &[Param] = &[EXPLAIN, SPECTRA, TOLERANCE, PER_PEPTIDE, BUDGET, MOST_PSMS];

/// The whole of ProteaReport.
pub fn run(values: &Values) -> Result<()> {
    let mut job = Job::read(values)?;
    if job.data.inference.is_none() && job.data.psms.len() > 0 {
        return Err(Error::incompatible("there are no protein groups")
            .remedy("Run ProteaInfer first, or use -out_report of Protea.")
            .in_file(job.data.sources()));
    }
    if job.data.settings.get(export::KEEP.name).is_some_and(|keep| keep == "passing") {
        log::warn!(
            "The input has only the proteins that passed. To see why others did not, use the result of ProteaInfer, or export with -keep all."
        );
    }
    fdr::rate_psms_if_needed(&mut job)?;
    let (summary, mut outputs) = (export::cut(&mut job)?, Outputs::default());
    add(&job.data, values, &OUT, &summary, &mut outputs)?;
    outputs.commit()
}

/// Writes the page to `output` and prints the fates, if either is asked for.
pub fn add(
    data: &Dataset,
    values: &Values,
    output: &Param,
    summary: &Summary,
    outputs: &mut Outputs,
) -> Result<()> {
    let is_wanted = values.path(output).is_some();
    if !is_wanted && !values.list(&SPECTRA).is_empty() && !exports_spectra(values) {
        log::warn!("-spectra has no effect, since none of the outputs holds spectra or their ids.");
    }
    if !is_wanted && values.list(&EXPLAIN).is_empty() {
        return Ok(());
    }
    let none = || {
        Cow::Owned(Inference { evidence: filled(false, data.psms.len()), ..Inference::default() })
    };
    let inference = data.inference.as_ref().map_or_else(none, Cow::Borrowed);
    let (fates, psms) = threads::join(
        || Fates::of(data, &inference),
        || is_wanted.then(|| choose_psms(data, values.integer(&MOST_PSMS))),
    );
    for sentence in values.list(&EXPLAIN).iter().flat_map(|name| fates.explain(name)) {
        to_stdout(&(sentence + "\n"));
    }
    let Some(psms) = &psms else { return Ok(()) };

    let mut spectra = Vec::new();
    if let paths @ [_, ..] = values.list(&SPECTRA) {
        let mut search = SpectrumSearch::new(
            &fates,
            psms,
            values.integer(&PER_PEPTIDE),
            values.fraction(&BUDGET),
        );
        for (path, run) in paths.iter().zip(search.runs_of(paths)) {
            step("Reading spectra", || spectra::read(input::open(path)?, search.visitor(run)))?;
        }
        spectra = search.finish();
    }
    let mut summary = summary.document(values, &data.settings);
    if let Some(settings) = summary["settings"].as_object_mut() {
        let incidental =
            values.iter().map(|(param, _)| param).filter(|param| param.is_output()).chain(COMMON);
        for param in incidental {
            drop(settings.remove(param.name));
        }
    }
    let report = Report {
        fates: &fates,
        psms,
        spectra,
        summary,
        paths: input_paths(values),
        fragment_tolerance: values.unless_auto(&TOLERANCE),
    };
    outputs.write_if_wanted(values, output, |out| report.write(out))
}

fn input_paths(values: &Values) -> Vec<&str> {
    let inputs = values.iter().filter(|(param, _)| matches!(param.kind, Kind::Input { .. }));
    inputs.flat_map(|(_, paths)| paths).map(String::as_str).collect()
}
