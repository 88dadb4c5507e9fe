//! A tally that the threads of a reader fill together.

use std::sync::{Mutex, PoisonError};

use crate::base::tally::{excerpt, thousands};

/// The count, and the example that sorts first, so that the message does not depend on the threads.
#[derive(Default)]
pub struct SharedTally(Mutex<(usize, String)>);

impl SharedTally {
    pub fn add(&self, example: &str) {
        let (count, least) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if *count == 0 || example < least.as_str() {
            example.clone_into(least);
        }
        *count += 1;
    }

    /// Logs "`problem` (3 cases, such as …). `consequence`" if anything was counted.
    pub fn warn(&self, problem: &str, consequence: &str) {
        if let Some(cases) = self.cases() {
            log::warn!("{problem} ({cases}). {consequence}");
        }
    }

    /// The same for what the user need not act on.
    pub fn note(&self, fact: &str) {
        if let Some(cases) = self.cases() {
            log::info!("{fact} ({cases}).");
        }
    }

    pub fn cases(&self) -> Option<String> {
        let (count, example) = &*self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match count {
            0 => None,
            1 => Some(format!("'{}'", excerpt(example))),
            _ => Some(format!("{} cases, such as '{}'", thousands(*count), excerpt(example))),
        }
    }
}
