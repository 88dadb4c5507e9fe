//! Containers that hold millions of rows in a few allocations.

use std::hash::BuildHasher;
use std::ops::Index;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use rayon::prelude::*;
pub use typed_index_collections::TiVec as Column;

/// What the ids of [`super::id`] have in common.
pub trait Id: Copy + From<usize> + Into<usize> {}
impl<I: Copy + From<usize> + Into<usize>> Id for I {}

/// A column of `len` copies of `value`.
pub fn filled<I, T: Clone>(value: T, len: usize) -> Column<I, T> {
    vec![value; len].into()
}

/// Keeps the rows that `keep` marks.
pub fn retain_rows<I, T>(column: &mut Column<I, T>, keep: &Column<I, bool>) {
    let mut keep = keep.iter();
    column.retain(|_| keep.next() == Some(&true));
}

fn span<I: Id>(ends: &Column<I, usize>, row: I) -> std::ops::Range<usize> {
    let row: usize = row.into();
    row.checked_sub(1).map_or(0, |previous| ends.raw[previous])..ends.raw[row]
}

/// An optional number per row. It takes no memory beyond the last row that has one.
#[derive(Clone, Default)]
pub struct Numbers<I>(Column<I, f64>);

impl<I: Id> Numbers<I> {
    pub fn get(&self, row: I) -> Option<f64> {
        self.0.get(row).copied().and_then(super::finite)
    }

    /// Rows are set in their order.
    pub fn set(&mut self, row: I, value: Option<f64>) {
        if let Some(value) = value {
            self.0.resize(row.into(), f64::NAN);
            self.0.push(value);
        }
    }

    pub fn append(&mut self, first: I, other: &Self) {
        if !other.0.is_empty() {
            self.0.resize(first.into(), f64::NAN);
            self.0.extend_from_slice(&other.0);
        }
    }
}

/// A list per row, stored as one array and its offsets.
#[derive(Clone)]
pub struct Ragged<I, T> {
    items: Vec<T>,
    ends: Column<I, usize>,
}

impl<I, T> Default for Ragged<I, T> {
    fn default() -> Self {
        Self { items: Vec::new(), ends: Column::new() }
    }
}

impl<I: Id, T: Copy> Ragged<I, T> {
    /// Sorts `(row, item)` pairs into `rows` rows. Each row keeps the order of its pairs.
    pub fn from_pairs(rows: usize, pairs: impl Iterator<Item = (I, T)> + Clone) -> Self {
        let mut cursors: Column<I, usize> = filled(0, rows);
        pairs.clone().for_each(|(row, _)| cursors[row] += 1);
        let mut total = 0;
        for cursor in &mut cursors {
            total += std::mem::replace(cursor, total);
        }
        let mut items = pairs.clone().next().map_or(Vec::new(), |(_, any)| vec![any; total]);
        pairs.for_each(|(row, item)| {
            items[cursors[row]] = item;
            cursors[row] += 1;
        });
        Self { items, ends: cursors }
    }

    /// The same links, seen from the other side, which has `rows` rows.
    pub fn transposed(&self, rows: usize) -> Ragged<T, I>
    where
        T: Id,
    {
        let links = self.rows().flat_map(|(row, items)| items.iter().map(move |&to| (to, row)));
        Ragged::from_pairs(rows, links)
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = T>) -> I {
        self.items.extend(row);
        self.ends.push_and_get_key(self.items.len())
    }

    pub fn append(&mut self, other: &Self, convert: impl Fn(T) -> T) {
        self.ends.extend(other.ends.iter().map(|end| self.items.len() + end));
        self.items.extend(other.items.iter().copied().map(convert));
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn rows(&self) -> impl Iterator<Item = (I, &[T])> + Clone {
        (0..self.len()).map(I::from).map(|row| (row, &self[row]))
    }

    pub fn row_mut(&mut self, row: I) -> &mut [T] {
        &mut self.items[span(&self.ends, row)]
    }

    pub fn par_rows_mut(&mut self) -> impl ParallelIterator<Item = &mut [T]>
    where
        T: Send,
    {
        let (mut rest, mut start) = (&mut self.items[..], 0);
        let rows = self
            .ends
            .iter()
            .filter_map(|&end| rest.split_off_mut(..end - std::mem::replace(&mut start, end)));
        rows.collect::<Vec<_>>().into_par_iter()
    }

    /// The items of all rows.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    /// Drops the rows and then the items that fail their test, in place.
    pub fn retain(&mut self, keep_row: impl Fn(I) -> bool, keep_item: impl Fn(&T) -> bool) {
        let (mut rows, mut items, mut start) = (0, 0, 0);
        for row in 0..self.len() {
            let end = self.ends.raw[row];
            if keep_row(row.into()) {
                for position in start..end {
                    if keep_item(&self.items[position]) {
                        self.items[items] = self.items[position];
                        items += 1;
                    }
                }
                self.ends.raw[rows] = items;
                rows += 1;
            }
            start = end;
        }
        self.ends.truncate(rows);
        self.items.truncate(items);
    }

    /// Sorts each row and removes its repeats.
    pub fn into_sets(mut self) -> Self
    where
        T: Ord,
    {
        let mut sets = Self::default();
        for row in (0..self.len()).map(I::from) {
            self.row_mut(row).sort_unstable();
            sets.push(self[row].chunk_by(T::eq).map(|equal| equal[0]));
        }
        sets
    }
}

impl<I: Id, T> Index<I> for Ragged<I, T> {
    type Output = [T];

