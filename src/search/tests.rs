//! The algorithms on the classic test functions, with the bounds and minima of Wagner (2014), chapter 4.

use std::f64::consts::{PI, TAU};

use super::options::*;
use super::*;

struct Function {
    name: &'static str,
    bounds: Vec<(f64, f64)>,
    minimum: f64,
    formula: fn(&[f64]) -> f64,
}

impl Objective for Function {
    fn dimension(&self) -> usize {
        self.bounds.len()
    }

    fn evaluate(&self, points: &[f64], scores: &mut [Score]) {
        for (point, score) in points.chunks_exact(self.dimension()).zip(scores) {
            assert!(
                point.iter().all(|x| (0.0..=1.0).contains(x)),
                "{point:?} is out of bounds"
            );
            let x: Vec<_> = point
                .iter()
                .zip(&self.bounds)
                .map(|(x, (low, high))| low + x * (high - low))
                .collect();
            *score = Score::new((self.formula)(&x), 0.0);
        }
    }
}

fn function(
    name: &'static str,
    bounds: &[(f64, f64)],
    minimum: f64,
    formula: fn(&[f64]) -> f64,
) -> Function {
    Function {
        name,
        bounds: bounds.to_vec(),
        minimum,
        formula,
    }
}

fn two_dimensional() -> [Function; 4] {
    [
        function("Branin", &[(-5.0, 10.0), (0.0, 15.0)], 0.397_887, |x| {
            (x[1] - 5.1 / (4.0 * PI * PI) * x[0] * x[0] + 5.0 / PI * x[0] - 6.0).powi(2)
                + 10.0 * (1.0 - 1.0 / (8.0 * PI)) * x[0].cos()
                + 10.0
        }),
        function(
            "six-hump camel",
            &[(-3.0, 3.0), (-2.0, 2.0)],
            0.968_372,
            |x| {
                let (a, b) = (x[0] * x[0], x[1] * x[1]);
                (4.0 - 2.1 * a + a * a / 3.0) * a + x[0] * x[1] + (4.0 * b - 4.0) * b + 2.0
            },
        ),
        function("Goldstein-Price", &[(-2.0, 2.0); 2], 3.0, |point| {
            let (x, y) = (point[0], point[1]);
            (1.0 + (x + y + 1.0).powi(2)
                * (19.0 - 14.0 * x + 3.0 * x * x - 14.0 * y + 6.0 * x * y + 3.0 * y * y))
                * (30.0
                    + (2.0 * x - 3.0 * y).powi(2)
                        * (18.0 - 32.0 * x + 12.0 * x * x + 48.0 * y - 36.0 * x * y + 27.0 * y * y))
        }),
        function("Shubert", &[(-10.0, 10.0); 2], -186.730_909, |x| {
            x.iter()
                .map(|x| {
                    (1..=5)
                        .map(f64::from)
                        .map(|j| j * ((j + 1.0) * x + j).cos())
                        .sum::<f64>()
                })
                .product()
        }),
    ]
}

fn rastrigin() -> Function {
    function("Rastrigin", &[(-5.12, 5.12); 10], 0.0, |x| {
        x.iter()
            .map(|x| x * x + 10.0 - 10.0 * (TAU * x).cos())
            .sum()
    })
}

fn rosenbrock(dimension: usize) -> Function {
    function("Rosenbrock", &vec![(-5.12, 5.12); dimension], 0.0, |x| {
        x.windows(2)
            .map(|x| 100.0 * (x[1] - x[0] * x[0]).powi(2) + (1.0 - x[0]).powi(2))
            .sum()
    })
}

fn shekel() -> Function {
    /// Each well's centre and width (Dixon and Szegő 1978).
    const WELLS: [([f64; 4], f64); 10] = [
        ([4.0; 4], 0.1),
        ([1.0; 4], 0.2),
        ([8.0; 4], 0.2),
        ([6.0; 4], 0.4),
        ([3.0, 7.0, 3.0, 7.0], 0.4),
        ([2.0, 9.0, 2.0, 9.0], 0.6),
        ([5.0, 5.0, 3.0, 3.0], 0.3),
        ([8.0, 1.0, 8.0, 1.0], 0.7),
        ([6.0, 2.0, 6.0, 2.0], 0.5),
        ([7.0, 3.6, 7.0, 3.6], 0.5),
    ];
    function("Shekel-10", &[(-10.0, 10.0); 4], -10.536_410, |x| {
        let depth = |(centre, width): &([f64; 4], f64)| {
            (x.iter()
                .zip(centre)
                .map(|(x, c)| (x - c).powi(2))
                .sum::<f64>()
                + width)
                .recip()
        };
        -WELLS.iter().map(depth).sum::<f64>()
    })
}

