//! Containers that hold millions of rows in a few allocations.

use std::ops::Index;

use rayon::prelude::*;
pub use typed_index_collections::TiVec as Column;

/// What the ids of [`super::id`] have in common.
pub trait Id: Copy + From<usize> + Into<usize> {}
impl<I: Copy + From<usize> + Into<usize>> Id for I {}

/// A column of `len` copies of `value`.
pub fn filled<I, T: Clone>(value: T, len: usize) -> Column<I, T> {
    vec![value; len].into()
}

/// A column of `len` values, computed on all threads.
pub fn tabulated<I: Id, T: Send>(len: usize, value: impl Fn(I) -> T + Sync) -> Column<I, T> {
    (0..len)
        .into_par_iter()
        .with_min_len(1 << 12)
        .map(|row| value(row.into()))
        .collect::<Vec<_>>()
        .into()
}

/// Keeps the rows that `keep` marks.
pub fn retain_rows<I, T>(column: &mut Column<I, T>, keep: &Column<I, bool>) {
    let mut keep = keep.iter();
    column.retain(|_| keep.next() == Some(&true));
}

/// The hashes that occur more than once. A sieve of bits, which fits the processor's cache, leaves only a few hashes to be sorted.
pub fn repeated(hashes: &[u64]) -> Vec<u64> {
    let words = (hashes.len() / 8).next_power_of_two();
    let place = |hash: u64| ((hash >> 6) as usize & (words - 1), 1_u64 << (hash % 64));
    let mut sieve = vec![(0, 0); words];
    for (word, bit) in hashes.iter().map(|&hash| place(hash)) {
        let (once, twice) = &mut sieve[word];
        *twice |= *once & bit;
        *once |= bit;
    }
    let is_suspect = |&hash: &u64| sieve[place(hash).0].1 & place(hash).1 != 0;
    let mut suspects: Vec<_> = hashes.par_iter().copied().filter(is_suspect).collect();
    suspects.par_sort_unstable();
    suspects.chunk_by(u64::eq).filter(|equal| equal.len() > 1).map(|equal| equal[0]).collect()
}

fn span<I: Id>(ends: &Column<I, usize>, row: I) -> std::ops::Range<usize> {
    let row: usize = row.into();
    row.checked_sub(1).map_or(0, |previous| ends.raw[previous])..ends.raw[row]
}

/// The rows to preload when `row` is reached, among `count` that are gone through in order.
pub(in crate::model) fn due_for_preloading(
    row: impl Id,
    count: usize,
) -> Option<std::ops::Range<usize>> {
    const AHEAD: usize = 64;
    let first: usize = row.into();
    first.is_multiple_of(AHEAD).then(|| first..count.min(first + AHEAD))
}

/// The most rows that are preloaded at once.
pub(in crate::model) const PRELOADED: usize = 256;

/// Fetches the rows into the processor's cache all at once, which is much faster than one by one.
fn preload<I: Id, T: Copy>(ends: &Column<I, usize>, items: &[T], rows: impl Iterator<Item = I>) {
    let mut starts = [0; PRELOADED];
    let count =
        starts.iter_mut().zip(rows).map(|(start, row)| *start = span(ends, row).start).count();
    for &start in &starts[..count] {
        std::hint::black_box(items.get(start).copied());
    }
}

/// An optional number per row. It takes no memory beyond the last row that has one.
#[derive(Clone, Default)]
pub struct Numbers<I>(Column<I, f64>);

impl<I: Id> Numbers<I> {
    #[inline]
    pub fn get(&self, row: I) -> Option<f64> {
        self.0.get(row).copied().and_then(crate::model::finite)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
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

    pub fn add_to_last(&mut self, item: T) {
        self.items.push(item);
        *self.ends.last_mut().expect("there is a row") += 1;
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

    pub fn preload(&self, rows: impl Iterator<Item = I>) {
        preload(&self.ends, &self.items, rows);
    }

    pub fn row_mut(&mut self, row: I) -> &mut [T] {
        &mut self.items[span(&self.ends, row)]
    }

    /// Changes the rows on all threads, each of which takes runs of neighbours in their order.
    pub fn par_update(&mut self, update: impl Fn(I, &mut [T]) + Sync)
    where
        T: Send,
    {
        const ROWS_PER_RUN: usize = 1024;
        let (ends, mut rest) = (&self.ends.raw, &mut self.items[..]);
        let start = |row: usize| row.checked_sub(1).map_or(0, |previous| ends[previous]);
        let runs = (0..ends.len()).step_by(ROWS_PER_RUN).filter_map(|first| {
            let rows = first..ends.len().min(first + ROWS_PER_RUN);
            Some((rest.split_off_mut(..start(rows.end) - start(first))?, rows))
        });
        runs.collect::<Vec<_>>().into_par_iter().for_each(|(items, rows)| {
            let offset = start(rows.start);
            rows.for_each(|row| {
                update(row.into(), &mut items[start(row) - offset..ends[row] - offset])
            });
        });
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
        let (mut kept, mut start) = (0, 0);
        for end in &mut self.ends {
            self.items[start..*end].sort_unstable();
            for position in start..*end {
                if position == start || self.items[position] != self.items[kept - 1] {
                    self.items[kept] = self.items[position];
                    kept += 1;
                }
            }
            start = std::mem::replace(end, kept);
        }
        self.items.truncate(kept);
        self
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

    pub fn preload(&self, rows: impl Iterator<Item = I>) {
        preload(&self.ends, self.text.as_bytes(), rows);
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }

    /// For peptides, since a mass spectrum cannot tell the two apart.
    pub fn take_i_for_l(&mut self) {
        self.text = self.text.replace('I', "L");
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
    fn only_equal_hashes_are_repeats() {
        // These share a bit of the sieve.
        let mut hashes: Vec<u64> = (0..1000).map(|high| high << 32).collect();
        assert!(repeated(&hashes).is_empty() && repeated(&[]).is_empty());
        hashes.push(7 << 32);
        assert_eq!((repeated(&hashes), repeated(&[5, 5, 5])), (vec![7 << 32], vec![5]));
    }

    #[test]
    fn retain_drops_rows_and_items() {
        let mut ragged = Ragged::from_pairs(3, [(0, 1), (1, 2), (2, 3), (2, 4)].into_iter());
        ragged.retain(|row| row != 1, |&item| item != 3);
        assert_eq!(lists(&ragged), [vec![1], vec![4]]);
    }
}
