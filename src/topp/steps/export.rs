//! The final filter and the tables.

use super::job::result::Target;
use super::{Job, PROTEIN_FDR, report};
use crate::base::error::{Error, Result};
use crate::base::tally::percent;
use crate::formats::result_tables::{Cut, ResultTables};
use crate::io::spreadsheet::Sheet;
use crate::model::{Inference, ScoreType};
use crate::topp::output::Outputs;
use crate::topp::param::Param;
use crate::topp::summary::Summary;
use crate::{confidence, filter};

pub const OUT_GROUPS: Param = Param::table(
    "out_groups",
    "A table of the protein groups with all their values, for programs.",
);
pub const OUT_PEPTIDES: Param = Param::table("out_peptides", "A table of the peptides.");
pub const OUT_PSMS: Param = Param::table("out_psms", "A table of the PSMs.");
pub const OUT_PROTEINS: Param = Param::table(
    "out_proteins",
    "A table of the proteins for people to read. It has their genes, q-values, evidence and spectra in each run.",
);
pub const TABLE_FDR: Param = Param::fraction_or_auto(
    "table_fdr",
    "The false discovery rate at which the tables of peptides and PSMs are cut, each by its own q-values. auto: \
     they hold what -keep leaves.",
);
pub const KEEP: Param = Param::choice(
    "keep",
    || vec!["passing", "all"],
    "What to write. passing: the target groups within the protein FDR, and the PSMs that they rest on. all: every \
     group and PSM, decoys too.",
);

const PROTEIN_FILTER: Param = Param::texts(
    "protein_filter",
    "Conditions that the written groups must meet. In PIA's syntax, such as \"nr_peptides_per_protein_filter >= 2\". \
     They apply after the protein FDR.",
)
.advanced();
const TWO_PEPTIDES: Param = Param::flag(
    "two_peptide_rule",
    "Write only groups with two long peptides of their own, neither part of the other. The peptides must be within the protein FDR too.",
)
.advanced();
const TWO_PEPTIDE_LENGTH: Param = Param::integer(
    "two_peptide_length",
    10,
    1,
    "The fewest residues of a peptide that counts for the two-peptide rule.",
)
.advanced();
const EXCLUDE_CONTAMINANTS: Param = Param::flag(
    "exclude_contaminants",
    "Leave contaminants out of the outputs. They still take part in the inference, and count for the q-values.",
);

pub const PARAMS: &[Param] = &[OUT_GROUPS, OUT_PEPTIDES, OUT_PSMS, PROTEIN_FDR, KEEP];
/// These come last in a tool, since hosts number its ports.
pub const LATER_PARAMS: &[Param] = &[OUT_PROTEINS, TABLE_FDR];
pub const CUTS: &[Param] =
    &[PROTEIN_FDR, PROTEIN_FILTER, TWO_PEPTIDES, TWO_PEPTIDE_LENGTH, EXCLUDE_CONTAMINANTS];

/// Settles which groups are reported.
pub fn cut(job: &mut Job) -> Result<Summary> {
    let protein_fdr = job.values.fraction(&PROTEIN_FDR);
    job.record(CUTS);
    match &job.data.inference {
        Some(inference) => {
            warn_of_earlier_cut(inference, protein_fdr, job.values.text(&KEEP) == Some("all"));
            if !inference.has_q_values() {
                confidence::rate_groups(&mut job.data, None);
            }
        }
        None => log::warn!(
            "The input has no protein groups, so all its PSMs are written. ProteaInfer makes groups."
        ),
    }
    job.data.annotate(|data| {
        if let Some(inference) = &mut data.inference {
            inference.threshold = Some(protein_fdr);
        }
    });
    let (mut summary, filters) =
        (Summary::of(&job.data, job.as_read), job.filters(&PROTEIN_FILTER)?);
    if !filters.is_empty() {
        filter::keep_groups(&mut job.data, &filters)?;
    }
    if job.values.flag(&TWO_PEPTIDES) {
        filter::two_peptides::keep_groups(
            &mut job.data,
            job.values.integer(&TWO_PEPTIDE_LENGTH),
            protein_fdr,
        );
    }
    if job.values.flag(&EXCLUDE_CONTAMINANTS) {
        filter::remove_contaminant_groups(&mut job.data);
    }
    summary.count_reported(&job.data);
    Ok(summary)
}

