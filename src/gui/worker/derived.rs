//! A value that is recomputed on another thread whenever its input changes.

use std::sync::Arc;

use super::Worker;
use super::task::Task;

/// A value, or the message that says why there is none.
type Answer<T> = Result<Arc<T>, String>;

/// Keeps the last answer while the next is computed. One computation runs at a time, so inputs
/// that come faster than answers are skipped.
pub(crate) struct Derived<Input, T> {
    asked: Option<Input>,
    task: Option<Task<(), Result<T, String>>>,
    answer: Option<Answer<T>>,
}

impl<Input, T> Default for Derived<Input, T> {
    fn default() -> Self {
        Self {
            asked: None,
            task: None,
            answer: None,
        }
    }
}

impl<Input, T> Derived<Input, T>
where
    Input: Clone + PartialEq + Send + 'static,
    T: Send + 'static,
{
    /// The newest answer, which may be to an earlier input. Call it on every frame.
    pub(crate) fn get(
        &mut self,
        worker: &Worker,
        input: Input,
        compute: impl FnOnce(&Input) -> Result<T, String> + Send + 'static,
    ) -> Option<Answer<T>> {
        if let Some(finished) = self.task.as_ref().and_then(Task::finished) {
            let answer = finished.unwrap_or_else(|crash| Err(crash.to_string()));
            self.answer = Some(answer.map(Arc::new));
            self.task = None;
        }
        if self.task.is_none() && self.asked.as_ref() != Some(&input) {
            self.asked = Some(input.clone());
            self.task = Some(Task::spawn(worker, move |_| compute(&input)));
        }
        self.answer.clone()
    }

    /// Whether the answer is to the latest input.
    pub(crate) fn is_current(&self) -> bool {
        self.task.is_none()
    }
}
