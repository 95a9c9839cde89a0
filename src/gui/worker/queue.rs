//! Errands that are run one after another, such as writes to one file.

use std::thread::{self, JoinHandle};

use crossbeam_channel::{Receiver, Sender, unbounded};

use super::{Crash, Unfinished, Worker, contain_panic};

type Errand<T> = (Box<dyn FnOnce() -> T + Send>, Unfinished);

/// A thread that runs errands in the order given.
pub(crate) struct Queue<T> {
    worker: Worker,
    running: Option<(Sender<Errand<T>>, JoinHandle<()>)>,
    results_in: Sender<Result<T, Crash>>,
    results: Receiver<Result<T, Crash>>,
}

impl<T: Send + 'static> Queue<T> {
    pub(crate) fn new(worker: &Worker) -> Self {
        let (results_in, results) = unbounded();
        Self {
            worker: worker.clone(),
            running: None,
            results_in,
            results,
        }
    }

    pub(crate) fn push(&mut self, errand: impl FnOnce() -> T + Send + 'static) {
        if self.running.is_none() {
            self.start();
        }
        if let Some((errands, _)) = &self.running {
            let _ = errands.send((Box::new(errand), self.worker.begin()));
        }
    }

    fn start(&mut self) {
        let (errands, errands_in) = unbounded::<Errand<T>>();
        let results = self.results_in.clone();
        let started = thread::Builder::new().name("queue".into()).spawn(move || {
            for (errand, _unfinished) in errands_in {
                let _ = results.send(contain_panic(errand));
            }
        });
        match started {
            Ok(thread) => self.running = Some((errands, thread)),
            Err(error) => drop(self.results_in.send(Err(Crash(error.to_string())))),
        }
    }

    /// The oldest result that has not been collected.
    pub(crate) fn collect(&self) -> Option<Result<T, Crash>> {
        self.results.try_recv().ok()
    }

    /// Waits for every errand, as the program must before it exits.
    pub(crate) fn finish(&mut self) {
        if let Some((errands, thread)) = self.running.take() {
            drop(errands);
            let _ = thread.join();
        }
    }
}
