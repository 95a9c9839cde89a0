//! From the first page to a design.

use super::*;
use crate::bodies::{Planet, Satellite};
use crate::gui::window::Page;

fn newcomer() -> User {
    let mut user = User::with(Setup::default());
    // The years that are offered follow the calendar, and a test must not.
    user.harness.state_mut().question.launch_years = (2030, 2033);
    user
}

/// The bounds are around Cassini's: C3 16.6, 6.7 years and 1.1 km/s of planned burns, at up to four flybys.
#[test]
fn a_newcomer_has_a_design_for_saturn_its_launch_period_and_a_report_in_six_clicks() {
    let (mut user, folder) = (newcomer(), tempfile::tempdir().unwrap());
    user.harness.state_mut().preferences.folder = Some(folder.path().into());
    user.click("Go to Saturn").click("Find the routes");
    assert!(user.sees("Plot: Map of opportunities"));
    let best = By::new().predicate(|node| node.label().is_some_and(|row| row.starts_with("1, E-")));
    user.harness.get(best).click();
    let design = user.wait().itinerary().clone();
    assert!(design.is_feasible() && (3..=6).contains(&design.encounters.len()));
    assert_eq!(user.mission().target().planet(), Some(Planet::Saturn));
    assert!((0.5..1.5).contains(&design.total_dv_km_s()), "{design:?}");
    assert!((6.0..9.01).contains(&(design.flight_days() / 365.25)));
    assert!(design.launch_c3() < 57.0 && design.launch_dla_deg().unwrap().abs() < 28.51);
    assert!(!user.sees("inside the rings") && !user.sees("less than the wet mass"));

    assert!(user.click("Launch period").sees("The best 21 days"));
    let period = user.window().workspace.studies.launch_period().unwrap();
    for day in &period.surveyed[period.chosen.clone()] {
        let day = day.itinerary.as_ref().unwrap();
        assert!(day.is_feasible() && day.cost < design.cost + 0.3);
    }

    user.click("Save a report…").click("Save");
    let report = folder.path().read_dir().unwrap().next().unwrap().unwrap();
    let report = std::fs::read_to_string(report.path()).unwrap();
    for words in [
        "The best 21 days",
        "Falcon Heavy expendable",
        "Saturn orbiter: E-",
    ] {
        assert!(report.contains(words), "{words}");
    }
}

#[test]
fn a_wrong_answer_is_marked_and_holds_the_search_back() {
    let mut user = newcomer();
    user.enter("Mass of the spacecraft", "20000");
    assert!(user.sees("from 1 to the 14715 kg") && !user.is_enabled("Find the routes"));
    user.enter("Mass of the spacecraft", "4675");
    assert!(user.sees("up to 55 km²/s²") && user.is_enabled("Find the routes"));
    user.click("Probe or land").click("Go to Mercury");
    assert!(!user.is_enabled("Probe or land") && user.is_enabled("Find the routes"));
    user.enter("First year of launch", "2040");
    assert_eq!(user.window().question.launch_years, (2040, 2043));
    assert!(
        user.enter("Last year of launch", "2039")
            .sees("in rising order")
    );
}

/// Apollo's two burns came to about 3.13 and 0.85 km/s.
#[test]
fn the_moon_has_no_routes_so_its_flight_is_found_at_once() {
    let mut user = newcomer();
    user.click("Go to Moon").click("Find the flight");
    let flight = user.itinerary();
    assert!(flight.is_feasible() && (3.85..4.0).contains(&flight.total_dv_km_s()));
}

#[test]
fn the_tour_goes_on_to_the_moon_that_was_asked_for() {
    let mut user = User::opening("europa-clipper");
    (user.harness.state_mut().question).go_to(Satellite::Ganymede.into());
    user.click("Run").click("Tour its moons");
    assert_eq!(
        user.mission().target().satellite(),
        Some(Satellite::Ganymede)
    );
}

#[test]
fn the_first_page_is_left_and_come_back_to_with_nothing_lost() {
    let mut user = newcomer();
    user.click("Earth to Mars").click("Run");
    let found = user.itinerary().clone();
    user.press(Modifiers::COMMAND, Key::N);
    assert_eq!(user.window().page, Page::Start);
    assert_eq!(user.click("Back to the mission").itinerary(), &found);
    user.press(Modifiers::COMMAND, Key::N)
        .click("Choosing a route");
    assert!(user.sees("Step 1 of 4"));
}

#[test]
fn a_design_is_reached_by_the_keyboard_alone() {
    let mut user = newcomer();
    let choose = |user: &mut User, beginning: &str| {
        for _ in 0..300 {
            let focused = By::new().predicate(|node| node.is_focused());
            let label = (user.harness.query(focused)).and_then(|at| at.accesskit_node().label());
            if label.is_some_and(|label| label.starts_with(beginning)) {
                user.press(Modifiers::NONE, Key::Enter);
                return;
            }
            user.press(Modifiers::NONE, Key::Tab);
        }
        panic!("Tab never reaches {beginning:?}");
    };
    for beginning in ["Go to Venus", "Find the routes", "1, E-", "Launch period"] {
        choose(&mut user, beginning);
    }
    assert_eq!(user.mission().target().planet(), Some(Planet::Venus));
    assert!(user.sees("The best 21 days"));
}
