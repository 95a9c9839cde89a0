//! What the engine does, segment by segment.

use serde::{Deserialize, Serialize};

use super::{Burn, BurnKind, Itinerary};
use crate::astro::{State, Vec3};
use crate::mission::ThrustModel;

/// Below this throttle a segment counts as a coast.
const IDLE_THROTTLE: f64 = 0.01;
/// Less than this would be listed as zero.
const DUST_KM_S: f64 = 5e-5;

/// The engine's part in an itinerary, whose arcs and burns hold the segments' impulses.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ThrustHistory {
    /// The step that made it, which is an earlier one than the mission asks for if the run was stopped.
    pub(crate) model: ThrustModel,
    /// By this history. Continuous thrust ends with a little more or less than the impulses do.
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
    /// In the middle, with the duty cycle taken off.
    pub(crate) full_thrust_n: f64,
    /// What the arrays or generators give, in the middle.
    pub(crate) power_kw: Option<f64>,
}

impl ThrustArc {
    pub(crate) fn throttle_share(&self) -> f64 {
        Vec3::from(self.throttle).norm()
    }

    pub(crate) fn is_thrusting(&self) -> bool {
        self.throttle_share() > IDLE_THROTTLE && self.full_thrust_n > 0.0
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
