//! An output that is a folder. It is filled under a hidden name, and takes the place of an earlier one only
//! if that holds nothing else than the same files.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::resolved;
use crate::base::error::{Error, ErrorKind, Result};

const NEW: &str = "new";
const EARLIER: &str = "earlier";

pub struct StagedFolder {
    /// Holds the new folder, and for a moment the earlier one.
    hidden: TempDir,
    target: PathBuf,
    files: &'static [&'static str],
}

impl StagedFolder {
    pub fn new(path: &Path, files: &'static [&str]) -> Result<Self> {
        if path.extension().is_some_and(|extension| extension == "gz") {
            return Err(Error::illegal("a folder cannot be gzipped")
                .remedy("Leave out .gz; its files are packed already."));
        }
        let target = resolved(path).map_err(Error::cannot_write)?;
        check_replaceable(&target, files)?;
        let beside = target.parent().unwrap_or(Path::new("."));
        let hidden = tempfile::Builder::new()
            .prefix(".protea-")
            .tempdir_in(beside)
            .map_err(Error::cannot_write)?;
        fs::create_dir(hidden.path().join(NEW)).map_err(Error::cannot_write)?;
        Ok(Self { hidden, target, files })
    }

    pub fn create(&self, name: &str) -> io::Result<File> {
        File::create_new(self.hidden.path().join(NEW).join(name))
    }

    pub fn commit(self) -> Result<()> {
        let target = self.target.clone();
        // Something may have been put there while the tool ran.
        let outcome = check_replaceable(&target, self.files)
            .and_then(|()| self.swap().map_err(Error::cannot_write));
        outcome.map_err(|error| error.in_file(target.display()))
    }

    /// No system renames over a folder that has files, so the earlier one steps aside first.
    fn swap(self) -> io::Result<()> {
        let [new, earlier] = [NEW, EARLIER].map(|name| self.hidden.path().join(name));
        let Ok(metadata) = fs::metadata(&self.target) else { return fs::rename(new, &self.target) };
        if metadata.is_dir() {
            fs::set_permissions(&new, metadata.permissions())?;
        }
        fs::rename(&self.target, &earlier)?;
        let outcome = fs::rename(new, &self.target);
        if outcome.is_err() && fs::rename(earlier, &self.target).is_err() {
            log::warn!("The earlier folder is now in {}.", self.hidden.keep().display());
        }
        outcome
    }
}

/// An empty file may go too, since hosts create their outputs beforehand.
fn check_replaceable(target: &Path, files: &[&str]) -> Result<()> {
    let refuse = |problem: String| {
        Err(Error::new(ErrorKind::CannotWrite, problem)
            .remedy("It is left as it is. Remove it, or choose another name."))
    };
    let Ok(metadata) = fs::metadata(target) else { return Ok(()) };
    if !metadata.is_dir() {
        let is_empty_file = metadata.is_file() && metadata.len() == 0;
        return if is_empty_file {
            Ok(())
        } else {
            refuse("this is a file, but the output is a folder".to_owned())
        };
    }
    for entry in fs::read_dir(target).map_err(Error::cannot_write)? {
        let entry = entry.map_err(Error::cannot_write)?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if !files.contains(&name.as_str()) || !entry.path().is_file() {
            return refuse(format!("the folder holds {name}, which is no part of the output"));
        }
        // Renaming would replace a write-protected file too.
        File::options().append(true).open(entry.path()).map_err(Error::cannot_write)?;
    }
    Ok(())
}
