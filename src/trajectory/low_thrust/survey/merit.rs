//! The smooth merit of a transcription, and its normal equations.

use std::f64::consts::TAU;

use super::normal::{Local, Normal, Row};
use super::rules::{Change, Rules, greatest_change_km_s};
use super::site::{DATE_UNIT_S, FIRST_DATE, Jacobians, Site, Speed, Totals};
use crate::astro::frames::longitude_change_rad;
use crate::astro::{AU_KM, DAY_S};
use crate::cost::charges::FlybyRules;
use crate::cost::low_thrust::KM_S_PER_REVOLUTION;
use crate::cost::model::{KM_S_PER_AU, KM_S_PER_DAY};
use crate::cost::propulsion::{Craft, Source, full_dv_km_s};
use crate::itinerary::{BurnKind, CoastArc};
use crate::mission::ThrustModel;
use crate::trajectory::low_thrust::mesh::{Timing, is_forced_coast};
use crate::trajectory::low_thrust::transcription::{Conics, Transcription};

/// No term's scale is larger, however strong the engine.
const GREATEST_SCALE_KM_S: f64 = 0.3;

/// A flight that needs no thrust is still rounded, as one of this Δv.
const LEAST_USUAL_KM_S: f64 = 0.1;

/// How much the merit is smoothed. Both are shares of a term's scale, which is about a segment's full Δv.
#[derive(Clone, Copy)]
pub(super) struct Softness {
    /// The ε by which the size of a burn is rounded.
    pub(super) rounding: f64,
    /// The excess over a limit at which its multiplier is 1.
    pub(super) give: f64,
}

/// What is held through one step, since it changes slowly and depends on the whole flight before.
pub(super) struct Weights {
    /// By leg and node: the mass, and the electric engine's exhaust speed over that of the node's burn.
    nodes: Vec<Vec<(f64, f64)>>,
    /// By leg.
    scales_km_s: Vec<f64>,
    /// Twice the mean impulse. An engine that is mostly idle would otherwise be rounded to nothing.
    usual_km_s: f64,
    /// What a km/s of propellant counts for.
    pub(super) mass_price: f64,
}

/// A transcription that is being judged.
pub(super) struct Merit<'a> {
    pub(super) craft: &'a Craft,
    /// By encounter.
    pub(super) rules: &'a [Rules],
    pub(super) design: &'a Transcription,
    pub(super) conics: &'a Conics,
    pub(super) softness: Softness,
}

