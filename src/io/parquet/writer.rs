//! Writes a table whose columns are functions of the row. Row groups are encoded on all threads.

use std::sync::Arc;

use bytes::Bytes;
use parquet::basic::{Compression, ZstdLevel};
use parquet::column::writer::{ColumnCloseResult, ColumnWriter, get_column_writer};
use parquet::data_type::ByteArray;
use parquet::errors::{ParquetError, Result as ParquetResult};
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties, WriterPropertiesPtr};
use parquet::file::writer::{SerializedFileWriter, SerializedPageWriter, TrackedWrite};
use parquet::schema::parser::parse_message_type;
use parquet::schema::types::{ColumnDescPtr, SchemaDescriptor};

use crate::base::error::{Error, Result};
use crate::io::parallel;
use crate::io::text::{Render, Sink};

const GROUP_ROWS: usize = 16_384;
/// What one column has looked up for this many rows is still in the processor's cache for the next.
const CACHED_ROWS: usize = 256;

type Fill<'a> = Box<dyn Fn(usize, &mut [Leaf]) + Sync + 'a>;

/// A column of the table. A list of structures is stored as one [`Leaf`] for each of their fields.
pub struct Field<'a> {
    /// In the language of Parquet's schemas.
    declaration: String,
    fill: Fill<'a>,
    repeats_values: bool,
}

impl<'a> Field<'a> {
    /// `fill` adds a row's values to the leaves. A leaf that gets none has a null or an empty list there.
    pub fn new(
        declaration: impl Into<String>,
        fill: impl Fn(usize, &mut [Leaf]) + Sync + 'a,
    ) -> Self {
        Self { declaration: declaration.into(), fill: Box::new(fill), repeats_values: true }
    }

    /// An empty text is a null, unless `presence` is `required`.
    pub fn text<T: Render>(
        presence: &str,
        name: &str,
        value: impl Fn(usize) -> T + Sync + 'a,
    ) -> Self {
        Self::new(format!("{presence} binary {name} (STRING);"), move |row, leaves| {
            leaves[0].text_or_null(value(row))
        })
    }

    /// `declaration` is such as `optional int32 charge`.
    pub fn number(declaration: &str, value: impl Fn(usize) -> Option<f64> + Sync + 'a) -> Self {
        Self::new(format!("{declaration};"), move |row, leaves| leaves[0].number(value(row)))
    }

    pub fn flag(presence: &str, name: &str, value: impl Fn(usize) -> bool + Sync + 'a) -> Self {
        Self::new(format!("{presence} boolean {name};"), move |row, leaves| {
            leaves[0].flag(value(row))
        })
    }

    /// The declaration of a list whose items are declared by `element`.
    pub fn list(presence: &str, name: &str, element: &str) -> String {
        format!("{presence} group {name} (LIST) {{ repeated group list {{ {element} }} }}")
    }

    /// Spares the work of a dictionary.
    pub fn without_repeats(self) -> Self {
        Self { repeats_values: false, ..self }
    }
}

/// The values of one stored column in a row group. Lists within lists can have one item only.
pub struct Leaf {
    column: ColumnDescPtr,
    /// The definition level of a value.
    of_value: i16,
    /// The definition level of a row without values.
    of_empty_row: i16,
    is_row_empty: bool,
    definitions: Vec<i16>,
    repetitions: Vec<i16>,
    /// Integers and flags too.
    numbers: Vec<f64>,
    texts: String,
    text_ends: Vec<usize>,
}

impl Leaf {
    fn new(schema: &SchemaDescriptor, position: usize) -> Self {
        let column = schema.column(position);
        let is_optional_list =
            column.max_rep_level() > 0 && schema.get_column_root(position).is_optional();
        Self {
            of_value: column.max_def_level(),
            column,
            of_empty_row: i16::from(is_optional_list),
            is_row_empty: true,
            definitions: Vec::new(),
            repetitions: Vec::new(),
            numbers: Vec::new(),
            texts: String::new(),
            text_ends: Vec::new(),
        }
    }

    #[inline]
    pub fn text(&mut self, value: impl Render) {
        value.render(&mut self.texts);
        self.text_ends.push(self.texts.len());
        self.add_entry(true);
    }

    #[inline]
    pub fn text_or_null(&mut self, value: impl Render) {
        let start = self.texts.len();
        value.render(&mut self.texts);
        let has_value = self.texts.len() > start || self.of_value == 0;
        self.text_ends.extend(has_value.then_some(self.texts.len()));
        self.add_entry(has_value);
    }

    #[inline]
    pub fn number(&mut self, value: Option<f64>) {
        self.numbers.extend(value);
        self.add_entry(value.is_some());
    }

    #[inline]
    pub fn flag(&mut self, value: bool) {
        self.number(Some(f64::from(u8::from(value))));
    }

    #[inline]
    fn add_entry(&mut self, has_value: bool) {
        self.definitions.push(self.of_value - i16::from(!has_value));
        self.repetitions.push(i16::from(!self.is_row_empty));
        self.is_row_empty = false;
    }

    fn end_row(&mut self) {
        if std::mem::replace(&mut self.is_row_empty, true) {
            self.definitions.push(self.of_empty_row);
            self.repetitions.push(0);
        }
    }

