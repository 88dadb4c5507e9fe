//! Values that Protea does not interpret but hands on, such as idXML's UserParams.

use serde::{Deserialize, Serialize};

use crate::base::order::{Order, sorted_set};
use crate::model::{Column, Id, KeyId, Ragged, Texts};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum ValueType {
    #[default]
    String,
    Int,
    Float,
    StringList,
    IntList,
    FloatList,
}

/// An annotation of something that there are few of: a search or a protein.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Param {
    pub name: String,
    #[serde(rename = "type")]
    pub value_type: ValueType,
    pub value: String,
}

impl Param {
    pub fn new(name: &str, value_type: ValueType, value: impl Into<String>) -> Self {
        Self { name: name.to_owned(), value_type, value: value.into() }
    }
}

/// Adds those of `others` whose names are new.
pub fn add_new_params(params: &mut Vec<Param>, others: impl IntoIterator<Item = Param>) {
    for other in others {
        if params.iter().all(|param| param.name != other.name) {
            params.push(other);
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Key {
    pub name: String,
    pub value_type: ValueType,
}

/// The annotations of every spectrum or every PSM. A row is built with `add` and `end_row`.
#[derive(Clone)]
pub struct Annotations<I> {
    pub keys: Column<KeyId, Key>,
    rows: usize,
    /// Up to the last row that has any: the key and the length of each value in `values`.
    entries: Ragged<I, (KeyId, u32)>,
    values: Texts<I>,
    open_entries: Vec<(KeyId, u32)>,
    open_values: String,
}

impl<I> Default for Annotations<I> {
    fn default() -> Self {
        Self {
            keys: Column::new(),
            rows: 0,
            entries: Ragged::default(),
            values: Texts::default(),
            open_entries: Vec::new(),
            open_values: String::new(),
        }
    }
}

impl<I: Id> Annotations<I> {
    /// Searches all keys, so readers keep the answer.
    pub fn key(&mut self, name: &str, value_type: ValueType) -> KeyId {
        let known = self.keys.position(|key| key.name == name && key.value_type == value_type);
        known.unwrap_or_else(|| self.keys.push_and_get_key(Key { name: name.into(), value_type }))
    }

    pub fn add(&mut self, key: KeyId, value: &str) {
        self.open_entries.push((key, value.len() as u32));
        self.open_values.push_str(value);
    }

    #[inline]
    pub fn end_row(&mut self) {
        if !self.open_entries.is_empty() {
            self.store_empty_rows();
            self.entries.push(self.open_entries.drain(..));
            self.values.push(&self.open_values);
            self.open_values.clear();
        }
        self.rows += 1;
    }

    fn store_empty_rows(&mut self) {
        for _ in self.entries.len()..self.rows {
            self.entries.push([]);
            self.values.push("");
        }
    }

    pub fn discard_row(&mut self) {
        self.open_entries.clear();
        self.open_values.clear();
    }

    pub fn row(&self, row: I) -> impl Iterator<Item = (KeyId, &str)> {
        let is_stored = row.into() < self.entries.len();
        let (entries, mut rest) =
            if is_stored { (&self.entries[row], &self.values[row]) } else { (&[][..], "") };
        entries.iter().map(move |&(key, length)| {
            let value;
            (value, rest) = rest.split_at(length as usize);
            (key, value)
        })
    }

    pub fn get(&self, row: I, key: KeyId) -> Option<&str> {
        self.row(row).find(|&(other, _)| other == key).map(|(_, value)| value)
    }

    /// A table with the same keys and no rows.
    pub fn without_rows(&self) -> Self {
        Self { keys: self.keys.clone(), ..Self::default() }
    }

    /// Adds one row with the values of several rows of `source`, which has the same keys. Of
    /// values with one key the first row's are kept.
    pub fn push_union(&mut self, source: &Self, rows: &[I]) {
        for &row in rows {
            let earlier = self.open_entries.len();
            for (key, value) in source.row(row) {
                if self.open_entries[..earlier].iter().all(|&(other, _)| other != key) {
                    self.add(key, value);
                }
            }
        }
        self.end_row();
    }

    pub fn append(&mut self, other: &Self) {
        let keys: Column<KeyId, KeyId> =
            other.keys.iter().map(|key| self.key(&key.name, key.value_type)).collect();
        if other.entries.len() > 0 {
            self.store_empty_rows();
            self.entries.append(&other.entries, |(key, length)| (keys[key], length));
            self.values.append(&other.values);
        }
        self.rows += other.rows;
    }

    pub fn remove(&mut self, unwanted: KeyId) {
        let mut rest = self.without_rows();
        for row in (0..self.rows).map(I::from) {
            self.row(row)
                .filter(|&(key, _)| key != unwanted)
                .for_each(|(key, value)| rest.add(key, value));
            rest.end_row();
        }
        *self = rest;
    }

    /// Gives the rows that have no value under `key` theirs, if there is one.
    pub fn fill_in<'a>(&mut self, key: KeyId, value: impl Fn(I) -> Option<&'a str>) {
        let mut filled = self.without_rows();
        for row in (0..self.rows).map(I::from) {
            for (other, value) in self.row(row) {
                filled.add(other, value);
            }
            if let Some(value) = value(row).filter(|_| self.get(row, key).is_none()) {
                filled.add(key, value);
            }
            filled.end_row();
        }
        *self = filled;
    }

    /// The keys that some row has, in the order of their names.
    pub fn keys_in_use(&self) -> Vec<KeyId> {
        let mut used = sorted_set(self.entries.items().iter().map(|entry| entry.0));
        used.order_by_key(|&key| &self.keys[key].name);
        used
    }

    pub fn retain(&mut self, keep: &Column<I, bool>) {
        self.entries.retain(|row| keep[row], |_| true);
        let mut values = Texts::default();
        for (_, text) in self.values.rows().filter(|&(row, _)| keep[row]) {
            values.push(text);
        }
        self.values = values;
        self.rows = keep.iter().filter(|&&kept| kept).count();
    }
}
