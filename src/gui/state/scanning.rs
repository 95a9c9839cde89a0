//! The scan of a catalogue that is running, or the last one.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::formats::FileError;
use crate::formats::journal::{Heading, Journal};
use crate::gui::worker::{Coalesce, Link, Task, Worker};
use crate::mission::Mission;
use crate::study::RunOptions;
use crate::study::scan::{Filter, Row, Scan, Shard};

/// Only this many of the best are kept to be shown.
const MOST_ROWS: usize = 200;

/// How far a scan has got.
#[derive(Clone)]
pub(crate) struct Ranking {
    pub(crate) scan: Arc<Scan>,
    pub(crate) done: usize,
    pub(crate) feasible: usize,
    /// Best first.
    pub(crate) rows: Vec<Row>,
}

impl Coalesce for Ranking {
    fn absorb(&mut self, _: Self) {}
}

impl Ranking {
    fn enter(&mut self, rows: Vec<Row>) {
        self.done += rows.len();
        self.feasible += rows.iter().filter(|row| row.is_feasible()).count();
        self.rows.extend(rows);
        self.rows.sort_by(Row::rank);
        self.rows.truncate(MOST_ROWS);
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.done == self.scan.selected.len()
    }
}

#[derive(Default)]
pub(crate) struct Scanning {
    pub(crate) ranking: Option<Ranking>,
    /// Where an unfinished scan keeps its journal, from which the same scan goes on after a stop or a crash.
    pub(crate) journal_folder: Option<PathBuf>,
    task: Option<Task<Ranking, Result<(), String>>>,
}

impl Scanning {
    pub(crate) fn is_running(&self) -> bool {
        self.task.is_some()
    }

    pub(crate) fn start(
        &mut self,
        worker: &Worker,
        template: &Mission,
        filter: &Filter,
        options: &RunOptions,
    ) {
        let (template, filter, options) = (template.clone(), filter.clone(), options.clone());
        let folder = self.journal_folder.clone();
        self.ranking = None;
        self.task = Some(Task::spawn(worker, move |link| {
            let scan =
                Scan::new(&template, &filter, &options).map_err(|error| error.to_string())?;
            run(Arc::new(scan), folder.as_deref(), link)
        }));
    }

    pub(crate) fn stop(&self) {
        self.task.iter().for_each(Task::stop);
    }

    /// Takes in the scan's news. The error says why it failed.
    pub(crate) fn update(&mut self) -> Result<(), String> {
        let Some(task) = &self.task else {
            return Ok(());
        };
        // In this order, so that the last report is not missed.
        let (finished, ranking) = (task.finished(), task.progress());
        self.ranking = ranking.or(self.ranking.take());
        let Some(finished) = finished else {
            return Ok(());
        };
        self.task = None;
        finished.map_err(|crash| crash.to_string())?
    }
}

fn journal(scan: &Scan, folder: &Path) -> Result<(PathBuf, Journal, Vec<Row>), FileError> {
    std::fs::create_dir_all(folder).map_err(FileError::writing)?;
    let heading = Heading::of_scan(scan, Shard::WHOLE);
    let path = folder.join(format!("{}.jsonl", heading.identity));
    Journal::open(&path, &heading, &scan.selected).map(|(journal, rows)| (path, journal, rows))
}

/// A journal that cannot be kept costs only the chance to resume, so the scan goes on without it.
fn run(scan: Arc<Scan>, folder: Option<&Path>, link: &mut Link<Ranking>) -> Result<(), String> {
    let mut ranking = Ranking {
        scan: scan.clone(),
        done: 0,
        feasible: 0,
        rows: Vec::new(),
    };
    let mut kept =
        folder
            .and_then(|folder| journal(&scan, folder).ok())
            .map(|(path, journal, rows)| {
                ranking.enter(rows);
                (path, journal)
            });
    if link.report(ranking.clone()) == ControlFlow::Continue(()) {
        scan.run(&scan.selected[ranking.done..], &mut |rows| {
            kept.take_if(|(_, journal)| journal.append(&rows).is_err());
            ranking.enter(rows);
            link.report(ranking.clone())
        })
        .map_err(|error| error.to_string())?;
    }
    if let Some((path, journal)) = kept.filter(|_| ranking.is_finished()) {
        drop(journal);
        std::fs::remove_file(path).ok();
    }
    Ok(())
}
