//! The times that a leg may take when the mission states none.

use std::f64::consts::PI;

use super::{Centre, Leg, Mission, stay};
use crate::astro::{AU_KM, DAY_S, SUN_MU_KM3_S2, YEAR_S};
use crate::bodies::{Body, Planet};

/// A search begins with no leg over forty years.
const LONGEST_DAYS: f64 = 14_600.0;
/// It is widened to a century at most, unless the mission's limits ask for more.
const WIDEST_DAYS: f64 = 36_525.0;
/// Faster than any probe has crossed the gap between two planets' orbits.
const FAST_KM_S: f64 = 30.0;
/// The long way between two inner planets loops outwards first: Rosetta took 723 days from Earth to Mars.
const INNER_LOOP_DAYS: f64 = 900.0;
/// Between a flyby of the Moon and one of Earth, at any speed that escapes from both.
const LUNAR_HOP_DAYS: (f64, f64) = (0.2, 4.0);
/// From a parking orbit to a flyby of the Moon, on the way out to the Sun's system.
const LUNAR_DEPARTURE_DAYS: (f64, f64) = (0.5, 6.0);
/// A stay at a moon.
const MOON_STAY_DAYS: (f64, f64) = (1.0, 14.0);

impl Mission {
    /// The shortest and longest time of a leg with which a search begins: its own, or else a default
    /// that holds the loops that real missions fly and follows the limits on time.
    pub(crate) fn leg_days(&self, leg: usize) -> (f64, f64) {
        if let Some(days) = self.legs[leg].days {
            return days;
        }
        let (mut least, mut most) = self.usual_days(leg);
        if self.legs[leg].resonance.is_some() {
            return (least, most);
        }
        most = most.max(self.limits.min_days.unwrap_or(0.0));
        let Some(allowed_days) = self.limits.most_days_from(self.launch.earliest) else {
            return (least, most);
        };
        let stated_days: f64 = self.legs.iter().filter_map(|leg| Some(leg.days?.0)).sum();
        let free_legs = (0..self.legs.len()).filter(|leg| self.legs[*leg].days.is_none());
        let usual_days: f64 = free_legs.map(|leg| self.usual_days(leg).0).sum();
        // The shortest defaults together take at most half of the time that there is.
        let room_days = (allowed_days - stated_days).max(0.0);
        let shrink = (room_days / (2.0 * usual_days)).min(1.0);
        most = most.min((room_days - shrink * (usual_days - least)).ceil());
        least = (least * shrink).floor().max(least.min(1.0));
        (least, most.max(least))
    }

    /// The furthest that a leg's times may be widened. A mission's own are never widened.
    pub(crate) fn widest_leg_days(&self, leg: usize) -> (f64, f64) {
        let this = &self.legs[leg];
        if let Some(days) = this.days {
            return days;
        }
        let (least, most) = self.leg_days(leg);
        let (shortest, stretch) = match this.stay {
            _ if self.joins_earth_and_moon(leg) || this.resonance.is_some() => {
                return (least, most);
            }
            _ if self.planet_end_of(leg).is_some() => return (least, most),
            // How little of a stay is still worth the trip is for the user to say.
            Some(_) => (least, 4.0),
            // More time nearly always saves propellant, and costs segments.
            None if this.low_thrust => (least, 2.0),
            None if !self.centre().is_sun() => (least, 4.0),
            // Any sooner, and the spacecraft has hardly left.
            None if *self.body(leg) == this.to => ((least / 2.0).ceil(), 4.0),
            None => ((least / 8.0).ceil().min(least), 4.0),
        };
        let allowed_days = self.limits.most_days_from(self.launch.earliest);
        let longest = allowed_days.map_or((most * stretch).min(WIDEST_DAYS), f64::ceil);
        (shortest, longest.max(most))
    }

    pub(crate) fn joins_earth_and_moon(&self, leg: usize) -> bool {
        let ends = [leg, leg + 1].map(|encounter| self.body(encounter).planet());
        ends.contains(&Some(Planet::Earth)) && ends.contains(&Some(Planet::Moon))
    }

