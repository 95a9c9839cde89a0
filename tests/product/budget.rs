//! One limit binds every stage of a run, and an ending claims no more than the search has shown.

use serde_json::Value;

use crate::support::*;

const MESSENGER_DATES: &str = "2004-08-03T06:16,2005-08-02T19:13,2006-10-24T08:34,2007-06-05T23:08,2008-01-14T19:04,2008-10-06T08:40,2009-09-29T21:55,2011-03-18T00:52";

/// Whether or not it is feasible.
fn result(arguments: &[&str], limit: [&str; 2]) -> Value {
    let finished = grandtour(&[arguments, &limit, &["--json"]].concat());
    serde_json::from_str(&finished.stdout).unwrap_or_else(|_| panic!("{}", finished.stderr))
}

fn staged_runs(check: impl Fn(&[&str])) {
    check(&["run", &mission("twelve-legs")]);
    check(&["run", "cassini", "--fidelity", "perturbed"]);
    check(&["run", "cassini", "--fidelity", "continuous"]);
    check(&["run", "cassini", "--alternatives", "8"]);
    check(&["run", "dawn"]);
    check(&["run", "jupiter-pareto"]);
    check(&[
        "evaluate",
        &mission("messenger"),
        "--dates",
        MESSENGER_DATES,
    ]);
}

#[test]
fn the_stages_share_one_limit_on_evaluations() {
    staged_runs(|arguments| {
        let result = result(arguments, ["--max-evaluations", "2000"]);
        assert!(
            number(&result["evaluations"]) <= 2000.0,
            "{arguments:?}: {}",
            result["evaluations"]
        );
        assert_eq!(result["ending"], "evaluation_limit", "{arguments:?}");
    });
    for command in ["sequences", "next"] {
        let result = result(&[command, "earth-mars"], ["--max-evaluations", "20000"]);
        assert!(number(&result["evaluations"]) <= 20_000.0, "{command}");
    }
}

/// Work is counted instead of timed: once the time is up, no stage may begin.
#[test]
fn no_stage_begins_after_the_time_limit() {
    staged_runs(|arguments| {
        let result = result(arguments, ["--time-limit", "1e-9"]);
        assert!(
            number(&result["evaluations"]) < 1000.0,
            "{arguments:?}: {}",
            result["evaluations"]
        );
        assert_eq!(result["ending"], "time_limit", "{arguments:?}");
        assert_ne!(result["fidelity"], "continuous");
    });
}

/// The record is 8.6299, so a search that ends above it has no business being sure.
#[test]
fn a_wrong_basin_is_not_confirmed_by_restarts_that_began_in_it() {
    let found = grandtour(&["benchmark", "messenger", "--effort", "quick", "--json"]).json();
    assert!(
        number(&found["cost"]) < 8.64 || found["ending"] == "budget_spent",
        "{found}"
    );
    let easy = grandtour(&["run", "earth-mars", "--json"]).json();
    assert!(easy["ending"] == "confirmed" && number(&easy["times_found"]) >= 10.0);
}