    fn index(&self, row: I) -> &[T] {
        &self.items[span(&self.ends, row)]
    }
}

/// A string per row.
#[derive(Clone)]
pub struct Texts<I> {
    text: String,
    ends: Column<I, usize>,
}

impl<I> Default for Texts<I> {
    fn default() -> Self {
        Self { text: String::new(), ends: Column::new() }
    }
}

impl<I: Id> Texts<I> {
    pub fn push(&mut self, text: &str) -> I {
        self.text.push_str(text);
        self.ends.push_and_get_key(self.text.len())
    }

    pub fn append(&mut self, other: &Self) {
        self.ends.extend(other.ends.iter().map(|end| self.text.len() + end));
        self.text.push_str(&other.text);
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn rows(&self) -> impl Iterator<Item = (I, &str)> + Clone {
        (0..self.len()).map(I::from).map(|row| (row, &self[row]))
    }
}

impl<I: Id> Index<I> for Texts<I> {
    type Output = str;

    #[inline]
    fn index(&self, row: I) -> &str {
        &self.text[span(&self.ends, row)]
    }
}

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
        let hash = self.hasher.hash_one(text) as u32;
        let Self { texts, table, .. } = self;
        let same = |&(id, other): &(I, u32)| other == hash && &texts[id] == text;
        let entry = table.entry(widen(hash), same, |&(_, hash)| widen(hash));
        entry.or_insert_with(|| (texts.push(text), hash)).get().0
    }

    /// Interns all strings of `other`, and returns their ids.
    pub fn append(&mut self, other: &Self) -> Column<I, I> {
        const AT_ONCE: usize = 128;
        let mut ids = Column::with_capacity(other.len());
        for some in other.texts.rows().map(|(_, text)| text).collect::<Vec<_>>().chunks(AT_ONCE) {
            let known = self.find_all(some);
            ids.extend(
                some.iter().zip(known).map(|(text, id)| id.unwrap_or_else(|| self.intern(text))),
            );
        }
        ids
    }

    /// In a large table a look-up waits for memory several times. Short loops that take one step for
    /// many strings let those waits overlap. Of two strings with one hash it may miss the second.
    pub fn find_all(&self, texts: &[&str]) -> Vec<Option<I>> {
        let hashes: Vec<u32> =
            texts.iter().map(|text| self.hasher.hash_one(*text) as u32).collect();
        let like = |&hash: &u32| {
            self.table.find(widen(hash), |entry| entry.1 == hash).map(|entry| entry.0)
        };
        let likely: Vec<_> = hashes.iter().map(like).collect();
        let known: Vec<_> = likely.iter().map(|id| id.map(|id| &self.texts[id])).collect();
        likely
            .into_iter()
            .zip(known)
            .zip(texts)
            .map(|((id, known), text)| id.filter(|_| known == Some(text)))
            .collect()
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
fn widen(hash: u32) -> u64 {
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

    fn lists(ragged: &Ragged<usize, usize>) -> Vec<Vec<usize>> {
        ragged.rows().map(|(_, row)| row.to_vec()).collect()
    }

    #[test]
    fn pairs_become_rows_sets_and_their_transpose() {
        let ragged = Ragged::from_pairs(3, [(2, 1), (0, 0), (2, 0), (2, 1)].into_iter());
        assert_eq!(lists(&ragged), [vec![0], vec![], vec![1, 0, 1]]);
        let sets = ragged.into_sets();
        assert_eq!(lists(&sets), [vec![0], vec![], vec![0, 1]]);
        assert_eq!(lists(&sets.transposed(2)), [vec![0, 2], vec![2]]);
    }

    #[test]
    fn retain_drops_rows_and_items() {
        let mut ragged = Ragged::from_pairs(3, [(0, 1), (1, 2), (2, 3), (2, 4)].into_iter());
        ragged.retain(|row| row != 1, |&item| item != 3);
        assert_eq!(lists(&ragged), [vec![1], vec![4]]);
    }

    #[test]
    fn interning_numbers_distinct_strings() {
        let mut interner = Interner::<usize>::default();
        assert_eq!(["b", "", "b", "a"].map(|text| interner.intern(text)), [0, 1, 0, 2]);
        assert_eq!((interner.find("a"), interner.find("c"), &interner[0]), (Some(2), None, "b"));
    }
}