    /// The default before any limit is considered.
    fn usual_days(&self, leg: usize) -> (f64, f64) {
        let (from, this) = (self.body(leg), &self.legs[leg]);
        if !self.centre().is_sun() {
            return self.usual_days_about_planet(leg);
        }
        // A spiral takes about a turn more than a transfer ellipse.
        let spiral = this.revolutions.unwrap_or(this.low_thrust.into());
        let turns = f64::from(this.max_revs.max(spiral));
        let (least, most) = if this.stay.is_some() {
            return stay::DEFAULT_DAYS;
        } else if leg == 0 && self.has_lunar_departure() {
            return LUNAR_DEPARTURE_DAYS;
        } else if self.joins_earth_and_moon(leg) {
            return LUNAR_HOP_DAYS;
        } else if let Some(days) = this.resonant_days(Centre::Sun) {
            return days;
        } else if *from == this.to {
            // Returns after up to three of the planet's years are flown, and four with a burn at aphelion.
            let years = (2.3 + turns).max(if this.dsm { 4.3 } else { 3.3 });
            let year_days =
                2.0 * hohmann_days(from.semi_major_axis_km(), from.semi_major_axis_km());
            (0.4 * year_days, years * year_days)
        } else {
            let [from, to] = [from, &this.to].map(|body| self.distances_km(body));
            let gap_km = (from.0 - to.1).max(to.0 - from.1).max(0.0);
            let quick_days = (gap_km / FAST_KM_S / DAY_S).max(10.0);
            let typical_days = hohmann_days(
                self.body(leg).semi_major_axis_km(),
                this.to.semi_major_axis_km(),
            );
            let loop_days = if this.low_thrust {
                0.0
            } else {
                INNER_LOOP_DAYS
            };
            let slow_days = (2.5 * typical_days)
                .max((6.0 * typical_days).min(loop_days))
                .max(hohmann_days(from.1, to.1));
            (
                quick_days.min(0.1 * typical_days),
                slow_days + 2.0 * turns * typical_days,
            )
        };
        let shortest = least.round().clamp(1.0, LONGEST_DAYS / 4.0);
        (shortest, most.round().clamp(shortest, LONGEST_DAYS))
    }

    /// In the periods of the moons that the leg joins, to two decimals.
    fn usual_days_about_planet(&self, leg: usize) -> (f64, f64) {
        let (centre, this) = (self.centre(), &self.legs[leg]);
        let [from_km, to_km] = [self.body(leg), &this.to].map(|body| centre.orbit_radius_km(body));
        let half_period_days =
            |axis_km: f64| PI * (axis_km.powi(3) / centre.mu_km3_s2()).sqrt() / DAY_S;
        let hohmann_days = half_period_days(from_km.midpoint(to_km));
        let (least, most) = if this.stay.is_some() {
            MOON_STAY_DAYS
        } else if let Some(days) = this.resonant_days(centre) {
            return days;
        } else if self.planet_end_of(leg).is_some() {
            // From Earth, three to six days.
            let days = (10.0 * hohmann_days).round() / 10.0;
            (0.6 * days, 1.2 * days)
        } else {
            // Tours fly orbits several times as long as the outer moon's.
            let outer_days = 2.0 * half_period_days(from_km.max(to_km));
            let turns = f64::from(1 + this.max_revs);
            let share = if from_km == to_km { 0.8 } else { 0.1 };
            (share * hohmann_days, 4.0 * turns * outer_days)
        };
        (hundredths(least), hundredths(most))
    }

    /// How near the Sun and how far from it a body may be met. For a comet or an interstellar object
    /// the latter depends on the date, since its orbit's size says nothing.
    fn distances_km(&self, body: &Body) -> (f64, f64) {
        /// How long after the last launch a receding body may still be met.
        const CHASE_S: f64 = 10.0 * YEAR_S;
        let typical_km = body.semi_major_axis_km();
        let Some(small) = body.small() else {
            return (typical_km, typical_km);
        };
        let elements = small.record.elements();
        let near_km = elements.map_or(typical_km, |elements| elements.perihelion_au() * AU_KM);
        let (first_s, last_s) = self.launch.window_tdb_s();
        let distances_km = [first_s, last_s, last_s + CHASE_S]
            .into_iter()
            .filter_map(|tdb_s| Some(small.orbit.state_at(tdb_s).ok()?.r().norm()));
        (near_km, distances_km.fold(typical_km, f64::max))
    }

