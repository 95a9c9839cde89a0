//! `lambert`.

use std::path::PathBuf;

use clap::Args;

use super::failure::Failure;
use super::options::one_of;
use super::terminal;
use crate::astro::Solver;
use crate::formats::{lambert, read_text};

#[derive(Args)]
pub(super) struct Lambert {
    /// CSV with the columns r1x, r1y, r1z, r2x, r2y, r2z, tof and mu, and optionally direction, revs and branch
    #[arg(value_name = "FILE.csv")]
    file: PathBuf,
    /// The method
    #[arg(long, ignore_case = true, default_value = Solver::default().name(), value_parser = one_of(&Solver::ALL, Solver::name))]
    solver: Solver,
}

impl Lambert {
    pub(super) fn execute(self) -> Result<(), Failure> {
        let problems = read_text(&self.file, lambert::read)?;
        let solutions = problems.iter().map(|case| {
            self.solver.solve(
                case.r1,
                case.r2,
                case.time,
                case.mu,
                case.direction,
                case.revolutions,
            )
        });
        terminal::print(lambert::write(solutions))
    }
}
