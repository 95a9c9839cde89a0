//! The threads that studies run on. They are the library's own, so that their stacks are ample
//! whoever calls, and rayon's global pool is left to the program.

use std::cell::OnceCell;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::error::StudyError;
use super::options::RunOptions;

/// A program that depends on this crate may build it unoptimised, and each temporary of an inlined
/// SIMD kernel then has its own place in the frame. A search with AVX2 then takes 2.4 MiB, where
/// a thread has 2 by default. Only the pages that are used take memory.
const STACK_BYTES: usize = 32 << 20;
/// Enough for the studies that the window runs side by side.
const MOST_IDLE_POOLS: usize = 4;

/// Oldest first, each with the number of threads that was asked for.
type IdlePools = Vec<(Option<usize>, ThreadPool)>;

thread_local! {
    /// Each thread of our own pools has that of its pool, which runs one study at a time.
    static CLOCK: OnceCell<Arc<Mutex<Clock>>> = const { OnceCell::new() };
}

/// A study's time, which stands still while its watcher holds it.
#[derive(Default)]
struct Clock {
    behind: Duration,
    held_since: Option<Instant>,
}

/// None on a thread that is not ours.
fn with_clock<T>(read: impl FnOnce(&mut Clock) -> T) -> Option<T> {
    CLOCK.with(|clock| {
        let mut clock = clock.get()?.lock().unwrap_or_else(PoisonError::into_inner);
        Some(read(&mut clock))
    })
}

/// The present, less the time for which the study on this thread has been held.
pub(super) fn study_time() -> Instant {
    let now = Instant::now();
    let read = |clock: &mut Clock| clock.held_since.unwrap_or(now).checked_sub(clock.behind);
    with_clock(read).flatten().unwrap_or(now)
}

/// For a watcher that waits: the time does not count against the limit of this thread's study.
pub(crate) fn holding<T>(wait: impl FnOnce() -> T) -> T {
    with_clock(|clock| *clock.held_since.get_or_insert_with(Instant::now));
    let answer = wait();
    with_clock(|clock| {
        clock.behind += (clock.held_since.take()).map_or(Duration::ZERO, |since| since.elapsed());
    });
    answer
}

/// Runs `work` on as many threads as the options ask for.
pub(crate) fn on_threads<T: Send>(
    options: &RunOptions,
    work: impl FnOnce() -> Result<T, StudyError> + Send,
) -> Result<T, StudyError> {
    options.validate()?;
    on_pool(options.threads, work)?
}

/// Without a number, a study within a study shares its threads, and any other has rayon's default:
/// `RAYON_NUM_THREADS`, or one for each core.
///
/// Studies that run at the same time have a pool each. In a shared one, a thread that waits at a
/// barrier would take up another study, and its own would stand still until that one ended.
pub(crate) fn on_pool<T: Send>(
    threads: Option<usize>,
    work: impl FnOnce() -> T + Send,
) -> Result<T, StudyError> {
    let is_ours = CLOCK.with(|clock| clock.get().is_some());
    if is_ours && threads.is_none_or(|threads| threads == rayon::current_num_threads()) {
        return Ok(work());
    }
    let pool = take_idle(threads).map_or_else(|| new_pool(threads), Ok)?;
    let result = install(&pool, || {
        with_clock(|clock| *clock = Clock::default());
        work()
    });
    let mut idle = idle_pools();
    if idle.len() == MOST_IDLE_POOLS {
        idle.remove(0);
    }
    idle.push((threads, pool));
    result
}

fn idle_pools() -> MutexGuard<'static, IdlePools> {
    static IDLE: Mutex<IdlePools> = Mutex::new(Vec::new());
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn take_idle(threads: Option<usize>) -> Option<ThreadPool> {
    let mut idle = idle_pools();
    let place = idle.iter().rposition(|(asked, _)| *asked == threads)?;
    Some(idle.remove(place).1)
}

fn new_pool(threads: Option<usize>) -> Result<ThreadPool, StudyError> {
    let clock = Arc::new(Mutex::new(Clock::default()));
    ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .stack_size(STACK_BYTES)
        .thread_name(|index| format!("grandtour-{index}"))
        .start_handler(move |_| CLOCK.with(|own| _ = own.set(clock.clone())))
        .build()
        .map_err(refused)
}

fn install<T: Send>(pool: &ThreadPool, work: impl FnOnce() -> T + Send) -> Result<T, StudyError> {
    if rayon::current_thread_index().is_none() {
        return Ok(pool.install(work));
    }
    // A thread of another pool would take up more of that pool's jobs while it waited, and so begin
    // every study of a parallel loop at once. Joining a plain thread blocks it.
    std::thread::scope(|scope| {
        let waiter = std::thread::Builder::new().spawn_scoped(scope, || pool.install(work));
        let joined = waiter.map_err(refused)?.join();
        Ok(joined.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

fn refused(cause: impl ToString) -> StudyError {
    StudyError::Threads(cause.to_string())
}

#[cfg(test)]
mod tests {
    use std::thread;

    use super::*;

    #[test]
    fn a_study_within_a_study_shares_its_threads_unless_it_asks_for_others() {
        let count = |threads| on_pool(threads, rayon::current_num_threads).unwrap();
        let inner = on_pool(Some(3), || [None, Some(3), Some(2)].map(count));
        assert_eq!(inner.unwrap(), [3, 3, 2]);
        assert_eq!(count(None), rayon::current_num_threads());
    }

    #[test]
    fn a_held_study_s_time_stands_still_on_all_its_threads() {
        let study = || {
            let (first, later) = holding(|| {
                let first = study_time();
                thread::sleep(Duration::from_millis(5));
                (first, rayon::broadcast(|_| study_time()))
            });
            assert_eq!(later, [first; 2]);
            assert!(study_time().elapsed() >= Duration::from_millis(5));
        };
        on_pool(Some(2), study).unwrap();
    }

    #[test]
    fn a_pool_is_used_again() {
        let threads = || on_pool(Some(7), || rayon::broadcast(|_| thread::current().id())).unwrap();
        // Other tests' pools may push this one out of the idle ones.
        assert!((0..20).any(|_| threads() == threads()));
    }

    #[test]
    fn a_paused_study_holds_up_no_other() {
        let both_running = std::sync::Barrier::new(2);
        let study = || on_pool(Some(1), || both_running.wait()).unwrap();
        thread::scope(|scope| {
            scope.spawn(study);
            study();
        });
    }
}
