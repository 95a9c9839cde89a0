use super::*;
use crate::astro::DAY_S;
use crate::gui::lessons::LessonState;

/// The numbers in the first text on the screen that holds `words`.
fn numbers_in(user: &User, words: &str) -> Vec<f64> {
    let node = user
        .harness
        .query_all_by_label_contains(words)
        .next()
        .unwrap_or_else(|| panic!("no {words:?}"));
    let text = node
        .accesskit_node()
        .label()
        .or(node.value())
        .unwrap()
        .replace('\u{202f}', "");
    text.split([' ', ','])
        .filter_map(|word| word.parse().ok())
        .collect()
}

/// Finds the answer to a built-in lesson with the window, as its steps say.
fn work_out(user: &mut User, title: &str) -> f64 {
    let launch_s = user.itinerary().launch_tdb_s();
    match title {
        "Hohmann transfers and synodic periods" => {
            (user
                .click("Find the next opportunity")
                .itinerary()
                .launch_tdb_s()
                - launch_s)
                / DAY_S
        }
        "Reading a porkchop plot" => numbers_in(user, "Least: ")
            .into_iter()
            .find(|number| number.fract() != 0.0)
            .unwrap(),
        "Why a flyby works" => numbers_in(user.click("Flyby view"), "Speed gained")[0],
        "The Grand Tour" => {
            user.click("Voyager 2");
            let flown_s = user.window().workspace.span_s().1;
            (flown_s - user.itinerary().arrival_tdb_s()) / DAY_S
        }
        "Why Cassini burned between its Venus flybys" => 1000.0 * user.itinerary().burns[2].dv_km_s,
        "Pumping an orbit down to Europa" => {
            let found = user.window().workspace.studies.sequences.clone().unwrap();
            let within = (found.rows.iter()).filter(|row| row.itinerary.flight_days() <= 250.0);
            1000.0 * (within.map(|row| row.itinerary.total_dv_km_s())).fold(f64::MAX, f64::min)
        }
        "Choosing a route" => {
            // As the first step says.
            assert!((4.5..5.9).contains(&user.itinerary().cost));
            user.click("Search sequences")
                .click("Filter: Most time")
                .enter("Most time shown", "6.5");
            let is_galileo = |row: String| row.contains(" E-V-E-E-J, ") && row.contains("1989-10-");
            let row = By::new().predicate(move |node| node.label().is_some_and(is_galileo));
            let text = user.harness.get(row).accesskit_node().label().unwrap();
            numbers_in(user, &text)[1]
        }
        "The price of a launch period" => {
            let optimum_kg = numbers_in(user, "Delivers ")[0];
            let summary = numbers_in(user.click("Find the launch period"), "The worst of them");
            optimum_kg - summary.last().unwrap()
        }
        "What perturbations change" => {
            user.click("Forces view");
            let row = By::new().role(Role::Row).label_contains("Uranus, ");
            let text = user.harness.get(row).accesskit_node().label().unwrap();
            numbers_in(user, &text)[0] / 1e6
        }
        "How islands search" => numbers_in(user.click("Run trials"), "Particle swarm, ")[0],
        "The free return" => {
            user.click("Geometry view");
            let row = By::new().role(Role::Row).label_contains("−6.0°");
            let text = user.harness.get(row).accesskit_node().label().unwrap();
            numbers_in(user, &text)[0]
        }
        _ => panic!("nobody has worked out \"{title}\""),
    }
}

#[test]
fn every_lesson_can_be_answered_by_using_the_window() {
    assert_eq!(
        LessonState::built_in().len(),
        crate::formats::lesson::Lesson::built_in().len()
    );
    for lesson_state in LessonState::built_in() {
        let lesson = &lesson_state.lesson;
        let mut user = User::opening("juno");
        user.pick(&["Lessons", &lesson.title]).click("Run");
        assert_eq!(user.mission(), &lesson_state.mission);
        for _ in 1..lesson.steps.len() {
            user.click("Next step");
        }
        user.click("To the question").enter("Your answer", "-1");
        assert!(user.sees("Not yet"));
        let answer = work_out(&mut user, &lesson.title);
        assert!(
            user.enter("Your answer", &answer.to_string())
                .sees("Right."),
            "{}: {answer}",
            lesson.title
        );
    }
}

#[test]
fn a_teachers_own_lesson_opens_with_the_mission_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.lesson");
    let mission = Mission {
        name: "Homework".into(),
        ..Mission::example("earth-mars").unwrap()
    };
    mission.save(folder.path().join("homework.ron")).unwrap();
    let write = |view: &str| {
        let steps = format!(
            r#"steps: [(text: "Look.", view: "{view}")], question: (text: "How many?", answer: 2, tolerance: 0)"#
        );
        std::fs::write(
            &path,
            format!(r#"(format: 1, title: "Mine", mission: "homework.ron", {steps})"#),
        )
        .unwrap();
    };
    let mut user = User::opening("juno");
    write("4D");
    user.pick(&["Lessons", "Open a lesson…"]).enter_path(&path);
    assert!(
        user.sees("step 1: the view \"4D\" is not one of 2D, 3D") && user.mission().name == "Juno"
    );
    write("3d");
    user.pick(&["Lessons", "Open a lesson…"]).enter_path(&path);
    assert!(user.sees("Plot: Trajectory in 3D") && user.mission() == &mission);
    assert!(!user.click("Leave the lesson").sees("Look."));
}
