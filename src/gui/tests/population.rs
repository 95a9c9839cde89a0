//! A search that is paced, stepped and watched.

use super::*;
use crate::gui::worker::Pace;
use crate::search::Objective;
use crate::study::{Census, Ending, Outcome, Quest, RunOptions, optimise};

/// Three islands that meet every fourth generation, five times.
const SMALL_SEARCH: &str = r#"(
    format: 1,
    launch: (earliest: "2020-01-01", latest: "2021-01-01"),
    legs: [(to: "Mars", days: (100, 400))],
    search: (migrations: 4, topology: Ring, islands: [
        (algorithm: Genetic(), generations: 4),
        (algorithm: DifferentialEvolution(), generations: 4),
        (algorithm: ParticleSwarm(), generations: 4),
    ]),
)"#;

fn opening_text(mission: &str) -> (User, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mission.ron");
    std::fs::write(&path, mission).unwrap();
    let mut user = User::opening(path.to_str().unwrap());
    user.show_population();
    (user, folder)
}

fn latest(window: &Window) -> Option<&Census> {
    Some(window.workspace.studies.replay.censuses.back()?)
}

fn generation(window: &Window) -> u64 {
    latest(window).map_or(0, |census| census.snapshot.generation)
}

impl User {
    fn show_population(&mut self) -> &mut Self {
        self.harness.state_mut().turn_to("Trajectory", "Population");
        self.wait_until(|_| true)
    }

    fn step_to(&mut self, goal: u64) -> &mut Self {
        for next in generation(self.window()) + 1..=goal {
            self.harness.key_press(Key::F10);
            self.wait_until(|window| generation(window) == next);
        }
        self
    }

    fn result(&self) -> &Outcome {
        self.window().workspace.studies.outcome.as_ref().unwrap()
    }

    /// Of all that a seed fixes. Debug prints every digit.
    fn assert_result_is(&self, expected: &Outcome) {
        let digits = |of: &Outcome| {
            let counts = (of.evaluations, of.ending, of.times_found);
            format!("{:?}", (&of.itinerary, &of.front, &of.history, counts))
        };
        assert_eq!(digits(self.result()), digits(expected));
    }
}

#[test]
fn full_speed_a_pace_and_steps_give_the_result_of_an_unwatched_run() {
    let (mut user, _folder) = opening_text(SMALL_SEARCH);
    let unwatched = optimise(user.mission(), &RunOptions::default()).unwrap();
    assert!(user.sees("Watch the search"));
    user.click("Run").assert_result_is(&unwatched);
    assert!(user.sees("Generation 20  ·  the search has ended  ·  96 members"));

    user.pick(&["Pace of the search", "30 gen/s"]).click("Run");
    user.assert_result_is(&unwatched);
    assert_eq!(
        user.window().workspace.studies.pace(),
        Pace::GenerationsPerS(30)
    );

    user.harness.key_press(Key::F10);
    user.wait_until(|window| generation(window) == 1).step_to(3);
    assert!(user.sees("Generation 3  ·  migration in 1") && user.sees("migrants: 0"));
    user.step_to(4);
    assert!(user.sees("Generation 4  ·  migration 1") && !user.sees("migrants: 0"));
    user.step_to(20).click("Step").assert_result_is(&unwatched);
}

#[test]
fn a_held_default_search_goes_back_to_full_speed_with_its_time_limit_unspent() {
    let mut user = User::opening("earth-jupiter-saturn");
    let unwatched = optimise(user.mission(), &RunOptions::default()).unwrap();
    user.show_population().start("Run slowly");
    user.wait_until(|window| generation(window) > 1);
    user.start("Pace of the search").start("Full speed").wait();
    user.assert_result_is(&unwatched);

    let (mut user, _folder) = opening_text(SMALL_SEARCH);
    let limit = Duration::from_secs(3);
    user.harness.state_mut().workspace.options.time_limit = Some(limit);
    user.step_to(2);
    std::thread::sleep(limit);
    user.click("Pause");
    assert_eq!(user.result().ending, Ending::BudgetSpent);
}

#[test]
fn an_ended_search_is_replayed_over_other_variables_and_saved_as_a_gif() {
    let (mut user, folder) = opening_text(SMALL_SEARCH);
    user.step_to(5).click("Stop");
    assert!(user.sees("Series Total Δv, km/s") && user.sees("Islands: 3"));
    user.pick(&["Members up", "Cost"]);
    assert!(!user.sees("Series Total Δv, km/s"));
    assert!(user.click("Members as paths").sees("Series 3 PSO"));
    user.control("Replay of the search").focus();
    user.wait().press(Modifiers::NONE, Key::ArrowLeft);
    assert!(user.sees("Generation 4  ·  migration 1"));

    let path = folder.path().join("search.gif");
    user.click("Save the search as a GIF").enter_path(&path);
    let film = gif::DecodeOptions::new().read_info(std::fs::File::open(path).unwrap());
    assert_eq!(film.unwrap().into_iter().count(), 4);
}

#[test]
fn a_front_is_stepped_a_round_at_a_time_to_the_same_result() {
    let front = "pareto: (objectives: [Dv, FlightTime]), search: (effort: Quick, ";
    let (mut user, _folder) = opening_text(&SMALL_SEARCH.replace("search: (", front));
    let unwatched = optimise(user.mission(), &RunOptions::default()).unwrap();
    user.step_to(20).start("Step");
    user.wait_until(|window| latest(window).is_some_and(|census| census.quest == Quest::Front));
    assert!(user.show_population().sees("Generation 4 of the front"));
    user.click("Pause").assert_result_is(&unwatched);
}

#[test]
fn the_variables_of_every_kind_of_mission_are_named_apart_and_read_as_they_fly() {
    for name in [
        "cassini",
        "dawn",
        "impactor-observer",
        "solar-oberth",
        "free-return",
    ] {
        let mut user = User::opening(name);
        user.show_population().step_to(1);
        let census = latest(user.window()).unwrap();
        let variables = census.problem.variables();
        let labels = variables.iter().map(|variable| &variable.label);
        let labels = std::collections::BTreeSet::from_iter(labels);
        assert_eq!(labels.len(), census.problem.dimension(), "{name}");

        let point = &census.basins[0].point;
        let flown = census.problem.itinerary(point).unwrap();
        let dates = [("Launch date".to_owned(), flown.launch_tdb_s())];
        let times = (1..).map(|leg| format!("Leg {leg} time, days"));
        let mut read = 0;
        for (label, flown) in dates.into_iter().chain(times.zip(flown.leg_days())) {
            if let Some(column) = variables.iter().position(|named| named.label == label) {
                let value = variables[column].value(point[column]);
                assert!((value - flown).abs() < 1e-3, "{name}: {label}");
                read += 1;
            }
        }
        assert!(read > 0, "{name}");
    }
}
