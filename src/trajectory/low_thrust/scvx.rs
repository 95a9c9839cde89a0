//! The iteration of successive convexification: which steps are accepted, and how the trust region follows them.

use std::cmp::Ordering;

use super::mesh::Density;
use super::model::TrustRegion;
use super::program::Accuracy;
use super::step::{Step, best_step};
use super::transcription::{Iterate, Transcription};
use crate::astro::{DAY_S, Vec3};
use crate::bodies::Ephemeris;
use crate::cost::propulsion::Craft;
use crate::itinerary::{Itinerary, Limit};
use crate::mission::ThrustModel;

/// The [`TrustRegion::damping`] at the outset.
const FIRST_DAMPING: f64 = 3.0;
/// The least and the greatest damping.
const DAMPINGS: (f64, f64) = (0.3, 1e9);
/// The first bound on a date's step, as a share of the shortest leg beside it.
const FIRST_STEP_BOUND: f64 = 0.03;
/// The most to which that bound grows, as the same share.
const WIDEST_STEP_BOUND: f64 = 0.1;
/// The price of a km/s beyond a limit. It is raised only if limits stay broken, as steps shorten with it.
const PENALTIES: [f64; 3] = [8.0, 60.0, 500.0];
/// A higher penalty does not mend an iterate that is further than this from its limits.
const HOPELESS_KM_S: f64 = 1.0;
/// A step is taken if it beats the worst of so many iterates before it. Every step leaves small errors
/// in hundreds of impulses, which the next one mends, and a strict rule would stall on those.
const MEMORY: usize = 4;
/// Steps tried under one penalty before closing begins.
const MOST_STEPS: usize = 60;
/// So many rejected steps in a row also begin the closing.
const MOST_REFUSALS: usize = 6;
/// Closing steps, after which the penalty is raised or the iteration ends.
const MOST_CLOSING_STEPS: usize = 7;
/// Just enough to keep still a date that makes no difference.
const DATE_DAMPING: f64 = 1e-6;
/// It has settled when the merit that it expects moves by less than this share, or this many km/s.
const TOLERANCE: (f64, f64) = (2e-4, 1e-4);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Phase {
    Improving,
    /// Ever shorter steps, whose errors vanish, until the limits are kept.
    Closing,
    Ended,
}

/// The optimisation of one transcription, a step at a time.
#[derive(Clone)]
pub(crate) struct Scvx<'a> {
    craft: &'a Craft,
    ephemeris: &'a Ephemeris,
    iterate: Iterate,
    region: TrustRegion,
    phase: Phase,
    /// Steps tried in this phase.
    tries: usize,
    /// Steps rejected since the last that was taken.
    refusals: usize,
    /// Of the iterates taken under the present penalty: what each has, and what was expected of it.
    merits: Vec<(f64, f64)>,
    last_step: Option<(Vec<f64>, Vec<Vec3>)>,
}

impl<'a> Scvx<'a> {
    pub(super) fn new(craft: &'a Craft, ephemeris: &'a Ephemeris, iterate: Iterate) -> Self {
        let region = TrustRegion {
            damping: FIRST_DAMPING,
            step_bounds_s: scales_s(craft, &iterate.design, FIRST_STEP_BOUND),
            penalty: PENALTIES[0],
            date_damping: DATE_DAMPING,
        };
        Self {
            craft,
            ephemeris,
            iterate,
            region,
            phase: Phase::Improving,
            tries: 0,
            refusals: 0,
            merits: Vec::new(),
            last_step: None,
        }
    }

    /// Starts from the path of an itinerary of the same bodies, on these dates.
    pub(crate) fn from_path(
        craft: &'a Craft,
        ephemeris: &'a Ephemeris,
        model: &Itinerary,
        dates_tdb_s: Vec<f64>,
        density: Density,
    ) -> Option<Self> {
        let design = Transcription::imitating(craft, model, dates_tdb_s, density)?;
        let iterate = design.fly(craft, ephemeris, ThrustModel::Segments)?;
        Some(Self::new(craft, ephemeris, iterate))
    }

    /// Goes on from here on another mesh.
    pub(crate) fn recut(&self, density: Density) -> Option<Self> {
        let mut dates_tdb_s = self.iterate.design.dates_tdb_s.clone();
        if let (Some(arrival_s), Some(matched_s)) = (dates_tdb_s.last_mut(), self.matched_tdb_s()) {
            *arrival_s = matched_s;
        }
        let mut recut = Self::from_path(
            self.craft,
            self.ephemeris,
            self.itinerary(),
            dates_tdb_s,
            density,
        )?;
        recut.region.step_bounds_s =
            scales_s(self.craft, &recut.iterate.design, FIRST_STEP_BOUND / 4.0);
        Some(recut)
    }

