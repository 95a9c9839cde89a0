use egui::vec2;

use super::*;
use crate::bodies::Planet;
use crate::mission::{Arrival, Fidelity, Term};
use crate::report::text;
use crate::search::{Algorithm, Effort, Topology};

#[test]
fn every_panel_edits_the_mission_and_the_file_keeps_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("edited.ron");
    let mut user = User::opening("voyager2-stops");
    user.pick(&["Examples", "First steps", "Earth to Mars"]);
    user.enter("Mission name", "Mars, my way")
        .enter("Latest launch", "1 October 2020");
    user.enter("Arrival: Leg time, most", "321")
        .pick(&["On arrival", "Capture into orbit"])
        .enter("Eccentricity", "0,5");
    user.click("Arrival: Leg options")
        .click("Arrival: Deep-space burn (DSM)")
        .enter("Arrival: Most revolutions", "1");
    user.click("Limits")
        .click("Use Total Δv")
        .enter("Total Δv", "9");
    user.click("Cost panel")
        .enter("Flight time weight", "0.002")
        .click("Use Flybys");
    user.click("Spacecraft panel")
        .click("Use Specific impulse")
        .pick(&["Launch on", "Your own curve"])
        .enter("Point 2: mass", "3500");
    user.click("Forces panel")
        .click("Perturbed")
        .click("Relativity");
    user.click("Islands panel")
        .click("Quick")
        .pick(&["Topology", "Star"])
        .click("Island 3");
    user.click("Its options")
        .pick(&["Algorithm", "Particle swarm"])
        .enter("Inertia", "0.55");
    user.click("Sequences panel")
        .click("Via Mars")
        .click("Via Jupiter")
        .enter("Most flybys", "2");

    let mission = user.mission().clone();
    assert_eq!(mission.name, "Mars, my way");
    assert_eq!(mission.launch.latest.date_text(), "2020-10-01");
    assert_eq!(
        (
            mission.leg_days(0).1,
            mission.legs[0].max_revs,
            mission.legs[0].dsm
        ),
        (321.0, 1, true)
    );
    assert!(matches!(
        mission.arrival,
        Arrival::Capture {
            eccentricity: 0.5,
            ..
        }
    ));
    assert_eq!(mission.limits.max_total_dv_km_s, Some(9.0));
    assert_eq!(
        (mission.cost.time, &mission.cost.off[..]),
        (0.002, &[Term::Flyby][..])
    );
    assert_eq!(
        (mission.spacecraft.isp_s, mission.spacecraft.launcher[1].1),
        (Some(320.0), 3500.0)
    );
    assert_eq!(
        (mission.fidelity, mission.forces.relativity),
        (Fidelity::Perturbed, false)
    );
    assert_eq!(
        (mission.search.effort, &mission.search.topology),
        (Effort::Quick, &Topology::Star)
    );
    assert!(
        matches!(&mission.search.islands[2].algorithm, Algorithm::ParticleSwarm(swarm) if swarm.inertia == 0.55)
    );
    assert!(
        !mission.flyby_bodies().contains(&Planet::Mars.into()) && mission.sequences.max_flybys == 2
    );
    assert!(
        user.sees("7 sequences"),
        "none, two single flybys and four pairs"
    );

    user.press(Modifiers::COMMAND, Key::S).enter_path(&path);
    assert!(!user.window().has_unsaved_work());
    user.press(Modifiers::COMMAND, Key::N).click("New transfer");
    assert_ne!(user.mission(), &mission);
    user.press(Modifiers::COMMAND, Key::O).enter_path(&path);
    assert_eq!(user.mission(), &mission);
}

#[test]
fn looking_at_a_mission_does_not_change_it() {
    let mut user = User::opening("juno");
    for panel in crate::gui::tabs::PanelKind::ALL.iter().rev() {
        user.click(&format!("{} panel", panel.title()));
    }
    user.control("Arrival: Leg time, least").focus();
    user.wait().press(Modifiers::NONE, Key::Tab);
    assert_eq!(user.mission(), &Mission::example("juno").unwrap());
}

