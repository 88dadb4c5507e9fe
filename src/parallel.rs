//! An ordered pipeline: jobs are handed out one by one, worked on in parallel, and delivered in
//! their original order. Readers and writers use it, so their results never depend on threads.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};

/// Calls `work` for every job that `next` yields. `work` prepares what it can on its own, then
/// passes the rest to [`Turn::deliver`]. The first error in job order ends the pipeline.
///
/// `work` must not wait for other rayon jobs, because its neighbours block until it has delivered.
pub fn in_order<Job, Sink: Send>(
    next: impl FnMut() -> Result<Option<Job>> + Send,
    sink: &mut Sink,
    work: impl Fn(Job, Turn<'_, '_, Sink>) + Sync,
) -> Result<()> {
    let source = Mutex::new((0, next));
    let queue = Queue {
        state: Mutex::new(State { sink, error: None }),
        serving: AtomicUsize::new(0),
        stopped: AtomicBool::new(false),
        advanced: Condvar::new(),
    };
    let worker = || {
        while !queue.stopped.load(Relaxed) {
            stay_awake_while(|| matches!(source.try_lock(), Err(TryLockError::WouldBlock)));
            let mut source = lock(&source);
            let turn = Turn { number: source.0, queue: &queue };
            source.0 += 1;
            let job = source.1();
            drop(source);
            match job {
                Ok(Some(job)) => work(job, turn),
                Ok(None) => break,
                Err(error) => turn.deliver(|_| Err(error)),
            }
        }
    };
    rayon::scope(|scope| {
        (0..rayon::current_num_threads()).for_each(|_| scope.spawn(|_| worker()));
    });
    lock(&queue.state).error.take().map_or(Ok(()), Err)
}

struct Queue<'s, Sink> {
    state: Mutex<State<'s, Sink>>,
    /// These change only under the lock, but can be read during a delivery.
    serving: AtomicUsize,
    stopped: AtomicBool,
    advanced: Condvar,
}

struct State<'s, Sink> {
    sink: &'s mut Sink,
    error: Option<Error>,
}

/// One job's place in the queue for the sink.
pub struct Turn<'q, 's, Sink> {
    number: usize,
    queue: &'q Queue<'s, Sink>,
}

impl<'q, 's, Sink> Turn<'q, 's, Sink> {
    /// Waits for all earlier jobs, then runs `delivery` unless one of them failed.
    pub fn deliver(self, delivery: impl FnOnce(&mut Sink) -> Result<()>) {
        let mut state = self.wait();
        if !self.queue.stopped.load(Relaxed) {
            state.error = delivery(state.sink).err();
            self.queue.stopped.store(state.error.is_some(), Relaxed);
        }
    }

    fn wait(&self) -> MutexGuard<'q, State<'s, Sink>> {
        let waiting = || self.queue.serving.load(Relaxed) != self.number;
        stay_awake_while(waiting);
        let mut state = lock(&self.queue.state);
        while waiting() {
            state = self.queue.advanced.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        state
    }
}

/// Advancing on drop means that a job which panics does not leave the others waiting.
impl<Sink> Drop for Turn<'_, '_, Sink> {
    fn drop(&mut self) {
        let state = self.wait();
        self.queue.stopped.fetch_or(std::thread::panicking(), Relaxed);
        self.queue.serving.fetch_add(1, Relaxed);
        drop(state);
        self.queue.advanced.notify_all();
    }
}

/// Most waits are shorter than it takes to wake a thread, above all in a virtual machine.
fn stay_awake_while(is_waiting: impl Fn() -> bool) {
    const LONGEST: Duration = Duration::from_millis(1);
    let start = Instant::now();
    while is_waiting() && start.elapsed() < LONGEST {
        std::thread::yield_now();
    }
}

/// Workers' tools that are costly to make, between two jobs.
pub struct Spares<T>(Mutex<Vec<T>>);

impl<T> Default for Spares<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Spares<T> {
    pub fn take(&self) -> Option<T> {
        lock(&self.0).pop()
    }

    pub fn keep(&self, spare: Option<T>) {
        lock(&self.0).extend(spare);
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn collect_until(failing: u32) -> (Vec<u32>, Result<()>) {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
        let (mut jobs, mut seen) = (0..500, Vec::new());
        let work = |job: u32, turn: Turn<Vec<u32>>| {
            turn.deliver(|seen| {
                seen.push(job);
                if job < failing { Ok(()) } else { Err(Error::illegal(job.to_string())) }
            });
        };
        let outcome = pool.install(|| in_order(|| Ok(jobs.next()), &mut seen, work));
        (seen, outcome)
    }

    #[test]
    fn delivers_in_order() {
        let (seen, outcome) = collect_until(u32::MAX);
        assert!(outcome.is_ok());
        assert_eq!(seen, (0..500).collect::<Vec<_>>());
    }

    #[test]
    fn stops_at_the_first_error() {
        let (seen, outcome) = collect_until(70);
        assert_eq!(outcome.unwrap_err().to_string(), "70.");
        assert_eq!(seen.len(), 71);
    }
}
