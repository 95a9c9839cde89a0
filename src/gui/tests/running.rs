use egui::vec2;

use super::*;
use crate::astro::DAY_S;
use crate::mission::Fidelity;
use crate::report::text;
use crate::study::{Ending, Outcome};

fn outcome(user: &User) -> &Outcome {
    user.window().workspace.studies.outcome.as_ref().unwrap()
}

fn evaluations(window: &Window) -> u64 {
    window
        .workspace
        .studies
        .progress
        .as_ref()
        .map_or(0, |progress| progress.evaluations)
}

#[test]
fn the_first_screen_is_one_click_from_the_grand_tour_and_then_rests() {
    let mut user = User::with(Setup::default());
    user.click("Find Voyager 2's tour");
    // The optimum of Woods's (2018) Voyager 2 problem on DE440.
    assert!((user.itinerary().cost - 23.4851).abs() < 0.002);
    assert!(
        user.sees("Cost 23.48") && user.sees("Neptune, 19") && user.sees("times independently")
    );
    assert!(user.sees("Plot: Cost by generation"));

    user.harness.run_steps(30);
    let output = &user.harness.output().viewport_output[&egui::ViewportId::ROOT];
    assert_eq!(
        output.repaint_delay,
        Duration::MAX,
        "{:?}",
        user.harness.ctx.repaint_causes()
    );
}

#[test]
fn a_run_is_paused_stopped_and_continued() {
    let mut user = User::opening("cassini");
    user.click("Islands panel")
        .click("Rounds and limits")
        .click("Use Migrations")
        .enter("Migrations", "1000000");
    user.start("Run").wait_until(|window| {
        window.workspace.scene.is_some() && !window.workspace.studies.migrations.is_empty()
    });
    assert!(!user.is_enabled("Run") && !user.is_enabled("Continue"));
    assert!(user.start("Pause").sees("Paused"));

    user.click("Stop");
    user.drag(
        user.centre_of("Island 2"),
        user.centre_of("Graph of islands"),
    );
    let stopped = outcome(&user).clone();
    assert_eq!(stopped.ending, Ending::Stopped);
    user.start("Continue")
        .wait_until(|window| evaluations(window) > stopped.evaluations)
        .click("Stop");
    assert!(outcome(&user).evaluations > stopped.evaluations);
    assert!(!stopped.itinerary.is_feasible() || user.itinerary().cost <= stopped.itinerary.cost);

    user.click("Cost panel").enter("Arrival weight", "2");
    assert!(user.sees("The mission has changed since this result") && !user.is_enabled("Continue"));
}

#[test]
fn an_infeasible_result_names_the_limit_that_it_breaks() {
    let mut user = User::opening("earth-mars");
    user.click("Launch energy")
        .click("Use Most C3")
        .enter("Most C3", "5")
        .click("Run");
    assert!(user.sees("Infeasible") && user.sees("over the limit of 5 km²/s²"));
}

#[test]
fn the_clock_steps_plays_and_follows_the_itinerary() {
    let mut user = User::opening("earth-jupiter-saturn");
    let now_s = |user: &User| user.window().workspace.now_s();
    user.click("Run").click("Previous encounter");
    let [launch_s, flyby_s] = [0, 1].map(|index| user.itinerary().encounters[index].tdb_s);
    assert_eq!(now_s(&user), flyby_s);
    user.harness.get_by_label_contains("Earth, 19").click();
    assert_eq!(now_s(user.wait()), launch_s);
    user.press(Modifiers::NONE, Key::Space)
        .press(Modifiers::NONE, Key::Space);
    let halted_s = now_s(&user);
    assert!(launch_s < halted_s && halted_s < flyby_s);
    assert_eq!(now_s(user.wait()), halted_s);
}

