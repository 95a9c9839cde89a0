//! From the planet's hyperbola to the first ellipse: an inbound flyby of a moon, if one helps, and a
//! tangential burn at periapsis.
//!
//! The hyperbola that comes in along the unit vector ŝ at a speed v, and passes the point r, has there
//!
//! ```text
//! velocity = (D + v/2) ŝ − (D − v/2) r̂,    D = ±√(v²/4 + μ / (r (1 − ŝ·r̂))),
//! ```
//!
//! one for each way round the planet.
//! So the moon's phase fixes the periapsis, and with it the day of arrival.

use std::f64::consts::{PI, TAU};

use super::system::{Calendar, System};
use super::tour::{Action, Event, Purpose};
use crate::astro::flyby::{deflected, half_turn_sine};
use crate::astro::kepler::time_to_distance_s;
use crate::astro::{DAY_S, State, Vec3, propagate};

/// A tour's first event is so long before its capture burn.
const LEAD_S: f64 = 3.0 * DAY_S;
/// The periapses that are tried, from the lowest allowed to the orbit of the outermost moon.
const PERIAPSES: usize = 24;
/// The directions in which a flyby turns v∞, or in which a hyperbola passes the planet.
const CLOCK_ANGLES: usize = 24;
/// A moon's places on its orbit.
const PHASES: usize = 240;
/// The approaches that are followed up, with each helping moon and with none.
const KEPT: usize = 80;
/// A wider window of arrival is searched at so many dates, or revolutions of a moon, spread over it.
const MOST_DATES: usize = 3;
/// The periods of the first orbit, as shares of the longest.
pub(super) const PERIOD_SHARES: [f64; 5] = [1.0, 0.8, 0.62, 0.46, 0.32];

/// One way to the periapsis where the capture burn is made.
#[derive(Clone, Copy)]
pub(super) struct Approach {
    pub(super) flyby: Option<Event>,
    pub(super) tdb_s: f64,
    pub(super) periapsis: State,
}

impl Approach {
    /// The speed after the burn into an orbit of this period.
    fn captured_km_s(&self, period_s: f64, mu_km3_s2: f64) -> f64 {
        let mu_over_axis = (mu_km3_s2 * TAU / period_s).powi(2).cbrt();
        (2.0 * mu_km3_s2 / self.periapsis.r().norm() - mu_over_axis).sqrt()
    }

    pub(super) fn burn(&self, period_s: f64, mu_km3_s2: f64) -> Event {
        let velocity = self.periapsis.v();
        let change = self.captured_km_s(period_s, mu_km3_s2) / velocity.norm() - 1.0;
        Event::burn(
            Purpose::Capture,
            self.tdb_s,
            self.periapsis,
            velocity * change,
        )
    }

    /// Half a period after the burn.
    pub(super) fn apoapsis(&self, period_s: f64, mu_km3_s2: f64) -> State {
        let (r, v) = (self.periapsis.r(), self.periapsis.v());
        let speed_km_s = self.captured_km_s(period_s, mu_km3_s2);
        let ratio = (2.0 * mu_km3_s2 / (r.norm() * speed_km_s.powi(2)) - 1.0).recip();
        State::from_vectors(-r * ratio, -v * (speed_km_s / v.norm() / ratio))
    }

    pub(super) fn start_tdb_s(&self) -> f64 {
        let before_flyby_s = self.flyby.map(|flyby| flyby.tdb_s - 0.25 * LEAD_S);
        (self.tdb_s - LEAD_S).min(before_flyby_s.unwrap_or(f64::INFINITY))
    }

    /// Up to the burn at apoapsis, which leaves this velocity.
    pub(super) fn events(&self, period_s: f64, raised: Vec3, mu_km3_s2: f64) -> Option<Vec<Event>> {
        let (burn, tdb_s) = (self.burn(period_s, mu_km3_s2), self.start_tdb_s());
        let next = self.flyby.unwrap_or(burn);
        let before = propagate(next.before, tdb_s - next.tdb_s, mu_km3_s2).ok()?;
        let start = Event {
            action: Action::Approach,
            tdb_s,
            before,
            after_km_s: before.v(),
        };
        let (apoapsis, raise_s) = (
            self.apoapsis(period_s, mu_km3_s2),
            self.tdb_s + 0.5 * period_s,
        );
        let raise = Event::burn(Purpose::Raise, raise_s, apoapsis, raised - apoapsis.v());
        Some(
            [Some(start), self.flyby, Some(burn), Some(raise)]
                .into_iter()
                .flatten()
                .collect(),
        )
    }

