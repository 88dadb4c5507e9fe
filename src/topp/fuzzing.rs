//! What `fuzz/run` does with arbitrary bytes. An error is a fine answer; a panic or a hang is not.

use std::io::{Cursor, sink};

use super::{Values, ini, tools};
use crate::base::error::Result;
use crate::formats::result_tables::ResultTables;
use crate::formats::{self, ColumnNames, MainScore, OutputFormat, idparquet};
use crate::infer::{self, pia};
use crate::io::source::Source;
use crate::io::spreadsheet::{Separator, Sheet};
use crate::model::{Complexes, Database, Dataset};
use crate::report::{Fates, Report, choose_psms};
use crate::resources;
use crate::resources::{group_table, matrix, spectra};
use crate::{compile, confidence, filter, rescore};

pub type Target = fn(&[u8]) -> Result<()>;

/// Search results are told apart by content, so those formats differ only in their first inputs.
pub fn target(name: &str) -> Option<Target> {
    Some(match name {
        "idxml" | "mzid" | "mztab" | "pepxml" | "xtandem" | "pride_xml" | "mascot" | "msf"
        | "text_exporter" | "table" | "maps" => results,
        "idparquet" => folder,
        "complexes" => complexes,
        "design" => design,
        "fasta" => fasta,
        "filter" => expression,
        "groups" => groups,
        "ini" => {
            |bytes| ini::read(source(bytes)?, &tools::PROTEA, &mut Values::defaults(&tools::PROTEA))
        }
        "list" => |bytes| resources::protein_list::read(source(bytes)?).map(drop),
        "mapping" => |bytes| resources::mapping::read(source(bytes)?).map(drop),
        "matrix" => intensities,
        "mgf" => |bytes| spectra::read(source(bytes)?, |scan| scan.peaks().map(drop)),
        "model" => model,
        "pia_json" => analysis,
        "protein_parquet" => stored_proteins,
        "protxml" => |bytes| {
            resources::protxml::read(source(bytes)?).map(confidence::groups::rate_list).map(drop)
        },
        _ => return None,
    })
}

fn source(bytes: &[u8]) -> Result<Source> {
    Source::new("fuzzed", Cursor::new(bytes.to_vec()))
}

fn read(bytes: &[u8]) -> Result<Dataset> {
    formats::read(source(bytes)?, &ColumnNames::default())
}

/// A search to apply the other inputs to.
fn sample(settings: &compile::Settings) -> Result<Dataset> {
    let mut data = read(include_bytes!("../../tests/data/small.idXML"))?;
    compile::run(&mut data, settings)?;
    confidence::run(&mut data, &confidence::Settings::default())?;
    Ok(data)
}

fn lenient() -> infer::Settings {
    infer::Settings { psm_fdr: Some(1.0), ..infer::Settings::default() }
}

pub(crate) fn compiled(source: Source) -> Result<Dataset> {
    let mut data = formats::read(source, &ColumnNames::default())?;
    compile::run(&mut data, &compile::Settings::default()).map(|()| data)
}

/// Where a file is cut into blocks must make no difference, unless its encoding has to be guessed.
fn compiled_whole_and_in_blocks(bytes: &[u8]) -> Result<Dataset> {
    let whole = compiled(source(bytes)?);
    let cut = compiled(source(bytes)?.in_blocks_of(1 + bytes.len() / (2 + bytes.len() % 50)));
    // Some faults that do no harm are only noticed at the edge of a block.
    if cut.is_ok() && str::from_utf8(bytes).is_ok() {
        let [expected, found] = [&whole, &cut].map(|data| {
            let mut file = Vec::new();
            formats::write(data.as_ref().ok()?, OutputFormat::IdXml, &mut file).ok().map(|()| file)
        });
        assert!(expected == found, "blocks change the result: {whole:?}, but {cut:?}");
    }
    whole
}

/// What a parser lets through must not trip a later step.
fn results(bytes: &[u8]) -> Result<()> {
    through_all_steps(compiled_whole_and_in_blocks(bytes)?, bytes)
}

/// The four files come one after the other. Each begins and ends with Parquet's mark.
fn folder(bytes: &[u8]) -> Result<()> {
    let mut data = read_joined_files(bytes)?;
    compile::run(&mut data, &compile::Settings::default())?;
    through_all_steps(data, bytes)
}

fn read_joined_files(bytes: &[u8]) -> Result<Dataset> {
    let borders = memchr::memmem::find_iter(bytes, b"PAR1PAR1").map(|at| at + 4);
    let borders: Vec<_> = [0].into_iter().chain(borders).chain([bytes.len()]).collect();
    let content = |name: &str| {
        let file = idparquet::FILES.iter().zip(borders.windows(2)).find(|file| *file.0 == name);
        Ok(file.map_or(Vec::new(), |(_, ends)| bytes[ends[0]..ends[1]].to_vec()))
    };
    Ok(formats::finish_reading(idparquet::read("fuzzed", &content)?, "fuzzed", "idparquet"))
}

fn through_all_steps(mut data: Dataset, bytes: &[u8]) -> Result<()> {
    // Choosing by length reaches every method and format at the cost of one.
    let format = OutputFormat::NAMES[bytes.len() % OutputFormat::NAMES.len()].1;
    let methods = infer::Method::names();
    let method = methods[bytes.len() % methods.len()].1;
    write_all(&data, format)?;
    // A method may refuse a sound file, such as one without PEPs.
    let inferred = infer::run(&mut data, &infer::Settings { method, ..lenient() });
    inferred.map_or(Ok(()), |()| write_all(&data, format))
}

