//! Refuses the legs between Earth and the Moon that an arc about the Sun cannot stand for.

use super::Check;
use crate::bodies::Planet;

/// A leg this long goes round the Sun, far from Earth, whichever of the two it ends at.
const LEAST_LOOP_DAYS: f64 = 100.0;

impl Check<'_> {
    /// JUICE flew both kinds that are allowed: a loop about the Sun from Earth to a flyby of the Moon,
    /// and from there a hop of a day to a flyby of Earth, too fast for Earth to bend it much.
    pub(super) fn lunar_legs(&mut self) {
        let mission = self.mission;
        let is_flyby = |encounter: usize| {
            (1..mission.legs.len()).contains(&encounter) && mission.stay_at(encounter).is_none()
        };
        for (index, leg) in mission.legs.iter().enumerate() {
            if !mission.joins_earth_and_moon(index) {
                continue;
            }
            let at_moon = index + usize::from(leg.to.planet() == Some(Planet::Moon));
            let is_hop = is_flyby(index) && is_flyby(index + 1);
            let is_loop =
                is_flyby(at_moon) && leg.days.is_some_and(|days| days.0 >= LEAST_LOOP_DAYS);
            self.require(format_args!("legs[{index}].to"), is_hop || is_loop, || {
                format!(
                    "is {}, from {}: that flight is an orbit about Earth, and legs are solved about the Sun only. The Moon can be flown by just before or after a flyby of Earth, or on a loop about the Sun whose days are at least {LEAST_LOOP_DAYS}",
                    leg.to,
                    mission.body(index)
                )
            });
        }
    }
}
