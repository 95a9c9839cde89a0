//! Runs work away from a front end's thread: commands go in and coalesced events come out.
//!
//! No call here waits for the work, except [`Queue::finish`]. There are three ways to hand it over:
//! a [`Task`] for a long [`Job`], a [`Derived`] value for what is recomputed when its input changes,
//! and a [`Queue`] for errands whose order matters.

mod derived;
pub(crate) mod job;
mod pace;
mod queue;
mod task;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

pub(crate) use derived::Derived;
pub(crate) use job::{Finished, Job, JobReport};
pub(crate) use pace::Pace;
pub(crate) use queue::Queue;
pub(crate) use task::{Coalesce, Gait, Link, Task};

/// Starts work on other threads and wakes the front end when there is something to collect.
#[derive(Clone)]
pub(crate) struct Worker {
    wake: Arc<dyn Fn() + Send + Sync>,
    unfinished: Arc<AtomicUsize>,
}

impl Worker {
    pub(crate) fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self {
            wake: Arc::new(wake),
            unfinished: Arc::default(),
        }
    }

    /// Whether any work has yet to deliver its result.
    pub(crate) fn is_busy(&self) -> bool {
        self.unfinished.load(Ordering::Acquire) > 0
    }

    fn begin(&self) -> Unfinished {
        self.unfinished.fetch_add(1, Ordering::AcqRel);
        Unfinished(self.clone())
    }
}

/// Counts as unfinished work until it is dropped, which wakes the front end.
struct Unfinished(Worker);

impl Drop for Unfinished {
    fn drop(&mut self) {
        self.0.unfinished.fetch_sub(1, Ordering::AcqRel);
        (self.0.wake)();
    }
}

/// Work that ended without a result. The front end goes on, so that the user's mission is not lost.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("an internal error ended the computation: {0}")]
pub(crate) struct Crash(String);

fn contain_panic<T>(work: impl FnOnce() -> T) -> Result<T, Crash> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| panic.downcast_ref::<&str>().copied());
        Crash(text.unwrap_or("no message").to_owned())
    })
}

#[cfg(test)]
mod tests;
