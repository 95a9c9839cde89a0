//! Flies a decision vector through a mission's legs with conics, and tells an observer what happens.

use super::batch::{DecisionVector, SearchSpace, Variable};
use super::legs::{FlownLeg, FreeTurn, LegPlan, LegStart, Locate};
use super::meaning::Meaning;
use crate::astro::DAY_S;
use crate::astro::ascent::escape_velocity;
use crate::astro::kepler::least_distance_km;
use crate::astro::lanes::{LaneState, Real, Vector};
use crate::bodies::{Ephemeris, Planet};
use crate::cost::accumulator::{Accumulator, Record};
use crate::cost::charges::{
    arrival_dv_km_s, homecoming_dv_km_s, injection_dv_km_s, launch_dv_km_s,
};
use crate::cost::model::CostModel;
use crate::itinerary::revolutions_per_s;
use crate::mission::{Bounds, Mission};

/// An encounter as flown. What does not apply to it is zero.
pub(crate) struct LaneEncounter<R> {
    pub(crate) tdb_s: R,
    pub(crate) body: LaneState<R>,
    pub(crate) vinf_in: Vector<R>,
    pub(crate) vinf_out: Vector<R>,
    pub(crate) periapsis_km: R,
    pub(crate) dv_km_s: R,
}

/// An end of the flight that is low over a planet and has no v∞: see [`crate::mission::PlanetEnd`].
pub(crate) struct LowEnd<R> {
    pub(crate) tdb_s: R,
    pub(crate) planet: LaneState<R>,
    /// From the planet.
    pub(crate) craft: LaneState<R>,
    pub(crate) dv_km_s: R,
}

impl<R: Real> LaneEncounter<R> {
    #[inline(always)]
    pub(crate) fn launch(mission: &Mission, tdb_s: R, body: LaneState<R>, vinf: Vector<R>) -> Self {
        let zero = tdb_s.splat(0.0);
        Self {
            tdb_s,
            body,
            vinf_in: Vector::new(zero, zero, zero),
            vinf_out: vinf,
            periapsis_km: zero,
            dv_km_s: launch_dv_km_s(&mission.launch, vinf.norm()),
        }
    }

    #[inline(always)]
    pub(crate) fn arrival(
        mission: &Mission,
        tdb_s: R,
        body: LaneState<R>,
        vinf: Vector<R>,
    ) -> Self {
        let zero = tdb_s.splat(0.0);
        Self {
            tdb_s,
            body,
            vinf_in: vinf,
            vinf_out: Vector::new(zero, zero, zero),
            periapsis_km: zero,
            dv_km_s: arrival_dv_km_s(mission, vinf.norm()),
        }
    }
}

/// Hears of a flight in time order.
pub(crate) trait Observer<R: Real> {
    fn launched(&mut self, encounter: &LaneEncounter<R>);
    fn flew(&mut self, leg: usize, flown: &FlownLeg<R>);
    fn passed(&mut self, leg: usize, encounter: &LaneEncounter<R>);
    fn arrived(&mut self, encounter: &LaneEncounter<R>);
    /// In place of `launched`.
    fn injected(&mut self, _: &LowEnd<R>) {}
    /// In place of `arrived`.
    fn came_home(&mut self, _: &LowEnd<R>) {}
}

/// The variables of a mission: its launch time and those of each leg.
#[derive(Clone)]
pub(crate) struct FlightPlan {
    pub(crate) space: SearchSpace,
    pub(crate) launch_tdb_s: Variable,
    pub(crate) legs: Vec<LegPlan>,
    /// If the target is the orbit after it.
    pub(crate) last_flyby: Option<FreeTurn>,
    /// Bounds on the whole time, which the last leg makes up. A search could not find a fixed one by chance.
    whole_time_s: Option<(f64, f64)>,
    /// By leg, the first and last instant at which the ephemeris has the body at its end.
    covered_s: Vec<(f64, f64)>,
    /// Whether the second leg must climb from the Moon out of Earth's pull.
    has_lunar_departure: bool,
}

