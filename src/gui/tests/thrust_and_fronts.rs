//! Low thrust, fronts and places, set up and run from the window.

use super::*;

#[test]
fn a_click_on_the_front_shows_that_trajectory_and_it_is_the_one_saved() {
    let mut user = User::opening("earth-mars");
    user.click("Which way?");
    assert!(user.harness.query_by_label("Pareto view").is_none());
    user.click("Cost panel")
        .click("Trace a Pareto front")
        .click("Run");
    let front = user.window().workspace.shown_outcome().unwrap().front;
    assert_eq!(front.len(), 60);

    // The fastest point is the highest and the furthest left, so a slanted sweep from that corner meets it.
    let corner = user
        .control("Save as a picture: Pareto front")
        .rect()
        .left_top();
    let left = user.control("Plot: Pareto front").rect().left();
    for step in 0..40 {
        let at = Pos2::new(left + 30.0 + 3.0 * step as f32, corner.y + 18.0);
        if user.drag(at, at).wait().itinerary().flight_days() < front[50].flight_days() {
            break;
        }
    }
    assert!(front[51..].contains(user.itinerary()));
    let saved = user.window().workspace.shown_outcome().unwrap();
    assert_eq!(&saved.itinerary, user.itinerary());
}

#[test]
fn the_engine_is_edited_run_and_plotted() {
    let mut user = User::opening("mars-low-thrust");
    user.click("Spacecraft panel")
        .enter("Engine: Thrust, N", "0");
    assert!(user.sees("it must be from") && !user.is_enabled("Run"));
    user.pick(&["Kind", "Solar-electric"])
        .enter("Engine: Power, kW", "40");
    user.enter("Engine: Most input, kW", "20")
        .enter("Segments a leg", "16");
    user.click("Run").click("Thrust view");
    assert!(user.itinerary().is_feasible() && user.itinerary().thrust_segments().len() == 16);
    assert!(user.sees("Integrated as continuous thrust"));
    assert!(user.is_enabled("Save as a picture: Power"));
}

#[test]
fn a_throttle_table_is_edited_and_flown_in_the_least_time_and_refined() {
    let mut user = User::opening("dawn");
    user.click("Spacecraft panel")
        .pick(&["Kind", "Throttle table"]);
    user.enter("Level 2: input", "0.5");
    assert!(user.sees("the input must be above") && !user.is_enabled("Run"));
    user.enter("Level 2: input", "3");
    user.click("Cost panel").pick(&["Goal", "Least time"]);
    user.click("Run");
    let quickest = user.itinerary().clone();
    assert!(quickest.is_feasible() && quickest.cost == quickest.flight_days());
    assert!(
        quickest
            .thrust_segments()
            .iter()
            .all(|segment| segment.isp_s.is_some())
    );
    user.click("Refine");
    assert!(user.itinerary().is_feasible() && user.sees("under all the forces"));
}

#[test]
fn a_point_is_picked_and_moved() {
    let mut user = User::opening("earth-mars");
    user.pick(&["Arrival: body", "A fixed point…"]);
    user.enter("Arrival: Distance", "3")
        .enter("Arrival: Latitude", "100");
    assert_eq!(user.mission().target().name(), "3 AU at 75.4°, 90°");
    user.enter("Arrival: Latitude", "2").click("Run");
    let end = user.itinerary().arcs[0].end.r();
    assert!((end.norm() / crate::astro::AU_KM - 3.0).abs() < 1e-9);
}
