//! Lists and numbers within a sentence.

use crate::base::tally::thousands;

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
    rounded(value, 3)
}

/// With more digits, if rounding would move the value to the other side of `limit`.
pub fn short_beside(value: f64, limit: f64) -> f64 {
    let mut roundings = (3..17).map(|digits| rounded(value, digits));
    roundings.find(|&shown| (shown <= limit) == (value <= limit)).unwrap_or(value)
}

fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_q_value_stays_on_its_side_of_the_fdr() {
        assert_eq!(short_beside(0.010_004_2, 0.01), 0.010_004);
        assert_eq!(short_beside(0.012_351, 0.012_36), 0.012_35);
        assert_eq!(short_beside(0.333_333, 0.01), 0.333);
    }
}
