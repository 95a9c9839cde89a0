//! The order of the panels, and views side by side.

use std::collections::HashMap;

use super::*;
use crate::gui::arrangement::Arrangement;
use crate::gui::tabs::PanelKind;

fn shown(user: &User) -> Vec<ViewKind> {
    user.window().dock.views()
}

/// As eframe keeps it in a file.
#[derive(Default)]
struct Stored(HashMap<String, String>);

impl eframe::Storage for Stored {
    fn get_string(&self, key: &str) -> Option<String> {
        self.0.get(key).cloned()
    }

    fn set_string(&mut self, key: &str, value: String) {
        self.0.insert(key.into(), value);
    }

    fn remove_string(&mut self, key: &str) {
        self.0.remove(key);
    }

    fn flush(&mut self) {}
}

impl Stored {
    fn restart(&self, file: Option<&str>) -> User {
        let setup = Setup {
            file: file.map(Into::into),
            ..Setup::default()
        };
        User::remembering(setup, eframe::get_value(self, eframe::APP_KEY).unwrap())
    }
}

#[test]
fn the_panels_of_stops_come_first_and_the_rest_where_they_apply() {
    let rail = |example| {
        let user = User::opening(example);
        let buttons = user.harness.get_all_by_role(Role::Tab);
        let labels = buttons.filter_map(|button| button.accesskit_node().label());
        let titles = labels.filter_map(|label| Some(label.strip_suffix(" panel")?.to_owned()));
        Vec::from_iter(titles).join(", ")
    };
    let stops = "Trajectory, Islands, Options, Cost, Actual, Spacecraft";
    assert_eq!(rail("juno"), format!("{stops}, Forces, Sequences, By hand"));
    assert_eq!(rail("europa-tour"), stops);
    assert!(rail("hidalgo").contains("Bodies"));
    let mut user = User::opening("europa-tour");
    user.click("More panels").click("Forces panel");
    assert_eq!(user.window().preferences.panel, Some(PanelKind::Forces));
}

#[test]
fn any_two_views_stand_side_by_side_and_are_moved_closed_and_remembered() {
    use ViewKind::{Budget, Map, Space, Speed};
    let mut user = User::opening("earth-mars");
    user.click("Run").click("Show another view beside 2D");
    assert_eq!(shown(&user), [Map, Space]);
    user.pick(&["View", "What path?", "Speed"]);
    user.pick(&["Question of 2D", "Can it fly?"])
        .click("Budget view");
    assert_eq!(shown(&user), [Budget, Speed]);
    assert!(user.sees("Plot: Speed") && !user.sees("Plot: Trajectory"));

    let grip = user.centre_of("Move Speed");
    user.drag(grip, egui::pos2(430.0, 250.0)).wait();
    assert_eq!(shown(&user), [Speed, Budget]);

    let mut stored = Stored::default();
    eframe::App::save(user.harness.state_mut(), &mut stored);
    let mut user = stored.restart(Some("earth-mars"));
    assert!(matches!(
        user.window().dock.arrangement(),
        Some(Arrangement::Row(_))
    ));
    assert_eq!(shown(&user), [Speed, Budget]);
    assert_eq!(shown(user.click("Close Speed")), [Budget]);
}

#[test]
fn keys_reach_every_view_and_panel_that_is_offered() {
    let mut user = User::opening("earth-mars");
    let mut seen = Vec::new();
    while !seen.contains(&shown(&user)[0]) {
        seen.push(shown(&user)[0]);
        user.press(Modifiers::COMMAND, Key::PageDown);
    }
    let idle = [ViewKind::Thrust, ViewKind::Pareto];
    assert!((ViewKind::ALL.iter()).all(|kind| seen.contains(kind) != idle.contains(kind)));
    user.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::PageUp);
    assert_eq!(user.window().preferences.panel, Some(PanelKind::ByHand));
    assert_eq!(shown(user.press(Modifiers::NONE, Key::F9)).len(), 2);
    assert_eq!(shown(user.press(Modifiers::NONE, Key::F9)).len(), 1);
}

#[test]
fn the_layout_and_the_recent_files_of_the_first_release_load() {
    let sample = include_str!("../../../tests/samples/layout-first-release.ron");
    let stored = Stored(ron::from_str(sample).unwrap());
    assert!(stored.restart(None).sees("venus.ron"));
    let user = stored.restart(Some("earth-mars"));
    assert_eq!(shown(&user), [ViewKind::Porkchop]);
    assert_eq!(user.window().preferences.panel, Some(PanelKind::Cost));
    let memory: egui::Memory = eframe::get_value(&stored, "egui").unwrap();
    assert_eq!(
        memory.options.theme_preference,
        egui::ThemePreference::Light
    );
}
