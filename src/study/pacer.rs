//! The one loop by which every long job reports its progress, and stops when it is told to or its time is up.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use super::ending::Ending;
use super::threads::study_time;

/// About the rate at which a window is drawn.
pub(super) const REPORT_INTERVAL: Duration = Duration::from_millis(33);
/// Steps that ignore their slice must not let it overflow.
const LONGEST_SLICE: usize = 1 << 20;

/// The generations that a watcher wants between two reports. It can change them at any report,
/// and they change no result. Without any, the search runs at full speed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stride(Arc<AtomicUsize>);

impl Stride {
    pub(crate) fn set(&self, generations: Option<usize>) {
        self.0.store(generations.unwrap_or(0), Ordering::Relaxed);
    }

    fn generations(&self) -> Option<usize> {
        Some(self.0.load(Ordering::Relaxed)).filter(|generations| *generations > 0)
    }
}

/// When work must end, if ever. The time for which its study is held does not count.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Deadline(Option<Instant>);

impl Deadline {
    pub(crate) fn after(limit: Option<Duration>) -> Self {
        Self(limit.and_then(|limit| study_time().checked_add(limit)))
    }

    pub(super) fn time_left(self) -> Option<Duration> {
        self.0
            .map(|end| end.saturating_duration_since(study_time()))
    }

    /// The end of a share of the time that is left.
    pub(super) fn share(self, share: f64) -> Self {
        Self::after(self.time_left().map(|left| left.mul_f64(share.min(1.0))))
    }

    pub(super) fn has_passed(self) -> bool {
        self.time_left() == Some(Duration::ZERO)
    }
}

/// Keeps the time of one stage of a study.
pub(super) struct Pacer {
    deadline: Deadline,
    interval: Duration,
    reported: Option<Instant>,
    stride: Option<Stride>,
}

impl Pacer {
    pub(super) fn until(deadline: Deadline) -> Self {
        Self::every(REPORT_INTERVAL, deadline)
    }

    pub(super) fn every(interval: Duration, deadline: Deadline) -> Self {
        Self {
            deadline,
            interval,
            reported: None,
            stride: None,
        }
    }

    /// While the stride is set, each slice of [`Self::run`] is that long, and is reported.
    pub(super) fn with_stride(self, stride: Option<Stride>) -> Self {
        Self { stride, ..self }
    }

    /// Reports if that is due, and says why the work must end, if it must. For work that has its own loop.
    pub(super) fn check(
        &mut self,
        report: impl FnOnce() -> ControlFlow<()>,
    ) -> ControlFlow<Ending> {
        if self.reported.is_none_or(|at| at.elapsed() >= self.interval) {
            report().map_break(|()| Ending::Stopped)?;
            self.reported = Some(Instant::now());
        }
        if self.deadline.has_passed() {
            return ControlFlow::Break(Ending::TimeLimit);
        }
        ControlFlow::Continue(())
    }

    /// Repeats `step` until it breaks with an answer, or until the work is cut short.
    ///
    /// Each step is told how many units of its work should fill an interval. Slices are as long as
    /// reporting allows, since each ends with the threads waiting for one another.
    pub(super) fn run<Work, Answer>(
        mut self,
        work: &mut Work,
        mut step: impl FnMut(&mut Work, usize) -> ControlFlow<Answer>,
        mut report: impl FnMut(&mut Work) -> ControlFlow<()>,
    ) -> Result<Answer, Ending> {
        let mut slice = 1_usize;
        loop {
            if let Some(generations) = self.stride.as_ref().and_then(Stride::generations) {
                (slice, self.reported) = (generations, None);
            }
            let started = Instant::now();
            if let ControlFlow::Break(answer) = step(work, slice) {
                return Ok(answer);
            }
            slice = if started.elapsed() < self.interval {
                (slice * 2).min(LONGEST_SLICE)
            } else {
                slice.div_ceil(2)
            };
            if let ControlFlow::Break(ending) = self.check(|| report(work)) {
                return Err(ending);
            }
        }
    }
}

pub(super) fn go_on_if(condition: bool) -> ControlFlow<()> {
    if condition {
        ControlFlow::Continue(())
    } else {
        ControlFlow::Break(())
    }
}
