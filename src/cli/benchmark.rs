//! `benchmark`.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::failure::Failure;
use super::options::SearchFlags;
use super::progress::Bar;
use super::terminal;
use crate::bodies::Ephemeris;
use crate::formats::table::{Table, exact};
use crate::formats::{self, FileError, json};
use crate::gtop::{self, Gtop};
use crate::study::Ending;

#[derive(Args)]
pub(super) struct Benchmark {
    /// cassini1, cassini2, gtoc1, messenger, messenger_full, rosetta, sagas or tandem
    problem: String,
    /// Do not search: print the objective of each row of this file, whose columns are x0, x1, …
    #[arg(long, value_name = "FILE.csv")]
    evaluate: Option<PathBuf>,
    /// Print JSON, with `cost`, `x` and `evaluations`
    #[arg(long, conflicts_with = "evaluate")]
    json: bool,
    /// Also save that JSON
    #[arg(long, short, value_name = "FILE", conflicts_with = "evaluate")]
    output: Option<PathBuf>,
    #[command(flatten)]
    search: SearchFlags,
}

#[derive(Serialize)]
struct SolutionRecord {
    format: u32,
    problem: &'static str,
    seed: u64,
    cost: f64,
    best_known: f64,
    evaluations: u64,
    times_found: u32,
    ending: Ending,
    x: Vec<f64>,
}

impl Benchmark {
    pub(super) fn execute(self) -> Result<(), Failure> {
        let problem: Gtop = self
            .problem
            .trim_end_matches(".csv")
            .parse()
            .map_err(Failure::input)?;
        if let Some(path) = &self.evaluate {
            return terminal::print(formats::read_text(path, |text| objectives(problem, text))?);
        }
        self.output
            .as_deref()
            .map_or(Ok(()), formats::check_writable)?;
        let record = self.solve(problem)?;
        let json = json::write(&record)?;
        // Saved first, since after a hangup nothing can be printed.
        let saved = self
            .output
            .map_or(Ok(()), |path| formats::save(&path, json.as_bytes()));
        terminal::print(if self.json { json } else { text(&record) })?;
        Ok(saved?)
    }

    fn solve(&self, problem: Gtop) -> Result<SolutionRecord, Failure> {
        let options = self.search.options(Ephemeris::default());
        let bar = Bar::start();
        let solution = gtop::solve(problem, &options, &mut |progress| bar.show_search(progress))?;
        Ok(SolutionRecord {
            format: 1,
            problem: problem.name(),
            seed: options.seed,
            cost: solution.cost,
            best_known: problem.best_known(),
            evaluations: solution.evaluations,
            times_found: solution.times_found,
            ending: solution.ending,
            x: solution.x,
        })
    }
}

fn text(record: &SolutionRecord) -> String {
    let SolutionRecord {
        problem,
        seed,
        cost,
        best_known,
        evaluations,
        times_found,
        ..
    } = record;
    let x: Vec<String> = record.x.iter().copied().map(exact).collect();
    format!(
        "{problem}, seed {seed}, {evaluations} evaluations; {}; {}.\nCost {cost:.6} (best known {best_known})\nx = {}\n",
        record.ending.text(),
        crate::study::ending::evidence_text(*times_found).unwrap_or_default(),
        x.join(", ")
    )
}

fn objectives(problem: Gtop, text: &str) -> Result<String, FileError> {
    let names: Vec<String> = (0..=problem.dimension())
        .map(|index| format!("x{index}"))
        .collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let (table, columns) = Table::with_columns(text, &names[..problem.dimension()])?;
    if table.column(names[problem.dimension()]).is_some() {
        return Err(table.refuse(format!(
            "the file has more variables than {}'s {}",
            problem.name(),
            problem.dimension()
        )));
    }
    let line = |row: formats::table::Row<'_>| {
        let x = columns
            .iter()
            .map(|column| row.number(*column))
            .collect::<Result<Vec<_>, _>>()?;
        Ok(exact(problem.evaluate(&x)) + "\n")
    };
    table.rows().map(|row| line(row?)).collect()
}
