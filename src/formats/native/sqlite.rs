//! Opens the SQLite databases of Proteome Discoverer and OpenSWATH.

use rusqlite::config::DbConfig;
use rusqlite::{Connection, OpenFlags};

use super::{msf, osw};
use crate::base::error::{Error, Result};
use crate::io::budget::Budget;
use crate::io::source::{Source, read_error};
use crate::model::Tables;

pub fn detect(head: &str) -> bool {
    head.starts_with("SQLite format 3\0")
}

pub fn read(source: Source) -> Result<Tables> {
    let name = source.name.clone();
    let file = source.into_file()?;
    let database = Connection::open_with_flags(file.path(), OpenFlags::SQLITE_OPEN_READ_ONLY)
        .map_err(damaged)?;
    // A view could be a query that never ends.
    database.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_VIEW, false).map_err(damaged)?;
    // SQLite notices missing pages, but fills up a partial one with zeros.
    let page: u32 =
        database.pragma_query_value(None, "page_size", |row| row.get(0)).map_err(damaged)?;
    let size = std::fs::metadata(file.path()).map_err(read_error)?.len();
    if !size.is_multiple_of(page.into()) {
        return Err(Error::corrupt("the file is truncated: it ends within a page of the database"));
    }
    match has_table(&database, "PRECURSOR")? {
        true => osw::read(&database, &name, Budget::for_file_of(size as usize)),
        false => msf::read(&database, &name),
    }
}

pub fn has_table(database: &Connection, name: &str) -> Result<bool> {
    database.table_exists(None, name).map_err(damaged)
}

fn damaged(cause: rusqlite::Error) -> Error {
    Error::corrupt(format!("this is no whole .msf or .osw file ({cause})"))
}
