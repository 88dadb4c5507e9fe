//! Strings that are stored once and known by a number.

use std::hash::BuildHasher;
use std::ops::Index;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::columns::PRELOADED;
use crate::model::{Column, Id, Texts};

/// Distinct strings, numbered in the order of their first appearance.
#[derive(Clone)]
pub struct Interner<I> {
    texts: Texts<I>,
    /// With 32 bits of each hash at hand, the table grows without reading the strings again.
    table: HashTable<(I, u32)>,
    hasher: RandomState,
}

impl<I> Default for Interner<I> {
    fn default() -> Self {
        Self { texts: Texts::default(), table: HashTable::new(), hasher: RandomState::default() }
    }
}

impl<I: Id> Interner<I> {
    pub fn intern(&mut self, text: &str) -> I {
        self.intern_hashed(text, self.hasher.hash_one(text) as u32)
    }

    #[inline]
    fn intern_hashed(&mut self, text: &str, hash: u32) -> I {
        let Self { texts, table, .. } = self;
        let same = |&(id, other): &(I, u32)| other == hash && &texts[id] == text;
        let entry = table.entry(widen(hash), same, |&(_, hash)| widen(hash));
        entry.or_insert_with(|| (texts.push(text), hash)).get().0
    }

    /// Adds a string that will never be looked up.
    pub(in crate::model) fn push(&mut self, text: &str) -> I {
        self.texts.push(text)
    }

    pub(in crate::model) fn texts(&self) -> &Texts<I> {
        &self.texts
    }

    /// In a large table a look-up waits for memory several times. Short loops that take one step for
    /// many strings let those waits overlap.
    pub fn intern_all(&mut self, others: &Texts<I>) -> Column<I, I> {
        let mut ids = Column::with_capacity(others.len());
        let (mut rest, mut some, mut likely) = (others.rows(), Vec::new(), Vec::new());
        while ids.len() < others.len() {
            let hashed = |(_, text)| (text, self.hasher.hash_one(text) as u32);
            some.extend(rest.by_ref().take(PRELOADED).map(hashed));
            some.iter().for_each(|&(_, hash)| self.preload_bucket(hash));
            likely.extend(some.iter().map(|&(_, hash)| self.any_with(hash)));
            self.texts.preload(likely.iter().flatten().copied());
            ids.extend(some.drain(..).zip(likely.drain(..)).map(|((text, hash), likely)| {
                let known = likely.filter(|&id| &self.texts[id] == text);
                known.unwrap_or_else(|| self.intern_hashed(text, hash))
            }));
        }
        ids
    }

    fn preload_bucket(&self, hash: u32) {
        let bucket = self.table.get_bucket(hash as usize & (self.table.num_buckets() - 1));
        std::hint::black_box(bucket.unwrap_or(&(I::from(0), 0)).1);
    }

    fn any_with(&self, hash: u32) -> Option<I> {
        self.table.find(widen(hash), |entry| entry.1 == hash).map(|entry| entry.0)
    }

    pub fn find(&self, text: &str) -> Option<I> {
        let hash = self.hasher.hash_one(text) as u32;
        let same = |&(id, other): &(I, u32)| other == hash && &self.texts[id] == text;
        self.table.find(widen(hash), same).map(|&(id, _)| id)
    }

    pub fn len(&self) -> usize {
        self.texts.len()
    }
}

/// The table takes its bucket from the low bits of a hash and its tag from the high ones.
pub(in crate::model) fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<I: Id> Index<I> for Interner<I> {
    type Output = str;

    fn index(&self, id: I) -> &str {
        &self.texts[id]
    }
}

/// A value per distinct string: a map that needs no allocation per key.
#[derive(Clone)]
pub struct Dictionary<T> {
    keys: Interner<usize>,
    values: Vec<T>,
}

impl<T> Default for Dictionary<T> {
    fn default() -> Self {
        Self { keys: Interner::default(), values: Vec::new() }
    }
}

impl<T> Dictionary<T> {
    pub fn get(&self, key: &str) -> Option<&T> {
        self.keys.find(key).map(|index| &self.values[index])
    }

    pub fn values(&self) -> impl Iterator<Item = &T> + Clone {
        self.values.iter()
    }

    /// A later value replaces an earlier one.
    pub fn insert(&mut self, key: &str, value: T) {
        let index = self.keys.intern(key);
        match self.values.get_mut(index) {
            Some(earlier) => *earlier = value,
            None => self.values.push(value),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn interning_numbers_distinct_strings() {
        let mut interner = Interner::<usize>::default();
        assert_eq!(["b", "", "b", "a"].map(|text| interner.intern(text)), [0, 1, 0, 2]);
        assert_eq!((interner.find("a"), interner.find("c"), &interner[0]), (Some(2), None, "b"));
    }
}
