//! One cell that a spreadsheet may have saved as it showed it: `1,234.5`, `1.234,5`, `1 234,5`,
//! `1'234.5` or `97.5%`.

/// Separators of thousands that are never a decimal mark.
const SPACERS: [char; 7] = [' ', '\u{a0}', '\u{2007}', '\u{2009}', '\u{202f}', '\'', '\u{2019}'];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub const BOTH: [Self; 2] = [Self::Point, Self::Comma];

    pub fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    pub fn sign(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }
}

/// A number, and how it is written.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spelled {
    pub value: f64,
    pub decimal_mark: Option<Mark>,
    /// Between the thousands.
    pub separator: Option<char>,
    pub is_percentage: bool,
}

#[derive(Debug, PartialEq)]
pub enum Spelling {
    Clear(Spelled),
    /// `1,234` or `1.234`.
    Ambiguous {
        mark: Mark,
        as_decimal: Spelled,
        as_thousands: Spelled,
    },
    NoNumber,
}

impl Spelling {
    pub fn of(cell: &str) -> Self {
        if let Ok(whole) = cell.parse::<i32>() {
            return Self::Clear(Spelled { value: whole.into(), ..Spelled::default() });
        }
        match Mark::BOTH.map(|mark| read(cell, mark)) {
            [Some(as_decimal), Some(as_thousands)] if as_decimal.decimal_mark.is_some() => {
                Self::Ambiguous { mark: Mark::Point, as_decimal, as_thousands }
            }
            [Some(as_thousands), Some(as_decimal)] if as_decimal.decimal_mark.is_some() => {
                Self::Ambiguous { mark: Mark::Comma, as_decimal, as_thousands }
            }
            [Some(number), _] | [_, Some(number)] => Self::Clear(number),
            [None, None] => Self::NoNumber,
        }
    }
}

/// The number that the cell is if `mark` is the decimal mark.
fn read(cell: &str, mark: Mark) -> Option<Spelled> {
    let percentage = cell.strip_suffix('%').map(str::trim_end);
    let signed = percentage.unwrap_or(cell);
    let negated = signed.strip_prefix(['-', '\u{2212}']);
    let unsigned = negated.or(signed.strip_prefix('+')).unwrap_or(signed);
    let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, Some(exponent.parse::<i16>().ok()?)),
        None => (unsigned, None),
    };
    let (whole, decimals) = mantissa.split_once(mark.sign()).unwrap_or((mantissa, ""));
    let separator = whole.chars().find(|c| !c.is_ascii_digit());
    if let Some(separator) = separator {
        let is_allowed = separator == mark.other().sign() || SPACERS.contains(&separator);
        if !is_allowed || exponent.is_some() || !is_grouped(whole, separator) {
            return None;
        }
    }
    if !is_digits(decimals) {
        return None;
    }
    // Moving the exponent gives the very number that 0.9747 is; dividing 97.47 by 100 does not.
    let exponent = i32::from(exponent.unwrap_or(0)) - if percentage.is_some() { 2 } else { 0 };
    let mut plain = String::with_capacity(cell.len() + 8);
    plain.extend(whole.chars().filter(char::is_ascii_digit));
    plain.extend([".", decimals, "e", itoa::Buffer::new().format(exponent)]);
    let size: f64 = fast_float2::parse(plain).ok()?;
    Some(Spelled {
        value: if negated.is_some() { -size } else { size },
        decimal_mark: (whole.len() < mantissa.len()).then_some(mark),
        separator,
        is_percentage: percentage.is_some(),
    })
}

/// `1,234,567`, or `12,34,567` as in India.
fn is_grouped(whole: &str, separator: char) -> bool {
    let mut groups = whole.split(separator);
    let (Some(first), Some(last)) = (groups.next(), groups.next_back()) else { return false };
    let width = groups.clone().next().map_or(3, str::len);
    whole.split(separator).all(is_digits)
        && matches!(width, 2 | 3)
        && (1..=width).contains(&first.len())
        && !first.starts_with('0')
        && groups.all(|group| group.len() == width)
        && last.len() == 3
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_that_leaves_no_doubt() {
        for (cells, expected) in [
            ("1234.5|1234,5|1,234.50|1.234,5|1 234,5|1\u{a0}234.5|1\u{202f}234,5|1'234.5", 1234.5),
            ("1,234,567|1.234.567|1\u{2009}234\u{2009}567|12,34,567|1,234567E+06", 1_234_567.0),
            ("-1,234.5|\u{2212}1 234,5", -1234.5),
            ("0,123|0.123|,123|12.3%|12,3 %|1,230e-1", 0.123),
            ("97.47%", 0.9747),
        ] {
            for cell in cells.split('|') {
                let Spelling::Clear(number) = Spelling::of(cell) else { panic!("{cell}") };
                assert_eq!(number.value, expected, "{cell}");
            }
        }
    }

    #[test]
    fn one_mark_before_three_digits_has_two_readings() {
        for (cell, expected) in [("12,345", Mark::Comma), ("12.345", Mark::Point)] {
            let Spelling::Ambiguous { mark, as_decimal, as_thousands } = Spelling::of(cell) else {
                panic!("{cell}")
            };
            assert_eq!((mark, as_decimal.value, as_thousands.value), (expected, 12.345, 12345.0));
        }
    }

    #[test]
    fn lists_and_dates_are_no_numbers() {
        for cell in
            "|.|%|e5|1,2,3|1 2|24.12.2026|1,234,56|1.234.5|1 234,567.8|1,23.4|5 ng".split('|')
        {
            assert_eq!(Spelling::of(cell), Spelling::NoNumber, "{cell}");
        }
    }
}
