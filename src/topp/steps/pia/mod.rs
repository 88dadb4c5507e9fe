//! A whole analysis by a PIA settings file.

pub mod json;

use std::path::Path;

use super::export::{KEEP, OUT_GROUPS, OUT_PEPTIDES, OUT_PROTEINS, OUT_PSMS};
use super::files::{IN, OUT};
use super::{Job, compile, report};
use crate::base::error::{Error, Result};
use crate::filter::{self, warn_of_idle};
use crate::formats::result_tables::ResultTables;
use crate::formats::{self, OutputFormat};
use crate::infer::pia::{self, Level};
use crate::io::spreadsheet::Sheet;
use crate::model::{Dataset, Rules};
use crate::topp::output::{self, Outputs};
use crate::topp::param::Param;
use crate::topp::summary::Summary;
use crate::topp::{FORCE, Values, input};

pub const PIA_JSON: Param = Param::input(
    "pia_json",
    &["json"],
    "A PIA analysis file. Its settings and PIA's conventions then replace those of the other \
     parameters. Its export files are written if no output is given here.",
)
.advanced();

pub fn run(values: &Values, path: &str) -> Result<()> {
    let analysis = json::read(input::open(path)?)?;
    run_on(read(values)?, values, &analysis)
}

pub fn read(values: &Values) -> Result<Dataset> {
    super::job::refuse_repeated_paths(values.list(&IN))?;
    let mut data = Dataset::default();
    for file in values.list(&IN) {
        pia::adopt(&mut data, input::read_results(file, &compile::column_names(values))?);
    }
    Ok(data)
}

pub fn run_on(mut data: Dataset, values: &Values, analysis: &pia::Analysis) -> Result<()> {
    warn_of_overruled(values);
    let path = values.text(&PIA_JSON).unwrap_or_default();
    let as_read = data.counts();
    pia::prepare(&mut data, analysis).map_err(|error| error.in_file(path))?;
    if let Some(database) = compile::database(values)? {
        crate::compile::attach_database(&mut data, &database, values.flag(&FORCE))?;
    }

    // A path from a file is only followed by a user who has named no output. A host always does.
    let follows_file = values.iter().all(|(param, paths)| !param.is_output() || paths.is_empty())
        && values.list(&report::EXPLAIN).is_empty();
    let destination = |param: &Param, level: &Level| {
        values.string(param).or(level.export_file.clone().filter(|_| follows_file))
    };
    let mut outputs = Outputs::default();
    match destination(&OUT_PSMS, &analysis.psms) {
        Some(file) => write(
            &mut outputs,
            values,
            &file,
            &pia::psm_level(&data, analysis)?,
            ResultTables::write_psms,
        )?,
        None => {
            warn_of_idle(&analysis.psms.filters, "psmFilters affect only the PSM export, -out_psms")
        }
    }
    match (
        &analysis.peptides,
        analysis.peptides.as_ref().and_then(|level| destination(&OUT_PEPTIDES, level)),
    ) {
        (Some(level), Some(file)) => write(
            &mut outputs,
            values,
            &file,
            &pia::peptide_level(&data, analysis, level)?,
            ResultTables::write_peptides,
        )?,
        (Some(level), None) => warn_of_idle(
            &level.filters,
            "peptideFilters affect only the peptide export, -out_peptides",
        ),
        (None, _) => refuse(values, &OUT_PEPTIDES, "inferePeptides", path)?,
    }
    let Some(proteins) = &analysis.proteins else {
        for output in [OUT_GROUPS, OUT_PROTEINS, report::OUT_REPORT, report::EXPLAIN] {
            refuse(values, &output, "infereProteins", path)?;
        }
        let data =
            if values.text(&OUT).is_some() { pia::psm_level(&data, analysis)? } else { data };
        let summary = Summary::of(&data, as_read);
        return finish(Job { values, data, as_read }, outputs, &summary);
    };
    let mut data =
        pia::protein_level(data, analysis, proteins).map_err(|error| error.in_file(path))?;
    data.settings_mut().insert("method".to_owned(), proteins.method.name().to_owned());
    let mut summary = Summary::of(&data, as_read);
    let keeps_passing = values.text(&KEEP) == Some("passing");
    if keeps_passing {
        filter::keep_groups_by(
            &mut data,
            Rules::Pia { sets: analysis.sets },
            &proteins.level.filters,
        )?;
        summary.count_reported(&data);
    }
    report::add(&data, values, &report::OUT_REPORT, &summary, &mut outputs)?;
    if keeps_passing {
        data.remove_ungrouped();
    }
    if let Some(file) = destination(&OUT_GROUPS, &proteins.level) {
        write(&mut outputs, values, &file, &data, ResultTables::write_groups)?;
    }
    outputs.write_table_if_wanted(values, &OUT_PROTEINS, |sheet| {
        ResultTables::of(&data).write_proteins(sheet)
    })?;
    finish(Job { values, data, as_read }, outputs, &summary)
}

fn finish(mut job: Job, outputs: Outputs, summary: &Summary) -> Result<()> {
    job.link_spectra()?;
    job.finish_with(outputs, summary)
}

/// PIA takes the format from the extension. Anything but its two standards is a table.
fn write<'a>(
    outputs: &mut Outputs,
    values: &Values,
    file: &str,
    data: &'a Dataset,
    table: fn(&ResultTables<'a>, Sheet) -> Result<()>,
) -> Result<()> {
    if output::is_an_input(values, file) {
        return Err(Error::illegal("the analysis would overwrite this input").in_file(file));
    }
    let format = match output::extension(file).as_str() {
        "mztab" => OutputFormat::MzTab,
        "mzid" | "mzidentml" => OutputFormat::MzIdentMl,
        "idxml" => OutputFormat::IdXml,
        _ => return outputs.write_table(file, |sheet| table(&ResultTables::of(data), sheet)),
    };
    outputs.write(Path::new(file), |out| formats::write(data, format, out))
}

fn refuse(values: &Values, output: &Param, key: &str, path: &str) -> Result<()> {
    let problem = || {
        Error::illegal(format!("-{} is requested, but {key} is false", output.name)).in_file(path)
    };
    values.text(output).map_or(Ok(()), |_| Err(problem()))
}

fn warn_of_overruled(values: &Values) {
    let still_counts = |param: &Param| {
        param.is_output()
            || param.name.starts_with("columns:")
            || crate::topp::COMMON
                .iter()
                .chain(report::PARAMS)
                .any(|common| common.name == param.name)
            || ["in", "fasta", "pia_json", "keep", "out_type", "main_score"].contains(&param.name)
    };
    for (param, _) in values
        .iter()
        .filter(|(param, texts)| !still_counts(param) && texts.concat() != param.default_text())
    {
        log::warn!("-{} has no effect beside -pia_json.", param.name);
    }
}
