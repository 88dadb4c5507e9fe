//! Lets a program that has embedded Protea stop a job, as Python does on Ctrl-C.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// One for each job, shared by its threads.
#[derive(Clone, Default)]
pub struct Interrupt(Arc<AtomicBool>);

thread_local! {
    static WATCHED: OnceCell<Interrupt> = const { OnceCell::new() };
}

impl Interrupt {
    /// The job stops at its next check.
    pub fn request(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn watch_on_this_thread(&self) {
        WATCHED.with(|watched| drop(watched.set(self.clone())));
    }
}

/// For loops that can take seconds. It unwinds, without a message, so that no method has to pass on an error
/// that is none of its own. Half-written files are removed on the way.
pub fn check() {
    if WATCHED.with(|watched| watched.get().is_some_and(|own| own.0.load(Ordering::Relaxed))) {
        std::panic::resume_unwind(Box::new("the job was interrupted"));
    }
}
