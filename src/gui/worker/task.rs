//! One piece of work on its own thread, which can be paced, paused, stepped, stopped and watched.

use std::ops::ControlFlow;
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, TryRecvError, bounded, unbounded};

use super::pace::{Advance, Pace};
use super::{Crash, Worker, contain_panic};
use crate::study::threads::holding;

/// A progress report that can stand in for an older one that nobody read.
pub(crate) trait Coalesce {
    /// Takes over whatever of `unread` must not be lost.
    fn absorb(&mut self, unread: Self);
}

impl Coalesce for () {
    fn absorb(&mut self, (): Self) {}
}

/// How work goes on from a report.
#[derive(Clone, Copy, Default)]
pub(crate) struct Gait {
    pub(crate) pace: Pace,
    pub(crate) is_held: bool,
}

enum Order {
    Pause,
    Resume,
    Step,
    Pace(Pace),
    Stop,
}

/// The front end's handle on running work. Dropping it stops the work at its next report.
pub(crate) struct Task<Progress, Output> {
    orders: Sender<Order>,
    progress: Receiver<Progress>,
    output: Receiver<Result<Output, Crash>>,
}

impl<Progress: Send + 'static, Output: Send + 'static> Task<Progress, Output> {
    pub(crate) fn spawn(
        worker: &Worker,
        work: impl FnOnce(&mut Link<Progress>) -> Output + Send + 'static,
    ) -> Self {
        Self::spawn_at(worker, Gait::default(), work)
    }

    /// Work that begins held goes as far as its first report.
    pub(crate) fn spawn_at(
        worker: &Worker,
        gait: Gait,
        work: impl FnOnce(&mut Link<Progress>) -> Output + Send + 'static,
    ) -> Self {
        let (orders, orders_in) = unbounded();
        let (progress_out, progress) = bounded(1);
        let (output_out, output) = bounded(1);
        let mut link = Link {
            worker: worker.clone(),
            orders: orders_in,
            progress: progress_out,
            unread: progress.clone(),
            gait,
            steps: 0,
            released: Instant::now(),
            stopped: false,
        };
        let unfinished = worker.begin();
        // If the system refuses the thread, the sender is dropped and `finished` says so.
        let _ = thread::Builder::new().name("worker".into()).spawn(move || {
            let _ = output_out.send(contain_panic(|| work(&mut link)));
            drop(unfinished);
        });
        Self {
            orders,
            progress,
            output,
        }
    }

    pub(crate) fn set_paused(&self, paused: bool) {
        let order = if paused { Order::Pause } else { Order::Resume };
        let _ = self.orders.send(order);
    }

    /// Lets paused work go on until it has more to show.
    pub(crate) fn step(&self) {
        let _ = self.orders.send(Order::Step);
    }

    pub(crate) fn set_pace(&self, pace: Pace) {
        let _ = self.orders.send(Order::Pace(pace));
    }

    pub(crate) fn stop(&self) {
        let _ = self.orders.send(Order::Stop);
    }

    /// The newest report since the last call.
    pub(crate) fn progress(&self) -> Option<Progress> {
        self.progress.try_recv().ok()
    }

    /// The result, once the work has ended. The task is then of no more use.
    pub(crate) fn finished(&self) -> Option<Result<Output, Crash>> {
        match self.output.try_recv() {
            Ok(output) => Some(output),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => {
                Some(Err(Crash("its thread could not be started".into())))
            }
        }
    }
}

/// The work's side of a [`Task`].
pub(crate) struct Link<Progress> {
    worker: Worker,
    orders: Receiver<Order>,
    progress: Sender<Progress>,
    unread: Receiver<Progress>,
    gait: Gait,
    /// Those that have been asked for and not yet finished.
    steps: usize,
    /// When the work went on after its last report.
    released: Instant,
    stopped: bool,
}

impl<Progress: Coalesce> Link<Progress> {
    /// Replaces the unread report, so a slow reader neither stalls the work nor fills memory.
    /// Waits while the task is paused, and breaks once it is stopped.
    pub(crate) fn report(&mut self, progress: Progress) -> ControlFlow<()> {
        self.report_after(Advance::Step, progress)
    }

    /// The same, and waits for as long as the pace asks.
    pub(super) fn report_after(
        &mut self,
        advance: Advance,
        mut progress: Progress,
    ) -> ControlFlow<()> {
        if let Ok(unread) = self.unread.try_recv() {
            progress.absorb(unread);
        }
        let _ = self.progress.try_send(progress);
        (self.worker.wake)();
        if advance != Advance::Unseen {
            self.steps = self.steps.saturating_sub(1);
        }
        holding(|| self.obey_orders(advance));
        self.released = Instant::now();
        if self.stopped {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    /// The generations that a search should do before its next report.
    pub(super) fn stride(&self) -> Option<usize> {
        (self.gait.is_held.then_some(1)).or(self.gait.pace.stride())
    }

    fn obey_orders(&mut self, advance: Advance) {
        while !self.stopped {
            let rest = match advance {
                Advance::Generations(count) if !self.gait.is_held => self.gait.pace.time_of(count),
                _ => Duration::ZERO,
            };
            let order = if self.gait.is_held && self.steps == 0 {
                self.orders.recv().map_err(RecvTimeoutError::from)
            } else {
                self.orders.recv_deadline(self.released + rest)
            };
            match order {
                Ok(Order::Pause) => (self.gait.is_held, self.steps) = (true, 0),
                Ok(Order::Resume) => self.gait.is_held = false,
                Ok(Order::Step) => self.steps += 1,
                Ok(Order::Pace(pace)) => self.gait.pace = pace,
                Ok(Order::Stop) | Err(RecvTimeoutError::Disconnected) => self.stopped = true,
                Err(RecvTimeoutError::Timeout) => break,
            }
        }
    }
}
