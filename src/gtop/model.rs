//! GTOP's two trajectory models, with powered flybys (MGA) and with deep-space burns (MGA-1DSM), and its objectives.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use super::Gtop;
use super::system::{AU_KM, GtopBody, SUN_MU_KM3_S2};
use crate::astro::flyby::{Turn, deflected, half_turn_sine};
use crate::astro::kepler::coast;
use crate::astro::lambert::Branch;
use crate::astro::lambert::solve_lanes;
use crate::astro::lanes::{InstructionSet, LaneState, Mask, Real, Vector};
use crate::astro::{DAY_S, Direction, State, StateTable};
use crate::cost::charges::capture_dv_km_s;
use crate::mission::STANDARD_GRAVITY_KM_S2;
use crate::search::{Objective, Score};
use crate::trajectory::conic::batch::{self, DecisionVector, LaneModel, SearchSpace, Variable};
use crate::trajectory::conic::legs::{Locate, launch_direction};
use crate::trajectory::conic::meaning::Meaning;

/// How closely the search's tables follow GTOP's ephemeris.
const TABLE_TOLERANCE_KM: f64 = 2e-5;

/// One problem, ready for a search.
#[derive(Clone)]
pub(crate) struct GtopModel {
    problem: Gtop,
    variables: Vec<Variable>,
    tables: Vec<Arc<StateTable>>,
    pub(crate) instruction_set: InstructionSet,
}

impl GtopModel {
    pub(super) fn new(problem: Gtop) -> Self {
        let (bounds, mut variables) = (problem.bounds(), SearchSpace::default());
        let first_leg = if problem.has_deep_space_burns() { 4 } else { 1 };
        let (mut first_s, mut last_s) = (0.0, 0.0);
        let table = |(body, days): (&GtopBody, &(f64, f64))| {
            (first_s, last_s) = (first_s + days.0 * DAY_S, last_s + days.1 * DAY_S);
            let Ok(table) = StateTable::sample(first_s, last_s, TABLE_TOLERANCE_KM, |time_s| {
                Ok::<_, std::convert::Infallible>(state(body, time_s))
            });
            Arc::new(table)
        };
        Self {
            problem,
            tables: problem
                .bodies()
                .iter()
                .zip(bounds[..1].iter().chain(&bounds[first_leg..]))
                .map(table)
                .collect(),
            variables: bounds
                .iter()
                .map(|&(low, high)| Variable::new(&mut variables, Meaning::Unnamed, low, high))
                .collect(),
            instruction_set: InstructionSet::chosen(),
        }
    }

    /// A point of the unit cube in the problem's own units.
    pub(crate) fn variables(&self, point: &[f64]) -> Vec<f64> {
        self.variables
            .iter()
            .map(|&variable| {
                DecisionVector::single(point)
                    .read(variable)
                    .min(variable.high())
            })
            .collect()
    }
}

fn state(body: &GtopBody, time_s: f64) -> State {
    body.state(time_s).unwrap_or(State {
        r_km: [f64::NAN; 3],
        v_km_s: [f64::NAN; 3],
    })
}

impl Objective for GtopModel {
    fn dimension(&self) -> usize {
        self.variables.len()
    }

    fn evaluate(&self, points: &[f64], scores: &mut [Score]) {
        batch::evaluate(self, self.instruction_set, points, scores);
    }
}

impl LaneModel for GtopModel {
    #[inline(always)]
    fn score<R: Real>(&self, vector: DecisionVector<'_, R>) -> (R, R) {
        let variables = &self.variables;
        let cost = value(self.problem, Inputs { variables, vector }, &self.tables);
        (cost, vector.zero)
    }
}

impl Locate<f64> for Gtop {
    fn state(&self, encounter: usize, time_s: f64) -> LaneState<f64> {
        state(&self.bodies()[encounter], time_s).into()
    }
}

/// The same model on the analytic ephemeris itself, which has no bounds. A failure is GTOP's 1e10.
pub(super) fn exact_value(problem: Gtop, x: &[f64]) -> f64 {
    let variables: Vec<_> = x
        .iter()
        .map(|&value| Variable::new(&mut SearchSpace::default(), Meaning::Unnamed, value, value))
        .collect();
    let (variables, vector) = (&variables, DecisionVector::single(&[]));
    let fits = x.len() == problem.dimension();
    let value = fits.then(|| value(problem, Inputs { variables, vector }, &problem));
    value.filter(|value| value.is_finite()).unwrap_or(1e10)
}

