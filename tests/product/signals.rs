//! Ctrl-C, SIGTERM and SIGHUP.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Once};
use std::thread::sleep;
use std::time::Duration;

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

use crate::support::*;

/// No result reaches this target, so only a signal ends the search in good time.
const ENDLESS: &str = "--target 0.0001 --time-limit 100 --threads 1";
const STOPPED: &str = "\"ending\": \"stopped\"";

/// Runs a shell script in which `$0` is the program.
fn shell(folder: &Folder, script: &str) -> Child {
    // A child inherits an ignored signal but not a handled one, and these tests may be a background job.
    static HANDLED: Once = Once::new();
    HANDLED.call_once(|| {
        for signal in [SIGHUP, SIGINT, SIGTERM] {
            let always = Arc::new(AtomicBool::new(true));
            signal_hook::flag::register_conditional_default(signal, always).unwrap();
        }
    });
    Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_grandtour")])
        .current_dir(folder.path(""))
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// Returns once the run is searching. It saves into `best`.
fn searching(folder: &Folder, preparation: &str) -> Child {
    let run =
        format!("run earth-mars {ENDLESS} --checkpoint state --checkpoint-every 0.01 -o best");
    let mut child = shell(folder, &format!("{preparation}\nexec \"$0\" {run}"));
    await_checkpoint(folder, &mut child);
    child
}

fn await_checkpoint(folder: &Folder, child: &mut Child) {
    while std::fs::remove_file(folder.path("state")).is_err() {
        assert_eq!(child.try_wait().unwrap(), None, "the run has ended");
        sleep(Duration::from_millis(2));
    }
}

fn send(child: &Child, signals: &[&str]) {
    let kill = |signal| format!("kill -{signal} {};", child.id());
    let script: String = signals.iter().map(kill).collect();
    assert!(
        Command::new("sh")
            .args(["-c", &script])
            .status()
            .unwrap()
            .success()
    );
}

fn finish(child: Child) -> Finished {
    child.wait_with_output().unwrap().into()
}

#[test]
fn each_signal_stops_a_search_and_keeps_its_best() {
    let hangup = cfg!(target_os = "linux").then_some("HUP");
    for signal in ["INT", "TERM"].into_iter().chain(hangup) {
        let folder = Folder::new();
        let child = searching(&folder, "");
        send(&child, &[signal]);
        finish(child).text();
        assert!(folder.read("best").contains(STOPPED), "{signal}");
    }
}

/// So `nohup` protects a run.
#[test]
fn an_ignored_signal_stays_ignored() {
    let folder = Folder::new();
    let mut child = searching(&folder, "trap '' HUP INT");
    send(&child, &["HUP", "INT"]);
    for _ in 0..5 {
        await_checkpoint(&folder, &mut child);
    }
    send(&child, &["TERM"]);
    finish(child).text();
    assert!(folder.read("best").contains(STOPPED));
}

/// The output is a pipe, which holds the program at its save for as long as nobody reads.
#[test]
fn only_a_deliberate_second_ctrl_c_quits_at_once() {
    let folder = Folder::new();
    let mut child = searching(&folder, "mkfifo best");
    for signals in [&["TERM", "TERM"][..], &["TERM"], &["INT", "INT"]] {
        send(&child, signals);
        sleep(Duration::from_millis(400));
        assert_eq!(child.try_wait().unwrap(), None, "{signals:?}");
    }
    assert!(folder.read("best").contains(STOPPED));
    finish(child).text();

    let folder = Folder::new();
    let mut child = searching(&folder, "mkfifo best");
    for _ in 0..50 {
        if child.try_wait().unwrap().is_none() {
            send(&child, &["INT"]);
            sleep(Duration::from_millis(400));
        }
    }
    child.kill().ok();
    assert_eq!(finish(child).code, Some(130));
}

#[test]
fn a_signal_while_the_catalogues_load_still_saves() {
    let folder = Folder::new();
    let header = "full_name,epoch,e,a,i,om,w,ma\n";
    let row = |number| format!("{number} Rock,2459000.5,0.1,1.5,1,0,0,0\n");
    folder.write("warns.csv", format!("{header}{}Broken,,,,,,,\n", row(1000)));
    folder.write(
        "slow.csv",
        header.to_owned() + &(1001..100_000).map(row).collect::<String>(),
    );
    let result = sample("result-format-1.json");
    for command in [
        format!("run earth-mars {ENDLESS} -o"),
        format!("next '{result}' {ENDLESS} -o"),
        format!("refine '{result}' -o"),
        format!("benchmark cassini1 {ENDLESS} -o"),
        "evaluate earth-mars --dates 2020-07-30,2021-02-18 -o".to_owned(),
        "scan earth-mars --threads 1 --journal".to_owned(),
        "sequences jupiter-sequences --journal".to_owned(),
    ] {
        let script = format!("exec \"$0\" {command} saved --catalog warns.csv --catalog slow.csv");
        let mut child = shell(&folder, &script);
        let mut stderr = BufReader::new(child.stderr.as_mut().unwrap());
        stderr.read_line(&mut String::new()).unwrap();
        send(&child, &["TERM"]);
        let finished = finish(child);
        assert!(
            matches!(finished.code, Some(0 | 3)),
            "{command}: {}",
            finished.stderr
        );
        assert!(folder.read("saved").contains("\"format\""), "{command}");
        std::fs::remove_file(folder.path("saved")).unwrap();
    }
}

#[test]
fn a_wait_for_input_ends_at_a_signal() {
    let mut child = shell(&Folder::new(), "exec \"$0\" run -");
    sleep(Duration::from_millis(200));
    send(&child, &["TERM"]);
    drop(child.stdin.take());
    assert_eq!(finish(child).code, None);
}
