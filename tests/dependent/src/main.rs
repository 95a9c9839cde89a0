//! Calls the library, built without optimisation, from each kind of thread that a program may have.

use std::error::Error;

use grandtour::{Mission, RunOptions, evaluate, optimise};
use rayon::prelude::*;

type Fallible<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// A quarter of what Rust gives a thread, and far less than an unoptimised SIMD kernel needs.
const SMALL_STACK_BYTES: usize = 512 << 10;

fn main() -> Fallible<()> {
    let cost = earth_to_mars(None)?;
    assert!((cost - 6.31).abs() < 0.01, "{cost}");

    let small = std::thread::Builder::new().stack_size(SMALL_STACK_BYTES);
    let thread = small.spawn(|| perseverance().and_then(|()| deep_space_burns()))?;
    thread.join().map_err(|_| "the small thread panicked")??;

    // This fails if the library has started the global pool.
    rayon::ThreadPoolBuilder::new()
        .num_threads(2)
        .stack_size(SMALL_STACK_BYTES)
        .build_global()?;
    let costs = [None, Some(1), Some(3)].into_par_iter().map(earth_to_mars);
    assert_eq!(costs.collect::<Fallible<Vec<_>>>()?, [cost; 3]);

    println!("Earth to Mars costs {cost:.4} km/s");
    Ok(())
}

fn example(name: &str) -> Fallible<Mission> {
    Ok(Mission::example(name).ok_or("no such example")?)
}

fn short_search(threads: Option<usize>) -> RunOptions {
    let mut options = RunOptions::default();
    (options.threads, options.max_evaluations) = (threads, Some(10_000));
    options
}

fn earth_to_mars(threads: Option<usize>) -> Fallible<f64> {
    let outcome = optimise(&example("earth-mars")?, &short_search(threads))?;
    Ok(outcome.itinerary.cost)
}

fn perseverance() -> Fallible<()> {
    let dates = ["2020-07-30".parse()?, "2021-02-18".parse()?];
    let outcome = evaluate(&example("earth-mars")?, &dates, &RunOptions::default())?;
    let c3_km2_s2 = outcome.itinerary.launch_c3();
    assert!((c3_km2_s2 - 14.5).abs() < 0.2, "{c3_km2_s2}");
    Ok(())
}

fn deep_space_burns() -> Fallible<()> {
    let outcome = optimise(&example("cassini")?, &short_search(None))?;
    assert!(outcome.itinerary.cost.is_finite());
    Ok(())
}