    /// When the spacecraft has reached its target, if it then only coasts beside it until the arrival. No
    /// step would shorten such a flight, since the wait costs nothing.
    fn matched_tdb_s(&self) -> Option<f64> {
        /// Slower than this, the spacecraft rides along.
        const STILL_KM_S: f64 = 1e-3;
        /// So many idle segments are left, in which the thrust may yet end.
        const SPARE_SEGMENTS: usize = 1;
        let (itinerary, mission) = (self.itinerary(), self.craft.mission());
        let vinf_km_s = Vec3::from(itinerary.encounters.last()?.vinf_in_km_s?);
        let is_free =
            mission.limits.min_days.is_none() && mission.legs.last()?.revolutions.is_none();
        let segments = itinerary.thrust_segments();
        let last = segments
            .get(segments.iter().rposition(|segment| !segment.is_idle())? + SPARE_SEGMENTS)?;
        (is_free && vinf_km_s.norm() < STILL_KM_S && last.leg + 1 == mission.legs.len())
            .then_some(last.end_tdb_s)
    }

    /// By how much the convex model expects the limits to stay broken, as a share of the Δv.
    pub(crate) fn shortfall(&self) -> f64 {
        let standing = self.iterate.standing;
        let foreseen_km_s = (self.merits.last()).map_or(standing.excess_km_s, |&(_, expected)| {
            (expected - standing.cost_km_s) / self.region.penalty
        });
        foreseen_km_s.clamp(0.0, standing.excess_km_s) / (standing.cost_km_s.abs() + 0.1)
    }

    fn tolerance_km_s(&self) -> f64 {
        TOLERANCE.0 * self.iterate.standing.cost_km_s.abs() + TOLERANCE.1
    }

    pub(crate) fn itinerary(&self) -> &Itinerary {
        &self.iterate.itinerary
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.phase == Phase::Ended
    }

    /// Whether only closing, or a higher penalty, is left to do.
    pub(crate) fn has_settled(&self) -> bool {
        self.phase != Phase::Improving || self.region.penalty > PENALTIES[0]
    }

    /// By where each is heading, which the errors of its last step do not blur.
    pub(crate) fn rank(&self, other: &Self) -> Ordering {
        self.prospect().total_cmp(&other.prospect())
    }

    /// In km/s.
    pub(crate) fn prospect(&self) -> f64 {
        let merit = self.iterate.standing.merit(PENALTIES[0]);
        match self.merits.last() {
            Some(&(_, expected)) if self.region.penalty == PENALTIES[0] => {
                expected + 0.1 * (merit - expected)
            }
            _ => merit,
        }
    }

    pub(crate) fn step(&mut self) {
        if self.has_ended() {
            return;
        }
        self.tries += 1;
        let accuracy = if self.has_settled() {
            Accuracy::Fine
        } else {
            Accuracy::Rough
        };
        let step = best_step(
            self.craft,
            self.ephemeris,
            &self.iterate,
            &self.region,
            accuracy,
        );
        let taken = step.is_some_and(|step| self.take(step));
        self.refusals = if taken { 0 } else { self.refusals + 1 };
        let is_stuck = self.tries >= MOST_STEPS || self.refusals >= MOST_REFUSALS;
        match self.phase {
            Phase::Improving if self.is_still() || is_stuck => {
                (self.phase, self.tries) = (Phase::Closing, 0);
                self.close();
            }
            Phase::Improving if !taken => self.tighten(4.0),
            Phase::Closing => self.close(),
            _ => {}
        }
    }

    fn take(&mut self, step: Step) -> bool {
        let Some(iterate) = (step.design).fly(self.craft, self.ephemeris, ThrustModel::Segments)
        else {
            return false;
        };
        let (now, then) = [&self.iterate, &iterate]
            .map(|iterate| iterate.standing.merit(self.region.penalty))
            .into();
        if self.merits.is_empty() {
            self.merits.push((now, now));
        }
        let recent = self.merits.iter().rev().take(MEMORY);
        if then > recent.map(|merit| merit.0).fold(now, f64::max) + self.tolerance_km_s() {
            return false;
        }
        self.merits.push((then, step.merit));
        self.iterate = iterate;
        let taken = (step.moves_s, step.shifts);
        if let (Some(last), Phase::Improving) = (self.last_step.take(), self.phase) {
            self.adapt(&last, &taken);
        }
        self.last_step = Some(taken);
        true
    }