#[test]
fn flybys_are_added_reordered_and_removed_and_each_step_can_be_undone() {
    let mut user = User::opening("earth-jupiter-saturn");
    let original = user.mission().clone();
    user.click("Add a flyby")
        .pick(&["Flyby 2: body", "Mars"])
        .click("Flyby 2: make it earlier");
    assert_eq!(
        text::route(user.mission()),
        "Earth – Mars – Jupiter – Saturn"
    );
    assert_eq!(
        user.mission().legs[1].days,
        None,
        "its times were those from Earth"
    );
    user.click("Flyby 2: remove");
    assert_eq!(text::route(user.mission()), "Earth – Mars – Saturn");
    for _ in 0..4 {
        user.press(Modifiers::COMMAND, Key::Z);
    }
    assert_eq!(user.mission(), &original);
    assert!(!user.window().has_unsaved_work());
    user.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(
        text::route(user.mission()),
        "Earth – Jupiter – Venus – Saturn"
    );
}

#[test]
fn a_wrong_value_is_marked_where_it_is_typed_and_holds_the_run_back() {
    let mut user = User::opening("earth-mars");
    user.enter("Arrival: Leg time, least", "9000");
    assert!(user.sees("Leg time is (9000, ") && !user.is_enabled("Run"));
    user.enter("Arrival: Leg time, least", "100")
        .enter("Earliest launch", "1889-06-01");
    assert!(user.sees("Earliest launch is 1889-06-01; the ephemeris has Earth from 1900-01-01"));
    user.enter("Earliest launch", "2020-01-01")
        .enter("Latest launch", "03/04/2030");
    assert!(user.sees("The date is still 2021-01-01"));

    user.click("Options panel")
        .enter("Members", "1")
        .click("Cost panel");
    user.harness
        .get_by_label_contains("Cannot run: search.islands[0].members")
        .click();
    assert!(user.wait().sees("Members is 1; it must be from 4 to 2000"));
    assert!(user.enter("Members", "16").is_enabled("Run"));
}

#[test]
fn the_graph_of_islands_is_edited_with_the_mouse() {
    let mut user = User::opening("earth-mars");
    user.click("Islands panel")
        .pick(&["Preset", "Five classic algorithms"])
        .pick(&["Topology", "Unconnected"]);
    let links = |user: &User| {
        user.mission()
            .search
            .topology
            .edges(user.mission().search.islands.len())
    };
    for (from, to) in [
        ("Island 1", "Island 3"),
        ("Island 4", "Island 5"),
        ("Island 2", "Island 1"),
    ] {
        user.click(from);
        user.drag(user.centre_of("Handle for links"), user.centre_of(to));
    }
    assert_eq!(links(&user), [(0, 2), (1, 0), (3, 4)]);

    let target = user.centre_of("Island 4") + vec2(20.0, -30.0);
    user.drag(user.centre_of("Island 4"), target);
    assert!(user.centre_of("Island 4").distance(target) < 1.0);

    user.click("Island 2").click("Remove island");
    assert_eq!(links(&user), [(0, 1), (2, 3)]);
    let on_link = user
        .centre_of("Island 1")
        .lerp(user.centre_of("Island 2"), 0.5);
    user.drag(on_link, on_link)
        .press(Modifiers::NONE, Key::Delete);
    assert_eq!(links(&user), [(2, 3)]);
    assert_eq!(user.click("Add island").mission().search.islands.len(), 5);
}

#[test]
fn a_new_mission_leaves_a_parking_orbit_and_is_captured_by_whichever_planet_it_ends_at() {
    let mut user = User::opening("earth-mars");
    user.pick(&["File", "New transfer"])
        .pick(&["Arrival: body", "Saturn"])
        .click("Run");
    assert_eq!(user.mission().launch.parking_altitude_km, Some(200.0));
    let Arrival::Capture { periapsis_km, .. } = user.mission().arrival else {
        panic!("{:?}", user.mission().arrival);
    };
    assert!(periapsis_km > Planet::Saturn.radius_km());
    // Hohmann's transfer leaves a low orbit for 7.3 km/s.
    assert!((7.0..8.0).contains(&user.itinerary().burns[0].dv_km_s));
    assert!(user.sees("days to Saturn (default)") && !user.sees("not bound"));
}

#[test]
fn a_sequence_search_that_would_lose_a_stay_says_so_and_does_not_start() {
    let mut user = User::opening("mars-round-trip");
    user.click("Sequences panel");
    assert!(user.sees("one-way routes"));
    let search = crate::gui::command::Command::SearchSequences;
    assert!(user.window().workspace.obstacle(&search).is_some());
}