impl FlightPlan {
    /// A companion's plan shares the launch time of the `main` one, and has its variables after that one's.
    pub(crate) fn new(
        mission: &Mission,
        bounds: &Bounds,
        ephemeris: &Ephemeris,
        main: Option<&Self>,
    ) -> Self {
        let mut space = main.map(|main| main.space.clone()).unwrap_or_default();
        let (earliest_s, latest_s) = bounds.launch_tdb_s;
        let launch_tdb_s = match main {
            Some(main) => main.launch_tdb_s,
            None => Variable::new(&mut space, Meaning::Launch, earliest_s, latest_s),
        };
        let legs = (0..mission.legs.len())
            .map(|leg| LegPlan::new(mission, leg, bounds, &mut space))
            .collect();
        let last_leg = mission.arrival.orbit().and(mission.legs.last());
        let last_flyby = last_leg.map(|leg| FreeTurn::new(leg, &mut space));
        let covered_s = mission.legs.iter().map(|leg| {
            let (first, last) = ephemeris.span(&leg.to);
            (first.tdb_s(), last.tdb_s())
        });
        Self {
            space,
            covered_s: covered_s.collect(),
            has_lunar_departure: mission.has_lunar_departure(),
            launch_tdb_s,
            legs,
            last_flyby,
            whole_time_s: mission.limits.min_days.map(|least| {
                (
                    least * DAY_S,
                    mission
                        .limits
                        .max_days
                        .map_or(f64::MAX, |most| most * DAY_S),
                )
            }),
        }
    }

    /// The earliest and latest time of each encounter.
    pub(crate) fn spans_s(&self) -> Vec<(f64, f64)> {
        let space =
            std::iter::once(self.launch_tdb_s).chain(self.legs.iter().map(|leg| leg.time_s));
        let sums = space.scan((0.0, 0.0), |sum, variable| {
            *sum = (sum.0 + variable.low, sum.1 + variable.high());
            Some(*sum)
        });
        let covered_s = std::iter::once(&(f64::MIN, f64::MAX)).chain(&self.covered_s);
        let clipped = |((from_s, to_s), &(first_s, last_s)): ((f64, f64), _)| {
            (from_s.clamp(first_s, last_s), to_s.clamp(first_s, last_s))
        };
        let mut spans_s: Vec<_> = sums.zip(covered_s).map(clipped).collect();
        if self.has_lunar_departure {
            // Earth is looked up at the flyby too.
            spans_s[0].1 = spans_s[1].1;
        }
        spans_s
    }

    /// Default leg times may reach past the end of the ephemeris, where nothing can be solved.
    #[inline(always)]
    pub(crate) fn is_covered<R: Real>(&self, leg: usize, end_tdb_s: R) -> R::Mask {
        /// A sum of times may round past a date that is given exactly.
        const ROUNDING_S: f64 = 1e-3;
        let (first_s, last_s) = self.covered_s[leg];
        end_tdb_s.above(first_s - ROUNDING_S) & end_tdb_s.below(last_s + ROUNDING_S)
    }

    /// Returns the lanes on which every arc was solved. A companion is given the `shared_vinf` of the launch.
    #[inline(always)]
    pub(crate) fn fly<R: Real>(
        &self,
        cost_model: &CostModel,
        x: DecisionVector<'_, R>,
        shared_vinf: Option<Vector<R>>,
        bodies: &impl Locate<R>,
        observer: &mut impl Observer<R>,
    ) -> R::Mask {
        let (zero, mission) = (x.zero, &cost_model.mission);
        let tdb_s = x.read(self.launch_tdb_s);
        let mut start = LegStart {
            tdb_s,
            body: bodies.state(0, tdb_s),
            vinf_in: shared_vinf,
        };
        let mut solved = zero.below(1.0);
        for (leg, plan) in self.legs.iter().enumerate() {
            let due_s = match self.whole_time_s {
                Some((least_s, most_s)) if leg + 1 == self.legs.len() => {
                    Some((tdb_s + least_s, tdb_s + most_s))
                }
                _ => None,
            };
            let flown = plan.fly(x, start, due_s, bodies);
            let LegStart {
                tdb_s,
                body,
                vinf_in,
            } = start;
            let mut vinf_out = flown.departure.v - body.v;
            if self.has_lunar_departure && leg == 1 {
                // The Lambert arc begins with the velocity that is left far from Earth.
                let earth = bodies.state(0, tdb_s);
                let (moon_km, far_km_s) = (body.r - earth.r, flown.departure.v - earth.v);
                let near_km_s = escape_velocity(moon_km, far_km_s, Planet::Earth.mu_km3_s2());
                vinf_out = earth.v + near_km_s - body.v;
            }
            if let Some(vinf_in) = vinf_in
                && leg > 0
            {
                let (periapsis_km, dv_km_s) = match flown.unpowered_periapsis_km {
                    Some(periapsis_km) => (periapsis_km, zero),
                    None => cost_model.flybys[leg - 1].pass(vinf_in, vinf_out),
                };
                let flyby = LaneEncounter {
                    tdb_s,
                    body,
                    vinf_in,
                    vinf_out,
                    periapsis_km,
                    dv_km_s,
                };
                observer.passed(leg - 1, &flyby);
            } else if let Some(end) = &cost_model.injection {
                observer.injected(&LowEnd {
                    tdb_s,
                    planet: body,
                    craft: LaneState {
                        r: flown.departure.r - body.r,
                        v: vinf_out,
                    },
                    dv_km_s: injection_dv_km_s(&mission.launch, end, vinf_out.norm()),
                });
            } else {
                observer.launched(&LaneEncounter::launch(mission, tdb_s, body, vinf_out));
            }
            observer.flew(leg, &flown);
            solved = solved & flown.solved & self.is_covered(leg, flown.end_tdb_s);
            if let Some(end) = &cost_model.homecoming
                && leg + 1 == self.legs.len()
            {
                observer.came_home(&LowEnd {
                    tdb_s: flown.end_tdb_s,
                    planet: flown.target,
                    craft: flown.arrival,
                    dv_km_s: homecoming_dv_km_s(mission.arrival, end, flown.arrival.v.norm()),
                });
                return solved;
            }
            start = LegStart {
                tdb_s: flown.end_tdb_s,
                body: flown.target,
                vinf_in: Some(flown.arrival.v - flown.target.v),
            };
        }
        let vinf = start.vinf_in.unwrap_or(Vector::new(zero, zero, zero));
        let mut arrival = LaneEncounter::arrival(mission, start.tdb_s, start.body, vinf);
        if let Some(turn) = &self.last_flyby {
            (arrival.vinf_out, arrival.periapsis_km) = turn.fly(x, vinf, start.body.v);
        }
        observer.arrived(&arrival);
        solved
    }
}

