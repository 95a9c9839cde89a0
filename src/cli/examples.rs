//! `examples`.

use clap::Args;

use super::failure::Failure;
use super::terminal;
use crate::bodies::names::suggestion;
use crate::formats::examples::{self, EXAMPLES, Example};
use crate::report::sheet::{Cell, Sheet};

#[derive(Args)]
pub(super) struct Examples {
    /// Print this example's mission file
    name: Option<String>,
}

impl Examples {
    pub(super) fn execute(self) -> Result<(), Failure> {
        let Some(name) = self.name else {
            let columns = [
                ("name", "Example", ""),
                ("title", "Mission", ""),
                ("route", "Route", ""),
            ];
            return terminal::print(Sheet::new(columns, EXAMPLES.iter().map(row)).text());
        };
        let unknown = || {
            Failure::Input(format!(
                "unknown example {name:?}; {}",
                suggestion(&name, EXAMPLES.iter().map(|example| example.name))
            ))
        };
        terminal::print(examples::find(&name).ok_or_else(unknown)?.text)
    }
}

fn row(example: &Example) -> [Cell; 3] {
    let mission = example.mission();
    let route: Vec<&str> = mission.bodies().map(|body| body.name()).collect();
    [example.name, mission.name(), &route.join("-")].map(Cell::text)
}
