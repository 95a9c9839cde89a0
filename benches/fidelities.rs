//! Times one perturbed evaluation and one refinement of each reference mission, in CPU time.
//! `benches/fidelities.py` sets the first beside fcmaes's conic evaluation.
//!
//! `cargo bench --features bench --bench fidelities`

use std::error::Error;

use cpu_time::ThreadTime;
use grandtour::internal::fidelities::{continuous, perturbed};
use grandtour::{Mission, RunOptions, optimise};

const REPEATS: usize = 101;

fn main() -> Result<(), Box<dyn Error>> {
    for name in ["earth-mars", "voyager2-stops", "cassini", "galileo"] {
        let conic = optimise(
            &Mission::example(name).ok_or("no such example")?,
            &RunOptions::default(),
        )?;
        let mut times = Vec::with_capacity(REPEATS);
        for _ in 0..REPEATS {
            let started = ThreadTime::now();
            perturbed(&conic)?;
            times.push(started.elapsed());
        }
        times.sort();
        println!("perturbed {name} {} us", times[REPEATS / 2].as_micros());

        let started = ThreadTime::now();
        let refined = continuous(&conic)?;
        let seconds = started.elapsed().as_secs_f64();
        let gap = refined.gap.ok_or("a refinement reports its gaps")?;
        println!(
            "continuous {name} {seconds:.2} s, cost {:.4} from {:.4}, gaps {:.0e} km and {:.0e} km/s",
            refined.cost, conic.itinerary.cost, gap.position_km, gap.velocity_km_s
        );
    }
    Ok(())
}
