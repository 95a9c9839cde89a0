//! One convex step of an integrated flight.

use nalgebra::{SMatrix, SVector};

use super::controls::{Controls, within_full_thrust};
use super::flight::{Flight, Piece};
use super::setting::{Setting, Side};
use crate::astro::{SUN_MU_KM3_S2, State, Vec3};
use crate::cost::propulsion::Source;
use crate::dynamics::coast::osculating_periapsis_km;
use crate::itinerary::{Burn, BurnKind};
use crate::mission::ThrustModel;
use crate::trajectory::low_thrust::boundary::{self, SPEED_STEP_KM_S, linearised};
use crate::trajectory::low_thrust::mesh::{date_weights, is_forced_coast};
use crate::trajectory::low_thrust::model::{ConvexModel, TrustRegion, Variation};
use crate::trajectory::low_thrust::program::{Accuracy, Affine, AffineVector};

/// A segment that can give more is damped as one of this Δv, and so is an excess velocity.
const DAMPED_AS_KM_S: f64 = 0.3;
/// Under this throttle a segment has no direction along which its flow is linear.
const IDLE_THROTTLE: f64 = 0.05;
/// A throttle under this is the solver's dust.
const DUST_THROTTLE: f64 = 1e-4;

/// What a step is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Aim {
    Improve,
    /// To close the gaps, with every coast held at no thrust at all.
    Close,
    /// The same, where that leaves too little to steer with.
    CloseWithCoasts,
}

pub(super) struct Step {
    pub(super) controls: Controls,
    /// What the convex model expects of it, with what stays broken at the penalty.
    pub(super) merit: f64,
    /// Of each segment's Δv and each excess velocity, in km/s.
    pub(super) changes: Vec<Vec3>,
}

/// A segment's unknowns. The Δv is that of z = c ln(m₀/m).
#[derive(Clone, Default)]
struct Throttle {
    /// At full throttle. Zero if the engine cannot run.
    full_km_s: f64,
    change_km_s: AffineVector,
    /// The change of its size.
    flow_km_s: Affine,
}

struct Shot<'a> {
    setting: &'a Setting<'a>,
    flight: &'a Flight,
    model: ConvexModel<'a>,
    aim: Aim,
    /// By leg and segment.
    throttles: Vec<Vec<Throttle>>,
    /// By leg, the change of z at its end.
    ends_km_s: Vec<Affine>,
    /// The change of z so far, to first order. The dynamics use it, or else the model would throw
    /// propellant away to gain acceleration.
    sensitivity_km_s: Affine,
    /// What the cones add to that in the final z.
    slack_km_s: Affine,
    /// The change of the Δv that the spacecraft gives.
    onboard_km_s: Affine,
}

/// None if the solver fails.
pub(super) fn best_step(
    setting: &Setting<'_>,
    flight: &Flight,
    region: &TrustRegion,
    aim: Aim,
) -> Option<Step> {
    let (craft, itinerary) = (setting.craft, &flight.itinerary);
    let mut shot = Shot {
        setting,
        flight,
        model: ConvexModel::new(craft, &setting.ephemeris, itinerary, region),
        aim,
        throttles: Vec::new(),
        ends_km_s: Vec::new(),
        sensitivity_km_s: Affine::default(),
        slack_km_s: Affine::default(),
        onboard_km_s: Affine::default(),
    };
    shot.free_vinfs();
    let (log_mass_km_s, growth_km_s) = boundary::launch_log_mass(&mut shot.model);
    let start_kg = craft.cost_model.start_mass_kg(itinerary.launch_c3());
    shot.slack_km_s = log_mass_km_s - craft.log_mass_km_s(start_kg) - &growth_km_s;
    shot.sensitivity_km_s = growth_km_s;
    let mut onboard_km_s = 0.0;
    for (index, burn) in itinerary.burns.iter().enumerate() {
        let source = craft.source(burn.kind, burn.leg, ThrustModel::Continuous);
        onboard_km_s += if source == Source::Launcher {
            0.0
        } else {
            burn.dv_km_s
        };
        if !burn.kind.is_in_deep_space() {
            shot.encounter(burn, source);
            if burn.kind != BurnKind::Arrival {
                shot.leg(shot.throttles.len(), index + 1)?;
            }
        }
    }
    let final_km_s = shot.slack_km_s.clone()
        + &shot.sensitivity_km_s
        + craft.log_mass_km_s(itinerary.final_mass_kg?);
    shot.model
        .seek_goal(final_km_s, shot.onboard_km_s.clone() + onboard_km_s);
    boundary::keep_limits(&mut shot.model);
    let accuracy = if aim == Aim::Improve {
        Accuracy::Rough
    } else {
        Accuracy::Fine
    };
    let solution = shot.model.program.solve(accuracy)?;
    Some(shot.step(&solution.unknowns, solution.cost))
}

