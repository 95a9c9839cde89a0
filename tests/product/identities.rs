//! Names, numbers and designations lead to the right body, across the built-in list, catalogues and kernels.

use crate::support::*;

const T: &str = "2030-01-01 TDB";
/// Where the made-up kernels and catalogues put their bodies at `T`: 3 AU along x.
const AT_T_KM: [f64; 3] = [448_793_612.1, 0.0, 0.0];

fn state(body: &str, date: &str, catalogues: &[&str]) -> Finished {
    let paths: Vec<String> = catalogues.iter().map(|name| brought(name)).collect();
    let flags = paths.iter().flat_map(|path| ["--catalog", path]);
    grandtour(&Vec::from_iter(
        ["state", body, date, "--json"].into_iter().chain(flags),
    ))
}

#[track_caller]
fn assert_at(found: Finished, r_km: [f64; 3]) {
    let found = found.json();
    assert!(distance(&vector(&found["r_km"]), &r_km) < 1.0, "{found}");
}

#[test]
fn a_built_in_name_keeps_its_meaning_with_a_note() {
    for (name, file, note) in [
        (
            "Halley",
            "asteroid-with-a-comets-name.txt",
            "1P/Halley; it also fits 619001 Halley",
        ),
        (
            "Encke",
            "mpcorb-names.txt",
            "2P/Encke; it also fits 9134 Encke",
        ),
    ] {
        let found = state(name, "2026-06-09", &[file]);
        assert!(found.stderr.contains(note), "{}", found.stderr);
        assert_eq!(found.json(), state(name, "2026-06-09", &[]).json());
    }
    let asteroid = state("2688 Halley", T, &["mpcorb-names.txt"]).json();
    assert_eq!(asteroid["body"], "2688 Halley");
    assert_eq!(
        asteroid["source"],
        "the elements of 2026-06-09 in mpcorb-names.txt"
    );
}

#[test]
fn any_other_name_that_fits_several_is_refused_with_all_of_them() {
    state("Quillfeather", T, &["two-comets-one-name.txt"])
        .assert_fails(2, &["C/2031 A1 (Quillfeather), 901P/Quillfeather"]);
    assert_eq!(
        state("901P", T, &["two-comets-one-name.txt"]).json()["body"],
        "901P/Quillfeather"
    );
    grandtour(&[
        "run",
        &brought("moon-name.ron"),
        "--catalog",
        &brought("moon-name-catalog.txt"),
    ])
    .assert_fails(2, &["legs[0].to", "a moon of Jupiter", "52 Europa"]);
    state("Mimas", T, &[]).assert_fails(2, &["a moon of Saturn"]);
}

#[test]
fn a_files_elements_win_under_any_name_of_the_body() {
    let by_number = state("99942", T, &["mpcorb-names.txt"]).json();
    assert_eq!(by_number["body"], "99942 Apophis (2004 MN4)");
    // The file's orbit stays between 2.79 and 3.41 AU; the real one within 1.1.
    assert!(norm(&vector(&by_number["r_km"])) > 4e8);
    for name in ["2004 MN4", "K04M04N", "20099942"] {
        assert_eq!(state(name, T, &["mpcorb-names.txt"]).json(), by_number);
    }
    for name in ["67P", "1000012", "Hale-Bopp", "C/1995 O1", "1995 O1"] {
        assert_at(state(name, T, &["sbdb-comets.csv"]), AT_T_KM);
    }
    state("1995", T, &["sbdb-comets.csv"]).assert_fails(2, &["unknown body"]);
}

#[test]
fn names_as_jpl_and_naif_give_them_are_found() {
    for (name, body) in [
        ("433 Eros (A898 PA)", "433 Eros"),
        ("Tempel 1", "9P/Tempel"),
        ("9P/Tempel 1", "9P/Tempel"),
        ("Wild 2", "81P/Wild"),
        ("A/2017 U1", "1I/'Oumuamua"),
        ("C/2025 N1", "3I/ATLAS"),
        ("NAIF 499", "Mars"),
        ("NAIF 301", "Moon"),
    ] {
        assert_eq!(state(name, T, &[]).json()["body"], body);
    }
    state("433 Ceres (A898 PA)", T, &[]).assert_fails(2, &["unknown body"]);
    state("Dimorphos", T, &[]).assert_fails(2, &["a moon of Didymos"]);
}

