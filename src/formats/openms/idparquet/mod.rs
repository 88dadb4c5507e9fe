//! OpenMS 3's `.idparquet`: a folder of four Parquet files, joined by the identifier of the run. OpenMS calls
//! the layout internal, so columns are found by name, and only those that must be there are demanded.

mod psm_reader;
mod psm_writer;
mod reader;
mod writer;

use std::io::Read;
use std::path::Path;

pub use reader::read;
pub use writer::write;

use crate::base::error::{Error, ErrorKind, Result};
use crate::io::source::{open_file, read_error};
use crate::model::Tables;

const SEARCHES: &str = "search_params.parquet";
const PROTEINS: &str = "proteins.parquet";
const GROUPS: &str = "protein_groups.parquet";
const PSMS: &str = "psms.parquet";

pub const FILES: [&str; 4] = [SEARCHES, PROTEINS, GROUPS, PSMS];

/// The `group_type` of the groups that inference reports.
const INDISTINGUISHABLE: &str = "indistinguishable";

/// What OpenMS adds to the four files for a feature map or a consensus map.
const FEATURE_FILES: [&str; 2] = ["consensus_features.parquet", "features.parquet"];

/// Whether the path is a folder with any of the files.
pub fn is_folder(path: &Path) -> bool {
    path.is_dir() && FILES.iter().chain(&FEATURE_FILES).any(|name| path.join(name).exists())
}

pub fn read_folder(path: &Path, name: &str) -> Result<Tables> {
    if FEATURE_FILES.iter().any(|name| path.join(name).exists()) {
        return Err(Error::illegal("this folder holds features, which Protea reads only from XML")
            .remedy("Convert it to consensusXML or featureXML with OpenMS's FileConverter."));
    }
    if !is_folder(path) {
        return Err(Error::new(
            ErrorKind::Unreadable,
            format!("cannot be read: it is a directory without {PSMS}"),
        )
        .remedy("Give -in the files themselves, or a whole .idparquet folder."));
    }
    if let Some(missing) = FILES.iter().find(|name| !path.join(name).exists()) {
        return Err(Error::corrupt(format!("the folder lacks {missing}")));
    }
    read(name, &|file| {
        let mut bytes = Vec::new();
        open_file(&path.join(file))?.read_to_end(&mut bytes).map_err(read_error)?;
        Ok(bytes)
    })
}