#[derive(Clone, Copy)]
struct Inputs<'a, R> {
    variables: &'a [Variable],
    vector: DecisionVector<'a, R>,
}

impl<R: Real> Inputs<'_, R> {
    #[inline(always)]
    fn at(self, index: usize) -> R {
        self.vector.read(self.variables[index])
    }
}

/// What the objectives need to know of a flight.
struct Flight<R: Real> {
    launch_vinf: Vector<R>,
    /// Flyby burns with their penalties, or deep-space burns.
    burns_km_s: R,
    days: R,
    target: LaneState<R>,
    arrival_vinf: Vector<R>,
    solved: R::Mask,
}

#[inline(always)]
fn value<R: Real>(problem: Gtop, x: Inputs<'_, R>, ephemeris: &impl Locate<R>) -> R {
    let flight = if problem.has_deep_space_burns() {
        with_burns(problem, x, ephemeris)
    } else {
        with_powered_flybys(problem, x, ephemeris)
    };
    let (launch_km_s, arrival_km_s) = (flight.launch_vinf.norm(), flight.arrival_vinf.norm());
    let target_mu = problem.bodies()[problem.bodies().len() - 1].mu_km3_s2;
    let value = match problem {
        Gtop::Cassini1 => {
            launch_km_s
                + flight.burns_km_s
                + capture_dv_km_s(arrival_km_s, target_mu, 108_950.0, 0.98)
        }
        Gtop::Cassini2 | Gtop::Messenger => launch_km_s + flight.burns_km_s + arrival_km_s,
        Gtop::Rosetta => flight.burns_km_s + arrival_km_s,
        Gtop::MessengerFull => {
            flight.burns_km_s + capture_dv_km_s(arrival_km_s, target_mu, 2640.0, 0.704)
        }
        Gtop::Gtoc1 => {
            let dv_km_s = flight.burns_km_s + (launch_km_s - 2.5).at_least(0.0);
            (dv_km_s * (-1.0 / (2500.0 * STANDARD_GRAVITY_KM_S2))).exp()
                * flight.arrival_vinf.dot(flight.target.v).abs()
                * -1500.0
        }
        Gtop::Sagas => sagas_years(&flight, x),
        Gtop::Tandem => {
            let dv_km_s = flight.burns_km_s
                + capture_dv_km_s(arrival_km_s, target_mu, 80_330.0, 0.985_314_079_963_58)
                + 0.165;
            let mass_kg = atlas_501_mass_kg(flight.launch_vinf)
                * (dv_km_s * (-1.0 / (312.0 * STANDARD_GRAVITY_KM_S2))).exp();
            (flight.days - 3652.5).at_least(0.0) * 1000.0 - mass_kg
        }
    };
    R::select(flight.solved, value, value.splat(f64::INFINITY))
}

#[inline(always)]
fn with_powered_flybys<R: Real>(
    problem: Gtop,
    x: Inputs<'_, R>,
    ephemeris: &impl Locate<R>,
) -> Flight<R> {
    let (bodies, mut time_s) = (problem.bodies(), x.at(0) * DAY_S);
    let mut flight = Flight::at(ephemeris.state(0, time_s));
    for (leg, body) in bodies[..bodies.len() - 1].iter().enumerate() {
        let (start, days) = (flight.target, x.at(1 + leg));
        time_s = time_s + days * DAY_S;
        flight.target = ephemeris.state(leg + 1, time_s);
        let direction = if problem == Gtop::Gtoc1 && leg == bodies.len() - 2 {
            Direction::Retrograde
        } else {
            Direction::Prograde
        };
        let arc = solve_lanes(
            start.r,
            flight.target.r,
            days * DAY_S,
            SUN_MU_KM3_S2,
            direction,
            Branch::direct(x.vector.zero),
        );
        if leg == 0 {
            flight.launch_vinf = arc.v1 - start.v;
        } else {
            let turn = Turn::between(flight.arrival_vinf, arc.v1 - start.v);
            let periapsis_km = defined_periapsis_km(turn, body.mu_km3_s2);
            let penalty_km_s =
                (-periapsis_km + body.safe_periapsis_km).at_least(0.0) * body.penalty_per_km;
            flight.burns_km_s = flight.burns_km_s
                + turn.periapsis_burn_km_s(periapsis_km, body.mu_km3_s2)
                + penalty_km_s;
        }
        (flight.arrival_vinf, flight.days, flight.solved) = (
            arc.v2 - flight.target.v,
            flight.days + days,
            flight.solved & arc.solved,
        );
    }
    flight
}

