use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use crossbeam_channel::bounded;

use super::*;

/// The number of steps that a report stands for.
struct Steps(u64);

impl Coalesce for Steps {
    fn absorb(&mut self, unread: Self) {
        self.0 += unread.0;
    }
}

fn wait_for<T>(mut poll: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(value) = poll() {
            return value;
        }
        assert!(start.elapsed() < Duration::from_secs(60), "it never came");
        std::thread::sleep(Duration::from_millis(1));
    }
}

fn worker() -> Worker {
    Worker::new(|| {})
}

#[test]
fn unread_reports_merge_into_one_and_never_stall_the_work() {
    let task = Task::spawn(&worker(), |link| {
        (0..10_000).all(|_| link.report(Steps(1)).is_continue())
    });
    assert_eq!(wait_for(|| task.finished()), Ok(true));
    assert_eq!(task.progress().map(|steps| steps.0), Some(10_000));
    assert!(task.progress().is_none());
}

#[test]
fn a_paused_task_takes_no_step_until_it_is_resumed_and_keeps_its_result_when_stopped() {
    let steps = Arc::new(AtomicU64::new(0));
    let (go, gate) = bounded(1);
    let counter = steps.clone();
    let task = Task::spawn(&worker(), move |link| {
        gate.recv().unwrap();
        while link.report(()).is_continue() {
            counter.fetch_add(1, Ordering::Relaxed);
        }
        "the best so far"
    });
    task.set_paused(true);
    go.send(()).unwrap();
    wait_for(|| task.progress());
    std::thread::sleep(Duration::from_millis(20));
    assert_eq!(steps.load(Ordering::Relaxed), 0);

    task.set_paused(false);
    wait_for(|| (steps.load(Ordering::Relaxed) > 0).then_some(()));
    task.set_paused(true);
    task.stop();
    assert_eq!(wait_for(|| task.finished()), Ok("the best so far"));
}

#[test]
fn dropping_a_task_ends_it() {
    let worker = worker();
    let task = Task::spawn(&worker, |link| while link.report(()).is_continue() {});
    assert!(worker.is_busy());
    drop(task);
    wait_for(|| (!worker.is_busy()).then_some(()));
}

#[test]
fn a_panic_becomes_a_message() {
    let task = Task::<(), ()>::spawn(&worker(), |_| panic!("out of {}", "luck"));
    let message = wait_for(|| task.finished()).unwrap_err().to_string();
    assert!(message.ends_with("out of luck"), "{message}");
}

#[test]
fn a_derived_value_skips_the_inputs_that_came_while_it_was_busy() {
    let worker = worker();
    let mut square = Derived::default();
    let (go, gate) = bounded(1);
    square.get(&worker, 2, move |n| {
        gate.recv().map(|()| n * n).map_err(|e| e.to_string())
    });
    square.get(&worker, 3, |_| Err("this input is stale".into()));
    go.send(()).unwrap();
    let mut seen = Vec::new();
    wait_for(|| {
        seen.extend(square.get(&worker, 4, |n| Ok(n * n)));
        square.is_current().then_some(())
    });
    seen.dedup();
    assert_eq!(seen, [Ok(Arc::new(4)), Ok(Arc::new(16))]);
}

#[test]
fn a_queue_keeps_its_order_and_is_empty_once_finished() {
    let worker = worker();
    let mut queue = Queue::new(&worker);
    for errand in 0..100 {
        queue.push(move || errand);
    }
    queue.finish();
    assert!(!worker.is_busy());
    assert!(std::iter::from_fn(|| queue.collect()).eq((0..100).map(Ok)));
}
