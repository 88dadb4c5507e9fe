//! Counting spectra, and joining the counts of single runs.

use super::{Job, PROTEIN_FDR, fdr, files};
use crate::base::error::{Error, Result};
use crate::base::order::Order;
use crate::base::tally::{self, sample, thousands};
use crate::count::{self, Counting};
use crate::formats::{self, ColumnNames};
use crate::model::{Dataset, GroupRecord, Matrix, Unit};
use crate::resources::matrix;
use crate::topp::log::step;
use crate::topp::output::Outputs;
use crate::topp::param::{Param, names};
use crate::topp::{FORCE, Values, input};

const IN: Param = Param {
    description: "The results of all runs, best after ProteaInfer. Or tables of counts from this tool, which are then joined.",
    ..files::IN
};
const GROUPS: Param = Param::input(
    "groups",
    &["tsv", "idXML", "mzid", "mzTab", "gz", "idparquet", "consensusXML", "csv"],
    "The study's protein groups, for counting one run at a time. By default those of the input, which are inferred if it has none.",
);
const COUNTS: Param = Param::choice(
    "counts",
    || names(&Counting::NAMES),
    "What becomes of a spectrum that several groups share. razor: it counts for the group with the most \
     peptides. unique: it is left out. distributed: it is divided by the groups' unique spectra.",
);
const PSM_FDR: Param =
    Param::fraction("psm_fdr", 0.01, "Count only PSMs within this false discovery rate.");
const OUT: Param =
    Param::table("out", "The spectral counts, with a row per group and a column per run.");
const OUT_NSAF: Param = Param::table(
    "out_nsaf",
    "The same as normalised spectral abundance factors. Without protein lengths its cells are empty.",
);

pub const PARAMS: &[Param] = &[IN, GROUPS, COUNTS, PSM_FDR, PROTEIN_FDR, OUT, OUT_NSAF];

pub fn run(values: &Values) -> Result<()> {
    let given = values.text(&GROUPS).map(input::read_groups).transpose()?;
    let (mut counts, groups, unit) = match joined(values)? {
        Some(counts) => (counts, given.unwrap_or_default(), Unit::Spectrum),
        None => counted(values, given)?,
    };
    if let Some(name) = counts.number_namesakes() {
        log::warn!(
            "Several runs are called {name}, so their columns are numbered. Name them with -runs."
        );
    }
    let mut outputs = Outputs::default();
    outputs.write_table_if_wanted(values, &OUT, |sheet| matrix::write(&counts, sheet))?;
    if values.path(&OUT_NSAF).is_some() {
        let factors = count::nsaf(&counts, &groups);
        outputs.write_table_if_wanted(values, &OUT_NSAF, |sheet| matrix::write(&factors, sheet))?;
    }
    outputs.commit()?;
    let spectra: f64 = counts.runs.iter().flat_map(|run| &run.values).sum();
    log::info!(
        "{} {} count for {} in {}.",
        thousands(spectra.round() as usize),
        if unit == Unit::Precursor { "precursors" } else { "spectra" },
        tally::counted(counts.rows.len(), "group"),
        tally::counted(counts.runs.len(), "run")
    );
    Ok(())
}

/// `None` unless the input consists of counts. A pipe can be read only once, and is taken for results.
fn joined(values: &Values) -> Result<Option<Matrix>> {
    let mut all: Option<Matrix> = None;
    for path in values.list(&IN) {
        if all.is_none() && !std::path::Path::new(path).is_file() {
            return Ok(None);
        }
        let source = input::open(path)?;
        let is_counts = matrix::is_own(&source.head)
            && !formats::is_recognised(&source, &ColumnNames::default());
        let layout = if is_counts { matrix::Layout::of_counts(&source.head) } else { None };
        match (layout, &mut all) {
            (None, None) => return Ok(None),
            (None, Some(_)) => {
                return Err(Error::incompatible(
                    "this is no table of counts, while earlier inputs are",
                )
                .remedy("Count it first, and then join the tables.")
                .in_file(path));
            }
            (Some(layout), all) => {
                let (all, part) = (all.get_or_insert_default(), matrix::read(source, &layout)?);
                if !all.runs.is_empty() && all.rows != part.rows {
                    log::warn!(
                        "The tables have different groups. A group counts 0 where it is not listed."
                    );
                }
                all.join(part);
            }
        }
    }
    Ok(all)
}

fn counted(
    values: &Values,
    given: Option<Vec<GroupRecord>>,
) -> Result<(Matrix, Vec<GroupRecord>, Unit)> {
    let mut job = Job::read(values)?;
    count::check_whole(&job.data).map_err(|error| {
        error.remedy("Give the whole runs to -in, and this result's groups to -groups.")
    })?;
    if job.data.inference.as_ref().is_some_and(|inference| inference.cut_at.is_some()) {
        log::warn!(
            "The input has only the groups that passed and the PSMs that they rest on, so only those are counted. \
             For all, count the result of ProteaInfer."
        );
    }
    fdr::rate_psms_if_needed(&mut job)?;
    job.refresh();
    let data = &mut job.data;
    if given.is_none() && data.inference.is_none() {
        log::info!("The input has no protein groups, so the default method infers them.");
        step("Inferring proteins", || crate::infer::run(data, &crate::infer::Settings::default()))?;
    }
    input::rate_unrated_groups(data);
    let mut groups = GroupRecord::passing(
        given.unwrap_or_else(|| GroupRecord::all_of(data)),
        values.fraction(&PROTEIN_FDR),
    );
    groups.order_by(|a, b| b.score.total_cmp(&a.score));
    check_match(data, &groups, values)?;
    for group in groups.iter_mut().filter(|group| group.length.is_none()) {
        group.length = group
            .accessions
            .iter()
            .find_map(|name| data.proteins[data.proteins.find(name)?].length);
    }
    let counting = values.choice(&COUNTS, &Counting::NAMES).unwrap_or_default();
    let counts =
        step("Counting", || count::count(data, &groups, counting, values.fraction(&PSM_FDR)));
    warn_of_unnamed_runs(&counts);
    Ok((counts, groups, data.unit()))
}

fn check_match(data: &Dataset, groups: &[GroupRecord], values: &Values) -> Result<()> {
    let accessions = groups.iter().flat_map(|group| &group.accessions);
    if groups.is_empty() {
        log::warn!(
            "No protein group is within the FDR, so there is nothing to count. Raise -protein_fdr."
        );
    } else if data.psms.len() > 0
        && accessions.clone().all(|name| data.proteins.find(name).is_none())
        && !values.flag(&FORCE)
    {
        let own = sample(data.proteins.ids().map(|id| data.proteins.accession(id)), 3);
        return Err(Error::incompatible(format!(
            "no protein of the input ({own}) is in a group of -groups ({})",
            sample(accessions, 3)
        ))
        .remedy("Use groups of the same study, or add -force to go on."));
    }
    Ok(())
}

fn warn_of_unnamed_runs(counts: &Matrix) {
    if counts.runs.iter().any(|run| crate::model::Run::at(&run.name).location.is_none()) {
        log::warn!(
            "Some runs have no name, so their columns are numbered in the order of -in. Name them with -runs."
        );
    }
}