/// GTOP defines the periapsis by a capped Newton iteration on ρ = rp/μ, which stops short of the
/// root when a flyby all but reverses the velocity. Only there is that iteration followed.
#[inline(always)]
fn defined_periapsis_km<R: Real>(turn: Turn<R>, mu_km3_s2: f64) -> R {
    /// Below this ρ, in s²/km², the capped iteration may not have reached the root.
    const SUSPECT_RHO: f64 = 3e-7;
    let periapsis_km = turn.powered_periapsis_km(mu_km3_s2);
    if !periapsis_km.below(SUSPECT_RHO * mu_km3_s2).any() {
        return periapsis_km;
    }
    let (mut radii_km, angles) = (periapsis_km.lanes(), turn.angle_rad().lanes());
    let (speeds_in, speeds_out) = (turn.speed_in_km_s.lanes(), turn.speed_out_km_s.lanes());
    for lane in 0..R::LANES {
        if radii_km[lane] < SUSPECT_RHO * mu_km3_s2 {
            radii_km[lane] =
                mu_km3_s2 * capped_newton([speeds_in[lane], speeds_out[lane]], angles[lane]);
        }
    }
    periapsis_km.load(&radii_km)
}

fn capped_newton(speeds: [f64; 2], angle_rad: f64) -> f64 {
    let mut rho = 1.0_f64;
    for _ in 0..30 {
        let (mut miss, mut slope) = (-angle_rad, 0.0);
        for speed in speeds {
            let eccentricity = 1.0 + rho * speed * speed;
            miss += eccentricity.recip().asin();
            slope -= speed / (eccentricity * (rho * (1.0 + eccentricity)).sqrt());
        }
        let next = rho - miss / slope;
        if next > 0.0 && (next - rho).abs() <= 1e-8 {
            return next;
        }
        rho = if next > 0.0 { next } else { rho / 2.0 };
    }
    rho
}

#[inline(always)]
fn with_burns<R: Real>(problem: Gtop, x: Inputs<'_, R>, ephemeris: &impl Locate<R>) -> Flight<R> {
    let (bodies, mut time_s) = (problem.bodies(), x.at(0) * DAY_S);
    let legs = bodies.len() - 1;
    let mut flight = Flight::at(ephemeris.state(0, time_s));
    flight.launch_vinf =
        launch_direction(flight.target, x.at(2) * TAU, x.at(3) * -2.0 + 1.0) * x.at(1);
    for (leg, body) in bodies[..legs].iter().enumerate() {
        let vinf_out = match leg {
            0 => flight.launch_vinf,
            _ => flight.after_flyby(body, x.at(3 + 2 * legs + leg), x.at(2 + 3 * legs + leg)),
        };
        let (start, days) = (flight.target.boosted(vinf_out), x.at(4 + leg));
        let (leg_s, share) = (days * DAY_S, x.at(4 + legs + leg));
        time_s = time_s + leg_s;
        flight.target = ephemeris.state(leg + 1, time_s);
        let (burn, converged) = coast(start, leg_s * share, SUN_MU_KM3_S2);
        let arc = solve_lanes(
            burn.r,
            flight.target.r,
            leg_s - leg_s * share,
            SUN_MU_KM3_S2,
            Direction::Prograde,
            Branch::direct(x.vector.zero),
        );
        flight.burns_km_s = flight.burns_km_s + (arc.v1 - burn.v).norm();
        (flight.arrival_vinf, flight.days, flight.solved) = (
            arc.v2 - flight.target.v,
            flight.days + days,
            flight.solved & arc.solved & converged,
        );
    }
    flight
}

impl<R: Real> Flight<R> {
    #[inline(always)]
    fn at(origin: LaneState<R>) -> Self {
        let zero = origin.r.x.splat(0.0);
        Self {
            launch_vinf: origin.v,
            burns_km_s: zero,
            days: zero,
            target: origin,
            arrival_vinf: origin.v,
            solved: zero.below(1.0),
        }
    }

    #[inline(always)]
    fn after_flyby(&self, body: &GtopBody, periapsis_radii: R, clock_rad: R) -> Vector<R> {
        let half_sin = half_turn_sine(
            self.arrival_vinf.norm(),
            periapsis_radii * body.radius_km,
            body.mu_km3_s2,
        );
        deflected(self.arrival_vinf, self.target.v, half_sin, clock_rad)
    }
}

