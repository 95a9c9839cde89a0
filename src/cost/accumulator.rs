//! Accumulates a trajectory's cost terms and limits, for a batch or for a single itinerary.

use super::approach::{angle_deg, elongation_deg, phase_angle_deg};
use super::charges::EncounterKind;
use super::conjunction::{heliocentric, is_at_home, sun_earth_probe_deg};
use super::final_orbit;
use super::model::{CostModel, KM_S_PER_AU, KM_S_PER_DAY, KM_S_PER_RADIUS};
use crate::astro::flyby::half_turn_sine;
use crate::astro::lanes::{LaneState, Real, Vector};
use crate::astro::{AU_KM, DAY_S};
use crate::itinerary::{Limit, SUN_RADIUS_AU};
use crate::mission::{Arrives, Centre, Goal, Term};
/// What a degree beyond a limit on an angle counts for: about the Δv that turns a v∞ of 3 km/s so far.
const KM_S_PER_DEGREE: f64 = 0.05;
/// How closely a whole time that is bounded from below is kept, so that a fixed one can be met.
const FIXED_TIME_WITHIN_DAYS: f64 = 0.01;
/// A launch this slow keeps a C3 limit of 0, since an excess velocity needs some length to have a direction.
const NO_LAUNCH_SPEED_KM_S: f64 = 1e-4;
/// How closely an inclination is kept, so that a fixed one can be met.
const FIXED_INCLINATION_WITHIN_DEG: f64 = 0.001;

/// Hears each cost term and each limit.
pub(crate) trait Record<R> {
    fn term(&mut self, term: Term, value: R, weight: f64);
    /// `excess_km_s` is positive if the limit is broken.
    fn limit(&mut self, limit: Limit, leg: Option<usize>, value: R, allowed: f64, excess_km_s: R);
}

/// The running totals of one trajectory on each lane.
pub(crate) struct Accumulator<'a, R, Out> {
    pub(crate) cost_model: &'a CostModel,
    pub(crate) record: Out,
    launch_tdb_s: R,
    launch_vinf_km_s: R,
    pub(crate) launch_c3: R,
    pub(crate) launch_vinf: Option<Vector<R>>,
    pub(crate) arrival_tdb_s: R,
    onboard_dv_km_s: R,
}

impl<'a, R: Real, Out: Record<R>> Accumulator<'a, R, Out> {
    #[inline(always)]
    pub(crate) fn new(cost_model: &'a CostModel, record: Out, zero: R) -> Self {
        Self {
            cost_model,
            record,
            launch_tdb_s: zero,
            launch_vinf_km_s: zero,
            launch_c3: zero,
            launch_vinf: None,
            arrival_tdb_s: zero,
            onboard_dv_km_s: zero,
        }
    }

    #[inline(always)]
    fn charge(&mut self, term: Term, leg: usize, value: R) {
        self.record
            .term(term, value, self.cost_model.weights[leg][term as usize]);
    }

    #[inline(always)]
    fn limit(&mut self, limit: Limit, leg: Option<usize>, value: R, allowed: f64, excess_km_s: R) {
        self.record.limit(
            limit,
            leg,
            value,
            allowed,
            excess_km_s + self.cost_model.slack_km_s,
        );
    }

    /// `worth` is what a unit beyond the limit counts for, in km/s.
    #[inline(always)]
    fn at_most(&mut self, limit: Limit, leg: Option<usize>, value: R, most: f64, worth: f64) {
        self.limit(limit, leg, value, most, (value - most) * worth);
    }

    #[inline(always)]
    fn at_least(&mut self, limit: Limit, leg: Option<usize>, value: R, least: f64, worth: f64) {
        self.limit(limit, leg, value, least, (value - least) * -worth);
    }

    #[inline(always)]
    fn spend(&mut self, leg: usize, dv_km_s: R) {
        self.onboard_dv_km_s = self.onboard_dv_km_s + dv_km_s;
        if let Some(most) = self.cost_model.mission.limits.max_burn_km_s {
            self.at_most(Limit::Burn, Some(leg), dv_km_s, most, 1.0);
        }
    }

    #[inline(always)]
    fn require_escape(&mut self, leg: usize, encounter: usize, vinf_km_s: R) {
        let least = self.cost_model.least_vinf_km_s[encounter];
        self.at_least(Limit::FlybySpeed, Some(leg), vinf_km_s, least, 1.0);
    }

    /// A coast that comes back to its planet must have left it, whatever lies at its other end.
    #[inline(always)]
    fn end_of_return(&mut self, leg: usize, vinf: Vector<R>) {
        if self.cost_model.coasts_back[leg] {
            self.require_escape(leg, leg, vinf.norm());
        }
    }

