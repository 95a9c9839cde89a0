//! Exported SPK kernels, read back. `examples/read_kernel.py` does the same with SPICE itself.

use grandtour::{Outcome, propagate};

use crate::support::*;

const SUN_MU_KM3_S2: f64 = 132_712_440_041.279_42;
const J2000_JD: f64 = 2_451_545.0;

/// The kernel of an example's result, and that result.
fn exported(folder: &Folder, example: &str, flags: &[&str]) -> (Vec<u8>, Outcome) {
    folder
        .run(
            &[
                &["run", example, "--effort", "quick", "-o", "r.json"],
                flags,
            ]
            .concat(),
        )
        .text();
    folder
        .run(&["export", "r.json", "--output", "r.bsp", "--naif-id", "-77"])
        .text();
    (
        std::fs::read(folder.path("r.bsp")).unwrap(),
        Outcome::load(folder.path("r.json")).unwrap(),
    )
}

/// The times and the integers of each segment, by the layout of NAIF's "DAF Required Reading".
fn summaries(kernel: &[u8]) -> Vec<([f64; 2], [i32; 6])> {
    let real = |at: usize| f64::from_le_bytes(kernel[at..at + 8].try_into().unwrap());
    let whole = |at: usize| i32::from_le_bytes(kernel[at..at + 4].try_into().unwrap());
    let (mut record, mut found) = (whole(76) as usize, Vec::new());
    while record != 0 {
        let start = (record - 1) * 1024;
        for at in (0..real(start + 16) as usize).map(|index| start + 24 + 40 * index) {
            found.push((
                [real(at), real(at + 8)],
                std::array::from_fn(|index| whole(at + 16 + 4 * index)),
            ));
        }
        record = real(start) as usize;
    }
    found
}

#[test]
fn a_kernel_has_a_segment_for_each_arc_and_follows_keplers_motion() {
    // The second has more segments than one record of summaries holds.
    for example in ["solar-oberth", "impulses.ron"] {
        let folder = Folder::new();
        let text = folder.run(&["examples", "mars-low-thrust"]).text();
        folder.write(
            "impulses.ron",
            text.replace("segments: 60", "segments: 60, model: Segments"),
        );
        let (kernel, outcome) = exported(&folder, example, &[]);
        let (arcs, summaries) = (&outcome.itinerary.arcs, summaries(&kernel));
        assert_eq!(summaries.len(), arcs.len());
        for (arc, (times, numbers)) in arcs.iter().zip(summaries) {
            assert_eq!(
                (times, &numbers[..4]),
                ([arc.start_tdb_s, arc.end_tdb_s], &[-77, 10, 1, 13][..])
            );
        }
        let rows = numbers(&folder.run(&["track", "r.bsp", "--step", "1.37"]).text());
        assert!(rows.len() > 100);
        for row in rows {
            let tdb_s = (row[0] - J2000_JD) * 86_400.0;
            let arc = arcs
                .iter()
                .rfind(|arc| arc.start_tdb_s <= tdb_s)
                .unwrap_or(&arcs[0]);
            let truth = propagate(arc.start, tdb_s - arc.start_tdb_s, SUN_MU_KM3_S2).unwrap();
            assert!(
                distance(&truth.r_km, &row[1..4]) < 0.3,
                "{example} at {tdb_s}"
            );
        }
    }
}

#[test]
fn a_continuous_kernel_runs_from_periapsis_to_periapsis() {
    let folder = Folder::new();
    let (_, outcome) = exported(&folder, "mars-orbiter", &["--fidelity", "continuous"]);
    let rows = numbers(&folder.run(&["track", "r.bsp"]).text());
    let arrival = &outcome.itinerary.encounters[1];
    assert!((distance(&rows.last().unwrap()[1..4], &arrival.body_state.r_km) - 3800.0).abs() < 0.5);
}

#[test]
fn a_spacecrafts_number_is_negative_and_for_kernels_only() {
    grandtour(&["export", "earth-mars", "-o", "a.bsp", "--naif-id", "4"])
        .assert_fails(2, &["--naif-id"]);
    grandtour(&["export", "earth-mars", "--naif-id", "-4"])
        .assert_fails(2, &["needs the format spk"]);
}