    /// With the lowest flyby of a moon, at a clock angle about the incoming v∞.
    pub(super) fn by_moon(
        system: &System,
        (moon, tdb_s, moon_state): (usize, f64, State),
        velocity_km_s: Vec3,
        clock_rad: f64,
    ) -> Option<Self> {
        let (body, vinf_in) = (&system.moons[moon], velocity_km_s - moon_state.v());
        // A hair above the least altitude, which rounding must not break.
        let periapsis_km = body.least_periapsis_km * (1.0 + 1e-9);
        let half_sin = half_turn_sine(vinf_in.norm(), periapsis_km, body.mu_km3_s2);
        let lanes = |vector: Vec3| <[f64; 3]>::from(vector).into();
        let turned = deflected(lanes(vinf_in), lanes(moon_state.v()), half_sin, clock_rad);
        let vinf_out = Vec3::from(<[f64; 3]>::from(turned));
        let flyby = Event::flyby(moon, tdb_s, moon_state, [vinf_in, vinf_out]);
        let after = Some(flyby.after()).filter(|after| after.r().dot(&after.v()) < 0.0)?;
        let falling_s = time_to_distance_s(after, 0.0, system.mu_km3_s2);
        Some(Self {
            flyby: Some(flyby),
            tdb_s: tdb_s + falling_s,
            periapsis: propagate(after, falling_s, system.mu_km3_s2).ok()?,
        })
    }
}

/// The prograde one of the two hyperbolas through a point.
fn velocity_through(point_km: Vec3, vinf: Vec3, mu_km3_s2: f64) -> Vec3 {
    let (speed, incoming, radial) = (vinf.norm(), vinf.normalize(), point_km.normalize());
    let bend = mu_km3_s2 / (point_km.norm() * (1.0 - incoming.dot(&radial)));
    let root = (0.25 * speed * speed + bend)
        .sqrt()
        .copysign(radial.cross(&incoming).z);
    incoming * (root + 0.5 * speed) - radial * (root - 0.5 * speed)
}

/// The approaches that a system allows.
pub(super) struct Approaches<'a> {
    pub(super) system: &'a System,
    pub(super) vinf_km_s: f64,
    pub(super) direction: Option<Vec3>,
    pub(super) longest_period_s: f64,
}