    #[inline(always)]
    pub(crate) fn launch(&mut self, tdb_s: R, vinf: Vector<R>, dv_km_s: R) {
        let (mission, speed) = (&self.cost_model.mission, vinf.norm());
        (self.launch_tdb_s, self.launch_vinf_km_s) = (tdb_s, speed);
        (self.launch_vinf, self.launch_c3) = (Some(vinf), speed * speed);
        self.charge(Term::Launch, 0, dv_km_s);
        if self.cost_model.launch_must_escape {
            self.require_escape(0, 0, speed);
        }
        if self.cost_model.launch_takes_propellant() {
            self.spend(0, dv_km_s);
        }
        let launcher_c3 = mission.spacecraft.launcher.last().map(|last| last.0);
        for (limit, most) in [
            (Limit::LaunchC3, mission.launch.max_c3),
            (Limit::LauncherC3, launcher_c3),
        ] {
            if let Some(most) = most {
                let most_km_s = most.sqrt().max(NO_LAUNCH_SPEED_KM_S);
                self.limit(limit, None, speed * speed, most, speed - most_km_s);
            }
        }
        if let Some((least, most)) = mission.launch.declination_deg {
            let north = self.cost_model.north;
            let northward = vinf.y * north.y + vinf.z * north.z;
            let level = (speed * speed - northward * northward).at_least(0.0).sqrt();
            let dla_deg = northward.atan2(level) * 1.0_f64.to_degrees();
            self.at_least(Limit::Declination, None, dla_deg, least, KM_S_PER_DEGREE);
            self.at_most(Limit::Declination, None, dla_deg, most, KM_S_PER_DEGREE);
        }
    }

    /// A launch towards a moon, by the state from the planet just after the burn.
    #[inline(always)]
    pub(crate) fn inject(&mut self, tdb_s: R, state: LaneState<R>, dv_km_s: R) {
        let (mission, speed) = (&self.cost_model.mission, state.v.norm());
        let escape_squared = (self.cost_model.injection).map_or(0.0, |end| end.escape_squared());
        (self.launch_tdb_s, self.launch_c3) = (tdb_s, speed * speed - escape_squared);
        self.charge(Term::Launch, 0, dv_km_s);
        if self.cost_model.launch_takes_propellant() {
            self.spend(0, dv_km_s);
        }
        let launcher_c3 = mission.spacecraft.launcher.last().map(|last| last.0);
        for (limit, most) in [
            (Limit::LaunchC3, mission.launch.max_c3),
            (Limit::LauncherC3, launcher_c3),
        ] {
            if let Some(most) = most {
                let excess_km_s = speed - (most + escape_squared).sqrt();
                self.limit(limit, None, self.launch_c3, most, excess_km_s);
            }
        }
        if let Some((least, most)) = mission.launch.parking_inclination_deg {
            let [x, y, z] = <[f64; 3]>::from(self.cost_model.north);
            let north = Vector::new(speed.splat(x), speed.splat(y), speed.splat(z));
            let angle = angle_deg(state.r.cross(state.v), north);
            for (allowed, sense) in [(least, -1.0), (most, 1.0)] {
                let beyond_deg = (angle - allowed) * sense - FIXED_INCLINATION_WITHIN_DEG;
                let excess_km_s = beyond_deg * KM_S_PER_DEGREE;
                self.limit(Limit::ParkingInclination, None, angle, allowed, excess_km_s);
            }
        }
    }

    #[inline(always)]
    pub(crate) fn leg_time(&mut self, leg: usize, time_s: R) {
        self.charge(Term::Time, leg, time_s * (1.0 / DAY_S));
    }

    /// How near a leg comes to the centre.
    #[inline(always)]
    pub(crate) fn coast(&mut self, leg: usize, least_km: R) {
        if let Centre::Planet(planet) = self.cost_model.centre {
            return self.clear_of_planet(leg, least_km, planet.radius_km());
        }
        let stated_au = self.cost_model.mission.limits.min_sun_distance_au;
        let least_au = stated_au.unwrap_or(0.0).max(SUN_RADIUS_AU);
        let au = least_km * (1.0 / AU_KM);
        self.at_least(Limit::SunDistance, Some(leg), au, least_au, KM_S_PER_AU);
    }

