//! What can be known about a tool's files before it starts.

use std::path::{Path, PathBuf};

use super::{
    STANDARD_OUTPUT, StagedFolder, extension, is_special, resolved, stage, takes_standard_output,
};
use crate::base::error::{Error, ErrorKind, Result};
use crate::formats::idparquet;
use crate::topp::param::{Kind, Param};
use crate::topp::steps::job::result::{OUT, Target};
use crate::topp::steps::pia::PIA_JSON;
use crate::topp::steps::report::EXPLAIN;
use crate::topp::{Values, hints};

/// Extensions that stand for one format. Hosts' own, such as `dat` and `unknown`, stand for none.
const KNOWN_EXTENSIONS: [&str; 20] = [
    "idxml",
    "mzid",
    "mztab",
    "tsv",
    "csv",
    "json",
    "html",
    "svg",
    "fasta",
    "mzml",
    "pepxml",
    "protxml",
    "xlsx",
    "ini",
    "idparquet",
    "consensusxml",
    "featurexml",
    "consensusparquet",
    "featureparquet",
    "parquet",
];

/// A PIA analysis file can name its own.
pub fn is_any_wanted(values: &Values) -> bool {
    let mut given = values.iter().filter(|(_, texts)| !texts.is_empty());
    given.any(|(param, _)| param.is_output() || [PIA_JSON.name, EXPLAIN.name].contains(&param.name))
}

pub fn check_any_is_wanted(values: &Values) -> Result<()> {
    if is_any_wanted(values) {
        return Ok(());
    }
    let outputs = values.iter().filter(|(param, _)| param.is_output());
    let names: Vec<_> = outputs.map(|(param, _)| format!("-{}", param.name)).collect();
    Err(Error::new(ErrorKind::MissingParameter, "no output is requested")
        .remedy(format!("Give at least one of {}.", names.join(", "))))
}

/// Finds what would go wrong with the files before any work is done.
pub fn check_paths(values: &Values, ini: Option<&str>) -> Result<()> {
    let files = |wanted: fn(&Param) -> bool| {
        values
            .iter()
            .filter(move |(param, _)| wanted(param))
            .flat_map(|(param, paths)| paths.iter().map(move |path| (param, path)))
    };
    if let [first, second, ..] = takes_standard_output(values)[..] {
        let problem = format!("-{} and -{} both go to standard output", first.name, second.name);
        return Err(Error::illegal(problem).remedy("Give one of them a file."));
    }
    let mut taken =
        Vec::from_iter(ini.and_then(|ini| resolved(ini.as_ref()).ok()).zip(Some("ini")));
    for (param, path) in files(|param| matches!(param.kind, Kind::Input { .. }))
        .filter(|(_, path)| !is_special(path.as_ref()) || Path::new(path).is_dir())
    {
        let takes_folders = param.formats().is_some_and(|formats| formats.contains(&"idXML"));
        if !(takes_folders && idparquet::is_folder(path.as_ref())) {
            crate::io::source::open_file(path.as_ref())?;
        }
        taken.extend(resolved(path.as_ref()).ok().map(|path| (path, param.name)));
    }
    for (param, path) in files(|param| param.is_output() || param.name == crate::topp::LOG.name) {
        let is_folder = param.name == OUT.name && Target::of(values) == Some(Target::IdParquet);
        let outcome = check_extension(values, param, path)
            .and_then(|()| check_output(param, path, is_folder, &mut taken));
        outcome.map_err(|error| error.in_file(path))?;
    }
    Ok(())
}

fn check_extension(values: &Values, param: &Param, path: &str) -> Result<()> {
    let (extension, Some(formats)) = (extension(path), param.formats()) else { return Ok(()) };
    if !KNOWN_EXTENSIONS.contains(&extension.as_str()) || param.has_format(&extension) {
        return Ok(());
    }
    let hint = hints::for_extension(values.tool, &extension);
    let remedy = format!("Its formats are: {}. {hint}", formats.join(", "));
    Err(Error::illegal(format!("-{} writes no {extension} file", param.name))
        .remedy(remedy.trim_end()))
}

fn check_output(
    param: &Param,
    path: &str,
    is_folder: bool,
    taken: &mut Vec<(PathBuf, &str)>,
) -> Result<()> {
    if path == STANDARD_OUTPUT {
        return match param.is_output() && !is_folder {
            true => Ok(()),
            false => {
                Err(Error::illegal(format!("this -{} cannot go to standard output", param.name))
                    .remedy("Give it a name."))
            }
        };
    }
    let path = Path::new(path);
    if is_folder {
        StagedFolder::new(path, &idparquet::FILES)?;
    } else if is_special(path) && !path.is_dir() {
        return Ok(());
    } else {
        stage(path).map_err(Error::cannot_write)?;
    }
    let target = resolved(path).map_err(Error::cannot_write)?;
    let is_in_the_way = |other: &Path| match is_folder {
        true => other.starts_with(&target),
        false => other == target || target.parent() == Some(other),
    };
    if let Some((_, other)) = taken.iter().find(|(other, _)| is_in_the_way(other)) {
        return Err(Error::illegal(format!(
            "-{} would overwrite the file of -{other}",
            param.name
        ))
        .remedy("Choose another name."));
    }
    taken.push((target, param.name));
    Ok(())
}