/// What is written must also read back.
fn write_all(data: &Dataset, format: OutputFormat) -> Result<()> {
    let mut file = Vec::new();
    formats::write(data, format, &mut file)?;
    let again = read(&file).unwrap_or_else(|error| panic!("{format:?} is unreadable: {error}"));
    let mapped = data.psms.occurrences.rows().filter(|(_, places)| !places.is_empty()).count();
    let expected =
        if format == OutputFormat::MzIdentMl && mapped > 0 { mapped } else { data.psms.len() };
    assert_eq!(again.psms.len(), expected, "{format:?} has changed the number of PSMs");
    if format == OutputFormat::IdXml {
        write_other_openms_formats(data)?;
    }

    let tables = ResultTables::of(data);
    let separator = Separator::Comma;
    tables.write_proteins(Sheet { out: &mut sink(), separator })?;
    tables.write_groups(Sheet { out: &mut sink(), separator })?;
    tables.write_peptides(Sheet { out: &mut sink(), separator })?;
    tables.write_psms(Sheet { out: &mut sink(), separator })?;
    let Some(inference) = data.inference.as_ref().filter(|_| file.len() % 8 == 0) else {
        return Ok(());
    };
    let (fates, psms) = (&Fates::of(data, inference), &choose_psms(data, usize::MAX));
    let summary = serde_json::Value::Null;
    Report {
        fates,
        psms,
        spectra: Vec::new(),
        summary,
        paths: Vec::new(),
        fragment_tolerance: None,
    }
    .write(&mut sink())
}

fn write_other_openms_formats(data: &Dataset) -> Result<()> {
    let mut files = Vec::new();
    for name in idparquet::FILES {
        idparquet::write(data, MainScore::default(), name, &mut files)?;
    }
    let again = read_joined_files(&files)
        .unwrap_or_else(|error| panic!("idparquet is unreadable: {error}"));
    assert_eq!(again.psms.len(), data.psms.len(), "idparquet has changed the number of PSMs");
    if data.consensus_map.is_some() {
        let mut file = Vec::new();
        formats::write_consensus_xml(data, MainScore::default(), &mut file)?;
        read(&file).unwrap_or_else(|error| panic!("consensusXML is unreadable: {error}"));
    }
    Ok(())
}

fn complexes(bytes: &[u8]) -> Result<()> {
    let list = resources::complexes::read(source(bytes)?)?;
    let complexes = Complexes { file: String::new(), list, mapping: Vec::new() };
    let mut data = sample(&compile::Settings::default())?;
    infer::run(&mut data, &lenient())?;
    rescore::rescore(&mut data, &complexes, &rescore::Settings::default())
}

fn design(bytes: &[u8]) -> Result<()> {
    let design = Some(resources::design::read(source(bytes)?)?);
    sample(&compile::Settings { design, ..compile::Settings::default() }).map(drop)
}

fn fasta(bytes: &[u8]) -> Result<()> {
    let mut database = Database::default();
    resources::fasta::read(source(bytes)?, &mut database)?;
    let mut data =
        sample(&compile::Settings { database: Some(database), ..compile::Settings::default() })?;
    infer::run(&mut data, &lenient())?;
    write_all(&data, OutputFormat::NAMES[bytes.len() % OutputFormat::NAMES.len()].1)
}

fn expression(bytes: &[u8]) -> Result<()> {
    let filters = vec![String::from_utf8_lossy(bytes).parse::<filter::Filter>()?];
    let mut data = sample(&compile::Settings::default())?;
    infer::run(&mut data, &infer::Settings { filters: filters.clone(), ..lenient() })?;
    filter::keep_groups(&mut data, &filters)
}

fn groups(bytes: &[u8]) -> Result<()> {
    let source = source(bytes)?;
    let Some(header) = group_table::header(&source.head) else { return Ok(()) };
    group_table::read(source, &header).map(drop)
}

fn intensities(bytes: &[u8]) -> Result<()> {
    let source = source(bytes)?;
    let Some(layout) = matrix::Layout::of(&source.head)? else { return Ok(()) };
    matrix::read(source, &layout).map(drop)
}

fn stored_proteins(bytes: &[u8]) -> Result<()> {
    let table = crate::io::parquet::Table::new(bytes.to_vec())?;
    if matrix::parquet::is_qpx_groups(&table) {
        return matrix::parquet::read_qpx_groups(&table, "fuzzed", 0.01).map(drop);
    }
    intensities(&crate::io::source::read_whole(matrix::parquet::as_text(&table, "fuzzed")?)?)
}

fn model(bytes: &[u8]) -> Result<()> {
    let model = Some(infer::gnn::file::read(bytes)?.into());
    let settings = infer::Settings { method: infer::Method::Gnn, model, ..lenient() };
    infer::run(&mut sample(&compile::Settings::default())?, &settings)
}

fn analysis(bytes: &[u8]) -> Result<()> {
    let analysis = super::steps::pia::json::read(source(bytes)?)?;
    let mut data = Dataset::default();
    pia::adopt(&mut data, sample(&compile::Settings::default())?);
    pia::prepare(&mut data, &analysis)?;
    pia::psm_level(&data, &analysis)?;
    let Some(proteins) = &analysis.proteins else { return Ok(()) };
    pia::protein_level(data, &analysis, proteins).map(drop)
}
