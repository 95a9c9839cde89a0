//! Times the hot path in CPU seconds. `benches/peers.py` sets the figures beside the peers'.
//!
//! `cargo bench --features bench --bench speed -- [kernels] [solvers] [threads]`

use std::error::Error;
use std::time::Instant;

use cpu_time::ProcessTime;
use grandtour::internal::workloads::{self, BATCH};
use grandtour::{Ephemeris, Epoch, Planet, RunOptions};

type Outcome = Result<(), Box<dyn Error>>;
type Section = fn() -> Outcome;

const DAY_S: f64 = 86_400.0;
const SUN_MU: f64 = 132_712_440_018.0;

fn main() -> Outcome {
    let sections: [(&str, Section); 4] = [
        ("bounds", bounds),
        ("kernels", kernels),
        ("solvers", solvers),
        ("threads", threads),
    ];
    let wanted: Vec<_> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let mut chosen = sections
        .iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name));
    chosen.try_for_each(|(_, section)| section())
}

fn cpu_seconds<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let started = ProcessTime::now();
    let result = work();
    (started.elapsed().as_secs_f64(), result)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

/// For the peers, so that they get the very same boxes and targets.
fn bounds() -> Outcome {
    for (problem, bounds) in workloads::bounds() {
        let pairs: Vec<_> = bounds
            .iter()
            .map(|(low, high)| format!("{low} {high}"))
            .collect();
        println!("bounds {problem} {}", pairs.join(" "));
        let best = workloads::best_known(problem).ok_or("unknown problem")?;
        println!("best {problem} {best}");
    }
    Ok(())
}

fn kernels() -> Outcome {
    for (name, set, mut work) in workloads::workloads() {
        let seconds = median((0..15).map(|_| cpu_seconds(&mut work).0).collect());
        println!("kernel {name} {set} {:.4} us", seconds * 1e6 / BATCH as f64);
    }
    Ok(())
}

/// The two grids of Wagner (2014), section 2.3, at a coarser step.
fn solvers() -> Outcome {
    const AU_KM: f64 = 149_599_650.0;
    let mut robustness = Vec::new();
    for years in [0.1, 2.0, 5.0, 10.0] {
        for (radius, angle) in
            (1..=200).flat_map(|radius| (0..360).map(move |angle| (radius, angle)))
        {
            let (sin, cos) = (f64::from(angle) + 0.5).to_radians().sin_cos();
            robustness.push((
                [f64::from(radius) * 0.1 * AU_KM, 0.0, 0.0],
                [AU_KM * cos, AU_KM * sin, 0.0],
                years * 365.25 * DAY_S,
            ));
        }
    }
    let (ephemeris, first_s, mut speed) = (
        Ephemeris::default(),
        "2025-01-01".parse::<Epoch>()?.tdb_s(),
        Vec::new(),
    );
    for (launch, flight) in (0..9131)
        .step_by(6)
        .flat_map(|launch| (5..=1000).step_by(5).map(move |flight| (launch, flight)))
    {
        let position = |planet: Planet, days: i32| {
            ephemeris.state(
                &planet.into(),
                Epoch::from_tdb_s(first_s + f64::from(days) * DAY_S),
            )
        };
        speed.push((
            position(Planet::Earth, launch)?.r_km,
            position(Planet::Mars, launch + flight)?.r_km,
            f64::from(flight) * DAY_S,
        ));
    }
    for (grid, cases) in [("robustness", robustness), ("earth-mars", speed)] {
        for (name, method) in workloads::lambert_methods() {
            let (seconds, solved) = cpu_seconds(|| {
                cases
                    .iter()
                    .filter_map(|&(r1, r2, time)| method(r1, r2, time, SUN_MU))
                    .collect::<Vec<_>>()
            });
            let mean = f64::from(solved.iter().sum::<u32>()) / solved.len() as f64;
            let (most, failures) = (
                solved.iter().max().unwrap_or(&0),
                cases.len() - solved.len(),
            );
            let micros = seconds * 1e6 / cases.len() as f64;
            println!(
                "solver {name} {grid} {micros:.3} us, {mean:.2} iterations (most {most}), {failures} of {} fail",
                cases.len()
            );
        }
    }
    Ok(())
}

/// Wall time for the same search on one thread and on two.
fn threads() -> Outcome {
    let wall_seconds = |threads| {
        let mut options = RunOptions::default();
        (options.threads, options.max_evaluations) = (Some(threads), Some(3_000_000));
        let started = Instant::now();
        workloads::search("cassini2", &options);
        started.elapsed().as_secs_f64()
    };
    println!(
        "threads cassini2 {:.2} times as fast on two as on one",
        median((0..5).map(|_| wall_seconds(1) / wall_seconds(2)).collect())
    );
    Ok(())
}
