//! Lists and numbers within a sentence.

use crate::base::tally::{self, significant, thousands};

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
pub fn short(value: f64) -> String {
    without_long_zeros(significant(value, 3))
}

/// The same, or more if it takes them to stay on its side of `limit`.
pub fn short_beside(value: f64, limit: f64) -> String {
    without_long_zeros(tally::short_beside(value, limit))
}

fn without_long_zeros(value: f64) -> String {
    if value > 0.0 && value < 1e-4 { format!("{value:e}") } else { value.to_string() }
}