fn fletcher_powell() -> Function {
    use rand::RngExt;
    /// Random coefficients of the sines and cosines, and the random point at which the function is zero.
    type Terms = ([[(f64, f64); 10]; 10], [f64; 10]);
    static TERMS: std::sync::LazyLock<Terms> = std::sync::LazyLock::new(|| {
        let mut rng = random::stream(7, 0);
        let rows = [(); 10].map(|()| {
            [(); 10].map(|()| {
                (
                    rng.random_range(-100.0..100.0),
                    rng.random_range(-100.0..100.0),
                )
            })
        });
        (rows, [(); 10].map(|()| rng.random_range(-PI..PI)))
    });
    function("Fletcher-Powell", &[(-PI, PI); 10], 0.0, |x| {
        let gaps: Vec<_> = x
            .iter()
            .zip(TERMS.1)
            .map(|(x, zero)| (x.sin() - zero.sin(), x.cos() - zero.cos()))
            .collect();
        TERMS
            .0
            .iter()
            .map(|row| {
                row.iter()
                    .zip(&gaps)
                    .map(|(c, gap)| c.0 * gap.0 + c.1 * gap.1)
                    .sum::<f64>()
                    .powi(2)
            })
            .sum()
    })
}

fn alone(algorithm: Algorithm) -> Archipelago {
    Archipelago {
        islands: vec![Island {
            generations: 10,
            ..Island::running(algorithm)
        }],
        ..Archipelago::default()
    }
}

/// Wagner's test: within 1e-5 of the minimum, with no polish at the end.
fn assert_solves(archipelago: &Archipelago, function: &Function) {
    const BUDGET: u64 = 3_000_000;
    for seed in 1..=3 {
        let mut search = Search::new(archipelago, function.dimension(), seed);
        while search.evaluations() < BUDGET && search.best().score.cost > function.minimum + 1e-5 {
            search.advance(function, usize::MAX, u64::MAX);
        }
        let (cost, algorithm) = (search.best().score.cost, &archipelago.islands[0].algorithm);
        assert!(
            (cost - function.minimum).abs() <= 1e-5,
            "{algorithm:?} reached {cost} on {} with seed {seed}",
            function.name
        );
    }
}

fn hybrid() -> Algorithm {
    Preset::Hybrid
        .archipelago()
        .islands
        .swap_remove(0)
        .algorithm
}

#[test]
fn every_algorithm_and_preset_solves_the_two_dimensional_functions() {
    let singles = Algorithm::all().map(alone);
    for archipelago in singles
        .into_iter()
        .chain([Preset::Classic, Preset::Godlike, Preset::Hybrid].map(Preset::archipelago))
    {
        two_dimensional()
            .iter()
            .for_each(|function| assert_solves(&archipelago, function));
    }
}

#[test]
fn every_option_of_the_genetic_and_differential_algorithms_works() {
    let [branin, ..] = two_dimensional();
    for (&selection, &mating) in ParentSelection::ALL
        .iter()
        .flat_map(|a| Mating::ALL.iter().map(move |b| (a, b)))
    {
        let options = GeneticOptions {
            selection,
            mating,
            keep: 12,
            threshold_cost: 1.0,
            ..GeneticOptions::default()
        };
        assert_solves(&alone(Algorithm::Genetic(options)), &branin);
    }
    for (&base, &scaling) in BaseVector::ALL
        .iter()
        .flat_map(|a| Scaling::ALL.iter().map(move |b| (a, b)))
    {
        for &survivors in Survivors::ALL {
            let options = DifferentialOptions {
                base,
                scaling,
                survivors,
                ..DifferentialOptions::default()
            };
            assert_solves(&alone(Algorithm::DifferentialEvolution(options)), &branin);
        }
    }
}

#[test]
fn the_global_methods_solve_rastrigin() {
    let separable = DifferentialOptions {
        crossover: 0.1,
        ..DifferentialOptions::default()
    };
    let algorithms = [
        Algorithm::SelfAdaptiveDe(SelfAdaptiveOptions::default()),
        Algorithm::DifferentialEvolution(separable),
        Algorithm::BasinHopping(HoppingOptions::default()),
        hybrid(),
        Algorithm::Explorer,
    ];
    algorithms
        .into_iter()
        .for_each(|algorithm| assert_solves(&alone(algorithm), &rastrigin()));
}

