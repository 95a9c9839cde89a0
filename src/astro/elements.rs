//! Heliocentric orbital elements, for any eccentricity.

use nalgebra::Rotation3;

use super::kepler::{KeplerError, propagate};
use super::state::State;
use super::time::{Epoch, TimeScale};
use super::{AU_KM, SUN_MU_KM3_S2, Vec3};

/// How large an orbit is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Size {
    /// Negative for a hyperbola.
    SemiMajorAxisAu(f64),
    PerihelionAu(f64),
}

/// Where on its orbit a body is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Phase {
    MeanAnomalyDeg(f64),
    TrueAnomalyDeg(f64),
    PerihelionTdbS(f64),
}

/// Osculating elements, in the form and the units in which they were published.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Elements {
    pub(crate) epoch_tdb_s: f64,
    pub(crate) size: Size,
    pub(crate) e: f64,
    pub(crate) i_deg: f64,
    pub(crate) node_deg: f64,
    pub(crate) peri_deg: f64,
    pub(crate) phase: Phase,
}

/// Elements that describe no orbit.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{element} is {value}; {allowed}")]
pub(crate) struct BadElement {
    element: &'static str,
    value: f64,
    allowed: &'static str,
}

impl BadElement {
    pub(crate) fn unless(
        holds: bool,
        element: &'static str,
        value: f64,
        allowed: &'static str,
    ) -> Result<(), Self> {
        if holds {
            return Ok(());
        }
        Err(Self {
            element,
            value,
            allowed,
        })
    }
}

/// The day of an epoch in TDB, in which catalogues put it at midnight.
pub(crate) fn epoch_text(tdb_s: f64) -> String {
    let text = Epoch::from_tdb_s(tdb_s).text_in(TimeScale::Tdb, 0);
    text.split_once(' ')
        .filter(|(day, _)| *day != "JD")
        .map_or(&*text, |(day, _)| day)
        .to_owned()
}

impl Elements {
    pub(crate) fn perihelion_au(&self) -> f64 {
        match self.size {
            Size::SemiMajorAxisAu(a_au) => a_au * (1.0 - self.e),
            Size::PerihelionAu(q_au) => q_au,
        }
    }

    /// Infinite for a parabola and negative for a hyperbola.
    pub(crate) fn semi_major_axis_au(&self) -> f64 {
        match self.size {
            Size::SemiMajorAxisAu(a_au) => a_au,
            Size::PerihelionAu(q_au) => q_au / (1.0 - self.e),
        }
    }

    /// Infinite for an open orbit.
    pub(crate) fn aphelion_au(&self) -> f64 {
        self.perihelion_au() * (1.0 + self.e) / (1.0 - self.e).max(0.0)
    }

    pub(crate) fn check(&self) -> Result<(), BadElement> {
        /// About three million years.
        const MOST_S_FROM_J2000: f64 = 1e14;
        let angle = |name, deg: f64| {
            BadElement::unless(deg.abs() <= 720.0, name, deg, "it must be from -720 to 720")
        };
        let time = |name, tdb_s: f64| {
            let allowed = "it must be within three million years of the year 2000";
            BadElement::unless(tdb_s.abs() <= MOST_S_FROM_J2000, name, tdb_s, allowed)
        };
        let e = self.e;
        BadElement::unless(
            (0.0..=1000.0).contains(&e),
            "e",
            e,
            "it must be from 0 to 1000",
        )?;
        let fits = (1e-4..=1e4).contains(&self.perihelion_au());
        match self.size {
            Size::SemiMajorAxisAu(a_au) => BadElement::unless(
                fits,
                "a_au",
                a_au,
                "a (1 - e) must be from 0.0001 to 10000, so a hyperbola has a negative a, and a parabola needs q_au instead",
            ),
            Size::PerihelionAu(q_au) => {
                BadElement::unless(fits, "q_au", q_au, "it must be from 0.0001 to 10000")
            }
        }?;
        BadElement::unless(
            (0.0..=180.0).contains(&self.i_deg),
            "i_deg",
            self.i_deg,
            "it must be from 0 to 180",
        )?;
        angle("node_deg", self.node_deg)?;
        angle("peri_deg", self.peri_deg)?;
        time("the epoch, in seconds from J2000,", self.epoch_tdb_s)?;
        match self.phase {
            Phase::MeanAnomalyDeg(deg) => BadElement::unless(
                e != 1.0 && deg.abs() <= 1e9,
                "mean_anomaly_deg",
                deg,
                "it must be within 1e9 of zero, and a parabola has none: give its perihelion instead",
            ),
            Phase::TrueAnomalyDeg(deg) => BadElement::unless(
                1.0 + e * deg.to_radians().cos() > 1e-9,
                "true_anomaly_deg",
                deg,
                "it must be finite, and between the asymptotes of an open orbit",
            ),
            Phase::PerihelionTdbS(tdb_s) => time("the perihelion, in seconds from J2000,", tdb_s),
        }
    }

