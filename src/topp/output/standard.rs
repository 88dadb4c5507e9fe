//! An output that goes to standard output.

use std::io::{self, BufWriter, Write};

use crate::base::error::{Error, Result};
use crate::io::text::Sink;
use crate::topp::Values;
use crate::topp::param::Param;

pub const STANDARD_OUTPUT: &str = "-";

/// The parameters that send their output there.
pub fn takes_standard_output(values: &Values) -> Vec<&'static Param> {
    let mut params = Vec::new();
    for (param, paths) in values.iter().filter(|(param, _)| param.is_output()) {
        if paths.iter().any(|path| [STANDARD_OUTPUT, "/dev/stdout"].contains(&path.as_str())) {
            params.push(param);
        }
    }
    params
}

pub fn write(content: impl FnOnce(Sink) -> Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, Pipe(io::stdout()));
    content(&mut out)?;
    out.flush().map_err(Error::cannot_write)
}

/// A reader such as `head` may leave early. The other outputs are still wanted then.
struct Pipe(io::Stdout);

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(self.0.flush(), ())
    }
}

fn unless_closed<T>(outcome: io::Result<T>, if_closed: T) -> io::Result<T> {
    match outcome {
        Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(if_closed),
        other => other,
    }
}
