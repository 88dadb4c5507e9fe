//! Reads the columns that are asked for, in batches of rows. While one batch is used, the columns of the
//! next are decoded on the other threads.

use std::io::{Read, Seek, SeekFrom};

use bytes::Bytes;
use parquet::basic::{LogicalType, Type};
use parquet::errors::Result as ParquetResult;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::schema::types::{ColumnDescPtr, ColumnDescriptor};
use rayon::prelude::*;

use super::decoder::{Decoder, SharedBudget, VALUE_BYTES, guarded};
use super::{Batch, Cells, Kind};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::threads;
use crate::io::source::{PlainFile, Source, open_file, read_error};

const MAGIC: &[u8] = b"PAR1";
const BATCH_ROWS: usize = 8192;

pub fn detect(head: &str) -> bool {
    head.as_bytes().starts_with(MAGIC) && crate::io::source::is_binary(head)
}

/// A column by its name. A field of a list of structures is `list.field`, and a plain list is `list.`.
#[derive(Clone, Copy)]
pub struct Wanted {
    name: &'static str,
    kind: Kind,
    is_required: bool,
}

impl Wanted {
    pub const fn optional(name: &'static str, kind: Kind) -> Self {
        Self { name, kind, is_required: false }
    }

    pub const fn required(name: &'static str, kind: Kind) -> Self {
        Self { name, kind, is_required: true }
    }

    fn is_list(&self) -> bool {
        self.name.contains('.')
    }
}

pub struct Table {
    file: Box<dyn FileReader>,
    pub(super) budget: SharedBudget,
    /// A file on the disk has one position, so only one thread at a time can read it.
    on_disk: Option<PlainFile>,
}

impl Table {
    /// Takes the whole file, so that its columns can be read side by side.
    pub fn new(bytes: Vec<u8>) -> Result<Self> {
        if bytes.is_empty() {
            return Err(Error::new(ErrorKind::Empty, "the file is empty")
                .remedy("Check the step that should have written it."));
        } else if !bytes.starts_with(MAGIC) {
            return Err(Error::corrupt("this is no Parquet file"));
        }
        check_end(&bytes[MAGIC.len()..])?;
        let budget = SharedBudget::for_file_of(bytes.len());
        let file = guarded(|| SerializedFileReader::new(Bytes::from(bytes)))?;
        Ok(Self { file: Box::new(file), budget, on_disk: None })
    }

    /// Leaves the file on the disk, and reads only the columns that are asked for.
    pub fn open(source: Source) -> Result<Self> {
        let plain = source.into_file()?;
        let (mut file, mut end) = (open_file(plain.path())?, [0; MAGIC.len()]);
        let size = file.seek(SeekFrom::End(-(MAGIC.len() as i64))).map_err(read_error)?;
        file.read_exact(&mut end).map_err(read_error)?;
        check_end(&end)?;
        let file = guarded(|| SerializedFileReader::new(file))?;
        Ok(Self {
            file: Box::new(file),
            budget: SharedBudget::for_file_of(size as usize),
            on_disk: Some(plain),
        })
    }

    pub(super) fn columns(&self) -> &[ColumnDescPtr] {
        self.file.metadata().file_metadata().schema_descr().columns()
    }

    /// Calls `visit` with the cells of `wanted` and the number of a row among them, for each row.
    pub fn for_each_row<const N: usize>(
        &self,
        wanted: &[Wanted; N],
        mut visit: impl FnMut(&[Cells; N], usize) -> Result<()> + Send,
    ) -> Result<()> {
        let mut choices = Vec::new();
        for column in wanted {
            choices.push(
                position_of(column, self.columns())?
                    .map(|position| Choice { position, as_text: false }),
            );
        }
        let mut batches = Batches::of(self, choices)?;
        let mut current = batches.next(true)?;
        while let Some(Batch { columns, rows, rows_before }) = current {
            let mut columns = columns.into_iter();
            let cells = std::array::from_fn(|_| columns.next().unwrap_or_default());
            let use_batch = || {
                (0..rows).try_for_each(|row| {
                    visit(&cells, row).map_err(|error| error.in_row(rows_before + row + 1))
                })
            };
            let (used, next) = threads::join(use_batch, || batches.next(true));
            used?;
            current = next?;
        }
        Ok(())
    }
}

fn check_end(bytes: &[u8]) -> Result<()> {
    match bytes.ends_with(MAGIC) {
        true => Ok(()),
        false => Err(Error::corrupt("the file is truncated: it lacks Parquet's footer")),
    }
}

