//! Wording helpers for the log: a warning appears once, with a count and an example.

/// Counts the occurrences of one problem and keeps the first as an example.
#[derive(Default)]
pub struct Tally {
    count: usize,
    example: String,
}

impl Tally {
    pub fn add(&mut self, example: impl FnOnce() -> String) {
        if self.count == 0 {
            self.example = example();
        }
        self.count += 1;
    }

    pub fn example(&self) -> Option<&str> {
        (self.count > 0).then_some(&self.example)
    }

    /// Logs "`problem` (3 cases, such as …). `consequence`" if anything was counted.
    pub fn warn(&self, problem: &str, consequence: &str) {
        match self.count {
            0 => {}
            1 => log::warn!("{problem} ({}). {consequence}", self.example),
            n => {
                let (count, example) = (thousands(n), &self.example);
                log::warn!("{problem} ({count} cases, such as {example}). {consequence}");
            }
        }
    }
}

/// `1234567` as `1,234,567`.
pub fn thousands(n: usize) -> String {
    match n {
        0..1000 => n.to_string(),
        _ => format!("{},{:03}", thousands(n / 1000), n % 1000),
    }
}

/// `1 run`, or `1,200 runs`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", thousands(count), if count == 1 { "" } else { "s" })
}

/// Rounded to a number of significant digits.
pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// Three significant digits, or more if rounding would move the value to the other side of `limit`.
pub fn short_beside(value: f64, limit: f64) -> f64 {
    let mut roundings = (3..17).map(|digits| significant(value, digits));
    roundings.find(|&shown| (shown <= limit) == (value <= limit)).unwrap_or(value)
}

/// `0.01` as `1%`.
pub fn percent(fraction: f64) -> String {
    format!("{}%", (fraction * 1e8).round() / 1e6)
}

/// The first `limit` names, for a message.
pub fn sample<T: AsRef<str>>(names: impl IntoIterator<Item = T>, limit: usize) -> String {
    let mut names = names.into_iter();
    let mut shown: Vec<_> = names.by_ref().take(limit).map(|n| excerpt(n.as_ref())).collect();
    shown.extend(names.next().map(|_| "...".to_owned()));
    if shown.is_empty() { "none".to_owned() } else { shown.join(", ") }
}

/// Text from a file, made short and printable for a message.
pub fn excerpt(text: &str) -> String {
    const LIMIT: usize = 80;
    let mut shown: String =
        text.chars().take(LIMIT).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(LIMIT).is_some() {
        shown.push_str("...");
    }
    shown
}

/// The known name that a misspelled one most likely stands for.
pub fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> &'a str {
    known.min_by_key(|known| strsim::damerau_levenshtein(name, known)).unwrap_or_default()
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