impl Shot<'_> {
    fn free_vector(&mut self, damping: f64) -> AffineVector {
        AffineVector([(); 3].map(|()| self.model.program.damped(damping)))
    }

    fn free_vinfs(&mut self) {
        let damping = self.model.region.damping / DAMPED_AS_KM_S;
        for (index, met) in self.flight.itinerary.encounters.iter().enumerate() {
            let load = self.model.craft.load(index.saturating_sub(1));
            for (side, vinf) in [met.vinf_in_km_s, met.vinf_out_km_s]
                .into_iter()
                .enumerate()
            {
                if let Some(vinf) = vinf {
                    let change = self.free_vector(damping * load);
                    self.model.vinfs_km_s[index][side] =
                        change.plus_along(vinf.into(), &1.0.into());
                }
            }
        }
    }

    fn encounter(&mut self, burn: &Burn, source: Source) {
        let laden_kg = burn.mass_after_kg.unwrap_or(1.0) + burn.propellant_kg.unwrap_or(0.0);
        let unladen_share = 1.0 - self.model.craft.picked_up_before_kg(burn) / laden_kg;
        self.sensitivity_km_s = &self.sensitivity_km_s * unladen_share;
        self.slack_km_s = &self.slack_km_s * unladen_share;
        if source != Source::Launcher {
            let dv_km_s = self.model.program.unknown() + burn.dv_km_s;
            let growth_km_s = boundary::pay(&mut self.model, burn, &dv_km_s);
            self.spend(burn, source, &dv_km_s, &growth_km_s);
        }
    }

    fn spend(&mut self, burn: &Burn, source: Source, dv_km_s: &Affine, growth_km_s: &Affine) {
        let ratio = self.model.craft.exhaust_ratio(source);
        self.model.limit_impulse(burn, source, dv_km_s);
        self.onboard_km_s.append(1.0, &dv_km_s.change());
        self.slack_km_s
            .append(ratio, &(dv_km_s.change() - growth_km_s));
        self.sensitivity_km_s = self
            .model
            .program
            .named(self.sensitivity_km_s.clone().plus(ratio, growth_km_s));
    }

    /// Requires the halves of a leg to meet. Its first burn in deep space would have this index.
    fn leg(&mut self, leg: usize, first_burn: usize) -> Option<()> {
        let (craft, flown, steering) = (
            self.model.craft,
            &self.flight.legs[leg],
            &self.flight.controls.legs[leg],
        );
        let is_thrusting = craft.mission().legs[leg].low_thrust;
        let mut throttles = vec![Throttle::default(); steering.throttles.len()];
        for piece in flown.halves.iter().flatten().filter(|_| is_thrusting) {
            throttles[piece.segment] = self.free_throttle(
                leg,
                piece,
                &self.flight.itinerary.burns[first_burn + piece.segment],
            );
        }
        self.throttles.push(throttles);
        let end_km_s = if is_thrusting {
            self.model.program.unknown()
        } else {
            self.sensitivity_km_s.clone()
        };
        self.ends_km_s.push(end_km_s.clone());
        if steering.edges.is_empty() {
            return Some(());
        }
        let starts = [
            self.start(leg, 0, &self.sensitivity_km_s)?,
            self.start(leg, 1, &end_km_s)?,
        ];
        let [ahead, behind] =
            [0, 1].map(|half| self.after(leg, &flown.halves[half], &starts[half]));
        let delay_s = self
            .model
            .delay_s(leg, date_weights(steering.edges[steering.meeting]));
        let mut miss = ahead.clone();
        for (row, part) in miss.iter_mut().enumerate() {
            part.append(-1.0, &behind[row]);
            if row < 3 {
                part.append(flown.miss[row + 3], &delay_s);
            }
            let mut scaled = Affine::from(flown.miss[row] * flown.scales[row]);
            scaled.append(flown.scales[row], part);
            *part = scaled;
        }
        let [x, y, z, vx, vy, vz, mass] = miss;
        let mut gaps = vec![x, y, z];
        self.keep_from_sun(leg, &starts);
        if is_thrusting {
            self.model.program.require_zero(mass);
            self.sensitivity_km_s = end_km_s;
        }
        if steering.has_burn {
            let (burn, impulse) = (
                &self.flight.itinerary.burns[first_burn],
                AffineVector([vx, vy, vz]),
            );
            let dv_km_s = self.model.program.unknown() + burn.dv_km_s;
            self.model.program.bound_length(&impulse.0, &dv_km_s);
            self.spend(
                burn,
                craft.source(burn.kind, leg, ThrustModel::Continuous),
                &dv_km_s,
                &impulse.norm_change(),
            );
            let v_km_s = flown.halves[0].last()?.ends[1].state.v();
            let shift_km =
                AffineVector([0, 1, 2].map(|row| ahead[row].clone())).plus_along(v_km_s, &delay_s);
            self.model
                .deep_space_burns
                .push((first_burn, Variation { delay_s, shift_km }));
        } else {
            gaps.extend([vx, vy, vz]);
        }
        // A cone of its own would make the solver's matrix dense.
        let mut named = Vec::new();
        for gap in gaps {
            let name = self.model.program.unknown();
            self.model.program.require_zero(gap - &name);
            named.push(name);
        }
        let size = self.model.program.length_of(&named);
        self.model
            .program
            .charge(self.model.region.penalty * craft.load(leg), &size);
        Some(())
    }

    fn free_throttle(&mut self, leg: usize, piece: &Piece, burn: &Burn) -> Throttle {
        let (craft, throttle) = (
            self.model.craft,
            self.flight.controls.legs[leg].throttles[piece.segment],
        );
        let full_km_s =
            craft.exhaust_km_s * piece.transition[(6, 10)].abs() / piece.ends[1].mass_kg;
        if is_forced_coast(piece.edges[0].midpoint(piece.edges[1])) || full_km_s < 1e-12 {
            return Throttle::default();
        }
        let (now_km_s, share) = (throttle * full_km_s, throttle.norm());
        if self.aim == Aim::Close
            && share < DUST_THROTTLE
            && now_km_s.norm() < DUST_THROTTLE * DAMPED_AS_KM_S
        {
            return Throttle {
                full_km_s,
                change_km_s: (-now_km_s).into(),
                flow_km_s: (-now_km_s.norm()).into(),
            };
        }
        let damped_as_km_s = full_km_s.min(DAMPED_AS_KM_S);
        let change_km_s =
            self.free_vector(self.model.region.damping * craft.load(leg) / damped_as_km_s);
        let program = &mut self.model.program;
        let least_km_s = damped_as_km_s
            * if self.aim == Aim::Improve {
                IDLE_THROTTLE
            } else {
                DUST_THROTTLE
            };
        let along_km_s =
            (now_km_s.try_normalize(least_km_s)).map(|direction| change_km_s.dot(direction));
        let growth_km_s = match &along_km_s {
            // A closing step is so short that a cone would add nothing but the solver's own error.
            Some(along_km_s) if self.aim != Aim::Improve => {
                program.require_non_negative(along_km_s.clone() + now_km_s.norm());
                along_km_s.clone()
            }
            _ => {
                let (growth_km_s, then_km_s) = (
                    program.unknown(),
                    change_km_s.clone().plus_along(now_km_s, &1.0.into()),
                );
                program.bound_length(&then_km_s.0, &(growth_km_s.clone() + now_km_s.norm()));
                growth_km_s
            }
        };
        program.require_at_least(&(full_km_s - now_km_s.norm()).into(), &growth_km_s);
        let flow_km_s = along_km_s.unwrap_or(growth_km_s.clone());
        self.slack_km_s
            .append(1.0, &(growth_km_s.clone() - &flow_km_s));
        let dv_share = if share > DUST_THROTTLE {
            burn.dv_km_s / now_km_s.norm()
        } else {
            1.0
        };
        self.onboard_km_s.append(dv_share, &growth_km_s);
        Throttle {
            full_km_s,
            change_km_s,
            flow_km_s,
        }
    }

    /// The changes of the state and the mass with which a half sets out, at its present time.
    fn start(&self, leg: usize, half: usize, log_mass_km_s: &Affine) -> Option<[Affine; 7]> {
        let (index, side) = (leg + half, [Side::After, Side::Before][half]);
        let slopes = self
            .setting
            .end_slopes(index, &self.flight.itinerary.encounters[index], side)
            .ok()?;
        let vinfs = self.model.vinfs_km_s[index]
            .iter()
            .flat_map(|vinf| vinf.change().0);
        let unknowns: Vec<Affine> = vinfs
            .chain([self.model.encounters[index].delay_s.clone()])
            .collect();
        let mass_kg = self.flight.legs[leg].halves[half].first()?.ends[0].mass_kg;
        Some(std::array::from_fn(|row| match row {
            6 => log_mass_km_s * (-mass_kg / self.model.craft.exhaust_km_s),
            _ => (slopes.row(row).iter().zip(&unknowns))
                .fold(Affine::default(), |sum, (slope, unknown)| {
                    sum.plus(*slope, unknown)
                }),
        }))
    }

    /// The changes of the state and the mass after some pieces, apart from the coast through any delay of
    /// their end. An edge that moves in time changes for how long each throttle is held.
    fn after(&self, leg: usize, pieces: &[Piece], start: &[Affine; 7]) -> [Affine; 7] {
        let (mut changes, mut onwards) =
            (<[Affine; 7]>::default(), SMatrix::<f64, 7, 7>::identity());
        let mut add = |column: SVector<f64, 7>, unknown: &Affine| {
            for (change, slope) in changes
                .iter_mut()
                .zip(&column)
                .filter(|(_, slope)| **slope != 0.0)
            {
                change.append(*slope, unknown);
            }
        };
        let mut by_dates = SMatrix::<f64, 7, 2>::zeros();
        let weights = |edge: f64| SMatrix::<f64, 1, 2>::from_row_slice(&date_weights(edge));
        for piece in pieces.iter().rev() {
            by_dates += onwards * piece.own_rates[1] * weights(piece.edges[1]);
            let (effect, throttle) = (
                onwards * piece.transition,
                &self.throttles[leg][piece.segment],
            );
            if throttle.full_km_s > 0.0 {
                let unknowns = throttle.change_km_s.0.iter().chain([&throttle.flow_km_s]);
                for (column, unknown) in effect.column_iter().skip(7).zip(unknowns) {
                    add(column / throttle.full_km_s, unknown);
                }
            }
            onwards = effect.fixed_columns::<7>(0).into();
            by_dates -= onwards * piece.own_rates[0] * weights(piece.edges[0]);
        }
        let delays_s = [leg, leg + 1].map(|index| &self.model.encounters[index].delay_s);
        for (column, unknown) in onwards.column_iter().zip(start) {
            add(column.into(), unknown);
        }
        for (column, delay_s) in by_dates.column_iter().zip(delays_s) {
            add(column.into(), delay_s);
        }
        changes
    }

    /// At each perihelion, by that of the osculating orbit.
    fn keep_from_sun(&mut self, leg: usize, starts: &[[Affine; 7]; 2]) {
        if self
            .model
            .craft
            .mission()
            .limits
            .min_sun_distance_au
            .is_none()
        {
            return;
        }
        for (half, pieces) in self.flight.legs[leg].halves.iter().enumerate() {
            let body_km = self.flight.itinerary.encounters[leg + half].body_state.r();
            let farther_km = self.model.encounters[leg + half]
                .shift_km
                .dot(body_km.normalize());
            let here_km = pieces
                .first()
                .map_or(f64::MAX, |piece| piece.ends[0].state.r().norm());
            boundary::keep_from_sun(&mut self.model, here_km, || farther_km + here_km);
            for (index, piece) in pieces.iter().enumerate() {
                let [first, last] = piece.ends.map(|end| end.state.r().dot(&end.state.v()));
                let is_long = !self.model.craft.mission().legs[leg].low_thrust;
                let (at, least_km) = (piece.ends[1].state, piece.ends[1].least_sun_distance_km);
                let passes = [first < 0.0 && last >= 0.0, first > 0.0 && last <= 0.0][half];
                if passes || (is_long && least_km < 0.999 * here_km.min(at.r().norm())) {
                    let [x, y, z, vx, vy, vz, _] =
                        self.after(leg, &pieces[..=index], &starts[half]);
                    let r_km = AffineVector([x, y, z]).plus_along(at.r(), &1.0.into());
                    let v_km_s = AffineVector([vx, vy, vz]).plus_along(at.v(), &1.0.into());
                    let perihelion_km = |[r, v]: [Vec3; 2]| {
                        osculating_periapsis_km(State::from_vectors(r, v), SUN_MU_KM3_S2)
                    };
                    let distance_km = || {
                        linearised([&r_km, &v_km_s], [10.0, SPEED_STEP_KM_S], perihelion_km)
                            .change()
                            + least_km
                    };
                    boundary::keep_from_sun(&mut self.model, least_km, distance_km);
                }
            }
        }
    }

    fn step(&self, unknowns: &[f64], merit: f64) -> Step {
        let (mut controls, mut changes) = (self.flight.controls.clone(), Vec::new());
        controls.dates_tdb_s = self.model.dates_tdb_s(unknowns);
        for (vinf, moved) in controls
            .vinfs_km_s
            .iter_mut()
            .flatten()
            .zip(self.model.vinfs_km_s.iter().flatten())
        {
            changes.push(moved.change().at(unknowns));
            *vinf = moved.at(unknowns);
        }
        for ((steering, throttles), end_km_s) in controls
            .legs
            .iter_mut()
            .zip(&self.throttles)
            .zip(&self.ends_km_s)
        {
            steering.end_mass_kg *= (-end_km_s.at(unknowns) / self.model.craft.exhaust_km_s).exp();
            for (throttle, moved) in steering.throttles.iter_mut().zip(throttles) {
                let change_km_s = moved.change_km_s.at(unknowns);
                let then_km_s = *throttle * moved.full_km_s + change_km_s;
                let runs = then_km_s != Vec3::zeros();
                *throttle = if runs {
                    within_full_thrust(then_km_s / moved.full_km_s)
                } else {
                    then_km_s
                };
                changes.push(change_km_s);
            }
        }
        Step {
            controls,
            merit,
            changes,
        }
    }
}
