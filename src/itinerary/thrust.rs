//! What the engine does, segment by segment.

use serde::{Deserialize, Serialize};

use super::{Burn, BurnKind, CoastArc, Itinerary};
use crate::astro::frames::longitude_change_rad;
use crate::astro::{State, Vec3};
use crate::mission::ThrustModel;

/// Below this throttle a segment counts as a coast.
const IDLE_THROTTLE: f64 = 0.01;
/// Less than this would be listed as zero.
const DUST_KM_S: f64 = 5e-5;

/// The engine's part in an itinerary, whose burns hold each segment's Δv.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ThrustHistory {
    /// The step that made it, which is an earlier one than the mission asks for if the run was stopped.
    pub(crate) model: ThrustModel,
    /// The itinerary's own, except in a result of the first release, whose burns were not integrated.
    pub(crate) final_mass_kg: f64,
    /// One for each burn of the kind `Thrust`.
    pub(crate) segments: Vec<ThrustArc>,
}

/// A time for which the throttle and its direction are held.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ThrustArc {
    pub(crate) leg: usize,
    pub(crate) start_tdb_s: f64,
    pub(crate) end_tdb_s: f64,
    pub(crate) start: State,
    pub(crate) start_mass_kg: f64,
    pub(crate) end_mass_kg: f64,
    /// The direction, with the share of the full thrust for its length.
    pub(crate) throttle: [f64; 3],
    /// In the middle, with the duty cycle taken off. Zero in a forced coast.
    pub(crate) full_thrust_n: f64,
    /// What the arrays or generators give, in the middle.
    pub(crate) power_kw: Option<f64>,
    /// In the middle, if it depends on the power.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) isp_s: Option<f64>,
}

impl ThrustArc {
    pub(crate) fn throttle_share(&self) -> f64 {
        Vec3::from(self.throttle).norm()
    }

    /// Whether nothing is asked of the engine, which may have no power to give it.
    pub(crate) fn is_idle(&self) -> bool {
        self.throttle_share() <= IDLE_THROTTLE
    }

    pub(crate) fn is_thrusting(&self) -> bool {
        !self.is_idle() && self.full_thrust_n > 0.0
    }

    pub(crate) fn middle_tdb_s(&self) -> f64 {
        self.start_tdb_s.midpoint(self.end_tdb_s)
    }

    pub(crate) fn time_s(&self) -> f64 {
        self.end_tdb_s - self.start_tdb_s
    }
}

impl Itinerary {
    pub(crate) fn thrust_segments(&self) -> &[ThrustArc] {
        self.thrust.as_ref().map_or(&[], |thrust| &thrust.segments)
    }

    /// Whether its path is the integral of its thrust, and not a chain of conics.
    pub(crate) fn is_thrust_integrated(&self) -> bool {
        (self.thrust.as_ref()).is_some_and(|thrust| thrust.model == ThrustModel::Continuous)
    }

    /// About the ecliptic's pole, on a low-thrust leg, whose arcs each make less than half of one.
    pub(crate) fn swept_revolutions(&self, leg: usize) -> f64 {
        let swept_rad = |arc: &CoastArc| longitude_change_rad(arc.start.r(), arc.end.r());
        self.arcs_on(leg).map(swept_rad).sum::<f64>().abs() / std::f64::consts::TAU
    }

    /// The burns as a table lists them: each unbroken run of thrusting segments is one, dated at its start.
    pub(crate) fn listed_burns(&self) -> Vec<Burn> {
        let (mut listed, mut segments) = (Vec::<Burn>::new(), self.thrust_segments().iter());
        let mut is_running = false;
        for burn in &self.burns {
            let segment = (burn.kind == BurnKind::Thrust)
                .then(|| segments.next())
                .flatten();
            let is_thrusting = segment.is_some_and(ThrustArc::is_thrusting);
            match (segment, listed.last_mut()) {
                (None, _) => listed.push(burn.clone()),
                // The little that idle segments burn goes with the run before, so that totals hold.
                (Some(_), Some(run))
                    if run.kind == BurnKind::Thrust && (is_running || !is_thrusting) =>
                {
                    run.dv_km_s += burn.dv_km_s;
                    let both = run.propellant_kg.zip(burn.propellant_kg);
                    run.propellant_kg = both.map(|(a, b)| a + b);
                    run.mass_after_kg = burn.mass_after_kg;
                }
                (Some(segment), _) if is_thrusting || burn.dv_km_s > DUST_KM_S => {
                    listed.push(Burn {
                        tdb_s: segment.start_tdb_s,
                        r_km: segment.start.r_km,
                        ..burn.clone()
                    })
                }
                _ => {}
            }
            is_running = is_thrusting;
        }
        listed.retain(|burn| burn.kind != BurnKind::Thrust || burn.dv_km_s > DUST_KM_S);
        listed
    }
}
