//! Messages and progress bars. As in OpenMS, progress goes to standard output, and warnings and
//! errors to standard error. If an output takes standard output, all messages go to standard error.

use std::cell::OnceCell;
use std::fs::File;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{MultiProgress, ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use log::{Level, LevelFilter, Log, Metadata, Record};

use super::{DEBUG, LOG, Values};
use crate::base::error::{Error, Result};

/// They draw on standard error, and only if a tool has asked for them and that is a terminal.
static BARS: LazyLock<MultiProgress> =
    LazyLock::new(|| MultiProgress::with_draw_target(ProgressDrawTarget::hidden()));
static STDOUT_IS_TAKEN: AtomicBool = AtomicBool::new(false);
/// A process has one job, unless Protea is embedded. Then each job's threads have its journal.
static DEFAULT: LazyLock<Arc<Journal>> = LazyLock::new(Arc::default);

thread_local! {
    static OWN: OnceCell<Arc<Journal>> = const { OnceCell::new() };
}

/// Takes the messages in place of the console. One without a level is an answer to print.
pub type Listener = Box<dyn Fn(Option<Level>, &str) + Send + Sync>;

/// Where one job's messages go, and the warnings that it has given.
#[derive(Default)]
pub struct Journal {
    listener: Option<Listener>,
    file: OnceLock<File>,
    has_details: AtomicBool,
    pub warnings: Mutex<Vec<String>>,
}

impl Journal {
    pub fn heard_by(listener: Listener) -> Self {
        Self { listener: Some(listener), ..Self::default() }
    }

    pub fn current() -> Arc<Self> {
        OWN.with(|own| Arc::clone(own.get().unwrap_or(&DEFAULT)))
    }

    pub fn keep_on_this_thread(self: &Arc<Self>) {
        OWN.with(|own| drop(own.set(Arc::clone(self))));
    }

    pub fn configure(&self, values: &Values) -> Result<()> {
        if let Some(path) = values.text(&LOG) {
            let file = File::options().create(true).append(true).open(path);
            let _ = self.file.set(file.map_err(|cause| Error::cannot_write(cause).in_file(path))?);
        }
        self.has_details.store(values.integer(&DEBUG) > 0, Ordering::Relaxed);
        Ok(())
    }

    fn add(&self, level: Level, message: &str) {
        if level > Level::Info && !self.has_details.load(Ordering::Relaxed) {
            return;
        }
        if let (Level::Warn, Ok(mut warnings)) = (level, self.warnings.lock()) {
            if warnings.iter().any(|earlier| earlier == message) {
                return;
            }
            warnings.push(message.to_owned());
        }
        let line = match level {
            Level::Error => format!("Error: {message}\n"),
            Level::Warn => format!("Warning: {message}\n"),
            _ => format!("{message}\n"),
        };
        match &self.listener {
            Some(listener) => listener(Some(level), message),
            None if level <= Level::Warn => BARS.suspend(|| to_stderr(&line)),
            None => BARS.suspend(|| to_stdout(&line)),
        }
        if let Some(mut file) = self.file.get() {
            let _ = write!(file, "{:.0} {line}", jiff::Timestamp::now());
        }
    }
}

struct Logger;

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target().starts_with("protea")
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            Journal::current().add(record.level(), &record.args().to_string());
        }
    }

    fn flush(&self) {}
}

pub fn install() {
    let _ = log::set_logger(&Logger);
    log::set_max_level(LevelFilter::Debug);
}

pub fn show_progress() {
    BARS.set_draw_target(ProgressDrawTarget::stderr());
}

pub fn leave_stdout() {
    STDOUT_IS_TAKEN.store(true, Ordering::Relaxed);
}

pub fn warnings() -> Vec<String> {
    Journal::current().warnings.lock().map(|warnings| warnings.clone()).unwrap_or_default()
}

// A closed pipe is no reason to give up a run, and `print!` would panic.
pub fn to_stdout(text: &str) {
    match &Journal::current().listener {
        Some(listener) => listener(None, text),
        None if STDOUT_IS_TAKEN.load(Ordering::Relaxed) => to_stderr(text),
        None => drop(std::io::stdout().write_all(text.as_bytes())),
    }
}

pub fn to_stderr(text: &str) {
    let _ = std::io::stderr().write_all(text.as_bytes());
}

fn show(bar: ProgressBar, template: &str, label: &str) -> ProgressBar {
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    BARS.add(
        bar.with_style(style).with_message(label.to_owned()).with_finish(ProgressFinish::AndClear),
    )
}

/// A bar over the bytes of a file. It disappears when it is dropped.
pub fn byte_bar(label: &str, total: u64) -> ProgressBar {
    show(ProgressBar::new(total), "{msg} {wide_bar} {bytes}/{total_bytes}", label)
}

pub fn count_bar(label: &str, total: usize) -> ProgressBar {
    show(ProgressBar::new(total as u64), "{msg} {wide_bar} {pos}/{len} ({eta} left)", label)
}

/// Does some work under a spinner.
pub fn step<T>(label: &str, work: impl FnOnce() -> T) -> T {
    crate::base::interrupt::check();
    let (spinner, start) =
        (show(ProgressBar::new_spinner(), "{spinner} {msg} ({elapsed})", label), Instant::now());
    if !spinner.is_hidden() {
        spinner.enable_steady_tick(Duration::from_millis(120));
    }
    let result = work();
    spinner.finish_and_clear();
    log::debug!("{label}: {:.2} s", start.elapsed().as_secs_f64());
    result
}