#[test]
fn refining_closes_the_gaps() {
    let mut user = User::opening("earth-mars");
    user.click("Run").click("Refine");
    assert_eq!(user.itinerary().fidelity, Fidelity::Continuous);
    let gaps = &user.window().workspace.studies.gaps;
    assert!(
        gaps[0].position_km > 100.0 && user.itinerary().gap.unwrap().position_km < 1.0,
        "{gaps:?}"
    );
    assert!(user.sees("Plot: Gaps between arcs") && !user.is_enabled("Refine"));
    assert!(user.click("Fidelities view").sees("Mars: date, UTC"));
}

#[test]
fn a_dragged_date_moves_the_trajectory_and_the_search_goes_on_from_it() {
    let mut user = User::opening("earth-mars");
    user.click("By hand panel")
        .click("Fly these dates")
        .enter("Date of encounter 1", "2020-07-30");
    assert_eq!(
        user.itinerary().encounters[0].epoch().date_text(),
        "2020-07-30"
    );
    let (before, arrival) = (
        user.itinerary().clone(),
        user.centre_of("Date of encounter 2"),
    );
    user.drag(arrival, arrival + vec2(60.0, 0.0)).wait();
    let shift_days = (user.itinerary().arrival_tdb_s() - before.arrival_tdb_s()) / DAY_S;
    assert!((20.0..40.0).contains(&shift_days), "{shift_days}");

    let guess = user.itinerary().cost;
    user.click("Optimise from here");
    assert!(
        user.itinerary().cost < guess
            && user.sees(&format!("Your dates cost {}", text::cost(guess)))
    );
}

#[test]
fn alternatives_are_listed_and_the_next_opportunity_moves_the_window() {
    let mut user = User::opening("earth-mars");
    user.click("Alternatives view")
        .enter("Number of runners-up", "1")
        .click("Search with runners-up");
    let best_s = user.itinerary().launch_tdb_s();
    user.harness
        .get(By::new().predicate(|node| node.label().is_some_and(|label| label.starts_with("2, "))))
        .click();
    assert!((user.wait().itinerary().launch_tdb_s() - best_s).abs() > 59.9 * DAY_S);

    user.enter("Number of runners-up", "0")
        .click("Run")
        .click("Find the next opportunity");
    // Mars comes round again after 26 months.
    assert!(
        user.itinerary().encounters[0]
            .epoch()
            .date_text()
            .starts_with("2022-")
    );
    assert_eq!(user.mission(), &outcome(&user).mission);
}

#[test]
fn a_row_of_the_sequence_search_opens_as_the_mission() {
    let mut user = User::opening("earth-mars");
    user.click("Sequences panel")
        .click("Via Earth")
        .click("Via Jupiter")
        .click("Via Mars")
        .enter("Most flybys", "1");
    user.click("Legs and refinement")
        .enter("Retry with DSMs", "0");
    assert!(user.sees("2 sequences"));
    user.click("Search sequences").click("Sort by Flight");
    assert!(user.sees("Plot: Map of opportunities"));
    assert!(
        user.click("Show routes past Venus")
            .sees("the filters hide")
    );
    assert!(!user.sees("E-V-M"));
    user.click("Show routes past Venus").click("By cost");
    assert!(user.sees("Plot: Cost against time"));
    let row = egui_kittest::kittest::by()
        .role(egui::accesskit::Role::Button)
        .label_contains("E-V-M");
    user.harness.get_all(row).next().unwrap().click();
    assert_eq!(text::route(user.wait().mission()), "Earth – Venus – Mars");
    assert_eq!(user.itinerary().encounters.len(), 3);
    let listed = user.itinerary().cost;
    assert!(user.click("Run").itinerary().cost <= listed + 1e-6);
}

#[test]
fn a_flown_mission_is_overlaid_designed_and_compared() {
    let mut user = User::opening("earth-mars");
    user.click("Actual panel").click("Voyager 1");
    assert!(user.sees("Series Voyager 1 (reconstruction)"));
    user.click("Design this mission");
    assert_eq!(text::route(user.mission()), "Earth – Jupiter – Saturn");
    user.click("Run").click("Compare");
    assert!(user.sees("Plot: Separation") && user.sees("1977-09-05"));
    assert!(user.click("Voyager 1").sees("Nothing to compare with"));
}
