use super::*;
use crate::search::{Algorithm, Preset, Score};
use crate::study::optimise;

fn run(mission: &Mission, request: Request, threads: usize) -> Result<Trials, StudyError> {
    let options = RunOptions {
        threads: Some(threads),
        ..RunOptions::default()
    };
    compare(mission, request, &options, &mut |_| {
        ControlFlow::Continue(())
    })
}

fn small(comparison: Comparison, seeds: usize) -> Request {
    Request {
        comparison,
        seeds,
        evaluations: Some(10_001),
        ..Request::default()
    }
}

#[test]
fn every_comparison_is_the_same_on_any_number_of_threads_and_its_costs_only_fall() {
    let mission = Mission::example("earth-jupiter-saturn").unwrap();
    for (comparison, contenders) in Comparison::ALL.into_iter().zip([8, 7, 8, 5]) {
        let trials = run(&mission, small(comparison, 3), 1).unwrap();
        assert_eq!(trials, run(&mission, small(comparison, 3), 3).unwrap());
        assert_eq!(
            (trials.standings.len(), trials.seeds(), trials.budget()),
            (contenders, 3, 10_001)
        );
        // The optimum on DE440, which no trial can beat.
        assert!(trials.reference > 133.313);
        for standing in &trials.standings {
            assert!(standing.quartiles.is_sorted_by(|a, b| a[1] >= b[1]));
            assert!(standing.best().is_finite(), "{}", standing.name);
        }
    }
}

#[test]
fn a_trial_spends_its_budget_exactly_and_notes_nothing_before_it_is_found() {
    /// Each evaluation costs less than all before it.
    struct Countdown(AtomicUsize);
    impl Objective for Countdown {
        fn dimension(&self) -> usize {
            2
        }
        fn evaluate(&self, _: &[f64], scores: &mut [Score]) {
            scores.fill_with(|| {
                Score::new(-1.0 - self.0.fetch_add(1, Ordering::Relaxed) as f64, 0.0)
            });
        }
    }
    let marks = [300, 5000, 20_003];
    for comparison in Comparison::ALL {
        for Contender { name, archipelago } in comparison.contenders(&Default::default()) {
            let (mut trial, objective) = (Trial::new(&archipelago, 2, 1), Countdown(0.into()));
            while !trial.advance(&objective, &marks) {}
            assert_eq!(
                (objective.0.into_inner(), trial.costs[2]),
                (20_003, -20_003.0),
                "{name}"
            );
            assert!(
                trial.costs[0] >= -300.0 && trial.costs[1] >= -5000.0,
                "{name}"
            );
        }
    }
}

#[test]
fn a_trial_of_the_mission_s_own_islands_is_the_run_of_that_seed() {
    let mut mission = Mission::example("earth-jupiter-saturn").unwrap();
    mission.search = Preset::StopsCassini.archipelago();
    let options = RunOptions {
        seed: 2,
        ..RunOptions::default()
    };
    let outcome = optimise(&mission, &options).unwrap();
    let request = Request {
        evaluations: Some(outcome.evaluations),
        ..small(Comparison::Presets, 2)
    };
    let own = run(&mission, request, 2).unwrap().standings.pop().unwrap();
    assert_eq!(own.name, "The mission's own");
    assert!(
        (own.costs[1] - outcome.itinerary.cost).abs() < 1e-4,
        "{own:?}"
    );

    let genetic = &Comparison::Algorithms.contenders(&mission.search)[0].archipelago;
    let tuned: &Algorithm = &mission.search.islands[0].algorithm;
    assert!(
        genetic
            .islands
            .iter()
            .all(|island| island.algorithm == *tuned)
    );
}

#[test]
fn a_stop_keeps_the_whole_seeds_as_a_shorter_comparison_has_them() {
    let mission = Mission::example("earth-mars").unwrap();
    let request = small(Comparison::Topologies, MAX_SEEDS);
    let mut watcher = |so_far: &Trials| go_on_if(so_far.seeds() == 0);
    let stopped = compare(&mission, request, &RunOptions::default(), &mut watcher).unwrap();
    assert_eq!(stopped.cut_short, Some(Ending::Stopped));
    let shorter = run(&mission, small(Comparison::Topologies, stopped.seeds()), 1);
    assert_eq!(stopped.standings, shorter.unwrap().standings);
}
