//! The boundary conditions in the convex model: the encounters and the mission's limits. They are stated
//! by the same charges and accumulator as for any other mission, and are only linearised here.

use super::model::ConvexModel;
use super::program::{Affine, AffineVector};
use crate::astro::flyby::{LEAST_VINF_KM_S, half_turn_sine};
use crate::astro::{AU_KM, Vec3};
use crate::cost::breakdown::excesses;
use crate::cost::charges::{EncounterKind, FlybyRules, arrival_dv_km_s, launch_dv_km_s};
use crate::cost::low_thrust::KM_S_PER_REVOLUTION;
use crate::cost::model::KM_S_PER_AU;
use crate::itinerary::{Burn, BurnKind, Itinerary};

/// For finite differences by a velocity.
pub(super) const SPEED_STEP_KM_S: f64 = 1e-5;
/// A velocity or a burn this small has no direction in which to take a derivative.
const STILL_KM_S: f64 = 1e-3;

/// Requires `dv_km_s` to cover the charge of the encounter that has this burn.
/// Returns the change in that charge, to first order.
pub(super) fn pay(model: &mut ConvexModel<'_>, burn: &Burn, dv_km_s: &Affine) -> Affine {
    let (mission, rules) = (
        model.craft.mission(),
        model.craft.cost_model.flybys[burn.leg],
    );
    let encounter = burn.leg + usize::from(burn.kind != BurnKind::Launch);
    let [vinf_in, vinf_out] = model.vinfs_km_s[encounter].clone();
    match burn.kind {
        BurnKind::Launch => cover(model, &vinf_out, dv_km_s, |speed| {
            launch_dv_km_s(&mission.launch, speed)
        }),
        BurnKind::Arrival => cover(model, &vinf_in, dv_km_s, |speed| {
            arrival_dv_km_s(mission, speed)
        }),
        _ if rules.kind == EncounterKind::GravityAssist => {
            assist(model, rules, [&vinf_in, &vinf_out], dv_km_s)
        }
        _ => cover(model, &vinf_out.minus(&vinf_in), dv_km_s, |speed| {
            rules.pass([0.0; 3].into(), [speed, 0.0, 0.0].into()).1
        }),
    }
}

/// The mass that a launcher cannot lift, as z = c ln(m₀/m), and its change to first order.
pub(super) fn launch_log_mass(model: &mut ConvexModel<'_>) -> (Affine, Affine) {
    let craft = model.craft;
    if craft.cost_model.launch_takes_propellant() {
        return Default::default();
    }
    let (vinf, log_mass) = (model.vinfs_km_s[0][1].clone(), model.program.unknown());
    let change = cover(model, &vinf, &log_mass, |speed| {
        craft.log_mass_km_s(craft.cost_model.start_mass_kg(speed * speed))
    });
    (log_mass, change)
}

/// Requires `amount` to be no less than a rising function of a velocity's size, through tangents
/// around the present speed, so that both its curve and its corners are seen. Returns the
/// change in the function, to first order.
fn cover(
    model: &mut ConvexModel<'_>,
    velocity: &AffineVector,
    amount: &Affine,
    charge: impl Fn(f64) -> f64,
) -> Affine {
    let (speed, now_km_s) = (
        model.program.length_of(&velocity.0),
        velocity.constant().norm(),
    );
    let mut last_slope = 0.0;
    model
        .program
        .require_non_negative(amount.clone() - charge(0.0));
    for offset in [-1.0, -0.2, -0.03, 0.0, 0.03, 0.2, 1.0, 4.0, 16.0] {
        let at = (now_km_s + offset).max(0.0);
        let slope = (charge(at + SPEED_STEP_KM_S) - charge(at)) / SPEED_STEP_KM_S;
        let cuts_off_the_present = charge(at) + slope * (now_km_s - at) > charge(now_km_s) + 1e-7;
        if slope > last_slope + 1e-6 && !cuts_off_the_present {
            let tangent = &(speed.clone() - at) * slope + charge(at);
            model.program.require_at_least(amount, &tangent);
            last_slope = slope;
        }
    }
    &velocity.norm_change()
        * ((charge(now_km_s + SPEED_STEP_KM_S) - charge(now_km_s)) / SPEED_STEP_KM_S)
}