    #[inline(always)]
    fn clear_of_planet(&mut self, leg: usize, least_km: R, radius_km: f64) {
        let model = self.cost_model;
        let is_meant_low = (leg == 0 && model.injection.is_some())
            || (leg + 1 == model.weights.len() && model.homecoming.is_some());
        if is_meant_low {
            return;
        }
        let worth = KM_S_PER_RADIUS / radius_km;
        self.at_least(Limit::PlanetSurface, Some(leg), least_km, radius_km, worth);
        if let Some(lowest_km) = model.mission.limits.min_periapsis_km {
            self.at_least(Limit::Periapsis, Some(leg), least_km, lowest_km, worth);
        }
    }

    #[inline(always)]
    pub(crate) fn deep_space_burn(&mut self, leg: usize, dv_km_s: R) {
        self.charge(Term::Dsm, leg, dv_km_s);
        self.spend(leg, dv_km_s);
    }

    /// Where and when a deep-space burn is made, on the lanes that have it.
    #[inline(always)]
    pub(crate) fn burn_at(
        &mut self,
        leg: usize,
        made: R::Mask,
        (tdb_s, r_km): (R, Vector<R>),
        leg_tdb_s: [R; 2],
    ) {
        let limits = &self.cost_model.mission.limits;
        let unlimited = tdb_s.splat(f64::MAX);
        if let Some(least) = limits.min_sun_earth_probe_deg {
            let r_km = heliocentric(self.cost_model.centre, r_km, tdb_s);
            let angle = R::select(made, sun_earth_probe_deg(r_km, tdb_s), unlimited);
            self.at_least(
                Limit::BurnConjunction,
                Some(leg),
                angle,
                least,
                KM_S_PER_DEGREE,
            );
        }
        if let Some(least) = limits.min_days_from_encounter {
            for apart_s in [tdb_s - leg_tdb_s[0], leg_tdb_s[1] - tdb_s] {
                let days = R::select(made, apart_s * (1.0 / DAY_S), unlimited);
                self.at_least(Limit::BurnSpacing, Some(leg), days, least, KM_S_PER_DAY);
            }
        }
    }

    /// Where and when an encounter is: the one that ends `leg`, or else the launch.
    #[inline(always)]
    pub(crate) fn encounter_at(&mut self, leg: Option<usize>, tdb_s: R, r_km: Vector<R>) {
        let mission = &self.cost_model.mission;
        if let Some(least) = mission.limits.min_sun_earth_probe_deg
            && !is_at_home(mission.body(leg.map_or(0, |leg| leg + 1)))
        {
            let r_km = heliocentric(self.cost_model.centre, r_km, tdb_s);
            let angle = sun_earth_probe_deg(r_km, tdb_s);
            self.at_least(
                Limit::EncounterConjunction,
                leg,
                angle,
                least,
                KM_S_PER_DEGREE,
            );
        }
    }

    /// The electric engine's Δv counts towards the total, but is no burn.
    pub(super) fn thrust(&mut self, dv_km_s: R) {
        self.onboard_dv_km_s = self.onboard_dv_km_s + dv_km_s;
    }

    #[inline(always)]
    pub(crate) fn flyby(
        &mut self,
        leg: usize,
        vinf_in: Vector<R>,
        vinf_out: Vector<R>,
        periapsis_km: R,
        dv_km_s: R,
    ) {
        let kind = self.cost_model.flybys[leg].kind;
        if let EncounterKind::Stay(_) = kind {
            self.charge(Term::Stay, leg, dv_km_s);
        } else {
            self.charge(Term::Flyby, leg, dv_km_s);
        }
        if kind == EncounterKind::GravityAssist {
            self.charge(Term::Periapsis, leg, periapsis_km);
            let slower_km_s = vinf_in.norm_squared().min(vinf_out.norm_squared()).sqrt();
            self.require_escape(leg, leg + 1, slower_km_s);
        } else {
            self.end_of_return(leg, vinf_in);
            self.end_of_return(leg + 1, vinf_out);
        }
        self.spend(leg, dv_km_s);
        self.encounter_speed(leg, vinf_in);
        if kind == EncounterKind::GravityAssist {
            self.encounter_speed(leg, vinf_out);
            self.altitude(leg, [vinf_in, vinf_out], periapsis_km);
        }
    }

    #[inline(always)]
    fn encounter_speed(&mut self, leg: usize, vinf: Vector<R>) {
        if let Some((least, most)) = self.cost_model.mission.legs[leg].vinf_km_s {
            self.at_least(Limit::EncounterSpeed, Some(leg), vinf.norm(), least, 1.0);
            self.at_most(Limit::EncounterSpeed, Some(leg), vinf.norm(), most, 1.0);
        }
    }

