//! The list of kept designs.

use std::fs;
use std::path::Path;

use egui::{Key, Modifiers};

use super::User;
use crate::bodies::provenance::KernelRecord;
use crate::gui::state::Notice;
use crate::gui::window::Setup;
use crate::mission::Mission;
use crate::study::Outcome;

fn keeping_in(folder: &Path, file: impl AsRef<Path>) -> User {
    let mut user = User::with(Setup {
        file: Some(file.as_ref().into()),
        designs_folder: Some(folder.join("designs")),
        ..Setup::default()
    });
    user.turn_to_designs();
    user
}

impl User {
    fn turn_to_designs(&mut self) -> &mut Self {
        self.harness.state_mut().turn_to("Trajectory", "Designs");
        self.wait()
    }

    fn run_as(&mut self, name: &str) -> &mut Self {
        self.enter("Mission name", name)
            .press(Modifiers::NONE, Key::F5)
    }

    fn kept_names(&self) -> Vec<&str> {
        let designs = self.window().workspace.kept.designs().iter();
        designs.map(|design| design.label.name.as_str()).collect()
    }

    fn edit_mission(&mut self, change: impl FnOnce(&mut Mission)) -> &mut Self {
        change(&mut self.harness.state_mut().workspace.document.mission);
        self.wait()
    }
}

#[test]
fn runs_are_named_pinned_overlaid_and_found_again_after_a_crash() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = keeping_in(folder.path(), "earth-mars");
    assert!(user.sees("No designs yet"));
    user.run_as("First").press(Modifiers::NONE, Key::F5);
    let first = user.itinerary().clone();
    user.edit_mission(|mission| mission.legs[0].days = Some((100.0, 150.0)));
    user.press(Modifiers::NONE, Key::F5);
    assert_eq!(user.kept_names(), ["First (2)", "First"]);
    user.click("Overlay First")
        .enter("Name of First", "Slow")
        .click("Pin Slow");
    let overlays = |user: &User| {
        let overlays = user.window().workspace.overlays.iter();
        Vec::from_iter(overlays.map(|overlay| overlay.name.clone()))
    };
    assert_eq!(overlays(&user), ["Slow"]);
    assert!(overlays(user.click("Overlay Slow")).is_empty());
    user.click("Delete Slow");
    assert_eq!(user.kept_names(), ["First (2)"]);
    user.click("Bring it back");
    // Without closing it.
    drop(user);

    let mut user = keeping_in(folder.path(), "voyager2-stops");
    assert_eq!(user.kept_names(), ["First (2)", "Slow"]);
    assert!(user.window().workspace.kept.designs()[1].label.is_pinned);
    user.click("Open Slow");
    assert_eq!((user.itinerary(), &*user.mission().name), (&first, "First"));
    assert!(!user.window().has_unsaved_work());
    assert_eq!(user.kept_names(), ["First (2)", "Slow"]);
}

#[test]
fn the_table_marks_the_best_and_says_when_costs_differ_in_kind() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = keeping_in(folder.path(), "earth-mars");
    let slow_cost = user.run_as("=Slow").itinerary().cost;
    user.edit_mission(|mission| mission.legs[0].days = Some((100.0, 150.0)));
    let fast_days = user.run_as("Fast").itinerary().flight_days();
    user.edit_mission(|mission| mission.cost.launch = 3.0)
        .run_as("Weighted");
    user.click("Compare =Slow")
        .click("Compare Fast")
        .click("Compare the ticked designs");
    assert!(user.sees(&format!("Cost, best {slow_cost:.4}, ")) && !user.sees("not comparable"));
    assert!(user.sees(&format!(", best {fast_days:.1}")));

    let spreadsheets = tempfile::tempdir().unwrap();
    let path = spreadsheets.path().join("designs.csv");
    user.click("Save the comparison as CSV").enter_path(&path);
    let csv = std::fs::read_to_string(path).unwrap();
    let rows = Vec::from_iter(csv.lines());
    assert!(rows.len() == 3 && rows[1].starts_with("'=Slow,"), "{csv}");
    assert_eq!(rows[0].matches("launch_utc").count(), 1);

    user.click("List of designs")
        .click("Compare Weighted")
        .click("Compare the ticked designs");
    assert!(user.sees("differ in their weights") && !user.sees("Cost, best"));
}

#[test]
fn going_back_neither_overwrites_another_missions_file_nor_loses_edits() {
    let folder = tempfile::tempdir().unwrap();
    keeping_in(folder.path(), "earth-mars").run_as("Mars");
    let path = folder.path().join("mine.ron");
    Mission::example("ulysses").unwrap().save(&path).unwrap();
    let mut user = keeping_in(folder.path(), &path);
    let file = |user: &User| user.window().workspace.document.path.clone();
    assert_eq!(file(user.click("Open Mars")), None);
    assert_eq!(file(user.press(Modifiers::COMMAND, Key::Z)), Some(path));
    assert!(!user.window().has_unsaved_work());

    user.enter("Mission name", "Never run")
        .click("Open Mars")
        .click("Cancel");
    assert_eq!(user.mission().name, "Never run");
    user.click("Open Mars").click("Discard");
    assert_eq!((&*user.mission().name, file(&user)), ("Mars", None));
    assert_eq!(
        user.itinerary(),
        &user.window().workspace.kept.designs()[0].outcome.itinerary
    );
}

#[test]
fn an_unwritable_folder_is_said_once_and_the_list_still_works() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("designs"), "a file is in the way").unwrap();
    let mut user = keeping_in(folder.path(), "earth-mars");
    assert!(user.run_as("One").sees("only until this window closes"));
    user.run_as("Two").click("Pin One").click("Delete Two");
    assert!(user.window().workspace.notice.is_none() && user.sees("cannot be stored"));
    assert_eq!(user.kept_names(), ["One"]);
}

#[test]
fn a_missing_kernel_and_a_damaged_file_are_named() {
    let folder = tempfile::tempdir().unwrap();
    let user = keeping_in(folder.path(), "earth-mars");
    let kept = {
        let mut user = user;
        user.run_as("Exact").window().workspace.kept.designs()[0].clone()
    };
    let (mut outcome, file) = (Outcome::clone(&kept.outcome), kept.file.unwrap());
    outcome.provenance.kernels = Some(vec![KernelRecord {
        name: "de440s.bsp".into(),
        crc32: "0123abcd".into(),
    }]);
    outcome.save(&file).unwrap();
    fs::write(file.with_file_name("1000000000000000001-1.json"), "{").unwrap();
    let mut user = keeping_in(folder.path(), "ulysses");
    assert!(user.sees("1000000000000000001-1.json"));
    let workspace = &user.click("Open Exact").window().workspace;
    assert!(matches!(&workspace.notice, Some(Notice::Failure(why)) if why.contains("de440s.bsp")));
    assert!(workspace.studies.design.is_none());
}

#[test]
fn dates_by_hand_are_kept_only_on_request_and_a_refinement_by_itself() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = keeping_in(folder.path(), "earth-mars");
    user.run_as("Mars").press(Modifiers::NONE, Key::F8);
    assert_eq!(user.kept_names().len(), 2);
    assert!(!user.is_enabled("Keep the design on show"));
    user.harness.state_mut().turn_to("By hand", "Designs");
    let later = crate::report::text::date(user.itinerary().arrival_tdb_s() + 1e6);
    user.wait().enter("Date of encounter 2", &later);
    assert_eq!(user.kept_names().len(), 2);
    assert_eq!(user.click("Keep the design on show").kept_names().len(), 3);
}
