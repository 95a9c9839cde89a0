//! The kinds of leg. Each decides how the spacecraft sets out; most end on a Lambert arc to the next body.

mod branches;
mod deep_space;
pub(crate) mod planet_end;
mod resonant;
mod solar;
mod sphere;
mod turn;

use std::ops::Range;

use super::batch::{DecisionVector, SearchSpace, Variable};
use super::meaning::Meaning;
use crate::astro::kepler::coast;
use crate::astro::lambert::solve_lanes;
use crate::astro::lanes::{LaneState, Mask, Real, Vector};
use crate::astro::{DAY_S, Direction};
use crate::bodies::place::Place;
use crate::itinerary::{BurnKind, Itinerary};
use crate::mission::{Bounds, Edition, Mission};
use branches::Branches;
use deep_space::DeepSpace;
pub(crate) use deep_space::launch_direction;
use planet_end::{PlanetLeg, Way};
use resonant::Resonant;
use solar::Dive;
use sphere::Sphere;
pub(crate) use turn::FreeTurn;

/// Where a body is, on each lane.
pub(crate) trait Locate<R> {
    fn state(&self, encounter: usize, tdb_s: R) -> LaneState<R>;
}

/// The spacecraft at the start of a leg.
#[derive(Clone, Copy)]
pub(crate) struct LegStart<R> {
    pub(crate) tdb_s: R,
    pub(crate) body: LaneState<R>,
    /// None at launch.
    pub(crate) vinf_in: Option<Vector<R>>,
}

/// A coast that ends in a burn, before the Lambert arc.
#[derive(Clone, Copy)]
struct FirstCoast<R: Real> {
    /// The lanes that have it.
    wanted: R::Mask,
    vinf_out: Vector<R>,
    time_s: R,
    kind: BurnKind,
    /// Of the flyby before it, if the leg makes that flyby unpowered.
    periapsis_km: Option<R>,
}

/// A burn between two encounters.
#[derive(Clone, Copy)]
pub(crate) struct MidCourse<R: Real> {
    /// On the other lanes it is a burn of zero at the leg's start.
    pub(crate) made: R::Mask,
    pub(super) kind: BurnKind,
    pub(crate) tdb_s: R,
    pub(crate) before: LaneState<R>,
    pub(crate) after: LaneState<R>,
}

/// One leg as flown.
pub(crate) struct FlownLeg<R: Real> {
    pub(crate) start_tdb_s: R,
    pub(crate) departure: LaneState<R>,
    pub(super) unpowered_periapsis_km: Option<R>,
    pub(crate) burn: Option<MidCourse<R>>,
    pub(crate) end_tdb_s: R,
    pub(crate) arrival: LaneState<R>,
    pub(crate) target: LaneState<R>,
    pub(crate) solved: R::Mask,
    /// Whether it joins a planet and its moon, and so is nearest to the planet at one of its ends.
    pub(crate) is_planet_leg: bool,
}

impl<R: Real> FlownLeg<R> {
    /// A leg with no burn, from its time and state at each end.
    #[inline(always)]
    pub(crate) fn ballistic(
        (start_tdb_s, departure): (R, LaneState<R>),
        (end_tdb_s, arrival): (R, LaneState<R>),
        target: LaneState<R>,
        solved: R::Mask,
    ) -> Self {
        Self {
            start_tdb_s,
            departure,
            unpowered_periapsis_km: None,
            burn: None,
            end_tdb_s,
            arrival,
            target,
            solved,
            is_planet_leg: false,
        }
    }
}

#[derive(Clone)]
enum Kind {
    Ballistic,
    DeepSpace(DeepSpace),
    /// A ballistic leg that may be a resonant return instead.
    Returning(Resonant),
    /// The spacecraft goes with the body.
    Stay,
    Dive(Dive),
    /// From perihelion to this distance in km.
    Climb(f64),
    /// Between a planet and its moon.
    Planet(PlanetLeg),
}

/// The variables of one leg.
#[derive(Clone)]
pub(crate) struct LegPlan {
    leg: usize,
    /// Of its variables, in the decision vector.
    pub(crate) columns: Range<usize>,
    pub(crate) time_s: Variable,
    branches: Branches,
    direction: Direction,
    /// The centre's.
    mu_km3_s2: f64,
    kind: Kind,
    /// If the Lambert arc may end anywhere at a distance.
    sphere: Option<Sphere>,
}