    /// What a resonant leg makes; within half a revolution, it is the resonance that was asked for.
    #[inline(always)]
    pub(crate) fn revolutions(&mut self, leg: usize, revolutions: impl FnOnce() -> R) {
        if let Some((_, wanted)) = self.cost_model.mission.legs[leg].resonance {
            let (flown, wanted) = (revolutions(), f64::from(wanted));
            self.limit(
                Limit::Revolutions,
                Some(leg),
                flown,
                wanted,
                (flown - wanted).abs() - 0.5,
            );
        }
    }

    /// The flyby of the last body, if the target is the orbit after it.
    #[inline(always)]
    pub(crate) fn final_orbit(
        &mut self,
        body: LaneState<R>,
        vinfs: [Vector<R>; 2],
        periapsis_km: R,
    ) {
        let mission = &self.cost_model.mission;
        if let Some(target) = mission.arrival.orbit() {
            let last = mission.legs.len() - 1;
            self.charge(Term::Periapsis, last, periapsis_km);
            self.require_escape(last, last + 1, vinfs[0].norm());
            self.altitude(last, vinfs, periapsis_km);
            final_orbit::each_limit(
                target,
                body.boosted(vinfs[1]),
                #[inline(always)]
                |limit, value, allowed, excess_km_s| {
                    self.limit(limit, None, value, allowed, excess_km_s)
                },
            );
        }
    }

    #[inline(always)]
    fn altitude(&mut self, leg: usize, [vinf_in, vinf_out]: [Vector<R>; 2], periapsis_km: R) {
        let rules = &self.cost_model.flybys[leg];
        if self.cost_model.low_pass_cost != 0.0 {
            let lowness = (periapsis_km.recip() * rules.min_periapsis_km).at_most(1.0);
            self.record.term(
                Term::Periapsis,
                lowness.squared(),
                self.cost_model.low_pass_cost,
            );
        }
        if let Some(most_km) = self.cost_model.mission.legs[leg].max_altitude_km {
            // The change of velocity that the highest pass would give beyond what this one does.
            let (speed, mu) = (vinf_in.norm(), rules.mu_km3_s2);
            let least = half_turn_sine(speed, speed.splat(rules.radius_km + most_km), mu);
            let excess_km_s = (least - half_turn_sine(speed, periapsis_km, mu)) * speed * 2.0;
            let altitude_km = periapsis_km - rules.radius_km;
            self.limit(
                Limit::HighestAltitude,
                Some(leg),
                altitude_km,
                most_km,
                excess_km_s,
            );
        }
        if self.cost_model.altitude_is_a_limit {
            // The change of velocity that gravity would give beyond what it can at the lowest pass.
            let speed = ((vinf_in.norm_squared() + vinf_out.norm_squared()) * 0.5).sqrt();
            let lowest_km = speed.splat(rules.min_periapsis_km);
            let (asked, possible) = (
                half_turn_sine(speed, periapsis_km, rules.mu_km3_s2),
                half_turn_sine(speed, lowest_km, rules.mu_km3_s2),
            );
            let allowed_km = self.cost_model.mission.legs[leg].lowest_altitude_km();
            self.record.limit(
                Limit::FlybyAltitude,
                Some(leg),
                periapsis_km - rules.radius_km,
                allowed_km,
                (asked - possible) * speed * 2.0,
            );
        }
    }

    /// The last call for a trajectory. At the central planet, `body` is the spacecraft's own state and `vinf` zero.
    #[inline(always)]
    pub(crate) fn arrival(&mut self, tdb_s: R, body: LaneState<R>, vinf: Vector<R>, dv_km_s: R) {
        let (mission, last) = (&self.cost_model.mission, self.cost_model.weights.len() - 1);
        self.arrival_tdb_s = tdb_s;
        self.charge(Term::Arrival, last, dv_km_s);
        self.spend(last, dv_km_s);
        self.end_of_return(last, vinf);
        self.encounter_speed(last, vinf);
        if let Some(([x, y, z], weight)) = self.cost_model.aim {
            let miss = Vector::new(vinf.x - x, vinf.y - y, vinf.z - z);
            self.record.term(Term::Arrival, miss.norm(), weight);
        }
        let days = (tdb_s - self.launch_tdb_s) * (1.0 / DAY_S);
        if self.cost_model.weights[last][Term::Synodicity as usize] > 0.0 {
            let period = self.cost_model.synodic_period_days;
            let days_off =
                (days - (days * period.recip()).nearest_whole().at_least(1.0) * period).abs();
            self.charge(
                Term::Synodicity,
                last,
                (vinf.norm() - self.launch_vinf_km_s).abs() + days_off * KM_S_PER_DAY,
            );
        }
        let energy_weight = self.cost_model.weights[last][Term::Energy as usize];
        if energy_weight > 0.0 {
            let energy = (body.v + vinf).norm_squared() * 0.5
                - body.r.norm().recip() * self.cost_model.mu_km3_s2;
            self.record.term(Term::Energy, energy, -energy_weight);
        }
        self.flight_time(days);
        self.approach(tdb_s, body.r, vinf);
        if let Some(latest) = mission.limits.latest_arrival {
            let late_days = (tdb_s - latest.tdb_s()) * (1.0 / DAY_S);
            self.limit(
                Limit::ArrivalDate,
                None,
                tdb_s * (1.0 / DAY_S),
                latest.tdb_s() / DAY_S,
                late_days * KM_S_PER_DAY,
            );
        }
        if let Some(most) = mission.limits.max_total_dv_km_s {
            self.at_most(Limit::TotalDv, None, self.onboard_dv_km_s, most, 1.0);
        }
        self.delivered_mass();
    }

