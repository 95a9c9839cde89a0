//! From an optimum to a mission, in the window.

use super::*;

#[test]
fn a_click_on_a_launch_day_shows_it_and_it_is_the_one_saved() {
    let mut user = User::opening("earth-mars");
    user.click("Run").click("Launch view");
    let optimum = user.itinerary().clone();
    user.enter("Days of the launch period", "5")
        .pick(&["Arrival of the launch period", "Arrival held"])
        .click("Find the launch period");
    assert!(user.sees("The best 5 days run from 2020-07-2"));
    user.harness.get_by_label_contains("2020-07-25, ").click();
    let day = user.wait().itinerary().clone();
    assert_eq!(day.encounters[0].epoch().utc_text(), "2020-07-25 00:00:00");
    assert!((day.arrival_tdb_s() - optimum.arrival_tdb_s()).abs() < 1e-3);
    let saved = user.window().workspace.shown_outcome().unwrap();
    assert_eq!(saved.itinerary, day);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.html");
    user.pick(&["File", "Export", "Report as HTML"])
        .enter_path(&path);
    assert!(
        std::fs::read_to_string(path)
            .unwrap()
            .contains("The best 5 days")
    );
    assert_eq!(user.click("Back to the result").itinerary(), &optimum);
}

#[test]
fn a_period_that_seeks_mass_plots_that_and_no_negative_cost() {
    let mut user = User::opening("mars-orbiter");
    user.click("Run").click("Launch view");
    user.click("Find the launch period");
    assert!(user.sees("Plot Mass by day") && user.sees("Plot Budget by day"));
    assert!(!user.sees("Plot Cost by day"));
}

#[test]
fn margins_show_in_the_budget_without_another_run() {
    let mut user = User::opening("mars-orbiter");
    user.click("Run").click("Budget view");
    assert!(user.sees("Atlas V 401 sends") && !user.sees("propellant runs out"));
    user.click("Spacecraft panel").enter("On each burn", "50");
    assert!(user.sees("propellant runs out") && !user.sees("The mission has changed"));
    user.pick(&["Launch on", "Vulcan VC6"]);
    assert!(user.sees("The mission has changed"));
}

#[test]
fn a_click_on_a_conjunction_sets_the_clock_behind_the_sun() {
    let mut user = User::opening("earth-jupiter-saturn");
    user.click("Run").click("Geometry view");
    let rows = user.harness.get_all_by_label_contains("Behind the Sun, ");
    rows.into_iter().next().unwrap().click_accesskit();
    let workspace = &user.wait().window().workspace;
    let now_s = workspace.now_s();
    let state = workspace
        .scene
        .as_ref()
        .unwrap()
        .path
        .state_at(now_s)
        .unwrap();
    let seen = crate::analysis::Sighting::of(crate::mission::Centre::Sun, now_s, state.r_km);
    assert!(seen.sun_earth_probe_deg.unwrap() < 3.0);
}
