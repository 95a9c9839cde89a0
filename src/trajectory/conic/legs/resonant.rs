//! A resonant return: whole revolutions of both planet and spacecraft, where Lambert's plane is undefined.
//!
//! The period fixes the speed about the centre, and so the cone about the planet's velocity on which the
//! excess velocity lies; the angle around that cone is free. A real planet comes back a few thousand
//! kilometres from where it was, so a trim burn of about a metre a second closes the leg exactly.

use std::f64::consts::TAU;

use super::{FirstCoast, LegStart, Locate, angle_variable, launch_speed_variable};
use crate::astro::Direction;
use crate::astro::flyby::Cone;
use crate::astro::lanes::{LaneState, Real, Vector};
use crate::itinerary::BurnKind;
use crate::mission::Mission;
use crate::trajectory::conic::batch::{DecisionVector, SearchSpace, Variable};
use crate::trajectory::conic::meaning::Meaning;

/// A leg's bounds may miss a whole number of the planet's years by this share of one.
const YEAR_TOLERANCE: f64 = 0.01;
/// The trim comes this share of the shorter period before the end: early, but well short of half a turn.
const TRIM_LEAD: f64 = 0.2;

#[derive(Clone)]
pub(super) struct Resonant {
    leg: usize,
    /// The centre's.
    mu_km3_s2: f64,
    year_s: f64,
    /// The fewest and the most of the planet's years that the leg's bounds hold.
    years: (f64, f64),
    bounds_s: (f64, f64),
    clock_rad: Variable,
    /// After a flyby the excess speed is the incoming one.
    launch_speed_km_s: Option<Variable>,
}

impl Resonant {
    /// None if the leg cannot be one.
    pub(super) fn new(
        mission: &Mission,
        leg: usize,
        time_s: Variable,
        fastest_km_s: f64,
        space: &mut SearchSpace,
    ) -> Option<Self> {
        let spec = &mission.legs[leg];
        let centre = mission.centre();
        let (year_s, bounds_s) = (centre.period_s(&spec.to), (time_s.low, time_s.high()));
        let held_years = (
            (bounds_s.0 / year_s - YEAR_TOLERANCE).ceil().max(1.0),
            (bounds_s.1 / year_s + YEAR_TOLERANCE).floor(),
        );
        let years = (spec.resonance).map_or(held_years, |(years, _)| (years.into(), years.into()));
        let possible = *mission.body(leg) == spec.to
            && (spec.max_revs > 0 || spec.resonance.is_some())
            && spec.direction == Direction::Prograde
            && years.0 <= years.1;
        possible.then(|| Self {
            leg,
            mu_km3_s2: centre.mu_km3_s2(),
            year_s,
            years,
            bounds_s,
            clock_rad: angle_variable(space, Meaning::ConeAngle, 0.0),
            launch_speed_km_s: (leg == 0 || mission.stay_at(leg).is_some())
                .then(|| launch_speed_variable(fastest_km_s, space)),
        })
    }

    /// The time nearest to `wanted_s` at which the planet passes its starting point again.
    #[inline(always)]
    pub(super) fn return_time_s<R: Real>(
        &self,
        wanted_s: R,
        start: LegStart<R>,
        bodies: &impl Locate<R>,
    ) -> R {
        let years = (wanted_s * self.year_s.recip())
            .nearest_whole()
            .at_least(self.years.0)
            .at_most(self.years.1);
        let mean_s = self.within_bounds(years * self.year_s);
        let then = bodies.state(self.leg + 1, start.tdb_s + mean_s);
        self.within_bounds(mean_s - (then.r - start.body.r).dot(then.v) / then.v.norm_squared())
    }

    #[inline(always)]
    fn within_bounds<R: Real>(&self, time_s: R) -> R {
        time_s.at_least(self.bounds_s.0).at_most(self.bounds_s.1)
    }

    #[inline(always)]
    pub(super) fn first_coast<R: Real>(
        &self,
        x: DecisionVector<'_, R>,
        start: LegStart<R>,
        leg_s: R,
        target: LaneState<R>,
        revolutions: R,
    ) -> FirstCoast<R> {
        let planet = start.body;
        let speed = match (self.launch_speed_km_s, start.vinf_in) {
            (Some(variable), _) => x.read(variable),
            (None, vinf_in) => vinf_in.unwrap_or(planet.v).norm(),
        };
        let (cone, clock_rad) = (Cone::about(planet.v, planet.r), x.read(self.clock_rad));
        let (planet_speed, escape_squared) = (
            planet.v.norm(),
            planet.r.norm().recip() * (2.0 * self.mu_km3_s2),
        );
        let per_revolution = revolutions.at_least(1.0).recip();
        let (mut period_s, mut vinf_out) = (leg_s * per_revolution, planet.v);
        // The second pass allows for the stretch of its path between the planet's two places.
        for _ in 0..2 {
            let mu_over_a = ((period_s.recip() * (TAU * self.mu_km3_s2)).ln() * (2.0 / 3.0)).exp();
            let cos = (escape_squared - mu_over_a - planet_speed.squared() - speed.squared())
                / (planet_speed * speed * 2.0);
            // Where the resonance is out of reach, the trim burn pays for the rest.
            let cos = cos.at_least(-1.0).at_most(1.0);
            vinf_out = cone.direction((-cos * cos + 1.0).sqrt(), cos, clock_rad) * speed;
            let velocity = planet.v + vinf_out;
            period_s = (leg_s - (target.r - planet.r).dot(velocity) / velocity.norm_squared())
                * per_revolution;
        }
        let time_s = leg_s - period_s.at_most(self.year_s) * TRIM_LEAD;
        FirstCoast {
            wanted: revolutions.above(0.5),
            vinf_out,
            time_s,
            kind: BurnKind::Trim,
            periapsis_km: None,
        }
    }

    pub(super) fn encode(&self, start: LegStart<f64>, vinf_out: Vector<f64>, point: &mut [f64]) {
        let [_, first, second] = Cone::about(start.body.v, start.body.r).components(vinf_out);
        self.clock_rad.write(point, second.atan2(first));
        if let Some(variable) = self.launch_speed_km_s {
            variable.write(point, vinf_out.norm());
        }
    }
}
