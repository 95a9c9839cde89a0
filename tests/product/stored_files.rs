//! Files of every format version must open for ever. Add samples; never change one.

use grandtour::{Mission, Outcome};

use crate::support::*;

#[test]
fn a_mission_of_format_1_opens_and_means_what_it_meant() {
    let mission = Mission::load(sample("mission-format-1.ron")).unwrap();
    let result = Outcome::load(sample("result-format-1.json")).unwrap();
    assert_eq!(mission, result.mission);

    let dates: Vec<String> = result
        .itinerary
        .encounters
        .iter()
        .map(|encounter| format!("ET {}", encounter.tdb_s))
        .collect();
    let today = grandtour(&[
        "evaluate",
        &sample("mission-format-1.ron"),
        "--dates",
        &dates.join(","),
        "--json",
    ])
    .json();
    assert!((number(&today["cost"]) - result.itinerary.cost).abs() < 1e-3);
}

#[test]
fn a_result_from_a_newer_version_or_at_odds_with_itself_is_refused() {
    let folder = Folder::new();
    let text = std::fs::read_to_string(sample("result-format-1.json")).unwrap();
    for (changed, phrases) in [
        (
            text.replacen("\"format\": 1", "\"format\": 2", 1),
            ["line 2", "newer version"],
        ),
        (
            text.replacen("\"leg\": 0", "\"leg\": 9", 1),
            ["line", "the arcs must"],
        ),
        (text[..1500].to_owned(), ["line", "truncated"]),
    ] {
        folder.write("result.json", changed);
        folder
            .run(&["export", "result.json"])
            .assert_fails(2, &phrases);
    }
}

/// The sample was stopped in its first round, with one island of every algorithm.
#[test]
fn a_checkpoint_of_format_1_resumes() {
    let folder = Folder::new();
    folder.write(
        "state",
        std::fs::read(sample("checkpoint-format-1")).unwrap(),
    );
    let resumed = folder.run(&[
        "run",
        &sample("checkpoint-format-1.ron"),
        "--checkpoint",
        "state",
        "--json",
    ]);
    assert!(resumed.stderr.contains("resuming"), "{}", resumed.stderr);
    let best = grandtour(&["run", "earth-mars", "--json"]).json();
    assert!((number(&resumed.json()["cost"]) - number(&best["cost"])).abs() < 1e-4);
}

fn scan_with_journal(folder: &Folder, frozen: &str) -> Finished {
    folder.write("journal", std::fs::read(sample(frozen)).unwrap());
    let (mission, catalogue) = (sample("journal-format-1.ron"), sample("scan-format-1.csv"));
    folder.run(&[
        "scan",
        &mission,
        "--catalog",
        &catalogue,
        "--journal",
        "journal",
        "--csv",
    ])
}

/// The name and the cost of each row.
fn ranking(csv: &str) -> Vec<(String, f64)> {
    let names = csv
        .lines()
        .skip(1)
        .map(|row| row.split(',').nth(1).unwrap());
    let column = csv
        .lines()
        .next()
        .unwrap()
        .split(',')
        .position(|name| name == "cost")
        .unwrap();
    let costs = numbers(csv).into_iter().map(|row| row[column]);
    names.map(str::to_owned).zip(costs).collect()
}

#[track_caller]
fn assert_ranks(csv: &str, expected: &[(&str, f64)]) {
    let found = ranking(csv);
    assert_eq!(found.len(), expected.len(), "{csv}");
    for ((name, cost), (right_name, right_cost)) in found.iter().zip(expected) {
        assert!(
            name == right_name && (cost - right_cost).abs() < 1e-3,
            "{csv}"
        );
    }
}

const SCAN_RANKING: [(&str, f64); 4] = [
    ("1001 Near", 5.1630),
    ("1002 Middling", 14.8108),
    ("1003 Far", 23.2113),
    ("1004 Last", 25.3109),
];

#[test]
fn a_scans_journal_of_format_1_is_merged() {
    let merged = grandtour(&["merge", &sample("scan-format-1.jsonl"), "--csv"]);
    assert_ranks(&merged.text(), &SCAN_RANKING);
    grandtour(&["merge", &sample("scan-format-1-unfinished.jsonl")])
        .assert_fails(2, &["unfinished, with 2 of its 4 rows"]);
}

/// Only the version that began a journal goes on with it, so that a ranking never mixes two models.
#[test]
fn a_scans_journal_of_format_1_resumes() {
    for (frozen, rows) in [
        ("scan-format-1.jsonl", 4),
        ("scan-format-1-unfinished.jsonl", 2),
    ] {
        let folder = Folder::new();
        let resumed = scan_with_journal(&folder, frozen);
        if env!("CARGO_PKG_VERSION") != "0.1.0" {
            resumed.assert_fails(2, &["version"]);
            continue;
        }
        assert!(
            resumed.stderr.contains(&format!("resuming after {rows}")),
            "{}",
            resumed.stderr
        );
        assert_ranks(&resumed.text(), &SCAN_RANKING);
        assert_ranks(
            &folder.run(&["merge", "journal", "--csv"]).text(),
            &SCAN_RANKING,
        );
    }
}

#[test]
fn the_shards_of_a_sequence_search_of_format_1_are_merged() {
    let folder = Folder::new();
    let [one, two] = [1, 2].map(|shard| sample(&format!("sequences-format-1-shard-{shard}.jsonl")));
    let merged = folder.run(&["merge", &one, &two, "--csv", "--missions", "."]);
    assert_ranks(&merged.text(), &[("E-Ma", 5.9601), ("E-V-Ma", 10.3057)]);
    Mission::load(folder.path("01-E-Ma.ron")).unwrap();
}
