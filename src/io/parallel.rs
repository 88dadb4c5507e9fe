//! An ordered pipeline: jobs are handed out one by one, worked on in parallel, and delivered in
//! their original order. Readers and writers use it, so their results never depend on threads.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::{Duration, Instant};

use crate::base::error::Result;

/// How far the workers may get ahead of the delivery.
const JOBS_PER_THREAD: usize = 3;

/// Calls `work` for every job that `next` yields, and `deliver` with each result in job order. The
/// first error in that order ends the pipeline.
///
/// Processors differ in speed, so a worker that is early leaves its result behind and takes the
/// next job. Whoever finishes the oldest job delivers all that are ready.
///
/// No closure may wait for other rayon jobs, because the workers block while the queue is full.
pub fn in_order<Job, Done: Send>(
    next: impl FnMut() -> Result<Option<Job>> + Send,
    work: impl Fn(Job) -> Done + Sync,
    deliver: impl FnMut(Done) -> Result<()> + Send,
) -> Result<()> {
    let threads = rayon::current_num_threads();
    let (source, deliver) = (Mutex::new(Some(next)), Mutex::new(deliver));
    let queue = Queue::with_room(JOBS_PER_THREAD * threads);
    let take = || {
        let mut source = lock_without_sleeping(&source);
        let next = source.as_mut().filter(|_| queue.wait_for_room())?;
        let job = next().transpose();
        source.take_if(|_| !matches!(job, Some(Ok(_))));
        job.map(|job| (queue.reserve(), job))
    };
    let worker = || {
        let _guard = StopOnPanic(&queue);
        while let Some((number, job)) = take() {
            crate::base::interrupt::check();
            queue.hand_in(number, job.map(&work), |done| lock(&deliver)(done));
        }
    };
    rayon::scope(|scope| (0..threads).for_each(|_| scope.spawn(|_| worker())));
    lock(&queue.state).outcome.take().unwrap_or(Ok(()))
}

struct Queue<Done> {
    state: Mutex<State<Done>>,
    room: usize,
    changed: Condvar,
}

struct State<Done> {
    /// One for each job that is under way, filled while its result waits.
    slots: VecDeque<Option<Result<Done>>>,
    /// The number of the job in the first slot.
    delivered: usize,
    /// Set when the pipeline stops early.
    outcome: Option<Result<()>>,
}

impl<Done> Queue<Done> {
    fn with_room(room: usize) -> Self {
        let state = State { slots: VecDeque::new(), delivered: 0, outcome: None };
        Self { state: Mutex::new(state), room, changed: Condvar::new() }
    }

    /// Says whether to go on.
    fn wait_for_room(&self) -> bool {
        let is_full =
            |state: &mut State<Done>| state.outcome.is_none() && state.slots.len() >= self.room;
        let state = self.changed.wait_while(lock(&self.state), is_full);
        state.unwrap_or_else(PoisonError::into_inner).outcome.is_none()
    }

    fn reserve(&self) -> usize {
        let mut state = lock(&self.state);
        state.slots.push_back(None);
        state.delivered + state.slots.len() - 1
    }

    /// The first slot stays in place, empty, during its delivery, which keeps others from starting one.
    fn hand_in(&self, number: usize, done: Result<Done>, deliver: impl Fn(Done) -> Result<()>) {
        let mut state = lock(&self.state);
        let slot = number - state.delivered;
        state.slots[slot] = Some(done);
        while state.outcome.is_none()
            && let Some(done) = state.slots.front_mut().and_then(Option::take)
        {
            drop(state);
            if let Err(error) = done.and_then(&deliver) {
                return self.stop(Err(error));
            }
            state = lock(&self.state);
            state.slots.pop_front();
            state.delivered += 1;
            self.changed.notify_all();
        }
    }

    fn stop(&self, outcome: Result<()>) {
        lock(&self.state).outcome.get_or_insert(outcome);
        self.changed.notify_all();
    }
}

/// The others would wait forever for a job that has panicked. rayon passes the panic on.
struct StopOnPanic<'q, Done>(&'q Queue<Done>);

impl<Done> Drop for StopOnPanic<'_, Done> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.stop(Ok(()));
        }
    }
}

/// Most waits are shorter than it takes to wake a thread, above all in a virtual machine.
fn lock_without_sleeping<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    const LONGEST: Duration = Duration::from_millis(1);
    let start = Instant::now();
    while matches!(mutex.try_lock(), Err(TryLockError::WouldBlock)) && start.elapsed() < LONGEST {
        std::thread::yield_now();
    }
    lock(mutex)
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
    use std::sync::atomic::AtomicUsize;
    use std::sync::atomic::Ordering::SeqCst;

    use super::*;
    use crate::base::error::Error;

    const THREADS: usize = 4;

    fn on_threads<T: Send>(task: impl FnOnce() -> T + Send) -> T {
        rayon::ThreadPoolBuilder::new().num_threads(THREADS).build().unwrap().install(task)
    }

    fn fail_from(limit: u32, job: u32) -> Result<u32> {
        if job < limit { Ok(job) } else { Err(Error::illegal(job.to_string())) }
    }

    fn collect(unreadable: u32, undeliverable: u32) -> (Vec<u32>, Result<()>) {
        let (mut jobs, mut seen) = (0..500, Vec::new());
        let next = || jobs.next().map(|job| fail_from(unreadable, job)).transpose();
        let deliver = |job| fail_from(undeliverable, job).map(|job| seen.push(job));
        let outcome = on_threads(|| in_order(next, |job| job, deliver));
        (seen, outcome)
    }

    #[test]
    fn delivers_in_order() {
        let (seen, outcome) = collect(u32::MAX, u32::MAX);
        assert!(outcome.is_ok());
        assert_eq!(seen, (0..500).collect::<Vec<_>>());
    }

    #[test]
    fn stops_at_the_first_error() {
        for (unreadable, undeliverable) in [(70, 71), (71, 70)] {
            let (seen, outcome) = collect(unreadable, undeliverable);
            assert_eq!(outcome.unwrap_err().to_string(), "70.");
            assert_eq!(seen, (0..70).collect::<Vec<_>>());
        }
    }

    #[test]
    fn the_others_pass_a_slow_job_until_the_queue_is_full() {
        let (room, started, mut jobs) = (JOBS_PER_THREAD * THREADS, AtomicUsize::new(0), 0..500);
        let work = |job| {
            started.fetch_add(1, SeqCst);
            while job == 0 && started.load(SeqCst) < room {
                std::thread::yield_now();
            }
            job
        };
        let deliver = |job| {
            assert!(started.load(SeqCst) <= job + room);
            Ok(())
        };
        on_threads(|| in_order(|| Ok(jobs.next()), work, deliver)).unwrap();
    }

    #[test]
    #[should_panic(expected = "a bug")]
    fn a_panic_leaves_no_worker_waiting() {
        let mut jobs = 0..500;
        let work = |job| assert_ne!(job, 7, "a bug");
        let _ = on_threads(|| in_order(|| Ok(jobs.next()), work, Ok));
    }
}
