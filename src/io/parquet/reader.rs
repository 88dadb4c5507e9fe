//! Reads the columns that are asked for, in batches of rows. While one batch is used, the columns of the
//! next are decoded on the other threads.

use bytes::Bytes;
use parquet::basic::{LogicalType, Type};
use parquet::errors::Result as ParquetResult;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::schema::types::{ColumnDescPtr, ColumnDescriptor};
use rayon::prelude::*;

use super::decoder::{Decoder, SharedBudget, VALUE_BYTES, guarded};
use super::{Cells, Kind};
use crate::base::error::{Error, ErrorKind, Result};

const MAGIC: &[u8] = b"PAR1";
const BATCH_ROWS: usize = 8192;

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
    file: SerializedFileReader<Bytes>,
    budget: SharedBudget,
}

impl Table {
    /// Takes the whole file, since its columns are read side by side.
    pub fn new(bytes: Vec<u8>) -> Result<Self> {
        if bytes.is_empty() {
            return Err(Error::new(ErrorKind::Empty, "the file is empty")
                .remedy("Check the step that should have written it."));
        } else if !bytes.starts_with(MAGIC) {
            return Err(Error::corrupt("this is no Parquet file"));
        } else if !bytes[MAGIC.len()..].ends_with(MAGIC) {
            return Err(Error::corrupt("the file is truncated: it lacks Parquet's footer"));
        }
        let budget = SharedBudget::for_file_of(bytes.len());
        let file = guarded(|| SerializedFileReader::new(Bytes::from(bytes)))?;
        Ok(Self { file, budget })
    }

    /// Calls `visit` with the cells of `wanted` and the number of a row among them, for each row.
    pub fn for_each_row<const N: usize>(
        &self,
        wanted: &[Wanted; N],
        mut visit: impl FnMut(&[Cells; N], usize) -> Result<()> + Send,
    ) -> Result<()> {
        let mut batches = Batches {
            table: self,
            sources: self.find(wanted)?,
            decoders: Vec::new(),
            next_group: 0,
            rows_left: 0,
        };
        let (mut current, mut rows_before) = (batches.next::<N>()?, 0);
        while let Some((cells, rows)) = current {
            let use_batch = || {
                (0..rows).try_for_each(|row| {
                    visit(&cells, row).map_err(|error| error.in_row(rows_before + row + 1))
                })
            };
            let (used, next) = rayon::join(use_batch, || batches.next());
            used?;
            (current, rows_before) = (next?, rows_before + rows);
        }
        Ok(())
    }

    /// Each column's position in the file. Those that say that they are too large fail here already.
    fn find(&self, wanted: &[Wanted]) -> Result<Vec<Option<(usize, Wanted)>>> {
        let columns = self.file.metadata().file_metadata().schema_descr().columns();
        let mut stated = self.budget.copy();
        let mut sources = Vec::new();
        for column in wanted {
            let position = position_of(column, columns)?;
            for group in self.file.metadata().row_groups() {
                let Some(chunk) = position.and_then(|position| group.columns().get(position))
                else {
                    continue;
                };
                stated.spend(usize::try_from(chunk.uncompressed_size()).unwrap_or(0))?;
                stated.spend(
                    usize::try_from(chunk.num_values()).unwrap_or(0).saturating_mul(VALUE_BYTES),
                )?;
            }
            sources.push(position.map(|position| (position, *column)));
        }
        Ok(sources)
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
    let kind = match column.physical_type() {
        Type::BYTE_ARRAY => Some(Kind::Text),
        Type::BOOLEAN => Some(Kind::Flag),
        Type::INT32 | Type::INT64 | Type::FLOAT | Type::DOUBLE => Some(Kind::Number),
        Type::INT96 | Type::FIXED_LEN_BYTE_ARRAY => None,
    };
    let is_scaled = matches!(column.logical_type_ref(), Some(LogicalType::Decimal { .. }));
    kind == Some(wanted.kind) && !is_scaled && column.max_rep_level() == i16::from(wanted.is_list())
}

struct Batches<'a> {
    table: &'a Table,
    sources: Vec<Option<(usize, Wanted)>>,
    /// For the open row group.
    decoders: Vec<Option<Decoder>>,
    next_group: usize,
    rows_left: usize,
}

impl Batches<'_> {
    fn next<const N: usize>(&mut self) -> Result<Option<([Cells; N], usize)>> {
        while self.rows_left == 0 {
            if self.next_group == self.table.file.num_row_groups() {
                return Ok(None);
            }
            guarded(|| self.open_row_group())?;
        }
        let rows = self.rows_left.min(BATCH_ROWS);
        self.rows_left -= rows;
        self.table.budget.spend(rows * VALUE_BYTES)?;
        let decode = |decoder: &mut Option<Decoder>| match decoder {
            Some(decoder) => guarded(|| decoder.decode(rows)),
            None => Ok(Cells::default()),
        };
        let columns: Vec<Result<Cells>> = self.decoders.par_iter_mut().map(decode).collect();
        let mut columns = columns.into_iter().collect::<Result<Vec<_>>>()?.into_iter();
        Ok(Some((std::array::from_fn(|_| columns.next().unwrap_or_default()), rows)))
    }

    fn open_row_group(&mut self) -> ParquetResult<()> {
        let group = self.table.file.get_row_group(self.next_group)?;
        self.next_group += 1;
        self.rows_left = usize::try_from(group.metadata().num_rows())?;
        self.decoders.clear();
        for source in &self.sources {
            let Some((position, wanted)) = *source else {
                self.decoders.push(None);
                continue;
            };
            let column = group.metadata().schema_descr().column(position);
            let pages = group.get_column_page_reader(position)?;
            self.decoders.push(Some(Decoder::new(column, wanted.name, pages, &self.table.budget)));
        }
        Ok(())
    }
}
