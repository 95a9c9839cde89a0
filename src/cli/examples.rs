//! `examples`.

use clap::Args;

use super::failure::Failure;
use super::terminal;
use crate::bodies::names::suggestion;
use crate::formats::examples::{self, EXAMPLES};
use crate::report::columns::Column;
use crate::report::sheet::{Cell, Sheet};

#[derive(Args)]
pub(super) struct Examples {
    /// Print this example's mission file
    name: Option<String>,
}

impl Examples {
    pub(super) fn execute(self) -> Result<(), Failure> {
        let Some(name) = self.name else {
            return terminal::print(list().text());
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

fn list() -> Sheet {
    let rows = Vec::from_iter(EXAMPLES.iter().map(|one| (one, one.mission())));
    let [name, title, subject, route] =
        ["Example", "Mission", "Subject", "Route"].map(|heading| Column::printed("", heading, ""));
    Sheet::of(
        &rows,
        [
            (name, |(one, _)| Cell::text(one.name)),
            (title, |(_, mission)| Cell::text(mission.name())),
            (subject, |(one, _)| Cell::text(one.subject.title())),
            (route, |(_, mission)| {
                Cell::Text(Vec::from_iter(mission.bodies().map(|body| body.name())).join("-"))
            }),
        ],
    )
}
