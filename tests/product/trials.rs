//! Comparisons of algorithms and topologies.

use crate::support::*;

fn trials(folder: &Folder, arguments: &str) -> Finished {
    folder.run(&Vec::from_iter(
        ["trials"].into_iter().chain(arguments.split(' ')),
    ))
}

#[test]
fn the_json_is_the_same_on_any_threads_and_its_statistics_follow_from_its_costs() {
    let folder = Folder::new();
    // The optimum of this problem of Woods (2018) on DE440.
    let command = "earth-jupiter-saturn --seeds 5 --evaluations 40000 --target 133.3138 --json";
    let on = |threads: u8| trials(&folder, &format!("{command} --threads {threads}")).json();
    let found = on(1);
    assert_eq!(found, on(3));
    assert_eq!(vector(&found["evaluations"]).last(), Some(&40_000.0));
    let mut successes = 0;
    for contender in found["contenders"].as_array().unwrap() {
        let mut costs = vector(&contender["costs"]);
        costs.sort_by(f64::total_cmp);
        assert!(costs[0] > 133.3136);
        for (field, rank) in [("lower_quartile", 1), ("median", 2), ("upper_quartile", 3)] {
            assert_near(
                contender[field].as_array().unwrap().last().unwrap(),
                costs[rank],
                0.0,
            );
        }
        let count = costs
            .iter()
            .filter(|cost| **cost <= 133.3138 * 1.001)
            .count();
        assert_near(&contender["success_rate"], count as f64 / 5.0, 0.0);
        successes += count;
    }
    assert!((1..40).contains(&successes), "{successes}");
}

#[test]
fn every_kind_of_file_is_written_and_too_short_a_time_is_an_error() {
    let folder = Folder::new();
    let files = "-o t.csv -o t.json -o t.png -o t.svg";
    let text = trials(
        &folder,
        &format!("earth-mars --compare topologies --seeds 2 --evaluations 2000 {files}"),
    )
    .text();
    assert!(
        text.contains("2 seeds") && text.contains("One-way ring"),
        "{text}"
    );
    assert!(
        folder
            .read("t.csv")
            .starts_with("contender,trials,success_percent,")
    );
    assert_eq!(folder.read("t.csv").lines().count(), 9);
    assert!(folder.read("t.json").contains("\"budget_spent\""));
    assert!(folder.read("t.svg").contains("Hypercube"));
    assert!(
        std::fs::read(folder.path("t.png"))
            .unwrap()
            .starts_with(b"\x89PNG")
    );

    trials(
        &folder,
        "earth-mars --evaluations 1000000000 --time-limit 0.1",
    )
    .assert_fails(1, &["no seed was finished", "time limit"]);
}

#[test]
fn what_cannot_be_compared_is_refused_with_its_cause() {
    let folder = Folder::new();
    let fixed = r#"launch: (earliest: "2020-07-30", latest: "2020-07-30"), legs: [(to: "Mars", days: (200, 200))]"#;
    (folder.run_on("trials", fixed, &[])).assert_fails(2, &["nothing to search"]);
    for (arguments, cause) in [
        ("europa-tour", "no islands"),
        ("dawn", "low_thrust"),
        ("earth-mars --seeds 0", "1..=1000"),
        ("earth-mars --evaluations 5", "1000"),
        ("earth-mars --tolerance -1", "from 0 to 100"),
        ("earth-mars -o plot.pdf", ".svg"),
    ] {
        trials(&folder, arguments).assert_fails(2, &[cause]);
    }
    folder.write(
        "slow.ron",
        mars_mission("").replace("\"2020-09-01\"", "\"2020-09-01\", max_c3: 1"),
    );
    trials(&folder, "slow.ron --seeds 1 --evaluations 1000")
        .assert_fails(3, &["no trial kept every limit"]);
}
