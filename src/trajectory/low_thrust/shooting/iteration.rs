//! The iteration on an integrated flight: improve it, close it, split its segments, and close it again.

use super::controls::Controls;
use super::flight::{Flight, Unflown};
use super::remesh::split;
use super::setting::Setting;
use super::step::{Aim, Step, best_step};
use crate::astro::{DAY_S, Vec3};
use crate::bodies::Ephemeris;
use crate::cost::propulsion::Craft;
use crate::itinerary::{Gap, Itinerary, Limit};
use crate::mission::Fidelity;
use crate::trajectory::continuous::Times;
use crate::trajectory::low_thrust::model::TrustRegion;

/// The damping at the outset, and the least, in km/s for a full segment of 1 km/s that is switched on or off.
const DAMPINGS: (f64, f64) = (0.05, 0.003);
/// In closing, the damping is 1 at this gap. The gap raises it to the first of these, and the tries to the second.
const CLOSING_KM_S: f64 = 0.01;
const CLOSING_DAMPINGS: (f64, f64) = (1e4, 1e6);
/// That of a day, as a share of it.
const DATE_DAMPING: f64 = 0.02;
/// No date moves further in a step that improves, or in one that closes, when the moons are there.
const DATE_STEPS_S: (f64, f64) = (5.0 * DAY_S, 0.1 * DAY_S);
/// The price of a km/s by which the halves miss or a limit is broken.
const PENALTY: f64 = 300.0;
/// A step that improves may open a gap this wide, which the next one closes.
const TOLERATED_KM_S: f64 = 0.03;
/// A gap this narrow is closed: about 100 m and 0.02 mm/s at 1 AU.
const CLOSED_KM_S: f64 = 2e-8;
/// The merit has settled when it moves by less than this share of the cost.
const SETTLED_SHARE: f64 = 3e-5;
/// The mesh is fine enough when splitting it gains less than this share.
const MESH_SETTLED_SHARE: f64 = 1e-4;
const MOST_SPLITS: usize = 5;
/// On the first mesh, and on each later one.
const MOST_IMPROVING_STEPS: (usize, usize) = (30, 8);
const MOST_CLOSING_STEPS: usize = 10;
/// So many rejected steps in a row end a phase.
const MOST_REFUSALS: usize = 4;

/// The optimisation of one integrated flight, a step at a time.
pub(crate) struct Shooting<'a> {
    setting: Setting<'a>,
    flight: Flight,
    times: Times,
    /// None once it has ended.
    aim: Option<Aim>,
    damping: f64,
    /// Steps tried with this aim on this mesh, and those rejected since the last that was taken.
    tries: usize,
    refusals: usize,
    /// What the steps on this mesh expected, and the last one's changes.
    merits: Vec<f64>,
    last_changes: Vec<Vec3>,
    /// The settled merit on each mesh so far.
    mesh_merits: Vec<f64>,
    /// The best flight that has closed within its limits.
    flyable: Option<Flight>,
    /// What ended it, if the draft could not be flown under all the forces.
    pub(crate) failure: Option<Unflown>,
}

impl<'a> Shooting<'a> {
    /// From an itinerary with a thrust history. At the fidelity `Conic`, only the Sun pulls.
    pub(crate) fn new(
        craft: &'a Craft,
        ephemeris: &Ephemeris,
        start: &Itinerary,
        (fidelity, times): (Fidelity, Times),
    ) -> Result<Self, Unflown> {
        let setting = Setting::new(craft, ephemeris, fidelity, start);
        Ok(Self {
            flight: setting.fly(Controls::of(craft, start))?,
            setting,
            times,
            aim: Some(Aim::Improve),
            damping: DAMPINGS.0,
            tries: 0,
            refusals: 0,
            merits: Vec::new(),
            last_changes: Vec::new(),
            mesh_merits: Vec::new(),
            flyable: None,
            failure: None,
        })
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.aim.is_none()
    }

    /// The best flight that has closed within its limits, the dry mass apart.
    pub(crate) fn flyable(&self) -> Option<&Itinerary> {
        self.flyable.as_ref().map(|flight| &flight.itinerary)
    }

    /// The present flight, whose halves need not meet.
    pub(crate) fn latest(&self) -> &Itinerary {
        &self.flight.itinerary
    }

    /// The largest of the present flight.
    pub(crate) fn gap(&self) -> Gap {
        self.flight.gap
    }

    /// The leg whose halves are furthest from meeting, if they do not all meet.
    pub(crate) fn open_leg(&self) -> Option<usize> {
        let is_miss = |limit| matches!(limit, Limit::PositionMiss | Limit::VelocityMiss);
        let is_open = self
            .latest()
            .violations
            .iter()
            .any(|broken| is_miss(broken.limit));
        is_open.then(|| self.flight.widest_gap().0)
    }

    pub(crate) fn step(&mut self) {
        let Some(aim) = self.aim else { return };
        self.tries += 1;
        let step = best_step(&self.setting, &self.flight, &self.region(aim), aim);
        let taken = step.is_some_and(|step| self.take(step, aim));
        self.refusals = if taken { 0 } else { self.refusals + 1 };
        if !taken {
            self.damping *= 8.0;
        }
        match aim {
            Aim::Improve => self.after_improving(),
            Aim::Close | Aim::CloseWithCoasts => self.after_closing(),
        }
    }