fn position_of(wanted: &Wanted, columns: &[ColumnDescPtr]) -> Result<Option<usize>> {
    let (name, field) = wanted.name.split_once('.').unwrap_or((wanted.name, ""));
    let is_meant = |column: &ColumnDescPtr| {
        let path = column.path().parts();
        path.first().is_some_and(|first| first == name)
            && (field.is_empty() || column.name() == field)
    };
    // A data frame without any value in a column gives it no type.
    let position = columns
        .iter()
        .position(is_meant)
        .filter(|&position| columns[position].logical_type_ref() != Some(&LogicalType::Unknown));
    let mut namesakes = columns
        .iter()
        .filter(|column| column.path().parts().first().is_some_and(|first| first == name));
    let is_plain_in_place_of_list = wanted.is_list()
        && namesakes.any(|column| {
            column.max_rep_level() == 0 && column.logical_type_ref() != Some(&LogicalType::Unknown)
        });
    let is_wrong = is_plain_in_place_of_list
        || position.is_some_and(|position| !has_type_of(wanted, &columns[position]));
    let shown = wanted.name.trim_end_matches('.');
    if is_wrong {
        let values = match wanted.kind {
            Kind::Text => "texts",
            Kind::Number => "numbers",
            Kind::Flag => "true or false",
        };
        let lists = if wanted.is_list() { "lists of " } else { "" };
        return Err(Error::corrupt(format!(
            "the column '{shown}' has the wrong type; it must hold {lists}{values}"
        )));
    }
    if position.is_none() && wanted.is_required {
        return Err(Error::corrupt(format!("the column '{shown}' is missing")));
    }
    Ok(position)
}

fn has_type_of(wanted: &Wanted, column: &ColumnDescriptor) -> bool {
    kind_of(column) == Some(wanted.kind) && column.max_rep_level() == i16::from(wanted.is_list())
}

/// `None` for the types that are not read.
pub(super) fn kind_of(column: &ColumnDescriptor) -> Option<Kind> {
    match column.physical_type() {
        _ if matches!(column.logical_type_ref(), Some(LogicalType::Decimal { .. })) => None,
        Type::BYTE_ARRAY => Some(Kind::Text),
        Type::BOOLEAN => Some(Kind::Flag),
        Type::INT32 | Type::INT64 | Type::FLOAT | Type::DOUBLE => Some(Kind::Number),
        Type::INT96 | Type::FIXED_LEN_BYTE_ARRAY => None,
    }
}

/// A column that is to be read.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub position: usize,
    /// Whether numbers and flags become text.
    pub as_text: bool,
}

pub struct Batches<'a> {
    table: &'a Table,
    choices: Vec<Option<Choice>>,
    /// For the open row group.
    decoders: Vec<Option<Decoder>>,
    next_group: usize,
    rows_left: usize,
    rows_before: usize,
}

impl<'a> Batches<'a> {
    /// Columns that say that they are too large fail here already.
    pub(super) fn of(table: &'a Table, choices: Vec<Option<Choice>>) -> Result<Self> {
        let mut stated = table.budget.copy();
        for group in table.file.metadata().row_groups() {
            for chunk in
                choices.iter().flatten().filter_map(|choice| group.columns().get(choice.position))
            {
                stated.spend(usize::try_from(chunk.uncompressed_size()).unwrap_or(0))?;
                stated.spend(
                    usize::try_from(chunk.num_values()).unwrap_or(0).saturating_mul(VALUE_BYTES),
                )?;
            }
        }
        Ok(Self {
            table,
            choices,
            decoders: Vec::new(),
            next_group: 0,
            rows_left: 0,
            rows_before: 0,
        })
    }

    pub(super) fn next(&mut self, on_all_threads: bool) -> Result<Option<Batch>> {
        while self.rows_left == 0 {
            if self.next_group == self.table.file.num_row_groups() {
                return Ok(None);
            }
            guarded(|| self.open_row_group())?;
        }
        let (rows, rows_before) = (self.rows_left.min(BATCH_ROWS), self.rows_before);
        (self.rows_left, self.rows_before) = (self.rows_left - rows, rows_before + rows);
        self.table.budget.spend(rows * VALUE_BYTES)?;
        let decode = |decoder: &mut Option<Decoder>| match decoder {
            Some(decoder) => guarded(|| decoder.decode(rows)),
            None => Ok(Cells::default()),
        };
        let columns: Vec<Result<Cells>> = match on_all_threads && self.table.on_disk.is_none() {
            true => self.decoders.par_iter_mut().map(decode).collect(),
            false => self.decoders.iter_mut().map(decode).collect(),
        };
        Ok(Some(Batch { columns: columns.into_iter().collect::<Result<_>>()?, rows, rows_before }))
    }

    fn open_row_group(&mut self) -> ParquetResult<()> {
        let group = self.table.file.get_row_group(self.next_group)?;
        self.next_group += 1;
        self.rows_left = usize::try_from(group.metadata().num_rows())?;
        self.decoders.clear();
        for choice in &self.choices {
            let Some(Choice { position, as_text }) = *choice else {
                self.decoders.push(None);
                continue;
            };
            let column = group.metadata().schema_descr().column(position);
            let pages = group.get_column_page_reader(position)?;
            self.decoders.push(Some(Decoder::new(column, as_text, pages, &self.table.budget)));
        }
        Ok(())
    }
}
