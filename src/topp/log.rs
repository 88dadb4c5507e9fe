//! Messages and progress bars. As in OpenMS, progress goes to standard output, and warnings and
//! errors to standard error. If an output takes standard output, all messages go to standard error.

use std::fs::File;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{MultiProgress, ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use log::{Level, LevelFilter, Log, Metadata, Record};

use crate::base::error::{Error, Result};

/// Draws on standard error, and only if that is a terminal.
static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);
static FILE: OnceLock<File> = OnceLock::new();
static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());
static STDOUT_IS_TAKEN: AtomicBool = AtomicBool::new(false);

struct Console;

impl Log for Console {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target().starts_with("protea")
    }

    fn log(&self, record: &Record) {
        if !self.enabled(record.metadata()) {
            return;
        }
        let message = record.args().to_string();
        let line = match record.level() {
            Level::Error => format!("Error: {message}\n"),
            Level::Warn => format!("Warning: {message}\n"),
            _ => format!("{message}\n"),
        };
        if let (Level::Warn, Ok(mut warnings)) = (record.level(), WARNINGS.lock()) {
            if warnings.contains(&message) {
                return;
            }
            warnings.push(message);
        }
        BARS.suspend(|| {
            if record.level() <= Level::Warn { to_stderr(&line) } else { to_stdout(&line) }
        });
        if let Some(mut file) = FILE.get() {
            let _ = write!(file, "{:.0} {line}", jiff::Timestamp::now());
        }
    }

    fn flush(&self) {}
}

pub fn install() {
    let _ = log::set_logger(&Console);
    log::set_max_level(LevelFilter::Info);
}

pub fn configure(file: Option<&str>, debug: bool, progress: bool) -> Result<()> {
    if let Some(path) = file {
        let file = File::options().create(true).append(true).open(path);
        let _ = FILE.set(file.map_err(|cause| Error::cannot_write(cause).in_file(path))?);
    }
    if debug {
        log::set_max_level(LevelFilter::Debug);
    }
    if !progress {
        BARS.set_draw_target(ProgressDrawTarget::hidden());
    }
    Ok(())
}

pub fn leave_stdout() {
    STDOUT_IS_TAKEN.store(true, Ordering::Relaxed);
}

pub fn warnings() -> Vec<String> {
    WARNINGS.lock().map(|warnings| warnings.clone()).unwrap_or_default()
}

// A closed pipe is no reason to give up a run, and `print!` would panic.
pub fn to_stdout(text: &str) {
    if STDOUT_IS_TAKEN.load(Ordering::Relaxed) {
        return to_stderr(text);
    }
    let _ = std::io::stdout().write_all(text.as_bytes());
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
