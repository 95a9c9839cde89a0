//! Whole studies against published results.

use std::ops::ControlFlow;
use std::time::Duration;

use super::*;
use crate::astro::DAY_S;
use crate::astro::time::Epoch;
use crate::itinerary::{BurnKind, Itinerary, Limit};
use crate::mission::Mission;
use crate::search::{Effort, Preset};
use crate::trajectory::conic::tests::assert_holds_when_flown_again;

fn example(name: &str) -> Mission {
    Mission::example(name).unwrap()
}

fn date(text: &str) -> Epoch {
    text.parse().unwrap()
}

fn carry_on(_: &Progress) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn best(mission: &Mission, seed: u64) -> Itinerary {
    let itinerary = optimise(
        mission,
        &RunOptions {
            seed,
            ..RunOptions::default()
        },
    )
    .unwrap()
    .itinerary;
    assert_holds_when_flown_again(mission, &itinerary);
    itinerary
}

fn on_dates(mission: &Mission, dates: &str) -> Result<Itinerary, StudyError> {
    let dates: Vec<_> = dates
        .split(' ')
        .map(|day| date(&format!("{day} TDB")))
        .collect();
    evaluate(mission, &dates, &RunOptions::default()).map(|outcome| outcome.itinerary)
}

/// The optima of the missions of Woods (2018) on DE440.
#[test]
fn ten_seeds_find_the_optimum_of_each_stops_mission() {
    for (name, optimum, tolerance) in [
        ("voyager2-stops", 23.4851, 1e-4),
        ("cassini-stops", 116.0113, 2e-4),
        ("earth-jupiter-saturn", 133.3138, 2e-4),
    ] {
        for seed in 1..=10 {
            let cost = best(&example(name), seed).cost;
            assert!(
                (cost - optimum).abs() < tolerance,
                "{name} with seed {seed}: {cost}"
            );
        }
    }
}

#[test]
fn wrong_dates_are_refused_by_name() {
    let message = |dates| {
        on_dates(&example("earth-mars"), dates)
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        message("2020-07-30"),
        "dates has 1 entries; it must have 2, for Earth, Mars"
    );
    assert!(message("2021-02-18 2020-07-30").contains("after the one before"));
    assert!(message("1889-01-01 1889-08-01").contains("1900-01-01"));
}

/// Wagner (2014), table 5.7, has a burn of 0.444 and a total of 1.051 km/s.
#[test]
fn cassini_burns_between_its_venus_flybys() {
    for seed in 1..=3 {
        let itinerary = best(&example("cassini"), seed);
        let burn = itinerary
            .burns
            .iter()
            .find(|burn| burn.kind == BurnKind::DeepSpace)
            .unwrap();
        assert!(
            itinerary.is_feasible() && itinerary.cost < 0.9963,
            "seed {seed}: {}",
            itinerary.cost
        );
        assert!(
            burn.leg == 1 && (0.385..0.389).contains(&burn.dv_km_s),
            "{burn:?}"
        );
    }
}

/// Wagner (2014), table 5.4, has 0.558 km/s with a two-year return.
#[test]
fn galileo_matches_wagner_and_returns_in_resonance_from_its_real_launch() {
    let mut mission = example("galileo");
    let free = best(&mission, 1);
    assert!(free.is_feasible() && free.cost < 0.5262, "{}", free.cost);
    (mission.launch.earliest, mission.launch.latest) = (date("1989-09-01"), date("1989-12-31"));
    mission.legs[2].days = Some((725.0, 735.0));
    let flown = best(&mission, 1);
    let trim = flown
        .burns
        .iter()
        .find(|burn| burn.kind == BurnKind::Trim)
        .expect("a resonant return");
    assert!(
        flown.is_feasible() && flown.cost <= 0.565 && trim.dv_km_s < 0.003,
        "{} with {trim:?}",
        flown.cost
    );
}

#[test]
fn juno_and_europa_clipper_come_out_near_their_flown_dates() {
    for (name, flown) in [
        ("juno", ["2011-08-05", "2013-10-09"]),
        ("europa-clipper", ["2024-10-14", "2025-03-01"]),
    ] {
        let itinerary = best(&example(name), 1);
        assert!(itinerary.is_feasible());
        for (encounter, flown) in itinerary.encounters.iter().zip(flown) {
            assert!(
                (encounter.tdb_s - date(flown).tdb_s()).abs() < 10.0 * DAY_S,
                "{name}: {}",
                encounter.epoch()
            );
        }
    }
}