impl Merit<'_> {
    fn impulse_km_s(&self, leg: usize, node: usize) -> crate::astro::Vec3 {
        self.conics.arcs[leg][node + 1].start.v() - self.conics.arcs[leg][node].end.v()
    }

    /// What the engine can give at a node, if that were `farther` times as far from the Sun.
    fn full_km_s(
        &self,
        leg: usize,
        node: usize,
        (mass_kg, ratio): (f64, f64),
        farther: f64,
    ) -> f64 {
        let (craft, nodes, dates_s) =
            (self.craft, &self.design.legs[leg], &self.design.dates_tdb_s);
        let (timing, at) = (Timing::of(craft, leg, dates_s), nodes.nodes[node]);
        if is_forced_coast(at.share) {
            return 0.0;
        }
        let thrust_n = craft.thrust_n(
            at.r_km.norm() * farther,
            timing.tdb_s(at.share) - dates_s[0],
        );
        let time_s = (nodes.edges[node + 1] - nodes.edges[node]) * timing.window_s();
        full_dv_km_s(thrust_n, craft.exhaust_km_s / ratio, time_s, mass_kg)
    }

    pub(super) fn weights(&self, mass_price: f64) -> Weights {
        let (craft, dates_s) = (self.craft, &self.design.dates_tdb_s);
        let mut weights = Weights {
            nodes: Vec::new(),
            scales_km_s: Vec::new(),
            usual_km_s: 0.0,
            mass_price,
        };
        let mut mass_kg = craft.mission().spacecraft.mass_kg;
        for (leg, spec) in craft.mission().legs.iter().enumerate() {
            let [vinf_in, vinf_out] = self.conics.vinfs_km_s(leg).map(Option::unwrap_or_default);
            if let Change::Burn {
                charge: Some(charge),
                ..
            } = &self.rules[leg].change
            {
                // A wild start must not be rewarded with a light spacecraft.
                mass_kg *= (-charge.at((vinf_out - vinf_in).norm())[0] / craft.exhaust_km_s)
                    .exp()
                    .max(0.2);
            }
            mass_kg += craft.pick_up_kg(leg);
            let (nodes, mut all, mut sum_km_s) = (&self.design.legs[leg].nodes, Vec::new(), 0.0);
            for (index, node) in nodes.iter().enumerate() {
                let (ratio, most_km_s) = if spec.low_thrust {
                    let age_s = self.conics.arcs[leg][index].end_tdb_s - dates_s[0];
                    let isp_s = craft.throttled_isp_s(node.r_km.norm(), age_s);
                    let ratio = craft.exhaust_km_s / craft.exhaust_at_km_s(isp_s);
                    (ratio, self.full_km_s(leg, index, (mass_kg, ratio), 1.0))
                } else {
                    let source = craft.source(BurnKind::DeepSpace, leg, ThrustModel::Segments);
                    (craft.exhaust_ratio(source), 1.0)
                };
                all.push((mass_kg, ratio));
                sum_km_s += most_km_s;
                weights.usual_km_s += craft.load(leg) * self.impulse_km_s(leg, index).norm();
                mass_kg *= (-ratio * self.impulse_km_s(leg, index).norm().min(most_km_s)
                    / craft.exhaust_km_s)
                    .exp();
            }
            let mean_km_s = if nodes.is_empty() {
                1.0
            } else {
                sum_km_s / nodes.len() as f64
            };
            let least_km_s = 0.01 * GREATEST_SCALE_KM_S / craft.load(leg);
            weights
                .scales_km_s
                .push(mean_km_s.clamp(least_km_s, GREATEST_SCALE_KM_S));
            weights.nodes.push(all);
        }
        let count: usize = weights.nodes.iter().map(Vec::len).sum();
        weights.usual_km_s = 2.0 * (weights.usual_km_s + LEAST_USUAL_KM_S) / count as f64;
        weights
    }

    /// Adds up the terms, and with `linear` their derivatives too.
    pub(super) fn sum(
        &self,
        weights: &Weights,
        mut linear: Option<(&Jacobians, &mut Normal)>,
    ) -> Totals {
        let (mut totals, mut first_node, legs) = (Totals::default(), 0, self.design.legs.len());
        let jacobians = linear.as_ref().map(|linear| linear.0);
        let mut at = |node: usize, date: usize, leg: usize, terms: &dyn Fn(&mut Site<'_>)| {
            let mut site = Site {
                totals: &mut totals,
                local: jacobians.map(|_| Local::default()),
                load: self.craft.load(leg),
            };
            terms(&mut site);
            if let (Some(local), Some((_, normal))) = (&site.local, &mut linear) {
                normal.add(node, date, local);
            }
        };
        for leg in 0..=legs {
            at(first_node, leg, leg.saturating_sub(1), &|site| {
                self.encounter(site, leg, weights, jacobians)
            });
            for node in 0..self.design.legs.get(leg).map_or(0, |leg| leg.nodes.len()) {
                at(first_node, leg, leg, &|site| {
                    self.node(site, (leg, node), weights, jacobians)
                });
                first_node += 1;
            }
        }
        self.flight_time(&mut totals, linear.map(|linear| linear.1));
        totals
    }

    fn node(
        &self,
        site: &mut Site<'_>,
        (leg, node): (usize, usize),
        weights: &Weights,
        jacobians: Option<&Jacobians>,
    ) {
        /// Relative, for the slope of the thrust by the distance.
        const STEP: f64 = 1e-3;
        let (craft, held, scale_km_s) = (
            self.craft,
            weights.nodes[leg][node],
            weights.scales_km_s[leg],
        );
        let speed = Speed::of(
            self.impulse_km_s(leg, node),
            jacobians.map(|all| all.of_impulse(leg, node)),
        );
        let (rounding, give) = (
            self.softness.rounding * scale_km_s.min(weights.usual_km_s / site.load),
            self.softness.give * scale_km_s,
        );
        site.totals.spent += site.load * held.1 * speed.km_s;
        let mut slope = site.spend(
            speed.km_s,
            &speed.row,
            weights.mass_price * held.1,
            rounding,
        );
        let r_km = self.design.legs[leg].nodes[node].r_km;
        // How the node's distance from the Sun follows its own unknowns.
        let mut farther = Row::zeros();
        (farther[3], farther[5]) = (r_km.xy().norm() / r_km.norm(), r_km.z / r_km.norm());
        let (mut most_km_s, mut row) = (f64::INFINITY, speed.row);
        if craft.mission().legs[leg].low_thrust {
            most_km_s = self.full_km_s(leg, node, held, 1.0);
            if jacobians.is_some() {
                row -= farther * ((self.full_km_s(leg, node, held, 1.0 + STEP) - most_km_s) / STEP);
                let longer = most_km_s * DATE_UNIT_S
                    / Timing::of(craft, leg, &self.design.dates_tdb_s).window_s();
                row[FIRST_DATE + 1] += longer;
                row[FIRST_DATE + 2] -= longer;
            }
        } else if craft.source(BurnKind::DeepSpace, leg, ThrustModel::Segments) == Source::Missing {
            most_km_s = 0.0;
        }
        if most_km_s.is_finite() {
            slope += site.limit(
                speed.km_s - most_km_s,
                &row,
                give,
                give.min(0.3 * most_km_s),
            );
        }
        site.bend(&speed, slope);
        let worth = slope - weights.mass_price * held.1;
        site.totals.wasted += site.load
            * match worth {
                ..=0.0 => -worth * speed.km_s.min(most_km_s),
                _ => worth * (most_km_s - speed.km_s).max(0.0),
            };
        if let Some(least_au) = craft.mission().limits.min_sun_distance_au {
            let (au, give) = (
                r_km.norm() / AU_KM,
                self.softness.give * GREATEST_SCALE_KM_S,
            );
            site.limit(
                (least_au - au) * KM_S_PER_AU,
                &(farther * (-au * KM_S_PER_AU)),
                give,
                give,
            );
        }
    }

    fn encounter(
        &self,
        site: &mut Site<'_>,
        encounter: usize,
        weights: &Weights,
        jacobians: Option<&Jacobians>,
    ) {
        let beside = &weights.scales_km_s
            [encounter.saturating_sub(1)..weights.scales_km_s.len().min(encounter + 1)];
        let scale_km_s = beside.iter().copied().fold(GREATEST_SCALE_KM_S, f64::min);
        let (rules, give) = (&self.rules[encounter], self.softness.give * scale_km_s);
        let vinfs = self
            .conics
            .vinfs_km_s(encounter)
            .map(Option::unwrap_or_default);
        let jacobians = jacobians.map(|all| all.of_vinfs(self.craft, self.conics, encounter));
        let speeds = [0, 1].map(|side| Speed::of(vinfs[side], jacobians.map(|both| both[side])));
        for (speed, (least_km_s, most_km_s)) in speeds.iter().zip(rules.speeds_km_s) {
            site.limit_speed(speed, most_km_s, give);
            if least_km_s > 0.0 {
                site.limit(least_km_s - speed.km_s, &-speed.row, give, give);
            }
        }
        let change = Speed::of(
            vinfs[1] - vinfs[0],
            jacobians.map(|[before, after]| after - before),
        );
        match &rules.change {
            Change::Burn { charge, most_km_s } => {
                site.limit_speed(&change, *most_km_s, give);
                if let Some(charged) = charge.as_ref().map(|charge| charge.at(change.km_s)) {
                    site.totals.spent += site.load * charged[0];
                    site.add(charged.map(|part| part * weights.mass_price), &change.row);
                    site.bend(&change, charged[1] * weights.mass_price);
                }
            }
            Change::Assist {
                flyby,
                exhaust_ratio,
            } => {
                limit_turn(site, flyby, &speeds, &change, give);
                let at_periapsis = |speed: &Speed| {
                    let fast_km_s = (speed.km_s.powi(2)
                        + 2.0 * flyby.mu_km3_s2 / flyby.min_periapsis_km)
                        .sqrt();
                    (fast_km_s, speed.row * (speed.km_s / fast_km_s))
                };
                if let Some(ratio) = exhaust_ratio {
                    let [before, after] = speeds.each_ref().map(at_periapsis);
                    site.totals.spent += site.load * ratio * (after.0 - before.0).abs();
                    let rounding = self.softness.rounding * scale_km_s / ratio;
                    site.spend(
                        after.0 - before.0,
                        &(after.1 - before.1),
                        weights.mass_price * ratio,
                        rounding,
                    );
                } else {
                    let faster_km_s = speeds[1].km_s - speeds[0].km_s;
                    let row = (speeds[1].row - speeds[0].row) * faster_km_s.signum();
                    site.limit(faster_km_s.abs(), &row, give, 0.0);
                }
            }
        }
        if let Some(leg) = encounter.checked_sub(1) {
            self.revolutions(site, leg);
        }
    }

    /// At the site of the encounter that ends the leg.
    fn revolutions(&self, site: &mut Site<'_>, leg: usize) {
        let Some(whole) = self.craft.mission().legs[leg].revolutions.map(f64::from) else {
            return;
        };
        let mut row = Row::zeros();
        for (slot, sign) in [(0, -1.0), (1, 1.0)] {
            let body = self.conics.bodies[leg + slot];
            let rate_rad_s = (body.r().cross(&body.v()).z / body.r().xy().norm_squared()).abs();
            row[FIRST_DATE + slot] = sign * rate_rad_s * DATE_UNIT_S / TAU * KM_S_PER_REVOLUTION;
        }
        let (swept, give) = (
            swept_revolutions(&self.conics.arcs[leg]),
            self.softness.give * GREATEST_SCALE_KM_S,
        );
        site.limit(
            (swept - whole - 1.0) * KM_S_PER_REVOLUTION,
            &row,
            give,
            give,
        );
        site.limit((whole - swept) * KM_S_PER_REVOLUTION, &-row, give, give);
    }

    /// Its price and its limits, in a site whose first two unknowns are the launch and the arrival.
    fn flight_time(&self, totals: &mut Totals, normal: Option<&mut Normal>) {
        let (dates_s, limits) = (&self.design.dates_tdb_s, &self.craft.mission().limits);
        let (ends, give) = (
            [0, dates_s.len() - 1],
            self.softness.give * GREATEST_SCALE_KM_S,
        );
        let mut site = Site {
            totals,
            local: Some(Local::default()),
            load: 1.0,
        };
        let (flight_s, price) = (dates_s[ends[1]] - dates_s[0], KM_S_PER_DAY / DAY_S);
        let (later, longer) = (
            Row::ith(1, DATE_UNIT_S),
            Row::ith(1, DATE_UNIT_S) - Row::ith(0, DATE_UNIT_S),
        );
        let time_price = self.craft.prices().0;
        site.add([time_price * flight_s, time_price, 0.0], &longer);
        let excesses_s = [
            limits
                .max_days
                .map(|days| (flight_s - days * DAY_S, longer)),
            limits
                .min_days
                .map(|days| (days * DAY_S - flight_s, -longer)),
            limits
                .latest_arrival
                .map(|latest| (dates_s[ends[1]] - latest.tdb_s(), later)),
        ];
        for (excess_s, row) in excesses_s.into_iter().flatten() {
            site.limit(excess_s * price, &(row * price), give, give);
        }
        if let (Some(local), Some(normal)) = (site.local, normal) {
            for (slot, date) in ends.into_iter().enumerate() {
                normal.date_gradient[date] += local.gradient[slot];
                for (other, column) in ends.into_iter().enumerate() {
                    normal.corner[(date, column)] += local.hessian[(slot, other)];
                }
            }
        }
    }
}

/// The change of the excess velocity may be no more than the lowest pass gives.
fn limit_turn(
    site: &mut Site<'_>,
    flyby: &FlybyRules,
    [before, after]: &[Speed; 2],
    change: &Speed,
    give: f64,
) {
    const STEP_KM_S: f64 = 1e-5;
    let most = |faster: [f64; 2]| {
        greatest_change_km_s(flyby, [before.km_s + faster[0], after.km_s + faster[1]])
    };
    let most_km_s = most([0.0; 2]);
    let row = change.row
        - before.row * ((most([STEP_KM_S, 0.0]) - most_km_s) / STEP_KM_S)
        - after.row * ((most([0.0, STEP_KM_S]) - most_km_s) / STEP_KM_S);
    let slope = site.limit(
        change.km_s - most_km_s,
        &row,
        give,
        give.min(0.3 * most_km_s),
    );
    site.bend(change, slope);
}

/// Of a low-thrust leg.
pub(super) fn swept_revolutions(arcs: &[CoastArc]) -> f64 {
    let swept_rad = |arc: &CoastArc| longitude_change_rad(arc.start.r(), arc.end.r());
    arcs.iter().map(swept_rad).sum::<f64>().abs() / TAU
}
