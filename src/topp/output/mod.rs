//! Writes a tool's output files. Each goes to a temporary file beside it, and all are renamed once
//! all are complete, so a failure leaves no partial file and keeps the old ones.

mod checks;
mod folder;
mod standard;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

pub use checks::{check_any_is_wanted, check_paths, is_any_wanted};
use flate2::write::GzEncoder;
use folder::StagedFolder;
pub use standard::{STANDARD_OUTPUT, takes_standard_output};
use tempfile::{NamedTempFile, TempPath};

use super::Values;
use super::param::{Kind, Param};
use crate::base::error::{Error, Result};
use crate::io::spreadsheet::{Separator, Sheet};
use crate::io::text::{Sink, write_text};

#[derive(Default)]
pub struct Outputs {
    finished: Vec<(TempPath, PathBuf)>,
    folders: Vec<StagedFolder>,
    /// As the user gave them.
    names: Vec<String>,
}

impl Outputs {
    /// Packs the file if its name ends in `.gz`.
    pub fn write(&mut self, path: &Path, content: impl FnOnce(Sink) -> Result<()>) -> Result<()> {
        if path == Path::new(STANDARD_OUTPUT) {
            return standard::write(content);
        }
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

    /// `content` writes each of `files`, by its name.
    pub fn write_folder(
        &mut self,
        path: &Path,
        files: &'static [&str],
        content: impl Fn(&str, Sink) -> Result<()>,
    ) -> Result<()> {
        let attempt = || {
            let folder = StagedFolder::new(path, files)?;
            for name in files {
                let mut out = BufWriter::with_capacity(
                    1 << 16,
                    folder.create(name).map_err(Error::cannot_write)?,
                );
                content(name, &mut out)?;
                out.flush().map_err(Error::cannot_write)?;
            }
            Ok(folder)
        };
        let staged: Result<_> = super::log::step(&format!("Writing {}", path.display()), attempt);
        self.folders.push(staged.map_err(|error| error.in_file(path.display()))?);
        self.names.push(path.display().to_string());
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

    /// With commas if the name ends in `.csv`, and else with tabs.
    pub fn write_table(
        &mut self,
        path: &str,
        content: impl FnOnce(Sheet) -> Result<()>,
    ) -> Result<()> {
        let separator = if extension(path) == "csv" { Separator::Comma } else { Separator::Tab };
        self.write(Path::new(path), |out| content(Sheet { out, separator }))
    }

    pub fn write_table_if_wanted(
        &mut self,
        values: &Values,
        param: &Param,
        content: impl FnOnce(Sheet) -> Result<()>,
    ) -> Result<()> {
        values.text(param).map_or(Ok(()), |path| self.write_table(path, content))
    }

    pub fn commit(self) -> Result<()> {
        crate::base::interrupt::check();
        for folder in self.folders {
            folder.commit()?;
        }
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