/// A flyby: a burn at periapsis changes the speed, and the lowest pass limits the turn.
fn assist(
    model: &mut ConvexModel<'_>,
    rules: FlybyRules,
    vinfs: [&AffineVector; 2],
    dv_km_s: &Affine,
) -> Affine {
    let signed_burn = linearised(vinfs, [SPEED_STEP_KM_S; 2], |[vinf_in, vinf_out]| {
        let (_, size) = rules.pass(
            <[f64; 3]>::from(vinf_in).into(),
            <[f64; 3]>::from(vinf_out).into(),
        );
        size.copysign(vinf_out.norm() - vinf_in.norm())
    });
    model.program.require_at_least(dv_km_s, &signed_burn);
    model
        .program
        .require_non_negative(dv_km_s.clone() + &signed_burn);
    let greatest_change = linearised(vinfs, [SPEED_STEP_KM_S; 2], |vinfs| {
        let [before, after] = vinfs.map(|vinf| vinf.norm());
        let half_turn =
            |speed| half_turn_sine(speed, rules.min_periapsis_km, rules.mu_km3_s2).asin();
        let cos = (half_turn(before) + half_turn(after)).cos();
        (before * before + after * after - 2.0 * before * after * cos).sqrt()
    });
    let change = model.program.length_of(&vinfs[1].minus(vinfs[0]).0);
    model.keep_under(change - &greatest_change);
    for vinf in vinfs {
        let speed_km_s = vinf.constant().norm();
        if (STILL_KM_S..2.0 * LEAST_VINF_KM_S).contains(&speed_km_s) {
            model.keep_under(&vinf.norm_change() * -1.0 + (LEAST_VINF_KM_S - speed_km_s));
        }
    }
    let is_powered = signed_burn.constant.abs() > STILL_KM_S;
    &signed_burn.change()
        * if is_powered {
            signed_burn.constant.signum()
        } else {
            0.0
        }
}

/// The tangent plane of a function of two vectors, by central differences.
pub(super) fn linearised(
    vectors: [&AffineVector; 2],
    steps: [f64; 2],
    function: impl Fn([Vec3; 2]) -> f64,
) -> Affine {
    let now = vectors.map(AffineVector::constant);
    let mut plane = Affine::from(function(now));
    for (which, step) in steps.into_iter().enumerate() {
        let slope = |axis: usize, _| {
            let [more, less] = [step, -step].map(|step| {
                let mut moved = now;
                moved[which][axis] += step;
                function(moved)
            });
            (more - less) / (2.0 * step)
        };
        plane = plane + &vectors[which].change().dot(Vec3::from_fn(slope));
    }
    plane
}

/// All but those on the distance from the Sun and on what the spacecraft spends.
pub(super) fn keep_limits(model: &mut ConvexModel<'_>) {
    let mission = model.craft.mission();
    let launch = model.vinfs_km_s[0][1].clone();
    let arrival = model.vinfs_km_s[mission.legs.len()][0].clone();
    keep_event_limits(model, [&launch, &arrival]);
    // A tangent plane would let a speed escape sideways.
    let most_speeds = [
        mission.most_c3().map(f64::sqrt),
        mission.limits.arrival_speed_km_s.map(|speeds| speeds.1),
    ];
    for (vinf, most) in [launch, arrival].iter().zip(most_speeds) {
        if let Some(most) = most {
            let speed = model.program.length_of(&vinf.0);
            model.keep_under(speed - most);
        }
    }
    for (leg, spec) in mission.legs.iter().enumerate() {
        if let Some(speeds_km_s) = spec.vinf_km_s {
            keep_encounter_speed(model, leg, speeds_km_s);
        }
        if let Some(whole) = spec.revolutions {
            keep_revolutions(model, leg, whole.into());
        }
    }
}

fn keep_encounter_speed(model: &mut ConvexModel<'_>, leg: usize, (least, most): (f64, f64)) {
    let is_last = leg + 2 == model.vinfs_km_s.len();
    let is_assist =
        !is_last && model.craft.cost_model.flybys[leg].kind == EncounterKind::GravityAssist;
    for vinf in &model.vinfs_km_s[leg + 1].clone()[..1 + usize::from(is_assist)] {
        let speed = model.program.length_of(&vinf.0);
        model.keep_under(speed - most);
        if least > 0.0 {
            model.keep_under(&vinf.norm_change() * -1.0 + (least - vinf.constant().norm()));
        }
    }
}