impl LegPlan {
    pub(crate) fn new(
        mission: &Mission,
        leg: usize,
        bounds: &Bounds,
        space: &mut SearchSpace,
    ) -> Self {
        let (spec, days) = (&mission.legs[leg], bounds.leg_days[leg]);
        let fastest_km_s = fastest_departure_km_s(mission, leg, bounds);
        let first_column = space.dimension();
        let exact_resonance = spec.resonance.filter(|_| !spec.dsm);
        let time_s = match exact_resonance {
            Some(_) => Variable::unsearched(days.0 * DAY_S, days.1 * DAY_S),
            None => Variable::new(space, Meaning::LegTime, days.0 * DAY_S, days.1 * DAY_S),
        };
        let to = spec.to.place();
        let distance_km = to
            .filter(|to| matches!(to, Place::Distance { .. }))
            .map(Place::distance_km);
        let kind = if spec.stay.is_some() {
            Kind::Stay
        } else if let Some(end) = mission.planet_end_of(leg) {
            let way = if spec.to.moon_orbit().is_some() {
                Way::Up
            } else {
                Way::Down
            };
            Kind::Planet(PlanetLeg::new(leg, way, end, space))
        } else if to == Some(Place::Sun) {
            Kind::Dive(Dive::new(mission, leg, space))
        } else if let (Some(Place::Sun), Some(distance_km)) =
            (mission.body(leg).place(), distance_km)
        {
            Kind::Climb(distance_km)
        } else if spec.dsm {
            Kind::DeepSpace(DeepSpace::new(mission, leg, fastest_km_s, space))
        } else {
            Resonant::new(mission, leg, time_s, fastest_km_s, space)
                .map_or(Kind::Ballistic, Kind::Returning)
        };
        let is_lambert = !(spec.low_thrust
            || matches!(
                kind,
                Kind::Stay | Kind::Dive(_) | Kind::Climb(_) | Kind::Planet(_)
            ));
        let max_revs = if is_lambert { spec.most_revs() } else { 0 };
        let resonances = if matches!(kind, Kind::Returning(_)) {
            max_revs
        } else {
            0
        };
        Self {
            leg,
            time_s,
            branches: match exact_resonance {
                Some((_, revolutions)) => Branches::resonant(revolutions),
                None => Branches::new(max_revs, resonances, space),
            },
            direction: spec.direction,
            mu_km3_s2: mission.centre().mu_km3_s2(),
            kind,
            sphere: distance_km
                .filter(|_| is_lambert)
                .map(|radius_km| Sphere::new(radius_km, space)),
            columns: first_column..space.dimension(),
        }
    }

    /// The leg ends between the two times of `due_s`, as far as its own bounds allow.
    #[inline(always)]
    pub(crate) fn fly<R: Real>(
        &self,
        x: DecisionVector<'_, R>,
        start: LegStart<R>,
        due_s: Option<(R, R)>,
        bodies: &impl Locate<R>,
    ) -> FlownLeg<R> {
        let (branch, resonance) = self.branches.read(x);
        let mut time_s = x.read(self.time_s);
        if let Some((earliest_s, latest_s)) = due_s {
            time_s = time_s
                .max(earliest_s - start.tdb_s)
                .min(latest_s - start.tdb_s)
                .at_least(self.time_s.low)
                .at_most(self.time_s.high());
        }
        let resonant = match &self.kind {
            Kind::Returning(resonant) if resonance.above(0.5).any() => Some(resonant),
            _ => None,
        };
        if let Some(resonant) = resonant {
            time_s = R::select(
                resonance.above(0.5),
                resonant.return_time_s(time_s, start, bodies),
                time_s,
            );
        }
        let end_tdb_s = start.tdb_s + time_s;
        let target = match (&self.kind, &self.sphere) {
            (Kind::Dive(dive), _) => return dive.fly(x, start, time_s),
            (Kind::Climb(distance_km), _) => return solar::climb(start, *distance_km, time_s),
            (Kind::Planet(planet_leg), _) => return planet_leg.fly(x, start, time_s, bodies),
            (_, Some(sphere)) => sphere.target(x),
            _ => bodies.state(self.leg + 1, end_tdb_s),
        };
        let first_coast = match (&self.kind, resonant) {
            (Kind::Stay, _) => {
                let (from, solved) = ((start.tdb_s, start.body), start.tdb_s.le(end_tdb_s));
                return FlownLeg::ballistic(from, (end_tdb_s, target), target, solved);
            }
            (Kind::DeepSpace(deep_space), _) => Some(deep_space.first_coast(x, start, time_s)),
            (_, Some(resonant)) => Some(resonant.first_coast(x, start, time_s, target, resonance)),
            _ => None,
        };

        let (mut turning_point, mut coast_s, mut solved) = (start.body, x.zero, x.zero.below(1.0));
        if let Some(first_coast) = first_coast {
            coast_s = first_coast.time_s.only(first_coast.wanted);
            let leaving = start.body.boosted(first_coast.vinf_out);
            let (reached, converged) = coast(leaving, coast_s, self.mu_km3_s2);
            turning_point = LaneState::select(first_coast.wanted, reached, start.body);
            solved = converged | !first_coast.wanted;
        }
        let arc = solve_lanes(
            turning_point.r,
            target.r,
            time_s - coast_s,
            self.mu_km3_s2,
            self.direction,
            branch,
        );
        let after = turning_point.with_velocity(arc.v1);
        let (mut departure, mut burn, mut unpowered_periapsis_km) = (after, None, None);
        if let Some(FirstCoast {
            wanted: made,
            vinf_out,
            kind,
            periapsis_km,
            ..
        }) = first_coast
        {
            let v = Vector::select(made, start.body.v + vinf_out, arc.v1);
            departure = start.body.with_velocity(v);
            let before = LaneState::select(made, turning_point, after);
            burn = Some(MidCourse {
                made,
                kind,
                tdb_s: start.tdb_s + coast_s,
                before,
                after,
            });
            unpowered_periapsis_km = periapsis_km;
        }
        let arrival = target.with_velocity(arc.v2);
        FlownLeg {
            start_tdb_s: start.tdb_s,
            departure,
            unpowered_periapsis_km,
            burn,
            end_tdb_s,
            arrival,
            target,
            solved: solved & arc.solved,
            is_planet_leg: false,
        }
    }

