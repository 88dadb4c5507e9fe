//! The final filter and the tables.

use super::job::result::Target;
use super::{Job, PROTEIN_FDR, report};
use crate::base::error::Result;
use crate::base::tally::percent;
use crate::formats::result_tables::ResultTables;
use crate::io::text::Sink;
use crate::model::Inference;
use crate::topp::output::Outputs;
use crate::topp::param::Param;
use crate::topp::summary::Summary;
use crate::{confidence, filter};

pub const OUT_GROUPS: Param =
    Param::output("out_groups", &["tsv"], "A table of the protein groups, best first.");
pub const OUT_PEPTIDES: Param = Param::output("out_peptides", &["tsv"], "A table of the peptides.");
pub const OUT_PSMS: Param = Param::output("out_psms", &["tsv"], "A table of the PSMs.");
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
    job.record(PARAMS);
    let (summary, mut outputs) = (cut(&mut job)?, Outputs::default());
    let keeps_passing = job.values.text(&KEEP) == Some("passing");
    if keeps_passing {
        summary.warn_if_nothing_passes();
    }
    report::add(&job.data, job.values, &report::OUT_REPORT, &summary, &mut outputs)?;
    let (protein_fdr, target) = (job.values.fraction(&PROTEIN_FDR), Target::of(job.values));
    if job.values.flag(&EXCLUDE_CONTAMINANTS) {
        filter::remove_contaminants(&mut job.data);
    }
    let mut failed = None;
    if keeps_passing {
        if target == Some(Target::MzIdentMl) {
            failed = filter::all_failing(&job.data, protein_fdr);
        }
        filter::keep_passing(&mut job.data, protein_fdr);
    }
    if let Some(failed) = failed {
        write_tables(&job, &mut outputs)?;
        log::warn!("mzIdentML cannot be empty, so it gets all PSMs, each marked as not passing.");
        job.data = failed;
        job.link_spectra()?;
    } else {
        job.link_spectra()?;
        write_tables(&job, &mut outputs)?;
    }
    if keeps_passing && target.is_some_and(Target::is_of_openms) {
        filter::remove_subgroups(&mut job.data);
    }
    job.finish_with(outputs, &summary)
}

fn write_tables(job: &Job, outputs: &mut Outputs) -> Result<()> {
    type Writer<'a> = fn(&ResultTables<'a>, Sink) -> Result<()>;
    let writers: [(Param, Writer); 3] = [
        (OUT_GROUPS, ResultTables::write_groups),
        (OUT_PEPTIDES, ResultTables::write_peptides),
        (OUT_PSMS, ResultTables::write_psms),
    ];
    let tables = std::cell::LazyCell::new(|| ResultTables::of(&job.data));
    for (param, write) in writers {
        outputs.write_if_wanted(job.values, &param, |out| write(&tables, out))?;
    }
    Ok(())
}