/// Only the dates change the angle that a leg sweeps.
fn keep_revolutions(model: &mut ConvexModel<'_>, leg: usize, whole: f64) {
    let [first, last] = [leg, leg + 1].map(|index| {
        let body = model.itinerary.encounters[index].body_state;
        (body.r().cross(&body.v()).z / body.r().xy().norm_squared()).abs() / std::f64::consts::TAU
    });
    let swept = model.delay_s(leg, [-first, last]) + model.itinerary.swept_revolutions(leg);
    model.keep_under(&(swept.clone() - (whole + 1.0)) * KM_S_PER_REVOLUTION);
    model.keep_under(&(swept - whole) * -KM_S_PER_REVOLUTION);
}

/// Keeps a distance from the Sun within the mission's limit, if it is now anywhere near that.
pub(super) fn keep_from_sun(
    model: &mut ConvexModel<'_>,
    now_km: f64,
    distance_km: impl FnOnce() -> Affine,
) {
    let least_au = model.craft.mission().limits.min_sun_distance_au;
    if let Some(least_au) = least_au.filter(|least_au| now_km < 1.5 * least_au * AU_KM) {
        model.keep_under(&(&distance_km() * AU_KM.recip() - least_au) * -KM_S_PER_AU);
    }
}

/// Every limit that follows from the dates and excess velocities of the launch and the arrival, and those
/// of operations, which follow from when and where each encounter and deep-space burn is.
fn keep_event_limits(model: &mut ConvexModel<'_>, vinfs: [&AffineVector; 2]) {
    /// For finite differences by a date.
    const TIME_STEP_S: f64 = 10.0;
    /// The same, by a position.
    const PLACE_STEP_KM: f64 = 100.0;
    let (cost_model, itinerary) = (&model.craft.cost_model, model.itinerary);
    let now = excesses(cost_model, itinerary);
    let mut planes: Vec<Affine> = now.iter().map(|&excess| excess.into()).collect();
    let mut moves = vec![false; now.len()];
    let mut trial = Itinerary::unpriced(
        itinerary.fidelity,
        Vec::new(),
        itinerary.arcs.clone(),
        Vec::new(),
    );
    let mut differentiate = |change: &Affine, step: f64, nudge: &dyn Fn(&mut Itinerary)| {
        trial.encounters.clone_from(&itinerary.encounters);
        trial.burns.clone_from(&itinerary.burns);
        nudge(&mut trial);
        let per_step = change * step.recip();
        for (row, then) in excesses(cost_model, &trial).into_iter().enumerate() {
            moves[row] |= then != now[row];
            planes[row] = std::mem::take(&mut planes[row]).plus(then - now[row], &per_step);
        }
    };
    let delay = |index: usize| {
        move |trial: &mut Itinerary| {
            let encounter = &mut trial.encounters[index];
            let body = encounter.body_state;
            encounter.tdb_s += TIME_STEP_S;
            encounter.body_state.r_km = (body.r() + body.v() * TIME_STEP_S).into();
        }
    };
    let last = itinerary.encounters.len() - 1;
    for (end, vinf) in [0, last].into_iter().zip(vinfs) {
        for axis in (0..3).filter(|_| vinf.constant().norm() >= STILL_KM_S) {
            differentiate(&vinf.0[axis].change(), SPEED_STEP_KM_S, &|trial| {
                let encounter = &mut trial.encounters[end];
                let stored = [&mut encounter.vinf_in_km_s, &mut encounter.vinf_out_km_s];
                (stored.into_iter().flatten()).for_each(|vinf| vinf[axis] += SPEED_STEP_KM_S);
            });
        }
        differentiate(&model.encounters[end].delay_s, TIME_STEP_S, &delay(end));
    }
    if model.craft.mission().limits.bound_operations() {
        for index in 1..last {
            differentiate(&model.encounters[index].delay_s, TIME_STEP_S, &delay(index));
        }
        for (index, node) in &model.deep_space_burns {
            differentiate(&node.delay_s, TIME_STEP_S, &|trial| {
                trial.burns[*index].tdb_s += TIME_STEP_S
            });
            for (axis, shift_km) in node.shift_km.0.iter().enumerate() {
                differentiate(shift_km, PLACE_STEP_KM, &|trial| {
                    trial.burns[*index].r_km[axis] += PLACE_STEP_KM
                });
            }
        }
    }
    for (plane, _) in planes.into_iter().zip(moves).filter(|(_, moves)| *moves) {
        // A fixed flight time leaves no room to aim inside it.
        if model.craft.mission().limits.min_days.is_some() {
            model.program.penalise(model.region.penalty, [plane + 1e-9]);
        } else {
            model.keep_under(plane);
        }
    }
}