impl Approaches<'_> {
    fn periapses_km(&self) -> impl Iterator<Item = f64> + use<> {
        let orbits_km = self.system.moons.iter().map(|moon| moon.orbit_km);
        let least_km = self.system.least_periapsis_km * (1.0 + 1e-9);
        let ratio = (orbits_km.fold(0.0, f64::max) / least_km).max(1.0);
        (0..PERIAPSES)
            .map(move |step| least_km * ratio.powf((step as f64 / PERIAPSES as f64).powi(2)))
    }

    fn periapsis_speed_km_s(&self, periapsis_km: f64) -> f64 {
        (self.vinf_km_s.powi(2) + 2.0 * self.system.mu_km3_s2 / periapsis_km).sqrt()
    }

    /// With no flyby, along `incoming`, and passing the planet on the side of `aside`.
    pub(super) fn alone(
        &self,
        tdb_s: f64,
        periapsis_km: f64,
        incoming: Vec3,
        aside: Vec3,
    ) -> Approach {
        let cos = half_turn_sine(self.vinf_km_s, periapsis_km, self.system.mu_km3_s2);
        let sin = (1.0 - cos * cos).sqrt();
        Approach {
            flyby: None,
            tdb_s,
            periapsis: State::from_vectors(
                (incoming * cos + aside * sin) * periapsis_km,
                (incoming * sin - aside * cos) * self.periapsis_speed_km_s(periapsis_km),
            ),
        }
    }

    /// In the plane of a moon's orbit, from any direction, with each flyby that stays in that plane.
    fn in_plane_of(&self, met @ (_, _, moon): (usize, f64, State)) -> Vec<Approach> {
        let (r_km, normal) = (moon.r().norm(), moon.r().cross(&moon.v()).normalize());
        let (radial, speed_km_s) = (moon.r() / r_km, self.periapsis_speed_km_s(r_km));
        let least_km = self.system.least_periapsis_km;
        let periapses_km =
            (0..PHASES).map(|step| least_km + (r_km - least_km) * step as f64 / PHASES as f64);
        let velocities = periapses_km.map(|periapsis_km| {
            let across = self.periapsis_speed_km_s(periapsis_km) * periapsis_km / r_km;
            normal.cross(&radial) * across - radial * (speed_km_s.powi(2) - across.powi(2)).sqrt()
        });
        let turned = |velocity| {
            [0.5 * PI, -0.5 * PI].map(|clock| Approach::by_moon(self.system, met, velocity, clock))
        };
        velocities.flat_map(turned).flatten().collect()
    }

    /// For each helping moon, and for none, mostly the cheapest of those that keep clear of the planet. A few
    /// dearer ones are kept too, since they may leave a better plane or a higher periapsis.
    fn promising(&self, mut approaches: Vec<Approach>) -> Vec<Approach> {
        approaches
            .retain(|approach| approach.periapsis.r().norm() >= self.system.least_periapsis_km);
        let helper = |approach: &Approach| approach.flyby.and_then(|flyby| flyby.moon());
        let burn =
            |approach: &Approach| approach.burn(self.longest_period_s, self.system.mu_km3_s2);
        approaches.sort_by_cached_key(|approach| {
            (helper(approach), burn(approach).burn_km_s().to_bits())
        });
        let mut kept = Vec::new();
        for group in approaches.chunk_by(|a, b| helper(a) == helper(b)) {
            let place = |rank: usize| rank + rank.pow(3) * group.len() / KEPT.pow(3);
            kept.extend((0..KEPT).filter_map(|rank| group.get(place(rank))));
        }
        kept
    }

    pub(super) fn phase_free(&self) -> Vec<Approach> {
        let alone = |periapsis_km| self.alone(0.0, periapsis_km, Vec3::x(), -Vec3::y());
        let mut approaches: Vec<_> = self.periapses_km().map(alone).collect();
        for moon in self.system.first_moons() {
            approaches.extend(self.in_plane_of((
                moon,
                0.0,
                self.system.moons[moon].at_longitude(0.0),
            )));
        }
        self.promising(approaches)
    }

    pub(super) fn dated(&self, calendar: &Calendar) -> Vec<Approach> {
        let (first_s, last_s) = calendar.start_tdb_s;
        let spread = |count: usize| {
            (0..count)
                .map(move |step| first_s + (last_s - first_s) * (step as f64 + 0.5) / count as f64)
        };
        let mut approaches = Vec::new();
        let incoming = self.direction.unwrap_or(Vec3::x());
        let level = incoming
            .cross(&Vec3::z())
            .try_normalize(1e-9)
            .unwrap_or(Vec3::x());
        let clock = |step: usize| TAU * step as f64 / CLOCK_ANGLES as f64;
        for (tdb_s, periapsis_km) in
            spread(1).flat_map(|at| self.periapses_km().map(move |km| (at, km)))
        {
            // Only the prograde half.
            let angles = (1..CLOCK_ANGLES).map(|step| (0.5 * clock(step)).sin_cos());
            let asides = angles.map(|(sin, cos)| level * sin + incoming.cross(&level) * cos);
            approaches.extend(asides.map(|aside| self.alone(tdb_s, periapsis_km, incoming, aside)));
        }
        for moon in self.system.first_moons() {
            let met = |tdb_s: f64| (moon, tdb_s, calendar.state(moon, tdb_s));
            let Some(direction) = self.direction else {
                approaches
                    .extend(spread(MOST_DATES).flat_map(|tdb_s| self.in_plane_of(met(tdb_s))));
                continue;
            };
            let period_s = self.system.moons[moon].period_s;
            let revolutions = ((last_s - first_s) / period_s + 0.5)
                .ceil()
                .min(MOST_DATES as f64);
            for (middle_s, phase) in spread(revolutions as usize)
                .flat_map(|at| (0..PHASES).map(move |phase| (at, phase)))
            {
                let met = met(middle_s + period_s * (phase as f64 / PHASES as f64 - 0.6));
                let velocity =
                    velocity_through(met.2.r(), direction * self.vinf_km_s, self.system.mu_km3_s2);
                let turned = |step| Approach::by_moon(self.system, met, velocity, clock(step));
                approaches.extend((0..CLOCK_ANGLES).filter_map(turned));
            }
        }
        approaches
            .retain(|approach| (first_s..=last_s.max(first_s + DAY_S)).contains(&approach.tdb_s));
        self.promising(approaches)
    }
}
