//! Does a piece of work on a thread of its own. Python's thread waits without the GIL, passes on the
//! messages, and looks out for Ctrl-C.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use log::Level;
use protea::topp::embedded::{Caller, Interrupt};
use protea::{Error, ErrorKind};
use pyo3::exceptions::{PyFileNotFoundError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

const BETWEEN_LOOKS: Duration = Duration::from_millis(50);
/// An interrupted job gets this long to remove its files. After that it ends on its own.
const LONGEST_FAREWELL: Duration = Duration::from_secs(1);

enum Event<T> {
    Message(Option<Level>, String),
    Done(PyResult<T>),
}

/// `listener` is called with a level of the module `logging`, or with `None` for a text to print.
pub fn run<T: Send + 'static>(
    listener: &Bound<PyAny>,
    work: impl FnOnce(Caller) -> protea::Result<T> + Send + 'static,
) -> PyResult<T> {
    let ((sender, mut events), interrupt) = (mpsc::channel(), Interrupt::default());
    let messages = sender.clone();
    let caller = Caller {
        listener: Box::new(move |level, text| {
            drop(messages.send(Event::Message(level, text.to_owned())))
        }),
        interrupt: interrupt.clone(),
    };
    std::thread::Builder::new().spawn(move || {
        let outcome = match catch_unwind(AssertUnwindSafe(|| work(caller))) {
            Ok(outcome) => outcome.map_err(exception),
            Err(_) => Err(PyRuntimeError::new_err("this is a bug in Protea. Please report it.")),
        };
        drop(sender.send(Event::Done(outcome)));
    })?;
    wait(listener, &mut events).unwrap_or_else(|raised| {
        interrupt.request();
        listener.py().detach(move || wait_for_end(&events));
        Err(raised)
    })
}

/// The outer error is one that Python has raised meanwhile.
fn wait<T: Send>(
    listener: &Bound<PyAny>,
    events: &mut Receiver<Event<T>>,
) -> PyResult<PyResult<T>> {
    loop {
        let events = &mut *events;
        match listener.py().detach(move || events.recv_timeout(BETWEEN_LOOKS)) {
            Ok(Event::Done(outcome)) => return Ok(outcome),
            Ok(Event::Message(level, text)) => drop(listener.call1((level.map(number_of), text))?),
            Err(_) => {}
        }
        listener.py().check_signals()?;
    }
}

fn wait_for_end<T>(events: &Receiver<Event<T>>) {
    let deadline = Instant::now() + LONGEST_FAREWELL;
    while let Ok(Event::Message(..)) =
        events.recv_timeout(deadline.saturating_duration_since(Instant::now()))
    {}
}

fn number_of(level: Level) -> u8 {
    match level {
        Level::Error => 40,
        Level::Warn => 30,
        Level::Info => 20,
        Level::Debug | Level::Trace => 10,
    }
}

fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        ErrorKind::NotFound => PyFileNotFoundError::new_err(message),
        ErrorKind::Unreadable | ErrorKind::CannotWrite => PyOSError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}
