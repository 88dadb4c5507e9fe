//! Work on several threads, with results in a fixed order.
//!
//! rayon's iterators are compiled anew wherever they are used, which adds up in the first build. These
//! functions share one copy of them. A loop that does very little for each of millions of rows is
//! better served by `model::tabulated`.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// So many that a few slow items do not leave the other threads idle.
const PARTS_PER_THREAD: usize = 128;

/// Does both, side by side if a thread is free.
pub fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut a, mut b) = (None, None);
    do_both(Box::new(|| a = Some(first())), Box::new(|| b = Some(second())));
    a.zip(b).expect("both have been done")
}

type Task<'a> = Box<dyn FnOnce() + Send + 'a>;

fn do_both(first: Task, second: Task) {
    rayon::join(first, second);
}

/// The result of `work` for each of the items.
pub fn map<'a, T: Sync, R: Send>(items: &'a [T], work: impl Fn(&'a T) -> R + Sync) -> Vec<R> {
    map_range(items.len(), |at| work(&items[at]))
}

/// The result of `work` for each number below `count`.
pub fn map_range<R: Send>(count: usize, work: impl Fn(usize) -> R + Sync) -> Vec<R> {
    let size = count.div_ceil(PARTS_PER_THREAD * rayon::current_num_threads()).max(1);
    let mut parts = Vec::new();
    parts.resize_with(count.div_ceil(size), Mutex::default);
    do_each(parts.len(), &|part| {
        let results: Vec<R> = (part * size..count.min((part + 1) * size)).map(&work).collect();
        *parts[part].lock().unwrap_or_else(PoisonError::into_inner) = results;
    });
    let mut all = Vec::with_capacity(count);
    for part in parts {
        all.append(&mut part.into_inner().unwrap_or_else(PoisonError::into_inner));
    }
    all
}

fn do_each(count: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(task);
}

#[cfg(test)]
mod tests {
    #[test]
    fn results_keep_the_order_of_their_items() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
        for count in [0, 1, 383, 384, 385, 10_001] {
            let items: Vec<usize> = (0..count).collect();
            let (doubled, sum) = pool.install(|| {
                super::join(|| super::map(&items, |item| 2 * item), || items.iter().sum::<usize>())
            });
            assert!(doubled.iter().copied().eq((0..2 * count).step_by(2)));
            assert_eq!(2 * sum, count * count.saturating_sub(1));
        }
    }
}
