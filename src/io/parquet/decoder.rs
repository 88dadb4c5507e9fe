//! Turns the pages of one column into cells, within the file's budget of memory.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};

use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl, get_column_reader};
use parquet::data_type::{ByteArray, DataType};
use parquet::errors::{ParquetError, Result as ParquetResult};
use parquet::schema::types::{ColumnDescPtr, ColumnDescriptor};

use super::Cells;
use crate::base::error::{Error, Result};
use crate::base::tally::excerpt;
use crate::io::budget::Budget;
use crate::io::source::decode_owned;
use crate::io::text::{Render, Shown};

/// What a value takes in memory beside its text.
pub const VALUE_BYTES: usize = 8;

pub struct Decoder {
    reader: ColumnReader,
    levels: Levels,
    as_text: bool,
    budget: SharedBudget,
}

impl Decoder {
    pub fn new(
        column: ColumnDescPtr,
        as_text: bool,
        pages: Box<dyn PageReader>,
        budget: &SharedBudget,
    ) -> Self {
        let levels = Levels::of(&column);
        let reader =
            get_column_reader(column, Box::new(PaidPages { pages, budget: budget.clone() }));
        Self { reader, levels, as_text, budget: budget.clone() }
    }

    pub fn decode(&mut self, rows: usize) -> ParquetResult<Cells> {
        let levels = &mut self.levels;
        match &mut self.reader {
            // Ids have more digits than a float can hold.
            ColumnReader::Int64ColumnReader(reader) if self.as_text => {
                levels.rendered(reader, rows, |number| number)
            }
            ColumnReader::Int32ColumnReader(reader) if self.as_text => {
                levels.rendered(reader, rows, i64::from)
            }
            ColumnReader::BoolColumnReader(reader) if self.as_text => {
                levels.rendered(reader, rows, |flag| flag)
            }
            ColumnReader::FloatColumnReader(reader) if self.as_text => {
                levels.rendered(reader, rows, Shown)
            }
            ColumnReader::DoubleColumnReader(reader) if self.as_text => {
                levels.rendered(reader, rows, |number| number)
            }
            ColumnReader::BoolColumnReader(reader) => {
                levels.numbers(reader, rows, |flag| f64::from(u8::from(flag)))
            }
            ColumnReader::Int32ColumnReader(reader) => levels.numbers(reader, rows, f64::from),
            ColumnReader::Int64ColumnReader(reader) => {
                levels.numbers(reader, rows, |number| number as f64)
            }
            ColumnReader::FloatColumnReader(reader) => levels.numbers(reader, rows, f64::from),
            ColumnReader::DoubleColumnReader(reader) => {
                levels.numbers(reader, rows, |number| number)
            }
            ColumnReader::ByteArrayColumnReader(reader) => {
                let values = levels.read(reader, rows)?;
                // One entry of a dictionary can stand in any number of rows.
                self.budget.spend(values.iter().map(ByteArray::len).sum()).map_err(external)?;
                Ok(levels.texts(&values))
            }
            _ => Ok(Cells::default()),
        }
    }
}

/// Parquet stores only the values that are there. Two small numbers for each entry say how much of it is
/// defined, and whether it goes on with the list of the entry before.
struct Levels {
    name: String,
    definitions: Vec<i16>,
    repetitions: Vec<i16>,
    is_list: bool,
    /// The definition level of a value, and the lowest one of an item that may be missing.
    of_value: i16,
    of_item: i16,
}

impl Levels {
    fn of(column: &ColumnDescriptor) -> Self {
        Self {
            name: column.path().parts().first().cloned().unwrap_or_default(),
            definitions: Vec::new(),
            repetitions: Vec::new(),
            is_list: column.max_rep_level() > 0,
            of_value: column.max_def_level(),
            of_item: column.repeated_ancestor_def_level(),
        }
    }

    fn read<T: DataType>(
        &mut self,
        reader: &mut ColumnReaderImpl<T>,
        rows: usize,
    ) -> ParquetResult<Vec<T::T>> {
        self.definitions.clear();
        self.repetitions.clear();
        let mut values = Vec::with_capacity(rows);
        let (read, ..) = reader.read_records(
            rows,
            Some(&mut self.definitions),
            Some(&mut self.repetitions),
            &mut values,
        )?;
        if read != rows {
            return Err(ParquetError::General(format!(
                "the column '{}' has too few rows",
                self.name
            )));
        }
        if self.of_value == 0 {
            self.definitions.resize(rows, 0);
        }
        Ok(values)
    }

    fn numbers<T: DataType>(
        &mut self,
        reader: &mut ColumnReaderImpl<T>,
        rows: usize,
        convert: impl Fn(T::T) -> f64,
    ) -> ParquetResult<Cells> {
        let values = self.read(reader, rows)?;
        let numbers = match self.lacks_none(values.len()) {
            true => values.into_iter().map(convert).collect(),
            false => self.items(values).map(|value| value.map_or(f64::NAN, &convert)).collect(),
        };
        Ok(Cells { numbers, row_ends: self.row_ends(), ..Cells::default() })
    }