#[test]
fn the_valley_followers_solve_rosenbrock_and_fletcher_powell() {
    let simplex = Algorithm::NelderMead(SimplexOptions {
        max_steps: 10_000,
        ..SimplexOptions::default()
    });
    assert_solves(&alone(simplex), &rosenbrock(10));
    for algorithm in [
        Algorithm::CmaEs(CmaOptions::default()),
        Algorithm::BasinHopping(HoppingOptions::default()),
        Algorithm::Explorer,
    ] {
        [rosenbrock(10), rosenbrock(15), fletcher_powell()]
            .iter()
            .for_each(|function| assert_solves(&alone(algorithm.clone()), function));
    }
}

#[test]
fn every_algorithm_solves_shekel() {
    Algorithm::all()
        .into_iter()
        .chain([hybrid()])
        .for_each(|algorithm| assert_solves(&alone(algorithm), &shekel()));
}

fn mixed() -> Archipelago {
    let islands = Algorithm::all().map(|algorithm| Island {
        generations: 30,
        ..Island::running(algorithm)
    });
    Archipelago {
        islands: islands.to_vec(),
        topology: Topology::Ring,
        ..Archipelago::default()
    }
}

fn after_rounds(mut search: Search, rounds: usize, slice: usize) -> Search {
    while search.rounds() < rounds {
        search.advance(&rastrigin(), slice, u64::MAX);
    }
    search
}

#[test]
fn threads_slices_and_a_checkpoint_leave_the_search_unchanged() {
    let start = || Search::new(&mixed(), 10, 5);
    let on_threads = |threads, slice| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| after_rounds(start(), 8, slice))
    };
    let (mut half_way, mut saved) = (after_rounds(start(), 4, 7), Vec::new());
    half_way.advance(&rastrigin(), 7, u64::MAX);
    ciborium::into_writer(&half_way, &mut saved).unwrap();
    let resumed = after_rounds(ciborium::from_reader(&saved[..]).unwrap(), 8, usize::MAX);
    let reference = on_threads(1, usize::MAX);
    for other in [on_threads(2, 1), on_threads(8, 13), resumed] {
        assert_eq!(
            (other.best(), other.history()),
            (reference.best(), reference.history())
        );
    }
    assert_ne!(
        after_rounds(Search::new(&mixed(), 10, 6), 8, 30).history(),
        reference.history()
    );
}

#[test]
fn twin_islands_differ_and_migrants_follow_the_links() {
    let island = Island {
        generations: 5,
        ..Island::running(Algorithm::DifferentialEvolution(
            DifferentialOptions::default(),
        ))
    };
    let archipelago = Archipelago {
        islands: vec![island; 3],
        topology: Topology::Links(vec![(1, 3)]),
        ..Archipelago::default()
    };
    let mut search = after_rounds(Search::new(&archipelago, 10, 1), 3, 5);
    assert_ne!(search.history().islands[0], search.history().islands[1]);
    assert_eq!(search.take_used_links(), [(0, 2)]);
}

#[test]
fn a_round_keeps_within_the_evaluations_left() {
    let mut search = Search::new(&mixed(), 10, 1);
    search.advance(&rastrigin(), usize::MAX, 1234);
    assert_eq!(search.evaluations(), 1234);
}

#[test]
fn a_cost_that_is_mostly_nan_does_not_derail_any_algorithm() {
    let holed = function("holed", &[(0.0, 1.0); 2], 0.0, |x| {
        if x[0] < 0.8 {
            f64::NAN
        } else {
            (x[0] - 0.9).powi(2) + (x[1] - 0.3).powi(2)
        }
    });
    Algorithm::all()
        .into_iter()
        .for_each(|algorithm| assert_solves(&alone(algorithm), &holed));
}

/// The least x + y inside the unit circle about (1, 1), with a violation far too small to act as a penalty.
struct Disc;

impl Objective for Disc {
    fn dimension(&self) -> usize {
        2
    }

    fn evaluate(&self, points: &[f64], scores: &mut [Score]) {
        for (x, score) in points.chunks_exact(2).zip(scores) {
            *score = Score::new(
                x[0] + x[1],
                1e-3 * ((x[0] - 1.0).hypot(x[1] - 1.0) - 1.0).max(0.0),
            );
        }
    }
}

#[test]
fn a_cheaper_infeasible_point_never_wins() {
    for algorithm in Algorithm::all() {
        let mut search = Search::new(&alone(algorithm.clone()), 2, 1);
        (0..100).for_each(|_| search.advance(&Disc, usize::MAX, u64::MAX));
        let best = search.best().score;
        assert!(
            best.is_feasible() && (best.cost - (2.0 - 2.0_f64.sqrt())).abs() < 2e-3,
            "{algorithm:?}: {best:?}"
        );
    }
}
