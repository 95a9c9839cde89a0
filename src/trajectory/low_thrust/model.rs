//! What the convex model of a step has, whether of impulses or of integrated thrust: the dates, the
//! excess velocities, the goal, and the trust region within which it is believed.

use super::program::{Affine, AffineVector, Program};
use crate::astro::time::Epoch;
use crate::astro::{DAY_S, Vec3};
use crate::bodies::Ephemeris;
use crate::cost::low_thrust::MISSING_ENGINE_WEIGHT;
use crate::cost::propulsion::{Craft, Source};
use crate::itinerary::{Burn, Itinerary};

/// One unit of a date's unknown, which changes velocities about as much as one of a position.
const DATE_UNIT_S: f64 = DAY_S;

/// How far a step may go, and what it is charged for breaking a limit.
#[derive(Clone, Debug)]
pub(super) struct TrustRegion {
    /// Of the unknowns that shape the path.
    pub(super) damping: f64,
    /// In km/s for a square day.
    pub(super) date_damping: f64,
    /// For each encounter, and then for each leg's deep-space burn. Zero holds the date.
    pub(super) step_bounds_s: Vec<f64>,
    pub(super) penalty: f64,
}

/// A time and a place, as changes from the present ones.
#[derive(Clone, Default)]
pub(super) struct Variation {
    pub(super) delay_s: Affine,
    pub(super) shift_km: AffineVector,
}

/// The program under construction.
pub(super) struct ConvexModel<'a> {
    pub(super) craft: &'a Craft,
    /// About which it is linearised.
    pub(super) itinerary: &'a Itinerary,
    pub(super) region: &'a TrustRegion,
    pub(super) program: Program,
    pub(super) encounters: Vec<Variation>,
    /// The velocity of the body at each encounter.
    pub(super) bodies_km_s: Vec<AffineVector>,
    /// Into each encounter and out of it. One that does not exist is zero.
    pub(super) vinfs_km_s: Vec<[AffineVector; 2]>,
    /// Each with its index among the burns.
    pub(super) deep_space_burns: Vec<(usize, Variation)>,
}

impl<'a> ConvexModel<'a> {
    /// With the dates as its first unknowns.
    pub(super) fn new(
        craft: &'a Craft,
        ephemeris: &Ephemeris,
        itinerary: &'a Itinerary,
        region: &'a TrustRegion,
    ) -> Self {
        let mut model = Self {
            craft,
            itinerary,
            region,
            program: Program::default(),
            encounters: Vec::new(),
            bodies_km_s: Vec::new(),
            vinfs_km_s: vec![Default::default(); itinerary.encounters.len()],
            deep_space_burns: Vec::new(),
        };
        let mut before = (0.0, Affine::default());
        for (index, encounter) in itinerary.encounters.iter().enumerate() {
            let (least_s, most_s) = craft.interval_s(index);
            let mut delay_s = before.1.clone();
            if least_s < most_s && region.step_bounds_s[index] > 0.0 {
                delay_s = model.free_time(index);
                let interval = &(delay_s.clone() - &before.1 + (encounter.tdb_s - before.0));
                let bounds = (least_s / DATE_UNIT_S, most_s / DATE_UNIT_S);
                (model.program).require_within(&(interval * DATE_UNIT_S.recip()), bounds);
            }
            // From the ephemeris, since the Moon swings Earth and a fixed point feels no Sun.
            let velocity = |after_s: f64| {
                let then = Epoch::from_tdb_s(encounter.tdb_s + after_s);
                let state = ephemeris.state(&encounter.body, then);
                state.unwrap_or(encounter.body_state).v()
            };
            let v_km_s = encounter.body_state.v();
            let a_km_s2: Vec3 = (velocity(60.0) - velocity(-60.0)) / 120.0;
            (model.bodies_km_s).push(AffineVector::from(v_km_s).plus_along(a_km_s2, &delay_s));
            model.encounters.push(Variation {
                shift_km: AffineVector::default().plus_along(v_km_s, &delay_s),
                delay_s: delay_s.clone(),
            });
            before = (encounter.tdb_s, delay_s);
        }
        model
    }

    pub(super) fn free_time(&mut self, slot: usize) -> Affine {
        let days = self.program.damped(self.region.date_damping);
        let bound = self.region.step_bounds_s[slot] / DATE_UNIT_S;
        self.program.require_within(&days, (-bound, bound));
        &days * DATE_UNIT_S
    }

    /// Of a time on a leg, by the weights of the leg's two dates.
    pub(super) fn delay_s(&self, leg: usize, [first, last]: [f64; 2]) -> Affine {
        (&self.encounters[leg].delay_s * first).plus(last, &self.encounters[leg + 1].delay_s)
    }

    /// Charges for an excess over a limit, and aims far enough inside it to allow for rounding.
    pub(super) fn keep_under(&mut self, excess_km_s: Affine) {
        /// How far inside the limit it aims.
        const CLEARANCE_KM_S: f64 = 4e-6;
        (self.program).penalise(self.region.penalty, [excess_km_s + CLEARANCE_KM_S]);
    }

    /// For a burn that is not the electric engine's.
    pub(super) fn limit_impulse(&mut self, burn: &Burn, source: Source, dv_km_s: &Affine) {
        if source == Source::Missing {
            let price = MISSING_ENGINE_WEIGHT * self.region.penalty * self.craft.load(burn.leg);
            self.program.charge(price, dv_km_s);
        } else if let Some(most) = self.craft.mission().limits.max_burn_km_s {
            self.keep_under(dv_km_s.clone() - most);
        }
    }

    /// Charges for the goal, and limits what the spacecraft spends in all.
    pub(super) fn seek_goal(&mut self, final_log_mass_km_s: Affine, onboard_km_s: Affine) {
        let (craft, last) = (self.craft, self.encounters.len() - 1);
        let ((time_price, mass_price), load) = (craft.prices(), craft.load(last - 1));
        let flight_s = self.encounters[last].delay_s.clone() - &self.encounters[0].delay_s
            + self.itinerary.flight_days() * DAY_S;
        self.program.charge(time_price, &flight_s);
        self.program.charge(
            mass_price * load,
            &(final_log_mass_km_s.clone() - craft.idle_log_mass_km_s()),
        );
        if let Some(most) = craft.most_log_mass_km_s() {
            self.keep_under(&(final_log_mass_km_s - most) * load);
        }
        if let Some(most) = craft.mission().limits.max_total_dv_km_s {
            self.keep_under(onboard_km_s - most);
        }
    }

    /// The dates after a step.
    pub(super) fn dates_tdb_s(&self, unknowns: &[f64]) -> Vec<f64> {
        let moved = self.itinerary.encounters.iter().zip(&self.encounters);
        let mut dates_s: Vec<f64> = moved
            .map(|(now, by)| now.tdb_s + by.delay_s.at(unknowns))
            .collect();
        self.craft.bound_dates(&mut dates_s);
        dates_s
    }
}