    /// The conic of elements that pass [`Self::check`].
    pub(crate) fn orbit(&self) -> Orbit {
        let (tdb_s, anomaly_rad) = match self.phase {
            Phase::TrueAnomalyDeg(deg) => (self.epoch_tdb_s, deg.to_radians()),
            Phase::PerihelionTdbS(tdb_s) => (tdb_s, 0.0),
            Phase::MeanAnomalyDeg(deg) => {
                let a_km = self.semi_major_axis_au().abs() * AU_KM;
                let s_per_rad = (a_km.powi(3) / SUN_MU_KM3_S2).sqrt();
                // The nearer perihelion, lest a comet just before it be carried round a whole orbit.
                let turns = if self.e < 1.0 {
                    (deg / 360.0).round()
                } else {
                    0.0
                };
                (
                    self.epoch_tdb_s - (deg - 360.0 * turns).to_radians() * s_per_rad,
                    0.0,
                )
            }
        };
        let about = |axis, deg: f64| Rotation3::from_axis_angle(&axis, deg.to_radians());
        let from_plane = about(Vec3::z_axis(), self.node_deg)
            * about(Vec3::x_axis(), self.i_deg)
            * about(Vec3::z_axis(), self.peri_deg);
        let (sin, cos) = anomaly_rad.sin_cos();
        let p_km = self.perihelion_au() * AU_KM * (1.0 + self.e);
        let r_km = Vec3::new(cos, sin, 0.0) * (p_km / (1.0 + self.e * cos));
        let v_km_s = Vec3::new(-sin, self.e + cos, 0.0) * (SUN_MU_KM3_S2 / p_km).sqrt();
        Orbit {
            tdb_s,
            state: State::from_vectors(from_plane * r_km, from_plane * v_km_s),
        }
    }

    /// The elements of a heliocentric state. An angle that the orbit leaves undefined is zero.
    pub(crate) fn osculating(state: State, epoch_tdb_s: f64) -> Self {
        let (r, momentum) = (state.r(), state.r().cross(&state.v()));
        let pole = momentum.normalize();
        let towards_perihelion = state.v().cross(&momentum) / SUN_MU_KM3_S2 - r.normalize();
        let e = towards_perihelion.norm();
        let node = Vec3::z()
            .cross(&pole)
            .try_normalize(1e-14)
            .unwrap_or(Vec3::x());
        let apse = towards_perihelion.try_normalize(1e-14).unwrap_or(node);
        let angle_deg = |from: Vec3, to: Vec3, axis: Vec3| {
            from.cross(&to)
                .dot(&axis)
                .atan2(from.dot(&to))
                .to_degrees()
                .rem_euclid(360.0)
        };
        Self {
            epoch_tdb_s,
            size: Size::PerihelionAu(momentum.norm_squared() / (SUN_MU_KM3_S2 * (1.0 + e) * AU_KM)),
            e,
            i_deg: pole.xy().norm().atan2(pole.z).to_degrees(),
            node_deg: angle_deg(Vec3::x(), node, Vec3::z()),
            peri_deg: angle_deg(node, apse, pole),
            phase: Phase::TrueAnomalyDeg(angle_deg(apse, r, pole)),
        }
    }
}

/// A conic about the Sun, as one of its states.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Orbit {
    pub(crate) tdb_s: f64,
    pub(crate) state: State,
}