#[test]
fn packed_designations_are_found_either_way() {
    for (name, packed) in [
        ("2024 AB631", "_OA004S"),
        ("A899 CA", "I99C00A"),
        ("2040 P-L", "PLS2040"),
        ("451234", "j1234"),
    ] {
        for spelling in [name, packed] {
            assert_eq!(
                state(spelling, T, &["packed-designations.txt"]).json()["body"],
                name
            );
        }
    }
}

/// The comet's position is SPICE's.
#[test]
fn a_kernel_moves_its_body_whatever_else_is_loaded() {
    for files in [
        &["comet-kernel.bsp"][..],
        &["sbdb-comets.csv", "comet-kernel.bsp"],
        &["comet-kernel.bsp", "sbdb-comets.csv"],
    ] {
        assert_at(
            state("67P", "2014-08-06 TDB", files),
            [184_893_974.0, -502_692_158.0, -57_313_842.0],
        );
    }
    assert_at(state("Didymos", T, &["didymos.bsp"]), AT_T_KM);
    assert_at(
        state("Apophis", T, &["mpcorb-names.txt", "apophis-new.bsp"]),
        AT_T_KM,
    );
    let source = &state("Didymos", T, &["didymos.bsp", "didymos-barycentre.bsp"]).json()["source"];
    assert_eq!(source, "the kernel didymos.bsp, as NAIF body 920065803");
}

#[test]
fn kernels_chain_in_either_order() {
    let [centre, moon] = ["didymos-barycentre.bsp", "dimorphos.bsp"];
    for files in [[centre, moon], [moon, centre]] {
        let r_km = vector(&state("Dimorphos", T, &files).json()["r_km"]);
        assert!((0.5..2.0).contains(&distance(&r_km, &AT_T_KM)), "{r_km:?}");
    }
    let listed = grandtour(&[
        "bodies",
        "--catalog",
        &brought(centre),
        "--catalog",
        &brought(moon),
    ])
    .text();
    assert!(
        listed.contains("65803 Didymos") && listed.contains("Dimorphos"),
        "{listed}"
    );
    state("Dimorphos", T, &[moon]).assert_fails(2, &["measured from Body (20065803)"]);
}

#[test]
fn a_kernel_that_is_loaded_in_vain_is_told_of() {
    let idle = state("Eros", T, &["didymos.bsp"]).stderr;
    assert!(idle.contains("didymos.bsp moves no body"), "{idle}");
    let beyond = state("67P", T, &["comet-kernel.bsp"]).stderr;
    assert!(
        beyond.contains("does not cover it on 2029-12-31, but from 2014-07-06"),
        "{beyond}"
    );
}

#[test]
fn a_result_records_its_kernels_and_warns_without_them() {
    let (folder, kernel) = (Folder::new(), brought("apophis-new.bsp"));
    let dates = format!("2029-09-01,{T}");
    let mission = brought("apophis-saved.ron");
    let result = folder
        .run(&[
            "evaluate",
            &mission,
            "--dates",
            &dates,
            "--catalog",
            &kernel,
            "--json",
            "-o",
            "r.json",
        ])
        .json();
    assert!(
        distance(
            &vector(&result["encounters"][1]["body_state"]["r_km"]),
            &AT_T_KM
        ) < 1.0
    );
    // By zlib.
    assert_eq!(
        result["kernels"],
        serde_json::json!([{"name": "apophis-new.bsp", "crc32": "fc9b0cf3"}])
    );
    let with = folder.run(&["export", "r.json", "--format", "text", "--catalog", &kernel]);
    assert_eq!(with.stderr, "");
    assert!(
        with.text()
            .contains("99942 Apophis (2004 MN4) is placed by the kernel apophis-new.bsp")
    );
    let without = folder.run(&["export", "r.json", "--format", "text"]).stderr;
    assert!(
        without.contains(
            "found with apophis-new.bsp (CRC-32 fc9b0cf3), and is now used with no kernel"
        ),
        "{without}"
    );
}

#[test]
fn a_saved_asteroid_keeps_its_number_apart_from_its_namesake() {
    let folder = Folder::new();
    let fields =
        "launch: (earliest: \"2029-09-01\", latest: \"2029-09-02\"), legs: [(to: \"2688\")]";
    let flags = [
        "--dates",
        "2029-09-01,2030-09-01",
        "--catalog",
        &brought("mpcorb-names.txt"),
    ];
    let saved = &folder.run_on("evaluate", fields, &flags).json()["mission"]["legs"][0]["to"];
    assert_eq!(
        (saved["name"].as_str(), saved["number"].as_u64()),
        (Some("Halley"), Some(2688))
    );
}

