//! Lists and numbers within a sentence.

pub use crate::base::tally::short_beside;
use crate::base::tally::{significant, thousands};

/// Of a longer list, three are named.
const MOST_NAMED: usize = 4;

/// `A, B and C`, or `A, B, C and 7 more`. `count` is the number of all names.
pub fn listed<T: AsRef<str>>(names: impl Iterator<Item = T>, count: usize) -> String {
    let named = if count > MOST_NAMED { MOST_NAMED - 1 } else { count };
    let mut parts: Vec<_> = names.take(named).map(|name| name.as_ref().to_owned()).collect();
    if named < count {
        parts.push(format!("{} more", thousands(count - named)));
    }
    match &parts[..] {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        only => only.concat(),
    }
}

/// Three significant digits.
pub fn short(value: f64) -> f64 {
    significant(value, 3)
}
