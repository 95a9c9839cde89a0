//! Pareto fronts.

use crate::support::{Folder, number, numbers, optimum_of};

#[test]
fn the_front_is_undominated_and_its_cheap_end_is_the_single_optimum() {
    let folder = Folder::new();
    let run = [
        "run",
        "jupiter-pareto",
        "--json",
        "--front",
        "front.csv",
        "-o",
        "all.json",
    ];
    let result = folder.run(&run).json();
    let front = numbers(&folder.read("front.csv"));
    assert_eq!(front.len(), 60);
    assert!(
        front
            .windows(2)
            .all(|pair| pair[0][1] < pair[1][1] && pair[0][3] > pair[1][3])
    );
    assert!(front[59][3] < 400.1);

    let text = folder.run(&["examples", "jupiter-pareto"]).text();
    let single = optimum_of(&text.replace("[Dv, FlightTime]", "[]"));
    assert!((front[0][1] / single.cost - 1.0).abs() < 0.01);
    // Each point is also the single optimum under its own flight time.
    let capped = format!("limits: (max_days: {}), pareto", front[30][3]);
    let capped = optimum_of(
        &text
            .replace("[Dv, FlightTime]", "[]")
            .replace("pareto", &capped),
    );
    assert!((front[30][1] / capped.cost - 1.0).abs() < 0.01);

    let point = folder
        .run(&["export", "all.json", "--point", "7", "-f", "json"])
        .json();
    assert_eq!(point["arcs"], result["front"][6]["arcs"]);
    let one_thread = folder.run(&["run", "jupiter-pareto", "--json", "--threads", "1"]);
    assert_eq!(one_thread.json(), result);
}

#[test]
fn a_front_of_three_keeps_the_limits_and_is_saved_as_json() {
    let folder = Folder::new();
    let fields = "spacecraft: (isp_s: 320), limits: (max_days: 250), pareto: (objectives: [DeliveredMass, FlightTime, C3], points: 20)";
    folder.write("three.ron", crate::support::mars_mission(fields));
    let run = [
        "run",
        "three.ron",
        "--front",
        "front.json",
        "--max-evaluations",
        "30000",
        "--json",
    ];
    assert!(number(&folder.run(&run).json()["evaluations"]) <= 30_000.0);
    let front: Vec<serde_json::Value> = serde_json::from_str(&folder.read("front.json")).unwrap();
    assert_eq!(front.len(), 20);
    assert!(
        front
            .iter()
            .all(|point| point["feasible"] == true && number(&point["flight_days"]) <= 250.0)
    );

    for (objectives, phrase) in [
        ("[Dv]", "from 2 to 3"),
        ("[C3, C3]", "twice"),
        ("[DeliveredMass, C3]", "isp_s"),
    ] {
        folder.write(
            "bad.ron",
            crate::support::mars_mission(&format!("pareto: (objectives: {objectives})")),
        );
        folder
            .run(&["run", "bad.ron"])
            .assert_fails(2, &["pareto.objectives", phrase]);
    }
    folder
        .run(&["run", "earth-mars", "--front", "front.csv"])
        .assert_fails(2, &["objectives"]);
}