    /// In closing, the damping grows as the gap narrows, so that the steps shrink with it.
    fn region(&self, aim: Aim) -> TrustRegion {
        let damping = match aim {
            Aim::Improve => self.damping,
            _ => {
                let by_gap = (CLOSING_KM_S / self.flight.widest_gap().1).min(CLOSING_DAMPINGS.0);
                (by_gap.max(self.damping * 4.0_f64.powi(self.tries as i32))).min(CLOSING_DAMPINGS.1)
            }
        };
        let step_s = if aim == Aim::Improve {
            DATE_STEPS_S.0
        } else {
            DATE_STEPS_S.1
        };
        let last = self.flight.legs.len();
        let is_held = |index: usize| {
            self.times == Times::Held || (self.times == Times::ArrivalHeld && index == last)
        };
        TrustRegion {
            damping,
            date_damping: damping * DATE_DAMPING,
            step_bounds_s: (0..=last)
                .map(|index| if is_held(index) { 0.0 } else { step_s })
                .collect(),
            penalty: PENALTY,
        }
    }

    /// Takes as much of a step as narrows the gaps, or leaves them narrow.
    fn take(&mut self, step: Step, aim: Aim) -> bool {
        let now_km_s = self.flight.widest_gap().1;
        let tolerated_km_s = match aim {
            Aim::Improve => TOLERATED_KM_S,
            // The first step to close also sweeps up the dust.
            _ if self.tries == 1 => 0.1 * TOLERATED_KM_S,
            _ => 100.0 * CLOSED_KM_S,
        };
        let taken = [1.0, 0.4, 0.1].into_iter().find_map(|share| {
            let flight = self
                .setting
                .fly(self.flight.controls.towards(&step.controls, share))
                .ok()?;
            let is_narrow =
                flight.widest_gap().1 < tolerated_km_s.max((1.0 - share / 4.0) * now_km_s);
            is_narrow.then_some((flight, share))
        });
        let Some((flight, share)) = taken else {
            return false;
        };
        self.flight = flight;
        if aim == Aim::Improve {
            // What goes on in one direction is given more room, and what swings to and fro less.
            let dot = |a: &[Vec3], b: &[Vec3]| a.iter().zip(b).map(|(a, b)| a.dot(b)).sum::<f64>();
            let (last, this) = (&self.last_changes, &step.changes);
            let factor = match dot(last, this) / (dot(last, last) * dot(this, this)).sqrt() {
                _ if share < 1.0 => 3.0,
                ..-0.3 => 3.0,
                0.3.. => 0.4,
                _ => 1.0,
            };
            self.damping = (self.damping * factor).max(DAMPINGS.1);
            self.merits.push(step.merit);
            self.last_changes = step.changes;
        }
        true
    }

    fn begin(&mut self, aim: Option<Aim>) {
        (self.aim, self.tries, self.refusals) = (aim, 0, 0);
        self.damping = self.damping.min(DAMPINGS.0);
        self.merits.clear();
        let is_draft = self.setting.fidelity != Fidelity::Conic && aim == Some(Aim::Improve);
        if std::mem::replace(&mut self.setting.is_draft, is_draft) != is_draft {
            match self.setting.fly(self.flight.controls.clone()) {
                Ok(flight) => self.flight = flight,
                Err(failure) => (self.aim, self.failure) = (None, Some(failure)),
            }
        }
        self.last_changes.clear();
    }

    fn scale_km_s(&self) -> f64 {
        self.flight
            .standing
            .cost_km_s
            .abs()
            .min(self.latest().total_dv_km_s())
            + 0.1
    }

    fn after_improving(&mut self) {
        let is_still = self.merits.last_chunk().is_some_and(|[before, now]| {
            (before - now).abs() < SETTLED_SHARE * self.scale_km_s()
                && self.flight.widest_gap().1 < TOLERATED_KM_S
        });
        let most = if self.mesh_merits.is_empty() {
            MOST_IMPROVING_STEPS.0
        } else {
            MOST_IMPROVING_STEPS.1
        };
        if !is_still && self.tries < most && self.refusals < MOST_REFUSALS {
            return;
        }
        self.mesh_merits
            .push(self.merits.last().copied().unwrap_or(f64::MAX));
        // The first mesh is closed too, so that there is a flight to fall back on.
        if self.mesh_merits.len() == 1 || !self.split() {
            self.begin(Some(Aim::Close));
        }
    }

    fn after_closing(&mut self) {
        let is_excused =
            |limit| limit == Limit::DryMass && self.setting.craft.most_log_mass_km_s().is_none();
        let keeps_limits = self
            .latest()
            .violations
            .iter()
            .all(|broken| is_excused(broken.limit));
        let is_last = self.tries >= MOST_CLOSING_STEPS || self.refusals >= MOST_REFUSALS;
        if keeps_limits && (is_last || self.flight.widest_gap().1 < CLOSED_KM_S) {
            let cost_km_s = self.flight.standing.cost_km_s;
            if (self.flyable.as_ref()).is_none_or(|best| cost_km_s < best.standing.cost_km_s) {
                self.flyable = Some(self.flight.clone());
            }
        } else if !is_last {
            if self.tries == MOST_CLOSING_STEPS / 2 && !keeps_limits {
                self.aim = Some(Aim::CloseWithCoasts);
            }
            return;
        }
        if self.mesh_merits.len() > 1 || !self.split() {
            self.begin(None);
        }
    }

    /// Goes on with a finer mesh, unless the user gave the mesh or the merit has settled.
    fn split(&mut self) -> bool {
        let is_settled = (self.mesh_merits.last_chunk())
            .is_some_and(|[coarse, fine]| coarse - fine < MESH_SETTLED_SHARE * self.scale_km_s());
        let is_given = self.setting.craft.mission().low_thrust.segments.is_some();
        if is_given || is_settled || self.mesh_merits.len() > MOST_SPLITS {
            return false;
        }
        let Some(finer) = split(&self.flight).and_then(|controls| self.setting.fly(controls).ok())
        else {
            return false;
        };
        self.flight = finer;
        self.begin(Some(Aim::Improve));
        true
    }
}
