//! The one error type: what went wrong, where, and what to do about it.

use std::fmt;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

const COPY_AGAIN: &str = "If the file was cut off or edited, copy or export it again.";

/// The class of an [`Error`]. The tools turn it into their exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An input file does not exist.
    NotFound,
    /// An input file exists but cannot be read.
    Unreadable,
    /// An input file is damaged or in no known format.
    Corrupt,
    /// An input file has no content.
    Empty,
    /// An output cannot be written.
    CannotWrite,
    /// A parameter is unknown or has a value that is not allowed.
    IllegalParameter,
    /// A required parameter was not given.
    MissingParameter,
    /// The input is well formed but lacks something that the job needs.
    Incompatible,
}

/// A failure that the user can act on.
#[derive(Debug, thiserror::Error)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    line: Option<u64>,
    problem: String,
    remedy: Option<String>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, problem: impl Into<String>) -> Self {
        let problem = problem.into();
        Self(Box::new(Details { kind, file: None, line: None, problem, remedy: None }))
    }

    pub(crate) fn corrupt(problem: impl Into<String>) -> Self {
        Self::new(ErrorKind::Corrupt, problem).remedy(COPY_AGAIN)
    }

    /// For data that have not come from a file.
    pub(crate) fn about_memory(mut self) -> Self {
        self.0.remedy.take_if(|remedy| remedy == COPY_AGAIN);
        self
    }

    pub(crate) fn incompatible(problem: impl Into<String>) -> Self {
        Self::new(ErrorKind::Incompatible, problem)
    }

    pub(crate) fn illegal(problem: impl Into<String>) -> Self {
        Self::new(ErrorKind::IllegalParameter, problem)
    }

    pub(crate) fn cannot_write(cause: std::io::Error) -> Self {
        Self::new(ErrorKind::CannotWrite, format!("cannot be written: {cause}"))
            .remedy("Check that the folder exists, is writable and has free space.")
    }

    pub(crate) fn remedy(mut self, remedy: impl Into<String>) -> Self {
        self.0.remedy = Some(remedy.into());
        self
    }

    /// Names the file, unless code closer to the fault already has.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }

    pub(crate) fn at_line(mut self, line: u64) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    /// For a table that has no lines.
    pub(crate) fn in_row(mut self, row: usize) -> Self {
        self.0.problem = format!("row {row}: {}", self.0.problem);
        self
    }

    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { file, line, problem, remedy, .. } = &*self.0;
        match (file, line) {
            (Some(file), Some(line)) => write!(f, "{file}, line {line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        write!(f, "{problem}.")?;
        remedy.iter().try_for_each(|remedy| write!(f, " {remedy}"))
    }
}
