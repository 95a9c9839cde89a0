//! Finds the moons that an arc passes closely without meaning to.

use std::f64::consts::TAU;

use super::orbit::Orbit;
use super::system::{Calendar, System};
use super::tour::{Action, Event};

/// Whether the ellipse from one event to the next enters a moon's Hill sphere on the way. Wherever it crosses
/// a moon's orbit, both are followed along straight lines. A hyperbola is not checked.
pub(super) fn meets_a_moon(system: &System, calendar: &Calendar, [from, to]: [&Event; 2]) -> bool {
    let Some(orbit) = Orbit::through(from.after(), system.mu_km3_s2) else {
        return false;
    };
    for (moon, body) in system.moons.iter().enumerate() {
        let near_km = body.sphere_km();
        // No moon's orbit is more eccentric than this.
        let (margin_km, apses_km) = (near_km + 0.03 * body.orbit_km, orbit.apses_km());
        if !(apses_km.start() - margin_km..apses_km.end() + margin_km).contains(&body.orbit_km) {
            continue;
        }
        // The approach to a planned flyby is part of it.
        let is_planned = |tdb_s: f64| {
            [from, to].iter().any(|event| {
                matches!(event.action, Action::Flyby { moon: met, .. } if met == moon)
                    && (tdb_s - event.tdb_s).abs() < 0.3 * body.period_s
            })
        };
        for side in [1.0, -1.0] {
            let angle_rad = side * orbit.anomaly_at_rad(body.orbit_km) - orbit.anomaly_rad();
            let (first_s, there) = orbit.after(angle_rad.rem_euclid(TAU));
            let crossings =
                (0..).map(|turn| from.tdb_s + first_s + f64::from(turn) * orbit.period_s);
            for tdb_s in crossings
                .take_while(|tdb_s| *tdb_s < to.tdb_s)
                .filter(|tdb_s| !is_planned(*tdb_s))
            {
                let state = calendar.state(moon, tdb_s);
                let (apart, closing) = (there.r() - state.r(), there.v() - state.v());
                let straight_s = 0.05 * body.period_s;
                let later_s =
                    (-apart.dot(&closing) / closing.norm_squared()).clamp(-straight_s, straight_s);
                if (apart + closing * later_s).norm() < near_km {
                    return true;
                }
            }
        }
    }
    false
}