    /// Sets this leg's variables, all but its branch, to follow an itinerary of the same bodies.
    pub(crate) fn encode(&self, itinerary: &Itinerary, point: &mut [f64]) {
        let (start, end) = (
            &itinerary.encounters[self.leg],
            &itinerary.encounters[self.leg + 1],
        );
        let time_s = end.tdb_s - start.tdb_s;
        self.time_s.write(point, time_s);
        let vinf_out = Vector::from(start.vinf_out_km_s.unwrap_or_default());
        let leg_start = LegStart {
            tdb_s: start.tdb_s,
            body: start.body_state.into(),
            vinf_in: start.vinf_in_km_s.map(Vector::from),
        };
        if let Some(sphere) = &self.sphere {
            sphere.encode(end.body_state.r(), point);
        }
        match &self.kind {
            Kind::Ballistic | Kind::Stay | Kind::Climb(_) => {}
            Kind::Planet(planet_leg) => planet_leg.encode(itinerary, point),
            Kind::Dive(dive) => {
                let leaving = leg_start.body.boosted(vinf_out);
                dive.encode(leaving, end.body_state.r().norm(), point);
            }
            Kind::DeepSpace(deep_space) => {
                let burn = itinerary.deep_space_burns_on(self.leg).next();
                // Not half way, where a transfer of a whole turn is in line with the Sun.
                let share = burn.map_or(0.4, |burn| (burn.tdb_s - start.tdb_s) / time_s);
                deep_space.encode(leg_start, vinf_out, share, point);
            }
            Kind::Returning(resonant) => resonant.encode(leg_start, vinf_out, point),
        }
    }

    pub(crate) fn branch_column(&self) -> Option<usize> {
        self.branches.choice.column
    }

    /// The decision vector with each of this leg's branches in turn.
    pub(crate) fn with_each_branch(&self, point: &[f64]) -> impl Iterator<Item = Vec<f64>> {
        self.branches.each(point)
    }
}

/// The excess speed at launch or after a stay, for the legs that do not get it from Lambert's problem.
fn launch_speed_variable(fastest_km_s: f64, space: &mut SearchSpace) -> Variable {
    Variable::new(space, Meaning::DepartureSpeed, 1e-6, fastest_km_s.max(1e-6))
}

/// The limit on that speed, or else more than the leg could use.
fn fastest_departure_km_s(mission: &Mission, leg: usize, bounds: &Bounds) -> f64 {
    let centre = mission.centre();
    let [from_km, to_km] = [leg, leg + 1].map(|end| centre.orbit_radius_km(mission.body(end)));
    let circular_km_s = (centre.mu_km3_s2() / from_km).sqrt();
    let hohmann_km_s = circular_km_s * ((2.0 * to_km / (from_km + to_km)).sqrt() - 1.0).abs();
    // Onto the orbit whose one revolution takes the leg's longest time, with a fifth to spare.
    let years = (bounds.leg_days[leg].1 * DAY_S / centre.period_s(mission.body(leg))).max(1.0);
    let loop_km_s = match bounds.edition {
        Edition::Present => 1.2 * circular_km_s * ((2.0 - years.powf(-2.0 / 3.0)).sqrt() - 1.0),
        Edition::First => 0.0,
    };
    let free_km_s = mission.launch.free_c3.unwrap_or(0.0).sqrt();
    let spare_km_s = if centre.is_sun() {
        7.0
    } else {
        0.4 * circular_km_s
    };
    let ample_km_s = (1.5 * hohmann_km_s + spare_km_s)
        .max(loop_km_s)
        .max(free_km_s);
    let most_c3 = mission.most_c3().filter(|_| leg == 0);
    most_c3.map_or(ample_km_s, |c3| c3.sqrt().min(2.0 * ample_km_s))
}

/// An angle with some overlap at its ends, so that no optimum sits on a wall of the box.
fn angle_variable(space: &mut SearchSpace, meaning: Meaning, middle_rad: f64) -> Variable {
    /// A little over half a turn.
    const HALF_RANGE_RAD: f64 = 1.15 * std::f64::consts::PI;
    Variable::new(
        space,
        meaning,
        middle_rad - HALF_RANGE_RAD,
        middle_rad + HALF_RANGE_RAD,
    )
}
