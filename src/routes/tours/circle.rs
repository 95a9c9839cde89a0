//! Orbits that cross a moon's circle, in its plane. The units are the circle's radius and the planet's μ.
//!
//! The moon's speed V is then 1, or a little more about an oblate planet. An excess speed v at a pump angle
//! α from the moon's velocity gives an angular momentum h and an energy E:
//!
//! ```text
//! h = V + v cos α,    2E = v² + 2hV − V² − 2.
//! ```
//!
//! An apse of radius ρ, where the speed is w, has h = ρw and 2E = w² − 2/ρ. So the orbit that has this apse
//! and meets the moon at v has
//!
//! ```text
//! w = Vρ ± √(V²ρ² + 2/ρ + v² − V² − 2),
//! ```
//!
//! with the upper sign at periapsis (S. Campagnola and R. Russell, "Endgame Problem Part 1", Journal of
//! Guidance, Control, and Dynamics 33, 2010).

use super::system::Moon;
use crate::routes::conic::Conic;

/// More eccentric orbits reach too far from the planet for its pull alone to rule them.
pub(super) const MOST_ECCENTRICITY: f64 = 0.99;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Apse {
    Periapsis,
    Apoapsis,
}

impl Apse {
    /// Of its true anomaly.
    pub(super) fn cos(self) -> f64 {
        match self {
            Self::Periapsis => 1.0,
            Self::Apoapsis => -1.0,
        }
    }
}

/// A moon's orbit, and the units that it sets.
#[derive(Clone, Copy)]
pub(super) struct Circle {
    pub(super) unit_km: f64,
    pub(super) unit_km_s: f64,
    /// V.
    pub(super) speed: f64,
}

/// An orbit where it crosses the circle outbound. Inbound, the angles and the time change sign.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub(super) conic: Conic,
    pub(super) period: f64,
    pub(super) cos_pump: f64,
    pub(super) anomaly: f64,
    pub(super) since_periapsis: f64,
}

impl Circle {
    pub(super) fn of(moon: &Moon, mu_km3_s2: f64) -> Self {
        let unit_km_s = (mu_km3_s2 / moon.orbit_km).sqrt();
        Self {
            unit_km: moon.orbit_km,
            unit_km_s,
            speed: moon.speed_km_s() / unit_km_s,
        }
    }

    pub(super) fn unit_s(self) -> f64 {
        self.unit_km / self.unit_km_s
    }

    /// None unless it is a prograde ellipse.
    pub(super) fn crossing(self, vinf: f64, cos_pump: f64) -> Option<Crossing> {
        let sin_squared = Some(1.0 - cos_pump * cos_pump).filter(|square| *square >= 0.0)?;
        let velocity = [vinf * sin_squared.sqrt(), self.speed + vinf * cos_pump];
        let (conic, own) = Conic::through(1.0, velocity);
        (velocity[1] > 0.0 && conic.eccentricity < MOST_ECCENTRICITY).then(|| Crossing {
            conic,
            period: conic.period(),
            cos_pump,
            anomaly: own.0.atan2(own.1),
            since_periapsis: conic.time(own),
        })
    }

    /// The orbit that meets the moon at `vinf` and has an apse at `radius`.
    pub(super) fn crossing_from(self, vinf: f64, apse: Apse, radius: f64) -> Option<Crossing> {
        let carried = self.speed * radius;
        let root =
            (carried.powi(2) + 2.0 / radius + vinf.powi(2) - self.speed.powi(2) - 2.0).sqrt();
        let momentum = radius * (carried + apse.cos() * root);
        self.crossing(vinf, (momentum - self.speed) / vinf)
    }

    /// The cosine of the pump angle at which `vinf` gives the period that `other` gives at its own angle.
    pub(super) fn cos_pump_of_same_period(self, vinf: f64, (other, cos_pump): (f64, f64)) -> f64 {
        (other * cos_pump + 0.5 * (other * other - vinf * vinf) / self.speed) / vinf
    }

    /// The orbit that meets this moon at `vinf` and another at `other_vinf`, as it crosses each circle.
    /// The two equations for E are linear in h.
    pub(super) fn crossings_to(
        self,
        vinf: f64,
        other: Self,
        other_vinf: f64,
    ) -> Option<[Crossing; 2]> {
        let line = |circle: Self, vinf: f64| {
            let constant = (vinf.powi(2) - circle.speed.powi(2) - 2.0) * circle.unit_km_s.powi(2);
            (constant, 2.0 * circle.speed / circle.unit_s())
        };
        let (ours, theirs) = (line(self, vinf), line(other, other_vinf));
        let momentum_km2_s = (theirs.0 - ours.0) / (ours.1 - theirs.1);
        let crossing = |circle: Self, vinf: f64| {
            let momentum = momentum_km2_s / (circle.unit_km * circle.unit_km_s);
            circle.crossing(vinf, (momentum - circle.speed) / vinf)
        };
        Some([crossing(self, vinf)?, crossing(other, other_vinf)?])
    }
}

/// Γ(v) of Campagnola and Russell: a small burn at `apse`, on an orbit that touches the circle, changes v∞ by
/// Γ/v times its size. No leveraging does better, so ∫ v/Γ dv is the floor of an endgame's cost.
pub(super) fn leverage(vinf: f64, apse: Apse) -> f64 {
    let (v, sign) = (vinf, -apse.cos());
    let common = v.powi(3) + sign * 3.0 * v * v;
    v * (common - v - sign * 7.0) / (common + v - sign)
}

/// The v∞ below which leveraging costs more than it takes off a burn at `periapsis_km` from the moon.
pub(super) fn least_useful_vinf_km_s(moon: &Moon, periapsis_km: f64) -> f64 {
    /// Each iteration gains about a digit.
    const ITERATIONS: usize = 12;
    let speed_km_s = moon.speed_km_s();
    let escape_squared = 2.0 * moon.mu_km3_s2 / periapsis_km / speed_km_s.powi(2);
    let mut vinf = 0.01;
    for _ in 0..ITERATIONS {
        vinf *= (vinf * vinf + escape_squared).sqrt() / leverage(vinf, Apse::Apoapsis);
    }
    vinf * speed_km_s
}