    fn encode(self, properties: &WriterPropertiesPtr) -> ParquetResult<Chunk> {
        let mut bytes = TrackedWrite::new(Vec::new());
        let pages = Box::new(SerializedPageWriter::new(&mut bytes));
        let definitions = Some(&self.definitions[..]).filter(|_| self.column.max_def_level() > 0);
        let repetitions = Some(&self.repetitions[..]).filter(|_| self.column.max_rep_level() > 0);
        let mut writer = get_column_writer(self.column.clone(), properties.clone(), pages);
        let numbers = self.numbers.iter().copied();
        match &mut writer {
            ColumnWriter::BoolColumnWriter(writer) => writer.write_batch(
                &Vec::from_iter(numbers.map(|number| number != 0.0)),
                definitions,
                repetitions,
            ),
            ColumnWriter::Int32ColumnWriter(writer) => writer.write_batch(
                &Vec::from_iter(numbers.map(|number| number as i32)),
                definitions,
                repetitions,
            ),
            ColumnWriter::Int64ColumnWriter(writer) => writer.write_batch(
                &Vec::from_iter(numbers.map(|number| number as i64)),
                definitions,
                repetitions,
            ),
            ColumnWriter::DoubleColumnWriter(writer) => {
                writer.write_batch(&self.numbers, definitions, repetitions)
            }
            ColumnWriter::ByteArrayColumnWriter(writer) => writer.write_batch(
                &slices(self.texts.into(), &self.text_ends),
                definitions,
                repetitions,
            ),
            _ => Err(ParquetError::NYI(format!("columns of {}", self.column.physical_type()))),
        }?;
        let summary = writer.close()?;
        Ok(Chunk { bytes: bytes.into_inner()?.into(), summary })
    }
}

fn slices(texts: Bytes, ends: &[usize]) -> Vec<ByteArray> {
    let mut start = 0;
    ends.iter().map(|&end| texts.slice(std::mem::replace(&mut start, end)..end).into()).collect()
}

/// An encoded leaf.
struct Chunk {
    bytes: Bytes,
    summary: ColumnCloseResult,
}

/// `footer` has names and values that describe the file.
pub fn write(out: Sink, fields: &[Field], rows: usize, footer: &[(&str, &str)]) -> Result<()> {
    let declarations: Vec<_> = fields.iter().map(|field| field.declaration.as_str()).collect();
    let message = parse_message_type(&format!("message schema {{ {} }}", declarations.join(" ")));
    let schema = SchemaDescriptor::new(Arc::new(message.map_err(cannot_write)?));
    let properties = properties(&schema, fields, footer);
    let mut file = SerializedFileWriter::new(out, schema.root_schema_ptr(), properties.clone())
        .map_err(cannot_write)?;
    let mut starts = (0..rows).step_by(GROUP_ROWS);
    parallel::in_order(
        || Ok(starts.next()),
        |start| encode_row_group(&schema, fields, start..rows.min(start + GROUP_ROWS), &properties),
        |chunks| append_row_group(&mut file, chunks).map_err(cannot_write),
    )?;
    file.close().map(drop).map_err(cannot_write)
}

fn properties(
    schema: &SchemaDescriptor,
    fields: &[Field],
    footer: &[(&str, &str)],
) -> WriterPropertiesPtr {
    let footer =
        footer.iter().map(|&(name, value)| KeyValue::new(name.to_owned(), value.to_owned()));
    let mut properties = WriterProperties::builder()
        .set_compression(Compression::ZSTD(ZstdLevel::default()))
        .set_statistics_enabled(EnabledStatistics::None)
        .set_offset_index_disabled(true)
        .set_write_batch_size(GROUP_ROWS)
        .set_key_value_metadata(Some(footer.collect()));
    for (position, column) in schema.columns().iter().enumerate() {
        let is_text = column.physical_type() == parquet::basic::Type::BYTE_ARRAY;
        let has_dictionary = is_text && fields[schema.get_column_root_idx(position)].repeats_values;
        properties =
            properties.set_column_dictionary_enabled(column.path().clone(), has_dictionary);
    }
    Arc::new(properties.build())
}

fn encode_row_group(
    schema: &SchemaDescriptor,
    fields: &[Field],
    rows: std::ops::Range<usize>,
    properties: &WriterPropertiesPtr,
) -> ParquetResult<Vec<Chunk>> {
    let mut leaves: Vec<Vec<Leaf>> = fields.iter().map(|_| Vec::new()).collect();
    for position in 0..schema.num_columns() {
        leaves[schema.get_column_root_idx(position)].push(Leaf::new(schema, position));
    }
    for start in rows.clone().step_by(CACHED_ROWS) {
        for (field, leaves) in fields.iter().zip(&mut leaves) {
            for row in start..rows.end.min(start + CACHED_ROWS) {
                (field.fill)(row, leaves);
                for leaf in leaves.iter_mut() {
                    leaf.end_row();
                }
            }
        }
    }
    leaves.into_iter().flatten().map(|leaf| leaf.encode(properties)).collect()
}

fn append_row_group(
    file: &mut SerializedFileWriter<Sink>,
    chunks: ParquetResult<Vec<Chunk>>,
) -> ParquetResult<()> {
    let mut group = file.next_row_group()?;
    for Chunk { bytes, summary } in chunks? {
        group.append_column(&bytes, summary)?;
    }
    group.close().map(drop)
}

fn cannot_write(cause: ParquetError) -> Error {
    Error::cannot_write(match cause {
        ParquetError::External(cause) => std::io::Error::other(cause),
        other => std::io::Error::other(other),
    })
}
