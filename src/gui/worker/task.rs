//! One piece of work on its own thread, which can be paused, stopped and watched.

use std::ops::ControlFlow;
use std::thread;

use crossbeam_channel::{Receiver, Sender, TryRecvError, bounded, unbounded};

use super::{Crash, Worker, contain_panic};

/// A progress report that can stand in for an older one that nobody read.
pub(crate) trait Coalesce {
    /// Takes over whatever of `unread` must not be lost.
    fn absorb(&mut self, unread: Self);
}

impl Coalesce for () {
    fn absorb(&mut self, (): Self) {}
}

enum Order {
    Pause,
    Resume,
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
        let (orders, orders_in) = unbounded();
        let (progress_out, progress) = bounded(1);
        let (output_out, output) = bounded(1);
        let mut link = Link {
            worker: worker.clone(),
            orders: orders_in,
            progress: progress_out,
            unread: progress.clone(),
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
    stopped: bool,
}

impl<Progress: Coalesce> Link<Progress> {
    /// Replaces the unread report, so a slow reader neither stalls the work nor fills memory.
    /// Waits while the task is paused, and breaks once it is stopped.
    pub(crate) fn report(&mut self, mut progress: Progress) -> ControlFlow<()> {
        if let Ok(unread) = self.unread.try_recv() {
            progress.absorb(unread);
        }
        let _ = self.progress.try_send(progress);
        (self.worker.wake)();
        self.obey_orders();
        if self.stopped {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn obey_orders(&mut self) {
        let mut paused = false;
        while !self.stopped {
            let order = if paused {
                self.orders.recv().map_err(|_| TryRecvError::Disconnected)
            } else {
                self.orders.try_recv()
            };
            match order {
                Ok(Order::Pause) => paused = true,
                Ok(Order::Resume) => paused = false,
                Ok(Order::Stop) | Err(TryRecvError::Disconnected) => self.stopped = true,
                Err(TryRecvError::Empty) => break,
            }
        }
    }
}