impl<R: Real, Out: Record<R>> Observer<R> for Accumulator<'_, R, Out> {
    #[inline(always)]
    fn launched(&mut self, at: &LaneEncounter<R>) {
        self.launch(at.tdb_s, at.vinf_out, at.dv_km_s);
        self.encounter_at(None, at.tdb_s, at.body.r);
    }

    #[inline(always)]
    fn flew(&mut self, leg: usize, flown: &FlownLeg<R>) {
        self.leg_time(leg, flown.end_tdb_s - flown.start_tdb_s);
        let mu_km3_s2 = self.cost_model.mu_km3_s2;
        let (mut last_start, mut last_start_s) = (flown.departure, flown.start_tdb_s);
        let mut least_km = flown.end_tdb_s.splat(f64::MAX);
        if let Some(burn) = &flown.burn {
            self.deep_space_burn(leg, (burn.after.v - burn.before.v).norm());
            let leg_tdb_s = [flown.start_tdb_s, flown.end_tdb_s];
            self.burn_at(leg, burn.made, (burn.tdb_s, burn.after.r), leg_tdb_s);
            let first_km = least_distance_km(
                flown.departure,
                burn.before,
                burn.tdb_s - flown.start_tdb_s,
                mu_km3_s2,
            );
            (last_start, last_start_s) = (burn.after, burn.tdb_s);
            least_km = R::select(burn.made, first_km, least_km);
        }
        let last_s = flown.end_tdb_s - last_start_s;
        let last_km = match flown.is_planet_leg {
            true => flown.departure.r.norm().min(flown.arrival.r.norm()),
            false => least_distance_km(last_start, flown.arrival, last_s, mu_km3_s2),
        };
        self.coast(leg, least_km.min(last_km));
        self.revolutions(
            leg,
            #[inline(always)]
            || {
                (last_start_s - flown.start_tdb_s) * revolutions_per_s(flown.departure, mu_km3_s2)
                    + last_s * revolutions_per_s(last_start, mu_km3_s2)
            },
        );
        self.encounter_at(Some(leg), flown.end_tdb_s, flown.target.r);
    }

    #[inline(always)]
    fn passed(&mut self, leg: usize, at: &LaneEncounter<R>) {
        self.flyby(leg, at.vinf_in, at.vinf_out, at.periapsis_km, at.dv_km_s);
    }

    #[inline(always)]
    fn arrived(&mut self, at: &LaneEncounter<R>) {
        self.final_orbit(at.body, [at.vinf_in, at.vinf_out], at.periapsis_km);
        self.arrival(at.tdb_s, at.body, at.vinf_in, at.dv_km_s);
    }

    #[inline(always)]
    fn injected(&mut self, at: &LowEnd<R>) {
        self.inject(at.tdb_s, at.craft, at.dv_km_s);
    }

    #[inline(always)]
    fn came_home(&mut self, at: &LowEnd<R>) {
        at.tdb_s.outlined(
            #[inline(always)]
            || self.arrival(at.tdb_s, at.craft, at.planet.v, at.dv_km_s),
        );
    }
}
