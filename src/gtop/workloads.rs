//! The pieces of the hot path, each on its own, for the speed benchmark to time.

use std::hint::black_box;
use std::ops::ControlFlow;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::Gtop;
use super::solve::solve;
use crate::astro::lambert::Branch;
use crate::astro::lambert::solve_lanes;
use crate::astro::lanes::{InstructionSet, Real, SimdKernel, Vector};
use crate::astro::{Direction, Revolutions, Solver};
use crate::search::{Objective, Score};
use crate::study::options::RunOptions;

/// How many solves or evaluations one call of a workload does.
pub const BATCH: usize = 9600;

/// A batch of work with its name and instruction set.
pub type Workload = (&'static str, &'static str, Box<dyn FnMut()>);

/// Random Lambert problems, and uniform vectors of each GTOP problem, on every instruction set here.
pub fn workloads() -> Vec<Workload> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut workloads: Vec<Workload> = Vec::new();
    for set in InstructionSet::available() {
        let columns = lambert_cases(&mut rng);
        workloads.push((
            "lambert",
            set.name(),
            Box::new(move || set.run(LambertBatch(&columns))),
        ));
        for problem in Gtop::ALL {
            let mut model = problem.model().clone();
            model.instruction_set = set;
            let points: Vec<f64> = (0..BATCH * model.dimension())
                .map(|_| rng.random())
                .collect();
            let mut scores = vec![Score::FAILED; BATCH];
            workloads.push((
                problem.name(),
                set.name(),
                Box::new(move || model.evaluate(&points, black_box(&mut scores))),
            ));
        }
    }
    workloads
}

/// Two positions with radii from 0.4 to 5 and a time from 0.5 to 100, for μ = 1: a column for each number.
fn lambert_cases(rng: &mut Xoshiro256PlusPlus) -> [Vec<f64>; 7] {
    let mut columns: [Vec<f64>; 7] = Default::default();
    for _ in 0..BATCH {
        let [r1, r2] = [(); 2].map(|()| {
            let (direction, radius): ([f64; 3], f64) = (
                rng.sample(rand_distr::UnitSphere),
                rng.random_range(0.4..5.0),
            );
            direction.map(|part| part * radius)
        });
        let case = r1
            .into_iter()
            .chain(r2)
            .chain([rng.random_range(0.5..100.0)]);
        columns
            .iter_mut()
            .zip(case)
            .for_each(|(column, value)| column.push(value));
    }
    columns
}

struct LambertBatch<'a>(&'a [Vec<f64>; 7]);

impl SimdKernel for LambertBatch<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self, zero: R) {
        for first in (0..BATCH).step_by(R::LANES) {
            let mut case = [zero; 7];
            for (value, column) in case.iter_mut().zip(self.0) {
                *value = zero.load(&column[first..]);
            }
            let [x1, y1, z1, x2, y2, z2, time] = case;
            let (r1, r2) = (Vector::new(x1, y1, z1), Vector::new(x2, y2, z2));
            black_box(solve_lanes(
                r1,
                r2,
                time,
                1.0,
                Direction::Prograde,
                Branch::direct(zero),
            ));
        }
    }
}

/// A direct prograde solve from two positions, a time and μ, giving its iterations unless it fails.
pub type LambertMethod = Box<dyn Fn([f64; 3], [f64; 3], f64, f64) -> Option<u32>>;

/// Every Lambert solver, by name.
pub fn lambert_methods() -> [(&'static str, LambertMethod); 5] {
    Solver::ALL.map(|solver| {
        let method = move |r1, r2, time, mu| {
            solver
                .solve(r1, r2, time, mu, Direction::Prograde, Revolutions::Zero)
                .ok()
                .map(|arc| arc.iterations)
        };
        (solver.name(), Box::new(method) as LambertMethod)
    })
}

/// Each GTOP problem's box.
pub fn bounds() -> [(&'static str, Vec<(f64, f64)>); 8] {
    Gtop::ALL.map(|problem| (problem.name(), problem.bounds()))
}

/// The best known cost of a GTOP problem.
pub fn best_known(problem: &str) -> Option<f64> {
    problem.parse().ok().map(Gtop::best_known)
}

/// The cost and the evaluations of the default search on a GTOP problem.
pub fn search(problem: &str, options: &RunOptions) -> Option<(f64, u64)> {
    let solution = solve(problem.parse().ok()?, options, &mut |_| {
        ControlFlow::Continue(())
    })
    .ok()?;
    Some((solution.cost, solution.evaluations))
}