#[test]
fn rounded_elements_are_warned_of() {
    let found = state("Ceres", "JD 2461200.5 TDB", &["sbdb-ceres-default.json"]);
    assert!(found.stderr.contains("full-prec=1"), "{}", found.stderr);
}

#[test]
fn a_name_cannot_command_the_terminal() {
    let text = grandtour(&[
        "state",
        "31mred0t",
        "2020-01-01",
        "--catalog",
        &brought("escape-name.csv"),
    ])
    .text();
    assert!(
        text.contains("31mred") && !text.contains(['\u{1b}', '\u{7}']),
        "{text:?}"
    );
}

#[test]
fn jpls_tables_and_dates_of_perihelion_are_read() {
    for file in ["jpl-comet-table.txt", "perihelion-as-date.csv"] {
        assert_at(
            state("901P", "2031-06-10 TDB", &[file]),
            [35_017_323.0, 191_079_447.0, 9_165_206.0],
        );
    }
    // The table is of Mars, under another name.
    let mars = vector(&state("Mars", T, &[]).json()["r_km"]);
    let table = std::fs::read_to_string(brought("horizons-elements-nolabels.txt")).unwrap();
    let folder = Folder::new();
    folder.write("table.txt", &table);
    folder.write(
        "answer.json",
        serde_json::json!({"signature": {"source": "NASA/JPL Horizons API"}, "result": table})
            .to_string(),
    );
    for file in ["table.txt", "answer.json"] {
        let twin = folder
            .run(&["state", "Twin", T, "--json", "--catalog", file])
            .json();
        assert!(distance(&vector(&twin["r_km"]), &mars) < 1.0, "{twin}");
    }
}

#[test]
fn jpls_table_of_asteroids_agrees_with_the_minor_planet_centers_row() {
    let folder = Folder::new();
    folder.write(
        "ELEMENTS.NUMBR",
        " Num   Name              Epoch      a          e        i         w        Node        M         H    G   Ref\n\
         ------ ----------------- ----- ---------- ---------- --------- --------- --------- ----------- ----- ---- ----------\n  \
         2688 1982 HG1          61200  3.1000000 0.10000000   5.00000  20.00000  30.00000  10.0000000 12.00 0.15 JPL 1\n",
    );
    let found = folder
        .run(&[
            "state",
            "1982 HG1",
            T,
            "--json",
            "--catalog",
            "ELEMENTS.NUMBR",
        ])
        .json();
    assert_eq!(
        found["r_km"],
        state("2688", T, &["mpcorb-names.txt"]).json()["r_km"]
    );
}

#[test]
#[ignore = "needs GRANDTOUR_REFERENCE_DATA"]
fn real_catalogues_keep_comets_asteroids_and_moons_apart() {
    let [asteroids, comets] = ["MPCORB_excerpt.DAT", "CometEls.txt"]
        .map(|name| reference(&format!("formats/mpc/{name}")));
    let find = |name| {
        grandtour(&[
            "state",
            name,
            T,
            "--json",
            "--catalog",
            &asteroids,
            "--catalog",
            &comets,
        ])
    };
    for (name, body) in [
        ("Halley", "1P/Halley"),
        ("Tempel", "9P/Tempel"),
        ("Tempel 2", "10P/Tempel"),
        ("C/2025 N1", "3I/ATLAS"),
    ] {
        let found = find(name).json();
        assert_eq!(found["body"], body);
        assert!(
            found["source"].as_str().unwrap().ends_with("CometEls.txt"),
            "{found}"
        );
    }
    assert!(
        find("Io")
            .stderr
            .contains("the moon of Jupiter; it also fits 85 Io")
    );
    find("LINEAR").assert_fails(2, &["fits several bodies"]);
}

/// Lucy's encounters are published, and a spacecraft that coasts from one to the next needs little.
#[test]
fn lucys_trojans_lie_along_one_coast() {
    let fields = "launch: (body: \"Eurybates\", earliest: \"2027-08-01\", latest: \"2027-09-01\"), \
        legs: [(to: \"Polymele\"), (to: \"Leucus\"), (to: \"Orus\")], arrival: Flyby";
    let dates = ["--dates", "2027-08-12,2027-09-15,2028-04-18,2028-11-11"];
    let result = Folder::new().run_on("evaluate", fields, &dates).json();
    for waypoint in [1, 2] {
        assert!(
            number(&result["encounters"][waypoint]["dv_km_s"]) < 0.4,
            "{}",
            result["encounters"][waypoint]
        );
    }
}
