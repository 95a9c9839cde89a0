//! Encounters that are dragged along their orbits in the 2D view.

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};

use super::User;
use crate::astro::DAY_S;
use crate::gui::state::dates::dates_s;
use crate::report::text;

impl User {
    fn having_run(example: &str) -> Self {
        let mut user = Self::opening(example);
        user.harness.state_mut().turn_to("Trajectory", "2D");
        user.press(Modifiers::NONE, Key::F5);
        user
    }

    fn encounter(&self, number: usize) -> Pos2 {
        self.centre_of(&format!("Encounter {number} on the map"))
    }

    fn move_to(&mut self, at: Pos2) -> &mut Self {
        self.harness.event(Event::PointerMoved(at));
        self.wait()
    }

    fn button(&mut self, pos: Pos2, pressed: bool) -> &mut Self {
        self.move_to(pos).harness.event(Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        });
        self.wait()
    }

    /// Takes an encounter and moves it so many points along its body's velocity. Returns where it was and is.
    fn pull(&mut self, number: usize, points: f32) -> [Pos2; 2] {
        let [x, y, _] = self.itinerary().encounters[number - 1].body_state.v_km_s;
        let from = self.encounter(number);
        let to = from + points * vec2(x as f32, -y as f32).normalized();
        self.button(from, true).move_to(to);
        [from, to]
    }

    fn shifts_days(&self, before_s: &[f64]) -> Vec<f64> {
        let dates_s = dates_s(self.itinerary()).into_iter().zip(before_s);
        // To the second, since a leg's time is added to the date before it.
        Vec::from_iter(dates_s.map(|(now_s, before_s)| (now_s - before_s).round() / DAY_S))
    }
}

#[test]
fn an_encounter_follows_the_pointer_while_the_plot_and_the_other_dates_stay() {
    let mut user = User::having_run("earth-mars");
    let (best, launch) = (user.itinerary().clone(), user.encounter(1));
    let [_, to] = user.pull(2, 20.0);
    let shifts_days = user.shifts_days(&dates_s(&best));
    assert!(
        shifts_days[0] == 0.0 && shifts_days[1] > 3.0,
        "{shifts_days:?}"
    );
    assert!(user.encounter(2).distance(to) < 2.0 && user.encounter(1).distance(launch) < 0.1);
    let cost = user.itinerary().cost;
    assert!(user.sees(&format!(
        "Cost {} (+{:.4})",
        text::cost(cost),
        cost - best.cost
    )));

    assert_eq!(user.button(to, false).itinerary().cost, cost);
    assert_eq!(user.window().workspace.kept.designs().len(), 1);
    let dragged = user.itinerary().clone();
    let [_, to] = user.pull(1, -20.0);
    assert!(user.shifts_days(&dates_s(&dragged))[0] < -3.0);
    user.press(Modifiers::NONE, Key::Escape)
        .button(to + vec2(30.0, 0.0), false);
    assert_eq!(user.itinerary(), &dragged);

    assert_eq!(user.click("Put the encounters back").itinerary(), &best);
    assert!(user.is_enabled("Continue") && user.encounter(1).distance(launch) < 0.1);
    let [_, to] = user.pull(2, 20.0);
    user.button(to, false)
        .click("Optimise from the dragged dates");
    assert!((user.itinerary().cost - best.cost).abs() < 1e-4);
}

#[test]
fn a_drag_works_in_the_inset_and_one_that_comes_home_changes_nothing() {
    let mut user = User::having_run("cassini");
    let best = user.itinerary().clone();
    let [from, to] = user.pull(2, 8.0);
    // In the whole map, 8 points would be months of Venus's year.
    let shifts_days = user.shifts_days(&dates_s(&best));
    assert!((1.0..20.0).contains(&shifts_days[1]), "{shifts_days:?}");
    assert_eq!(shifts_days.iter().filter(|days| **days != 0.0).count(), 1);
    assert!(user.encounter(2).distance(to) < 2.0);
    assert_eq!(user.button(from, false).itinerary(), &best);
}

#[test]
fn both_ends_of_a_resonance_move_together() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("galileo.ron");
    let mission = r#"(
        format: 1,
        launch: (body: "Earth", earliest: "1989-10-01", latest: "1989-12-01", free_c3: 17),
        legs: [
            (to: "Venus", days: (80, 160)),
            (to: "Earth", days: (250, 350)),
            (to: "Earth", resonance: (2, 1)),
            (to: "Jupiter", days: (900, 1200)),
        ],
    )"#;
    std::fs::write(&path, mission).unwrap();
    let mut user = User::having_run(path.to_str().unwrap());
    let best = user.itinerary().clone();
    user.pull(3, 7.0);
    let shifts_days = user.shifts_days(&dates_s(&best));
    assert!(
        shifts_days[2] > 0.5 && (shifts_days[2] - shifts_days[3]).abs() < 1e-4,
        "{shifts_days:?}"
    );
    assert_eq!(user.itinerary().resonance_on(2), best.resonance_on(2));
}

#[test]
fn the_arrow_keys_move_a_date_in_the_panel_and_the_map_follows() {
    let mut user = User::having_run("earth-mars");
    let best = user.itinerary().clone();
    user.harness.state_mut().turn_to("By hand", "2D");
    user.wait().control("Date of encounter 2").focus();
    for _ in 0..3 {
        user.wait().press(Modifiers::NONE, Key::ArrowUp);
    }
    let shifts_days = user
        .press(Modifiers::NONE, Key::Tab)
        .shifts_days(&dates_s(&best));
    // The field rounds a stepped date to a tenth of a day, or to a day.
    assert_eq!([shifts_days[0], shifts_days[1].round()], [0.0, 3.0]);
    assert_eq!(user.click("Put the dates back").itinerary(), &best);
}

#[test]
fn where_it_cannot_be_dragged_the_map_says_why_and_pans() {
    let mut user = User::having_run("earth-mars");
    let best = user.itinerary().clone();
    (user.harness.state_mut().workspace.document.mission.cost).launch = 2.0;
    let (launch, arrival) = (user.wait().encounter(1), user.encounter(2));
    user.move_to(arrival).harness.run_steps(60);
    assert!(user.sees("Run it again to drag its encounters"));
    let [_, to] = user.pull(2, 20.0);
    assert_eq!(user.button(to, false).itinerary(), &best);
    assert!(user.encounter(1).distance(launch) > 10.0);
}
