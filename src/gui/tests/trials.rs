//! Algorithms and topologies compared over many seeds.

use std::ops::ControlFlow;

use super::*;
use crate::report::trials::summary;
use crate::study::RunOptions;
use crate::study::trials::{Comparison, Request, compare};

fn at_the_trials(example: &str) -> User {
    let mut user = User::opening(example);
    user.harness.state_mut().turn_to("", "Trials");
    user.wait();
    user
}

#[test]
fn topologies_are_compared_as_the_library_compares_them_and_the_plot_is_saved() {
    let mut user = at_the_trials("earth-jupiter-saturn");
    assert!(user.sees("Which search is best?"));
    user.pick(&["Trials compare", "Topologies"])
        .enter("Seeds of the trials", "3");
    user.click("Budget and success…").click("Use Evaluations");
    user.enter("Evaluations", "9000")
        .enter("Tolerance of the trials", "2");
    user.press(Modifiers::NONE, Key::Escape).click("Run trials");
    let request = Request {
        comparison: Comparison::Topologies,
        seeds: 3,
        evaluations: Some(9000),
        target: None,
        tolerance_percent: 2.0,
    };
    let mut go_on = |_: &_| ControlFlow::Continue(());
    let expected = compare(user.mission(), request, &RunOptions::default(), &mut go_on).unwrap();
    assert!(user.sees(&summary(&expected)) && user.sees("Hypercube, "));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("success.svg");
    user.click("Success of the trials")
        .pick(&[
            "Save as a picture: Share of trials that succeed",
            "Save as SVG…",
        ])
        .enter_path(&path);
    assert!(
        std::fs::read_to_string(path)
            .unwrap()
            .contains("Unconnected")
    );

    user.click("Cost panel").enter("Arrival weight", "2");
    assert!(user.sees("The mission has changed since these trials"));
}

#[test]
fn trials_stream_in_and_are_stopped_and_a_mission_without_islands_says_so() {
    let mut user = at_the_trials("earth-mars");
    user.enter("Seeds of the trials", "1000")
        .start("Run trials");
    let started = Instant::now();
    while !user.wait_until(|_| true).sees("of 1000 seeds") {
        assert!(started.elapsed() < PATIENCE);
    }
    assert!(user.click("Stop trials").sees("stopped by the user"));
    assert!(at_the_trials("europa-tour").sees("it has no islands to compare"));
}
