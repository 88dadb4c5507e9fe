//! Reads the numbers of a table. Most cells speak for themselves; for `1,234` and `1.234`, a survey
//! of the table's beginning settles what the mark means in each column.
//!
//! The first of these rules that applies decides:
//!
//! 1. The other cells of the column show what the mark is for, as `0,5` or `1,234,567` do.
//! 2. The other columns show it.
//! 3. The mark is a decimal mark if the column writes thousands without one, as in `5000`. So is a comma in
//!    a file with semicolons between its cells, and a point in any other file.
//! 4. The mark separates thousands if the column has ten or more whole numbers from 1 to 999.
//! 5. A point is a decimal point. At a comma, the tool stops and names the cell.
//!
//! The tool also stops at such a cell if the same mark is used in both ways. It looks at the first 8 MB of
//! a table, or at the first 64 kB if those have decimal points and no other marks, and stops if later rows
//! contradict its choice.

use std::sync::{Mutex, PoisonError};

use super::Header;
use super::records::scan_quotes;
use super::signs::{Meaning, Signs};
use super::spelling::{Mark, Spelling};
use crate::base::error::{Error, Result};
use crate::base::tally::excerpt;
use crate::io::blocks::Block;
use crate::io::names::tidy;
use crate::io::number::{
    is_missing, is_spreadsheet_error, parse_local_number, stands_for_no_value,
};
use crate::io::shared_tally::SharedTally;
use crate::io::source::{HEAD_SIZE, Source};
use crate::model::finite;

/// How far the survey goes unless the first rows have decimal points and no other marks.
const LONG_SURVEY_BYTES: usize = 8 << 20;
const SAVE_PLAINLY: &str = "Save the table without thousands separators, and with decimal points.";

pub struct Numbers<'a> {
    header: &'a Header,
    /// The columns that must hold numbers. Any other could hold lists, such as `1,2`.
    numeric: Vec<usize>,
    /// These three have an item for each column of the header.
    surveyed: Vec<Signs>,
    meanings: Vec<[Meaning; 2]>,
    in_percent: Vec<bool>,
    /// The surveyed signs, and those of all unusual cells that were read since.
    seen: Mutex<Vec<Signs>>,
    /// Whether a cell that a program would take for a number is that number.
    is_plain: bool,
    failed_formulas: SharedTally,
}

impl<'a> Numbers<'a> {
    /// `optional` columns may hold numbers or anything else.
    pub fn survey(
        source: &mut Source,
        header: &'a Header,
        numeric: &[usize],
        optional: &[usize],
    ) -> Result<Self> {
        let columns = [numeric, optional].concat();
        let mut surveyed = signs_in(source, header, &columns, source.head.len().max(HEAD_SIZE))?;
        if !signs_of_file(&surveyed, numeric).are_plain() {
            surveyed = signs_in(source, header, &columns, LONG_SURVEY_BYTES)?;
        }
        let meanings = meanings(&surveyed, numeric, header);
        let is_plain = meanings.iter().all(|both| both[Mark::Point as usize] == Meaning::Decimal);
        Ok(Self {
            header,
            numeric: numeric.to_vec(),
            in_percent: vec![false; surveyed.len()],
            seen: Mutex::new(surveyed.clone()),
            surveyed,
            meanings,
            is_plain,
            failed_formulas: SharedTally::default(),
        })
    }

    /// For a column of probabilities, whose header may have the percent sign that its cells lack.
    pub fn expect_fractions(&mut self, column: usize) {
        if self.header.names[column].contains('%') && self.surveyed[column].exceeds_one {
            (self.in_percent[column], self.is_plain) = (true, false);
        }
    }

    /// `None` for the ways to say "no value", and for infinities.
    #[inline]
    pub fn read(&self, column: usize, cell: &str) -> Result<Option<f64>> {
        match fast_float2::parse(cell) {
            Ok(value) if self.is_plain => Ok(finite(value)),
            _ => self.read_unusual(column, cell),
        }
    }