fn warn_of_earlier_cut(inference: &Inference, protein_fdr: f64, keeps_all: bool) {
    if let Some(cut) = inference.cut_at.filter(|&cut| cut < protein_fdr || keeps_all) {
        log::warn!(
            "The input has only the groups that passed at {} FDR, so no others can be written. For more, start \
             from the result of ProteaInfer.",
            percent(cut)
        );
    }
}

pub fn run(mut job: Job) -> Result<()> {
    let summary = settle(&mut job)?;
    write(job, &summary)
}

/// All that comes before anything is removed or written.
pub fn settle(job: &mut Job) -> Result<Summary> {
    job.record(PARAMS);
    let summary = cut(job)?;
    if job.values.text(&KEEP) == Some("passing") {
        summary.warn_if_nothing_passes();
    }
    Ok(summary)
}

pub fn write(mut job: Job, summary: &Summary) -> Result<()> {
    let (keeps_passing, mut outputs) =
        (job.values.text(&KEEP) == Some("passing"), Outputs::default());
    report::add(&job.data, job.values, &report::OUT_REPORT, summary, &mut outputs)?;
    let (protein_fdr, target) = (job.values.fraction(&PROTEIN_FDR), Target::of(job.values));
    if job.values.flag(&EXCLUDE_CONTAMINANTS) {
        filter::remove_contaminants(&mut job.data);
    }
    let table_fdr = job.values.unless_auto(&TABLE_FDR);
    if let Some(fdr) = table_fdr {
        job.link_spectra()?;
        write_cut_tables(&job, Cut { fdr, keeps_all: !keeps_passing }, &mut outputs)?;
    }
    let mut failed = None;
    if keeps_passing {
        if target == Some(Target::MzIdentMl) {
            failed = filter::all_failing(&job.data, protein_fdr);
        }
        filter::keep_passing(&mut job.data, protein_fdr);
    }
    let mut needs_spectra = table_fdr.is_none();
    if failed.is_none() && std::mem::take(&mut needs_spectra) {
        job.link_spectra()?;
    }
    write_tables(&job, table_fdr.is_none(), &mut outputs)?;
    if let Some(failed) = failed {
        log::warn!("mzIdentML cannot be empty, so it gets all PSMs, each marked as not passing.");
        job.data = failed;
    }
    if needs_spectra {
        job.link_spectra()?;
    }
    if keeps_passing && target.is_some_and(Target::is_of_openms) {
        filter::remove_subgroups(&mut job.data);
    }
    job.finish_with(outputs, summary)
}

fn write_tables(job: &Job, with_matches: bool, outputs: &mut Outputs) -> Result<()> {
    type Writer<'a> = fn(&ResultTables<'a>, Sheet) -> Result<()>;
    let mut writers: Vec<(Param, Writer)> = vec![
        (OUT_PROTEINS, ResultTables::write_proteins),
        (OUT_GROUPS, ResultTables::write_groups),
    ];
    if with_matches {
        writers.push((OUT_PEPTIDES, ResultTables::write_peptides));
        writers.push((OUT_PSMS, ResultTables::write_psms));
    }
    let tables = std::cell::LazyCell::new(|| ResultTables::of(&job.data));
    for (param, write) in writers {
        outputs.write_table_if_wanted(job.values, &param, |sheet| write(&tables, sheet))?;
    }
    Ok(())
}

/// These do not depend on which groups pass, so they have the peptides and PSMs that the summary counts.
fn write_cut_tables(job: &Job, cut: Cut, outputs: &mut Outputs) -> Result<()> {
    let (data, values) = (&job.data, job.values);
    if values.text(&OUT_PEPTIDES).or(values.text(&OUT_PSMS)).is_none() {
        log::warn!("-table_fdr has no effect without -out_peptides or -out_psms.");
        return Ok(());
    }
    if data.psms.len() > 0 && data.scores.named(ScoreType::OWN_Q_VALUE).is_none() {
        return Err(Error::incompatible("the PSMs have no q-values for -table_fdr to cut at")
            .remedy("Run ProteaFDR first, on results that have decoys or probabilities.")
            .in_file(data.sources()));
    }
    if data.inference.as_ref().is_some_and(|inference| inference.cut_at.is_some()) {
        log::warn!(
            "The input has only the PSMs of the groups that passed, so -table_fdr can list no others. For all, \
             start from the result of ProteaInfer."
        );
    }
    let tables = ResultTables::of(data).cut_by(cut);
    outputs.write_table_if_wanted(values, &OUT_PEPTIDES, |sheet| tables.write_peptides(sheet))?;
    outputs.write_table_if_wanted(values, &OUT_PSMS, |sheet| tables.write_psms(sheet))
}