    /// The default under which the checkpoints and journals of the first release were written.
    pub(super) fn first_edition_leg_days(&self, leg: usize) -> (f64, f64) {
        let (from, this) = (self.body(leg), &self.legs[leg]);
        if let Some(days) = this.days.or(this.stay.map(|_| stay::DEFAULT_DAYS)) {
            return days;
        }
        let turns = f64::from(this.max_revs.max(this.low_thrust.into()));
        let hohmann = hohmann_days(from.semi_major_axis_km(), this.to.semi_major_axis_km());
        let (least, most) = if *from == this.to {
            (1.0, 4.2)
        } else {
            (0.1, 2.5)
        };
        let shortest = (least * hohmann).round().clamp(1.0, LONGEST_DAYS / 4.0);
        let longest = ((most + 2.0 * turns) * hohmann).round();
        (shortest, longest.clamp(shortest, LONGEST_DAYS))
    }
}

impl Leg {
    /// The times that its resonance leaves it: a planet's wobble, or what a leveraging burn can change.
    pub(crate) fn resonant_days(&self, centre: Centre) -> Option<(f64, f64)> {
        let years = self.resonance.filter(|_| self.to.can_assist())?.0;
        let year_days = centre.period_s(&self.to) / DAY_S;
        let freedom = if self.dsm { 0.4 } else { 0.004 };
        let [least, most] = [-freedom, freedom].map(|off| (f64::from(years) + off) * year_days);
        Some(match centre {
            Centre::Sun => (least.floor(), most.ceil()),
            // A whole day may be most of a moon's period.
            Centre::Planet(_) => (hundredths(least - 0.02), hundredths(most + 0.02)),
        })
    }
}

fn hundredths(days: f64) -> f64 {
    (100.0 * days).round() / 100.0
}

/// Half the period of the ellipse that touches two circles about the Sun.
fn hohmann_days(from_km: f64, to_km: f64) -> f64 {
    PI * (((from_km + to_km) / 2.0).powi(3) / SUN_MU_KM3_S2).sqrt() / DAY_S
}

#[cfg(test)]
mod tests {
    use crate::mission::{Leg, Mission};

    fn mission(from: &str, to: &str, max_revs: u32) -> Mission {
        let date = "2020-01-01".parse().unwrap();
        let mut mission = Mission::new(from.parse().unwrap(), date, date);
        mission.legs.push(Leg {
            max_revs,
            ..Leg::to(to.parse().unwrap())
        });
        mission
    }

    /// The days between published encounter dates.
    #[test]
    fn the_defaults_hold_the_legs_that_real_missions_flew() {
        for (flown_by, from, to, revolutions, days) in [
            ("Voyager 2", "Uranus", "Neptune", 0, 1309.0),
            ("New Horizons", "Earth", "Jupiter", 0, 405.0),
            ("New Horizons", "Jupiter", "Pluto", 0, 3058.0),
            ("Cassini", "Venus", "Earth", 0, 55.0),
            ("Rosetta", "Earth", "Mars", 0, 723.0),
            ("Juno", "Earth", "Earth", 0, 796.0),
            ("Parker Solar Probe", "Earth", "Venus", 0, 52.0),
            ("Parker Solar Probe", "Venus", "Venus", 0, 675.0),
            ("MESSENGER", "Mercury", "Mercury", 5, 535.0),
        ] {
            let (least, most) = mission(from, to, revolutions).leg_days(0);
            assert!(
                (least..=most).contains(&days),
                "{flown_by}: {least} to {most}"
            );
        }
    }

    #[test]
    fn the_defaults_follow_the_limits_on_time() {
        let mut far = mission("Earth", "200 AU", 0);
        far.limits.max_days = Some(3000.0);
        assert_eq!(far.leg_days(0), (1500.0, 3000.0));
        let mut slow = mission("Earth", "Venus", 0);
        slow.limits.min_days = Some(2000.0);
        assert!(slow.leg_days(0).1 >= 2000.0);
    }
}