    fn rendered<T: DataType, R: Render>(
        &mut self,
        reader: &mut ColumnReaderImpl<T>,
        rows: usize,
        convert: impl Fn(T::T) -> R,
    ) -> ParquetResult<Cells> {
        let values = self.read(reader, rows)?;
        let mut cells = Cells {
            row_ends: self.row_ends(),
            text_ends: Vec::with_capacity(rows),
            ..Cells::default()
        };
        for value in self.items(values) {
            value.map(&convert).render(&mut cells.texts);
            cells.text_ends.push(cells.texts.len());
        }
        Ok(cells)
    }

    fn texts(&self, values: &[ByteArray]) -> Cells {
        let (mut bytes, mut ends) = (
            Vec::with_capacity(values.iter().map(ByteArray::len).sum()),
            Vec::with_capacity(self.definitions.len()),
        );
        for value in self.items(values) {
            bytes.extend_from_slice(value.map_or(&[][..], ByteArray::data));
            ends.push(bytes.len());
        }
        // Checking all texts at once is several times faster than checking each.
        let (texts, text_ends) = match String::from_utf8(bytes) {
            Ok(texts)
                if texts.is_ascii() || ends.iter().all(|&end| texts.is_char_boundary(end)) =>
            {
                (texts, ends)
            }
            Ok(texts) => decode_each(texts.as_bytes(), &ends),
            Err(error) => decode_each(error.as_bytes(), &ends),
        };
        Cells { texts, text_ends, row_ends: self.row_ends(), ..Cells::default() }
    }

    fn lacks_none(&self, values: usize) -> bool {
        values == self.definitions.len()
    }

    /// Spreads the values over the items.
    fn items<T>(&self, values: impl IntoIterator<Item = T>) -> impl Iterator<Item = Option<T>> {
        let mut values = values.into_iter();
        let levels = self.definitions.iter().filter(|&&level| level >= self.of_item);
        levels.map(move |&level| if level == self.of_value { values.next() } else { None })
    }

    fn row_ends(&self) -> Vec<usize> {
        let (mut ends, mut items) = (Vec::new(), 0);
        for (entry, (&definition, &repetition)) in
            self.definitions.iter().zip(&self.repetitions).enumerate()
        {
            if repetition == 0 && entry > 0 {
                ends.push(items);
            }
            items += usize::from(definition >= self.of_item);
        }
        ends.extend(self.is_list.then_some(items));
        ends
    }
}

/// OpenMS hands on the bytes of a Latin-1 description as they are.
fn decode_each(bytes: &[u8], ends: &[usize]) -> (String, Vec<usize>) {
    let (mut texts, mut new_ends, mut start) = (String::new(), Vec::new(), 0);
    for &end in ends {
        texts.push_str(&decode_owned(bytes[std::mem::replace(&mut start, end)..end].to_vec()));
        new_ends.push(texts.len());
    }
    (texts, new_ends)
}

#[derive(Clone)]
pub struct SharedBudget(Arc<Mutex<Budget>>);

impl SharedBudget {
    pub fn for_file_of(bytes: usize) -> Self {
        Self(Arc::new(Mutex::new(Budget::for_file_of(bytes))))
    }

    pub fn spend(&self, bytes: usize) -> Result<()> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).spend(bytes)
    }

    pub fn copy(&self) -> Budget {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// Pays for each page before it is decoded, since the footer need not tell the truth.
struct PaidPages {
    pages: Box<dyn PageReader>,
    budget: SharedBudget,
}

impl PageReader for PaidPages {
    fn get_next_page(&mut self) -> ParquetResult<Option<Page>> {
        let page = self.pages.get_next_page()?;
        if let Some(page) = &page {
            self.budget
                .spend(page.buffer().len() + page.num_values() as usize * VALUE_BYTES)
                .map_err(external)?;
        }
        Ok(page)
    }

    fn peek_next_page(&mut self) -> ParquetResult<Option<PageMetadata>> {
        self.pages.peek_next_page()
    }

    fn skip_next_page(&mut self) -> ParquetResult<()> {
        self.pages.skip_next_page()
    }

    fn at_record_boundary(&mut self) -> ParquetResult<bool> {
        self.pages.at_record_boundary()
    }
}

impl Iterator for PaidPages {
    type Item = ParquetResult<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}

fn external(error: Error) -> ParquetError {
    ParquetError::External(Box::new(error))
}

thread_local! {
    static IS_DECODING: Cell<bool> = const { Cell::new(false) };
}

/// Whether a panic of this thread would be turned into an error.
pub fn is_decoding() -> bool {
    IS_DECODING.get()
}

/// The crate panics at some damaged files.
pub fn guarded<T>(call: impl FnOnce() -> ParquetResult<T>) -> Result<T> {
    IS_DECODING.set(true);
    let outcome = catch_unwind(AssertUnwindSafe(call));
    IS_DECODING.set(false);
    let cause = match outcome {
        Ok(Ok(value)) => return Ok(value),
        Ok(Err(ParquetError::External(cause))) => match cause.downcast::<Error>() {
            Ok(ours) => return Err(*ours),
            Err(cause) => cause.to_string(),
        },
        Ok(Err(cause)) => cause.to_string().replace("Parquet error: ", ""),
        Err(_) => "its content contradicts itself".to_owned(),
    };
    if cause.contains("Disabled feature") {
        return Err(Error::incompatible("the file is packed in a way that Protea does not read")
            .remedy("Save it with zstd, Snappy or gzip."));
    }
    Err(Error::corrupt(format!("the Parquet file is damaged: {}", excerpt(&cause))))
}
