//! An ordered pipeline: jobs are handed out one by one, worked on in parallel, and delivered in
//! their original order. Readers and writers use it, so their results never depend on threads.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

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
        state: Mutex::new(State { serving: 0, sink, error: None, stopped: false }),
        advanced: Condvar::new(),
    };
    let worker = || {
        while !lock(&queue.state).stopped {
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
    advanced: Condvar,
}

struct State<'s, Sink> {
    serving: usize,
    sink: &'s mut Sink,
    error: Option<Error>,
    stopped: bool,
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
        if !state.stopped {
            state.error = delivery(state.sink).err();
            state.stopped = state.error.is_some();
        }
    }

    fn wait(&self) -> MutexGuard<'q, State<'s, Sink>> {
        let waiting = |state: &mut State<Sink>| state.serving != self.number;
        let mut state = lock(&self.queue.state);
        while waiting(&mut state) {
            state = self.queue.advanced.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        state
    }
}

/// Advancing on drop means that a job which panics does not leave the others waiting.
impl<Sink> Drop for Turn<'_, '_, Sink> {
    fn drop(&mut self) {
        let mut state = self.wait();
        state.serving += 1;
        state.stopped |= std::thread::panicking();
        self.queue.advanced.notify_all();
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
