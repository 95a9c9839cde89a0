use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use super::*;
use crate::report::Export;

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        fs::read(&self.0).map_err(|error| error.to_string())
    }
}

fn drop_file<'a>(user: &'a mut User, path: &Path) -> &'a mut User {
    user.harness
        .input_mut()
        .dropped_files
        .push(Arc::new(Dropped(path.into())));
    user.wait()
}

#[test]
fn a_result_reopens_with_its_plots_and_can_be_overlaid() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mars.json");
    let mut user = User::opening("earth-mars");
    user.click("Run")
        .pick(&["File", "Save result…"])
        .enter_path(&folder.path().join("mars"));
    let saved = user.window().workspace.studies.outcome.clone();

    user.pick(&["Examples", "Flown tours", "Galileo"])
        .pick(&["File", "Open recent", "mars.json"]);
    assert_eq!(user.window().workspace.studies.outcome, saved);
    assert!(user.sees("Plot: Cost by generation") && user.sees("Mars, 2021-"));
    user.press(Modifiers::COMMAND, Key::I).enter_path(&path);
    assert!(user.sees("Series Earth to Mars, cost"));
}

#[test]
fn every_export_is_written_and_an_exported_track_can_be_dropped_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let mut user = User::opening("earth-mars");
    user.click("Limits").click("Use Conjunction").click("Run");
    let mission = user.mission().clone();
    for export in Export::ALL
        .into_iter()
        .filter(|export| export.applies_to(&mission))
    {
        let file = path(export.name()).with_extension(export.extension());
        user.pick(&["File", "Export", export.label()])
            .enter_path(&file);
        assert!(fs::metadata(&file).unwrap().len() > 100, "{file:?}");
    }
    user.pick(&["Save as a picture: Cost by generation", "Save as SVG…"])
        .enter_path(&path("cost.svg"));
    assert!(
        fs::read_to_string(path("cost.svg"))
            .unwrap()
            .contains("Earth to Mars: Cost by generation")
    );
    user.click("3D view")
        .pick(&["Save as a picture: Trajectory in 3D", "Save as PNG…"])
        .enter_path(&path("space.png"));
    assert!(fs::read(path("space.png")).unwrap().starts_with(b"\x89PNG"));

    user.pick(&[
        "Save as a picture: Trajectory in 3D",
        "Record as an animated GIF…",
    ]);
    user.wait_until(|window| window.files.is_choosing())
        .enter_path(&path("flight.gif"));
    let frames = gif::DecodeOptions::new()
        .read_info(fs::File::open(path("flight.gif")).unwrap())
        .unwrap();
    assert_eq!(frames.into_iter().count(), crate::plot::gif::FRAMES);

    drop_file(&mut user, &path("oem.oem")).click("Compare view");
    assert!(user.sees("Plot: Separation"));
}

#[test]
fn unsaved_work_is_neither_dropped_nor_overwritten_without_a_question() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.ron");
    fs::write(&path, "older work").unwrap();
    let mut user = User::opening("earth-mars");
    user.enter("Mission name", "Mine")
        .pick(&["Examples", "Flown tours", "Juno"])
        .click("Cancel");
    assert_eq!(user.mission().name, "Mine");

    user.pick(&["Examples", "Flown tours", "Juno"])
        .click("Save")
        .enter_path(&folder.path().join("no/such/folder.ron"));
    assert!(
        user.sees("folder.ron") && user.mission().name == "Mine",
        "a failed save keeps the work"
    );
    user.pick(&["Examples", "Flown tours", "Juno"])
        .click("Save")
        .enter_path(&path);
    assert_eq!(fs::read_to_string(&path).unwrap(), "older work");
    user.click("Replace");
    assert_eq!(
        (Mission::load(&path).unwrap().name(), user.mission().name()),
        ("Mine", "Juno")
    );

    user.enter("Mission name", "Not worth keeping")
        .press(Modifiers::COMMAND, Key::Q);
    assert!(!user.window().quitting);
    assert!(user.click("Discard").window().quitting);
}

#[test]
fn a_file_that_cannot_be_read_is_reported_and_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("typo.ron");
    let text = Mission::example("juno").unwrap().to_ron();
    fs::write(&path, text.replace("\"Jupiter\"", "\"Jupitre\"")).unwrap();
    let mut user = User::opening("earth-mars");
    assert!(drop_file(&mut user, &path).sees("Jupitre"));
    assert_eq!(user.mission().name, "Earth to Mars");
    user.click("Dismiss this message")
        .press(Modifiers::COMMAND, Key::O)
        .enter_path(&folder.path().join("none.ron"));
    assert!(user.sees("There is no file") && !user.sees("Jupitre"));
}

#[test]
fn a_mission_full_of_wrong_values_opens_with_them_marked() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("wrong.ron");
    let launch =
        r#"format: 1, launch: (earliest: "2030-01-01", latest: "2020-01-01", max_c3: NaN)"#;
    for rest in [
        r#"legs: [], search: (islands: [])"#,
        r#"legs: [(to: "Mars", days: (NaN, inf), max_revs: 4000000000)], cost: (time: -inf), sequences: (max_flybys: 900),
           spacecraft: (launcher: [(NaN, 1e300)]), search: (topology: Links([(0, 99)]), islands: [(members: 0, position: (NaN, 7))])"#,
    ] {
        fs::write(&path, format!("({launch}, {rest})")).unwrap();
        let mut user = User::opening(path.to_str().unwrap());
        assert!(user.sees("Most C3 is NaN") && user.sees("before launch.earliest"));
        for panel in crate::gui::tabs::PanelKind::ALL.iter().rev() {
            user.click(&format!("{} panel", panel.title()));
        }
        assert!(!user.is_enabled("Run") && !user.window().has_unsaved_work());
    }
}

#[test]
fn unsaved_work_outlives_a_crash_but_is_not_taken_from_a_living_window() {
    let folder = tempfile::tempdir().unwrap();
    let start = || {
        User::with(Setup {
            recovery_folder: Some(folder.path().join("recovery")),
            ..Setup::default()
        })
    };
    let mut crashing = start();
    crashing
        .click("Back to the mission")
        .enter("Mission name", "Half done")
        .enter("Flyby 1: Leg time, least", "99999");
    let lost = crashing.mission().clone();
    assert!(!start().sees("Recover your work?"));
    drop(crashing);

    let mut next = start();
    next.click("Recover");
    assert_eq!(next.mission(), &lost);
    assert!(next.window().has_unsaved_work());
    next.press(Modifiers::COMMAND, Key::Q).click("Discard");
    eframe::App::on_exit(next.harness.state_mut(), None);
    assert_eq!(
        fs::read_dir(folder.path().join("recovery"))
            .unwrap()
            .count(),
        0
    );
}

/// The sample is from the first release's writer of missions, which also wrote its recovery files.
#[test]
fn a_recovery_file_of_the_first_release_is_offered() {
    let folder = tempfile::tempdir().unwrap();
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples/recovery-format-1.ron");
    let copy = folder.path().join("1797739620000000000-4242.ron");
    fs::copy(sample, &copy).unwrap();
    fs::write(copy.with_extension("lock"), "").unwrap();
    let mut user = User::with(Setup {
        recovery_folder: Some(folder.path().into()),
        ..Setup::default()
    });
    let mission = user.click("Recover").mission();
    assert_eq!((&*mission.name, mission.legs[2].max_revs), ("E-V-E-E-J", 1));
    assert!(user.window().workspace.faults.is_empty() && !copy.exists());
}