    /// What goes on in one direction is given more room, and what swings to and fro less.
    fn adapt(&mut self, last: &(Vec<f64>, Vec<Vec3>), this: &(Vec<f64>, Vec<Vec3>)) {
        let longest_s = scales_s(self.craft, &self.iterate.design, WIDEST_STEP_BOUND);
        for (slot, step_bounds_s) in self.region.step_bounds_s.iter_mut().enumerate() {
            let (before_s, now_s) = (last.0[slot], this.0[slot]);
            if before_s * now_s < 0.0 && now_s.abs() > 0.1 * *step_bounds_s {
                *step_bounds_s *= 0.5;
            } else if now_s.abs() > 0.9 * *step_bounds_s {
                *step_bounds_s = (*step_bounds_s * 1.4).min(longest_s[slot]);
            }
        }
        let dot = |a: &[Vec3], b: &[Vec3]| a.iter().zip(b).map(|(a, b)| a.dot(b)).sum::<f64>();
        let cosine = dot(&last.1, &this.1) / (dot(&last.1, &last.1) * dot(&this.1, &this.1)).sqrt();
        let factor = match cosine {
            ..-0.3 => 2.5,
            0.5.. => 0.5,
            _ => 1.0,
        };
        self.region.damping = (self.region.damping * factor).clamp(DAMPINGS.0, DAMPINGS.1);
    }

    fn tighten(&mut self, factor: f64) {
        self.region.damping = (self.region.damping.max(FIRST_DAMPING) * factor).min(DAMPINGS.1);
        for step_bounds_s in &mut self.region.step_bounds_s {
            *step_bounds_s /= factor.sqrt();
        }
    }

    fn is_still(&self) -> bool {
        let Some(recent) = self.merits.last_chunk::<3>() else {
            return false;
        };
        // An iterate that is far from its limits has no need of fine tuning.
        let broken_km_s = recent[2].1 - self.iterate.standing.cost_km_s;
        let tolerance_km_s = self.tolerance_km_s() + 2e-3 * broken_km_s.max(0.0);
        (recent.iter()).all(|merit| (merit.1 - recent[2].1).abs() < tolerance_km_s)
    }

    fn close(&mut self) {
        // More mass is what it seeks already.
        let mut broken = self.iterate.itinerary.violations.iter();
        let is_excused =
            |limit| limit == Limit::DryMass && self.craft.most_log_mass_km_s().is_none();
        if broken.all(|violation| is_excused(violation.limit)) {
            self.phase = Phase::Ended;
            return;
        }
        let is_short = self.merits.last().is_some_and(|&(merit, expected)| {
            let foreseen_km_s = expected - self.iterate.standing.cost_km_s;
            foreseen_km_s > 1e-3 && foreseen_km_s > 10.0 * (merit - expected).abs()
        });
        if self.tries < MOST_CLOSING_STEPS && !is_short {
            return self.tighten(9.0);
        }
        match PENALTIES
            .iter()
            .find(|penalty| **penalty > self.region.penalty)
        {
            Some(&penalty) if self.iterate.standing.excess_km_s < HOPELESS_KM_S => {
                self.region = TrustRegion {
                    damping: FIRST_DAMPING * penalty,
                    step_bounds_s: scales_s(
                        self.craft,
                        &self.iterate.design,
                        FIRST_STEP_BOUND / 10.0,
                    ),
                    penalty,
                    ..self.region
                };
                (self.phase, self.tries) = (Phase::Improving, 0);
                self.merits.clear();
                self.refusals = 0;
            }
            _ => self.phase = Phase::Ended,
        }
    }
}

/// For each slot of [`TrustRegion::step_bounds_s`], a share of the shortest flight beside it.
fn scales_s(craft: &Craft, design: &Transcription, share: f64) -> Vec<f64> {
    /// Beyond this, the planets have moved too far for any straight line.
    const LONGEST_S: f64 = 700.0 * DAY_S;
    let flight_s = |leg: usize| match craft.mission().legs.get(leg) {
        Some(spec) if spec.stay.is_none() => design.dates_tdb_s[leg + 1] - design.dates_tdb_s[leg],
        _ => LONGEST_S,
    };
    let legs = design.legs.len();
    let dates = (0..=legs).map(|index| flight_s(index).min(flight_s(index.saturating_sub(1))));
    let all = dates.chain((0..legs).map(flight_s));
    all.map(|time_s| time_s.min(LONGEST_S) * share).collect()
}