/// Years to 50 AU, with fcmaes's penalties on the two Δv limits. An indexing slip, on which the
/// published optimum depends, makes Jupiter's periapsis double as Earth's clock angle.
#[inline(always)]
fn sagas_years<R: Real>(flight: &Flight<R>, x: Inputs<'_, R>) -> R {
    const GOAL_KM: f64 = 50.0 * AU_KM;
    /// The problem's limit on the deep-space burns.
    const ON_BOARD_KM_S: f64 = 1.782;
    let LaneState { r, v } = flight.target;
    let v = v + flight.after_flyby(&crate::gtop::system::JUPITER, x.at(9), x.at(10));
    let (radius_km, root_mu) = (r.norm(), SUN_MU_KM3_S2.sqrt());
    let alpha = radius_km.recip() * 2.0 - v.norm_squared() * SUN_MU_KM3_S2.recip();
    let semi_latus_rectum = r.cross(v).norm_squared() * SUN_MU_KM3_S2.recip();
    let goal_sigma_squared = -semi_latus_rectum - alpha * (GOAL_KM * GOAL_KM) + 2.0 * GOAL_KM;
    let from = time_since_perihelion(alpha, radius_km, r.dot(v) * root_mu.recip());
    let to = time_since_perihelion(
        alpha,
        alpha.splat(GOAL_KM),
        goal_sigma_squared.at_least(0.0).sqrt(),
    );

    let (on_board, total) = (flight.burns_km_s, flight.burns_km_s + x.at(1));
    let over_total = total.above(6.782);
    // fcmaes's version adds a Δv in km/s to the time in days. It is copied so that the values agree
    // with that benchmark's, and is zero at the optimum.
    let quirk_days = R::select(over_total, on_board, total + on_board);
    let days = flight.days
        + (to - from) * (root_mu * DAY_S).recip()
        + quirk_days.only(!quirk_days.above(ON_BOARD_KM_S));
    let years = R::select(
        goal_sigma_squared.below(0.0),
        alpha.splat(100_000.0),
        days * 365.25_f64.recip(),
    );
    years
        + (total * 10.0 + 10.0).only(over_total)
        + (on_board * 10.0 + 10.0).only(on_board.above(ON_BOARD_KM_S))
}

/// Kepler's equation read forwards, in units of √μ·t, with α = 1/a and σ = r·v/√μ.
#[inline(always)]
fn time_since_perihelion<R: Real>(alpha: R, radius_km: R, sigma: R) -> R {
    let root = alpha.abs().sqrt();
    let (e_sin, e_cos) = (sigma * root, -radius_km * alpha + 1.0);
    let hyperbolic = ((e_cos + e_sin) / (e_cos - e_sin))
        .abs()
        .at_least(1e-300)
        .ln()
        * 0.5;
    (R::select(alpha.above(0.0), e_sin.atan2(e_cos), hyperbolic) - e_sin) / (alpha * root)
}

/// The launcher's capacity by excess speed, falling to nothing between 28.5° and 30° of declination.
#[inline(always)]
fn atlas_501_mass_kg<R: Real>(vinf: Vector<R>) -> R {
    /// At 2.5, 3, … 5 km/s: up to 28.5°, and at 29°.
    const MASSES_KG: [[f64; 6]; 2] = [
        [2335.0, 2195.0, 2035.0, 1865.0, 1675.0, 1480.0],
        [1160.0, 1100.0, 1010.0, 930.0, 830.0, 740.0],
    ];
    let (speed, (sin, cos)) = (vinf.norm(), f64::sin_cos(0.409_072_975));
    let northward = (vinf.y * sin + vinf.z * cos).abs();
    let declination_deg = northward
        .atan2((speed * speed - northward * northward).at_least(0.0).sqrt())
        * (180.0 / PI);
    let mut masses_kg = [speed; 2];
    for (mass_kg, row) in masses_kg.iter_mut().zip(MASSES_KG) {
        *mass_kg = speed.splat(row[0]);
        for (step, pair) in row.windows(2).enumerate() {
            *mass_kg = *mass_kg + ramp(speed, 2.5 + 0.5 * step as f64, 0.5) * (pair[1] - pair[0]);
        }
    }
    let [low_kg, high_kg] = masses_kg;
    (low_kg + (high_kg - low_kg) * ramp(declination_deg, 28.5, 0.5))
        * (-ramp(declination_deg, 29.0, 1.0) + 1.0)
}

/// Rises from 0 to 1 over `width` from `start`.
#[inline(always)]
fn ramp<R: Real>(x: R, start: f64, width: f64) -> R {
    ((x - start) * width.recip()).at_least(0.0).at_most(1.0)
}
