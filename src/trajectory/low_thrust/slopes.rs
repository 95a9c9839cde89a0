//! How the velocities of a Lambert arc follow its two places and its time, by the transition matrix Φ:
//!
//! ```text
//! δv₁ = Φᵣᵥ⁻¹ (δr₂ − Φᵣᵣ δr₁ − v₂ δτ),    δv₂ = Φᵥᵣ δr₁ + Φᵥᵥ δv₁ + a₂ δτ.
//! ```

use nalgebra::Matrix3;

use crate::astro::{SUN_MU_KM3_S2, State, Vec3, propagate};
use crate::dynamics::transition;
use crate::itinerary::CoastArc;

/// Of the velocity at one end.
#[derive(Clone, Copy)]
pub(super) struct VelocitySlopes {
    pub(super) by_start: Matrix3<f64>,
    pub(super) by_end: Matrix3<f64>,
    pub(super) by_time: Vec3,
}

/// At the start of the arc, and at its end.
pub(super) fn velocity_slopes(arc: &CoastArc) -> Option<[VelocitySlopes; 2]> {
    let phi = transition(arc.start, arc.end_tdb_s - arc.start_tdb_s, SUN_MU_KM3_S2).ok()?;
    let block = |row, column| -> Matrix3<f64> { phi.fixed_view::<3, 3>(row, column).into() };
    let steering = block(0, 3).try_inverse()?;
    let leaving = VelocitySlopes {
        by_start: -steering * block(0, 0),
        by_end: steering,
        by_time: -steering * arc.end.v(),
    };
    let arriving = VelocitySlopes {
        by_start: block(3, 0) + block(3, 3) * leaving.by_start,
        by_end: block(3, 3) * leaving.by_end,
        by_time: block(3, 3) * leaving.by_time + gravity_km_s2(arc.end.r()),
    };
    Some([leaving, arriving])
}

pub(super) fn gravity_km_s2(r_km: Vec3) -> Vec3 {
    r_km * (-SUN_MU_KM3_S2 / r_km.norm().powi(3))
}

/// Outwards, ahead and north.
pub(super) fn cylinder_axes(r_km: Vec3) -> Matrix3<f64> {
    let outwards = r_km.xy().normalize();
    Matrix3::new(
        outwards.x,
        -outwards.y,
        0.0,
        outwards.y,
        outwards.x,
        0.0,
        0.0,
        0.0,
        1.0,
    )
}

/// The place of the impulse between two arcs after a step. The step's part ahead is flown along the orbit,
/// so that it bends with it and can be long.
pub(super) fn moved_along_its_orbit([before, after]: [&CoastArc; 2], shift_km: Vec3) -> Vec3 {
    /// On a path that is steeper than this, the way ahead says little of the time.
    const LEAST_COSINE: f64 = 0.3;
    let (r_km, v_km_s) = (after.start.r(), (before.end.v() + after.start.v()) / 2.0);
    let axes = cylinder_axes(r_km);
    let ahead_km_s = axes.column(1).dot(&v_km_s);
    let time_s = axes.column(1).dot(&shift_km) / ahead_km_s;
    let is_level = ahead_km_s.abs() > LEAST_COSINE * v_km_s.norm();
    match is_level.then(|| propagate(State::from_vectors(r_km, v_km_s), time_s, SUN_MU_KM3_S2)) {
        Some(Ok(there)) => {
            let aside_km =
                axes.tr_mul(&(shift_km - v_km_s * time_s)) * (there.r().norm() / r_km.norm());
            moved_about_the_sun(there.r(), cylinder_axes(there.r()) * aside_km)
        }
        _ => moved_about_the_sun(r_km, shift_km),
    }
}

fn moved_about_the_sun(r_km: Vec3, shift_km: Vec3) -> Vec3 {
    let axes = cylinder_axes(r_km);
    let (radius_km, step_km) = (r_km.xy().norm(), axes.tr_mul(&shift_km));
    let (sin, cos) = (step_km.y / radius_km).sin_cos();
    let radius_km = radius_km * (step_km.x / radius_km).exp();
    axes * Vec3::new(radius_km * cos, radius_km * sin, r_km.z + step_km.z)
}
