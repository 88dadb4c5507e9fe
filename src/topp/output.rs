//! Writes a tool's output files. Each goes to a temporary file beside it, and all are renamed once
//! all are complete, so a failure leaves no partial file and keeps the old ones.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use flate2::write::GzEncoder;
use tempfile::{NamedTempFile, TempPath};

use super::Values;
use super::param::{Kind, Param};
use super::steps::pia::PIA_JSON;
use super::steps::report::EXPLAIN;
use crate::base::error::{Error, ErrorKind, Result};
use crate::io::text::{Sink, write_text};

/// Extensions that stand for one format. Hosts' own, such as `dat` and `unknown`, stand for none.
const KNOWN_EXTENSIONS: [&str; 14] = [
    "idxml", "mzid", "mztab", "tsv", "csv", "json", "html", "svg", "fasta", "mzml", "pepxml",
    "protxml", "xlsx", "ini",
];

#[derive(Default)]
pub struct Outputs {
    finished: Vec<(TempPath, PathBuf)>,
    /// As the user gave them.
    names: Vec<String>,
}

impl Outputs {
    /// Packs the file if its name ends in `.gz`.
    pub fn write(&mut self, path: &Path, content: impl FnOnce(Sink) -> Result<()>) -> Result<()> {
        let attempt = || {
            let (file, staged) = stage(path).map_err(Error::cannot_write)?;
            let mut out = BufWriter::with_capacity(1 << 16, file);
            if path.extension().is_some_and(|extension| extension == "gz") {
                let mut packer = GzEncoder::new(&mut out, flate2::Compression::new(3));
                content(&mut packer)?;
                packer.try_finish().map_err(Error::cannot_write)?;
            } else {
                content(&mut out)?;
            }
            out.flush().map_err(Error::cannot_write).map(|()| staged)
        };
        let staged = super::log::step(&format!("Writing {}", path.display()), attempt);
        if let Some(staged) = staged.map_err(|error| error.in_file(path.display()))? {
            self.finished.push(staged);
            self.names.push(path.display().to_string());
        }
        Ok(())
    }

    pub fn write_if_wanted(
        &mut self,
        values: &Values,
        param: &Param,
        content: impl FnOnce(Sink) -> Result<()>,
    ) -> Result<()> {
        values.path(param).map_or(Ok(()), |path| self.write(path, content))
    }

    pub fn commit(self) -> Result<()> {
        for (temporary, path) in self.finished {
            temporary
                .persist(&path)
                .map_err(|cause| Error::cannot_write(cause.error).in_file(path.display()))?;
        }
        if !self.names.is_empty() {
            log::info!("Wrote {}.", self.names.join(", "));
        }
        Ok(())
    }
}

pub fn write_now(path: &Path, text: &str) -> Result<()> {
    let mut outputs = Outputs::default();
    outputs.write(path, |out| write_text(out, text))?;
    outputs.commit()
}

pub fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
        || path.starts_with("/dev/fd")
        || path == Path::new("/dev/stdout")
}

/// A device or pipe is written in place, since renaming would replace it. A link is followed.
fn stage(path: &Path) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    if is_special(path) {
        return Ok((File::options().append(true).open(path)?, None));
    }
    let target = resolved(path)?;
    let create = |path: &Path| File::create_new(path);
    let folder = target.parent().unwrap_or(Path::new("."));
    let temporary: NamedTempFile =
        tempfile::Builder::new().prefix(".protea-").make_in(folder, create)?;
    if let Ok(old) = fs::metadata(&target) {
        // Renaming would replace a write-protected file too.
        File::options().append(true).open(&target)?;
        temporary.as_file().set_permissions(old.permissions())?;
    }
    let (file, temporary) = temporary.into_parts();
    Ok((file, Some((temporary, target))))
}

/// The absolute path, without links, of a file that need not exist yet.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|_| {
        let absolute = std::path::absolute(path)?;
        let (folder, name) =
            absolute.parent().zip(absolute.file_name()).ok_or(io::ErrorKind::InvalidFilename)?;
        Ok(folder.canonicalize()?.join(name))
    })
}

pub fn is_an_input(values: &Values, path: &str) -> bool {
    let inputs = values.iter().filter(|(param, _)| matches!(param.kind, Kind::Input { .. }));
    let mut inputs = inputs.flat_map(|(_, paths)| paths).flat_map(|path| resolved(path.as_ref()));
    resolved(path.as_ref()).is_ok_and(|path| inputs.any(|input| input == path))
}

/// In lower case, and looking through `.gz`.
pub fn extension(path: &str) -> String {
    let path = Path::new(path.strip_suffix(".gz").unwrap_or(path));
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Finds what would go wrong with the files before any work is done.
pub fn check_paths(values: &Values, ini: Option<&str>) -> Result<()> {
    let files = |wanted: fn(&Param) -> bool| {
        values
            .iter()
            .filter(move |(param, _)| wanted(param))
            .flat_map(|(param, paths)| paths.iter().map(move |path| (param, path)))
    };
    // A PIA analysis file can name its own.
    if files(|param| param.is_output() || [PIA_JSON.name, EXPLAIN.name].contains(&param.name))
        .next()
        .is_none()
    {
        let names: Vec<_> = values
            .iter()
            .filter(|(param, _)| param.is_output())
            .map(|(param, _)| format!("-{}", param.name))
            .collect();
        return Err(Error::new(ErrorKind::MissingParameter, "no output is requested")
            .remedy(format!("Give at least one of {}.", names.join(", "))));
    }
    let mut taken =
        Vec::from_iter(ini.and_then(|ini| resolved(ini.as_ref()).ok()).zip(Some("ini")));
    for (param, path) in files(|param| matches!(param.kind, Kind::Input { .. }))
        .filter(|(_, path)| !is_special(path.as_ref()))
    {
        crate::io::source::open_file(path.as_ref())?;
        taken.extend(resolved(path.as_ref()).ok().map(|path| (path, param.name)));
    }
    for (param, path) in files(|param| param.is_output() || param.name == super::LOG.name) {
        check_output(param, path, &mut taken).map_err(|error| error.in_file(path))?;
    }
    Ok(())
}

fn check_output(param: &Param, path: &str, taken: &mut Vec<(PathBuf, &str)>) -> Result<()> {
    let extension = extension(path);
    let is_wrong = |formats: &&[&str]| {
        KNOWN_EXTENSIONS.contains(&extension.as_str())
            && !formats.iter().any(|format| format.eq_ignore_ascii_case(&extension))
    };
    if let Some(formats) = param.formats().filter(is_wrong) {
        return Err(Error::illegal(format!("-{} writes no {extension} file", param.name))
            .remedy(format!("Its formats are: {}.", formats.join(", "))));
    }
    let path = Path::new(path);
    if is_special(path) && !path.is_dir() {
        return Ok(());
    }
    let target = stage(path).and_then(|_| resolved(path)).map_err(Error::cannot_write)?;
    if let Some((_, other)) = taken.iter().find(|(other, _)| *other == target) {
        return Err(Error::illegal(format!(
            "-{} would overwrite the file of -{other}",
            param.name
        ))
        .remedy("Choose another name."));
    }
    taken.push((target, param.name));
    Ok(())
}
