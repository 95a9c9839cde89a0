//! `scan` and `merge`.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::Args;

use super::bodies::{FilterFlags, TableFlags};
use super::failure::Failure;
use super::input::Source;
use super::options::{SearchFlags, shard};
use super::progress::Bar;
use super::sequences;
use super::stderr::note;
use crate::bodies::Ephemeris;
use crate::formats::FileError;
use crate::formats::journal::{self, Heading, Journal, Merged};
use crate::report::small_bodies;
use crate::study::scan::{self, Row, Shard};

#[derive(Args)]
pub(super) struct Scan {
    /// A mission file or an example. Each body takes the place of its last small body, or else of its target
    mission: PathBuf,
    /// Keep the rows in this file as they are found, and resume from it if it exists
    #[arg(long, value_name = "FILE")]
    journal: Option<PathBuf>,
    /// Scan only the Ith of N equal parts, counted from 1. `merge` joins their journals
    #[arg(long, value_name = "I/N", requires = "journal", value_parser = shard)]
    shard: Option<Shard>,
    /// Save each printed row in this folder, as a result that the window opens
    #[arg(long, value_name = "FOLDER")]
    results: Option<PathBuf>,
    #[command(flatten)]
    filter: FilterFlags,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    table: TableFlags,
}

impl Scan {
    pub(super) fn execute(self, ephemeris: Ephemeris) -> Result<(), Failure> {
        let template = Source::open_valid(&self.mission, &ephemeris)?.mission;
        let options = self.search.options(ephemeris);
        if options.target_cost.is_some() {
            return Err(Failure::input(
                "--target has no meaning in a scan, which ranks every body; leave it out",
            ));
        }
        let scan = scan::Scan::new(&template, &self.filter.filter(), &options)?;
        if scan.selected.is_empty() {
            return Err(Failure::Input(format!(
                "none of the {} bodies passes the filter",
                scan.catalogue().entries.len()
            )));
        }
        if let Some(folder) = &self.results {
            std::fs::create_dir_all(folder)
                .map_err(|error| FileError::writing(error).in_file(folder))?;
        }
        let mut rows = self.rows(&scan)?;
        let verdict = list(&mut rows, &self.table);
        if let Some(folder) = &self.results {
            save_results(
                folder,
                &scan,
                &rows[..self.table.top.unwrap_or(50).min(rows.len())],
            )?;
        }
        verdict.or_else(|failure| failure.unless_of_a_shard(self.shard))
    }

    fn rows(&self, scan: &scan::Scan) -> Result<Vec<Row>, Failure> {
        let shard = self.shard.unwrap_or(Shard::WHOLE);
        let bodies = scan.bodies_of(shard);
        let opened = self
            .journal
            .as_ref()
            .map(|path| Journal::open(path, &Heading::of_scan(scan, shard), &bodies));
        let (mut journal, rows) = opened.transpose()?.unzip();
        let (mut rows, bar, mut saved) = (rows.unwrap_or_default(), Bar::start(), Ok(()));
        let resumed = if rows.is_empty() {
            String::new()
        } else {
            format!("; resuming after {}", rows.len())
        };
        bar.note(format_args!(
            "{} bodies in place of {}{resumed}",
            bodies.len(),
            scan::stand_in(&scan.template)
        ));
        let mut leader = rows.iter().min_by(|a, b| a.rank(b)).cloned();
        scan.run(&bodies[rows.len()..], &mut |batch| {
            saved = journal
                .as_mut()
                .map_or(Ok(()), |journal| journal.append(&batch));
            leader = batch
                .iter()
                .chain(&leader)
                .min_by(|a, b| a.rank(b))
                .cloned();
            rows.extend(batch);
            if saved.is_err() {
                return ControlFlow::Break(());
            }
            bar.show(
                rows.len() as f64 / bodies.len() as f64,
                status(rows.len(), bodies.len(), leader.as_ref()),
            )
        })?;
        if rows.len() < bodies.len() {
            bar.note(format_args!(
                "stopped early: {}",
                status(rows.len(), bodies.len(), leader.as_ref())
            ));
        }
        Ok(saved.map(|()| rows)?)
    }
}

fn status(done: usize, all: usize, leader: Option<&Row>) -> String {
    let best = leader.filter(|row| row.is_feasible()).and_then(|row| {
        Some(format!(
            ", best {} at {:.4}",
            row.body,
            row.best.as_ref().ok()?.cost
        ))
    });
    format!("{done} of {all} bodies{}", best.unwrap_or_default())
}

/// Ranks and prints the rows.
fn list(rows: &mut [Row], table: &TableFlags) -> Result<(), Failure> {
    rows.sort_by(Row::rank);
    let (feasible, solved) = (
        rows.partition_point(Row::is_feasible),
        rows.partition_point(|row| row.best.is_ok()),
    );
    note(format_args!(
        "{feasible} feasible, {} infeasible, {} without a trajectory",
        solved - feasible,
        rows.len() - solved
    ));
    table.print(&small_bodies::ranking(table.shown(rows)))?;
    if feasible == 0 {
        return Err(Failure::Infeasible(
            "no body has a trajectory that keeps every limit".into(),
        ));
    }
    Ok(())
}

fn save_results(folder: &Path, scan: &scan::Scan, rows: &[Row]) -> Result<(), Failure> {
    for (rank, row) in (1..).zip(rows).filter(|(_, row)| row.best.is_ok()) {
        let words: Vec<&str> = row
            .body
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect();
        scan.outcome(row)?
            .save(folder.join(format!("{rank:02}-{:.80}.json", words.join("-"))))?;
    }
    Ok(())
}

#[derive(Args)]
pub(super) struct Merge {
    /// The journal of each shard of a scan or a sequence search
    #[arg(required = true, value_name = "JOURNAL")]
    journals: Vec<PathBuf>,
    /// Of a sequence search: save each printed row in this folder, as a mission file
    #[arg(long, value_name = "FOLDER")]
    missions: Option<PathBuf>,
    #[command(flatten)]
    plots: sequences::PlotFlags,
    /// Of a sequence search: print JSON, with each row's mission and itinerary
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    #[command(flatten)]
    table: TableFlags,
}

impl Merge {
    pub(super) fn execute(self) -> Result<(), Failure> {
        match journal::merge(&self.journals)? {
            Merged::Scan(_)
                if self.json || self.missions.is_some() || self.plots.wanted().next().is_some() =>
            {
                Err(Failure::input(
                    "--json, --missions, --map and --front are for a sequence search; the journals of a scan are JSON already",
                ))
            }
            Merged::Scan(mut rows) => list(&mut rows, &self.table),
            Merged::Sequences { seed, found } => {
                let top = self.table.shown(&found.rows).len();
                sequences::Listing {
                    top,
                    faster: 0,
                    json: self.json,
                    csv: self.table.csv,
                    missions: self.missions,
                    results: None,
                    options: Default::default(),
                    plots: self.plots,
                }
                .deliver(found, seed)
            }
        }
    }
}
