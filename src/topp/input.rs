//! Opens a tool's input files.

use std::path::Path;

use super::log::{byte_bar, step};
use crate::base::error::{Error, Result};
use crate::base::tally::thousands;
use crate::formats::{self, ColumnNames};
use crate::io::source::{Source, is_binary, open_file, read_whole};
use crate::io::{parquet, xml};
use crate::model::{Dataset, GroupRecord, Matrix, ProteinNames};
use crate::resources::{fasta, group_table, matrix, protein_list, protxml};
use crate::{compile, confidence};

/// Extensions that say that a file holds something other than search results.
const OTHER_CONTENT: [&str; 6] = ["mzml", "mzxml", "mgf", "raw", "fasta", "fa"];

pub fn open(path: &str) -> Result<Source> {
    let file = open_file(Path::new(path))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    let name = Path::new(path).file_name().unwrap_or_default().to_string_lossy();
    Source::new(path, byte_bar(&name, size).wrap_read(file))
}

/// A pipe can be read only once, and begins like nothing.
pub fn begins_like(path: &str, test: impl Fn(&str) -> bool) -> bool {
    let path = Path::new(path);
    path.is_file() && Source::open(path).is_ok_and(|source| test(&source.head))
}

pub fn read_bytes(path: &str) -> Result<Vec<u8>> {
    read_whole(open_file(Path::new(path))?).map_err(|error| error.in_file(path))
}

pub fn read_results(path: &str, columns: &ColumnNames) -> Result<Dataset> {
    if Path::new(path).is_dir() {
        return step("Reading", || formats::read_folder(path.as_ref()));
    }
    results_from(open(path)?, columns)
}

/// The target groups of a table of groups, or of any result that has some.
pub fn read_groups(path: &str) -> Result<Vec<GroupRecord>> {
    if Path::new(path).is_dir() {
        return groups_of(read_results(path, &ColumnNames::default())?, path);
    }
    groups_from(open(path)?)
}

/// Who was seen in which run: from a matrix, a list of proteins, or a result's groups within `fdr`.
pub fn read_matrix(path: &str, fdr: f64) -> Result<Matrix> {
    if Path::new(path).is_dir() {
        return Ok(Matrix::of_list(stem(path), passing_names(read_groups(path)?, fdr)));
    }
    let mut source = open(path)?;
    if parquet::detect(&source.head) {
        let table = parquet::Table::open(source).map_err(|error| error.in_file(path))?;
        if matrix::parquet::is_qpx_groups(&table) {
            return matrix::parquet::read_qpx_groups(&table, path, fdr)
                .map_err(|error| error.in_file(path));
        } else if formats::has_psm_columns(&table.column_names()) {
            return Err(lack_of_groups(path));
        }
        source = matrix::parquet::as_text(&table, path).map_err(|error| error.in_file(path))?;
    }
    let head = &source.head;
    let is_result = group_table::header(head).is_some()
        || formats::is_recognised(&source, &ColumnNames::default())
        || xml::root_name(head).is_some()
        || is_binary(head);
    let rows = if is_result {
        passing_names(groups_from(source)?, fdr)
    } else if let Some(layout) = matrix_layout(&source)? {
        let matrix = matrix::read(source, &layout)?;
        if matrix.rows.is_empty() {
            return Err(Error::corrupt("the table has a header, but no rows of proteins")
                .remedy("Check the step that should have written it.")
                .in_file(path));
        }
        return Ok(matrix);
    } else {
        read_list(source)?
    };
    Ok(Matrix::of_list(stem(path), rows))
}

/// The accessions of a FASTA file or a list, or of the groups that protXML or a Parquet file has within 1% FDR.
pub fn read_accessions(path: &str) -> Result<Vec<String>> {
    if !begins_like(path, |head| protxml::detect(head) || parquet::detect(head)) {
        return protein_list::read(open(path)?);
    }
    Ok(read_matrix(path, confidence::CUSTOMARY_FDR)?
        .rows
        .into_iter()
        .flat_map(|row| row.accessions)
        .collect())
}

fn passing_names(groups: Vec<GroupRecord>, fdr: f64) -> Vec<ProteinNames> {
    GroupRecord::passing(groups, fdr).iter().map(GroupRecord::names).collect()
}

fn read_list(source: Source) -> Result<Vec<ProteinNames>> {
    let (file, mut budget) = (source.name.clone(), source.budget());
    if !fasta::detect(&source.head) {
        matrix::log_lack_of_runs(&source);
    }
    let mut rows = Vec::new();
    for accession in protein_list::read(source)? {
        budget.spend_on_row().map_err(|error| error.in_file(&file))?;
        rows.push(ProteinNames { accessions: vec![accession], genes: Vec::new() });
    }
    log::info!("Read {file}: a list of {} proteins, as one run.", thousands(rows.len()));
    Ok(rows)
}

fn matrix_layout(source: &Source) -> Result<Option<matrix::Layout>> {
    match fasta::detect(&source.head) {
        true => Ok(None),
        false => matrix::Layout::of(&source.head).map_err(|error| error.in_file(&source.name)),
    }
}

/// A file's name without its folders and extension.
pub fn stem(path: &str) -> String {
    let name = path
        .trim_end_matches(['/', '\\'])
        .trim_end_matches(".gz")
        .rsplit(['/', '\\'])
        .next()
        .unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_owned()
}

fn groups_from(source: Source) -> Result<Vec<GroupRecord>> {
    let path = source.name.clone();
    if let Some(header) = group_table::header(&source.head) {
        return group_table::read(source, &header);
    }
    if protxml::detect(&source.head) {
        let (groups, rate_source) = confidence::groups::rate_list(protxml::read(source)?);
        log::info!(
            "Read {path} (protXML): {} target groups, with q-values {}.",
            thousands(groups.len()),
            rate_source.in_words()
        );
        return Ok(groups);
    }
    groups_of(results_from(source, &ColumnNames::default())?, &path)
}

fn groups_of(mut data: Dataset, path: &str) -> Result<Vec<GroupRecord>> {
    compile::run(&mut data, &compile::Settings::default())?;
    if data.inference.is_none() && data.psms.len() > 0 {
        return Err(lack_of_groups(path));
    }
    rate_unrated_groups(&mut data);
    Ok(GroupRecord::all_of(&data))
}

fn lack_of_groups(path: &str) -> Error {
    Error::incompatible("there are no protein groups")
        .remedy("Run ProteaInfer first.")
        .in_file(path)
}

/// Other programs' groups may come without q-values.
pub fn rate_unrated_groups(data: &mut Dataset) {
    if data.groups().all(|group| group.q_value.is_none()) {
        confidence::rate_groups(data, None);
    }
}

fn results_from(source: Source, columns: &ColumnNames) -> Result<Dataset> {
    let path = &source.name;
    let has_wrong_extension = OTHER_CONTENT.contains(&super::output::extension(path).as_str());
    if has_wrong_extension && !formats::is_recognised(&source, columns) {
        return Err(Error::illegal("this kind of file holds no search results")
            .remedy("Give -in a search engine's output, and the protein database to -fasta.")
            .in_file(path));
    }
    step("Reading", || formats::read(source, columns))
}