impl Orbit {
    pub(crate) fn state_at(&self, tdb_s: f64) -> Result<State, KeplerError> {
        propagate(self.state, tdb_s - self.tdb_s, SUN_MU_KM3_S2)
    }

    /// Points to draw it by: all round an ellipse, or out to where no mission goes.
    pub(crate) fn outline_km(&self) -> Vec<Vec3> {
        /// On each side of the perihelion.
        const HALF_POINTS: i32 = 360;
        /// An open or very long orbit is drawn out to this distance.
        const REACH_AU: f64 = 1200.0;
        let elements = Elements::osculating(self.state, self.tdb_s);
        let p_au = elements.perihelion_au() * (1.0 + elements.e);
        let last_deg = ((p_au / REACH_AU - 1.0) / elements.e)
            .clamp(-1.0, 1.0)
            .acos()
            .to_degrees();
        // They crowd far from the Sun, where a degree is a long way.
        let anomaly_deg = |step: i32| {
            last_deg
                * (f64::from(step) / f64::from(HALF_POINTS) * std::f64::consts::FRAC_PI_2).sin()
        };
        let point = |step| {
            Elements {
                phase: Phase::TrueAnomalyDeg(anomaly_deg(step)),
                ..elements
            }
            .orbit()
            .state
            .r()
        };
        (-HALF_POINTS..=HALF_POINTS).map(point).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astro::DAY_S;

    fn comet(q_au: f64, e: f64) -> Elements {
        Elements {
            epoch_tdb_s: 0.0,
            size: Size::PerihelionAu(q_au),
            e,
            i_deg: 109.2,
            node_deg: 302.6,
            peri_deg: 145.8,
            phase: Phase::PerihelionTdbS(0.0),
        }
    }

    #[test]
    fn a_comet_is_placed_alike_on_both_sides_of_the_parabola() {
        // C/2022 E3, 83.18 days before perihelion; Barker's equation gives 1.708 AU.
        for e in [1.00022, 1.0, 1.0 - 1e-12, 0.9998] {
            let state = comet(1.11238, e).orbit().state_at(-83.18 * DAY_S).unwrap();
            assert!((state.r().norm() / AU_KM - 1.708).abs() < 1e-3, "e = {e}");
        }
    }

    #[test]
    fn the_mean_anomaly_keeps_keplers_equation() {
        for (e, a_au) in [(0.4, 2.0), (2.5, -1.0)] {
            let anomaly: f64 = 1.1;
            let (mean_rad, r_au) = if e < 1.0 {
                (
                    anomaly - e * anomaly.sin(),
                    a_au * (1.0 - e * anomaly.cos()),
                )
            } else {
                (
                    e * anomaly.sinh() - anomaly,
                    a_au * (1.0 - e * anomaly.cosh()),
                )
            };
            let elements = Elements {
                size: Size::SemiMajorAxisAu(a_au),
                phase: Phase::MeanAnomalyDeg(mean_rad.to_degrees()),
                ..comet(1.0, e)
            };
            let state = elements.orbit().state_at(0.0).unwrap();
            assert!(
                (state.r().norm() / AU_KM - r_au).abs() < 1e-12 && state.r().dot(&state.v()) > 0.0
            );
        }
    }

    #[test]
    fn osculating_elements_give_their_state_back() {
        for (e, i_deg) in [
            (0.0, 0.0),
            (0.3, 180.0),
            (0.7, 40.0),
            (1.0, 100.0),
            (6.1, 175.0),
        ] {
            let state = Elements {
                i_deg,
                ..comet(1.3, e)
            }
            .orbit()
            .state_at(1e7)
            .unwrap();
            let again = Elements::osculating(state, 1e7).orbit().state;
            assert!(
                (again.r() - state.r()).norm() < 1e-4 && (again.v() - state.v()).norm() < 1e-11,
                "{e}"
            );
        }
    }

    #[test]
    fn a_positive_axis_on_a_hyperbola_is_refused_not_repaired() {
        let elements = Elements {
            size: Size::SemiMajorAxisAu(2.0),
            ..comet(1.0, 1.2)
        };
        assert!(
            elements
                .check()
                .unwrap_err()
                .to_string()
                .starts_with("a_au is 2;")
        );
    }
}
