//! What the cells of a column or a file give away about the meaning of `1,234` and `1.234`.

use super::spelling::{Mark, Spelled, Spelling};
use crate::io::number::stands_for_no_value;

/// With this many whole numbers and not one clear fraction, a column holds counts.
const MANY_WHOLE_NUMBERS: usize = 10;

/// Of a mark that has three digits behind it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    Decimal,
    Thousands,
    Doubtful,
}

/// The arrays have a place for each [`Mark`].
#[derive(Clone, Copy, Default)]
pub struct Signs {
    before_decimals: [bool; 2],
    between_thousands: [bool; 2],
    ambiguous: [bool; 2],
    /// As in `1 234` or `1'234`.
    spaced_thousands: bool,
    /// As in `1234`.
    unmarked_thousands: bool,
    /// From 1 to 999.
    whole_numbers: usize,
    pub has_percentages: bool,
    /// Percentages aside.
    pub exceeds_one: bool,
    pub has_text: bool,
}

impl Signs {
    pub fn add(&mut self, cell: &str, spelling: &Spelling) {
        match spelling {
            Spelling::Clear(number) => {
                self.add_marks(number);
                self.add_size(number);
            }
            Spelling::Ambiguous { mark, as_decimal, .. } => {
                self.ambiguous[*mark as usize] = true;
                self.add_size(as_decimal);
            }
            Spelling::NoNumber => self.has_text = self.has_text || !stands_for_no_value(cell),
        }
    }

    fn add_marks(&mut self, number: &Spelled) {
        if let Some(mark) = number.decimal_mark {
            self.before_decimals[mark as usize] = true;
        }
        match number.separator {
            Some('.') => self.between_thousands[Mark::Point as usize] = true,
            Some(',') => self.between_thousands[Mark::Comma as usize] = true,
            Some(_) => self.spaced_thousands = true,
            None if number.value.abs() >= 1000.0 => self.unmarked_thousands = true,
            None if number.decimal_mark.is_none() && number.value != 0.0 => self.whole_numbers += 1,
            None => {}
        }
    }

    fn add_size(&mut self, number: &Spelled) {
        self.has_percentages |= number.is_percentage;
        self.exceeds_one |= !number.is_percentage && number.value > 1.0;
    }

    /// The use of the marks in several columns together.
    pub fn of_all<'a>(columns: impl Iterator<Item = &'a Self>) -> Self {
        let mut all = Self::default();
        for column in columns {
            for mark in 0..2 {
                all.before_decimals[mark] |= column.before_decimals[mark];
                all.between_thousands[mark] |= column.between_thousands[mark];
                all.ambiguous[mark] |= column.ambiguous[mark];
            }
            all.spaced_thousands |= column.spaced_thousands;
        }
        all
    }

    /// Whether decimal points are the only marks.
    pub fn are_plain(&self) -> bool {
        self.before_decimals == [true, false]
            && !self.separates_thousands()
            && !self.is_ambiguous(Mark::Comma)
    }

    pub fn separates_thousands(&self) -> bool {
        self.spaced_thousands || self.between_thousands.contains(&true)
    }

    pub fn is_ambiguous(&self, mark: Mark) -> bool {
        self.ambiguous[mark as usize]
    }

    pub fn are_of_counts(&self) -> bool {
        self.whole_numbers >= MANY_WHOLE_NUMBERS && !self.unmarked_thousands
    }

    /// What the cells that leave no doubt say, if there are any.
    pub fn shown_meaning(&self, mark: Mark) -> Option<Meaning> {
        let (own, other) = (mark as usize, mark.other() as usize);
        let for_decimal =
            self.before_decimals[own] || self.between_thousands[other] || self.spaced_thousands;
        match (for_decimal, self.between_thousands[own]) {
            (true, true) => Some(Meaning::Doubtful),
            (true, false) => Some(Meaning::Decimal),
            (false, true) => Some(Meaning::Thousands),
            (false, false) => self.before_decimals[other].then_some(Meaning::Thousands),
        }
    }

    /// In this column. Its own cells count first, then the file's, then weaker hints.
    pub fn meaning(&self, mark: Mark, file: &Self, cell_separator: u8) -> Meaning {
        // Spreadsheets put semicolons between cells where the comma is the decimal mark.
        let usual_decimal_mark = if cell_separator == b';' { Mark::Comma } else { Mark::Point };
        if let Some(meaning) = self.shown_meaning(mark).or(file.shown_meaning(mark)) {
            meaning
        } else if self.unmarked_thousands || mark == usual_decimal_mark {
            Meaning::Decimal
        } else if self.are_of_counts() {
            Meaning::Thousands
        } else if mark == Mark::Point {
            Meaning::Decimal
        } else {
            Meaning::Doubtful
        }
    }
}
