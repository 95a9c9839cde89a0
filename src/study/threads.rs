//! The threads that studies run on.

use super::{RunOptions, StudyError};

/// Runs `work` on as many threads as the options ask for.
pub(super) fn on_threads<T: Send>(
    options: &RunOptions,
    work: impl FnOnce() -> Result<T, StudyError> + Send,
) -> Result<T, StudyError> {
    options.validate()?;
    match options.threads {
        Some(threads) if threads != rayon::current_num_threads() => {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            pool.map_err(|error| StudyError::Threads(error.to_string()))?
                .install(work)
        }
        // From inside the pool, a barrier costs no hand-over between threads.
        _ => rayon::scope(|_| work()),
    }
}