#[test]
fn a_result_keeps_its_cost_and_its_limits_on_dates_rounded_to_the_second() {
    for name in ["cassini-stops", "europa-clipper"] {
        let found = best(&example(name), 1);
        let dates: Vec<_> = found
            .encounters
            .iter()
            .map(|encounter| date(&encounter.epoch().utc_text()))
            .collect();
        let again = evaluate(&example(name), &dates, &RunOptions::default())
            .unwrap()
            .itinerary;
        assert!(
            again.is_feasible() && (again.cost - found.cost).abs() < 1e-3,
            "{name}: {again:?}"
        );
    }
}

#[test]
fn limits_that_cannot_be_met_give_the_nearest_miss() {
    let mut mission = example("earth-mars");
    mission.launch.max_c3 = Some(5.0);
    let itinerary = best(&mission, 1);
    let [violation] = itinerary.violations[..] else {
        panic!("{:?}", itinerary.violations)
    };
    // The least C3 of the 2020 window.
    assert!(
        violation.limit == Limit::LaunchC3 && (violation.value - 13.09).abs() < 0.01,
        "{violation}"
    );
}

fn quick() -> RunOptions {
    RunOptions {
        effort: Some(Effort::Quick),
        ..RunOptions::default()
    }
}

#[test]
fn one_seed_gives_one_result_on_any_number_of_threads() {
    for preset in [Preset::Default, Preset::StopsCassini] {
        let mission = Mission {
            search: preset.archipelago(),
            ..example("cassini")
        };
        let [one, two, eight] = [1, 2, 8].map(|threads| {
            optimise(
                &mission,
                &RunOptions {
                    threads: Some(threads),
                    ..quick()
                },
            )
            .unwrap()
        });
        assert!(one == two && one == eight);
    }
}

#[test]
fn a_stopped_run_goes_on_to_the_same_result_even_from_a_checkpoint() {
    let whole = optimise(&example("cassini"), &quick()).unwrap();
    let mut stopped = Optimisation::new(&example("cassini"), &quick()).unwrap();
    let early = stopped.run(&mut |_| ControlFlow::Break(())).unwrap();
    assert!(early.ending == Ending::Stopped && early.evaluations < whole.evaluations);
    let mut resumed = Optimisation::resume(stopped.checkpoint(), &RunOptions::default()).unwrap();
    assert!(
        resumed.run(&mut carry_on).unwrap() == whole
            && stopped.run(&mut carry_on).unwrap() == whole
    );
    let longer = stopped.run(&mut carry_on).unwrap();
    assert!(
        longer.evaluations > whole.evaluations
            && longer.itinerary.cost <= whole.itinerary.cost + 1e-9
    );
}

#[test]
fn each_limit_on_a_run_ends_it() {
    let run = |options| optimise(&example("voyager2-stops"), &options).unwrap();
    let capped = run(RunOptions {
        max_evaluations: Some(5000),
        ..RunOptions::default()
    });
    assert!(
        capped.ending == Ending::EvaluationLimit && (4500..=5000).contains(&capped.evaluations)
    );
    let reached = run(RunOptions {
        target_cost: Some(24.0),
        ..RunOptions::default()
    });
    assert!(reached.ending == Ending::TargetReached && reached.itinerary.cost <= 24.0);
    assert_eq!(
        run(RunOptions {
            time_limit: Some(Duration::ZERO),
            ..RunOptions::default()
        })
        .ending,
        Ending::TimeLimit
    );
}

#[test]
fn alternatives_are_the_other_mars_windows() {
    let mut mission = example("earth-mars");
    mission.launch.latest = date("2025-06-01");
    let outcome = optimise(
        &mission,
        &RunOptions {
            alternatives: 2,
            alternatives_apart_days: 400.0,
            ..RunOptions::default()
        },
    )
    .unwrap();
    let results: Vec<_> = [&outcome.itinerary]
        .into_iter()
        .chain(&outcome.alternatives)
        .collect();
    assert!(results.is_sorted_by_key(|itinerary| itinerary.cost));
    let mut years: Vec<_> = results
        .iter()
        .map(|itinerary| itinerary.encounters[0].epoch().date_text()[..4].to_owned())
        .collect();
    years.sort();
    assert_eq!(years, ["2020", "2022", "2024"]);
}

#[test]
fn the_next_mars_opportunity_is_one_synodic_period_later() {
    let (mission, options) = (example("earth-mars"), RunOptions::default());
    let first = best(&mission, 1);
    let next = next_opportunity(&mission, &first, &options, &mut carry_on)
        .unwrap()
        .itinerary;
    assert!(
        ((next.launch_tdb_s() - first.launch_tdb_s()) / DAY_S - 780.0).abs() < 60.0,
        "{}",
        next.encounters[0].epoch()
    );
}
