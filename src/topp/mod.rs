//! The executables: TOPP's command line, INI and CTD files, log and exit codes.
//!
//! A [`Tool`] is a list of declared parameters and a function. Everything else is derived from the
//! declarations. Nothing outside this module knows of a command line.

mod command_line;
pub mod descriptors;
pub mod embedded;
pub mod fuzzing;
mod ini;
pub(crate) mod input;
mod log;
mod output;
mod param;
mod steps;
mod summary;
pub mod tools;
mod values;

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;

use command_line::{Request, help, hints};
use param::Param;
use values::Values;

use crate::base::error::{Error, ErrorKind, Result};

pub struct Tool {
    pub name: &'static str,
    /// One sentence.
    summary: &'static str,
    manual: &'static str,
    /// A typical call, with which the help opens.
    usage: &'static str,
    /// The papers whose methods it has.
    citations: &'static [crate::base::citations::Citation],
    params: &'static [&'static [Param]],
    pub example: Example,
    run: fn(&Values) -> Result<()>,
}

/// A call on the files in `tests/data`, with which the tool is tested in each host.
pub struct Example {
    /// Pairs of parameter and value, without the outputs.
    pub arguments: &'static [(&'static str, &'static str)],
    /// An output parameter, and a text that its file then contains.
    pub expected: (&'static str, &'static str),
}

impl Tool {
    /// The tool's own parameters and then the common ones. One that several steps share comes once.
    fn params(&self) -> Vec<&'static Param> {
        let mut params: Vec<&Param> = Vec::new();
        for param in self.params.iter().copied().flatten().chain(COMMON) {
            params.extend(params.iter().all(|known| known.name != param.name).then_some(param));
        }
        params
    }
}

const LOG: Param =
    Param::text("log", "Also write the messages to this file, with time stamps.").advanced();
const DEBUG: Param = Param::integer(
    "debug",
    0,
    0,
    "Above 0, also log how long each step takes, and details of the methods.",
)
.advanced();
const THREADS: Param = Param::integer(
    "threads",
    1,
    0,
    "The number of threads; 0 means one per processor. Results do not depend on it.",
);
const NO_PROGRESS: Param = Param::flag("no_progress", "Show no progress bars.").advanced();
const FORCE: Param = Param::flag(
    "force",
    "Go on when a decoy pattern, a database, a list of complexes or a prior matches nothing, or a prior seems to be of the same runs.",
)
.advanced();
const TEST: Param =
    Param::flag("test", "Accepted for OpenMS's sake. Output is always reproducible.").advanced();
const COMMON: &[Param] = &[LOG, DEBUG, THREADS, NO_PROGRESS, FORCE, TEST];

/// TOPP's exit code for a bug.
const INTERNAL_ERROR: u8 = 12;

fn exit_code(kind: ErrorKind) -> u8 {
    match kind {
        ErrorKind::NotFound => 1,
        ErrorKind::Unreadable => 2,
        ErrorKind::Corrupt => 3,
        ErrorKind::Empty => 4,
        ErrorKind::CannotWrite => 5,
        ErrorKind::IllegalParameter => 6,
        ErrorKind::MissingParameter => 7,
        ErrorKind::Incompatible => 11,
    }
}

/// `mzdata` and `parquet` panic at some damaged files, which their readers turn into a proper error.
pub fn is_caught(panic: &std::panic::PanicHookInfo) -> bool {
    let is_in_spectra = panic.location().is_some_and(|place| place.file().contains("mzdata-"));
    is_in_spectra || crate::io::parquet::is_decoding()
}

fn hush_caught_panics() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| match is_caught(panic) {
        true => ::log::debug!("{panic}"),
        false => report(panic),
    }));
}

/// Runs a tool as a process, and returns its exit code. It is `Protea`, unless the arguments start with `--tool=NAME`.
pub fn main(mut arguments: Vec<OsString>) -> u8 {
    log::install();
    hush_caught_panics();
    let is_chosen = |tool: &&Tool| {
        arguments.first().is_some_and(|first| *first == *format!("--tool={}", tool.name))
    };
    let chosen = tools::ALL.into_iter().find(is_chosen);
    arguments.drain(..usize::from(chosen.is_some()));
    let tool = chosen.unwrap_or(&tools::PROTEA);
    let outcome = std::panic::catch_unwind(|| serve(tool, &arguments));
    // Python's `exit` knows nothing of Rust's buffer.
    let _ = std::io::stdout().flush();
    match outcome {
        Ok(Ok(())) => 0,
        Ok(Err(error)) => {
            ::log::error!("{error}");
            exit_code(error.kind())
        }
        Err(_) => {
            ::log::error!(
                "this is a bug in {}. Please report it with the message above.",
                tool.name
            );
            INTERNAL_ERROR
        }
    }
}

fn serve(tool: &'static Tool, arguments: &[OsString]) -> Result<()> {
    if arguments.is_empty() {
        log::to_stderr(&help::usage(tool, false));
        return Err(Error::illegal("no options were given"));
    }
    let (request, given) = command_line::parse(tool, arguments)?;
    let mut values = Values::defaults(tool);
    match request {
        Request::Help { advanced } => log::to_stdout(&help::usage(tool, advanced)),
        Request::Version => log::to_stdout(&format!("{} {}\n", tool.name, crate::VERSION)),
        Request::WriteCtd { folder } => {
            output::write_now(
                &Path::new(&folder).join(format!("{}.ctd", tool.name)),
                &ini::ctd(tool),
            )?;
        }
        Request::WriteIni { file, ini } => {
            ini.iter().try_for_each(|path| ini::load(path, tool, &mut values))?;
            output::write_now(Path::new(&file), &ini::render(tool, &values))?;
        }
        Request::Run { ini } => {
            ini.iter().try_for_each(|path| ini::load(path, tool, &mut values))?;
            given.into_iter().try_for_each(|(param, texts)| values.set(param, texts))?;
            values.check_required()?;
            output::check_any_is_wanted(&values)?;
            output::check_paths(&values, ini.as_deref())?;
            if !output::takes_standard_output(&values).is_empty() {
                log::leave_stdout();
            }
            log::Journal::current().configure(&values)?;
            if !values.flag(&NO_PROGRESS) {
                log::show_progress();
            }
            steps::warn_of_percentage(&values);
            thread_pool(values.integer(&THREADS), || ())?.install(|| (tool.run)(&values))?;
        }
    }
    Ok(())
}

/// Far more threads than processors would only wait for each other. Each thread calls `prepare` first.
fn thread_pool(
    threads: usize,
    prepare: impl Fn() + Send + Sync + 'static,
) -> Result<rayon::ThreadPool> {
    let processors = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = if threads == 0 { processors } else { threads.min(4 * processors) };
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .start_handler(move |_| prepare())
        .build()
        .map_err(|cause| {
            Error::illegal(format!("cannot start {threads} threads: {cause}"))
                .remedy("Lower -threads.")
        })
}
