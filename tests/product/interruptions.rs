//! Kills, which no program can catch.

use std::process::{Child, Stdio};
use std::time::Duration;

use crate::support::*;

const RUN: [&str; 5] = ["run", "cassini-stops", "--effort", "thorough", "--json"];
const CHECKPOINTS: [&str; 4] = ["--checkpoint", "state", "--checkpoint-every", "0.01"];

/// Starts a run, and returns once it is searching.
fn start(folder: &Folder) -> Child {
    let mut child = folder
        .command(&[&RUN, &CHECKPOINTS[..]].concat())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    while !folder.path("state").exists() {
        assert_eq!(
            child.try_wait().unwrap(),
            None,
            "the run ended without a checkpoint"
        );
        std::thread::sleep(Duration::from_millis(2));
    }
    child
}

#[test]
fn a_killed_run_resumes_to_the_result_that_it_would_have_reached() {
    let folder = Folder::new();
    let mut child = start(&folder);
    child.kill().unwrap();
    child.wait().unwrap();

    let resumed = folder.run(&[&RUN, &CHECKPOINTS[..2]].concat());
    assert!(resumed.stderr.contains("resuming"));
    assert!(resumed.text() == folder.run(&RUN).text());
    folder
        .run(&[&RUN, &CHECKPOINTS[..], &["--seed", "2"]].concat())
        .assert_fails(2, &["another mission, seed or settings"]);
}

#[test]
fn a_kill_during_a_save_leaves_the_old_file_or_the_new() {
    let folder = Folder::new();
    let export = [
        "export",
        &sample("result-format-1.json"),
        "--step",
        "0.1",
        "--output",
        "states.csv",
    ];
    folder.run(&export).text();
    let whole = folder.read("states.csv");
    for _ in 0..3 {
        folder.write("states.csv", "old");
        let entries = || std::fs::read_dir(folder.path("")).unwrap().flatten();
        let size = || {
            entries()
                .filter_map(|entry| entry.metadata().ok())
                .map(|found| found.len())
                .sum::<u64>()
        };
        let (before, mut child) = (size(), folder.command(&export).spawn().unwrap());
        // The first bytes to reach the folder mean that the save has begun.
        while size() == before && child.try_wait().unwrap().is_none() {}
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(["old", &whole].contains(&folder.read("states.csv").as_str()));
    }
}