    fn read_unusual(&self, column: usize, cell: &str) -> Result<Option<f64>> {
        if is_missing(cell) {
            return Ok(None);
        }
        let (name, cell) = (&self.header.names[column], &*tidy(cell));
        let spelling = Spelling::of(cell);
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)[column].add(cell, &spelling);
        let number = match spelling {
            Spelling::Clear(number) => number,
            Spelling::Ambiguous { mark, as_decimal, as_thousands } => {
                match self.meanings[column][mark as usize] {
                    Meaning::Decimal => as_decimal,
                    Meaning::Thousands => as_thousands,
                    Meaning::Doubtful => {
                        let (small, large) = (as_decimal.value, as_thousands.value);
                        return Err(Error::corrupt(format!(
                            "{name} is '{cell}', and the other cells do not settle whether that \
                             means {large} or {small}"
                        ))
                        .remedy(SAVE_PLAINLY));
                    }
                }
            }
            Spelling::NoNumber if is_spreadsheet_error(cell) => {
                self.failed_formulas.add(cell);
                return Ok(None);
            }
            Spelling::NoNumber if stands_for_no_value(cell) => return Ok(None),
            Spelling::NoNumber => return Err(not_a_number(name, cell)),
        };
        let lacks_percent_sign = self.in_percent[column] && !number.is_percentage;
        Ok(finite(if lacks_percent_sign { number.value / 100.0 } else { number.value }))
    }

    /// For a column that can have no fractions, so that a mark is rarely in doubt.
    pub fn read_count(&self, column: usize, cell: &str) -> Option<u32> {
        let value = match Spelling::of(cell) {
            Spelling::Clear(number) => number.value,
            Spelling::Ambiguous { mark, as_decimal, .. }
                if as_decimal.value.fract() == 0.0
                    && self.meanings[column][mark as usize] == Meaning::Decimal =>
            {
                as_decimal.value
            }
            Spelling::Ambiguous { as_thousands, .. } => as_thousands.value,
            Spelling::NoNumber => return None,
        };
        Some(value as u32).filter(|&count| f64::from(count) == value)
    }

    /// Whether an optional column has only numbers, and some with thousands separators.
    pub fn separates_thousands(&self, column: usize) -> bool {
        let signs = &self.surveyed[column];
        let mut marks = Mark::BOTH.into_iter().filter(|&mark| signs.is_ambiguous(mark));
        !signs.has_text
            && (signs.separates_thousands()
                || marks.any(|mark| self.meanings[column][mark as usize] == Meaning::Thousands))
    }

    pub fn has_percentages(&self, column: usize) -> bool {
        self.surveyed[column].has_percentages
    }

    /// The value of an optional column's cell, if swapping its decimal comma would not give it.
    pub fn respelled(&self, column: usize, cell: &str) -> Option<f64> {
        let value = self.read(column, cell).ok()??;
        (parse_local_number(cell, "").ok().flatten() != Some(value)).then_some(value)
    }

    /// Checks that the rest of the table has not contradicted the survey, and logs the warnings.
    pub fn finish(&self, file: &str) -> Result<()> {
        let seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        let in_hindsight = meanings(&seen, &self.numeric, self.header);
        let of_file = signs_of_file(&seen, &self.numeric);
        let mut counts_with_points = None;
        for &column in &self.numeric {
            let (signs, name) = (&seen[column], &self.header.names[column]);
            for mark in Mark::BOTH.into_iter().filter(|&mark| signs.is_ambiguous(mark)) {
                let (assumed, shown) =
                    (self.meanings[column][mark as usize], in_hindsight[column][mark as usize]);
                let has_evidence = of_file.shown_meaning(mark).is_some();
                if has_evidence && shown != assumed && assumed != Meaning::Doubtful {
                    return Err(Error::corrupt(format!(
                        "{name} has cells like '1{}234', and the table changes its way to write \
                         numbers further down",
                        mark.sign()
                    ))
                    .remedy(SAVE_PLAINLY));
                }
                let is_guess = mark == Mark::Point && !has_evidence && assumed == Meaning::Decimal;
                if is_guess && self.surveyed[column].are_of_counts() {
                    counts_with_points.get_or_insert(name);
                }
            }
        }
        if let Some(name) = counts_with_points {
            log::warn!(
                "In {file}, {name} has cells like '1.234' among whole numbers. They are read as \
                 fractions; if they are thousands, save the table without separators."
            );
        }
        let problem = format!("{file} has a spreadsheet's errors in place of numbers");
        self.failed_formulas.warn(&problem, "They count as missing.");
        Ok(())
    }
}

fn not_a_number(column: &str, cell: &str) -> Error {
    let remedy = match cell.starts_with("##") {
        true => "Widen the column in the spreadsheet, and save the table again.",
        false => "Give a number without a unit, and NA or an empty cell where there is none.",
    };
    Error::corrupt(format!("{column} is '{}', not a number", excerpt(cell))).remedy(remedy)
}

/// For each column of the header, from the whole rows within the first `length` bytes.
fn signs_in(
    source: &mut Source,
    header: &Header,
    columns: &[usize],
    length: usize,
) -> Result<Vec<Signs>> {
    let mut bytes = source.look_ahead(length)?;
    if bytes.len() == length {
        bytes.truncate(scan_quotes(&bytes, header.separator).last_row_end.unwrap_or(0));
    }
    let mut signs = vec![Signs::default(); header.names.len()];
    // A damaged row is reported when its turn comes.
    let _ = header.for_each_row_in(&Block { bytes, first_line: 1, is_first: true }, |cells| {
        for &column in columns {
            if let Some(cell) = cells.get(column).filter(|cell| !cell.is_empty()) {
                signs[column].add(cell, &Spelling::of(cell));
            }
        }
        Ok(())
    });
    Ok(signs)
}

/// The other columns have a say only if the numeric ones show nothing.
fn signs_of_file(signs: &[Signs], numeric: &[usize]) -> Signs {
    let of_numeric = Signs::of_all(numeric.iter().map(|&column| &signs[column]));
    if of_numeric.shown_meaning(Mark::Point).is_some() {
        return of_numeric;
    }
    Signs::of_all(signs.iter().filter(|column| !column.has_text))
}

fn meanings(signs: &[Signs], numeric: &[usize], header: &Header) -> Vec<[Meaning; 2]> {
    let file = signs_of_file(signs, numeric);
    let mut meanings = Vec::with_capacity(signs.len());
    for column in signs {
        meanings.push(Mark::BOTH.map(|mark| column.meaning(mark, &file, header.separator)));
    }
    meanings
}