    /// The order in which the main spacecraft and its companion arrive.
    #[inline(always)]
    pub(crate) fn order(&mut self, arrives: Arrives, main_tdb_s: R, companion_tdb_s: R) {
        let sense = match arrives {
            Arrives::Whenever => return,
            Arrives::First => 1.0,
            Arrives::Last => -1.0,
        };
        let wrong_by_days = (companion_tdb_s - main_tdb_s) * (sense / DAY_S);
        self.at_most(Limit::ArrivalOrder, None, wrong_by_days, 0.0, KM_S_PER_DAY);
    }

    #[inline(always)]
    fn flight_time(&mut self, days: R) {
        let limits = &self.cost_model.mission.limits;
        let grace_days = limits.min_days.map_or(0.0, |_| FIXED_TIME_WITHIN_DAYS);
        if let Some(most) = limits.max_days {
            self.limit(
                Limit::FlightTime,
                None,
                days,
                most,
                (days - (most + grace_days)) * KM_S_PER_DAY,
            );
        }
        if let Some(least) = limits.min_days {
            self.limit(
                Limit::LeastFlightTime,
                None,
                days,
                least,
                (days - (least - grace_days)) * -KM_S_PER_DAY,
            );
        }
    }

    #[inline(always)]
    fn approach(&mut self, tdb_s: R, body_km: Vector<R>, vinf: Vector<R>) {
        let limits = &self.cost_model.mission.limits;
        if let Some((least, most)) = limits.arrival_speed_km_s {
            let speed = vinf.norm();
            self.at_least(Limit::ArrivalSpeed, None, speed, least, 1.0);
            self.at_most(Limit::ArrivalSpeed, None, speed, most, 1.0);
        }
        if let Some(most) = limits.max_phase_angle_deg {
            let angle = phase_angle_deg(heliocentric(self.cost_model.centre, body_km, tdb_s), vinf);
            self.at_most(Limit::PhaseAngle, None, angle, most, KM_S_PER_DEGREE);
        }
        if let Some(least) = limits.min_elongation_deg {
            let angle = elongation_deg(heliocentric(self.cost_model.centre, body_km, tdb_s), tdb_s);
            self.at_least(Limit::Elongation, None, angle, least, KM_S_PER_DEGREE);
        }
    }

    #[inline(always)]
    fn delivered_mass(&mut self) {
        let mission = &self.cost_model.mission;
        let Some(exhaust_km_s) = mission.spacecraft.exhaust_speed_km_s() else {
            return;
        };
        let start_kg = self.cost_model.start_mass_kg(self.launch_c3);
        let final_kg = start_kg * (self.onboard_dv_km_s * (-1.0 / exhaust_km_s)).exp();
        if mission.goal == Goal::DeliveredMass {
            self.record.term(Term::Mass, final_kg, -1.0);
        }
        if let Some(dry_kg) = mission.spacecraft.dry_mass_kg {
            let available_km_s = (start_kg * (1.0 / dry_kg)).ln() * exhaust_km_s;
            self.limit(
                Limit::DryMass,
                None,
                final_kg,
                dry_kg,
                self.onboard_dv_km_s - available_km_s,
            );
        }
    }
}

/// Keeps only what a search ranks by.
pub(crate) struct Totals<R> {
    pub(crate) cost: R,
    pub(crate) violation_km_s: R,
}

impl<R: Real> Record<R> for Totals<R> {
    #[inline(always)]
    fn term(&mut self, _: Term, value: R, weight: f64) {
        self.cost = value.mul_add(value.splat(weight), self.cost);
    }

    #[inline(always)]
    fn limit(&mut self, _: Limit, _: Option<usize>, _: R, _: f64, excess_km_s: R) {
        self.violation_km_s = self.violation_km_s + excess_km_s.at_least(0.0);
    }
}
