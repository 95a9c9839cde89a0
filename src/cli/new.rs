//! `new`.

use std::path::PathBuf;

use clap::Args;

use super::failure::Failure;
use super::stderr::note;
use super::terminal;
use crate::bodies::{Body, Ephemeris};
use crate::mission::launcher::Rocket;
use crate::study::question::{Answer, Purpose, Question, WrongAnswer};

#[derive(Args)]
pub(super) struct New {
    /// A planet, a moon, an asteroid or a comet, or a distance such as "200 AU"
    destination: Body,
    /// What to do there [default: orbit, where that can be done]
    #[arg(long, value_enum, ignore_case = true)]
    purpose: Option<Purpose>,
    /// The year of the launch, or the first and the last [default: four years, from four years on]
    #[arg(long, value_name = "YEAR[..YEAR]", value_parser = launch_years)]
    launch: Option<(i32, i32)>,
    /// A built-in launcher [default: "Falcon Heavy expendable"]
    #[arg(long, value_name = "NAME", value_parser = Rocket::named_or_advice)]
    launcher: Option<&'static Rocket>,
    /// The spacecraft's mass with full tanks [default: 4500, or less if the launcher needs it]
    #[arg(long, value_name = "KG", allow_negative_numbers = true)]
    mass: Option<f64>,
    /// The longest flight [default: what is usual for the destination]
    #[arg(long, value_name = "YEARS", allow_negative_numbers = true)]
    within: Option<f64>,
    /// Save the mission in this file instead of printing it
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

fn launch_years(text: &str) -> Result<(i32, i32), String> {
    let ends = text.split_once("..").or(text.split_once(['-', ',']));
    let (first, last) = ends.unwrap_or((text, text));
    let years = first.trim().parse().ok().zip(last.trim().parse().ok());
    years.ok_or_else(|| "it must be a year, or two such as 2030..2033".into())
}

fn refusal(wrong: &WrongAnswer) -> String {
    let place = match wrong.answer {
        Answer::Destination => "the destination",
        Answer::Purpose => "--purpose",
        Answer::LaunchYears => "--launch",
        Answer::Mass => "--mass",
        Answer::FlightYears => "--within",
    };
    format!("{place} {}", wrong.complaint)
}

impl New {
    pub(super) fn execute(self, ephemeris: &Ephemeris) -> Result<(), Failure> {
        let usual = Question::about(self.destination);
        let question = Question {
            purpose: self.purpose.unwrap_or(usual.purpose),
            launch_years: self.launch.unwrap_or(usual.launch_years),
            rocket: self.launcher.unwrap_or(usual.rocket),
            mass_kg: self.mass,
            flight_years: self.within,
            ..usual
        };
        let mission = question.mission(ephemeris).map_err(|wrong| {
            Failure::Input(Vec::from_iter(wrong.iter().map(refusal)).join("\n"))
        })?;
        if question.is_lunar() {
            note(
                "note: the window is the first month, since every month has its opportunities, and no time limit is set; `run` finds the flight",
            );
        } else if let Some(moon) = question.destination.satellite() {
            let planet = moon.planet();
            note(format_args!(
                "note: this mission ends at {planet}; `tour RESULT --to {moon}` goes on from there"
            ));
        }
        match self.output {
            Some(path) => Ok(mission.save(path)?),
            None => terminal::print(mission.to_ron()),
        }
    }
}
